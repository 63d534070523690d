"""The cutters for a part's teeth, and the share of the work that each takes."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis
from camgen.model.tool import Tool, ToolKind, standard_tool
from camgen.model.tooth_gaps import ToothGaps, tooth_gaps
from camgen.model.turned import TurnedPart
from camgen.planning.feeds import MILLS, Cutting, cutting_data
from camgen.planning.teeth.passes import Level, largest_ball, levels, lowest_height
from camgen.planning.tooling import largest_size, on_real_shank, tool_notice
from camgen.planning.turned import USUAL_SCALLOP

DIAMETERS = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20)
ROOT_SHARE = 0.95  # of the largest ball: one that fills the fillet chatters in it
ROUGHER_SHARE = 0.45  # of a tooth's height: an end mill so wide gets most of the way down
ALLOWANCE_SHARE = 0.05  # of the finishing cutter's diameter
STEPOVER_SHARES = {ToolKind.FLAT: 0.7, ToolKind.BALL: 0.5}  # wide, since the stepdown is a slot's
SHANK_GAP = 0.2  # mm, at least, between the tips and the shank of a cutter that we choose
RUN_OUT = 0.5  # mm between the cutter and the part's face, where it steps over


class Roughing(NamedTuple):
    tool: Tool
    levels: list[Level]


@dataclass(frozen=True)
class Work:
    part: TurnedPart
    setup: TurnedSetup

    @property
    def gaps(self) -> ToothGaps:
        return tooth_gaps(self.part)

    @cached_property
    def finisher(self) -> Tool:
        """The smallest ball cutter."""
        return min(
            (tool for tool in self.setup.tools if tool.kind is ToolKind.BALL), key=lambda t: t.diameter
        )

    @property
    def allowance(self) -> float:
        given = self.setup.cut.finish_allowance
        return max(ALLOWANCE_SHARE * self.finisher.diameter if given is None else given, self.setup.tolerance)

    @cached_property
    def roughing(self) -> tuple[Roughing, ...]:
        """Each mill goes on from where the wider one before it stopped, and the finisher comes last."""
        form, found = self.gaps.form, []
        others = (tool for tool in self.setup.tools if tool.kind in MILLS and tool is not self.finisher)
        top = form.tip_radius
        for tool in (*sorted(others, key=lambda tool: -tool.diameter), self.finisher):
            bottom, cutting = lowest_height(form, tool, self.allowance), self.cutting(tool)
            if bottom > top - self.allowance:
                continue
            heights = np.linspace(top, bottom, math.ceil((top - bottom) / cutting.stepdown) + 1)[1:]
            found.append(Roughing(tool, levels(form, tool, heights, cutting.stepover, self.allowance)))
            # Beside a ball's tip the stock stands higher.
            top = min(top, bottom + (tool.radius - self.finisher.radius) * (tool.kind is ToolKind.BALL))
        return tuple(found)

    @property
    def roughing_passes(self) -> int:
        """In one gap."""
        return sum(level.passes for each in self.roughing for level in each.levels)

    @property
    def tools(self) -> tuple[Tool, ...]:
        return tuple(dict.fromkeys((*(each.tool for each in self.roughing), self.finisher)))

    def reach(self, tool: Tool) -> float:
        """How far from the middle plane a pass ends."""
        return self.part.top + tool.radius + RUN_OUT

    def cutting(self, tool: Tool) -> Cutting:
        """The steps left on a flank are no higher than the finisher's radius, unless the job says so."""
        usual, cut = cutting_data(tool, self.setup), self.setup.cut
        widest = STEPOVER_SHARES[tool.kind] * tool.diameter
        return replace(
            usual,
            stepover=min(usual.stepover, widest) if cut.stepover else widest,
            stepdown=min(usual.stepdown, tool.flute_length if cut.stepdown else self.finisher.radius),
        )


def reaches(part: TurnedPart, axis: Axis) -> bool:
    return axis is Axis.X and not tooth_gaps(part).form.internal


def usual_scallop(part: TurnedPart, setup: TurnedSetup) -> float:
    return USUAL_SCALLOP


def choose_tools(part: TurnedPart, setup: TurnedSetup) -> tuple[tuple[Tool, ...], tuple[str, ...]]:
    gaps = tooth_gaps(part)
    ball = standard_diameter(min(ROOT_SHARE * largest_ball(gaps.form), gaps.centre_gap))
    flat = standard_diameter(min(ROUGHER_SHARE * gaps.form.height, gaps.centre_gap))
    flutes = math.ceil(2 * (gaps.form.height + SHANK_GAP)) / 2
    usual = standard_tool("rough", 1, ToolKind.FLAT, flat), standard_tool("finish", 2, ToolKind.BALL, ball)
    tools = tuple(on_real_shank(tool.with_flutes(max(tool.flute_length, flutes))) for tool in usual)
    return tools, tuple(map(tool_notice, tools))


def standard_diameter(most: float) -> float:
    return largest_size(DIAMETERS, most, DIAMETERS[0])
