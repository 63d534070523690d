"""Distances from points to a stretch of a body's axis, or to a roller, swept along a space curve.

A body is nearest a point when it stands on the same flank, since its image in a mirror plane is never nearer.
So each point is folded onto the first flank, and one parameter is searched there.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.roots import least
from camgen.geometry.space_curves import Meridian, SpaceCurve
from camgen.geometry.vectors import Bools, Floats, Ints

COARSE_STEPS = 32  # along one flank, where the distance has one valley or a few wide ones
SMOOTH_WIDTH = 0.02  # mm along the curve: from this near, one parabola finds a smooth least to nanometres
SMOOTH_SHARE = 0.001  # of a flank: the same for a small one, which bends more tightly
NEWTON_ROUNDS = 3
KINKED_WIDTH = 2e-5  # mm along the curve: where wall and floor tie, the least is a kink and no parabola helps
_SCAN_BATCH = 1024  # points: the scan then stays in the cache, and its products on one thread


@dataclass(frozen=True, eq=False)
class Probes:
    """Points in cylindrical coordinates."""

    azimuth: Floats
    radius: Floats
    z: Floats

    def __getitem__(self, kept: Bools | Ints | slice) -> "Probes":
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
        starts = range(0, max(len(probes.z), 1), _SCAN_BATCH)
        t, low, high = np.hstack([self._scanned(probes[start : start + _SCAN_BATCH]) for start in starts])
        left = np.arange(len(t))
        for _ in range(NEWTON_ROUNDS):
            vertex, convex = self._vertex(probes[left], t[left])
            vertex = np.clip(vertex, low[left], high[left])
            settled = convex & (np.abs(vertex - t[left]) <= self._width)
            t[left], left = vertex, left[~settled]
            if not len(left):
                return np.asarray(t)
        # Near a centre of curvature the valley is too flat for Newton's method.
        rest = probes[left]
        near = least(lambda t: self.squares(rest, t), low[left], high[left], self._width)[0]
        ends = np.maximum(near - self._width, low[left]), np.minimum(near + self._width, high[left])
        t[left] = np.clip(self._vertex(rest, near)[0], *ends)
        return np.asarray(t)

    def roller_clearance(self, probes: Probes, near: Floats, radius: float, floor: float) -> Floats:
        """To the sweep of a roller whose flat end is `floor` below a convex carrier; `near` is `nearest`.

        The end face dips deepest at a point's own azimuth, so the least lies between there and `near`.
        """

        def gaps(these: Probes, t: Floats) -> tuple[Floats, Floats]:
            """To the roller's side, and to its end."""
            along, _, squares = self.offsets(these, t)
            return np.sqrt(np.maximum(squares, 0)) - radius, -floor - along

        found, below = gaps(probes, near)
        by_floor = below > np.minimum(found, 0)
        rows = np.flatnonzero(by_floor)
        near = near[rows]
        own = probes.azimuth[rows] if self.curve.closed and not self.curve.carrier.spherical else near
        beside, below = gaps(probes[rows], own)
        found[rows] = corner_distance(beside, below)
        by_rim = (beside > np.minimum(below, 0)) & (own != near)
        if by_rim.any():
            deep, near, own = probes[rows[by_rim]], near[by_rim], own[by_rim]
            ends = np.minimum(near, own), np.maximum(near, own)
            width = KINKED_WIDTH / self._speed
            found[rows[by_rim]] = least(lambda t: corner_distance(*gaps(deep, t)), *ends, width)[1]
        return found

    def _scanned(self, probes: Probes) -> tuple[Floats, Floats, Floats]:
        """A first guess at the nearest parameter, and a bracket round it."""
        grid, (centres, axes) = self._grid, self._poses
        points = np.stack(
            [
                probes.radius * np.cos(probes.azimuth),
                probes.radius * np.sin(probes.azimuth),
                probes.z,
                np.ones_like(probes.z),
            ]
        ).T
        # Each square, less the point's own from the origin: |p - c|² - along² + (along - held)².
        along = points @ axes
        held = np.clip(along, self.low, self.high)
        along *= -2
        along += held
        along *= held
        squares = along + points @ centres
        best = squares.argmin(axis=1)
        middle, rows = np.clip(best, 1, COARSE_STEPS - 1), np.arange(len(best))
        shift = _parabola(*(squares[rows, middle + step] for step in (-1, 0, 1)))[0]
        low, high = grid[np.maximum(best - 1, 0)], grid[np.minimum(best + 1, COARSE_STEPS)]
        return np.clip(grid[middle] + shift * (grid[1] - grid[0]), low, high), low, high

    def _vertex(self, probes: Probes, t: Floats) -> tuple[Floats, Bools]:
        """One step of Newton's method. Its three points stay on the flank, which may end in corners."""
        width = self._width
        middle = np.clip(t, self._grid[0] + width, self._grid[-1] - width)
        shift, convex = _parabola(*(self.squares(probes, middle + step) for step in (-width, 0.0, width)))
        return middle + shift * width, convex

    @cached_property
    def _grid(self) -> Floats:
        return np.linspace(*self.curve.flank, COARSE_STEPS + 1)

    @cached_property
    def _poses(self) -> tuple[Floats, Floats]:
        """Columns that take (x, y, z, 1) to |c|² - 2 p·c, and to the height along the axis, on the grid."""
        centres, axes = self.curve.point(self._grid).T, self.curve.axis(self._grid).T
        return (
            np.vstack([-2 * centres, (centres**2).sum(axis=0)]),
            np.vstack([axes, -(centres * axes).sum(axis=0)]),
        )

    @cached_property
    def _speed(self) -> float:
        """The curve's greatest, in mm for each unit of t."""
        return float(np.hypot(*self.curve.speeds(self._grid)).max())

    @cached_property
    def _width(self) -> float:
        return min(SMOOTH_WIDTH / self._speed, SMOOTH_SHARE * float(self._grid[-1] - self._grid[0]))


def _parabola(before: Floats, here: Floats, after: Floats) -> tuple[Floats, Bools]:
    """The steps from the middle of three even values to their vertex, and whether that is a least."""
    bend = before - 2 * here + after
    return (before - after) / (2 * np.maximum(bend, 1e-30)), bend > 0


def corner_distance(first: Floats, second: Floats) -> Floats:
    """The signed distance to what lies behind two surfaces that meet square, from those to each."""
    outside = np.sqrt(np.maximum(first, 0) ** 2 + np.maximum(second, 0) ** 2)
    return np.asarray(outside + np.minimum(np.maximum(first, second), 0))
