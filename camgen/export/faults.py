"""Failed checks in a picture: a numbered mark where each happens, and the list that explains them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from camgen.export import lettering, style
from camgen.export.page import MARGIN, ROW, Page, letters
from camgen.export.trace import Trace
from camgen.geometry.vectors import Floats, norm, turned
from camgen.model.move import Program
from camgen.model.report import Check

_SAME_PLACE = 1e-3  # mm; a check's position is rounded
_MOST_LISTED = 12
_MOST_LINES = 2
_LABEL_REACH = (48.0, 85.0, 120.0)  # points from a mark to its label, nearest first
_LABEL_SIZE = (92.0, 22.0)  # points


class Fault(NamedTuple):
    number: int
    check: Check
    place: Floats | None  # X, Y, Z; None where it happens nowhere in particular
    chord: int | None  # of the trace, nearest that place among those of its line


def locate_faults(checks: Sequence[Check], program: Program, trace: Trace) -> list[Fault]:
    """A check with a line and no position is placed where that line's move ends."""
    lines = np.array([move.line for move in program.moves], dtype=np.intp)[trace.moves]
    faults = []
    for number, check in enumerate(dict.fromkeys(checks), 1):
        given = _on_part(check, program)
        known = np.isfinite(given)
        chords, chord, place = np.flatnonzero(lines == check.line), None, np.zeros(3)
        if len(chords):
            near = nearest_on(trace.only(chords), given) if known[:2].all() else trace.ends[chords]
            best = int(np.nansum((near - given) ** 2, axis=1)[::-1].argmin())
            chord, place = int(chords[-1 - best]), near[-1 - best]
        found = len(chords) or known[:2].all()
        faults.append(Fault(number, check, np.where(known, given, place) if found else None, chord))
    return faults


def _on_part(check: Check, program: Program) -> Floats:
    """Its position, NaN where not given. One that is a move's own coordinates is turned back by that A."""
    given = np.array((*(check.position or ()), np.nan, np.nan, np.nan)[:3], dtype=float)
    for end in (end for move in program.moves if move.line == check.line for end in (move.end, move.start)):
        if np.allclose(end[:3], given, rtol=0, atol=_SAME_PLACE):
            return np.append(given[0], turned(given[1:], np.radians(np.nan_to_num(end[3]))))
    return given


def nearest_on(trace: Trace, place: Floats) -> Floats:
    """The point of each chord nearest `place`, leaving out the axes that it does not give."""
    known = np.isfinite(place)
    along, reach = trace.ends - trace.starts, np.where(known, place, 0) - trace.starts
    squares = (along**2 * known).sum(axis=1)
    share = np.divide(
        (reach * along * known).sum(axis=1), squares, out=np.ones(len(trace)), where=squares > 0
    )
    return np.asarray(trace.starts + along * np.clip(share, 0, 1)[:, None])


def mark_faults(axes: Axes, faults: Sequence[Fault], project: Callable[[Floats], Floats]) -> None:
    """Rings each fault that is in view, with its label clear of the others and inside the panel."""
    to_points = 72 / axes.figure.dpi
    low, high = axes.bbox.get_points() * to_points
    placed = [(f, project(f.place[None])[0]) for f in faults[:_MOST_LISTED] if f.place is not None]
    spots = [axes.transData.transform(point) * to_points for _, point in placed]
    taken = spots + [text.get_transform().transform(text.get_position()) * to_points for text in axes.texts]
    for (fault, point), spot in zip(placed, spots, strict=True):
        if not ((spot >= low) & (spot <= high)).all():
            continue
        label = _free_place(spot, taken, low, high)
        taken.append(label)
        style.stroke(axes, point[None], RING, 40)
        line = "" if fault.check.line is None else f": line {fault.check.line}"
        axes.annotate(
            f"{fault.number}{line}",
            tuple(point),
            tuple(label - spot),
            textcoords="offset points",
            ha="center",
            va="center",
            size=11,
            weight="bold",
            color="white",
            zorder=41,
            bbox={"boxstyle": "round,pad=0.25", "facecolor": style.BAD, "edgecolor": "white"},
            arrowprops={"arrowstyle": "-", "color": style.BAD, "shrinkA": 0, "shrinkB": 7},
        )


RING: style.Look = {
    "marker": "o",
    "markersize": 14,
    "markerfacecolor": "none",
    "markeredgewidth": 2,
    "color": style.BAD,
    "linestyle": "",
}


def _free_place(spot: Floats, taken: Sequence[Floats], low: Floats, high: Floats) -> Floats:
    angles = np.radians([40, 140, -40, -140, 90, -90, 15, 165, -15, -165])
    places = np.vstack([spot + turned(np.array([reach, 0.0]), angles) for reach in _LABEL_REACH])
    size = np.array(_LABEL_SIZE)
    outside = ((places - size / 2 < low) | (places + size / 2 > high)).any(axis=1)
    clashes = (np.abs(places[:, None] - np.array(taken)) < size).all(axis=2).sum(axis=1)
    return np.asarray(places[np.argmin(clashes + len(taken) * outside + 1e-6 * norm(places - spot))])


def fault_lines(checks: Sequence[Check], width: float) -> list[tuple[str, str]]:
    """The list as rows of a number and words, for a page of this width."""
    rows, unique = [], list(dict.fromkeys(checks))
    for number, check in enumerate(unique[:_MOST_LISTED], 1):
        named = check.line is None or f"line {check.line}" in check.message.lower()
        words = f"{check.name}{'' if named else f', line {check.line}'}: {check.message}"
        lines = lettering.wrapped(words, letters(width - 2 * MARGIN - 0.5), _MOST_LINES)
        rows += [("" if place else str(number), line) for place, line in enumerate(lines)]
    if len(unique) > _MOST_LISTED:
        rows.append(("", f"and {len(unique) - _MOST_LISTED} more"))
    return rows


def list_height(rows: Sequence[tuple[str, str]]) -> float:
    return 0.6 + ROW * len(rows) if rows else 0.0


def list_faults(page: Page, rows: Sequence[tuple[str, str]]) -> None:
    """At the foot of a page that was made `list_height` taller for it."""
    top = page.height - list_height(rows) + 0.15
    if rows:
        page.write(MARGIN, top, "Faults", size=13, weight="bold", color=style.BAD)
    for place, (number, words) in enumerate(rows, 1):
        page.write(MARGIN + 0.25, top + place * ROW, number, weight="bold", color=style.BAD, ha="right")
        page.write(MARGIN + 0.4, top + place * ROW, words)
