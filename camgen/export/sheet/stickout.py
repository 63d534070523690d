"""How short each tool may be set. The blank counts as whole, so the answer errs on the long side."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from camgen.export.trace import trace_moves
from camgen.geometry.regions import to_shapely
from camgen.geometry.vectors import Floats, norm, runs
from camgen.model.move import Move
from camgen.model.setup import AnySetup
from camgen.model.solid import Axis, Prism, Solid
from camgen.model.tool import Tool

HOLDER_CLEARANCE = 1.0  # mm under the holder's face
_SAG = 0.05  # mm
_FINEST_GRID = 0.25  # mm
_MOST_POINTS = 500_000


def least_stickout(tool: Tool, moves: Sequence[Move], setup: AnySetup) -> float:
    """In whole mm, and never more than the job's, which is the one that was simulated."""
    need = tool.flute_length
    own = [move for move in moves if move.state.tool == tool.number]
    for stage in {move.state.stage for move in own}:
        tips, grid = _lowest_tips([move for move in own if move.state.stage == stage])
        held_by = (body.solid for body in setup.workholding if stage in body.stages)
        for solid in (setup.stock.solid, *held_by):
            rise = _height_near(solid, tips, tool.holder_diameter / 2 + 2 * grid) - tips[:, 2]
            need = max(need, rise.max(initial=-np.inf) + HOLDER_CLEARANCE)
    return min(math.ceil(need - 1e-6), tool.stickout)


def _lowest_tips(moves: Sequence[Move]) -> tuple[Floats, float]:
    """The lowest that the tip comes in each cell of a grid on the machine's table, and the grid's pitch."""
    trace = trace_moves([m._replace(start=(*m.start[:3], 0.0), end=(*m.end[:3], 0.0)) for m in moves], _SAG)
    travel = trace.ends - trace.starts
    grid = max(_FINEST_GRID, float(norm(travel).sum()) / _MOST_POINTS)
    counts = np.ceil(norm(travel) / grid).astype(np.intp) + 1
    chord, step = runs(counts + 1)
    tips = trace.starts[chord] + travel[chord] * (step / counts[chord])[:, None]
    tips = tips[np.argsort(tips[:, 2])]
    return tips[np.unique(np.round(tips[:, :2] / grid) @ (1, 1j), return_index=True)[1]], grid


def _height_near(solid: Solid, tips: Floats, reach: float) -> Floats:
    """Of the solid's highest point within `reach` of each tip's axis; -inf where there is none."""
    if isinstance(solid, Prism):
        area = to_shapely([solid.outline, *solid.holes], _SAG).buffer(reach)
        return np.where(shapely.contains_xy(area, tips[:, 0], tips[:, 1]), solid.top, -np.inf)
    heights = np.full(len(tips), -np.inf)
    corners = solid.section.flatten(_SAG)
    for (near, inner), (far, outer) in zip(
        np.minimum(corners[:-1], corners[1:]), np.maximum(corners[:-1], corners[1:]), strict=True
    ):
        if solid.axis is Axis.Z:
            over, height = (norm(tips) > inner - reach) & (norm(tips) < outer + reach), far
        else:
            beside = np.maximum(np.abs(tips[:, 1]) - reach, 0)
            over = (tips[:, 0] > near - reach) & (tips[:, 0] < far + reach) & (beside < outer)
            height = np.sqrt(np.maximum(outer**2 - beside**2, 0))
        heights = np.where(over, np.maximum(heights, height), heights)
    return heights
