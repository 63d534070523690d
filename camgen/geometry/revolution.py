"""Bodies of revolution about Z, given by a closed anticlockwise section of (z, radius)."""

import math

import numpy as np

from camgen.geometry.contour import SAME_POINT, Contour
from camgen.geometry.vectors import Floats, runs


def section_depth(section: Contour, points: Floats) -> Floats:
    """The signed distance of points in space into the body."""
    z, radius = points[..., 2], np.sqrt(points[..., 0] ** 2 + points[..., 1] ** 2)
    least = np.full(z.shape, np.inf)
    inside = np.zeros(z.shape, dtype=bool)
    for index, bulge in enumerate(section.bulges):
        start, (run, rise) = section.points[index], section.chords[index]
        if _on_axis(section, index):
            continue
        x, y = z - start[0], radius - start[1]
        beside = run * y - rise * x
        # Count the chords that a ray from the point, away from the axis, crosses.
        inside ^= ((x >= 0) != (z >= section.points[index + 1, 0])) & (beside * run < 0)
        if bulge == 0:
            share = np.clip((x * run + y * rise) / (run**2 + rise**2), 0, 1)
            squares = (x - share * run) ** 2 + (y - share * rise) ** 2
        else:
            centre, arc_radius = section.centres[index], 1 / abs(section.curvatures[index])
            beyond = np.hypot(z - centre[0], radius - centre[1]) - arc_radius
            # The cap between an arc and its chord changes sides. A point on the chord counted as above it.
            inside ^= (beyond < 0) & (np.where(beside == 0, run, beside) * bulge < 0)
            (ax, ay), (bx, by) = section.tangents[index], section.end_tangents[index]
            begun, unended = x * ax + y * ay >= 0, (x - run) * bx + (y - rise) * by <= 0
            abreast = begun & unended if abs(bulge) <= 1 else begun | unended
            squares = np.where(abreast, beyond**2, np.minimum(x**2 + y**2, (x - run) ** 2 + (y - rise) ** 2))
        least = np.minimum(least, squares)
    return np.asarray(np.where(inside, np.sqrt(least), -np.sqrt(least)))


def section_points(section: Contour, spacing: float) -> tuple[Floats, Floats]:
    """Points on the body's faces, at most `spacing` apart, and the normals out of it there."""
    counts = np.ceil(section.lengths / spacing).astype(np.intp)
    counts[[_on_axis(section, index) for index in range(len(section))]] = 0
    index, place = runs(counts)
    places, tangents = section.at(
        section.stations[index] + (place + 0.5) * (section.lengths[index] / counts[index])
    )
    around = np.ceil(2 * math.pi * places[:, 1] / spacing).astype(np.intp)
    ring, step = runs(around)
    azimuths = 2 * math.pi * step / around[ring]
    points = in_space(azimuths, places[ring, 1], places[ring, 0])
    return points, in_space(azimuths, -tangents[ring, 0], tangents[ring, 1])


def in_space(azimuth: Floats | float, radius: Floats | float, z: Floats | float) -> Floats:
    """Points or directions from cylindrical coordinates."""
    return np.stack(np.broadcast_arrays(radius * np.cos(azimuth), radius * np.sin(azimuth), z), axis=-1)


def _on_axis(section: Contour, index: int) -> bool:
    """Such an edge closes the section but is no face of the body."""
    return bool(section.bulges[index] == 0 and section.points[index : index + 2, 1].max() <= SAME_POINT)
