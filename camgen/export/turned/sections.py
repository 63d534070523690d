"""Two upright cuts through a turned job at the moment shown: the set-up, and a close-up of the cutter."""

import re

import numpy as np
import shapely
from manifold3d import Manifold  # type: ignore[import-not-found,unused-ignore]
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from shapely.geometry.base import BaseGeometry

from camgen.export import lettering, style
from camgen.export.cutter import draw_tool
from camgen.export.faults import mark_faults
from camgen.export.page import Box, Page
from camgen.export.strokes import LOOKS, Stroke
from camgen.export.top_view import ZERO, name_body
from camgen.export.turned.cam_solid import revolved
from camgen.export.turned.scene import Scene
from camgen.geometry.vectors import Floats, left, norm, unit
from camgen.model.solid import Axis, Revolved

_WORKHOLDING_SHOWN = 0.12  # of the part's size: how far the view runs on into a chuck or a tailstock
_HOLDER_SHOWN = 0.3  # of the stick-out
_PLUNGE = 0.1  # of a chord's length: with less of it level, the cutter has no way across which to look
_CUTTERS_ACROSS = 1.1  # the least half width of the close-up, in cutter diameters


class Plane:
    """Upright, through a point on the machine. Places in it are (the step along `across`, Z)."""

    def __init__(self, through: Floats, across: Floats) -> None:
        turn = np.array([(*across, 0.0), (0.0, 0.0, 1.0), (*-left(across), 0.0)])
        self.matrix = np.column_stack([turn, -turn @ (*through[:2], 0.0)])

    def seen(self, points: Floats) -> Floats:
        """With the distance in front of the plane as a third coordinate."""
        return np.asarray(points @ self.matrix[:, :3].T + self.matrix[:, 3])

    def cut(self, solid: Manifold, placement: Floats) -> BaseGeometry:
        loops = solid.transform(placement).transform(self.matrix).slice(0.0).to_polygons()
        return shapely.build_area(shapely.MultiLineString([np.vstack([loop, loop[:1]]) for loop in loops]))


def draw_set_up(page: Page, box: Box, scene: Scene) -> dict[str, Artist]:
    """Through the part's axis. Returns the legend's entries."""
    pose, units = scene.pose, scene.setup.units
    tip = scene.on_machine(pose.tip) if pose else np.zeros(3)
    across = np.array([1.0, 0.0]) if scene.rotary or not tip[:2].any() else unit(tip[:2])
    plane, blank = Plane(np.zeros(3), across), _section(scene.part.blank, scene.sag)
    bodies = [(body.name, _section(body.solid, scene.sag)) for body in scene.setup.workholding]

    corners, margin = np.reshape(blank.bounds, (2, 2)), _WORKHOLDING_SHOWN * scene.size
    places = [*corners]
    for _, region in bodies:
        nearest = shapely.get_coordinates(shapely.shortest_line(region, blank))[0]
        places += [*np.reshape(region.bounds, (2, 2)).clip(nearest - margin, nearest + margin)]
    faults = [plane.seen(scene.on_machine(f.place)) for f in scene.faults if f.place is not None]
    places += [place[:2] + side for place in faults for side in (-margin, margin)]
    x, z, _ = plane.seen(tip)
    if pose:
        top, half = z + (1 + _HOLDER_SHOWN) * pose.tool.stickout, pose.tool.holder_diameter / 2
        places += [(x - half, top), (x + half, top), (x, z)]
    note = f"{'X' if scene.rotary else 'radius'} and Z, {lettering.unit_name(units)}"
    axes = page.view(box, "Set-up, in section", note, np.array(places), units)
    style.fill(axes, blank, style.BLANK, 1)
    style.fill(axes, plane.cut(scene.solid, scene.placement), style.PART, 3)
    style.stroke(axes, np.zeros((1, 2)), ZERO, 25)
    covered: BaseGeometry = shapely.Point(0, 0).buffer(margin / 2)
    for name, region in bodies:
        style.fill(axes, region, style.workholding(1), 5)
        # A few words fit, and the drawing shows what the body belongs to.
        covered = covered.union(
            name_body(axes, re.sub(r"^mandrel | (in|at|for) .*", "", name), region.difference(covered), 1)
        )
    legend: dict[str, Artist] = {"Cut away": style.swatch(style.BLANK)}
    legend |= {"Workholding": style.swatch(style.workholding(1)), "Work zero": style.sample_line(ZERO)}
    if pose:
        draw_tool(axes, pose.tool, z, x)
        looks = {"Cutter, to scale": style.CUTTER, "Shank": style.SHANK, "Holder": style.HOLDER}
        legend |= {name: style.swatch(look) for name, look in looks.items()}
        _mark_near(axes, scene, plane, pose.tool.holder_diameter / 2)
    return legend


