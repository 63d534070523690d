"""Machine time, and the blocks of the finishing lap."""

import camgen
from camgen.model.toolpath import Role
from tests.bench.harness import Result
from tests.support.adaptive import JOBS, STEPS, figures
from tests.support.jobs import SATELLITE


def run():
    for name, (path, keys) in JOBS.items():
        time, rate = figures(camgen.load_job(path, keys).route)
        target = 1.25 if name == "the sample" else None
        yield Result(f"{name}, adaptive: cycle time over the limit", time, "x", at_most=target)
        yield Result(f"{name}, adaptive: peak removal rate over the nominal", rate, "x", at_most=1.3)
    for strategy in ("epicycloid", "offset"):
        time, rate = figures(camgen.load_job(SATELLITE, STEPS | {"cut.strategy": strategy}).route)
        yield Result(f"the sample, {strategy}: cycle time over the limit", time, "x")
        yield Result(f"the sample, {strategy}: peak removal rate over the nominal", rate, "x")
    proof = camgen.load_job(SATELLITE, {"cut.finish_allowance": 0.2}).route.proof
    lap = sum(role is Role.FINISH for role in proof.program.roles.values())
    error = max(proof.report.values[name] for name in ("max_gouge", "max_stock_left"))
    yield Result("the sample's finishing lap, with its overlap", lap, "blocks", at_most=112)
    yield Result("its worst error, as read back", 1000 * error, "um", at_most=2)
