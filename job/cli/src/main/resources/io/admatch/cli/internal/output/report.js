
const FIRST_ROWS = 100;
const FIGURES = ["goal", "delivered", "due", "outlook", "amount"];
const data = JSON.parse(document.getElementById("data").textContent);
const counts = new Intl.NumberFormat("en");
const names = new Intl.Collator("en", { numeric: true });
const count = (number) => (number === undefined ? "" : counts.format(number));

function byDay(order) {
  const line = (name, style, part) => ({ name, style, points: order.days.map((day) => [day[0], day[part]]) });
  const delivered = line("delivered", order.attention ? "line rejection" : "line tone0", 1);
  const lines = !order.days.length ? [] : order.due === undefined ? [delivered] : [delivered, line("due", "pace", 2)];
  return chart("By day", order.plan?.length ? [...lines, plannedLine(order)] : lines, { leastStep: 1 });
}

/** Goes on from what has been delivered. A day that has begun may have had part of its plan. */
function plannedLine(order) {
  const [now] = order.days.at(-1) ?? order.plan[0];
  let total = order.delivered;
  const points = order.plan.map(([start, impressions]) => {
    total += impressions * Math.max(0, Math.min(1, (start + DAY - now) / DAY));
    return [start + DAY, total];
  });
  return { name: "planned", style: "line planned-days", points: [[now, order.delivered], ...points] };
}

function plannedDays(order) {
  const day = ([start, impressions]) => element("div", "", element("dt", "", dayName(start)), element("dd", "", count(impressions)));
  const rivals = order.rivals?.length ? `It competes for its matches with ${order.rivals.join(", ")}.` : "";
  return element("figure", "plan", element("figcaption", "", element("strong", "", "Planned impressions"), rivals),
    element("dl", "", ...order.plan.map(day)));
}

function byHour(order) {
  if (!order.hours.length) return element("p", "", "Hours of the day need a --window of 1h or less.");
  const [served, matched] = [0, 1].map((part) => order.hours.reduce((sum, hour) => sum + hour[part], 0));
  const share = served / matched || 1;
  const steps = (value) =>
    order.hours.flatMap((hour, i) => [[i * HOUR, value(hour)], [(i + 1) * HOUR, value(hour)]]);
  const lines = [
    { name: "assigned", style: order.attention ? "line rejection" : "line tone0", points: steps((hour) => hour[0]) },
    { name: served ? "in step with its matches" : "its matches", style: "pace", points: steps((hour) => hour[1] * share) },
  ];
  return chart("By hour of the day", lines, { ticks: hourTicks, leastStep: 1 });
}

function toggle(row, order) {
  const button = row.querySelector("button");
  const wasOpen = button.ariaExpanded === "true";
  button.ariaExpanded = String(!wasOpen);
  if (wasOpen) return row.nextSibling.remove();
  const hasPlan = order.plan?.length > 0;
  const charts = order.days.length ? [byDay(order), byHour(order)]
    : [hasPlan ? byDay(order) : element("p", "", "There is no chart of this order.")];
  const cell = element("td", "", element("div", "pair", ...charts), hasPlan ? plannedDays(order) : "");
  cell.colSpan = row.cells.length;
  row.after(element("tr", "detail", cell));
}

function funnelOf({ funnel }) {
  const steps = ["assigned", "shown", "credited", "clicked"];
  return funnel ? element("small", "funnel", steps.map((step) => `${count(funnel[step])}\u00a0${step}`).join(", ")) : "";
}

function rowOf(order) {
  const button = element("button", "", order.id);
  button.ariaExpanded = "false";
  const figure = (key) => {
    const cell = element("td", key, key === "amount" ? order.amount : count(order[key]));
    if (key === "goal" && order.limit) cell.append(element("small", "", `at most ${count(order.limit)} a period`));
    if (key === "amount" && order.provisional) cell.append(element("small", "", `+ ${order.provisional} provisional`));
    cell.dataset.label = key;
    return cell;
  };
  const row = element("tr", order.attention ? "order attention" : "order",
    element("td", "id", button, element("small", "", order.segment)),
    element("td", "state", order.state), ...FIGURES.map(figure), element("td", "cause", order.cause, funnelOf(order)));
  row.onclick = () => toggle(row, order);
  return row;
}

/** Only the first rows are in the page until more are asked for, which keeps a long table quick. */
function ordersTable(section) {
  const [search, body, shown, more] = ["input", "tbody", "#shown", "#more"].map((each) => section.querySelector(each));
  data.orders.forEach((order, place) => {
    order.text = [order.id, order.segment, order.state, order.cause].join("\n").toLowerCase();
    order.keys = { ...order, state: place, amount: Number(order.amount.replaceAll(",", "")) };
  });
  let sorted = data.orders;
  let limit = FIRST_ROWS;

  function show() {
    const words = search.value.toLowerCase().split(/\s+/);
    const found = sorted.filter((order) => words.every((word) => order.text.includes(word)));
    body.replaceChildren(...found.slice(0, limit).map(rowOf));
    shown.textContent = `${count(body.rows.length)} of ${count(found.length)} shown.`;
    more.hidden = found.length <= limit;
  }

  function sortBy(heading) {
    const key = heading.dataset.key;
    const descends = heading.ariaSort ? heading.ariaSort === "ascending" : FIGURES.includes(key);
    section.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
    heading.ariaSort = descends ? "descending" : "ascending";
    const isBlank = (value) => value === undefined || value === "";
    const compare = (one, other) =>
      isBlank(one) - isBlank(other) ||
      (descends ? -1 : 1) * (typeof one === "string" ? names.compare(one, other) : one - other);
    sorted = [...data.orders].sort((one, other) => compare(one.keys[key], other.keys[key]));
    show();
  }

  search.oninput = () => { limit = FIRST_ROWS; show(); };
  more.onclick = () => { limit *= 10; show(); };
  section.querySelectorAll("th").forEach((heading) => (heading.onclick = () => sortBy(heading)));
  show();
  toggle(body.rows[0], data.orders[0]);
}

if (data.orders.length) ordersTable(document.getElementById("orders"));
document.getElementById("ratio")?.append(chart("All segments, each period so far", data.score, { unit: "%", fromZero: false }));
document.getElementById("slot-prices")?.append(...data.slotPrices.map((each) => chart(each.title, each.lines)));
