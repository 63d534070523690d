"""The stroke that comes nearest to each of many points along a wall."""

import numpy as np
import shapely

from camgen.geometry.vectors import Floats, Ints, norm
from camgen.verify.arrays import batches, least_by, ranges, run_starts
from camgen.verify.flat.strokes import Strokes

BLOCK_SIZES = (4.0, 0.5)  # mm; neighbouring points are asked for together, in ever smaller blocks
SAME_GAP = 1e-7  # mm; gaps this close tie, and the earlier stroke is named
PAIRS = 2048  # of a largest block and a stroke, followed down at once


def least_gaps(points: Floats, strokes: Strokes, z: float, horizon: float) -> tuple[Floats, Ints]:
    """Each point's gap to the nearest swept body at height `z`, and that stroke's row.

    The strokes are `below(z)`. A gap wider than `horizon` comes back infinite, with row -1.
    """
    gaps, nearest = np.full(len(points), np.inf), np.full(len(points), -1)
    if not len(points) or not len(strokes):
        return gaps, nearest
    levels = [_Blocks(points, size) for size in BLOCK_SIZES]
    rows = _distinct(strokes)
    reach = levels[0].spread[:, None] + horizon
    # The tree looks only at boxes, and a box's diagonal is much quicker to make than its polygon.
    boxes = shapely.linestrings(np.stack([levels[0].centre - reach, levels[0].centre + reach], axis=1))
    stroke, block = shapely.STRtree(np.asarray(boxes)).query(
        shapely.linestrings(strokes.bounds()[rows].reshape(-1, 2, 2))
    )
    order = np.argsort(block, kind="stable")
    block, stroke = block[order], rows[stroke[order]]
    starts = np.append(run_starts(block), len(block))
    for batch in batches(np.diff(starts), PAIRS):
        pairs = slice(starts[batch.start], starts[batch.stop])
        point, row = _narrow(levels, block[pairs], stroke[pairs], strokes, z, horizon)
        gap = strokes.gap(points[point, 0], points[point, 1], row, z)
        np.minimum.at(gaps, point, gap)
        best = np.flatnonzero(gap <= gaps[point] + SAME_GAP)
        nearest[point[best]] = len(strokes)
        np.minimum.at(nearest, point[best], row[best])
    far = gaps > horizon
    gaps[far], nearest[far] = np.inf, -1
    return gaps, nearest


class _Blocks:
    """Runs of consecutive points that share a square of a grid."""

    def __init__(self, points: Floats, size: float) -> None:
        square = np.floor(points / size).astype(np.intp)
        self.starts = run_starts((square[:, 0] << 24) + square[:, 1])
        self.stops = np.append(self.starts[1:], len(points))
        self.centre = points[(self.starts + self.stops) // 2]
        away = norm(points - np.repeat(self.centre, self.stops - self.starts, axis=0))
        self.spread = np.maximum.reduceat(away, self.starts)


def _narrow(
    levels: list[_Blocks], block: Ints, row: Ints, strokes: Strokes, z: float, horizon: float
) -> tuple[Ints, Ints]:
    """From pairs of a block and a stroke to the pairs of a point and a stroke that may be its nearest."""
    for level, finer in zip(levels, [*levels[1:], None], strict=True):
        gap = strokes.gap(level.centre[block, 0], level.centre[block, 1], row, z)
        # Within a block no gap differs from that at its centre by more than the spread.
        spread = level.spread[block]
        best = least_by(block, gap, len(level.starts))[block]
        keep = gap - spread <= np.minimum(best + spread, horizon) + SAME_GAP
        first, stop = level.starts[block[keep]], level.stops[block[keep]]
        if finer is not None:
            first, stop = np.searchsorted(finer.starts, first), np.searchsorted(finer.starts, stop)
        pair, block = ranges(first, stop - first)
        row = row[keep][pair]
    return block, row


def _distinct(strokes: Strokes) -> Ints:
    """The first of each set of strokes with one section: a flat end repeats its path at every level."""
    ends = np.hstack([strokes.start, strokes.end])
    ends[strokes.slope == 0, 2::3] = 0.0
    shape = np.column_stack([ends, strokes.sweep, strokes.radius, strokes.slope])
    order = np.argsort(ends[:, 0] + np.pi * ends[:, 4], kind="stable")
    repeat = np.append(False, (shape[order[1:]] == shape[order[:-1]]).all(axis=1))
    return np.sort(order[~repeat])
