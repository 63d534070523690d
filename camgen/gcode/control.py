"""The modes and the position of a control, and the moves that it makes from them."""

import math

from camgen.gcode.arcs import SAME_PLACE, centre_by_radius, check_mismatch, sweep_between
from camgen.gcode.blocks import Path
from camgen.gcode.faults import Faults
from camgen.geometry.vectors import Point
from camgen.model.errors import CannotJudge
from camgen.model.keys import Units
from camgen.model.move import HOME, Move, MoveKind, Plane, Position, State
from camgen.model.post import Post

_new = tuple.__new__  # makes a Move in half the time of Move(...)
_RAPID, _LINE, _ARC, _XY = MoveKind.RAPID, MoveKind.LINE, MoveKind.ARC, Plane.XY


class Control:
    def __init__(self, post: Post, units: Units, faults: Faults) -> None:
        self.post, self.faults = post, faults
        self.moves: list[Move] = []
        self.place: Position = (math.nan, math.nan, math.nan, math.nan)
        self.state = State(tool=None, rpm=0.0, coolant=False, stage=1, operation="")
        self.motion: int | None = None
        self.plane = Plane.XY
        self.incremental = False
        self.inverse = False
        self.feed = 0.0
        self.braked = False
        self.offset_fault = ""  # why the tip is not where Z says
        self.set_units(units)

    def set_units(self, units: Units) -> None:
        arcs = self.post.arcs
        self.units, self.scale = units, units.scale
        self.arc_tolerance = (units is Units.INCH and arcs.inch_tolerance) or arcs.tolerance

    def follow(self, line: int, path: Path, k: float | None = None, r: float | None = None) -> None:
        """A block under G00 to G03. Its numbers are in the program's units."""
        motion, x, y, z, a, i, j, f = path
        if motion is None:
            motion = self.motion
        self.motion = motion
        if f is not None:
            if f < 0:
                raise CannotJudge(line, f"F{f:g} must not be below zero.")
            self.feed = 0.0 if self.inverse else f * self.scale
        centred = i is not None or j is not None or k is not None or r is not None
        if x is None and y is None and z is None and a is None and not centred:
            return
        if motion is None:
            raise CannotJudge(line, "an axis word comes with no G00, G01, G02 or G03 in force. Add one.")
        if centred and motion < 2:
            raise CannotJudge(line, f"I, J, K and R mean nothing that is read under G0{motion}. Remove them.")
        start, end = self.place, self.target(line, x, y, z, a)
        if motion == 0:
            self.rapid(line, end)
            return
        if not math.isfinite(start[0] + start[1] + start[2]) or (a is not None and math.isnan(start[3])):
            raise self._unknown_start(line)
        if self.offset_fault or (self.braked and a is not None) or not (f if self.inverse else self.feed):
            self._check_cut(line, f, abs(end[3] - start[3]) > 0)
        seconds = 60 / f if self.inverse and f else None
        if motion == 1:
            move = (line, _LINE, start, end, self.state, self.feed, seconds, None, 0.0, _XY)
            self.moves.append(_new(Move, move))
        else:
            centre, sweep = self._arc(line, end, (x, y, z), (i, j, k), r)
            move_round = (line, _ARC, start, end, self.state, self.feed, seconds, centre, sweep, self.plane)
            self.moves.append(_new(Move, move_round))
        self.place = end

    def target(
        self, line: int, x: float | None, y: float | None, z: float | None, a: float | None
    ) -> Position:
        (old_x, old_y, old_z, old_a), scale = self.place, self.scale
        if not self.incremental:
            return (
                old_x if x is None else x * scale,
                old_y if y is None else y * scale,
                old_z if z is None else z * scale,
                old_a if a is None else a,
            )
        if any(step and not math.isfinite(old) for step, old in zip((x, y, z, a), self.place, strict=True)):
            raise CannotJudge(line, "a G91 move starts from an unknown position. Go to a G90 position first.")
        return old_x + (x or 0) * scale, old_y + (y or 0) * scale, old_z + (z or 0) * scale, old_a + (a or 0)

    def rapid(self, line: int, end: Position) -> None:
        if self.offset_fault and math.isfinite(end[2]) and end[2] != self.place[2]:
            self.faults.word(line, self.offset_fault)
        self.moves.append(_new(Move, (line, _RAPID, self.place, end, self.state, 0.0, None, None, 0.0, _XY)))
        self.place = end

    def lift(self, line: int, z: float) -> None:
        """A rapid in Z alone, unless the tool is there."""
        x, y, old, a = self.place
        if z != old:
            self.rapid(line, (x, y, z, a))

    def plunge(self, line: int, z: float) -> None:
        """A feed in Z alone."""
        x, y, _, a = start = self.place
        if not math.isfinite(x + y):
            raise self._unknown_start(line)
        if z == HOME:
            raise CannotJudge(line, "the cycle feeds back up to machine home. Go to a Z with G00 first.")
        self._check_cut(line, None, turning=False)
        self.place = (x, y, z, a)
        self.moves.append(Move(line, _LINE, start, self.place, self.state, self.feed))

    def stand(self, line: int, kind: MoveKind, seconds: float | None = None) -> None:
        self.moves.append(Move(line, kind, self.place, self.place, self.state, seconds=seconds))

    def _unknown_start(self, line: int) -> CannotJudge:
        unknown = [axis for axis, value in zip("XYZ", self.place, strict=False) if not math.isfinite(value)]
        axes = unknown or ["A"]
        where = "at home" if axes == ["Z"] and self.place[2] == HOME else "not known"
        return CannotJudge(line, f"a cut starts with {' and '.join(axes)} {where}. Go there with G00 first.")

    def _check_cut(self, line: int, f: float | None, turning: bool) -> None:
        if self.offset_fault:
            self.faults.word(line, self.offset_fault)
        if self.inverse and not f:
            self.faults.word(line, "under G93 each feed block needs its own F. Add it.")
        if not self.inverse and not self.feed:
            self.faults.word(line, "a feed move has no F in force. Add one.")
        if self.braked and turning:
            self.faults.word(line, "A turns in a cut while its brake is set. Release the brake first.")

    def _arc(
        self,
        line: int,
        end: Position,
        axes: tuple[float | None, ...],
        offsets: tuple[float | None, ...],
        radius: float | None,
    ) -> tuple[Point, float]:
        first, second, normal = (0, 1, 2) if self.plane is _XY else self.plane.value
        here, there = (self.place[first], self.place[second]), (end[first], end[second])
        u, v, limits, clockwise = offsets[first], offsets[second], self.post.arcs, self.motion == 2
        if offsets[normal] is not None:
            self.faults.arc(
                line, f"{'IJK'[normal]} does not belong to the {self.plane.name} plane. Remove it."
            )
        if limits.needs_axis and axes[first] is None and axes[second] is None:
            self.faults.arc(
                line, f"{self.post.name} needs an axis word of the plane on every arc. Restate one."
            )
        if (u is None and v is None) == (radius is None):
            raise CannotJudge(line, "an arc needs either its centre, in I, J or K, or its radius in R.")
        if radius is not None:
            centre = centre_by_radius(line, here, there, radius * self.scale, clockwise, limits, self.faults)
        else:
            centre = here[0] + (u or 0.0) * self.scale, here[1] + (v or 0.0) * self.scale
            reach, end_reach = math.dist(here, centre), math.dist(there, centre)
            if reach < SAME_PLACE or end_reach < SAME_PLACE:
                raise CannotJudge(line, "the arc has no radius: its centre is on an end. Correct I, J or K.")
            mismatch = abs(reach - end_reach)
            if mismatch > self.faults.mismatch or mismatch > self.arc_tolerance:
                check_mismatch(line, mismatch, reach, self.arc_tolerance, limits, self.faults)
        return centre, sweep_between(here, there, centre, clockwise)
