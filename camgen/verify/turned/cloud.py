"""Points in a tree of bounding spheres, and the search for the strokes that come near them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar, cast

import numpy as np

from camgen.geometry.vectors import Bools, Floats, Ints
from camgen.verify.arrays import batches, ranges, run_starts
from camgen.verify.body import Section
from camgen.verify.turned.strokes import Columns, Strokes, single

Values = TypeVar("Values", Floats, Ints)

NEVER = np.iinfo(np.intp).max  # the rank at which a point that stays is cut
_BITS = 12  # of each coordinate, in the order along a Z-curve
_LEAST_CHILDREN = 3.0  # a level is kept only if its nodes have so many children on average
_PAIRS = 24_000  # worked on at once; the temporaries then stay in the processor's cache
_SINGLE = 1e-6  # of the largest coordinate: what single precision can do to a gap


class Level(NamedTuple):
    centres: Floats  # rows of X, of Y and of Z
    radii: Floats
    first: Ints  # each node's first point, in the tree's order


@dataclass(frozen=True, eq=False)
class Pairs:
    """Nodes of one level against strokes, by node and then in the order of the program."""

    depth: int
    nodes: Ints  # each once
    counts: Ints  # of each node's strokes
    rows: Ints  # of the strokes
    centres: Columns  # of each pair's node
    gaps: Floats  # from there
    slack: Floats  # the most by which a true gap within the node differs

    def spread(self, values: Values) -> Values:
        """From a value for each node to one for each pair."""
        return cast(Values, np.repeat(values, self.counts))

    def least(self, values: Values) -> Values:
        """For each pair, the least value of its node."""
        return self.spread(cast(Values, np.minimum.reduceat(values, np.cumsum(self.counts) - self.counts)))


class Cloud:
    def __init__(self, points: Floats) -> None:
        self.points = points

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def levels(self) -> list[Level]:
        """From the root down to the points themselves."""
        order, codes = self._sorted
        columns = single(self.points[order].T)
        levels = [Level(columns, np.zeros_like(columns[0]), np.arange(len(self)))]
        first = levels[0].first
        for shift in range(1, 3 * _BITS + 1):
            first = first[run_starts(codes[first] >> shift)]
            if len(first) * _LEAST_CHILDREN <= len(levels[-1].first):
                levels.append(_level(columns, first))
        return levels[::-1]

    def greatest(self, values: Ints) -> list[Ints]:
        """For each level, the greatest of the points' values in each node."""
        if not len(self):
            return []
        ordered = values[self._sorted[0]]
        return [np.maximum.reduceat(ordered, level.first) for level in self.levels]

    def columns(self, points: Ints) -> Columns:
        x, y, z = self._single
        return x.take(points), y.take(points), z.take(points)

    def search(
        self, strokes: Strokes, section: Section, keep: Callable[[Pairs], Bools]
    ) -> Iterator[tuple[Ints, Ints, Floats]]:
        """The pairs that `keep` lets through at every level: points, strokes' rows and rough gaps.

        All of a point's pairs come together, in the order of the program.
        """
        if len(self) and len(strokes):
            roots = np.arange(len(self.levels[0].first))
            lists = (roots, 0 * roots, np.full(len(roots), len(strokes)), np.arange(len(strokes)))
            yield from self._descend(strokes, section, keep, 0, *lists)

    def slack(self, strokes: Strokes) -> float:
        """The most by which a gap from `search` differs from the true one."""
        return strokes.sag(self._radius) + _SINGLE * self._size

    def _descend(
        self,
        strokes: Strokes,
        section: Section,
        keep: Callable[[Pairs], Bools],
        depth: int,
        all_nodes: Ints,
        starts: Ints,
        all_counts: Ints,
        listed: Ints,
    ) -> Iterator[tuple[Ints, Ints, Floats]]:
        """Each node is tried against its parent's strokes, which are a range of `listed`."""
        level = self.levels[depth]
        for batch in batches(all_counts, _PAIRS):
            nodes, counts = all_nodes[batch], all_counts[batch]
            owner, items = ranges(starts[batch], counts)
            rows = listed.take(items)
            x, y, z = np.repeat(level.centres[:, nodes], counts, axis=1)
            gaps = strokes.chord_gaps(section, (x, y, z), rows)
            slack = np.repeat(level.radii[nodes] + self.slack(strokes), counts)
            kept = np.flatnonzero(keep(Pairs(depth, nodes, counts, rows, (x, y, z), gaps, slack)))
            if not len(kept):
                continue
            owner, rows = owner.take(kept), rows.take(kept)
            if depth == len(self.levels) - 1:
                yield self._sorted[0][nodes].take(owner), rows, gaps.take(kept)
                continue
            begins = run_starts(owner)
            parents, bounds = nodes[owner[begins]], self._children[depth]
            parent, children = ranges(bounds[parents], bounds[parents + 1] - bounds[parents])
            lists = (children, begins[parent], np.diff(begins, append=len(rows))[parent], rows)
            yield from self._descend(strokes, section, keep, depth + 1, *lists)

    @cached_property
    def _sorted(self) -> tuple[Ints, Ints]:
        least = self.points.min(axis=0)
        cells = (self.points - least) * ((2**_BITS - 1) / max(float((self.points - least).max()), 1e-9))
        numbers = np.arange(2**_BITS)
        spaced = np.sum([((numbers >> bit) & 1) << (3 * bit) for bit in range(_BITS)], axis=0)
        x, y, z = spaced[cells.astype(np.intp).T]
        codes = x << 2 | y << 1 | z
        order = np.argsort(codes, kind="stable")
        return order, codes[order]

    @cached_property
    def _children(self) -> list[Ints]:
        return [
            np.append(np.searchsorted(lower.first, upper.first), len(lower.first))
            for upper, lower in zip(self.levels, self.levels[1:], strict=False)
        ]

    @cached_property
    def _single(self) -> Floats:
        return single(self.points.T)

    @cached_property
    def _radius(self) -> float:
        return float(np.hypot(self._single[1], self._single[2]).max(initial=0.0))

    @cached_property
    def _size(self) -> float:
        return float(np.abs(self._single).max(initial=0.0))


def _level(columns: Floats, first: Ints) -> Level:
    centres = (np.minimum.reduceat(columns, first, axis=1) + np.maximum.reduceat(columns, first, axis=1)) / 2
    offsets = columns - np.repeat(centres, np.diff(first, append=columns.shape[1]), axis=1)
    return Level(centres, np.sqrt(np.maximum.reduceat((offsets * offsets).sum(axis=0), first)), first)
