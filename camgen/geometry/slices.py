"""Cutting pieces where they meet, and stitching the slices that are kept into loops."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import shapely

from camgen.geometry.contour import Contour
from camgen.geometry.errors import GeometryError
from camgen.geometry.raw_offset import SAME_NODE
from camgen.geometry.segments import Segments
from camgen.geometry.vectors import Floats, Ints, norm

PIECES_AT_ONCE = 256  # these three bound the memory
MOST_PAIRS = 50_000
MOST_MEETINGS = 1_000_000
SAME_SLICE = 4 * SAME_NODE  # between the middles of two slices that join the same nodes


@dataclass(frozen=True, eq=False)
class Slices:
    """Parts of pieces that nothing crosses, in the pieces' order, each running from one node to another."""

    segments: Segments
    piece: Ints
    tails: Ints
    heads: Ints

    def __getitem__(self, index: Ints) -> "Slices":
        return Slices(self.segments[index], self.piece[index], self.tails[index], self.heads[index])


def meetings(pieces: Segments, following: Ints) -> tuple[Ints, Floats]:
    """Where pieces cross, touch or end on one another: two rows of pieces, and two of their stations."""
    spare = (pieces.rises + SAME_NODE)[:, None]
    corners = np.minimum(pieces.starts, pieces.ends) - spare, np.maximum(pieces.starts, pieces.ends) + spare
    diagonals = np.asarray(shapely.linestrings(np.stack(corners, axis=1)))  # quicker to build than boxes
    tree = shapely.STRtree(diagonals)
    found = [(np.zeros((2, 0), np.intp), np.zeros((2, 0)))]
    for first in range(0, len(pieces), PIECES_AT_ONCE):
        a, b = tree.query(diagonals[first : first + PIECES_AT_ONCE])
        a += first
        # A piece and the next are tangent or straight, so they meet only at their joint.
        pairs = np.stack([a, b])[:, (a < b) & (following[a] != b) & (following[b] != a)]
        for at in range(0, pairs.shape[1], MOST_PAIRS):
            found.append(_met(pieces, pairs[:, at : at + MOST_PAIRS]))
            if sum(pair.shape[1] for pair, _ in found) > MOST_MEETINGS:
                raise GeometryError("the outline is too ragged to offset", pieces.starts[first])
    return np.hstack([pair for pair, _ in found]), np.hstack([stations for _, stations in found])


def _met(pieces: Segments, pairs: Ints) -> tuple[Ints, Floats]:
    a, b = pieces[pairs[0]], pieces[pairs[1]]
    # The four ends are tried too: they mark overlaps, and crossings that rounding has put just past an end.
    tried = np.vstack([a.crossings(b), np.zeros(len(a)), a.lengths, a.station(b.starts), a.station(b.ends)])
    on_a = np.clip(tried, 0, a.lengths)
    on_b, gaps = b.closest(a.point(on_a))
    met = gaps <= SAME_NODE
    # A root outside the piece has been moved to its end, which is tried in its own right.
    met[:2] &= tried[:2] == on_a[:2]
    return pairs[:, np.nonzero(met)[1]], np.stack([on_a[met], on_b[met]])


def sliced(pieces: Segments, following: Ints, pairs: Ints, stations: Floats) -> Slices:
    """A *mark* is a station on a piece. Marks that are one point, or nearly, make a node."""
    count, every = len(pieces), np.arange(len(pieces))
    piece = np.concatenate([every, every, pairs.ravel()])
    station = np.concatenate([np.zeros(count), pieces.lengths, stations.ravel()])
    order = np.lexsort((station, piece))
    steps = np.stack([order[:-1], order[1:]])
    steps = steps[:, piece[steps[0]] == piece[steps[1]]]
    short = station[steps[1]] - station[steps[0]] <= SAME_NODE
    joints = np.stack([every + count, following])[:, following >= 0]
    nodes = components(
        len(piece), np.hstack([joints, steps[:, short], 2 * count + np.arange(pairs.size).reshape(2, -1)])
    )
    start, end = steps[:, nodes[steps[0]] != nodes[steps[1]]]
    return Slices(
        pieces[piece[start]].cut(station[start], station[end]), piece[start], nodes[start], nodes[end]
    )


def components(count: int, links: Ints) -> Ints:
    """For each of `count` items, the lowest that it is linked to, however indirectly."""
    labels = np.arange(count)
    while ((ends := labels[links])[0] != ends[1]).any():
        np.minimum.at(labels, ends.max(axis=0), ends.min(axis=0))
        while (labels[labels] != labels).any():
            labels = labels[labels]
    return labels


def without_doubles(slices: Slices) -> Slices:
    """One of any slices that lie on each other; none if they run opposite ways, with no area between."""
    routes = np.minimum(slices.tails, slices.heads) << 32 | np.maximum(slices.tails, slices.heads)
    _, route, counts = np.unique(routes, return_inverse=True, return_counts=True)
    middles = slices.segments.point(slices.segments.lengths / 2)
    kept = np.ones(len(routes), dtype=bool)
    earlier: dict[int, list[int]] = defaultdict(list)
    for index in np.flatnonzero(counts[route] > 1).tolist():
        twins = [i for i in earlier[route[index]] if norm(middles[i] - middles[index]) <= SAME_SLICE]
        if twins:
            kept[index] = False
            kept[twins[0]] &= slices.tails[twins[0]] == slices.tails[index]
        else:
            earlier[route[index]].append(index)
    return slices[np.flatnonzero(kept)]


def loops(slices: Slices) -> list[list[int]]:
    """The slices of each loop, lowest first. No loop passes a node twice, and dead ends are left out."""
    leaving: dict[int, list[int]] = defaultdict(list)
    tails, heads = slices.tails.tolist(), slices.heads.tolist()
    for index in reversed(range(len(tails))):
        leaving[tails[index]].append(index)
    found = []
    for node in tails:
        path: list[int] = []
        reached = {node: 0}  # how much of the path leads to each node on it
        while path or leaving[node]:
            if not leaving[node]:
                del reached[node]
                node = tails[path.pop()]
                continue
            path.append(leaving[node].pop())
            node = heads[path[-1]]
            if node not in reached:
                reached[node] = len(path)
                continue
            loop = path[reached[node] :]
            del path[reached[node] :]
            for index in loop[1:]:
                del reached[tails[index]]
            lowest = loop.index(min(loop))
            found.append(loop[lowest:] + loop[:lowest])
    return sorted(found)


def stitched(slices: Slices, loop: list[int]) -> Contour:
    """The loop as a contour, with the slices of one piece put together again."""
    ring = slices[np.array(loop)]
    parted = norm(ring.segments.starts[1:] - ring.segments.ends[:-1]) > SAME_SLICE
    first = np.flatnonzero(np.concatenate([[True], (np.diff(ring.piece) != 0) | parted]))
    sweeps = np.add.reduceat(ring.segments.curvatures * ring.segments.lengths, first)
    return Contour(ring.segments.starts[np.append(first, 0)], np.tan(sweeps / 4))
