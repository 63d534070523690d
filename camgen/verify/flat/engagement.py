"""What a tool removes for each mm of travel at a *station*: a share of the way along a stroke.

It removes what stands before its flank, and what lies under the parts of its end that are going down.
"""

import math
from typing import NamedTuple

import numpy as np

from camgen.geometry.roots import GOLDEN
from camgen.geometry.vectors import Floats, Ints
from camgen.verify.arrays import BATCH
from camgen.verify.body import BALL, end_rise
from camgen.verify.flat.stock import StockHistory
from camgen.verify.flat.strokes import NO_LENGTH

FLANK = math.radians(88)  # the flank is tried this far to each side; beyond, it only grazes its own cut
STEP = 1e-3  # mm; depths that differ by more have an edge of the stock between them


class Sampling(NamedTuple):
    rays: int  # round the flank
    halvings: int  # of the angle between two rays that have an edge between them
    dots: int  # under the end


def sections(stock: StockHistory, rows: Ints, share: Floats, sampling: Sampling) -> Floats:
    """In mm²."""
    cuts, found = stock.cuts, np.zeros(len(rows))
    for start in range(0, len(rows), size := BATCH // 4):
        batch = slice(start, start + size)
        own = rows[batch]
        tips, heading = cuts.at(own, share[batch]), cuts.heading(own, share[batch])
        level, fall = (
            cuts.length[own] / cuts.way[own],
            (cuts.start[own, 2] - cuts.end[own, 2]) / cuts.way[own],
        )
        found[batch] = level * _before_flank(stock, own, tips, heading, sampling.rays, sampling.halvings)
        ends = np.flatnonzero((fall > 0) | (cuts.slope[own] != 0))
        found[start + ends] += _under_end(
            stock, own[ends], tips[ends], heading[ends], level[ends], fall[ends], sampling.dots
        )
    return found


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
