"""Which tools make a round hole."""

import math
from dataclasses import dataclass, field, replace

from camgen.model.errors import CheckFailed
from camgen.model.part import Hole
from camgen.model.report import Check
from camgen.model.tool import Tool, ToolKind
from camgen.model.wording import spoken
from camgen.planning.access import Access
from camgen.planning.cavities import Cavity
from camgen.planning.drilling import is_pilot, pilot_diameter, point_length, reaming_breakthrough
from camgen.planning.mills import Milling, choose_mills
from camgen.planning.site import Site
from camgen.planning.wording import at_least, failure, size

MILLED_FOR_SIZING = 0.1  # mm a side that an end mill leaves for a reamer or a boring head
LEAST_SKIN = 0.5  # mm under the point of a drill in a blind hole


@dataclass(frozen=True, eq=False)
class Holing:
    """A hole is opened by `drill` if it has one, else by `milling`; then sized by `sizer` or `milling`."""

    cavity: Cavity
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


def for_reaming(site: Site, cavity: Cavity) -> Cavity:
    assert cavity.hole
    if not cavity.through:
        return cavity
    beyond = reaming_breakthrough(cavity.hole.diameter, site.setup.cut.breakthrough)
    return replace(cavity, lowest=site.part.bottom - beyond)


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
    # A tool of the right size that is too short is the likelier fault than a missing one.
    fault = min(choice.faults, key=lambda check: check.name in ("tools", "cutter_diameter"))
    raise CheckFailed.of(choice.missing(fault) if fault.name in ("tools", "cutter_diameter") else fault)


@dataclass(frozen=True)
class _Choice:
    site: Site
    cavity: Cavity
    hole: Hole
    faults: list[Check] = field(default_factory=list)
    hindered: dict[Tool, Check] = field(default_factory=dict)

    def sized(self) -> Holing | None:
        deeper = replace(self, cavity=for_reaming(self.site, self.cavity))
        return self._sized_by(ToolKind.BORING) or deeper._sized_by(ToolKind.REAMER)

    def drilled(self) -> Holing | None:
        drill = self._to_size(ToolKind.DRILL)
        return Holing(self.cavity, drill) if drill and can_drill(self.site, self.cavity, drill) else None

    def milled(self) -> Holing | None:
        milling = self._milling()
        return Holing(self.cavity, self._pilot(milling.finisher), milling) if milling else None

    def missing(self, fault: Check) -> Check:
        diameter = self.hole.diameter
        ways = [f"an end mill of at most {size(fault.limit or 0, math.floor)}"]
        if self.cavity.through and self.hole.precise:
            pilot = size(pilot_diameter(diameter))
            ways.append(f"a reamer of {size(diameter)} with a drill of {pilot}")
        elif not self.hole.precise:
            ways.append(f"a drill of {size(diameter)}")
        listed = self.site.tools(ToolKind.FLAT)
        large = f" tools.{listed[-1].name}.diameter is {size(listed[-1].diameter)}." if listed else ""
        message = (
            f"No listed tool makes {spoken(self.hole.name)}, of diameter {size(diameter)}.{large} "
            f"List {' or '.join(ways)}, with flutes of {at_least(self.cavity.depth)}."
        )
        return failure("tools", message, fault.value, fault.limit, self.hole.centre)

    def _sized_by(self, kind: ToolKind) -> Holing | None:
        sizer = self._to_size(kind)
        if sizer is None:
            return None
        if drill := self._pilot(sizer):
            return Holing(self.cavity, drill, None, sizer)
        if milling := self._milling():
            return Holing(self.cavity, None, replace(milling, allowance=MILLED_FOR_SIZING), sizer)
        return None

    def _to_size(self, kind: ToolKind) -> Tool | None:
        slack = 2 * self.site.setup.path_tolerance
        return self._usable(
            [t for t in self.site.tools(kind) if abs(t.diameter - self.hole.diameter) <= slack]
        )

    def _pilot(self, follower: Tool) -> Tool | None:
        drills = self.site.tools(ToolKind.DRILL) if self.cavity.through else []
        return self._usable([drill for drill in drills if is_pilot(drill, follower, self.hole.diameter)])

    def _usable(self, tools: list[Tool]) -> Tool | None:
        for tool in tools:
            if (fault := hole_access(self.site, self.cavity, tool).fault()) is None:
                return tool
            self.faults.append(fault)
            self.hindered[tool] = fault
        return None

    def _milling(self) -> Milling | None:
        try:
            return choose_mills(self.site, self.cavity)
        except CheckFailed as failed:
            self.faults.extend(failed.report.checks)
            return None
