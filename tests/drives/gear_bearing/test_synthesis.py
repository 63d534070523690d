import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from camgen.drives.gear_bearing import Parameters
from camgen.model.errors import KeyMistake
from tests.support.gears import BEARING, PUBLISHED, SMALL, Textbook, designed, inv
from tests.support.jobs import SAMPLES, failed, run, run_json

FIXED = {"sun_teeth": 93, "planet_teeth": 15}


def teeth(figures):
    return tuple(figures[name] for name in ("sun_teeth", "planet_teeth", "ring_teeth", "planet_count"))


def suggestions(message):
    """Each way out that a message gives, as keys; one that is left out takes its default."""
    ways = []
    for way in message.split(", or "):
        keys = {key: getattr(Parameters, key) for key in re.findall(r"leave out gear_bearing\.(\w+)", way)}
        for key, value in re.findall(r"gear_bearing\.(\w+) = (-?[\d.]+)", way):
            keys[key] = float(value) if "." in value else int(value)
        ways += [keys] if keys else []
    return ways


def test_bearing_12224_gives_the_published_set():
    code, report = run_json("check", SAMPLES / "gear-planet.toml")
    figures = report["figures"]
    assert (code, failed(report)) == (0, set())
    assert teeth(figures) == (93, 15, 123, 18)
    assert figures["planet_counts"][:3] == [18, 12, 9]
    assert figures["centre_distance"] == 83.75
    published = {"shift_sum": -0.07114, "sun_shift": -0.16614, "planet_shift": 0.095, "ring_shift": 0.02392}
    assert {name: figures[name] for name in published} == pytest.approx(published, abs=0.001)
    assert figures["transverse_pressure_angle"] == pytest.approx(20.6469, abs=1e-4)
    assert figures["working_pressure_angle"] == pytest.approx(20.4511, abs=1e-4)
    assert figures["axial_overlap"] == pytest.approx(2.197 * 37 / 40, abs=1e-3)
    assert next(c["limit"] for c in report["checks"] if c["name"] == "planet_undercut") == pytest.approx(
        0.0346, abs=1e-4
    )


def test_the_rings_tips_are_shortened_to_miss_the_planets_fillet():
    report = designed().report
    line, base = 83.75 * math.sin(math.radians(20.4511)), 178.7402 / 2
    assert 2 * math.hypot(base, line) == pytest.approx(188.078, abs=1e-3)
    sin = math.sin(math.radians(20.6469))
    form_roll = 23.2937 / 2 * sin - (1 - 0.0944) * 1.5 / sin
    assert 0 < report.values["ring_tip_diameter"] - 2 * math.hypot(base, line + form_roll) < 0.03
    assert any("ring's tips" in notice for notice in report.notices)


def test_a_shift_is_in_normal_modules():
    figures = designed(base=SMALL, planet_shift=0.4).report.values
    pitch = 1.5 * figures["planet_teeth"] / math.cos(math.radians(30))
    assert figures["planet_pitch_diameter"] == pytest.approx(pitch)
    assert figures["planet_root_diameter"] == pytest.approx(pitch - 2 * 1.5 * (1.25 - 0.4))


def test_module_and_helix_are_chosen_with_runners_up():
    report = designed(base=BEARING).report
    figures = report.values
    assert (figures["module"], figures["helix_angle"], teeth(figures)) == (1.5, 15, (93, 15, 123, 18))
    assert sum(notice.startswith("Runner-up") for notice in report.notices) == 4
    rows = (figures[f"runner_up_{name}"] for name in ("modules", "helix_angles", "planets"))
    for module, helix_angle, planets in zip(*rows, strict=True):
        other = designed(module=module, helix_angle=helix_angle).report
        assert (other.ok, other.values["planet_count"]) == (True, planets)


