"""Which tools make a round hole."""

import math
from dataclasses import dataclass, field, replace

from camgen.model.errors import CheckFailed
from camgen.model.part import Hole
from camgen.model.report import Check
from camgen.model.tool import Tool, ToolKind
from camgen.model.wording import spoken
from camgen.planning.access import Access
from camgen.planning.cavities import Cavity, hole_cavity
from camgen.planning.drilling import (
    CHIP_ROOM,
    SIZERS,
    is_pilot,
    no_breakthrough,
    pilot_diameter,
    point_length,
    sizing_breakthrough,
)
from camgen.planning.mills import Milling, choose_mills
from camgen.planning.site import Site
from camgen.planning.tooling import SAME_SIZE
from camgen.planning.wording import at_least, failure, hole_size, size

MILLED_FOR_SIZING = 0.1  # mm a side that an end mill leaves for a reamer or a boring head
LEAST_SKIN = 0.5  # mm under the point of a drill in a blind hole
_MISSING = ("tools", "cutter_diameter")  # the checks that fail where no tool of a fitting size is listed


@dataclass(frozen=True, eq=False)
class Holing:
    """A hole is opened by `drill` if it has one, else by `milling`; then sized by `sizer` or `milling`."""

    cavity: Cavity  # as deep as it is opened, which is CHIP_ROOM below the sizer
    drill: Tool | None = None
    milling: Milling | None = None
    sizer: Tool | None = None  # a reamer or a boring head
    hindered: tuple[tuple[Tool, Check], ...] = ()  # tools of a fitting size that were passed over, and why

    @property
    def hole(self) -> Hole:
        assert self.cavity.hole
        return self.cavity.hole


def tip_depth(cavity: Cavity, tool: Tool) -> float:
    """The Z of the tip when the full diameter is at the hole's lowest."""
    return cavity.lowest - round(point_length(tool), 6)


def is_to_size(site: Site, hole: Hole, tool: Tool) -> bool:
    """A reamer or a boring head may lie anywhere in the band of a fit."""
    if hole.band and tool.kind in SIZERS:
        return hole.band[0] - SAME_SIZE <= tool.diameter <= hole.band[1] + SAME_SIZE
    return abs(tool.diameter - hole.diameter) <= 2 * site.setup.path_tolerance


def can_size(site: Site, cavity: Cavity) -> bool:
    """Whether a pilot may go deeper than the hole."""
    return cavity.through and site.setup.cut.breakthrough > 0


def for_sizing(site: Site, cavity: Cavity, kind: ToolKind) -> tuple[Cavity, Cavity]:
    """A through hole as deep as its pilot goes, and as deep as its reamer or boring head."""
    assert cavity.hole
    lowest = site.part.bottom - sizing_breakthrough(kind, cavity.hole.diameter, site.setup.cut.breakthrough)
    return replace(cavity, lowest=lowest - CHIP_ROOM), replace(cavity, lowest=lowest)


def hole_access(site: Site, cavity: Cavity, tool: Tool) -> Access:
    return Access(site, tool, cavity.name, cavity.area, cavity.top, tip_depth(cavity, tool), cavity.stage)


def can_drill(site: Site, cavity: Cavity, drill: Tool) -> bool:
    """A drill's point spoils the floor of a blind hole that must be precise."""
    assert cavity.hole
    has_skin = tip_depth(cavity, drill) >= site.part.bottom + LEAST_SKIN
    return cavity.through or (has_skin and not cavity.hole.precise)


def choose_hole_tools(site: Site, cavity: Cavity) -> Holing:
    """Reamed or bored if possible; else drilled if that will do; else milled; else drilled all the same."""
    assert cavity.hole
    choice = _Choice(site, cavity, cavity.hole)
    methods = [choice.sized, choice.milled, choice.drilled]
    if not cavity.hole.precise:
        methods = [choice.sized, choice.drilled, choice.milled]
    for method in methods:
        if holing := method():
            return replace(holing, hindered=tuple(choice.hindered.items()))
    fault = _likeliest(choice.faults)
    raise CheckFailed.of(choice.missing(fault) if fault.name in _MISSING else fault)


def _likeliest(faults: list[Check]) -> Check:
    """A tool of the right size that is too short is the likelier fault than a missing one."""
    return min(faults, key=lambda check: check.name in _MISSING)


