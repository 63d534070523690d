"""The exact envelope of a ball or a roller that runs along a space curve.

The body touches each wall along one line. A point of that line is given by its *rise*: how far along the
body's axis it lies from the centre, negative toward the floor. A *station* is a place along the curve's first
flank, from 0 at the trough to 1 at the crest. From 1 to 2, and from 0 to -1, the body stands still while the
line swings round it, as it does at a corner or at a slot's end.
"""

import math
from dataclasses import dataclass

import numpy as np

from camgen.geometry.space_curves import SpaceCurve
from camgen.geometry.vectors import Bools, Floats

SAME_AZIMUTH = 1e-12  # radians: a point this far past a mirror plane is on it
SAME_HEIGHT = 1e-9  # mm: where the search for an edge's height stops
_TRIAL_STATIONS = np.linspace(-1, 2, 385)
_MOST_ROUNDS = 40
_ZOOMS = 2  # each narrows a peak's station 256-fold, and a straight line does the rest


@dataclass(frozen=True)
class Envelope:
    curve: SpaceCurve
    radius: float
    ball: bool  # below its centre the body is a ball; else it is a cylinder throughout

    def at(self, stations: Floats, side: int, rise: Floats | float) -> tuple[Floats, Floats]:
        """Untrimmed wall points, and their normals out of the metal. Stations and rises broadcast."""
        (t, swing), rise = self._parameters(stations), np.asarray(rise)
        height = np.maximum(rise, 0) if self.ball else rise
        across, axis = self._across(t, self._heading(t, swing, side, height))
        dip = np.maximum((rise - height) / self.radius, -1)[..., None]
        outward = side * np.sqrt(1 - dip**2) * across + dip * axis
        return self.curve.point(t, height) + self.radius * outward, -outward

    def on_flank(self, points: Floats) -> Bools:
        """Which points of the first flank's wall are not past a peak, where the next flank cuts them away."""
        if not self.curve.closed:
            return np.ones(points.shape[:-1], dtype=bool)
        return np.abs(np.arctan2(points[..., 1], points[..., 0])) <= self.curve.flank[1] + SAME_AZIMUTH

    def stations(self, side: int, rises: Floats, spacing: float) -> Floats:
        """From end to end, so that the wall's points are at most about `spacing` apart at each rise."""
        trials = self._trials(side)
        return _spread(trials, self.at(trials, side, rises[:, None])[0], spacing)

    def wall(self, side: int, low: float, high: float, spacing: float) -> tuple[Floats, Floats]:
        """Points and normals of the first flank's wall between two rises."""
        if self.ball:
            round_end = -self.radius * np.cos(_steps(0, math.pi / 2, spacing / self.radius))
            rises = np.concatenate([round_end, _steps(0, high, spacing)[1:]])
        else:
            rises = _steps(low, high, spacing)
        stations = self.stations(side, np.linspace(rises[0], high, 9), spacing)
        points, normals = self.at(stations, side, rises[:, None])
        kept = self.on_flank(points)
        return points[kept], normals[kept]

    def floor(self, depth: float, spacing: float) -> tuple[Floats, Floats]:
        """The first flank's floor under a flat end `depth` below the curve, not yet trimmed."""
        halves = [self._half_floor(side, depth, spacing) for side in (-1, 1)]
        points, normals = (np.concatenate(rows) for rows in zip(*halves, strict=True))
        kept = self.on_flank(points)
        return points[kept], normals[kept]

    def edge(self, side: int, height: float, spacing: float) -> Floats:
        """The first flank's wall at one height above the carrier, ending exactly at a sharp peak."""
        trials = self._trials(side)
        peak = self._peak_station(side, height)
        if peak is not None:
            trials = np.unique(np.minimum(trials, peak) if side < 0 else np.maximum(trials, peak))
        return self._level(_spread(trials, self._level(trials, side, height)[None], spacing), side, height)

    def peak(self, side: int, height: float) -> tuple[Floats, bool]:
        """Where a wall, at one height, reaches farthest into the wave; and whether it is sharp there."""
        station = self._peak_station(side, height)
        end = (1.0 if side < 0 else 0.0) if station is None else station
        return self._level(np.array([end]), side, height)[0], station is not None

    def peak_loss(self, side: int, height: float) -> float:
        """The w that a wall loses by crossing itself: zero where its peak is round."""
        peak, sharp = self.peak(side, height)
        if not sharp:
            return 0.0
        # At the end of the swing the body touches the wall squarely under the crest, or over the trough.
        whole = self._level(np.array([2.0 if side < 0 else -1.0]), side, height)[0]
        return abs(float(np.diff(self.curve.carrier.coordinates(np.stack([whole, peak]))[1])[0]))

    def _trials(self, side: int) -> Floats:
        """Stations with a fan wherever this side has one."""
        every, cornered = _TRIAL_STATIONS, len(self.curve.corners) > 0
        if not self.curve.closed:
            return every
        return every[(every >= -float(cornered and side < 0)) & (every <= 1 + (cornered and side > 0))]

    def _peak_station(self, side: int, height: float) -> float | None:
        """The lower wall may cross itself under a crest, the upper one over a trough."""
        if not self.curve.closed:
            return None
        trials = np.linspace(0, 1, 257)[::-side]
        trials[-1] -= 0.001 * (trials[-1] - trials[-2])  # at the very end, any wall is on the mirror plane
        for _ in range(_ZOOMS):
            x, y, _z = self._level(trials, side, height).T
            beyond = -side * np.arctan2(y, x) - self.curve.flank[1]
            past = beyond > SAME_AZIMUTH
            if not past.any():
                return None
            first = max(int(past.argmax()), 1)
            ends, beyond = trials[first - 1 : first + 1], beyond[first - 1 : first + 1]
            trials = np.linspace(ends[0], ends[1], 257)
        return float(np.interp(0, beyond, ends))

    def _level(self, stations: Floats, side: int, height: float) -> Floats:
        """The wall's points at a height. It differs from the rise only by the carrier's bend."""
        rises = np.full(stations.shape, height)
        for _ in range(_MOST_ROUNDS):
            points = self.at(stations, side, rises)[0]
            short = height - self.curve.carrier.coordinates(points)[2]
            if np.abs(short).max() <= SAME_HEIGHT:
                break
            rises = rises + short
        return points

    def _parameters(self, stations: Floats) -> tuple[Floats, Floats]:
        """The curve's t, and the share of the swing: negative at the flank's start."""
        (start, end), share = self.curve.flank, np.clip(stations, 0, 1)
        return start + (end - start) * share, stations - share

    def _heading(self, t: Floats, swing: Floats, side: int, height: Floats | float) -> Floats:
        """The angle that the wall makes with the parallel circle."""
        lead = self.curve.lead_angle(t, height)
        if self.curve.closed:
            return np.asarray(lead * (1 - np.abs(swing)))
        return np.asarray(lead - side * swing * math.pi / 2)

    def _across(self, t: Floats, heading: Floats) -> tuple[Floats, Floats]:
        """The unit vector square to the axis and to the left of a heading; and the axis."""
        around, along, axis = self.curve.carrier.frame(*self.curve.course(t))
        return np.cos(heading)[..., None] * along - np.sin(heading)[..., None] * around, axis

    def _half_floor(self, side: int, depth: float, spacing: float) -> tuple[Floats, Floats]:
        carrier = self.curve.carrier
        # Near a peak the wall hardly moves while the centre does, so both set the spacing.
        trials = self._trials(side)
        rows = (self.at(trials, side, -depth)[0], self.curve.point(self._parameters(trials)[0], -depth))
        t, swing = self._parameters(_spread(trials, np.stack(rows), spacing))
        lead, centres = self._heading(t, swing, side, -depth), self.curve.point(t, -depth)
        # On a convex cylinder or cone the end face touches the floor along the meridian, whatever the lead.
        rocking = carrier.facing > 0 and not carrier.spherical and self.curve.closed
        across, axis = self._across(t, 0 * lead if rocking else lead)
        points = (centres + side * _steps(0, self.radius, spacing)[:, None, None] * across).reshape(-1, 3)
        if carrier.facing < 0:
            azimuth, w, _ = carrier.coordinates(points)
            return carrier.point(azimuth, w, -depth), carrier.frame(azimuth, w)[2]
        normals = np.tile(axis, (len(points) // len(t), 1))
        if not rocking:
            return points, normals
        # From there to the wall the face's rim cuts the floor, whose normal is square to the rim's motion.
        headings = lead * _steps(0, 1, spacing / (self.radius * float(lead.max())))[1:-1, None]
        across = side * self._across(t, headings)[0]
        dipping = self.radius * np.sin(headings) * math.cos(carrier.slope) * self.curve.rates(t)[0]
        advancing = np.hypot(*self.curve.speeds(t, -depth)) * np.sin(lead - headings)
        tilt = np.arctan2(dipping, advancing)[..., None]
        rim = (centres + self.radius * across, np.cos(tilt) * axis - np.sin(tilt) * across)
        return np.vstack([points, rim[0].reshape(-1, 3)]), np.vstack([normals, rim[1].reshape(-1, 3)])


def _steps(start: float, end: float, longest: float) -> Floats:
    return np.linspace(start, end, math.ceil((end - start) / longest) + 1)


def _spread(trials: Floats, rows: Floats, spacing: float) -> Floats:
    """Values among the trials at which no row of points, one a trial, steps farther than `spacing`."""
    steps = np.linalg.norm(np.diff(rows, axis=1), axis=-1).max(axis=0)
    lengths = np.concatenate([[0.0], np.cumsum(steps)])
    return np.interp(_steps(0, max(lengths[-1], SAME_HEIGHT), spacing), lengths, trials)
