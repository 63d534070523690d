"""A wall to be milled, and the paths that run parallel to it.

The *free* side of a wall is the side that the cutter is on. Loops come with the free side on their left,
which under M03 is climb milling, outside and inside alike.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import Contour
from camgen.geometry.distance import nearest
from camgen.geometry.offset import offset
from camgen.geometry.profile import Profile
from camgen.geometry.regions import to_shapely
from camgen.geometry.vectors import Floats

ROUGH_TOLERANCE = 0.01  # of the fit that roughing follows
ROUGH_GAP = 2 * ROUGH_TOLERANCE  # roughing stays this much further from that fit, so never reaches the wall
EDGE_SAG = 0.002
SQUEEZE = 0.0002  # mm by which a cutter may be wider, on each side, than a slot that it enters


@dataclass(frozen=True, eq=False)
class Wall:
    profile: Profile
    tolerance: float  # of the fit that finishing follows
    inside: bool = False  # a pocket's
    islands: tuple[Profile, ...] = ()
    _loops: dict[tuple[float, bool], list[Contour]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def contours(self) -> list[Contour]:
        return self._fit(self.tolerance)

    @cached_property
    def rough_contours(self) -> list[Contour]:
        return self._fit(ROUGH_TOLERANCE)

    @cached_property
    def area(self) -> BaseGeometry:
        """What the wall encloses, by the rough fit."""
        return to_shapely(self.rough_contours, EDGE_SAG)

    @cached_property
    def edge(self) -> BaseGeometry:
        edge = self.area.boundary
        shapely.prepare(edge)
        return edge

    def loops(self, distance: float) -> list[Contour]:
        """The finishing paths at a distance from the wall."""
        loops = self._offset(distance, rough=False)
        if self.is_untrimmed(loops, distance):
            return loops
        # In a slot exactly as wide as the cutter the offset has no width, and is lost.
        squeezed = self._offset(distance - SQUEEZE, rough=False)
        gained = sum(loop.length for loop in squeezed) - sum(loop.length for loop in loops)
        return squeezed if gained > distance else loops

    def is_untrimmed(self, loops: list[Contour], distance: float) -> bool:
        """A loop that lost nothing to a corner or a neck is longer than its wall by exactly one circle."""
        circles = len(self.islands) + (-1 if self.inside else 1)
        whole = sum(contour.length for contour in self.contours) + 2 * math.pi * distance * circles
        return len(loops) == len(self.contours) and abs(sum(loop.length for loop in loops) - whole) < 1e-7

    def rough_loops(self, distance: float) -> list[Contour]:
        """Paths of fewer arcs, a little further from the wall than `distance`."""
        return self._offset(distance + ROUGH_GAP, rough=True)

    def room(self, points: ArrayLike) -> Floats:
        """Each point's distance from the wall; negative in the part."""
        distances = nearest(self.contours, points)[0]
        return -distances if self.inside else distances

    def beyond(self, stock: BaseGeometry, distance: float) -> BaseGeometry:
        """The stock on the free side that is further from the wall than `distance`."""
        if self.inside:
            return stock.intersection(self.area.buffer(-distance) if distance else self.area)
        return stock.difference(self.area.buffer(distance) if distance else self.area)

    def skin(self, thickness: float) -> BaseGeometry:
        """All that lies within a distance of the wall, on either side."""
        return self.area.buffer(thickness).difference(self.area.buffer(-thickness))

    def _fit(self, tolerance: float) -> list[Contour]:
        return [self.profile.fit(tolerance), *(island.fit(tolerance).reversed() for island in self.islands)]

    def _offset(self, distance: float, rough: bool) -> list[Contour]:
        if (distance, rough) not in self._loops:
            contours = self.rough_contours if rough else self.contours
            moved = offset(contours, -distance if self.inside else distance)
            self._loops[distance, rough] = moved if self.inside else [loop.reversed() for loop in moved]
        return self._loops[distance, rough]