@dataclass(frozen=True)
class _Choice:
    site: Site
    cavity: Cavity
    hole: Hole
    faults: list[Check] = field(default_factory=list)
    hindered: dict[Tool, Check] = field(default_factory=dict)

    def sized(self) -> Holing | None:
        tools = [tool for kind in SIZERS for tool in self._to_size(kind)]
        return next(filter(None, map(self._sized_by, tools)), None)

    def drilled(self) -> Holing | None:
        drill = self._usable(self._to_size(ToolKind.DRILL))
        return Holing(self.cavity, drill) if drill and can_drill(self.site, self.cavity, drill) else None

    def milled(self) -> Holing | None:
        milling = self._milling()
        return Holing(self.cavity, self._pilot(milling.finisher), milling) if milling else None

    def missing(self, fault: Check) -> Check:
        diameter = self.hole.diameter
        ways = [f"an end mill of at most {size(fault.limit or 0, math.floor)}"]
        if can_size(self.site, self.cavity) and self.hole.precise:
            pilot = size(pilot_diameter(diameter))
            ways.append(f"a reamer of {hole_size(self.hole)} with a drill of {pilot}")
        elif not self.hole.precise:
            ways.append(f"a drill of {size(diameter)}")
        listed = self.site.tools(ToolKind.FLAT)
        large = f" tools.{listed[-1].name}.diameter is {size(listed[-1].diameter)}." if listed else ""
        message = (
            f"No listed tool makes {spoken(self.hole.name)}, of diameter {size(diameter)}.{large} "
            f"List {' or '.join(ways)}, with flutes of {at_least(self.cavity.depth)}."
        )
        return failure("tools", message, fault.value, fault.limit, self.hole.centre)

    def _sized_by(self, sizer: Tool) -> Holing | None:
        if not can_size(self.site, self.cavity):
            self._pass_over(sizer, no_breakthrough(sizer) if self.cavity.through else self._blind(sizer))
            return None
        hole = replace(self.hole, diameter=sizer.diameter) if self.hole.band else self.hole
        opened, sized = for_sizing(self.site, hole_cavity(self.site, hole), sizer.kind)
        if not replace(self, cavity=sized)._usable([sizer]):
            return None
        pilot = _Choice(self.site, opened, hole)
        if drill := pilot._pilot(sizer):
            return Holing(opened, drill, None, sizer)
        if milling := pilot._milling():
            return Holing(opened, None, replace(milling, allowance=MILLED_FOR_SIZING), sizer)
        self._pass_over(sizer, pilot._no_pilot(sizer))
        return None

    def _blind(self, sizer: Tool) -> Check:
        message = f"{spoken(self.hole.name)} is blind, so a {sizer.kind.noun} would bottom in its chips."
        return failure("tools", message)

    def _no_pilot(self, sizer: Tool) -> Check:
        """Why nothing opens the hole this deep."""
        fault = _likeliest(self.faults)
        need = f"The {sizer.kind.noun} needs a pilot hole {size(CHIP_ROOM)} deeper than itself, for chips."
        drill = f"List a drill of {size(pilot_diameter(self.hole.diameter))}."
        return replace(fault, message=f"{need} {drill if fault.name in _MISSING else fault.message}")

    def _to_size(self, kind: ToolKind) -> list[Tool]:
        """The nearest first."""
        tools = [tool for tool in self.site.tools(kind) if is_to_size(self.site, self.hole, tool)]
        return sorted(tools, key=lambda tool: abs(tool.diameter - self.hole.diameter))

    def _pilot(self, follower: Tool) -> Tool | None:
        drills = self.site.tools(ToolKind.DRILL) if self.cavity.through else []
        return self._usable([drill for drill in drills if is_pilot(drill, follower, self.hole.diameter)])

    def _usable(self, tools: list[Tool]) -> Tool | None:
        for tool in tools:
            if (fault := hole_access(self.site, self.cavity, tool).fault()) is None:
                return tool
            self._pass_over(tool, fault)
        return None

    def _pass_over(self, tool: Tool, fault: Check) -> None:
        self.hindered[tool] = fault
        if fault.name not in _MISSING:  # the end mills' own fault says which would do
            self.faults.append(fault)

    def _milling(self) -> Milling | None:
        try:
            return choose_mills(self.site, self.cavity)
        except CheckFailed as failed:
            self.faults.extend(failed.report.checks)
            return None
