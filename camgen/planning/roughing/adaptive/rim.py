"""The rim round an outline, and the rings that peel the stock down to it.

The *rim* is the cutter's path round the wall with every bay bridged by a wide arc. Its offsets are smooth.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import Contour
from camgen.geometry.distance import nearest
from camgen.geometry.offset import offset, parallel
from camgen.geometry.regions import to_shapely
from camgen.geometry.vectors import Bools, Complexes, Floats, Ints, as_complex
from camgen.planning.pacing import AIR_MARGIN, Pacer, within
from camgen.planning.passes import Pass, step_count
from camgen.planning.roughing.adaptive.discs import Disc
from camgen.planning.roughing.clearing import Clearing
from camgen.planning.roughing.rings import cut_rings
from camgen.planning.wall import EDGE_SAG

BRIDGE_RADIUS = 8.0  # cutter radii, on the outermost ring; so wide an arc adds little to the engagement
LEAST_KINK = 1e-4  # radians
_MOST_PROBES = 1000


@dataclass(frozen=True, eq=False)
class Rim:
    clearing: Clearing
    pacer: Pacer

    @cached_property
    def bridge_radius(self) -> float:
        edge = self.clearing.wall.edge
        farthest = shapely.distance(edge, shapely.points(self._probes[:: len(self._probes) // 50 + 1])).max()
        return float(math.ceil(BRIDGE_RADIUS * self.clearing.radius + farthest))

    @cached_property
    def loop(self) -> Contour:
        """With the free side on its left."""
        loops = offset([self._grown.reversed()], -self.bridge_radius)
        return max(loops, key=lambda loop: loop.area).reversed()

    @property
    def bridges(self) -> list[Disc]:
        """The discs that rest on the mouths of the bays. They are clear once the rings are cut."""
        corners = self._grown.points[:-1][self._grown.turns > LEAST_KINK]
        return [Disc(centre, self.bridge_radius) for centre in as_complex(corners).tolist()]

    @cached_property
    def left(self) -> BaseGeometry:
        """The stock that the rings leave."""
        return self.clearing.waste.intersection(to_shapely([self._edge(0.0)], EDGE_SAG))

    def passes(self, step: float) -> list[Pass]:
        """Whole steps from the rim outward: the first ring, which meets the raw edge, is the light one."""
        clearing = self.clearing
        depth = clearing.radius - float(nearest([self.loop], self._probes)[0].min())
        count = step_count(depth, step)
        outward = [self.loop.reversed()]
        rings = [[loop.reversed() for loop in offset(outward, index * step)] for index in range(count)]
        edges = [shapely.Polygon(self._edge((index + 1) * step).flatten(EDGE_SAG)) for index in range(count)]
        passes = cut_rings(rings[::-1], clearing, step, slant=clearing.radius)
        strokes = [stroke for one in passes for stroke in one.strokes]
        if not strokes:
            return []
        ends = np.array([stroke.path.points[-1] for stroke in strokes])
        ring = np.clip(np.round(-nearest([self.loop], ends)[0] / step).astype(np.intp), 0, count - 1)

        def in_stock(points: Complexes, owners: Ints) -> Bools:
            found, rings = np.zeros(len(points), bool), ring[owners]
            for index in np.unique(rings):
                rows = np.flatnonzero(rings == index)
                found[rows] = within(edges[index], points[rows])
            found[found] = within(clearing.waste, points[found])
            return found

        return self.pacer.paced_passes(passes, in_stock, clearing.waste.buffer(clearing.radius + AIR_MARGIN))

    def _edge(self, distance: float) -> Contour:
        """Of the stock that is left inside a ring at this distance from the rim."""
        return parallel(self.loop, self.clearing.radius - distance)

    @cached_property
    def _grown(self) -> Contour:
        clearing = self.clearing
        loops = clearing.wall.rough_loops(clearing.radius + clearing.allowance + self.bridge_radius)
        return min(loops, key=lambda loop: loop.area)

    @cached_property
    def _probes(self) -> Floats:
        edge = self.clearing.waste.convex_hull.boundary
        return shapely.get_coordinates(
            edge.segmentize(max(self.clearing.radius / 4, edge.length / _MOST_PROBES))
        )
