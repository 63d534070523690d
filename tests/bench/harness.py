"""What the benchmarks share.

Each bench_<topic>.py has a function `run()` that yields `Result`s. `python -m tests.bench` runs them all.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "samples"
CAMGEN = (sys.executable, "-m", "camgen")
LARGE_MILL = """
name = "A mill with room for the large disc"
travel_x = 1000
travel_y = 500
travel_z = 500
max_rpm = 4000
max_feed = 5000
rapid_feed = 5000
"""
LARGE_DISC = {
    "cycloidal.teeth": 120,
    "cycloidal.pin_circle_diameter": 400,
    "cycloidal.pin_diameter": 6,
    "cycloidal.eccentricity": 1,
    "stock.diameter": 397,
    "tools.mill.diameter": 6,
}
# A child's peak memory starts from its parent's, so a small process stands between it and the benchmarks.
_LAUNCHER = """
import json, subprocess, sys, time
start = time.perf_counter()
code = subprocess.call(sys.argv[1:], stdout=sys.stderr)
seconds, megabytes = time.perf_counter() - start, None
if sys.platform == "linux":
    import resource
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
print(json.dumps([code, seconds, megabytes]))
"""


@dataclass(frozen=True)
class Result:
    name: str
    value: float | None  # None: not measured, and `unit` says why
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def met(self):
        if self.value is None:
            return True
        too_high = self.at_most is not None and self.value > self.at_most
        too_low = self.at_least is not None and self.value < self.at_least
        return not (too_high or too_low)


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float | None  # None where the system does not tell


def measure(command, repeats=3, expect=0, **options):
    """Median wall time and peak memory of a whole process."""
    return in_turn({"": command}, repeats, expect, **options)[""]


def in_turn(commands, repeats, expect=0, **options):
    """The same for each of several named commands. They take turns, so a busy spell slows them all alike."""
    costs = {name: [] for name in commands}
    for _ in range(repeats):
        for name, command in commands.items():
            costs[name].append(_run([str(word) for word in command], expect, options))
    return {
        name: Cost(statistics.median(cost.seconds for cost in runs), runs[-1].megabytes)
        for name, runs in costs.items()
    }


def camgen(*arguments, **options):
    return measure([*CAMGEN, *arguments], **options)


def _run(command, expect, options):
    with tempfile.TemporaryFile() as log:
        launcher = [sys.executable, "-S", "-c", _LAUNCHER, *command]
        told = subprocess.run(launcher, stdout=subprocess.PIPE, stderr=log, **options).stdout
        code, seconds, megabytes = json.loads(told or "[null, null, null]")
        if code != expect:
            log.seek(0)
            raise RuntimeError(
                f"{' '.join(command)} ended with {code}:\n{log.read().decode(errors='replace')}"
            )
    return Cost(seconds, megabytes)
