"""Chains of lines and arcs.

A segment's *bulge* is tan(sweep / 4), as in DXF: zero for a line, positive for an anticlockwise arc.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from camgen.geometry.errors import GeometryError
from camgen.geometry.vectors import (
    Floats,
    Ints,
    Point,
    angle_between,
    cross,
    left,
    norm,
    reflected,
    runs,
    turned,
)

SAME_POINT = 1e-9  # points closer than this are one, and no segment is made between them
CUSP = 0.01  # radians from a half turn, within which a corner's tangents do not tell its side
SHORTEST_SEGMENT = 1e-7  # a shorter one has no direction worth following
JOIN_GAP = 1e-6  # the widest gap that chaining closes by moving an end


@dataclass(frozen=True, eq=False)
class Contour:
    """N segments between N + 1 points. A closed contour repeats its first point exactly."""

    points: Floats
    bulges: Floats

    def __len__(self) -> int:
        return len(self.bulges)

    @property
    def closed(self) -> bool:
        return bool(np.array_equal(self.points[0], self.points[-1]))

    @cached_property
    def chords(self) -> Floats:
        return np.diff(self.points, axis=0)

    @cached_property
    def sweeps(self) -> Floats:
        return 4 * np.arctan(self.bulges)

    @cached_property
    def lengths(self) -> Floats:
        return norm(self.chords) / np.sinc(self.sweeps / (2 * math.pi))

    @property
    def length(self) -> float:
        return float(self.lengths.sum())

    @cached_property
    def stations(self) -> Floats:
        """The length from the start to each point."""
        return np.concatenate([[0.0], np.cumsum(self.lengths)])

    @cached_property
    def curvatures(self) -> Floats:
        return self.sweeps / self.lengths

    @cached_property
    def tangents(self) -> Floats:
        """The unit direction at each segment's start."""
        return turned(self.chords / norm(self.chords)[:, None], -self.sweeps / 2)

    @cached_property
    def end_tangents(self) -> Floats:
        return turned(self.tangents, self.sweeps)

    @cached_property
    def turns(self) -> Floats:
        """The kink at each segment's start, positive to the left; zero at the start of an open contour."""
        turns = angle_between(np.roll(self.end_tangents, 1, axis=0), self.tangents)
        cusps = np.flatnonzero(np.abs(turns) > math.pi - CUSP)
        if len(cusps):  # the way in which the two sides then bend apart tells a spike from a crack
            reach = np.minimum(self.lengths[cusps], self.lengths[cusps - 1])
            parting = (self.curvatures[cusps] + self.curvatures[cusps - 1]) * reach / 2
            leftward = turns[cusps] % (2 * math.pi)
            turns[cusps] = leftward - 2 * math.pi * (leftward + parting > math.pi)
        return turns if self.closed else np.concatenate([[0.0], turns[1:]])

    @cached_property
    def boxes(self) -> Floats:
        """Each segment's least X and Y, then its greatest."""
        heading = np.arctan2(self.tangents[:, 1], self.tangents[:, 0])[:, None]
        to_axes = (np.arange(4) * (math.pi / 2) - heading) * np.sign(self.sweeps)[:, None] % (2 * math.pi)
        index, axis = np.nonzero(to_axes < np.abs(self.sweeps)[:, None])
        extremes = self.along(index, to_axes[index, axis] / np.abs(self.sweeps[index]))
        low, high = (
            np.minimum(self.points[:-1], self.points[1:]),
            np.maximum(self.points[:-1], self.points[1:]),
        )
        np.minimum.at(low, index, extremes)
        np.maximum.at(high, index, extremes)
        return np.hstack([low, high])

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        (x0, y0), (x1, y1) = self.boxes[:, :2].min(axis=0), self.boxes[:, 2:].max(axis=0)
        return float(x0), float(y0), float(x1), float(y1)

    @cached_property
    def centres(self) -> Floats:
        """Each arc's centre; NaN for a line."""
        curvatures = np.where(self.bulges == 0, np.nan, self.curvatures)
        return self.points[:-1] + left(self.tangents) / curvatures[:, None]

    @property
    def area(self) -> float:
        """The area enclosed: positive when the contour runs anticlockwise."""
        sweeps = self.sweeps
        flat = np.abs(sweeps) < 1e-3  # here the difference below would lose its digits
        caps = np.where(flat, sweeps / 6, (sweeps - np.sin(sweeps)) / np.where(flat, 1, sweeps) ** 2)
        return (
            float((cross(self.points[:-1] - self.points[0], self.chords) + caps * self.lengths**2).sum()) / 2
        )

    def reversed(self) -> "Contour":
        return Contour(self.points[::-1], -self.bulges[::-1])

    def anticlockwise(self) -> "Contour":
        return self if self.area > 0 else self.reversed()

    def placed(self, angle: float = 0.0, shift: Point = (0.0, 0.0)) -> "Contour":
        """Turned about the origin, then shifted."""
        return Contour(turned(self.points, angle) + shift, self.bulges)

    def mirrored(self, angle: float) -> "Contour":
        """The image in the ray from the origin at `angle`."""
        return Contour(reflected(self.points, angle), -self.bulges)

    def rolled(self, index: int) -> "Contour":
        """The same closed contour, starting at another of its points."""
        order = (np.arange(len(self) + 1) + index) % len(self)
        return Contour(self.points[order], self.bulges[order[:-1]])

    def along(self, index: Ints, share: Floats) -> Floats:
        """The point at each `share` of the length of segment `index`."""
        sweeps = self.sweeps[index] * share
        reach = self.lengths[index] * share * np.sinc(sweeps / (2 * math.pi))
        return self.points[index] + turned(self.tangents[index], sweeps / 2) * reach[..., None]

    def at(self, lengths: ArrayLike) -> tuple[Floats, Floats]:
        """Points and unit tangents at lengths from the start, which wrap if the contour is closed."""
        lengths = np.asarray(lengths, dtype=float)
        lengths = lengths % self.stations[-1] if self.closed else np.clip(lengths, 0, self.stations[-1])
        index = np.minimum(np.searchsorted(self.stations, lengths, side="right") - 1, len(self) - 1)
        share = (lengths - self.stations[index]) / self.lengths[index]
        return self.along(index, share), turned(self.tangents[index], self.sweeps[index] * share)

    def between(self, start: float, end: float) -> "Contour":
        """The stretch from one length to another. On a closed contour it runs on past the start point."""
        lap, count = float(self.stations[-1]), len(self)
        if self.closed:
            reach = end - start if end >= start else (end - start) % lap
            start %= lap
            end = start + reach
        else:
            start, end = max(start, 0.0), min(end, lap)
        laps = np.arange(int(end // lap) + 1)
        stations = (self.stations[:-1] + lap * laps[:, None]).ravel()
        inner = np.flatnonzero((stations > start + SAME_POINT) & (stations < end - SAME_POINT))
        first, last = self.at([start, end])[0]
        if end - start <= SAME_POINT:
            return Contour(first[None], np.zeros(0))
        cuts = np.concatenate([[start], stations[inner], [end]])
        index = (np.searchsorted(stations, (cuts[:-1] + cuts[1:]) / 2) - 1) % count
        points = np.vstack([first, self.points[inner % count], last])
        if len(inner) and norm(last - first) <= SAME_POINT:
            points[-1] = first
        return Contour(points, np.tan(self.curvatures[index] * np.diff(cuts) / 4))

    def split(self, counts: Ints) -> "Contour":
        """The same contour with each segment cut into its count of equal parts."""
        index, place = runs(counts)
        points = np.vstack([self.along(index, place / counts[index]), self.points[-1:]])
        return Contour(points, np.tan(self.sweeps / counts / 4)[index])

    def tidied(self) -> "Contour":
        """Without segments too short to have a direction, and with no arc of more than half a turn."""
        contour = self
        while (short := norm(contour.chords) < SHORTEST_SEGMENT).any():
            kept = np.flatnonzero(~short)
            points = np.vstack([contour.points[:1], contour.points[kept[1:]], contour.points[-1:]])
            contour = Contour(points[: len(kept) + 1], contour.bulges[kept])
        wide = np.abs(contour.bulges) > 1 + SAME_POINT
        return contour.split(wide.astype(np.intp) + 1) if wide.any() else contour

    def fit(self, tolerance: float) -> "Contour":
        """The lines and arcs to cut it by. Only Facets, which stand for a curve, give any but themselves."""
        return self

    def flatten(self, sag: float) -> Floats:
        """Points on the contour, both ends included, whose chords stray from it by at most `sag`."""
        counts = np.ceil(self.lengths * np.sqrt(np.abs(self.curvatures) / (8 * sag)))
        # However small an arc, no chord spans more than a third of a turn, so a circle keeps an inside.
        counts = np.maximum(counts, np.abs(self.sweeps) // (2 * math.pi / 3) + 1)
        return self.split(counts.astype(np.intp)).points


def chain(contours: Iterable[Contour]) -> Contour:
    """Contours that follow one another, as one. It is closed if it comes back to its start."""
    given = list(contours)
    parts = [contour for contour in given if len(contour)] or given[:1]
    starts = np.array([part.points[0] for part in parts])
    gaps = norm(starts[1:] - np.array([part.points[-1] for part in parts])[:-1])
    if (gaps > JOIN_GAP).any():
        raise GeometryError(f"a contour has a gap of {gaps.max():.3g} mm", starts[1 + np.argmax(gaps)])
    points = np.vstack([starts[:1], *(part.points[1:] for part in parts)])
    if len(points) > 2 and norm(points[-1] - points[0]) <= JOIN_GAP:
        points[-1] = points[0]
    return Contour(points, np.concatenate([part.bulges for part in parts]))


def polyline(points: ArrayLike) -> Contour:
    """Lines through `points`, passing over any that repeats the one before."""
    rows = np.asarray(points, dtype=float)
    rows = rows[np.concatenate([[True], np.diff(rows, axis=0).any(axis=1)])]
    return Contour(rows, np.zeros(len(rows) - 1))


def polygon(corners: ArrayLike) -> Contour:
    """The closed contour through `corners`, which do not repeat the first."""
    points = np.asarray(corners, dtype=float)
    return Contour(np.vstack([points, points[:1]]), np.zeros(len(points)))


def rectangle(width: float, height: float, centre: Point = (0.0, 0.0)) -> Contour:
    return polygon(np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (width / 2, height / 2) + centre)


def circle(radius: float, centre: Point = (0.0, 0.0)) -> Contour:
    """Four quarters, anticlockwise from +Y."""
    points = np.array([(0, 1), (-1, 0), (0, -1), (1, 0), (0, 1)], dtype=float) * radius + centre
    return Contour(points, np.full(4, math.tan(math.pi / 8)))
