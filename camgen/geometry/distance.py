"""Exact distances from points to contours."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike

from camgen.geometry.contour import SAME_POINT, Contour
from camgen.geometry.segments import Segments
from camgen.geometry.vectors import Floats, Ints, cross, norm

FEW_PAIRS = 4000  # up to this many pairs of point and segment, trying all is quicker than a tree


class Finder:
    """Finds the nearest of many segments: first roughly, among their chords, then exactly."""

    def __init__(self, segments: Segments) -> None:
        self.segments = segments
        self._tree: tuple[shapely.STRtree, Ints, float] | None = None

    def closest(self, points: Floats) -> tuple[Ints, Floats, Floats]:
        """For each point: the nearest segment, the station on it and the distance."""
        point, segment = self._candidates(points)
        stations, distances = self.segments[segment].closest(points[point])
        order = np.lexsort((distances, point))
        best = order[np.searchsorted(point[order], np.arange(len(points)))]
        return segment[best], stations[best], distances[best]

    def _candidates(self, points: Floats) -> tuple[Ints, Ints]:
        if len(points) * len(self.segments) <= FEW_PAIRS or len(self.segments) <= 8:
            return np.divmod(np.arange(len(points) * len(self.segments)), len(self.segments))
        tree, owner, sag = self._tree = self._tree or self._chords()
        probes = shapely.points(points)
        rough = self.segments[owner[tree.nearest(probes)]].closest(points)[1]
        point, chord = tree.query(probes, predicate="dwithin", distance=rough + sag + SAME_POINT)
        return np.divmod(np.unique(point * len(self.segments) + owner[chord]), len(self.segments))

    def _chords(self) -> tuple[shapely.STRtree, Ints, float]:
        sweeps = np.abs(self.segments.curvatures) * self.segments.lengths
        parts, owner = self.segments.split((sweeps // 0.25).astype(np.intp) + 1)
        sag = float((np.abs(parts.curvatures) * parts.lengths**2).max() / 8)
        return shapely.STRtree(shapely.linestrings(np.stack([parts.starts, parts.ends], axis=1))), owner, sag


def nearest(contours: Sequence[Contour], points: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """For each point: its distance, the nearest point of the contours and the unit tangent there.

    The distance is positive to the right of the contours, which is outside the region they bound.
    """
    rows = np.asarray(points, dtype=float).reshape(-1, 2)
    segments = Segments.of(contours)
    index, stations, distances = Finder(segments).closest(rows)
    found = segments[index]
    feet, tangents = found.point(stations), found.tangent(stations)
    # At a corner neither segment alone tells the side; their mean direction does.
    before = np.vstack([_neighbours(c, c.end_tangents, 1) for c in contours])[index]
    after = np.vstack([_neighbours(c, c.tangents, -1) for c in contours])[index]
    heading = tangents + before * (stations <= SAME_POINT)[:, None]
    heading += after * (stations >= found.lengths - SAME_POINT)[:, None]
    side = cross(heading, rows - feet)
    # Where a cusp leaves no mean direction, the point lies beyond its tip, and the arcs' bend decides.
    cusp = norm(heading) < 1e-7
    if cusp.any():
        bends = np.concatenate([c.curvatures + np.roll(c.curvatures, 1) for c in contours])
        ahead = np.concatenate([c.curvatures + np.roll(c.curvatures, -1) for c in contours])
        side = np.where(cusp, np.where(stations <= SAME_POINT, bends[index], ahead[index]), side)
    return np.where(side > 0, -distances, distances), feet, tangents


def locate(contour: Contour, points: ArrayLike) -> Floats:
    """The length along the contour at which it comes nearest each point."""
    index, stations, _ = Finder(Segments.of([contour])).closest(
        np.asarray(points, dtype=float).reshape(-1, 2)
    )
    return contour.stations[index] + stations


def _neighbours(contour: Contour, tangents: Floats, step: int) -> Floats:
    """The tangents of the segments `step` earlier; zero past the end of an open contour."""
    rolled = np.roll(tangents, step, axis=0)
    if not contour.closed:
        rolled[0 if step > 0 else -1] = 0
    return rolled
