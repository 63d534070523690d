"""Judges a three-axis program against a flat part, its stock, its workholding and the machine."""

import math
from collections.abc import Callable

import numpy as np

from camgen.geometry.vectors import Floats
from camgen.model.move import Program
from camgen.model.part import FlatPart
from camgen.model.report import Check, Figure, Report
from camgen.model.setup import FlatSetup
from camgen.model.verdict import Verdict, WallError
from camgen.verify import contact, gouges, leftovers, limits
from camgen.verify.body import END_MILLS
from camgen.verify.bridges import bridge_check
from camgen.verify.findings import Finding, judge, worst
from camgen.verify.loose import loose_finding, tab_findings
from camgen.verify.rapids import blind_move
from camgen.verify.removal import peak_rate, removed_volume
from camgen.verify.shape import Shape
from camgen.verify.stages import hold_last_stage
from camgen.verify.stock import StockHistory
from camgen.verify.table import MoveTable
from camgen.verify.timing import table_seconds
from camgen.verify.tracing import Trace, trace_moves
from camgen.verify.workholding import workholding_findings

UNSEEN_GOUGE = 2e-4  # mm; the most that the smallest cutter can dip between two points of a wall
WIDEST_SPACING = 0.1  # mm; between those points


def verify_flat(
    program: Program, part: FlatPart, setup: FlatSetup, *, progress: Callable[[float], None] | None = None
) -> Verdict:
    """Simulates the program. `progress` is told the share of the work that is done, from 0 to 1."""
    tell = progress or (lambda share: None)
    tell(0.0)
    table = MoveTable(program.moves)
    stops = hold_last_stage(table, setup)
    seconds = table_seconds(table, setup.machine)
    trace = trace_moves(table, setup)
    stock = StockHistory(setup.stock.solid, trace.cuts)
    tell(0.3)
    measured, walls = _part_checks(trace, stock, part, setup)
    tell(0.5)
    safety = _safety_checks(trace, stock, part, setup)
    tell(0.7)
    machine = (
        limits.upright_travel_check(table, setup.machine),
        *limits.machine_checks(table, seconds, setup.machine),
    )
    figures = (
        Figure("cycle_time_min", float(seconds.sum()) / 60, "min", "cycle time"),
        *_removal_figures(trace, stock, seconds),
        *measured.figures,
        Figure("lowest_z", limits.lowest_z(table), "mm", "lowest Z"),
    )
    tell(1.0)
    checks = (*measured.checks, *safety, *machine, *program.checks)
    return Verdict(Report(figures, checks, stops + _notices(trace, setup)), walls, seconds)


def _part_checks(
    trace: Trace, stock: StockHistory, part: FlatPart, setup: FlatSetup
) -> tuple[Report, tuple[WallError, ...]]:
    limit, smallest = setup.tolerance, float(trace.cuts.radius.min(initial=math.inf))
    shape = Shape(part, min(math.sqrt(8 * smallest * UNSEEN_GOUGE), WIDEST_SPACING))
    cut = gouges.wall_gouges(trace, shape, setup)
    margin = leftovers.blank_margin(stock, shape)
    stays = leftovers.wall_stock(stock, shape, setup, margin)
    missing = [
        gouges.wall_gouge_finding(trace, shape, cut, limit),
        gouges.face_gouge_finding(trace, shape, limit),
        _short_blank(shape, margin, limit),
    ]
    extra = [leftovers.wall_stock_finding(trace, shape, stays, limit)]
    if stays.left.max() <= limit:  # stock on a wall also stands on the floor, and its thickness says more
        extra += leftovers.floor_findings(trace, stock, shape, setup)
    checks = (
        judge("gouge", missing, limit, "Nothing is cut from the part beyond the tolerance."),
        judge("stock_left", extra, limit, "No stock is left on the part beyond the tolerance."),
        bridge_check(trace, shape, cut, limit),
        *leftovers.chamfer_advice(trace, shape, setup, margin),
    )
    errors = np.where(cut.depth > stays.left, -cut.depth, stays.left)
    walls = tuple(
        WallError(feature.name, shape.walls.points[own], errors[own])
        for index, feature in enumerate(shape.features)
        if (own := shape.walls.feature == index).any()
    )
    figures = [
        Figure("max_gouge", checks[0].value, "mm", "deepest gouge"),
        Figure("max_stock_left", checks[1].value, "mm", "most stock left"),
    ]
    if setup.cut.accept_corners:
        figures.append(Figure("corner_stock", stays.in_corners, "mm", "most stock accepted in corners"))
    return Report(tuple(figures), checks), walls


