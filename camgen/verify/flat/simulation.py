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
from camgen.model.wording import spoken
from camgen.verify.body import END_MILLS
from camgen.verify.checks import removal_report, safety_checks, size_report
from camgen.verify.findings import Finding, worst
from camgen.verify.flat import gouges, leftovers
from camgen.verify.flat.bridges import bridge_check
from camgen.verify.flat.contact import FlatContacts
from camgen.verify.flat.loose import loose_finding, tab_findings
from camgen.verify.flat.removal import peak_rate, removed_volume
from camgen.verify.flat.shape import Shape
from camgen.verify.flat.stock import StockHistory
from camgen.verify.flat.tracing import FlatTrace, during, trace_moves
from camgen.verify.flat.workholding import workholding_findings
from camgen.verify.rapids import blind_move
from camgen.verify.run import Run

UNSEEN_GOUGE = 2e-4  # mm; the most that the smallest cutter can dip between two points of a wall
WIDEST_SPACING = 0.1  # mm; between those points


def verify_flat(
    program: Program, part: FlatPart, setup: FlatSetup, *, progress: Callable[[float], None] | None = None
) -> Verdict:
    """Simulates the program. `progress` is told the share of the work that is done, from 0 to 1."""
    tell = progress or (lambda share: None)
    tell(0.0)
    run = Run(program, setup)
    trace = trace_moves(run.table, setup)
    stock = StockHistory(setup.stock.solid, trace.cuts)
    tell(0.3)
    measured, walls = _part_checks(trace, stock, part, setup)
    tell(0.5)
    safety = Report(checks=_safety_checks(trace, stock, part, setup), notices=_notices(trace, setup))
    tell(0.7)
    report = run.report(_removal(trace, stock, run.seconds) + measured + safety)
    tell(1.0)
    return Verdict(report, walls, run.seconds)


def _part_checks(
    trace: FlatTrace, stock: StockHistory, part: FlatPart, setup: FlatSetup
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
    checks = (bridge_check(trace, shape, cut, limit), *leftovers.chamfer_advice(trace, shape, setup, margin))
    errors = np.where(cut.depth > stays.left, -cut.depth, stays.left)
    walls = tuple(
        WallError(feature.name, shape.walls.points[own], errors[own])
        for index, feature in enumerate(shape.features)
        if (own := shape.walls.feature == index).any()
    )
    corners = Figure("corner_stock", stays.in_corners, "mm", "most stock accepted in corners")
    figures = (corners,) if setup.cut.accept_corners else ()
    return size_report(missing, extra, setup) + Report(figures, checks), walls


def _short_blank(shape: Shape, margin: Floats, limit: float) -> Finding | None:
    k = worst(-margin)
    if -margin[k] <= limit:
        return None
    name = spoken(shape.features[shape.walls.feature[k]].name)
    message = f"The blank falls {-margin[k]:.4f} mm short of {name}. Give [stock] a larger size."
    return Finding(float(-margin[k]), message, None, (*shape.walls.points[k], shape.part.top))


def _safety_checks(
    trace: FlatTrace, stock: StockHistory, part: FlatPart, setup: FlatSetup
) -> tuple[Check, ...]:
    held, bases = setup.workholding, []
    for item in held:
        if item.sacrificial and (trace.table.extremes[1][:, 2] < item.solid.top).any():
            present = during(trace, item.stages)
            bases.append(FlatContacts(present, f"the {item.name}", StockHistory(item.solid, present.cuts)))
    blind, loose = blind_move(trace.table, trace.known, trace.highest), loose_finding(trace, stock, setup)
    return safety_checks(
        FlatContacts(trace, "the stock", stock),
        bases,
        rapids=[blind, *workholding_findings(trace, trace.rapids, held)],
        feeds=workholding_findings(trace, trace.cuts, held),
        loose=[loose] if loose else tab_findings(trace, stock, part, setup),
    )


def _removal(trace: FlatTrace, stock: StockHistory, seconds: Floats) -> Report:
    feeds = np.divide(60 * trace.table.lengths, seconds, out=trace.table.feed.copy(), where=seconds > 0)
    feeds, milling = feeds[trace.cuts.move], trace.made_by(trace.cuts, END_MILLS)
    rates = peak_rate(stock, feeds, milling), peak_rate(stock, feeds, ~milling)
    return removal_report(removed_volume(stock), max(rates), rates[0])


def _notices(trace: FlatTrace, setup: FlatSetup) -> tuple[str, ...]:
    gripped = {stage for item in setup.workholding if item.grips for stage in item.stages}
    stages = np.unique(trace.table.stage[trace.cuts.move])
    return tuple(
        f"No workholding grips the stock in stage {stage}; its largest piece is taken to be held."
        for stage in stages
        if stage not in gripped
    )
