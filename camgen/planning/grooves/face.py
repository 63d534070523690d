"""Roughs a face cam: everything between its one wall and the blank's free end.

A *level* is a place along the meridian, counted toward the free end. A *stroke* is a track held back at a
level: it runs from a valley's middle until it meets the wall, and up that to the level before. So the cutter
always enters from the air, cuts level or uphill, and leaves no island that could come loose.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from camgen.geometry.vectors import Floats, norm
from camgen.model.groove import End
from camgen.model.solid import Axis
from camgen.model.tool import ToolKind
from camgen.model.toolpath import Role
from camgen.planning.grooves.passes import fills, is_round, round_rises, span
from camgen.planning.grooves.seat import Wall
from camgen.planning.grooves.track import Track
from camgen.planning.grooves.work import ROUGH_ERROR_SHARE, Work
from camgen.planning.heights import APPROACH, FEED_GAP
from camgen.planning.passes import step_count
from camgen.planning.spatial.motion import STEEPEST_DESCENT, Motion
from camgen.planning.spatial.path import SAME_PLACE, Path, Z
from camgen.planning.spatial.sampling import thinned

STEEP = math.cos(math.radians(45))  # where the meridian is this near the tool's axis, levels are steps down
MOST_SLACK = 0.1  # mm by which a stroke may stray, far from the wall: little against a stepover
NEAR_AXIS = math.cos(math.radians(15))  # a step this near the tool's axis may be a whole stepdown
SHORT_RAMP = math.tan(math.radians(15))  # in place of a steeper step; the cutter is open on one side


class Stroke(NamedTuple):
    out: Path
    back: Path  # to the valley's middle, through what `out` has cleared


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
        return [*self._from_air(self._on_wall[0]), *self._on_wall]

    @cached_property
    def levels(self) -> Floats:
        """From just clear of the free end to the bottom of the valleys."""
        seat, tool = self.work.seat, self.work.rougher
        z, radius = seat.part.blank.section.flatten(FEED_GAP / 10).T
        end = float((radius * self.free[0] + z * self.free[1]).max())
        # A pose gives the tip, and the cutter stands out from that toward the wall.
        sideways = 1 - self.upness if tool.kind is ToolKind.BALL else 1.0
        first = end + tool.radius * sideways + (0.0 if self.upness >= STEEP else FEED_GAP)
        last = min(float(self.level_of(track.probes[:1])[0]) for track in self._on_wall)
        return np.linspace(first, last, step_count(first - last, self._step(self.upness)) + 1)

    def level_of(self, poses: Floats) -> Floats:
        if self.work.seat.axis is Axis.X:
            return poses[:, 0] * self.free[1]
        return norm(poses[:, :2]) * self.free[0] + poses[:, Z] * self.free[1]

    def shifted(self, poses: Floats, shifts: Floats | float) -> Floats:
        """Toward the free end, which no more than a lift can make a path gouge."""
        moved = poses.copy()
        if self.work.seat.axis is Axis.X:
            moved[:, 0] += shifts * self.free[1]
        else:
            moved[:, :2] *= (1 + shifts * self.free[0] / norm(poses[:, :2]))[:, None]
            moved[:, Z] += shifts * self.free[1]
        return moved

    def flank(self, track: Track) -> Floats:
        """With the part of the allowance that the cutter has no room to leave by standing off."""
        work = self.work
        shift = work.allowance - work.wall_allowance
        tolerance = work.tolerance + ROUGH_ERROR_SHARE * (
            work.wall_allowance + float(self._room(track, shift))
        )
        return self.shifted(track.flank(tolerance, arcs=False).poses, shift)

    def stroke(self, track: Track, flank: Floats, level: float, before: float) -> Stroke:
        """It has no blocks where it would cut nothing."""
        poses = _split(flank, self.level_of(flank), level)
        poses = _split(poses, self.level_of(poses), before)
        beyond = np.flatnonzero(self.level_of(poses) >= before - SAME_PLACE)
        poses = poses[: beyond[0] + 1 if len(beyond) else None]
        out = self._held_back(track, poses, level)
        if not len(out) or not self._cuts(self.shifted(poses, np.maximum(level - self.level_of(poses), 0))):
            return Stroke(out.first(0), out.first(0))
        return Stroke(out, self._held_back(track, poses, max(level, self.level_of(poses).max())).reversed())

    @property
    def _walls(self) -> list[Wall]:
        """A lip is too slight to need roughing."""
        return [wall for wall in self.work.seat.walls if wall.side in wall.groove.walls]

    @cached_property
    def _way(self) -> int:
        """1 where the open side is the cam's surface; -1 on a cone whose surface faces down."""
        seat = self.work.seat
        faces_down = seat.groove.curve.axis(np.zeros(1))[0, 2] < -SAME_PLACE
        return -1 if faces_down and not seat.aligned and not seat.groove.parting else 1

    @cached_property
    def _on_wall(self) -> list[Track]:
        return [track for wall in self._walls for track in self._wall_tracks(wall)][:: self._way]

    def _room(self, track: Track, shifts: Floats | float) -> Floats:
        """The least distance from the metal that a shift toward the free end gives.

        A lip may stand upright, and then only the ball's own curve draws away from it.
        """
        room = np.multiply(max(min(wall.openness for wall in self._walls), 0.0), shifts)
        for lip in self.work.seat.walls:
            if lip not in self._walls and lip.groove is track.groove:
                radius, facing = lip.groove.radius, max(lip.facing, 0.0)
                room = np.minimum(room, np.sqrt(radius**2 + shifts * (2 * radius * facing + shifts)) - radius)
        return np.asarray(room)

    def _held_back(self, track: Track, poses: Floats, level: float) -> Path:
        """Away from the wall, longer blocks will do."""
        shifts = np.maximum(level - self.level_of(poses), 0)
        slacks = np.minimum(ROUGH_ERROR_SHARE * self._room(track, shifts), MOST_SLACK) + SAME_PLACE
        return thinned(self.shifted(poses, shifts), slacks, self.work.seat.groove.depth)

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

    def _from_air(self, first: Track) -> list[Track]:
        """The tracks before the first on the wall, back to one that is clear of the blank."""
        step, found = self._way * self._step(math.sqrt(1 - self.upness**2)), []
        rise = first.rise if first.sunk_to is None else first.sunk_to
        if first.groove.end is End.BALL and rise < 0:
            # The ball's equator, where its straight part begins. A cutter that fills it is there already.
            rise = step if fills(self.work.seat, first.tool) else 0.0
        else:
            rise += step
        for index in range(step_count(self.work.seat.part.diameter, abs(step))):
            found.append(first.moved(rise + step * index))
            if not self._cuts(found[-1].probes, FEED_GAP):
                break
        return found[::-1]


