"""What the views of a turned job share: the solid, the path, and the moment at which the cutter is shown.

Everything is in the program's coordinates with the part at A0, unless it is said to be *on the machine*:
turned as it stands at that moment, with the tool upright.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold  # type: ignore[import-not-found,unused-ignore]

from camgen.export.faults import Fault, locate_faults, nearest_on
from camgen.export.strokes import Stroke, move_strokes
from camgen.export.trace import Trace, trace_moves
from camgen.export.turned import exporter_for
from camgen.geometry.revolution import in_space
from camgen.geometry.vectors import Bools, Floats, Ints, turned
from camgen.model.groove import Groove
from camgen.model.move import Program
from camgen.model.radial_hole import RadialHole
from camgen.model.report import Check
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis
from camgen.model.tool import Tool, ToolKind
from camgen.model.tooth_gaps import ToothGaps, tooth_gaps
from camgen.model.turned import TurnedPart

# Shares of the part's size: well under a pixel, and a few pixels.
_SAG_SHARE, _CHORD_SHARE = 1.2e-4, 5e-3
_NEAR_SHARE = 0.25
_GAPS_TO_ONE_SHOWN = 5


class Pose(NamedTuple):
    tool: Tool
    chord: int
    tip: Floats
    angle: float  # of A, in radians


@dataclass(frozen=True, eq=False)
class Scene:
    program: Program
    part: TurnedPart
    setup: TurnedSetup
    failed: tuple[Check, ...]

    @property
    def rotary(self) -> bool:
        return self.part.mount.axis is Axis.X

    @cached_property
    def size(self) -> float:
        return max(self.part.diameter, self.part.length)

    @property
    def sag(self) -> float:
        return _SAG_SHARE * self.size

    @cached_property
    def solid(self) -> Manifold:
        """In the part's own frame."""
        return exporter_for(self.part).solid(self.part, self.sag)

    @cached_property
    def tools(self) -> dict[int, Tool]:
        return {tool.number: tool for tool in self.setup.tools}

    @cached_property
    def trace(self) -> Trace:
        moves = self.program.moves
        if not self.rotary:  # a rotary table elsewhere on the machine does not turn this part
            moves = tuple(m._replace(start=(*m.start[:3], 0.0), end=(*m.end[:3], 0.0)) for m in moves)
        return trace_moves(moves, self.sag).finer(_CHORD_SHARE * self.size)

    @cached_property
    def strokes(self) -> Ints:
        return move_strokes(self.program, self.tools)

    @cached_property
    def tool_numbers(self) -> Ints:
        """For each chord; -1 where no tool is in the spindle."""
        numbers = [-1 if move.state.tool is None else move.state.tool for move in self.program.moves]
        return np.array(numbers, dtype=np.intp)[self.trace.moves]

    @cached_property
    def centres(self) -> Trace:
        """The trace of a ball cutter's centre, and of any other tool's tip."""
        trace, lift = self.trace, np.zeros((len(self.trace), 3))
        for number, tool in self.tools.items():
            lift[self.tool_numbers == number, 2] = tool.radius * (tool.kind is ToolKind.BALL)
        starts, ends = (about_x(lift, angles) for angles in trace.angles.T)
        return replace(trace, starts=trace.starts + starts, ends=trace.ends + ends)

    @cached_property
    def cutting(self) -> Ints:
        """The chords along which a tool of the job feeds in or beside the blank."""
        fed = ~np.isin(self.strokes[self.trace.moves], (Stroke.RAPID, Stroke.LINK))
        reach = max((tool.diameter for tool in self.tools.values()), default=0.0)
        near = self.part.body_depth(self.part.mount.to_part(self.trace.ends)) > -reach
        return np.flatnonzero(fed & near & np.isin(self.tool_numbers, list(self.tools)))

    @cached_property
    def faults(self) -> list[Fault]:
        return locate_faults(self.failed, self.program, self.trace)

    @cached_property
    def part_faults(self) -> list[Fault]:
        """Those that belong in a view of the part alone, unlike a holder's crash into the chuck."""
        to_part, reach = self.part.mount.to_part, _NEAR_SHARE * self.size
        placed = ((fault, fault.place) for fault in self.faults if fault.place is not None)
        return [fault for fault, place in placed if self.part.body_depth(to_part(place)) > -reach]

    @cached_property
    def shown_fault(self) -> Fault | None:
        """The first that a known tool makes."""
        known = (f for f in self.faults if f.chord is not None and self.tool_numbers[f.chord] in self.tools)
        return next(known, None)

    @cached_property
    def pose(self) -> Pose | None:
        """At the first fault; else the last tool to cut, as deep as it goes near angle zero."""
        if fault := self.shown_fault:
            assert fault.chord is not None
            chord = fault.chord
        elif len(chords := self.cutting):
            chords = chords[self.tool_numbers[chords] == self.tool_numbers[chords[-1]]]
            finishing = self.strokes[self.trace.moves[chords]] == Stroke.FINISH
            chords = chords[finishing] if finishing.any() else chords
            target = self.part.mount.to_program(_deep_point(self.part))
            gaps = np.linalg.norm(nearest_on(self.centres.only(chords), target) - target, axis=1)
            chord = int(chords[gaps.argmin()])
        else:
            return None
        tool = self.tools[int(self.tool_numbers[chord])]
        return Pose(tool, chord, self.trace.ends[chord], float(self.trace.angles[chord, 1]))

    @cached_property
    def gaps_shown(self) -> int:
        """Of a gear, whose whole path would hide its teeth; zero where all of the path is drawn."""
        first = self.part.features[0]
        return (
            max(first.form.count // _GAPS_TO_ONE_SHOWN, 1)
            if isinstance(first, ToothGaps) and self.pose
            else 0
        )

    @cached_property
    def drawn(self) -> Bools:
        """The chords to draw: on a gear, those in the cutter's gap and the next few toward the front."""
        if not self.gaps_shown or not self.pose:
            return np.ones(len(self.trace), dtype=bool)
        gaps, (x, y, z) = tooth_gaps(self.part), self.part.mount.to_part(self.centres.ends).T
        numbers = np.rint((np.arctan2(y, x) - gaps.turn(z)) / gaps.form.pitch)
        return np.asarray((numbers - numbers[self.pose.chord]) % gaps.form.count < self.gaps_shown)

    def on_machine(self, points: Floats) -> Floats:
        return about_x(points, -self.pose.angle if self.pose else 0.0)

    @cached_property
    def placement(self) -> Floats:
        """Takes (x, y, z, 1) in the part's own frame onto the machine."""
        mount = self.part.mount
        return self.on_machine(
            np.vstack([mount.direction_to_program(np.eye(3)), mount.to_program(np.zeros(3))])
        ).T


def about_x(points: Floats, angles: Floats | float) -> Floats:
    return np.concatenate([points[..., :1], turned(points[..., 1:], angles)], axis=-1)


def _deep_point(part: TurnedPart) -> Floats:
    """The bottom of the first feature, at a trough if it has one: there an upright cut meets it squarely."""
    first = part.features[0]
    if isinstance(first, Groove):
        return first.curve.point(np.array(first.curve.flank[0] if first.curve.closed else 0.0), -first.floor)
    if isinstance(first, RadialHole):
        return in_space(first.azimuth, first.inner_radius - first.diameter, first.z)
    gaps = tooth_gaps(part)
    z = np.array(sum(gaps.bands[-1]) / 2)
    return in_space(gaps.turn(z), gaps.form.root_radius, z)
