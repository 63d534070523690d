"""Shaded solids with a depth buffer, so that lines can hide behind them.

Points are given as seen: pixels to the right, pixels up, and pixels toward the eye.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from camgen.geometry.vectors import Bools, Floats, Ints, runs

_LIGHTS = np.array([(-0.24, 0.3, 0.33), (0.15, -0.06, 0.17)])  # each as long as it is strong
_AMBIENT = 0.52
_CREASE = 0.88  # the cosine between neighbours' normals below which a line is drawn
_SMOOTH = 0.95  # the cosine between facets above which they are shaded as one surface
_MOST_NEIGHBOURS = 16  # more facets meet only in the middle of a fan
_SMALL_FACETS = 120_000  # of more than this, each covers too few pixels to be seen as flat
_STEP = 12.0  # pixels of depth between neighbours that make an outline
_OUTLINE = 0.3  # of the colour that is left under a line


class Facets(NamedTuple):
    corners: Floats  # facet, corner, coordinate
    normals: Floats  # the same shape
    colours: Floats  # red, green and blue for each facet


class Raster:
    def __init__(self, solids: Sequence[Facets], width: int, height: int) -> None:
        corners, normals, colours = (np.concatenate(rows) for rows in zip(*solids, strict=True))
        sides = corners[:, 1:, :2] - corners[:, :1, :2]
        front = np.linalg.det(sides) > 1e-9
        corners, normals, colours = corners[front], normals[front], colours[front]
        # For each facet, what takes (x, y, 1) to the depth and the normal.
        values = np.concatenate([corners[..., 2:], normals], axis=-1)
        slopes = np.linalg.solve(sides[front], values[:, 1:] - values[:, :1])
        planes = np.concatenate([slopes, values[:, :1] - corners[:, :1, :2] @ slopes], axis=1)

        facet, x, y = _covered(corners[..., :2], width, height)
        depths, pixel = _at(planes, facet, x, y, 0), y * width + x
        nearest = np.full(width * height, -np.inf)
        np.maximum.at(nearest, pixel, depths)
        seen = depths == nearest[pixel]
        facet, x, y = facet[seen], x[seen], y[seen]
        self.depths = nearest.reshape(height, width)
        self._normals = np.zeros((3, height, width), np.float32)
        self._normals[:, y, x] = [_at(planes, facet, x, y, column) for column in (1, 2, 3)]
        self._colours = np.ones((height, width, 3), np.float32)
        self._colours[y, x] = colours[facet]

    def image(self) -> Floats:
        """Rows of red, green and blue from the bottom up, on white."""
        normals, solid = self._normals, np.isfinite(self.depths)
        light = _AMBIENT + np.maximum(np.tensordot(_LIGHTS.astype(np.float32), normals, 1), 0).sum(axis=0)
        light[~solid] = 1
        depths = np.where(solid, self.depths, 0).astype(np.float32)
        lines = np.zeros(solid.shape, dtype=bool)
        for one, other in ((np.s_[..., 1:, :], np.s_[..., :-1, :]), (np.s_[..., 1:], np.s_[..., :-1])):
            bent = (normals[one] * normals[other]).sum(axis=0) < _CREASE
            line = (bent | (np.abs(depths[one] - depths[other]) > _STEP)) & (solid[one] | solid[other])
            lines[one] |= line
            lines[other] |= line
        light[lines] *= _OUTLINE
        return np.asarray(np.minimum(self._colours * light[..., None], 1))

    def shows(self, points: Floats, slack: float) -> Bools:
        """Which points are no more than `slack` behind the solids, at their own pixel or one beside it."""
        height, width = self.depths.shape
        x, y = points[:, :2].clip(1, (width - 2, height - 2)).astype(np.intp).T
        around = [self.depths[y + up, x + right] for up, right in ((0, 1), (1, 0), (0, -1), (-1, 0))]
        return np.asarray(points[:, 2] + slack >= np.min(around, axis=0))


def smooth_normals(corners: Floats, triangles: Ints) -> Floats:
    """At each corner, the mean of the facets that meet there without an edge between, weighted by area."""
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    own, vertex = _units(areas), triangles.ravel()
    if len(corners) > _SMALL_FACETS:
        return np.repeat(own[:, None], 3, axis=1)
    order, counts = vertex.argsort(), np.bincount(vertex)
    corner, step = runs(np.minimum(counts, _MOST_NEIGHBOURS)[vertex])
    other = order[(counts.cumsum() - counts)[vertex[corner]] + step] // 3
    smooth = np.einsum("ij,ij->i", own[corner // 3], own[other]) > _SMOOTH
    corner, other = corner[smooth], other[smooth]
    sums = np.column_stack([np.bincount(corner, part[other], len(vertex)) for part in areas.T])
    return _units(sums.reshape(-1, 3, 3) + 1e-3 * areas[:, None])


def _units(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-30))


def _at(planes: Floats, facet: Ints, x: Ints, y: Ints, column: int) -> Floats:
    across, up, level = planes[..., column].T
    return np.asarray(across[facet] * (x + 0.5) + up[facet] * (y + 0.5) + level[facet])


def _covered(corners: Floats, width: int, height: int) -> tuple[Ints, Ints, Ints]:
    """The facet, column and row of each pixel whose centre lies in a facet."""
    corners = np.take_along_axis(corners, corners[..., 1].argsort(axis=1)[..., None], axis=1)
    facet, y = _between(corners[:, 0, 1], corners[:, 2, 1], height)
    (low, middle, high), level = corners[facet].transpose(1, 2, 0), y + 0.5

    def crossing(start: Floats, end: Floats) -> Floats:
        return np.asarray(start[0] + (end[0] - start[0]) * (level - start[1]) / (end[1] - start[1]))

    upper = level >= middle[1]
    ends = crossing(low, high), crossing(np.where(upper, middle, low), np.where(upper, high, middle))
    span, x = _between(np.minimum(*ends), np.maximum(*ends), width)
    return facet[span], x, y[span]


def _between(starts: Floats, ends: Floats, size: int) -> tuple[Ints, Ints]:
    """For each pixel whose centre is in one of these ranges: the range, and the pixel."""
    first, last = (np.ceil(values - 0.5).clip(0, size).astype(np.intp) for values in (starts, ends))
    index, step = runs(last - first)
    return index, first[index] + step
