// The report's maps: of the stops, the long waits, the rejected requests and one route.

const WAIT_COLOURS = ["#fdf0c8", "#fbd28a", "#f6a55c", "#e8703f", "#c4402f", "#862235"];
const REJECTION_CLASSES = [
  { from: 0, label: "under 10%", colour: "#f3c3a9" },
  { from: 0.1, label: "10–25%", colour: "#e88f68" },
  { from: 0.25, label: "25–50%", colour: "#cf5237" },
  { from: 0.5, label: "50% or more", colour: "#862235" },
];
const FEW_RIDES = 5;
const WALK_COLOUR = "#d1571c";

// Starts a map that shows a box of map units, and a margin of pixels around it.
function startMap(id, [middleX, middleY], [across, down], margin) {
  const tallest = (width) => clamp(0.72 * width, 420, 720);
  const heightFor = (width) => Math.min(width * clamp(down / across, 0.75, 1.3), tallest(width));
  const { svg, width, height } = clearCanvas(id, heightFor);
  const scale = Math.min((width - 2 * margin) / across, (height - 2 * margin) / down);
  const toPixels = ([x, y]) => [
    (x - middleX) * scale + width / 2,
    (y - middleY) * scale + height / 2,
  ];
  return { svg, width, height, scale, toPixels };
}

const startCityMap = (id, view = data.map.view) =>
  startMap(id, [data.map.units / 2, data.map.units / 2], view, 8);

// Map units become pixels.
const transformOf = ({ scale, toPixels }) => `translate(${toPixels([0, 0])}) scale(${scale})`;

const AREA_COLOUR = "#2f8a55";
const areaLegend = data.area
  ? [{ label: "Service area", colour: AREA_COLOUR, shape: "solid" }]
  : [];

function addArea(map, opacity = 0) {
  if (!data.area) return;
  const fill = { fill: AREA_COLOUR, "fill-opacity": opacity, "fill-rule": "evenodd" };
  const stroke = { stroke: AREA_COLOUR, "stroke-width": 2 / map.scale, "stroke-linejoin": "round" };
  add(map.svg, "path", {
    class: "area",
    d: data.area,
    transform: transformOf(map),
    ...fill,
    ...stroke,
  });
}

function addStreets({ svg, scale, toPixels }, [footpaths, sideStreets, mainRoads], opacity) {
  const metersPerPixel = data.map.metersPerUnit / scale;
  const weight = clamp(Math.sqrt(12 / metersPerPixel), 0.4, 1.6);
  const transform = transformOf({ scale, toPixels });
  const streets = add(svg, "g", { transform, opacity, stroke: INK, class: "line" });
  for (const [d, pixels] of [
    [footpaths, 0.35],
    [sideStreets, 0.75],
    [mainRoads, 1.8],
  ])
    add(streets, "path", { d, "stroke-width": (pixels * weight) / scale });
}

function addScaleBar({ svg, width, height, scale }) {
  const metersPerPixel = data.map.metersPerUnit / scale;
  const meters = roundStep(Math.min(width / 8, 70) * metersPerPixel);
  const [left, right, y] = [14, 14 + meters / metersPerPixel, height - 14];
  const bar = [
    [left, y - 5],
    [left, y],
    [right, y],
    [right, y - 5],
  ];
  const plate = { x: left - 7, y: y - 23, width: right - left + 14, height: 30 };
  add(svg, "rect", { ...plate, fill: "#fff", opacity: 0.85 });
  addLine(svg, bar, INK, 1.5);
  const length = meters < 1000 ? `${number(meters)} m` : `${number(meters / 1000)} km`;
  const style = { class: "title halo", "text-anchor": "middle" };
  add(svg, "text", { x: (left + right) / 2, y: y - 7, ...style }, length);
  add(svg, "path", { d: `M${width - 20} 12l6 17l-6 -4l-6 4z`, fill: INK, class: "halo" });
  add(svg, "text", { x: width - 20, y: 43, ...style }, "N");
}

// Round bounds, in minutes, between the colours. They span most of the well-used districts.
function waitBounds(districts) {
  const used = districts.filter(({ rides }) => rides >= FEW_RIDES);
  const waits = (used.length ? used : districts).map(({ wait }) => wait / 60);
  waits.sort((a, b) => a - b);
  const [low, high] = [0.05, 0.95].map((share) => waits[Math.floor(share * waits.length)] || 0);
  const step = roundStep(Math.max((high - low) / (WAIT_COLOURS.length - 1), 0.5));
  const first = step * (Math.floor(low / step) + 1);
  return WAIT_COLOURS.slice(1).map((_, i) => first + i * step);
}

