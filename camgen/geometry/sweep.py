"""Distances from points to a stretch of a body's axis, or to a roller, swept along a space curve.

A body is nearest a point when it stands on the same flank, since its image in a mirror plane is never nearer.
So each point is folded onto the first flank, and one parameter is searched there.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.space_curves import Meridian, SpaceCurve
from camgen.geometry.vectors import Bools, Floats

COARSE_STEPS = 24  # along one flank, where the distance has one valley or a few wide ones
SMOOTH_WIDTH = (
    0.02  # mm along the curve: from such a bracket, one parabola finds a smooth least to nanometres
)
KINKED_WIDTH = 2e-5  # mm along the curve: where wall and floor tie, the least is a kink and no parabola helps
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True, eq=False)
class Probes:
    """Points in cylindrical coordinates."""

    azimuth: Floats
    radius: Floats
    z: Floats

    def __getitem__(self, kept: Bools) -> "Probes":
        return Probes(self.azimuth[kept], self.radius[kept], self.z[kept])


@dataclass(frozen=True)
class Sweep:
    curve: SpaceCurve
    low: float  # the stretch of the axis, as heights above the carrier
    high: float

    def probes(self, points: Floats) -> Probes:
        """Rows of points, folded onto the flank."""
        x, y, z = points.T
        azimuth = np.arctan2(y, x)
        return Probes(
            self.curve.folded(azimuth) if self.curve.closed else azimuth, np.sqrt(x * x + y * y), z.copy()
        )

    def offsets(self, probes: Probes, t: Floats) -> tuple[Floats, Floats, Floats]:
        """From the curve at t: the height along the axis, the step along the meridian, and the square of the
        distance from the axis."""
        carrier, (azimuth, w) = self.curve.carrier, self.curve.course(t)
        outward, upward = carrier.meridian(w)
        level = probes.radius * np.cos(probes.azimuth - azimuth)
        if carrier.spherical:
            out, across = (
                level * upward - probes.z * outward - carrier.radius,
                level * outward + probes.z * upward,
            )
        else:
            beyond = level - carrier.radius
            out, across = beyond * upward - probes.z * outward, beyond * outward + probes.z * upward - w
        return carrier.facing * out, across, across**2 + (probes.radius - level) * (probes.radius + level)

    def squares(self, probes: Probes, t: Floats) -> Floats:
        """Of the distances to the stretch of the axis at t."""
        along, _, squares = self.offsets(probes, t)
        return np.asarray(squares + (along - np.minimum(np.maximum(along, self.low), self.high)) ** 2)

    def nearest(self, probes: Probes) -> Floats:
        """The parameter at which the stretch comes nearest each probe."""
        curve = self.curve
        if isinstance(curve, Meridian):
            w = curve.carrier.locate(probes.radius * np.cos(probes.azimuth - curve.azimuth), probes.z)[0]
            return np.clip(w, *curve.span)
        grid = self._grid
        best = self.squares(probes, grid[:, None]).argmin(axis=0)
        low, high = grid[np.maximum(best - 1, 0)], grid[np.minimum(best + 1, COARSE_STEPS)]
        width = SMOOTH_WIDTH / self._speed
        t = _least(lambda t: self.squares(probes, t), low, high, width)[0]
        # The parabola's three points stay on the flank, beyond whose ends there may be a corner.
        middle = np.clip(t, grid[0] + width, grid[-1] - width)
        before, here, after = (self.squares(probes, middle + step) for step in (-width, 0.0, width))
        bend = np.maximum(before - 2 * here + after, 1e-30)
        vertex = np.clip(middle + width * (before - after) / (2 * bend), middle - width, middle + width)
        return np.asarray(vertex)

    def roller_clearance(self, probes: Probes, near: Floats, radius: float, floor: float) -> Floats:
        """To the sweep of a roller whose flat end is `floor` below a convex carrier; `near` is `nearest`.

        The end face dips deepest at a point's own azimuth, so the least lies between there and `near`.
        """

        def clearance(these: Probes, t: Floats) -> Floats:
            along, _, squares = self.offsets(these, t)
            return corner_distance(np.sqrt(np.maximum(squares, 0)) - radius, -floor - along)

        along, _, squares = self.offsets(probes, near)
        found = np.sqrt(np.maximum(squares, 0)) - radius
        by_floor = -floor - along > np.minimum(found, 0)
        if by_floor.any():
            deep, near = probes[by_floor], near[by_floor]
            own = near if self.curve.carrier.spherical else deep.azimuth
            ends = np.minimum(near, own), np.maximum(near, own)
            least = _least(lambda t: clearance(deep, t), *ends, KINKED_WIDTH / self._speed)[1]
            found[by_floor] = least
        return np.asarray(found)

    @cached_property
    def _grid(self) -> Floats:
        return np.linspace(*self.curve.flank, COARSE_STEPS + 1)

    @cached_property
    def _speed(self) -> float:
        """The curve's greatest, in mm for each unit of t."""
        return float(np.hypot(*self.curve.speeds(self._grid)).max())


def corner_distance(first: Floats, second: Floats) -> Floats:
    """The signed distance to what lies behind two surfaces that meet square, from those to each."""
    outside = np.sqrt(np.maximum(first, 0) ** 2 + np.maximum(second, 0) ** 2)
    return np.asarray(outside + np.minimum(np.maximum(first, second), 0))


def _least(
    function: Callable[[Floats], Floats], low: Floats, high: Floats, width: float
) -> tuple[Floats, Floats]:
    """Golden sections, until each bracket is no wider than `width`: the best parameter, and its value."""
    steps = math.ceil(math.log(max(float((high - low).max()), width) / width) / -math.log(_GOLDEN))
    # `reach` is signed: the bracket's longer part lies on that side of the best point so far.
    best, reach = low + (1 - _GOLDEN) * (high - low), _GOLDEN * (high - low)
    value = function(best)
    for _ in range(steps):
        step = (1 - _GOLDEN) * reach
        tried = function(best + step)
        better = tried < value
        best, value = best + better * step, np.minimum(tried, value)
        reach = reach * (better * (2 * _GOLDEN) - _GOLDEN)
    return best, value
