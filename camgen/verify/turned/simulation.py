"""Judges a program against a turned part, its stock, its workholding and the machine."""

from collections.abc import Callable

from camgen.model.move import Program
from camgen.model.report import Figure, Report
from camgen.model.setup import TurnedSetup
from camgen.model.turned import TurnedPart
from camgen.model.verdict import Verdict
from camgen.verify import limits
from camgen.verify.findings import judge
from camgen.verify.table import MoveTable
from camgen.verify.timing import table_seconds
from camgen.verify.turned.shape import Shape
from camgen.verify.turned.tracing import trace_moves, unknown_way
from camgen.verify.turned.walls import Walls


def verify_turned(
    program: Program, part: TurnedPart, setup: TurnedSetup, *, progress: Callable[[float], None] | None = None
) -> Verdict:
    table = MoveTable(program.moves)
    seconds = table_seconds(table, setup.machine)
    trace = trace_moves(table, setup)
    shape = Shape(part, min((tool.radius for tool, _ in trace.cuts_by_tool), default=10))
    walls = Walls(trace, shape, setup)
    gouge = judge("gouge", walls.gouge_findings(), setup.tolerance, "Nothing is cut from the part.")
    left = judge("stock_left", walls.stock_findings(), walls.allowed, "No stock is left.")
    rapid = judge("rapid", [unknown_way(trace)], 0.0, "")
    checks = (gouge, left, rapid, limits.travel_check(table, setup.machine))
    checks += (*limits.machine_checks(table, seconds, setup.machine), *program.checks)
    figures = (Figure("cycle_time_min", float(seconds.sum()) / 60, "min", "cycle time"),)
    return Verdict(Report(figures, checks), walls.plots(), seconds)
