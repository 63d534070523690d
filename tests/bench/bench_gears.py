"""The gear bearing: synthesis alone, and the verified programs as whole processes."""

import tempfile
import time
from pathlib import Path

from tests.bench.harness import SAMPLES, Result, camgen
from tests.support.gears import BEARING, PUBLISHED, designed


def run():
    for name, keys in (("module and helix given", PUBLISHED), ("both chosen", BEARING)):
        start = time.perf_counter()
        designed(base=keys)
        yield Result(f"gear bearing synthesis, {name}", time.perf_counter() - start, "s", at_most=0.5)
    for part, seconds in (("planet", 20), ("sun", 120)):
        with tempfile.TemporaryDirectory() as folder:
            cost = camgen("gcode", SAMPLES / f"gear-{part}.toml", "-o", Path(folder) / "a.nc", repeats=1)
        yield Result(f"the {part}'s program", cost.seconds, "s", at_most=seconds)
        yield Result("its peak memory", cost.megabytes, "MB", at_most=1000)
