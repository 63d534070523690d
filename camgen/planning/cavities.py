"""The spaces that are to be emptied: round the outline, in pockets and in holes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from camgen.geometry.distance import nearest
from camgen.geometry.profile import disc
from camgen.model.part import Hole, Pocket
from camgen.planning.site import Site
from camgen.planning.wall import Wall

_OUTLINE_PROBES = 4  # on each segment, to tell whether the blank is to size


@dataclass(frozen=True, eq=False)
class Cavity:
    name: str
    wall: Wall
    top: float  # where its stock begins
    lowest: float  # of a flat-ended tool's tip
    stage: int
    through: bool = True
    hole: Hole | None = None
    framed: bool = False  # an outline whose outer stock is gripped, so that only a channel is cut

    @property
    def depth(self) -> float:
        return self.top - self.lowest

    @cached_property
    def area(self) -> BaseGeometry:
        """What its wall encloses."""
        if self.hole:
            return shapely.Point(self.hole.centre).buffer(self.hole.diameter / 2, quad_segs=32)
        return self.wall.area


def outline_cavity(site: Site) -> Cavity | None:
    """None where the blank's edge is the outline already."""
    wall = Wall(site.part.outline.profile, site.setup.path_tolerance)
    if _is_to_size(wall, site):
        return None
    framed = bool(site.setup.tabs) or any(
        body.grips and body.solid.top > site.part.bottom and not wall.area.intersects(area.centroid)
        for body, area in site.bodies(site.last_stage)
    )
    return Cavity("outline", wall, site.outer_top, site.lowest(), site.last_stage, framed=framed)


def pocket_cavities(site: Site) -> list[Cavity]:
    tolerance = site.setup.path_tolerance
    return [_inner(site, one, Wall(one.profile, tolerance, True, one.islands)) for one in site.part.pockets]


def hole_cavities(site: Site) -> list[Cavity]:
    """A blank with its holes done has only the through ones."""
    done = site.setup.stock.holes_done
    return [hole_cavity(site, hole) for hole in site.part.holes if not done or hole.depth is not None]


def hole_cavity(site: Site, hole: Hole) -> Cavity:
    return _inner(
        site, hole, Wall(disc(hole.diameter / 2, hole.centre), site.setup.path_tolerance, inside=True)
    )


def _inner(site: Site, feature: Hole | Pocket, wall: Wall) -> Cavity:
    hole = feature if isinstance(feature, Hole) else None
    return Cavity(feature.name, wall, site.part.top, site.lowest(feature), 1, site.is_through(feature), hole)


def _is_to_size(wall: Wall, site: Site) -> bool:
    (contour,), blank, slack = wall.contours, site.blank.outline, site.setup.path_tolerance
    if abs(contour.area - blank.area) > slack * blank.length:
        return False
    probes = contour.split(np.full(len(contour), _OUTLINE_PROBES)).points
    return bool(np.abs(nearest([blank], probes)[0]).max() <= slack)
