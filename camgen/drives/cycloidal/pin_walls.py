"""The wall that the satellites run in, with seats or with pins of its own. Pin 1 is on +Y."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.drives.cycloidal.flank import Flank, arc, bearing, folded, ray
from camgen.geometry.contour import Contour, chain
from camgen.geometry.profile import Profile
from camgen.geometry.vectors import Floats, angle_between, norm, turned

SHORTEST_WALL = 1e-7  # mm: two fillets that are nearer than this run into each other
_TOOTH_POINTS = 120
_ROLLED_POSITIONS = 360


@dataclass(frozen=True)
class PinWall:
    count: int
    circle_radius: float
    pin_radius: float
    radius: float  # of the wall between the pins

    @property
    def half_pitch(self) -> float:
        return math.pi / self.count

    @property
    def pin_centre(self) -> Floats:
        return np.array([0.0, self.circle_radius])

    def _meeting(self, from_pin: float, from_axis: float) -> float:
        """The angle at the pin's centre between the axis and the point at these two distances."""
        cosine = (self.circle_radius**2 + from_pin**2 - from_axis**2) / (2 * self.circle_radius * from_pin)
        return math.acos(min(max(cosine, -1), 1))

    def _closed(self, *arcs: Contour) -> Profile:
        """The arcs, then the plain wall as far as midway to the next pin."""
        last = arcs[-1].points[-1]
        rest = self.half_pitch - float(bearing(last))
        plain = [arc(last, rest)] if rest * self.radius > SHORTEST_WALL else []
        return Profile((chain([*arcs, *plain]),), self.count, mirrored=True)


@dataclass(frozen=True)
class Seats(PinWall):
    @property
    def wrap(self) -> float:
        """How far a seat reaches round its pin."""
        return 2 * (math.pi - self._meeting(self.pin_radius, self.radius))

    @property
    def mouth(self) -> float:
        """The widest pin that can leave a seat toward the axis."""
        return 2 * self.pin_radius * math.sin(max(self.wrap, math.pi) / 2)

    @property
    def profile(self) -> Profile:
        back = np.array([0.0, self.circle_radius + self.pin_radius])
        return self._closed(arc(back, self.wrap / 2, self.pin_centre))


@dataclass(frozen=True)
class IntegralPins(PinWall):
    fillet_radius: float

    @cached_property
    def bare_angle(self) -> float:
        """How far round the pin, from its innermost point, the fillet starts."""
        return self._meeting(self.pin_radius + self.fillet_radius, self.radius - self.fillet_radius)

    @property
    def fillet_centre(self) -> Floats:
        return self.pin_centre + (self.pin_radius + self.fillet_radius) * ray(math.pi - self.bare_angle)

    @property
    def fillet_sweep(self) -> float:
        return self.bare_angle + float(bearing(self.fillet_centre))

    @property
    def neck(self) -> float:
        """The least width of what joins a pin to the wall."""
        reach = self.pin_radius + self.fillet_radius
        return 2 * (reach * math.sin(max(self.bare_angle, math.pi / 2)) - self.fillet_radius)

    @property
    def plain_length(self) -> float:
        """Of the wall between two fillets; negative where they overlap."""
        return 2 * self.radius * (self.half_pitch - float(bearing(self.fillet_centre)))

    @property
    def profile(self) -> Profile:
        front = np.array([0.0, self.circle_radius - self.pin_radius])
        pin = arc(front, -self.bare_angle, self.pin_centre)
        return self._closed(pin, arc(pin.points[-1], self.fillet_sweep, self.fillet_centre))

    def fillet_gap(self, flank: Flank) -> float:
        """The least between a fillet and the satellite as it rolls."""
        teeth = flank.curve.teeth
        inputs = np.linspace(0, 2 * math.pi * teeth / self.count, _ROLLED_POSITIONS)[:, None]
        tooth = flank.at(np.linspace(0, 1, _TOOTH_POINTS))[0]
        rolled = turned(tooth, -inputs / teeth) + flank.curve.eccentricity * ray(inputs)
        spokes = folded(rolled, self.half_pitch) - self.fillet_centre
        round_fillet = angle_between(self.pin_centre - self.fillet_centre, spokes) % (2 * math.pi)
        return self.fillet_radius - float(norm(spokes[round_fillet <= self.fillet_sweep]).max(initial=0))
