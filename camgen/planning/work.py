"""All that is to be cut, and by which tools. Nothing here makes a path."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache

from camgen.model.errors import CheckFailed
from camgen.model.report import Check
from camgen.model.tool import Tool
from camgen.model.wording import spoken
from camgen.planning.cavities import Cavity, hole_cavities, outline_cavity, pocket_cavities
from camgen.planning.chamfer import choose_chamfer_tool
from camgen.planning.facing import choose_facer
from camgen.planning.holemaking import spot_drill
from camgen.planning.holes import Holing, choose_hole_tools
from camgen.planning.mills import Milling, choose_mills
from camgen.planning.site import Site
from camgen.planning.wording import failure


@dataclass
class Work:
    site: Site
    facer: Tool | None = None
    holings: list[Holing] = field(default_factory=list)
    pockets: list[Milling] = field(default_factory=list)
    outline: Milling | None = None
    chamferer: Tool | None = None
    faults: list[Check] = field(default_factory=list)

    @property
    def millings(self) -> list[Milling]:
        """Of pockets and the outline."""
        return [*self.pockets, *filter(None, [self.outline])]

    @property
    def cavities(self) -> list[Cavity]:
        return [*(one.cavity for one in self.holings), *(one.cavity for one in self.millings)]

    @property
    def tools(self) -> list[Tool]:
        """Those that have work to do, as the job lists them."""
        used = {*self.shaping_tools, self.chamferer}
        return [tool for tool in self.site.setup.tools if tool in used]

    @property
    def shaping_tools(self) -> list[Tool]:
        """Those that do more than the chamfer."""
        used = {self.facer, *(tool for one in self.millings for tool in one.mills)}
        for one in self.holings:
            used |= {one.drill, one.sizer, spot_drill(self.site, one)}
            if one.milling:
                used |= {
                    None if one.drill else one.milling.mills[0],
                    None if one.sizer else one.milling.finisher,
                }
        return [tool for tool in self.site.setup.tools if tool in used]

    @contextmanager
    def noting_faults(self) -> Iterator[None]:
        """Like features fail alike, so only the first fault of a kind and size is kept."""
        try:
            yield
        except CheckFailed as failed:
            known = {(check.name, check.value, check.limit) for check in self.faults}
            self.faults += [c for c in failed.report.checks if (c.name, c.value, c.limit) not in known]


@lru_cache(maxsize=1)
def find_work(site: Site) -> Work:
    """Kept from the checks to the planning, with the offsets that its walls have made."""
    work = Work(site)
    if site.needs_facing:
        with work.noting_faults():
            work.facer = choose_facer(site)
    for cavity in hole_cavities(site):
        with work.noting_faults():
            work.holings.append(choose_hole_tools(site, cavity))
    for cavity in pocket_cavities(site):
        with work.noting_faults():
            _check_islands(cavity)
            work.pockets.append(choose_mills(site, cavity))
    if outline := outline_cavity(site):
        with work.noting_faults():
            work.outline = choose_mills(site, outline)
    if site.setup.cut.chamfer and work.cavities:
        with work.noting_faults():
            work.chamferer = choose_chamfer_tool(site, work.cavities)
    return work


def _check_islands(cavity: Cavity) -> None:
    if cavity.through and cavity.wall.islands:
        message = (
            f"{spoken(cavity.name)} goes right through, so its island would come loose. "
            "Give the pocket a depth, or cut the island as a part of its own."
        )
        raise CheckFailed.of(failure("loose", message))
