// Puts the comparison together. Runs that differ only by seed are shown as one, which has the mean
// of their summaries and the curves of them all. The first is the base case.

const RUN_COLOURS = ["#52626d", "#1479a6", "#d1571c", "#2f8a55", "#8a5bb8", "#b8860b", "#c2407e"];

// Before release 1.2.0 all who were served had one ride, and in 1.0.0 none had booked.
for (const { summary } of data.runs) {
  summary.served ??= summary.rides;
  summary.booked_served ??= summary.booked_rides ?? 0;
  summary.immediate_served ??= summary.immediate_rides ?? summary.rides;
  summary.immediate_wait_mean_s ??= summary.wait_mean_s;
}

const meanOf = (values) => sum(values) / values.length;

function deviationOf(values) {
  const mean = meanOf(values);
  return Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
}

function meanSummary(members) {
  const entries = Object.entries(members[0].summary).map(([key, value]) => [
    key,
    Number.isFinite(value) ? meanOf(members.map(({ summary }) => summary[key] ?? 0)) : value,
  ]);
  return Object.fromEntries(entries);
}

// Lines are dashed once the colours run out.
const runs = [...new Set(data.runs.map(({ group }) => group))].map((group, i) => {
  const members = data.runs.filter((run) => run.group === group);
  return {
    ...members[0],
    members,
    name: members[0].groupName,
    summary: meanSummary(members),
    number: i + 1,
    colour: RUN_COLOURS[i % RUN_COLOURS.length],
    dashed: i >= RUN_COLOURS.length,
  };
});
// Each seed's run, in the look of its group.
const curves = runs.flatMap(({ members, colour, dashed }) =>
  members.map((member) => ({ ...member, colour, dashed, faint: members.length > 1 })),
);
const summaries = runs.map(({ summary }) => summary);
const runNumbers = (some) =>
  `run${some.length > 1 ? "s" : ""} ${listed(some.map((r) => r.number))}`;

function addBadge(parent, run) {
  add(parent, "span", { class: "badge", style: `background: ${run.colour}` }, run.number);
}

// How a kind of figure is written, and how its difference from the base case is.
const inUnit = (words) => ({ words, gap: words });
const COUNT = inUnit(number);
const MINUTES = inUnit(minutes);
const AMOUNT = inUnit(amount);
const MONEY = inUnit(money);
const SHARE = { words: percent, gap: (share) => `${amount(100 * share)}\u00a0points` };

function difference(change, gap) {
  if (!change) return "the same";
  const size = gap(Math.abs(change));
  return size.startsWith("<") ? "about the same" : (change < 0 ? "−" : "+") + size;
}

// Each gives a run's value of a figure. One that the run does not have is no finite number.
const plain = (key) => (run) => run.summary[key];
const orNone = (key) => (run) => run.summary[key] ?? 0; // of what release 1.0.0 could not do
const ofRequests = (key) => (run) => orNone(key)(run) / run.summary.requests;
const ifKnown = (key) => (run) => run.summary[key] / run.summary.requests;
const given = (whole, key) => (run) => (run.summary[whole] ? run.summary[key] : NaN);
const bookedShare = ({ summary }) => summary.booked_served / summary.booked_requests;
const anyHas = (key) => summaries.some((summary) => summary[key]);

// A row is its label, its kind, its value, and whether it is a part of the row above.
function serviceRows() {
  const reasonRow = (name) => [reasonWords(name), SHARE, ofRequests(`rejected_${name}`), true];
  return [
    ["Requests", COUNT, plain("requests")],
    anyHas("booked_requests") && ["Booked ahead", COUNT, orNone("booked_requests"), true],
    ["Served", SHARE, ofRequests("served")],
    ["Within their limits", SHARE, ifKnown("served_within_limits"), true],
    ["Late", SHARE, ifKnown("served_late"), true],
    anyHas("booked_requests") && ["Of those booked ahead", SHARE, bookedShare, true],
    anyHas("transit_requests") && ["Public transport alone", SHARE, ofRequests("transit_requests")],
    ["Walked all the way", SHARE, ofRequests("walks")],
    ["Rejected", SHARE, ofRequests("rejected")],
    ...rejectionReasons(summaries).map(reasonRow),
  ];
}

function riderRows() {
  const waitOf = (group) => given(`${group}_served`, `${group}_wait_mean_s`);
  return [
    ["Mean wait", MINUTES, given("served", "wait_mean_s")],
    anyHas("booked_served") && ["Booked ahead", MINUTES, waitOf("booked"), true],
    anyHas("booked_served") && ["Immediate", MINUTES, waitOf("immediate"), true],
    ["95% wait at most", { ...MINUTES, words: minutesAtMost }, given("served", "wait_p95_s")],
    ["Mean walk", MINUTES, given("served", "walk_mean_s")],
    ["Mean detour", MINUTES, given("served", "detour_mean_s")],
    ["Mean trip", MINUTES, given("served", "trip_mean_s")],
    ["Shared rides", SHARE, given("served", "shared_share")],
  ];
}

