"""One groove with its two cutters: the allowance between them, and the errors that their paths may have."""

from dataclasses import dataclass, replace
from functools import cached_property

from camgen.model.cut import Direction
from camgen.model.groove import End
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis
from camgen.model.tool import Tool
from camgen.planning.feeds import Cutting, cutting_data
from camgen.planning.grooves.passes import Finish, bottom, finishing
from camgen.planning.grooves.seat import Seat
from camgen.planning.spatial.sampling import rounding_error

USUAL_ALLOWANCE = 0.2
ALLOWANCE_SHARE = 0.03  # of the diameter: the most that a small finishing cutter is left
SKIMMING = 2.5  # times the feed
ROUGH_ERROR_SHARE = 0.25  # of the stock that roughing leaves, for the error of its blocks


@dataclass(frozen=True, eq=False)
class Work:
    seat: Seat
    setup: TurnedSetup
    rougher: Tool
    finisher: Tool

    @property
    def climb(self) -> bool:
        return self.setup.cut.direction is Direction.CLIMB

    @cached_property
    def finish(self) -> Finish:
        return finishing(self.seat, self.finisher, self.setup.scallop, self.breakthrough)

    @property
    def breakthrough(self) -> float:
        """Into a soft body, at least what rounding can take back: that would leave a foil."""
        soft = any(body.sacrificial for body in self.setup.workholding)
        return max(self.setup.cut.breakthrough, soft * self.setup.units.resolution / 2)

    @property
    def lowest(self) -> float:
        return bottom(self.seat, self.breakthrough)

    @property
    def allowance(self) -> float:
        given = self.setup.cut.finish_allowance
        return min(USUAL_ALLOWANCE, ALLOWANCE_SHARE * self.finisher.diameter) if given is None else given

    @property
    def wall_allowance(self) -> float:
        """A cutter that fills the groove can leave nothing beside it."""
        room = max(self.seat.groove.radius - self.rougher.radius, 0.0)
        return min(self.allowance, room)

    @property
    def rough_standoff(self) -> float:
        return self.rougher.radius + self.wall_allowance

    @property
    def rough_lift(self) -> float:
        """Leaves the allowance on a floor, or what the standoff does not leave of it under a ball."""
        if self.seat.groove.end is End.FLAT:
            return self.allowance
        return 0.0 if self.seat.groove.end is End.OPEN else self.allowance - self.wall_allowance

    @property
    def rounding(self) -> float:
        seat, units = self.seat, self.setup.units
        if seat.axis is Axis.Z:
            return rounding_error(units)
        return rounding_error(units, seat.part.diameter / 2, seat.groove.radius - self.finisher.radius)

    @property
    def tolerance(self) -> float:
        """What rounding leaves for the blocks."""
        if self.seat.axis is Axis.Z and self.seat.aligned:
            return min(self.setup.tolerance - self.rounding, self.setup.path_tolerance)
        return self.setup.tolerance - self.rounding

    @property
    def rough_tolerance(self) -> float:
        facing = max(min(wall.facing for wall in self.seat.walls), 0.0)
        left = self.wall_allowance + self.rough_lift * facing
        if self.seat.groove.end is End.FLAT:
            left = self.wall_allowance
        return self.tolerance + ROUGH_ERROR_SHARE * left

    @property
    def finishing(self) -> Cutting:
        """Passes that only skim make a thin chip, and go faster unless the job gives the feed."""
        cutting, given = self.cutting(self.finisher), self.finisher.feed or self.setup.cut.feed
        if given or not self.finish.scallop:
            return cutting
        return replace(cutting, feed=min(SKIMMING * cutting.feed, self.setup.machine.max_feed))

    def cutting(self, tool: Tool) -> Cutting:
        return cutting_data(tool, self.setup, depth=self.seat.groove.depth)
