// What all charts are made of: axes, bars and curves.

const periodName = data.period === HOUR ? "hour" : `${number(data.period / HOUR)} hours`;
const requestsIn = (period) => period.rides + period.transit + period.walks + period.rejected;
// How many of a run's requests lie too far from the rest to be on the time axis.
const straysOf = ({ summary, periods }) => summary.requests - sum(periods.map(requestsIn));
const middleOf = (period) => period.start + data.period / 2;

// A series of slices as points, each in the middle of its slice.
const slicePoints = ({ x, y }, counts) =>
  counts.map((count, i) => [x(data.start + ((i + 0.5) * span) / counts.length), y(count)]);

// Draws the value axis and its grid. `x` and `y` of the result turn values into pixels.
function startChart(id, { from, to, top, title, whole = false }) {
  const { svg, width, height } = clearCanvas(id, (pixels) => clamp(pixels * 0.29, 200, 290));
  const step = roundStep(Math.max(top / 6, whole ? 1 : 0.1));
  const lines = Math.max(Math.ceil(top / step - 0.01), 1);
  const left = 14 + 7 * Math.max(number(lines * step, 1).length, number(step, 1).length);
  const right = width - 26;
  const bottom = height - 42;
  const x = (value) => left + ((right - left) * (value - from)) / (to - from);
  const y = (value) => bottom - ((bottom - 30) * value) / (lines * step);
  add(svg, "text", { x: 0, y: 13, class: "title" }, title);
  for (let line = 0; line <= lines; line++) {
    const at = y(line * step);
    add(svg, "line", { x1: left, x2: right, y1: at, y2: at, class: line ? "grid" : "axis" });
    add(svg, "text", { x: left - 7, y: at + 4, "text-anchor": "end" }, number(line * step, 1));
  }
  return { svg, x, y, from, to, bottom, room: right - left };
}

function addAxis(chart, step, label, title) {
  const { svg, x, bottom } = chart;
  for (let value = Math.ceil(chart.from / step) * step; value <= chart.to; value += step) {
    add(svg, "line", { x1: x(value), x2: x(value), y1: bottom, y2: bottom + 5, class: "axis" });
    add(svg, "text", { x: x(value), y: bottom + 19, "text-anchor": "middle" }, label(value));
  }
  const middle = x((chart.from + chart.to) / 2);
  add(svg, "text", { x: middle, y: bottom + 38, "text-anchor": "middle", class: "title" }, title);
}

function startTimeChart(id, options) {
  const chart = startChart(id, { from: data.start, to: data.start + span, ...options });
  const least = (span * 56) / chart.room;
  const step = [0.25, 0.5, 1, 2, 3, 4, 6, 12].map((hours) => hours * HOUR).find((s) => s >= least);
  const midnight = (time) =>
    severalDays ? `Day ${dayOf(time)}` : time > data.start ? "24:00" : "00:00";
  const label = (time) => (time % DAY ? clock(time) : midnight(time));
  const title = severalDays ? "Time" : "Time of day";
  addAxis(chart, step || DAY * roundStep(Math.max(least / DAY, 1)), label, title);
  return chart;
}

function addBar({ svg, x, y }, [from, to], [low, high], colour, hint) {
  const gap = Math.min(1, (x(to) - x(from)) / 8);
  const box = { x: x(from) + gap, width: x(to) - x(from) - 2 * gap, y: y(high) };
  add(add(svg, "rect", { ...box, height: y(low) - y(high), fill: colour }), "title", {}, hint);
}

// An axis of round numbers.
function addNumberAxis(chart, title, leastStep) {
  const step = roundStep(Math.max(((chart.to - chart.from) * 48) / chart.room, leastStep));
  addAxis(chart, step, (value) => number(value, 1), title);
}

// Dots, each with a hint, joined by lines. A null among the points breaks the line.
function addCurve({ svg, x, y }, points, colour, attributes = {}) {
  const pixels = points.map((point) => point && [x(point.x), y(point.y)]);
  points.forEach((point, i) => {
    if (!point) return;
    if (pixels[i - 1]) addLine(svg, [pixels[i - 1], pixels[i]], colour, 2, attributes);
    const [cx, cy] = pixels[i];
    add(add(svg, "circle", { cx, cy, r: 2.6, fill: colour }), "title", {}, point.hint);
  });
}

// A dotted upright line with a label. Each row lies below the one before.
function addMarker({ svg, x, from, to, bottom }, value, label, row) {
  if (value > to) return;
  const top = 30 + 17 * row;
  const onLeft = value - from > to - value;
  const ends = [top, bottom].map((y) => [x(value), y]);
  addLine(svg, ends, INK, 1, { "stroke-dasharray": "3 3" });
  const place = { x: x(value) + (onLeft ? -5 : 5), y: top + 10 };
  const style = { class: "title halo", "text-anchor": onLeft ? "end" : "start" };
  add(svg, "text", { ...place, ...style }, label);
}