@settings(max_examples=25)
@given(st.floats(10, 600), st.floats(0.25, 1.2), st.floats(0.35, 0.6))
def test_any_bearing_gets_a_set_that_meshes_and_assembles(bore, growth, share):
    section = max(bore * growth / 2, 5)
    sizes = {"bore_diameter": bore, "outside_diameter": bore + 2 * section, "width": section}
    report = designed(base=sizes, roller_diameter=share * section).report
    figures = report.values
    sun, planet, ring, count = teeth(figures)
    assert report.ok
    assert (ring, (sun + ring) % count) == (sun + 2 * planet, 0)
    distance = (bore + section) / 2
    assert 2 * distance * math.sin(math.pi / count) >= figures["planet_tip_diameter"] + 0.5
    book = Textbook.of("sun", figures, {})
    working = math.acos(book.base * (sun + planet) / sun / distance)
    total = (sun + planet) * (inv(working) - inv(book.transverse)) / (2 * math.tan(book.pressure))
    assert figures["sun_shift"] + figures["planet_shift"] == pytest.approx(total, abs=1e-8)
    assert figures["ring_shift"] - figures["planet_shift"] == pytest.approx(total, abs=1e-8)


@pytest.mark.parametrize(
    "keys",
    [
        {"sun_teeth": 92},
        {"planet_teeth": 16},
        {"ring_teeth": 124},
        {"sun_teeth": 93, "planet_teeth": 15, "ring_teeth": 122, "planet_count": 5},
        {"planet_count": 12},
        {"sun_shift": -0.3},
        {"planet_shift": 0.25},
        {"ring_shift": 0.2},
        {"sun_shift": -0.16614, "planet_shift": 0.095, "ring_shift": 0.02392},
        {"centre_distance": 84},
        {"sun_tip_diameter": 146.8, "planet_tip_diameter": 26.4, "ring_tip_diameter": 188.5},
        {"sun_root_diameter": 140, "planet_root_diameter": 19.9, "ring_root_diameter": 195},
        {"backlash": 0, "centre_gap": 2, "shaper_teeth": 48},
    ],
)
def test_any_value_may_be_fixed(keys):
    report = designed("ring", **keys).report
    assert report.ok
    assert {name: report.values[name] for name in keys} == pytest.approx(keys)


def test_two_given_shifts_set_the_centre_distance():
    figures = designed(**FIXED, sun_shift=-0.1, planet_shift=0.1).report.values
    assert figures["centre_distance"] == pytest.approx(83.8574, abs=1e-4)


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({"sun_shift": 0, "planet_shift": 0.1, "ring_shift": 0}, "coaxiality"),
        ({"planet_count": 24}, "neighbours"),
        ({"planet_count": 17}, "assembly"),
        ({"planet_shift": 0}, "planet_undercut"),
        ({"ring_tip_diameter": 188.078}, "ring_tip_interference"),
        ({"sun_tip_diameter": 147.3}, "sun_tip_interference"),
        ({"planet_tip_diameter": 24.2}, "sun_contact_ratio"),
        ({"planet_tip_diameter": 27.6}, "planet_tip_thickness"),
        ({"planet_root_diameter": 20.5, "sun_tip_diameter": 146.9}, "root_clearance"),
        ({"sun_root_diameter": 137}, "root_width"),
        ({"sun_root_diameter": 5000}, "tooth_height"),
        ({"min_rim": 10.5}, "sun_rim_thickness"),
        ({"planet_bore_diameter": 16}, "planet_rim_thickness"),
        ({"centre_gap": 39}, "helix_width"),
        ({"shaper_teeth": 120}, "shaper_tip_fouling"),
    ],
)
def test_a_failed_check_says_what_would_pass(keys, name):
    made = designed(**FIXED, **keys)
    check = next(check for check in made.report.errors if check.name == name)
    ways = suggestions(check.message)
    assert not made.pieces
    assert ways
    for way in ways:
        assert name not in {check.name for check in designed(**(FIXED | keys | way)).report.errors}


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({"module": 4}, "sun_rim_thickness"),
        ({"module": 10}, "teeth"),
        ({"roller_diameter": 47}, "ring_rim_thickness"),
    ],
)
def test_sizes_that_admit_no_set_get_the_condition_and_a_module(keys, name):
    check = next(check for check in designed(**keys).report.errors if check.name == name)
    ways = suggestions(check.message)
    assert "module" in ways[-1]
    assert all(designed(**(keys | way)).report.ok for way in ways)


def test_a_helix_that_no_module_suits_is_named():
    assert "leave out gear_bearing.helix_angle" in designed(helix_angle=45).report.errors[0].message


