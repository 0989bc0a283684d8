// The report's charts.

// What the vehicles do, from the bottom of the chart to its top. The counts are means.
const fleetLayers = (({ driving, stopped, moving, onBreak, holding }) => {
  const [empty, ...occupied] = LOADS.map((load, i) => ({ ...load, counts: driving[i] }));
  return [
    ...occupied.reverse(),
    { label: "At a stop", colour: AMBER, counts: stopped },
    empty,
    { label: "Moving to the demand", colour: "#8a6bb0", counts: moving },
    { label: "On a break", colour: "#6fae7f", counts: onBreak },
    { label: "Holding", colour: "#e7e3d3", counts: holding },
  ].filter(({ counts }) => sum(counts) > 0);
})(data.occupancy);

const notIdle = data.peak.slices.map((_, i) => sum(fleetLayers.map(({ counts }) => counts[i])));
const fleetTop = Math.max(data.peak.atWork, ...notIdle);
// A line far above the others would flatten them.
const showsShift = Math.max(...data.occupancy.onShift) <= 1.75 * fleetTop;

function drawOccupancy() {
  const top = Math.max(fleetTop, ...(showsShift ? data.occupancy.onShift : []));
  const chart = startTimeChart("occupancy", { top, title: "Vehicles", whole: true });
  let below = notIdle.map(() => 0);
  for (const { counts, colour } of fleetLayers) {
    const above = below.map((count, i) => count + counts[i]);
    const outline = [...slicePoints(chart, above), ...slicePoints(chart, below).reverse()];
    add(chart.svg, "path", { d: pathThrough(outline), fill: colour });
    below = above;
  }
  addLine(chart.svg, slicePoints(chart, data.peak.slices), RED, 1.2);
  const lines = [{ label: "Most at work at once", colour: RED, shape: "solid" }];
  if (showsShift) {
    addLine(chart.svg, slicePoints(chart, data.occupancy.onShift), INK, 1.3, DASHED);
    lines.push({ label: "On shift", colour: INK, shape: "dashed" });
  }
  fillLegend("occupancy", [...fleetLayers, ...lines].reverse());
}

function drawDemand() {
  const anyBooked = data.summary.booked_requests > 0;
  const outcomes = [
    { label: "Booked rides", colour: "#7bbdd4", count: (period) => period.booked },
    {
      label: anyBooked ? "Immediate rides" : "Served",
      colour: BLUE,
      count: (period) => period.rides - period.booked,
    },
    { label: "Public transport alone", colour: TRANSIT_COLOUR, count: (period) => period.transit },
    { label: inWords("Walked"), colour: AMBER, count: (period) => period.walks },
    { label: "Rejected", colour: RED, count: (period) => period.rejected },
  ]
    .slice(anyBooked ? 0 : 1)
    .filter(({ colour }) => colour !== TRANSIT_COLOUR || data.model.transit);
  const top = Math.max(...data.periods.map(requestsIn));
  const chart = startTimeChart("demand", { top, title: `Requests per ${periodName}`, whole: true });
  for (const period of data.periods) {
    let low = 0;
    for (const { label, colour, count } of outcomes.filter((outcome) => outcome.count(period))) {
      const hint = `${label}: ${number(count(period))}, from ${moment(period.start)}`;
      const high = low + count(period);
      addBar(chart, [period.start, period.start + data.period], [low, high], colour, hint);
      low = high;
    }
  }
  fillLegend("demand", outcomes);
}

const WAIT_SERIES = [
  { key: "mean", label: "Mean", words: minutes, colour: BLUE, shape: "solid" },
  { key: "p95", label: "95% wait this or less", words: minutesAtMost, colour: RED, shape: "solid" },
];
const longestWaitOf = (items) => Math.max(60, ...items.map(({ mean, p95 }) => Math.max(mean, p95)));

function drawHourlyWaits() {
  const top = longestWaitOf(data.periods) / 60;
  const chart = startTimeChart("hourly-waits", { top, title: "Wait in minutes" });
  for (const { key, label, words, colour } of WAIT_SERIES) {
    const pointOf = (period) => ({
      x: middleOf(period),
      y: period[key] / 60,
      hint: `${label}: ${words(period[key])}, from ${moment(period.start)}`,
    });
    const points = data.periods.map((period) => (period.rides ? pointOf(period) : null));
    addCurve(chart, points, colour);
  }
  fillLegend("hourly-waits", WAIT_SERIES);
}

