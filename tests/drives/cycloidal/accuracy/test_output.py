"""The pins in their holes: published values, formulas, and a search by trial in the housing's frame."""

import math
import re

import numpy as np
import pytest

from camgen.drives.cycloidal.accuracy.curves import cycle
from camgen.drives.cycloidal.accuracy.keys import SatelliteErrors
from camgen.model.errors import KeyMistake
from tests.support.accuracy import ARCSEC, Mechanism, check, predicted, random_errors, reported

SMALL = {"teeth": 11, "eccentricity": 2.5, "pin_circle_diameter": 100, "bore_diameter": 30}
SMALL |= {"hole_circle_diameter": 63, "hole_diameter": 12}
DRIVES = [
    {},
    {"satellites": 2},
    SMALL | {"hole_count": 5, "satellites": 2},
    SMALL | {"hole_count": 3},
    SMALL | {"hole_count": 6, "teeth": 12, "satellites": 3},
]


def faulty(drive, seed, size, clearance):
    """The same drive in camgen and in the trial, with a second disc unlike the first."""
    count = drive.get("hole_count", 8)
    errors = random_errors(seed, count, size)
    second = random_errors(seed + 50, count, size, ["hole"]) if "satellites" in drive else None
    found = predicted(
        drive, hole_clearance=clearance, satellite_2=second and SatelliteErrors(**second), **errors
    )
    return found, Mechanism(drive, errors, second)


def test_perfect_parts_have_the_worked_backlash():
    figures = reported(hole_clearance=0.010).values
    assert round(figures["backlash_min_arcsec"], 2) == 68.75
    assert round(figures["backlash_max_arcsec"], 2) == 74.37
    least = 2 * 0.010 / 60 * ARCSEC
    assert figures["first_order_backlash_min_arcsec"] == pytest.approx(least, abs=1e-3)
    assert figures["first_order_backlash_max_arcsec"] == pytest.approx(
        least / math.cos(math.pi / 8), abs=1e-3
    )
    assert figures["total_backlash_max_arcsec"] == figures["backlash_max_arcsec"]


def test_first_order_gives_the_published_peak_at_half_a_degree():
    found = predicted(hole_clearance=0, hole_circle_radius=0.005)
    angles = np.radians([0.5, 5, 20])
    errors = abs(found.first_order(angles).reverse[0])
    assert divmod(round(errors[0]), 60) == (32, 50)
    assert errors == pytest.approx(17.189 / np.tan(angles), rel=1e-4)
    assert found.first_order(np.zeros(1)).reverse == -np.inf


def test_the_published_parts_jam_and_their_first_order_error_has_no_bound():
    report = reported(hole_clearance=0, hole_circle_radius=0.005)
    jam = check(report, "jam")
    assert (jam.ok, jam.value, jam.limit, jam.position) == (False, 0.005, 0, (0, 60))
    assert "pin 1 jams at input angle 0°" in jam.message
    assert report.values["first_order_error_forward_arcsec"] is None
    assert report.values["total_backlash_max_arcsec"] == 0


@pytest.mark.parametrize("drive", DRIVES)
@pytest.mark.parametrize("size", [0.003, 0.1])
def test_exact_limits_are_those_found_by_trial(drive, size):
    found, trial = faulty(drive, 1, size, 9 * size)
    angles = np.random.default_rng(2).uniform(0, 3 * 2 * math.pi, 8)
    band = found.exact(angles).holes
    expected = [trial.limits(angle, 9 * size) for angle in np.radians(found.input_degrees(angles))]
    assert np.column_stack([band.forward[0], band.reverse[0]]) == pytest.approx(np.array(expected), abs=1e-3)


@pytest.mark.parametrize("drive", DRIVES)
def test_the_jam_is_where_trial_finds_it_and_nowhere_worse(drive):
    found, trial = faulty(drive, 3, 0.01, 0.001)
    needed, angle = found.tightest.needed[0], np.radians(found.input_degrees(found.tightest.angle)[0])
    assert trial.best(angle)[0] == pytest.approx(needed, abs=2e-7)
    assert max(trial.best(other)[0] for other in cycle(60)) <= needed + 1e-6
    assert found.needed(cycle(5000)).max() <= needed + 1.2e-6


