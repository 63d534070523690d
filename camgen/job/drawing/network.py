"""Which edges meet which, once doubles are dropped and small gaps are closed.

Edge e has the *ends* 2e and 2e + 1. Ends that meet share a *node*. A *path* lists the ends by which it enters
its edges, one after another.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from camgen.geometry.slices import components
from camgen.geometry.vectors import Bools, Floats, Ints, as_complex, as_rows, dot, norm
from camgen.job.drawing.edges import Edges, close_pairs, neighbours

SAME_END = 2e-4  # mm; ends written to four decimals may be this far apart, and that is no gap
SAME_EDGE = 0.002  # mm between the middles of two edges that join the same nodes


class Path(NamedTuple):
    ends: Ints
    closed: bool


@dataclass(frozen=True, eq=False)
class Network:
    edges: Edges
    paths: list[Path]
    doubles: int  # edges dropped
    gaps: Floats  # for each that was closed, the two ends
    forks: Floats  # where more than two edges meet, and none of them leads to a dead end


def connect(edges: Edges, join_tolerance: float) -> Network:
    edges = _cut_at_overlaps(edges[_has_length(edges)])
    nodes = _nodes(edges.ends.reshape(-1, 2)).reshape(-1, 2)
    # An edge inside one node is a speck, unless it is a spline that goes round and comes back.
    real = (nodes[:, 0] != nodes[:, 1]) | (norm(edges.middles - edges.ends[:, 0]) > SAME_EDGE)
    edges, nodes = edges[real], nodes[real]
    single = _first_of_each(edges, nodes)
    edges, nodes = edges[single], nodes[single].ravel()
    points = edges.ends.reshape(-1, 2)
    gaps = _gaps(edges, nodes, join_tolerance)
    nodes[gaps[:, 1]] = nodes[gaps[:, 0]]
    # Spurs get nodes of their own, so that a loop runs on past the place where one touches it.
    spurs = np.repeat(_spurs(nodes), 2)
    nodes = nodes + spurs * (nodes.max(initial=0) + 1)
    forks = np.flatnonzero((np.bincount(nodes)[nodes] > 2) & ~spurs)
    forks = forks[np.unique(nodes[forks], return_index=True)[1]]
    return Network(edges, _paths(nodes), int((~single).sum()), points[gaps], points[forks])


def _has_length(edges: Edges) -> Bools:
    return np.asarray(edges.chords.any(axis=1) | (edges.curves >= 0))


def _nodes(points: Floats) -> Ints:
    distinct, which = np.unique(as_complex(points), return_inverse=True)
    return components(len(distinct), close_pairs(as_rows(distinct), SAME_END))[which]


def _cut_at_overlaps(edges: Edges) -> Edges:
    """Where a line or an arc lies along part of another, that one is cut, so that the part is a double."""
    plain = np.flatnonzero(edges.curves < 0)
    loose = edges[plain]
    segments, points = loose.segments(), loose.ends.reshape(-1, 2)
    spare = (segments.rises + SAME_END)[:, None]
    boxes = np.stack([loose.ends.min(axis=1) - spare, loose.ends.max(axis=1) + spare], axis=1)
    cuts = [np.zeros((2, 0))]
    for edge, end in neighbours(boxes, np.stack([points, points], axis=1), "lines"):
        under = segments[edge]
        stations, away = under.closest(points[end])
        inner = (away < SAME_END) & (stations > 2 * SAME_END) & (stations < under.lengths - 2 * SAME_END)
        edge, end, stations = edge[inner], end[inner], stations[inner]
        under, over = segments[edge], segments[end // 2]
        # Lying along it, not crossing or touching it: so it stays as near for as long as both run on.
        onward = dot(under.tangent(stations), loose.headings.reshape(-1, 2)[end]) < 0
        shared = np.minimum(np.where(onward, under.lengths - stations, stations), over.lengths)
        probes = over.point(np.where(end % 2, over.lengths - shared, shared))
        along = under.closest(probes)[1] < SAME_END
        cuts.append(np.stack([plain[edge[along]], (stations / under.lengths)[along]]))
    return _cut(edges, np.hstack(cuts))


def _cut(edges: Edges, cuts: Floats) -> Edges:
    """`cuts` are two rows: edges, and shares of their lengths."""
    if not cuts.size:
        return edges
    marks = np.unique(np.hstack([cuts, [np.arange(len(edges)), np.zeros(len(edges))]]).round(12), axis=1)
    index, starts = marks[0].astype(np.intp), marks[1]
    parts, inner = edges[index], np.flatnonzero(starts > 0)
    segments = parts[inner].segments()
    ends, shares = parts.ends.copy(), np.ones(len(index))
    ends[inner, 0] = ends[inner - 1, 1] = segments.point(starts[inner] * segments.lengths)
    shares[inner - 1] = starts[inner]
    bulges = np.tan(np.arctan(parts.bulges) * (shares - starts))
    return Edges(ends, bulges, parts.curves, parts.strokes, edges.splines)


def _first_of_each(edges: Edges, nodes: Ints) -> Bools:
    routes = nodes.min(axis=1) << 32 | nodes.max(axis=1)
    waiting, kept = np.argsort(routes, kind="stable"), np.zeros(len(edges), dtype=bool)
    while len(waiting):
        leads = np.concatenate([[True], np.diff(routes[waiting]) != 0])
        kept[waiting[leads]] = True
        lead = waiting[leads][np.cumsum(leads) - 1]
        waiting = waiting[norm(edges.middles[waiting] - edges.middles[lead]) > SAME_EDGE]
    return kept


def _gaps(edges: Edges, nodes: Ints, tolerance: float) -> Ints:
    """Pairs of free ends, the nearest first. Lines shorter than the tolerance are so left as they are."""
    free = np.flatnonzero(np.bincount(nodes)[nodes] == 1)
    points = edges.ends.reshape(-1, 2)
    pairs = free[close_pairs(points[free], tolerance)]
    pairs = pairs[:, (pairs[0] // 2 != pairs[1] // 2) | (edges.curves[pairs[0] // 2] >= 0)]
    taken: set[int] = set()
    gaps = []
    for a, b in pairs.T[np.argsort(norm(points[pairs[0]] - points[pairs[1]]), kind="stable")].tolist():
        if a not in taken and b not in taken:
            taken.update((a, b))
            gaps.append((a, b))
    return np.array(gaps, dtype=np.intp).reshape(-1, 2)


def _spurs(nodes: Ints) -> Bools:
    """The edges that lead only to dead ends."""
    degrees = np.bincount(nodes)
    # Once one end is left at a node, the sum of the ends there names it.
    sums = np.bincount(nodes, np.arange(len(nodes))).astype(np.intp).tolist()
    leaves, left, node_of = np.flatnonzero(degrees == 1).tolist(), degrees.tolist(), nodes.tolist()
    spurs = np.zeros(len(nodes) // 2, dtype=bool)
    while leaves:
        if left[leaf := leaves.pop()] == 1:
            far = sums[leaf] ^ 1
            node = node_of[far]
            spurs[far // 2], left[leaf] = True, 0
            left[node] -= 1
            sums[node] -= far
            leaves.append(node)
    return spurs


def _paths(nodes: Ints) -> list[Path]:
    """Each runs on through nodes where just two ends meet."""
    every = np.arange(len(nodes))
    paired = np.bincount(nodes)[nodes] == 2
    partners = np.where(paired, np.bincount(nodes, every).astype(np.intp)[nodes] - every, -1).tolist()
    used, paths = [False] * (len(nodes) // 2), []
    for end in [*every[~paired].tolist(), *every[::2].tolist()]:
        path = []
        while end >= 0 and not used[end // 2]:
            used[end // 2] = True
            path.append(end)
            end = partners[end ^ 1]
        if path:
            paths.append(Path(np.array(path), end >= 0))
    return paths
