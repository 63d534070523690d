"""Short stretches of a three-axis path, each with the body that it sweeps.

A *stroke* is a line or an arc of at most a quarter turn in plan, along which Z changes evenly. Lines and arcs
share one set of formulas, written in a frame at the stroke's middle so that they hold as curvature vanishes.
Methods that take `x`, `y` and `rows` measure each point against the stroke in the same place of `rows`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.roots import least
from camgen.geometry.vectors import Bools, Floats, Ints, left, norm
from camgen.verify.body import Section, end_radius, end_rise

QUARTER = math.pi / 2
NO_LENGTH = 1e-9  # mm; a shorter stroke has no direction in plan
STRAIGHT = 1e-12  # 1/mm; a line's curvature where a formula divides by it
SEARCH_WIDTH = 1e-6  # of a stroke; how closely the place of a least gap is found


@dataclass(frozen=True, eq=False)
class Strokes:
    start: Floats  # X, Y and Z of the body's lowest point
    end: Floats
    sweep: Floats
    radius: Floats
    slope: Floats  # of the body's end, as in body.Section
    move: Ints  # the row in the MoveTable
    rank: Ints  # how many cutting strokes come before

    def __len__(self) -> int:
        return len(self.sweep)

    def __getitem__(self, rows: Ints | Bools | slice) -> "Strokes":
        return Strokes(*(getattr(self, field.name)[rows] for field in fields(self)))

    def with_rank(self, rank: Ints) -> "Strokes":
        return replace(self, rank=rank)

    @cached_property
    def low(self) -> Floats:
        return np.minimum(self.start[:, 2], self.end[:, 2])

    @cached_property
    def high(self) -> Floats:
        return np.maximum(self.start[:, 2], self.end[:, 2])

    @cached_property
    def length(self) -> Floats:
        """In plan."""
        return norm(self.end - self.start) / np.sinc(self.sweep / math.tau)

    @cached_property
    def way(self) -> Floats:
        """The length in space."""
        return np.hypot(self.length, self.high - self.low)

    @cached_property
    def sloping(self) -> Bools:
        """Neither level nor upright."""
        return (self.high > self.low) & (self.length > NO_LENGTH)

    @cached_property
    def plain(self) -> bool:
        """Whether every body has a flat end."""
        return not self.slope.any()

    @cached_property
    def _frame(self) -> tuple[Floats, ...]:
        """The middle, the direction there, the curvature; and in that frame the end and its direction."""
        chord = (self.end - self.start)[:, :2]
        span = norm(chord)
        moving = span > NO_LENGTH
        along = np.where(moving[:, None], chord / np.maximum(span, NO_LENGTH)[:, None], (1.0, 0.0))
        sweep = np.where(moving, self.sweep, 0.0)
        sag = span / 2 * np.tan(sweep / 4)
        middle = self.start[:, :2] + chord / 2 - left(along) * sag[:, None]
        curvature = np.where(sweep == 0, STRAIGHT, sweep / np.maximum(self.length, NO_LENGTH))
        columns = (*middle.T, *along.T, curvature, span / 2, sag, np.cos(sweep / 2), np.sin(sweep / 2))
        return tuple(np.ascontiguousarray(column) for column in columns)

    def bounds(self) -> Floats:
        """Rows of least X, least Y, greatest X and greatest Y that hold the swept body."""
        reach = (self.radius + np.abs(self._frame[6]))[:, None]
        start, end = self.start[:, :2], self.end[:, :2]
        return np.hstack([np.minimum(start, end) - reach, np.maximum(start, end) + reach])

    def at(self, rows: Ints, share: Floats) -> Floats:
        """X, Y and Z at a share of the way."""
        middle_x, middle_y, cos, sin, curvature = (column[rows] for column in self._frame[:5])
        angle = curvature * self.length[rows] * (share - 0.5)
        ahead, aside = np.sin(angle) / curvature, 2 * np.sin(angle / 2) ** 2 / curvature
        z = self.start[rows, 2] + (self.end[rows, 2] - self.start[rows, 2]) * share
        return np.column_stack(
            [middle_x + ahead * cos - aside * sin, middle_y + ahead * sin + aside * cos, z]
        )

    def heading(self, rows: Ints, share: Floats) -> Floats:
        """The direction in plan, as an angle."""
        return np.arctan2(self._frame[3][rows], self._frame[2][rows]) + self.sweep[rows] * (share - 0.5)

    def below(self, z: float) -> "Strokes":
        """The parts of the strokes that are no higher than `z`."""
        kept = self[self.low <= z]
        rows = np.flatnonzero(kept.high > z)
        if not len(rows):
            return kept
        first, last = kept.start[rows, 2], kept.end[rows, 2]
        share, falling = (z - first) / (last - first), first > last
        crossing = kept.at(rows, share)
        crossing[:, 2] = z
        start, end, sweep = kept.start.copy(), kept.end.copy(), kept.sweep.copy()
        start[rows[falling]], end[rows[~falling]] = crossing[falling], crossing[~falling]
        sweep[rows] *= np.where(falling, 1 - share, share)
        return replace(kept, start=start, end=end, sweep=sweep)

    def carrying(self, section: Section) -> "Strokes":
        """The same path for a section of the tool. The strokes carry its cutter as they are."""
        if not section.bottom:
            return self
        up, size = np.array([0.0, 0.0, section.bottom]), np.full(len(self), section.radius)
        return replace(self, start=self.start + up, end=self.end + up, radius=size, slope=np.zeros(len(self)))

    def distance(self, x: Floats, y: Floats, rows: Ints) -> Floats:
        """From the path, in plan."""
        ahead, aside = self._local(x, y, rows)
        curvature, end_x, end_y, end_cos, end_sin = (column.take(rows) for column in self._frame[4:])
        past, beside = np.abs(ahead) - end_x, aside - end_y
        beyond = past * end_cos + beside * end_sin >= 0
        return np.where(
            beyond, np.sqrt(past * past + beside * beside), np.abs(_offset(ahead, aside, curvature))
        )

    def nearest_share(self, x: Floats, y: Floats, rows: Ints) -> Floats:
        ahead, aside = self._local(x, y, rows)
        curvature = self._frame[4][rows]
        along = np.arctan2(curvature * ahead, 1 - curvature * aside) / curvature
        return np.clip(0.5 + along / np.maximum(self.length[rows], NO_LENGTH), 0.0, 1.0)

    def gap(self, x: Floats, y: Floats, rows: Ints, z: float) -> Floats:
        """From the swept body's section at height `z`; negative inside. For strokes that are `below(z)`."""
        distance, radius = self.distance(x, y, rows), self.radius.take(rows)
        if self.plain:
            return distance - radius
        slope = self.slope[rows]
        gap = distance - end_radius(radius, slope, z - self.low[rows])
        hard = np.flatnonzero(self.sloping[rows] & (slope != 0))

        def gap_at(share: Floats) -> Floats:
            tip = self.at(rows[hard], share)
            size = end_radius(radius[hard], slope[hard], z - tip[:, 2])
            return np.asarray(np.hypot(tip[:, 0] - x[hard], tip[:, 1] - y[hard]) - size)

        gap[hard] = _least(gap_at, len(hard))
        return gap

    def floor(self, x: Floats, y: Floats, rows: Ints) -> Floats:
        """The lowest that the body comes over each point; infinite where it does not pass over it."""
        distance, radius = self.distance(x, y, rows), self.radius.take(rows)
        over = distance <= radius
        floor = np.where(over, self.low.take(rows), np.inf)
        if not self.plain:
            floor += end_rise(radius, self.slope[rows], distance)
        ramps = np.flatnonzero(over & self.sloping.take(rows))
        if len(ramps):
            floor[ramps] = self._ramp_floor(x[ramps], y[ramps], rows[ramps])
        return floor

    def _ramp_floor(self, x: Floats, y: Floats, rows: Ints) -> Floats:
        """A flat end is lowest over a point at the last moment, going downhill, that it covers it."""
        ahead, aside = self._local(x, y, rows)
        curvature, radius, length = self._frame[4][rows], self.radius[rows], self.length[rows]
        falling = self.start[rows, 2] > self.end[rows, 2]
        ahead, bend = np.where(falling, -ahead, ahead), np.abs(curvature)
        # Lengths along the path from its low end: to the point's foot, and from there until it is uncovered.
        foot = np.arctan2(bend * ahead, 1 - curvature * aside) / bend + length / 2
        offset = _offset(ahead, aside, curvature)
        chord = np.sqrt(np.maximum(radius**2 - offset**2, 0) / np.maximum(1 - curvature * offset, STRAIGHT))
        cover = 2 * np.arcsin(np.minimum(bend * chord / 2, 1.0)) / bend
        lap = math.tau / bend  # on a tight arc the cover may reach round to the low end from either side
        foot = np.where(foot + cover < -NO_LENGTH, foot + lap, foot)
        share = np.where(
            (foot + cover >= lap) & (foot < lap), 0.0, np.clip((foot - cover) / length, 0.0, 1.0)
        )
        floor = self.low[rows] + (self.high[rows] - self.low[rows]) * share
        shaped = np.flatnonzero(self.slope[rows])
        floor[shaped] = self._shaped_floor(x[shaped], y[shaped], rows[shaped])
        return np.asarray(floor)

    def _shaped_floor(self, x: Floats, y: Floats, rows: Ints) -> Floats:
        radius, slope = self.radius[rows], self.slope[rows]

        def floor_at(share: Floats) -> Floats:
            tip = self.at(rows, share)
            distance = np.hypot(tip[:, 0] - x, tip[:, 1] - y)
            # The flank is given a steep slope, which leads the search to where the body is over the point.
            flank = np.maximum(distance - radius, 0) / NO_LENGTH
            return np.asarray(tip[:, 2] + end_rise(radius, slope, distance) + flank)

        return _least(floor_at, len(rows))

    def _local(self, x: Floats, y: Floats, rows: Ints) -> tuple[Floats, Floats]:
        middle_x, middle_y, cos, sin = (column.take(rows) for column in self._frame[:4])
        x, y = x - middle_x, y - middle_y
        return x * cos + y * sin, y * cos - x * sin


