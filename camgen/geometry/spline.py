"""Splines, held as rational Bézier spans end to end.

A *net* has one row of control points for each span, and each point is (x·w, y·w, w) with w its weight. That
form holds B-splines and ellipses exactly, and survives any stretch or skew.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Floats, Ints, as_complex, as_rows, cross, dot, left, norm, runs

FOOT_STEPS = 4  # of Newton's, from a start that is near already
WRAPPED_POINTS = 24  # an end's pull on an interpolating cubic at least halves from each point to the next


@dataclass(frozen=True, eq=False)
class Spline:
    """A Curve, wherever its spans meet smoothly. The parameter runs about as fast as the length."""

    net: Floats

    @cached_property
    def controls(self) -> Floats:
        return self.net[..., :2] / self.net[..., 2:]

    @cached_property
    def breaks(self) -> Floats:
        """The parameter at the start of each span, and at the end of the last."""
        return np.concatenate([[0.0], np.cumsum(norm(np.diff(self.controls, axis=1)).sum(axis=1))])

    @property
    def span(self) -> tuple[float, float]:
        return 0.0, float(self.breaks[-1])

    def point(self, t: Floats) -> Floats:
        return self._derivatives(t, 0)[0]

    def velocity(self, t: Floats) -> Floats:
        return self._derivatives(t, 1)[1]

    def curvature(self, t: Floats) -> Floats:
        _, velocity, acceleration = self._derivatives(t, 2)
        return np.asarray(cross(velocity, acceleration) / norm(velocity) ** 3)

    def reversed(self) -> "Spline":
        return Spline(self.net[::-1, ::-1])

    def mapped(self, matrix: Floats) -> "Spline":
        """The image under an affine map, whose 3 by 3 matrix multiplies rows of (x, y, 1)."""
        return Spline(self.net @ matrix)

    def with_end(self, end: int, point: Floats) -> "Spline":
        """With the first (0) or the last (-1) control point moved."""
        net = self.net.copy()
        net[end, end, :2] = point * net[end, end, 2]
        return Spline(net)

    def cut_back(self, end: int, point: Floats) -> "Spline":
        """Ending, at its start (0) or its end (-1), beside a point that lies just short of that end."""
        if end == 0:
            return self.reversed().cut_back(-1, point).reversed()
        t = np.array(self.span[1])
        for _ in range(FOOT_STEPS):
            velocity = self.velocity(t)
            t = np.clip(
                t + dot(point - self.point(t), velocity) / dot(velocity, velocity), t / 2, self.span[1]
            )
        last = int(np.searchsorted(self.breaks, t)) - 1
        share = (t - self.breaks[last]) / (self.breaks[last + 1] - self.breaks[last])
        kept = [_bezier(self.net[last, : count + 1], share) for count in range(self.net.shape[1])]
        return Spline(np.concatenate([self.net[:last], [kept]]))

    def steps(self, sag: float) -> Floats:
        """For each span, how many equal steps give chords that stray from it by about `sag` at most."""
        degree, weights = self.net.shape[1] - 1, self.net[..., 2]
        bend = norm(np.diff(self.controls, 2, axis=1)).max(axis=1, initial=0) * degree * (degree - 1)
        unevenness = np.minimum(weights.max(axis=1) / weights.min(axis=1), 100)
        return np.asarray(np.maximum(np.ceil(np.sqrt(bend / (8 * sag)) * unevenness), 1))

    def flatten(self, sag: float) -> Floats:
        counts = self.steps(sag).astype(np.intp)
        index, place = runs(counts)
        return np.vstack([self.on_spans(index, place / counts[index]), self.controls[-1, -1]])

    def on_spans(self, index: Ints, share: Floats) -> Floats:
        """The point at each `share` of span `index`."""
        weighted = _bezier(self.net[index], share)
        return weighted[..., :2] / weighted[..., 2:]

    def _derivatives(self, t: Floats, order: int) -> list[Floats]:
        index = np.clip(np.searchsorted(self.breaks, t, side="right") - 1, 0, len(self.net) - 1)
        width = self.breaks[index + 1] - self.breaks[index]
        share, net = (t - self.breaks[index]) / width, self.net[index]
        weighted: list[Floats] = []
        found: list[Floats] = []
        for k in range(order + 1):
            weighted.append(_bezier(net, share))
            net = np.diff(net, axis=-2) * ((net.shape[-2] - 1) / width)[..., None, None]
            # Leibniz's rule on (point × weight), solved for the point's newest derivative.
            known = sum(math.comb(k, i) * weighted[k - i][..., 2:] * found[i] for i in range(k))
            found.append((weighted[k][..., :2] - known) / weighted[0][..., 2:])
        return found


def _bezier(net: Floats, share: Floats) -> Floats:
    degree, total = net.shape[-2] - 1, np.zeros((*np.shape(share), 3))
    for i in range(degree + 1):
        total += (math.comb(degree, i) * share**i * (1 - share) ** (degree - i))[..., None] * net[..., i, :]
    return total


def b_spline(controls: Floats, weights: Floats, knots: Floats) -> Spline:
    """A NURBS, clamped or not. Each Bézier point is its blossom at a span's ends, by de Boor's steps."""
    degree = len(knots) - len(controls) - 1
    weighted = np.column_stack([controls * weights[:, None], weights])
    spans = degree + np.flatnonzero(np.diff(knots)[degree : len(controls)] > 0)
    columns = []
    for column in range(degree + 1):
        points = weighted[spans[:, None] + np.arange(-degree, 1)]
        for step in range(1, degree + 1):
            first = spans[:, None] + np.arange(step - degree, 1)
            low, high = knots[first], knots[first + degree + 1 - step]
            share = ((knots[spans + (step <= column), None] - low) / (high - low))[..., None]
            points = points[:, :-1] * (1 - share) + points[:, 1:] * share
        columns.append(points[:, 0])
    return Spline(np.stack(columns, axis=1))


def hermite(points: Floats, leaving: Floats, arriving: Floats) -> Spline:
    """Cubics from each point to the next, with these velocities for a parameter of chord length."""
    thirds = norm(np.diff(points, axis=0))[:, None] / 3
    inner = points[:-1] + leaving * thirds, points[1:] - arriving * thirds
    controls = np.stack([points[:-1], *inner, points[1:]], axis=1)
    return Spline(np.concatenate([controls, np.ones((len(controls), 4, 1))], axis=2))


def through(points: Floats, start: Floats | None = None, end: Floats | None = None) -> Spline:
    """The cubic that CAD draws through fit points: by chord length, and unbent at an end with no tangent."""
    chords = np.diff(as_complex(points))
    pulls, headings = (1 / np.abs(chords)).tolist(), (chords / np.abs(chords)).tolist()
    rows = [
        (before, 2 * (before + after), after, 3 * (before * back + after * ahead))
        for before, after, back, ahead in zip(
            [0.0, *pulls], [*pulls, 0.0], [0j, *headings], [*headings, 0j], strict=True
        )
    ]
    for index, tangent in ((0, start), (-1, end)):
        if tangent is not None:
            rows[index] = (0.0, 1.0, 0.0, complex(*tangent / norm(tangent)))
    velocities = as_rows(np.array(_tridiagonal(rows)))
    return hermite(points, velocities[:-1], velocities[1:])


def round_through(points: Floats) -> Spline:
    """The same, closed and smooth all round. The first point is not repeated."""
    wrapped = points[np.arange(-WRAPPED_POINTS, len(points) + WRAPPED_POINTS + 1) % len(points)]
    return Spline(through(wrapped).net[WRAPPED_POINTS:-WRAPPED_POINTS])


def _tridiagonal(rows: list[tuple[float, float, float, complex]]) -> list[complex]:
    """Thomas's algorithm, on rows of the three diagonals and the right side."""
    swept = [(0.0, 0j)]
    for below, middle, above, right in rows:
        pivot = middle - below * swept[-1][0]
        swept.append((above / pivot, (right - below * swept[-1][1]) / pivot))
    solution = [0j]
    for above, right in swept[:0:-1]:
        solution.append(right - above * solution[-1])
    return solution[:0:-1]


def as_spline(contour: Contour) -> Spline:
    """Lines and arcs of at most half a turn, exactly."""
    halves = contour.split(np.where(contour.bulges == 0, 1, 2))
    starts, ends, angles = halves.points[:-1], halves.points[1:], halves.sweeps[:, None] / 2
    apexes = (starts + ends - left(halves.chords) * np.tan(angles)) / 2
    ones = np.ones_like(angles)
    rows = np.hstack([starts, ones]), np.hstack([apexes, ones]) * np.cos(angles), np.hstack([ends, ones])
    return Spline(np.stack(rows, axis=1))
