"""Whether a groove can be cut as it is mounted, with the job's cutters."""

import math

from camgen.model.groove import End
from camgen.model.report import Check
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis
from camgen.model.tool import Tool
from camgen.planning.grooves.passes import MOST_PASSES
from camgen.planning.grooves.seat import Seat
from camgen.planning.grooves.tools import kinds, needed_flutes, needed_stickout
from camgen.planning.grooves.work import Work
from camgen.planning.passes import step_count
from camgen.planning.spatial.path import SAME_PLACE

LEAST_PATH_SHARE = 0.1  # of the tolerance; with less left by rounding, blocks get absurdly short
MOST_FLANKS = 12_000  # passes times flanks; that is a program of many megabytes
_WAYS = {Axis.Z: "upright, on three axes", Axis.X: "on the rotary"}


def unreachable(seat: Seat) -> Check:
    part, groove = seat.part, seat.groove
    others = {axis: Seat(part.mounted(axis), groove) for axis in Axis}
    if way := next((axis for axis, other in others.items() if other.reached), None):
        message = (
            f"no cutter reaches all of the {groove.name} {_WAYS[seat.axis]}: {_obstacle(seat)}. "
            f"Set cut.axes = {3 if way is Axis.Z else 4}, or leave the key out, to cut it {_WAYS[way]}."
        )
    else:
        reasons = "; ".join(f"{_WAYS[axis]}, {_obstacle(others[axis])}" for axis in (Axis.Z, Axis.X))
        way_out = part.in_pieces or "cut it on five axes, from the DXF or the STL"
        message = f"no cutter reaches all of the {groove.name}: {reasons}. Instead, {way_out}."
    return Check("reach", False, math.degrees(seat.undercut), 0.0, message)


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
    body, wanted = 2 * seat.groove.radius, kinds(seat)
    large = [tool for tool in setup.tools if tool.kind in wanted]
    if large:
        tool = min(large, key=lambda tool: tool.diameter)
        message = (
            f"tools.{tool.name}.diameter is {tool.diameter:g} mm, and would cut the {seat.groove.name} too wide. "
            f"Give at most {body:g} mm."
        )
        return Check("cutter", False, tool.diameter, body, message)
    message = (
        f"cut {_WAYS[seat.axis]}, the {seat.groove.name} needs a {wanted[0]} cutter, and the job lists none. "
        f'Add a tool with kind = "{wanted[0]}" and a diameter of at most {body:g} mm.'
    )
    return Check("cutter", False, None, body, message)


def work_checks(work: Work) -> list[Check]:
    checks = [_rounding(work), _passes(work)]
    if all(check.ok for check in checks):
        checks += [
            check for tool in dict.fromkeys((work.rougher, work.finisher)) for check in _lengths(work, tool)
        ]
    return checks


def _lengths(work: Work, tool: Tool) -> list[Check]:
    checks = []
    for size, need, reason in (
        ("flute_length", needed_flutes(work, tool), "the shank to stay off the walls"),
        ("stickout", needed_stickout(work, tool), "the holder to clear the blank"),
    ):
        value, least = getattr(tool, size), math.ceil(10 * need - SAME_PLACE) / 10
        message = f"tools.{tool.name}.{size} is {value:g} mm, and must be at least {least:g} mm for {reason}."
        checks.append(Check(size, value >= need - SAME_PLACE, value, least, message))
    return checks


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
    message = f"the {groove.name} takes about {count} passes, and at most {most} are planned."
    if not reached:
        message = f"{MOST_PASSES} passes over a wall do not bring it within {work.setup.scallop:g} mm."
    if count > most or not reached:
        message += " Use a larger cutter, or raise cut.scallop, cut.stepover or cut.stepdown."
    return Check("passes", count <= most and reached, count, most, message)
