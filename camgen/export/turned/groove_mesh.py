"""A groove's volume as a solid, with its facets spaced by their measured error."""

import math
from itertools import pairwise

import numpy as np
from manifold3d import Manifold, Mesh64  # type: ignore[import-not-found,unused-ignore]

from camgen.export.turned.groove_skin import FLOOR, LID, ROUND, UPPER_WALL, Skin
from camgen.geometry.vectors import Bools, Floats, Ints, runs
from camgen.model.errors import InputError
from camgen.model.groove import End

# Shares of the tolerance: the sag of a row's or a column's chord, which add up; and the fold of a facet.
_SAG_SHARE, _FOLD_SHARE = 0.45, 0.65
_EVEN_ROUNDS, _ROW_ROUNDS, _MOST_ROUNDS = 3, 6, 24
_SLACK = 1.12  # even spacing aims this much finer, so that few intervals are split afterwards
_FIRST_STEPS = 8
_WIDEST = math.radians(4)  # between columns, so that the faces which close the volume stay off the blank
_MOST_POINTS = 2_000_000
_QUARTERS = np.array([0.25, 0.5, 0.75]).reshape(-1, 1, 1, 1)
_WELD_DECIMALS = 7


def groove_solid(skin: Skin) -> Manifold:
    grid, flipped = _refined(skin)
    curve = skin.groove.curve
    if curve.closed:
        width = grid.shape[1]
        flanks = np.stack([curve.all_round(row) for row in grid]).reshape(len(grid), -1, width, 3)
        grid = flanks[:, :, :-1].reshape(len(grid), -1, 3)
        flipped = np.tile(np.hstack([flipped, ~flipped[:, ::-1]]), curve.periods)
    index = np.arange(grid[..., 0].size).reshape(grid.shape[:2]) if curve.closed else _welded(grid)
    return _solid(grid.reshape(-1, 3), index[:-1], flipped)


def _refined(skin: Skin) -> tuple[Floats, Bools]:
    """The grid, and which of its cells are split by their second diagonal."""
    row_knots, column_knots = np.arange(ROUND + 1.0), skin.column_knots
    rows, columns = (
        _split(knots, np.full(len(knots) - 1, _FIRST_STEPS)) for knots in (row_knots, column_knots)
    )
    if not skin.floored:
        rows = rows[(rows <= FLOOR) | (rows >= UPPER_WALL)]
    for done in range(_MOST_ROUNDS):
        if len(rows) * len(columns) * max(2 * skin.groove.curve.periods, 1) > _MOST_POINTS:
            break
        grid = skin.points(rows, columns)
        down, along, flipped = _needs(skin, grid, rows)
        if skin.groove.curve.closed:
            along = np.maximum(along, np.diff(columns) / _WIDEST)
        if done < _EVEN_ROUNDS:
            # The first cells fold for want of columns; rows made for that would only be dropped again.
            down = down if done else np.minimum(down, 2)
            rows, columns = _evened(rows, down, row_knots), _evened(columns, along, column_knots)
        elif down.max() > 1 and done % _ROW_ROUNDS:  # one more row often mends the folds of many columns
            rows = _split(rows, down)
        elif max(down.max(), along.max()) > 1:
            rows, columns = _split(rows, down), _split(columns, along)
        else:
            return grid, flipped
    raise InputError(
        f"a solid within {skin.tolerance:g} mm of this groove needs too many facets. "
        f"Add --set cut.tolerance={10 * skin.tolerance:g}."
    )


def _needs(skin: Skin, grid: Floats, rows: Floats) -> tuple[Floats, Floats, Bools]:
    """Into how many each interval between rows, and between columns, should be split; and the diagonals."""
    middles = (rows[:-1] + rows[1:]) / 2
    real, tolerance = skin.real(middles), skin.tolerance
    above, below, clearance = grid[:-1][real], grid[1:][real], skin.groove.clearance
    down = np.abs(clearance((above + below) / 2))
    # Where a flank runs into a corner's fan, a chord strays most to one side of its middle.
    lines = grid[skin.real(rows)]
    along = np.abs(clearance(lines[:, :-1] + np.diff(lines, axis=1) * _QUARTERS)).max(axis=0)
    first = clearance(above[:, :-1] + (below[:, 1:] - above[:, :-1]) * _QUARTERS)
    second = clearance(above[:, 1:] + (below[:, :-1] - above[:, 1:]) * _QUARTERS)
    folds = np.abs(first[1] - second[1]) / (2 * _FOLD_SHARE)
    first, second = np.abs(first).max(axis=0), np.abs(second).max(axis=0)
    best = np.minimum(first, second) / (2 * _SAG_SHARE)
    folds = np.where(best > tolerance, np.maximum(folds, best), folds)

    row_needs = np.where((middles > LID) | (skin.groove.end is End.OPEN), _FIRST_STEPS / 2 * np.diff(rows), 0)
    row_needs[real] = np.sqrt(np.maximum(down.max(axis=1) / _SAG_SHARE, folds.max(axis=1)) / tolerance)
    column_needs = np.sqrt(np.maximum(along.max(axis=0) / _SAG_SHARE, folds.max(axis=0)) / tolerance)
    flipped = np.zeros((len(real), grid.shape[1] - 1), dtype=bool)
    flipped[real] = second < first
    return row_needs, column_needs, flipped


def _split(values: Floats, needs: Floats) -> Floats:
    counts = np.maximum(np.ceil(needs), 1).astype(np.intp)
    index, place = runs(counts)
    return np.append(values[index] + np.diff(values)[index] * place / counts[index], values[-1])


def _evened(values: Floats, needs: Floats, knots: Floats) -> Floats:
    """New values that share the needs evenly, and keep the knots."""
    total = np.concatenate([[0.0], np.cumsum(_SLACK * needs + 1e-3)])
    pieces = []
    for knot, (start, end) in zip(knots, pairwise(np.interp(knots, values, total)), strict=False):
        inner = np.linspace(start, end, math.ceil(end - start) + 1)[1:-1]
        pieces += [[knot], np.interp(inner, total, values)]
    return np.concatenate([*pieces, knots[-1:]])


def _welded(grid: Floats) -> Ints:
    """Each point's index, with one for all that coincide, as a slot's two walls do at its ends."""
    points = grid.reshape(-1, 3).round(_WELD_DECIMALS) + 0.0
    _, first, group = np.unique(points, axis=0, return_index=True, return_inverse=True)
    return np.asarray(first[group].reshape(grid.shape[:2]))


def _solid(points: Floats, index: Ints, flipped: Bools) -> Manifold:
    """The last row joins the first; so does the last column, if there is a cell for that."""
    shifts = ((0, 0), (-1, 0), (-1, -1), (0, -1))
    cells = np.stack([np.roll(index, shift, (0, 1))[:, : flipped.shape[1]] for shift in shifts], axis=-1)
    cells[flipped] = np.roll(cells[flipped], 1, axis=-1)
    triangles = cells[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)]
    if np.linalg.det(points[triangles]).sum() < 0:
        triangles = triangles[:, ::-1]
    return Manifold(Mesh64(points, np.ascontiguousarray(triangles, dtype=np.uint64)))
