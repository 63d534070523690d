"""The bolted rim that a ring and a pin housing share."""

import math
from dataclasses import dataclass

from camgen.drives.checks import Change, Limit, at_least
from camgen.drives.cycloidal.holes import bolt_hole, gap_between, on_circle
from camgen.drives.cycloidal.layout import Assumed
from camgen.drives.sizes import gap_on_circle, rounded_up
from camgen.model.keys import LONGEST
from camgen.model.part import Hole

SPACER = 1.0  # mm between two satellites
WALL_PER_BOLT = 0.6  # default metal on each side of a bolt hole, as a share of its diameter
_BOLTS_BY_SIZE = ((150.0, 6), (300.0, 8), (math.inf, 12))  # up to this diameter inside the rim, this many


@dataclass(frozen=True)
class Rim:
    inside: float  # the diameter over everything that the rim surrounds
    diameter: float
    bolt_circle: float = 0.0
    bolts: tuple[Hole, ...] = ()

    def limits(self, least: float, wall: float, pins: tuple[Hole, ...] = ()) -> list[Limit]:
        """`wall` is the diameter of the opening, and `pins` are the holes beyond it."""
        larger = Change("housing_diameter", self.diameter, LONGEST)
        limits = [at_least("rim_bridge", "rim's width", (self.diameter - self.inside) / 2, least, larger)]
        if not self.bolts:
            return limits
        circle, hole = self.bolt_circle, self.bolts[0].diameter
        inward, outward = (Change("bolt_circle_diameter", circle, end) for end in (0.001, LONGEST))
        smaller = Change("bolt_diameter", hole, 0.001)
        outer = (self.diameter - circle - hole) / 2
        inner = min((circle - hole - wall) / 2, gap_between(self.bolts, pins))
        limits += [
            at_least("bolt_edge_bridge", "bridge outside the bolts", outer, least, larger, inward),
            at_least("bolt_wall_bridge", "bridge inside the bolts", inner, least, outward, larger, smaller),
        ]
        if len(self.bolts) > 1:
            between = gap_on_circle(len(self.bolts), circle, hole)
            limits.append(at_least("bolt_bridge", "bridge between bolts", between, least, smaller, outward))
        return limits


def rim(assumed: Assumed, inside: float) -> Rim:
    keys = assumed.keys
    count = assumed("bolt_count", next(count for size, count in _BOLTS_BY_SIZE if inside <= size))
    if not count:
        wall = max(keys.min_bridge, bolt_hole(inside))
        return Rim(inside, assumed("housing_diameter", rounded_up(inside + 2 * wall)))
    hole = assumed("bolt_diameter", bolt_hole(inside))
    band = hole + 2 * max(keys.min_bridge, WALL_PER_BOLT * hole)
    if keys.housing_diameter is None:
        roomy = (hole + keys.min_bridge) / math.sin(math.pi / max(count, 2))
        circle = assumed("bolt_circle_diameter", rounded_up(max(inside + band, roomy)))
    else:
        circle = assumed("bolt_circle_diameter", round((inside + keys.housing_diameter) / 2, 1))
    bolts = on_circle("bolt", count, circle, hole, math.radians(keys.bolt_angle), precise=False)
    return Rim(inside, assumed("housing_diameter", rounded_up(circle + band)), circle, bolts)


def stack_thickness(assumed: Assumed) -> tuple[float, Limit]:
    """Of a wall that all the satellites run in."""
    keys = assumed.keys
    discs = keys.satellites * keys.thickness
    thickness = assumed("housing_thickness", discs + (keys.satellites - 1) * SPACER)
    thicker = Change("housing_thickness", thickness, LONGEST)
    return thickness, at_least("housing_thickness", "wall's height", thickness, discs, thicker)
