"""A hole drilled right through a ring's wall, toward its axis."""

import math
from dataclasses import dataclass

import numpy as np

from camgen.geometry.revolution import in_space
from camgen.geometry.sweep import corner_distance
from camgen.geometry.vectors import Floats
from camgen.model.turned import Surface


@dataclass(frozen=True)
class RadialHole:
    name: str
    azimuth: float  # radians
    z: float
    diameter: float
    outer_radius: float  # of the ring: where the drill's point meets it
    inner_radius: float  # where the whole diameter has broken into the bore

    @property
    def axis(self) -> Floats:
        """The unit vector out of the hole."""
        return in_space(self.azimuth, 1.0, 0.0)

    def clearance(self, points: Floats) -> Floats:
        """The volume runs from the ring's axis outward without end, so that it has no face in the bore."""
        cos, sin = math.cos(self.azimuth), math.sin(self.azimuth)
        x, y = points[..., 0], points[..., 1]
        beside = np.sqrt((y * cos - x * sin) ** 2 + (points[..., 2] - self.z) ** 2)
        return corner_distance(beside - self.diameter / 2, -(x * cos + y * sin))

    def surfaces(self, spacing: float) -> tuple[Surface, ...]:
        around = np.linspace(0, 2 * math.pi, math.ceil(math.pi * self.diameter / spacing), endpoint=False)
        outward = in_space(self.azimuth + math.pi / 2, np.cos(around), np.sin(around))
        rings = math.ceil((self.outer_radius - self.inner_radius) / spacing) + 1
        centres = in_space(self.azimuth, np.linspace(self.inner_radius, self.outer_radius, rings), self.z)
        points = centres[:, None] + self.diameter / 2 * outward
        return (Surface("wall", points.reshape(-1, 3), np.tile(-outward, (rings, 1))),)
