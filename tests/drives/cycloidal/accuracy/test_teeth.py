import math
import re

import numpy as np
import pytest
import shapely

from camgen.drives.cycloidal.accuracy.errors import given_errors
from camgen.drives.cycloidal.accuracy.keys import Errors, SatelliteErrors
from camgen.drives.cycloidal.accuracy.teeth import NearbyTeeth, exact_teeth
from tests.support.accuracy import ARCSEC, PUBLISHED, check, predicted, reported
from tests.support.cycloidal import SAMPLE, distances, equidistant, pin_centres, seen_from_disc


def test_thin_pins_give_their_error_as_gap_and_twice_it_over_the_lever_as_backlash():
    figures = reported(hole_clearance=0.01, housing_pin_radius=-0.004).values
    assert figures["least_gap"] == figures["least_gap_change"] == 0.004
    assert figures["mesh_backlash_min_arcsec"] == pytest.approx(2 * 0.004 / (1.5 * 35) * ARCSEC, rel=1e-3)
    assert figures["mesh_backlash_change_arcsec"] == figures["mesh_backlash_arcsec"]
    teeth, holes = figures["mesh_backlash_arcsec"], figures["backlash_max_arcsec"]
    assert figures["total_backlash_max_arcsec"] == pytest.approx(teeth + holes, abs=0.1)
    assert figures["teeth_share_percent"] == pytest.approx(100 * 31.4 / (31.4 + 70.6), abs=0.2)


def test_a_small_satellite_opens_the_gap_by_the_shortening_formula():
    figures = reported({"equidistant_shift": 0.01}, satellite_radius=-0.005).values
    gap = 0.005 * math.sqrt(1 - 0.6**2)
    assert figures["least_gap_change"] == pytest.approx(gap, abs=1e-6)
    assert figures["mesh_backlash_change_arcsec"] == pytest.approx(2 * gap / (1.5 * 35) * ARCSEC, rel=5e-3)


def test_teeth_that_overlap_fail_and_name_a_shift_that_clears_them():
    errors = {"satellite_radius": 0.004, "housing_pin_radius": 0.001}
    overlap = check(reported(**errors), "interference")
    assert (overlap.ok, overlap.value) == (False, 0.005)
    assert reported(
        {"equidistant_shift": float(re.search(r"shift = ([\d.]+)", overlap.message)[1])}, **errors
    ).ok


def test_each_satellite_stops_where_its_outline_touches_a_pin():
    keys, sizes = SAMPLE | {"teeth": 6, "satellites": 2}, (-0.05, -0.02)
    second = SatelliteErrors(satellite_radius=sizes[1])
    found = predicted(keys, satellite_radius=sizes[0], satellite_2=second, housing_pin_radius=-0.01)
    angles = np.radians([10.0, 23, 47])
    limits = np.array(found.teeth.limits(angles))[:, :, 0]
    for disc, size in enumerate(sizes):
        outline = shapely.Polygon(equidistant(6, 50 + size, 2.5, -5, np.linspace(0, 2 * np.pi, 30_000)))
        inputs = np.radians(found.input_degrees(angles)) + math.pi * disc
        for turns in limits[:, disc]:
            pins = seen_from_disc(pin_centres(keys), keys, inputs, turns[:, None])
            assert distances(outline, pins).min(axis=1) == pytest.approx(5 - 0.01, abs=2e-5)


@pytest.mark.parametrize("teeth", [35, 34])
@pytest.mark.parametrize(
    "shifts", [{}, {"equidistant_shift": 0.01}, {"equidistant_shift": 0.03, "radial_shift": 0.01}]
)
def test_the_teeth_of_a_scattered_drive_are_near_the_exact_ones(teeth, shifts):
    drive = predicted(PUBLISHED | shifts | {"teeth": teeth}).drive
    nearby = NearbyTeeth(drive, given_errors(drive, Errors()))
    for grown, thicker in ((-0.006, 0.001), (0.004, -0.006), (0.03, 0)):
        errors = given_errors(drive, Errors(satellite_radius=grown, housing_pin_radius=thicker))
        found, exact = nearby.differing_by(errors), exact_teeth(drive, errors)
        assert found.gaps == pytest.approx(exact.gaps, abs=2e-6)
        assert found.free == pytest.approx(exact.free, rel=0.01)
