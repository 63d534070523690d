"""How much stock is removed, and how fast.

At a *station* on the path, the tool removes what stands before its flank and what lies under the parts of its
end that are going down. Stations are first spread thinly over the whole path; round the highest of them the
path is then followed closely, and the rate averaged over a window of travel.
"""

import math

import numpy as np

from camgen.geometry.vectors import Bools, Floats, Ints
from camgen.verify.arrays import BATCH, run_starts, steps
from camgen.verify.body import BALL, end_rise
from camgen.verify.stock import StockHistory
from camgen.verify.strokes import GOLDEN, NO_LENGTH

WINDOW = 1.0  # mm of travel over which the rate is averaged
WINDOW_STATIONS = 10
SURVEY_RADII = 0.5  # the first stations are at most so many tool radii apart, and at every stroke's end
SURVEY_CLOSEST = 0.4  # mm; but no closer than this, however short the strokes
CLOSE_ENOUGH = (
    1.02  # a station whose own rate is within this factor of the best window's needs no closer look
)
LOOKS = (4, 12, 32, 80)  # stations looked at closely in each round
FLANK = math.radians(88)  # the flank is tried this far to each side; beyond, it only grazes its own cut
STEP = 1e-3  # mm; depths that differ by more have an edge of the stock between them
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
    cuts = stock.cuts
    lengths = np.hypot(cuts.length, cuts.high - cuts.low)
    live = np.flatnonzero(wanted & (cuts.low < stock.top) & (lengths > NO_LENGTH) & (feeds > 0))
    if not len(live):
        return 0.0
    ends = np.cumsum(lengths)
    spacing = np.maximum(SURVEY_RADII * cuts.radius[live], SURVEY_CLOSEST)
    owner, _, share = steps(np.ceil(lengths[live] / spacing).astype(np.intp))
    rows = live[owner]
    places = ends[rows] - (1 - share) * lengths[rows]
    keep = run_starts((places / SURVEY_CLOSEST).astype(np.intp))
    rows, places = rows[keep], places[keep]
    share = np.maximum(share[keep] - 1e-3, 0.0)
    rates = _sections(stock, rows, share, lengths, feeds[rows], rays=10, halvings=5, dots=55)
    reach = np.maximum(spacing[owner[keep]], WINDOW)
    best = 0.0
    for count in LOOKS:
        top = np.argsort(-rates, kind="stable")[:count]
        top = top[rates[top] > best * CLOSE_ENOUGH]
        if not len(top):
            break
        best = max(best, _best_window(stock, places[top], float(reach[top].max()), ends, feeds * wanted))
        rates[top] = 0.0
    return best


