// What both pages use: their data, their colours, words for numbers, and elements.
// Users' text only ever reaches the page as a text node.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const HOUR = 3600;
const DAY = 24 * HOUR;
const NOTHING = "–"; // stands for a mean or a share of nothing

const INK = "#1b2a34";
const BLUE = "#14698a";
const RED = "#c2452d";
const AMBER = "#e9b04d";
const TRANSIT_COLOUR = "#7a4fa8";
const DASHED = { "stroke-dasharray": "5 4" };
const LOADS = [
  { label: "Driving empty", colour: "#aab3b9" },
  { label: "1 rider", colour: "#8fcbdc" },
  { label: "2 riders", colour: "#4a9fc0" },
  { label: "3 riders", colour: "#1c6c96" },
  { label: "4 or more", colour: "#123a5e" },
];

const sum = (values) => values.reduce((total, value) => total + value, 0);
const indexOfLargest = (values) => values.indexOf(Math.max(...values));
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const lastOf = (items) => items[items.length - 1];

function number(value, decimals = 0) {
  return value.toLocaleString("en", { maximumFractionDigits: decimals });
}

// Never rounds a little to nothing.
function amount(value) {
  return value > 0 && value < 0.05 ? "<0.1" : number(value, value < 100 ? 1 : 0);
}

function money(value) {
  const decimals = value < 1000 ? 2 : 0;
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString("en", digits);
}

function counted(count, noun) {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

// Never rounds a few to none, or most to all.
function percent(share) {
  if (share > 0 && share < 0.001) return "<0.1%";
  if (share < 1 && share > 0.999) return ">99.9%";
  return `${number(100 * share, 1)}%`;
}

const shareOf = (part, whole) => (whole ? percent(part / whole) : NOTHING);
const minutes = (seconds) => `${amount(seconds / 60)}\u00a0min`;

// For a bound such as "this or less", which rounding down would make false.
function minutesAtMost(seconds) {
  return `${number(Math.ceil(seconds / 6) / 10, 1)}\u00a0min`;
}

// For a setting, which is not rounded at all.
function duration(seconds) {
  return seconds >= 120 && seconds % 30 === 0
    ? `${number(seconds / 60, 1)}\u00a0min`
    : `${number(seconds, 1)}\u00a0s`;
}

// "a", "a and b", "a, b and c".
function listed(items) {
  return [items.slice(0, -1).join(", "), lastOf(items)].filter(Boolean).join(" and ");
}

const span = data.end - data.start;
const severalDays = span > DAY; // so that a time of day names no single moment
const dayOf = (time) => Math.floor(time / DAY) - Math.floor(data.start / DAY) + 1;

function clock(time) {
  const twoDigits = (value) => String(Math.floor(value)).padStart(2, "0");
  return `${twoDigits((time % DAY) / HOUR)}:${twoDigits((time % HOUR) / 60)}`;
}

function moment(time) {
  return severalDays ? `${clock(time)} on day ${number(dayOf(time))}` : clock(time);
}

// The least of 1, 2, 5, 10, 20... times a power of ten that is not below `least`.
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least);
}

// Appends an element in its parent's namespace, HTML or SVG.
function add(parent, name, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// Empties an SVG and makes its units pixels, so that its text keeps its size at any width.
function clearCanvas(id, heightFor) {
  const svg = document.getElementById(id);
  const width = Math.max(svg.getBoundingClientRect().width, 200);
  const height = Math.round(heightFor(width));
  svg.replaceChildren();
  svg.setAttribute("height", height);
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return { svg, width, height };
}

function pathThrough(points) {
  return points.map(([x, y], i) => `${i ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
}

function addLine(parent, points, colour, width, attributes = {}) {
  const style = { class: "line", stroke: colour, "stroke-width": width };
  return add(parent, "path", { d: pathThrough(points), ...style, ...attributes });
}

// An entry with no colour is a heading.
function fillLegend(id, entries) {
  const legend = document.getElementById(`${id}-legend`);
  legend.replaceChildren();
  for (const { label, colour, shape = "box" } of entries) {
    const item = add(legend, "li");
    if (colour) add(item, "i", { class: shape, style: `color: ${colour}` });
    add(item, colour ? "span" : "b", {}, label);
  }
}

// Fills each element that names one of the texts in its data-text.
function fillTexts(texts) {
  for (const element of document.querySelectorAll("[data-text]"))
    element.textContent = texts[element.dataset.text];
}

// The first cell heads the row.
function addRow(body, [heading, ...cells], attributes = {}) {
  const row = add(body, "tr", attributes);
  add(row, "th", { scope: "row" }, heading);
  for (const cell of cells) add(row, "td", {}, cell);
  return row;
}

// Draws now, and anew whenever the width changes, also for paper.
function keepDrawn(draw) {
  let drawnWidth = 0;
  const drawIfResized = () => {
    const width = document.querySelector("header").clientWidth;
    if (width !== drawnWidth) draw();
    drawnWidth = width;
  };
  const drawFor = (onPaper) => {
    document.documentElement.classList.toggle("paper", onPaper);
    drawIfResized();
  };
  drawIfResized();
  addEventListener("resize", drawIfResized);
  addEventListener("beforeprint", () => drawFor(true));
  addEventListener("afterprint", () => drawFor(false));
}
