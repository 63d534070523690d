"""Which of the listed end mills rough a cavity, and which finishes it."""

from dataclasses import dataclass, replace
from functools import cached_property

from camgen.model.cut import Compensation
from camgen.model.errors import CheckFailed
from camgen.model.report import Check, Severity
from camgen.model.tool import Tool, ToolKind
from camgen.model.wording import spoken
from camgen.planning.access import Access
from camgen.planning.cavities import Cavity
from camgen.planning.channel import Channel, channel_width
from camgen.planning.reach import LEAST_ORBIT, SAME_RADIUS, Corner, enters, largest_cutter, unreached
from camgen.planning.site import Site
from camgen.planning.wall import ROUGH_GAP
from camgen.planning.wording import at_least, at_most, failure, place, size

USUAL_ALLOWANCE = 0.2  # mm
ALLOWANCE_SHARE = 0.05  # of a small finisher's diameter, where that is less
SWING = 1.0  # mm beyond its own diameter that a cutter needs outside a blank, to come down and lead in


@dataclass(frozen=True, eq=False)
class Milling:
    cavity: Cavity
    mills: tuple[Tool, ...]  # each roughs what the one before has left; the last also finishes
    allowance: float
    corner: Check | None = None  # one that the job accepts
    hindered: tuple[tuple[Tool, Check], ...] = ()  # mills that were passed over, and why

    @property
    def finisher(self) -> Tool:
        return self.mills[-1]

    @cached_property
    def channel(self) -> Channel | None:
        width = channel_width(self.mills[0].diameter, self.allowance)
        return Channel(self.cavity.wall, width) if self.cavity.framed else None


def choose_mills(site: Site, cavity: Cavity) -> Milling:
    """Raises CheckFailed, with the tool that would do, where the listed ones cannot."""
    listed = site.tools(ToolKind.FLAT)
    if not listed:
        raise CheckFailed.of(_no_mill(site, cavity))
    corners = {tool: corner_left(cavity, tool.radius) for tool in listed}
    reaching = [tool for tool in listed if corners[tool] is None]
    accepted = None
    if not reaching:
        smallest = listed[-1]
        corner = corners[smallest]
        assert corner
        accepted = _too_large(site, cavity, smallest, corner)
        if not site.setup.cut.accept_corners or not can_enter(cavity, smallest.radius):
            raise CheckFailed.of(accepted)
        reaching, accepted = [smallest], replace(accepted, severity=Severity.ADVICE)
    faults = {tool: mill_fault(site, cavity, tool) for tool in listed}
    usable = [tool for tool in reaching if faults[tool] is None]
    if not usable:
        raise CheckFailed.of(next(filter(None, (faults[tool] for tool in reaching))))
    # The job's largest mill is its rougher, unless the next is too slender to take over the finishing.
    spare = len(usable) > 1 and usable[0] is listed[0] and usable[1].diameter >= usable[0].radius
    finisher = usable[spare]
    roughers = [
        tool
        for tool in listed[: listed.index(finisher)]
        if faults[tool] is None and can_enter(cavity, tool.radius, _allowance(site, finisher) + ROUGH_GAP)
    ]
    plain = not roughers and not cavity.wall.inside and not cavity.framed
    allowance = 0.0 if plain and _is_optional(site) else _allowance(site, finisher)
    hindered = tuple((tool, fault) for tool, fault in faults.items() if fault)
    return Milling(cavity, (*roughers, finisher), allowance, accepted, hindered)


def can_enter(cavity: Cavity, radius: float, allowance: float = 0.0) -> bool:
    if cavity.hole:
        return radius * (1 + 2 * LEAST_ORBIT) + allowance <= cavity.hole.diameter / 2 + SAME_RADIUS
    return enters(cavity.wall, radius + allowance)


def corner_left(cavity: Cavity, radius: float) -> Corner | None:
    if cavity.hole:
        return None if can_enter(cavity, radius) else Corner(cavity.hole.centre, float("inf"))
    return unreached(cavity.wall, radius)


def largest_mill(cavity: Cavity, too_large: float) -> float | None:
    """The largest diameter that makes the whole cavity. None if it has a sharp inside corner."""
    if cavity.hole:
        return cavity.hole.diameter / (1 + 2 * LEAST_ORBIT)
    return largest_cutter(cavity.wall, too_large)


def mill_access(site: Site, cavity: Cavity, tool: Tool) -> Access:
    area = cavity.area
    if cavity.framed:
        area = _widest_channel(site, cavity, tool).wall.area
    elif not cavity.wall.inside:
        area = site.outer_stock.buffer(tool.diameter + SWING).difference(area)
    return Access(site, tool, cavity.name, area, cavity.top, cavity.lowest, cavity.stage)


def mill_fault(site: Site, cavity: Cavity, tool: Tool) -> Check | None:
    frame = _widest_channel(site, cavity, tool).frame_fault(site) if cavity.framed else None
    return frame or mill_access(site, cavity, tool).fault()


def _widest_channel(site: Site, cavity: Cavity, tool: Tool) -> Channel:
    return Channel(cavity.wall, channel_width(tool.diameter, _allowance(site, tool)))


def _is_optional(site: Site) -> bool:
    """Compensation wants a finishing pass of its own, which the operator can run again."""
    cut = site.setup.cut
    return cut.finish_allowance is None and cut.compensation is Compensation.NONE


def _allowance(site: Site, finisher: Tool) -> float:
    given = site.setup.cut.finish_allowance
    return min(USUAL_ALLOWANCE, ALLOWANCE_SHARE * finisher.diameter) if given is None else given


def _no_mill(site: Site, cavity: Cavity) -> Check:
    span = 2 * site.blank_radius
    largest = largest_mill(cavity, span) if corner_left(cavity, span / 2) else None
    diameter = f"a diameter of {at_most(largest)} and " if largest else ""
    message = (
        f'{spoken(cavity.name)} needs an end mill, and [tools] lists none. Add one of kind "flat" with '
        f"{diameter}a flute_length of {at_least(cavity.depth)}."
    )
    return failure("tools", message, None, largest)


def _too_large(site: Site, cavity: Cavity, tool: Tool, corner: Corner) -> Check:
    name = spoken(cavity.name)
    largest = largest_mill(cavity, tool.diameter)
    message = f"tools.{tool.name}.diameter is {size(tool.diameter)}, "
    fits = can_enter(cavity, tool.radius)
    if fits:
        message += f"and leaves {size(corner.left)} on {name} at {place(corner.position)}. "
    else:
        message += f"and has no room to ramp down into {name} at {place(corner.position)}. "
    if largest:
        message += f"A cutter of {at_most(largest)} would make it all"
    else:
        message += "No cutter makes so sharp a corner: round it" if fits else "List a smaller cutter"
    if fits and not site.setup.cut.accept_corners:
        message += ", or set cut.accept_corners = true"
    return failure("cutter_diameter", f"{message}.", tool.diameter, largest, corner.position)
