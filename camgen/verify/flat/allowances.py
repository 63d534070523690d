"""Stock that the job lets stay on a wall: tabs, and inside corners that no cutter reaches."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.vectors import Floats, Ints
from camgen.model.setup import FlatSetup, Tab
from camgen.verify.body import END_MILLS
from camgen.verify.findings import SAME_VALUE
from camgen.verify.flat.nearest import least_gaps
from camgen.verify.flat.shape import Shape
from camgen.verify.flat.strokes import bare

TAB_SLACK = 0.25  # mm; a tab may be this much wider on each side, and taller, than the job says
RAIL_SAG = 0.005  # mm; of the polygons that tell where a tab keeps a cutter off
FITS = 2e-4  # mm; a cutter that overlaps the walls by less fits between them
NECK_SLACK = 0.005  # mm; a cutter needs this much room on each side to be sent through a neck
CORNER_SLACK = 0.01  # mm; the path's tolerance is magnified where it stops short of a corner


def end_mill_radii(setup: FlatSetup) -> list[float]:
    return sorted({tool.radius for tool in setup.tools if tool.kind in END_MILLS})


def wall_feet(shape: Shape, setup: FlatSetup) -> Floats:
    """The height down to which each point of the walls must be cut."""
    feet = shape.walls.foot.copy()
    for height in {tab.height for tab in setup.tabs}:
        for radius in end_mill_radii(setup):
            beside = _kept_off(shape, [tab for tab in setup.tabs if tab.height >= height], radius)
            feet[beside] = np.maximum(feet[beside], shape.part.bottom + height + TAB_SLACK)
    return feet


def corner_stock(shape: Shape, setup: FlatSetup) -> Floats:
    """What the smallest cutter, going wherever it fits, leaves on each point of the walls; else negative.

    A round hole has no corners, and neither has a pocket that the cutter cannot enter: both must be cut.
    """
    walls, left = shape.walls, np.full(len(shape.walls.foot), -1.0)
    if not (setup.cut.accept_corners and (radii := end_mill_radii(setup))):
        return left
    radius = radii[0] + max(setup.tolerance, NECK_SLACK)
    for foot in set(walls.foot.tolist()):
        rows = np.flatnonzero((walls.top > foot) & (walls.foot <= foot))
        points = walls.points[rows]
        centres = points + radius * walls.normals[rows]
        fits = least_gaps(centres, bare(points, points), 0.0, radius)[0] >= radius - FITS
        for index, feature in enumerate(shape.features):
            own = walls.feature[rows] == index
            if feature.floor == foot and not feature.hole and (fits & own).any():
                blocked, reached = rows[own & ~fits], centres[own & fits]
                gaps, _ = least_gaps(walls.points[blocked], bare(reached, reached), 0.0, 4 * radius)
                left[blocked] = gaps - radius + setup.tolerance + CORNER_SLACK
    return left


def _kept_off(shape: Shape, tabs: Sequence[Tab], radius: float) -> Ints:
    """The points of the outline that a cutter cannot come up to without cutting a tab.

    The *rail* is the way of its centre round the part. It loses the stretches beside each tab, and those in
    a bay that a tab shuts off.
    """
    part = shape.outline.plan.simplify(RAIL_SAG)
    rail = part.buffer(radius, quad_segs=32).exterior
    bars = shapely.union_all([_strip(tab, part).buffer(radius + TAB_SLACK) for tab in tabs])
    surround = rail.convex_hull.buffer(radius)
    rooms = shapely.get_parts(surround.difference(shapely.Polygon(rail)).difference(bars))
    reached = shapely.union_all(rooms[shapely.dwithin(rooms, surround.exterior, RAIL_SAG)])
    lost = rail.difference(reached.buffer(RAIL_SAG))
    zone = lost.buffer(4 * radius)
    shapely.prepare(zone)
    rows = np.flatnonzero((shape.walls.feature == 0) & shapely.contains_xy(zone, shape.walls.points))
    points, nearby = shapely.points(shape.walls.points[rows]), rail.intersection(zone.buffer(4 * radius))
    return rows[shapely.distance(points, lost) <= shapely.distance(points, nearby) + SAME_VALUE]


def _strip(tab: Tab, part: BaseGeometry) -> BaseGeometry:
    """The tab from above, from the wall outwards."""
    ends = np.array(tab.position) + np.outer((-tab.width / 2, part.length), tab.outward)
    strip = shapely.LineString(ends).buffer(tab.width / 2, cap_style="flat")
    pieces: list[BaseGeometry] = list(shapely.get_parts(strip.difference(part)))
    return min(pieces, key=shapely.Point(tab.position).distance)
