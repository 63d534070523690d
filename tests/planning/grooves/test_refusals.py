"""What cannot be cut is refused with the reason, and the way out that is named works."""

import re

import pytest

from tests.support.cams import refusals, sample
from tests.support.jobs import SAMPLES, run

GRBL = {"machine.post": "grbl"}
FACE_CAMS, HALVES = {"rolling.construction": "face-cams"}, {"spherical.construction": "halves"}
BALL = {"tools.mill.kind": "ball"}
IN_BORE = {"rolling.construction": "one-piece"}
CASES = [
    ("barrel-cam", {"cut.axes": 3}, "reach", "hangs over by 90°.*cut.axes = 4", {"cut.axes": 4}),
    ("spherical-cam", {"cut.axes": 3}, "reach", "cut.axes = 4", {"cut.axes": 4}),
    ("flat-cam", {"cut.axes": 4}, "reach", "cut.axes = 3", {"cut.axes": 3}),
    ("spherical-fixed-cam", {"cut.axes": 4}, "reach", "inside the ring.*cut.axes = 3", {"cut.axes": 3}),
    ("face-cams", IN_BORE, "reach", 'inside the ring.*construction = "face-cams"', FACE_CAMS),
    ("conical-cam", {"rolling.cone_angle": 20}, "reach", 'construction = "face-cams"', FACE_CAMS),
    ("barrel-cam", GRBL, "rotary", 'GRBL post has none.*"haas"', {"machine.post": "haas"}),
    ("spherical-cam", GRBL, "rotary", 'construction = "halves"', HALVES),
    ("spherical-ball-cam", GRBL, "rotary", 'construction = "face-cams"', FACE_CAMS),
    ("cage", {"machine.rotary": "none"}, "rotary", 'machine.rotary = "A"', {"machine.rotary": "A"}),
    ("face-cams", GRBL, "tools", 'upright.*kind = "ball"', BALL | {"tools.mill.stickout": 70}),
    ("barrel-cam", BALL, "tools", 'kind = "flat"', {"tools.mill.kind": "flat"}),
    ("flat-cam", {"tools.ball.diameter": 6.1}, "cutter_diameter", "at most 6 mm", {"tools.ball.diameter": 6}),
    ("roller-rings", {"cut.axes": 3}, "reach", "need the rotary", {"cut.axes": 4}),
    ("roller-rings", GRBL, "rotary", '"haas"', {"machine.post": "haas"}),
]


@pytest.mark.parametrize(("name", "keys", "check", "words", "way_out"), CASES)
def test_a_refusal_names_the_route_that_works(name, keys, check, words, way_out):
    assert re.search(words, refusals(sample(name, keys))[check])
    assert not refusals(sample(name, keys | way_out))


@pytest.mark.parametrize(
    ("name", "key", "value", "check"),
    [
        ("barrel-cam", "tools.mill.flute_length", 7, "flute_length"),
        ("conical-cam", "tools.ball.stickout", 9, "stickout"),
        ("face-cams", "cut.tolerance", 0.001, "tolerance"),
    ],
)
def test_the_least_value_that_is_named_passes(name, key, value, check):
    short = {"tools.ball.flute_length": 5} if check == "stickout" else {}
    message = refusals(sample(name, short | {key: value}))[check]
    assert not refusals(sample(name, short | {key: float(re.search(r"at least ([\d.]+)", message)[1])}))


def test_the_shallower_groove_that_is_offered_can_be_reached():
    keys = {"rolling.cone_angle": 45, "part": "first-cam"}
    (depth,) = re.findall(r"about ([\d.]+) mm deep", refusals(sample("conical-cam", keys))["reach"])
    assert not refusals(sample("conical-cam", keys | {"rolling.track_depth": float(depth)}))


def test_a_cage_without_a_rotary_is_not_sent_to_another_that_needs_one():
    keys = {"part": "cage", "rolling.order": ["cage", "first-cam", "second-cam"]}
    assert "rolling.order" not in refusals(sample("spherical-ball-cam", keys | GRBL))["rotary"]


def test_endless_passes_are_refused():
    assert "larger cutter" in refusals(sample("flat-cam", {"tools.ball.diameter": 0.2}))["passes"]


def test_a_refused_job_writes_nothing(tmp_path):
    result = run("gcode", SAMPLES / "barrel-cam.toml", "--post", "grbl", "-o", tmp_path / "cam.nc")
    assert result.exit_code == 1
    assert not list(tmp_path.iterdir())
