"""How near the cutters come to the points of a surface."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from camgen.geometry.vectors import Bools, Floats, Ints
from camgen.verify.arrays import run_starts
from camgen.verify.body import Section, sections
from camgen.verify.turned.cloud import NEVER, Cloud, Pairs
from camgen.verify.turned.probes import Probes
from camgen.verify.turned.shape import Errors, Samples, Shape
from camgen.verify.turned.strokes import Strokes
from camgen.verify.turned.tracing import TurnedTrace

SAME_GAP = 3e-4  # mm; of strokes that come this equally near a point, the first is blamed


@dataclass(frozen=True, eq=False)
class Gaps:
    """For each point."""

    gap: Floats  # to the nearest cutter; infinite where none comes within the horizon
    rank: Ints  # of that stroke, or -1
    cut_at: Ints  # the rank of the first stroke that touches it, or NEVER


def least_gaps(trace: TurnedTrace, cloud: Cloud, horizon: float) -> Gaps:
    found = _no_gaps(len(cloud))
    for tool, strokes in trace.cuts_by_tool:
        cutter = sections(tool)[0]
        for pairs in cloud.search(strokes, cutter, partial(_nearest, horizon)):
            _record(found, cloud, strokes, cutter, *pairs)
    return found


def gaps_and_dips(
    trace: TurnedTrace, shape: Shape, samples: Samples, net: int, horizon: float
) -> tuple[Gaps, Errors]:
    """Dips are gouges between the samples. Probes go by the first `net`, whose normals are true."""
    cloud, found = samples.cloud, _no_gaps(len(samples))
    dips = Errors(samples, found.gap, found.rank)[np.arange(0)]
    for tool, strokes in trace.cuts_by_tool:
        cutter = sections(tool)[0]
        # A cutter that touches the surface between samples is at most this far from one of them.
        near = math.hypot(tool.radius, samples.spacing) - tool.radius
        probes = Probes(samples, strokes, cutter)
        for points, rows, gaps in cloud.search(strokes, cutter, partial(_within, max(horizon, near))):
            _record(found, cloud, strokes, cutter, points, rows, gaps)
            close = np.flatnonzero((gaps < near) & (points < net))
            probes.add(points[close], rows[close], gaps[close])
        dips += probes.dips(shape)
    found.gap[found.gap > horizon] = np.inf
    return found, dips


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
