"""A track: the course of a cutter that keeps one place inside the rolling body as that runs along the groove.

The cutter never leaves the body, so no track can gouge: not even at a sharp peak, where it loops.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from camgen.geometry.roots import find_root
from camgen.geometry.vectors import Floats
from camgen.model.groove import Groove, Side
from camgen.model.solid import Axis
from camgen.model.tool import Tool, ToolKind
from camgen.planning.grooves.seat import Seat, knots, parameters
from camgen.planning.spatial.path import SAME_PLACE, Path, Z, joined, poses_at
from camgen.planning.spatial.sampling import fitted, sampled

PAST_PEAK = 1e-9  # radians
_TRIAL_STATIONS = 97
_LONGEST_LEAD = 0.4  # of a flank


@dataclass(frozen=True, eq=False)
class Track:
    """The cutter's *centre* is a ball's own, or the middle of a flat end."""

    seat: Seat
    tool: Tool
    groove: Groove  # the seat's, or its parting
    side: Side
    rise: float  # at which it is set off from the wall
    standoff: float  # from the wall to its centre; the body's radius puts it on the centre curve
    sunk_to: float | None = None  # the centre's own rise, where the cutter's side makes a straight wall
    swing: float = 1.0  # the share of the lead angle by which its offset turns away from the meridian

    @property
    def central(self) -> bool:
        """Whether it runs midway between two walls."""
        middle = abs(self.standoff - self.groove.radius) <= SAME_PLACE or self.rise <= -self.groove.radius
        return middle and not self.seat.one_wall and (self.sunk_to is None or self._offset <= SAME_PLACE)

    @property
    def home(self) -> float:
        """The azimuth of the mirror plane in which its laps start: a trough, or a face cam's valley."""
        return self.groove.curve.flank[self._from_crest]

    @cached_property
    def probes(self) -> Floats:
        """A few poses along the first flank, from home on."""
        return self.poses(np.linspace(self._knots[0], self._knots[-1], _TRIAL_STATIONS // 3))

    @cached_property
    def depth(self) -> float:
        """How far, at the most, the cutter is lowered after it meets the blank."""
        ball = self.tool.kind is ToolKind.BALL
        touching = self.seat.silhouette.touching(self.probes, self.tool.radius, ball)
        return float((touching - self.probes[:, Z]).max())

    def poses(self, stations: Floats, easing: Floats | float = 0.0) -> Floats:
        """`easing` takes the cutter that much farther from the wall."""
        azimuths = self.seat.azimuths(self.groove, stations)
        if self.seat.one_wall and np.any(easing):
            # Toward the free end: square to the wall, it would run into the far side of a narrow valley.
            curve = self.groove.curve
            along = curve.carrier.frame(*curve.course(parameters(self.groove, stations)))[1]
            tips = self._centres(stations, 0.0) - self.side * np.reshape(easing, (-1, 1)) * along
        else:
            tips = self._centres(stations, easing)
        if self.tool.kind is ToolKind.BALL:
            tips = tips - self.tool.radius * self.seat.tool_axes(azimuths)
        return poses_at(self.seat.part.mount, tips, azimuths)

    def flank(self, tolerance: float, *, arcs: bool = True) -> Path:
        """From home to the next mirror plane; or half way round a slot."""
        level = np.ptp(self.probes[:, Z:], axis=0).max() <= SAME_PLACE
        if arcs and level:
            return fitted(self.poses, self._knots, tolerance)
        return sampled(self.poses, self._knots, tolerance, max(self.depth, 0.0))

    def lap(self, tolerance: float, climb: bool) -> Path:
        """Once round, from home. Down the middle of a slot it only goes to the far end."""
        flank, curve, axis = self.flank(tolerance), self.groove.curve, self.seat.axis
        if curve.closed:
            wave = joined([flank, flank.mirrored(axis, -self.home).reversed()])
            way = -2 * math.pi if self._from_crest else 2 * math.pi
            lap = joined([wave.turned(axis, way * index / curve.periods) for index in range(curve.periods)])
        elif self.central:
            return flank
        else:
            lap = joined([flank, flank.mirrored(axis, 0.0).reversed()])
        return lap if self._climbs == climb else lap.reversed()

    def leads(self, tolerance: float, climb: bool, easing: float) -> tuple[Path, Path] | None:
        """Curves onto the lap's start and off its end; None where it starts past a peak, off the wall.

        Each runs to or from home, clear of the wall. Only there is a straight step to another track safe:
        along the groove, it would cut across the bend.
        """
        stations = np.linspace(self._knots[0], self._knots[-1], len(self.probes))
        if not self.groove.curve.closed or stations[0] not in knots(self.groove):
            return None
        ways = Path.through(self.probes).stations
        start, end = stations[0], np.interp(min(self.tool.radius, _LONGEST_LEAD * ways[-1]), ways, stations)
        ends = [start, *(knot for knot in self._knots if (knot - start) * (end - knot) > 0), end]

        def course(values: Floats) -> Floats:
            return self.poses(values, easing * ((values - start) / (end - start)) ** 2)

        off, back = (
            sampled(each, ends, tolerance, max(self.depth, 0.0))
            for each in (course, partial(self.poses, easing=easing))
        )
        ahead = joined([off, back.reversed()])
        behind = ahead.mirrored(self.seat.axis, self.home)
        return (behind.reversed(), ahead) if self._climbs == climb else (ahead.reversed(), behind)

    def moved(self, rise: float) -> "Track":
        """The same place in the body's straight part, at another rise."""
        return replace(self, rise=rise) if self.sunk_to is None else replace(self, sunk_to=rise)

    @property
    def _offset(self) -> float:
        return self.groove.radius - self.standoff

    @property
    def _from_crest(self) -> bool:
        return self.groove.walls == (Side.UPPER,)

    @property
    def _climbs(self) -> bool:
        """Whether the metal lies on the right, on the way from home."""
        carrier = self.groove.curve.carrier
        if self.seat.one_wall and not self.seat.aligned:
            on_right = carrier.facing < 0  # passes step down the rises, toward the floor
        else:
            on_right = self.side * carrier.facing < 0
        return on_right != self._from_crest

    @cached_property
    def _knots(self) -> list[float]:
        """From home on. Upright, a loop over a peak is left out: the next flank takes over there."""
        ends = knots(self.groove)
        if self.groove.curve.closed and self.seat.axis is Axis.Z:
            trials = np.linspace(ends[0], ends[-1], _TRIAL_STATIONS)[:: -self.side]
            first = int(np.argmax(self._past_peak(trials) > 0))
            if first:
                peak = find_root(
                    lambda s: float(self._past_peak(np.array([s]))[0]), *trials[first - 1 : first + 1]
                )
                ends = sorted([peak, *(knot for knot in ends if self.side * (knot - peak) > 0)])
        return ends[::-1] if self._from_crest else ends

    def _past_peak(self, stations: Floats) -> Floats:
        centres = self._centres(stations, 0.0)
        azimuths = np.arctan2(centres[:, 1], centres[:, 0])
        return np.asarray(-self.side * azimuths - self.groove.curve.flank[1] - PAST_PEAK)

    def _centres(self, stations: Floats, easing: Floats | float) -> Floats:
        points, normals = self.groove.envelope.at(stations, self.side, self.rise)
        standoffs = np.reshape(self.standoff + easing, (-1, 1))
        if self.sunk_to is None:
            return np.asarray(points + standoffs * normals)
        curve, t = self.groove.curve, parameters(self.groove, stations)
        if self.swing != 1:
            around, along, _ = curve.carrier.frame(*curve.course(t))
            parts = (-self.side * (normals * way).sum(axis=-1, keepdims=True) for way in (around, along))
            heading = self.swing * np.arctan2(*parts)
            normals = -self.side * (np.sin(heading) * around + np.cos(heading) * along)
        return np.asarray(curve.point(t, self.sunk_to) + (standoffs - self.groove.radius) * normals)
