"""A tool from the side, to scale."""

import math

import numpy as np
import shapely
from matplotlib.axes import Axes

from camgen.export import style
from camgen.geometry.vectors import Floats
from camgen.model.tool import Tool, ToolKind


def flutes_outline(tool: Tool) -> Floats:
    """The right half, anticlockwise from the tip: distances from the axis, and heights above the tip."""
    radius, top = tool.radius, tool.flute_length
    if tool.kind is ToolKind.BALL:
        angles = np.linspace(0, math.pi / 2, 25)
        end = radius * np.column_stack([np.sin(angles), 1 - np.cos(angles)])
    else:
        end = np.array([(0, 0), (radius, min(radius / math.tan(math.radians(tool.point_angle) / 2), top))])
    return np.vstack([end, (radius, top), (0, top)])


def draw_tool(axes: Axes, tool: Tool, tip: float, axis: float = 0.0) -> None:
    """Upright, with its tip at (`axis`, `tip`) and its holder running out of the top of the panel."""
    half, flutes, face = flutes_outline(tool), tip + tool.flute_length, tip + tool.stickout
    whole = np.vstack([half, half[-2:0:-1] * (-1, 1)])
    style.fill(axes, shapely.Polygon(np.add(whole, (axis, tip))), style.CUTTER, 22)
    shank, holder, top = tool.shank_diameter / 2, tool.holder_diameter / 2, axes.get_ylim()[1] + tool.stickout
    style.fill(axes, shapely.box(axis - shank, flutes, axis + shank, face), style.SHANK, 21)
    style.fill(axes, shapely.box(axis - holder, face, axis + holder, max(top, face)), style.HOLDER, 21)
