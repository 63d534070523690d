"""Which cutters reach the whole of a wall."""

import math
from typing import NamedTuple

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.distance import nearest
from camgen.geometry.vectors import Floats, Point
from camgen.planning.passes import as_point
from camgen.planning.wall import Wall

SMALLEST_CUTTER = 0.2  # mm; a corner that this cannot reach counts as sharp
LEFT_SHARE = 0.2  # of the path's tolerance: stock that a corner may keep and still count as reached
LEAST_ORBIT = 0.05  # of a mill's diameter: with less room to either side, a helix is as bad as a plunge
SAME_RADIUS = 1e-6
_CURVATURE_SAMPLES = 513
_EXACT_SHARE = 0.1  # of the tolerance, for the chords between points on the exact wall
_KINK = 0.2  # radians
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


def can_ramp(path: Contour, radius: float) -> bool:
    """Whether the path is as long as the least helix."""
    return path.length >= 0.99 * 2 * math.pi * LEAST_ORBIT * 2 * radius


def enters(wall: Wall, radius: float) -> bool:
    """Whether the cutter has room to ramp down inside the wall."""
    return not wall.inside or any(can_ramp(loop, radius) for loop in wall.loops(radius))


def unreached(wall: Wall, radius: float) -> Corner | None:
    """Where a cutter of this radius fails to reach the wall, if anywhere."""
    if not enters(wall, radius):
        return Corner(as_point(wall.contours[0].points[0]), math.inf)
    too_large = radius > concave_radius(wall, arcs=False) + SAME_RADIUS
    loops = wall.loops(radius)
    if not too_large and wall.is_untrimmed(loops, radius):
        return None
    spacing = max(radius / 4, sum(contour.length for contour in wall.contours) / _MOST_PROBES)
    probes = np.vstack([c.split((c.lengths // spacing).astype(np.intp) + 2).points for c in wall.contours])
    corner = _worst(loops, probes, radius)
    if too_large or corner.left > 2 * wall.tolerance:
        return corner
    if corner.left <= LEFT_SHARE * wall.tolerance:
        return None
    # So little may be the fit's own doing, and the exact wall is what counts.
    exact = [profile.sample(_EXACT_SHARE * wall.tolerance) for profile in (wall.profile, *wall.islands)]
    corner = _worst(loops, np.vstack(exact), radius)
    return corner if corner.left > wall.tolerance else None


def corner_count(wall: Wall, radius: float) -> int:
    """The kinks in a cutter's path. One that fails to enter a slot has fewer than a smaller cutter."""
    return sum(int((np.abs(loop.turns) > _KINK).sum()) for loop in wall.loops(radius))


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


def _worst(loops: list[Contour], probes: Floats, radius: float) -> Corner:
    left = np.abs(nearest(loops, probes)[0]) - radius
    worst = int(np.argmax(left))
    return Corner(as_point(probes[worst]), max(float(left[worst]), 0.0))
