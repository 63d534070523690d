"""The steps of one operation on a turned part: rapids, descents, ramps and cuts."""

import math

import numpy as np

from camgen.geometry.vectors import Floats
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis
from camgen.model.tool import Tool
from camgen.model.toolpath import Arc, Line, Operation, Rapid, Role, Step
from camgen.planning.feeds import Cutting
from camgen.planning.heights import RAMP_SLOPE, approach_z
from camgen.planning.passes import step_count
from camgen.planning.spatial.path import SAME_PLACE, A, Path, Z, joined

STEEPEST_DESCENT = math.tan(math.radians(42))  # through stock; at 45° a cutter plunges
STEEP_BITE = 0.2  # of its radius: what a ball may take where its path itself falls more steeply


def blank_top(setup: TurnedSetup) -> float:
    """The highest Z of the blank, however the table stands."""
    blank = setup.stock.solid
    return blank.section.bounds[2 if blank.axis is Axis.Z else 3]


class Motion:
    """Between cuts the tool is at the safe height. A takes the nearest of its equal angles.

    `angle` is where the operation before has left A.
    """

    def __init__(self, setup: TurnedSetup, tool: Tool, cutting: Cutting, angle: float = 0.0) -> None:
        self.setup, self.tool, self.cutting = setup, tool, cutting
        self.rotary = setup.stock.solid.axis is Axis.X
        self.safe_z = blank_top(setup) + setup.cut.clearance
        self.steps: list[Step] = []
        self.pose: Floats = np.array([0.0, 0.0, 0.0, angle])
        self.index = 0.0  # radians by which each pose given is turned round the part, to repeat a cut

    def over(self, x: float, y: float, a: float) -> None:
        """At the safe height, to these very coordinates."""
        first = not self.steps
        self.pose = np.array([x, y, self.safe_z, a])
        self.steps.append(Rapid(x, y, a=a if self.rotary else None))
        if first:
            self.steps.append(Rapid(z=self.safe_z))

    def enter(self, pose: Floats) -> None:
        """Over a pose and straight down to it, which must be clear of stock."""
        x, y, z, a = self._placed(pose[None])[0].tolist()
        self.over(x, y, a)
        self.pose[Z] = z
        approach = max(approach_z(blank_top(self.setup), self.setup.cut), z)
        if approach < self.safe_z:
            self.steps.append(Rapid(z=approach))
        self.steps.append(Line(None, None, z, self.cutting.link_feed, Role.LINK))

    def leave(self) -> None:
        self.steps.append(Rapid(z=self.safe_z))

    def lift(self, height: float) -> None:
        """Straight up at feed, as a cutter must go while it touches a wall."""
        self.pose[Z] += height
        self.steps.append(Line(None, None, float(self.pose[Z]), self.cutting.link_feed, Role.LINK))

    def to(self, pose: Floats, feed: float, role: Role) -> None:
        """In one straight block."""
        self._blocks(Path.through(np.vstack([self.pose, self._placed(pose[None])])), feed, role)

    def follow(self, path: Path, feed: float, role: Role) -> None:
        """The path starts where the tool is."""
        self._blocks(Path(self._placed(path.poses), path.bulges), feed, role)

    def go_back(self, path: Path) -> None:
        """To the start of a path that has just been cut. A straight line would cut across its bends."""
        self.follow(path.reversed(), self.cutting.link_feed, Role.LINK)

    def ramp(self, path: Path, slope: float = RAMP_SLOPE) -> None:
        """Down to the path's start from straight above it, out and back along the path."""
        drop = float(self.pose[Z] - path.start[Z])
        if drop <= SAME_PLACE:
            return
        run = drop / slope
        out = path.head(run / 2)
        count = step_count(run, 2 * out.length)
        if (np.abs(np.diff(out.heights)) > (STEEPEST_DESCENT - slope) * np.diff(out.stations)).any():
            count = max(count, step_count(drop, STEEP_BITE * self.tool.radius))
        zigzag = joined([out, out.reversed()] * count)
        lifts = drop * (1 - zigzag.stations / zigzag.length)
        self.follow(zigzag.lifted(lifts), self.cutting.entry_feed, Role.LEAD)

    def operation(self, name: str) -> Operation:
        cutting = self.cutting
        return Operation(
            name, self.tool, cutting.rpm, cutting.feed, self.setup.cut.coolant, tuple(self.steps)
        )

    def _placed(self, poses: Floats) -> Floats:
        poses = Path.through(poses).turned(self.setup.stock.solid.axis, self.index).poses
        poses[:, A] += 360 * round((self.pose[A] - poses[0, A]) / 360)
        return poses

    def _blocks(self, path: Path, feed: float, role: Role) -> None:
        changes = np.abs(np.diff(path.poses, axis=0)) > SAME_PLACE
        # Where only some blocks turn the table, all are timed alike: the feed mode then stays as it is.
        turning = bool(changes[:, A].any())
        centres = path.plan.centres.tolist() if path.bulges.any() else []
        rows = zip(path.poses[1:].tolist(), path.bulges.tolist(), changes.max(axis=1).tolist(), strict=True)
        for index, ((x, y, z, a), bulge, moves) in enumerate(rows):
            if bulge:
                self.steps.append(Arc(x, y, z, (centres[index][0], centres[index][1]), bulge < 0, feed, role))
            elif moves:
                self.steps.append(Line(x, y, z, feed, role, a if turning else None))
        self.pose = path.end.copy()
