"""All the loops of a drawing: which are doubles, which cross, and which lies in which."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from camgen.geometry.finder import Finder
from camgen.geometry.vectors import Floats, norm
from camgen.job.drawing.chains import Chain
from camgen.job.drawing.edges import neighbours

SAME_LOOP = 0.002  # mm; loops that differ by more are two sizes, and the user must choose
FAR_APART = 0.25  # of a straight line's length: with no other free end this near, it is no broken outline
_PROBES = 64
_PLACE = re.compile(r"\[(\S+) (\S+)\]")


class Crossing(NamedTuple):
    first: int
    second: int  # the same as `first` for a loop that crosses itself
    position: Floats


@dataclass(frozen=True, eq=False)
class Sheet:
    loops: list[Chain]  # the largest first
    parents: list[int]  # for each, the smallest that holds it without touching, or -1
    crossings: list[Crossing]
    broken: list[Chain]  # open chains that may be part of an outline
    strays: list[Chain]  # lone straight lines, such as centre lines
    doubles: int

    def depths(self) -> list[int]:
        depths: list[int] = []
        for parent in self.parents:
            depths.append(0 if parent < 0 else depths[parent] + 1)
        return depths


def lay_out(chains: Sequence[Chain], join_tolerance: float) -> Sheet:
    real = [chain for chain in chains if np.ptp(chain.box, axis=0).max() > max(join_tolerance, SAME_LOOP)]
    closed = [chain for chain in real if chain.closed and len(chain.points) > 3]
    loops = _distinct(sorted(closed, key=lambda loop: (-float(f"{loop.area:.6g}"), *loop.box[0].round(3))))
    unclosed = [chain for chain in real if not (chain.closed and len(chain.points) > 3)]
    own = _off_the_loops(unclosed, loops, max(join_tolerance, SAME_LOOP))
    lone = _lone_lines(own)
    return Sheet(
        loops,
        *_nested(loops),
        broken=[chain for chain, stray in zip(own, lone, strict=True) if not stray],
        strays=[chain for chain, stray in zip(own, lone, strict=True) if stray],
        doubles=len(real) - len(loops) - len(own),
    )


def _probes(chain: Chain) -> Floats:
    contour = chain.contour
    return np.vstack([contour.points, contour.at(np.linspace(0, contour.length, _PROBES))[0]])


def _distinct(loops: list[Chain]) -> list[Chain]:
    boxes = np.array([loop.box.ravel() for loop in loops]).reshape(-1, 4).T.copy()
    kept = np.ones(len(loops), dtype=bool)
    for index, loop in enumerate(loops):
        if not kept[index]:
            continue
        alike = index + 1 + np.flatnonzero(np.abs(boxes[0, index + 1 :] - boxes[0, index]) <= SAME_LOOP)
        alike = alike[kept[alike] & (np.abs(boxes[:, alike] - boxes[:, [index]]) <= SAME_LOOP).all(axis=0)]
        finder = Finder([loop.contour]) if len(alike) else None
        for other in alike:
            same_area = abs(loop.area - loops[other].area) <= SAME_LOOP * loop.contour.length
            kept[other] = not (
                finder and same_area and finder.closest(_probes(loops[other]))[2].max() <= SAME_LOOP
            )
    return [loop for loop, keep in zip(loops, kept, strict=True) if keep]


def _off_the_loops(chains: list[Chain], loops: list[Chain], tolerance: float) -> list[Chain]:
    """Without those that only go over part of a loop again."""
    if not chains or not loops:
        return chains
    finder = Finder([loop.contour for loop in loops])
    near = finder.closest(np.array([chain.contour.points[0] for chain in chains]))[2] <= tolerance
    return [
        chain
        for chain, starts_on in zip(chains, near, strict=True)
        if not (starts_on and finder.closest(_probes(chain))[2].max() <= tolerance)
    ]


def nearest_ends(chains: Sequence[Chain]) -> tuple[Floats, Floats]:
    """Both ends of each chain, and for each of them the nearest other end."""
    ends = np.array([chain.contour.points[[0, -1]] for chain in chains]).reshape(-1, 2)
    points = np.asarray(shapely.points(ends))
    own, other = shapely.STRtree(points).query_nearest(points, exclusive=True, all_matches=False)
    nearest = ends.copy()
    nearest[own] = ends[other]
    _, place, counts = np.unique(ends, axis=0, return_inverse=True, return_counts=True)
    nearest = np.where(counts[place.ravel(), None] > 1, ends, nearest)
    return ends.reshape(-1, 2, 2), nearest.reshape(-1, 2, 2)


def _lone_lines(chains: list[Chain]) -> list[bool]:
    if not chains:
        return []
    ends, nearest = nearest_ends(chains)
    spans, gaps = norm(ends[:, 1] - ends[:, 0]), norm(nearest - ends).min(axis=1)
    lengths = np.array([chain.contour.length for chain in chains])
    return list((lengths - spans < 1e-6) & (gaps > FAR_APART * spans))


def _nested(loops: list[Chain]) -> tuple[list[int], list[Crossing]]:
    if not loops:
        return [], []
    boxes = np.array([loop.box for loop in loops])
    pairs = np.hstack(list(neighbours(boxes, boxes, "loops")))
    larger, smaller = pairs[:, pairs[0] < pairs[1]]
    rings = np.array([shapely.LinearRing(loop.points) for loop in loops])
    areas = np.asarray(shapely.polygons(rings))
    crossings = [
        Crossing(index, index, _self_crossing(areas[index]))
        for index in np.flatnonzero(~shapely.is_simple(rings)).tolist()
    ]
    shapely.prepare(np.concatenate([rings, areas]))
    touch = shapely.intersects(rings[larger], rings[smaller])
    # One place for each loop is enough to find it by, and keeps a tangle from costing its square.
    for at in np.flatnonzero(touch)[np.unique(smaller[touch], return_index=True)[1]].tolist():
        place = shapely.get_coordinates(shapely.shortest_line(rings[larger[at]], rings[smaller[at]]))[0]
        crossings.append(Crossing(int(larger[at]), int(smaller[at]), place))
    x, y = np.array([loop.points[0] for loop in loops])[smaller].T
    holds = shapely.contains_xy(areas[larger], x, y) & ~touch
    parents = np.full(len(loops), -1)
    np.maximum.at(parents, smaller[holds], larger[holds])
    return parents.tolist(), crossings


def _self_crossing(area: shapely.Polygon) -> Floats:
    found = _PLACE.search(shapely.is_valid_reason(area))
    return np.array([float(found[1]), float(found[2])]) if found else shapely.get_coordinates(area)[0]
