// The map that plays the day. The streets lie still in an SVG, and a canvas above it has what moves.

const VAN_COLOURS = ["#8e999f", "#56b4d3", ...LOADS.slice(2).map(({ colour }) => colour)];
const WAITING_COLOUR = "#e8590c";

// player.c writes each frame as its differences from the one before.
const tracks = data.player.tracks.map(([end, ...numbers]) => {
  const frames = [];
  for (let i = 0, time = 0, x = 0, y = 0; i < numbers.length; i += 4) {
    [time, x, y] = [time + numbers[i], x + numbers[i + 1], y + numbers[i + 2]];
    frames.push({ time, x, y, load: numbers[i + 3] });
  }
  return { end, frames };
});

// Where a vehicle is at a time, and its load. Null if it is not on shift.
function vanAt({ end, frames }, time) {
  if (time < frames[0].time || time > end) return null;
  let [before, after] = [0, frames.length];
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (frames[middle].time <= time) before = middle;
    else after = middle;
  }
  const [from, to = from] = [frames[before], frames[after]];
  const share = to === from ? 0 : (time - from.time) / (to.time - from.time);
  return {
    at: [from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)],
    load: from.load,
  };
}

const player = { time: 0, map: null, frame: 0 };
const control = (name) => document.getElementById(`play-${name}`);
const playsUntil = Math.min(data.end, data.player.until ?? data.end);

function paintDisc(pen, [x, y], radius, fill, stroke, lineWidth) {
  Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth });
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}

function showMoment(time) {
  player.time = time;
  const { width, height, toPixels } = player.map;
  const vans = tracks.map((track) => vanAt(track, time)).filter(Boolean);
  const waiting = data.player.waiting.filter(([from, wait]) => from <= time && time < from + wait);
  const size = clamp(width / 220, 2.8, 4.4);
  const pen = control("canvas").getContext("2d");
  pen.clearRect(0, 0, width, height);
  for (const { at, load } of vans.sort((a, b) => a.load - b.load)) {
    const colour = VAN_COLOURS[Math.min(load, VAN_COLOURS.length - 1)];
    paintDisc(
      pen,
      toPixels(at),
      size * (load ? 1.1 + 0.12 * Math.min(load, 4) : 0.8),
      colour,
      "#fff",
      1,
    );
  }
  for (const [, , x, y] of waiting)
    paintDisc(pen, toPixels([x, y]), 0.9 * size, "#fff6", WAITING_COLOUR, 2);
  const carrying = vans.filter(({ load }) => load).length;
  control("time").value = time;
  control("time").setAttribute("aria-valuetext", moment(time));
  control("clock").textContent = moment(time);
  control("state").textContent =
    `${number(carrying)} of ${counted(vans.length, "vehicle")} with riders, ` +
    `${counted(waiting.length, "request")} waiting`;
}

function pause() {
  cancelAnimationFrame(player.frame);
  player.frame = 0;
  control("button").textContent = "Play";
}

function play() {
  let before;
  const step = (now) => {
    // A hidden page gets no frames, and must not leap ahead when it is shown again.
    const seconds = Math.min((now - (before ?? now)) / 1000, 0.25);
    before = now;
    showMoment(Math.min(player.time + seconds * control("speed").value, playsUntil));
    if (player.time < playsUntil) player.frame = requestAnimationFrame(step);
    else pause();
  };
  if (player.time >= playsUntil) player.time = data.start;
  control("button").textContent = "Pause";
  player.frame = requestAnimationFrame(step);
}

function connectPlayer() {
  player.time = clamp(Math.ceil(data.peak.time), data.start, playsUntil);
  Object.assign(control("time"), { min: data.start, max: playsUntil });
  control("time").addEventListener("input", ({ target }) => showMoment(Number(target.value)));
  control("button").addEventListener("click", () => (player.frame ? pause() : play()));
}

function drawPlayer() {
  const map = (player.map = startCityMap("play-map"));
  addArea(map);
  addStreets(map, data.streets, 0.22);
  addScaleBar(map);
  const canvas = control("canvas");
  [canvas.width, canvas.height] = [map.width, map.height].map((side) => side * devicePixelRatio);
  canvas.getContext("2d").scale(devicePixelRatio, devicePixelRatio);
  const vans = LOADS.map(({ label }, load) => ({
    label: load ? label : "Empty",
    colour: VAN_COLOURS[load],
    shape: "disc",
  }));
  fillLegend("play-map", [...vans, { label: "Waiting", colour: WAITING_COLOUR, shape: "ring" }]);
  showMoment(player.time);
}
