import math
from fractions import Fraction

import numpy as np
import pytest

from camgen.drives.spherical import Parameters
from camgen.drives.spherical.drive import rows
from camgen.drives.spherical.motion import ring_stray
from camgen.model.errors import KeyMistake
from tests.support.grooves import nutation
from tests.support.rolling import SPHERICAL, failed, spherical_design, suggestions

BY_RATIO = {"fixed_periods": None, "output_periods": None}
TILT = math.radians(7)


def test_the_worked_drive():
    design = spherical_design()
    found = design.report.values
    assert design.report.ok
    assert (found["ratio"], found["fixed_roller_count"], found["output_roller_count"]) == (-44, 11, 9)
    assert (found["output_surface_diameter"], found["fixed_surface_diameter"]) == (58, 92)
    assert found["fixed_lead_ratio"] == pytest.approx((9.24, 10.89), abs=0.005)
    assert found["fixed_roller_gap"] == pytest.approx(90 * math.sin(math.pi / 11) - 8)
    assert found["raceway_wall"] == 7
    assert design.pieces[0].diameter == pytest.approx(58)


@pytest.mark.parametrize(("wanted", "periods"), [(-44, (10, 8)), (-99, (10, 9)), (100, (9, 10))])
def test_the_periods_for_a_wanted_ratio(wanted, periods):
    report = spherical_design(ratio=wanted, **BY_RATIO).report
    assert (report.values["fixed_periods"], report.values["output_periods"]) == periods
    assert all(check.ok for check in report.checks)


def test_a_ratio_that_cannot_be_had_gives_the_nearest_with_advice():
    report = spherical_design(ratio=-61.3, output_periods=None).report
    nearest = min((Fraction(11 * z, z - 10) for z in range(1, 10)), key=lambda each: abs(each + 61.3))
    assert report.ok
    assert report.values["ratio"] == nearest
    assert [check.name for check in report.checks if not check.ok] == ["wanted_ratio"]


@pytest.mark.parametrize("periods", [(10, 8), (7, 9), (13, 12)])
def test_the_rigid_rings_stay_in_their_raceways_at_the_ratio_and_at_no_other(periods):
    fixed, output = rows(Parameters(**SPHERICAL), periods)
    spin, speed = periods[0] / (periods[0] + 1), (periods[1] - periods[0]) / ((periods[0] + 1) * periods[1])
    assert max(ring_stray(fixed, spin, 0), ring_stray(output, spin, speed)) < 5e-5
    # A cam 0.1 % too fast is this far out after the ring's full turn. A roller on the equator then misses by
    # R times that angle times the sine of its lead.
    slip = 0.001 * abs(speed) * 2 * math.pi / spin
    lead = math.atan2(periods[1] * math.sin(TILT), periods[1] + 1 - periods[1] * math.cos(TILT))
    assert ring_stray(output, spin, 1.001 * speed) == pytest.approx(30 * slip * math.sin(lead), rel=0.01)
    assert ring_stray(fixed, 1.001 * spin, 0) > 1e-2


def test_lead_angles_against_the_input_angle():
    chart = spherical_design().charts()[0]
    in_space, developed, circle, developed_circle = (np.tan(np.radians(each.y)) for each in chart.series)
    t = np.radians(chart.series[0].x) / 11
    point, velocity = (
        nutation(45, 10, TILT, t),
        (nutation(45, 10, TILT, t + 1e-6) - nutation(45, 10, TILT, t - 1e-6)),
    )
    around = np.cross((0, 0, 1), point)
    cosine = (velocity * around).sum(1) / np.linalg.norm(velocity, axis=1) / np.linalg.norm(around, axis=1)
    assert np.cos(np.arctan(in_space)) == pytest.approx(cosine, abs=1e-7)
    printed = 10 * math.sin(TILT) * np.cos(10 * t) / np.sqrt(1 - (math.sin(TILT) * np.sin(10 * t)) ** 2)
    assert developed == pytest.approx(printed, abs=1e-9)
    assert developed == pytest.approx(10 * developed_circle, abs=1e-9)
    ratios = (in_space / circle)[np.abs(circle) > 1e-4]
    assert (ratios.min(), ratios.max()) == pytest.approx((9.24, 10.89), abs=0.005)


