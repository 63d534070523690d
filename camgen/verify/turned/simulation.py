"""Judges a program against a turned part, its stock, its workholding and the machine."""

import math
from collections.abc import Callable

from camgen.model.move import Program
from camgen.model.report import Check, Figure, Report
from camgen.model.setup import TurnedSetup
from camgen.model.turned import TurnedPart
from camgen.model.verdict import Verdict
from camgen.verify.checks import safety_checks, size_report
from camgen.verify.findings import Finding
from camgen.verify.run import Run
from camgen.verify.turned.contact import TurnedContacts
from camgen.verify.turned.holding import Holding
from camgen.verify.turned.loose import loose_finding
from camgen.verify.turned.matter import Matter
from camgen.verify.turned.removal import removal
from camgen.verify.turned.shape import Shape
from camgen.verify.turned.stock import Stock
from camgen.verify.turned.tracing import TurnedTrace, top_of, trace_moves, unknown_way
from camgen.verify.turned.walls import Walls


def verify_turned(
    program: Program, part: TurnedPart, setup: TurnedSetup, *, progress: Callable[[float], None] | None = None
) -> Verdict:
    """Simulates the program. `progress` is told the share of the work that is done, from 0 to 1."""
    tell = progress or (lambda share: None)
    tell(0.0)
    run = Run(program, setup)
    trace = trace_moves(run.table, setup)
    smallest = min((tool.radius for tool, _ in trace.cuts_by_tool), default=math.inf)
    shape = Shape(part, smallest)
    tell(0.2)
    walls = Walls(trace, shape, setup)
    tell(0.6)
    stock = Stock(trace, shape, smallest)
    tell(0.8)
    left = walls.stock_finding()
    uncut = stock.uncut(walls.allowed, left.value if left else 0.0)
    measured = size_report(walls.gouge_findings(), [left, uncut], setup)
    safety = Report(checks=_safety_checks(trace, walls, stock, setup))
    report = run.report(removal(stock, run.seconds) + measured + safety, turning=trace.turning)
    resolutions = (
        Figure("surface_resolution", shape.spacing, "mm", "spacing of the points measured"),
        Figure("stock_resolution", stock.pitch, "mm", "spacing of the stock's points"),
    )
    tell(1.0)
    return Verdict(report + Report(resolutions), walls.plots(), run.seconds)


def _safety_checks(trace: TurnedTrace, walls: Walls, stock: Stock, setup: TurnedSetup) -> tuple[Check, ...]:
    milled = Matter(stock.shape.milled.cloud, walls.milled_gaps.cut_at)
    faces = Matter(stock.shape.faces.cloud, walls.face_gaps.cut_at)
    blank = TurnedContacts(trace, "the stock", (stock.matter, milled, faces), top_of(setup.stock.solid))
    rapids, bases = [unknown_way(trace)], []
    feeds: list[Finding] = []
    for item in setup.workholding:
        holding = Holding(trace, item)
        rapids += holding.findings(trace.rapids)
        feeds += holding.findings(trace.cuts)
        if item.sacrificial and holding.entered():
            bases.append(TurnedContacts(trace, f"the {item.name}", (holding.matter,), top_of(item.solid)))
    return safety_checks(blank, bases, rapids=rapids, feeds=feeds, loose=[loose_finding(stock, setup)])
