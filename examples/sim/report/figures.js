// The report's headline figures and its tables.

const { summary, model, scenario } = data;
const ofRequests = (count) => shareOf(count, summary.requests);

// Each headline is a value, its unit and a note.
const inMinutes = (seconds) => [
  seconds > 0 && seconds < 3 ? "<0.1" : (seconds / 60).toFixed(1),
  "min",
];
const ofRides = (value, unit, note) =>
  summary.served ? [value, unit, note] : [NOTHING, "", "No one was served."];

function serviceHeadlines() {
  const outcome = (count) => [
    number(count),
    "",
    summary.requests ? `${ofRequests(count)} of all requests` : "There were no requests.",
  ];
  return {
    served: outcome(summary.served_within_limits),
    late: outcome(summary.served_late),
    transit: outcome(summary.transit_requests ?? 0),
    walked: outcome(summary.walks),
    rejected: outcome(summary.rejected),
  };
}

function riderHeadlines() {
  const mean = (key, note) => ofRides(...inMinutes(summary[key]), note);
  return {
    wait: mean("wait_mean_s", `95% wait ${minutesAtMost(summary.wait_p95_s)} or less`),
    walk: mean(
      "walk_mean_s",
      summary.journeys ? "in the whole trip" : "at both ends of the ride together",
    ),
    detour: mean("detour_mean_s", `in a ride of ${minutes(summary.ride_mean_s)}`),
    trip: mean("trip_mean_s", "from setting out to the destination"),
    shared: ofRides(percent(summary.shared_share), "", "had company for some of the way"),
  };
}

function fleetHeadlines() {
  const ofDriving = (value, note, unit = "") =>
    summary.vehicle_km ? [value, unit, note] : [NOTHING, "", "No distance was driven."];
  const aboard = summary.vehicle_km ? summary.rider_km / summary.vehicle_km : 0;
  const [fleet, used] = [counted(summary.vehicles, "vehicle"), number(summary.vehicles_used)];
  const moves = summary.moves ? `, of which ${amount(summary.move_km)} km on moves` : "";
  return {
    peak: [number(data.peak.atWork), "", `at once, of ${fleet}; ${used} gave a ride`],
    hours: [
      amount(summary.vehicle_hours),
      "h",
      `at work, of ${amount(summary.shift_hours)} h on shift`,
    ],
    distance: [
      amount(summary.vehicle_km),
      "km",
      aboard ? `riders aboard on average: ${amount(aboard)}` : "none with riders aboard",
    ],
    speed: ofDriving(amount(summary.speed_mean_kmh), "while driving, without the stops", "km/h"),
    empty: ofDriving(percent(summary.empty_share), `${amount(summary.empty_km)} km${moves}`),
  };
}

function fillHeadlines() {
  const headlines = { ...serviceHeadlines(), ...riderHeadlines(), ...fleetHeadlines() };
  if (model.prices)
    headlines.cost = ofRides(
      money(summary.cost_per_ride ?? 0),
      "",
      `${money(summary.cost)} in all`,
    );
  if (!model.transit) delete headlines.transit;
  for (const figure of document.querySelectorAll("[data-figure]")) {
    if (!headlines[figure.dataset.figure]) {
      figure.parentNode.remove();
      continue;
    }
    const [value, unit, note] = headlines[figure.dataset.figure];
    add(add(figure, "strong", {}, value), "small", {}, unit && ` ${unit}`);
    add(figure, "span", {}, note);
  }
}

// By their names in outcomes.c.
const WALK_REASONS = {
  thereAlready: "They were at their destination already",
  withinLimit: "The walk was within the limit on the trip, and the cheapest option",
  aboveLimit: "The walk was above the limit on the trip, but any ride was impossible or cost more",
  noRoad: "No road joins their pickups and dropoffs",
};

const bodyOf = (id) => document.querySelector(`#${id} tbody`);
const TOTAL = { class: "total" };

function fillUnserved() {
  const addCount = (label, count, attributes) => {
    const cells = [inWords(label), number(count), ofRequests(count)];
    if (count) addRow(bodyOf("unserved"), cells, attributes);
  };
  addCount(TRAVEL_KINDS.transit, summary.transit_requests ?? 0, TOTAL);
  addCount("Walked all the way", summary.walks, TOTAL);
  for (const [key, words] of Object.entries(WALK_REASONS)) addCount(words, data.walks[key]);
  addCount("Rejected", summary.rejected, TOTAL);
  for (const name of rejectionReasons([summary]))
    addCount(reasonWords(name), summary[`rejected_${name}`]);
}

function fillBookings() {
  const share = (key) => (figure) => shareOf(figure(key), figure("requests"));
  const wait = (key, words) => (figure) => (figure("served") ? words(figure(key)) : NOTHING);
  const byTransit = (figure) => {
    const others = figure("served") + figure("walks") + figure("rejected");
    return shareOf(figure("requests") - others, figure("requests"));
  };
  const rows = {
    Requests: (figure) => number(figure("requests")),
    Served: share("served"),
    ...(model.transit && { [TRAVEL_KINDS.transit]: byTransit }),
    "Walked all the way": share("walks"),
    Rejected: share("rejected"),
    "Mean wait": wait("wait_mean_s", minutes),
    "95% wait at most": wait("wait_p95_s", minutesAtMost),
  };
  const groups = ["booked", "immediate"].map((group) => (key) => summary[`${group}_${key}`]);
  for (const [label, cellOf] of Object.entries(rows))
    addRow(bodyOf("bookings"), [inWords(label), ...groups.map(cellOf)]);
}

function fillWork() {
  const hoursOf = (key) => (summary[key] * summary.vehicles) / HOUR;
  const addTime = (label, hours, km, attributes) => {
    const cells = [label, amount(hours), km === undefined ? "" : amount(km)];
    if (hours || km) addRow(bodyOf("work"), cells, attributes);
  };
  const toPickups = hoursOf("empty_mean_s") - summary.move_hours - summary.to_break_hours;
  addTime("With riders", hoursOf("occupied_mean_s"), summary.vehicle_km - summary.empty_km);
  addTime("At stops", hoursOf("stopped_mean_s"));
  addTime("Empty, for a pickup", remainder(toPickups), kmToPickups(summary));
  addTime(`Empty, on ${counted(summary.moves, "move")}`, summary.move_hours, summary.move_km);
  addTime("Empty, to a break or the depot", summary.to_break_hours, summary.to_break_km);
  addTime("At work in all", summary.vehicle_hours, summary.vehicle_km, TOTAL);
  addTime("Holding", summary.holding_hours);
  addTime("On breaks", summary.break_hours);
  const busy = summary.vehicle_hours + summary.holding_hours + summary.break_hours;
  addTime("Idle", remainder(summary.shift_hours - busy));
  addTime("On shift in all", summary.shift_hours, undefined, TOTAL);
}

function fillItinerary() {
  tourStops().forEach(({ arrival, load, on, off }, i) =>
    addRow(bodyOf("tour"), [i + 1, clock(arrival), on || "", off || "", load + on - off]),
  );
}
