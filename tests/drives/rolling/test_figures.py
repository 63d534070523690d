"""Ratios, efficiencies, forces and sizing against published values and the formulas as printed."""

import math

import numpy as np
import pytest

from camgen.drives.rolling.kinematics import efficiency, lead_angle
from camgen.drives.rolling.sizing import best_amplitude
from camgen.model.errors import KeyMistake
from tests.support.rolling import failed, rolling_design, suggestions

SIZED = {
    "housing_diameter": 150, "through_hole_diameter": 60, "housing_wall": 4, "ratio": 6, "output_torque": 600,
    "input_speed": 1500, "allowable_torsion_stress": 40, "allowable_crushing_stress": 45,
}  # fmt: skip
BALLS = {"body": "ball", "cage_thickness": None, "track_depth": 6}
WORKED = [
    (1, 6, 0.7491),
    (2, -5, 0.6989),
    (3, 1 / 6, 0.7049),
    (4, 5 / 6, 0.9330),
    (5, -0.2, 0.6656),
    (6, 1.2, 0.9443),
]


def values(**changes):
    return rolling_design(**changes).report.values


@pytest.mark.parametrize(("scheme", "ratio", "expected"), WORKED)
def test_the_six_schemes(scheme, ratio, expected):
    found = values(scheme=scheme, output_torque=100)
    assert (found["ratio"], found["body_count"]) == (pytest.approx(ratio), 6)
    assert found["efficiency"] == pytest.approx(expected, abs=5e-5)
    assert found["input_torque"] == pytest.approx(100 / abs(ratio) / expected, rel=1e-4)
    assert values(scheme=scheme, friction=0)["efficiency"] == pytest.approx(1)
    from_ratio = values(scheme=scheme, second_periods=None, ratio=round(ratio, 4))
    assert (from_ratio["first_periods"], from_ratio["second_periods"]) == (1, 5)


def test_a_ratio_that_is_no_whole_number_takes_more_periods():
    found = values(second_periods=None, ratio=4.5, amplitude=12, body_diameter=8)
    assert (found["first_periods"], found["second_periods"]) == (2, 7)


def test_the_published_forces():
    found = values(output_torque=600)
    forces = [found[f"{link}_force"] for link in ("cage", "first_cam", "second_cam")]
    assert forces == pytest.approx([3226, 1773, 3175], abs=0.5)
    assert found["fixed_torque"] == pytest.approx(600 - 600 / (6 * 0.7491), abs=0.02)


def test_forces_and_stresses_follow_the_printed_formulas_at_other_sizes():
    radius, amplitude, r, f, torque, length = 40, 12, 4, 0.07, 90_000, 5.5
    found = values(
        mean_diameter=80, amplitude=12, second_periods=8, body_diameter=8, friction=f, output_torque=90,
        accuracy_grade=9, cage_thickness=7, collar_height=1.5, stem_share=0.6, allowable_bending_stress=500,
    )  # fmt: skip
    a1, a3 = (math.atan(2 * z * amplitude / (math.pi * radius)) for z in (1, 8))
    (s1, s3), (c1, c3) = np.sin([a1, a3]), np.cos([a1, a3])
    n2 = torque / (radius * 9 * (1 - r * math.tan(a3) * s3 / amplitude) * 0.7)
    q, u = (c3 + f * s3) / (s3 - f * c3), s1 + f * c1
    n1 = n2 * (q - f) / (c1 - f * s1 + u * q)
    n3 = (n2 - n1 * u) / (s3 - f * c3)
    expected = {
        "cage_force": n2,
        "first_cam_force": n1,
        "second_cam_force": n3,
        "crushing_stress": n2 / (2 * 0.6 * r * length),
        "shear_stress": n2 / (2 * math.pi * 0.6**2 * r**2),
        "contact_stress": 191.7 * math.sqrt(n2 / (r * length)),
        "needed_peak_cut": n3 * s3 * (3 * math.tan(a3) ** 2 - 1) / (2 * 8 * 500),
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected)
    # With friction, the first cam's force gives the input torque that the efficiency asks for.
    assert found["first_cam_force_with_friction"] * u / n2 == pytest.approx(found["input_torque"] / 90)


