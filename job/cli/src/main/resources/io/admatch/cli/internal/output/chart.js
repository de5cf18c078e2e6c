"use strict";

const HOUR = 60;
const DAY = 24 * HOUR;
const TIME_STEPS = [1, 5, 15, HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY, 7 * DAY, 14 * DAY, 28 * DAY, 91 * DAY];
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** Strings among the children become text, and never markup. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

function drawing(tag, attributes) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  return node;
}

function multiples(step, from, to) {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** Steps of 1, 2 or 5 times a power of ten, which enclose the range. */
function levels(low, high, leastStep) {
  const rough = Math.max(leastStep, (high - low || high || 1) / 5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const last = Math.max(1, Math.ceil(high / step - 1e-9));
  const first = Math.min(last - 1, Math.floor(low / step));
  return multiples(1, first, last).map((count) => count * step);
}

const clock = (minutes) => new Date(minutes * 60000).toISOString().slice(11, 16);

function dayName(minutes) {
  const date = new Date(minutes * 60000);
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
}

/** Times are minutes on the local clock, so no zone applies to them here. */
function dateTicks(from, to, most) {
  const step = TIME_STEPS.find((each) => (to - from) / each <= most) ?? Math.ceil((to - from) / most / DAY) * DAY;
  return multiples(step, from, to).map((time) => [time, time % DAY ? clock(time) : dayName(time)]);
}

const hourTicks = () => multiples(6 * HOUR, 0, DAY).map((time) => [time, time === DAY ? "24:00" : clock(time)]);

/** Each line has a name, a style and points of [time, value]. An empty point breaks it. */
function chart(title, lines, { ticks = dateTicks, unit = "", fromZero = true, leastStep = 0 } = {}) {
  const points = lines.flatMap((line) => line.points).filter((point) => point.length);
  if (!points.length) return "";
  const range = (part) => [Math.min, Math.max].map((pick) => pick(...points.map((point) => point[part])));
  const [first, last] = range(0);
  const [from, to] = first < last ? [first, last] : [first - HOUR, last + HOUR];
  const [low, high] = range(1);
  const grid = levels(fromZero ? 0 : low, high, leastStep);
  const x = (time) => (100 * (time - from)) / (to - from);
  const y = (value) => (100 * (grid.at(-1) - value)) / (grid.at(-1) - grid[0]);

  const svg = drawing("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", "aria-label": title });
  const plot = element("div", "chart", svg);
  const label = (className, text, side, percent) => {
    plot.append(element("span", className, text));
    plot.lastChild.style[side] = `${percent}%`;
  };
  for (const level of grid) {
    svg.append(drawing("path", { class: "grid", d: `M0 ${y(level)}H100` }));
    label("level", compact.format(level) + unit, "top", y(level));
  }
  for (const [time, text] of ticks(from, to, innerWidth < 700 ? 4 : 6)) {
    svg.append(drawing("path", { class: "grid", d: `M${x(time)} 0V100` }));
    label("tick", text, "left", x(time));
  }
  for (const line of lines) {
    // The h0 shows a lone point as a dot.
    const steps = line.points.map(([time, value], i) =>
      time === undefined ? "h0" : `${line.points[i - 1]?.length ? "L" : "M"}${x(time)} ${y(value)}`);
    svg.append(drawing("path", { class: line.style, d: steps.join("") }));
  }
  const keys = lines.map((line) => element("span", "key", element("i", line.style), line.name));
  return element("figure", "", element("figcaption", "", element("strong", "", title), ...keys), plot);
}
