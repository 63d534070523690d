"""The Monte Carlo against distributions that can be worked out."""

import re
from statistics import NormalDist

import numpy as np
import pytest

from camgen.drives.cycloidal.accuracy.keys import Distribution, SatelliteErrors, Tolerances
from camgen.drives.cycloidal.accuracy.scatter import CAUSES, Scatter
from camgen.model.report import Severity
from tests.support.accuracy import ARCSEC, check, predicted, reported

UNIFORM = {"distribution": Distribution.UNIFORM}


@pytest.mark.parametrize(
    ("tolerances", "clearance", "share"),
    [
        ({"hole_circle_radius": 0.01, **UNIFORM}, 0.006, 0.4),
        ({"hole_circle_radius": 0.009}, 0.003, (2 * NormalDist().cdf(-1) - 0.0027) / 0.9973),
        ({"hole_circle_eccentricity": 0.01, **UNIFORM}, 0.005, 0.75),
        ({"satellite_radius": 0.01}, 0.01, 0.5),
    ],
)
def test_the_share_that_jams_is_that_of_the_distribution(tolerances, clearance, share):
    spread = predicted(tolerances=Tolerances(drives=2000, **tolerances), hole_clearance=clearance).spread
    assert spread.jam_percent / 100 == pytest.approx(share, abs=0.035)
    assert len(spread.error) == round(2000 * (1 - spread.jam_percent / 100))


def test_backlash_spreads_with_the_radius_of_the_pins():
    tolerances = Tolerances(housing_pin_radius=0.005, drives=1000, **UNIFORM)
    figures = reported({"equidistant_shift": 0.01}, tolerances, hole_clearance=0.01).values
    gaps = 0.005 + 0.01 * np.array([0, 0.05, 0.5, 0.95, 1])
    assert figures["spread_backlash_min_arcsec"] == pytest.approx(68.75 + 2 * gaps / 52.5 * ARCSEC, abs=2.5)
    assert figures["jam_percent"] == 0


def test_a_simulated_drive_has_the_figures_that_it_has_alone():
    drive, causes = {"satellites": 2, "equidistant_shift": 0.01}, ["hole_position", "satellite_radius"]
    keys = Tolerances(drives=100, **dict.fromkeys(causes, 0.006))
    found = predicted(drive, keys, hole_clearance=0.02)
    drawn = Scatter(found.drive, keys, causes).draw(100)
    first, second = (
        {"hole_x": tuple(disc.rests[7].real), "hole_y": tuple(disc.rests[7].imag), "satellite_radius": size}
        for disc, size in zip(drawn.holes, drawn.satellite_radius[7], strict=True)
    )
    alone = reported(drive, hole_clearance=0.02, satellite_2=SatelliteErrors(**second), **first).values
    assert found.spread.needed[7] == pytest.approx(alone["clearance_needed"], abs=3e-6)
    assert found.spread.most_backlash[7] == pytest.approx(alone["total_backlash_max_arcsec"], rel=0.005)
    error = max(alone["total_error_forward_arcsec"], alone["total_error_reverse_arcsec"])
    assert found.spread.error[7] == pytest.approx(error, abs=0.6)


def test_shares_go_by_the_square_of_the_tolerance():
    keys = Tolerances(drives=100, output_pin_position=0.006, hole_position=0.003, hole_circle_turn=0.01)
    report = reported(tolerances=keys, hole_clearance=0.03)
    assert report.values["share_output_pin_position_percent"] == pytest.approx([80] * 3, abs=2)
    # On one satellite, a turn of all the holes only moves the output's zero.
    assert report.values["share_hole_circle_turn_percent"] == pytest.approx([0] * 3, abs=0.2)
    assert "to jamming, tolerances.output_pin_position" in report.notices[-1]


@pytest.mark.parametrize("distribution", Distribution)
def test_draws_are_seeded_stay_in_tolerance_and_do_not_hang_together(distribution):
    drive = predicted({"satellites": 2}).drive

    def draw(causes, seed=1):
        keys = Tolerances(seed=seed, distribution=distribution, **dict.fromkeys(CAUSES, 0.01))
        return Scatter(drive, keys, causes).draw(2000)

    drawn = draw(CAUSES)
    assert np.array_equal(drawn.pins.radii, draw(["output_pin_radius"]).pins.radii)
    assert not np.array_equal(drawn.pins.radii, draw(CAUSES, seed=2).pins.radii)
    assert max(abs(drawn.pins.radii).max(), abs(drawn.pins.eccentricity).max()) <= 0.01
    deviation = 0.01 / 3 * 0.9866 if distribution is Distribution.NORMAL else 0.01 / 3**0.5
    assert drawn.pins.radii.std() == pytest.approx(deviation, rel=0.02)
    others = [circle.radii.ravel() for circle in (*drawn.holes, drawn.pins)]
    assert np.corrcoef(others) == pytest.approx(np.eye(3), abs=0.03)


def test_too_many_jams_fail_only_against_a_limit_and_name_a_clearance_that_passes():
    def judged(clearance, allowed):
        keys = Tolerances(hole_circle_radius=0.01, drives=200, allowed_jam_percent=allowed)
        return check(reported(tolerances=keys, hole_clearance=clearance), "jam_percent")

    advice, failure = judged(0.003, None), judged(0.003, 5)
    assert (advice.ok, advice.severity) == (False, Severity.ADVICE)
    assert (failure.ok, failure.severity) == (False, Severity.ERROR)
    assert judged(float(re.search(r"clearance of ([\d.]+)", failure.message)[1]), 5).ok


def test_no_spread_is_given_where_no_drive_runs():
    figures = reported(
        tolerances=Tolerances(hole_circle_radius=0.001, drives=100), hole_clearance=-0.01
    ).values
    assert figures["jam_percent"] == 100
    assert "spread_error_arcsec" not in figures