// In a run with no timetable, all who were served had one ride.
function journeyRows() {
  const figure = (kind, key) => (run) =>
    "ride_requests" in run.summary || kind !== "ride"
      ? given(`${kind}_requests`, `${kind}_${key}`)(run)
      : given("served", key)(run);
  const share = (kind) => ofRequests(kind === "ride" ? "rides" : `${kind}_requests`);
  const rowsOf = ([kind, label]) => [
    [label, SHARE, share(kind)],
    ["Mean trip", MINUTES, figure(kind, "trip_mean_s"), true],
    kind !== "ride" && ["Mean changes", AMOUNT, figure(kind, "changes_mean"), true],
    kind !== "ride" && ["Mean wait at hubs", MINUTES, figure(kind, "hub_wait_mean_s"), true],
  ];
  return Object.entries(TRAVEL_KINDS)
    .filter(([kind]) => kind === "ride" || anyHas(`${kind}_requests`))
    .flatMap(rowsOf);
}

function fleetRows() {
  const ifAny = (label, key, isPart) => anyHas(key) && [label, AMOUNT, orNone(key), isPart];
  return [
    ["Vehicles", COUNT, plain("vehicles")],
    ["Most with riders at once", COUNT, (run) => Math.max(...run.carrying)],
    ["Vehicle hours", AMOUNT, plain("vehicle_hours")],
    ["Hours on shift", AMOUNT, plain("shift_hours")],
    ["Vehicle kilometres", AMOUNT, plain("vehicle_km")],
    ["Empty, for a pickup", AMOUNT, (run) => kmToPickups(run.summary), true],
    ifAny("Empty, on moves", "move_km", true),
    ifAny("Empty, to a break or the depot", "to_break_km", true),
    ["Driven empty", SHARE, given("vehicle_km", "empty_share")],
    ["Mean speed in km/h", AMOUNT, given("vehicle_km", "speed_mean_kmh")],
    ["Kilometres for each ride", AMOUNT, ({ summary }) => summary.vehicle_km / summary.served],
    ifAny("Hours holding", "holding_hours"),
    ifAny("Hours on breaks", "break_hours"),
    ["Most kilometres without a break", AMOUNT, plain("longest_km_between_breaks")],
    anyHas("cost") && ["Cost", MONEY, plain("cost")],
    anyHas("cost") && ["Cost of a ride", MONEY, given("served", "cost_per_ride")],
  ];
}

function addFigure(body, [label, { words, gap }, valueOf, isPart]) {
  const row = addRow(body, [inWords(label)], isPart ? { class: "part" } : {});
  const samples = runs.map(({ members }) => members.map(valueOf).filter(Number.isFinite));
  const values = samples.map(meanOf);
  values.forEach((value, i) => {
    const cell = add(row, "td", {}, Number.isFinite(value) ? words(value) : NOTHING);
    if (new Set(samples[i]).size > 1)
      add(cell, "span", { class: "spread" }, ` ±\u00a0${gap(deviationOf(samples[i]))}`);
    if (i > 0 && Number.isFinite(value) && Number.isFinite(values[0]))
      add(cell, "small", {}, difference(value - values[0], gap));
  });
}

function fillFigures() {
  const table = document.getElementById("figures");
  table.style.setProperty("--runs", runs.length);
  const head = add(add(table, "thead"), "tr");
  add(head, "th");
  for (const run of runs) {
    const cell = add(head, "th", { scope: "col" });
    addBadge(cell, run);
    add(cell, "span", {}, run.name);
  }
  const groups = {
    Service: serviceRows,
    "For those served": riderRows,
    ...(anyHas("journeys") && { "By way of travel": journeyRows }),
    "For the fleet": fleetRows,
  };
  for (const [heading, rows] of Object.entries(groups)) {
    const body = add(table, "tbody");
    const top = add(body, "tr", { class: "heading" });
    add(top, "th", { class: "kicker" }, heading);
    if (heading !== "Service") for (const run of runs) addBadge(add(top, "td"), run);
    for (const row of rows().filter(Boolean)) addFigure(body, row);
  }
}

function fillRuns() {
  for (const run of runs) {
    const item = add(document.getElementById("runs"), "li");
    addBadge(item, run);
    const words = add(item, "p");
    add(words, "b", {}, run.name);
    const role = run.number === 1 ? ", the base case" : "";
    const seeds = run.members.length > 1 ? `, as the mean of ${run.members.length} seeds` : "";
    const service = inWords(serviceSentence(run.summary), [run.model]);
    add(words, "span", {}, `${role}${seeds}. ${service}`);
  }
}

// What would make a reader draw the wrong conclusion.
function cautions() {
  const caution = (some, sentence) => (some.length ? sentence(runNumbers(some)) : "");
  const where = (holds) => runs.filter(({ members }) => members.some(holds));
  const otherDemand = where((run) => !run.sameDemand);
  const moved = where((run) => run.daysMoved);
  const unknown = where((run) => !run.model);
  return [
    caution(otherDemand, (them) => `The requests of ${them} are not those of the base case.`),
    caution(moved, (them) => `The curves of ${them} are moved by whole days, to meet the others.`),
    caution(where(straysOf), (them) => `The time axis leaves out stray requests of ${them}.`),
    caution(unknown, (them) => `The settings of ${them} are not known, for lack of a report.html.`),
  ]
    .filter(Boolean)
    .join(" ");
}

