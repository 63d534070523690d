"""Stock that should have gone: on walls, on floors, and standing in holes and pockets.

A tool that comes from above leaves most at the foot of a wall, so each wall is measured there. The size of
what is left is its thickness or its height, whichever is less.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.vectors import Bools, Floats, norm
from camgen.model.keys import LONGEST
from camgen.model.report import Check, Severity
from camgen.model.setup import FlatSetup
from camgen.model.wording import spoken
from camgen.verify.arrays import least_by, ranges
from camgen.verify.body import POINTED_TOOLS
from camgen.verify.findings import SAME_VALUE, Finding, place, worst
from camgen.verify.flat.allowances import NECK_SLACK, corner_stock, end_mill_radii, wall_feet
from camgen.verify.flat.nearest import least_gaps
from camgen.verify.flat.shape import Shape, Walls
from camgen.verify.flat.stock import StockHistory
from camgen.verify.flat.strokes import Strokes
from camgen.verify.flat.tracing import FlatTrace

HORIZONS = (0.02, 10.0)  # mm; how far from a wall a cut is looked for: closely, then where none was found
CUSP = 5e-4  # mm; a peak of stock that stands out more from its neighbours is measured more closely
CUSP_POINTS = 65
WALL_BAND = 0.5  # mm; a cutter that touches a wall clears this much floor beside it, or half its radius
CHAMFER_SHARE = 0.9  # of its width; a narrower chamfer is reported
OUTLINE_SAG = 0.001  # mm; of the floors' outlines
MOST_SQUARES = 300_000  # a floor is searched in ever smaller squares until there would be more than this
QUARTERS = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)]) / 4


class WallStock(NamedTuple):
    left: Floats  # on each point of the walls, beyond what the job allows
    feet: Floats  # the heights that it was measured at
    in_corners: float  # the most that cut.accept_corners lets stay


def blank_margin(stock: StockHistory, shape: Shape) -> Floats:
    """How far each point of the walls lies within the blank; negative where the blank falls short of it."""
    points = shape.walls.points
    distance, _ = least_gaps(points, stock.edges, 0.0, HORIZONS[0])
    outside = np.flatnonzero(~stock.in_blank(points[:, 0], points[:, 1]))
    far = outside[np.isinf(distance[outside])]
    distance[far] = least_gaps(points[far], stock.edges, 0.0, LONGEST)[0]
    distance[outside] *= -1
    return distance


def wall_stock(stock: StockHistory, shape: Shape, setup: FlatSetup, margin: Floats) -> WallStock:
    walls, limit = shape.walls, setup.tolerance
    feet, left = wall_feet(shape, setup), np.maximum(margin, 0.0)
    left[feet >= np.minimum(walls.top, stock.top)] = 0.0
    allowed, corners = corner_stock(shape, setup), np.zeros(len(left))
    for foot in set(feet.tolist()):
        z, level = foot + limit + SAME_VALUE, feet == foot
        cuts = stock.cuts.below(z)
        rows = np.flatnonzero(level & (left > SAME_VALUE))
        for horizon in HORIZONS:
            left[rows] = np.clip(least_gaps(walls.points[rows], cuts, z, horizon)[0], 0.0, left[rows])
            rows = rows[left[rows] > horizon]
        left[rows] = np.minimum(left[rows], HORIZONS[-1])
        accepted = level & (left <= allowed)
        corners[accepted], left[accepted] = left[accepted], 0.0
        _find_cusps(left, walls, level & (margin > left) & ~accepted, cuts, z)
    for sizes in (left, corners):
        _cut_to_size(sizes, stock, walls, feet, limit)
    return WallStock(left, feet, float(corners.max()))


def wall_stock_finding(trace: FlatTrace, shape: Shape, found: WallStock, limit: float) -> Finding | None:
    if not found.left.any():
        return None
    k = worst(found.left)
    where = f"on the wall of {spoken(shape.features[shape.walls.feature[k]].name)}"
    return _finding(
        trace, float(found.left[k]), np.append(shape.walls.points[k], found.feet[k]), where, limit
    )


def floor_findings(
    trace: FlatTrace, stock: StockHistory, shape: Shape, setup: FlatSetup
) -> Iterator[Finding]:
    limit = setup.tolerance
    for z, region in _floors(stock, shape, setup):
        points = _uncut(stock, region, z + limit + SAME_VALUE, limit)
        if not len(points):
            points = shapely.get_coordinates(region.representative_point())
        height = stock.height(points[:, 0], points[:, 1], len(stock.cuts)) - z
        k = worst(height)
        names = [space.name for space in shape.spaces if shapely.contains_xy(space.plan, *points[k])]
        where = f"in {spoken(names[0])}" if names and z < shape.part.top else "on the top face"
        yield _finding(trace, max(float(height[k]), 0.0), np.append(points[k], z), where, limit)


def chamfer_advice(trace: FlatTrace, shape: Shape, setup: FlatSetup, margin: Floats) -> Iterator[Check]:
    """The first wall that lacks most of its chamfer. It is advice, since no chamfer reaches every corner."""
    if not (chamfer := setup.cut.chamfer):
        return
    walls, top = shape.walls, shape.part.top
    rows = np.flatnonzero((walls.top == top) & (margin > setup.tolerance))
    cuts = trace.cuts[trace.made_by(trace.cuts, POINTED_TOOLS)].below(top)
    widths = np.maximum(-least_gaps(walls.points[rows], cuts, top, 0.0)[0], 0.0)
    for index, feature in enumerate(shape.features):
        own = np.flatnonzero(walls.feature[rows] == index)
        if len(own) and (width := float(np.median(widths[own]))) < CHAMFER_SHARE * chamfer:
            message = (
                f"The chamfer on {spoken(feature.name)} is {width:.3f} mm wide, and cut.chamfer is "
                f"{chamfer:g} mm. Add the pass, or break that edge by hand."
            )
            position = place(Finding(width, message, None, (*walls.points[rows[own[0]]], top)))
            yield Check("chamfer", False, width, chamfer, message, Severity.ADVICE, position=position)
            return
    yield Check("chamfer", True, chamfer, chamfer, "The top edges have their chamfer.", Severity.ADVICE)


def _cut_to_size(left: Floats, stock: StockHistory, walls: Walls, feet: Floats, limit: float) -> None:
    """Stock is no thicker than the blank, and counts by its height where that is less."""
    rows = np.flatnonzero(left > HORIZONS[0])
    left[rows] = np.minimum(left[rows], least_gaps(walls.points[rows], stock.edges, 0.0, HORIZONS[-1])[0])
    rows = np.flatnonzero(left > limit)
    # Just beyond the tolerance, where a level that was cut to size has left nothing.
    away = np.minimum(1.5 * limit, (left[rows] + limit) / 2)
    x, y = (walls.points[rows] + walls.normals[rows] * away[:, None]).T
    height = stock.height(x, y, len(stock.cuts)) - feet[rows]
    left[rows] = np.where(height > limit, np.minimum(left[rows], height), left[rows])


def _find_cusps(left: Floats, walls: Walls, measured: Bools, cuts: Strokes, z: float) -> None:
    """Where two cuts meet, the stock comes to an edge, which may lie between two points of the wall."""
    capped = np.minimum(left, HORIZONS[-1])
    before, after = np.roll(capped, 1), np.roll(capped, -1)
    peaks = measured & (capped >= np.maximum(before, after)) & (2 * capped - before - after > CUSP)
    rows = np.repeat(np.flatnonzero(peaks & (left < HORIZONS[-1])), 2)
    beside = (rows + np.resize([-1, 1], len(rows))) % len(left)
    way = walls.points[beside] - walls.points[rows]
    keep = measured[beside] & (norm(way) <= walls.spacing + SAME_VALUE)
    rows, way = rows[keep], way[keep]
    points = walls.points[rows, None] + way[:, None] * np.linspace(0, 1, CUSP_POINTS)[:, None]
    gaps, _ = least_gaps(points.reshape(-1, 2), cuts, z, left[rows].max(initial=0.0) + 2 * walls.spacing)
    np.maximum.at(left, rows, gaps.reshape(-1, CUSP_POINTS).max(axis=1))


def _floors(stock: StockHistory, shape: Shape, setup: FlatSetup) -> Iterator[tuple[float, BaseGeometry]]:
    """Each height that stock must be cut down to, and where."""
    band = min(WALL_BAND, stock.cuts.radius.min(initial=np.inf) / 2)
    radii = end_mill_radii(setup) if setup.cut.accept_corners else []
    for z in sorted({shape.part.top, *(space.floor for space in shape.spaces)}):
        if z >= stock.top - SAME_VALUE:
            continue
        if z == shape.part.top:
            region = shape.outline.plan.difference(shape.empty_at(z)).simplify(OUTLINE_SAG)
            region = region.intersection(stock.plan).buffer(-2 * OUTLINE_SAG)
        else:
            region = shape.empty_at(z).simplify(10 * OUTLINE_SAG)
            # A space that the cutter cannot enter drops out here, and is caught by its walls.
            inset = radii[0] + NECK_SLACK + 20 * OUTLINE_SAG if radii and shape.part.pockets else 0.0
            region = region.buffer(-inset).buffer(inset - band) if inset > band else region.buffer(-band)
            region = region.intersection(stock.plan)
            if shape.overlapping(shape.outline):
                region = region.intersection(shape.outline.plan)
        if region.area > 0:
            yield z, region


def _uncut(stock: StockHistory, region: BaseGeometry, z: float, limit: float) -> Floats:
    """Points of the region that no cut comes within `limit` of at height `z`.

    A square is done with once one stroke covers all of it; the others are quartered.
    """
    grid, size = stock.grid, stock.grid.size
    shapely.prepare(region)
    cells = np.flatnonzero(stock.ceiling(np.arange(len(grid)), len(stock.cuts)) > max(z, stock.bottom))
    centres = np.column_stack(grid.centres(cells))
    near = shapely.contains_xy(region.buffer(1.1 * grid.reach), *centres.T)
    cells, centres = cells[near], centres[near]
    square, stroke = stock.reaching(cells, z)
    cuts = stock.cuts.below(z)
    stroke = np.searchsorted(cuts.rank, stroke)
    while 0 < len(centres) <= MOST_SQUARES:
        reach = size * np.sqrt(0.5)
        gap = cuts.gap(centres[square, 0], centres[square, 1], stroke, z)
        least = least_by(square, gap, len(centres))
        uncut = centres[least > limit]
        if len(uncut := uncut[shapely.contains_xy(region, *uncut.T)]):
            return uncut
        open_ = np.flatnonzero(least + reach > limit) if reach > limit else np.zeros(0, np.intp)
        open_ = open_[shapely.dwithin(region, shapely.points(centres[open_]), reach)]
        counts = np.bincount(square[(useful := gap - reach <= limit)], minlength=len(centres))
        square, pair = ranges(np.repeat((np.cumsum(counts) - counts)[open_], 4), np.repeat(counts[open_], 4))
        stroke = stroke[useful][pair]
        centres, size = (centres[open_, None, :] + QUARTERS * size).reshape(-1, 2), size / 2
    return np.zeros((0, 2))


def _finding(trace: FlatTrace, size: float, position: Floats, where: str, limit: float) -> Finding:
    """Blames the move that came nearest."""
    cuts, line = trace.cuts, None
    if len(cuts):
        x, y, rows = np.full(len(cuts), position[0]), np.full(len(cuts), position[1]), np.arange(len(cuts))
        aside = np.maximum(cuts.distance(x, y, rows) - cuts.radius, 0.0)
        line = trace.line(cuts.move[worst(-np.hypot(aside, np.maximum(cuts.low - position[2], 0.0)))])
    message = (
        f"{size:.4f} mm of stock is left {where} at Z{position[2]:.3f} mm; cut.tolerance is {limit:g} mm. "
        "Add the missing pass or level, or check that the tool's diameter and the units are the job's."
    )
    return Finding(size, message, line, position)
