"""Gouges between the samples of a surface: each stroke's own deepest points, tried against the exact part.

A probe is a point of the cutter, so the depth that it shows is never too great.
"""

import math

import numpy as np

from camgen.geometry.vectors import Floats, Ints
from camgen.verify.body import BALL, Section
from camgen.verify.turned.cloud import NEVER
from camgen.verify.turned.shape import Errors, Samples, Shape
from camgen.verify.turned.strokes import Strokes, rotated

STEERING = 20.0  # how strongly a flat end mill's deepest point follows a slight tilt of the surface
WORTH_A_LOOK = 2e-4  # mm; a probe that may be this much too shallow is aimed again
SLOPE_STEP = 1e-3  # mm; over which the way to the metal is told
_SIDES = 3  # a stroke may touch a surface on its left, on its right and below
_STEP = 1e-5  # mm; the unit in which a gap is packed with its point's number
_POINT_BITS = 26


class Probes:
    """For each side of each stroke, keeps the sample nearest to all of it and the one nearest to its end."""

    def __init__(self, samples: Samples, strokes: Strokes, cutter: Section) -> None:
        self.samples, self.strokes, self.cutter = samples, strokes, cutter
        self.best = np.full((2, len(strokes) * _SIDES), NEVER)
        start, way = strokes.start, strokes.way
        left = np.column_stack([start[:, 2] * way[:, 3] - way[:, 1], way[:, 0], np.zeros(len(way))])
        left[strokes.sideways < _STEP, 0] = 1.0
        self.left = rotated(left / np.linalg.norm(left, axis=1)[:, None], start[:, 3])

    def add(self, points: Ints, rows: Ints, gaps: Floats) -> None:
        leaning = np.einsum("ij,ij->i", self.samples.normals.take(points, 0), self.left.take(rows, 0))
        places = rows * _SIDES + np.rint(leaning).astype(np.intp) + 1
        at_end = self.strokes.end_gaps(self.cutter, self.samples.cloud.columns(points), rows)
        for best, values in zip(self.best, (gaps, at_end), strict=True):
            np.minimum.at(best, places, (values / _STEP).astype(np.intp) << _POINT_BITS | points)

    def dips(self, shape: Shape) -> Errors:
        """The probes that lie in the metal, each as the point of the surface above it."""
        at_end, places = np.nonzero(self.best < NEVER)
        near, rows = self.samples[self.best[at_end, places] & (2**_POINT_BITS - 1)], places // _SIDES
        share = np.where(at_end, 1.0, self.strokes.gaps(self.cutter, near.points, rows)[1])
        poses = self.strokes.poses(rows, share)
        tips, angles = poses[:, :3], poses[:, 3]
        seen = rotated(near.points, -angles) - tips
        deepest = _deepest(self.cutter, seen, rotated(near.normals, -angles), near.spacing)
        points = rotated(tips + deepest, angles)
        depth = shape.depth(points)
        centres = rotated(tips + _ball_within(self.cutter, seen[:, 2]), angles)
        better, normals, deeper = _aimed(shape, centres, self.cutter.radius, depth)
        near.normals[better], depth[better] = normals, deeper
        points[better] = centres[better] - self.cutter.radius * normals
        near.points[:] = points + near.normals * depth[:, None]
        return Errors(near, -depth, self.strokes.rank[rows])[np.flatnonzero(depth > 0)]


def _deepest(cutter: Section, points: Floats, normals: Floats, spacing: float) -> Floats:
    """In the tool's frame, the cutter's point near each given one that goes farthest against the normal."""
    radius = cutter.radius
    if cutter.slope == BALL:
        return _ball_within(cutter, points[:, 2]) - radius * normals
    plan = points[:, :2] - STEERING * radius * normals[:, :2]
    radial = np.linalg.norm(plan, axis=1)
    z = points[:, 2] - spacing * np.clip(STEERING * normals[:, 2], -1, 1)
    plan *= (radius / np.maximum(radial, radius))[:, None]
    return np.column_stack([plan, np.maximum(z, cutter.slope * np.minimum(radial, radius))])


def _ball_within(cutter: Section, heights: Floats) -> Floats:
    """The centre of a ball of the cutter's radius within it, at each height or as low as it goes."""
    lowest = cutter.radius * (1.0 if cutter.slope == BALL else math.hypot(1, cutter.slope))
    return np.asarray(np.maximum(heights, lowest)[:, None] * (0.0, 0.0, 1.0))


def _aimed(shape: Shape, centres: Floats, radius: float, known: Floats) -> tuple[Ints, Floats, Floats]:
    """On a sharp bend a sample's normal aims badly; the way from a ball's centre to the metal is true.

    Returns the balls that go deeper than is `known`, the normals there, and how deep.
    """
    at_centre = shape.depth(centres)
    rows = np.flatnonzero(at_centre + radius > np.maximum(known, 0) + WORTH_A_LOOK)
    beside = shape.depth((centres[rows, None] - SLOPE_STEP * np.eye(3)).reshape(-1, 3)).reshape(-1, 3)
    normals = beside - at_centre[rows, None]
    normals /= np.maximum(np.linalg.norm(normals, axis=1), _STEP * SLOPE_STEP)[:, None]
    depth = shape.depth(centres[rows] - radius * normals)
    better = depth > known[rows]
    return rows[better], normals[better], depth[better]
