"""Arcs through exact curves and through dense polylines."""

import math
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx

from camgen.geometry.contour import rectangle
from camgen.geometry.curve import reverse, turn
from camgen.geometry.errors import GeometryError
from camgen.geometry.fitting import fit_curve
from camgen.geometry.free_arcs import free_arcs
from camgen.geometry.polyfit import fit_points
from camgen.geometry.trace import trace
from tests.support.shapes import apart, dense, distances, epicycloid, stadium, star


@dataclass(frozen=True)
class Waves:
    """The sum of `size * exp(i * rate * t)`, which drifts along X."""

    sizes: tuple
    rates: tuple
    span: tuple
    drift: float = 0.0

    def derivative(self, t, order):
        terms = zip(self.sizes, self.rates, strict=True)
        waves = sum(size * (1j * rate) ** order * np.exp(1j * rate * t) for size, rate in terms)
        return waves + self.drift * (t, 1 + 0 * t, 0 * t)[order]

    def point(self, t):
        return self.derivative(t, 0).view(float).reshape(-1, 2)

    def velocity(self, t):
        return self.derivative(t, 1).view(float).reshape(-1, 2)

    def curvature(self, t):
        first, second = self.derivative(t, 1), self.derivative(t, 2)
        return (first.conj() * second).imag / np.abs(first) ** 3


ELLIPSE = Waves((25, 15), (1, -1), (0.3, 5))
SINE = Waves((1, -1), (1, -1), (0, 20), drift=3)
MIRRORED_SINE = Waves((1, -1), (-1, 1), (0, 20), drift=3)


def exact(curve):
    return curve.point(np.linspace(*curve.span, 4000))


@pytest.mark.parametrize("curve", [ELLIPSE, SINE, reverse(ELLIPSE), turn(MIRRORED_SINE, 2.0)])
@pytest.mark.parametrize("tolerance", [0.05, 0.001])
def test_arcs_keep_the_ends_their_headings_and_the_tolerance(curve, tolerance):
    fit, ends = fit_curve(curve, tolerance), np.array(curve.span, dtype=float)
    headings = curve.velocity(ends) / np.hypot(*curve.velocity(ends).T)[:, None]
    assert fit.points[[0, -1]] == approx(curve.point(ends))
    assert np.array([fit.tangents[0], fit.end_tangents[-1]]) == approx(headings, abs=1e-6)
    assert np.abs(fit.turns).max() < 1e-6
    assert apart(dense(fit, tolerance / 100), exact(curve)) <= 1.02 * tolerance


def test_an_arc_and_a_line_are_one_segment_each():
    assert fit_curve(Waves((7,), (1,), (0, 1.5)), 1e-4).curvatures == approx([1 / 7])
    assert fit_curve(Waves((0,), (1,), (0, 9), drift=1), 1e-4).bulges.tolist() == [0]


def test_arcs_grow_with_the_cube_root_of_the_accuracy():
    assert len(fit_curve(ELLIPSE, 1e-5)) == approx(10 * len(fit_curve(ELLIPSE, 1e-2)), rel=0.25)


def test_free_joints_move_to_where_they_are_needed_or_give_up():
    quarter = Waves((25, 15), (1, -1), (0, math.pi / 2))
    table = trace(quarter, quarter.span, 0.01)
    joints = np.linspace(0, 1, 9) ** 2 * table.stations[-1]
    fit = free_arcs(table, joints, 0.01, (False, False))
    assert len(fit) == 8
    assert apart(dense(fit), exact(quarter)) <= 0.0105
    assert free_arcs(table, joints[::4], 0.01, (False, False)) is None


def test_a_cusp_and_a_bad_tolerance_are_refused():
    with pytest.raises(GeometryError, match="cusp"):
        fit_curve(Waves((2, -1), (1, 2), (-1, 1.3)), 0.001)
    with pytest.raises(ValueError, match="positive"):
        fit_curve(ELLIPSE, 0)
    with pytest.raises(ValueError, match="finite"):
        fit_points([(0, 0), (1, math.nan)], 0.001)


@pytest.mark.parametrize("seed", range(10))
def test_a_flattened_shape_gets_its_corners_and_arcs_back_from_any_start_and_reversed(seed):
    shape = star(seed)
    points = dense(shape, 0.001)[:-1]
    corners = shape.points[:-1][np.abs(shape.turns) > math.radians(10)]
    for each in (points, np.roll(points, 7 * seed + 3, axis=0)[::-1]):
        fit = fit_points(each, 0.002, closed=True)
        assert fit.closed
        assert apart(dense(fit, 2e-5), np.vstack([each, each[:1]])) <= 0.00202
        assert np.abs(corners[:, None] - fit.points).sum(axis=2).min(axis=1).max() < 1e-9
        assert len(fit) <= 2 * len(shape)


def test_straights_stay_straight():
    sides = rectangle(20, 10).split(np.full(4, 50)).points[:-1]
    assert fit_points(np.roll(sides, 17, axis=0), 0.002, closed=True).bulges.tolist() == [0] * 4
    slot = fit_points(dense(stadium(30, 4), 0.001)[:-1], 0.002, closed=True)
    assert slot.lengths[slot.bulges == 0] == approx([30, 30])
    assert slot.curvatures[slot.bulges != 0] == approx(1 / 4, rel=1e-3)


@pytest.mark.parametrize("decimals", [3, 6])
def test_a_disc_drawn_as_rounded_points_becomes_few_arcs(decimals):
    points = np.round(epicycloid(11, 50, 2.5, -5, np.arange(5000) * math.tau / 5000), decimals)
    fit = fit_points(points, 0.002, closed=True)
    assert distances(points, dense(fit, 2e-5)).max() <= 0.00202
    assert len(fit) < 300


def test_a_coarse_polygon_is_no_circle():
    points = np.array([(math.cos(angle), math.sin(angle)) for angle in np.arange(24) * math.tau / 24]) * 20
    assert fit_points(points, 0.002, closed=True).bulges.tolist() == [0] * 24
