
const FIRST_ROWS = 100;
const FIGURES = ["goal", "delivered", "due", "outlook", "amount"];
const data = JSON.parse(document.getElementById("data").textContent);
const names = new Intl.Collator("en", { numeric: true });

/** The orders whose charts are shown. */
const opened = new Set(data.orders.slice(0, 1));

function detailOf(order, row) {
  const cell = element("td", "", ...chartsOf(order));
  cell.colSpan = row.cells.length;
  return element("tr", "detail", cell);
}

function toggle(row, order) {
  const opens = !opened.delete(order);
  row.querySelector("button").ariaExpanded = String(opens);
  if (!opens) return row.nextSibling.remove();
  opened.add(order);
  row.after(detailOf(order, row));
}

function funnelOf({ funnel }) {
  const steps = ["assigned", "shown", "credited", "clicked"];
  return funnel ? element("small", "funnel", steps.map((step) => `${count(funnel[step])}\u00a0${step}`).join(", ")) : "";
}

function rowsOf(order) {
  const button = element("button", "", order.id);
  button.ariaExpanded = String(opened.has(order));
  const figure = (key) => {
    const cell = element("td", key, key === "amount" ? order.amount : count(order[key]));
    if (key === "goal" && order.limit) cell.append(element("small", "", `at most ${count(order.limit)} a period`));
    if (key === "amount" && order.provisional) cell.append(element("small", "", `+ ${order.provisional} provisional`));
    cell.dataset.label = key;
    return cell;
  };
  const row = element("tr", order.attention ? "order attention" : "order",
    element("td", "id", button, element("small", "", order.segment), element("small", "flight", order.flight)),
    element("td", "state", order.state), ...FIGURES.map(figure), element("td", "cause", order.cause, funnelOf(order)));
  row.onclick = () => toggle(row, order);
  return opened.has(order) ? [row, detailOf(order, row)] : [row];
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

  function show(most = limit) {
    const query = search.value.trim().toLowerCase();
    const words = query.split(/\s+/);
    const found = sorted.filter((order) => words.every((word) => order.text.includes(word)));
    found.sort((one, other) => (other.id.toLowerCase() === query) - (one.id.toLowerCase() === query));
    const rows = document.createDocumentFragment();
    found.slice(0, most).forEach((order) => rows.append(...rowsOf(order)));
    body.replaceChildren(rows);
    shown.textContent = `${count(Math.min(most, found.length))} of ${count(found.length)} shown.`;
    more.hidden = found.length <= most;
  }

  function showMore() {
    const firstNew = limit;
    limit *= 10;
    show();
    body.querySelectorAll(".order button")[firstNew].focus();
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
  more.onclick = showMore;
  addEventListener("beforeprint", () => show(Infinity));
  addEventListener("afterprint", () => show());
  section.querySelectorAll("th").forEach((heading) => (heading.onclick = () => sortBy(heading)));
  show();
}

if (data.orders.length) ordersTable(document.getElementById("orders"));
document.getElementById("ratio")?.append(chart("All segments, each period so far", data.score, { unit: "%", fromZero: false }));
document.getElementById("slot-prices")?.append(...data.slotPrices.map((each) => chart(each.title, each.lines)));
