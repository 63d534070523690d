"""From what a simulation finds to the checks and figures that every verdict has."""

from collections.abc import Iterable, Sequence
from typing import Any

from camgen.model.report import Check, Figure, Report
from camgen.model.setup import AnySetup
from camgen.verify.contact import Contacts
from camgen.verify.findings import Finding, judge
from camgen.verify.limits import low_tool_change, unlisted_tool

Findings = Iterable[Finding | None]


def gouge_message(tool: int, depth: float, where: str, limit: float, *, turning: bool = False) -> str:
    others = ", the units and the direction of A" if turning else " and the units"
    return (
        f"T{tool} cuts {depth:.4f} mm into {where}, and cut.tolerance is {limit:g} mm. "
        f"Correct this move, or check that the tool's diameter{others} are the job's."
    )


def size_report(gouges: Findings, left: Findings, setup: AnySetup) -> Report:
    """`gouge` and `stock_left`, with their figures."""
    allowance = "the tolerance and the scallop" if setup.scallop else "the tolerance"
    gouge = judge("gouge", gouges, setup.tolerance, "Nothing is cut from the part beyond the tolerance.")
    stock = judge(
        "stock_left",
        left,
        setup.tolerance + setup.scallop,
        f"No stock is left on the part beyond {allowance}.",
    )
    figures = (
        Figure("max_gouge", gouge.value, "mm", "deepest gouge"),
        Figure("max_stock_left", stock.value, "mm", "most stock left"),
    )
    return Report(figures, (gouge, stock))


def safety_checks(
    blank: Contacts[Any],
    bases: Sequence[Contacts[Any]],
    *,
    rapids: Findings,
    feeds: Findings,
    loose: Findings,
) -> tuple[Check, ...]:
    """`bases` are the sacrificial bodies. `rapids` and `feeds` are the faults found outside any stock."""
    trace, table, bodies = blank.trace, blank.trace.table, (blank, *bases)
    rapid = [*rapids, *(finding for body in bodies for finding in body.rapids())]
    idle = [finding for body in bodies for finding in body.idle_cuts()]
    tool = unlisted_tool(table, trace.tools, trace.highest) or low_tool_change(table, trace.highest)
    return (
        judge("rapid", rapid, 0.0, "Every rapid is clear, straight or as a dog-leg."),
        judge("collision", [*feeds, *blank.shanks()], 0.0, "Cutter, shank and holder stay clear."),
        blank.flute_length(),
        judge("plunge", blank.plunges(), 0.0, "No end mill plunges into solid stock."),
        judge("spindle", idle, 0.0, "The spindle runs during every cut."),
        judge("tool", [tool] if tool else blank.dragged_drills(), 0.0, "Every tool is the job's."),
        judge("loose", loose, 0.0, "Nothing comes free."),
    )


def removal_report(volume: float, peak_rate: float, peak_milling_rate: float) -> Report:
    return Report(
        (
            Figure("removed_volume", volume, "mm³", "stock removed"),
            Figure("peak_removal_rate", peak_rate, "mm³/min", "peak removal rate"),
            Figure("peak_milling_rate", peak_milling_rate, "mm³/min", "peak removal rate of end mills"),
        )
    )
