"""True parallel offsets of the wall, the farthest first, cut only where there is stock."""

from itertools import count

import numpy as np
import shapely

from camgen.geometry.contour import Contour
from camgen.planning.passes import Pass, step_count
from camgen.planning.roughing.clearing import Clearing
from camgen.planning.roughing.rings import cut_rings
from camgen.planning.site import REGION_SAG
from camgen.planning.wall import ROUGH_GAP

MOST_STEPOVER = 0.9  # cutter radii: a wider step leaves free-standing ribs where offsets turn a corner
SKIM = 0.05  # of a step: a ring that would take less is left to the next
_MOST_PROBES = 2000


def stepover(clearing: Clearing) -> float:
    return min(clearing.cutting.stepover, MOST_STEPOVER * clearing.radius)


def spacing(clearing: Clearing) -> tuple[int, float]:
    """How many rings reach the stock's farthest edge, and the equal step between them."""
    step, edge = stepover(clearing), clearing.waste.boundary
    if clearing.wall.inside or clearing.waste.is_empty:
        return 1, step
    probes = shapely.get_coordinates(edge.segmentize(max(step, edge.length / _MOST_PROBES)))
    probes = probes[~shapely.dwithin(clearing.wall.edge, shapely.points(probes), clearing.allowance + step)]
    if not len(probes):
        return 1, step
    depth = float(np.max(clearing.wall.room(probes))) - clearing.allowance
    rings = step_count(depth - ROUGH_GAP, step)
    return rings, min(depth / rings, step)


def clear(clearing: Clearing) -> list[Pass]:
    least, step = spacing(clearing)
    rings: list[list[Contour]] = []
    # Past the stock's edge there may still be rings: inside pockets and bays.
    for index in count(1 if clearing.lap_follows else 0):
        loops = clearing.wall.rough_loops(clearing.radius + clearing.allowance + index * step)
        if index >= least:
            loops = [loop for loop in loops if _bites(loop, clearing, SKIM * step)]
            if not loops:
                break
        rings.append(loops)
    return cut_rings(rings[::-1], clearing, step)


def _bites(loop: Contour, clearing: Clearing, depth: float) -> bool:
    path = shapely.LineString(loop.flatten(REGION_SAG))
    return bool(shapely.dwithin(clearing.waste, path, clearing.radius - depth))
