import math

import numpy as np
import pytest

from camgen.geometry.carrier import Carrier
from camgen.geometry.space_curves import Nutation, Shifted
from tests.support.grooves import Track

T = np.linspace(0.003, 2 * math.pi, 211)
CARRIERS = [("cylinder", 1, 0), ("plane", -1, 0), ("cone", 1, -0.5), ("cone", -1, 1.1), ("sphere", -1, 0)]
TRACKS = [Track(s, f, law, 43, 7, 6, cone) for s, f, cone in CARRIERS for law in ("sine", "helical")]
TRACKS += [Track("sphere", 1, "nutation", 43, periods, 6) for periods in (1, 8, 13)]


def raceway(radius, periods, tilt):
    return Nutation(Carrier(radius, spherical=True), periods, radius * tilt)


@pytest.mark.parametrize("track", TRACKS)
def test_points_axes_and_tangents_follow_the_formulas(track):
    centres, axes = track.pose(T)
    assert track.curve.point(T) == pytest.approx(centres, abs=1e-9)
    assert track.curve.axis(T) == pytest.approx(axes, abs=1e-9)
    velocity = (track.pose(T + 1e-6)[0] - track.pose(T - 1e-6)[0]) / 2e-6
    assert track.curve.velocity(T) == pytest.approx(velocity, abs=1e-4)


@pytest.mark.parametrize("track", TRACKS)
def test_coordinates_undo_a_point(track):
    azimuth, w, height = np.random.default_rng(0).uniform(-3, 3, (3, 20))
    carrier = track.curve.carrier
    points = carrier.point(azimuth, w, height)
    assert np.array(carrier.coordinates(points)) == pytest.approx(np.array([azimuth, w, height]))
    assert track.height(points) == pytest.approx(height)


def test_the_spherical_raceways_worked_point():
    assert raceway(40, 10, 0.12).point(np.array([0.1]))[0] == pytest.approx(
        (39.584447, 4.103131, 4.029374), abs=1e-6
    )


@pytest.mark.parametrize("periods", [3, 10, 17])
def test_the_rollers_centres_are_a_rigid_polygon_on_a_great_circle(periods):
    count = periods + 1
    points = raceway(40, periods, 0.12).point(T[:, None] + 2 * math.pi * np.arange(count) / count)
    assert np.linalg.norm(points, axis=-1) == pytest.approx(40)
    sides = np.linalg.norm(points - np.roll(points, 1, axis=1), axis=-1)
    assert sides == pytest.approx(80 * math.sin(math.pi / count))
    assert np.linalg.svd(points, compute_uv=False)[:, 2] == pytest.approx(0, abs=1e-9)


def test_an_odd_raceway_is_symmetric_about_the_centre():
    curve = raceway(40, 9, 0.12)
    assert curve.point(T + math.pi) == pytest.approx(-curve.point(T))


def test_a_development_uses_the_true_azimuth():
    curve = raceway(40, 10, 0.12)
    expected = (40 * math.atan2(4.103131, 39.584447), 40 * math.asin(4.029374 / 40))
    assert curve.development(np.array([0.1]))[0] == pytest.approx(expected, abs=1e-5)
    assert curve.carrier.develop(curve.point(T)) == pytest.approx(curve.development(T))


def test_a_shifted_curve_keeps_its_azimuth_and_rises_by_the_shift():
    base = raceway(40, 10, 0.12)
    moved, points = Shifted.of(base, 4), base.point(T)
    on_cylinder = 40 * points[:, :2] / np.hypot(*points[:, :2].T)[:, None]
    assert moved.point(T) == pytest.approx(np.column_stack([on_cylinder, points[:, 2] + 4]))
    assert moved.velocity(T) == pytest.approx(
        (moved.point(T + 1e-6) - moved.point(T - 1e-6)) / 2e-6, abs=1e-4
    )
