"""Trims rings of loops to the stock, and cuts the pieces in an order that keeps the cutter in one place.

A *ring* is all the loops at one distance from the wall. A piece waits for those of the ring before that
lie near it, so each corner of a blank, or each lobe of a pocket, is finished before the next is begun.
"""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Bools, Floats, norm
from camgen.planning.passes import Pass
from camgen.planning.roughing.clearing import Clearing
from camgen.planning.roughing.linking import Linker
from camgen.planning.spans import Span, spans_where

RUN_IN = 0.5  # mm of air before the cutter meets stock, and after it leaves
LONGEST_GAP = 8.0  # cutter radii of air that are crossed at depth; a longer gap is crossed by a rapid
_NEARNESS_SAG = 0.1


@dataclass(eq=False)
class _Piece:
    loop: Contour
    spans: list[Span] | None  # the stretches that cut, with air between them; None: the whole loop
    cyclic: bool = False  # the gap after the last span leads to the first, so any may come first
    before: list["_Piece"] = field(default_factory=list)
    after: list["_Piece"] = field(default_factory=list)

    @cached_property
    def points(self) -> Floats:
        if self.spans is None or self.cyclic:
            return self.loop.flatten(_NEARNESS_SAG)
        return self.loop.between(self.spans[0][0], self.spans[-1][1]).flatten(_NEARNESS_SAG)


def cut_rings(rings: list[list[Contour]], clearing: Clearing, step: float, slant: float = 0.0) -> list[Pass]:
    """Cuts the rings, first to last."""
    contact = clearing.waste.buffer(clearing.radius + RUN_IN).difference(clearing.keep_out)
    shapely.prepare(contact)
    pieces = [
        [piece for loop in clearing.directed(ring) for piece in _trim(loop, contact, clearing)]
        for ring in rings
    ]
    _tie([ring for ring in pieces if ring], 2 * (clearing.radius + step))
    linker = Linker(clearing, step, clearing.waste, slant)
    ready = [piece for ring in pieces for piece in ring if not piece.before]
    waiting = {piece: len(piece.before) for ring in pieces for piece in ring}
    while ready:
        here = linker.position
        piece = ready[0] if here is None else min(ready, key=lambda one: norm(one.points - here).min())
        ready.remove(piece)
        _cut(piece, linker)
        for later in piece.after:
            waiting[later] -= 1
            if not waiting[later]:
                ready.append(later)
    return linker.passes()


def _trim(loop: Contour, contact: BaseGeometry, clearing: Clearing) -> list[_Piece]:
    def cuts(points: Floats) -> Bools:
        return np.asarray(shapely.contains_xy(contact, points))

    spans = spans_where(loop, cuts, clearing.radius / 4)
    if spans is None:
        return [_Piece(loop, None)]
    if not spans:
        return []
    count = len(spans)
    twice = spans + [(start + loop.length, end + loop.length) for start, end in spans]
    gaps = [(twice[index][1], twice[index + 1][0]) for index in range(count)]
    lifts = [index + 1 for index, gap in enumerate(gaps) if not _crossable(loop, gap, clearing)]
    if not lifts:
        return [_Piece(loop, spans, cyclic=True)]
    return [_Piece(loop, twice[first:last]) for first, last in pairwise([*lifts, lifts[0] + count])]


def _crossable(loop: Contour, gap: Span, clearing: Clearing) -> bool:
    if gap[1] - gap[0] > LONGEST_GAP * clearing.radius:
        return False
    path = shapely.LineString(loop.at(np.linspace(*gap, 17))[0])
    return not any(shapely.dwithin(area, path, reach + RUN_IN) for area, reach in clearing.obstacles)


def _tie(rings: list[list[_Piece]], reach: float) -> None:
    """Makes each piece wait for those of the ring before it that are within reach, or else for all."""
    for earlier, later in pairwise(rings):
        lines = [shapely.LineString(piece.points) for piece in earlier] if len(earlier) > 1 else []
        for piece in later:
            if lines:
                near = shapely.dwithin(shapely.LineString(piece.points), lines, reach)
                piece.before = [one for one, is_near in zip(earlier, near, strict=True) if is_near]
            piece.before = piece.before or earlier
            for one in piece.before:
                one.after.append(piece)


def _cut(piece: _Piece, linker: Linker) -> None:
    loop, spans = piece.loop, piece.spans
    if spans is None:
        linker.lap(loop, [one.points[0] for one in piece.before])
        return
    if piece.cyclic:
        here = linker.position
        first = 0 if here is None else int(np.argmin(norm(loop.at([s for s, _ in spans])[0] - here)))
        spans = spans[first:] + [
            (start + loop.length, end + loop.length) for start, end in spans[: first + 1]
        ]
        spans[-1] = (spans[-1][0], spans[-1][0])  # ends where it began, beside the next ring's start
    linker.stretches(loop, spans)
