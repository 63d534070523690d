"""Joins a level's cuts into passes, and finds each pass a safe way down."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import SAME_POINT, Contour, polyline
from camgen.geometry.distance import locate
from camgen.geometry.regions import to_shapely
from camgen.geometry.vectors import Floats, norm
from camgen.model.toolpath import Role
from camgen.planning.passes import Pass, Stroke
from camgen.planning.reach import can_ramp
from camgen.planning.roughing.clearing import Clearing
from camgen.planning.site import REGION_SAG
from camgen.planning.spans import Span
from camgen.planning.wall import EDGE_SAG, ROUGH_GAP

AIR_GAP = 0.3  # mm all round a cutter that goes straight down
HELIX_RADIUS = 0.9  # cutter radii: a wider helix leaves a core standing in its middle
LEAST_HELIX = 0.25  # cutter radii: with less room, a ramp along the loop clears its chips better
LONGEST_DETOUR = 200.0  # mm; at the link feed this takes as long as a lift and a descent
SNAP = 0.05  # mm: a lap that would start this near a joint starts on it, and saves a block


def orbit(centre: Floats, radius: float, anticlockwise: bool, angle: float = 0.0) -> Contour:
    """A circle as two halves, starting at `angle`."""
    spoke = radius * np.array([math.cos(angle), math.sin(angle)])
    return Contour(centre + np.array([spoke, -spoke, spoke]), np.full(2, 1.0 if anticlockwise else -1.0))


@dataclass
class _Open:
    """A pass that may still grow."""

    strokes: list[Stroke]
    ramp: Contour | None = None


class Linker:
    """Takes a level's cuts in order. `stock` holds everything that the cutter might come down on.

    A lap that follows another starts `slant` further on, so that the step between them takes a narrower cut.
    """

    def __init__(self, clearing: Clearing, step: float, stock: BaseGeometry, slant: float = 0.0) -> None:
        self.clearing, self.step, self.stock, self.slant = clearing, step, stock, slant
        self.position: Floats | None = None
        self._passes: list[_Open] = []
        # From the wall's polygon. Every roughing loop keeps this distance, and so must every link.
        self._keep_off = clearing.radius + clearing.allowance + ROUGH_GAP - 2 * EDGE_SAG

    def passes(self) -> list[Pass]:
        return [Pass(tuple(one.strokes), one.ramp) for one in self._passes]

    def lap(self, loop: Contour, cleared: Sequence[Floats] = ()) -> None:
        """Cuts a whole loop. `cleared` are points beside it where the cutter has been."""
        for ahead in dict.fromkeys((self.slant, 0.0)) if self.position is not None else ():
            assert self.position is not None
            if self._join((path := _starting_near(loop, self.position, ahead)).points[0], ahead):
                self._add(path, self.clearing.cutting.feed, Role.ROUGH)
                return
        for point in [*cleared, self._most_in_air(loop)]:
            if self._enter_from_air((path := _starting_near(loop, point)).points[0]):
                self._add(path, self.clearing.cutting.feed, Role.ROUGH)
                return
        if not self._enter_by_helix(loop):
            self._enter_by_ramp(loop)

    def stretches(self, loop: Contour, spans: Sequence[Span]) -> None:
        """Cuts spans of a loop, and follows the loop fast through the air between them."""
        cutting, first = self.clearing.cutting, loop.between(*spans[0])
        if any(reach(first.points[0]) for reach in (self._join, self._go_round, self._enter_from_air)):
            self._add(first, cutting.feed, Role.ROUGH)
        elif not self._enter_by_ramp(first):
            if len(spans) > 1:
                self.stretches(loop, spans[1:])
            return
        for (_, left_at), (start, end) in pairwise(spans):
            self._add(loop.between(left_at, start), cutting.link_feed, Role.LINK)
            self._add(loop.between(start, end), cutting.feed, Role.ROUGH)

    def _add(self, path: Contour, feed: float, role: Role) -> None:
        if len(path) and path.length > SAME_POINT:
            self._passes[-1].strokes.append(Stroke(path, feed, role))
            self.position = path.points[-1]

    def _join(self, point: Floats, ahead: float = 0.0) -> bool:
        """Goes on to `point` at depth, if it is one step away or the way is all air."""
        if self.position is None:
            return False
        gap, line = float(norm(point - self.position)), shapely.LineString([self.position, point])
        short = gap <= math.hypot(1.5 * self.step + AIR_GAP, ahead)
        if not short and shapely.dwithin(self.stock, line, self.clearing.radius + AIR_GAP / 2):
            return False
        if not self._is_clear(line):
            return False
        cutting = self.clearing.cutting
        feed, role = (cutting.feed, Role.LEAD) if short else (cutting.link_feed, Role.LINK)
        self._add(polyline([self.position, point]), feed, role)
        return True

    def _go_round(self, point: Floats) -> bool:
        """Goes on to `point` at depth round the outside of the stock, if that is quicker than a lift."""
        if self.position is None or self.clearing.wall.inside:
            return False
        ends = np.array([self.position, point])
        hull = shapely.convex_hull(shapely.multipoints(np.vstack([ends, self._fence])))
        ring = shapely.get_coordinates(hull)[:-1]
        first, last = (np.flatnonzero((ring == end).all(axis=1)) for end in ends)
        if not len(first) or not len(last):
            return False
        ring, count = np.roll(ring, -first[0], axis=0), (last[0] - first[0]) % len(ring)
        ways = ring[: count + 1], np.vstack([ring[:1], ring[: count - 1 : -1]])
        way = min(map(polyline, ways), key=lambda path: path.length)
        if way.length > LONGEST_DETOUR or not self._is_clear(shapely.LineString(way.points)):
            return False
        self._add(way, self.clearing.cutting.link_feed, Role.LINK)
        return True

    @cached_property
    def _fence(self) -> Floats:
        """The corners of a convex shape that the cutter's centre may run along, in air."""
        hull = self.stock.convex_hull.buffer(self.clearing.radius + 1.5 * AIR_GAP)
        return shapely.get_coordinates(hull.simplify(AIR_GAP / 2))

    def _is_clear(self, path: BaseGeometry) -> bool:
        barriers = [(self.clearing.wall.edge, self._keep_off), *self.clearing.obstacles]
        return not any(shapely.dwithin(barrier, path, reach) for barrier, reach in barriers)

    def _most_in_air(self, loop: Contour) -> Floats:
        points = loop.split(np.full(len(loop), 2)).points
        points = points[:: len(points) // 200 + 1]
        return np.asarray(points[np.argmax(shapely.distance(self.stock, shapely.points(points)).round(3))])

    def _enter_from_air(self, point: Floats) -> bool:
        air = point
        if shapely.dwithin(self.stock, shapely.Point(point), self.clearing.radius + AIR_GAP):
            region = self._air_near(shapely.Point(point))
            if region.is_empty:
                return False
            line = shapely.shortest_line(region, shapely.Point(point))
            if not self._is_clear(line):
                return False
            air = shapely.get_coordinates(line)[0]
        self._passes.append(_Open([]))
        self._add(polyline([air, point]), self.clearing.cutting.feed, Role.LEAD)
        return True

    def _air_near(self, point: shapely.Point) -> BaseGeometry:
        """Where the cutter's centre can come down within a step or two of a point."""
        radius, near = self.clearing.radius, 2 * (self.step + AIR_GAP) + 1
        window = point.buffer(near + 2 * (radius + AIR_GAP))
        paths = [stroke.path for one in self._passes for stroke in one.strokes]
        left = self.stock.intersection(window).difference(swept(paths, radius, window))
        barriers = [(left, radius), (self.clearing.wall.edge, self._keep_off), *self.clearing.obstacles]
        blocked = [
            barrier.intersection(point.buffer(near + reach + 1)).buffer(reach + AIR_GAP)
            for barrier, reach in barriers
        ]
        return point.buffer(near).difference(shapely.union_all(blocked))

    def _enter_by_helix(self, loop: Contour) -> bool:
        """Opens the middle of a loop that has nothing but stock inside it."""
        clearing = self.clearing
        if (loop.area > 0) != clearing.climb:
            return False
        inside = to_shapely([loop], REGION_SAG)
        if inside.is_empty:
            return False
        middle = shapely.maximum_inscribed_circle(inside, max(self.step / 10, loop.length / 2000))
        centre = shapely.get_coordinates(middle)[0]
        room = clearing.wall.edge.distance(shapely.Point(centre)) - self._keep_off
        radius = min(HELIX_RADIUS * clearing.radius, room)
        if radius < LEAST_HELIX * clearing.radius or middle.length > 2 * self.step + AIR_GAP:
            return False
        if clearing.wall.room(centre)[0] < 0 or not self._is_clear(
            shapely.Point(centre).buffer(radius - EDGE_SAG)
        ):
            return False
        path = _starting_near(loop, centre)
        x, y = path.points[0] - centre
        helix = orbit(centre, radius, clearing.climb, math.atan2(y, x))
        self._passes.append(_Open([], helix))
        self._add(helix, clearing.cutting.entry_feed, Role.ROUGH)
        if norm(loop.flatten(REGION_SAG) - centre).max() > radius:
            self._add(polyline([helix.points[0], path.points[0]]), clearing.cutting.entry_feed, Role.LEAD)
            self._add(path, clearing.cutting.entry_feed, Role.ROUGH)
        return True

    def _enter_by_ramp(self, path: Contour) -> bool:
        """Ramps down along the cut itself, which is then a slot. One too short for that is left out."""
        if not can_ramp(path, self.clearing.radius):
            return False
        self._passes.append(_Open([], path))
        self._add(path, self.clearing.cutting.entry_feed, Role.ROUGH)
        return True


def swept(paths: Sequence[Contour], radius: float, window: BaseGeometry | None = None) -> BaseGeometry:
    """The area that a cutter clears along the paths; where given, only along their parts in a window."""
    lines = np.array([shapely.LineString(path.flatten(REGION_SAG)) for path in paths], dtype=object)
    if window is not None:
        lines = shapely.clip_by_rect(lines, *window.bounds)
    return shapely.union_all(shapely.buffer(lines, radius, quad_segs=32))


def _starting_near(loop: Contour, point: Floats, ahead: float = 0.0) -> Contour:
    station = (float(locate(loop, point)[0]) + ahead) % loop.length
    joint = int(np.argmin(np.abs(loop.stations - station)))
    if abs(loop.stations[joint] - station) < SNAP:
        return loop.rolled(joint)
    return loop.between(station, station + loop.length)
