"""How much stock is removed, and how fast.

A *place* is a length along all the strokes, laid end to end. The rate is first surveyed at single places all
along the path. Round the highest of them the path is then followed, and volume divided by time for every
window of travel; the best windows are followed once more, closely.
"""

import math

import numpy as np

from camgen.geometry.roots import GOLDEN
from camgen.geometry.vectors import Bools, Floats, Ints
from camgen.verify.arrays import ranges, run_starts, steps
from camgen.verify.flat.engagement import Sampling, sections
from camgen.verify.flat.stock import StockHistory
from camgen.verify.flat.strokes import NO_LENGTH

WINDOW = 1.0  # mm of travel over which the rate is averaged
SURVEY_RADII = 0.5  # the survey's places are at most so many tool radii apart, and at every stroke's end
SURVEY_PLACES = 1500  # a short path has its places closer, up to this many
SURVEY_CLOSEST = 0.25  # mm; but no closer than this, however short the strokes
CLOSE_ENOUGH = 1.005  # a place whose own rate is within this factor of the best window's is not followed
FIRST_LOOKS = 24  # places that are followed whatever their rate; each later round takes three times as many
SAME_SIZE, SAME_RATE = 0.02, 0.01  # mm, and a share
BEST_WINDOWS = 5
SURVEY, FOLLOWING, CLOSELY = Sampling(10, 6, 55), Sampling(14, 6, 144), Sampling(48, 6, 987)
FOLLOWING_STEP, CLOSE_STEP = 0.25, 0.05  # mm
VOLUME_SAMPLES = 13  # in each cell that an edge crosses; a Fibonacci number, for an even lattice


def removed_volume(stock: StockHistory) -> float:
    grid, end = stock.grid, len(stock.cuts)
    cells = np.flatnonzero(stock.filled)
    ceiling = stock.ceiling(cells, end)
    plain = stock.settled(cells)
    depth = float((stock.top - ceiling[plain]).sum())
    cells = cells[~plain]
    # Each cell shifts the lattice by its own amount, or a straight wall would meet every one alike.
    lattice = np.arange(VOLUME_SAMPLES) / VOLUME_SAMPLES
    x, y = grid.centres(cells)
    order = np.arange(len(cells))[:, None]
    x = (x[:, None] + ((lattice + order * GOLDEN) % 1 - 0.5) * grid.size).ravel()
    y = (y[:, None] + ((lattice * 8 + order * math.sqrt(2)) % 1 - 0.5) * grid.size).ravel()
    inside = stock.in_blank(x, y)
    depth += float((stock.top - stock.height(x[inside], y[inside], end)).sum()) / VOLUME_SAMPLES
    return depth * grid.size**2


