"""The checks and figures that come before any path is made."""

from collections.abc import Iterator

import numpy as np

from camgen.model.cut import Strategy
from camgen.model.report import Check, Figure, Report
from camgen.model.setup import ROUNDING_SHARE
from camgen.model.tool import Tool, ToolKind
from camgen.model.wording import spoken
from camgen.planning.cavities import outline_cavity
from camgen.planning.chamfer import chamfer_cutting
from camgen.planning.drilling import SIZERS
from camgen.planning.effort import effort_check
from camgen.planning.feeds import cutting_report
from camgen.planning.holes import is_to_size
from camgen.planning.milling import Miller
from camgen.planning.mills import Milling
from camgen.planning.roughing.strategies import pass_count
from camgen.planning.site import REGION_SAG, SAME_HEIGHT, Site
from camgen.planning.wording import at_least, at_most, failure, hole_size, size
from camgen.planning.work import Work

LEAST_PATH_TOLERANCE = 0.0002  # mm: what the arc fitter must be left, once rounding has had its share
WIDEST_STEP = 0.9  # of the cutter's diameter
MOST_ALLOWANCE = 0.25  # of the finisher's
NEAR_SIZE = 0.1  # mm: a reamer or a drill this near a hole's size was surely meant for it
_PASSED = {
    "tools": "A listed tool makes every feature.",
    "cutter_diameter": "A cutter reaches every wall.",
    "cutter_length": "Flutes and stickout are long enough.",
    "workholding": "The tools have room beside the workholding.",
}


def setup_checks(site: Site) -> tuple[Check, ...]:
    """Those that must pass before tools can be matched to features."""
    tolerance = _tolerance(site)
    steps = [_stepover(site, largest) for largest in site.tools(ToolKind.FLAT)[:1]]
    return (tolerance, _stock_size(site), *_travel(site), *steps) if tolerance.ok else (tolerance,)


def work_report(work: Work) -> Report:
    site = work.site
    if work.faults:
        return Report(checks=tuple(work.faults))
    corners = [one.corner for one in work.millings if one.corner]
    passed = [Check(name, True, None, None, text) for name, text in _PASSED.items()]
    checks = [check for check in passed if not (corners and check.name == "cutter_diameter")]
    checks += [*corners, *_allowances(work)]
    cuttings = cutting_report({tool: site.nominal(tool) for tool in work.shaping_tools}, site.setup)
    if tool := work.chamferer:
        cuttings += cutting_report({tool: chamfer_cutting(site, tool)}, site.setup, "chamfering")
    figures = tuple(_pass_figures(site, work.outline)) if work.outline else ()
    checks += [*dict.fromkeys(cuttings.checks), effort_check(work)]
    return Report(figures, tuple(checks), (*cuttings.notices, *_notices(work)))


def _tolerance(site: Site) -> Check:
    tolerance = site.setup.tolerance
    least = ROUNDING_SHARE * site.setup.units.resolution + LEAST_PATH_TOLERANCE
    if tolerance >= least - 1e-12:
        return Check("tolerance", True, tolerance, least, "The program's decimals can hold the tolerance.")
    message = f"cut.tolerance is {size(tolerance)}, which the program's decimals cannot hold."
    return failure("tolerance", f"{message} Give {at_least(least)}.", tolerance, least)


def _stock_size(site: Site) -> Check:
    part, blank, slack = site.part, site.blank, site.setup.path_tolerance
    sizes = site.blank_sizes(part.outline.profile.sample(slack / 4))
    for key, value, least in [*sizes, ("thickness", blank.top - blank.bottom, blank.top - part.bottom)]:
        if value < least - slack:
            message = f"stock.{key} is {size(value)}, less than the part needs."
            return failure("stock_size", f"{message} Give {at_least(least)}.", value, least)
    return Check("stock_size", True, *sizes[0][1:], "The blank holds the part.")


