"""Cycloidal tables for tests, and the drive's geometry written out apart from camgen's."""

from functools import lru_cache

import numpy as np
import shapely

from camgen.drives.cycloidal import Parameters, design

PLAIN = {"teeth": 11, "eccentricity": 2.5, "pin_circle_diameter": 100, "pin_diameter": 10, "thickness": 8}
SAMPLE = PLAIN | {"bore_diameter": 38, "hole_count": 6, "hole_circle_diameter": 63, "hole_diameter": 12}


def designed(part="satellite", base=SAMPLE, **keys):
    return design(Parameters(**base | keys), part)


def polygon_of(profile, sag=1e-5):
    return shapely.Polygon(profile.sample(sag))


def clockwise(points, angle):
    x, y = np.moveaxis(np.asarray(points, dtype=float), -1, 0)
    return np.stack([x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)], axis=-1)


def equidistant(teeth, radius, eccentricity, distance, phi):
    shortening = eccentricity * (teeth + 1) / radius
    slow, fast = clockwise((0, 1), phi), clockwise((0, 1), (teeth + 1) * phi)
    length = np.sqrt(1 + shortening**2 - 2 * shortening * np.cos(teeth * phi))[:, None]
    return radius * slow - eccentricity * fast + distance * (slow - shortening * fast) / length


def seen_from_disc(points, keys, inputs, extra_turn=0.0):
    """Points of the housing at each clockwise input angle, for a disc that turns back by 1/Z of it."""
    inputs = np.asarray(inputs, dtype=float)[:, None]
    centres = clockwise((0, keys["eccentricity"]), inputs)
    return clockwise(np.asarray(points) - centres, inputs / keys["teeth"] + extra_turn)


def pin_centres(keys):
    count = keys["teeth"] + 1
    return clockwise((0, keys["pin_circle_diameter"] / 2), 2 * np.pi * np.arange(count) / count)


@lru_cache(maxsize=1)
def _edges(polygon):
    corners = shapely.get_coordinates(polygon.exterior)
    return shapely.STRtree(shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)))


def distances(polygon, points):
    """To the polygon's edge, negative inside it."""
    flat = np.reshape(points, (-1, 2))
    found = _edges(polygon).query_nearest(shapely.points(flat), return_distance=True, all_matches=False)[1]
    return np.where(shapely.contains_xy(polygon, flat), -found, found).reshape(np.shape(points)[:-1])
