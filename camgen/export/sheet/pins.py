"""The size over two pins that rest in the hollows of an outline with equal teeth."""

import math
from typing import NamedTuple

import numpy as np

from camgen.geometry.profile import Profile
from camgen.geometry.vectors import Floats, norm, turned

_SAG = 2e-6  # mm
_LEAST_LEAN = math.radians(20)  # of the contact from the hollow's middle line; a pin with less can roll aside
_PROUD = 0.2  # mm by which a pin stands above the tips, for the anvils to touch nothing else


class OverPins(NamedTuple):
    pin_diameter: float
    size: float
    gain: float  # how much the size changes for each unit of stock on the wall


def over_pins(profile: Profile, step: float) -> OverPins | None:
    """With the smallest pins, in multiples of `step`, that rest on both flanks. None if no pin does.

    The pins lie in hollows as nearly opposite as the count allows.
    """
    if profile.repeats < 3 or not profile.mirrored:
        return None
    wall = _hollow(profile)
    slant = math.cos(profile.repeats % 2 * math.pi / (2 * profile.repeats))
    for count in range(1, math.ceil(2 * np.ptp(wall[:, 0]) / step)):
        radius = count * step / 2
        under = wall[np.abs(wall[:, 0]) < radius]
        rests = under[:, 1] + np.sqrt(radius**2 - under[:, 0] ** 2)
        centre, lean = float(rests.max()), math.asin(abs(under[rests.argmax(), 0]) / radius)
        size = 2 * (centre * slant + radius)
        if lean >= _LEAST_LEAN and size / 2 >= norm(wall).max() + _PROUD:
            return OverPins(2 * radius, size, 2 * slant / math.cos(lean))
    return None


def _hollow(profile: Profile) -> Floats:
    """Points of one hollow, from tip to tip, turned to lie on +Y."""
    points = profile.sample(_SAG) - profile.centre
    pitch, first = math.tau / profile.repeats, points[0]
    bearings = math.atan2(first[1], first[0]) + np.array([0, pitch / 2])
    views = [turned(points, math.pi / 2 - bearing) for bearing in bearings]
    sectors = [view[np.abs(np.arctan2(view[:, 0], view[:, 1])) <= pitch / 2] for view in views]
    return min(sectors, key=lambda sector: sector[np.abs(sector[:, 0]).argmin(), 1])
