"""The output pins in the satellites' holes, as rigid bodies.

All is seen from the output. The satellites keep parallel to it, so the errors of holes and pins stand still
and only the eccentric goes round. Its *angle*, clockwise from pin 1, is (Z+1)/Z of the input's; one turn of
it is a *cycle*, after which everything repeats. A *pair* is one pin in one satellite's hole. A *turn* is the
output's error in radians, anticlockwise: the way it runs when the input runs clockwise.
"""

from dataclasses import dataclass, replace

import numpy as np

from camgen.drives.checks import SAME_VALUE
from camgen.drives.cycloidal.accuracy.errors import DriveErrors, clockwise, directions
from camgen.drives.cycloidal.drive import Drive
from camgen.drives.cycloidal.satellite import phase
from camgen.geometry.vectors import Bools, Complexes, Floats, Ints

_LEAST_LEVER = 1e-9  # of the circle's radius: a pin with less is on the eccentric's line


@dataclass(frozen=True, eq=False)
class Coupling:
    """Arrays have a row for each pair, satellite after satellite, and a column for each drive."""

    pins: Complexes  # centres, from the output's axis
    holes: Complexes  # centres, from their satellite's axis
    reach: Floats  # the hole's radius less the pin's, without the clearance
    throws: Complexes  # one column: each pair's satellite's centre at angle 0
    nominal: Complexes  # one column: where pin and hole should be
    play: Floats  # a row for each satellite: how far its teeth always let it turn, either way

    @staticmethod
    def of(drive: Drive, errors: DriveErrors, play: Floats) -> "Coupling":
        count, radius, throw = drive.hole_count, drive.hole_circle / 2, drive.keys.eccentricity
        holes, reach, throws = [], [], []
        for index, circle in enumerate(errors.holes):
            # A disc takes its errors with it when it is turned to go on the pins.
            place, on_pins = phase(drive, index), holes_on_pins(drive, index)
            centres = circle.centres(radius, directions(count, place.holes)) * np.exp(1j * place.turn)
            holes.append(centres[:, on_pins].T)
            reach.append((throw + circle.radii[:, on_pins] - errors.pins.radii).T)
            throws.append(np.full((count, 1), throw * clockwise(place.eccentric)))
        nominal, each = directions(count), (len(holes), 1)
        pins = np.tile(errors.pins.centres(radius, nominal).T, each)
        stacks = np.vstack(holes), np.vstack(reach), np.vstack(throws)
        return Coupling(pins, *stacks, np.tile(radius * nominal[:, None], each), play)

    @property
    def satellites(self) -> int:
        return len(self.play)

    @property
    def drives(self) -> int:
        return int(self.pins.shape[1])

    def only(self, drives: Ints | Bools) -> "Coupling":
        pins, holes = self.pins[:, drives], self.holes[:, drives]
        return replace(self, pins=pins, holes=holes, reach=self.reach[:, drives], play=self.play[:, drives])

    def hole_centres(self, angles: Floats) -> Complexes:
        """From the output's axis, with the eccentric at one angle for each drive."""
        return np.asarray(self.holes + self.throws * np.exp(-1j * angles))

    def limits(self, angles: Floats, clearance: float | Floats) -> tuple[Floats, Floats]:
        """The least and the greatest turn that each satellite allows, exactly.

        `angles` is one row, or has one for each drive. The results are (satellite, drive, angle). A pin that
        cannot enter its hole allows only the turn at which it comes nearest.
        """
        pins, reach = self.pins[..., None], self.reach[..., None] + clearance
        holes = self.holes[..., None] + self.throws[..., None] * np.exp(-1j * angles)
        pin_radii, hole_radii = abs(pins), abs(holes)
        # The law of cosines in its half-angle form, which keeps its digits when the angle is small.
        room = np.maximum(np.maximum(reach, 0) ** 2 - (pin_radii - hole_radii) ** 2, 0)
        half = 2 * np.arcsin(np.sqrt(np.minimum(room / (4 * pin_radii * hole_radii), 1)))
        middle = np.angle(holes * pins.conj())
        return self._by_satellite(middle - half).max(axis=1), self._by_satellite(middle + half).min(axis=1)

    def first_order_limits(self, angles: Floats, clearance: float) -> tuple[Floats, Floats]:
        """The same over all satellites, as (drive, angle), from Δφ = (error along the eccentric) / lever.

        They cross where the parts jam, and have no bound where a pin without a lever has no room.
        """
        along = self.throws[..., None] / abs(self.throws[..., None]) * np.exp(-1j * angles)
        levers = (self.nominal[..., None].conj() * along).imag
        gaps = self._first_order_gaps(along, clearance)
        least = _LEAST_LEVER * abs(self.nominal[0, 0])
        turns = -gaps / np.where(abs(levers) > least, levers, 1)
        lower, upper = np.where(levers > least, turns, -np.inf), np.where(levers < -least, turns, np.inf)
        stuck = ((abs(levers) <= least) & (gaps < -SAME_VALUE)).any(axis=0)
        return np.where(stuck, np.inf, lower.max(axis=0)), np.where(stuck, -np.inf, upper.min(axis=0))

    def first_order_bounded(self, clearance: float) -> bool:
        """Whether every pin has room as it crosses the eccentric's line, on either side."""
        outward = self.nominal[..., None] / abs(self.nominal[..., None]) * np.array([1, -1])
        return bool(self._first_order_gaps(outward, clearance).min() >= -SAME_VALUE)

    def _first_order_gaps(self, along: Complexes, clearance: float) -> Floats:
        offsets = ((self.pins - self.holes)[..., None] * along.conj()).real
        return np.asarray((self.reach - abs(self.throws) + clearance)[..., None] + offsets)

    def _by_satellite(self, values: Floats) -> Floats:
        return values.reshape(self.satellites, len(values) // self.satellites, *values.shape[1:])


def holes_on_pins(drive: Drive, index: int) -> Ints:
    """The index of the hole of satellite `index` that goes on each pin."""
    return (np.arange(drive.hole_count) + phase(drive, index).hole_on_first_pin - 1) % drive.hole_count
