"""A flat job from above: the whole of it, and a close-up."""

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from shapely.geometry.base import BaseGeometry

from camgen.export import lettering, style
from camgen.export.faults import RING, mark_faults
from camgen.export.page import Box, Page, frame
from camgen.export.scene import SAME_HEIGHT, Scene
from camgen.export.strokes import Stroke, draw_paths, from_above
from camgen.geometry.vectors import Floats

TAB: style.Look = {"facecolor": "#4a4038", "edgecolor": "#2a231d", "linewidth": 0.8}
_HOLE: style.Look = {**style.PART, "facecolor": "white"}
ZERO: style.Look = {
    "marker": "+",
    "markersize": 15,
    "markeredgewidth": 1.2,
    "color": style.INK,
    "linestyle": "",
}
_WORKHOLDING_SHOWN = 0.12  # share of the blank's size by which the view grows to take in clamps and jaws
_CUTTERS_ACROSS = 2.4  # the least height of the close-up, in cutter diameters
_LABEL_ROOM = 16  # points; a smaller body is not labelled
_LETTER = 6.5  # points


def draw_overview(page: Page, box: Box, scene: Scene) -> tuple[Axes, dict[str, Artist]]:
    """Returns the panel and the legend's entries."""
    units = scene.setup.units
    axes = page.view(box, "From above", f"X and Y, {lettering.unit_name(units)}", _extent(scene), units)
    legend = _draw(axes, scene)
    style.stroke(axes, np.zeros((1, 2)), ZERO, 25)
    legend["Work zero"] = style.sample_line({**ZERO, "markersize": 12})
    if any(fault.place is not None for fault in scene.faults):
        legend["Fault, with its line"] = style.sample_line({**RING, "markersize": 11})
    return axes, legend


def draw_close_up(page: Page, box: Box, scene: Scene, overview: Axes) -> None:
    """Also frames the place on the `overview`."""
    focus, pose, units = scene.focus, scene.pose, scene.setup.units
    centre, half, note = focus.point, np.array([focus.span / 2, 0.0]), ""
    if pose:
        centre = (focus.point + pose.tip[:2]) / 2
        half = np.maximum(half, _CUTTERS_ACROSS * pose.tool.radius)
        note = f"T{pose.tool.number}, Ø{lettering.length(pose.tool.diameter, units)}"
    axes = page.view(box, focus.title, note, np.array([centre - half, centre + half, focus.point]), units)
    _draw(axes, scene)
    mark_faults(axes, scene.faults, from_above)
    frame(overview, axes)


def _extent(scene: Scene) -> Floats:
    """The blank, the cutter's track and the faults, and as much of the workholding as explains it."""
    blank = np.reshape(scene.blank.bounds, (2, 2))
    margin = _WORKHOLDING_SHOWN * np.ptp(blank, axis=0).max()
    held = [
        np.reshape(region.bounds, (2, 2)).clip(blank[0] - margin, blank[1] + margin)
        for _, region in scene.bodies
    ]
    fed = scene.trace.only(scene.strokes[scene.trace.moves] != Stroke.RAPID).points[:, :2]
    places = [fault.place[:2] for fault in scene.faults if fault.place is not None]
    cutter = (
        [scene.pose.tip[:2] + side * 1.3 * scene.pose.tool.radius for side in (-1, 1)] if scene.pose else []
    )
    return np.vstack([blank, np.reshape(scene.walls[0].contour.bounds, (2, 2)), fed, *held, *places, *cutter])


