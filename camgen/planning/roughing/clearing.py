"""What a roughing strategy is given."""

from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.contour import Contour
from camgen.model.part import RoughingFamily
from camgen.planning.feeds import Cutting
from camgen.planning.wall import Wall

Obstacles = list[tuple[BaseGeometry, float]]  # each with how near the cutter's centre may come


@dataclass(frozen=True, eq=False)
class Clearing:
    """One level's work: remove all of `stock` that the cutter reaches while `allowance` from the wall.

    Where `lap_follows`, a finishing lap comes next at the same level, and may be left up to one stepover.
    The cutter keeps off the obstacles, such as tabs, and leaves the stock that they shield.
    No piece of stock may be cut free on the way.
    """

    stock: BaseGeometry  # what is not in it, and is further from the wall than `allowance`, is air
    wall: Wall
    allowance: float
    radius: float  # the cutter's
    cutting: Cutting
    climb: bool
    obstacles: Obstacles
    lap_follows: bool = False
    family: tuple[RoughingFamily, float] | None = None  # with the round blank's radius

    @cached_property
    def waste(self) -> BaseGeometry:
        """The stock that is to go."""
        waste = self.wall.beyond(self.stock, self.allowance)
        shapely.prepare(waste)
        return waste

    @cached_property
    def keep_out(self) -> BaseGeometry:
        """Where the obstacles forbid the cutter's centre."""
        return shapely.union_all([area.buffer(reach, quad_segs=32) for area, reach in self.obstacles])

    def directed(self, loops: list[Contour]) -> list[Contour]:
        """Loops that have the free side on their left, in the job's milling direction."""
        return loops if self.climb else [loop.reversed() for loop in loops]
