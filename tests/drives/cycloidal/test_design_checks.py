import math
import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from camgen.drives.cycloidal import PARTS
from camgen.model.errors import KeyMistake
from tests.support.cycloidal import PLAIN, SAMPLE, designed

WORKED = tomllib.loads((Path(__file__).parents[3] / "fixtures/cycloidal_worked.toml").read_text("utf-8"))
SIZES = {"pin_circle_diameter": 100, "shortening": 0.6, "tip_diameter": 95, "root_diameter": 85}
UNSIZED = {"pin_circle_diameter": None}
INTEGRAL = {"pin_mounting": "integral"}


def suggestions(check):
    return [
        (key, float(value))
        for key, value in re.findall(r"set cycloidal\.(\w+) = (-?[\d.]+)[^(,]*\(now", check.message)
    ]


def checks_of(part, keys):
    found = designed(part, **keys)
    report = found.report + found.study() if "output_torque" in keys else found.report
    return {check.name: check for check in report.checks}


@pytest.mark.parametrize("case", WORKED["case"], ids=lambda case: case["name"])
def test_worked_values(case):
    report = designed(base=case["keys"], thickness=8).report
    assert report.ok
    for name, digits in case["figures"].items():
        half_digit = 0.5 * 10 ** -len(digits.partition(".")[2])
        assert report.values[name] == pytest.approx(float(digits), abs=half_digit), name


@pytest.mark.parametrize("sizes", [*([item] for item in SIZES.items()), SIZES.items()])
def test_any_size_or_all_of_them_give_the_same_drive(sizes):
    values = designed(**UNSIZED | dict(sizes)).report.values
    assert {name: values[name] for name in SIZES} == pytest.approx(SIZES)


def test_a_root_that_is_not_hollow_takes_any_cutter():
    assert designed(eccentricity=0.3).report.values["max_cutter_diameter"] is None


@pytest.mark.parametrize(
    ("part", "keys", "key"),
    [
        ("satellite", UNSIZED, "pin_circle_diameter"),
        ("satellite", {"tip_diameter": 95.01}, "tip_diameter"),
        ("satellite", {"shortening": 0.61}, "shortening"),
        ("satellite", UNSIZED | {"tip_diameter": 1, "pin_diameter": 1}, "tip_diameter"),
        ("satellite", {"hole_diameter": None}, "hole_diameter"),
        ("satellite", {"hole_count": None}, "hole_count"),
        ("satellite", {"bore_diameter": 0, "bore_fit": "H7"}, "bore_fit"),
        ("satellite", {"pin_fit": "tight"}, "pin_fit"),
        ("satellite", {"hole_diameter": 1, "hole_allowance": -1}, "hole_allowance"),
        ("satellite", {"equidistant_shift": -5}, "equidistant_shift"),
        ("satellite", {"rotation_shift": 9}, "rotation_shift"),
        ("satellite", {"allowable_contact_stress": 900}, "output_torque"),
        ("output-flange", {"hole_count": 0}, "hole_count"),
        ("arbor-base", {"bore_diameter": 0}, "bore_diameter"),
        ("arbor-base", {"dowel_holes": (1, 7)}, "dowel_holes"),
        ("arbor-base", {"dowel_holes": (2, 2)}, "dowel_holes"),
    ],
)
def test_mistakes_name_their_key(part, keys, key):
    with pytest.raises(KeyMistake) as caught:
        designed(part, **keys)
    assert caught.value.key == f"cycloidal.{key}"


