"""Gap, backlash and load against polygons that are rolled and turned by brute force."""

import math

import numpy as np
import pytest

from camgen.drives.cycloidal import Parameters
from camgen.drives.cycloidal.drive import Drive
from camgen.drives.cycloidal.mesh import Pins, backlash
from tests.support.cycloidal import (
    PLAIN,
    designed,
    distances,
    equidistant,
    pin_centres,
    polygon_of,
    seen_from_disc,
)

SHIFTS = [
    ("satellite", {"equidistant_shift": 0.03}),
    ("satellite", {"radial_shift": -0.04}),
    ("satellite", {"equidistant_shift": 0.1, "radial_shift": 0.07}),
    ("satellite", {"equidistant_shift": -0.03, "radial_shift": -0.1, "eccentricity": 3.9}),
    ("satellite", {"equidistant_shift": 0.05, "rotation_shift": -0.05}),
    ("satellite", {"equidistant_shift": 0.02, "teeth": 2, "eccentricity": 9}),
    ("ring", {"equidistant_shift": 0.03, "rotation_shift": 0.05}),
    ("ring", {"radial_shift": 0.04, "rotation_shift": -0.01}),
]
OVERLAPS = [
    ("satellite", {"radial_shift": 0.04}),
    ("satellite", {"rotation_shift": -0.1}),
    ("satellite", {"equidistant_shift": -0.05, "radial_shift": -0.05}),
    ("ring", {"radial_shift": -0.04}),
]


def studied(part="satellite", **keys):
    return designed(part, PLAIN, **keys).study().values


def gaps_of(part, keys):
    side = -1 if part == "ring" else 1
    polygon = polygon_of(Drive(Parameters(**keys)).flank(ring=part == "ring").profile, 2e-5)

    def gaps(inputs, extra_turn=0.0):
        centres = seen_from_disc(pin_centres(keys), keys, inputs, extra_turn)
        return (side * distances(polygon, centres) - keys["pin_diameter"] / 2).min(axis=1)

    return gaps


def one_cycle(keys, steps):
    return np.arange(steps) * 2 * np.pi / (keys["teeth"] + 1) / steps


@pytest.mark.parametrize(("part", "shifts"), SHIFTS + OVERLAPS)
def test_least_gap(part, shifts):
    keys = PLAIN | shifts
    rolled = gaps_of(part, keys)(one_cycle(keys, 60)).min()
    found = designed(part, keys)
    values = found.study().values
    assert values["least_gap"] == pytest.approx(rolled, abs=5e-5)
    assert values["interference"] == pytest.approx(max(-rolled, 0), abs=5e-5)
    assert found.report.ok == (rolled > 0)


@pytest.mark.parametrize(("part", "shifts"), SHIFTS)
def test_backlash(part, shifts):
    keys = PLAIN | shifts
    gaps, inputs = gaps_of(part, keys), one_cycle(keys, 12)
    low, high = np.zeros((2, 12, 1)), np.full((2, 12, 1), 0.008)
    for _ in range(13):
        middle = (low + high) / 2
        free = np.array([gaps(inputs, middle[0]), gaps(inputs, -middle[1])])[..., None] > 0
        low, high = np.where(free, middle, low), np.where(free, high, middle)
    turned = (low + high).sum(axis=0).ravel() / 2
    flank = Drive(Parameters(**keys)).flank(ring=part == "ring")
    found = backlash(flank, Pins(50, 5))
    assert found[:: len(found) // 12] == pytest.approx(turned, abs=5e-6)
    assert studied(part, **shifts)["mesh_backlash_arcsec"] == pytest.approx(
        np.degrees(found.max()) * 3600, abs=0.01
    )


@pytest.mark.parametrize("part", ["satellite", "ring"])
@pytest.mark.parametrize(
    "keys", [{}, {"teeth": 2}, {"teeth": 200, "eccentricity": 0.15, "pin_diameter": 0.8}]
)
def test_zero_clearance_is_accepted_and_a_rotation_shift_is_all_backlash(part, keys):
    exact, turned = studied(part, **keys), studied(part, **keys, rotation_shift=0.01)
    assert (exact["least_gap"], exact["mesh_backlash_arcsec"]) == (0, 0)
    assert (turned["least_gap"], turned["mesh_backlash_arcsec"]) == (0, pytest.approx(72, abs=0.02))
    assert designed(part, PLAIN | keys, rotation_shift=0.01).report.ok


def test_a_second_disc_out_of_phase_takes_up_backlash():
    keys = {"teeth": 4, "eccentricity": 5, "equidistant_shift": 0.02}
    one, two = (studied(**keys, satellites=count)["mesh_backlash_arcsec"] for count in (1, 2))
    longest_lever = 5 * 4
    assert math.degrees(2 * 0.02 / longest_lever) * 3600 < two < one


def test_teeth_that_pass_the_pins_by_fail():
    report = designed(base=PLAIN, radial_shift=-6).study()
    assert [check.name for check in report.errors] == ["tooth_slip"]
    assert report.values["mesh_backlash_arcsec"] is None


@pytest.mark.parametrize(("satellites", "share"), [(1, 1), (2, 0.55)])
def test_without_clearance_the_load_is_the_classic_one(satellites, share):
    values = studied(output_torque=100, satellites=satellites)
    force = 4 * 100_000 * share / (2.5 * 11 * 12)
    assert values["pin_force"] == pytest.approx(force, rel=0.005)

    phases = np.linspace(0, np.pi, 2000)
    squared = 1 + 0.6**2 - 1.2 * np.cos(phases)
    centre_curvature = (1 + 12 * 0.6**2 - 13 * 0.6 * np.cos(phases)) / (50 * squared**1.5)
    bend = 1 / 5 + centre_curvature / (1 - 5 * centre_curvature)
    steel = 0.418 * np.sqrt(210_000 * force * np.sin(phases) / np.sqrt(squared) * bend / 8)
    assert values["contact_stress"] == pytest.approx(steel.max(), rel=0.005)


def test_clearance_leaves_a_light_load_to_one_pin():
    force = studied(output_torque=0.01, equidistant_shift=0.05)["pin_force"]
    assert force == pytest.approx(10 / (2.5 * 11), rel=0.04)


def test_pressure_angle():
    points = equidistant(11, 50, 2.5, -5, np.linspace(0, np.pi / 11, 5000))
    steps = np.diff(points, axis=0)
    climb = np.diff(np.hypot(*points.T)) / np.hypot(*steps.T)
    assert designed().report.values["pressure_angle"] == pytest.approx(
        np.degrees(np.arccos(climb.max())), abs=1e-3
    )
