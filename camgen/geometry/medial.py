"""The medial axis of a region: the centres of the discs that touch its edge in two places or more."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from camgen.geometry.contour import Contour
from camgen.geometry.distance import nearest
from camgen.geometry.vectors import Complexes, Floats, Ints, as_complex, as_rows

JITTER = 1e-4  # of the spacing: points of one arc share a circle, which would leave the triangulation a tie
LEAST_POINTS = 12  # round each loop


@dataclass(frozen=True, eq=False)
class MedialAxis:
    """A graph. Its centres are near the true axis, and each radius is exact for its centre."""

    centres: Complexes
    radii: Floats
    neighbours: list[list[int]]


def medial_axis(loops: Sequence[Contour], spacing: float, least: float, most: float) -> MedialAxis:
    """Of the region to the left of the loops, where its discs have a radius from `least` to `most`.

    Where the region is narrower than `spacing`, the axis may be broken.
    """
    points = np.vstack([_spread(loop, spacing) for loop in loops])
    points += np.random.default_rng(0).uniform(-1, 1, points.shape) * JITTER * spacing
    triangles = shapely.delaunay_triangles(shapely.multipoints(points))
    corners = as_complex(shapely.get_coordinates(triangles)).reshape(-1, 4)[:, :3]
    centres = _circumcentres(corners)
    sized = (np.abs(centres - corners[:, 0]) <= 2 * most) & (np.abs(centres - corners[:, 0]) >= least)
    corners, centres = corners[sized], centres[sized]
    radii = -nearest(loops, as_rows(centres))[0]
    kept = (radii >= least) & (radii <= most)
    neighbours: list[list[int]] = [[] for _ in range(int(kept.sum()))]
    for one, other in _sharing_a_side(corners[kept]).tolist():
        neighbours[one].append(other)
        neighbours[other].append(one)
    return MedialAxis(centres[kept], radii[kept], neighbours)


def _spread(loop: Contour, spacing: float) -> Floats:
    count = max(int(loop.length / spacing), LEAST_POINTS)
    return loop.at(np.arange(count) * (loop.length / count))[0]


def _circumcentres(corners: Complexes) -> Complexes:
    """Not finite for three points on a line."""
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    with np.errstate(all="ignore"):
        return np.asarray(corners[:, 0] + a * b * (a - b).conj() / (2j * (a.conj() * b).imag))


def _sharing_a_side(corners: Complexes) -> Ints:
    """Pairs of triangles."""
    middles = (corners + np.roll(corners, 1, axis=1)).ravel()
    order = np.argsort(middles, kind="stable")
    same = np.flatnonzero(middles[order[1:]] == middles[order[:-1]])
    return np.stack([order[same], order[same + 1]], axis=1) // 3
