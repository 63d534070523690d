"""The picture of a bare program: its path from above, from the front and in perspective."""

import math

import numpy as np

from camgen.export import lettering, style
from camgen.export.faults import RING, fault_lines, list_faults, list_height, locate_faults, mark_faults
from camgen.export.page import Box, draw_triad, new_page
from camgen.export.strokes import Stroke, draw_paths, from_above, move_strokes
from camgen.export.trace import Trace, trace_moves
from camgen.geometry.vectors import Floats, Ints
from camgen.model.keys import Units
from camgen.model.move import MoveKind, Program
from camgen.model.report import Report

_WIDTH, _HEIGHT = 18.0, 11.0
_SQUARE_ON = Box(0.9, 1.6, 5.6, 8.9)  # shared by the views from above and from the front
_BETWEEN_VIEWS = 0.8
_GUIDE: style.Look = {"color": style.RULE, "linewidth": 0.8}
_OBLIQUE = Box(6.9, 1.6, 7.0, 8.9)
_COLUMN = 14.3
_SAG_SHARE = 1e-4  # of the path's size: under a pixel
_AZIMUTH, _ELEVATION = math.radians(30), math.radians(32)
_OBLIQUE_AXES = np.array(
    [
        (math.cos(_AZIMUTH), -math.sin(_AZIMUTH) * math.sin(_ELEVATION)),
        (math.sin(_AZIMUTH), math.cos(_AZIMUTH) * math.sin(_ELEVATION)),
        (0.0, math.cos(_ELEVATION)),
    ]
)


def backplot_png(program: Program, title: str, *, units: Units = Units.MM) -> bytes:
    """Where the program turns A, the path is drawn on the part as it stands at A0."""
    size = np.ptp(_or_origin(trace_moves(program.moves, math.inf).points), axis=0).max()
    trace = trace_moves(program.moves, _SAG_SHARE * max(size, 1.0))
    strokes, points = move_strokes(program, {}), _or_origin(trace.points)
    failed = Report(checks=program.checks).errors
    faults, listed = locate_faults(failed, program, trace), fault_lines(failed, _WIDTH)
    turns = any(move.end[3] != 0 and math.isfinite(move.end[3]) for move in program.moves)
    subtitle = "Path of the tool's tip" + (", drawn on the part as it stands at A0" if turns else "")
    unit, (upper, lower) = lettering.unit_name(units), _share_height(points)
    drum = _drum(trace.only(strokes[trace.moves] != Stroke.RAPID)) if turns else np.empty((0, 3))
    points = np.vstack([points, drum[np.isfinite(drum[:, 0])]])
    with new_page(_WIDTH, _HEIGHT + list_height(listed)) as page:
        badge = ("The control would refuse it", style.BAD) if failed else ("Not simulated", style.MUTED)
        page.heading(title, subtitle, badge)
        for box, name, note, project in (
            (upper, "From above", f"X and Y, {unit}", from_above),
            (lower, "From the front", f"X and Z, {unit}", _from_front),
            (_OBLIQUE, "In 3D", "from the front right", _oblique),
        ):
            axes = page.view(box, name, note, project(points), units)
            style.stroke(axes, project(drum), _GUIDE, 1)
            legend = draw_paths(axes, trace, strokes, project)
            mark_faults(axes, faults, project)
        draw_triad(axes, _OBLIQUE_AXES)
        if len(drum):
            legend["Cylinder round the cuts"] = style.sample_line(_GUIDE)
        if not len(trace):
            axes.text(0.5, 0.5, "The program moves nothing", ha="center", transform=axes.transAxes)
        if any(fault.place is not None for fault in faults):
            legend["Fault, with its line"] = style.sample_line({**RING, "markersize": 11})
        top = page.table(_COLUMN, _SQUARE_ON.top, "Key figures", _figure_rows(program, trace, strokes, units))
        page.legend(_COLUMN, top, legend)
        list_faults(page, listed)
        return page.png()


def _or_origin(points: Floats) -> Floats:
    return points if len(points) else np.array([(-1.0, -1.0, -1.0), (1.0, 1.0, 1.0)])


def _share_height(points: Floats) -> tuple[Box, Box]:
    _, depth, height = np.ptp(points, axis=0) + 1
    left, top, width, whole = _SQUARE_ON
    upper = (whole - _BETWEEN_VIEWS) * float(np.clip(depth / (depth + height), 0.45, 0.7))
    return Box(left, top, width, upper), Box(
        left, top + upper + _BETWEEN_VIEWS, width, whole - upper - _BETWEEN_VIEWS
    )


def _drum(cuts: Trace) -> Floats:
    """The ends and four sides of a cylinder about X, which give a wrapped path its depth."""
    if not len(cuts):
        return np.empty((0, 3))
    points, angles = cuts.points, np.linspace(0, math.tau, 121)
    rim = np.median(np.hypot(points[:, 1], points[:, 2])) * np.column_stack([np.cos(angles), np.sin(angles)])
    near, far = (np.insert(rim, 0, x, axis=1) for x in (points[:, 0].min(), points[:, 0].max()))
    lift = np.full(3, np.nan)
    return np.vstack([near, lift, far, *(row for i in range(0, 120, 30) for row in (lift, near[i], far[i]))])


def _from_front(points: Floats) -> Floats:
    return points[:, ::2]


def _oblique(points: Floats) -> Floats:
    return np.asarray(points @ _OBLIQUE_AXES)


def _figure_rows(program: Program, trace: Trace, strokes: Ints, units: Units) -> list[tuple[str, str]]:
    moves = program.moves
    tools = dict.fromkeys(f"T{move.state.tool}" for move in moves if move.state.tool is not None)
    rows = [
        ("Program", f"{len(program.text.splitlines()):,} lines"),
        ("Moves", f"{len(np.unique(trace.moves)):,}"),
        ("Tools", ", ".join(tools) or "none named"),
    ]
    if stops := sum(move.kind is MoveKind.STOP for move in moves):
        rows.append(("Stops", str(stops)))
    lengths = np.linalg.norm(trace.ends - trace.starts, axis=1)
    fed = lengths[strokes[trace.moves] != Stroke.RAPID].sum() / units.scale
    rows.append(("Length at feed", f"{fed:,.1f} {lettering.unit_name(units)}"))
    ends = np.array([(move.start, move.end) for move in moves], dtype=float).reshape(-1, 4)
    if not np.nan_to_num(
        ends[:, 3]
    ).any():  # then the trace is in program coordinates, and has arcs' extremes
        arcs = np.array([move.kind is MoveKind.ARC for move in moves], dtype=bool)[trace.moves]
        ends = np.vstack([ends[:, :3], trace.ends[arcs]])
    for name, column in zip("XYZA", ends.T, strict=False):
        if len(given := column[np.isfinite(column)]):
            scale, unit = (1.0, "°") if name == "A" else (units.scale, f" {lettering.unit_name(units)}")
            low, high = (
                lettering.number(end / scale, 2 if scale == 1 else 3) for end in (given.min(), given.max())
            )
            rows.append((name, f"{low} to {high}{unit}"))
    return rows
