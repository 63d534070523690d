"""A flat job from the side: an upright cut through the cutter and the workholding nearest it."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from shapely.geometry.base import BaseGeometry

from camgen.export import lettering, style
from camgen.export.cutter import draw_tool
from camgen.export.faults import mark_faults
from camgen.export.page import Box, Page
from camgen.export.scene import SAME_HEIGHT, Pose, Scene
from camgen.export.strokes import LOOKS, Stroke
from camgen.export.top_view import TAB
from camgen.geometry.vectors import Floats, cross, dot, norm
from camgen.model.keys import LONGEST

_MOST_CANDIDATES = 4000  # places along the path that are tried for the nearest to the workholding
_AS_NEAR = 0.05  # mm; of places this much alike, the one in the close-up is shown
_HOLDER_SHOWN = 0.22  # of the stick-out
_TICK_ROOM = 13  # points between labelled heights


class Cut(NamedTuple):
    """The upright plane of the section. Places in it are measured from the cutter's axis."""

    pose: Pose
    heading: Floats  # towards the right of the view
    reach: float  # to the workholding

    def project(self, points: Floats) -> Floats:
        return np.column_stack([dot(points[:, :2] - self.pose.tip[:2], self.heading), points[:, 2]])

    def through(self, region: BaseGeometry, bottom: float, top: float) -> BaseGeometry:
        """The section of an upright body."""
        line = shapely.LineString(self.pose.tip[:2] + np.outer((-2 * LONGEST, 2 * LONGEST), self.heading))
        pieces = [p for p in shapely.get_parts(region.intersection(line)) if p.length > 0]
        spans = [dot(shapely.get_coordinates(p) - self.pose.tip[:2], self.heading) for p in pieces]
        return shapely.union_all([shapely.box(s.min(), bottom, s.max(), top) for s in spans])


def draw_section(page: Page, box: Box, scene: Scene, overview: Axes) -> dict[str, Artist]:
    """Also marks the plane on the `overview`. Returns the legend's entries."""
    cut, stock, units = _choose_cut(scene), scene.setup.stock.solid, scene.setup.units
    if cut is None:
        axes = page.panel(box, "From the side")
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "No tool of this job cuts the stock", ha="center", color=style.MUTED)
        return {}
    tool, tip = cut.pose.tool, cut.pose.tip
    levels = _levels(scene, cut.pose)
    low = min(scene.part.bottom, tip[2]) - 0.12 * tool.stickout
    high = max(tip[2] + (1 + _HOLDER_SHOWN) * tool.stickout, stock.top + 0.1 * tool.stickout)
    half = tool.holder_diameter / 2
    corners = np.array([(min(-half, 1.25 * cut.reach), low), (max(half, 1.25 * cut.reach), high)])
    steps = f", {len(levels)} Z level{'s' * (len(levels) != 1)}" if len(levels) else ""
    axes = page.view(box, "Side, A–A", f"T{tool.number}{steps}", corners, units)
    _draw_bodies(axes, scene, cut)
    _draw_passes(axes, scene, cut, levels)
    draw_tool(axes, tool, float(tip[2]))
    _label_heights(axes, scene, [float(tip[2]), stock.top, *levels, tip[2] + tool.stickout])
    near = [
        f
        for f in scene.faults
        if f.place is not None and abs(cross(cut.heading, f.place[:2] - tip[:2])) <= tool.radius
    ]
    mark_faults(axes, near, cut.project)
    _mark_plane(overview, cut, axes.get_xlim())
    return {"Shank": style.swatch(style.SHANK), "Holder": style.swatch(style.HOLDER)}


def _choose_cut(scene: Scene) -> Cut | None:
    """At the first fault; else where the cutter, at its deepest, comes nearest the tallest workholding."""
    pose = scene.pose
    if pose is None:
        return None
    standing = [pair for pair in scene.bodies if pair[0].solid.top > scene.part.top + SAME_HEIGHT]
    best: tuple[tuple[float, float], Pose, BaseGeometry] | None = None
    for body, region in standing:
        if scene.fault_pose:
            there = pose if pose.stage in body.stages else None
        else:
            there = _nearest_pose(scene, region, body.stages, pose)
        if there:
            gap = round(region.distance(shapely.Point(there.tip[:2])) / _AS_NEAR)
            rank = (gap, -body.solid.top) if scene.fault_pose else (-body.solid.top, gap)
            best = (rank, there, region) if best is None or rank < best[0] else best
    towards = scene.focus.point - pose.tip[:2]
    if best:
        _, pose, region = best
        towards = np.diff(shapely.shortest_line(shapely.Point(pose.tip[:2]), region).coords, axis=0)[0]
    reach = float(norm(towards))
    if reach < SAME_HEIGHT:
        towards, reach = (-pose.tip[:2] if pose.tip[:2].any() else np.array([1.0, 0.0])), 0.0
    # Look from the front or from the right, never from behind.
    side = 1.0 if towards[np.abs(towards).argmax()] > 0 else -1.0
    return Cut(pose, side * towards / norm(towards), side * reach)


