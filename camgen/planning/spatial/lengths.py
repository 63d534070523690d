"""Holds a tool to the length of flute and the stick-out that its work needs."""

import math
from dataclasses import replace

from camgen.model.report import Check
from camgen.model.tool import Tool
from camgen.planning.spatial.path import SAME_PLACE
from camgen.planning.wording import at_least, size

SPARE_LENGTH = 2.0  # mm that an assumed tool has over what it needs


def length_checks(tool: Tool, flutes: float, stickout: float) -> list[Check]:
    checks = []
    for key, has, need, reason in (
        ("flute_length", tool.flute_length, flutes, "the shank to stay off the walls"),
        ("stickout", tool.stickout, stickout, "the holder to clear the blank"),
    ):
        message = f"tools.{tool.name}.{key} is {size(has)}, and must be {at_least(need)} for {reason}."
        checks.append(Check(key, has >= need - SAME_PLACE, has, round(need, 6), message))
    return checks


def lengthened(tool: Tool, flutes: float, stickout: float) -> Tool:
    flutes = max(tool.flute_length, math.ceil(flutes + SPARE_LENGTH))
    stickout = max(tool.stickout, flutes + SPARE_LENGTH, math.ceil(stickout + SPARE_LENGTH))
    return replace(tool, flute_length=flutes, stickout=stickout)