def test_a_ball_has_only_hertzs_contact_stress():
    found = values(output_torque=20, **BALLS)
    # For steel on steel, p = 0.388 cbrt(F E² / r²).
    expected = 0.388 * (found["cage_force"] * 210_000**2 / 64) ** (1 / 3)
    assert found["contact_stress"] == pytest.approx(expected, rel=0.002)
    assert "shear_stress" not in found


def test_stresses_are_judged_only_against_allowables():
    design = rolling_design(output_torque=60_000)
    assert design.report.ok
    assert any("allowable_contact_stress" in notice for notice in design.report.notices)


def test_a_second_amplitude_gives_its_notice_and_its_own_curve():
    design = rolling_design("second-cam", second_amplitude=20, friction=0)
    assert any("intermittent" in notice for notice in design.report.notices)
    assert design.pieces[0].features[0].curve.amplitude == 20
    assert design.report.values["efficiency"] == pytest.approx(1)
    assert not rolling_design(second_amplitude=28).report.notices


@pytest.mark.parametrize(
    ("name", "part", "changes"),
    [
        ("slot_bridge", "cage", {"second_periods": 20, "amplitude": 5}),
        ("axis_distance", "cage", {"surface": "flat", "amplitude": 50}),
        ("latitude", "cage", {"surface": "spherical", "amplitude": 50}),
        ("link_gap", "cage", BALLS | {"track_depth": 8}),
        ("link_gap", "cage", BALLS | {"cage_thickness": 5}),
        ("bore_wall", "first-cam", {"bore_diameter": 85}),
        ("outside_wall", "second-cam", BALLS | {"outside_diameter": 129}),
        ("face_cam_bore", "first-cam", BALLS | {"construction": "face-cams", "bore_diameter": 10}),
        (
            "face_cam_wall",
            "first-cam",
            BALLS | {"construction": "face-cams", "surface": "conical", "cone_angle": 70},
        ),
        ("efficiency", "cage", {"scheme": 3, "amplitude": 4}),
        ("second_cam_peak_loss", "cage", {"max_peak_loss": 0.3}),
        ("loaded_share", "cage", {"output_torque": 5, "second_periods": 12}),
        ("cage_contact_length", "cage", {"output_torque": 5, "collar_height": 10}),
        ("contact_stress", "cage", {"output_torque": 600, "allowable_contact_stress": 1000}),
        ("needed_peak_cut", "cage", {"output_torque": 600, "allowable_bending_stress": 100}),
        ("peak_cut", "second-cam", {"peak_cut": 6}),
        (
            "spare_peak_cut",
            "second-cam",
            {"output_torque": 600, "allowable_bending_stress": 400, "peak_cut": 1},
        ),
        ("least_crushing_stress", "cage", {"base": SIZED, "allowable_crushing_stress": 30}),
        ("input_shaft_diameter", "cage", {"base": SIZED, "through_hole_diameter": 100}),
        ("housing_wall", "cage", {"base": SIZED, "mean_diameter": 120, "track_depth": 9}),
    ],
)
def test_a_failed_check_gives_a_value_that_passes(name, part, changes):
    design = rolling_design(part, **changes)
    assert not design.pieces
    offered = suggestions(design, name)
    assert offered
    assert all(name not in failed(rolling_design(part, **changes | each)) for each in offered)


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("amplitude", {"amplitude": None}),
        ("cage_thickness", {"cage_thickness": None}),
        ("second_periods", {"second_periods": None}),
        ("ratio", {"ratio": 7, "first_periods": 1}),
        ("ratio", {"ratio": -5, "second_periods": None}),
        ("cone_angle", {"surface": "conical"}),
        ("cone_angle", {"cone_angle": 30}),
        ("order", {"order": ["cage", "cage", "first-cam"]}),
        ("construction", {"order": ["cage", "first-cam", "second-cam"], "construction": "one-piece"}),
        ("output_torque", {"allowable_shear_stress": 90}),
        ("allowable_shear_stress", BALLS | {"allowable_shear_stress": 90, "output_torque": 5}),
        ("input_speed", {"base": SIZED, "input_speed": None}),
        ("scheme", {"base": SIZED, "scheme": 2}),
        ("through_hole_diameter", {"base": SIZED, "through_hole_diameter": 150}),
    ],
)
def test_unusable_keys_are_named(key, changes):
    with pytest.raises(KeyMistake) as raised:
        rolling_design(**changes)
    assert raised.value.key.endswith(key)


