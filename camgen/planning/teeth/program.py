"""Takes the passes of one gap round all of them.

A helical pass is linear in X and A, so it is two blocks: in to the centre gap, where the table turns back,
and out past the other face. There the cutter steps over in air, and the next pass returns on the other flank.
"""

import math
from collections.abc import Iterator, Sequence

from camgen.model.cut import Direction
from camgen.model.report import Figure, Report
from camgen.model.setup import TurnedSetup
from camgen.model.tool import Tool
from camgen.model.toolpath import Line, Operation, Plan, Rapid, Role, Step
from camgen.model.turned import TurnedPart
from camgen.planning.teeth.passes import Place, finishing
from camgen.planning.teeth.tools import Work

ANGLE_DECIMALS = 3  # as a program prints A


def plan(part: TurnedPart, setup: TurnedSetup) -> Plan:
    work = Work(part, setup)
    operations: list[Operation] = []
    for tool, levels in work.roughing:
        name = "Rough roots" if operations and tool is work.finisher else "Rough gaps"
        places = [place for level in levels for place in level.places()]
        operations.append(_operation(work, name, tool, places, Role.ROUGH))
    tool = work.finisher
    places, ridge = finishing(work.gaps.form, tool.radius, setup.scallop)
    laps = places * (1 + setup.cut.spring_passes)
    operations.append(_operation(work, "Finish flanks", tool, laps, Role.FINISH))
    figures = (
        Figure("roughing_passes", work.roughing_passes, "", "roughing passes in a gap"),
        Figure("finishing_passes", 2 * len(places) - 1, "", "finishing passes in a gap"),
        Figure("scallop", ridge, "mm", "highest ridge between passes"),
    )
    return Plan(tuple(operations), Report(figures))


def _operation(work: Work, name: str, tool: Tool, places: Sequence[Place], role: Role) -> Operation:
    form, cut, cutting = work.gaps.form, work.setup.cut, work.cutting(tool)
    # A's last digit is microns at a large radius, so A takes whole digits and X and Y make up the rest.
    sweep = round(math.degrees(form.twist * work.reach(tool)), ANGLE_DECIMALS)
    end, safe = -math.radians(sweep) / form.twist, form.tip_radius + cut.clearance
    steps: list[Step] = []
    for index in range(form.count):
        azimuth = round(360 * index / form.count, ANGLE_DECIMALS)
        rest = form.pitch * index - math.radians(azimuth)
        cos, sin, outer = math.cos(rest), math.sin(rest), azimuth + sweep
        for number, (height, side) in enumerate(_in_turn(places, end < 0, cut.direction)):
            y, z = -(height * sin + side * cos), height * cos - side * sin
            if number == 0:
                steps += [Rapid(end, y, None, outer), Rapid(z=safe)]
            end = -end
            steps += [
                Line(None, y, z, cutting.link_feed, Role.LINK),
                Line(0.0, None, None, cutting.feed, role, azimuth),
                Line(end, None, None, cutting.feed, role, outer),
            ]
        steps.append(Rapid(z=safe))
    return Operation(name, tool, cutting.rpm, cutting.feed, cut.coolant, tuple(steps))


def _in_turn(places: Sequence[Place], forward: bool, direction: Direction) -> Iterator[Place]:
    """Both sides of each place. Toward +X the positive side is on the right, which is climb milling."""
    way = 1 if forward == (direction is Direction.CLIMB) else -1
    for height, side in places:
        for _ in range(2 if side else 1):
            yield Place(height, way * side)
            way = -way
