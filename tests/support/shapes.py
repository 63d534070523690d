"""Shapes for the tests of plane geometry, and measurements of them that owe nothing to it."""

import math

import numpy as np
import shapely

from camgen.geometry.contour import Contour


def dense(contour, sag=1e-5):
    """Points along the contour, from the definition of a bulge alone."""
    corners = contour.points @ (1, 1j)
    points = [corners[:1]]
    for a, b, bulge in zip(corners, corners[1:], contour.bulges, strict=False):
        sweep = 4 * math.atan(bulge)
        share = np.linspace(0, 1, int(math.sqrt(2 * abs((b - a) * bulge) / sag)) + 2)[1:]
        points.append(a + (b - a) * (np.expm1(1j * sweep * share) / np.expm1(1j * sweep) if sweep else share))
    points = np.concatenate(points)
    return np.column_stack([points.real, points.imag])


def distances(points, *lines):
    """From each point to the nearest of the polylines."""
    chords = np.vstack([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
    tree = shapely.STRtree(shapely.linestrings(chords))
    return tree.query_nearest(shapely.points(points), return_distance=True, all_matches=False)[1]


def apart(first, second):
    """The furthest that a point of either polyline is from the other."""
    return max(distances(first, second).max(), distances(second, first).max())


def bulged(*rows):
    """A closed contour from rows of X, Y and bulge."""
    rows = np.array(rows, dtype=float)
    return Contour(np.vstack([rows[:, :2], rows[:1, :2]]), rows[:, 2])


def stadium(length, radius):
    half = length / 2
    return bulged((-half, -radius, 0), (half, -radius, 1), (half, radius, 0), (-half, radius, 1))


def star(seed):
    """A random anticlockwise loop of lines and arcs that does not cross itself."""
    random = np.random.default_rng(seed)
    while True:
        count = random.integers(4, 12)
        angles = (np.arange(count) + random.uniform(0, 0.8, count)) * math.tau / count
        corners = random.uniform(4, 20, count) * np.exp(1j * angles) + complex(*random.uniform(-50, 50, 2))
        bulges = random.uniform(-0.6, 0.6, count) * random.integers(0, 2, count)
        contour = bulged(*zip(corners.real, corners.imag, bulges, strict=True))
        ring = shapely.LinearRing(dense(contour, 1e-4)[:-1])
        if ring.is_simple and ring.is_ccw:
            return contour


def epicycloid(teeth, radius, eccentricity, distance, t):
    """The published equations, with the normal taken from their derivative."""
    n = teeth + 1
    x, y = (
        eccentricity * np.sin(n * t) - radius * np.sin(t),
        radius * np.cos(t) - eccentricity * np.cos(n * t),
    )
    dx = eccentricity * n * np.cos(n * t) - radius * np.cos(t)
    dy = eccentricity * n * np.sin(n * t) - radius * np.sin(t)
    scale = distance / np.hypot(dx, dy)
    return np.column_stack([x + scale * dy, y - scale * dx])
