"""A program as the reader understood it: what the control will do, in mm and work coordinates.

Cycles, subprograms and cutter compensation are already worked out. A coordinate that the program has not
yet given, or has lost by going home, is NaN; Z at home is HOME, above everything.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from camgen.model.report import Check
from camgen.model.toolpath import Role

HOME = math.inf

Position = tuple[float, float, float, float]  # X, Y and Z of the tool's tip, and A


class MoveKind(Enum):
    RAPID = "rapid"
    LINE = "line"
    ARC = "arc"
    DWELL = "dwell"
    STOP = "stop"  # M00 or M01
    TOOL_CHANGE = "tool change"


class Plane(Enum):
    """Indices of the first, the second and the normal axis; anticlockwise is from the first to the second."""

    XY = (0, 1, 2)
    ZX = (2, 0, 1)
    YZ = (1, 2, 0)


class State(NamedTuple):
    """The modes that a move runs under."""

    tool: int | None  # in the spindle
    rpm: float  # zero when stopped, negative under M04
    coolant: bool
    stage: int
    operation: str  # the last heading comment
    cycle: int | None = None  # the G number of the canned cycle that made the move


class Move(NamedTuple):
    line: int  # from 1
    kind: MoveKind
    start: Position
    end: Position
    state: State
    feed: float = 0.0  # mm/min under G94; zero for a rapid, or where the program gave none
    seconds: float | None = None  # where the program fixes it: a dwell, or a move under G93
    centre: tuple[float, float] | None = None  # on the plane's first and second axis
    sweep: float = 0.0  # radians, anticlockwise positive; the radius changes evenly from start to end
    plane: Plane = Plane.XY


@dataclass(frozen=True)
class Program:
    text: str
    moves: tuple[Move, ...]
    checks: tuple[Check, ...] = ()  # arcs and words that the control would refuse
    roles: Mapping[int, Role] = field(default_factory=dict)  # by line; known only for our own programs