def _travel(site: Site) -> Iterator[Check]:
    """Only what is plain from the sizes; the simulation measures the path."""
    machine = site.setup.machine
    travels = np.array([machine.travel_x, machine.travel_y])
    spans, what = np.ptp(site.blank.outline.points, axis=0), "blank"
    if (spans <= travels).all() or not (outline := outline_cavity(site)):
        return
    if outline.framed:
        spans, what = np.ptp(site.part.outline.profile.sample(REGION_SAG), axis=0), "part"
    for axis, span, travel in zip("XY", spans.tolist(), travels.tolist(), strict=True):
        if span > travel:
            message = (
                f"the {what} spans {size(span)} in {axis}, and the {machine.name} travels {size(travel)}."
            )
            yield failure("travel", f"{message} Name a larger machine in machine.limits.", span, travel)


def _stepover(site: Site, largest: Tool) -> Check:
    stepover, most = site.cutting(largest).stepover, WIDEST_STEP * largest.diameter
    if stepover <= most + SAME_HEIGHT:
        return Check("stepover", True, stepover, most, "Each pass overlaps the one before.")
    message = f"cut.stepover is {size(stepover)}, too wide for the passes of tools.{largest.name} to overlap."
    return failure("stepover", f"{message} Give {at_most(most)}.", stepover, most)


def _allowances(work: Work) -> Iterator[Check]:
    allowance = work.site.setup.cut.finish_allowance or 0.0
    tool = min((one.finisher for one in work.millings), key=lambda tool: tool.diameter, default=None)
    if tool and allowance > (most := MOST_ALLOWANCE * tool.diameter):
        message = f"cut.finish_allowance is {size(allowance)}, too much for tools.{tool.name} at full depth."
        yield failure("finish_allowance", f"{message} Give {at_most(most)}.", allowance, most)


def _pass_figures(site: Site, outline: Milling) -> Iterator[Figure]:
    miller = Miller(site, outline)
    clearing = miller.first_clearing()
    if clearing.family:
        family, blank_radius = clearing.family
        first = family.base_radius + family.start(blank_radius)
        yield Figure("first_pass_radius", first, "mm", "pass radius at first touch")
        yield Figure("last_pass_radius", family.base_radius, "mm", "radius of the last pass")
        yield Figure("last_pass_start_radius", family.last_start_radius, "mm", "where the last pass starts")
    yield Figure("radial_passes", pass_count(site.setup.cut.strategy, clearing), "", "passes at each level")
    levels = sum(len(miller.levels(outline.mills[0], band)) for band in miller.bands())
    yield Figure("depth_levels", levels, "", "levels round the outline")


def _notices(work: Work) -> Iterator[str]:
    site = work.site
    if work.outline is None:
        yield "The blank's edge is the part's outline already, and is not cut."
    elif (
        site.setup.cut.strategy is Strategy.EPICYCLOID
        and not Miller(site, work.outline).first_clearing().family
    ):
        yield 'The "epicycloid" passes are for a satellite in a round blank with no tabs: "offset" is used.'
    for one in work.holings:
        if one.hole.precise and not one.milling and not one.sizer:
            way_out = "List a reamer or a smaller end mill to hold their size."
            yield f"The {size(one.hole.diameter)} holes are only drilled. {way_out}"
    used = work.tools
    yield from (_unused(tool, work) for tool in site.setup.tools if tool not in used)


def _unused(tool: Tool, work: Work) -> str:
    hindered = dict(pair for one in work.holings for pair in one.hindered)
    hindered |= dict(pair for one in work.millings for pair in one.hindered)
    if tool in hindered:
        return f"tools.{tool.name} is not used. {hindered[tool].message}"
    for one in work.holings:
        name = spoken(one.hole.name)
        if one.sizer and tool.kind in SIZERS and is_to_size(work.site, one.hole, tool):
            return f"tools.{tool.name} is not used: tools.{one.sizer.name} sizes {name}."
        if not is_to_size(work.site, one.hole, tool) and abs(one.hole.diameter - tool.diameter) < NEAR_SIZE:
            return f"tools.{tool.name} is not used: {name} is to be {hole_size(one.hole)}."
    return f"tools.{tool.name} is not used."
