const count = (number) => (number === undefined ? "" : counts.format(number));
const toneOf = (order) => (order.attention ? "line rejection" : "line tone0");

/** Names the day, or the run of days, between two times. */
const daysName = (start, end) => [...new Set([dayName(start), dayName(end - 1)])].join(" to ");

function byDay(order) {
  const gains = (part) => order.days.slice(1).map((day, i) => [order.days[i][0], day[0], Math.max(0, day[part] - order.days[i][part])]);
  const lines = [
    { name: "delivered", style: toneOf(order), spans: gains(1) },
    { name: "due", style: "pace", spans: order.due === undefined ? [] : gains(2) },
    { name: "planned", style: "line planned-days", spans: plannedSpans(order) },
  ];
  return chart("By day", lines.filter((line) => line.spans.length), { ticks: dayTicks, leastStep: 1, heading: daysName });
}

/** The plan from now on. A day that has begun may have had part of its impressions. */
function plannedSpans(order) {
  const now = order.days.at(-1)?.[0] ?? -Infinity;
  return (order.plan ?? []).map(([start, impressions]) => {
    const from = Math.min(Math.max(start, now), start + DAY);
    return [from, start + DAY, Math.round((impressions * (start + DAY - from)) / DAY)];
  });
}

function runningTotal(order) {
  const totals = (part) => order.days.map((day) => [day[0], day[part]]);
  const planned = plannedSpans(order);
  let total = order.delivered;
  const ahead = planned.length ? [[planned[0][0], total], ...planned.map(([, end, more]) => [end, (total += more)])] : [];
  const lines = [
    { name: "delivered", style: toneOf(order), points: totals(1) },
    { name: "due", style: "pace", points: order.due === undefined ? [] : totals(2) },
    { name: "planned", style: "line planned-days", points: ahead },
  ];
  return chart("Running total", lines.filter((line) => line.points.length), { ticks: dayTicks, leastStep: 1, heading: daysName });
}

function byHour(order) {
  if (!order.hours.length) return element("p", "", "Hours of the day need a --window of 1h or less.");
  const [served, matched] = [0, 1].map((part) => order.hours.reduce((sum, hour) => sum + hour[part], 0));
  const share = served / matched || 1;
  const spans = (value) => order.hours.map((hour, i) => [i * HOUR, (i + 1) * HOUR, value(hour)]);
  const lines = [
    { name: "assigned", style: toneOf(order), spans: spans((hour) => hour[0]) },
    { name: served ? "in step with its matches" : "its matches", style: "pace", spans: spans((hour) => hour[1] * share) },
  ];
  const heading = (start, end) => `${clock(start)} to ${clock(end)}`;
  return chart("By hour of the day", lines, { ticks: hourTicks, leastStep: 1, heading });
}

function plannedDays(order) {
  const day = ([start, impressions]) => element("div", "", element("dt", "", dayName(start)), element("dd", "", count(impressions)));
  const rivals = order.rivals?.length ? `It competes for its matches with ${order.rivals.join(", ")}.` : "";
  return element("figure", "plan", element("figcaption", "", element("strong", "", "Planned impressions"), rivals),
    element("dl", "", ...order.plan.map(day)));
}

/** All that is shown under an order's row. */
function chartsOf(order) {
  const hasPlan = order.plan?.length > 0;
  if (!order.days.length && !hasPlan) return [element("p", "", "There is no chart of this order.")];
  const charts = [byDay(order), runningTotal(order), order.days.length ? byHour(order) : ""];
  return [element("div", "pair", ...charts), hasPlan ? plannedDays(order) : ""];
}
