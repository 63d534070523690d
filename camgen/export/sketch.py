"""The picture of a drawing as it was understood, with its faults marked and the first of them close up."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from camgen.export import lettering, style
from camgen.export.faults import Fault, fault_lines, list_faults, list_height, mark_faults
from camgen.export.page import Box, frame, new_page
from camgen.geometry.vectors import Floats
from camgen.model.report import Report
from camgen.model.sketch import Line, Role, Sketch

_WIDTH, _HEIGHT = 18.0, 11.0
_WHOLE = Box(0.9, 1.6, 11.2, 8.9)
_CLOSE_UP = Box(13.1, 6.7, 4.5, 3.8)
_COLUMN = 12.6
_MOST_NUMBERED = 60
_CLOSE_UP_SHARE = 0.04  # of the drawing's size, round a fault that has no size of its own
_GAPS_IN_VIEW = 4
_LOOKS: dict[Role, style.Look] = {
    Role.OUTLINE: {"color": style.INK, "linewidth": 1.4},
    Role.OPENING: {"color": style.BLUE, "linewidth": 1.1},
    Role.LOOP: {"color": style.INK, "linewidth": 1.1},
    Role.OPEN: {"color": style.BAD, "linewidth": 1.8},
    Role.PASSED_OVER: {"color": style.MUTED, "linewidth": 0.9, "linestyle": (0, (4, 2))},
}
_FILLS = {Role.OUTLINE: style.PART["facecolor"], Role.OPENING: "white"}
_ZERO: style.Look = {
    "marker": "+",
    "markersize": 18,
    "markeredgewidth": 2,
    "color": style.GOOD,
    "linestyle": "",
}


def sketch_png(sketch: Sketch, title: str, report: Report) -> bytes:
    failed = list(dict.fromkeys(check for check in report.checks if not check.ok))
    faults = [
        Fault(number, c, np.array(c.position), None) for number, c in enumerate(failed, 1) if c.position
    ]
    points = np.vstack([line.points for line in sketch.lines] or [np.zeros((1, 2))])
    listed, units = fault_lines(failed, _WIDTH), sketch.units
    with new_page(_WIDTH, _HEIGHT + list_height(listed)) as page:
        verdict = "Not ready to cut" if report.ok else "Fails its checks"
        badge = (verdict, style.BAD) if failed else ("Passes its checks", style.GOOD)
        page.heading(title, "The drawing as it was read. Loops are numbered from the largest.", badge)
        whole = page.view(_WHOLE, "Drawing", f"X and Y, {lettering.unit_name(units)}", points, units)
        legend = _draw(whole, sketch)
        _number(whole, sketch.lines)
        mark_faults(whole, faults, np.asarray)
        if faults:
            close = page.view(_CLOSE_UP, f"Fault {faults[0].number}", "", _window(faults[0], points), units)
            _draw(close, sketch)
            mark_faults(close, faults[:1], np.asarray)
            frame(whole, close)
        rows = [lettering.figure_row(figure, units) for figure in report.figures]
        page.legend(_COLUMN, page.table(_COLUMN, _WHOLE.top, "Key figures", rows), legend)
        list_faults(page, listed)
        return page.png()


def _draw(axes: Axes, sketch: Sketch) -> dict[str, Artist]:
    """Returns the legend."""
    filled = [line for line in sketch.lines if line.role in _FILLS]
    colours = [_FILLS[line.role] for line in filled]
    axes.add_artist(PolyCollection([line.points for line in filled], facecolors=colours, zorder=1))
    legend: dict[str, Artist] = {}
    lift = np.full((1, 2), np.nan)
    for role, look in _LOOKS.items():
        if rows := [row for line in sketch.lines if line.role is role for row in (line.points, lift)]:
            style.stroke(axes, np.vstack(rows), look, 2)
            legend[role] = style.sample_line(look)
    if sketch.zeros:
        style.stroke(axes, np.array(sketch.zeros), _ZERO, 3)
        legend["X0 Y0"] = style.sample_line({**_ZERO, "markersize": 10})
    return legend


def _number(axes: Axes, lines: Sequence[Line]) -> None:
    for line in [line for line in lines if line.number][:_MOST_NUMBERED]:
        x, y = line.points[np.argmax(line.points.sum(axis=1))]
        colour = _LOOKS[line.role]["color"]
        axes.annotate(str(line.number), (x, y), (2, 2), textcoords="offset points", size=10, color=colour)


def _window(fault: Fault, points: Floats) -> Floats:
    half = _CLOSE_UP_SHARE * float(np.ptp(points, axis=0).max())
    if fault.check.value:
        half = min(_GAPS_IN_VIEW * fault.check.value, 4 * half)
    return np.asarray(np.array([[-half], [half]]) + fault.check.position)