function addDistrict({ svg, scale, toPixels }, { x, y, rides, wait }, bounds) {
  const radius = (data.districtWidth / Math.sqrt(3)) * (rides < FEW_RIDES ? 0.5 : 1) - 0.4 / scale;
  const corners = [0, 1, 2, 3, 4, 5]
    .map((i) => (i * Math.PI) / 3)
    .map((angle) => toPixels([x + radius * Math.sin(angle), y + radius * Math.cos(angle)]));
  const fill = WAIT_COLOURS[bounds.filter((bound) => wait / 60 >= bound).length];
  const hexagon = add(svg, "path", { d: pathThrough(corners), fill });
  add(hexagon, "title", {}, `Mean wait ${minutes(wait)}, for ${counted(rides, "ride")}`);
}

// Says how many of a total the map leaves out: far from the rest, or with no place at all.
function noteUnseen(map, key, total, noun) {
  const seen = data.districts.filter(({ x, y }) => {
    const [across, down] = map.toPixels([x, y]);
    return across >= 0 && across <= map.width && down >= 0 && down <= map.height;
  });
  const unseen = total - sum(seen.map((district) => district[key]));
  document.getElementById(`${map.svg.id}-note`).textContent = unseen
    ? `Not shown: ${counted(unseen, noun)} from outside this map, or with no place on it.`
    : "";
}

function drawWaitMap() {
  const map = startCityMap("wait-map");
  const districts = data.districts.filter(({ rides }) => rides);
  const bounds = waitBounds(districts);
  for (const district of districts) addDistrict(map, district, bounds);
  addStreets(map, data.streets, 0.5);
  addArea(map);
  addScaleBar(map);
  const [first, ...others] = bounds.map((bound) => number(bound, 1));
  const labels = [`under ${first}`, ...others.map((to, i) => `${number(bounds[i], 1)}–${to}`)];
  labels.push(`${lastOf(others)} or more`);
  const classes = labels.map((label, i) => ({ label, colour: WAIT_COLOURS[i] }));
  fillLegend("wait-map", [{ label: "Mean wait in minutes" }, ...classes, ...areaLegend]);
  noteUnseen(map, "rides", data.summary.served, "ride");
}

const mostRejected = Math.max(0, ...data.districts.map(({ rejected }) => rejected));

// The area of the disc stands for the count, and its colour for the share.
function addRejections({ svg, scale, toPixels }, { x, y, requests, rejected }) {
  const [cx, cy] = toPixels([x, y]);
  const r = Math.max(2, 0.5 * data.districtWidth * scale * Math.sqrt(rejected / mostRejected));
  const { colour } = lastOf(REJECTION_CLASSES.filter(({ from }) => rejected / requests >= from));
  const disc = add(svg, "circle", { cx, cy, r, fill: colour, stroke: "#fff", "stroke-width": 0.6 });
  add(disc, "title", {}, `${number(rejected)} of ${counted(requests, "request")} rejected`);
}

// Rejections gather at the edges, so this map reaches as far out as they do.
function drawRejectionMap() {
  const middle = data.map.units / 2;
  const districts = data.districts.filter(({ rejected }) => rejected);
  const view = ["x", "y"].map((axis, i) => {
    const reaches = districts.map((district) => Math.abs(district[axis] - middle));
    return Math.max(data.map.view[i], 2 * Math.max(0, ...reaches) + data.districtWidth);
  });
  const map = startCityMap("rejection-map", view);
  addArea(map, 0.08);
  addStreets(map, data.streets, 0.3);
  for (const district of districts) addRejections(map, district);
  addScaleBar(map);
  const heading = { label: "Share of the requests there" };
  fillLegend("rejection-map", [heading, ...REJECTION_CLASSES, ...areaLegend]);
  noteUnseen(map, "rejected", data.summary.rejected, "rejected request");
}

const mostBoardings = data.stops.shown[0]?.[2] ?? 0; // the busiest stop comes first

// A map around some spots, which shows at least 500 m each way.
function startMapAround(id, spots, margin) {
  const ranges = [0, 1].map((axis) => {
    const values = spots.map((spot) => spot[axis]).sort((a, b) => a - b);
    return [values[0], lastOf(values)];
  });
  const sizes = ranges.map(([low, high]) => Math.max(high - low, 500 / data.map.metersPerUnit));
  const middle = ranges.map((range) => sum(range) / 2);
  return startMap(id, middle, sizes, margin);
}

function drawStopMap() {
  const corners = [...data.area.matchAll(/(-?\d+) (-?\d+)/g)].map(([, x, y]) => [+x, +y]);
  const onMap = (spot) => spot.map((value) => clamp(value, 0, data.map.units));
  const map = corners.length
    ? startMapAround("stop-map", [...corners, ...data.stops.shown].map(onMap), 16)
    : startCityMap("stop-map");
  addArea(map, 0.08);
  addStreets(map, data.streets, 0.25);
  const largest = clamp((0.35 * map.width) / Math.sqrt(data.stops.shown.length), 4, 16);
  for (const [x, y, boardings] of data.stops.shown.filter((stop) => data.stops.fixed || stop[2])) {
    const [cx, cy] = map.toPixels([x, y]);
    const r = Math.max(largest * Math.sqrt(boardings / (mostBoardings || 1)), boardings ? 1.2 : 2);
    const look = boardings ? { fill: BLUE, opacity: 0.75 } : { fill: "#fff", stroke: BLUE };
    add(
      add(map.svg, "circle", { cx, cy, r, ...look }),
      "title",
      {},
      counted(boardings, "boarding"),
    );
  }
  addScaleBar(map);
  const unused = data.stops.fixed ? [{ label: "Stop with none", colour: BLUE, shape: "ring" }] : [];
  const used = { label: "Boardings", colour: BLUE, shape: "disc" };
  fillLegend("stop-map", [used, ...unused, ...areaLegend]);
}

