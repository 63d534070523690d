"""Sections of turned parts through their axis, traced from the depth of the finished metal."""

from collections.abc import Callable

import numpy as np
import shapely
from contourpy import contour_generator
from shapely.geometry.base import BaseGeometry

from camgen.geometry.revolution import in_space
from camgen.geometry.vectors import Complexes
from camgen.model.turned import TurnedPart
from docs.pictures.drafting import SAG

STEP = 0.2  # mm between the points at which a feature is probed


def half_section(part: TurnedPart, azimuth: float) -> BaseGeometry:
    """The metal in the half plane at `azimuth`, as (z, radius)."""
    metal: BaseGeometry = shapely.Polygon(part.section.flatten(SAG))
    low, high = np.reshape(part.section.bounds, (2, 2)) + np.array([[-1], [1]]) * 2.5 * STEP
    z, radius = np.meshgrid(*(np.arange(start, end, STEP) for start, end in zip(low, high, strict=True)))
    points = in_space(azimuth, np.maximum(radius, STEP).ravel(), z.ravel())
    clearance = np.min([feature.clearance(points) for feature in part.features], axis=0).reshape(z.shape)
    outlines, starts = contour_generator(z, radius, clearance, fill_type="OuterOffset").filled(-np.inf, 0)
    for outline, offsets in zip(outlines, starts, strict=True):
        shell, *holes = np.split(np.asarray(outline), np.asarray(offsets)[1:-1])
        metal -= shapely.make_valid(shapely.Polygon(shell, holes))
    return metal


def moved(region: BaseGeometry, move: Callable[[Complexes], Complexes]) -> BaseGeometry:
    return shapely.transform(region, lambda rows: move(rows @ (1, 1j)).view(float).reshape(-1, 2))
