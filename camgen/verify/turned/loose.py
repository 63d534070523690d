"""Slugs and rings that come free under the cutter.

A point of the lattice is held for as long as some way over uncut neighbours leads to the finished part, or to
workholding that grips.
"""

import numpy as np

from camgen.geometry.vectors import Bools, Ints
from camgen.model.setup import TurnedSetup
from camgen.verify.findings import Finding
from camgen.verify.turned.holding import depth_in
from camgen.verify.turned.stock import Stock

LEAST_CORE = 8  # points with neighbours on four sides or more; a piece with fewer is a chip
ANCHOR_REACH = 1.4  # pitches from a point to the metal that holds it; half the narrowest kerf
_WAYS = np.array([(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)])
_NOT_HELD = -1


def loose_finding(stock: Stock, setup: TurnedSetup) -> Finding | None:
    """The first piece to come free. Its value is the piece's volume."""
    if not len(stock.cells):
        return None
    neighbours = _neighbours(stock.cells)
    lasts = np.append(stock.cut_at, _NOT_HELD)  # for the neighbour that is not there
    held = _held_until(lasts, neighbours, _anchors(stock, neighbours, setup))
    freed = np.flatnonzero((held < lasts) & (held > _NOT_HELD))
    beside = (lasts[neighbours[freed]] > held[freed, None]).reshape(-1, 3, 2)
    moments, cores = np.unique(held[freed[beside.all(axis=2).sum(axis=1) >= 2]], return_counts=True)
    if not (cores >= LEAST_CORE).any():
        return None
    moment = moments[cores >= LEAST_CORE][0]
    piece = stock.points[freed[held[freed] == moment]]
    volume = len(piece) * stock.pitch**3
    message = (
        f"A piece of about {volume:.0f} mm³ comes free under the cutter: nothing holds it any more. "
        "Mill it away from its edge."
    )
    middle = piece[np.linalg.norm(piece - piece.mean(axis=0), axis=1).argmin()]
    return Finding(volume, message, stock.trace.line(stock.trace.cuts.move[moment]), middle)


def _neighbours(cells: Ints) -> Ints:
    """Six for each cell; -1 where there is none."""
    side = int(cells.max()) + 2
    weights = np.array([side * side, side, 1])
    keys = cells @ weights
    order = np.argsort(keys)
    keys, found = keys[order], np.full((len(cells), len(_WAYS)), -1)
    for axis, weight in enumerate(weights):
        places = np.minimum(np.searchsorted(keys, keys + weight), len(keys) - 1)
        there = keys[places] == keys + weight
        lower, upper = order[there], order[places[there]]
        found[lower, 2 * axis], found[upper, 2 * axis + 1] = upper, lower
    return found


def _anchors(stock: Stock, neighbours: Ints, setup: TurnedSetup) -> Ints:
    rows, ways = np.nonzero(neighbours < 0)
    beyond = stock.points[rows] + _WAYS[ways] * (ANCHOR_REACH * stock.pitch)
    firm: Bools = stock.shape.body_depth(beyond) > 0
    outside = np.flatnonzero(~firm)
    firm[firm] = stock.shape.clearance(beyond[firm]) > 0
    for item in setup.workholding:
        if item.grips:
            firm[outside] |= depth_in(item.solid, beyond[outside]) > 0
    return np.unique(rows[firm])


def _held_until(lasts: Ints, neighbours: Ints, anchors: Ints) -> Ints:
    """For each point, the latest rank up to which all of some way to an anchor stands."""
    held = np.full(len(lasts), _NOT_HELD)
    held[anchors], changed = lasts[anchors], anchors
    while len(changed):
        rows = neighbours[changed].ravel()
        offered = np.minimum(np.repeat(held[changed], len(_WAYS)), lasts[rows])
        better = offered > held[rows]
        np.maximum.at(held, rows[better], offered[better])
        changed = np.unique(rows[better])
    return held
