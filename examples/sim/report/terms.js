// Words for a run's outcome and its settings, on both pages. A run has a `summary`, a `scenario`
// and a `model`. One from release 1.0.0 lacks the members for what that release could not do.

// By the name that follows "rejected_" in summary.json.
const REJECTION_REASONS = {
  wait: "The wait would be too long",
  trip: "The trip would be too long",
  arrive_by: "They would arrive too late",
  max_ride: "The time aboard would be too long",
  no_room: "No vehicle has room for their load",
  no_vehicle: "No vehicle can take them",
  no_pickup: "No pickup is near",
  no_dropoff: "No dropoff is near",
  outside_area: "An end lies outside the service area",
  beyond_max_snap: "They lie outside the network",
  missed_connection: "They missed a connection, and found no other way",
  no_position: "Their position is blank",
};

// By how their keys in summary.json start.
const TRAVEL_KINDS = {
  ride: "One ride",
  ride_transit: "A ride, then public transport",
  transit_ride: "Public transport, then a ride",
  ride_transit_ride: "A ride at both ends",
  ride_ride: "Two rides that meet at a hub",
  transit: "Public transport alone",
};

// Our sentences are written for riders on foot. These take the place of the first row's words.
const ACCESS_WORDS = {
  walk: ["walked", "walking", "walks", "walk", "on foot"],
  bicycle: ["cycled", "cycling", "bicycle rides", "bicycle ride", "by bicycle"],
  scooter: ["scooted", "scooting", "scooter rides", "scooter ride", "by scooter"],
};

// Takes text of ours, and never a user's. By default it is worded for all of the page's runs.
function inWords(text, models = (data.runs ?? [data]).map(({ model }) => model)) {
  const rows = new Set(models.map((model) => ACCESS_WORDS[model?.access] ?? ACCESS_WORDS.walk));
  return text.replace(new RegExp(`\\b(${ACCESS_WORDS.walk.join("|")})\\b`, "gi"), (word) => {
    const place = ACCESS_WORDS.walk.indexOf(word.toLowerCase());
    const words = [...rows].map((row) => row[place]).join(" or ");
    return word === word.toLowerCase() ? words : words[0].toUpperCase() + words.slice(1);
  });
}

// Must come before any user's text is in the page.
function rewordPage() {
  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) texts.currentNode.data = inWords(texts.currentNode.data);
}

// The names of the reasons that occur in any of the summaries, also those that have no words here.
function rejectionReasons(summaries) {
  const keys = summaries.flatMap((summary) => Object.keys(summary).filter((key) => summary[key]));
  const names = keys.filter((key) => key.startsWith("rejected_")).map((key) => key.slice(9));
  return [...new Set([...Object.keys(REJECTION_REASONS), ...names])].filter((name) =>
    names.includes(name),
  );
}

const reasonWords = (name) => REJECTION_REASONS[name] ?? name;

// A difference of the summary's figures, without what their rounding leaves over.
const remainder = (value) => (value < 0.002 ? 0 : value);
const kmToPickups = ({ empty_km, move_km = 0, to_break_km = 0 }) =>
  remainder(empty_km - move_km - to_break_km);

// "A fleet of 2 vehicles was given 5 requests: 60% were served within their limits, 20% were served
// late and 20% walked all the way." Releases before 1.2.0 did not tell the first two apart.
function serviceSentence(summary) {
  const { vehicles, requests, served: rides, served_late: late, walks, rejected } = summary;
  const byTransit = summary.transit_requests;
  const given = `A fleet of ${counted(vehicles, "vehicle")} was given`;
  const within = (whose) => (late === undefined || !rides ? "" : ` within ${whose} limits`);
  if (!requests) return `${given} no requests.`;
  if (requests === 1) {
    const served = late ? "was served late" : `was served${within("its")}`;
    const instead = `was not served but ${byTransit ? "went by public transport" : "walked"}`;
    const outcome = rides ? served : rejected ? "was rejected" : instead;
    return `${given} 1 request, which ${outcome}.`;
  }
  const outcomes = [
    `${percent((rides - (late ?? 0)) / requests)} were served${within("their")}`,
    late && `${percent(late / requests)} were served late`,
    byTransit && `${percent(byTransit / requests)} went by public transport alone`,
    walks && `${percent(walks / requests)} walked all the way`,
    rejected && `${percent(rejected / requests)} were rejected`,
  ];
  return `${given} ${counted(requests, "request")}: ${listed(outcomes.filter(Boolean))}.`;
}

function demandTerms({ summary, scenario }) {
  const inFile = scenario.requestsInFile ?? summary.requests;
  const part = summary.requests < inFile ? `The first ${number(summary.requests)} of ` : "";
  const own = scenario.ownTerms
    ? ` For ${number(scenario.ownTerms)} of them, terms of their own come before those below.`
    : "";
  return `${part}${counted(inFile, "request")} from ${scenario.requests}.${own}`;
}

