"""The stock at every moment of a three-axis program.

A tool that comes from above leaves a height over each point of the plan. That height is never stored: it is
worked out exactly, for any point and any moment, from the strokes that passed over the point. A coarse grid
only says which strokes to ask. Each cell lists, in order, the strokes that may have cut in it; once a stroke
has covered the whole cell, the cell's *ceiling* drops, and strokes that stay above it are not listed.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from camgen.geometry.vectors import Bools, Floats, Ints
from camgen.model.solid import Prism
from camgen.verify.arrays import BATCH, batches, least_by, ranges, running_least
from camgen.verify.body import end_rise
from camgen.verify.flat.strokes import Strokes, edges

BLANK_SAG = 5e-4  # mm; of the polygon that says whether a point is in the blank
CELLS_PER_RADIUS = 4.0  # of the tool that does most of the work
FIRST_LOOK = 6  # strokes asked about a point at first; each later round asks three times as many
MOST_CELLS = 1_000_000


@dataclass(frozen=True)
class Grid:
    """Square cells, numbered row by row."""

    left: float
    front: float
    size: float
    columns: int
    rows: int

    @staticmethod
    def over(bounds: tuple[float, float, float, float], size: float) -> "Grid":
        """With a rim of one cell outside the bounds."""
        left, front, right, back = bounds
        size = max(size, math.sqrt((right - left) * (back - front) / MOST_CELLS))
        columns, rows = (math.ceil(span / size) + 3 for span in (right - left, back - front))
        return Grid(left - 1.5 * size, front - 1.5 * size, size, columns, rows)

    def __len__(self) -> int:
        return self.columns * self.rows

    @property
    def reach(self) -> float:
        """From a cell's centre to its corners."""
        return self.size * math.sqrt(0.5)

    def centres(self, cells: Ints) -> tuple[Floats, Floats]:
        row = cells // self.columns
        column = cells - row * self.columns
        return self.left + (column + 0.5) * self.size, self.front + (row + 0.5) * self.size

    def cells(self, x: Floats, y: Floats) -> Ints:
        """Points outside the grid fall in its rim."""
        return self._index(y, self.front, self.rows) * self.columns + self._index(x, self.left, self.columns)

    def boxed(self, strokes: Strokes) -> Iterator[tuple[Ints, Ints]]:
        """Batches of strokes' rows, in order, paired with every cell of their boxes."""
        bounds = strokes.bounds()
        first, last = (self._index(bounds[:, k], self.left, self.columns) for k in (0, 2))
        front, back = (self._index(bounds[:, k], self.front, self.rows) for k in (1, 3))
        wide, deep = last - first + 1, back - front + 1
        for batch in batches(wide * deep, 2 * BATCH):
            owner, row = ranges(front[batch], deep[batch])
            owner += batch.start
            strip, cells = ranges(row * self.columns + first[owner], wide[owner])
            yield owner.take(strip), cells

    def _index(self, values: Floats, origin: float, count: int) -> Ints:
        return np.clip((values - origin) / self.size, 0, count - 1).astype(np.intp)


