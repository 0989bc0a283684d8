// Puts the report together. A part that would have nothing to show is left out.

const showsSpeeds = (data.traffic || scenario.edgeTimes) && sum(data.speeds);

const PARTS = [
  { selector: "#sizing", shown: data.sizing, draw: [drawSizing] },
  { selector: "#unserved", shown: summary.served < summary.requests, fill: fillUnserved },
  { selector: "#bookings", shown: summary.booked_requests, fill: fillBookings },
  { selector: "#journeys", shown: summary.journeys, fill: fillJourneys },
  { selector: "#hubs", shown: data.transit, draw: [drawHubMap] },
  { selector: "#speed", shown: showsSpeeds, draw: [drawSpeeds] },
  {
    selector: "#speed div:has(> #traffic)",
    shown: showsSpeeds && data.traffic,
    draw: [drawTraffic],
  },
  { selector: "#fleet", shown: fleetLayers.length, draw: [drawOccupancy] },
  { selector: "#work", shown: fleetLayers.length, fill: fillWork },
  { selector: "#demand-figure", shown: summary.requests, draw: [drawDemand] },
  { selector: "#rejections", shown: mostRejected, draw: [drawRejectionMap] },
  { selector: "#player", shown: summary.served, fill: connectPlayer, draw: [drawPlayer] },
  { selector: "#stops", shown: data.area || data.stops.count, draw: [drawStopMap] },
  {
    selector: ".of-rides",
    shown: summary.served,
    fill: fillItinerary,
    draw: [drawHourlyWaits, drawWaits, drawWaitMap, drawTourMap],
  },
];

rewordPage();
fillTexts(texts());
fillHeadlines();
for (const [term, text] of Object.entries(assumptionsOf(data))) addTerm("assumptions", term, text);
if (summary.snap_max_m) addTerm("assumptions", "Places", snapTerms());
for (const { selector, shown, fill } of PARTS) {
  if (shown) fill?.();
  else for (const element of document.querySelectorAll(selector)) element.remove();
}
keepDrawn(() => {
  for (const { draw = [] } of PARTS.filter(({ shown }) => shown)) draw.forEach((part) => part());
});
