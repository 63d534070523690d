"""A tool as a body of revolution: flutes with a flat, pointed or round end, then the shank and the holder."""

import math
from dataclasses import dataclass

import numpy as np

from camgen.geometry.vectors import Floats
from camgen.model.tool import Tool, ToolKind

BALL = -1.0  # in place of a cone's slope
END_MILLS = (ToolKind.FLAT, ToolKind.BALL)
AXIAL_TOOLS = (ToolKind.DRILL, ToolKind.REAMER, ToolKind.BORING, ToolKind.TAP)  # they cannot cut sideways
POINTED_TOOLS = (ToolKind.DRILL, ToolKind.SPOT, ToolKind.CHAMFER)


@dataclass(frozen=True)
class Section:
    """A stretch of the tool. Heights are above the tip."""

    name: str
    key: str  # the job's key that keeps it out of trouble
    radius: float
    bottom: float
    top: float
    slope: float = 0.0  # of its lower end: rise for each mm of radius, zero if flat, or BALL


def sections(tool: Tool) -> tuple[Section, Section, Section]:
    """Flutes, shank and holder."""
    key = f"tools.{tool.name}"
    return (
        Section("cutter", f"{key}.diameter", tool.radius, 0.0, tool.flute_length, _slope(tool)),
        Section("shank", f"{key}.flute_length", tool.shank_diameter / 2, tool.flute_length, tool.stickout),
        Section("holder", f"{key}.stickout", tool.holder_diameter / 2, tool.stickout, math.inf),
    )


def end_rise(radius: Floats, slope: Floats, distance: Floats) -> Floats:
    """How far above the tip the end is, at a distance from the axis of at most the radius."""
    round_end = radius - np.sqrt(np.maximum(radius**2 - distance**2, 0.0))
    return np.where(slope == BALL, round_end, slope * np.minimum(distance, radius))


def end_radius(radius: Floats, slope: Floats, height: Floats) -> Floats:
    """The radius at a height above the tip."""
    height = np.maximum(height, 0.0)
    round_end = np.sqrt(radius**2 - np.maximum(radius - height, 0.0) ** 2)
    cone = np.minimum(np.divide(height, slope, out=radius.copy(), where=slope > 0), radius)
    return np.where(slope == BALL, round_end, cone)


def _slope(tool: Tool) -> float:
    if tool.kind is ToolKind.BALL:
        return BALL
    return math.tan(math.radians(90 - tool.point_angle / 2))
