"""`camgen gcode` as a whole process, verification included: on the sample, and on a disc of 120 teeth."""

import sys
import tempfile
from pathlib import Path

from tests.bench.harness import CAMGEN, LARGE_DISC, LARGE_MILL, SAMPLES, Result, in_turn
from tests.support.jobs import overrides

STRATEGIES = ("epicycloid", "adaptive")


def gcode(program, keys):
    settings = overrides(f"{key}={value}" for key, value in keys.items())
    return [*CAMGEN, "gcode", SAMPLES / "satellite.toml", "-o", program, *settings]


def run():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "machine.toml").write_text(LARGE_MILL)
        sizes = {"sample": {}, "large": LARGE_DISC | {"machine.limits": (folder / "machine.toml").as_posix()}}
        programs = {(size, way): folder / f"{size}-{way}.nc" for way in STRATEGIES for size in sizes}
        commands = {
            (size, way): gcode(program, sizes[size] | {"cut.strategy": way})
            for (size, way), program in programs.items()
        }
        costs = in_turn(commands | {"imports": [sys.executable, "-c", "import numpy, shapely, click"]}, 7)
        blocks = {job: program.read_text().count("\n") for job, program in programs.items()}
    sample = costs["sample", "epicycloid"]
    yield Result("the sample's program", sample.seconds, "s", at_most=1)
    yield Result("its peak memory", sample.megabytes, "MB", at_most=200)
    ratio = sample.seconds / costs["imports"].seconds
    yield Result("its time over that of importing numpy, shapely and click", ratio, "x", at_most=5)
    pace = {job: costs[job].seconds / count for job, count in blocks.items()}
    for way in STRATEGIES:
        large = "large", way
        yield Result(f"a 120-tooth disc, {way}, {blocks[large]:,} blocks", costs[large].seconds, "s")
        yield Result("its time a block, over the sample's", pace[large] / pace["sample", way], "x", at_most=1)
        yield Result("its peak memory", costs[large].megabytes, "MB", at_most=500)
