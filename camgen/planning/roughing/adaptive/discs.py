"""Chooses the discs that clear a region, each a step beyond one that is clear already.

A *disc* is a place where the cutter's centre may go anywhere. Cutting along the part of its rim that lies
outside its *parent* clears all of it. Centres are complex numbers.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.distance import nearest
from camgen.geometry.medial import MedialAxis
from camgen.geometry.vectors import as_rows
from camgen.model.errors import CheckFailed
from camgen.planning.wording import failure

LEFT_OVER = 0.3  # of a step's width: a branch that ends with less is left to the lap round the wall
LONGEST_STEP = 0.5  # cutter radii
RIM_GAP = 1e-4  # mm: a disc falls short of holding its parent by this, so that their rims cross
MOST_DISCS = 50_000  # at one level; each takes about eight blocks
_HALVINGS = 10


class Disc(NamedTuple):
    centre: complex
    radius: float

    def beyond(self, other: "Disc") -> float:
        """How far it reaches out of the other."""
        return abs(self.centre - other.centre) + self.radius - other.radius

    def toward(self, other: "Disc", share: float) -> "Disc":
        rest = 1 - share
        return Disc(rest * self.centre + share * other.centre, rest * self.radius + share * other.radius)


class Tree(NamedTuple):
    """Discs in the order of cutting. The first is the root, which is cleared beforehand."""

    discs: list[Disc]
    parents: list[int]


@dataclass(frozen=True)
class Stepping:
    radius: float  # the cutter's
    width: float  # of the cut at its heaviest

    def load(self, disc: Disc, parent: Disc) -> float:
        """The width of the cut over the wanted one: the area of the ring it sweeps, over the rim's length."""
        step, reach = disc.beyond(parent), disc.radius + self.radius
        width = step * (reach - min(step, reach) / 2) / disc.radius
        return max(width / self.width, step / (LONGEST_STEP * self.radius))

    def step(self, parent: Disc, near: Disc, far: Disc) -> Disc:
        """The disc between `near` and `far` that takes the full width."""
        good, bad = 0.0, 1.0
        for _ in range(_HALVINGS):
            share = (good + bad) / 2
            good, bad = (share, bad) if self.load(near.toward(far, share), parent) <= 1 else (good, share)
        return near.toward(far, good or bad)


class Grower:
    """Grows trees along a medial axis, and visits each of its nodes once."""

    def __init__(self, axis: MedialAxis, stepping: Stepping) -> None:
        self.axis, self.stepping = axis, stepping
        self.nodes = list(map(Disc, axis.centres.tolist(), axis.radii.tolist()))
        self.seen = [False] * len(self.nodes)
        self._count = 0

    def grow(self, root: Disc, first: int) -> Tree:
        """Depth first from a node, so that the cutter finishes one branch before it begins another."""
        tree = Tree([root], [0])
        waiting = [] if self.seen[first] else [(first, root, 0, 1)]
        self.seen[first] = True
        while waiting:
            node, near, parent, count = waiting.pop()
            far = self.nodes[node]
            if count < len(tree.discs):  # another branch has been cut since, and may have come closer
                parent = min((parent, count, len(tree.discs) - 1), key=lambda k: far.beyond(tree.discs[k]))
            while self.stepping.load(far, tree.discs[parent]) > 1:
                near = self.stepping.step(tree.discs[parent], near, far)
                parent = _add(tree, near, parent)
                self._count += 1
                if self._count > MOST_DISCS:
                    raise _too_many(self.stepping)
            onward = [other for other in self.axis.neighbours[node] if not self.seen[other]]
            if not onward and self.stepping.load(far, tree.discs[parent]) > LEFT_OVER:
                _add(tree, far, parent)
            for other in onward:
                self.seen[other] = True
                waiting.append((other, far, parent, len(tree.discs)))
        return tree


def _too_many(stepping: Stepping) -> CheckFailed:
    message = (
        f"at a stepover of {stepping.width:g} mm, one level would take over {MOST_DISCS:,} adaptive passes. "
        'Give a wider cut.stepover, or set cut.strategy = "offset".'
    )
    return CheckFailed.of(failure("passes", message, None, MOST_DISCS))


def _add(tree: Tree, disc: Disc, parent: int) -> int:
    tree.discs.append(disc)
    tree.parents.append(parent)
    return len(tree.discs) - 1


def fitted(trees: list[Tree], loops: list[Contour]) -> list[Tree]:
    """With every disc kept inside the loops, which a disc between two nodes need not be."""
    centres = np.array([disc.centre for tree in trees for disc in tree.discs], dtype=complex)
    rooms = iter((-nearest(loops, as_rows(centres))[0]).tolist())
    return [_fitted(tree, [next(rooms) for _ in tree.discs]) for tree in trees]


def _fitted(tree: Tree, rooms: list[float]) -> Tree:
    result, places = Tree(tree.discs[:1], [0]), [0]
    for disc, parent, room in zip(tree.discs[1:], tree.parents[1:], rooms[1:], strict=True):
        before = result.discs[places[parent]]
        apart = abs(disc.centre - before.centre)
        disc = Disc(disc.centre, min(disc.radius, room, apart + before.radius - RIM_GAP))
        crosses = abs(before.radius - apart) + RIM_GAP < disc.radius
        places.append(_add(result, disc, places[parent]) if crosses else places[parent])
    return result
