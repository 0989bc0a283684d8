// The report's part on journeys: the ways of travel, and the map of the lines and the hubs.

const ridersAt = ({ brought, fetched }) => brought + fetched;
const HUB_COLOUR = "#d1571c";

function journeysCaption() {
  const withRide = summary.served - summary.rides;
  const lost = summary.lost_connections
    ? ` Connections missed: ${number(summary.lost_connections)}.`
    : "";
  return (
    `${ofRequests(withRide)} of the requests rode to a hub or from one. Times and changes are ` +
    `means. The wait at hubs is all the time spent standing between two vehicles of any kind.${lost}`
  );
}

function fillJourneys() {
  for (const [kind, label] of Object.entries(TRAVEL_KINDS)) {
    const figure = (key) => summary[`${kind}_${key}`];
    if (!figure("requests")) continue;
    const times = ["trip", "walk", "transit", "hub_wait"].map(
      (key) => figure(`${key}_mean_s`) / 60,
    );
    const cells = [...times, figure("changes_mean")].map((value) =>
      value ? amount(value) : NOTHING,
    );
    addRow(bodyOf("journeys"), [label, number(figure("requests")), ...cells]);
  }
}

const mostOnLink = () => Math.max(0, ...data.transit.links.map(lastOf));

function hubsCaption() {
  const { hubs, isCut } = data.transit;
  const [busiest] = hubs;
  const sentences = [
    busiest && ridersAt(busiest)
      ? `The busiest hub is ${busiest.name}: vehicles brought ${counted(busiest.brought, "rider")} ` +
        `and fetched ${number(busiest.fetched)}. A disc’s area grows with their sum.`
      : "No vehicle took riders to a hub or from one.",
    mostOnLink() &&
      `A line’s width grows with its riders, up to ${number(mostOnLink())} both ways.`,
    hubs.length < model.hubs && `The ${number(hubs.length)} busiest hubs are drawn.`,
    isCut && "Some lines are left out.",
  ];
  return sentences.filter(Boolean).join(" ");
}

// One path for each width, since a city has thousands of links.
function addLinks(map) {
  const most = mostOnLink();
  const widest = clamp(60 / Math.sqrt(data.transit.links.length), 5, 9);
  const paths = new Map();
  for (const [fromX, fromY, toX, toY, riders] of data.transit.links) {
    const width = riders && 1.25 + Math.round((2 * widest * riders) / most) / 2;
    paths.set(width, `${paths.get(width) ?? ""}M${fromX} ${fromY}L${toX} ${toY}`);
  }
  const lines = add(map.svg, "g", { class: "line links", transform: transformOf(map) });
  for (const [width, d] of [...paths].sort(([a], [b]) => a - b)) {
    const look = { stroke: TRANSIT_COLOUR, opacity: width ? 0.85 : 0.3 };
    add(lines, "path", { d, "stroke-width": (width || 1) / map.scale, ...look });
  }
}

function addHubs({ svg, width, toPixels }) {
  const { hubs } = data.transit;
  const largest = clamp((0.15 * width) / Math.sqrt(hubs.length), 7, 24);
  for (const hub of hubs) {
    const [cx, cy] = toPixels([hub.x, hub.y]);
    const r = Math.max(largest * Math.sqrt(ridersAt(hub) / (ridersAt(hubs[0]) || 1)), 2.5);
    const look = ridersAt(hub)
      ? { fill: HUB_COLOUR, stroke: "#fff" }
      : { fill: "#fff", stroke: HUB_COLOUR };
    const hint = `${hub.name}: ${number(hub.brought)} brought, ${number(hub.fetched)} fetched`;
    add(add(svg, "circle", { cx, cy, r, ...look }), "title", {}, hint);
  }
}

function drawHubMap() {
  const map = startCityMap("hub-map");
  addStreets(map, data.streets, 0.2);
  addArea(map);
  addLinks(map);
  addHubs(map);
  addScaleBar(map);
  const entries = [
    data.transit.links.length && {
      label: "Public transport",
      colour: TRANSIT_COLOUR,
      shape: "solid",
    },
    { label: "Riders at a hub", colour: HUB_COLOUR, shape: "disc" },
    { label: "Hub with none", colour: HUB_COLOUR, shape: "ring" },
  ];
  fillLegend("hub-map", [...entries.filter(Boolean), ...areaLegend]);
}