def peak_rate(stock: StockHistory, feeds: Floats, wanted: Bools) -> float:
    """The most mm³/min over any window of travel, among the `wanted` strokes. `feeds` is by stroke."""
    live = wanted & (stock.cuts.low < stock.top) & (stock.cuts.way > NO_LENGTH) & (feeds > 0)
    if not live.any():
        return 0.0
    path = _Path(stock, feeds, live)
    places, reach, rates = path.survey()
    order = path.without_repeats(np.argsort(-rates, kind="stable"), places, rates)
    starts, means = np.zeros(0), np.zeros(0)
    top, count = order[:FIRST_LOOKS], FIRST_LOOKS
    while len(top):
        more = path.windows(places[top] - reach[top], places[top] + reach[top], FOLLOWING_STEP, FOLLOWING)
        starts, means = np.append(starts, more[0]), np.append(means, more[1])
        top = order[count : (count := 4 * count)]
        top = top[rates[top] > means.max() * CLOSE_ENOUGH]
    best = np.argsort(-means, kind="stable")
    best = best[np.sort(np.unique(starts[best] // WINDOW, return_index=True)[1])[:BEST_WINDOWS]]
    first, last = starts[best] - FOLLOWING_STEP, starts[best] + WINDOW + FOLLOWING_STEP
    return float(path.windows(first, last, CLOSE_STEP, CLOSELY)[1].max())


class _Path:
    def __init__(self, stock: StockHistory, feeds: Floats, live: Bools) -> None:
        self.stock, self.feeds, self.live, self.way = stock, feeds, live, stock.cuts.way
        self.ends = np.cumsum(self.way)

    def survey(self) -> tuple[Floats, Floats, Floats]:
        """Places, how far to each side each stands for, and the rate there."""
        rows = np.flatnonzero(self.live)
        spacing = np.minimum(
            SURVEY_RADII * self.stock.cuts.radius[rows], self.way[rows].sum() / SURVEY_PLACES
        )
        counts = np.ceil(self.way[rows] / np.maximum(spacing, SURVEY_CLOSEST))
        owner, _, share = steps(counts.astype(np.intp))
        rows, gaps = rows[owner], (self.way[rows] / counts)[owner]
        places = self.ends[rows] - (1 - share) * self.way[rows]
        # A stroke's end stands for the start of the next as well, which may be fed faster.
        feeds = self.feeds[np.minimum(rows + (share == 1), len(self.way) - 1)]
        keep = run_starts((places / SURVEY_CLOSEST).astype(np.intp))
        feeds = np.maximum.reduceat(np.maximum(feeds, self.feeds[rows]), keep)
        reach = np.maximum(np.maximum(gaps, np.roll(gaps, -1))[keep], WINDOW)
        return places[keep], reach, feeds * sections(self.stock, rows[keep], share[keep] * 0.999, SURVEY)

    def without_repeats(self, order: Ints, places: Floats, rates: Floats) -> Ints:
        """Every tooth and level repeats a cut: the same shape of path, the same feed and the same rate."""
        cuts, rows = self.stock.cuts, np.searchsorted(self.ends, places[order] - NO_LENGTH)
        near = np.clip(rows + np.arange(-1, 3)[:, None], 0, len(cuts) - 1)
        spans = np.linalg.norm(cuts.end[near] - cuts.start[near[0]], axis=2)
        marks = [
            *np.round(np.vstack([spans, self.ends[rows] - places[order]]) / SAME_SIZE),
            *self.feeds[near],
            np.round(np.log1p(rates[order]) / SAME_RATE),
        ]
        alike = np.lexsort(marks)
        signs = np.array(marks)[:, alike]
        repeat = np.append(False, (signs[:, 1:] == signs[:, :-1]).all(axis=0))
        return np.asarray(order[np.sort(alike[~repeat])])

    def windows(self, first: Floats, last: Floats, step: float, sampling: Sampling) -> tuple[Floats, Floats]:
        """The starts and rates of the windows between each first and last place.

        The path is cut at every `step` and every stroke's end, so that each piece has one feed and no kink.
        """
        marks, asked = self._marks(first, last, step)
        lengths, middles = np.diff(marks), (marks[:-1] + marks[1:]) / 2
        rows = np.minimum(np.searchsorted(self.ends, middles), len(self.way) - 1)
        real = np.flatnonzero(asked & self.live[rows] & (middles > 0) & (middles < self.ends[-1]))
        share = 1 - (self.ends[rows[real]] - middles[real]) / self.way[rows[real]]
        volume = np.zeros(len(lengths))
        volume[real] = lengths[real] * sections(self.stock, rows[real], share, sampling)
        # Where nothing was measured, time passes and nothing is removed.
        minutes = lengths / np.where(self.feeds > 0, self.feeds, self.feeds.max())[rows]
        starts = np.concatenate([marks, marks - WINDOW])
        starts = starts[(starts >= marks[0]) & (starts + WINDOW <= marks[-1])]
        volumes, times = (
            np.diff(np.interp([starts, starts + WINDOW], marks, np.append(0.0, np.cumsum(each))), axis=0)[0]
            for each in (volume, minutes)
        )
        return starts, volumes / times

    def _marks(self, first: Floats, last: Floats, step: float) -> tuple[Floats, Bools]:
        """The places at which the path is cut, and which of the pieces between them were asked for."""
        low, high = np.floor(first / step).astype(np.intp), np.ceil(last / step).astype(np.intp)
        asked = ranges(low, high - low)[1]
        joints = self.ends[np.isin(_ticks(self.ends, step), asked)]
        marks = np.sort(np.concatenate([asked * step, (asked + 1) * step, joints]))
        marks = marks[np.append(True, np.diff(marks) > NO_LENGTH)]
        return marks, np.isin(_ticks((marks[:-1] + marks[1:]) / 2, step), asked)


def _ticks(places: Floats, step: float) -> Ints:
    return np.floor(places / step).astype(np.intp)
