"""A groove as it lies on the machine: which of its surfaces the part keeps, and whether a cutter sees them.

A *rise* and a *station* place a point on a wall; geometry/envelope.py defines both.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from camgen.geometry.revolution import in_space
from camgen.geometry.space_curves import Meridian
from camgen.geometry.vectors import Floats, Ints
from camgen.model.groove import End, Groove, Side
from camgen.model.solid import Axis
from camgen.model.turned import ON_SURFACE, TurnedPart
from camgen.planning.spatial.silhouette import Silhouette

UPRIGHT_WALL = 2e-5  # radians: a wall that overhangs by less loses under a micron in 50 mm
LEAST_WALL = 1e-4  # mm of rise: less is only the line along which two surfaces meet
_STATIONS = 33  # along a flank, and round each of its ends
_RISES = 33
_ZOOMS = 3
_POINTED = 8  # a wall that ends at no more stations than this ends in points


@dataclass(frozen=True, eq=False)
class Wall:
    """What the part keeps of one side of a groove, or of its parting."""

    groove: Groove
    side: Side
    low: float  # rises
    high: float
    facing: float  # the least share of its normal that points up the tool's axis; negative in an undercut
    openness: float  # the least share that points along the meridian, toward the other wall


@dataclass(frozen=True, eq=False)
class Seat:
    part: TurnedPart
    groove: Groove
    repeats: tuple[float, ...] = (0.0,)  # the angles round the part at which there is such a groove

    @property
    def axis(self) -> Axis:
        return self.part.mount.axis

    @property
    def one_wall(self) -> bool:
        return len(self.groove.walls) == 1

    @property
    def aligned(self) -> bool:
        """Whether the tool's axis is parallel to the rolling body's."""
        carrier = self.groove.curve.carrier
        if self.axis is Axis.Z:
            return carrier.planar
        return carrier.slope == 0 and carrier.facing > 0 and not carrier.spherical

    @cached_property
    def silhouette(self) -> Silhouette:
        return Silhouette(self.part.blank)

    @cached_property
    def walls(self) -> tuple[Wall, ...]:
        """The groove's own, then its parting's.

        Where a ball's axis leans, a parting leaves a lip of the far wall too.
        """
        groove, parting = self.groove, self.groove.parting
        if parting:
            (own,) = groove.walls
            found = [self._wall(groove, own), self._wall(groove, Side(-own)), self._wall(parting, own)]
        else:
            found = [self._wall(groove, side) for side in groove.walls]
        return tuple(wall for wall in found if wall and wall.high > wall.low + LEAST_WALL)

    @property
    def undercut(self) -> float:
        """The most, in radians, by which a wall hangs over as the tool sees it."""
        facing = min((wall.facing for wall in self.walls), default=1.0)
        return math.asin(min(-facing, 1.0)) if facing < -UPRIGHT_WALL else 0.0

    @property
    def reached(self) -> bool:
        """Only a ball can make a wall that leans, and it cannot make a floor's corner or go right through."""
        if self.aligned:
            return True
        by_ball = self.axis is Axis.Z if self.one_wall else self.groove.end is End.BALL
        return by_ball and not self.undercut

    def azimuths(self, groove: Groove, stations: Floats) -> Floats:
        """Of the rolling body. On the rotary they are the angles of A."""
        return groove.curve.course(parameters(groove, stations))[0]

    def tool_axes(self, azimuths: Floats) -> Floats:
        """In the part's frame."""
        return in_space(azimuths, *((0.0, 1.0) if self.axis is Axis.Z else (1.0, 0.0)))

    def _wall(self, groove: Groove, side: Side) -> Wall | None:
        ends = knots(groove)
        stations = np.linspace(ends[0], ends[-1], (_STATIONS - 1) * (len(ends) - 1) + 1)
        rises = np.linspace(-groove.floor, groove.top, _RISES)
        kept = self._kept(groove, side, stations, rises)
        if not len(kept):
            return None
        step = float(rises[1] - rises[0])
        low, high = (
            self._tip(groove, side, stations, rises[inside], way * step)
            for inside, way in ((kept[0], -1), (kept[-1], 1))
        )
        normals = self._normals(groove, side, stations, np.linspace(low, high, _RISES))
        azimuths = self.azimuths(groove, stations)
        across = -side * (groove.parting or groove).curve.carrier.frame(azimuths, 0.0)[1]
        facing, openness = (
            np.nanmin((normals * way).sum(axis=-1)) for way in (self.tool_axes(azimuths), across)
        )
        return Wall(groove, side, low, high, float(facing), float(openness))

    def _tip(self, groove: Groove, side: Side, stations: Floats, inside: float, step: float) -> float:
        """The last rise, on the way out, at which the part keeps any of the wall.

        Where the wall runs out in a point, that lies between two stations, so closer ones follow it.
        """
        apart = float(stations[1] - stations[0])
        for _ in range(_ZOOMS):
            inside = self._edge(groove, side, stations, inside, inside + step)
            last = stations[~np.isnan(self._normals(groove, side, stations, np.array([inside]))[0, :, 0])]
            if not 0 < len(last) <= _POINTED:
                break
            ends = knots(groove)
            stations = np.clip(last[:, None] + apart * np.linspace(-1, 1, 17), ends[0], ends[-1]).ravel()
            apart /= 8
        return inside

    def _edge(self, groove: Groove, side: Side, stations: Floats, inside: float, outside: float) -> float:
        outside = min(max(outside, -groove.floor), groove.top)
        for _ in range(_ZOOMS):
            rises = np.linspace(inside, outside, 9)
            last = self._kept(groove, side, stations, rises)[-1]
            inside, outside = rises[last], rises[min(last + 1, 8)]
        return float(inside)

    def _kept(self, groove: Groove, side: Side, stations: Floats, rises: Floats) -> Ints:
        """The indices of the rises at which the part keeps any of the wall."""
        return np.flatnonzero(~np.isnan(self._normals(groove, side, stations, rises)).all(axis=(1, 2)))

    def _normals(self, groove: Groove, side: Side, stations: Floats, rises: Floats) -> Floats:
        """By rise and station; NaN where the part keeps nothing."""
        points, normals = groove.envelope.at(stations, side, rises[:, None])
        kept = self.part.body_depth(points) >= -ON_SURFACE
        if groove.curve.closed:  # a slot has no peaks, and no parting
            kept[kept] = self.groove.clearance(points[kept]) >= -ON_SURFACE
        return np.where(kept[..., None], normals, np.nan)


def knots(groove: Groove) -> list[float]:
    """The stations between which a wall is smooth."""
    curve = groove.curve
    return [0.0, 1.0] if curve.closed and not len(curve.corners) else [-1.0, 0.0, 1.0, 2.0]


def parameters(groove: Groove, stations: Floats) -> Floats:
    start, end = groove.curve.flank
    return start + (end - start) * np.clip(stations, 0, 1)


@lru_cache(maxsize=4)
def seat_of(part: TurnedPart) -> Seat:
    """A part has one groove, or slots that are all one slot, turned."""
    shapes: dict[Groove, list[float]] = {}
    for groove in part.features:
        assert isinstance(groove, Groove)
        curve, angle = groove.curve, 0.0
        if isinstance(curve, Meridian):
            groove, angle = replace(groove, name="slots", curve=replace(curve, azimuth=0.0)), curve.azimuth
        shapes.setdefault(groove, []).append(angle)
    ((groove, angles),) = shapes.items()
    return Seat(part, groove, tuple(angles))
