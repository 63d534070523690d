"""Loose lines and arcs, and the arithmetic on pairs of them.

Each is held by its start, tangent, curvature and length, never by a centre, so a line and an arc of any
radius take the same formulas and lose no digits. A *station* is a length along a segment from its start.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
import shapely

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Bools, Floats, Ints, cross, dot, norm, runs, turned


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

    def point(self, stations: Floats) -> Floats:
        half = self.curvatures * stations / 2
        return self.starts + turned(self.tangents, half) * (stations * np.sinc(half / math.pi))[..., None]

    def tangent(self, stations: Floats) -> Floats:
        return turned(self.tangents, self.curvatures * stations)

    def cut(self, start: Floats, end: Floats) -> "Segments":
        return Segments(self.point(start), self.tangent(start), self.curvatures, end - start)

    def split(self, counts: Ints) -> tuple["Segments", Ints]:
        """Each segment in its count of equal parts, and the segment that each part came from."""
        index, place = runs(counts)
        step = (self.lengths / counts)[index]
        return self[index].cut(place * step, (place + 1) * step), index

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

    def boxes(self, margin: float = 0.0) -> np.ndarray:
        """Shapely boxes that hold the segments, with `margin` to spare. Arcs are at most half a turn."""
        rise = np.abs(self.curvatures) * self.lengths**2 / 8 + margin
        low = np.minimum(self.starts, self.ends) - rise[:, None]
        high = np.maximum(self.starts, self.ends) + rise[:, None]
        # A diagonal has the same envelope as the box and is quicker to build.
        return np.asarray(shapely.linestrings(np.stack([low, high], axis=1)))
