"""Chooses the tools for a flat part whose job lists none."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from camgen.model.errors import CheckFailed
from camgen.model.keys import MM_PER_INCH, Units
from camgen.model.part import FlatPart
from camgen.model.report import Report
from camgen.model.setup import FlatSetup, Material
from camgen.model.tool import Tool, ToolKind, standard_tool
from camgen.planning.access import Access
from camgen.planning.assessment import setup_checks
from camgen.planning.cavities import Cavity, hole_cavities, outline_cavity, pocket_cavities
from camgen.planning.chamfer import chamfer_access, least_chamfer_diameter
from camgen.planning.drilling import pilot_diameter
from camgen.planning.facing import facing_access
from camgen.planning.holes import can_drill, can_size, for_sizing, hole_access
from camgen.planning.mills import can_enter, corner_left, mill_access, mill_fault
from camgen.planning.reach import corner_count
from camgen.planning.site import Site
from camgen.planning.tooling import tool_notice

SIZES = {
    Units.MM: (20, 16, 12, 10, 8, 6, 5, 4, 3, 2.5, 2, 1.5, 1, 0.8, 0.5, 0.3),
    Units.INCH: tuple(MM_PER_INCH * n / 64 for n in (48, 40, 32, 24, 20, 16, 12, 8, 6, 4, 3, 2, 1)),
}
PART_SHARE = 1 / 8  # of the part's size, for the largest mill
SNUG = 0.85  # of the largest cutter that fits: a larger one wraps so far round that it chatters
SLENDER = 4.0  # diameters deep: a precise hole that needs a longer mill is drilled and reamed
HOLE_MILL = 0.7  # of a hole's diameter, about, for the mill that makes it
SMALLEST_MILLED = 4.0  # mm, of a hole
LARGEST_DRILL = 20.0  # mm
THINNEST = 6.0  # diameters deep: no mill more slender is chosen for corners that stay round anyway
WORTH_A_DRILL = 4  # like holes: so many are drilled before they are milled to size
PILOT_STOCK = 0.2  # mm on the diameter that such a drill leaves
WORTH_A_CHANGE = 1.7  # a mill is added only if it is this many times the next smaller
SOFT = (Material.ALUMINIUM, Material.BRASS, Material.ACETAL)  # these need room for chips: three flutes

Visit = Callable[[Tool], Access]
Need = tuple[ToolKind, float, Cavity]  # a tool of this diameter, for this hole


def choose_tools(part: FlatPart, setup: FlatSetup) -> tuple[tuple[Tool, ...], tuple[str, ...]]:
    """Catalogue sizes, each as long as its work needs, and a notice for each."""
    site = Site(part, setup)
    if not (report := Report(checks=setup_checks(site))).ok:
        raise CheckFailed(report)
    holes = hole_cavities(site)
    walls = [*pocket_cavities(site), *filter(None, [outline_cavity(site)])]
    drilled = [cavity for cavity in holes if _is_drilled(site, cavity)]
    milled = [cavity for cavity in holes if cavity not in drilled]
    tools = [*_mills(site, walls, milled), *_drills(site, _drilling_needs(site, drilled, milled))]
    if setup.cut.chamfer:
        diameter = _least_size(site, max(least_chamfer_diameter(setup.cut.chamfer) + 1, 6))
        visits = [partial(chamfer_access, site, cavity) for cavity in holes + walls]
        tools.append(_long_enough(ToolKind.CHAMFER, diameter, visits))
    kinds = [tool.kind for tool in tools]
    for index, tool in enumerate(tools):
        name = "mill" if tool.kind is ToolKind.FLAT else str(tool.kind)
        count = f"{kinds[: index + 1].count(tool.kind)}" if kinds.count(tool.kind) > 1 else ""
        flutes = 3 if tool.kind is ToolKind.FLAT and setup.stock.material in SOFT else tool.flutes
        tools[index] = replace(tool, name=name + count, number=index + 1, flutes=flutes)
    return tuple(tools), tuple(tool_notice(tool) for tool in tools)


def _mills(site: Site, walls: Sequence[Cavity], holes: Sequence[Cavity]) -> list[Tool]:
    cavities = [*walls, *holes]
    facing = [partial(facing_access, site)] if site.needs_facing else []
    deepest = max((cavity.depth for cavity in cavities), default=0.0)
    largest = max(2 * site.part_radius * PART_SHARE, deepest / SLENDER, 3.2)
    sizes = [diameter for diameter in SIZES[site.setup.units] if diameter <= largest]
    finishers = {cavity: _finisher_size(site, cavity, sizes) for cavity in cavities}
    wanted = {*finishers.values(), *sizes[: len(facing)]}
    wanted |= {_rougher_size(site, cavity, sizes) for cavity in walls}
    kept: list[float] = []
    for diameter in sorted(wanted):
        if not kept or diameter >= WORTH_A_CHANGE * kept[-1]:
            kept.append(diameter)
    return [
        _long_enough(
            ToolKind.FLAT,
            diameter,
            [*facing, *(partial(mill_access, site, one) for one in cavities if can_enter(one, diameter / 2))],
        )
        for diameter in reversed(kept)
    ]


def _finisher_size(site: Site, cavity: Cavity, sizes: Sequence[float]) -> float:
    """Sharp corners get a middling cutter that enters every slot: the checks then say what it leaves."""
    if corner_left(cavity, sizes[-1] / 2):
        sizes = [one for one in sizes if cavity.depth / THINNEST <= one <= sizes[0] / 2] or sizes[:1]
        corners = corner_count(cavity.wall, sizes[-1] / 2)
        fitting = (one for one in sizes if corner_count(cavity.wall, one / SNUG / 2) >= corners)
    else:
        fitting = (one for one in sizes if not corner_left(cavity, one / SNUG / 2))
    largest = next(fitting, sizes[-1])
    return _rougher_size(site, cavity, [diameter for diameter in sizes if diameter <= largest])


def _rougher_size(site: Site, cavity: Cavity, sizes: Sequence[float]) -> float:
    """Where the workholding leaves no room for any, the first, so that the checks speak of a usual tool."""
    entering = [diameter for diameter in sizes if can_enter(cavity, diameter / SNUG / 2)] or sizes[-1:]
    visits = [partial(mill_access, site, cavity)]
    stout = (diameter for diameter in entering if diameter >= entering[0] / 3)
    roomy = (d for d in stout if not mill_fault(site, cavity, _long_enough(ToolKind.FLAT, d, visits)))
    return next(roomy, entering[0])


def _is_drilled(site: Site, cavity: Cavity) -> bool:
    hole = cavity.hole
    assert hole
    slender = hole.diameter < SMALLEST_MILLED or cavity.depth > SLENDER * HOLE_MILL * hole.diameter
    if not hole.precise:
        return _takes_a_drill(site, cavity, hole.diameter)
    if not (slender and can_size(site, cavity)):
        return False
    return _takes_a_drill(site, for_sizing(site, cavity, ToolKind.REAMER)[0], hole.diameter)


def _takes_a_drill(site: Site, cavity: Cavity, diameter: float) -> bool:
    drill = _long_enough(ToolKind.DRILL, diameter, [partial(hole_access, site, cavity)])
    fits = diameter <= LARGEST_DRILL and can_drill(site, cavity, drill)
    return fits and not hole_access(site, cavity, drill).fault()


def _drilling_needs(site: Site, drilled: Sequence[Cavity], milled: Sequence[Cavity]) -> Iterator[Need]:
    for cavity in drilled:
        assert cavity.hole
        diameter = round(cavity.hole.diameter, 3)
        if cavity.hole.precise:
            opened, sized = for_sizing(site, cavity, ToolKind.REAMER)
            yield ToolKind.DRILL, pilot_diameter(diameter), opened
            yield ToolKind.REAMER, diameter, sized
        else:
            yield ToolKind.DRILL, diameter, cavity
    pilots = {one: round(one.hole.diameter - PILOT_STOCK, 1) for one in milled if one.hole and one.through}
    counts = Counter(pilots.values())
    for cavity, diameter in pilots.items():
        if counts[diameter] >= WORTH_A_DRILL and _takes_a_drill(site, cavity, diameter):
            yield ToolKind.DRILL, diameter, cavity


def _drills(site: Site, needs: Iterable[Need]) -> list[Tool]:
    visits: dict[tuple[ToolKind, float], list[Visit]] = {}
    for kind, diameter, cavity in needs:
        visits.setdefault((kind, diameter), []).append(partial(hole_access, site, cavity))
    tools = [_long_enough(kind, diameter, its) for (kind, diameter), its in sorted(visits.items())]
    if not tools:
        return []
    spot = standard_tool("", 0, ToolKind.SPOT, _least_size(site, 6))
    return [replace(spot, stickout=max(spot.stickout, math.ceil(site.safe_z(1) - site.part.top))), *tools]


def _least_size(site: Site, least: float) -> float:
    return min((diameter for diameter in SIZES[site.setup.units] if diameter >= least), default=least)


def _long_enough(kind: ToolKind, diameter: float, visits: Iterable[Visit]) -> Tool:
    tool = standard_tool("", 0, kind, float(diameter))
    accesses = [visit(tool) for visit in visits]
    depths = (math.ceil(access.top - access.lowest) for access in accesses)
    tool = tool.with_flutes(max([tool.flute_length, *depths]))
    stickouts = (math.ceil(access.least_stickout()[0]) for access in accesses)
    return replace(tool, stickout=max([tool.stickout, *stickouts]))
