"""The operations for a set of like holes."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Floats, left
from camgen.model.tool import Tool, ToolKind
from camgen.model.toolpath import Operation, Role
from camgen.planning.drilling import CHIP_ROOM, VERBS, cycle, spot_depth
from camgen.planning.finishing import Lap, overlap
from camgen.planning.holes import Holing, tip_depth
from camgen.planning.milling import Miller, finishing_lap, paced_laps
from camgen.planning.mills import Milling
from camgen.planning.motion import Motion
from camgen.planning.passes import Pass, Stroke, steps_down
from camgen.planning.reach import LEAST_ORBIT
from camgen.planning.rest import SKIN
from camgen.planning.roughing.linking import HELIX_RADIUS, orbit
from camgen.planning.site import Site

LEAST_FEED_SHARE = 0.3  # of the feed, for the centre of a cutter that nearly fills its hole
LEAST_SWITCH = 0.15  # mm of straight move on which compensation switches


def hole_operations(site: Site, holings: Sequence[Holing], name: str) -> list[Operation]:
    """In the order in which they must run. All the holes have one size and the same tools."""
    first, cavity, operations = holings[0], holings[0].cavity, []
    if first.drill:
        if spot := spot_drill(site, first):
            depth = min(spot_depth(spot, first.drill), cavity.depth / 2)
            operations.append(_drilling(site, holings, spot, cavity.top - depth, name))
        operations.append(_drilling(site, holings, first.drill, tip_depth(cavity, first.drill), name))
    elif first.milling:
        motion = Motion(site, first.milling.mills[0], cavity.stage)
        for holing in holings:
            assert holing.milling
            _open(motion, holing, holing.milling)
        operations.append(motion.operation(f"Rough {name}"))
    if first.sizer:
        operations.append(_drilling(site, holings, first.sizer, cavity.lowest + CHIP_ROOM, name))
    elif first.milling:
        operations.append(_finishing(site, holings, first.milling.finisher).operation(f"Finish {name}"))
    return operations


def spot_drill(site: Site, holing: Holing) -> Tool | None:
    return next(iter(site.tools(ToolKind.SPOT)), None) if holing.drill else None


def round_lap(centre: Floats, radius: float, lap: Lap) -> Pass:
    """A lap inside a hole, led in from its middle and back on half circles."""
    loop = orbit(centre, radius, lap.climb)
    path = loop.between(0, lap.count * loop.length + overlap(loop))
    half = np.array([lap.side])
    strokes = [
        Stroke(Contour(np.array([centre, path.points[0]]), half), lap.feed, Role.LEAD),
        Stroke(path, lap.feed, Role.FINISH),
        Stroke(Contour(np.array([path.points[-1], centre]), half), lap.feed, Role.LEAD),
    ]
    if not lap.wear:
        return Pass(tuple(strokes))
    spokes = (path.points[[0, -1]] - centre) / radius
    start, end = centre + max(radius / 2, LEAST_SWITCH) * lap.side * left(spokes) * [[1], [-1]]
    return lap.between(start, end, strokes)


def _drilling(site: Site, holings: Sequence[Holing], tool: Tool, bottom: float, name: str) -> Operation:
    cavity, points = holings[0].cavity, tuple(holing.hole.centre for holing in holings)
    motion = Motion(site, tool, cavity.stage)
    motion.move_over(*points[0])
    motion.steps.append(cycle(tool, points, site.approach_z, cavity.top, bottom, motion.cutting.feed))
    return motion.operation(f"{VERBS[tool.kind]} {name}")


def _open(motion: Motion, holing: Holing, milling: Milling) -> None:
    """One helix where that leaves no core; else the hole is a pocket."""
    site, tool, cavity = motion.site, motion.tool, holing.cavity
    room = holing.hole.diameter / 2 - tool.radius
    radius = max(room - milling.allowance, min(LEAST_ORBIT * tool.diameter, 0.8 * room))
    if radius > HELIX_RADIUS * tool.radius:
        for operation in Miller(site, replace(milling, mills=(tool,))).roughing()[0]:
            motion.steps += operation.steps
        return
    helix = orbit(np.array(holing.hole.centre), radius, site.climb)
    motion.cut(
        [Pass((Stroke(helix, motion.cutting.entry_feed, Role.ROUGH),), helix)], cavity.top, [cavity.lowest]
    )


def _finishing(site: Site, holings: Sequence[Holing], tool: Tool) -> Motion:
    cavity, hole = holings[0].cavity, holings[0].hole
    radius, lap = hole.diameter / 2 - tool.radius, finishing_lap(site, tool)
    # The control feeds the centre, and the edge on the wall runs faster by the ratio of the radii.
    lap = replace(lap, feed=math.ceil(lap.feed * max(2 * radius / hole.diameter, LEAST_FEED_SHARE)))
    motion = Motion(site, tool, cavity.stage)
    levels = steps_down(cavity.top, cavity.lowest, tool.flute_length)
    for holing in holings:
        laps = [round_lap(np.array(holing.hole.centre), radius, lap)]
        if site.adaptive:
            assert holing.milling
            left = (hole.diameter - holing.drill.diameter) / 2 if holing.drill else holing.milling.allowance
            stock = holing.cavity.wall.skin(left + SKIN)
            laps = paced_laps(site, tool, laps, stock, cavity.top, levels, lap.feed)
        motion.cut(laps, cavity.top, levels)
    return motion
