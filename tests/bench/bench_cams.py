"""Each cam sample, posted and verified, as a whole process."""

import tempfile
import tomllib
from pathlib import Path

from tests.bench.harness import SAMPLES, Result, camgen


def run():
    for path in sorted(SAMPLES.glob("*.toml")):
        if {"rolling", "spherical"} & set(tomllib.loads(path.read_text(encoding="utf-8"))):
            with tempfile.TemporaryDirectory() as folder:
                cost = camgen("gcode", path, "-o", Path(folder) / "cam.nc")
            yield Result(f"{path.stem}, posted and verified", cost.seconds, "s", at_most=10)
            yield Result("its peak memory", cost.megabytes, "MB", at_most=1000)
