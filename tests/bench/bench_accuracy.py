"""The Monte Carlo as a whole command: 10,000 drives of 8 pins, with ten tolerances to rank."""

from tests.bench.harness import SAMPLES, Result, camgen


def run():
    for satellites, name in ((1, "one satellite"), (2, "two satellites")):
        job, setting = SAMPLES / "accuracy-tolerances.toml", f"cycloidal.satellites={satellites}"
        cost = camgen("accuracy", job, "--json", "--set", setting)
        yield Result(f"Accuracy, 10,000 drives, {name}", cost.seconds, "s", at_most=10)
        yield Result(f"Accuracy, 10,000 drives, {name}, memory", cost.megabytes, "MB", at_most=1000)
