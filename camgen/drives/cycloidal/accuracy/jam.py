"""The clearance that the pins need: at one angle of the eccentric, and at the worst of all angles.

A pair's *overlap* is how far its pin would stand in the hole's wall with no clearance. The output turns so as
to make the greatest overlap least, and what is then left is the clearance *needed* at that angle.
"""

import math
from typing import NamedTuple

import numpy as np

from camgen.drives.cycloidal.accuracy.coupling import Coupling
from camgen.geometry.vectors import Complexes, Floats, Ints

JAM_OVERLAP = 1e-5  # mm: a smaller overlap is none, so that parts which just touch still run
_SETTLED = 1e-7  # mm: how near the search for the best turn comes to the least overlap
WORST_FOUND = 1e-6  # mm: no angle needs this much more than the one that is reported
_FIRST_ANGLES = 24
_MOST_STEPS = 60  # each about halves what is left to search, or better
_MOST_HALVINGS = 14  # down to 0.001°
_OFF_THE_END = 1e-4  # of a bracket: keeps a step inside it
_SAME_OVERLAP = 1e-10  # mm: of angles that tie, the first found stands


class Tightest(NamedTuple):
    """An item for each drive."""

    needed: Floats
    angle: Floats


def enough(needed: float) -> float:
    """A clearance to print: rounded up to 0.1 µm, so that it passes as it stands."""
    return round(math.ceil((needed - JAM_OVERLAP / 2) * 1e4) / 1e4, 4) + 0.0


