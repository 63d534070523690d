"""Draws the errors of many drives from their tolerances."""

import math
from collections.abc import Collection
from dataclasses import fields

import numpy as np

from camgen.drives.cycloidal.accuracy.errors import CircleErrors, DriveErrors
from camgen.drives.cycloidal.accuracy.keys import Distribution, Tolerances
from camgen.drives.cycloidal.drive import Drive
from camgen.geometry.vectors import Complexes, Floats, as_complex

SIGMAS = 3  # in a tolerance
CAUSES = tuple(key.name for key in fields(Tolerances) if key.metadata["key"].unit in ("mm", "°"))


class Scatter:
    """Of the `causes` alone. Each has its own random stream, so changing one leaves the others' draws be."""

    def __init__(self, drive: Drive, keys: Tolerances, causes: Collection[str]) -> None:
        self._drive, self._keys = drive, keys
        self._streams = {name: np.random.default_rng([keys.seed, *name.encode()]) for name in causes}

    def draw(self, drives: int) -> DriveErrors:
        discs = self._drive.keys.satellites
        return DriveErrors(
            tuple(self._circle("hole", drives) for _ in range(discs)),
            self._circle("output_pin", drives),
            self._within("satellite_radius", drives, discs),
            self._within("housing_pin_radius", drives, 1),
        )

    def _circle(self, kind: str, drives: int) -> CircleErrors:
        count = self._drive.hole_count
        return CircleErrors(
            radius=self._within(f"{kind}_circle_radius", drives, 1),
            eccentricity=self._in_disc(f"{kind}_circle_eccentricity", drives),
            turn=self._within(f"{kind}_circle_turn", drives, 1) * math.pi / 180,
            rests=as_complex(self._within(f"{kind}_position", drives, count, 2)),
            radii=self._within(f"{kind}_radius", drives, count),
        )

    def _within(self, name: str, *shape: int) -> Floats:
        return self._ball(name, math.prod(shape), 1).reshape(shape)

    def _in_disc(self, name: str, drives: int) -> Complexes:
        return as_complex(self._ball(name, drives, 2))[:, None]

    def _ball(self, name: str, count: int, dimensions: int) -> Floats:
        """Points within the tolerance of zero. A part beyond it is scrapped and made again."""
        points = np.zeros((count, dimensions))
        if name not in self._streams:
            return points
        stream, left = self._streams[name], np.arange(count)
        while len(left):
            if self._keys.distribution is Distribution.NORMAL:
                points[left] = stream.normal(0, 1 / SIGMAS, (len(left), dimensions))
            else:
                points[left] = stream.uniform(-1, 1, (len(left), dimensions))
            left = left[(points[left] ** 2).sum(axis=1) > 1]
        return np.asarray(points * getattr(self._keys, name))
