"""Cutter, shank and holder against chuck, mandrel, base and tailstock, which are bodies of revolution."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from camgen.geometry.revolution import in_space, section_depth, section_points
from camgen.geometry.vectors import Floats
from camgen.model.setup import Workholding
from camgen.model.solid import Axis, Revolved
from camgen.model.turned import Mount
from camgen.verify.body import Section, sections
from camgen.verify.contact import Contact
from camgen.verify.findings import Finding, worst
from camgen.verify.turned.matter import Matter, thinner
from camgen.verify.turned.shape import face_area
from camgen.verify.turned.strokes import Strokes, rotated
from camgen.verify.turned.tracing import TurnedTrace
from camgen.verify.workholding import EDGE_SPACING, TOUCH, crash_message, may_cut

FACE_POINTS = 100_000  # of one body, at most
FINEST_SPACING = 0.3  # mm; between them
ABOVE_TIP = 0.05  # mm; where a tool that could slip between the points is asked if it is in the body


class Holding:
    """One piece of workholding. Its points are made only if some tool comes within its bounds."""

    def __init__(self, trace: TurnedTrace, item: Workholding[Revolved]) -> None:
        self.trace, self.item = trace, item

    def near(self, strokes: Strokes, section: Section) -> Strokes:
        """Those of its stages that take the section into the tube that bounds it."""
        first, inner, last, outer = self.item.solid.section.bounds
        reach, low = section.radius - TOUCH, strokes.low + section.bottom + TOUCH
        least, most = np.minimum(strokes.start, strokes.end), np.maximum(strokes.start, strokes.end)
        if self.item.solid.axis is Axis.X:
            aside = np.maximum(np.maximum(least[:, 1], -most[:, 1]) - reach, 0)
            kept = (least[:, 0] - reach < last) & (most[:, 0] + reach > first)
            kept &= np.hypot(aside, np.maximum(low, 0)) < outer
        else:
            radii = np.hypot(*(strokes.poses(np.arange(len(strokes)), 0.5)[:, :2].T))
            wide = reach + strokes.sideways / 2
            kept = (low < last) & (radii - wide < outer) & (radii + wide > inner)
        return strokes[kept & np.isin(self.trace.table.stage[strokes.move], self.item.stages)]

    def entered(self) -> bool:
        """Whether any cutter comes within its bounds."""
        moving = (*self.trace.cuts_by_tool, *self.trace.by_tool(self.trace.rapids))
        return any(len(self.near(strokes, sections(tool)[0])) for tool, strokes in moving)

    @cached_property
    def matter(self) -> Matter:
        solid, trace = self.item.solid, self.trace
        tips = np.vstack([_above_tips(trace.cuts), _above_tips(trace.rapids)])
        points = np.vstack([_faces(solid), tips[depth_in(solid, tips) > 0]])
        return Matter.cut(points, trace) if self.item.sacrificial else Matter.solid(points)

    def findings(self, strokes: Strokes) -> Iterator[Finding]:
        """For feeds or for rapids."""
        for tool, own in self.trace.by_tool(strokes):
            for section in sections(tool):
                near = self.near(own, section)
                if len(near) and (hit := self._deepest(near, section)):
                    message = crash_message(self.trace.table, hit, tool, section, self.item)
                    yield Finding(hit.depth, message, self.trace.line(hit.move), hit.position)

    def _deepest(self, strokes: Strokes, section: Section) -> Contact | None:
        if may_cut(section, self.item):
            return self._below(strokes)
        hit = self.matter.deepest(strokes, thinner(section, TOUCH), upright=False)
        return replace(hit, depth=hit.depth + TOUCH) if hit else None

    def _below(self, strokes: Strokes) -> Contact | None:
        """Under a base is the machine's table."""
        depths = self.item.solid.section.bounds[0] - strokes.low
        if self.item.solid.axis is not Axis.Z or depths.max() <= TOUCH:
            return None
        k = worst(depths, strokes.move)
        return Contact(float(depths[k]), int(strokes.move[k]), strokes.end[k, :3])


def depth_in(solid: Revolved, points: Floats) -> Floats:
    return section_depth(solid.section, Mount(solid.axis).to_part(points))


def _faces(solid: Revolved) -> Floats:
    """Points on its faces, and closer together on its edges."""
    spacing = max(FINEST_SPACING, math.sqrt(face_area(solid.section) / FACE_POINTS))
    edges = [
        in_space(np.linspace(0, math.tau, math.ceil(math.tau * radius / EDGE_SPACING)), radius, place)
        for place, radius in solid.section.points[1:]
    ]
    return Mount(solid.axis).to_program(np.vstack([section_points(solid.section, spacing)[0], *edges]))


def _above_tips(strokes: Strokes) -> Floats:
    return rotated(strokes.end[:, :3] + (0.0, 0.0, ABOVE_TIP), strokes.end[:, 3])
