"""The jobs that adaptive clearing is measured on, and its two figures."""

import math

from tests.support.jobs import SAMPLES, SATELLITE

STEPS = {"cut.strategy": "adaptive", "cut.stepover": 0.5, "cut.stepdown": 2, "cut.feed": 300}
DISC_59 = {
    "cycloidal.teeth": 59,
    "cycloidal.eccentricity": 1,
    "cycloidal.pin_circle_diameter": 180,
    "cycloidal.pin_diameter": 6,
    "stock.diameter": 177,
    "tools.mill.diameter": 6,
}
JOBS = {
    "the sample": (SATELLITE, STEPS),
    "a ring": (SAMPLES / "ring.toml", STEPS),
    "a 59-tooth disc": (SATELLITE, STEPS | DISC_59),
    "a drawing": (SAMPLES / "plate-cam.toml", STEPS | {"stock.holes_done": True}),
}


def figures(route):
    """The cycle time over its limit, and the peak removal rate of the end mills over the nominal one."""
    values, cut, part = route.proof.report.values, route.setup.cut, route.part
    depth = part.top - max(part.bottom - cut.breakthrough, route.setup.stock.solid.bottom)
    area, levels = values["removed_volume"] / depth, math.ceil(depth / cut.stepdown)
    limit = levels * area / (cut.stepover * cut.feed)
    nominal = cut.stepover * cut.stepdown * cut.feed
    return values["cycle_time_min"] / limit, values["peak_milling_rate"] / nominal
