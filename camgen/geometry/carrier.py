"""The surface of revolution that a raceway's centre curve lies on: a cylinder, plane, cone or sphere.

A place near it has three coordinates: the *azimuth* about Z; *w*, the length along the meridian from the mean
circle, which lies at Z0; and the *height* along the normal.
"""

import math
from dataclasses import dataclass

import numpy as np

from camgen.geometry.revolution import in_space
from camgen.geometry.vectors import Floats

Values = Floats | float


@dataclass(frozen=True)
class Carrier:
    radius: float  # of the mean circle
    slope: float = 0.0  # radians from +Z, away from the axis, to the way that w grows
    facing: int = 1  # 1: the normal points away from the axis; -1: toward it, or up from a plane
    spherical: bool = False  # the sphere about the origin; its slope is 0

    @staticmethod
    def plane(radius: float) -> "Carrier":
        """Facing up, with w growing outward."""
        return Carrier(radius, math.pi / 2, -1)

    @property
    def planar(self) -> bool:
        return self.slope == math.pi / 2

    def meridian(self, w: Values) -> tuple[Values, Values]:
        """The radial and the axial part of the unit vector along which w grows."""
        if self.spherical:
            return -np.sin(w / self.radius), np.cos(w / self.radius)
        return (1.0, 0.0) if self.planar else (math.sin(self.slope), math.cos(self.slope))

    def place(self, w: Values, height: Values = 0.0) -> tuple[Values, Values]:
        """The radius and the Z."""
        outward, upward = self.meridian(w)
        lift = self.facing * height
        if self.spherical:
            return (self.radius + lift) * upward, -(self.radius + lift) * outward
        return self.radius + w * outward + lift * upward, w * upward - lift * outward

    def stretch(self, height: Values) -> Values:
        """How much longer a step of w is at a height."""
        return 1 + self.facing * height / self.radius if self.spherical else 1.0

    def point(self, azimuth: Values, w: Values, height: Values = 0.0) -> Floats:
        return in_space(azimuth, *self.place(w, height))

    def frame(self, azimuth: Values, w: Values) -> tuple[Floats, Floats, Floats]:
        """Unit vectors: round the axis, along the meridian, and the normal."""
        azimuth, w = np.broadcast_arrays(azimuth, w)
        outward, upward = self.meridian(w)
        normal = in_space(azimuth, self.facing * upward, -self.facing * outward)
        return in_space(azimuth + math.pi / 2, 1.0, 0.0), in_space(azimuth, outward, upward), normal

    def locate(self, radius: Floats, z: Floats) -> tuple[Floats, Floats]:
        """The w and the height: the inverse of `place`."""
        if self.spherical:
            return self.radius * np.arctan2(z, radius), self.facing * (np.hypot(radius, z) - self.radius)
        (outward, upward), out = self.meridian(0.0), radius - self.radius
        return out * outward + z * upward, self.facing * (out * upward - z * outward)

    def coordinates(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """The azimuth, w and height of points."""
        x, y = points[..., 0], points[..., 1]
        return np.arctan2(y, x), *self.locate(np.hypot(x, y), points[..., 2])

    def develop(self, path: Floats) -> Floats:
        """A path laid flat: (mean radius × true azimuth, w). The azimuth runs on from point to point."""
        azimuth, w, _ = self.coordinates(path)
        return np.stack([self.radius * np.unwrap(azimuth), w], axis=-1)
