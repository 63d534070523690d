"""The operations for a set of like holes."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Floats, left
from camgen.model.tool import Tool, ToolKind
from camgen.model.toolpath import Cycle, CycleKind, Operation, Role
from camgen.planning.finishing import Lap, overlap
from camgen.planning.holes import Holing, point_length, tip_depth
from camgen.planning.milling import Miller, finishing_lap, paced_laps
from camgen.planning.mills import Milling
from camgen.planning.motion import Motion
from camgen.planning.passes import Pass, Stroke, steps_down
from camgen.planning.reach import LEAST_ORBIT
from camgen.planning.rest import SKIN
from camgen.planning.roughing.linking import HELIX_RADIUS, orbit
from camgen.planning.site import Site

PECK_DEPTH = 3.0  # drill diameters: a deeper hole is pecked, a diameter at a time
SPOT_SHARE = 0.6  # of the drill's diameter, or the spot drill's if that is less
SPOT_DWELL = 0.1  # seconds
LEAST_FEED_SHARE = 0.3  # of the feed, for the centre of a cutter that nearly fills its hole
LEAST_SWITCH = 0.15  # mm of straight move on which compensation switches


def hole_operations(site: Site, holings: Sequence[Holing], name: str) -> list[Operation]:
    """In the order in which they must run. All the holes have one size and the same tools."""
    first, operations = holings[0], []
    if first.drill:
        if spot := spot_drill(site, first):
            operations.append(_spotting(site, holings, spot).operation(f"Spot {name}"))
        operations.append(_cycles(site, holings, first.drill).operation(f"Drill {name}"))
    elif first.milling:
        motion = Motion(site, first.milling.mills[0], first.cavity.stage)
        for holing in holings:
            assert holing.milling
            _open(motion, holing, holing.milling)
        operations.append(motion.operation(f"Rough {name}"))
    if first.sizer:
        verb = "Ream" if first.sizer.kind is ToolKind.REAMER else "Bore"
        operations.append(_cycles(site, holings, first.sizer).operation(f"{verb} {name}"))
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


def _spotting(site: Site, holings: Sequence[Holing], spot: Tool) -> Motion:
    first = holings[0]
    assert first.drill
    width = SPOT_SHARE * min(first.drill.diameter, spot.diameter)
    depth = min(point_length(spot) * width / spot.diameter, first.cavity.depth / 2, spot.flute_length)
    return _drilling(site, holings, spot, CycleKind.DRILL, first.cavity.top - depth, dwell=SPOT_DWELL)


def _cycles(site: Site, holings: Sequence[Holing], tool: Tool) -> Motion:
    cavity = holings[0].cavity
    bottom = tip_depth(cavity, tool)
    if tool.kind is not ToolKind.DRILL:
        return _drilling(site, holings, tool, CycleKind.BORE, bottom)
    if cavity.top - bottom > PECK_DEPTH * tool.diameter:
        return _drilling(site, holings, tool, CycleKind.PECK, bottom, peck=tool.diameter)
    return _drilling(site, holings, tool, CycleKind.DRILL, bottom)


def _drilling(
    site: Site, holings: Sequence[Holing], tool: Tool, kind: CycleKind, bottom: float, **words: float
) -> Motion:
    motion = Motion(site, tool, holings[0].cavity.stage)
    points = tuple(holing.hole.centre for holing in holings)
    motion.move_over(*points[0])
    motion.steps.append(Cycle(kind, points, site.approach_z, bottom, motion.cutting.feed, **words))
    return motion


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
    motion, levels = (
        Motion(site, tool, cavity.stage),
        steps_down(cavity.top, cavity.lowest, tool.flute_length),
    )
    for holing in holings:
        laps = [round_lap(np.array(holing.hole.centre), radius, lap)]
        if site.adaptive:
            assert holing.milling
            left = (hole.diameter - holing.drill.diameter) / 2 if holing.drill else holing.milling.allowance
            stock = holing.cavity.wall.skin(left + SKIN)
            laps = paced_laps(site, tool, laps, stock, cavity.top, levels, lap.feed)
        motion.cut(laps, cavity.top, levels)
    return motion