function settingsOf(run) {
  if (!run.model) return {};
  const { network } = run.scenario;
  const folder = /[^.]/.test(network) ? `folder ${network}` : "working folder";
  return { Network: `From the ${folder}.`, ...assumptionsOf(run) };
}

function fillAssumptions() {
  const settings = runs.map((run) => ({
    ...settingsOf(run),
    Version: `karri-sim ${run.summary.version}.`,
  }));
  for (const term of new Set(settings.flatMap(Object.keys))) {
    const sentences = settings.map((setting) => setting[term] ?? "Not known.");
    if (new Set(sentences).size === 1) {
      addTerm("assumptions", term, sentences[0]);
      continue;
    }
    const texts = addTerm("differences", term);
    runs.forEach((run, i) => {
      const line = add(texts, "p");
      addBadge(line, run);
      add(line, "span", {}, sentences[i]);
    });
  }
  for (const list of document.querySelectorAll(".notes dl:empty")) list.parentNode.remove();
}

const strokeOf = ({ dashed, faint }) => ({
  ...(dashed && DASHED),
  ...(faint && { opacity: 0.55 }),
});

function fillRunLegend(id) {
  const entryOf = ({ number, name, colour, dashed }) => ({
    label: `${number}. ${name}`,
    colour,
    shape: dashed ? "dashed" : "solid",
  });
  fillLegend(id, runs.map(entryOf));
}

// A curve for each run, with a point for each period whose value is a number.
function drawPeriods(id, valueOf, unit, options) {
  const values = curves.flatMap((run) => run.periods.map(valueOf)).filter(Number.isFinite);
  const chart = startTimeChart(id, { top: Math.max(1, ...values), ...options });
  for (const run of curves) {
    const pointOf = (period, y) => ({
      x: middleOf(period),
      y,
      hint: `${run.name}: ${amount(y)}${unit}, from ${moment(period.start)}`,
    });
    const points = run.periods.map((period) =>
      Number.isFinite(valueOf(period)) ? pointOf(period, valueOf(period)) : null,
    );
    addCurve(chart, points, run.colour, strokeOf(run));
  }
  fillRunLegend(id);
}

// Steps up at each percentile of the waits, so it never claims more than was picked up.
function drawWaits() {
  const to = Math.max(300, ...curves.map(({ waits }) => 1.05 * (waits[98] ?? 0))) / 60;
  const chart = startChart("waits", { from: 0, to, top: 100, title: "Picked up, in percent" });
  addNumberAxis(chart, "Minutes after they could set out", 0.5);
  for (const run of curves.filter(({ summary }) => summary.requests)) {
    const step = run.summary.served / run.summary.requests;
    const shown = run.waits.map((wait) => wait / 60).filter((wait) => wait <= to);
    const steps = shown.flatMap((wait, i) => [i, i + 1].map((count) => [wait, count * step]));
    const points = [[0, 0], ...steps, [to, shown.length * step]];
    const pixels = points.map(([wait, share]) => [chart.x(wait), chart.y(share)]);
    addLine(chart.svg, pixels, run.colour, 2, strokeOf(run));
  }
  fillRunLegend("waits");
}

function drawCarrying() {
  const top = Math.max(...curves.map((run) => Math.max(...run.carrying)));
  const chart = startTimeChart("carrying", { top, title: "Vehicles", whole: true });
  for (const run of curves)
    addLine(chart.svg, slicePoints(chart, run.carrying), run.colour, 1.6, strokeOf(run));
  fillRunLegend("carrying");
}

rewordPage();
fillTexts({
  seeds: curves.some(({ faint }) => faint)
    ? "For several seeds a figure is their mean ± standard deviation, and each has a curve."
    : "",
  cautions: cautions(),
  served: `Of the requests that set out in each ${periodName}, the share served.`,
  meanWaits: `The mean over the rides that set out in each ${periodName}.`,
  demand: "All requests, by when they set out. Curves that are equal hide each other.",
  credit: [...new Set(runs.map((run) => run.scenario?.credit))].filter(Boolean).join(" · "),
});
fillRuns();
fillFigures();
fillAssumptions();
keepDrawn(() => {
  const servedIn = (period) => (100 * period.rides) / requestsIn(period);
  const waitIn = (period) => (period.rides ? period.mean / 60 : NaN);
  drawPeriods("served", servedIn, "%", { top: 100, title: "Served, in percent" });
  drawPeriods("mean-waits", waitIn, " min", { title: "Wait in minutes" });
  drawPeriods("demand", requestsIn, "", { title: `Requests per ${periodName}`, whole: true });
  drawWaits();
  drawCarrying();
});
