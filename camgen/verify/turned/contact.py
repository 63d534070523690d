"""Tries the tools' bodies against the points of the stock and of the finished part."""

import math
from collections.abc import Iterator
from dataclasses import replace

from camgen.geometry.vectors import Floats
from camgen.model.tool import Tool, ToolKind
from camgen.verify.body import POINTED_TOOLS, Section, sections
from camgen.verify.contact import CORE, GRAZE, STEEPEST_RAMP, Contact, Contacts, in_runs
from camgen.verify.turned.matter import Matter, deepest, thinner
from camgen.verify.turned.strokes import Strokes
from camgen.verify.turned.tracing import TurnedTrace

BALL_BITE = 0.3  # of its radius; a ball may go steeply down through stock this thick, as it does to finish
ROUNDED = 0.002  # mm; what rounding may add to the fall of a ramp


class TurnedContacts(Contacts[Strokes]):
    def __init__(self, trace: TurnedTrace, name: str, matters: tuple[Matter, ...], top: float) -> None:
        super().__init__(trace, name)
        self.matters, self.top = matters, top

    def deepest(self, strokes: Strokes, section: Section) -> Contact | None:
        hit = deepest(self.matters, strokes[strokes.low + section.bottom < self.top], thinner(section, GRAZE))
        return replace(hit, depth=hit.depth + GRAZE) if hit else None

    def venturing(self, strokes: Strokes) -> Strokes:
        """Leaves out retracts."""
        return strokes[strokes.way[:, [0, 1, 3]].any(axis=1) | (strokes.way[:, 2] < 0)]

    def steep_cuts(self) -> Iterator[tuple[Tool, Contact]]:
        cuts = self.trace.cuts
        excess = -cuts.way[:, 2] - cuts.sideways * math.tan(STEEPEST_RAMP)
        for tool, strokes in self.trace.by_tool(in_runs(cuts, excess, ROUNDED)):
            cutter = sections(tool)[0]
            if tool.kind is ToolKind.BALL:
                core = thinner(cutter, BALL_BITE * tool.radius)
            else:
                core = replace(cutter, radius=CORE * tool.radius)
            if tool.kind not in POINTED_TOOLS and (hit := self.deepest(strokes, core)):
                yield tool, replace(hit, depth=hit.depth + core.bottom)

    def sideways(self, strokes: Strokes) -> Floats:
        return strokes.sideways
