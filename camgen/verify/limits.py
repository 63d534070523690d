"""Checks that need no stock: the machine's limits, the feed, the spindle and the tool in use."""

from collections.abc import Sequence

import numpy as np

from camgen.geometry.vectors import Bools, Floats
from camgen.model.machine import Machine
from camgen.model.report import Check
from camgen.model.tool import Tool
from camgen.verify.findings import Finding, judge, worst
from camgen.verify.table import NO_TOOL, MoveTable

PRINTED_FEED = 1.001  # a feed at the limit may pass it by this factor once it is rounded, in inches or as G93


def machine_checks(table: MoveTable, seconds: Floats, machine: Machine) -> tuple[Check, ...]:
    """`spindle_speed`, `feed_limit`, `rotary_speed` and `feed`."""
    per_minute = np.divide(60, seconds, out=np.zeros_like(seconds), where=table.feeding & (seconds > 0))
    feeds, turning = table.lengths * per_minute, np.abs(table.travel[:, 3]) * per_minute
    return (
        _rate("spindle_speed", table, np.abs(table.rpm), machine.max_rpm, "spindle speed", "rpm", "S"),
        _rate("feed_limit", table, feeds, machine.max_feed, "feed", "mm/min", "F"),
        _rate("rotary_speed", table, turning, machine.rotary_speed, "speed of A", "°/min", "F"),
        _feed_given(table),
    )


def travel_check(table: MoveTable, machine: Machine) -> Check:
    """The span of each axis against its travel. Where the work zero lies on the table is not known."""
    rows, points = table.extremes
    spans = []
    for axis, limit in enumerate((machine.travel_x, machine.travel_y, machine.travel_z)):
        known = np.flatnonzero(np.isfinite(points[:, axis]))
        if len(known):
            values = points[known, axis]
            far = known[worst(np.abs(values - np.median(values)), rows[known])]
            span, name = float(np.ptp(values)), "XYZ"[axis]
            message = (
                f"The program spans {span:.1f} mm in {name}, and the machine travels {limit:g} mm. "
                "Check the numbers and their units, or choose a larger machine."
            )
            spans.append(
                (span / limit, limit, Finding(span, message, int(table.line[rows[far]]), points[far]))
            )
    _, limit, finding = max(spans, key=lambda span: span[0], default=(0.0, machine.travel_x, None))
    return judge("travel", [finding], limit, "The program fits the machine's travel.")


def upright_travel_check(table: MoveTable, machine: Machine) -> Check:
    """For a part on three axes, where A must stay at zero."""
    turned = np.nan_to_num(np.abs(table.end[:, 3]))
    if not turned.any():
        return travel_check(table, machine)
    row = int(np.flatnonzero(turned)[0])
    message = f"A turns to {table.end[row, 3]:g}°, and this part is cut on three axes. Remove the A word."
    return judge(
        "travel", [Finding(float(turned[row]), message, int(table.line[row]), table.end[row, :3])], 0.0, ""
    )


def lowest_z(table: MoveTable) -> float | None:
    heights = table.extremes[1][:, 2]
    heights = heights[np.isfinite(heights)]
    return float(heights.min()) if len(heights) else None


def unlisted_tool(table: MoveTable, tools: Sequence[Tool], highest: float) -> Finding | None:
    """The first feed, or rapid down to `highest`, that has no tool of the job in the spindle."""
    at_work = table.feeding | (table.rapid & (table.end[:, 2] <= highest))
    rows = np.flatnonzero(at_work & ~np.isin(table.tool, [tool.number for tool in tools]))
    if not len(rows):
        return None
    number = table.tool[rows[0]]
    changes = np.flatnonzero(table.tool_change[: rows[0]])
    listed = ", ".join(f"T{tool.number}" for tool in tools) or "none"
    problem = "No tool has been called" if number == NO_TOOL else f"T{number} is not among the job's tools"
    message = f"{problem}. Call one of the job's ({listed}), or add this one under [tools]."
    line = table.line[changes[-1] if len(changes) else rows[0]]
    return Finding(float(len(rows)), message, int(line), table.end[rows[0], :3])


def low_tool_change(table: MoveTable, highest: float) -> Finding | None:
    """The first tool change that starts below `highest`, the top of the set-up."""
    rows = np.flatnonzero(table.tool_change & (table.start[:, 2] < highest))
    if not len(rows):
        return None
    start = table.start[rows[0], :3]
    message = (
        f"The tool is changed at Z{start[2]:.3f} mm, and the set-up reaches Z{highest:.3f} mm. "
        "Send Z home first."
    )
    return Finding(float(highest - start[2]), message, int(table.line[rows[0]]), start)


def spindle_idle(table: MoveTable) -> Bools:
    """Feed moves that must not touch stock: every tool cuts under M03 only."""
    return np.asarray(table.feeding & (table.rpm <= 0))


def _rate(name: str, table: MoveTable, rates: Floats, limit: float, what: str, unit: str, word: str) -> Check:
    found = []
    if rates.any():
        row = worst(rates)
        rate = float(rates[row])
        message = f"The {what} is {rate:.0f} {unit}, and the machine's limit is {limit:g}. Lower {word}."
        value = min(rate, limit) if word == "F" and rate <= limit * PRINTED_FEED else rate
        found.append(Finding(value, message, int(table.line[row]), table.end[row, :3]))
    return judge(name, found, limit, f"The {what} is within the machine's limit.")


def _feed_given(table: MoveTable) -> Check:
    rows = np.flatnonzero(table.feeding & ~(table.feed > 0) & ~(table.seconds > 0))
    message = "A feed move has no feed. Give F on this line or before it."
    found = [Finding(float(len(rows)), message, int(table.line[row]), table.end[row, :3]) for row in rows[:1]]
    return judge("feed", found, 0.0, "Every feed move has a feed.")
