"""Strings bites into passes, with links that stay down wherever they can."""

from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import SHORTEST_SEGMENT, polyline
from camgen.geometry.vectors import Bools, Complexes, Ints, as_rows
from camgen.model.toolpath import Role
from camgen.planning.pacing import Pacer, within
from camgen.planning.passes import Pass, Stroke
from camgen.planning.roughing.adaptive.arcs import Bite, crescent, spiral
from camgen.planning.roughing.adaptive.discs import Disc, Stepping, Tree
from camgen.planning.roughing.adaptive.links import between, taut
from camgen.planning.roughing.clearing import Clearing
from camgen.planning.roughing.linking import AIR_GAP, HELIX_RADIUS, orbit
from camgen.planning.roughing.rings import RUN_IN
from camgen.planning.site import REGION_SAG


class Route:
    """`stock` is what there is before the first bite."""

    def __init__(self, clearing: Clearing, stock: BaseGeometry, stepping: Stepping) -> None:
        self.clearing, self.stock, self.stepping = clearing, stock, stepping
        self.sense = 1 if clearing.climb else -1
        self.contact = stock.buffer(clearing.radius + RUN_IN)
        self.position: complex | None = None
        self.trail: list[Disc] = []  # clear discs that lead from the position to the last tree's root
        self._strokes: list[Stroke] = []
        self._clear: list[Disc] = []  # for each stroke
        self._passes: list[tuple[int, Pass]] = []  # each with the index of its first stroke

    def carry_on(self, one: Pass) -> None:
        """Goes on from the end of a pass that has its feeds already."""
        self._passes.append((len(self._strokes), one))
        self.position = complex(*one.end)

    def open(self, disc: Disc) -> None:
        """Clears a disc from its middle, or from where its stock begins."""
        radius = min(HELIX_RADIUS * self.clearing.radius, disc.radius)
        turns = spiral(radius, disc, self.stepping, self.sense) if radius < disc.radius else []
        self.position, self.trail = None, []
        centre = np.array([disc.centre.real, disc.centre.imag])
        if shapely.dwithin(self.stock, shapely.Point(centre), radius + self.clearing.radius + AIR_GAP):
            helix = orbit(centre, radius, self.clearing.climb)
            self.carry_on(Pass((Stroke(helix, self.clearing.cutting.entry_feed, Role.ROUGH),), helix))
        for bite, touches in zip(turns, self._touching(turns), strict=True):
            if touches or self.position is not None:
                self._cut(bite, [bite.clear])

    def follow(self, tree: Tree) -> None:
        """Cuts a tree whose root is clear, and leaves the trail back to that root."""
        discs, at = tree.discs, 0
        bites = [crescent(discs[k], discs[tree.parents[k]], self.sense) for k in range(1, len(discs))]
        for index, (bite, touches) in enumerate(zip(bites, self._touching(bites), strict=True), 1):
            if touches:
                self._cut(bite, self.trail + between(tree, at, tree.parents[index]))
                self.trail, at = [], index
        self.trail += between(tree, at, 0)

    def passes(self, pacer: Pacer) -> list[Pass]:
        centres = np.array([disc.centre for disc in self._clear], dtype=complex)
        reaches = np.array([disc.radius for disc in self._clear]) + self.clearing.radius

        def in_stock(points: Complexes, owners: Ints) -> Bools:
            found: Bools = np.abs(points - centres[owners]) > reaches[owners]
            found[found] = within(self.stock, points[found])
            return found

        strokes = pacer.paced(self._strokes, in_stock, self.contact)
        ends = [first for first, _ in self._passes[1:]] + [len(strokes)]
        return [
            replace(one, strokes=(*one.strokes, *strokes[first:last]))
            for (first, one), last in zip(self._passes, ends, strict=False)
        ]

    def _touching(self, bites: list[Bite]) -> list[bool]:
        paths = np.array(
            [shapely.LineString(as_rows(bite.points(REGION_SAG))) for bite in bites], dtype=object
        )
        shapely.prepare(self.contact)
        return list(shapely.intersects(self.contact, paths))

    def _cut(self, bite: Bite, chain: list[Disc]) -> None:
        """`chain` leads from the position to the disc that the bite starts in."""
        start, cutting = bite.point(-1), self.clearing.cutting
        way = [] if self.position is None else taut(self.position, chain, start)
        if not way or self._is_blocked(way):
            inward = bite.clear.centre - start
            way = [start + inward * min(2 * RUN_IN / abs(inward), 1), start]
            self._passes.append((len(self._strokes), Pass(())))
        if len(way) > 2 or abs(way[1] - way[0]) > SHORTEST_SEGMENT:
            self._add(Stroke(polyline(as_rows(np.array(way))), cutting.link_feed, Role.LINK), bite.clear)
        self._add(Stroke(bite.path, cutting.feed, Role.ROUGH), bite.clear)
        self.position = bite.point(1)

    def _add(self, stroke: Stroke, clear: Disc) -> None:
        self._strokes.append(stroke)
        self._clear.append(clear)

    def _is_blocked(self, way: list[complex]) -> bool:
        if len(way) == 2:  # a chord of one disc lies no nearer to anything than its bites do
            return False
        line = shapely.LineString(as_rows(np.array(way)))
        return any(shapely.dwithin(area, line, reach + AIR_GAP) for area, reach in self.clearing.obstacles)
