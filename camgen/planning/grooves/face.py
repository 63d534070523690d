"""Roughs a face cam: everything between its one wall and the blank's free end.

A *level* is a place along the meridian, counted toward the free end. A *stroke* is a track held back at a
level: it runs from a valley's middle until it meets the wall, and up that to the level before. So the cutter
always enters from the air, cuts level or uphill, and leaves no island that could come loose.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.vectors import Floats, norm
from camgen.model.solid import Axis
from camgen.model.tool import ToolKind
from camgen.model.toolpath import Role
from camgen.planning.grooves.passes import is_round, round_rises, span
from camgen.planning.grooves.seat import Wall
from camgen.planning.grooves.track import Track
from camgen.planning.grooves.work import Work
from camgen.planning.motion import FEED_GAP
from camgen.planning.passes import step_count
from camgen.planning.site import APPROACH
from camgen.planning.spatial.motion import Motion
from camgen.planning.spatial.path import SAME_PLACE, Path, Z

STEEP = math.cos(math.radians(45))  # where the meridian is this near the tool's axis, levels are steps down
NEAR_AXIS = math.cos(math.radians(15))  # a step this near the tool's axis may be a whole stepdown


@dataclass(frozen=True, eq=False)
class Face:
    work: Work

    @cached_property
    def free(self) -> tuple[float, float]:
        """The radial and the axial part of the direction toward the free end."""
        groove = self.work.seat.groove
        outward, upward = (groove.parting or groove).curve.carrier.meridian(0.0)
        return -groove.walls[0] * float(outward), -groove.walls[0] * float(upward)

    @property
    def upness(self) -> float:
        """How much of that direction points up the tool's axis."""
        return self.free[1] if self.work.seat.axis is Axis.Z else 0.0

    @cached_property
    def tracks(self) -> list[Track]:
        """Across the face from the side that is open to the tool, the first of them in the air."""
        across = [track for wall in self.work.seat.walls for track in self._wall_tracks(wall)]
        groove = across[0].groove
        if (
            not self.work.seat.aligned
            and not groove.parting
            and groove.curve.axis(np.zeros(1))[0, 2] < -SAME_PLACE
        ):
            across.reverse()
            way = -1.0
        else:
            way = 1.0
        return [*self._from_air(across[0], way), *across]

    @cached_property
    def levels(self) -> Floats:
        """From just clear of the free end to the bottom of the valleys."""
        seat, tool = self.work.seat, self.work.rougher
        z, radius = seat.part.blank.section.flatten(FEED_GAP / 10).T
        end = float((radius * self.free[0] + z * self.free[1]).max())
        # A pose gives the tip, and the cutter stands out from that toward the wall.
        sideways = 1 - self.upness if tool.kind is ToolKind.BALL else 1.0
        first = end + tool.radius * sideways + (0.0 if self.upness >= STEEP else FEED_GAP)
        last = min(float(self.level_of(track.probes[:1])[0]) for track in self.tracks[1:])
        return np.linspace(first, last, step_count(first - last, self._step(self.upness)) + 1)

    def level_of(self, poses: Floats) -> Floats:
        if self.work.seat.axis is Axis.X:
            return poses[:, 0] * self.free[1]
        return norm(poses[:, :2]) * self.free[0] + poses[:, Z] * self.free[1]

    def held_back(self, poses: Floats, level: float) -> Floats:
        shifts, moved = np.maximum(level - self.level_of(poses), 0), poses.copy()
        if self.work.seat.axis is Axis.X:
            moved[:, 0] += shifts * self.free[1]
        else:
            moved[:, :2] *= (1 + shifts * self.free[0] / norm(poses[:, :2]))[:, None]
            moved[:, Z] += shifts * self.free[1]
        return moved

    def stroke(self, flank: Path, level: float, before: float) -> Path:
        """It has no blocks where it would cut nothing."""
        poses = _split(flank.poses, self.level_of(flank.poses), level)
        poses = _split(poses, self.level_of(poses), before)
        beyond = np.flatnonzero(self.level_of(poses) >= before - SAME_PLACE)
        poses = self.held_back(poses[: beyond[0] + 1 if len(beyond) else None], level)
        return Path.through(poses if self._cuts(poses) else poses[:1])

    def _cuts(self, poses: Floats, margin: float = 0.0) -> bool:
        tool, silhouette = self.work.rougher, self.work.seat.silhouette
        touching = silhouette.touching(poses, tool.radius + margin, tool.kind is ToolKind.BALL)
        return bool((touching + margin > poses[:, Z] + SAME_PLACE).any())

    def _step(self, upness: float) -> float:
        cutting = self.work.cutting(self.work.rougher)
        return cutting.stepdown if upness >= NEAR_AXIS else min(cutting.stepover, self.work.rougher.radius)

    def _wall_tracks(self, wall: Wall) -> list[Track]:
        work, groove, standoff = self.work, wall.groove, self.work.rough_standoff
        place = (work.seat, work.rougher, groove, wall.side)
        step = self._step(math.sqrt(1 - self.upness**2))
        if is_round(wall):
            offset = groove.radius - standoff
            rises = round_rises(wall, step_count(offset * span(wall), self._step(0.0)))
            return [Track(*place, rise, standoff) for rise in (rises if offset > SAME_PLACE else rises[-1:])]
        if not work.seat.aligned:
            rises = np.linspace(wall.high, wall.low, step_count(wall.high - wall.low, step) + 1)
            return [Track(*place, rise, standoff) for rise in rises]
        rises = np.linspace(wall.high, work.lowest, step_count(wall.high - work.lowest, step) + 1)[1:]
        return [Track(*place, (wall.low + wall.high) / 2, standoff, rise) for rise in rises]

    def _from_air(self, first: Track, way: float) -> list[Track]:
        """The tracks before the first on the wall, back to one that is clear of the blank."""
        step, found = self._step(math.sqrt(1 - self.upness**2)), []
        rise = first.rise if first.sunk_to is None else first.sunk_to
        if first.groove.parting:
            rise = (
                0.0 if rise < 0 < first.groove.radius - first.standoff - SAME_PLACE else max(rise, 0.0) + step
            )
        else:
            rise += way * step
        for index in range(step_count(self.work.seat.part.diameter, step)):
            found.append(first.moved(rise + way * step * index))
            if not self._cuts(found[-1].probes, FEED_GAP):
                break
        return found[::-1]


