"""`camgen gcode` as a whole process, verification included: on the sample, and on a disc of 120 teeth."""

import sys
import tempfile
from pathlib import Path

from tests.bench.harness import CAMGEN, LARGE_DISC, LARGE_MILL, SAMPLES, Result, in_turn, overrides

STRATEGIES = ("epicycloid", "adaptive")


def run():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "machine.toml").write_text(LARGE_MILL)
        large = LARGE_DISC | {"machine.limits": (folder / "machine.toml").as_posix()}
        commands = {"imports": [sys.executable, "-c", "import numpy, shapely, click"]}
        for strategy in STRATEGIES:
            for size, keys in (("sample", {}), ("large", large)):
                settings = [f"{key}={value}" for key, value in (keys | {"cut.strategy": strategy}).items()]
                job = "gcode", SAMPLES / "satellite.toml", "-o", f"{size}-{strategy}.nc"
                commands[f"{size}-{strategy}"] = [*CAMGEN, *job, *overrides(settings)]
        costs = in_turn(commands, 5, cwd=folder)
        sample = costs["sample-epicycloid"]
        yield Result("the sample's program", sample.seconds, "s", at_most=1)
        yield Result("its peak memory", sample.megabytes, "MB", at_most=200)
        ratio = sample.seconds / costs["imports"].seconds
        yield Result("its time over that of importing numpy, shapely and click", ratio, "x", at_most=5)
        for strategy in STRATEGIES:
            small, large = f"sample-{strategy}", f"large-{strategy}"
            blocks = {run: (folder / f"{run}.nc").read_text().count("\n") for run in (small, large)}
            ratio = (costs[large].seconds / blocks[large]) / (costs[small].seconds / blocks[small])
            yield Result(f"a 120-tooth disc, {strategy}, {blocks[large]:,} blocks", costs[large].seconds, "s")
            yield Result("its time a block, over the sample's", ratio, "x", at_most=1)
            yield Result("its peak memory", costs[large].megabytes, "MB", at_most=500)
