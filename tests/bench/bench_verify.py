"""The simulation's time and memory: on the sample, on long programs and on a large disc.

Each program is verified in a process of its own, which reports the CPU time of reading and simulating.
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import camgen
from tests.bench.harness import LARGE_DISC, LARGE_MILL, ROOT, SAMPLES, Result, measure

SAMPLE = SAMPLES / "satellite.toml"
CASES = {
    "sample": {},
    "a few levels": {"cut.stepdown": 0.45},
    "many levels": {"cut.stepdown": 0.045},
    "a few passes": {"cut.stepover": 0.1},
    "many passes": {"cut.stepover": 0.01},
    "large disc": LARGE_DISC,
}


class Run(NamedTuple):
    blocks: int
    seconds: float
    megabytes: float | None

    @property
    def pace(self):
        return self.seconds / self.blocks


def timed(case):
    """Planning has a process of its own too: a child's peak memory starts from its parent's."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "machine.toml").write_text(LARGE_MILL)
        for step in ("write", "verify"):
            command = [sys.executable, "-m", "tests.bench.bench_verify", step, case, folder]
            cost = measure(command, repeats=1, cwd=ROOT)
        blocks = (Path(folder) / "a.nc").read_text().count("\n")
        return Run(blocks, float((Path(folder) / "seconds").read_text()), cost.megabytes)


def run():
    sample, disc = timed("sample"), timed("large disc")
    yield Result("Verifying the sample", sample.seconds, "s", at_most=1)
    for name in ("levels", "passes"):
        short, long = timed(f"a few {name}"), timed(f"many {name}")
        yield Result(f"Verifying {long.blocks:,} blocks in many {name}", long.seconds, "s", at_most=15)
        yield Result("its peak memory", long.megabytes, "MB", at_most=1000)
        yield Result(
            f"its time a block, over that of {short.blocks:,}", long.pace / short.pace, "x", at_most=1.5
        )
    yield Result(
        "A 120-tooth disc's time a block, over the sample's", disc.pace / sample.pace, "x", at_most=1
    )
    yield Result("its peak memory", disc.megabytes, "MB", at_most=500)


def child(step, case, folder):
    job = camgen.load_job(SAMPLE, CASES[case] | {"machine.limits": str(folder / "machine.toml")})
    if step == "write":
        camgen.write_gcode(job, folder / "a.nc")
        return
    assert camgen.check_job(job).ok  # the part is designed before the clock starts
    start = time.process_time()
    assert camgen.verify_program(job, folder / "a.nc").ok
    (folder / "seconds").write_text(str(time.process_time() - start))


if __name__ == "__main__":
    child(*sys.argv[1:3], Path(sys.argv[3]))
