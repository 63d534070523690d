"""Takes the top of the blank down to the part's."""

from dataclasses import replace

import numpy as np
import shapely

from camgen.geometry.contour import Contour, polygon, polyline
from camgen.geometry.offset import offset
from camgen.geometry.profile import disc, exact
from camgen.geometry.vectors import norm
from camgen.model.errors import CheckFailed
from camgen.model.tool import Tool, ToolKind
from camgen.model.toolpath import Operation, Role
from camgen.planning.access import Access
from camgen.planning.motion import Motion
from camgen.planning.passes import Pass, Stroke, step_count, steps_down
from camgen.planning.roughing.clearing import Clearing
from camgen.planning.roughing.strategies import STRATEGIES
from camgen.planning.site import Site
from camgen.planning.wall import ROUGH_TOLERANCE, Wall
from camgen.planning.wording import failure

WIDTH = 0.7  # cutter diameters a lap; at over 0.85 the corners of a rectangle keep a tuft
DEPTH = 0.15  # cutter diameters a level, at most, since the cut is wide
RUN_IN = 2.0  # mm of air between the cutter and the blank where it comes down
MARGIN = 0.5  # mm round the part, where clamps keep the cutter from the rest of the blank
HELD_BACK = 0.7  # cutter radii from the last lap to the middle, which it so runs over
ROUND_ENOUGH = 0.9  # a part that fills this share of its circle is faced as a disc
_HULL_SAG = 0.2


def choose_facer(site: Site) -> Tool:
    """The largest end mill that has room."""
    mills = site.tools(ToolKind.FLAT)
    if not mills:
        message = 'the blank must be faced, and [tools] lists no end mill. Add one of kind "flat".'
        raise CheckFailed.of(failure("tools", message))
    faults = [facing_access(site, tool).fault() for tool in mills]
    if faults[-1] and all(faults):
        raise CheckFailed.of(faults[-1])
    return mills[faults.index(None)]


def facing_access(site: Site, tool: Tool) -> Access:
    if site.fully_faced:
        top = site.part.top + min(_stepdown(site, tool), site.blank.top - site.part.top)
        return Access(
            site, tool, "top face", site.outer_stock.buffer(tool.diameter + RUN_IN), top, site.part.top, 1
        )
    return Access(site, tool, "top face", _recess(site, tool).area, site.blank.top, site.part.top, 1)


def facing_levels(site: Site, tool: Tool) -> list[float]:
    return steps_down(site.blank.top, site.part.top, _stepdown(site, tool))


def facing(site: Site, tool: Tool) -> Operation:
    motion = Motion(site, tool, 1)
    if site.fully_faced:
        passes = [_inwards(site, tool, motion.cutting.feed)]
    else:
        cutting = replace(motion.cutting, stepover=tool.radius)
        obstacles = site.obstacles(tool, site.part.top, 1)
        clearing = Clearing(
            site.outer_stock, _recess(site, tool), 0.0, tool.radius, cutting, site.climb, obstacles
        )
        passes = STRATEGIES[site.setup.cut.strategy](clearing)
    motion.cut(passes, site.blank.top, facing_levels(site, tool))
    return motion.operation("Face")


def _stepdown(site: Site, tool: Tool) -> float:
    return min(site.cutting(tool).stepdown, DEPTH * tool.diameter, tool.flute_length)


def _inwards(site: Site, tool: Tool, feed: float) -> Pass:
    """Laps of the blank's own shape, from its edge to its middle. A blank is a disc or a rectangle."""
    blank = site.blank.outline
    half = min(blank.bounds[2:])
    width = max(half - HELD_BACK * tool.radius + tool.radius, tool.radius)
    count = step_count(width, WIDTH * tool.diameter)
    loops = [offset([blank], tool.radius - width * lap / count)[0] for lap in range(1, count + 1)]
    loops = [loop.reversed() if site.climb else loop for loop in loops]
    outward = loops[0].points[0] / norm(loops[0].points[0])
    here = outward * (site.blank_radius + tool.radius + RUN_IN)
    strokes = []
    for loop in loops:
        loop = loop.rolled(int(np.argmin(norm(loop.points[:-1] - here))))
        strokes += [Stroke(polyline([here, loop.points[0]]), feed, Role.LEAD), Stroke(loop, feed, Role.ROUGH)]
        here = loop.points[0]
    return Pass(tuple(strokes))


def _recess(site: Site, tool: Tool) -> Wall:
    """Round the part's hull, with corners that the cutter gets into."""
    points = site.part.outline.profile.fit(ROUGH_TOLERANCE).flatten(_HULL_SAG)
    hull = shapely.MultiPoint(points).convex_hull
    radius, tolerance = float(norm(points).max()) + _HULL_SAG, site.setup.path_tolerance
    if hull.area > ROUND_ENOUGH * np.pi * radius**2:
        return Wall(disc(max(radius + MARGIN, tool.diameter)), tolerance, inside=True)
    corners: Contour = polygon(shapely.get_coordinates(hull)[:-1]).anticlockwise()
    return Wall(exact(offset([corners], tool.radius + MARGIN)[0]), tolerance, inside=True)
