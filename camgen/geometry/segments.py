"""Loose lines and arcs, and the arithmetic on pairs of them.

Each is held by its start, tangent, curvature and length, never by a centre, so a line and an arc of any
radius take the same formulas and lose no digits. A *station* is a length along a segment from its start.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Bools, Floats, Ints, cross, dot, left, norm, turned


@dataclass(frozen=True, eq=False)
class Segments:
    starts: Floats
    tangents: Floats
    curvatures: Floats
    lengths: Floats

    @staticmethod
    def of(contours: Sequence[Contour]) -> "Segments":
        return Segments.joined(
            [Segments(c.points[:-1], c.tangents, c.curvatures, c.lengths) for c in contours]
        )

    @staticmethod
    def joined(parts: Sequence["Segments"]) -> "Segments":
        return Segments(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(Segments)))

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, index: Ints | Bools) -> "Segments":
        return Segments(self.starts[index], self.tangents[index], self.curvatures[index], self.lengths[index])

    @cached_property
    def ends(self) -> Floats:
        return self.point(self.lengths)

    @cached_property
    def rises(self) -> Floats:
        """How far each stands from its chord."""
        quarter = np.abs(self.curvatures) * self.lengths / 4
        return self.lengths / 2 * np.sin(quarter) * np.sinc(quarter / math.pi)

    def point(self, stations: Floats) -> Floats:
        half = self.curvatures * stations / 2
        return self.starts + turned(self.tangents, half) * (stations * np.sinc(half / math.pi))[..., None]

    def tangent(self, stations: Floats) -> Floats:
        return turned(self.tangents, self.curvatures * stations)

    def cut(self, start: Floats, end: Floats) -> "Segments":
        return Segments(self.point(start), self.tangent(start), self.curvatures, end - start)

    def station(self, points: Floats) -> Floats:
        """Where each point falls square onto its segment's whole line or circle, nearest the segment."""
        reach = points - self.starts
        x, y, k = dot(self.tangents, reach), cross(self.tangents, reach), np.abs(self.curvatures)
        angle = np.arctan2(k * x, 1 - self.curvatures * y)
        angle += 2 * math.pi * (angle < k * self.lengths / 2 - math.pi)
        return np.where(k == 0, x, angle / np.where(k == 0, 1, k))

    def closest(self, points: Floats) -> tuple[Floats, Floats]:
        """The station nearest each point, and the distance to it."""
        stations = np.clip(self.station(points), 0, self.lengths)
        return stations, norm(points - self.point(stations))

    def crossings(self, other: "Segments") -> Floats:
        """Two stations for each pair: where their whole lines or circles cross, or else come nearest.

        From a segment's middle m, with u = 2 tan(ks/2)/k, its points are m + (uT + ku²N/2)/(1 + k²u²/4).
        Put into the other's equation, k'|p − b|² = 2N'·(p − b), that gives a quadratic in u.
        """
        k, half = self.curvatures, self.lengths / 2
        tangents, reach, normals = self.tangent(half), self.point(half) - other.starts, left(other.tangents)
        gradient = other.curvatures[:, None] * reach - normals
        c, b = dot(gradient - normals, reach), dot(gradient, tangents)
        a = c * k**2 / 4 + k * cross(tangents, gradient) + other.curvatures
        q = -(b + np.copysign(np.sqrt(np.maximum(b**2 - a * c, 0)), b))
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            u = np.stack([c / q, q / a])
            return np.nan_to_num(half + np.where(k == 0, u, 2 * np.arctan(k * u / 2) / k))