def _best_window(stock: StockHistory, places: Floats, reach: float, ends: Floats, feeds: Floats) -> float:
    """The highest rate over the windows within `reach` of the places along the path."""
    step, lengths = WINDOW / WINDOW_STATIONS, np.diff(ends, prepend=0.0)
    half = math.ceil(reach / step)
    ticks = np.round(places / step).astype(np.intp)[:, None] + np.arange(-half, half + WINDOW_STATIONS // 2)
    stations, back = np.unique(ticks, return_inverse=True)
    along = (stations + 0.5) * step
    rows = np.minimum(np.searchsorted(ends, along), len(ends) - 1)
    real = np.flatnonzero((along > 0) & (along < ends[-1]) & (feeds[rows] > 0))
    rows = rows[real]
    share = 1 - (ends[rows] - along[real]) / lengths[rows]
    volume, minutes = np.zeros(len(along)), np.zeros(len(along))
    volume[real] = _sections(stock, rows, share, lengths, None, rays=48, halvings=5, dots=610)
    minutes[real] = 1 / feeds[rows]
    volume, minutes = (
        np.lib.stride_tricks.sliding_window_view(values[back].reshape(ticks.shape), WINDOW_STATIONS, 1).sum(
            -1
        )
        for values in (volume, minutes)
    )
    return float(np.divide(volume, minutes, out=np.zeros_like(volume), where=minutes > 0).max())


def _sections(
    stock: StockHistory,
    rows: Ints,
    share: Floats,
    lengths: Floats,
    feeds: Floats | None,
    *,
    rays: int,
    halvings: int,
    dots: int,
) -> Floats:
    """The volume removed for each mm of travel at each station; times `feeds`, if they are given."""
    cuts, found = stock.cuts, np.zeros(len(rows))
    for start in range(0, len(rows), size := BATCH // 4):
        batch = slice(start, start + size)
        own = rows[batch]
        tips, heading = cuts.at(own, share[batch]), cuts.heading(own, share[batch])
        level, fall = cuts.length[own] / lengths[own], (cuts.start[own, 2] - cuts.end[own, 2]) / lengths[own]
        found[batch] = level * _before_flank(stock, own, tips, heading, rays, halvings)
        ends = np.flatnonzero((fall > 0) | (cuts.slope[own] != 0))
        found[start + ends] += _under_end(
            stock, own[ends], tips[ends], heading[ends], level[ends], fall[ends], dots
        )
    return found if feeds is None else found * feeds


def _before_flank(
    stock: StockHistory, rows: Ints, tips: Floats, heading: Floats, rays: int, halvings: int
) -> Floats:
    """The section of the stock that stands before the flank, square to the heading."""
    radius = stock.cuts.radius[rows]
    foot = np.maximum(tips[:, 2] + end_rise(radius, stock.cuts.slope[rows], radius), stock.bottom)
    ahead_x, ahead_y = radius * np.cos(heading), radius * np.sin(heading)

    def depth(station: Ints, aside: Floats) -> Floats:
        ahead, along_x, along_y = np.sqrt(1 - aside * aside), ahead_x.take(station), ahead_y.take(station)
        x = tips[:, 0].take(station) + ahead * along_x - aside * along_y
        y = tips[:, 1].take(station) + ahead * along_y + aside * along_x
        return stock.depth_above(x, y, foot.take(station), rows.take(station))

    # The rays shift from station to station, so that a thin rib cannot stay between two of them.
    shift = (np.arange(len(rows)) * GOLDEN % 1 - 0.5)[:, None] * np.r_[0, np.ones(rays - 2), 0]
    aside = np.sin(FLANK * (2 * (np.arange(rays) + shift) / (rays - 1) - 1))
    depths = depth(np.repeat(np.arange(len(rows)), rays), aside.ravel()).reshape(aside.shape)
    strips = np.diff(aside, axis=1) * (depths[:, :-1] + depths[:, 1:]) / 2
    station, ray = np.nonzero(np.abs(np.diff(depths, axis=1)) > STEP)
    a, b = aside[station, ray], aside[station, ray + 1]
    at_a, at_b, area = depths[station, ray], depths[station, ray + 1], np.zeros(len(station))
    for _ in range(halvings):
        middle = (a + b) / 2
        there = depth(station, middle)
        first = np.abs(there - at_a) > np.abs(there - at_b)  # the edge is in the first half
        area += (b - a) / 4 * (there + np.where(first, at_b, at_a))
        a, at_a = np.where(first, a, middle), np.where(first, at_a, there)
        b, at_b = np.where(first, middle, b), np.where(first, there, at_b)
    strips[station, ray] = area + (b - a) * (at_a + at_b) / 2
    return np.asarray(radius * (strips.sum(axis=1) + (depths[:, 0] + depths[:, -1]) * (1 - math.sin(FLANK))))


def _under_end(
    stock: StockHistory, rows: Ints, tips: Floats, heading: Floats, level: Floats, fall: Floats, dots: int
) -> Floats:
    """What the tool's end removes, tried at dots laid out like a sunflower's seeds."""
    radius, slope = stock.cuts.radius[rows, None], stock.cuts.slope[rows, None]
    share, angle = (np.arange(dots) + 0.5) / dots, np.arange(dots) * math.tau * GOLDEN
    # On a ball the dots are even over its surface, since its slope has no bound at the rim.
    ball = slope == BALL
    out = radius * np.where(ball, np.sqrt(1 - share**2), np.sqrt(share))
    forward = level[:, None] * np.cos(angle)
    into = np.where(
        ball, 2 * (forward * out / radius + fall[:, None] * share), forward * slope + fall[:, None]
    )
    z = tips[:, 2:] + end_rise(radius, slope, out)
    station, dot = np.nonzero((into > 0) & (z > stock.bottom) & (z < stock.top))
    out, turn = out[station, dot], heading[station] + angle[dot]
    x, y = tips[station, 0] + out * np.cos(turn), tips[station, 1] + out * np.sin(turn)
    cutting = stock.depth_above(x, y, z[station, dot], rows[station]) > NO_LENGTH
    return np.bincount(station, into[station, dot] * cutting, len(rows)) * math.pi * radius[:, 0] ** 2 / dots
