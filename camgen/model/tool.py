"""Cutting tools, from the tip up: flutes, shank, holder."""

from dataclasses import dataclass, replace
from enum import StrEnum


class ToolKind(StrEnum):
    FLAT = "flat"
    BALL = "ball"
    SPOT = "spot"
    DRILL = "drill"
    REAMER = "reamer"
    BORING = "boring"
    CHAMFER = "chamfer"
    TAP = "tap"

    @property
    def noun(self) -> str:
        return _NOUNS.get(self, self)


_NOUNS = {
    ToolKind.FLAT: "flat end mill",
    ToolKind.BALL: "ball end mill",
    ToolKind.SPOT: "spot drill",
    ToolKind.BORING: "boring head",
    ToolKind.CHAMFER: "chamfer mill",
}


@dataclass(frozen=True)
class Tool:
    name: str  # its table in the job is tools.<name>
    number: int
    kind: ToolKind
    diameter: float
    flutes: int
    flute_length: float
    stickout: float  # tip to the holder's face
    shank_diameter: float
    holder_diameter: float
    point_angle: float  # degrees, included; 180 for a flat end
    feed: float | None = None  # the job's own, for this tool
    rpm: float | None = None

    @property
    def radius(self) -> float:
        return self.diameter / 2

    def with_flutes(self, length: float) -> "Tool":
        """With as much shank out of the holder as before."""
        return replace(self, flute_length=length, stickout=length + self.stickout - self.flute_length)


_POINT_ANGLES = {ToolKind.DRILL: 118.0, ToolKind.SPOT: 90.0, ToolKind.CHAMFER: 90.0}
_FLUTES = {ToolKind.FLAT: 4, ToolKind.REAMER: 6, ToolKind.BORING: 1, ToolKind.CHAMFER: 4}
_FLUTE_DIAMETERS = {ToolKind.DRILL: 5.0, ToolKind.REAMER: 4.0, ToolKind.SPOT: 1.0, ToolKind.CHAMFER: 1.0}


def standard_tool(name: str, number: int, kind: ToolKind, diameter: float) -> Tool:
    """A tool of catalogue proportions in a collet chuck."""
    flute_length = diameter * _FLUTE_DIAMETERS.get(kind, 2.5)
    return Tool(
        name=name,
        number=number,
        kind=kind,
        diameter=diameter,
        flutes=_FLUTES.get(kind, 2),
        flute_length=flute_length,
        stickout=flute_length + 12,
        shank_diameter=diameter,
        holder_diameter=max(32.0, 2.5 * diameter),
        point_angle=_POINT_ANGLES.get(kind, 180.0),
    )
