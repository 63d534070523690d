"""Exact distances from points to contours."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from camgen.geometry.contour import CUSP, SAME_POINT, Contour
from camgen.geometry.finder import Finder
from camgen.geometry.vectors import Floats, cross, norm


def nearest(contours: Sequence[Contour], points: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """For each point: its distance, the nearest point of the contours and the unit tangent there.

    The distance is positive to the right of the contours, which is outside the region they bound.
    """
    rows = np.asarray(points, dtype=float).reshape(-1, 2)
    contours = [tidy for contour in contours if len(tidy := contour.tidied())]
    finder = Finder(contours)
    index, stations, distances = finder.closest(rows)
    found = finder.segments[index]
    feet, tangents = found.point(stations), found.tangent(stations)
    # At a corner neither segment alone tells the side; their mean direction does.
    before = np.vstack([_neighbours(c, c.end_tangents, 1) for c in contours])[index]
    after = np.vstack([_neighbours(c, c.tangents, -1) for c in contours])[index]
    heading = tangents + before * (stations <= SAME_POINT)[:, None]
    heading += after * (stations >= found.lengths - SAME_POINT)[:, None]
    side = cross(heading, rows - feet)
    # A cusp has no mean direction. The point lies beyond its tip: outside a spike, inside a crack.
    cusp = norm(heading) < CUSP
    if cusp.any():
        at_start = np.concatenate([c.turns for c in contours])[index]
        at_end = np.concatenate([np.roll(c.turns, -1) for c in contours])[index]
        side = np.where(cusp, -np.where(stations <= SAME_POINT, at_start, at_end), side)
    return np.where(side > 0, -distances, distances), feet, tangents


def locate(contour: Contour, points: ArrayLike) -> Floats:
    """The length along the contour at which it comes nearest each point."""
    index, stations, _ = Finder([contour]).closest(np.asarray(points, dtype=float).reshape(-1, 2))
    return contour.stations[index] + stations


def _neighbours(contour: Contour, tangents: Floats, step: int) -> Floats:
    """The tangents of the segments `step` earlier; zero past the end of an open contour."""
    rolled = np.roll(tangents, step, axis=0)
    if not contour.closed:
        rolled[0 if step > 0 else -1] = 0
    return rolled