def _nearest_pose(scene: Scene, region: BaseGeometry, stages: tuple[int, ...], usual: Pose) -> Pose | None:
    milling = scene.cutting & (scene.strokes[scene.trace.moves] != Stroke.DRILL)
    chords = np.flatnonzero((milling if milling.any() else scene.cutting) & np.isin(scene.stages, stages))
    if not len(chords):
        return None
    heights = scene.trace.ends[chords, 2]
    chords = chords[heights <= heights.min() + SAME_HEIGHT]
    chords = chords[:: len(chords) // _MOST_CANDIDATES + 1]
    tips = scene.trace.ends[chords]
    gaps = shapely.distance(region, shapely.points(tips[:, :2]))
    near = np.flatnonzero(gaps <= gaps.min() + _AS_NEAR)
    best = near[norm(tips[near, :2] - usual.tip[:2]).argmin()]
    return scene.pose_at(int(chords[best]), tips[best])


def _levels(scene: Scene, pose: Pose) -> Floats:
    """The heights at which this tool cuts level in this stage, from the top down."""
    trace = scene.trace
    own = scene.cutting & (scene.tool_numbers == pose.tool.number) & (scene.stages == pose.stage)
    level = own & (trace.starts[:, 2] == trace.ends[:, 2]) & (scene.strokes[trace.moves] != Stroke.LEAD)
    return np.unique(trace.ends[level, 2])[::-1]


def _draw_bodies(axes: Axes, scene: Scene, cut: Cut) -> None:
    stock = scene.setup.stock.solid
    style.fill(axes, cut.through(scene.blank, stock.bottom, stock.top), style.BLANK, 1)
    metal = shapely.union_all([cut.through(region, bottom, top) for bottom, top, region in scene.slabs])
    style.fill(axes, metal, style.PART, 3)
    for tab, region in zip(scene.setup.tabs, scene.tabs, strict=True):
        style.fill(axes, cut.through(region, scene.part.bottom, scene.part.bottom + tab.height), TAB, 4)
    for body, region in scene.bodies:
        if cut.pose.stage in body.stages:
            section = cut.through(region, body.solid.bottom, body.solid.top)
            style.fill(axes, section, {"facecolor": "white"}, 4.5)
            style.fill(axes, section, style.workholding(min(body.stages)), 5)


def _draw_passes(axes: Axes, scene: Scene, cut: Cut, levels: Floats) -> None:
    """A line for each level, a dot where a pass goes through the plane, and the heights of rapids."""
    left, right = axes.get_xlim()
    trace = scene.trace
    own = (scene.tool_numbers == cut.pose.tool.number) & (scene.stages == cut.pose.stage)
    strokes = scene.strokes[trace.moves]
    for height in levels:
        style.stroke(axes, np.array([(left, height), (right, height)]), {**LOOKS[Stroke.ROUGH][1]}, 6)
    given = np.array([math.isfinite(move.end[2]) for move in scene.program.moves])[trace.moves]
    across = own & given & (strokes == Stroke.RAPID) & (trace.starts[:, 2] == trace.ends[:, 2])
    if across.any():
        height = trace.ends[across, 2].max()
        style.stroke(axes, np.array([(left, height), (right, height)]), LOOKS[Stroke.RAPID][1], 6)
    before, after = (cross(cut.heading, p[:, :2] - cut.pose.tip[:2]) for p in (trace.starts, trace.ends))
    for stroke in (Stroke.FEED, Stroke.ROUGH, Stroke.FINISH):
        chords = own & (strokes == stroke) & ((before < 0) != (after < 0))
        share = (before[chords] / (before[chords] - after[chords]))[:, None]
        points = trace.starts[chords] * (1 - share) + trace.ends[chords] * share
        size = 7 if stroke is Stroke.FINISH else 4
        dots = {"color": LOOKS[stroke][1]["color"], "marker": ".", "markersize": size, "linestyle": ""}
        style.stroke(axes, cut.project(points), dots, 23)


def _label_heights(axes: Axes, scene: Scene, heights: list[float]) -> None:
    """Ticks at the heights that matter, the first of them before those that would crowd them."""
    low, high = axes.get_ylim()
    room = _TICK_ROOM * (high - low) / (axes.bbox.height * 72 / axes.figure.dpi)
    shown: list[float] = []
    for height in heights:
        if low <= height <= high and all(abs(height - other) >= room for other in shown):
            shown.append(height)
    axes.set_yticks(shown, [lettering.in_units(height, scene.setup.units) for height in shown])
    axes.set_yticks([height for height in heights if low <= height <= high], minor=True)


def _mark_plane(overview: Axes, cut: Cut, span: tuple[float, float]) -> None:
    window = shapely.box(*overview.viewLim.extents).buffer(-0.02 * overview.viewLim.width)
    line = shapely.LineString(cut.pose.tip[:2] + np.outer(span, cut.heading)).intersection(window)
    if line.length > 0:
        ends = shapely.get_coordinates(line)
        style.stroke(
            overview, ends, {"color": style.INK, "linewidth": 0.8, "linestyle": (0, (9, 2, 1, 2))}, 24
        )
        for x, y in ends:
            overview.text(
                x, y, "A", size=11, weight="bold", ha="center", va="center", bbox=style.LABEL, zorder=27
            )
