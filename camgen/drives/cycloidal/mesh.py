"""Gap and backlash between the real wall and the pins, from the exact curves.

Seen from the toothed part, every pin's centre runs along the unshifted centre curve. A pin's *phase* is Z
times that curve's parameter: 0 in a root, π on a tip. The Z + 1 pins' phases are evenly spaced and all
advance with the input, so rolling one pin over one tooth is rolling the drive through a turn.
"""

import math
from dataclasses import dataclass

import numpy as np

from camgen.drives.checks import SAME_VALUE
from camgen.drives.cycloidal.flank import Flank, bearing, folded
from camgen.geometry.epicycloid import Epicycloid
from camgen.geometry.roots import bisect
from camgen.geometry.vectors import Bools, Floats, dot, norm

_PROBES = 33  # in each round of a search for the least
_ZOOMS = 4  # each narrows the search sixteenfold; the error in a smooth least falls with the square
_LEAST_PHASES = 1440  # in a turn of the input
_EVERY_DISC = 6  # a multiple of each number of satellites, so that all of them stand on one grid of phases


@dataclass(frozen=True)
class Pins:
    circle_radius: float
    radius: float

    def centres(self, flank: Flank, phases: Floats) -> Floats:
        teeth = flank.curve.teeth
        return Epicycloid(teeth, self.circle_radius, flank.curve.eccentricity).point(phases / teeth)


def gaps(flank: Flank, pins: Pins, phases: Floats) -> Floats:
    """From a pin at each phase to the wall; negative where they overlap."""
    centres = folded(pins.centres(flank, phases), flank.half_pitch)
    low, high = np.zeros(len(centres)), np.ones(len(centres))
    for _ in range(_ZOOMS + 1):
        shares = np.linspace(low, high, _PROBES, axis=1)
        low, best, high = _round_least(shares, norm(flank.at(shares)[0] - centres[:, None]))
    points, normals = flank.at(best)
    distances = np.copysign(norm(centres - points), dot(centres - points, normals))
    radius, start, end = flank.land
    to_land = flank.side * (norm(centres) - radius)
    over_land = (start <= bearing(centres)) & (bearing(centres) <= end) & (abs(to_land) < abs(distances))
    return np.where(over_land, to_land, distances) - pins.radius


def least_gap(flank: Flank, pins: Pins) -> float:
    """Over all pins and a whole turn; negative where they overlap."""
    if not flank.turn and flank.curve.radius == pins.circle_radius:
        return abs(flank.curve.distance) - pins.radius  # the wall is parallel to the pins' path
    # Close together at the root, where the wall turns fastest.
    phases = math.pi * np.linspace(0, 1, 2 * _PROBES) ** 2
    for _ in range(_ZOOMS):
        found = gaps(flank, pins, phases)
        low, _, high = _round_least(phases[None], found[None])
        phases = np.linspace(low[0], high[0], _PROBES)
    return float(found.min())


def phase_grid(teeth: int) -> Floats:
    """A row for each pin, a column for each position of the input. Flattened, it is one even turn."""
    positions = _EVERY_DISC * max(math.ceil(_LEAST_PHASES / _EVERY_DISC / (teeth + 1)), 2)
    return np.linspace(0, 2 * math.pi, (teeth + 1) * positions, endpoint=False).reshape(-1, positions)


def contacts(flank: Flank, pins: Pins, phases: Floats) -> tuple[Floats, Floats]:
    """How far the toothed part can turn about its own axis before each pin touches, and where on the flank.

    The turn is in radians, in the sense that closes on phases from 0 to π, and endless for a pin that the
    teeth pass by. It keeps a pin's distance from the axis, which grows along the flank and gives the place.
    """
    centres = pins.centres(flank, phases)
    radii, half = norm(centres), flank.half_pitch

    def touching(shares: Floats) -> Floats:
        points, normals = flank.at(shares)
        return points + pins.radius * normals

    def past(shares: Floats) -> Bools:
        # A place outside the half tooth is one where the neighbouring flank stops the pin first.
        there = touching(shares)
        return ((norm(there) >= radii) & (bearing(there) >= 0)) | (bearing(there) > half + SAME_VALUE)

    _, shares = bisect(past, np.full_like(radii, -1), np.full_like(radii, 2))
    # Measured from the middle of the space in which the pin lies: a satellite's root, or a ring's valley.
    middle = 0 if flank.side > 0 else half
    place = (bearing(centres) - middle + half) % (2 * half) - half + middle
    crest = norm(touching(np.array([2.0 if flank.side > 0 else -1.0])))
    passed_by = flank.side * (radii - crest) > -SAME_VALUE
    return np.where(passed_by, np.inf, flank.side * (bearing(touching(shares)) - place)), shares


def free_turns(flank: Flank, pins: Pins) -> Floats:
    """How far the toothed part can turn in the sense of `contacts`, at each position of `phase_grid`."""
    phases = phase_grid(flank.curve.teeth)
    return np.asarray(contacts(flank, pins, phases.ravel())[0].reshape(phases.shape).min(axis=0))


def backlash(flank: Flank, pins: Pins, satellites: int = 1) -> Floats:
    """The output's free turn in radians at each position of `phase_grid`; zero for parts that interfere."""
    if least_gap(flank, pins) < -SAME_VALUE:
        return np.zeros(phase_grid(flank.curve.teeth).shape[1])
    play = free_turns(flank, pins)
    turn = play.size * (flank.curve.teeth + 1)  # positions in a turn of the input
    play = np.min([np.roll(play, disc * turn // satellites) for disc in range(satellites)], axis=0)
    mirrored = np.roll(play[::-1], 1)  # turning the other way is the same at the opposite phase
    return np.asarray(np.maximum(play + mirrored, 0))


def _round_least(places: Floats, values: Floats) -> tuple[Floats, Floats, Floats]:
    """In each row: the place before the least value, its own, and the one after."""
    index = np.clip(values.argmin(axis=1)[:, None] + [-1, 0, 1], 0, places.shape[1] - 1)
    before, least, after = np.take_along_axis(places, index, axis=1).T
    return before, least, after
