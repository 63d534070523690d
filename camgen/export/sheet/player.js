// Joins the backplot's controls to the picture and the listing.

function startPlayer(data, path) {
  const byId = (id) => document.getElementById(id);
  const each = (selector, action) => document.querySelectorAll(selector).forEach(action);
  const [canvas, scrub] = [byId("canvas"), byId("scrub")];
  const camera = new Camera(...bounds([...data.blank, path.points]));
  const scene = new Scene(canvas, camera, path, data);
  const listing = new Listing(byId("listing"), data.text, (line) => goToChord(path.lines.indexOf(line), true));
  let now = { time: 0, chord: 0, share: 0 }, playedAt = null, waiting = false;

  function redraw() {
    if (!waiting) requestAnimationFrame(frame);
    waiting = true;
  }

  function frame(milliseconds) {
    waiting = false;
    if (playedAt !== null) {
      goToTime(pastHidden(now.time + (Math.max(0, milliseconds - playedAt) / 1000) * byId("speed").value));
      playedAt = milliseconds;
      if (now.time >= path.duration) play(false);
    }
    const complete = scene.draw(now.chord, now.share);
    canvas.ariaBusy = String(!complete);
    listing.show(path.lines[now.chord]);
    byId("position").textContent = positionText(path, now, data.scale);
    byId("clock").textContent = `${clockText(now.time)} / ${clockText(path.duration)}`;
    scrub.value = now.time;
    if (!complete) redraw();
  }

  function pastHidden(time) {
    let { chord } = path.at(time);
    while (chord < path.count && path.hidden.has(path.operations[chord])) time = path.times[chord++];
    return time;
  }

  function goToTime(time) {
    time = Math.min(time, path.duration);
    now = { time, ...path.at(time) };
    redraw();
  }

  function goToChord(chord, toEndOfLine) {
    if (chord < 0 || chord >= path.count) return;
    while (toEndOfLine && path.lines[chord + 1] === path.lines[chord]) chord++;
    now = { time: path.times[chord], chord, share: 1 };
    play(false);
  }

  function play(on) {
    if (on && now.time >= path.duration) goToTime(0);
    playedAt = on ? performance.now() : null;
    byId("play").textContent = on ? "Pause" : "Play";
    redraw();
  }

  function changed() {
    scene.renew();
    redraw();
  }

  scrub.max = path.duration;
  scrub.oninput = () => goToTime(Number(scrub.value));
  byId("play").onclick = () => play(playedAt === null);
  byId("forward").onclick = () => goToChord(now.chord + (now.share < 1 ? 0 : 1), true);
  byId("back").onclick = () => goToChord(path.lines.findLastIndex((line, k) => k < now.chord && line !== path.lines[now.chord]));
  each("[data-view]", (button) => button.addEventListener("click", () => changed(camera.look(button.dataset.view))));
  each("[data-operation]", (box) => box.addEventListener("change", () => {
    path.hidden[box.checked ? "delete" : "add"](Number(box.dataset.operation));
    changed();
  }));
  each("[data-chord]", (button) => button.addEventListener("click", () => {
    goToChord(Number(button.dataset.chord));
    byId("backplot").scrollIntoView();
  }));
  for (const look of Object.values(path.looks)) {
    const entry = byId("legend").appendChild(document.createElement("span")), sample = document.createElement("i");
    sample.style.borderTop = `3px ${look.dashed ? "dashed" : "solid"} ${look.colour}`;
    entry.append(sample, look.label);
  }
  followGestures(canvas, camera, changed);
  new ResizeObserver(() => redraw(scene.resize())).observe(canvas);
}

function bounds(lists) {
  const low = [Infinity, Infinity, Infinity], high = low.map((far) => -far);
  for (const places of lists) {
    places.forEach((value, i) => {
      low[i % 3] = Math.min(low[i % 3], value);
      high[i % 3] = Math.max(high[i % 3], value);
    });
  }
  return [low, high];
}

function positionText(path, { chord, share }, scale) {
  const { shown, turn } = path.pose(chord, share), tool = path.toolNumbers[chord], digits = scale > 1 ? 3 : 2;
  const words = shown.map((value, axis) => "XYZ"[axis] + Number((value / scale).toFixed(digits)).toFixed(digits));
  if (path.turns) words.push(`A${turn.toFixed(2)}`);
  return `${words.join(" ")}\n${tool < 0 ? "No tool" : `T${tool}`}, operation ${path.operations[chord] + 1}`;
}

function clockText(seconds) {
  const two = (count) => String(Math.floor(count) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${two(seconds / 60)}:${two(seconds)}`;
}

{
  const data = JSON.parse(document.getElementById("data").textContent), path = new Toolpath(data);
  if (path.count) startPlayer(data, path);
  else document.getElementById("backplot").hidden = true;
}
