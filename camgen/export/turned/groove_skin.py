"""The boundary of a groove's volume, as a grid of exact points.

A *column* is a loop across the groove. On a closed curve it stands at one azimuth of the first flank, so
that the mirror planes trim the walls where they cross; on a slot it stands at one of the envelope's stations.
A *row* is a place in that loop: down the lower wall from 0 to 2, over the floor to 3, up the upper wall to 5
and back over the lid to 6. Every crease lies on a whole row or on the first or last column.
"""

import math
from dataclasses import dataclass

import numpy as np

from camgen.geometry.revolution import in_space
from camgen.geometry.vectors import Bools, Floats
from camgen.model.groove import BOTH, End, Groove, Side

FLOOR, UPPER_WALL, LID, ROUND = 2, 3, 5, 6
_PAST = 0.2  # mm by which the open side of a face cam's groove clears the blank
_TABLE = 1024  # steps to a unit of stations, in the table from which the one at an azimuth is read
_LEVEL_ROUNDS = 12
_HAIR = 0.25  # of the tolerance


@dataclass(frozen=True)
class Skin:
    groove: Groove  # without its parting
    ws: tuple[float, float]  # the blank's extent along the meridian
    tolerance: float

    @property
    def column_knots(self) -> Floats:
        curve = self.groove.curve
        return np.array(curve.flank) if curve.closed else np.arange(-1.0, 3.0)

    @property
    def floored(self) -> bool:
        """False where each wall runs on to the middle of the groove, and no row lies between them."""
        return self.groove.end is not End.BALL and not self._end_face

    @property
    def _end_face(self) -> bool:
        """Whether the floor is what a roller's end sweeps."""
        return self.groove.end is End.FLAT and self.groove.curve.carrier.facing > 0

    def real(self, rows: Floats) -> Bools:
        """Which rows can bound metal. The others only close the volume, outside the blank."""
        groove = self.groove
        lower, upper = (side in groove.walls or groove.end is not End.OPEN for side in BOTH)
        floor = (rows > FLOOR) & (rows < UPPER_WALL) & (groove.end is End.FLAT)
        return np.asarray((rows <= FLOOR) & lower | floor | (rows >= UPPER_WALL) & (rows <= LID) & upper)

    def points(self, rows: Floats, columns: Floats) -> Floats:
        """`rows` rise from 0 to 6 and include each whole number."""
        lower = self._wall(Side.LOWER, rows[rows <= FLOOR], columns)
        upper = self._wall(Side.UPPER, LID - rows[(rows >= UPPER_WALL) & (rows <= LID)], columns)
        floor = self._across(lower[-1], upper[0], rows[(rows > FLOOR) & (rows < UPPER_WALL)] - FLOOR)
        lid = self._across(upper[-1], lower[0], rows[rows > LID] - LID)
        return np.concatenate([lower, floor, upper, lid])

    def _wall(self, side: Side, downs: Floats, columns: Floats) -> Floats:
        groove, carrier = self.groove, self.groove.curve.carrier
        if groove.end is End.OPEN and side not in groove.walls:
            azimuth, w, height = carrier.coordinates(self._wall(Side(-side), downs, columns))
            return carrier.point(
                azimuth, side * (np.maximum(side * w, side * self.ws[side > 0]) + _PAST), height
            )
        if not groove.curve.closed:
            return self._at(side, downs, columns)
        x, y, z = np.moveaxis(self._at(side, downs, self._stations(side, downs, columns)), -1, 0)
        return in_space(columns, np.hypot(x, y), z)

    def _stations(self, side: Side, downs: Floats, azimuths: Floats) -> Floats:
        """For each row, where the wall is at each azimuth. A peak's loop lies past the flank's end."""
        fan = len(self.groove.curve.corners) > 0
        # From the wall's hollow toward its peak.
        table = np.linspace(-1.0 * fan, 1, _TABLE * (1 + fan) + 1)
        table = table if side is Side.LOWER else 1 - table
        points = self._at(side, downs, table)
        onward = np.maximum.accumulate(-side * np.arctan2(points[..., 1], points[..., 0]), axis=1)
        return np.array([np.interp(-side * azimuths, row, table) for row in onward])

    def _at(self, side: Side, downs: Floats, stations: Floats) -> Floats:
        groove, down = self.groove, downs[:, None]
        if groove.end is End.BALL:
            rises = np.where(down < 1, groove.top * (1 - down), groove.radius * np.cos(down * math.pi / 2))
        elif self._end_face:
            rises = groove.top - (groove.top + groove.floor) * np.minimum(down, 1)
            return groove.envelope.at(stations, side, rises)[0] + self._inward(side, down - 1, stations)
        else:
            rises = groove.top + (self._foot(side, stations) - groove.top) * down / FLOOR
        return groove.envelope.at(stations, side, rises)[0]

    def _inward(self, side: Side, shares: Floats, stations: Floats) -> Floats:
        """The step from a wall's foot, along the line where the end face touches the floor, to its middle."""
        groove, curve = self.groove, self.groove.curve
        t, shares = np.interp(stations, (0, 1), curve.flank), np.maximum(shares, 0)[..., None]
        spoke = groove.envelope.at(stations, side, -groove.floor)[0] - curve.point(t, -groove.floor)
        if curve.carrier.spherical or not curve.closed:
            return np.asarray(-shares * spoke)
        # On a cylinder or a cone that line follows the face's rim to the meridian, and then the meridian.
        around, along, _ = (side * way for way in curve.carrier.frame(*curve.course(t)))
        angle = np.arctan2(*((spoke * way).sum(axis=-1, keepdims=True) for way in (around, along)))
        angle, reach = angle * np.maximum(1 - 2 * shares, 0), groove.radius * np.minimum(2 - 2 * shares, 1)
        # Round a corner the rim's rows would coincide, which no STL can hold, so each lies a hair farther in.
        reach = reach - _HAIR * self.tolerance * (len(curve.corners) > 0) * (1 - np.abs(2 * shares - 1))
        return np.asarray(reach * (np.sin(angle) * around + np.cos(angle) * along) - spoke)

    def _foot(self, side: Side, stations: Floats) -> Floats:
        """The rise at which a roller's wall ends. A hollow cam's floor is parallel to the carrier."""
        groove, carrier = self.groove, self.groove.curve.carrier
        rises = np.full(stations.shape, -groove.floor)
        if groove.end is End.FLAT and not carrier.planar:
            for _ in range(_LEVEL_ROUNDS):
                rises -= groove.floor + carrier.coordinates(groove.envelope.at(stations, side, rises)[0])[2]
        return rises

    def _across(self, start: Floats, end: Floats, shares: Floats) -> Floats:
        """From one wall to the other, following the carrier."""
        carrier = self.groove.curve.carrier
        first, last = (np.array(carrier.coordinates(points))[:, None] for points in (start, end))
        return carrier.point(*(first + (last - first) * shares[:, None]))
