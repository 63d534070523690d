"""Short moves of X, Y, Z and A, and how near a tool comes to a point of the part during each.

Points are given in the program's frame at A0. In the *tool's frame* the tip is the origin and the tool stands
on +Z, so a point of the part passes by on a helix. A *gap* is the signed distance from a point to a section
of the tool, negative inside. Sections run upward without end: the next is no thinner, or has its own check.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from camgen.geometry.vectors import Bools, Floats, Ints
from camgen.verify.body import BALL, Section

Columns = tuple[Floats, Floats, Floats]
_ENTRY_HALVINGS = 6
_RIM_HALVINGS = 16
_TINY = 1e-18  # keeps a stroke of no length from dividing by zero, in single precision too


@dataclass(frozen=True, eq=False)
class Strokes:
    """In the order of the program."""

    start: Floats  # rows of X, Y, Z, and A in radians
    end: Floats
    move: Ints
    rank: Ints  # how many feed strokes have run before it

    def __len__(self) -> int:
        return len(self.move)

    def __getitem__(self, rows: Bools | Ints) -> "Strokes":
        return Strokes(self.start[rows], self.end[rows], self.move[rows], self.rank[rows])

    def with_rank(self, rank: Ints) -> "Strokes":
        return replace(self, rank=rank)

    @cached_property
    def way(self) -> Floats:
        return self.end - self.start

    @cached_property
    def low(self) -> Floats:
        return np.minimum(self.start[:, 2], self.end[:, 2])

    @cached_property
    def largest_turn(self) -> float:
        return float(np.abs(self.way[:, 3]).max(initial=0.0))

    @cached_property
    def sideways(self) -> Floats:
        """How far the tip goes over the part, square to the tool."""
        height = (self.start[:, 2] + self.end[:, 2]) / 2
        return np.hypot(self.way[:, 0], self.way[:, 1] - height * self.way[:, 3])

    def sag(self, radius: float) -> float:
        """The most by which a point within `radius` of the rotary's axis strays from its chord."""
        return radius * self.largest_turn**2 / 8

    def poses(self, rows: Ints, share: Floats | float) -> Floats:
        return np.asarray(self.start[rows] + self.way[rows] * np.reshape(share, (-1, 1)))

    def tips(self, rows: Ints, share: Floats | float) -> Floats:
        """Where the tip is on the part."""
        poses = self.poses(rows, share)
        return rotated(poses[:, :3], poses[:, 3])

    def chord_gaps(self, section: Section, points: Columns, rows: Ints) -> Floats:
        """The least gap during each stroke, quickly: right to within `sag`, in single precision."""
        first, last = (_seen(pose, points, rows) for pose in self._packed)
        way = _less(last, first)
        return gap(section, _along(first, way, closest_share(section, first, way)))

    def end_gaps(self, section: Section, points: Columns, rows: Ints) -> Floats:
        return gap(section, _seen(self._packed[1], points, rows))

    def entries(self, section: Section, points: Floats, rows: Ints) -> Floats:
        """Roughly, the share of each stroke at which the section reaches a point that it takes."""
        x, y, z = single(points.T)
        first, last = (_seen(pose, (x, y, z), rows) for pose in self._packed)
        way = _less(last, first)
        share = step = closest_share(section, first, way) / 2
        for _ in range(_ENTRY_HALVINGS):
            step = step / 2
            share = share + np.copysign(step, gap(section, _along(first, way, share)))
        return share

    def gaps(self, section: Section, points: Floats, rows: Ints) -> tuple[Floats, Floats]:
        """The least gap during each stroke, on the true helix, and the share of the stroke at which it is."""
        helix = _Helix(self.start[rows].T, self.way[rows].T, points.T)
        (first, first_rate), (last, last_rate) = helix.at(0.0), helix.at(1.0)
        shares = [closest_share(section, first, _less(last, first))]
        place, rate = helix.at(shares[0])
        if self.largest_turn:
            tangent = _along(place, rate, -shares[0])
            shares.append(closest_share(section, tangent, rate))
        if self.largest_turn and section.slope != BALL:  # a flat end touches a floor at the top of its helix
            top = _share(first_rate[2] / (np.abs(first_rate[2] - last_rate[2]) + _TINY))
            shares.append(helix.under_end(section, top, _abeam(tangent, rate)))
        found = np.array([gap(section, place), *(gap(section, helix.at(share)[0]) for share in shares[1:])])
        return found.min(axis=0), np.choose(found.argmin(axis=0), shares)

    @cached_property
    def _packed(self) -> tuple[Floats, Floats]:
        """At the start and at the end, rows of X, Y, Z and, if A is ever off zero, its cosine and sine."""
        count = 5 if self.start[:, 3].any() or self.end[:, 3].any() else 3
        first, last = (
            single(np.array([*pose[:3], np.cos(pose[3]), np.sin(pose[3])][:count]))
            for pose in (self.start.T, self.end.T)
        )
        return first, last


