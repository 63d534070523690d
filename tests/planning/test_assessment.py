import re

import pytest

from tests.support.planning import proved, refused, sample, tools

NUT = "workholding.arbor.nut_diameter"
PLATE = {
    "workholding.tabs": {},
    "stock.length": 100,
    "stock.width": 170,
    "workholding.clamps.angles": [90, 270],
}


@pytest.mark.parametrize(
    ("name", "keys", "check", "key", "limit"),
    [
        ("satellite", {"stock.diameter": 94}, "stock_size", "stock.diameter", 95),
        ("satellite", {"stock.thickness": 7}, "stock_size", "stock.thickness", 8),
        ("satellite-minimal", PLATE | tools(mill=10), "stock_size", "stock.length", None),
        ("satellite", {"tools.mill.diameter": 13}, "cutter_diameter", "tools.mill.diameter", 12.58),
        ("satellite", {"tools.mill.flute_length": 8}, "cutter_length", "tools.mill.flute_length", 8.5),
        (
            "satellite",
            {"tools.mill.stickout": 22, "tools.mill.holder_diameter": 63},
            "cutter_length",
            "tools.mill.stickout",
            23,
        ),
        ("satellite", {NUT: 88}, "workholding", NUT, None),
        ("satellite", {"workholding.base.diameter": 90}, "workholding", "workholding.base.diameter", None),
        ("satellite", {"cut.stepover": 11}, "stepover", "cut.stepover", 9),
        ("satellite", {"cut.finish_allowance": 4}, "finish_allowance", "cut.finish_allowance", 2.5),
        ("satellite", {"cut.tolerance": 0.002, "machine.units": "inch"}, "tolerance", "cut.tolerance", None),
        ("satellite", {"cut.rpm": 9000}, "spindle_speed", "cut.rpm", 4000),
        ("satellite", {"cut.feed": 9000}, "feed", "cut.feed", 5080),
        (
            "satellite-pair",
            {"workholding.base.thickness": 0.3},
            "workholding",
            "workholding.base.thickness",
            0.3,
        ),
    ],
)
def test_the_value_that_a_refusal_suggests_passes(name, keys, check, key, limit):
    error = sample(name, keys).report.errors[0]
    assert (error.name, key in error.message) == (check, True)
    assert limit is None or error.limit == pytest.approx(limit, abs=0.001)
    suggested = float(re.findall(r"at (?:least|most) ([\d.]+)", error.message)[-1])
    assert sample(name, keys | {key: suggested}).report.errors == ()


@pytest.mark.parametrize(
    ("keys", "check", "words"),
    [
        ({"workholding.base.diameter": 90}, "workholding", "workholding.base.sacrificial"),
        ({NUT: 86}, "workholding", f"{NUT} at most 84.9 mm"),
        ({"tools.mill.kind": "ball"}, "tools", "at most 12.58 mm"),
        ({"cut.chamfer": 0.5}, "tools", 'kind "chamfer"'),
        ({"cycloidal.pin_circle_diameter": 400, "stock.diameter": 400}, "travel", "305 mm"),
    ],
)
def test_what_cannot_be_cut_is_refused_with_a_way_out(keys, check, words):
    error = refused(sample("satellite", keys))
    assert (error.name, words in error.message) == (check, True)


def test_an_absurd_job_is_refused_with_steps_that_pass():
    error = refused(sample("satellite", {"cut.stepover": 0.01, "cut.stepdown": 0.01}))
    stepover, stepdown = map(float, re.findall(r"at least ([\d.]+)", error.message))
    assert error.name == "passes"
    assert sample("satellite", {"cut.stepover": stepover, "cut.stepdown": stepdown}).report.ok


def test_the_published_figures_follow_the_blank_and_the_steps():
    figures = sample(
        "satellite", {"stock.diameter": 101, "cut.stepover": 0.7, "cut.stepdown": 3}
    ).report.values
    assert figures["first_pass_radius"] == pytest.approx(50.5 + 2.5 + 5)
    assert (figures["radial_passes"], figures["depth_levels"]) == (12, 3)


def test_a_rougher_that_is_too_short_is_passed_over_with_a_notice():
    route = sample("satellite-minimal", tools(large=16, small=8) | {"tools.large.flute_length": 5})
    assert {operation.tool.name for operation in route.plan().operations} == {"small"}
    assert any("large is not used. tools.large.flute_length is 5" in one for one in route.report.notices)


@pytest.mark.parametrize(("units", "diameter"), [("mm", 10), ("inch", 25.4 * 3 / 8)])
def test_the_default_cutter_is_a_catalogue_size_that_fits_the_root(units, diameter):
    (mill,) = sample("satellite-minimal", {"machine.units": units}).setup.tools
    assert mill.diameter == pytest.approx(diameter)


def test_default_tools_are_long_enough_for_a_thick_part():
    route = sample("satellite-minimal", {"cycloidal.thickness": 35})
    proved(route)
    assert route.setup.tools[-1].flute_length >= 35.5
