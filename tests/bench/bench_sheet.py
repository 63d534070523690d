"""The set-up sheet of a program of 100,000 moves: writing it, and its frames in Chromium."""

import shutil
import statistics
import tempfile
from pathlib import Path

import camgen
from tests.bench.harness import SAMPLES, Result
from tests.support.browser import chromium, opened

LONG = {"cut.stepover": 0.05, "cut.stepdown": 0.4, "cut.subprograms": False, "machine.post": "linuxcnc"}
FRAMES = """async (step) => {
  const act = new Function("k", step), times = [];
  for (let k = 0; k < 120; k++) {
    act(k);
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, k) => time - times[k]);
}"""
GESTURES = {
    "scrubbing": "scrub.value = scrub.max * k / 120; scrub.dispatchEvent(new Event('input'))",
    "zooming": "canvas.dispatchEvent(new WheelEvent('wheel', {deltaY: k % 20 < 10 ? -20 : 20}))",
}


def run():
    if not (executable := shutil.which("chromium")):
        yield Result("the backplot's frames", None, "chromium is not installed")
        return
    with tempfile.TemporaryDirectory() as folder, chromium(executable) as browser:
        path = Path(folder) / "a.html"
        report = camgen.write_sheet(camgen.load_job(SAMPLES / "satellite.toml", LONG), path)
        yield Result("blocks in the program", report.values["blocks"], "", at_least=100_000)
        yield Result("the sheet's size", path.stat().st_size / 1e6, "MB")
        with opened(browser, path) as page:
            page.locator("canvas").scroll_into_view_if_needed()
            for name, step in GESTURES.items():
                frames = statistics.quantiles(page.evaluate(FRAMES, step), n=20)
                yield Result(f"95 % of frames while {name} take at most", frames[-1], "ms", at_most=34)
