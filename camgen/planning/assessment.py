"""The checks and figures that come before any path is made."""

from collections.abc import Iterator

from camgen.model.cut import Strategy
from camgen.model.report import Check, Figure, Report
from camgen.model.setup import ROUNDING_SHARE
from camgen.model.tool import ToolKind
from camgen.planning.effort import effort_check
from camgen.planning.feeds import cutting_checks, cutting_notice
from camgen.planning.milling import Miller
from camgen.planning.mills import Milling
from camgen.planning.roughing.strategies import pass_count
from camgen.planning.site import SAME_HEIGHT, Site
from camgen.planning.wording import at_least, at_most, failure, size, spoken
from camgen.planning.work import Work

LEAST_PATH_TOLERANCE = 0.0002  # mm: what the arc fitter must be left, once rounding has had its share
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
    return (tolerance, _stock_size(site), *_steps(site)) if tolerance.ok else (tolerance,)


def work_report(work: Work) -> Report:
    site = work.site
    if work.faults:
        return Report(checks=tuple(work.faults))
    corners = [one.corner for one in work.millings if one.corner]
    passed = [Check(name, True, None, None, text) for name, text in _PASSED.items()]
    checks = [check for check in passed if not (corners and check.name == "cutter_diameter")]
    checks += [*corners, *cutting_checks(work.tools, site.setup), effort_check(work)]
    notices = [note for tool in work.tools for note in cutting_notice(tool, site.setup, site.cutting(tool))]
    figures = tuple(_pass_figures(site, work.outline)) if work.outline else ()
    return Report(figures, tuple(checks), (*notices, *_notices(work)))


def _tolerance(site: Site) -> Check:
    setup = site.setup
    least = ROUNDING_SHARE * setup.units.resolution + LEAST_PATH_TOLERANCE
    if setup.tolerance >= least - 1e-12:
        return Check(
            "tolerance", True, setup.tolerance, least, "The program's decimals can hold the tolerance."
        )
    message = (
        f"cut.tolerance is {size(setup.tolerance, setup.units)}, which the program's decimals cannot hold."
    )
    return failure("tolerance", f"{message} Give {at_least(least, setup.units)}.", setup.tolerance, least)


def _stock_size(site: Site) -> Check:
    part, blank, units = site.part, site.blank, site.setup.units
    slack = 2 * site.setup.path_tolerance
    sizes = site.blank_sizes(part.outline.profile.fit(site.setup.path_tolerance))
    short = [
        (key, value, round(least, 2) if abs(least - round(least, 2)) <= slack else least)
        for key, value, least in sizes
    ]
    thickness = ("thickness", blank.top - blank.bottom, blank.top - part.bottom)
    for key, value, least in [*short, thickness]:
        if value < least - (SAME_HEIGHT if key == "thickness" else slack):
            message = f"stock.{key} is {size(value, units)}, less than the part needs. Give {at_least(least, units)}."
            return failure("stock_size", message, value, least)
    return Check("stock_size", True, *short[0][1:], "The blank holds the part.")


def _steps(site: Site) -> Iterator[Check]:
    cut, units = site.setup.cut, site.setup.units
    for tool in site.tools(ToolKind.FLAT)[:1]:
        stepover, most = site.cutting(tool).stepover, 0.9 * tool.diameter
        if stepover <= most + SAME_HEIGHT:
            yield Check("stepover", True, stepover, most, "Each pass overlaps the one before.")
        else:
            message = f"cut.stepover is {size(stepover, units)}, too wide for the passes of tools.{tool.name} to overlap."
            yield failure("stepover", f"{message} Give {at_most(most, units)}.", stepover, most)
    for tool in site.tools(ToolKind.FLAT)[-1:]:
        if cut.finish_allowance and cut.finish_allowance > (most := tool.radius / 2):
            message = f"cut.finish_allowance is {size(cut.finish_allowance, units)}, too much for tools.{tool.name} to take at full depth."
            yield failure(
                "finish_allowance", f"{message} Give {at_most(most, units)}.", cut.finish_allowance, most
            )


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
    levels = sum(len(site.levels(outline.mills[0], band.top, band.lowest)) for band in miller.bands())
    yield Figure("depth_levels", levels, "", "levels round the outline")


def _notices(work: Work) -> Iterator[str]:
    site, units = work.site, work.site.setup.units
    if work.outline is None:
        yield "The blank's edge is the part's outline already, and is not cut."
    elif (
        site.setup.cut.strategy is Strategy.EPICYCLOID
        and not Miller(site, work.outline).first_clearing().family
    ):
        yield 'The "epicycloid" passes are for a satellite in a round blank on an arbor or a foot: "offset" is used.'
    for one in work.holings:
        if one.hole.precise and not one.milling and not one.sizer:
            yield f"The {size(one.hole.diameter, units)} holes are only drilled. List a reamer or a smaller end mill to hold their size."
    for tool in site.setup.tools:
        if tool not in work.tools:
            near = (
                f": {spoken(one.hole.name)} is to be {size(one.hole.diameter, units)}"
                for one in work.holings
                if site.setup.tolerance < abs(one.hole.diameter - tool.diameter) < NEAR_SIZE
            )
            yield f"tools.{tool.name} is not used{next(near, '')}."
