"""`camgen gcode` on the sample, as a whole process, verification included."""

import sys
import tempfile
from pathlib import Path

from tests.bench.harness import SAMPLES, Result, camgen, measure


def run():
    with tempfile.TemporaryDirectory() as folder:
        cost = camgen("gcode", SAMPLES / "satellite.toml", "-o", Path(folder) / "a.nc", repeats=7)
    imports = measure([sys.executable, "-c", "import numpy, shapely, click"], repeats=7)
    yield Result("the sample's program", cost.seconds, "s", at_most=1)
    yield Result("its peak memory", cost.megabytes, "MB", at_most=200)
    yield Result(
        "its time over that of importing numpy, shapely and click",
        cost.seconds / imports.seconds,
        "x",
        at_most=5,
    )
