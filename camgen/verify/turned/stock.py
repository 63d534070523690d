"""The stock that the features take: one point in each cell of a lattice, and a skin over the surfaces.

Each point lies at random in its cell, so that a rib or a foil thinner than a cell still holds its share.
"""

import itertools
import math

import numpy as np

from camgen.geometry.vectors import Floats, Ints
from camgen.verify.findings import Finding, worst
from camgen.verify.turned.cloud import NEVER, Cloud
from camgen.verify.turned.gaps import least_gaps
from camgen.verify.turned.matter import Matter
from camgen.verify.turned.shape import Shape
from camgen.verify.turned.tracing import TurnedTrace
from camgen.verify.turned.walls import FAR

FINE_PITCH = 0.4  # mm; only a small cutter needs a finer lattice
KERF_PITCH = 0.7  # of the smallest cutter's radius: its kerf then parts the lattice
USUAL_POINTS, MOST_POINTS = 100_000, 600_000
SURVEY_CELLS = 3000  # the volume is told from at least so many
SKIN = 0.015  # mm off the surfaces: stock this thick is known to be there
SKIN_POINTS = 30_000
_CORNERS = np.array(list(itertools.product((0, 1), repeat=3)))


class Stock:
    def __init__(self, trace: TurnedTrace, shape: Shape, smallest_radius: float) -> None:
        self.trace, self.shape = trace, shape
        part = shape.part
        radius = part.diameter / 2
        box = part.mount.to_program(np.array([(-radius, -radius, part.bottom), (radius, radius, part.top)]))
        self.origin, self.size = box.min(axis=0), max(part.diameter, part.length)
        self.pitch = _pitch(self._volume(), smallest_radius)
        cells = self._cells(self.pitch)
        points = self.origin + (cells + shape.random.random(cells.shape)) * self.pitch
        in_blank = shape.body_depth(points) > 0
        cells, points = cells[in_blank], points[in_blank]
        room = -shape.clearance(points)
        self.cells, self.points, self.room = cells[room > 0], points[room > 0], room[room > 0]
        self.matter = Matter.cut(np.vstack([self.points, self._skin()]), trace)
        self.cut_at = self.matter.cut_at[: len(self.points)]

    def uncut(self, allowed: float, known: float) -> Finding | None:
        """The uncut point farthest from the part, if that is more than is `known` on its surfaces."""
        rows = np.flatnonzero((self.cut_at == NEVER) & (self.room > max(allowed, known)))
        if not len(rows):
            return None
        k = rows[worst(self.room[rows])]
        rank = least_gaps(self.trace, Cloud(self.points[[k]]), FAR).rank[0]
        message = (
            f"Stock is left standing {self.room[k]:.4f} mm from the part, and cut.tolerance with cut.scallop "
            f"allows {allowed:g} mm. Look for a missing pass."
        )
        line = self.trace.line(self.trace.cuts.move[rank]) if rank >= 0 else None
        return Finding(float(self.room[k]), message, line, self.points[k])

    def _skin(self) -> Floats:
        net = self.shape.milled[self.shape.random.permutation(self.shape.net)[:SKIN_POINTS]]
        points = net.points + SKIN * net.normals
        return np.asarray(points[self.shape.body_depth(points) > 0])

    def _volume(self) -> float:
        """Roughly."""
        cells, pitch = np.zeros((1, 3), np.intp), self.size
        while 0 < len(cells) < SURVEY_CELLS:
            cells, pitch = self._halved(cells, pitch), pitch / 2
        points = self.origin + (cells + self.shape.random.random(cells.shape)) * pitch
        inside = (self.shape.body_depth(points) > 0) & (self.shape.clearance(points) < 0)
        return float(inside.sum() * pitch**3)

    def _cells(self, pitch: float) -> Ints:
        """All that may hold stock, and some more."""
        cells = np.zeros((1, 3), np.intp)
        for halving in range(max(math.ceil(math.log2(self.size / pitch)), 1), 1, -1):
            cells = self._halved(cells, pitch * 2**halving)
        return _eighths(cells)

    def _halved(self, cells: Ints, pitch: float) -> Ints:
        """The eighths of the cells that may reach into both the blank and a feature."""
        cells, reach = _eighths(cells), pitch * math.sqrt(3) / 4
        centres = self.origin + (cells + 0.5) * pitch / 2
        in_blank = self.shape.body_depth(centres) > -reach
        return np.asarray(cells[in_blank][self.shape.clearance(centres[in_blank]) < reach])


def _eighths(cells: Ints) -> Ints:
    return np.asarray((2 * cells[:, None] + _CORNERS).reshape(-1, 3))


def _pitch(volume: float, smallest_radius: float) -> float:
    usual = max(math.cbrt(volume / USUAL_POINTS), FINE_PITCH)
    return max(min(usual, KERF_PITCH * smallest_radius), math.cbrt(volume / MOST_POINTS))