function drawTraffic() {
  const title = "Traffic, in percent of the network’s speed";
  const chart = startTimeChart("traffic", { top: Math.max(100, ...data.traffic), title });
  const step = span / data.traffic.length;
  const corners = data.traffic.flatMap((speed, i) =>
    [i, i + 1].map((edge) => [chart.x(data.start + edge * step), chart.y(speed)]),
  );
  addLine(chart.svg, corners, INK, 2);
}

function drawSpeeds() {
  const chart = startTimeChart("speeds", {
    top: Math.max(...data.speeds),
    title: "Driven, in km/h",
  });
  const pointOf = (period, speed) => ({
    x: middleOf(period),
    y: speed,
    hint: `${amount(speed)} km/h, from ${moment(period.start)}`,
  });
  const points = data.speeds.map((speed, i) => (speed ? pointOf(data.periods[i], speed) : null));
  addCurve(chart, points, BLUE);
}

function drawWaits() {
  const { bin, counts } = data.waits;
  const { served: rides, wait_mean_s: mean, wait_p95_s: p95 } = data.summary;
  const shares = counts.map((count) => (100 * count) / rides);
  const width = bin / 60;
  const to = width * counts.length;
  const top = 1.2 * Math.max(...shares);
  const chart = startChart("waits", { from: 0, to, top, title: "Share of rides, in percent" });
  const last = counts.length - 1;
  shares.forEach((share, i) => {
    const range = i < last ? `${number(i * width, 1)} to ${minutes((i + 1) * bin)}` : "Longer";
    const hint = `${range}: ${counted(counts[i], "ride")}`;
    addBar(chart, [i * width, (i + 1) * width], [0, share], i < last ? "#6fb4cf" : "#aab3b9", hint);
  });
  const step = width * roundStep(Math.max(1, (counts.length * 40) / chart.room));
  const grey = counts[last] ? ` (grey: ${number(last * width, 1)} or more)` : "";
  addAxis(chart, step, (value) => (value < to ? number(value, 1) : ""), `Wait in minutes${grey}`);
  addMarker(chart, mean / 60, `Mean: ${minutes(mean)}`, 0);
  addMarker(chart, p95 / 60, `95%: ${minutesAtMost(p95)}`, 1);
}

// The search also tries fleets far larger than the one it finds, which would squeeze the curve.
const drawnTrials = () =>
  data.sizing.trials.filter(({ vehicles }) => vehicles <= 3 * data.summary.vehicles);

// A chart over the size of the fleet, with the target as a level and this page's fleet marked.
function startSizingChart(id, { top, title, target }) {
  const to = 1.04 * Math.max(1, lastOf(drawnTrials()).vehicles);
  const chart = startChart(id, { from: 0, to, top, title });
  addNumberAxis(chart, "Vehicles", 1);
  const ends = [0, to].map((vehicles) => [chart.x(vehicles), chart.y(target)]);
  addLine(chart.svg, ends, INK, 1.3, DASHED);
  addMarker(chart, data.summary.vehicles, "", 0);
  return chart;
}

function drawSizing() {
  const { share, wait } = data.sizing;
  const trials = drawnTrials();
  const marks = [
    { label: "Target", colour: INK, shape: "dashed" },
    { label: counted(data.summary.vehicles, "vehicle"), colour: INK, shape: "upright" },
  ];
  const pointOf = ({ vehicles }, y, words) => ({
    x: vehicles,
    y,
    hint: `${counted(vehicles, "vehicle")}. ${words}`,
  });

  const title = "Requests served, in percent";
  const served = startSizingChart("sizing-served", { top: 100, title, target: 100 * share });
  const shares = trials.map((t) => pointOf(t, 100 * t.served, `Served: ${percent(t.served)}`));
  addCurve(served, shares, BLUE);
  fillLegend("sizing-served", [{ label: "Served", colour: BLUE, shape: "solid" }, ...marks]);

  const top = Math.max(longestWaitOf(trials), wait) / 60;
  const waits = startSizingChart("sizing-waits", {
    top,
    title: "Wait in minutes",
    target: wait / 60,
  });
  for (const { key, label, words, colour } of WAIT_SERIES) {
    const waitOf = (trial) => pointOf(trial, trial[key] / 60, `${label}: ${words(trial[key])}`);
    addCurve(waits, trials.filter((trial) => trial.served).map(waitOf), colour);
  }
  fillLegend("sizing-waits", [...WAIT_SERIES, ...marks]);
}
