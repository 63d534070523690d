"""Judges a program against a turned part, its stock, its workholding and the machine."""

import math
from collections.abc import Callable

from camgen.model.move import Program
from camgen.model.report import Check, Figure, Report
from camgen.model.setup import TurnedSetup
from camgen.model.turned import TurnedPart
from camgen.model.verdict import Verdict
from camgen.verify import limits
from camgen.verify.findings import judge
from camgen.verify.stages import hold_last_stage
from camgen.verify.table import MoveTable
from camgen.verify.timing import table_seconds
from camgen.verify.turned.contact import Contacts
from camgen.verify.turned.holding import Holding
from camgen.verify.turned.loose import loose_finding
from camgen.verify.turned.matter import Matter
from camgen.verify.turned.removal import removal_figures
from camgen.verify.turned.shape import Shape
from camgen.verify.turned.stock import Stock
from camgen.verify.turned.tracing import Trace, top_of, trace_moves, unknown_way
from camgen.verify.turned.walls import Walls


def verify_turned(
    program: Program, part: TurnedPart, setup: TurnedSetup, *, progress: Callable[[float], None] | None = None
) -> Verdict:
    """Simulates the program. `progress` is told the share of the work that is done, from 0 to 1."""
    tell = progress or (lambda share: None)
    tell(0.0)
    table = MoveTable(program.moves)
    stops = hold_last_stage(table, setup)
    seconds = table_seconds(table, setup.machine)
    trace = trace_moves(table, setup)
    smallest = min((tool.radius for tool, _ in trace.cuts_by_tool), default=math.inf)
    shape = Shape(part, smallest)
    tell(0.2)
    walls = Walls(trace, shape, setup)
    tell(0.6)
    stock = Stock(trace, shape, smallest)
    tell(0.8)
    gouge, stock_left = _part_checks(walls, stock, setup)
    travel = (limits.travel_check if trace.turning else limits.upright_travel_check)(table, setup.machine)
    machine = (travel, *limits.machine_checks(table, seconds, setup.machine))
    checks = (gouge, stock_left, *_safety_checks(trace, walls, stock, setup), *machine, *program.checks)
    figures = (
        Figure("cycle_time_min", float(seconds.sum()) / 60, "min", "cycle time"),
        *removal_figures(stock, seconds),
        Figure("max_gouge", gouge.value, "mm", "deepest gouge"),
        Figure("max_stock_left", stock_left.value, "mm", "most stock left"),
        Figure("lowest_z", limits.lowest_z(table), "mm", "lowest Z"),
        Figure("surface_resolution", shape.spacing, "mm", "spacing of the points measured"),
        Figure("stock_resolution", stock.pitch, "mm", "spacing of the stock's points"),
    )
    tell(1.0)
    return Verdict(Report(figures, checks, stops), walls.plots(), seconds)


def _part_checks(walls: Walls, stock: Stock, setup: TurnedSetup) -> tuple[Check, Check]:
    left = walls.stock_finding()
    uncut = stock.uncut(walls.allowed, left.value if left else 0.0)
    passed = (
        f"No stock is left on the part beyond the tolerance{' and the scallop' if setup.scallop else ''}."
    )
    return (
        judge(
            "gouge",
            walls.gouge_findings(),
            setup.tolerance,
            "Nothing is cut from the part beyond the tolerance.",
        ),
        judge("stock_left", [left, uncut], walls.allowed, passed),
    )


def _safety_checks(trace: Trace, walls: Walls, stock: Stock, setup: TurnedSetup) -> tuple[Check, ...]:
    table, shape = trace.table, stock.shape
    milled = Matter(shape.milled.cloud, walls.milled_gaps.cut_at)
    faces = Matter(shape.faces.cloud, walls.face_gaps.cut_at)
    blank = Contacts(trace, "the stock", (stock.matter, milled, faces), top_of(setup.stock.solid))
    rapid, collision, spindle = [unknown_way(trace), *blank.rapids()], [*blank.shanks()], [*blank.idle_cuts()]
    for item in setup.workholding:
        holding = Holding(trace, item)
        rapid += holding.findings(trace.rapids)
        collision += holding.findings(trace.cuts)
        if item.sacrificial and holding.entered():
            spoil = Contacts(trace, f"the {item.name}", (holding.matter,), top_of(item.solid))
            rapid += spoil.rapids()
            spindle += spoil.idle_cuts()
    at_work = table.feeding | (table.rapid & (table.end[:, 2] <= trace.highest))
    tool = limits.unlisted_tool(table, setup.tools, at_work) or limits.low_tool_change(table, trace.highest)
    return (
        judge("rapid", rapid, 0.0, "Every rapid is clear, straight or as a dog-leg."),
        judge("collision", collision, 0.0, "Cutter, shank and holder stay clear."),
        blank.flute_length(),
        judge("plunge", blank.plunges(), 0.0, "No end mill plunges into solid stock."),
        judge("spindle", spindle, 0.0, "The spindle runs during every cut."),
        judge("tool", [tool] if tool else blank.dragged_drills(), 0.0, "Every tool is the job's."),
        judge("loose", [loose_finding(stock, setup)], 0.0, "Nothing comes free."),
    )