def draw_close_up(page: Page, box: Box, scene: Scene) -> None:
    """Square to the way that the cutter goes, with a dot where each pass comes through."""
    pose, fault, units = scene.pose, scene.shown_fault, scene.setup.units
    if pose is None:
        axes = page.panel(box, "Across the cut")
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "No tool of this job cuts the stock", ha="center", color=style.MUTED)
        return
    tool, tip = pose.tool, scene.on_machine(pose.tip)
    way = tip - scene.on_machine(scene.trace.starts[pose.chord])
    across = left(unit(way[:2])) if norm(way[:2]) > _PLUNGE * np.linalg.norm(way) else np.array([0.0, 1.0])
    plane = Plane(tip, across * np.sign(across[np.abs(across).argmax()]))
    metal = plane.cut(scene.solid, scene.placement)
    blank = plane.cut(revolved(scene.part.section, scene.sag), scene.placement)

    # The cutter's end, and all of the opening that it works in.
    end = shapely.box(-tool.radius, tip[2], tool.radius, tip[2] + tool.diameter)
    gone = shapely.get_parts(blank.difference(metal.buffer(4 * scene.sag)).buffer(-4 * scene.sag))
    opening = shapely.union_all([end, *(piece for piece in gone if piece.intersects(end))])
    reach = max(_CUTTERS_ACROSS * tool.diameter, _WORKHOLDING_SHOWN * scene.size)
    corners = np.reshape(opening.bounds, (2, 2)).clip(np.array([-reach, tip[2] - reach]), (reach, np.inf))
    corners += np.outer((-0.18, 0.18), np.ptp(corners, axis=0))
    title = f"Across the cut at fault {fault.number}" if fault else "Across the cut"
    axes = page.view(box, title, f"T{tool.number}, Ø{lettering.length(tool.diameter, units)}", corners, units)
    style.fill(axes, blank, style.BLANK, 1)
    style.fill(axes, metal, style.PART, 3)
    draw_tool(axes, tool, tip[2])
    _draw_passes(axes, scene, plane)
    _mark_near(axes, scene, plane, tool.radius)


def _section(solid: Revolved, sag: float) -> BaseGeometry:
    outline = solid.section.flatten(sag)
    halves = [outline * (1, side) for side in (-1, 1)]
    return shapely.union_all([shapely.Polygon(h if solid.axis is Axis.X else h[:, ::-1]) for h in halves])


def _draw_passes(axes: Axes, scene: Scene, plane: Plane) -> None:
    cuts = scene.centres.only(scene.cutting)
    starts, ends = (plane.seen(scene.on_machine(points)) for points in (cuts.starts, cuts.ends))
    for stroke in (Stroke.FEED, Stroke.ROUGH, Stroke.FINISH):
        through = (scene.strokes[cuts.moves] == stroke) & ((starts[:, 2] < 0) != (ends[:, 2] < 0))
        before, after = starts[through], ends[through]
        points = before + (after - before) * (before[:, 2:] / (before[:, 2:] - after[:, 2:]))
        dots = {"color": LOOKS[stroke][1]["color"], "marker": ".", "markersize": 5, "linestyle": ""}
        style.stroke(axes, points, dots, 23)


def _mark_near(axes: Axes, scene: Scene, plane: Plane, reach: float) -> None:
    def seen(points: Floats) -> Floats:
        return plane.seen(scene.on_machine(points))

    near = [fault for fault in scene.faults if fault.place is not None and abs(seen(fault.place)[2]) <= reach]
    mark_faults(axes, near, lambda points: seen(points)[:, :2])
