"""The simple bodies that stock and workholding are made of, in program coordinates."""

from dataclasses import dataclass
from enum import StrEnum

from camgen.geometry.contour import Contour


class Axis(StrEnum):
    X = "X"  # on the rotary table
    Z = "Z"  # upright, on three axes


@dataclass(frozen=True)
class Prism:
    outline: Contour
    bottom: float
    top: float
    holes: tuple[Contour, ...] = ()  # right through


@dataclass(frozen=True, eq=False)
class Revolved:
    """A body of revolution about the X or the Z axis."""

    section: Contour  # closed; its points are (place along the axis, radius)
    axis: Axis


Solid = Prism | Revolved
