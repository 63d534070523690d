"""Stock that the job lets stay on a wall: tabs, and inside corners that no cutter reaches."""

import numpy as np

from camgen.geometry.vectors import Bools, Floats, cross, dot, norm
from camgen.model.setup import FlatSetup, Tab
from camgen.verify.body import END_MILLS
from camgen.verify.nearest import least_gaps
from camgen.verify.shape import Shape, Walls
from camgen.verify.strokes import bare

TAB_SLACK = 0.25  # mm; a tab may be this much wider on each side, and taller, than the job says
FITS = 2e-4  # mm; a cutter that overlaps the walls by less fits between them
NECK_SLACK = 0.005  # mm; a cutter needs this much room on each side to be sent through a neck
CORNER_SLACK = 0.01  # mm; the path's tolerance is magnified where it stops short of a corner


def end_mill_radii(setup: FlatSetup) -> list[float]:
    return sorted({tool.radius for tool in setup.tools if tool.kind in END_MILLS})


def wall_feet(shape: Shape, setup: FlatSetup) -> Floats:
    """The height down to which each point of the walls must be cut."""
    feet = shape.walls.foot.copy()
    for tab in setup.tabs:
        for radius in end_mill_radii(setup):
            beside = _kept_off(shape.walls, tab, radius)
            feet[beside] = np.maximum(feet[beside], shape.part.bottom + tab.height + TAB_SLACK)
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


def _kept_off(walls: Walls, tab: Tab, radius: float) -> Bools:
    """The points of the outline that a cutter cannot touch without cutting the tab."""
    position, outward = np.array(tab.position), np.array(tab.outward)
    centres = walls.points + radius * walls.normals - position
    beside = np.maximum(np.abs(cross(outward, centres)) - tab.width / 2, 0.0)
    near = (norm(walls.points - position) <= tab.width / 2 + 3 * radius) & (
        dot(walls.normals, outward) > -0.5
    )
    return np.asarray((walls.feature == 0) & near & (beside <= radius + TAB_SLACK))
