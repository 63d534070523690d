"""The epicycloid against its published equations, and the arcs fitted to it, from 2 to 200 teeth."""

import math

import numpy as np
import pytest
from pytest import approx

from camgen.geometry.epicycloid import Epicycloid
from camgen.geometry.profile import Profile
from tests.support.shapes import apart, dense, distances, epicycloid

TEETH = (2, 3, 5, 11, 24, 59, 120, 200)


def random_curve(teeth, seed):
    """A satellite's flank whose pins are up to 0.95 of those that would undercut it."""
    random = np.random.default_rng([teeth, seed])
    radius = random.uniform(10, 30) + teeth * random.uniform(0.5, 2)
    centre = Epicycloid(teeth, radius, random.uniform(0.1, 0.95) * radius / (teeth + 1))
    pin = random.uniform(0.2, 0.95) * min(
        centre.least_convex_radius, radius * math.sin(math.pi / (teeth + 1))
    )
    return Epicycloid(teeth, radius, centre.eccentricity, -pin)


def published(curve, t):
    return epicycloid(curve.teeth, curve.radius, curve.eccentricity, curve.distance, t)


def bends(points):
    """The curvature of the circle through each three neighbours."""
    z = points @ (1, 1j)
    a, b = z[1:-1] - z[:-2], z[2:] - z[1:-1]
    return 2 * (a.conj() * b).imag / np.abs(a * b * (a + b))


@pytest.mark.parametrize("teeth", TEETH)
@pytest.mark.parametrize("seed", range(3))
def test_points_and_derivatives(teeth, seed):
    curve = random_curve(teeth, seed)
    t = np.linspace(-1, 1, 4001) * math.pi / teeth
    points = published(curve, t)
    assert np.abs(curve.point(t) - points).max() < 1e-9
    slopes = (published(curve, t + 1e-7) - published(curve, t - 1e-7)) / 2e-7
    assert np.abs(curve.velocity(t) - slopes).max() < 1e-5 * np.abs(slopes).max()
    assert np.abs(curve.curvature(t[1:-1]) - bends(points)).max() < 0.002 * np.abs(bends(points)).max()


@pytest.mark.parametrize("teeth", TEETH)
@pytest.mark.parametrize("shortening", [0.05, 0.3, 0.6, 0.9])
def test_the_least_radii(teeth, shortening):
    curve = Epicycloid(teeth, 50, shortening * 50 / (teeth + 1))
    curvatures = bends(published(curve, np.arange(-1, 3002) * math.pi / teeth / 3000))
    assert 1 / curve.least_convex_radius == approx(curvatures.max(), rel=1e-3)
    assert 1 / curve.least_concave_radius == approx(max(-curvatures.min(), 0), rel=1e-3, abs=1e-6)


@pytest.mark.parametrize("teeth", TEETH)
def test_the_centre_curves_area(teeth):
    radius, eccentricity = 50, 30 / (teeth + 1)
    profile = Profile((Epicycloid(teeth, radius, eccentricity),), teeth, mirrored=True)
    assert profile.area == approx(math.pi * (radius**2 + (teeth + 1) * eccentricity**2))


@pytest.mark.parametrize("teeth", TEETH)
@pytest.mark.parametrize(("seed", "tolerance"), [(11, 0.1), (0, 0.02), (1, 0.0012), (2, 0.0012), (3, 0.0002)])
def test_fitted_arcs_are_tangent_within_tolerance_and_no_tighter_than_the_root(teeth, seed, tolerance):
    curve = random_curve(teeth, seed)
    fit = Profile((curve,), teeth, mirrored=True).fit(tolerance)
    assert fit.closed
    assert np.abs(fit.turns).max() < 1e-6
    assert fit.curvatures.min() >= -1 / (curve.least_concave_radius - curve.distance) - 1e-4
    pitch, last = fit.length / teeth, (teeth - 1) * math.tau / teeth
    arcs = dense(fit.between(fit.length - 1.7 * pitch, fit.length + 0.2 * pitch), tolerance / 100)
    exact = published(curve, last + np.linspace(0, 1, 500) * math.tau / teeth)
    assert distances(exact, arcs).max() <= 1.01 * tolerance


@pytest.mark.parametrize("teeth", [2, 11])
def test_a_sampled_wall_keeps_within_its_sag(teeth):
    curve = random_curve(teeth, 0)
    sampled = Profile((curve,), teeth, mirrored=True).sample(0.01)
    assert apart(sampled, published(curve, np.linspace(0, math.tau, 6000))) <= 0.0101
