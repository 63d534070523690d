"""Plans a turned part, by handing it to the planner of its kind of feature."""

from importlib import import_module
from typing import Protocol, cast

from camgen.model.report import Report
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis
from camgen.model.tool import Tool
from camgen.model.toolpath import Plan
from camgen.model.turned import TurnedPart

USUAL_SCALLOP = 0.005  # mm

# By the feature's class name, so that a run imports only the planner that it needs.
_PLANNERS = {
    "ToothGaps": "camgen.planning.teeth",
    "Groove": "camgen.planning.grooves.planner",
    "RadialHole": "camgen.planning.radial_holes",
}


class Planner(Protocol):
    """A module. All of a part's features are of the one kind that it knows."""

    def reaches(self, part: TurnedPart, axis: Axis) -> bool:
        """Whether some cutter can make the part when it is mounted along that axis."""

    def choose_tools(self, part: TurnedPart, setup: TurnedSetup) -> tuple[tuple[Tool, ...], tuple[str, ...]]:
        """Tools for a job that lists none, and notices that name them."""

    def usual_scallop(self, part: TurnedPart, setup: TurnedSetup) -> float:
        """The stock that may stay where cut.scallop is not given: none if the tools make the exact shape."""

    def assess(self, part: TurnedPart, setup: TurnedSetup) -> Report:
        """Quick checks of reach and tools. `plan` is called only if they pass."""

    def plan(self, part: TurnedPart, setup: TurnedSetup) -> Plan: ...


def planner_for(part: TurnedPart) -> Planner:
    (kind,) = {type(feature).__name__ for feature in part.features}
    return cast(Planner, import_module(_PLANNERS[kind]))


def possible_axes(part: TurnedPart, axes: int | None) -> list[Axis]:
    """The ways to mount a part, upright first; `axes` is the job's own choice. There is always one."""
    if axes:
        return [Axis.Z if axes == 3 else Axis.X]
    return [axis for axis in (Axis.Z, Axis.X) if planner_for(part).reaches(part, axis)] or [part.mount.axis]
