"""Sorts a program's moves by what they are for, and draws each kind in its own line."""

from collections.abc import Callable, Mapping
from enum import IntEnum
from itertools import groupby

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from camgen.export import style
from camgen.export.trace import Trace
from camgen.geometry.vectors import Floats, Ints, norm
from camgen.model.move import Move, MoveKind, Program
from camgen.model.tool import Tool, ToolKind
from camgen.model.toolpath import Role

_END_MILLS = (ToolKind.FLAT, ToolKind.BALL)
_SAME_CHORD_DECIMALS = 4
_CELL = 8.0  # points: a line's neighbours are those in the same squares of this size
_MOST_INK = 0.3  # of those squares
_THINNEST = 0.06  # points


class Stroke(IntEnum):
    """In the order they are drawn."""

    FEED = 0  # the program does not say what for
    ROUGH = 1
    LINK = 2
    FINISH = 3
    LEAD = 4
    DRILL = 5
    RAPID = 6


LOOKS: dict[Stroke, tuple[str, style.Look]] = {
    Stroke.FEED: ("Feed move", {"color": style.BLUE, "linewidth": 0.8}),
    Stroke.ROUGH: ("Roughing", {"color": "#58aee0", "linewidth": 0.7}),
    Stroke.LINK: ("Link, at feed", {"color": "#7b8794", "linewidth": 0.9, "linestyle": (0, (1, 1.5))}),
    Stroke.FINISH: ("Finishing", {"color": style.BLUE, "linewidth": 1.6}),
    Stroke.LEAD: ("Lead or entry", {"color": "#14a05a", "linewidth": 1.2}),
    Stroke.DRILL: ("Drilling", {"color": "#b0217f", "linewidth": 1.4, "marker": "+", "markersize": 8}),
    Stroke.RAPID: ("Rapid", {"color": "#ee6c0c", "linewidth": 1.0, "linestyle": (0, (4, 2.5))}),
}
_BY_ROLE = {
    Role.ROUGH: Stroke.ROUGH,
    Role.FINISH: Stroke.FINISH,
    Role.LEAD: Stroke.LEAD,
    Role.LINK: Stroke.LINK,
}


def move_strokes(program: Program, tools: Mapping[int, Tool]) -> Ints:
    """Each move's Stroke."""
    mills = {number for number, tool in tools.items() if tool.kind in _END_MILLS}

    def stroke_of(move: Move, drilling: bool) -> Stroke:
        if move.kind is MoveKind.RAPID:
            return Stroke.RAPID
        if drilling or move.state.cycle is not None:
            return Stroke.DRILL
        role = program.roles.get(move.line)
        return Stroke.FEED if role is None else _BY_ROLE[role]

    strokes: list[Stroke] = []
    for _, group in groupby(program.moves, lambda move: move.kind is MoveKind.RAPID):
        run = list(group)
        # An end mill that only feeds down is on its way to a cut.
        drilling = all(map(_is_axial, run)) and run[-1].state.tool not in mills
        drilling = drilling and any(move.end[2] < move.start[2] for move in run)
        strokes += [stroke_of(move, drilling) for move in run]
    return np.array(strokes, dtype=np.intp)


def _is_axial(move: Move) -> bool:
    """An axis whose place is not known, being NaN, has not moved."""
    shifts = (abs(move.end[axis] - move.start[axis]) for axis in (0, 1, 3))
    return move.kind is not MoveKind.ARC and not any(shift > 0 for shift in shifts)


def from_above(points: Floats) -> Floats:
    return points[:, :2]


def draw_paths(
    axes: Axes,
    trace: Trace,
    strokes: Ints,
    project: Callable[[Floats], Floats] = from_above,
    *,
    thin: bool = False,
    feet: bool = True,
) -> dict[str, Artist]:
    """`strokes` has one entry a move. Returns the legend's entries.

    With `thin`, lines that lie close together are drawn finer, so that what is under them shows. With
    `feet`, each plunge along Z is marked where it ends.
    """
    legend: dict[str, Artist] = {}
    for stroke, (label, look) in LOOKS.items():
        chords = trace.only(strokes[trace.moves] == stroke)
        if len(chords):
            points = project(_once_each(chords, project).polyline())
            if stroke is Stroke.DRILL and not feet:
                look = {**look, "marker": ""}
            elif stroke is Stroke.DRILL:
                style.stroke(axes, points, {**look, "marker": ""}, 10 + stroke)
                points, look = project(_feet(chords)), {**look, "linestyle": ""}
            share = _thinning(axes, points, look["linewidth"]) if thin and stroke is not Stroke.DRILL else 1
            style.stroke(axes, points, {**look, "linewidth": share * look["linewidth"]}, 10 + stroke)
            legend[label] = style.sample_line(look)
    return legend


def _thinning(axes: Axes, points: Floats, width: float) -> float:
    """The share of `width` at which a line of short chords leaves most of its ground uncovered."""
    places = axes.transData.transform(points) * 72 / axes.figure.dpi
    length = float(np.nansum(norm(np.diff(places, axis=0))))
    cells = len(np.unique(np.floor(places[np.isfinite(places[:, 0])] / _CELL) @ (1, 1j)))
    return float(np.clip(_MOST_INK * cells * _CELL**2 / max(length * width, 1e-9), _THINNEST / width, 1))


def _once_each(trace: Trace, project: Callable[[Floats], Floats]) -> Trace:
    """Levels that lie over one another would thicken lines and fill in dashes."""
    starts, ends = (np.round(project(p), _SAME_CHORD_DECIMALS) @ (1, 1j) for p in (trace.starts, trace.ends))
    return trace.only(np.sort(_firsts(np.minimum(starts, ends), np.maximum(starts, ends))))


def _firsts(*keys: Floats) -> Ints:
    """The first row of each set whose keys are all equal."""
    order = np.lexsort(keys)
    changed = np.any([key[order][1:] != key[order][:-1] for key in keys], axis=0)
    return np.asarray(order[np.concatenate([[True], changed])])


def _feet(trace: Trace) -> Floats:
    ends = trace.ends[np.argsort(trace.ends[:, 2], kind="stable")]
    return ends[_firsts(ends[:, 0], ends[:, 1])]