def rough_face(work: Work, motion: Motion) -> None:
    face, curve = Face(work), work.seat.groove.curve
    flanks = [track.flank(work.rough_tolerance, arcs=False).lifted(work.rough_lift) for track in face.tracks]
    befores = [face.levels[0], *face.levels[:-1]]
    grid = [
        [face.stroke(flank, *pair) for flank in flanks] for pair in zip(face.levels, befores, strict=True)
    ]
    layers = grid[1:] if face.upness >= STEEP else [list(column) for column in zip(*grid, strict=True)][1:]
    for strokes in layers:
        cutting = [index for index, stroke in enumerate(strokes) if index and len(stroke)]
        for wave in range(curve.periods if cutting else 0):
            motion.index = 2 * math.pi * wave / curve.periods
            _clear_valley(motion, strokes[: cutting[-1] + 1], work.seat.axis, face.tracks[0].home)


def _clear_valley(motion: Motion, strokes: list[Path], axis: Axis, home: float) -> None:
    cutting = motion.cutting
    motion.enter(strokes[0].start)
    last = strokes[0].start
    for stroke in strokes[1:]:
        if stroke.start[Z] > last[Z]:  # up first: there may be an edge between two tracks
            motion.lift(stroke.start[Z] - last[Z])
        motion.to(stroke.start, cutting.entry_feed, Role.LEAD)
        for half in (stroke, stroke.mirrored(axis, home)):
            motion.follow(half, cutting.feed, Role.ROUGH)
            motion.follow(half.reversed(), cutting.link_feed, Role.LINK)
        last = stroke.start
    motion.lift(APPROACH)
    motion.leave()


def _split(poses: Floats, levels: Floats, level: float) -> Floats:
    """With one more pose, where the path first rises through a level."""
    index = int(np.argmax(levels > level))
    if not index:
        return poses
    share = (level - levels[index - 1]) / (levels[index] - levels[index - 1])
    return np.insert(poses, index, poses[index - 1] + share * (poses[index] - poses[index - 1]), axis=0)
