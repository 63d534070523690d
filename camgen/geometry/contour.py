"""Chains of lines and arcs.

A segment's *bulge* is tan(sweep / 4), as in DXF: zero for a line, positive for an anticlockwise arc.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from camgen.geometry.vectors import Floats, Point, cross, left, norm, turned


@dataclass(frozen=True, eq=False)
class Contour:
    """N segments between N + 1 points. A closed contour repeats its first point exactly."""

    points: Floats
    bulges: Floats

    def __len__(self) -> int:
        return len(self.bulges)

    @property
    def closed(self) -> bool:
        return bool(np.array_equal(self.points[0], self.points[-1]))

    @cached_property
    def chords(self) -> Floats:
        return np.diff(self.points, axis=0)

    @cached_property
    def sweeps(self) -> Floats:
        return 4 * np.arctan(self.bulges)

    @cached_property
    def lengths(self) -> Floats:
        return norm(self.chords) / np.sinc(self.sweeps / (2 * math.pi))

    @property
    def length(self) -> float:
        return float(self.lengths.sum())

    @cached_property
    def curvatures(self) -> Floats:
        return self.sweeps / self.lengths

    @cached_property
    def tangents(self) -> Floats:
        """The unit direction at each segment's start."""
        return turned(self.chords / norm(self.chords)[:, None], -self.sweeps / 2)

    @cached_property
    def centres(self) -> Floats:
        """Each arc's centre; NaN for a line."""
        curvatures = np.where(self.bulges == 0, np.nan, self.curvatures)
        return self.points[:-1] + left(self.tangents) / curvatures[:, None]

    @property
    def area(self) -> float:
        """The area enclosed: positive when the contour runs anticlockwise."""
        arcs = self.bulges != 0
        caps = (self.sweeps[arcs] - np.sin(self.sweeps[arcs])) / self.curvatures[arcs] ** 2
        return float(cross(self.points[:-1] - self.points[0], self.chords).sum() + caps.sum()) / 2

    def reversed(self) -> "Contour":
        return Contour(self.points[::-1], -self.bulges[::-1])

    def anticlockwise(self) -> "Contour":
        return self if self.area > 0 else self.reversed()

    def placed(self, angle: float = 0.0, shift: Point = (0.0, 0.0)) -> "Contour":
        """Turned about the origin, then shifted."""
        return Contour(turned(self.points, angle) + shift, self.bulges)

    def flatten(self, sag: float) -> Floats:
        """Points on the contour, both ends included, whose chords stray from it by at most `sag`."""
        counts = np.maximum(np.ceil(self.lengths * np.sqrt(np.abs(self.curvatures) / (8 * sag))), 1)
        counts = counts.astype(np.intp)
        index = np.repeat(np.arange(len(self)), counts)
        share = (np.arange(len(index)) - (np.cumsum(counts) - counts)[index]) / counts[index]
        sweeps = self.sweeps[index] * share
        reach = self.lengths[index] * share * np.sinc(sweeps / (2 * math.pi))
        points = self.points[index] + turned(self.tangents[index], sweeps / 2) * reach[:, None]
        return np.vstack([points, self.points[-1:]])


def polygon(corners: ArrayLike) -> Contour:
    """The closed contour through `corners`, which do not repeat the first."""
    points = np.asarray(corners, dtype=float)
    return Contour(np.vstack([points, points[:1]]), np.zeros(len(points)))


def rectangle(width: float, height: float, centre: Point = (0.0, 0.0)) -> Contour:
    return polygon(np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (width / 2, height / 2) + centre)


def circle(radius: float, centre: Point = (0.0, 0.0)) -> Contour:
    """Four quarters, anticlockwise from +Y."""
    points = np.array([(0, 1), (-1, 0), (0, -1), (1, 0), (0, 1)], dtype=float) * radius + centre
    return Contour(points, np.full(4, math.tan(math.pi / 8)))
