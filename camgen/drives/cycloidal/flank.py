"""Half a tooth of a satellite or a ring, with its shifts. Angles run anticlockwise from the root on +Y."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.curve import Curve, trim, turn
from camgen.geometry.epicycloid import Epicycloid
from camgen.geometry.profile import Profile
from camgen.geometry.roots import bisect
from camgen.geometry.vectors import Floats, Point, norm, turned, unit


@dataclass(frozen=True)
class Flank:
    """An equidistant, turned about the axis and trimmed to half a tooth's angle.

    Turning opens a gap at one end, which an arc about the axis closes: the *land*. At the other end the flank
    meets its mirror image in a corner, as it does at the root where an outer equidistant crosses itself.
    """

    curve: Epicycloid  # inside its centre curve for a satellite, outside it for a ring
    turn: float = 0.0  # radians, toward the centre curve's tip

    @property
    def side(self) -> int:
        """1 where the pins are outside the wall, -1 where they are inside."""
        return 1 if self.curve.distance < 0 else -1

    @property
    def half_pitch(self) -> float:
        return math.pi / self.curve.teeth

    @cached_property
    def span(self) -> tuple[float, float]:
        """The curve's parameters at the two ends of what is kept."""
        start, end = self.curve.span
        if self.turn < 0 or self.curve.distance > self.curve.least_concave_radius:
            start = self._passes(max(-self.turn, 0))
        if self.turn > 0:
            end = self._passes(self.half_pitch - self.turn)
        return start, end

    @cached_property
    def radii(self) -> tuple[float, float]:
        """The wall's least and greatest."""
        least, greatest = norm(self.curve.point(np.array(self.span)))
        return float(least), float(greatest)

    @property
    def land(self) -> tuple[float, float, float]:
        """Its radius, and the angles at which it starts and ends."""
        if self.turn > 0:
            return self.radii[0], 0.0, self.turn
        return self.radii[1], self.half_pitch + self.turn, self.half_pitch

    @cached_property
    def profile(self) -> Profile:
        pieces: list[Curve | Contour] = [self.curve]
        if self.span != self.curve.span:
            pieces = [turn(trim(self.curve, *self.span), self.turn)]
        if self.turn:
            radius, start, end = self.land
            pieces.insert(0 if self.turn > 0 else 1, arc(radius * ray(start), end - start))
        return Profile(tuple(pieces), self.curve.teeth, mirrored=True)

    def parameter(self, share: Floats) -> Floats:
        start, end = self.span
        return start + (end - start) * np.clip(share, 0, 1)

    def at(self, share: Floats) -> tuple[Floats, Floats]:
        """Points and their unit normals toward the pins, `share` of the way along the flank.

        From 0 to -1 and from 1 to 2 the point stays at the end, and the normal swings round it to the radial.
        """
        t = self.parameter(share)
        points = turned(self.curve.point(t), self.turn)
        swing = np.abs(share - np.clip(share, 0, 1))[..., None]
        normals = (1 - swing) * turned(self.curve.normal(t), self.turn) + swing * unit(points)
        return points, self.side * unit(normals)

    def _passes(self, angle: float) -> float:
        """The parameter from which the unturned curve stays past `angle`."""
        low, high = np.array(self.curve.span)[:, None]
        _, past = bisect(lambda t: bearing(self.curve.point(t)) > angle, low, high)
        return float(past[0])


def ray(angle: float | Floats) -> Floats:
    """The unit vector `angle` anticlockwise from +Y."""
    return turned(np.array([0.0, 1.0]), angle)


def bearing(points: Floats) -> Floats:
    """The angle anticlockwise from +Y."""
    return np.asarray(np.arctan2(-points[..., 0], points[..., 1]))


def folded(points: Floats, half_pitch: float) -> Floats:
    """Each point's image in the first half sector of a shape that is mirrored every `half_pitch`."""
    angles = np.abs((bearing(points) + half_pitch) % (2 * half_pitch) - half_pitch)
    return ray(angles) * norm(points)[..., None]


def arc(start: Floats, sweep: float, centre: Point | Floats = (0.0, 0.0)) -> Contour:
    end = turned(start - centre, sweep) + centre
    return Contour(np.array([start, end]), np.array([math.tan(sweep / 4)]))
