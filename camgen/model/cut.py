"""The job's [cut] table."""

from dataclasses import dataclass
from enum import StrEnum

from camgen.model.keys import key, length


class Strategy(StrEnum):
    ADAPTIVE = "adaptive"
    EPICYCLOID = "epicycloid"
    OFFSET = "offset"


class Direction(StrEnum):
    CLIMB = "climb"
    CONVENTIONAL = "conventional"


class Coolant(StrEnum):
    FLOOD = "flood"
    OFF = "off"


class Compensation(StrEnum):
    NONE = "none"
    WEAR = "wear"


@dataclass(frozen=True, kw_only=True)
class Cut:
    strategy: Strategy = key(
        "How a flat part is roughed: with an even load, by epicycloids, or by offsets of the wall.",
        Strategy.ADAPTIVE,
    )
    stepover: float | None = length(
        "Radial depth of a roughing cut. Default: from the cutter.", None, least=0.01
    )
    stepdown: float | None = length(
        'Axial depth of a cut. Default: from the cutter; for "adaptive", the whole of its flutes.',
        None,
        least=0.01,
    )
    direction: Direction = key("Milling direction, under M03.", Direction.CLIMB)
    finish_allowance: float | None = length(
        "Left on the walls for one full-depth finishing pass. Default: up to 0.2 mm, "
        "but none where one cutter goes round an open outline.",
        None,
        least=0,
        most=10,
    )
    spring_passes: int = key("Extra laps at the finished size.", 0, least=0, most=10)
    breakthrough: float = length("How far a through cut goes below the part.", 0.5, least=0, most=50)
    clearance: float = length("Rapids cross this far above stock and workholding.", 5.0, least=0.5, most=200)
    tolerance: float | None = length(
        "Bound on the posted program's whole error. Default: 0.002 mm, or 0.00015 in for an inch program.",
        None,
        most=0.5,
    )
    scallop: float | None = length(
        "Height of the ridges that passes may leave on a turned part. Default: 0.005 mm, if any.",
        None,
        least=0.0005,
        most=0.5,
    )
    axes: int | None = key(
        "For a turned part: 3 upright, 4 on the rotary. Default: 3 where the cutter reaches.",
        None,
        least=3,
        most=4,
    )
    feed: float | None = key("Cutting feed. Default: from material and tool.", None, unit="mm/min", least=1)
    rpm: float | None = key("Spindle speed. Default: from material and tool.", None, unit="rpm", least=1)
    coolant: Coolant = key("Coolant while cutting.", Coolant.FLOOD)
    chamfer: float = length("Width of a chamfer on the top edges.", 0.0, least=0, most=5)
    compensation: Compensation = key(
        'Cutter compensation. "wear" puts G41 or G42 on finishing passes.', Compensation.NONE
    )
    subprograms: bool = key("Write a path that repeats at each level once, and call it.", False)
    accept_corners: bool = key("Accept the stock left in inside corners that no cutter reaches.", False)
