"""Gives passes their heights: rapids, descents and ramps."""

import math
from collections.abc import Sequence

from camgen.geometry.contour import Contour, chain
from camgen.model.tool import Tool
from camgen.model.toolpath import Line, Operation, Rapid, Role, Step
from camgen.planning.feeds import Cutting
from camgen.planning.heights import FEED_GAP, RAMP_SLOPE
from camgen.planning.passes import Pass, Stroke, as_point, feed_moves, step_count
from camgen.planning.site import Site


class Motion:
    """The steps of one operation. Between passes the tool is at the stage's safe height."""

    def __init__(self, site: Site, tool: Tool, stage: int, cutting: Cutting | None = None) -> None:
        self.site, self.tool, self.stage = site, tool, stage
        self.cutting = cutting or site.cutting(tool)
        self.safe_z = site.safe_z(stage)
        self.steps: list[Step] = []

    def cut(self, passes: Sequence[Pass], top: float, levels: Sequence[float]) -> None:
        """Runs the passes at each level in turn. `top` is where the stock under them begins."""
        for above, level in zip([top, *levels], levels, strict=False):
            for one in passes:
                self._descend(one, above + FEED_GAP, level)
                self.steps += [one.pattern, Rapid(z=self.safe_z)]

    def move_over(self, x: float, y: float) -> None:
        self.steps += [Rapid(x, y)] if self.steps else [Rapid(x, y), Rapid(z=self.safe_z)]

    def operation(self, name: str) -> Operation:
        cutting, coolant = self.cutting, self.site.setup.cut.coolant
        return Operation(name, self.tool, cutting.rpm, cutting.feed, coolant, tuple(self.steps), self.stage)

    def _descend(self, one: Pass, above: float, level: float) -> None:
        ramp = None if one.ramp is None else self._slope(one.ramp, above - level)
        self.move_over(*(one.start if ramp is None else as_point(ramp.points[0])))
        approach = self.site.approach_z
        if approach < self.safe_z:
            self.steps.append(Rapid(z=approach))
        if ramp is None:
            if above < self.site.blank.top:
                self.steps.append(Line(None, None, above, self.cutting.link_feed, Role.LINK))
            self.steps.append(Line(None, None, level, self.cutting.feed, Role.LEAD))
            return
        feed = self.cutting.link_feed if above < self.site.blank.top else self.cutting.feed
        self.steps.append(Line(None, None, above, feed, Role.LINK))
        heights = level + (above - level) * (1 - ramp.stations[1:] / ramp.stations[-1])
        self.steps += feed_moves(Stroke(ramp, self.cutting.entry_feed, Role.LEAD), heights)

    def _slope(self, track: Contour, drop: float) -> Contour:
        """The way down along `track` that ends at its start."""
        run = drop / RAMP_SLOPE
        least_turns = step_count(drop, self._pitch(track))
        if not track.closed:
            out = track.between(0, run / 2)
            return chain([out, out.reversed()] * max(step_count(run, 2 * out.length), least_turns))
        if run < track.length and least_turns == 1:
            return track.between(track.length - run, track.length)
        return chain([track] * max(step_count(run, track.length), least_turns))

    def _pitch(self, track: Contour) -> float:
        """The most that one turn of a ramp goes down."""
        if not self.site.adaptive:
            return self.cutting.stepdown + FEED_GAP + self.site.setup.cut.breakthrough
        # On a tight helix the cutter sweeps more than its own width for each mm of travel.
        orbit = min(track.length / math.tau / self.tool.radius, 1.0)
        return self.cutting.stepdown * min(6 * orbit / (1 + orbit) ** 2, 1.0)
