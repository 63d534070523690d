"""What planners share in choosing tools and in speaking of them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

from camgen.model.report import Check, Report
from camgen.model.setup import TurnedSetup
from camgen.model.tool import Tool
from camgen.planning.feeds import Cutting, cutting_report
from camgen.planning.wording import at_least, size

SAME_SIZE = 1e-6
SPARE_LENGTH = 2.0  # mm that an assumed tool has over what it needs
MINIATURE = 3.0  # mm: a thinner cutter is ground on a standard shank
MINIATURE_SHANK = 4.0  # mm; where this clears, so do shanks of 3 mm and 1/8 in


def on_real_shank(tool: Tool) -> Tool:
    """Its `flute_length` is then the reach of flutes and neck together."""
    return replace(tool, shank_diameter=MINIATURE_SHANK) if tool.diameter < MINIATURE else tool


def largest_size(sizes: Iterable[float], most: float, otherwise: float) -> float:
    """Of a catalogue's diameters."""
    return float(max((each for each in sizes if each <= most + SAME_SIZE), default=otherwise))


def tool_notice(tool: Tool) -> str:
    """For one that the job does not list."""
    shank = f" on a shank of {size(tool.shank_diameter)}" if tool.shank_diameter != tool.diameter else ""
    return (
        f"Assumed T{tool.number}, tools.{tool.name}: {tool.kind.noun} of {size(tool.diameter)}, "
        f"flutes {size(tool.flute_length)} long{shank}, "
        f"{size(tool.stickout)} out of a holder of {size(tool.holder_diameter)}."
    )


def use_report(cuttings: Mapping[Tool, Cutting], setup: TurnedSetup) -> Report:
    """How the tools that have work are run, and which have none."""
    unused = tuple(f"tools.{tool.name} is not used." for tool in setup.tools if tool not in cuttings)
    return cutting_report(cuttings, setup) + Report(notices=unused)


def length_checks(tool: Tool, flutes: float, stickout: float) -> list[Check]:
    checks = []
    for key, has, need, reason in (
        ("flute_length", tool.flute_length, flutes, "the shank to stay off the walls"),
        ("stickout", tool.stickout, stickout, "the holder to clear the blank"),
    ):
        message = f"tools.{tool.name}.{key} is {size(has)}, and must be {at_least(need)} for {reason}."
        checks.append(Check(key, has >= need - SAME_SIZE, has, round(need, 6), message))
    return checks


def lengthened(tool: Tool, flutes: float, stickout: float) -> Tool:
    flutes = max(tool.flute_length, math.ceil(flutes + SPARE_LENGTH))
    stickout = max(tool.stickout, flutes + SPARE_LENGTH, math.ceil(stickout + SPARE_LENGTH))
    return replace(tool, flute_length=flutes, stickout=stickout)
