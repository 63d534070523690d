"use strict";
// An orthographic view of the program's coordinates, and the gestures that move it.

const VIEWS = { iso: [-30, 35], top: [0, 90], front: [0, 0], end: [90, 0] }; // degrees round Z, and above XY

class Camera {
  constructor(low, high) {
    this.corners = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => low.map((least, axis) => (k >> axis & 1 ? high[axis] : least)));
    this.middle = low.map((least, axis) => (least + high[axis]) / 2);
    this.width = this.height = 1;
    this.look("iso");
  }

  look(view) {
    [this.azimuth, this.elevation] = VIEWS[view].map((degrees) => (degrees * Math.PI) / 180);
    this.turn(0, 0);
    const span = (direction) => 2 * Math.max(...this.corners.map((p) => dot(direction, p) - dot(direction, this.middle)), 1e-3);
    this.spans = [span(this.right), span(this.up)];
    this.magnified = 1;
    this.shift = [0, 0];
  }

  turn(round, over) {
    this.azimuth += round;
    this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.elevation + over));
    const [sin, cos] = [Math.sin(this.azimuth), Math.cos(this.azimuth)];
    const [rise, run] = [Math.sin(this.elevation), Math.cos(this.elevation)];
    this.right = [cos, sin, 0];
    this.up = [-sin * rise, cos * rise, run];
    this.toward = [sin * run, -cos * run, rise];
  }

  pan(x, y) {
    this.shift = [this.shift[0] + x, this.shift[1] + y];
  }

  // The point under (x, y) stays there.
  zoom(factor, x, y) {
    const kept = Math.max(0.1, Math.min(5000, this.magnified * factor)) / this.magnified;
    const from = [x - this.width / 2, y - this.height / 2];
    this.magnified *= kept;
    this.shift = this.shift.map((shift, axis) => from[axis] + (shift - from[axis]) * kept);
  }

  // Rows that take (x, y, z, 1) to the canvas.
  get matrix() {
    const scale = 0.95 * this.magnified * Math.min(this.width / this.spans[0], this.height / this.spans[1]);
    const row = (direction, factor, centre) => [...direction.map((d) => d * factor), centre - factor * dot(direction, this.middle)];
    return [...row(this.right, scale, this.width / 2 + this.shift[0]), ...row(this.up, -scale, this.height / 2 + this.shift[1])];
  }

  // A flat list of x, y, z as points on the canvas.
  project(places) {
    const m = this.matrix, points = [];
    for (let i = 0; i < places.length; i += 3) {
      const x = places[i], y = places[i + 1], z = places[i + 2];
      points.push([m[0] * x + m[1] * y + m[2] * z + m[3], m[4] * x + m[5] * y + m[6] * z + m[7]]);
    }
    return points;
  }
}

function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function followGestures(canvas, camera, moved) {
  const pointers = new Map();
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  };
  canvas.onpointerup = canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.onpointermove = (event) => {
    const before = pointers.get(event.pointerId), now = [event.offsetX, event.offsetY];
    if (!before) return;
    pointers.set(event.pointerId, now);
    const [x, y] = [now[0] - before[0], now[1] - before[1]];
    const other = [...pointers.values()].find((place) => place !== now);
    if (other) {
      const apart = (place) => Math.hypot(place[0] - other[0], place[1] - other[1]) || 1;
      camera.pan(x / 2, y / 2);
      camera.zoom(apart(now) / apart(before), (now[0] + other[0]) / 2, (now[1] + other[1]) / 2);
    } else if (event.shiftKey || event.buttons > 1) camera.pan(x, y);
    else camera.turn(-x / 150, y / 150);
    moved();
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    camera.zoom(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 500)), event.offsetX, event.offsetY);
    moved();
  };
}