def test_the_height_lost_at_the_peaks_by_brute_force():
    lost = spherical_design(tilt=10).report.values["output_cam_peak_loss"]
    centres, crest = nutation(30, 8, math.radians(10), np.linspace(0, math.pi / 8, 2001)), math.pi / 16
    # Up the meridian through a crest, on the cam's surface, until some ball covers the point.
    latitudes = np.linspace(-0.05, 0.1, 1501)
    points = 29 * np.stack(
        [np.cos(latitudes) * math.cos(crest), np.cos(latitudes) * math.sin(crest), np.sin(latitudes)], 1
    )
    covered = 29**2 + 30**2 - 2 * points @ centres.T < 16
    expected = 30 * (latitudes[covered[:, 1000].argmax()] - latitudes[covered.any(axis=1).argmax()])
    assert lost == pytest.approx(expected, abs=0.004)
    assert lost > 0.1


@pytest.mark.parametrize(
    ("part", "changes", "radius", "periods", "count"),
    [
        ("output-cam", {}, 30, 8, 1),
        ("output-cam", {"construction": "halves"}, 30, 8, 2),
        ("fixed-cam", {}, 45, 10, 2),
    ],
)
def test_the_ball_ends_touch_their_cam_all_the_way_round(part, changes, radius, periods, count):
    pieces = spherical_design(part, **changes).pieces
    assert len(pieces) == count
    for piece in pieces:
        assert piece.depth(nutation(radius, periods, TILT, np.linspace(0, 6, 50))).max() <= 0
        face = piece.surfaces(0.5)[0]
        centres = nutation(radius, periods, TILT, np.linspace(0, 2 * math.pi, 20000))
        distances = np.linalg.norm(face.points[::150, None] - centres, axis=-1).min(axis=1)
        assert distances == pytest.approx(4, abs=1e-4)
        if count == 2:
            # Turned over, a face cam is its partner: the two never meet.
            faces = np.vstack([each.points for each in piece.surfaces(0.5)])
            assert piece.depth(faces * (1, -1, -1)).max() < 2e-5


def test_the_rings_hold_their_rollers_and_clear_the_cams_at_any_tilt():
    outer, inner = spherical_design("satellite", hole_allowance=0.02).pieces
    assert [hole.azimuth for hole in outer.features] == pytest.approx(2 * math.pi * np.arange(11) / 11)
    assert [hole.diameter for hole in inner.features] == [8.02] * 9
    assert outer.bore_diameter == inner.diameter == 75
    assert math.hypot(outer.diameter / 2, outer.top) <= 46 - 0.5
    assert inner.bore_diameter / 2 >= 29 + 0.5


@pytest.mark.parametrize(
    ("name", "part", "changes"),
    [
        ("raceway_wall", "output-cam", {"output_sphere_diameter": 74}),
        ("cam_gap", "output-cam", {"track_depth": 11.5}),
        ("tilt", "output-cam", {"tilt": 26}),
        ("output_roller_gap", "output-cam", {"output_periods": 21, "tilt": 2}),
        ("fixed_cam_peak_loss", "output-cam", {"max_peak_loss": 0.04}),
        ("bore_wall", "output-cam", {"bore_diameter": 50}),
        ("outside_wall", "fixed-cam", {"outside_diameter": 99}),
        ("outer_ring_wall", "satellite", {"ring_joint_diameter": 89}),
        ("hole_edge", "satellite", {"ring_width": 9}),
    ],
)
def test_a_failed_check_gives_a_value_that_passes(name, part, changes):
    design = spherical_design(part, **changes)
    assert not design.pieces
    offered = suggestions(design, name)
    assert offered
    assert all(name not in failed(spherical_design(part, **changes | each)) for each in offered)


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("output_periods", {"output_periods": 10}),
        ("fixed_periods", BY_RATIO),
        ("ratio", {"ratio": 44}),
        ("ratio", BY_RATIO | {"ratio": 0}),
    ],
)
def test_unusable_keys_are_named(key, changes):
    with pytest.raises(KeyMistake) as raised:
        spherical_design(**changes)
    assert raised.value.key == f"spherical.{key}"