function fleetTerms({ summary, scenario }) {
  if (!summary.vehicles) return "None.";
  const [fewest, most] = [scenario.seats[0], scenario.seats[1]].map(Number);
  const seats = `${fewest < most ? `${number(fewest)} to ` : ""}${counted(most, "seat")}`;
  const placed = scenario.depot ? `based at ${scenario.depot}` : "placed where the demand is";
  const origin = scenario.vehicles ? `from ${scenario.vehicles}` : placed;
  const shifts = scenario.shifts ? ` They work ${scenario.shifts}.` : "";
  const breaks = scenario.breaks ? ` Breaks from ${scenario.breaks}.` : "";
  return `${counted(summary.vehicles, "vehicle")} with ${seats}, ${origin}.${shifts}${breaks}`;
}

function priceTerms({ model: { prices } }) {
  if (!prices) return "None given.";
  const [hour, km, vehicle] = [prices.hour, prices.km, prices.vehicle].map((x) => number(x, 3));
  return `${hour} for an hour on shift, ${km} for a kilometre and ${vehicle} for a vehicle.`;
}

function loadTerms({ scenario: { loads = [] } }) {
  const sentences = loads.map(
    ({ name, vehicles, requests }) =>
      `“${name}”: brought by ${counted(requests, "request")}, with room in ` +
      `${counted(vehicles, "vehicle")}.`,
  );
  return sentences.join(" ") || "Seats only.";
}

function walkingTerms({ model: { radius, noWalk, maxWalk, strict, accessSpeed = 1.25 } }) {
  const speed = `${number(3.6 * accessSpeed, 1)} km/h`;
  const meeting = radius
    ? `Up to ${duration(radius)} to a stop and from one, at ${speed}.`
    : "Door to door.";
  if (noWalk) return `${meeting} No one is sent all the way on foot.`;
  const bounds = [
    maxWalk !== undefined && `up to ${duration(maxWalk)}`,
    strict && "within the limit on the trip",
  ];
  const far = listed(bounds.filter(Boolean)) || "however far";
  return `${meeting} Some may be sent all the way on foot, ${far}.`;
}

function trafficTerms({ scenario: { traffic, edgeTimes } }) {
  const terms = [
    traffic && `Speeds by the time of day, from ${traffic}.`,
    edgeTimes && `Changing times for single streets, from ${edgeTimes}.`,
  ];
  return terms.filter(Boolean).join(" ") || "The same speeds all day.";
}

function journeyTerms({ scenario, model }) {
  if (model.hubs === undefined) return "No public transport, and no one changes vehicles.";
  const sentences = [
    model.transit && `Public transport from ${scenario.timetable}, always on time and never full.`,
    model.transit &&
      inWords(`A walk of up to ${duration(model.stationWalk)} to a station.`, [model]),
    `Rides may end and start at ${counted(model.hubs, "hub")}` +
      (model.transfers ? ", also to change vehicles." : "."),
    `A change counts as ${duration(model.changePenalty)}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function dispatchTerms({ model: { improve, rebalanceEffort } }) {
  const plans = improve
    ? `Plans are then improved, with ${counted(improve, "trial")} for each request.`
    : "It then keeps its vehicle.";
  const idle = rebalanceEffort
    ? `Idle vehicles move towards the demand, with an effort of ${rebalanceEffort}.`
    : "Idle vehicles stay where they are.";
  return `Each request gets the cheapest option when it is made. ${plans} ${idle}`;
}

// Sentences, by their heading.
function assumptionsOf(run) {
  const { model } = run;
  return {
    Demand: demandTerms(run),
    Fleet: fleetTerms(run),
    Loads: loadTerms(run),
    [inWords("Walking")]: inWords(walkingTerms(run), [model]),
    Traffic: trafficTerms(run),
    Journeys: journeyTerms(run),
    Stops: `Each takes at least ${duration(model.stopTime)}.`,
    Limits:
      `A wait of ${duration(model.maxWait)}, and a trip of ${model.alpha} times the direct drive ` +
      `plus ${duration(model.beta)}. ` +
      (model.strict ? "They are hard." : "They are soft: going past them only costs more."),
    Weights: inWords(
      `A vehicle’s minute counts 1 and a rider’s ${model.tripWeight}. Each minute on foot adds ` +
        `${model.walkWeight}, each of too long a wait ${model.waitPenalty}, and each of too long ` +
        `a trip ${model.tripPenalty}.`,
      [model],
    ),
    Dispatch: dispatchTerms(run),
    Prices: priceTerms(run),
  };
}

// Gives the element for the term's text.
function addTerm(id, term, text = "") {
  const list = document.getElementById(id);
  add(list, "dt", {}, term);
  return add(list, "dd", {}, text);
}
