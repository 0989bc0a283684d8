// The report's sentences. Each must hold for any run that shows it: also with one request, with no
// vehicles, and over many days.

function lede() {
  const service = inWords(serviceSentence(summary));
  if (!summary.served) return service;
  const [wait, trip] = [summary.wait_mean_s, summary.trip_mean_s].map(minutes);
  if (summary.journeys)
    return `${service} On average those served waited ${wait} for a vehicle, on a trip of ${trip}.`;
  const since = summary.booked_served ? "they could set out" : "asking";
  return (
    `${service} On average those served were under way ${wait} after ${since}, ` +
    `and at the destination after ${trip}.`
  );
}

function sizingCaption() {
  const { found, share, wait, trials } = data.sizing;
  const fleet = counted(summary.vehicles, "vehicle");
  const tried = counted(trials.length, "fleet");
  const more = drawnTrials().length < trials.length ? " Those far larger are in fleet.csv." : "";
  const result = found
    ? `Of the ${tried} tried, the smallest that does has ${fleet}`
    : `Not even a fleet of ${fleet} does`;
  const leftOut = summary.target_left_out
    ? `That share leaves out ${number(summary.target_left_out)} whom no fleet would carry, or ` +
      "who keep their limit without one. "
    : "";
  return (
    `The target is to serve ${percent(share)} of the requests, and to keep 95% of the waits ` +
    `within ${duration(wait)}. ${leftOut}${result}, and the rest of this page is about it.${more}`
  );
}

function walksSentence() {
  const { mean, longest } = data.walks;
  if (!longest) return "";
  if (summary.walks === 1) return `The one walk all the way took ${minutes(longest)}.`;
  const atMost = minutesAtMost(longest);
  return `A walk all the way took ${minutes(mean)} on average, and at most ${atMost}.`;
}

function unservedCaption() {
  const ofLoad = ({ name, requests, rides }) =>
    `Not served with “${name}”: ${number(requests - rides)} of ${counted(requests, "request")}.`;
  const loads = scenario.loads.filter(({ requests }) => requests).map(ofLoad);
  return [inWords(walksSentence()), ...loads].join(" ").trim();
}

function occupancyCaption() {
  const { atWork, onShift, time, slices } = data.peak;
  const offShift = summary.vehicles - onShift;
  const busiest = atWork
    ? `The fleet is busiest around ${moment(time)}, with ${number(atWork)} of ` +
      `${counted(onShift, "vehicle")} at work.` +
      (offShift ? ` That leaves out ${number(offShift)} not on shift then.` : "")
    : "No vehicle was ever at work.";
  const slice = span / slices.length;
  const length = slice < 2 * HOUR ? minutes(slice) : `${amount(slice / HOUR)} hours`;
  const idle = showsShift ? " A gap between them and the dashed line is idle vehicles." : "";
  return `${busiest} The colours are means over ${length}.${idle}`;
}

function demandCaption() {
  const hour = data.busiestHour;
  const booked = summary.booked_requests ? " A booking counts when its party sets out." : "";
  const strays = straysOf(data)
    ? ` Left out of the charts over time: ${counted(straysOf(data), "request")} far from the rest.`
    : "";
  return (
    `Demand peaks in the hour from ${moment(hour.start)}, with ` +
    `${counted(requestsIn(hour), "request")}.${booked}${strays}`
  );
}

function hourlyWaitsCaption() {
  const { start, mean, rides } = data.slowestHour;
  const points = data.period > HOUR ? ` Each point stands for ${periodName}.` : "";
  return (
    `The mean wait is longest in the hour from ${moment(start)}: ` +
    `${minutes(mean)}, for ${counted(rides, "ride")}.${points}`
  );
}

function speedsCaption() {
  const slowest = Math.min(...data.speeds.filter(Boolean));
  const { start } = data.periods[data.speeds.indexOf(slowest)];
  const late = summary.rides_late_for_edge_times
    ? ` Slower streets broke a promise to ${counted(summary.rides_late_for_edge_times, "ride")}.`
    : "";
  return (
    `The vehicles are slowest in the ${periodName} from ${moment(start)}, at ${amount(slowest)} km/h. ` +
    `At best they make ${amount(Math.max(...data.speeds))} km/h.${late}`
  );
}

