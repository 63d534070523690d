"""Exact centre curves of raceways and slots, each on its carrier.

A closed curve has `periods` equal waves, each its own mirror image in the plane through its crest. So one
*flank*, from a trough to the next crest, tells all. Its parameter t runs anticlockwise, once round in 2π; it
is the azimuth at every trough, crest and crossing of the mean circle, and at t = 0 the curve rises on +X.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from camgen.geometry.carrier import Carrier
from camgen.geometry.revolution import in_space
from camgen.geometry.vectors import Floats

AT_CORNER = 1e-12  # of a wave's phase: this near a corner, a tangent is the rising flank's


@dataclass(frozen=True)
class SpaceCurve(ABC):
    carrier: Carrier
    periods: int  # 0 for an open curve
    amplitude: float  # the greatest w

    @abstractmethod
    def course(self, t: Floats) -> tuple[Floats, Floats]:
        """The true azimuth, and w."""

    @abstractmethod
    def rates(self, t: Floats) -> tuple[Floats, Floats]:
        """Their derivatives by t."""

    @property
    def closed(self) -> bool:
        return self.periods > 0

    @property
    def span(self) -> tuple[float, float]:
        return 0.0, 2 * math.pi

    @property
    def flank(self) -> tuple[float, float]:
        """The parameters of the trough and the crest round t = 0."""
        return -math.pi / (2 * self.periods), math.pi / (2 * self.periods)

    @property
    def turning_points(self) -> Floats:
        """The parameters of the crests and troughs within the span, a crest first."""
        return (np.arange(2 * self.periods) + 0.5) * math.pi / max(self.periods, 1)

    @property
    def corners(self) -> Floats:
        """The parameters within the span at which the tangent jumps."""
        return np.zeros(0)

    def point(self, t: Floats, height: Floats | float = 0.0) -> Floats:
        """On the curve, or `height` from it along the axis."""
        return self.carrier.point(*self.course(t), height)

    def axis(self, t: Floats) -> Floats:
        """The rolling body's, which is the carrier's normal: a unit vector out of the groove."""
        return self.carrier.frame(*self.course(t))[2]

    def velocity(self, t: Floats) -> Floats:
        around, across, _ = self.carrier.frame(*self.course(t))
        forward, sideways = self.speeds(t)
        return np.asarray(forward[..., None] * around + sideways[..., None] * across)

    def tangent(self, t: Floats) -> Floats:
        velocity = self.velocity(t)
        return np.asarray(velocity / np.linalg.norm(velocity, axis=-1, keepdims=True))

    def speeds(self, t: Floats, height: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """Round the axis and along the meridian, of the point of the body's axis at `height`."""
        turning, rising = self.rates(t)
        radius = self.carrier.place(self.course(t)[1], height)[0]
        return radius * turning, self.carrier.stretch(height) * rising

    def lead_angle(self, t: Floats, height: Floats | float = 0.0) -> Floats:
        """In radians, between the tangent and the parallel circle."""
        forward, sideways = self.speeds(t, height)
        return np.asarray(np.arctan2(sideways, forward))

    def development(self, t: Floats) -> Floats:
        """(mean radius × true azimuth, w)."""
        azimuth, w = self.course(t)
        return np.stack([self.carrier.radius * azimuth, w], axis=-1)

    def folded(self, azimuth: Floats) -> Floats:
        """The azimuth at which the flank looks as the whole curve does at `azimuth`."""
        return self.flank[1] * _zigzag(self.periods * azimuth)

    def all_round(self, rows: Floats) -> Floats:
        """Points or directions that belong to the flank, then their images on each later flank, in order."""
        if not self.closed:
            return rows
        azimuth, radius, z = np.arctan2(rows[:, 1], rows[:, 0]), np.hypot(rows[:, 0], rows[:, 1]), rows[:, 2]
        wave = np.concatenate([azimuth, 2 * self.flank[1] - azimuth[::-1]])
        turns = np.arange(self.periods)[:, None] * (2 * math.pi / self.periods)
        return in_space(
            wave + turns, np.concatenate([radius, radius[::-1]]), np.concatenate([z, z[::-1]])
        ).reshape(-1, 3)