def _draw(axes: Axes, scene: Scene) -> dict[str, Artist]:
    legend: dict[str, Artist] = {"Blank": style.swatch(style.BLANK), "Part": style.swatch(style.PART)}
    style.fill(axes, scene.blank, style.BLANK, 1)
    style.fill(axes, scene.outline, _HOLE, 2)
    if len(scene.slabs) > 1:
        legend["Blind hole or pocket"] = style.swatch(style.BLIND)
    if any(wall.floor == scene.part.bottom for wall in scene.walls[1:]):
        legend["Through hole or pocket"] = style.swatch(_HOLE)
    for _, top, region in scene.slabs:
        style.fill(axes, region, style.PART if top == scene.part.top else style.BLIND, 3)
    for tab in scene.tabs:
        style.fill(axes, tab, TAB, 20)
        legend["Tab"] = style.swatch(TAB)
    legend |= _draw_workholding(axes, scene)
    legend |= draw_paths(axes, scene.trace, scene.strokes)
    if scene.pose:
        x, y = scene.pose.tip[:2]
        axes.add_artist(Circle((x, y), scene.pose.tool.radius, zorder=22, **style.CUTTER))
        style.stroke(axes, scene.pose.tip[None], {"marker": ".", "color": style.CUTTER["edgecolor"]}, 23)
        legend["Cutter, to scale"] = style.swatch(style.CUTTER)
    return legend


def _draw_workholding(axes: Axes, scene: Scene) -> dict[str, Artist]:
    """Bodies take the colour of the stage in which they go on. What lies under the blank is outlined."""
    legend: dict[str, Artist] = {}
    last = len(scene.setup.stops) + 1
    for body, region in sorted(scene.bodies, key=lambda pair: (pair[0].stages, pair[0].solid.top)):
        stage = min(body.stages, default=1)
        if body.solid.top <= scene.part.bottom + SAME_HEIGHT:
            style.fill(
                axes, region.difference(scene.blank), {**style.workholding(stage), "linewidth": 0}, 0.5
            )
            style.fill(axes, region, style.hidden_workholding(stage), 4)
            legend["Workholding below the part"] = style.swatch(style.hidden_workholding(stage))
        else:
            style.fill(axes, region, style.workholding(stage), 5)
            stages = f", stage {', '.join(map(str, body.stages))}" if last > 1 else ""
            legend[f"Workholding{stages}"] = style.swatch(style.workholding(stage))
    return legend


def name_workholding(axes: Axes, scene: Scene) -> None:
    """Each body's name, on a piece of it that is in view and that no higher body or other label covers."""
    marks = shapely.MultiPoint([(0, 0), *(text.get_position() for text in axes.texts)])
    covered = shapely.union_all([marks.buffer(_LABEL_ROOM * _point_size(axes)), *scene.tabs])
    for body, region in sorted(scene.bodies, key=lambda pair: -pair[0].solid.top):
        seen = region.difference(covered)
        covered = covered.union(region)
        if body.solid.top <= scene.part.bottom + SAME_HEIGHT:
            seen = seen.difference(scene.blank.union(scene.outline))
        name_body(axes, body.name, seen, min(body.stages, default=1))


def name_body(axes: Axes, name: str, region: BaseGeometry, stage: int) -> BaseGeometry:
    """In the widest part of `region` that is in view, if there is room. Returns what the label covers."""
    point = _point_size(axes)
    seen = region.intersection(shapely.box(*axes.viewLim.extents).buffer(-_LABEL_ROOM * point / 2))
    spoke = shapely.maximum_inscribed_circle([seen], point)[0] if seen.area > 0 else None
    if spoke is None or spoke.length <= _LABEL_ROOM * point / 2:
        return shapely.Polygon()
    x, y = map(float, spoke.coords[0])
    name = lettering.shortened(name, 18)
    colour = style.workholding(stage)["edgecolor"]
    axes.text(x, y, name, size=11, color=colour, ha="center", va="center", bbox=style.LABEL, zorder=26)
    wide, high = (_LABEL_ROOM + _LETTER * len(name) / 2) * point, _LABEL_ROOM * point / 2
    return shapely.box(x - wide, y - high, x + wide, y + high)


def _point_size(axes: Axes) -> float:
    """The millimetres in one point of type."""
    return float(axes.viewLim.width / (axes.bbox.width * 72 / axes.figure.dpi))
