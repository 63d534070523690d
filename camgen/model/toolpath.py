"""The machining verbs that a planner hands to the writer. They know no controller.

Positions are absolute and give the tool's tip. An axis left as None stays where it is. The writer begins
each operation with the tool at home in Z: an operation's first step is a Rapid in XY, its second a Rapid in
Z, and it ends at a height that clears everything.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from camgen.geometry.vectors import Point
from camgen.model.cut import Coolant
from camgen.model.report import Report
from camgen.model.tool import Tool


class Role(StrEnum):
    """What a feed move is for; pictures tell them apart."""

    ROUGH = "rough"
    FINISH = "finish"
    LEAD = "lead"  # leads, ramps and entries
    LINK = "link"  # through air, between cuts


class Side(StrEnum):
    OFF = "off"
    LEFT = "left"
    RIGHT = "right"


class CycleKind(StrEnum):
    DRILL = "drill"  # G81, or G82 with a dwell
    PECK = "peck"  # G83
    BORE = "bore"  # G85: feed in and feed out, for reamers and boring heads


class Rapid(NamedTuple):
    x: float | None = None
    y: float | None = None
    z: float | None = None
    a: float | None = None


class Line(NamedTuple):
    x: float | None
    y: float | None
    z: float | None
    feed: float  # of the tip over the part; with `a`, the writer turns it into inverse time
    role: Role
    a: float | None = None
    compensation: Side | None = None  # wear compensation switches during this move


class Arc(NamedTuple):
    """In the XY plane, of less than a full turn; a helix where it has a `z`."""

    x: float
    y: float
    z: float | None
    centre: Point
    clockwise: bool
    feed: float
    role: Role


class Cycle(NamedTuple):
    """Drills each point, and returns between them to the height that the tool had before."""

    kind: CycleKind
    points: tuple[Point, ...]
    start_z: float  # the R plane
    bottom: float
    feed: float
    peck: float = 0.0
    dwell: float = 0.0  # seconds


@dataclass(frozen=True, eq=False)
class Pattern:
    """Steps with no Z. One object used at several levels, from one start point, can become a subprogram."""

    steps: tuple[Rapid | Line | Arc, ...]


Step = Rapid | Line | Arc | Cycle | Pattern


@dataclass(frozen=True)
class Operation:
    name: str  # "Rough outline"
    tool: Tool
    rpm: float
    feed: float  # nominal, for the operator's papers
    coolant: Coolant
    steps: tuple[Step, ...]
    stage: int = 1  # the writer stops the program where this changes


@dataclass(frozen=True)
class Plan:
    operations: tuple[Operation, ...]
    report: Report
