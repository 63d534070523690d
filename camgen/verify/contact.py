"""What meets the stock as it then is, and should not: rapids, shanks, plunges, a stopped cutter."""

import bisect
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Generic

import numpy as np

from camgen.geometry.vectors import Floats
from camgen.model.report import Check
from camgen.model.tool import Tool
from camgen.verify.body import AXIAL_TOOLS, END_MILLS, Section, sections
from camgen.verify.findings import SAME_VALUE, Finding, judge
from camgen.verify.limits import spindle_idle
from camgen.verify.rapids import dog_leg_note
from camgen.verify.trace import AnyStrokes, Trace

GRAZE = 0.005  # mm; a body may come this far into a surface already cut, since two roundings lie between them
RUBBING = 0.02  # mm; a shank this near a wall rubs it
STEEPEST_RAMP = math.radians(45)
CORE = 0.8  # share of the radius within which stock under a descending tool makes a plunge


@dataclass(frozen=True)
class Contact:
    depth: float  # of the stock above the body's end
    move: int
    position: Floats


class Contacts(ABC, Generic[AnyStrokes]):
    """Of the tools with one body that they may cut: the blank, or sacrificial workholding.

    The rules and their wording are here. A subclass measures.
    """

    def __init__(self, trace: Trace[AnyStrokes], name: str) -> None:
        self.trace, self.name = trace, name

    @abstractmethod
    def deepest(self, strokes: AnyStrokes, section: Section) -> Contact | None:
        """Where the section goes deepest into what each stroke finds still there, if by more than a graze."""

    @abstractmethod
    def venturing(self, strokes: AnyStrokes) -> AnyStrokes:
        """Without those that only go where the tool has been."""

    @abstractmethod
    def steep_cuts(self) -> Iterator[tuple[Tool, Contact]]:
        """For each tool without a point, the deepest stock that it goes down into too steeply."""

    @abstractmethod
    def sideways(self, strokes: AnyStrokes) -> Floats:
        """How far each takes the tip over the part, square to the tool."""

    def rapids(self) -> Iterator[Finding]:
        for tool, strokes in self.trace.by_tool(self.venturing(self.trace.rapids)):
            for section in sections(tool):
                if hit := self.deepest(strokes, section):
                    yield self._finding(
                        hit,
                        f"A rapid takes the {section.name} of T{tool.number} through {self.name}, "
                        f"{hit.depth:.3f} mm deep{dog_leg_note(self.trace.table, hit.move)}. "
                        "Retract first, or make it a feed move.",
                    )

    def shanks(self) -> Iterator[Finding]:
        """A shank no thicker than the flutes is left to `flute_length`."""
        for tool, strokes in self.trace.cuts_by_tool:
            for section in sections(tool)[1:]:
                if section.radius > tool.radius and (hit := self.deepest(strokes, section)):
                    yield self._finding(
                        hit,
                        f"The {section.name} of T{tool.number} runs {hit.depth:.3f} mm deep into "
                        f"{self.name}. {section.key} is {section.bottom:g} mm: give over "
                        f"{section.bottom + hit.depth:.3f} mm.",
                    )

    def flute_length(self) -> Check:
        """Above the flutes nothing may meet stock, or rub a wall. A relieved neck may follow them down."""
        passed, found = "No cut is deeper than the flutes.", []
        for tool, strokes in self.trace.cuts_by_tool:
            shank = sections(tool)[1]
            neck = tool.radius if tool.kind in AXIAL_TOOLS else min(shank.radius, tool.radius)
            if hit := self.deepest(strokes, replace(shank, radius=max(tool.radius, neck + RUBBING))):
                found.append((tool, hit))
        if not found:
            return judge("flute_length", [], 0.0, passed)
        tool, hit = max(found, key=lambda each: each[1].depth)
        depth = tool.flute_length + hit.depth
        finding = self._finding(
            replace(hit, depth=depth),
            f"T{tool.number} cuts {depth:.3f} mm deep, and tools.{tool.name}.flute_length is "
            f"{tool.flute_length:g} mm. Use a tool with at least {depth:.3f} mm of flute.",
        )
        return judge("flute_length", [finding], tool.flute_length, passed)

    def plunges(self) -> Iterator[Finding]:
        for tool, hit in self.steep_cuts():
            way_out = "Ramp or helix in, or go down beside it" if tool.kind in END_MILLS else "Drill first"
            message = f"{_named(tool)} plunges {hit.depth:.3f} mm into solid stock. {way_out}."
            yield self._finding(hit, message)

    def idle_cuts(self) -> Iterator[Finding]:
        """The first cut that is made with the spindle stopped or reversed."""
        table, cuts = self.trace.table, self.trace.cuts
        idle = self.venturing(in_runs(cuts, spindle_idle(table)[cuts.move].astype(float), 0.0))
        hits = (self._first(strokes, sections(tool)[0]) for tool, strokes in self.trace.by_tool(idle))
        if hit := min(filter(None, hits), key=lambda hit: hit.move, default=None):
            state = "stopped" if table.rpm[hit.move] == 0 else "reversed"
            message = f"The tool cuts {self.name} with the spindle {state}. Give S and M03 before this line."
            yield self._finding(hit, message)

    def dragged_drills(self) -> Iterator[Finding]:
        for tool, strokes in self.trace.cuts_by_tool:
            if tool.kind not in AXIAL_TOOLS:
                continue
            if hit := self.deepest(in_runs(strokes, self.sideways(strokes), GRAZE), sections(tool)[0]):
                message = f"{_named(tool)} moves sideways through stock. Call an end mill for this cut."
                yield self._finding(hit, message)

    def _first(self, strokes: AnyStrokes, section: Section) -> Contact | None:
        """The contact of the first move that has one."""

        def until(move: int) -> Contact | None:
            return self.deepest(strokes[strokes.move <= move], section)

        if not (hit := self.deepest(strokes, section)):
            return None
        moves = np.unique(strokes.move[strokes.move <= hit.move]).tolist()
        return until(moves[bisect.bisect(moves[:-1], False, key=lambda move: until(move) is not None)])

    def _finding(self, hit: Contact, message: str) -> Finding:
        return Finding(hit.depth, message, self.trace.line(hit.move), hit.position)


def in_runs(cuts: AnyStrokes, amounts: Floats, least: float) -> AnyStrokes:
    """The unbroken runs of feed strokes with an amount, where that adds up to more than `least`.

    Each is ranked to meet the stock that its run found, or a cut in many small blocks would pass as grazes.
    """
    some = amounts > SAME_VALUE
    cuts = cuts[some]
    starts = (np.diff(cuts.rank, prepend=-2) > 1) | (np.diff(cuts.move, prepend=-2) > 1)
    run = np.cumsum(starts) - 1
    return cuts.with_rank(cuts.rank[starts][run])[np.bincount(run, amounts[some])[run] > least]


def _named(tool: Tool) -> str:
    return f"T{tool.number} (tools.{tool.name}, {tool.kind})"