@dataclass(frozen=True)
class Sine(SpaceCurve):
    def course(self, t: Floats) -> tuple[Floats, Floats]:
        return t, self.amplitude * np.sin(self.periods * t)

    def rates(self, t: Floats) -> tuple[Floats, Floats]:
        return np.ones_like(t), self.amplitude * self.periods * np.cos(self.periods * t)


@dataclass(frozen=True)
class Helical(SpaceCurve):
    """Flanks of constant lead that meet in corners."""

    @property
    def corners(self) -> Floats:
        return self.turning_points

    def course(self, t: Floats) -> tuple[Floats, Floats]:
        return t, self.amplitude * _zigzag(self.periods * t)

    def rates(self, t: Floats) -> tuple[Floats, Floats]:
        lead = 2 * self.amplitude * self.periods / math.pi
        return np.ones_like(t), np.where(np.cos(self.periods * t) >= -AT_CORNER, lead, -lead)


@dataclass(frozen=True)
class Nutation(SpaceCurve):
    """The path, on a sphere, of a point on a wobbling great circle. Its tilt is amplitude / radius.

    The azimuth grows with t only while cos(tilt) > periods / (periods + 1); past that the crests loop.
    """

    def course(self, t: Floats) -> tuple[Floats, Floats]:
        tilt = self.amplitude / self.carrier.radius
        sin, cos = np.sin(self.periods * t), np.cos(self.periods * t)
        slip = (1 - math.cos(tilt)) * sin
        lead = np.arctan(slip * cos / (1 - slip * sin))
        return t + lead, self.carrier.radius * np.arcsin(sin * math.sin(tilt))

    def rates(self, t: Floats) -> tuple[Floats, Floats]:
        tilt, periods = self.amplitude / self.carrier.radius, self.periods
        level = 1 - (np.sin(periods * t) * math.sin(tilt)) ** 2
        rising = self.carrier.radius * periods * math.sin(tilt) * np.cos(periods * t) / np.sqrt(level)
        return periods + 1 - periods * math.cos(tilt) / level, rising


@dataclass(frozen=True)
class Meridian(SpaceCurve):
    """A slot's open curve: w = t, from -amplitude to amplitude at one azimuth. Its `periods` is 0."""

    azimuth: float

    @property
    def span(self) -> tuple[float, float]:
        return -self.amplitude, self.amplitude

    @property
    def flank(self) -> tuple[float, float]:
        return self.span

    def course(self, t: Floats) -> tuple[Floats, Floats]:
        return np.full_like(t, self.azimuth), t

    def rates(self, t: Floats) -> tuple[Floats, Floats]:
        return np.zeros_like(t), np.ones_like(t)


@dataclass(frozen=True)
class Shifted(SpaceCurve):
    """Another curve moved along the meridian. One on a cone or sphere goes onto a cylinder, at its own Z."""

    base: SpaceCurve
    shift: float

    @staticmethod
    def of(base: SpaceCurve, shift: float) -> "Shifted":
        old = base.carrier
        carrier = old if old.planar else Carrier(old.radius, 0.0, old.facing)
        crest = base.amplitude if old.planar else float(old.place(base.amplitude)[1])
        return Shifted(carrier, base.periods, crest + shift, base, shift)

    @property
    def corners(self) -> Floats:
        return self.base.corners

    def course(self, t: Floats) -> tuple[Floats, Floats]:
        (azimuth, w), old = self.base.course(t), self.base.carrier
        if old.spherical:
            return azimuth, self.shift + old.radius * np.sin(w / old.radius)
        return azimuth, self.shift + w * (1.0 if old.planar else math.cos(old.slope))

    def rates(self, t: Floats) -> tuple[Floats, Floats]:
        (turning, rising), old = self.base.rates(t), self.base.carrier
        return turning, rising if old.planar else rising * old.meridian(self.base.course(t)[1])[1]


def _zigzag(phase: Floats) -> Floats:
    """(2/π) asin(sin phase), without the digits that asin loses at the corners."""
    waves = phase / (2 * math.pi) - 0.25
    return np.asarray(1 - 4 * np.abs(waves - np.rint(waves)))