class _Helix(NamedTuple):
    """The ways of points past the tool, each during its own stroke. All three are given in columns."""

    start: Floats
    way: Floats
    points: Floats

    def at(self, share: Floats | float) -> tuple[Columns, Columns]:
        """The place in the tool's frame, and its rate."""
        (x, y, z), way = self.points, self.way
        pose = self.start + way * share
        cos, sin = np.cos(pose[3]), np.sin(pose[3])
        across, up = y * cos + z * sin, z * cos - y * sin
        place = (x - pose[0], across - pose[1], up - pose[2])
        return place, (-way[0], up * way[3] - way[1], -across * way[3] - way[2])

    def under_end(self, section: Section, top: Floats, abeam: Floats) -> Floats:
        """The top; or, for a point that is beside the tool there, where it comes under the rim.

        So near the top, no straight line tells that place: the point may rise or fall by less than it bends.
        """
        inner = np.flatnonzero((top > 0) & (top < 1))
        rows = inner[self._some(inner)._beside(section, top[inner])]
        helix, shares, step = self._some(rows), top.copy(), abeam[rows] - top[rows]
        for _ in range(_RIM_HALVINGS if len(rows) else 0):
            step = step / 2
            shares[rows] += step * helix._beside(section, shares[rows] + step)
        shares[rows] += step
        return shares

    def _beside(self, section: Section, share: Floats) -> Bools:
        return _beside(section, self.at(share)[0])

    def _some(self, rows: Ints) -> "_Helix":
        return _Helix(self.start[:, rows], self.way[:, rows], self.points[:, rows])


def single(values: Floats) -> Floats:
    """In single precision, which halves the time of a search."""
    return cast(Floats, np.ascontiguousarray(values, np.float32))


def rotated(points: Floats, angles: Floats) -> Floats:
    """Turned about +X by the right-hand rule: from the machine's frame to the part's."""
    cos, sin = np.cos(angles), np.sin(angles)
    x, y, z = points.T
    return np.column_stack([x, y * cos - z * sin, y * sin + z * cos])


def gap(section: Section, place: Columns) -> Floats:
    """Past the rim of a flat or pointed end it is the greater of the gaps to the side and to the end."""
    x, y, z = place
    squares = x * x + y * y
    if section.slope == BALL:
        below = np.minimum(z - (section.bottom + section.radius), 0)
        return np.asarray(np.sqrt(squares + below * below) - section.radius)
    return np.asarray(np.maximum(*_side_and_end(section, np.sqrt(squares), z)))


def closest_share(section: Section, first: Columns, way: Columns) -> Floats:
    """Where a point that goes straight, from `first` by `way`, has its least gap. The gap is convex."""
    (x, y, z), (dx, dy, dz) = first, way
    speed, closing = dx * dx + dy * dy + _TINY, -(x * dx + y * dy)
    abeam = _share(closing / speed)
    if section.slope == BALL:
        z = z - (section.bottom + section.radius)
        return np.where(z + dz * abeam >= 0, abeam, _share((closing - z * dz) / (speed + dz * dz)))

    under = _under_end(section.slope, first, way, speed, closing)
    shares = np.where(by_side := _beside(section, _along(first, way, abeam)), abeam, under)
    rim = np.flatnonzero(~by_side & _beside(section, _along(first, way, under)))
    shares[rim] = _at_rim(section, _some(first, rim), _some(way, rim), abeam[rim], under[rim])
    return shares


def _abeam(first: Columns, way: Columns) -> Floats:
    (x, y, _), (dx, dy, _) = first, way
    return _share(-(x * dx + y * dy) / (dx * dx + dy * dy + _TINY))


def _beside(section: Section, place: Columns) -> Bools:
    x, y, z = place
    side, end = _side_and_end(section, np.sqrt(x * x + y * y), z)
    return side >= end


def _side_and_end(section: Section, radial: Floats, z: Floats) -> tuple[Floats, Floats]:
    end = section.bottom - z
    if section.slope:
        end = (end + section.slope * radial) / math.hypot(1, section.slope)
    return radial - section.radius, end


def _under_end(slope: float, first: Columns, way: Columns, speed: Floats, closing: Floats) -> Floats:
    """Where the gap to the end's plane or cone is least."""
    (x, y, _), (dx, dy, dz) = first, way
    highest = (dz > 0).astype(dz.dtype)
    if not slope:
        return highest
    room = slope**2 * speed - dz * dz
    ahead = np.abs(x * dy - y * dx) * dz / np.sqrt(np.maximum(room, _TINY))
    return np.where(room > _TINY, _share((closing + ahead) / speed), highest)


def _at_rim(section: Section, first: Columns, way: Columns, abeam: Floats, under: Floats) -> Floats:
    """Where, between the two shares, the gaps to the side and to the end are equal: a quadratic's root."""
    x, y, z = (values.astype(float) for values in _along(first, way, abeam))
    dx, dy, dz = (values.astype(float) * (under - abeam) for values in way)
    secant = math.hypot(1, section.slope)
    scale = secant - section.slope
    reach, growth = (section.radius * secant + section.bottom - z) / scale, -dz / scale
    a, b = dx * dx + dy * dy - growth * growth, x * dx + y * dy - reach * growth
    c = x * x + y * y - reach * reach
    share = -c / (b + np.sqrt(np.maximum(b * b - a * c, 0)) + _TINY)
    return np.asarray(abeam + (under - abeam) * _share(share))


def _seen(pose: Floats, points: Columns, rows: Ints) -> Columns:
    """In the tool's frame."""
    x, y, z = points
    if len(pose) > 3:
        cos, sin = pose[3].take(rows), pose[4].take(rows)
        y, z = y * cos + z * sin, z * cos - y * sin
    return x - pose[0].take(rows), y - pose[1].take(rows), z - pose[2].take(rows)


def _share(values: Floats) -> Floats:
    return np.asarray(np.minimum(np.maximum(values, 0), 1))


def _less(a: Columns, b: Columns) -> Columns:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def _along(first: Columns, way: Columns, share: Floats) -> Columns:
    return first[0] + way[0] * share, first[1] + way[1] * share, first[2] + way[2] * share


def _some(columns: Columns, rows: Ints) -> Columns:
    return columns[0][rows], columns[1][rows], columns[2][rows]
