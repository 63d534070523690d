"""What a refusal or a notice tells the user to change must work."""

import re

import pytest

from tests.support.jobs import MINIMAL, run
from tests.support.planning import block, refused, routed, sample, tools

CHAMFERED = tools(mill=8, spot=16) | {
    "cycloidal.bore_diameter": 38,
    "cycloidal.hole_count": 4,
    "cycloidal.hole_circle_diameter": 66,
    "cycloidal.hole_diameter": 12,
    "cut.chamfer": 0.3,
    "cut.strategy": "offset",
}


def test_each_way_past_a_dowel_gives_a_program_that_passes():
    message = refused(sample("satellite-minimal", CHAMFERED)).message
    ways = {key: float(value) for key, value in re.findall(r"([\w.]+) at most ([\d.]+) mm", message)}
    assert set(ways) == {"workholding.dowels.height", "tools.spot.diameter"}
    assert "blank" not in message
    for key, value in [*ways.items(), ("workholding.dowels.holes", [])]:
        assert sample("satellite-minimal", CHAMFERED | {key: value}).proof.report.ok


def test_a_shank_that_meets_a_dowel_needs_longer_flutes():
    keys = CHAMFERED | {"cut.chamfer": 0, "tools.mill.shank_diameter": 16, "tools.mill.flute_length": 11}
    (length,) = re.findall(
        r"flute_length at least ([\d.]+)", refused(sample("satellite-minimal", keys)).message
    )
    assert sample("satellite-minimal", keys | {"tools.mill.flute_length": float(length)}).report.ok


@pytest.mark.parametrize(
    ("key", "value", "expected"),
    [("height", 1, {"dowel 1": 1, "dowel 3": 1}), ("holes", [2], {"dowel 2": 4})],
)
def test_a_dowels_table_takes_the_rest_from_what_is_assumed(key, value, expected):
    bodies = sample("satellite-minimal", CHAMFERED | {f"workholding.dowels.{key}": value}).setup.workholding
    assert {body.name: body.solid.top for body in bodies if "dowel" in body.name} == expected


def test_an_assumed_blank_names_the_keys_of_its_own_shape():
    assert "Set stock.length and stock.width to" in routed(block()).assumptions[0]
    assert "Set stock.diameter to" in sample("satellite-minimal").assumptions[0]


def test_an_unknown_machine_is_blamed_on_its_own_key():
    assert (
        'machine.limits: there is no machine "vf-2"'
        in run("check", MINIMAL, set=["machine.limits=vf-2"]).stderr
    )


def test_a_blank_too_small_to_choose_tools_for_is_still_drawn():
    picture, report = sample("satellite-minimal", {"stock.diameter": 90}).picture()
    assert picture.startswith(b"\x89PNG")
    assert [check.name for check in report.errors] == ["stock_size"]