def _short_blank(shape: Shape, margin: Floats, limit: float) -> Finding | None:
    k = worst(-margin)
    if -margin[k] <= limit:
        return None
    name = gouges.spoken(shape.features[shape.walls.feature[k]].name)
    message = f"The blank falls {-margin[k]:.4f} mm short of {name}. Give [stock] a larger size."
    return Finding(float(-margin[k]), message, None, (*shape.walls.points[k], shape.part.top))


def _safety_checks(trace: Trace, stock: StockHistory, part: FlatPart, setup: FlatSetup) -> tuple[Check, ...]:
    table, held = trace.table, setup.workholding
    rapid = [blind_move(table, trace.known, trace.highest), *workholding_findings(trace, trace.rapids, held)]
    rapid += contact.rapid_findings(trace, stock, "the stock")
    spindle = list(contact.spindle_findings(trace, stock, "the stock"))
    for item in held:
        if item.sacrificial and (table.extremes[1][:, 2] < item.solid.top).any():
            present = trace.during(item.stages)
            spoil = StockHistory(item.solid, present.cuts)
            rapid += contact.rapid_findings(present, spoil, f"the {item.name}")
            spindle += contact.spindle_findings(present, spoil, f"the {item.name}")
    collision = [
        *workholding_findings(trace, trace.cuts, held),
        *contact.shank_findings(trace, stock, "the stock"),
    ]
    at_work = table.feeding | (table.rapid & (table.end[:, 2] <= trace.highest))
    tool = limits.unlisted_tool(table, setup.tools, at_work) or limits.low_tool_change(table, trace.highest)
    loose = loose_finding(trace, stock, setup)
    return (
        judge("rapid", rapid, 0.0, "Every rapid is clear, straight or as a dog-leg."),
        judge("collision", collision, 0.0, "Cutter, shank and holder stay clear."),
        contact.flute_length_check(trace, stock),
        contact.plunge_check(trace, stock),
        judge("spindle", spindle, 0.0, "The spindle runs during every cut."),
        judge(
            "tool",
            [tool] if tool else contact.sideways_findings(trace, stock),
            0.0,
            "Every tool is the job's.",
        ),
        judge(
            "loose", [loose] if loose else tab_findings(trace, stock, part, setup), 0.0, "Nothing comes free."
        ),
    )


def _removal_figures(trace: Trace, stock: StockHistory, seconds: Floats) -> tuple[Figure, ...]:
    feeds = np.divide(60 * trace.table.lengths, seconds, out=trace.table.feed.copy(), where=seconds > 0)
    feeds, milling = feeds[trace.cuts.move], trace.made_by(trace.cuts, END_MILLS)
    rates = peak_rate(stock, feeds, milling), peak_rate(stock, feeds, ~milling)
    return (
        Figure("removed_volume", removed_volume(stock), "mm³", "stock removed"),
        Figure("peak_removal_rate", max(rates), "mm³/min", "peak removal rate"),
        Figure("peak_milling_rate", rates[0], "mm³/min", "peak removal rate of end mills"),
    )


def _notices(trace: Trace, setup: FlatSetup) -> tuple[str, ...]:
    gripped = {stage for item in setup.workholding if item.grips for stage in item.stages}
    stages = np.unique(trace.table.stage[trace.cuts.move])
    return tuple(
        f"No workholding grips the stock in stage {stage}; its largest piece is taken to be held."
        for stage in stages
        if stage not in gripped
    )
