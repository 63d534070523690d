"""Time and memory to read a drawing at the usual size and at ten times it, and the fit of a disc's points."""

import math
import tempfile
import time
from pathlib import Path

import numpy as np

from camgen.geometry.polyfit import fit_points
from tests.bench.harness import Result, camgen
from tests.support import drawings as dxf

IN_STEP = 12  # ten times the work may cost this many times as much


def loose_lines(scale):
    return dxf.loose_lines(dxf.disc_points(5000 * scale))


def holes(scale):
    row = math.ceil(math.sqrt(500 * scale))
    corners = 40 * np.array(dxf.SQUARE)
    plate = [dxf.line(corners[side - 1], corners[side]) for side in range(4)]
    circles = [dxf.circle(10 + 10 * (n % row), 10 + 10 * (n // row), 2) for n in range(500 * scale)]
    return dxf.headerless(*plate, *circles)


def spline(scale):
    points = [word for x, y in dxf.disc_points(2000 * scale).tolist() for word in (11, x, 21, y)]
    return dxf.headerless(dxf.tags(0, "SPLINE", 8, 0, 70, 1, 71, 3, *points))


def run():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "part.dxf"
        for name, make in (
            ("50,000 loose lines", loose_lines),
            ("5,000 holes", holes),
            ("20,000 fit points", spline),
        ):
            costs = []
            for scale in (1, 10):
                path.write_text(make(scale))
                costs.append(camgen("check", path, repeats=1))
            usual, large = costs
            yield Result(f"check, {name}", large.seconds, "s")
            yield Result(f"check, {name}, time against a tenth", large.seconds / usual.seconds, "×", IN_STEP)
            if large.megabytes:
                yield Result(f"check, {name}, memory", large.megabytes, "MB", at_most=1000)
        for count in (5000, 50_000):
            path.write_text(loose_lines(count // 5000))
            cost = camgen(
                "gcode", path, "--set", "drawing.thickness=8", "-o", path.with_suffix(".nc"), repeats=1
            )
            yield Result(f"gcode, disc of {count:,} loose lines", cost.seconds, "s")
    for count in (5000, 50_000):
        start = time.process_time()
        fit = fit_points(dxf.disc_points(count), 0.0012, closed=True)
        yield Result(f"Fit of {count:,} points within 1.2 µm", time.process_time() - start, "s")
        yield Result(f"Fit of {count:,} points within 1.2 µm, arcs", len(fit), "arcs", at_most=200)