def test_little_overlap_is_advice():
    report = designed(width=20).report
    assert report.ok
    assert [check.name for check in report.checks if not check.ok] == ["axial_overlap"]


@pytest.mark.parametrize(
    "keys", [{"outside_diameter": 100}, {"roller_diameter": 48}, {"ring_teeth": 60, **FIXED}]
)
def test_sizes_that_contradict_are_a_mistake(keys):
    with pytest.raises(KeyMistake, match=next(iter(keys))):
        designed(**keys)


@pytest.mark.parametrize("keys", [PUBLISHED, SMALL | {"width": 40}])
def test_figures_follow_the_textbook(keys):
    figures = designed(base=keys).report.values
    books = {name: Textbook.of(name, figures, keys) for name in ("sun", "planet", "ring")}
    rolls = {
        name: math.sqrt(figures[f"{name}_tip_diameter"] ** 2 / 4 - b.base**2) for name, b in books.items()
    }
    line = figures["centre_distance"] * math.sin(math.radians(figures["working_pressure_angle"]))
    pitch = math.tau * books["sun"].base / books["sun"].teeth
    assert figures["sun_contact_ratio"] == pytest.approx((rolls["sun"] + rolls["planet"] - line) / pitch)
    assert figures["ring_contact_ratio"] == pytest.approx((rolls["planet"] - rolls["ring"] + line) / pitch)
    assert figures["sun_rim_thickness"] == pytest.approx(
        (figures["sun_root_diameter"] - keys["bore_diameter"]) / 2
    )
    for name in ("sun", "planet"):
        book, tip = books[name], figures[f"{name}_tip_diameter"]
        half = (
            book.thickness / (book.module * book.teeth)
            + inv(book.transverse)
            - inv(math.acos(2 * book.base / tip))
        )
        normal = tip * half * math.cos(math.atan(book.twist * tip / 2))
        assert figures[f"{name}_tip_thickness"] == pytest.approx(normal)
        spanned = (figures[f"{name}_span_teeth"] - 0.5) * math.pi + book.teeth * inv(book.transverse)
        span = book.module * (math.cos(book.pressure) * spanned + 2 * book.shift * math.sin(book.pressure))
        assert figures[f"{name}_span"] == pytest.approx(span - book.backlash / 2)


@pytest.mark.parametrize(
    "keys", [PUBLISHED, SMALL, PUBLISHED | {"planet_teeth": 16, "measuring_ball_diameter": 3}]
)
@pytest.mark.parametrize(
    ("name", "sign", "word"), [("sun", 1, "over"), ("planet", 1, "over"), ("ring", -1, "between")]
)
def test_sizes_over_and_between_balls(keys, name, sign, word):
    figures = designed(base=keys).report.values
    book, ball = Textbook.of(name, figures, keys), figures[f"{name}_ball_diameter"]
    m, z = book.module, book.teeth
    seat = (ball - book.backlash / 2) / (m * z * math.cos(book.pressure)) - math.pi / (2 * z)
    wanted = inv(book.transverse) + sign * seat + 2 * book.shift * math.tan(book.pressure) / z
    centres = 2 * book.base / math.cos(brentq(lambda angle: inv(angle) - wanted, 0, 1.4))
    across = centres * (math.cos(math.pi / (2 * z)) if z % 2 else 1)
    assert figures[f"{name}_{word}_balls"] == pytest.approx(across + sign * ball, abs=1e-8)


def test_a_ball_that_sinks_into_the_gap_gives_no_size():
    report = designed(measuring_ball_diameter=1.5).report
    assert "planet_over_balls" not in report.values
    assert "planet_ball" in {check.name for check in report.checks if not check.ok}


def test_the_ring_has_shaper_data_and_no_program(tmp_path):
    code, report = run_json("check", SAMPLES / "gear-ring.toml")
    figures = report["figures"]
    assert code == 0
    assert figures["shaper_guide_lead"] == pytest.approx(
        math.pi * 1.5 * figures["shaper_teeth"] / math.sin(math.radians(15))
    )
    result = run("gcode", SAMPLES / "gear-ring.toml", "-o", tmp_path / "ring.nc")
    assert result.exit_code == 1
    assert "internal helical teeth cannot be milled" in result.stderr
    assert not list(tmp_path.iterdir())
