"""Which loops are circles, however they are drawn."""

import math
from typing import NamedTuple

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Floats, norm
from camgen.job.drawing.chains import Chain

ROUND = 2e-4  # mm by which a loop may leave a circle and be one
CORNERS_ON_CIRCLE = 0.002  # mm; four decimals of an inch put a polygon's corners this far off
FEWEST_SIDES = 12
UNEVEN_SIDES = 1.5  # a side this much longer than the usual one is a flat, and is meant


class Circle(NamedTuple):
    centre: Floats
    diameter: float
    faceted: bool  # drawn as lines, whose corners it passes through


def circle_of(loop: Chain, polygons: bool) -> Circle | None:
    contour = loop.contour
    centre, radius, error = _best_circle(contour.split(np.full(len(contour), 4)).points[1:])
    if error <= ROUND:
        return Circle(centre, 2 * radius, False)
    lines = all(isinstance(piece, Contour) and not piece.bulges.any() for piece in loop.pieces)
    if not (polygons and lines and len(contour) >= FEWEST_SIDES):
        return None
    centre, radius, error = _best_circle(contour.points[1:])
    longest = contour.lengths.max()
    even = longest <= UNEVEN_SIDES * min(np.median(contour.lengths), math.tau * radius / FEWEST_SIDES)
    fine = longest**2 / (8 * radius) <= CORNERS_ON_CIRCLE
    return Circle(centre, 2 * radius, True) if error <= CORNERS_ON_CIRCLE and (even or fine) else None


def _best_circle(points: Floats) -> tuple[Floats, float, float]:
    """Centre, radius and greatest error, by Kåsa's least squares."""
    middle = points.mean(axis=0)
    local = points - middle
    terms = np.column_stack([2 * local, np.ones(len(local))])
    centre = np.linalg.lstsq(terms, norm(local) ** 2)[0][:2]
    radii = norm(local - centre)
    return middle + centre, float(radii.mean()), float(np.abs(radii - radii.mean()).max())
