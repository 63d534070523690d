"""Finishing laps with their leads."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import Contour, polyline
from camgen.geometry.vectors import Bools, Floats, Point, left, norm
from camgen.model.errors import CheckFailed
from camgen.model.toolpath import Role, Side
from camgen.model.wording import spoken
from camgen.planning.passes import Pass, Stroke, as_point
from camgen.planning.reach import can_ramp
from camgen.planning.roughing.clearing import Obstacles
from camgen.planning.spans import spans_where
from camgen.planning.wall import Wall
from camgen.planning.wording import failure, place

LEAD_RADIUS = 0.6  # cutter radii, where there is room
LEAD_GAP = 0.1  # mm between the cutter, where it comes down, and what roughing left
OVERLAP = 1.0  # mm that a lap runs on past its start, so that leading in and out leave no mark
SMOOTH = 1e-3  # radians: a joint that kinks less can take a lead
_SHRINK = 0.65
_ARC_PROBES = np.linspace(0, math.pi / 2, 11)[1:]
_LINE_PROBES = np.linspace(0, 1, 9)[1:]
_SLANTS = [(share, slant) for share in (1, 0.5, 0.25) for slant in (1, 0.4, 2.5)]
_FIRST_TRIED, _MOST_TRIED = 3, 60


class Lead(NamedTuple):
    """A quarter circle, tangent to the lap, and where compensation switches a line tangent to that."""

    radius: float
    line: float


@dataclass(frozen=True)
class Lap:
    """How finishing laps are run."""

    feed: float
    climb: bool
    wear: bool
    count: int = 1

    @property
    def side(self) -> float:
        """1 where the free side is on the left."""
        return 1.0 if self.climb else -1.0

    def lead(self, radius: float) -> Lead:
        return Lead(radius, radius if self.wear else 0.0)

    def round(self, loop: Contour, station: float, lead: Lead) -> Pass:
        """Leads in at a length along the loop, laps it, overlaps and leads out."""
        path = loop.between(station, station + self.count * loop.length + overlap(loop))
        (start, end), tangents = path.points[[0, -1]], np.array([path.tangents[0], path.end_tangents[-1]])
        free = self.side * left(tangents)
        outer = np.array([start, end]) + lead.radius * (free + tangents * [[-1], [1]])
        bulge = np.array([self.side * math.tan(math.pi / 8)])
        strokes = [
            Stroke(Contour(np.array([outer[0], start]), bulge), self.feed, Role.LEAD),
            Stroke(path, self.feed, Role.FINISH),
            Stroke(Contour(np.array([end, outer[1]]), bulge), self.feed, Role.LEAD),
        ]
        before, after = outer + lead.line * free
        return self.between(before, after, strokes) if self.wear else Pass(tuple(strokes))

    def between(self, start: Floats, end: Floats, strokes: list[Stroke]) -> Pass:
        """Adds straight moves from `start` and to `end`, on which any compensation switches."""
        on, off = (Side.LEFT if self.climb else Side.RIGHT, Side.OFF) if self.wear else (None, None)
        first = Stroke(polyline([start, strokes[0].path.points[0]]), self.feed, Role.LEAD, on)
        last = Stroke(polyline([strokes[-1].path.points[-1], end]), self.feed, Role.LEAD, off)
        return Pass((first, *strokes, last))


def overlap(loop: Contour) -> float:
    return min(OVERLAP, loop.length / 8)


@dataclass(frozen=True)
class Finishing:
    """A wall that has been roughed with a cutter of this radius, or down to one."""

    name: str
    wall: Wall
    radius: float
    left: float  # the most that roughing left wherever the cutter reaches
    obstacles: Obstacles
    channel: float = math.inf  # how far from the wall the stock has been cleared
    rest: BaseGeometry = field(default_factory=shapely.Polygon)  # what roughing could not get at

    def passes(self, lap: Lap, near: Point | None = None) -> list[Pass]:
        """One for each loop, the first starting as close as it can to `near`."""
        loops = self._loops(lap)
        if near is not None:
            loops = sorted(loops, key=lambda loop: float(norm(loop.points - near).min()))
        return [self._round(loop, lap, near) for loop in loops]

    def passes_between(self, keep_out: BaseGeometry, lap: Lap) -> list[Pass]:
        """The stretches that lie outside a region, each with straight leads."""

        def outside(points: Floats) -> Bools:
            return ~np.asarray(shapely.contains_xy(keep_out, points))

        passes = []
        for loop in self._loops(lap):
            spans = spans_where(loop, outside, self.radius / 4)
            if spans is None:
                passes.append(self._round(loop, lap, None))
            for span in spans or ():
                passes += [self._stretch(loop.between(*span), keep_out, lap)] * lap.count
        return passes

    def joined(self, before: Pass, after: Pass, feed: float) -> list[Pass]:
        """The two as one pass, where a short, clear line leads from one to the other."""
        ends = np.array([before.end, after.start])
        if after.ramp is None and norm(ends[1] - ends[0]) <= 4 * (self.radius + self.left):
            probes = np.linspace(ends[0], ends[1], 17)
            room = self.wall.room(probes) - self.radius
            if (
                room.min() >= max(min(room[0], self.left) / 2, LEAD_GAP)
                and self._misses_obstacles(probes).all()
            ):
                link = Stroke(polyline(ends), feed, Role.LEAD)
                return [Pass((*before.strokes, link, *after.strokes), before.ramp)]
        return [before, after]

    def _loops(self, lap: Lap) -> list[Contour]:
        return [loop if lap.climb else loop.reversed() for loop in self.wall.loops(self.radius)]

    def _round(self, loop: Contour, lap: Lap, near: Point | None) -> Pass:
        starts = _starts(loop, lap, near)
        for lead in self._leads(lap):
            for stations in (starts[:_FIRST_TRIED], starts[_FIRST_TRIED:]):
                if len(stations) and (fits := self._fits(loop, stations, lead, lap)).any():
                    return lap.round(loop, float(stations[np.argmax(fits)]), lead)
        return self._ramped(loop, loop.between(0, lap.count * loop.length), lap)

    def _leads(self, lap: Lap) -> Iterator[Lead]:
        """Ever smaller ones that still start clear of the stock."""
        radius = max(LEAD_RADIUS * self.radius, self.left + 1)
        while sum(lead := lap.lead(radius)) >= self.left + LEAD_GAP:
            yield lead
            radius *= _SHRINK

    def _fits(self, loop: Contour, stations: Floats, lead: Lead, lap: Lap) -> Bools:
        """For each start, whether the lead in and the lead out both stay clear."""
        points, tangents = loop.at(np.stack([stations, stations + overlap(loop)], axis=1))
        onward = np.append(np.sin(_ARC_PROBES), [1, 1]) * lead.radius
        aside = np.append(1 - np.cos(_ARC_PROBES), [1, 1]) * lead.radius
        aside[-2:] += (lead.line / 2, lead.line)
        probes = points[:, :, None] + (tangents * [[-1], [1]])[:, :, None] * onward[:, None]
        probes += lap.side * left(tangents)[:, :, None] * aside[:, None]
        room = self.wall.room(probes).reshape(probes.shape[:-1]) - self.radius
        # Keeping a share of the height that it has above a flat wall, a lead cannot touch between probes.
        clear = (room >= aside / 4) & (room <= self.channel - 2 * self.radius - LEAD_GAP)
        clear &= self._misses_obstacles(probes)
        return np.asarray(clear.all(axis=(1, 2)) & (room[:, 0, -1] >= self.left + LEAD_GAP))

    def _misses_obstacles(self, probes: Floats) -> Bools:
        points = shapely.points(probes)
        clear = np.ones(probes.shape[:-1], dtype=bool)
        for area, reach in [*self.obstacles, (self.rest, self.radius - LEAD_GAP)]:
            clear &= ~shapely.dwithin(area, points, reach + LEAD_GAP)
        return clear

    def _stretch(self, path: Contour, keep_out: BaseGeometry, lap: Lap) -> Pass:
        """Comes in from the middle of the channel, aslant, since a tab is in the way of an arc."""
        start = self._beside(path.points[0], path.tangents[0], lap.side, keep_out)
        end = self._beside(path.points[-1], -path.end_tangents[-1], -lap.side, keep_out)
        if start is None or end is None:
            return self._ramped(path, path, lap)
        return lap.between(start, end, [Stroke(path, lap.feed, Role.FINISH)])

    def _beside(self, point: Floats, onward: Floats, side: float, keep_out: BaseGeometry) -> Floats | None:
        """A place in the air, away from the tab, with a clear line to the end of a stretch."""
        middle = (self.left + self.channel - 2 * self.radius) / 2
        for share, slant in _SLANTS:
            aside = max(share * middle, self.left + LEAD_GAP)
            probes = point + np.outer(_LINE_PROBES, aside * (side * left(onward) + slant * onward))
            room = self.wall.room(probes) - self.radius
            in_air = self.left + LEAD_GAP / 2 <= room[-1] <= self.channel - 2 * self.radius
            clear = (room >= _LINE_PROBES * aside / 8).all() and not shapely.contains_xy(
                keep_out, probes
            ).any()
            if in_air and clear and self._misses_obstacles(probes[-1:]).all():
                return np.asarray(probes[-1])
        return None

    def _ramped(self, track: Contour, path: Contour, lap: Lap) -> Pass:
        """With no room for a lead, the cutter ramps down the lap itself."""
        position = as_point(path.points[0])
        tight = f"{spoken(self.name)} has too little room at {place(position)}"
        smaller = f"a cutter of {1.5 * self.radius:.3g} mm or less"
        if lap.wear:
            way_out = f'Set cut.compensation = "none", or list {smaller}.'
            message = f"{tight} for compensation to switch on. {way_out}"
            raise CheckFailed.of(failure("compensation", message, position=position))
        if not can_ramp(track, self.radius):
            message = f"{tight} for the cutter to ramp down. List {smaller}."
            raise CheckFailed.of(failure("cutter_diameter", message, 2 * self.radius, position=position))
        return Pass((Stroke(path, lap.feed, Role.FINISH),), track)


def _starts(loop: Contour, lap: Lap, near: Point | None) -> Floats:
    """Where a lap might start, best first: at a joint, which saves a block, and where the wall bulges."""
    smooth = np.abs(loop.turns) < SMOOTH
    middles = ~smooth | ~np.roll(smooth, -1)
    stations = np.concatenate([loop.stations[:-1][smooth], (loop.stations[:-1] + loop.lengths / 2)[middles]])
    bends = lap.side * loop.curvatures
    scores = np.concatenate([np.maximum(bends, np.roll(bends, 1))[smooth], -1e-6 * loop.lengths[middles]])
    if near is not None:
        scores = norm(loop.at(stations)[0] - near)
    best = stations[np.argsort(scores.round(9), kind="stable")]
    return np.concatenate([best[:_FIRST_TRIED], best[_FIRST_TRIED :: len(best) // _MOST_TRIED + 1]])
