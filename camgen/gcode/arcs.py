"""Finds an arc's centre and sweep as a control does, and notes the arcs that it would refuse."""

import math

from camgen.gcode.faults import Faults
from camgen.geometry.vectors import Point
from camgen.model.errors import CannotJudge
from camgen.model.post import Arcs

SAME_PLACE = 1e-9  # mm; float noise from incremental moves must not make a full circle a tiny arc


def sweep_between(start: Point, end: Point, centre: Point, clockwise: bool) -> float:
    """Anticlockwise positive. An end on the start's own ray makes a full turn."""
    ax, ay, bx, by = start[0] - centre[0], start[1] - centre[1], end[0] - centre[0], end[1] - centre[1]
    sweep = math.atan2(ax * by - ay * bx, ax * bx + ay * by)
    if abs(sweep) * math.hypot(ax, ay) < SAME_PLACE:
        sweep = 0.0
    if clockwise:
        return sweep if sweep < 0 else sweep - math.tau
    return sweep if sweep > 0 else sweep + math.tau


def check_mismatch(
    line: int, mismatch: float, radius: float, tolerance: float, limits: Arcs, faults: Faults
) -> None:
    faults.mismatch = max(faults.mismatch, mismatch)
    limit = min(max(tolerance, limits.share * radius), limits.ceiling)
    if mismatch > limit + SAME_PLACE:
        message = (
            f"the arc's start and end radius differ by {mismatch:.4f} mm, and {faults.control} takes "
            f"{limit:.4f} mm. Correct its end or its centre."
        )
        faults.arc(line, message, mismatch, limit)


def centre_by_radius(
    line: int, start: Point, end: Point, radius: float, clockwise: bool, limits: Arcs, faults: Faults
) -> Point:
    """A negative radius gives the arc of more than half a turn."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    half = math.hypot(dx, dy) / 2
    if half < SAME_PLACE:
        raise CannotJudge(line, "R gives no centre for an arc that ends where it starts. Use I and J.")
    if half - abs(radius) > limits.r_slack + SAME_PLACE:
        message = f"R is {abs(radius):.4f} mm, less than half the chord, {half:.4f} mm. Correct R or the end."
        faults.arc(line, message, abs(radius), half)
    rise = math.sqrt(max(0.0, radius * radius - half * half)) / (2 * half)
    if clockwise == (radius > 0):
        rise = -rise
    return start[0] + dx / 2 - dy * rise, start[1] + dy / 2 + dx * rise
