"""The simulation's time and memory: on the sample, on long programs and on a large disc.

Each case is `camgen verify` in a process of its own, which reports the CPU time of reading and simulating.
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import camgen
from tests.bench.harness import ROOT, SAMPLES, Result, measure

SAMPLE = SAMPLES / "satellite.toml"
CASES = {
    "sample": {},
    "a few levels": {"cut.stepdown": 0.45},
    "many levels": {"cut.stepdown": 0.045},
    "many passes": {"cut.stepover": 0.01},
    "large disc": {
        "cycloidal.teeth": 120,
        "cycloidal.pin_circle_diameter": 400,
        "cycloidal.pin_diameter": 6,
        "cycloidal.eccentricity": 1,
        "stock.diameter": 397,
        "tools.mill.diameter": 6,
    },
}


class Run(NamedTuple):
    blocks: int
    seconds: float
    megabytes: float | None

    @property
    def pace(self):
        return self.seconds / self.blocks


def timed(case):
    route = camgen.load_job(SAMPLE, CASES[case]).route
    with tempfile.TemporaryDirectory() as folder:
        program, seconds = Path(folder) / "a.nc", Path(folder) / "seconds"
        program.write_text(route.proof.program.text)
        command = [sys.executable, "-m", "tests.bench.bench_verify", case, program, seconds]
        cost = measure(command, repeats=1, cwd=ROOT)
        return Run(len(route.proof.program.moves), float(seconds.read_text()), cost.megabytes)


def run():
    sample, short, levels, passes, disc = map(timed, CASES)
    yield Result("Verifying the sample", sample.seconds, "s", at_most=1)
    for name, long in (("levels", levels), ("passes", passes)):
        yield Result(f"Verifying {long.blocks:,} blocks in many {name}", long.seconds, "s", at_most=15)
        yield Result("its peak memory", long.megabytes, "MB", at_most=1000)
        yield Result(
            f"its time a block, over that of {short.blocks:,}", long.pace / short.pace, "x", at_most=1.5
        )
    yield Result(
        "A 120-tooth disc's time a block, over the sample's", disc.pace / sample.pace, "x", at_most=1
    )
    yield Result("its peak memory", disc.megabytes, "MB", at_most=500)


if __name__ == "__main__":
    case, program, seconds = sys.argv[1:]
    job = camgen.load_job(SAMPLE, CASES[case])
    assert job.route.setup  # made before the clock starts
    start = time.process_time()
    report = camgen.verify_program(job, program)
    Path(seconds).write_text(str(time.process_time() - start))
    assert all(check.name == "travel" for check in report.errors), (
        report.errors
    )  # the disc needs a larger machine
