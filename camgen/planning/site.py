"""The part in its set-up: heights, and what stands in a tool's way."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from shapely.geometry.base import BaseGeometry

from camgen.geometry.regions import to_shapely
from camgen.geometry.vectors import Floats, norm
from camgen.model.cut import Direction, Strategy
from camgen.model.part import FlatPart, Hole, Pocket
from camgen.model.setup import FlatSetup, Workholding
from camgen.model.solid import Prism
from camgen.model.tool import Tool, ToolKind
from camgen.planning.feeds import Cutting, cutting_data
from camgen.planning.heights import approach_z
from camgen.planning.passes import steps_down

SAME_HEIGHT = 1e-6
BURIED_WIDTH = 0.85  # cutter diameters: a slot or a facing cut, taken as a width at the full feed
REGION_SAG = 0.005  # of the polygons that stand for stock and workholding

Body = Workholding[Prism]


@dataclass(frozen=True)
class Site:
    part: FlatPart
    setup: FlatSetup

    @property
    def blank(self) -> Prism:
        return self.setup.stock.solid

    @property
    def climb(self) -> bool:
        return self.setup.cut.direction is Direction.CLIMB

    @property
    def last_stage(self) -> int:
        return len(self.setup.stops) + 1

    @property
    def approach_z(self) -> float:
        return approach_z(self.blank.top, self.setup.cut)

    @property
    def needs_facing(self) -> bool:
        return self.part.top < self.blank.top - SAME_HEIGHT

    @cached_property
    def stock(self) -> BaseGeometry:
        """The blank from above."""
        return self.outer_stock.difference(to_shapely(self.blank.holes, REGION_SAG))

    @cached_property
    def outer_stock(self) -> BaseGeometry:
        """The blank from above, without its holes."""
        return to_shapely([self.blank.outline], REGION_SAG)

    @cached_property
    def part_radius(self) -> float:
        return float(norm(self.part.outline.profile.sample(REGION_SAG)).max())

    @cached_property
    def blank_radius(self) -> float:
        """Of the least circle about the origin that holds the blank."""
        return float(norm(self.blank.outline.points).max())

    @cached_property
    def blank_is_round(self) -> bool:
        return bool(np.allclose(self.blank.outline.centres, 0, atol=1e-6))

    @cached_property
    def fully_faced(self) -> bool:
        """Whether facing can run off the blank's edges. If not, only the part's own area is faced."""
        return all(body.solid.top < self.part.top for body, _ in self.bodies(1))

    @property
    def outer_top(self) -> float:
        """Where the stock round the part begins, once any facing is done."""
        return self.part.top if self.fully_faced else self.blank.top

    @cached_property
    def _footprints(self) -> list[tuple[Body, BaseGeometry]]:
        solids = [body.solid for body in self.setup.workholding]
        areas = [to_shapely([solid.outline, *solid.holes], REGION_SAG) for solid in solids]
        return list(zip(self.setup.workholding, areas, strict=True))

    def bodies(self, stage: int) -> list[tuple[Body, BaseGeometry]]:
        """The workholding of a stage, each with its shape from above."""
        return [(body, area) for body, area in self._footprints if stage in body.stages]

    def blank_sizes(self, points: Floats) -> list[tuple[str, float, float]]:
        """Each of the blank's keys, its value, and the least value that holds the points."""
        if self.blank_is_round:
            return [("diameter", 2 * self.blank_radius, 2 * float(norm(points).max()))]
        own, needed = (2 * np.abs(rows).max(axis=0) for rows in (self.blank.outline.points, points))
        return list(zip(("length", "width"), own.tolist(), needed.tolist(), strict=True))

    def tools(self, kind: ToolKind) -> list[Tool]:
        """The listed tools of a kind, largest first."""
        return sorted((tool for tool in self.setup.tools if tool.kind is kind), key=lambda t: -t.diameter)

    @property
    def adaptive(self) -> bool:
        return self.setup.cut.strategy is Strategy.ADAPTIVE

    def nominal(self, tool: Tool) -> Cutting:
        """The speed, feed and steps of the job's strategy."""
        return cutting_data(tool, self.setup, deep=self.blank.top - self.lowest() if self.adaptive else None)

    def cutting(self, tool: Tool) -> Cutting:
        """For slots, ramps and facing. Adaptive steps are too deep for these: they keep its removal rate."""
        nominal = self.nominal(tool)
        if not self.adaptive:
            return nominal
        usual = cutting_data(tool, replace(self.setup, cut=replace(self.setup.cut, stepdown=None)))
        even = nominal.stepover * nominal.stepdown / (BURIED_WIDTH * tool.diameter)
        return replace(usual, stepdown=min(usual.stepdown, nominal.stepdown, even))

    def safe_z(self, stage: int) -> float:
        """With the tip this high, the holder too is clear of everything."""
        tops = [body.solid.top for body, _ in self.bodies(stage)]
        return max([self.blank.top, *tops]) + self.setup.cut.clearance

    def is_through(self, feature: Hole | Pocket) -> bool:
        return self.part.floor(feature) <= self.part.bottom + SAME_HEIGHT

    def lowest(self, feature: Hole | Pocket | None = None) -> float:
        """The Z that a flat-ended tool goes down to in a feature, or round the outline."""
        if feature is not None and not self.is_through(feature):
            return self.part.floor(feature)
        return self.part.bottom - self.setup.cut.breakthrough

    def levels(self, cutting: Cutting, top: float, lowest: float) -> list[float]:
        """Equal steps down. The breakthrough goes with the last."""
        stepdown, spare = cutting.stepdown, 0.0 if self.adaptive else cutting.stepdown / 2
        levels = steps_down(top, max(lowest, self.part.bottom), stepdown)
        # On a foot, the breakthrough is a cut like any other.
        if self.blank.bottom < self.part.bottom - SAME_HEIGHT and levels[-1] - lowest > spare:
            return steps_down(top, lowest, stepdown)
        return [*levels[:-1], lowest]

    def obstacles(self, tool: Tool, z: float, stage: int) -> list[tuple[BaseGeometry, float]]:
        """What stands above a tip at `z`, each with how near the tool's axis may come to it."""
        found = []
        for body, area in self.bodies(stage):
            height = body.solid.top - z
            if height > SAME_HEIGHT and not body.sacrificial:
                shank = tool.shank_diameter if height > tool.flute_length else 0
                holder = tool.holder_diameter if height > tool.stickout else 0
                found.append((area, max(tool.diameter, shank, holder) / 2))
        return found
