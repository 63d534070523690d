"""What meets the stock as it then is, and should not: rapids, shanks, plunges, a stopped cutter."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from camgen.model.report import Check
from camgen.model.tool import ToolKind
from camgen.verify import hits
from camgen.verify.body import AXIAL_TOOLS, POINTED_TOOLS, Section, sections
from camgen.verify.contact import CORE, GRAZE, RUBBING, STEEPEST_RAMP
from camgen.verify.findings import Finding
from camgen.verify.hits import Contact
from camgen.verify.limits import spindle_idle
from camgen.verify.turned.matter import Matter, deepest, thinner
from camgen.verify.turned.strokes import Strokes
from camgen.verify.turned.tracing import Trace

BALL_BITE = 0.3  # of its radius; a ball may go steeply down through stock this thick, as it does to finish
ROUNDED = 0.002  # mm; what rounding may add to the fall of a ramp's block


class Contacts:
    """Of the tools with one body that they may cut: the blank, or sacrificial workholding."""

    def __init__(self, trace: Trace, name: str, matters: tuple[Matter, ...], top: float) -> None:
        self.trace, self.table, self.name, self.matters, self.top = trace, trace.table, name, matters, top

    def rapids(self) -> Iterator[Finding]:
        for tool, strokes in self.trace.by_tool(_venturing(self.trace.rapids)):
            for section in sections(tool):
                if hit := self._deepest(strokes, section):
                    yield hits.rapid_through(self.table, hit, tool, section, self.name)

    def shanks(self) -> Iterator[Finding]:
        """A shank no thicker than the flutes is left to `flute_length`."""
        for tool, strokes in self.trace.cuts_by_tool:
            for section in sections(tool)[1:]:
                if section.radius > tool.radius and (hit := self._deepest(strokes, section)):
                    yield hits.shank_in_stock(self.table, hit, tool, section, self.name)

    def flute_length(self) -> Check:
        """Above the flutes nothing may meet stock, or rub a wall. A relieved neck may follow them down."""
        found = []
        for tool, strokes in self.trace.cuts_by_tool:
            shank = sections(tool)[1]
            neck = tool.radius if tool.kind in AXIAL_TOOLS else min(shank.radius, tool.radius)
            if hit := self._deepest(strokes, replace(shank, radius=max(tool.radius, neck + RUBBING))):
                found.append((tool, hit))
        return hits.past_the_flutes(self.table, found)

    def plunges(self) -> Iterator[Finding]:
        """Each steep stroke is tried against the stock that was there when the descent began."""
        cuts = self.trace.cuts
        steep = -cuts.way[:, 2] > cuts.sideways * math.tan(STEEPEST_RAMP) + ROUNDED
        goes_on = steep & np.roll(steep, 1) & (np.diff(cuts.move, prepend=0) <= 1)
        began = np.maximum.accumulate(np.where(goes_on, 0, cuts.rank))
        for tool, strokes in self.trace.by_tool(replace(cuts, rank=began)[steep]):
            cutter = sections(tool)[0]
            if tool.kind is ToolKind.BALL:
                core = thinner(cutter, BALL_BITE * tool.radius)
            else:
                core = replace(cutter, radius=CORE * tool.radius)
            if tool.kind not in POINTED_TOOLS and (hit := self._deepest(strokes, core)):
                yield hits.plunging(self.table, replace(hit, depth=hit.depth + core.bottom), tool)

    def idle_cuts(self) -> Iterator[Finding]:
        """The first cut that is made with the spindle stopped or reversed."""
        cuts = self.trace.cuts
        found = [
            hit
            for tool, strokes in self.trace.by_tool(cuts[spindle_idle(self.table)[cuts.move]])
            for matter in self.matters
            if (hit := matter.first_cut(strokes, thinner(sections(tool)[0], GRAZE)))
        ]
        if found:
            yield hits.idle_cut(self.table, min(found, key=lambda hit: hit.move), self.name)

    def dragged_drills(self) -> Iterator[Finding]:
        for tool, strokes in self.trace.cuts_by_tool:
            if tool.kind in AXIAL_TOOLS:
                moving = strokes.sideways > GRAZE * self.trace.shares[strokes.rank]
                if hit := self._deepest(strokes[moving], sections(tool)[0]):
                    yield hits.dragged(self.table, hit, tool)

    def _deepest(self, strokes: Strokes, section: Section) -> Contact | None:
        """A body may graze a surface."""
        hit = deepest(self.matters, strokes[strokes.low + section.bottom < self.top], thinner(section, GRAZE))
        return replace(hit, depth=hit.depth + GRAZE) if hit else None


def _venturing(strokes: Strokes) -> Strokes:
    """Without the retracts, which only go where the tool has been."""
    return strokes[strokes.way[:, [0, 1, 3]].any(axis=1) | (strokes.way[:, 2] < 0)]
