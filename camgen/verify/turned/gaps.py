"""How near the cutters come to the points of a surface, and the point of each stroke that goes deepest."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from camgen.geometry.vectors import Bools, Floats, Ints
from camgen.verify.arrays import run_starts
from camgen.verify.body import BALL, Section, sections
from camgen.verify.turned.cloud import NEVER, Cloud, Pairs
from camgen.verify.turned.shape import Samples
from camgen.verify.turned.strokes import Strokes, rotated
from camgen.verify.turned.tracing import Trace

SAME_GAP = 3e-4  # mm; of strokes that come this equally near a point, the first is blamed
STEERING = 20.0  # how strongly a flat end mill's deepest point follows a slight tilt of the surface
_SIDES = 3  # a stroke may touch a surface on its left, on its right and below
_STEP = 1e-5  # mm; the unit in which a gap is packed with its point's number
_POINT_BITS = 26


@dataclass(frozen=True, eq=False)
class Gaps:
    """For each point."""

    gap: Floats  # to the nearest cutter; infinite where none comes within the horizon
    rank: Ints  # of that stroke, or -1
    cut_at: Ints  # the rank of the first stroke that touches it, or NEVER


@dataclass(frozen=True, eq=False)
class Probes:
    """Points of the cutters themselves, each the deepest toward a sample."""

    points: Floats
    sample: Ints
    rank: Ints


def least_gaps(trace: Trace, cloud: Cloud, horizon: float) -> Gaps:
    found = _no_gaps(len(cloud))
    for tool, strokes in trace.cuts_by_tool:
        cutter = sections(tool)[0]
        for pairs in cloud.search(strokes, cutter, partial(_nearest, horizon)):
            _record(found, cloud, strokes, cutter, *pairs)
    return found


def gaps_and_probes(
    trace: Trace, samples: Samples, net: int, spacing: float, horizon: float
) -> tuple[Gaps, Probes]:
    """Probes tell what a cutter does between samples. They go by the first `net`, whose normals are true."""
    cloud, found = samples.cloud, _no_gaps(len(samples))
    probes = [(np.zeros((0, 3)), np.zeros(0, np.intp), np.zeros(0, np.intp))]
    for tool, strokes in trace.cuts_by_tool:
        cutter = sections(tool)[0]
        # A cutter that touches the surface between samples is at most this far from one of them.
        near = math.hypot(tool.radius, spacing) - tool.radius
        touches = _Touches(samples, strokes, cutter)
        for points, rows, gaps in cloud.search(strokes, cutter, partial(_within, max(horizon, near))):
            _record(found, cloud, strokes, cutter, points, rows, gaps)
            close = np.flatnonzero((gaps < near) & (points < net))
            touches.add(points[close], rows[close], gaps[close])
        probes.append(touches.probes(spacing))
    found.gap[found.gap > horizon] = np.inf
    return found, Probes(*(np.concatenate(column) for column in zip(*probes, strict=True)))


def _no_gaps(count: int) -> Gaps:
    return Gaps(np.full(count, np.inf), np.full(count, -1), np.full(count, NEVER))


def _within(horizon: float, pairs: Pairs) -> Bools:
    return pairs.gaps - pairs.slack <= horizon


def _nearest(horizon: float, pairs: Pairs) -> Bools:
    return pairs.gaps - pairs.slack <= np.minimum(pairs.least(pairs.gaps) + pairs.slack + SAME_GAP, horizon)


def _record(
    found: Gaps, cloud: Cloud, strokes: Strokes, cutter: Section, points: Ints, rows: Ints, gaps: Floats
) -> None:
    """Measures exactly those of each point's strokes that may be the nearest."""
    slack = cloud.slack(strokes)
    touching = gaps <= slack
    np.minimum.at(found.cut_at, points[touching], strokes.rank[rows[touching]])
    rivals = np.flatnonzero(gaps <= _least(points, gaps) + (2 * slack + SAME_GAP))
    points, rows = points[rivals], rows[rivals]
    gaps, _ = strokes.gaps(cutter, cloud.points[points], rows)
    least = _least(points, gaps)
    tied = np.flatnonzero(gaps <= least + SAME_GAP)
    first = tied[run_starts(points[tied])]
    first = first[least[first] < found.gap[points[first]]]
    found.gap[points[first]], found.rank[points[first]] = least[first], strokes.rank[rows[first]]


def _least(points: Ints, gaps: Floats) -> Floats:
    starts = run_starts(points)
    return np.repeat(np.minimum.reduceat(gaps, starts), np.diff(starts, append=len(gaps)))


class _Touches:
    """For each side of each stroke, the sample nearest to all of it and the sample nearest to its end."""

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

    def probes(self, spacing: float) -> tuple[Floats, Ints, Ints]:
        at_end, places = np.nonzero(self.best < NEVER)
        points, rows = self.best[at_end, places] & (2**_POINT_BITS - 1), places // _SIDES
        samples = self.samples[points]
        share = np.where(at_end, 1.0, self.strokes.gaps(self.cutter, samples.points, rows)[1])
        poses = self.strokes.poses(rows, share)
        seen = rotated(samples.points, -poses[:, 3]) - poses[:, :3]
        deepest = _deepest(self.cutter, seen, rotated(samples.normals, -poses[:, 3]), spacing)
        return rotated(deepest + poses[:, :3], poses[:, 3]), points, self.strokes.rank[rows]


def _deepest(cutter: Section, points: Floats, normals: Floats, spacing: float) -> Floats:
    """In the tool's frame, the cutter's point near each given one that goes farthest against the normal."""
    radius = cutter.radius
    if cutter.slope == BALL:
        return np.asarray(np.maximum(points[:, 2:], radius) * (0.0, 0.0, 1.0) - radius * normals)
    plan = points[:, :2] - STEERING * radius * normals[:, :2]
    radial = np.linalg.norm(plan, axis=1)
    z = points[:, 2] - spacing * np.clip(STEERING * normals[:, 2], -1, 1)
    plan *= (radius / np.maximum(radial, radius))[:, None]
    return np.column_stack([plan, np.maximum(z, cutter.slope * np.minimum(radial, radius))])
