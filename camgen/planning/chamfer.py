"""Breaks the top edges at 45°."""

import math
from collections.abc import Sequence

import numpy as np

from camgen.model.errors import CheckFailed
from camgen.model.tool import Tool, ToolKind
from camgen.model.toolpath import Operation
from camgen.model.wording import spoken
from camgen.planning.access import CONE_RIM, Access
from camgen.planning.cavities import Cavity
from camgen.planning.feeds import Cutting, cutting_data
from camgen.planning.finishing import Finishing, Lap
from camgen.planning.holemaking import round_lap
from camgen.planning.motion import Motion
from camgen.planning.site import Site
from camgen.planning.wording import at_least, at_most, failure, size

POINT_ANGLE = 90.0
STAND_OFF = 0.5  # mm from the wall to the tip, which cuts badly and so hangs in the air
LEAST_STAND_OFF = 0.1
FLOOR_GAP = 0.1  # mm under the tip, in a blind cavity or over a tab


def least_chamfer_diameter(width: float) -> float:
    return 2 * (width + LEAST_STAND_OFF + CONE_RIM)


def choose_chamfer_tool(site: Site, cavities: Sequence[Cavity]) -> Tool:
    """A chamfer mill, or else a spot drill."""
    width = site.setup.cut.chamfer
    least = least_chamfer_diameter(width)
    listed = [*site.tools(ToolKind.CHAMFER), *site.tools(ToolKind.SPOT)]
    tools = [tool for tool in listed if tool.point_angle == POINT_ANGLE and tool.diameter >= least]
    if not tools:
        message = (
            f'cut.chamfer is {size(width)}, and no listed tool cuts that. Add one of kind "chamfer" '
            f"with a point_angle of 90 and a diameter of {at_least(least)}."
        )
        raise CheckFailed.of(failure("tools", message, None, least))
    for cavity in cavities:
        if (most := _headroom(site, cavity) - LEAST_STAND_OFF) < width:
            message = f"cut.chamfer is {size(width)}, too deep for {spoken(cavity.name)}."
            raise CheckFailed.of(failure("chamfer", f"{message} Give {at_most(max(most, 0))}.", width, most))
    faults = [
        next(filter(None, (chamfer_access(site, c, tool).fault() for c in cavities)), None) for tool in tools
    ]
    if faults[0] and all(faults):
        raise CheckFailed.of(faults[0])
    return tools[faults.index(None)]


def chamfer_access(site: Site, cavity: Cavity, tool: Tool) -> Access:
    stand_off = _stand_off(site, cavity, tool)
    path = cavity.area.buffer(-stand_off if cavity.wall.inside else stand_off).boundary
    tip = site.part.top - site.setup.cut.chamfer - stand_off
    name = f"chamfer of {spoken(cavity.name)}"
    return Access(site, tool, name, path.buffer(tool.radius), site.part.top, tip, cavity.stage, path)


def chamfer_cutting(site: Site, tool: Tool) -> Cutting:
    """Only the end of a spot drill's cone cuts, so it turns much faster than it does to spot."""
    return cutting_data(tool, site.setup, depth=site.setup.cut.chamfer + STAND_OFF)


def chamfering(site: Site, cavities: Sequence[Cavity], tool: Tool) -> Operation:
    """The cavities are all of one stage."""
    motion = Motion(site, tool, cavities[0].stage, chamfer_cutting(site, tool))
    lap = Lap(motion.cutting.feed, site.climb, wear=False)
    for cavity in cavities:
        stand_off = _stand_off(site, cavity, tool)
        tip = site.part.top - site.setup.cut.chamfer - stand_off
        if cavity.hole:
            radius = cavity.hole.diameter / 2 - stand_off
            passes = [round_lap(np.array(cavity.hole.centre), radius, lap)]
        else:
            obstacles = site.obstacles(tool, tip, cavity.stage)
            passes = Finishing(cavity.name, cavity.wall, stand_off, 0.0, obstacles).passes(lap)
        motion.cut(passes, site.part.top, [tip])
    return motion.operation("Chamfer")


def _headroom(site: Site, cavity: Cavity) -> float:
    """How far below the top the tip may go."""
    floor = max(cavity.lowest, site.part.bottom)
    if cavity.framed:
        floor += max((tab.height for tab in site.setup.tabs), default=0.0)
    return site.part.top - floor - FLOOR_GAP


def _stand_off(site: Site, cavity: Cavity, tool: Tool) -> float:
    width = site.setup.cut.chamfer
    in_hole = cavity.hole.diameter / 4 if cavity.hole else math.inf
    return min(STAND_OFF, tool.radius - CONE_RIM - width, _headroom(site, cavity) - width, in_hole)