def bare(start: Floats, end: Floats, sweep: Floats | None = None) -> Strokes:
    """Strokes in plan that carry no body, to measure distances from."""
    zeros, rows = np.zeros(len(start)), np.arange(len(start))
    start, end = np.column_stack([start, zeros]), np.column_stack([end, zeros])
    return Strokes(start, end, zeros if sweep is None else sweep, zeros, zeros, rows, rows)


def edges(contours: tuple[Contour, ...], longest: float) -> Strokes:
    """The contours as bare strokes."""
    needs = (np.maximum(np.abs(each.sweeps) / QUARTER, each.lengths / longest) for each in contours)
    parts = [each.split(np.ceil(need).astype(np.intp)) for each, need in zip(contours, needs, strict=True)]
    starts, ends = (np.vstack([part.points[rows] for part in parts]) for rows in (slice(-1), slice(1, None)))
    return bare(starts, ends, np.concatenate([part.sweeps for part in parts]))


def _offset(ahead: Floats, aside: Floats, curvature: Floats) -> Floats:
    """To the left of the whole circle or line."""
    power = 2 * aside - curvature * (ahead * ahead + aside * aside)
    return np.asarray(power / (1 + np.sqrt(np.abs(1 - curvature * power))))


def _least(function: Callable[[Floats], Floats], count: int) -> Floats:
    """The least value between shares 0 and 1 of functions with one dip each."""
    if not count:
        return np.zeros(0)
    first, last = np.zeros(count), np.ones(count)
    within = least(function, first, last, SEARCH_WIDTH)[1]
    return np.minimum(within, np.minimum(function(first), function(last)))
