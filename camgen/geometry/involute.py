"""The involute of a circle, and the root fillets that a hob and a gear shaper generate beside it.

All lie in a gear's transverse section, on the anticlockwise side of a tooth gap that is centred on +X.
A fillet's parameter is the angle between its normal and the line of centres while it is being cut: zero at
the root, and a quarter turn less the pressure angle where the tool's flank takes over.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from camgen.geometry.vectors import Complexes, Floats, as_rows

_SAME_ANGLE = 1e-14


def involute(angle: float) -> float:
    return math.tan(angle) - angle


def inverse_involute(value: float) -> float:
    """The angle whose involute is `value`; zero where there is none."""
    if value <= 0:
        return 0.0
    angle = min((3 * value) ** (1 / 3), math.atan(value + math.pi / 2))  # both too large, so Newton descends
    while (step := (involute(angle) - value) / math.tan(angle) ** 2) > _SAME_ANGLE:
        angle -= step
    return angle


def leg(hypotenuse: float, other: float) -> float:
    """The third side of a right triangle; zero where there is none."""
    return math.sqrt(max(hypotenuse**2 - other**2, 0.0))


@dataclass(frozen=True)
class Involute:
    """The parameter is the angle that the string has unwound."""

    base_radius: float
    start: float  # the angle at which it leaves the base circle
    sense: int  # 1 unwinds anticlockwise, -1 clockwise
    span: tuple[float, float]

    def point(self, t: Floats) -> Floats:
        return as_rows(self._tangent_point(t) * (1 - 1j * self.sense * t))

    def velocity(self, t: Floats) -> Floats:
        return as_rows(self._tangent_point(t) * t)

    def curvature(self, t: Floats) -> Floats:
        return self.sense / (self.base_radius * t)

    def _tangent_point(self, t: Floats) -> Complexes:
        return np.asarray(self.base_radius * np.exp(1j * (self.start + self.sense * t)))


@dataclass(frozen=True)
class Fillet(ABC):
    """The envelope of a tool's rounded corner, which cuts where its normal meets the pitch point."""

    pitch_radius: float  # the gear's, while it is cut
    pressure_angle: float  # likewise
    corner_radius: float

    @property
    def span(self) -> tuple[float, float]:
        return 0.0, math.pi / 2 - self.pressure_angle

    def point(self, t: Floats) -> Floats:
        contact, _, turn, _ = self._cutting(t)
        return as_rows(contact * np.exp(-1j * turn))

    def velocity(self, t: Floats) -> Floats:
        contact, contact_rate, turn, turn_rate = self._cutting(t)
        return as_rows((contact_rate - 1j * turn_rate * contact) * np.exp(-1j * turn))

    def curvature(self, t: Floats) -> Floats:
        contact, contact_rate, _, turn_rate = self._cutting(t)
        return np.asarray((self._normal_rate - turn_rate) / np.abs(contact_rate - 1j * turn_rate * contact))

    @property
    @abstractmethod
    def form_roll(self) -> float:
        """The length of string unwound where the involute begins. Negative where the tool undercuts it."""

    @property
    @abstractmethod
    def _normal_rate(self) -> int:
        """1 where the normal turns anticlockwise as the parameter grows, else -1."""

    @abstractmethod
    def _cutting(self, t: Floats) -> tuple[Complexes, Complexes, Floats, Floats]:
        """Where the tool cuts in the machine's frame, and how far the gear has turned; each with its rate."""


@dataclass(frozen=True)
class RackFillet(Fillet):
    """On external teeth. The rack's corner is round in its normal section, so here it is an ellipse."""

    helix_angle: float
    depth: float  # of the corner's centre below the pitch line
    offset: float  # of that centre from the middle of the rack's tooth, in the transverse section

    @property
    def form_roll(self) -> float:
        sin = math.sin(self.pressure_angle)
        flattening = math.hypot(sin, math.cos(self.pressure_angle) / math.cos(self.helix_angle))
        return self.pitch_radius * sin - self.depth / sin - self.corner_radius / flattening

    @property
    def _normal_rate(self) -> int:
        return -1

    def _cutting(self, t: Floats) -> tuple[Complexes, Complexes, Floats, Floats]:
        cos, sin = np.cos(t), np.sin(t)
        a, b = self.corner_radius, self.corner_radius / math.cos(self.helix_angle)  # the ellipse's half axes
        support = np.hypot(a * cos, b * sin)
        bend = (a * b) ** 2 / support**3
        below = self.depth + a**2 * cos / support
        beside, beside_rate = below * sin / cos, below / cos**2 - bend * sin**2 / cos
        slide, slide_rate = beside - self.offset - b**2 * sin / support, beside_rate - bend * cos
        contact, contact_rate = self.pitch_radius - below + 1j * beside, bend * sin + 1j * beside_rate
        return contact, contact_rate, slide / self.pitch_radius, slide_rate / self.pitch_radius


@dataclass(frozen=True)
class ShaperFillet(Fillet):
    """On internal teeth. The cutter is a pinion whose corners are round in its transverse section."""

    cutter_radius: float  # of its pitch circle, while it cuts
    reach: float  # from its axis to the corner's centre
    offset: float  # the angle from the middle of its tooth to that centre

    @property
    def form_roll(self) -> float:
        sin, cos = math.sin(self.pressure_angle), math.cos(self.pressure_angle)
        between_axes = (self.pitch_radius - self.cutter_radius) * sin
        return between_axes + leg(self.reach, self.cutter_radius * cos) + self.corner_radius

    @property
    def _normal_rate(self) -> int:
        return 1

    def _cutting(self, t: Floats) -> tuple[Complexes, Complexes, Floats, Floats]:
        normal, ratio = np.exp(1j * t), self.cutter_radius / self.pitch_radius
        lever = self.cutter_radius * normal.imag
        along = np.sqrt(self.reach**2 - lever**2)
        to_centre = along - self.cutter_radius * normal.real  # from the pitch point
        to_contact = to_centre + self.corner_radius
        contact_rate = (lever * to_centre / along + 1j * to_contact) * normal
        turn = (t - np.arcsin(lever / self.reach) - self.offset) * ratio
        return self.pitch_radius + to_contact * normal, contact_rate, turn, to_centre / along * ratio