def rough_face(work: Work, motion: Motion) -> None:
    face, periods = Face(work), work.seat.groove.curve.periods
    flanks = [(track, face.flank(track)) for track in face.tracks]
    steps = pairwise([face.levels[0], *face.levels])
    grid = [[face.stroke(*flank, level, before) for flank in flanks] for before, level in steps]
    layers = grid if face.upness >= STEEP else [list(column) for column in zip(*grid, strict=True)]
    for strokes in layers[1:]:
        cutting = [index for index, stroke in enumerate(strokes) if index and len(stroke.out)]
        for wave in range(periods if cutting else 0):
            motion.index = 2 * math.pi * wave / periods
            _clear_valley(motion, strokes[: cutting[-1] + 1], work.seat.axis, face.tracks[0].home)


def _clear_valley(motion: Motion, strokes: list[Stroke], axis: Axis, home: float) -> None:
    cutting = motion.cutting
    motion.enter(strokes[0].out.start)
    for before, (out, back) in pairwise(strokes):
        _step_over(motion, before.out.start, out)
        for there, again in ((out, back), (out.mirrored(axis, home), back.mirrored(axis, home))):
            motion.follow(there, cutting.feed, Role.ROUGH)
            motion.follow(again, cutting.link_feed, Role.LINK)
            motion.to(out.start, cutting.link_feed, Role.LINK)
    motion.lift(APPROACH)
    motion.leave()


def _step_over(motion: Motion, here: Floats, out: Path) -> None:
    """To a stroke's start: up first, as there may be an edge between two tracks; and never steeply down."""
    rise, run = float(out.start[Z] - here[Z]), Path.through(np.stack([here, out.start])).length
    if rise > 0:
        motion.lift(rise)
    if len(out) and -rise > STEEPEST_DESCENT * run:
        motion.to(out.lifted(-rise).start, motion.cutting.entry_feed, Role.LEAD)
        motion.ramp(out, SHORT_RAMP)
    motion.to(out.start, motion.cutting.entry_feed, Role.LEAD)


def _split(poses: Floats, levels: Floats, level: float) -> Floats:
    """With one more pose, where the path first rises through a level."""
    index = int(np.argmax(levels > level))
    if not index:
        return poses
    share = (level - levels[index - 1]) / (levels[index] - levels[index - 1])
    return np.insert(poses, index, poses[index - 1] + share * (poses[index] - poses[index - 1]), axis=0)
