// The toolpath as straight chords: where the tool is at any time, and how to draw them.

const CHORDS_AT_ONCE = 200; // a canvas strokes many short paths much faster than one long one
const LEAST_PIXELS = 1.5; // a shorter chord is joined to the next

class Toolpath {
  constructor(data) {
    const counts = unpack(Int32Array, data.counts), ends = unpack(Float32Array, data.ends);
    const [times, turns] = [unpack(Float64Array, data.times), data.turns && unpack(Float32Array, data.turns)];
    this.count = ends.length / 3;
    this.points = new Float32Array(6 * this.count); // start and end of each chord
    this.turns = turns && new Float32Array(2 * this.count); // A at both ends
    this.times = new Float64Array(this.count); // when each chord ends
    const owners = new Int32Array(this.count);
    for (let move = 0, chord = 0; move < counts.length; move++) {
      const along = (pairs, step) => pairs[2 * move] + ((pairs[2 * move + 1] - pairs[2 * move]) * step) / counts[move];
      for (let step = 0; step < counts[move]; step++, chord++) {
        const start = data.starts[chord], before = 3 * ((chord || this.count) - 1);
        for (let axis = 0; axis < 3; axis++) {
          this.points[6 * chord + axis] = start ? start[axis] : ends[before + axis];
          this.points[6 * chord + 3 + axis] = ends[3 * chord + axis];
        }
        if (turns) this.turns.set([along(turns, step), along(turns, step + 1)], 2 * chord);
        this.times[chord] = along(times, step + 1);
        owners[chord] = move;
      }
    }
    const columns = { lines: Int32Array, operations: Int32Array, toolNumbers: Int16Array, stages: Int16Array, strokes: Uint8Array };
    for (const [name, Kind] of Object.entries(columns)) {
      const byMove = unpack(Kind, data[name]);
      this[name] = owners.map((move) => byMove[move]);
    }
    this.looks = data.looks;
    this.hidden = new Set(); // of operations
  }

  get duration() {
    return this.times[this.count - 1];
  }

  // The chord that is being run at `time`, and the share of it that is done.
  at(time) {
    let low = 0, high = this.count - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] < time) low = middle + 1;
      else high = middle;
    }
    const start = this.times[low - 1] ?? 0;
    return { chord: low, share: Math.min(1, (time - start) / (this.times[low] - start) || 0) };
  }

  // The tip and the tool's axis on the part, and the position that the control shows.
  pose(chord, share) {
    const between = (values, first, apart) => values[first] + (values[first + apart] - values[first]) * share;
    const tip = [0, 1, 2].map((axis) => between(this.points, 6 * chord + axis, 3));
    const turn = this.turns ? between(this.turns, 2 * chord, 1) : 0;
    const [sin, cos] = [Math.sin((turn * Math.PI) / 180), Math.cos((turn * Math.PI) / 180)];
    const shown = [tip[0], tip[1] * cos + tip[2] * sin, tip[2] * cos - tip[1] * sin];
    return { tip, turn, shown, axis: [0, -sin, cos], across: [0, cos, sin] };
  }

  // Every `stride`th chord from `first` up to `end`. With `look`, all are drawn alike.
  draw(context, camera, first, end, { stride = 1, look = null } = {}) {
    const m = camera.matrix, p = this.points, toward = camera.toward;
    let style = -1, drawn = 0, penX = NaN, penY = NaN;
    context.save();
    context.beginPath();
    for (let chord = first; chord < end; chord += stride) {
      if (this.hidden.has(this.operations[chord])) continue;
      const i = 6 * chord;
      const x0 = m[0] * p[i] + m[1] * p[i + 1] + m[2] * p[i + 2] + m[3];
      const y0 = m[4] * p[i] + m[5] * p[i + 1] + m[6] * p[i + 2] + m[7];
      const x1 = m[0] * p[i + 3] + m[1] * p[i + 4] + m[2] * p[i + 5] + m[3];
      const y1 = m[4] * p[i + 3] + m[5] * p[i + 4] + m[6] * p[i + 5] + m[7];
      if (Math.max(x0, x1) < 0 || Math.max(y0, y1) < 0 || Math.min(x0, x1) > camera.width || Math.min(y0, y1) > camera.height) continue;
      const behind = this.turns && p[i + 1] * toward[1] + p[i + 2] * toward[2] < -1e-3;
      const wanted = 2 * this.strokes[chord] + (behind ? 1 : 0);
      if (wanted !== style || drawn >= CHORDS_AT_ONCE) {
        context.stroke();
        context.beginPath();
        if (wanted !== style) setLook(context, look ?? this.looks[this.strokes[chord]], behind ? 0.2 : 1);
        if (wanted === style) context.moveTo(penX, penY);
        else penX = NaN;
        style = wanted;
        drawn = 0;
      }
      if (!(Math.abs(x0 - penX) + Math.abs(y0 - penY) < LEAST_PIXELS)) context.moveTo((penX = x0), (penY = y0));
      if (stride > 1 || Math.abs(x1 - penX) + Math.abs(y1 - penY) >= LEAST_PIXELS) {
        context.lineTo((penX = x1), (penY = y1));
        drawn++;
      }
    }
    context.stroke();
    context.restore();
  }
}

function unpack(Kind, base64) {
  const letters = atob(base64), bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return new Kind(bytes.buffer);
}

function setLook(context, look, opacity = 1) {
  context.strokeStyle = look.colour;
  context.lineWidth = look.width;
  context.globalAlpha = opacity;
  context.setLineDash(look.dashed ? [5, 3] : []);
}
