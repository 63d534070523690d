"""A hole with a fit takes the size of the listed reamer or boring head that makes it."""

from contextlib import suppress

from camgen.model.errors import CheckFailed
from camgen.model.part import FlatPart
from camgen.model.report import Report
from camgen.model.setup import FlatSetup
from camgen.model.wording import spoken
from camgen.planning.assessment import setup_checks
from camgen.planning.cavities import hole_cavities
from camgen.planning.drilling import SIZERS
from camgen.planning.holes import Holing, choose_hole_tools
from camgen.planning.site import Site
from camgen.planning.tooling import SAME_SIZE
from camgen.planning.wording import fine_size, hole_size


def tool_sizes(part: FlatPart, setup: FlatSetup) -> tuple[dict[str, float], tuple[str, ...]]:
    """The diameter of each hole, by name, that its tool takes off mid-tolerance; and notices that say so.

    Only a tool that will be used counts: a hole that is milled after all stays in the middle of its band.
    """
    site = Site(part, setup)
    if not any(map(site.tools, SIZERS)) or not Report(checks=setup_checks(site)).ok:
        return {}, ()
    moved: list[Holing] = []
    for cavity in hole_cavities(site):
        if cavity.hole and cavity.hole.band:
            with suppress(CheckFailed):  # the planner's checks report it
                holing = choose_hole_tools(site, cavity)
                if abs(holing.hole.diameter - cavity.hole.diameter) > SAME_SIZE:
                    moved.append(holing)
    alike: dict[object, list[Holing]] = {}
    for holing in moved:
        alike.setdefault((holing.sizer, holing.hole.band), []).append(holing)
    return {one.hole.name: one.hole.diameter for one in moved}, tuple(map(_notice, alike.values()))


def _notice(holings: list[Holing]) -> str:
    hole, sizer = holings[0].hole, holings[0].sizer
    assert sizer
    which = f"{len(holings)} holes" if holings[1:] else spoken(hole.name)
    return (
        f"tools.{sizer.name} makes {which} to its own size, {fine_size(hole.diameter)}, within the fit's "
        f"{hole_size(hole)}. The simulation and the set-up sheet use that size."
    )
