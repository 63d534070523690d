"""Whether a tool can get down into a space: its flutes, its shank and holder, and what lies under it."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.vectors import Point
from camgen.model.part import BORE
from camgen.model.report import Check
from camgen.model.tool import Tool, ToolKind
from camgen.model.wording import spoken
from camgen.planning.heights import HOLDER_GAP
from camgen.planning.passes import as_point
from camgen.planning.site import SAME_HEIGHT, Body, Site
from camgen.planning.wall import ROUGH_GAP
from camgen.planning.wording import at_least, at_most, failure, size

LEAST_RELIEF = 0.2  # mm by which a neck must be thinner than the flutes, to follow them down a wall
CONE_RIM = 0.2  # mm of a chamfering cone that stays above the part


def is_relieved(tool: Tool) -> bool:
    return tool.kind is ToolKind.FLAT and tool.shank_diameter <= tool.diameter - LEAST_RELIEF


@dataclass(frozen=True)
class Access:
    """One tool's visit to one space."""

    site: Site
    tool: Tool
    name: str
    area: BaseGeometry  # all that the flutes sweep, seen from above
    top: float  # of the stock beside the flutes
    lowest: float
    stage: int
    cone_path: BaseGeometry | None = None  # of a 90° point, which is narrower than `area` low down

    def fault(self) -> Check | None:
        """The first thing that stops it."""
        tool = self.tool
        struck = [b for b in self._bodies_near(tool.radius) if self._cone_meets(b)]
        struck += [
            b
            for b in self._bodies_near(tool.shank_diameter / 2)
            if b.solid.top > self.lowest + tool.flute_length
        ]
        return (
            next(filter(None, map(self._struck, struck)), None)
            or self._short_flutes()
            or self._short_stickout()
        )

    def least_stickout(self) -> tuple[float, str]:
        """With the name of what the holder must pass over."""
        tops = [(b.solid.top, b.name) for b in self._bodies_near(self.tool.holder_diameter / 2)]
        top, name = max([(self.site.outer_top, "blank"), *tops])
        return top - self.lowest + HOLDER_GAP, name

    def _bodies_near(self, radius: float) -> list[Body]:
        """Those that something this wide on the tool's axis would overlap. Mere touching does not count."""
        reach = radius - self.tool.radius
        shapely.prepare(self.area)
        return [
            body
            for body, area in self.site.bodies(self.stage)
            if body.solid.top > self.lowest + SAME_HEIGHT
            and shapely.dwithin(self.area, area, reach)
            and (reach > 0 or self.area.intersects(area.buffer(-ROUGH_GAP)))
        ]

    def _cone_meets(self, body: Body) -> bool:
        return self.cone_path is None or body.solid.top - self.lowest > self._cone_room(body)

    def _cone_room(self, body: Body) -> float:
        """The radius, and so the height, of the cone that passes it."""
        assert self.cone_path
        return float(self.cone_path.distance(self._plan_of(body))) - ROUGH_GAP

    def _struck(self, body: Body) -> Check | None:
        solid = body.solid
        cut = f"tools.{self.tool.name} goes down to Z{self.lowest:.3f} mm for {spoken(self.name)}"
        if body.sacrificial:
            if self.lowest >= solid.bottom:
                return None
            depth = solid.top - self.lowest
            way_out = f"Give workholding.base.thickness {at_least(depth)}."
            return failure(
                "workholding",
                f"{cut}, right through {spoken(body.name)}. {way_out}",
                depth,
                solid.top - solid.bottom,
            )
        message = f"{cut}, and would hit {spoken(body.name)}. {self._way_out(body)}"
        return failure("workholding", message, solid.top - self.lowest, 0, self._meeting(body))

    def _way_out(self, body: Body) -> str:
        part, top, largest = self.site.part, body.solid.top, self._largest_diameter(body)
        if top <= part.bottom and not body.grips:
            smaller = f", or give {body.key} {at_most(largest)}" if largest else ""
            return f"Set workholding.base.sacrificial = true{smaller}."
        if top <= part.bottom:
            shallower = f", or give cut.breakthrough {at_most(part.bottom - top)}"
            # A drill's point and a pilot go below the breakthrough.
            return f"Lower it by {body.key}{shallower if self.lowest == self.site.lowest() else ''}."
        if largest:
            return f"Give {body.key} {at_most(largest)}."
        if not any(np.allclose(body.solid.outline.centres, hole.centre) for hole in part.holes):
            return f"Change {body.key} so that it stands clear, or use a larger blank."
        return self._way_past_insert(body)

    def _way_past_insert(self, body: Body) -> str:
        """Past what stands in one of the part's holes, and so stays where it is whatever the blank."""
        part, top = self.site.part, body.solid.top
        tool, ways = f"tools.{self.tool.name}", []
        alike = [one for one, _ in self.site.bodies(self.stage) if one.key == body.key]
        if self.cone_path is None:
            if not any(one.key == body.key for one in self._bodies_near(self.tool.radius)):
                ways.append(f"give {tool}.flute_length {at_least(top - self.lowest)}")
        elif (room := min(map(self._cone_room, alike))) + self.lowest >= part.top:
            if not body.grips:
                ways.append(f"give {body.key}.height {at_most(room + self.lowest - part.top)}")
            if room >= part.top - self.lowest + CONE_RIM:
                ways.append(f"give {tool}.diameter {at_most(2 * room)}")
        if self.cone_path is not None:
            ways.append("leave cut.chamfer out")
        ways.append(
            "hold the part by workholding.clamps alone" if body.grips else f"set {body.key}.holes = []"
        )
        advice = ", or ".join(ways)
        return f"{advice[0].upper()}{advice[1:]}."

    def _plan_of(self, body: Body) -> BaseGeometry:
        return next(area for one, area in self.site.bodies(self.stage) if one is body)

    def _largest_diameter(self, body: Body) -> float | None:
        """Of a nut or a base that the tool would pass."""
        if not body.key.endswith("diameter"):
            return None
        tool = self.tool
        beside_shank = body.solid.top > self.lowest + tool.flute_length
        overhang = max(tool.shank_diameter / 2 - tool.radius, 0.0) if beside_shank else 0.0
        centre = self._plan_of(body).centroid
        largest = math.floor(20 * (self.area.distance(centre) - overhang - ROUGH_GAP)) / 10
        # A nut must cover its bore.
        bores = [hole.diameter for hole in self.site.part.holes if body.grips and hole.name == BORE]
        return largest if largest > max([2.0, *bores]) else None

    def _meeting(self, body: Body) -> Point:
        """A place in the widest overlap with the body, or else the body's nearest."""
        area = self._plan_of(body)
        overlaps = shapely.get_parts(area.intersection(self.area))
        widest = max(overlaps, key=lambda overlap: overlap.area, default=None)
        spot = widest.representative_point() if widest else shapely.shortest_line(area, self.area)
        return as_point(shapely.get_coordinates(spot)[0])

    def _short_flutes(self) -> Check | None:
        depth = self.top - self.lowest
        if is_relieved(self.tool) or depth <= self.tool.flute_length + SAME_HEIGHT:
            return None
        return self._too_short(
            "flute_length", self.tool.flute_length, depth, f"{spoken(self.name)} is cut deeper"
        )

    def _short_stickout(self) -> Check | None:
        least, name = self.least_stickout()
        if least <= self.tool.stickout + SAME_HEIGHT:
            return None
        reason = f"the holder would hit {spoken(name)} while cutting {spoken(self.name)}"
        return self._too_short("stickout", self.tool.stickout, least, reason)

    def _too_short(self, key: str, value: float, least: float, reason: str) -> Check:
        message = f"tools.{self.tool.name}.{key} is {size(value)}, and {reason}."
        return failure("cutter_length", f"{message} Give {at_least(least)}.", value, least)
