"""What the views of a flat job share: the bodies as regions, the path, and where the cutter is shown."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.export.faults import Fault, locate_faults, nearest_on
from camgen.export.strokes import Stroke, move_strokes
from camgen.export.trace import Trace, trace_moves
from camgen.export.walls import Wall, part_walls
from camgen.geometry.regions import to_shapely
from camgen.geometry.vectors import Bools, Floats, Ints, norm
from camgen.model.move import Program
from camgen.model.part import FlatPart, Hole, Pocket
from camgen.model.report import Check
from camgen.model.setup import FlatSetup, Workholding
from camgen.model.solid import Prism
from camgen.model.tool import Tool, ToolKind

SAG = 0.005  # mm; under a pixel even in a close-up
SAME_HEIGHT = 0.002  # mm; a program's rounding
_AS_TIGHT = 0.98  # bends within this share of the tightest count as equal
_ROUND = 1e-9  # per mm; a wall whose curvature varies less is a circle
_CORNER = 0.05  # radians; a smaller kink is not a corner
_TOUCHING = 0.02  # mm; a cutter this near a wall is shown as cutting it


class Pose(NamedTuple):
    """The cutter at one moment."""

    tool: Tool
    tip: Floats
    stage: int


class Focus(NamedTuple):
    """What the close-up shows."""

    title: str
    point: Floats
    span: float


@dataclass(frozen=True, eq=False)
class Scene:
    program: Program
    part: FlatPart
    setup: FlatSetup
    failed: tuple[Check, ...]

    @cached_property
    def tools(self) -> dict[int, Tool]:
        return {tool.number: tool for tool in self.setup.tools}

    @cached_property
    def trace(self) -> Trace:
        return trace_moves(self.program.moves, SAG)

    @cached_property
    def strokes(self) -> Ints:
        return move_strokes(self.program, self.tools)

    @cached_property
    def faults(self) -> list[Fault]:
        return locate_faults(self.failed, self.program, self.trace)

    @cached_property
    def tool_numbers(self) -> Ints:
        """For each chord; -1 where no tool is in the spindle."""
        numbers = [-1 if move.state.tool is None else move.state.tool for move in self.program.moves]
        return np.array(numbers, dtype=np.intp)[self.trace.moves]

    @cached_property
    def stages(self) -> Ints:
        return np.array([move.state.stage for move in self.program.moves], dtype=np.intp)[self.trace.moves]

    @cached_property
    def cutting(self) -> Bools:
        """The chords that a tool of the job feeds along below the top of the stock."""
        fed = ~np.isin(self.strokes[self.trace.moves], (Stroke.RAPID, Stroke.LINK))
        low = self.trace.ends[:, 2] < self.setup.stock.solid.top
        return np.asarray(fed & low & np.isin(self.tool_numbers, list(self.tools)))

    @cached_property
    def walls(self) -> list[Wall]:
        return part_walls(self.part, self.setup.tolerance)

    @cached_property
    def blank(self) -> BaseGeometry:
        return footprint(self.setup.stock.solid)

    @cached_property
    def outline(self) -> BaseGeometry:
        return to_shapely([self.walls[0].contour], SAG)

    @cached_property
    def slabs(self) -> list[tuple[float, float, BaseGeometry]]:
        """The part from the bottom up: two heights, and the metal between them."""
        part = self.part
        features: tuple[Hole | Pocket, ...] = (*part.holes, *part.pockets)
        floors = sorted({part.bottom, *(max(part.floor(feature), part.bottom) for feature in features)})
        region, slabs = self.outline, []
        for floor, top in zip(floors, [*floors[1:], part.top], strict=True):
            openings = [wall.contour for wall in self.walls[1:] if wall.floor == floor]
            region = region.difference(to_shapely(openings, SAG)) if openings else region
            slabs.append((floor, top, region))
        return slabs

    @cached_property
    def bodies(self) -> list[tuple[Workholding[Prism], BaseGeometry]]:
        return [(body, footprint(body.solid)) for body in self.setup.workholding]

    @cached_property
    def tabs(self) -> list[BaseGeometry]:
        """From above, each across the widest cutter's track."""
        reach = max((t.diameter for t in self.setup.tools if t.kind is ToolKind.FLAT), default=1.0)
        tabs = []
        for tab in self.setup.tabs:
            ends = np.array(tab.position) + np.outer((-tab.width / 2, reach), tab.outward)
            strip = shapely.LineString(ends).buffer(tab.width / 2, cap_style="flat")
            tabs.append(strip.difference(self.outline).intersection(self.blank))
        return tabs

    @cached_property
    def fault_pose(self) -> tuple[Fault, Pose] | None:
        """The first fault that a known tool makes, and that tool as it makes it."""
        for fault in self.faults:
            if fault.place is not None and fault.chord is not None:
                tip = nearest_on(self.trace.only(np.array([fault.chord])), fault.place)[0]
                if pose := self.pose_at(fault.chord, tip):
                    return fault, pose
        return None

    @cached_property
    def focus(self) -> Focus:
        """The first fault if there is one, else a tooth, else the tightest inside bend."""
        profiles = [self.part.outline.profile, *(pocket.profile for pocket in self.part.pockets)]
        toothed = [p for p in profiles if p.repeats > 2]
        point, radius = self._tightest()
        size = float(np.ptp(self.walls[0].contour.boxes, axis=0).max())
        title, span = "Tightest place", min(4 * radius, size / 3) if radius else size / 8
        if toothed:
            pitch = 2 * np.pi * float(norm(point - toothed[0].centre)) / toothed[0].repeats
            title, span = "One tooth", min(1.3 * pitch, size)
        if located := [fault for fault in self.faults if fault.place is not None]:
            fault = self.fault_pose[0] if self.fault_pose else located[0]
            assert fault.place is not None
            title, point = f"Fault {fault.number}", fault.place[:2]
        return Focus(title, point, span)

    @cached_property
    def pose(self) -> Pose | None:
        """The end mill as it cuts the wall at the focus: the last that touches it, at its deepest."""
        if self.fault_pose:
            return self.fault_pose[1]
        chords = np.flatnonzero(self.cutting)
        if not len(chords):
            return None
        mills = [number for number, tool in self.tools.items() if tool.kind is ToolKind.FLAT]
        if (milling := np.isin(self.tool_numbers[chords], mills)).any():
            chords = chords[milling]
        tips = nearest_on(self.trace.only(chords), np.append(self.focus.point, np.nan))
        numbers, tool_of = np.unique(self.tool_numbers[chords], return_inverse=True)
        radii = np.array([self.tools[number].radius for number in numbers])[tool_of]
        gaps = np.abs(norm(tips[:, :2] - self.focus.point) - radii)
        near = np.flatnonzero(gaps <= gaps.min() + _TOUCHING)
        best = near[tips[near, 2] <= tips[near, 2].min() + SAME_HEIGHT][-1]
        return self.pose_at(int(chords[best]), tips[best])

    def pose_at(self, chord: int, tip: Floats) -> Pose | None:
        tool = self.tools.get(int(self.tool_numbers[chord]))
        return Pose(tool, tip, int(self.stages[chord])) if tool else None

    def _tightest(self) -> tuple[Floats, float]:
        """The place and radius of the tightest inside bend; of several, the one farthest up the page.

        Plain holes count only on a part that has no other inside bend, and bolt holes last.
        """
        every = [wall.contour for wall in self.walls]
        shaped = [c for c in every if np.ptp(c.curvatures) > _ROUND or not c.bulges.any()]
        for contours in (shaped, [wall.contour for wall in self.walls if wall.precise], every):
            if not contours:
                continue
            middles = [c.at(c.stations[:-1] + c.lengths / 2)[0] for c in contours]
            points = np.vstack([*middles, *(c.points[:-1] for c in contours)])
            corners = [np.where(c.turns < -_CORNER, np.inf, -np.inf) for c in contours]
            bends = np.concatenate([*(-c.curvatures for c in contours), *corners])
            if bends.max() > 0:
                tight = points[bends >= _AS_TIGHT * bends.max()]
                return tight[tight[:, 1].argmax()], 1 / float(bends.max())
        points = self.walls[0].contour.points
        return points[points[:, 1].argmax()], 0.0


def footprint(prism: Prism) -> BaseGeometry:
    return to_shapely([prism.outline, *prism.holes], SAG)
