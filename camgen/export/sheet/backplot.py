"""What the page's script needs to play a program: plain data, with long arrays packed as base64."""

import base64
import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from camgen.export.faults import Fault
from camgen.export.sheet.bodies import edges, part_faces
from camgen.export.strokes import LOOKS, move_strokes
from camgen.export.trace import Trace
from camgen.geometry.vectors import Floats, Ints
from camgen.model.design import Part
from camgen.model.move import Program
from camgen.model.setup import AnySetup
from camgen.model.tool import Tool, ToolKind

_HOLDER_SHOWN = 20.0  # mm of its length
_NO_TOOL = -1


def path_data(
    program: Program, trace: Trace, seconds: Floats, operations: Ints, tools: Sequence[Tool]
) -> dict[str, object]:
    """The chords' ends on the part, and one entry for each move that has chords."""
    rows, counts = np.unique(trace.moves, return_counts=True)
    moves = [program.moves[row] for row in rows]
    turns = np.nan_to_num([(move.start[3], move.end[3]) for move in moves])
    ends = np.cumsum(seconds)[rows]
    jumps = np.flatnonzero((trace.starts != np.roll(trace.ends, 1, axis=0)).any(axis=1))
    strokes = move_strokes(program, {tool.number: tool for tool in tools})[rows]
    return {
        "ends": _packed(trace.ends, "<f4"),
        "starts": {int(chord): _listed(trace.starts[chord]) for chord in jumps},
        "counts": _packed(counts, "<i4"),
        "turns": _packed(turns, "<f4") if turns.any() else None,
        "times": _packed(np.column_stack([ends - seconds[rows], ends]), "<f8"),
        "lines": _packed([move.line for move in moves], "<i4"),
        "operations": _packed(operations[rows], "<i4"),
        "toolNumbers": _packed([_NO_TOOL if m.state.tool is None else m.state.tool for m in moves], "<i2"),
        "stages": _packed([move.state.stage for move in moves], "<i2"),
        "strokes": _packed(strokes, "u1"),
        "looks": {
            int(stroke): {
                "label": label,
                "colour": look["color"],
                "width": look["linewidth"],
                "dashed": "linestyle" in look,
            }
            for stroke, (label, look) in LOOKS.items()
            if stroke in strokes
        },
        "text": program.text,
    }


def scene_data(part: Part, setup: AnySetup, faults: Sequence[Fault]) -> dict[str, object]:
    return {
        "faces": [
            {"normal": _listed(face.normal), "loops": [*map(_listed, face.loops)], "last": face.last}
            for face in part_faces(part)
        ],
        "blank": [*map(_listed, edges(setup.stock.solid))],
        "workholding": [
            {"stages": body.stages, "edges": [*map(_listed, edges(body.solid))]} for body in setup.workholding
        ],
        "tools": {tool.number: _tool_parts(tool) for tool in setup.tools},
        "faults": [
            {"number": fault.number, "place": _listed(fault.place), "chord": fault.chord}
            for fault in faults
            if fault.place is not None
        ],
        "scale": setup.units.scale,
    }


def _tool_parts(tool: Tool) -> dict[str, list[tuple[float, float]]]:
    """Each a convex body of revolution, as (height above the tip, radius)."""
    if tool.kind is ToolKind.BALL:
        angles = np.linspace(0, math.pi / 2, 9)
        tip = [(tool.radius * (1 - math.cos(angle)), tool.radius * math.sin(angle)) for angle in angles]
    else:
        tip = [(0.0, 0.0), (tool.radius / math.tan(math.radians(tool.point_angle / 2)), tool.radius)]
    shank, holder = tool.shank_diameter / 2, tool.holder_diameter / 2
    return {
        "flutes": [*tip, (tool.flute_length, tool.radius)],
        "shank": [(tool.flute_length, shank), (tool.stickout, shank)],
        "holder": [(tool.stickout, holder), (tool.stickout + _HOLDER_SHOWN, holder)],
    }


def _packed(values: ArrayLike, kind: str) -> str:
    return base64.b64encode(np.asarray(values).astype(kind).tobytes()).decode("ascii")


def _listed(points: Floats) -> list[float]:
    return list((np.round(points, 3) + 0.0).ravel().tolist())
