"""Plans a ring's radial holes: the table indexes and clamps, and each tool goes once round."""

import math
from dataclasses import dataclass

from camgen.model.radial_hole import RadialHole
from camgen.model.report import Check, Figure, Report, Severity
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis
from camgen.model.tool import Tool, ToolKind, standard_tool
from camgen.model.toolpath import Operation, Plan
from camgen.model.turned import TurnedPart
from camgen.planning.drilling import (
    CHIP_ROOM,
    SIZERS,
    VERBS,
    cycle,
    is_pilot,
    no_breakthrough,
    pilot_diameter,
    point_length,
    sizing_breakthrough,
    spot_depth,
)
from camgen.planning.feeds import cutting_data
from camgen.planning.heights import HOLDER_GAP, approach_z
from camgen.planning.spatial.motion import Motion, blank_top
from camgen.planning.tooling import length_checks, lengthened, tool_notice, use_report
from camgen.planning.wording import failure, size

USUAL_SPOT = 6.0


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
        depth = (
            0
            if kind is ToolKind.SPOT
            else blank_top(setup) - _through(part, setup, tool, ToolKind.REAMER).bottom
        )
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
    if used[-1].kind in SIZERS and not setup.cut.breakthrough:
        return Report(checks=(no_breakthrough(used[-1]),))
    checks = [check for visit in visits for check in _lengths(visit, blank_top(setup))]
    if used[-1].kind is ToolKind.DRILL:
        message = f"A drill alone leaves the holes rough and oversize. List a reamer of {size(diameter)}."
        checks.append(Check("hole_finish", False, None, None, message, Severity.ADVICE))
    use = use_report({tool: cutting_data(tool, setup) for tool in used}, setup)
    return Report((Figure("axes", 4, "", "Axes"),), tuple(checks)) + use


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
    """Drilled and then sized if the tools are there, else drilled to size. Empty if they are not."""
    diameter = _holes(part)[0].diameter
    to_size = [tool for tool in setup.tools if abs(tool.diameter - diameter) <= setup.path_tolerance]
    drills = sorted((tool for tool in setup.tools if tool.kind is ToolKind.DRILL), key=lambda t: -t.diameter)
    ways = [
        [drill, sizer]
        for sizer in to_size
        for drill in drills
        if sizer.kind in SIZERS and is_pilot(drill, sizer, sizer.diameter)
    ] + [[drill] for drill in drills if drill in to_size]
    if not ways:
        return []
    visits = [_through(part, setup, tool, ways[0][-1].kind) for tool in ways[0]]
    if spot := next((tool for tool in setup.tools if tool.kind is ToolKind.SPOT), None):
        visits.insert(0, _Visit(spot, _holes(part)[0].outer_radius - spot_depth(spot, ways[0][0])))
    return visits


def _through(part: TurnedPart, setup: TurnedSetup, tool: Tool, last: ToolKind) -> _Visit:
    """`last` is the kind of the hole's last tool."""
    hole, beyond = _holes(part)[0], setup.cut.breakthrough
    if last in SIZERS:
        beyond = sizing_breakthrough(last, hole.diameter, beyond) + (0.0 if tool.kind is last else CHIP_ROOM)
    return _Visit(tool, hole.inner_radius - beyond - point_length(tool))


def _lengths(visit: _Visit, top: float) -> list[Check]:
    return length_checks(visit.tool, top - visit.bottom, top - visit.bottom + HOLDER_GAP)


def _round_the_ring(
    part: TurnedPart, setup: TurnedSetup, visit: _Visit, holes: list[RadialHole], angle: float
) -> Operation:
    tool, top = visit.tool, blank_top(setup)
    motion = Motion(setup, tool, cutting_data(tool, setup), angle)
    start_z = approach_z(top, setup.cut)
    for hole in holes:
        x = hole.z + part.mount.origin
        motion.over(x, 0.0, math.degrees(hole.azimuth))
        motion.steps.append(cycle(tool, ((x, 0.0),), start_z, top, visit.bottom, motion.cutting.feed))
    return motion.operation(f"{VERBS[tool.kind]} holes")
