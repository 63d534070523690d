"""Spotting, drilling, reaming and boring: what holds for a hole in any kind of part."""

import math

from camgen.geometry.vectors import Point
from camgen.model.report import Check
from camgen.model.tool import Tool, ToolKind
from camgen.model.toolpath import Cycle, CycleKind
from camgen.planning.wording import failure

PECK_DEPTH = 3.0  # drill diameters: a deeper hole is pecked, a diameter at a time
SPOT_SHARE = 0.6  # of the drill's diameter, or the spot drill's if that is less
SPOT_DWELL = 0.1  # seconds
LEAST_SIZING_STOCK = 0.05  # mm on the diameter; on less a reamer or a finishing mill only rubs
SIZING_STOCK = {ToolKind.REAMER: 0.05, ToolKind.BORING: 0.1, ToolKind.FLAT: 0.1}  # most, of its diameter
LEAST_MOST_STOCK = 0.3  # mm on the diameter that even the smallest of them takes
REAMER_BEVEL = 0.1  # of its diameter
LONGEST_BEVEL = 1.5  # mm
# A through hole is blind in a foot, a base or a mandrel, and a reamer or a boring head cannot cut its floor.
CHIP_ROOM = 2.0  # mm of the pilot's full diameter beyond their tip
SIZERS = (ToolKind.BORING, ToolKind.REAMER)

VERBS = {ToolKind.SPOT: "Spot", ToolKind.DRILL: "Drill", ToolKind.REAMER: "Ream", ToolKind.BORING: "Bore"}


def point_length(tool: Tool) -> float:
    return tool.radius / math.tan(math.radians(tool.point_angle / 2)) if tool.point_angle < 180 else 0.0


def spot_depth(spot: Tool, drill: Tool) -> float:
    width = SPOT_SHARE * min(drill.diameter, spot.diameter)
    return min(point_length(spot) * width / spot.diameter, spot.flute_length)


def sizing_breakthrough(kind: ToolKind, diameter: float, breakthrough: float) -> float:
    """How far a reamer or a boring head goes beyond the part. A reamer's bevel cuts no size."""
    bevel = round(min(REAMER_BEVEL * diameter, LONGEST_BEVEL), 1) if kind is ToolKind.REAMER else 0.0
    return max(breakthrough, bevel)


def no_breakthrough(sizer: Tool) -> Check:
    message = (
        f"cut.breakthrough is 0, and a {sizer.kind.noun} must come out beyond the part, with room for chips "
        "under it. Give a breakthrough above 0."
    )
    return failure("breakthrough", message, 0.0, None)


def pilot_diameter(diameter: float) -> float:
    """The usual drill before a reamer."""
    return round(diameter - (0.1 if diameter < 3 else 0.2), 1)


def is_pilot(drill: Tool, follower: Tool, diameter: float) -> bool:
    """Whether the drill leaves the next tool just its finishing cut, and an end mill room to come down."""
    most = round(max(SIZING_STOCK[follower.kind] * follower.diameter, LEAST_MOST_STOCK), 6)
    roomy = follower.kind is not ToolKind.FLAT or round(drill.diameter - follower.diameter, 6) >= most
    return roomy and LEAST_SIZING_STOCK <= round(diameter - drill.diameter, 6) <= most


def cycle(
    tool: Tool, points: tuple[Point, ...], start_z: float, top: float, bottom: float, feed: float
) -> Cycle:
    """The one that suits the tool, in holes whose stock begins at `top`."""
    plain = Cycle(CycleKind.DRILL, points, start_z, bottom, feed)
    if tool.kind is ToolKind.SPOT:
        return plain._replace(dwell=SPOT_DWELL)
    if tool.kind is not ToolKind.DRILL:
        return plain._replace(kind=CycleKind.BORE)
    deep = top - bottom > PECK_DEPTH * tool.diameter
    return plain._replace(kind=CycleKind.PECK, peck=tool.diameter) if deep else plain
