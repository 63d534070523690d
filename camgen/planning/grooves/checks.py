"""Whether a groove can be cut as it is mounted, with the job's cutters."""

import math

from camgen.model.groove import End
from camgen.model.report import Check
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis
from camgen.model.tool import Tool
from camgen.planning.grooves.passes import MOST_PASSES, span
from camgen.planning.grooves.seat import Seat
from camgen.planning.grooves.tools import kinds, needed_flutes, needed_stickout
from camgen.planning.grooves.work import Work
from camgen.planning.passes import step_count
from camgen.planning.spatial.path import SAME_PLACE
from camgen.planning.tooling import length_checks
from camgen.planning.wording import at_most, failure, size

LEAST_PATH_SHARE = 0.1  # of the tolerance; with less left by rounding, blocks get absurdly short
MOST_FLANKS = 12_000  # passes times flanks; that is a program of many megabytes
LEAST_EMBRACE = math.radians(35)  # of a ball, on each side, for a groove that still guides it
SHALLOWER_SHARE = 0.9  # of the depth that would just do if the cam's surface were flat
_WAYS = {Axis.Z: "upright, on three axes", Axis.X: "on the rotary"}


def unreachable(seat: Seat) -> Check:
    part, groove = seat.part, seat.groove
    others = {axis: Seat(part.mounted(axis), groove) for axis in Axis}
    if way := next((axis for axis, other in others.items() if other.reached), None):
        message = (
            f"No cutter reaches all of the {groove.name} {_WAYS[seat.axis]}: {_obstacle(seat)}. "
            f"Set cut.axes = {3 if way is Axis.Z else 4}, or leave the key out, to cut it {_WAYS[way]}."
        )
    else:
        reasons = "; ".join(f"{_WAYS[axis]}, {_obstacle(others[axis])}" for axis in (Axis.Z, Axis.X))
        ways = dict.fromkeys([part.in_pieces, *map(_shallower, others.values())])
        ways_out = ", or ".join(filter(None, ways)) or "cut it on five axes, from the DXF or the STL"
        message = f"No cutter reaches all of the {groove.name}: {reasons}. Instead, {ways_out}."
    return failure("reach", message)


def _shallower(seat: Seat) -> str:
    """A round groove hangs over from its edge down, so less of it may do."""
    groove = seat.groove
    if groove.end is not End.BALL or seat.one_wall or not seat.undercut:
        return ""
    angle = min(span(wall) for wall in seat.walls) - seat.undercut
    depth = math.floor(10 * SHALLOWER_SHARE * groove.radius * (1 - math.cos(angle))) / 10
    return f"make the {groove.name} about {size(depth)} deep" if angle >= LEAST_EMBRACE and depth else ""


def _obstacle(seat: Seat) -> str:
    carrier = seat.groove.curve.carrier
    if seat.axis is Axis.X and carrier.facing < 0 and not carrier.planar:
        return "it lies inside the ring"
    if seat.undercut:
        return f"a wall hangs over by {math.degrees(seat.undercut):.3g}°"
    if seat.groove.end is End.FLAT:
        return "its floor is not square to the cutter"
    return "its walls lean against the cutter's axis"


def no_cutter(seat: Seat, setup: TurnedSetup) -> Check:
    body, wanted, name = 2 * seat.groove.radius, kinds(seat), seat.groove.name
    if large := [tool for tool in setup.tools if tool.kind in wanted]:
        tool = min(large, key=lambda tool: tool.diameter)
        message = (
            f"tools.{tool.name}.diameter is {tool.diameter:.8g} mm, and would cut the {name} "
            f"{size(tool.diameter - body, math.ceil)} too wide."
        )
        return failure("cutter_diameter", f"{message} Give {at_most(body)}.", tool.diameter, body)
    message = (
        f"Cut {_WAYS[seat.axis]}, the {name} can be made only by a {wanted[0]} cutter, and none is listed. "
        f'List a tool with kind = "{wanted[0]}" and a diameter of {at_most(body)}.'
    )
    return failure("tools", message, None, body)


def work_checks(work: Work) -> list[Check]:
    checks = [_rounding(work), _passes(work)]
    if all(check.ok for check in checks):
        checks += [
            check for tool in dict.fromkeys((work.rougher, work.finisher)) for check in _lengths(work, tool)
        ]
    return checks


def _lengths(work: Work, tool: Tool) -> list[Check]:
    return length_checks(tool, needed_flutes(work, tool), needed_stickout(work, tool))


def _rounding(work: Work) -> Check:
    tolerance, least = work.setup.tolerance, math.ceil(1e4 * work.rounding / (1 - LEAST_PATH_SHARE)) / 1e4
    message = (
        f"cut.tolerance is {tolerance:g} mm, and must be at least {least:g} mm: the program's last digits "
        f"alone can move the cutter by {work.rounding:.4f} mm."
    )
    return Check("tolerance", tolerance >= least, tolerance, least, message)


def _passes(work: Work) -> Check:
    """A guard against a cutter, a step or a scallop so small that planning would never end."""
    seat, cutting, finish = work.seat, work.cutting(work.rougher), work.finish
    groove = seat.groove
    across = 2 * groove.curve.amplitude if seat.one_wall else 2 * (groove.radius - work.rougher.radius)
    down = max(wall.high for wall in seat.walls) - min(wall.low for wall in seat.walls)
    count = len(finish.tracks) + step_count(across, cutting.stepover) * step_count(down, cutting.stepdown)
    most = MOST_FLANKS // (2 * max(groove.curve.periods, len(seat.repeats)))
    reached = max(finish.scallop, finish.form_error) <= work.setup.scallop + SAME_PLACE
    message = f"Cutting the {groove.name} takes about {count} passes, and the most allowed is {most}."
    if not reached:
        message = f"{MOST_PASSES} passes over a wall do not bring it within {work.setup.scallop:g} mm."
    if count > most or not reached:
        message += " Use a larger cutter, or raise cut.scallop, cut.stepover or cut.stepdown."
    return Check("passes", count <= most and reached, count, most, message)
