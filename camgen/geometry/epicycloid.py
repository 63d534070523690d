"""The shortened epicycloid that a cycloidal drive's pins trace on its satellite, and its equidistants."""

import math
from dataclasses import dataclass

import numpy as np

from camgen.geometry.vectors import Floats, left, unit


@dataclass(frozen=True)
class Epicycloid:
    """The curve `distance` outside the centre curve, anticlockwise from a root on +Y to the next tip.

        x = A sin (Z+1)t − R sin t        y = R cos t − A cos (Z+1)t

    The methods hold for any t; a whole turn is 2π.
    """

    teeth: int
    radius: float
    eccentricity: float
    distance: float = 0.0

    @property
    def span(self) -> tuple[float, float]:
        return 0.0, math.pi / self.teeth

    @property
    def shortening(self) -> float:
        return self.eccentricity * (self.teeth + 1) / self.radius

    @property
    def least_convex_radius(self) -> float:
        """Of the centre curve: an equidistant further inside than this crosses itself."""
        z, k = self.teeth, self.shortening
        if k > (z - 1) / (2 * z + 1):
            return self.radius * math.sqrt(27 * z * max(1 - k**2, 0) / (z + 2) ** 3)
        return self.radius * (1 + k) ** 2 / (1 + (z + 1) * k)

    @property
    def least_concave_radius(self) -> float:
        """Of the centre curve, at the root: an equidistant further outside than this crosses itself."""
        bend = (self.teeth + 1) * self.shortening - 1
        return self.radius * (1 - self.shortening) ** 2 / bend if bend > 0 else math.inf

    def point(self, t: Floats) -> Floats:
        return (
            self.radius * _ray(t)
            - self.eccentricity * _ray((self.teeth + 1) * t)
            + self.distance * self.normal(t)
        )

    def normal(self, t: Floats) -> Floats:
        """The outward unit normal, which all the equidistants share."""
        return unit(self._raw_normal(t))

    def velocity(self, t: Floats) -> Floats:
        stretch = self.radius * (1 + self.distance * self._centre_curvature(t))
        return left(self._raw_normal(t)) * stretch[..., None]

    def curvature(self, t: Floats) -> Floats:
        curvature = self._centre_curvature(t)
        return curvature / np.abs(1 + self.distance * curvature)

    def _raw_normal(self, t: Floats) -> Floats:
        return _ray(t) - self.shortening * _ray((self.teeth + 1) * t)

    def _centre_curvature(self, t: Floats) -> Floats:
        z, k = self.teeth, self.shortening
        # Written in 1 − cos Zt, so that it keeps its digits at the root when k is near 1.
        rise = 2 * np.sin(z * t / 2) ** 2
        bend = (1 - k) * (1 - (z + 1) * k) + k * (z + 2) * rise
        return np.asarray(bend / (self.radius * ((1 - k) ** 2 + 2 * k * rise) ** 1.5))


def _ray(angle: Floats) -> Floats:
    """The unit vector `angle` anticlockwise from +Y."""
    return np.stack([-np.sin(angle), np.cos(angle)], axis=-1)