class StockHistory:
    """Heights run from the blank's top to its bottom, which also stands for "no stock here"."""

    def __init__(self, blank: Prism, cuts: Strokes) -> None:
        self.top, self.bottom, self.cuts = blank.top, blank.bottom, cuts
        self.plan = plan_of(blank)
        self.grid = Grid.over(self.plan.bounds, _usual_radius(cuts) / CELLS_PER_RADIUS)
        self.edges = edges((blank.outline, *blank.holes), 8 * self.grid.size)
        self.on_edge = np.zeros(len(self.grid), bool)
        for rows, cells in self.grid.boxed(self.edges):
            near = self.edges.distance(*self.grid.centres(cells), rows) <= self.grid.reach
            self.on_edge[cells[near]] = True
        self.filled = self.on_edge | shapely.contains_xy(
            self.plan, *self.grid.centres(np.arange(len(self.grid)))
        )
        self._list_strokes()

    def in_blank(self, x: Floats, y: Floats) -> Bools:
        cells = self.grid.cells(x, y)
        inside, unsure = self.filled[cells], np.flatnonzero(self.on_edge[cells])
        inside[unsure] = shapely.contains_xy(self.plan, x[unsure], y[unsure])
        return np.asarray(inside)

    def ceiling(self, cells: Ints, rank: Ints | int) -> Floats:
        """No stock in the cell is higher, once `rank` strokes have been cut."""
        return np.asarray(self._ceiling[self._entry(cells, rank)])

    def settled(self, cells: Ints) -> Bools:
        """Whether the whole cell ends at its ceiling."""
        entry = self._entry(cells, len(self.cuts))
        return np.asarray((self._first[entry] > entry) & ~self.on_edge[cells])

    def height(self, x: Floats, y: Floats, rank: Ints | int) -> Floats:
        """The top of the stock over each point, once `rank` strokes have been cut."""
        return self.bottom + self.depth_above(x, y, np.full(len(x), self.bottom), rank)

    def depth_above(self, x: Floats, y: Floats, z: Floats, rank: Ints | int) -> Floats:
        """How much stock stands above each point, which is not below the blank."""
        cells = self.grid.cells(x, y)
        entry = self._entry(cells, rank)
        height = self._ceiling.take(entry)
        asked = np.flatnonzero(height > z)
        last = entry.take(asked)
        first, look = self._first.take(last), FIRST_LOOK
        # The latest strokes are asked first: they nearly always settle it, however many levels lie above.
        while len(asked):
            counts = np.minimum(last + 1 - first, look)
            last = last - counts
            for batch in batches(counts):
                point, listed = ranges(last[batch] + 1, counts[batch])
                point = asked[batch].take(point)
                floor = self.cuts.floor(x.take(point), y.take(point), self._stroke.take(listed))
                np.minimum.at(height, point, floor)
            lowest = np.maximum(self._lowest.take(last), z.take(asked))
            open_ = np.flatnonzero((last >= first) & (height.take(asked) > lowest))
            asked, first, last, look = asked.take(open_), first.take(open_), last.take(open_), 3 * look
        depth: Floats = np.maximum(height - z, 0.0)
        unsure = np.flatnonzero(self.on_edge.take(cells) & (depth > 0))
        depth[unsure[~shapely.contains_xy(self.plan, x[unsure], y[unsure])]] = 0.0
        return depth

    def cleared_at(self, x: Floats, y: Floats, z: float) -> Floats:
        """The rank of the first stroke to cut down to `z` over each point; infinite if none does."""
        deep = np.flatnonzero(self._low <= z)
        bounds = np.searchsorted(self._key[deep], np.arange(len(self.grid) + 1) * self._span)
        cells = self.grid.cells(x, y)
        first, counts = bounds[cells], np.diff(bounds)[cells]
        ranks = np.full(len(x), np.inf)
        for batch in batches(counts):
            point, listed = ranges(first[batch], counts[batch])
            stroke = self._stroke[deep[listed]]
            cut = self.cuts.floor(x[batch][point], y[batch][point], stroke) <= z
            ranks[batch] = least_by(point[cut], stroke[cut].astype(float), len(counts[batch]))
        return ranks

    def reaching(self, cells: Ints, z: float) -> tuple[Ints, Ints]:
        """Pairs of a place in `cells` and a stroke that may have cut down to `z` in that cell."""
        entry = self._entry(cells, len(self.cuts))
        owner, listed = ranges(self._first[entry], entry + 1 - self._first[entry])
        deep = self._low[listed] <= z
        return owner[deep], self._stroke[listed[deep]]

    def _entry(self, cells: Ints, rank: Ints | int) -> Ints:
        return np.searchsorted(self._key, cells * self._span + rank, "right") - 1

    def _list_strokes(self) -> None:
        """Every cell's list opens with an entry for the blank, as stroke -1."""
        every, self._span = np.arange(len(self.grid)), len(self.cuts) + 1
        ceiling = np.where(self.filled, self.top, self.bottom)
        found = [(every, np.full(len(every), -1), np.full(len(every), np.inf), ceiling.copy())]
        live = np.flatnonzero(self.cuts.low < self.top)
        for rows, cells in self.grid.boxed(self.cuts[live]):
            found.append(self._entries(live.take(rows), cells, ceiling))
        cells, stroke, low, after = (np.concatenate(column) for column in zip(*found, strict=True))
        key = cells * self._span + stroke + 1
        order = np.argsort(key, kind="stable")
        self._key, self._stroke = key[order], stroke[order]
        self._low, self._ceiling = low[order], after[order]
        # The first entry that still matters after each: earlier ones stayed at or above the ceiling.
        cells = cells[order]
        self._lowest = running_least(cells, np.minimum(self._low, self.top))
        first = np.searchsorted(cells - 1j * self._lowest, cells - 1j * self._ceiling, "right")
        self._first = np.minimum(first, np.arange(len(first)) + 1)

    def _entries(self, rows: Ints, cells: Ints, ceiling: Floats) -> tuple[Ints, Ints, Floats, Floats]:
        """The pairs to list, each with the lowest it may cut and the ceiling after it. Lowers `ceiling`."""
        cuts, reach = self.cuts, self.grid.reach
        keep = np.flatnonzero(np.maximum(cuts.low.take(rows), self.bottom) < ceiling.take(cells))
        rows, cells = rows.take(keep), cells.take(keep)
        distance = cuts.distance(*self.grid.centres(cells), rows)
        keep = np.flatnonzero(distance <= cuts.radius.take(rows) + reach)
        keep = keep.take(np.argsort(cells.take(keep) * len(distance) + keep))
        rows, cells, distance = rows.take(keep), cells.take(keep), distance.take(keep)
        radius, low, high = cuts.radius.take(rows), cuts.low.take(rows), cuts.high.take(rows)
        if not cuts.plain:
            high = np.where(cuts.sloping[rows], high, low) + end_rise(
                radius, cuts.slope[rows], distance + reach
            )
            low = low + end_rise(radius, cuts.slope[rows], np.maximum(distance - reach, 0.0))
        low, before = np.maximum(low, self.bottom), ceiling.take(cells)
        covered = np.where(distance + reach <= radius, np.clip(high, self.bottom, before), before)
        after = running_least(cells, covered)
        before[1:] = np.where(cells[1:] == cells[:-1], after[:-1], before[1:])
        np.minimum.at(ceiling, cells, after)
        keep = np.flatnonzero(low < before)
        return cells.take(keep), rows.take(keep), low.take(keep), after.take(keep)


def plan_of(prism: Prism) -> shapely.Polygon:
    plan = shapely.Polygon(
        prism.outline.flatten(BLANK_SAG), [hole.flatten(BLANK_SAG) for hole in prism.holes]
    )
    shapely.prepare(plan)
    return plan


def _usual_radius(cuts: Strokes) -> float:
    return float(np.sort(cuts.radius)[len(cuts) // 2]) if len(cuts) else 5.0