function waitsCaption() {
  const { median, longest, late } = data.waits;
  const spread =
    summary.served === 1
      ? `The one ride waited ${minutes(longest)}.`
      : `At least half of the rides waited ${minutesAtMost(median)} or less, and none over ` +
        `${minutesAtMost(longest)}.`;
  const own = scenario.ownWaits ? ", or a limit of its own" : "";
  const share = late ? `${counted(late, "ride")} (${percent(late / summary.served)})` : "No ride";
  return `${spread} ${share} waited longer than the limit of ${duration(model.maxWait)}${own}.`;
}

function districtsCaption() {
  return (
    "Each hexagon shows the mean wait of the rides that start there. A small one " +
    `stands for fewer than ${FEW_RIDES} rides, so its colour says little.`
  );
}

function rejectionsCaption() {
  return (
    "Each disc gathers the rejected requests that start near it, and its area grows with their " +
    `number. The largest stands for ${number(mostRejected)}.`
  );
}

function tourCaption() {
  const { vehicle, rides, legs } = data.tour;
  return (
    `Vehicle ${vehicle} gave ${counted(rides, "ride")}, and none gave more. This is its route ` +
    `from ${moment(legs[0].departure)} to ${moment(lastOf(legs).arrival)}.`
  );
}

function playerCaption() {
  const { every, until, tracks } = data.player;
  const shown =
    every > 1
      ? ` To keep the page small it shows ${number(tracks.length)} of the ` +
        `${counted(summary.vehicles, "vehicle")}, and their riders.`
      : "";
  const cut = until ? ` It ends at ${moment(until)}.` : "";
  return `Vehicles by the riders aboard, and those who wait for them at their pickups.${shown}${cut}`;
}

function stopsCaption() {
  const { fixed, count, used, shown } = data.stops;
  const usage = fixed
    ? `${number(used)} of ${counted(count, "stop")} had riders.`
    : `Riders got on or off at ${counted(used, "place")}.`;
  const busiest = mostBoardings
    ? ` A disc’s area grows with the boardings, up to ${number(mostBoardings)}.`
    : "";
  const some = shown.length < count ? ` The ${number(shown.length)} busiest are drawn.` : "";
  const outside = summary.rejected_outside_area
    ? ` Rejected for an end outside the area: ${counted(summary.rejected_outside_area, "request")}.`
    : "";
  return usage + busiest + some + outside;
}

function snapTerms() {
  return inWords(
    `Origins and destinations lie ${amount(summary.snap_mean_m)} m from their nodes on average, ` +
      `and ${amount(summary.snap_max_m)} m at most. That way is part of the walk.`,
  );
}

function texts() {
  const longestKm = summary.longest_km_between_breaks;
  const captionIf = (shown, caption) => (shown ? caption() : "");
  return {
    network: /[^.]/.test(scenario.network) ? `· ${scenario.network}` : "",
    lede: lede(),
    sizing: captionIf(data.sizing, sizingCaption),
    unserved: unservedCaption(),
    occupancy: occupancyCaption(),
    range: `The most that one vehicle drove without a break was ${amount(longestKm)} km.`,
    demand: demandCaption(),
    hourlyWaits: hourlyWaitsCaption(),
    speeds: captionIf(sum(data.speeds), speedsCaption),
    journeys: captionIf(data.transit, journeysCaption),
    hubs: captionIf(data.transit, hubsCaption),
    waits: captionIf(summary.served, waitsCaption),
    player: playerCaption(),
    stops: stopsCaption(),
    districts: districtsCaption(),
    rejections: rejectionsCaption(),
    tour: captionIf(data.tour, tourCaption),
    footer:
      `Simulated by karri-sim ${summary.version}. trips.csv, legs.csv and vehicles.csv hold every ` +
      "request, drive and vehicle.",
    credit: scenario.credit,
  };
}
