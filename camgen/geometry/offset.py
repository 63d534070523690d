"""Offsets of regions bounded by lines and arcs."""

from collections.abc import Sequence

import numpy as np
import shapely

from camgen.geometry.contour import Contour
from camgen.geometry.regions import from_shapely, to_shapely
from camgen.geometry.vectors import left


def parallel(contour: Contour, distance: float) -> Contour:
    tangents = np.vstack(
        [contour.tangents, contour.tangents[:1] if contour.closed else contour.end_tangents[-1:]]
    )
    return Contour(contour.points - distance * left(tangents), contour.bulges)


def offset(contours: Sequence[Contour], distance: float) -> list[Contour]:
    if not contours:
        return []
    if max(contours, key=lambda c: abs(c.area)).area < 0:
        return [c.reversed() for c in offset([c.reversed() for c in contours], -distance)]
    if all(np.abs(c.turns).max() < 1e-6 and (1 + distance * c.curvatures).min() > 0 for c in contours):
        moved = [parallel(c, distance) for c in contours]
        if shapely.MultiLineString([c.flatten(1e-3) for c in moved]).is_simple:
            return moved
    return from_shapely(to_shapely(contours, 1e-4).buffer(distance, quad_segs=128))