def settle(coupling: Coupling, angles: Floats) -> Floats:
    """At one angle for each drive: a row of the clearance needed, then each satellite's row of turns.

    Satellites that disagree about the turn first take up the play in their teeth.
    """
    pins, holes, reach = coupling.pins, coupling.hole_centres(angles), coupling.reach
    count = coupling.satellites
    if count == 1 or not coupling.play.any():
        needed, turn = _valley(pins, holes, reach)
        return np.array([needed, *[turn] * count])
    discs = zip(np.split(pins, count), np.split(holes, count), np.split(reach, count), strict=True)
    own, turns = np.array([_valley(*disc) for disc in discs]).swapaxes(0, 1)
    needed, low, high = (
        own.max(axis=0),
        (turns - coupling.play).max(axis=0),
        (turns + coupling.play).min(axis=0),
    )
    apart = np.flatnonzero(low > high)
    shifts = np.clip(turns - (low + high) / 2, -coupling.play, coupling.play)[:, apart]
    turned = pins[:, apart] * np.repeat(np.exp(1j * shifts), len(pins) // count, axis=0)
    needed[apart], turn = _valley(turned, holes[:, apart], reach[:, apart])
    turns[:, apart] = turn + shifts
    return np.vstack([needed, turns])


def _valley(pins: Complexes, holes: Complexes, reach: Floats) -> tuple[Floats, Floats]:
    """The least value of the greatest overlap, and the turn that gives it.

    There is one valley, nearly a V. Each step goes to where the tangents on its two sides meet.
    """
    low, high = _bracket(pins, holes, reach)
    best = np.where(low[1] < high[1], low, high)
    left = np.flatnonzero((low[2] < 0) & (high[2] > 0))
    low, high, widest = low[:, left], high[:, left], reach.max(axis=0)
    for _ in range(_MOST_STEPS):
        width = high[0] - low[0]
        step = (low[1] - high[1] + high[2] * width) / (high[2] - low[2])
        # A tangent that passes above the other end shows that the valley is no V here.
        trusted = (step >= 0) & (step <= width)
        floor = np.where(
            trusted, low[1] + low[2] * step, np.maximum(low[1], high[1]) + (low[2] - high[2]) * width
        )
        # A chord of a circle bends down by a quarter of its length, so it may sink below its tangent.
        floor -= (widest[left] + np.maximum(low[1], high[1])) * width**2 / 8
        step = np.where(trusted, np.clip(step, _OFF_THE_END * width, (1 - _OFF_THE_END) * width), width / 2)
        open_ = best[1, left] - floor > _SETTLED
        if not open_.any():
            break
        left, low, high = left[open_], low[:, open_], high[:, open_]
        found = _probe(pins[:, left], holes[:, left], reach[:, left], low[0] + step[open_])
        best[:, left] = np.where(found[1] < best[1, left], found, best[:, left])
        low, high = np.where(found[2] < 0, found, low), np.where(found[2] < 0, high, found)
    return best[1], best[0]


def _bracket(pins: Complexes, holes: Complexes, reach: Floats) -> tuple[Floats, Floats]:
    """Probes on the two sides of the valley. It is nearly always within the overlaps' range of no turn."""
    unturned = abs(pins - holes) - reach
    near = (unturned.max(axis=0) - unturned.min(axis=0) + _SETTLED) / abs(pins[0])
    low, high = _probe(pins, holes, reach, -near), _probe(pins, holes, reach, near)
    far = np.flatnonzero((low[2] >= 0) | (high[2] <= 0))
    pins, holes, reach = pins[:, far], holes[:, far], reach[:, far]
    centred = np.angle(holes * pins.conj())
    low[:, far], high[:, far] = (_probe(pins, holes, reach, end) for end in (centred.min(0), centred.max(0)))
    return low, high


def overlaps(coupling: Coupling, angles: Floats) -> Floats:
    """Of every pair once the output has settled, at one angle for each drive."""
    turns = np.repeat(settle(coupling, angles)[1:], len(coupling.pins) // coupling.satellites, axis=0)
    apart = coupling.pins * np.exp(1j * turns) - coupling.hole_centres(angles)
    return np.asarray(abs(apart) - coupling.reach)


def tightest(coupling: Coupling, within: float = WORST_FOUND) -> Tightest:
    """The most clearance that each drive needs in a cycle, and where.

    No jam can hide between two angles: an interval is halved until `_bulge` proves that it holds none.
    """
    count, width = coupling.drives, 2 * math.pi / _FIRST_ANGLES
    drives = np.repeat(np.arange(count), _FIRST_ANGLES)
    angles = np.tile(width * np.arange(_FIRST_ANGLES), count)
    start = settle(coupling.only(drives), angles)
    end = np.roll(start.reshape(len(start), count, -1), -1, axis=2).reshape(start.shape)
    worst = Tightest(np.full(count, -np.inf), np.zeros(count))
    _record(worst, drives, angles, start[0])
    radius, offset = abs(coupling.pins).max(axis=0), abs(coupling.pins - coupling.holes).max(axis=0)
    for _ in range(_MOST_HALVINGS):
        bulge = _bulge(radius[drives], offset[drives], start[1:], end[1:], width).max(axis=0)
        open_ = np.maximum(start[0], end[0]) + bulge > worst.needed[drives] + within
        if not open_.any():
            break
        drives, angles, start, end = drives[open_], angles[open_], start[:, open_], end[:, open_]
        width /= 2
        middle = settle(coupling.only(drives), angles + width)
        _record(worst, drives, angles + width, middle[0])
        drives, angles = np.tile(drives, 2), np.concatenate([angles, angles + width])
        start, end = np.hstack([start, middle]), np.hstack([middle, end])
    return worst


def _bulge(radius: Floats, offset: Floats, first: Floats, last: Floats, width: float) -> Floats:
    """How far any overlap can rise above its ends while angle and turn both change evenly.

    Seen from the eccentric, a pin's centre moves along u(t), 0 ≤ t ≤ 1, and its overlap is |u| less a
    constant. That is convex in u, so it stays within max|u″|/8 of the chord between its ends.
    """
    swing, farthest = abs(last - first), offset + radius * np.maximum(abs(first), abs(last))
    return np.asarray((radius * swing * (swing + 2 * width) + farthest * width**2) / 8)


def _record(worst: Tightest, drives: Ints, angles: Floats, needed: Floats) -> None:
    before = worst.needed.copy()
    np.maximum.at(worst.needed, drives, needed)
    most = worst.needed[drives] - _SAME_OVERLAP
    raised = np.flatnonzero((needed >= most) & (before[drives] < most))
    which, first = np.unique(drives[raised], return_index=True)
    worst.angle[which] = angles[raised[first]]


def _probe(pins: Complexes, holes: Complexes, reach: Floats, turns: Floats) -> Floats:
    """Three rows: the turns, the greatest overlap at each, and how fast it grows with the turn."""
    apart = pins * np.exp(1j * turns) - holes
    distances = abs(apart)
    pair = (distances - reach).argmax(axis=0), np.arange(len(turns))
    slopes = (holes[pair].conj() * apart[pair]).imag / np.maximum(distances[pair], _SAME_OVERLAP)
    return np.array([turns, distances[pair] - reach[pair], slopes])
