// Draws the bodies, the path, the cutter and the faults.
// All that stands still is kept in a layer of its own, so a frame of playback costs the same for any program.
// That layer is filled a slice at a time: first a sketch while the view moves, then every chord.

const SKETCH_CHORDS = 4000;
const SLICE_MILLISECONDS = 10;
const SLICE_CHORDS = 1000;
const TRAIL = { chords: 60, look: { colour: "#1d2733", width: 2.2 } };
const TOOL_COLOURS = { holder: "#78838f50", shank: "#e4e7ebb0", flutes: "#ffd23fd0" };

class Scene {
  constructor(canvas, camera, path, data) {
    Object.assign(this, { canvas, camera, path, data });
    [this.shown, this.filling] = [0, 1].map(() => document.createElement("canvas").getContext("2d", { willReadFrequently: true }).canvas);
  }

  resize() {
    [this.camera.width, this.camera.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    for (const layer of [this.canvas, this.shown, this.filling]) {
      layer.width = Math.max(1, this.camera.width * devicePixelRatio);
      layer.height = Math.max(1, this.camera.height * devicePixelRatio);
      layer.getContext("2d").scale(devicePixelRatio, devicePixelRatio);
    }
    this.renew();
  }

  renew() {
    this.stage = null;
  }

  // Returns whether the picture is complete.
  draw(chord, share) {
    const path = this.path;
    if (this.stage !== path.stages[chord]) {
      this.stage = path.stages[chord];
      const stride = Math.ceil(path.count / SKETCH_CHORDS);
      path.draw(this.drawBodies(this.shown), this.camera, 0, path.count, { stride });
      this.filled = stride > 1 ? 0 : path.count;
    } else if (this.filled < path.count) this.fill();

    const context = this.canvas.getContext("2d");
    context.drawImage(this.shown, 0, 0, this.camera.width, this.camera.height);
    path.draw(context, this.camera, Math.max(0, chord - TRAIL.chords), chord, { look: TRAIL.look });
    const pose = path.pose(chord, share);
    setLook(context, TRAIL.look);
    this.outline(context, [[...path.pose(chord, 0).tip, ...pose.tip]]);
    context.stroke();
    this.drawTool(context, pose, this.data.tools[path.toolNumbers[chord]]);
    this.drawFaults(context);
    return this.filled >= path.count;
  }

  fill() {
    const context = this.filled ? this.filling.getContext("2d") : this.drawBodies(this.filling);
    const until = performance.now() + SLICE_MILLISECONDS;
    do {
      const end = Math.min(this.filled + SLICE_CHORDS, this.path.count);
      this.path.draw(context, this.camera, this.filled, end);
      context.getImageData(0, 0, 1, 1); // a canvas puts its work off until it is read
      this.filled = end;
    } while (this.filled < this.path.count && performance.now() < until);
    if (this.filled >= this.path.count) [this.shown, this.filling] = [this.filling, this.shown];
  }

  drawBodies(layer) {
    const context = layer.getContext("2d"), { toward, up } = this.camera;
    context.fillStyle = "white";
    context.fillRect(0, 0, this.camera.width + 1, this.camera.height + 1);
    const depth = ({ last, loops: [loop] }) => (last ? Infinity : dot(toward, loop) + dot(toward, loop.slice(6, 9)));
    const facing = this.data.faces.filter((face) => dot(face.normal, toward) > 1e-6);
    context.lineWidth = 0.6;
    for (const [, face] of facing.map((face) => [depth(face), face]).sort((a, b) => a[0] - b[0])) {
      const light = 74 + 14 * dot(face.normal, toward) + 6 * dot(face.normal, up);
      context.fillStyle = `hsl(212 18% ${light}%)`;
      context.strokeStyle = face.last ? "#1d2733" : context.fillStyle;
      this.outline(context, face.loops);
      context.fill("evenodd");
      context.stroke();
    }
    const held = this.data.workholding.filter((body) => body.stages.includes(this.stage));
    for (const [colour, edges] of [["#b3a585", this.data.blank], ["#7d4fa880", held.flatMap((body) => body.edges)]]) {
      setLook(context, { colour, width: 1 });
      this.outline(context, edges);
      context.stroke();
    }
    return context;
  }

  outline(context, lines) {
    context.beginPath();
    for (const line of lines) this.camera.project(line).forEach((point, k) => (k ? context.lineTo(...point) : context.moveTo(...point)));
  }

  // A tool that the job does not list shows as its tip alone.
  drawTool(context, { tip, axis, across }, parts = {}) {
    const behind = this.path.turns && dot(axis, this.camera.toward) < -1e-3;
    setLook(context, { colour: "#1d2733", width: 0.8 }, behind ? 0.35 : 1);
    for (const [name, colour] of Object.entries(TOOL_COLOURS)) {
      const places = (parts[name] ?? []).flatMap(([height, radius]) =>
        Array.from({ length: 36 }, (_, k) => {
          const [sin, cos] = [radius * Math.sin((k * Math.PI) / 18), radius * Math.cos((k * Math.PI) / 18)];
          return [tip[0] + cos, tip[1] + height * axis[1] + sin * across[1], tip[2] + height * axis[2] + sin * across[2]];
        }).flat());
      context.beginPath();
      for (const point of convexHull(this.camera.project(places))) context.lineTo(...point);
      context.closePath();
      context.fillStyle = colour;
      context.fill();
      context.stroke();
    }
    context.globalAlpha = 1;
    context.fillStyle = "#1d2733";
    context.beginPath();
    context.arc(...this.camera.project(tip)[0], 2.5, 0, 2 * Math.PI);
    context.fill();
  }

  drawFaults(context) {
    setLook(context, { colour: "#c8102e", width: 2.5 });
    context.fillStyle = "#c8102e";
    context.font = "bold 15px sans-serif";
    const labelled = [];
    for (const { number, place } of this.data.faults) {
      const [x, y] = this.camera.project(place)[0];
      const crowd = labelled.filter((other) => Math.hypot(other[0] - x, other[1] - y) < 20).length;
      labelled.push([x, y]);
      context.beginPath();
      context.arc(x, y, 9, 0, 2 * Math.PI);
      context.stroke();
      context.fillText(number, x + 12 + 16 * crowd, y - 8);
    }
  }
}

function convexHull(points) {
  const side = (sorted) => {
    const kept = [];
    for (const p of sorted) {
      for (let a, b; (a = kept.at(-2)) && (b = kept.at(-1)) && (b[0] - a[0]) * (p[1] - a[1]) <= (b[1] - a[1]) * (p[0] - a[0]); ) kept.pop();
      kept.push(p);
    }
    return kept.slice(0, -1);
  };
  points.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...side(points), ...side(points.reverse())];
}