def test_the_best_amplitude_is_the_published_one_and_near_the_optimum():
    assert best_amplitude(56, 1, 5, 0.05) == pytest.approx(27.81, abs=0.005)
    for first, second in [(1, 5), (1, 12), (2, 7)]:

        def at(amplitude, periods=(first, second)):
            return efficiency(1, *(lead_angle(z, amplitude, 56) for z in periods), 0.05)

        assert at(best_amplitude(56, first, second, 0.05)) > 0.998 * max(map(at, np.linspace(2, 60, 300)))


def test_sizing_comes_to_the_published_drive():
    found = values(base=SIZED)
    assert found["power_density"] == pytest.approx(1056, abs=0.5)
    assert (found["sections"], found["amplitude"], found["second_periods"]) == (1, 28, 5)
    assert found["mean_diameter"] == pytest.approx(112, abs=0.25)


@pytest.mark.parametrize(
    ("housing", "hole", "ratio", "torque"), [(150, 60, 6, 600), (90, 0, 8, 60), (260, 150, 4, 3000)]
)
def test_the_sizes_meet_every_step_of_the_method(housing, hole, ratio, torque):
    given = SIZED | {
        "housing_diameter": housing,
        "through_hole_diameter": hole,
        "ratio": ratio,
        "output_torque": torque,
    }
    design = rolling_design(base=given, input_speed=500)
    found = design.report.values
    radius, length, shaft = found["mean_diameter"] / 2, found["roller_length"], found["input_shaft_diameter"]
    input_torque = 1000 * torque / (ratio * found["efficiency"])
    assert 16 * input_torque / (math.pi * shaft**3 * (0.3 if hole else 1)) <= 40 + 1e-6
    assert 0 <= min((housing - shaft) / 2 - 4, radius / 2) - length < 0.3
    assert radius == pytest.approx(housing / 2 - 4 - 0.35 * length - 1 - (0.35 * length - 1) / 2)
    lead, amplitude = math.radians(found["second_cam_lead_angle"]), found["amplitude"]
    g = math.tan(lead) * math.sin(lead)
    demand = 2 * g * 1000 * torque / (radius * amplitude * ratio * 0.9 * (0.35 * length - 1) * 0.55 * 45)
    assert found["least_body_diameter"] == pytest.approx(amplitude * (1 - math.sqrt(1 - demand)) / g)
    assert found["body_diameter"] == math.ceil(found["least_body_diameter"])
    (cam,), (cage,) = design.pieces, rolling_design("cage", given, input_speed=500).pieces
    face_cam = rolling_design("second-cam", given, input_speed=500).pieces[0]
    assert (cam.bore_diameter, cam.diameter) == pytest.approx((hole, cage.bore_diameter))
    assert (face_cam.bore_diameter, face_cam.diameter) == pytest.approx((cage.diameter, housing - 8))
    assert cam.diameter == pytest.approx(housing - 8 - 1.4 * length)


def test_too_dense_a_drive_is_split_into_sections():
    one, two = values(base=SIZED, body_diameter=14), values(base=SIZED, body_diameter=14, input_speed=6000)
    assert two["sections"] == 2
    assert two["cage_force"] == pytest.approx(one["cage_force"] / 1.5)


def test_sizing_without_allowables_says_that_it_guesses():
    design = rolling_design(base=SIZED, allowable_torsion_stress=None, allowable_crushing_stress=None)
    assert design.report.values["body_diameter"] == 18
    assert sum("not sized" in notice for notice in design.report.notices) == 2
