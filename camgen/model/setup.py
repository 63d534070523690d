"""Everything on the machine besides the part.

A set-up has one or more *stages*, counted from 1. Between two stages the program stops and the operator
changes the workholding; the stock does not move.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypeVar

from camgen.geometry.vectors import Point
from camgen.model.cut import Cut
from camgen.model.keys import Units
from camgen.model.machine import Machine
from camgen.model.solid import Prism, Revolved, Solid
from camgen.model.tool import Tool

Blank = TypeVar("Blank", Prism, Revolved)
Body = TypeVar("Body", bound=Solid, covariant=True)

# Rounding moves a point by up to √2/2 of the last digit; the rest is for the rounding of an arc's centre.
ROUNDING_SHARE = 0.8


def tolerance_for(cut: Cut, units: Units = Units.MM) -> float:
    """Four decimals of an inch are too coarse for 0.002 mm: rounding alone would use it all."""
    return cut.tolerance or (0.002 if units is Units.MM else 1.5 * units.resolution)


class Material(StrEnum):
    STEEL = "steel"
    HARDENED_STEEL = "hardened-steel"
    STAINLESS = "stainless"
    CAST_IRON = "cast-iron"
    ALUMINIUM = "aluminium"
    BRASS = "brass"
    ACETAL = "acetal"


@dataclass(frozen=True)
class Stock(Generic[Blank]):
    solid: Blank
    material: Material
    description: str  # for the operator, in the program's units: "dia 96 x 8 mm"
    holes_done: bool = False  # the part's holes are in the blank already, and in `solid`


@dataclass(frozen=True)
class Workholding(Generic[Body]):
    """One nut, dowel, base, clamp or jaw."""

    name: str  # "nut", "dowel 1", "clamp 2"
    key: str  # the job's key that sizes it: "workholding.arbor.nut_diameter"
    solid: Body
    stages: tuple[int, ...] = (1,)
    grips: bool = False  # stock that touches it cannot come loose
    sacrificial: bool = False  # the flutes may cut it


@dataclass(frozen=True)
class Tab:
    """A bridge left between the outline and the stock round it, standing on the part's bottom face."""

    position: Point  # on the outline, midway along the tab
    outward: Point  # unit normal of the outline there
    width: float
    height: float


@dataclass(frozen=True)
class Setup(Generic[Blank, Body]):
    stock: Stock[Blank]
    workholding: tuple[Workholding[Body], ...]
    tools: tuple[Tool, ...]
    cut: Cut
    machine: Machine
    units: Units = Units.MM  # of the program
    stops: tuple[str, ...] = ()  # what the operator does before stage 2, 3, ...
    tabs: tuple[Tab, ...] = ()
    scallop: float = 0.0  # stock that may stay on a turned part's milled surfaces, beyond the tolerance

    @property
    def tolerance(self) -> float:
        """The bound on the posted program's whole error."""
        return tolerance_for(self.cut, self.units)

    @property
    def path_tolerance(self) -> float:
        """What is left of the tolerance for the planner once rounding has had its share."""
        return self.tolerance - ROUNDING_SHARE * self.units.resolution


FlatSetup = Setup[Prism, Prism]
TurnedSetup = Setup[Revolved, Revolved]
AnySetup = FlatSetup | TurnedSetup