const ROUTE_STYLES = [
  { ...LOADS[0], colour: "#5d6a73", shape: "dashed" }, // a light grey would pass for a street
  ...LOADS.slice(1).map((load) => ({ ...load, shape: "solid" })),
];
const styleOf = (leg) => ROUTE_STYLES[Math.min(leg.load, ROUTE_STYLES.length - 1)];
const tourStops = () => data.tour.legs.filter(({ on, off }) => on + off > 0);

// An arrowhead in the middle of a line that is long enough for one.
function addArrow(svg, points, fill) {
  const steps = points.slice(1).map(([x, y], i) => [x - points[i][0], y - points[i][1]]);
  const lengths = steps.map((step) => Math.hypot(...step));
  let ahead = sum(lengths) / 2;
  if (ahead < 20) return;
  let i = 0;
  while (ahead > lengths[i]) ahead -= lengths[i++];
  const degrees = (Math.atan2(steps[i][1], steps[i][0]) * 180) / Math.PI;
  const transform = `translate(${points[i]}) rotate(${degrees}) translate(${ahead})`;
  add(svg, "path", { d: "M7 0l-12 -6v12z", transform, fill, class: "halo" });
}

function addRoute({ svg, toPixels }, legs) {
  const lines = legs.map((leg) => ({ points: leg.path.map(toPixels), ...styleOf(leg) }));
  for (const { points } of lines) addLine(svg, points, "#fff", 7);
  for (const { points, colour, shape } of lines) {
    if (shape === "solid") addLine(svg, points, colour, 4);
    else addLine(svg, points, colour, 2, { "stroke-dasharray": "5 5" });
  }
  for (const { points, colour } of lines) addArrow(svg, points, colour);
}

function addWalk({ svg, toPixels }, { boards, path }) {
  const points = path.map(toPixels);
  addLine(svg, points, WALK_COLOUR, 2.6, { "stroke-dasharray": "0.1 4.5" });
  const [cx, cy] = boards ? points[0] : lastOf(points);
  const fill = boards ? WALK_COLOUR : "#fff";
  add(svg, "circle", { cx, cy, r: 3.5, fill, stroke: WALK_COLOUR, "stroke-width": 2 });
}

// A stop's number stands beside it, in the direction where it hides the least.
function addStopNumbers({ svg, toPixels }, lines) {
  const stops = tourStops().map(({ path }) => toPixels(lastOf(path)));
  const taken = [...stops];
  stops.forEach(([x, y], i) => {
    const crowding = (spots, [cx, cy], reach) =>
      sum(spots.map(([tx, ty]) => Math.max(0, reach - Math.hypot(tx - cx, ty - cy))));
    const choices = [...Array(12).keys()]
      .map((turn) => (turn * Math.PI) / 6)
      .map((angle) => [x + 18 * Math.sin(angle), y - 18 * Math.cos(angle)]);
    const room = choices.map((spot) => -10 * crowding(taken, spot, 20) - crowding(lines, spot, 18));
    const [cx, cy] = choices[indexOfLargest(room)];
    taken.push([cx, cy]);
    addLine(
      svg,
      [
        [x, y],
        [cx, cy],
      ],
      INK,
      1.2,
    );
    add(svg, "circle", { cx: x, cy: y, r: 3.5, fill: "#fff", stroke: INK, "stroke-width": 2 });
    add(svg, "circle", { cx, cy, r: 9, fill: INK });
    add(svg, "text", { x: cx, y: cy + 4, class: "stop", "text-anchor": "middle" }, i + 1);
  });
}

function drawTourMap() {
  const { legs } = data.tour;
  const walks = legs.flatMap((leg) => leg.walks);
  const spots = [...legs, ...walks].flatMap(({ path }) => path);
  const map = startMapAround("tour-map", spots, 48);
  addStreets(map, data.tour.streets, 0.2);
  addScaleBar(map);
  addRoute(map, legs);
  for (const walk of walks) addWalk(map, walk);
  addStopNumbers(map, spots.map(map.toPixels));
  const driven = ROUTE_STYLES.filter((style) => legs.some((leg) => styleOf(leg) === style));
  const onFoot = [
    { label: inWords("Walk"), colour: WALK_COLOUR, shape: "dotted" },
    { label: "Origin", colour: WALK_COLOUR, shape: "disc" },
    { label: "Destination", colour: WALK_COLOUR, shape: "ring" },
  ];
  fillLegend("tour-map", walks.length ? [...driven, ...onFoot] : driven);
}
