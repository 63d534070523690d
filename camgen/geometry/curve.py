"""Exact plane curves."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from camgen.geometry.errors import GeometryError
from camgen.geometry.vectors import Floats, cross, dot, norm, subdivided, turned

FIRST_STEPS = 32  # sampling starts from this many, so that no wave hides between its probes
PROBES = np.array([0.25, 0.5, 0.75])
PROBED_SAG = 0.94  # three probes see at least this share of the sag of any cubic
MOST_REFINEMENTS = 40
AREA_STEPS = 512


class Curve(Protocol):
    """A smooth stretch of curve, traced as its parameter runs from `span[0]` to `span[1]`."""

    @property
    def span(self) -> tuple[float, float]: ...

    def point(self, t: Floats) -> Floats:
        """One row for each parameter."""

    def velocity(self, t: Floats) -> Floats:
        """The derivative of `point`."""

    def curvature(self, t: Floats) -> Floats:
        """Positive where the curve turns left as its parameter grows."""


@dataclass(frozen=True)
class Stretch:
    """Part of a curve, perhaps backwards, turned about the origin."""

    curve: Curve
    span: tuple[float, float]
    sense: int = 1  # -1 backwards: the parameter is then the negative of the curve's own
    angle: float = 0.0

    def point(self, t: Floats) -> Floats:
        return turned(self.curve.point(self.sense * t), self.angle)

    def velocity(self, t: Floats) -> Floats:
        return turned(self.curve.velocity(self.sense * t), self.angle) * self.sense

    def curvature(self, t: Floats) -> Floats:
        return self.curve.curvature(self.sense * t) * self.sense


def trim(curve: Curve, start: float, end: float) -> Curve:
    """The curve from one parameter to another; backwards if `end` is the smaller."""
    return Stretch(curve, (start, end)) if start <= end else Stretch(curve, (-start, -end), sense=-1)


def reverse(curve: Curve) -> Curve:
    return trim(curve, curve.span[1], curve.span[0])


def turn(curve: Curve, angle: float) -> Curve:
    return Stretch(curve, curve.span, angle=angle)


def ends(curve: Curve) -> Floats:
    return curve.point(np.array(curve.span, dtype=float))


def sample(curve: Curve, sag: float) -> Floats:
    """Points on the curve, both ends included, whose chords stray from it by at most `sag`."""
    return curve.point(sample_parameters(curve, sag))


def sample_parameters(curve: Curve, sag: float) -> Floats:
    t = np.linspace(*curve.span, FIRST_STEPS + 1)
    for attempt in range(MOST_REFINEMENTS):
        # A chord's sag grows with the square of its length.
        needed = np.sqrt(_sags(curve, t) / (PROBED_SAG * sag))
        if not np.isfinite(needed).all():
            break
        if needed.max() <= 1:
            return t
        if attempt < 2:
            total = np.concatenate([[0], np.cumsum(np.maximum(1.04 * needed, FIRST_STEPS / len(t) / 4))])
            t = np.interp(np.linspace(0, total[-1], int(total[-1]) + 2), total, t)
        else:
            t = subdivided(t, np.maximum(np.ceil(needed), 1).astype(np.intp))
    raise GeometryError("the curve is broken", curve.point(t)[np.argmax(needed)])


def _sags(curve: Curve, t: Floats) -> Floats:
    """How far the curve strays from each chord, past the chord's ends too."""
    points = curve.point(t)
    chords = np.diff(points, axis=0)[:, None]
    probes = curve.point((t[:-1, None] + np.diff(t)[:, None] * PROBES).ravel()).reshape(-1, len(PROBES), 2)
    probes = probes - points[:-1, None]
    share = np.clip(dot(probes, chords) / np.maximum(dot(chords, chords), np.finfo(float).tiny), 0, 1)
    return np.asarray(norm(probes - share[..., None] * chords).max(axis=1))


def swept_area(curve: Curve) -> float:
    """The area that the ray from the origin sweeps along the curve, by two-point Gauss quadrature."""
    width = (curve.span[1] - curve.span[0]) / AREA_STEPS
    t = curve.span[0] + width * (np.arange(AREA_STEPS)[:, None] + 0.5 + np.array([-1, 1]) / 12**0.5).ravel()
    return float(cross(curve.point(t), curve.velocity(t)).sum() * width / 4)
