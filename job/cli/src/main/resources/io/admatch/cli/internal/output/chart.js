"use strict";

const HOUR = 60;
const DAY = 24 * HOUR;
const TIME_STEPS = [1, 5, 15, HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY, 7 * DAY, 14 * DAY, 28 * DAY, 91 * DAY];
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const counts = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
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

const moment = (minutes) => `${dayName(minutes)} ${clock(minutes)}`;

// A tick is the time of a grid line, a label, and the time at which the label stands if that differs.
// Times are minutes on the local clock, so no zone applies to them here.

function dateTicks(from, to, most) {
  const step = TIME_STEPS.find((each) => (to - from) / each <= most) ?? Math.ceil((to - from) / most / DAY) * DAY;
  return step >= DAY ? dayTicks(from, to, most)
    : multiples(step, from, to).map((time) => [time, time % DAY ? clock(time) : dayName(time)]);
}

/** Names whole days, each under the middle of its part of the chart. */
function dayTicks(from, to, most) {
  const first = Math.floor(from / DAY);
  const days = Math.ceil(to / DAY) - first;
  const step = Math.ceil(days / most);
  return multiples(step, 0, days - 1).map((day) => {
    const [start, end] = [Math.max(from, (first + day) * DAY), Math.min(to, (first + day + 1) * DAY)];
    return [start, dayName(start), (start + end) / 2];
  });
}

const hourTicks = () => multiples(6 * HOUR, 0, DAY).map((time) => [time, time === DAY ? "24:00" : clock(time)]);

/** The points of a line that is level over each span. A span is its start, its end and its value. */
const levelSteps = (spans) => spans.flatMap(([start, end, value]) => [[start, value], [end, value]]);

/** What a chart says under the pointer, by time: a heading, and the value of each line that has one there. */
function readingsOf(lines, unit, heading) {
  const byTime = new Map();
  for (const line of lines) {
    const marks = line.spans?.map(([start, end, value]) => [(start + end) / 2, value, heading(start, end)])
      ?? line.points.filter((point) => point.length).map(([time, value]) => [time, value, moment(time)]);
    for (const [time, value, name] of marks) {
      if (!byTime.has(time)) byTime.set(time, { time, name, values: new Map() });
      byTime.get(time).values.set(line.name, counts.format(value) + unit);
    }
  }
  return [...byTime.values()].sort((one, other) => one.time - other.time);
}

/** Shows a chart's values under the pointer, and with the arrow keys when the chart has the focus. */
function addReadout(plot, readings, x) {
  const cursor = element("i", "cursor");
  const readout = element("output", "readout");
  let place = readings.length - 1;
  function show(wanted) {
    place = Math.max(0, Math.min(readings.length - 1, wanted));
    const { time, name, values } = readings[place];
    cursor.style.left = `${x(time)}%`;
    readout.classList.toggle("on-the-left", x(time) > 50);
    readout.replaceChildren(element("strong", "", name), ...[...values].map(([line, value]) => element("span", "", `${line}: ${value}`)));
  }
  plot.append(cursor, readout);
  plot.tabIndex = 0;
  plot.onfocus = () => show(place);
  plot.onpointermove = plot.onpointerdown = (event) => {
    const box = plot.getBoundingClientRect();
    const distances = readings.map(({ time }) => Math.abs(box.left + (box.width * x(time)) / 100 - event.clientX));
    show(distances.indexOf(Math.min(...distances)));
  };
  plot.onkeydown = (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
    if (move) {
      event.preventDefault();
      show(place + move);
    }
  };
}

/**
 * Each line has a name, a style, and either spans or points of [time, value]. An empty point breaks
 * a line. The option heading names a span by its start and end.
 */
function chart(title, given, { ticks = dateTicks, unit = "", fromZero = true, leastStep = 0, heading } = {}) {
  const lines = given.map((line) => (line.spans ? { ...line, points: levelSteps(line.spans) } : line));
  const points = lines.flatMap((line) => line.points).filter((point) => point.length);
  if (!points.length) return "";
  const range = (part) => [Math.min, Math.max].map((pick) => pick(...points.map((point) => point[part])));
  const [first, last] = range(0);
  const [from, to] = first < last ? [first, last] : [first - HOUR, last + HOUR];
  const [low, high] = range(1);
  const grid = levels(fromZero ? 0 : low, high, leastStep);
  const x = (time) => (100 * (time - from)) / (to - from);
  const y = (value) => (100 * (grid.at(-1) - value)) / (grid.at(-1) - grid[0]);

  const svg = drawing("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none", "aria-hidden": true });
  const plot = element("div", "chart", svg);
  plot.role = "group";
  plot.ariaLabel = `${title}. The arrow keys read its values.`;
  const label = (className, text, side, percent) => {
    plot.append(element("span", className, text));
    plot.lastChild.style[side] = `${percent}%`;
  };
  for (const level of grid) {
    svg.append(drawing("path", { class: "grid", d: `M0 ${y(level)}H100` }));
    label("level", compact.format(level) + unit, "top", y(level));
  }
  for (const [time, text, labelTime = time] of ticks(from, to, innerWidth < 700 || heading ? 4 : 6)) {
    svg.append(drawing("path", { class: "grid", d: `M${x(time)} 0V100` }));
    label("tick", text, "left", x(labelTime));
  }
  for (const line of lines) {
    // The h0 shows a lone point as a dot.
    const steps = line.points.map(([time, value], i) =>
      time === undefined ? "h0" : `${line.points[i - 1]?.length ? "L" : "M"}${x(time)} ${y(value)}`);
    svg.append(drawing("path", { class: line.style, d: steps.join("") }));
  }
  addReadout(plot, readingsOf(lines, unit, heading), x);
  const keys = lines.map((line) => element("span", "key", element("i", line.style), line.name));
  return element("figure", "", element("figcaption", "", element("strong", "", title), ...keys), plot);
}
