"""The published method: whole laps of the outline's own family of curves, closing in by equal steps."""

from camgen.geometry.contour import Contour
from camgen.geometry.offset import offset, parallel
from camgen.planning.passes import Pass, step_count
from camgen.planning.roughing import offsets
from camgen.planning.roughing.clearing import Clearing
from camgen.planning.roughing.linking import Linker
from camgen.planning.wall import ROUGH_TOLERANCE

_SMOOTH = 1e-9  # radians
MOST_STEPOVER = 1.8  # cutter radii: each lap must overlap the one before, or a ring of stock drops off


def stepover(clearing: Clearing) -> float:
    return min(clearing.cutting.stepover, MOST_STEPOVER * clearing.radius)


def distances(clearing: Clearing) -> list[float]:
    """Each pass's place in the family, down to zero."""
    assert clearing.family
    family, blank_radius = clearing.family
    start = family.start(blank_radius)
    count = step_count(start, stepover(clearing))
    return [start * step / count for step in reversed(range(count))]


def clear(clearing: Clearing) -> list[Pass]:
    if clearing.family is None:
        return offsets.clear(clearing)
    reach = clearing.radius + clearing.allowance
    rings = []
    for distance in distances(clearing)[:-1]:
        fit = clearing.family[0].wall(distance).fit(ROUGH_TOLERANCE)
        rings.append([loop.reversed() for loop in _outside(fit, reach + ROUGH_TOLERANCE)])
    if not clearing.lap_follows:
        rings.append(clearing.wall.rough_loops(reach))
    linker = Linker(clearing, stepover(clearing), clearing.stock)
    for ring in rings:
        for loop in clearing.directed(ring):
            linker.lap(loop)
    return linker.passes()


def _outside(wall: Contour, distance: float) -> list[Contour]:
    """A family's walls have no necks, so only a hollow tighter than the distance needs trimming."""
    if wall.curvatures.min() * distance > -0.99 and abs(wall.turns).max() < _SMOOTH:
        return [parallel(wall, distance)]
    return offset([wall], distance)
