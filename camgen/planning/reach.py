"""Which cutters reach the whole of a wall."""

import math
from typing import NamedTuple

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.distance import nearest
from camgen.geometry.vectors import Point
from camgen.planning.passes import as_point
from camgen.planning.wall import Wall

SMALLEST_CUTTER = 0.2  # mm; a corner that this cannot reach counts as sharp
LEFT_SHARE = 0.2  # of the path's tolerance: stock that a corner may keep and still count as reached
LEAST_ORBIT = 0.05  # of a mill's diameter: with less room to either side, a helix is as bad as a plunge
SAME_RADIUS = 1e-6
_CURVATURE_SAMPLES = 513
_MOST_PROBES = 5000


class Corner(NamedTuple):
    """The place where a cutter leaves the most."""

    position: Point
    left: float


def concave_radius(wall: Wall, *, arcs: bool) -> float:
    """The least radius at which the exact wall wraps round the cutter.

    Without `arcs` only true curves count: a drawing's tiniest arc may be too short to hold any stock.
    """
    most = 0.0
    for profile, sign in [(wall.profile, 1 if wall.inside else -1), *((one, -1) for one in wall.islands)]:
        for piece in profile.pieces:
            if not isinstance(piece, Contour):
                most = max(most, (sign * piece.curvature(np.linspace(*piece.span, _CURVATURE_SAMPLES))).max())
            elif arcs:
                most = max(most, (sign * piece.curvatures).max())
    return 1 / float(most) if most > 0 else math.inf


def enters(wall: Wall, radius: float) -> bool:
    """Whether the cutter has room to ramp down inside the wall."""
    return not wall.inside or bool(wall.loops(radius * (1 + 2 * LEAST_ORBIT) - SAME_RADIUS))


def unreached(wall: Wall, radius: float) -> Corner | None:
    """Where a cutter of this radius fails to reach the wall, if anywhere."""
    if not enters(wall, radius):
        return Corner(as_point(wall.contours[0].points[0]), math.inf)
    too_large = radius > concave_radius(wall, arcs=False) + SAME_RADIUS
    loops = wall.loops(radius)
    if not too_large and _untrimmed(wall, loops, radius):
        return None
    spacing = max(radius / 4, sum(contour.length for contour in wall.contours) / _MOST_PROBES)
    probes = np.vstack([c.split((c.lengths // spacing).astype(np.intp) + 2).points for c in wall.contours])
    left = np.abs(nearest(loops, probes)[0]) - radius
    worst = int(np.argmax(left))
    if too_large or left[worst] > LEFT_SHARE * wall.tolerance:
        return Corner(as_point(probes[worst]), max(float(left[worst]), 0.0))
    return None


def largest_cutter(wall: Wall, too_large: float) -> float | None:
    """The largest diameter, to 0.01 mm, that reaches the whole wall. None if it has a sharp corner."""
    if unreached(wall, SMALLEST_CUTTER / 2):
        return None
    by_curvature = math.floor(200 * min(concave_radius(wall, arcs=True), too_large) + SAME_RADIUS)
    good, bad = round(100 * SMALLEST_CUTTER), math.ceil(100 * too_large)
    if good < by_curvature < bad and not unreached(wall, by_curvature / 200):
        return by_curvature / 100
    while bad - good > 1:
        middle = (good + bad) // 2
        good, bad = (good, middle) if unreached(wall, middle / 200) else (middle, bad)
    return good / 100


def _untrimmed(wall: Wall, loops: list[Contour], radius: float) -> bool:
    """A loop that lost nothing to a corner or a neck is longer than its wall by exactly one circle."""
    circles = len(wall.islands) + (-1 if wall.inside else 1)
    whole = sum(contour.length for contour in wall.contours) + 2 * math.pi * radius * circles
    return len(loops) == len(wall.contours) and abs(sum(loop.length for loop in loops) - whole) < 1e-7
