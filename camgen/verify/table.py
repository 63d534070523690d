"""A program's moves as arrays, a row for each move."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from camgen.geometry.vectors import Floats, Ints, norm
from camgen.model.move import Move, MoveKind, Plane

NO_TOOL = -1


class MoveTable:
    def __init__(self, moves: Sequence[Move]) -> None:
        count = len(moves)
        lines, kinds, starts, ends, states, feeds, seconds, centres, sweeps, planes = (
            zip(*moves, strict=True) if moves else [()] * len(Move._fields)
        )
        kind = np.fromiter(kinds, object, count)
        self.rapid, self.arc = kind == MoveKind.RAPID, kind == MoveKind.ARC
        self.feeding = self.arc | (kind == MoveKind.LINE)
        self.tool_change = kind == MoveKind.TOOL_CHANGE
        self.line = np.array(lines, np.intp)
        self.start = np.fromiter(chain.from_iterable(starts), float, 4 * count).reshape(-1, 4)
        self.end = np.fromiter(chain.from_iterable(ends), float, 4 * count).reshape(-1, 4)
        self.feed = np.array(feeds, float)
        self.seconds = np.array([math.nan if value is None else value for value in seconds], float)
        self.sweep = np.where(self.arc, np.array(sweeps, float), 0.0)
        self.tool = np.array([NO_TOOL if state.tool is None else state.tool for state in states], np.intp)
        self.rpm = np.array([state.rpm for state in states], float)
        self.stage = np.array([state.stage for state in states], np.intp)
        middles = chain.from_iterable(centre or (math.nan, math.nan) for centre in centres)
        self.centre = np.fromiter(middles, float, 2 * count).reshape(-1, 2)
        plane = np.fromiter(planes, object, count)
        self.axes = np.zeros((count, 3), np.intp)
        for each in Plane:
            self.axes[plane == each] = each.value

    def __len__(self) -> int:
        return len(self.line)

    @cached_property
    def travel(self) -> Floats:
        """How far each axis goes; zero where either end is unknown or at home."""
        known = np.isfinite(self.start) & np.isfinite(self.end)
        return np.where(known, self.end, 0.0) - np.where(known, self.start, 0.0)

    @cached_property
    def polar(self) -> tuple[Floats, Floats, Floats]:
        """Each arc's angle at its start, and its radius at its start and at its end."""
        first = np.take_along_axis(self.start, self.axes[:, :2], 1) - self.centre
        last = np.take_along_axis(self.end, self.axes[:, :2], 1) - self.centre
        return np.arctan2(first[:, 1], first[:, 0]), norm(first), norm(last)

    @cached_property
    def lengths(self) -> Floats:
        """Along the path in X, Y and Z."""
        _, first, last = self.polar
        rise = np.take_along_axis(self.travel, self.axes[:, 2:], 1)[:, 0]
        with np.errstate(invalid="ignore"):
            curved = np.hypot((first + last) / 2 * self.sweep, rise)
        return np.where(np.isfinite(curved), curved, np.linalg.norm(self.travel[:, :3], axis=1))

    def at(self, rows: Ints, share: Floats) -> Floats:
        """X, Y, Z and A at a share of each move. An axis with an unknown end keeps its value at the start."""
        points: Floats = self.start[rows] + self.travel[rows] * share[:, None]
        arcs = np.flatnonzero(self.arc[rows])
        rows, share = rows[arcs], share[arcs]
        angle, first, last = (values[rows] for values in self.polar)
        angle = angle + self.sweep[rows] * share
        with np.errstate(invalid="ignore"):
            radius = first + (last - first) * share
        points[arcs, self.axes[rows, 0]] = self.centre[rows, 0] + radius * np.cos(angle)
        points[arcs, self.axes[rows, 1]] = self.centre[rows, 1] + radius * np.sin(angle)
        return points

    @cached_property
    def extremes(self) -> tuple[Ints, Floats]:
        """The points at which an axis may turn back, as rows and X, Y, Z: moves' ends and arcs' quadrants."""
        arcs = np.flatnonzero(self.sweep)
        sweep = self.sweep[arcs, None]
        ahead = (np.arange(4) * math.pi / 2 - self.polar[0][arcs, None]) * np.sign(sweep) % math.tau
        which, quadrant = np.nonzero(ahead < np.abs(sweep))
        inner = self.at(arcs[which], ahead[which, quadrant] / np.abs(sweep[which, 0]))
        moving = np.flatnonzero(self.rapid | self.feeding)
        return np.concatenate([moving, arcs[which]]), np.vstack([self.end[moving], inner])[:, :3]
