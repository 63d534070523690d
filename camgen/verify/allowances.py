"""Stock that the job lets stay on a wall: tabs, and inside corners that no cutter reaches."""

import numpy as np

from camgen.geometry.vectors import Bools, Floats, Ints, cross, dot, norm
from camgen.model.setup import FlatSetup, Tab
from camgen.verify.body import END_MILLS
from camgen.verify.nearest import least_gaps
from camgen.verify.shape import Shape, Walls
from camgen.verify.strokes import bare

TAB_SLACK = 0.25  # mm; a tab may be this much wider on each side, and taller, than the job says
FITS = 2e-4  # mm; a cutter that overlaps the walls by less fits between them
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


def corner_stock(shape: Shape, rows: Ints, radius: float) -> Floats:
    """What a cutter that goes wherever it fits leaves on these points of the walls.

    A round hole has no corners, and neither has a pocket that the cutter cannot enter: both must be cut.
    """
    walls, left = shape.walls, np.zeros(len(rows))
    for foot in np.unique(walls.foot[rows]):
        asked = walls.foot[rows] == foot
        standing = np.flatnonzero((walls.top > foot) & (walls.foot <= foot))
        points = walls.points[standing]
        centres = points + radius * walls.normals[standing]
        room, _ = least_gaps(centres, bare(points, points), 0.0, radius)
        fits = room >= radius - FITS
        blocked = ~fits[np.searchsorted(standing, rows[asked])]
        entered = [k for k in set(walls.feature[standing[fits]].tolist()) if not shape.features[k].hole]
        blocked &= np.isin(walls.feature[rows[asked]], entered)
        gaps, _ = least_gaps(walls.points[rows[asked]], bare(centres[fits], centres[fits]), 0.0, 4 * radius)
        left[asked] = np.where(blocked, gaps - radius + CORNER_SLACK, 0.0)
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