@pytest.mark.parametrize(
    ("part", "keys", "name"),
    [
        ("satellite", {"eccentricity": 5}, "shortening"),
        ("satellite", {"eccentricity": 2.5, "pin_circle_diameter": 60}, "shortening"),
        ("satellite", UNSIZED | {"shortening": 1.0}, "shortening"),
        ("satellite", UNSIZED | {"tip_diameter": 95, "eccentricity": 7}, "shortening"),
        ("satellite", {"eccentricity": 4.1}, "undercut_pin_radius"),
        ("satellite", {"eccentricity": 4, "equidistant_shift": 0.3}, "undercut_pin_radius"),
        ("satellite", UNSIZED | {"root_diameter": 85, "eccentricity": 4.25}, "undercut_pin_radius"),
        ("satellite", {"pin_diameter": 27, "hole_count": 0}, "pin_gap"),
        ("satellite", {"hole_count": 15}, "hole_bridge"),
        ("satellite", {"hole_circle_diameter": 69.001}, "root_bridge"),
        ("satellite", {"hole_circle_diameter": 69, "hole_fit": "H7"}, "root_bridge"),
        ("satellite", {"hole_circle_diameter": 69, "equidistant_shift": 0.01}, "root_bridge"),
        ("satellite", {"hole_count": 0, "bore_diameter": 90}, "root_bridge"),
        ("satellite", {"bore_diameter": 48, "bore_fit": "H7"}, "bore_bridge"),
        ("satellite", {"equidistant_shift": -0.0001}, "interference"),
        ("satellite", {"radial_shift": 0.0123}, "interference"),
        ("satellite", {"rotation_shift": -0.01}, "interference"),
        ("satellite", {"output_torque": 100, "allowable_contact_stress": 900}, "contact_stress"),
        ("ring", {"housing_diameter": 130}, "bolt_wall_bridge"),
        ("ring", {"housing_diameter": 116, "bolt_count": 0}, "rim_bridge"),
        ("ring", {"housing_diameter": 135, "bolt_circle_diameter": 130}, "bolt_edge_bridge"),
        ("ring", {"bolt_circle_diameter": 130, "bolt_count": 60}, "bolt_bridge"),
        ("pin-housing", {"housing_bore_diameter": 100}, "tip_clearance"),
        ("pin-housing", {"housing_bore_diameter": 108}, "seat_wrap"),
        ("pin-housing", {"housing_thickness": 8, "satellites": 2}, "housing_thickness"),
        ("pin-housing", {"bolt_circle_diameter": 118}, "bolt_wall_bridge"),
        ("pin-housing", {"pin_mounting": "holes", "housing_bore_diameter": 89}, "pin_bore_bridge"),
        ("pin-housing", INTEGRAL | {"fillet_diameter": 20}, "fillet_room"),
        ("pin-housing", INTEGRAL | {"housing_bore_diameter": 126}, "pin_neck"),
        (
            "pin-housing",
            INTEGRAL | {"housing_bore_diameter": 100.2, "fillet_diameter": 30},
            "fillet_clearance",
        ),
        ("output-flange", {"flange_diameter": 72}, "flange_edge_bridge"),
        ("output-flange", {"flange_bore_diameter": 54}, "flange_bore_bridge"),
        ("output-flange", {"hole_diameter": 4}, "output_pin_diameter"),
        ("arbor-base", {"base_diameter": 85}, "base_overhang"),
        ("arbor-base", {"base_diameter": 77, "dowel_diameter": 12}, "dowel_bridge"),
        ("arbor-base", {"fixing_diameter": 20}, "fixing_bridge"),
    ],
)
def test_a_failed_check_names_values_that_pass_and_are_near_its_limit(part, keys, name):
    check = checks_of(part, keys)[name]
    assert not check.ok
    assert suggestions(check)
    for key, value in suggestions(check):
        assert checks_of(part, keys | {key: value})[name].ok
        now = float(re.search(rf"{key} = [^(]*\(now (-?[\d.]+)", check.message)[1])
        nearer = checks_of(part, keys | {key: value + math.copysign(0.0011, now - value)})
        assert not all(check.ok for check in nearer.values())


def test_the_eccentricity_offered_for_a_looped_outline_does_not_undercut():
    key, value = suggestions(designed(eccentricity=5).report.errors[0])[0]
    # The undercut formula solved for the shortening.
    largest = math.sqrt(1 - (5 / 50) ** 2 * 13**3 / (27 * 11)) * 50 / 12
    assert (key, value) == ("eccentricity", math.floor(largest * 1000) / 1000)


def test_advice_for_a_drive_sized_twice_says_which_size_to_drop():
    message = designed(eccentricity=5, tip_diameter=100).report.errors[0].message
    assert "set cycloidal.eccentricity" in message
    assert "leave out cycloidal.tip_diameter" in message


def test_a_looped_outline_has_figures_but_no_part():
    found = designed(eccentricity=5)
    assert not found.pieces
    assert found.report.values["hole_bridge"] == 19.5
    assert "undercut_pin_radius" not in found.report.values


def test_a_ring_has_no_undercut():
    assert designed("ring", eccentricity=4.1).report.ok


@pytest.mark.parametrize("part", PARTS)
def test_every_part_needs_only_the_satellites_keys(part):
    found = designed(part, SAMPLE)
    assert all(check.ok for check in found.report.checks + found.study().checks)
    assert [piece.name for piece in found.pieces] == [part]
    assert part == "satellite" or any(notice.startswith("Assumed") for notice in found.report.notices)


@settings(max_examples=30)
@given(
    part=st.sampled_from(PARTS),
    teeth=st.integers(2, 400),
    shortening=st.floats(0.01, 1.5),
    pin_share=st.floats(0.02, 1.5),
    hole=st.floats(0.1, 80),
    mounting=st.sampled_from(["holes", "seats"]),
)
def test_any_drive_gets_finite_figures_and_a_part_or_a_reason(
    part, teeth, shortening, pin_share, hole, mounting
):
    keys = {"eccentricity": shortening * 50 / (teeth + 1), "pin_diameter": pin_share * 200 / (teeth + 1)}
    found = designed(part, teeth=teeth, hole_diameter=hole, pin_mounting=mounting, **keys)
    numbers = [*found.report.values.values(), *(n for c in found.report.checks for n in (c.value, c.limit))]
    assert all(number is None or math.isfinite(number) for number in numbers)
    assert found.pieces or found.report.errors
    assert all("cycloidal." in check.message for check in found.report.errors)


def test_a_table_without_holes_has_no_bridges():
    assert not any("bridge" in name for name in designed(base=PLAIN).report.values)
