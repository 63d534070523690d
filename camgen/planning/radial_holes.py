"""Plans a ring's radial holes: the table indexes and clamps, and each tool goes once round."""

import math
from dataclasses import dataclass

from camgen.model.radial_hole import RadialHole
from camgen.model.report import Check, Figure, Report, Severity
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis
from camgen.model.tool import Tool, ToolKind, standard_tool
from camgen.model.toolpath import Cycle, CycleKind, Operation, Plan
from camgen.model.turned import TurnedPart
from camgen.planning.feeds import cutting_checks, cutting_data, cutting_notice
from camgen.planning.holemaking import PECK_DEPTH, SPOT_DWELL, SPOT_SHARE
from camgen.planning.holes import (
    LEAST_MOST_STOCK,
    LEAST_SIZING_STOCK,
    SIZING_STOCK,
    pilot_diameter,
    point_length,
)
from camgen.planning.site import APPROACH, HOLDER_GAP
from camgen.planning.spatial.lengths import length_checks, lengthened
from camgen.planning.spatial.motion import Motion, blank_top
from camgen.planning.toolbox import tool_notice
from camgen.planning.wording import failure, size

USUAL_SPOT = 6.0
_VERBS = {ToolKind.SPOT: "Spot", ToolKind.DRILL: "Drill", ToolKind.REAMER: "Ream", ToolKind.BORING: "Bore"}


@dataclass(frozen=True)
class _Visit:
    """What one tool does in every hole."""

    tool: Tool
    bottom: float  # the Z of its tip


def reaches(part: TurnedPart, axis: Axis) -> bool:
    return axis is Axis.X


def choose_tools(part: TurnedPart, setup: TurnedSetup) -> tuple[tuple[Tool, ...], tuple[str, ...]]:
    """Rollers run in these holes, so they are reamed."""
    diameter = round(_holes(part)[0].diameter, 4)
    sizes = {ToolKind.SPOT: USUAL_SPOT, ToolKind.DRILL: pilot_diameter(diameter), ToolKind.REAMER: diameter}
    tools = []
    for number, (kind, tool_diameter) in enumerate(sizes.items(), 1):
        tool = standard_tool(str(kind), number, kind, tool_diameter)
        depth = 0 if kind is ToolKind.SPOT else blank_top(setup) - _through(part, setup, tool).bottom
        tools.append(lengthened(tool, depth, depth + HOLDER_GAP))
    return tuple(tools), tuple(map(tool_notice, tools))


def usual_scallop(part: TurnedPart, setup: TurnedSetup) -> float:
    return 0.0


def assess(part: TurnedPart, setup: TurnedSetup) -> Report:
    if part.mount.axis is not Axis.X:
        return Report(checks=(failure("reach", "Radial holes need the rotary. Leave cut.axes out."),))
    visits, diameter = _visits(part, setup), _holes(part)[0].diameter
    if not visits:
        message = (
            f"No listed tool makes the holes, of diameter {size(diameter)}. List a reamer of that "
            f"size with a drill of {size(pilot_diameter(diameter))}, or a drill of {size(diameter)}."
        )
        return Report(checks=(failure("tools", message, None, diameter),))
    used = [visit.tool for visit in visits]
    checks = [check for visit in visits for check in _lengths(visit, blank_top(setup))]
    if used[-1].kind is ToolKind.DRILL:
        message = f"A drill alone leaves the holes rough and oversize. List a reamer of {size(diameter)}."
        checks.append(Check("hole_finish", False, None, None, message, Severity.ADVICE))
    notices = [notice for tool in used for notice in cutting_notice(tool, setup, cutting_data(tool, setup))]
    notices += [f"tools.{tool.name} is not used." for tool in setup.tools if tool not in used]
    return Report((Figure("axes", 4, "", "Axes"),), (*checks, *cutting_checks(used, setup)), tuple(notices))


def plan(part: TurnedPart, setup: TurnedSetup) -> Plan:
    holes, operations, angle = sorted(_holes(part), key=lambda hole: hole.azimuth), [], 0.0
    for visit in _visits(part, setup):
        operations.append(_round_the_ring(part, setup, visit, holes, angle))
        # The next tool starts at the hole where this one ends, and unwinds A.
        holes, angle = holes[::-1], math.degrees(holes[-1].azimuth)
    return Plan(tuple(operations), Report())


def _holes(part: TurnedPart) -> list[RadialHole]:
    """All of one size."""
    return [hole for hole in part.features if isinstance(hole, RadialHole)]


def _visits(part: TurnedPart, setup: TurnedSetup) -> list[_Visit]:
    """Drilled and then sized if the tools are there, else drilled to size. None if they are not."""
    diameter = _holes(part)[0].diameter
    to_size = [tool for tool in setup.tools if abs(tool.diameter - diameter) <= setup.path_tolerance]
    drills = sorted((tool for tool in setup.tools if tool.kind is ToolKind.DRILL), key=lambda t: -t.diameter)
    ways = [
        [drill, sizer]
        for sizer in to_size
        for drill in drills
        if sizer.kind in (ToolKind.REAMER, ToolKind.BORING) and _is_pilot(drill, sizer)
    ] + [[drill] for drill in drills if drill in to_size]
    if not ways:
        return []
    visits = [_through(part, setup, tool) for tool in ways[0]]
    if spot := next((tool for tool in setup.tools if tool.kind is ToolKind.SPOT), None):
        width = SPOT_SHARE * min(ways[0][0].diameter, spot.diameter)
        depth = min(point_length(spot) * width / spot.diameter, spot.flute_length)
        visits.insert(0, _Visit(spot, _holes(part)[0].outer_radius - depth))
    return visits


def _is_pilot(drill: Tool, sizer: Tool) -> bool:
    most = max(SIZING_STOCK[sizer.kind] * sizer.diameter, LEAST_MOST_STOCK)
    return LEAST_SIZING_STOCK <= round(sizer.diameter - drill.diameter, 6) <= most


def _through(part: TurnedPart, setup: TurnedSetup, tool: Tool) -> _Visit:
    return _Visit(tool, _holes(part)[0].inner_radius - setup.cut.breakthrough - point_length(tool))


def _lengths(visit: _Visit, top: float) -> list[Check]:
    return length_checks(visit.tool, top - visit.bottom, top - visit.bottom + HOLDER_GAP)


def _round_the_ring(
    part: TurnedPart, setup: TurnedSetup, visit: _Visit, holes: list[RadialHole], angle: float
) -> Operation:
    tool, top = visit.tool, blank_top(setup)
    motion = Motion(setup, tool, cutting_data(tool, setup), angle)
    cycle = Cycle(
        CycleKind.BORE, (), top + min(APPROACH, setup.cut.clearance), visit.bottom, motion.cutting.feed
    )
    if tool.kind is ToolKind.SPOT:
        cycle = cycle._replace(kind=CycleKind.DRILL, dwell=SPOT_DWELL)
    elif tool.kind is ToolKind.DRILL:
        deep = top - visit.bottom > PECK_DEPTH * tool.diameter
        cycle = (
            cycle._replace(kind=CycleKind.PECK, peck=tool.diameter)
            if deep
            else cycle._replace(kind=CycleKind.DRILL)
        )
    for hole in holes:
        x = hole.z + part.mount.origin
        motion.over(x, 0.0, math.degrees(hole.azimuth))
        motion.steps.append(cycle._replace(points=((x, 0.0),)))
    return motion.operation(f"{_VERBS[tool.kind]} holes")
