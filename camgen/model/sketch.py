"""A user's drawing as it was understood, for a picture. Places are the drawing's own, in mm."""

from dataclasses import dataclass
from enum import StrEnum

from camgen.geometry.vectors import Floats
from camgen.model.keys import Units


class Role(StrEnum):
    OUTLINE = "outline"
    OPENING = "hole or opening"
    LOOP = "closed loop"  # in a drawing whose faults leave no part to make
    OPEN = "not closed"
    PASSED_OVER = "passed over"


@dataclass(frozen=True, eq=False)
class Line:
    points: Floats
    role: Role
    number: int | None = None  # of a loop, as drawing.outline counts them


@dataclass(frozen=True, eq=False)
class Sketch:
    lines: tuple[Line, ...]  # each loop before those inside it
    zeros: tuple[Floats, ...]  # each part's X0 Y0
    units: Units  # in which the drawing's author knows those places
