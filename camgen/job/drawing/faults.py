"""The checks of a drawing: that its outlines close, and that they cross nothing."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from camgen.geometry.vectors import Floats, norm
from camgen.job.drawing.holes import circle_of
from camgen.job.drawing.keys import Parameters
from camgen.job.drawing.parts import CONCENTRIC, DrawnPart
from camgen.job.drawing.sheet import Sheet, nearest_ends
from camgen.job.drawing.units import Scale
from camgen.model.report import Check, Severity

MOST_OF_A_KIND = 6
WIDEST_SUGGESTED_JOIN = 1.0  # mm; a wider gap is a missing line
_SEE = "`camgen preview` marks the place."


def closed_checks(sheet: Sheet, forks: Floats, keys: Parameters, scale: Scale) -> list[Check]:
    faults = (
        []
        if keys.ignore_open and sheet.loops
        else list(islice(_open(sheet, forks, keys, scale), MOST_OF_A_KIND))
    )
    if not sheet.loops and not faults:
        faults = [Check("closed", False, None, None, "nothing in the drawing closes into an outline.")]
    return faults or [Check("closed", True, None, None, "the outlines are closed")]


def _open(sheet: Sheet, forks: Floats, keys: Parameters, scale: Scale) -> Iterator[Check]:
    for fork in forks:
        message = (
            f"more than two lines meet at {scale.place(fork)}, so the outline could go either way. "
            f"Delete the extra line, or leave out its layer with drawing.layers. {_SEE}"
        )
        yield Check("closed", False, None, None, message, position=_position(fork))
    chains = sheet.broken if sheet.loops else sheet.broken + sheet.strays
    if not chains:
        return
    # The longest chain is the likeliest outline, so its gaps come first.
    chains = sorted(chains, key=lambda one: -one.contour.length)
    told: set[bytes] = set()
    for end, other in zip(*(ends.reshape(-1, 2) for ends in nearest_ends(chains)), strict=True):
        if end.tobytes() in told or (
            len(forks) and norm(forks - end).min() <= keys.join_tolerance + CONCENTRIC
        ):
            continue
        told |= {end.tobytes(), other.tobytes()}
        gap = float(norm(other - end))
        way_out = (
            f"set drawing.join_tolerance = {math.floor(gap * 100 + 1 + 1e-6) / 100:g} mm"
            if gap < WIDEST_SUGGESTED_JOIN
            else "if it is no part of the outline, use drawing.layers or set drawing.ignore_open = true"
        )
        message = (
            f"the outline is open at {scale.place(end)}: the nearest other end is {gap:.4g} mm away, at "
            f"{scale.place(other)}, and gaps are joined up to {keys.join_tolerance:g} mm. "
            f"Close it in CAD, or {way_out}. {_SEE}"
        )
        yield Check("closed", False, gap, keys.join_tolerance, message, position=_position(end))


def crossing_checks(sheet: Sheet, parts: Sequence[DrawnPart], scale: Scale, cutting: bool) -> list[Check]:
    """Loops that cross each other or leave a doubt are only advice until a part is to be cut from them."""
    outlines = {part.outline for part in parts}
    used = outlines.union(*(part.openings for part in parts))
    severity = Severity.ERROR if cutting else Severity.ADVICE
    faults, told = [], set()
    for first, second, place in sheet.crossings:
        layers = sheet.loops[first].layer, sheet.loops[second].layer
        if first == second and first in used:
            message = (
                f"{_named(sheet, first)} crosses or touches itself at {scale.place(place)}. Redraw it there."
            )
            faults.append(
                Check("crossing", False, None, None, f"{message} {_SEE}", position=_position(place))
            )
        elif used & {first, second} and layers not in told:
            told.add(layers)
            message = (
                f"{_named(sheet, second)} crosses or touches {_named(sheet, first)} at {scale.place(place)}, "
                f"so it is neither a hole nor a part. {_way_out(sheet, *layers)} {_SEE}"
            )
            faults.append(Check("crossing", False, None, None, message, severity, position=_position(place)))
    faults = faults[:MOST_OF_A_KIND] or [Check("crossing", True, None, None, "no outlines cross")]
    doubts = chain(_frames(sheet, parts, scale, severity), _counterbores(sheet, parts, scale, severity))
    return faults + list(islice(doubts, 1))


def _frames(sheet: Sheet, parts: Sequence[DrawnPart], scale: Scale, severity: Severity) -> Iterator[Check]:
    """A border or a blank drawn round a part would make the part an opening, and lose its holes."""
    outlines, held = {part.outline for part in parts}, Counter(sheet.parents)
    openings = {
        index: part.outline
        for part in parts
        for index in part.openings
        if part.keys.outline is None and (index not in part.circles or held[index] > 1)
    }
    for index, parent in enumerate(sheet.parents):
        if parent in openings and index not in outlines:
            frame, place = openings[parent], sheet.loops[parent].points[0]
            message = (
                f"{_named(sheet, parent)}, at {scale.place(place)}, has holes of its own, so "
                f"{_named(sheet, frame)} round it may be a border or the blank. Set drawing.outline = "
                f"{parent + 1} if it is the part, or drawing.outline = {frame + 1} if it is an opening."
            )
            yield Check("outline", False, None, None, message, severity, position=_position(place))


def _counterbores(
    sheet: Sheet, parts: Sequence[DrawnPart], scale: Scale, severity: Severity
) -> Iterator[Check]:
    holes = {index: circle for part in parts for index, circle in part.circles.items()}
    holders = set(sheet.parents)
    for index, parent in enumerate(sheet.parents):
        inner = circle_of(sheet.loops[index], True) if parent in holes and index not in holders else None
        if inner and norm(inner.centre - holes[parent].centre) <= CONCENTRIC:
            message = (
                f"circles of {inner.diameter:.6g} mm and {holes[parent].diameter:.6g} mm share the centre "
                f"{scale.place(inner.centre)}, as for a counterbore, but only holes right through are cut. "
                f"{_way_out(sheet, sheet.loops[index].layer, sheet.loops[parent].layer)}"
            )
            yield Check("hole_sizes", False, None, None, message, severity, position=_position(inner.centre))


def _way_out(sheet: Sheet, kept: str, dropped: str) -> str:
    if kept == dropped or dropped == sheet.loops[0].layer:
        return "Delete one of them in CAD, or put it on a layer that drawing.layers leaves out."
    layers = dict.fromkeys(loop.layer for loop in sheet.loops if loop.layer != dropped)
    names = ", ".join(f'"{layer}"' for layer in islice(layers, 12))
    return f'To leave out layer "{dropped}", set drawing.layers = [{names}].'


def _named(sheet: Sheet, index: int) -> str:
    return f'loop {index + 1} (layer "{sheet.loops[index].layer}")'


def _position(point: Floats) -> tuple[float, ...]:
    return tuple((np.round(point, 6) + 0.0).tolist())
