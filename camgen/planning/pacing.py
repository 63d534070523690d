"""Sets the feed block by block from the width of the stock that stands before the cutter.

The *load* is that width over the width that the nominal feed is meant for. Feed times load is the removal
rate as a share of the nominal one.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Bools, Complexes, Floats, Ints, as_complex, runs, turned
from camgen.model.toolpath import Role
from camgen.planning.feeds import Cutting
from camgen.planning.passes import Pass, Stroke

FASTEST = 3.0  # times the nominal feed, however light the cut
PEAK_RATE = 1.2  # of the nominal removal rate, at the heaviest point of a block
LOAD_STEP = 1.45  # a segment is split where its load has changed by this factor
SPACING = 0.25  # mm between the places where the load is measured, and radians on a tight arc
SHORTEST_BLOCK = 0.7  # mm; two shorter ones are not told apart
AIR_MARGIN = 0.25  # mm: nearer the stock than this, a cutter is fed as if it cut; blanks are not exact
LONGEST_KEPT = 4.0  # cutter radii: a finishing block up to this long keeps one feed
_RAYS = np.radians(np.linspace(-88, 88, 19))
_HALVINGS = 5
_BATCH = 8192

# Whether points are in stock when the strokes of the given indices reach them.
InStock = Callable[[Complexes, Ints], Bools]


def within(area: BaseGeometry, points: Complexes) -> Bools:
    shapely.prepare(area)
    return np.asarray(shapely.contains_xy(area, points.real, points.imag))


@dataclass(frozen=True)
class Pacer:
    radius: float  # the cutter's
    cutting: Cutting
    width: float  # of the cut that runs at the nominal feed
    fastest: float  # the feed of the lightest cut

    def through(self, passes: Sequence[Pass], stock: BaseGeometry) -> list[Pass]:
        """Passes that each meet `stock` as if none had gone before."""
        return self.paced_passes(passes, lambda points, _: within(stock, points))

    def paced_passes(
        self, passes: Sequence[Pass], in_stock: InStock, contact: BaseGeometry | None = None
    ) -> list[Pass]:
        strokes = iter(self.paced([stroke for one in passes for stroke in one.strokes], in_stock, contact))
        return [replace(one, strokes=tuple(next(strokes) for _ in one.strokes)) for one in passes]

    def paced(
        self, strokes: Sequence[Stroke], in_stock: InStock, contact: BaseGeometry | None = None
    ) -> list[Stroke]:
        """The same strokes, split where their load changes. Outside `contact` the cutter is in air."""
        cuts = [index for index, stroke in enumerate(strokes) if stroke.role is not Role.LINK]
        if not cuts:
            return list(strokes)
        survey = _Survey([strokes[index] for index in cuts], min(SPACING, self.radius / 8))
        loads = self._widths(survey, np.array(cuts)[survey.stroke], in_stock) / self.width
        air = np.zeros(len(loads), bool) if contact is None else ~within(contact, survey.points)
        lightest = self.cutting.feed / self.fastest
        peaks = np.maximum(survey.spread(loads), lightest)
        grades = np.where(air, -1, np.log(peaks / lightest) // math.log(LOAD_STEP))
        starts = survey.blocks(grades, LONGEST_KEPT * self.radius)
        means = np.add.reduceat(loads * survey.lengths, starts) / np.add.reduceat(survey.lengths, starts)
        means *= np.minimum(means, 1)  # a full cut keeps the nominal feed; a lighter one nears the peak rate
        load = np.maximum(np.maximum(means, np.maximum.reduceat(peaks, starts) / PEAK_RATE), lightest)
        feeds = np.minimum(_rounded(self.cutting.feed / load), self.cutting.link_feed)
        feeds[np.logical_and.reduceat(air, starts)] = self.cutting.link_feed
        result = list(strokes)
        for index, stroke in zip(cuts, survey.split(starts, feeds), strict=True):
            result[index] = stroke
        return result

    def _widths(self, survey: "_Survey", owners: Ints, in_stock: InStock) -> Floats:
        ahead = self.radius * survey.headings
        batches = [slice(start, start + _BATCH) for start in range(0, len(owners), _BATCH)]
        shares = [_engaged(survey.points[rows], ahead[rows], owners[rows], in_stock) for rows in batches]
        return self.radius * np.concatenate(shares)


def _engaged(centres: Complexes, ahead: Complexes, owners: Ints, in_stock: InStock) -> Floats:
    """The width of stock on the leading half of each cutter, in radii."""
    flank = centres[:, None] + ahead[:, None] * np.exp(1j * _RAYS)
    hits = in_stock(flank.ravel(), np.repeat(owners, len(_RAYS))).reshape(flank.shape)
    row, ray = np.nonzero(hits[:, 1:] != hits[:, :-1])
    leaving, step = hits[row, ray], float(_RAYS[1] - _RAYS[0])
    edges = _RAYS[ray]
    for _ in range(_HALVINGS):
        step /= 2
        trials = centres[row] + ahead[row] * np.exp(1j * (edges + step))
        edges = edges + step * (in_stock(trials, owners[row]) == leaving)
    sides = np.where(leaving, 1, -1) * np.sin(edges + step / 2)
    return np.asarray(np.bincount(row, sides, len(centres)) + hits[:, 0] + hits[:, -1], dtype=float)


class _Survey:
    """Strokes cut into short pieces, each with its middle and its heading."""

    def __init__(self, strokes: list[Stroke], spacing: float) -> None:
        self.strokes = strokes
        # One contour holds them all, so that numpy is called once; the lines between strokes get no piece.
        sizes = np.array([len(stroke.path) + 1 for stroke in strokes])
        bulges = np.concatenate([np.append(stroke.path.bulges, 0.0) for stroke in strokes])[:-1]
        self.path = path = Contour(np.vstack([stroke.path.points for stroke in strokes]), bulges)
        owner, place = (column[:-1] for column in runs(sizes))
        self.counts = np.maximum(path.lengths / spacing, np.abs(path.sweeps) / SPACING).astype(np.intp) + 2
        self.counts[place == sizes[owner] - 1] = 0
        self.segment, self.place = runs(self.counts)
        self.stroke, shares = owner[self.segment], (self.place + 0.5) / self.counts[self.segment]
        with np.errstate(invalid="ignore"):  # those lines may have no length
            tangents = path.tangents[self.segment]
        self.points = as_complex(path.along(self.segment, shares))
        self.headings = as_complex(turned(tangents, path.sweeps[self.segment] * shares))
        self.lengths = path.lengths[self.segment] / self.counts[self.segment]

    def spread(self, values: Floats) -> Floats:
        """The most within each piece, from how the values run on along its segment."""
        rise = np.diff(values, prepend=0.0) * (self.place > 0) / 2
        onward = np.append(rise[1:], 0.0)
        first, last = self.place == 0, self.place == self.counts[self.segment] - 1
        ends = -np.where(first, onward, rise), np.where(last, rise, onward)
        return np.asarray(values + np.maximum(np.maximum(*ends), 0))

    def blocks(self, grades: Floats, longest_kept: float) -> Ints:
        """The pieces that begin a block. Compensation must switch on one whole line."""
        whole = np.array([stroke.compensation is not None for stroke in self.strokes])[self.stroke]
        finishing = np.array([stroke.role is Role.FINISH for stroke in self.strokes])[self.stroke]
        whole |= finishing & (self.path.lengths[self.segment] <= longest_kept)
        starts = np.flatnonzero((self.place == 0) | ((grades != np.roll(grades, 1)) & ~whole))
        long = np.add.reduceat(self.lengths, starts) >= SHORTEST_BLOCK
        return np.compress((self.place[starts] == 0) | long | np.roll(long, 1), starts)

    def split(self, starts: Ints, feeds: Floats) -> list[Stroke]:
        segment, pieces = self.segment[starts], np.diff(starts, append=len(self.segment))
        points = self.path.along(segment, self.place[starts] / self.counts[segment])
        bulges = np.tan(self.path.sweeps[segment] * pieces / self.counts[segment] / 4)
        cuts = np.searchsorted(self.stroke[starts], np.arange(len(self.strokes) + 1)).tolist()
        return [
            stroke._replace(
                path=Contour(np.vstack([points[first:last], stroke.path.points[-1:]]), bulges[first:last]),
                feed=feeds[first:last],
            )
            for stroke, first, last in zip(self.strokes, cuts, cuts[1:], strict=False)
        ]


def _rounded(feeds: Floats) -> Floats:
    """To whole numbers, which read better, unless the feed is very slow."""
    return np.where(feeds >= 50, np.round(feeds), np.maximum(np.round(feeds, 1), 0.1))
