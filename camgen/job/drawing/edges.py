"""Loose lines, arcs and smooth stretches of spline, and the search for those that lie near each other."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from camgen.geometry.contour import Contour
from camgen.geometry.segments import Segments
from camgen.geometry.spline import Spline
from camgen.geometry.vectors import Bools, Floats, Ints, left, norm, turned, unit
from camgen.job.drawing.entities import Shape
from camgen.job.drawing.limits import MOST_NEIGHBOURS, at_most

_PAIRS_AT_ONCE = MOST_NEIGHBOURS // 4  # if every box met every other; this bounds the memory


@dataclass(frozen=True, eq=False)
class Edges:
    ends: Floats  # for each edge, its start and its end
    bulges: Floats
    curves: Ints  # its place among `splines`, or -1 for a line or an arc
    strokes: Ints  # where it came from
    splines: Sequence[Spline]

    @staticmethod
    def of(shapes: Sequence[tuple[int, Shape]]) -> "Edges":
        """Each shape comes with the number of its stroke."""
        splines = [shape for _, shape in shapes if isinstance(shape, Spline)]
        lines = [
            Contour(shape.controls[[0, -1], [0, -1]], np.zeros(1)) if isinstance(shape, Spline) else shape
            for _, shape in shapes
        ]
        counts = [len(line) for line in lines]
        curved = np.repeat([isinstance(shape, Spline) for _, shape in shapes], counts)
        starts, ends = (np.vstack([line.points[part] for line in lines]) for part in np.s_[:-1, 1:])
        return Edges(
            np.stack([starts, ends], axis=1),
            np.concatenate([line.bulges for line in lines]),
            np.where(curved, np.cumsum(curved) - 1, -1),
            np.repeat([stroke for stroke, _ in shapes], counts),
            splines,
        )

    def __len__(self) -> int:
        return len(self.bulges)

    def __getitem__(self, index: Ints | Bools) -> "Edges":
        return Edges(
            self.ends[index], self.bulges[index], self.curves[index], self.strokes[index], self.splines
        )

    @cached_property
    def chords(self) -> Floats:
        return self.ends[:, 1] - self.ends[:, 0]

    @property
    def straight(self) -> Bools:
        return np.asarray((self.bulges == 0) & (self.curves < 0))

    @cached_property
    def middles(self) -> Floats:
        middles = self.ends.mean(axis=1) - left(self.chords) * self.bulges[:, None] / 2
        for index, spline in self._curved():
            middles[index] = spline.point(np.array([spline.span[1] / 2]))[0]
        return np.asarray(middles)

    @cached_property
    def headings(self) -> Floats:
        """At each end, the unit direction in which the edge would run on past it."""
        half = 2 * np.arctan(self.bulges)
        headings = np.stack([-turned(self.chords, -half), turned(self.chords, half)], axis=1)
        for index, spline in self._curved():
            headings[index] = spline.controls[[0, -1], [0, -1]] - spline.controls[[0, -1], [1, -2]]
        return unit(headings)

    def segments(self) -> Segments:
        """Of edges that are no splines."""
        sweeps = 4 * np.arctan(self.bulges)
        lengths = norm(self.chords) / np.sinc(sweeps / (2 * np.pi))
        return Segments(self.ends[:, 0], -self.headings[:, 0], sweeps / lengths, lengths)

    def _curved(self) -> Iterator[tuple[int, Spline]]:
        for index in np.flatnonzero(self.curves >= 0).tolist():
            yield index, self.splines[self.curves[index]]


def neighbours(boxes: Floats, others: Floats, what: str) -> Iterator[Ints]:
    """Two rows, a batch at a time: each box, and each of the others that it meets.

    A box is its lowest corner and its highest.
    """
    if not len(boxes) or not len(others):
        return
    tree, lines = shapely.STRtree(np.asarray(shapely.linestrings(others))), shapely.linestrings(boxes)
    batch, total = max(_PAIRS_AT_ONCE // len(others), 1), 0
    found: list[Ints] = []
    for first in range(0, len(boxes), batch):
        found.append(tree.query(np.asarray(lines)[first : first + batch]))
        found[-1][0] += first
        total += found[-1].shape[1]
        at_most(total, MOST_NEIGHBOURS, f"pairs of {what} that lie over one another")
    pairs = np.hstack(found)
    yield from np.array_split(pairs, pairs.shape[1] // 200_000 + 1, axis=1)


def close_pairs(points: Floats, reach: float) -> Ints:
    """Two rows: the points that are within `reach` of each other, the earlier first."""
    boxes = np.stack([points - reach / 2, points + reach / 2], axis=1)
    found = [np.zeros((2, 0), np.intp)]
    for pairs in neighbours(boxes, boxes, "ends"):
        found.append(pairs[:, (pairs[0] < pairs[1]) & (norm(points[pairs[0]] - points[pairs[1]]) <= reach)])
    return np.hstack(found)