@pytest.mark.parametrize("drive", DRIVES[:3])
def test_first_order_meets_the_exact_solution_as_errors_shrink(drive):
    misses = []
    for size in (0.01, 0.001):
        found = faulty(drive, 4, size, 9 * size)[0]
        exact, first = np.array(found.exact(cycle(720)).holes), np.array(found.first_order(cycle(720)))
        misses.append(abs(exact - first).max() / abs(exact).max())
    assert misses[1] < 0.009 / 1.5  # second order: the clearance against the eccentricity
    assert misses[1] < misses[0] / 8


def test_the_jam_names_the_hole_that_is_out_and_a_clearance_that_frees_it():
    # Hole 3 is on +X. Moved outward, it meets its pin once the eccentric points at it.
    errors = {"hole_x": (0, 0, 0.01234, 0, 0, 0, 0, 0)}
    report = reported(hole_clearance=0.01, **errors)
    assert (report.values["jam_pin"], report.values["jam_input_angle"]) == (3, 90 * 35 / 36)
    freeing = float(re.search(r"hole_clearance = ([\d.]+)", check(report, "jam").message)[1])
    assert freeing == 0.0124
    assert reported(hole_clearance=freeing, **errors).ok
    assert not reported(hole_clearance=freeing - 1e-4, **errors).ok


def test_a_slight_crossing_is_preload():
    report = reported(hole_clearance=0.004, hole_circle_radius=0.005, preload=0.002)
    assert report.ok
    assert (report.values["preload"], report.values["backlash_min_arcsec"]) == (0.001, 0)


def test_hole_and_pin_errors_of_one_kind_add():
    alike = {"hole_circle_radius": 0.02, "output_pin_circle_radius": 0.02}
    assert reported(hole_clearance=0, **alike).ok
    apart = reported(hole_clearance=0.01, hole_circle_radius=0.003, output_pin_circle_radius=-0.004)
    assert apart.values["clearance_needed"] == pytest.approx(0.007, abs=1e-6)


@pytest.mark.parametrize("play", [0, 0.002, 0.02])
def test_play_in_the_teeth_relieves_two_satellites_that_disagree(play):
    drive, turn = {"satellites": 2, "rotation_shift": play}, 0.02
    found = predicted(drive, hole_clearance=0.005, satellite_2=SatelliteErrors(hole_circle_turn=turn))
    left = math.radians(max(turn - 2 * play, 0))
    assert found.tightest.needed[0] == pytest.approx(60 * left / 2, rel=1e-3, abs=1e-6)


def test_two_satellites_with_play_need_what_trial_finds():
    play = math.radians(0.003)
    found, trial = faulty({"satellites": 2, "rotation_shift": 0.003}, 5, 0.01, 0.001)
    for angle in (0.3, 2.0, 4.5):
        input_angle = np.radians(found.input_degrees(np.array(angle)))
        tried = [trial.best(input_angle, (turn, -turn))[0] for turn in np.linspace(-play, play, 21)]
        assert min(tried) - 2e-4 <= found.needed(np.array([angle]))[0] <= min(tried) + 2e-6


def test_a_fit_of_the_holes_is_the_clearance_unless_one_is_given():
    assert predicted({"hole_allowance": 0.03}).clearance == 0.015
    assert predicted({"hole_allowance": 0.03}, hole_clearance=0.002).clearance == 0.002


@pytest.mark.parametrize(
    ("drive", "errors", "key"),
    [
        ({"hole_count": 2}, {}, "cycloidal.hole_count"),
        ({"hole_diameter": 3}, {}, "cycloidal.hole_diameter"),
        ({}, {"hole_clearance": 8}, "errors.hole_clearance"),
        ({}, {"hole_x": (0, 0.1)}, "errors.hole_x"),
        ({}, {"satellite_2": SatelliteErrors()}, "errors.satellite_2"),
        ({"pin_diameter": 1}, {"housing_pin_radius": -0.5}, "errors.housing_pin_radius"),
        ({"eccentricity": 2.48, "pin_diameter": 1}, {"satellite_radius": -1}, "errors.satellite_radius"),
    ],
)
def test_errors_that_leave_no_drive_name_their_key(drive, errors, key):
    with pytest.raises(KeyMistake) as mistake:
        reported(drive, **errors)
    assert mistake.value.key == key
