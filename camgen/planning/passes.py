"""Cuts seen from above, before they are given a height.

A *stroke* is one stretch of feed moves. A *pass* is the strokes between going down and lifting again.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Floats, Point
from camgen.model.toolpath import Arc, Line, Pattern, Role, Side

STRAIGHT = 1e-6  # mm: an arc that bulges less is a line
COUNT_SLACK = 1e-6  # of a step: decimal sizes do not divide exactly in binary


class Stroke(NamedTuple):
    path: Contour  # of the cutter's centre
    feed: float | Floats  # one for all, or one for each segment
    role: Role
    compensation: Side | None = None  # switched on or off along this stroke, which is then one line


@dataclass(frozen=True, eq=False)
class Pass:
    """With no `ramp` the cutter goes straight down, so the pass must start in air.

    A ramp starts where the pass does. The cutter winds down a closed one, and zigzags down an open one.
    """

    strokes: tuple[Stroke, ...]
    ramp: Contour | None = None

    @property
    def start(self) -> Point:
        return as_point(self.strokes[0].path.points[0])

    @property
    def end(self) -> Point:
        return as_point(self.strokes[-1].path.points[-1])

    @cached_property
    def pattern(self) -> Pattern:
        """One object for every level, so that it can become a subprogram."""
        return Pattern(tuple(step for stroke in self.strokes for step in feed_moves(stroke)))


def as_point(row: Floats) -> Point:
    return float(row[0]), float(row[1])


def step_count(distance: float, step: float) -> int:
    """How many equal steps, none larger than `step`, cover the distance."""
    return max(math.ceil(distance / step - COUNT_SLACK), 1)


def steps_down(top: float, lowest: float, step: float) -> list[float]:
    """Equally spaced levels, the last at `lowest`."""
    count = step_count(top - lowest, step)
    return [top - (top - lowest) * level / count for level in range(1, count)] + [lowest]


def feed_moves(stroke: Stroke, heights: Floats | None = None) -> list[Line | Arc]:
    """The stroke's moves. `heights` gives Z at each segment's end."""
    path, role = stroke.path, stroke.role
    straight = np.abs(path.bulges) * path.lengths / 2 < STRAIGHT
    feeds = np.broadcast_to(stroke.feed, len(path)).tolist()
    zs = [None] * len(path) if heights is None else heights.tolist()
    rows = path.points[1:].tolist(), path.centres.tolist(), path.bulges.tolist(), straight.tolist()
    return [
        Line(x, y, z, feed, role, compensation=stroke.compensation)
        if is_line
        else Arc(x, y, z, (centre[0], centre[1]), bulge < 0, feed, role)
        for (x, y), centre, bulge, is_line, z, feed in zip(*rows, zs, feeds, strict=True)
    ]
