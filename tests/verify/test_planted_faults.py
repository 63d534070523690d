"""Faults planted in camgen's own programs and in their set-ups, judged as `camgen verify` judges them."""

import json
import math
import re
from functools import cache
from itertools import pairwise

import pytest
from pytest import approx

import camgen
from camgen.model.move import MoveKind
from camgen.model.toolpath import Role
from tests.support.jobs import SAMPLES, SATELLITE, failed, run, run_json

PAIR = SAMPLES / "satellite-pair.toml"


@cache
def good(path=SATELLITE, **cut):
    """The sample's program, cut in two levels where `cut` does not say otherwise."""
    overrides = {f"cut.{key}": value for key, value in ({"stepdown": 4} | cut).items()}
    proof = camgen.load_job(path, overrides).route.proof
    assert proof.report.ok
    return proof.program


def judged(text, path=SATELLITE, **overrides):
    """The checks that fail, advice included."""
    route = camgen.load_job(path, {key.replace("__", "."): value for key, value in overrides.items()}).route
    return {check.name: check for check in route.judge(text).report.checks if not check.ok}


def edited(program, changes):
    """Replaces lines, counted from 1. A blank one drops a line and keeps the others' numbers."""
    return "".join(changes.get(k, line) + "\n" for k, line in enumerate(program.text.splitlines(), 1))


def line_of(program, pattern, after=0):
    lines = enumerate(program.text.splitlines(), 1)
    return next(k for k, line in lines if k > after and re.search(pattern, line))


def before_the_end(program, *blocks):
    """The text with blocks added after the last cut, and the line of the last of them."""
    last = max(move.line for move in program.moves if move.kind is MoveKind.RAPID and move.end[2] < 100)
    lines = program.text.splitlines()
    return "\n".join([*lines[:last], *blocks, "G00 Z30.", *lines[last:], ""]), last + len(blocks)


def distance_from_axis(check):
    return math.hypot(*check.position[:2])


def moves_at(program, line):
    return [move for move in program.moves if move.line == line]


def with_gouge(depth):
    """The last lap dips in at a tooth's tip, where the wall's normal points from the axis."""
    program = good()
    last_lap = [m for m in program.moves if m.kind is MoveKind.ARC and program.roles[m.line] is Role.FINISH]
    move = max(last_lap[-100:-20], key=lambda move: math.hypot(*move.end[:2]))
    (x, y, *_), (centre_x, centre_y) = move.end, move.centre
    scale = depth / math.hypot(x - centre_x, y - centre_y)
    dip = f"G01 X{x + (centre_x - x) * scale:.4f} Y{y + (centre_y - y) * scale:.4f}\nX{x:.3f} Y{y:.3f}"
    block = program.text.splitlines()[move.line - 1]
    following = moves_at(program, move.line + 1)[0]
    mode = "G03" if following.sweep > 0 else "G02"
    return edited(program, {move.line: f"{block}\n{dip}\n{mode}"}), move.line + 1


def test_a_gouge_of_ten_microns():
    text, line = with_gouge(0.010)
    faults = judged(text)
    assert faults.keys() == {"gouge"}
    assert (faults["gouge"].line, faults["gouge"].value) == (line, approx(0.010, abs=0.002))
    assert distance_from_axis(faults["gouge"]) == approx(47.5, abs=0.5)


def test_a_lost_retract_between_two_holes():
    path = SAMPLES / "output-flange.toml"
    program = good(path)
    lift, cross = next(
        (lift, cross)
        for lift, cross in pairwise(program.moves)
        if lift.state.cycle is None
        and lift.start[2] < -5 < 0 < lift.end[2] < 100
        and math.dist(cross.start[:2], cross.end[:2]) > 20
    )
    fault = judged(edited(program, {lift.line: "G00"}), path)["rapid"]
    assert (fault.line, fault.value) == (cross.line, approx(-lift.start[2], abs=0.6))
    assert "through the stock" in fault.message


def test_a_rapid_that_is_clear_only_as_a_straight_line():
    # The straight line passes 38 mm from the axis. The dog-leg goes at 45° to (-10, 10), inside the nut.
    ends = "G00 X-80. Y80.", "Z5."
    text, line = before_the_end(good(), *ends, "X160. Y10.")
    faults = judged(text)
    assert faults.keys() == {"rapid"}
    assert faults["rapid"].line == line
    assert "nut" in faults["rapid"].message
    in_short_steps = [f"X{-80 + 12 * k}. Y{80 - 3.5 * k:.1f}" for k in range(1, 21)]
    assert judged(before_the_end(good(), *ends, *in_short_steps)[0]) == {}


def test_a_wide_short_holder_meets_the_nut():
    program = good()
    tool = {"tools__mill__holder_diameter": 63, "tools__mill__stickout": 18, "tools__mill__flute_length": 12}
    fault = judged(program.text, **tool)["collision"]
    # The holder's face comes to Z9.5 and the nut stands to Z14.
    assert fault.value == approx(4.5, abs=0.002)
    assert "holder" in fault.message
    assert "nut" in fault.message
    first = next(
        move.line
        for move in program.moves
        if move.end[2] == -8.5 and math.hypot(*move.end[:2]) <= 23 + 31.5 - 4.5
    )
    assert first - 1 <= fault.line <= first


def test_a_nut_of_88_mm():
    program = good()
    fault = judged(program.text, workholding__arbor__nut_diameter=88)["collision"]
    assert fault.value == approx(44 - 42.5, abs=0.003)  # as far as it overhangs the roots
    assert distance_from_axis(fault) == approx(44, abs=0.01)
    move = moves_at(program, fault.line)[0]
    assert min(math.hypot(*end[:2]) for end in (move.start, move.end)) < 47.6
    assert move.end[2] == -4


def test_a_missing_last_level():
    program = good(stepdown=2)
    deepest = [move.line for move in program.moves if min(move.start[2], move.end[2]) == -8.5]
    text = edited(program, dict.fromkeys(range(deepest[0], deepest[-1]), ""))
    faults = judged(text)
    assert faults.keys() == {"stock_left"}
    assert (faults["stock_left"].value, faults["stock_left"].position[2]) == approx((2, -8))
    assert moves_at(program, faults["stock_left"].line)[0].end[2] == -6


def test_the_misprinted_last_radius():
    # R_к = R - A, so a last pass that starts at 46.5 is the program for a pin circle of radius 49.
    misprinted = camgen.load_job(
        SATELLITE,
        {
            "cycloidal.pin_circle_diameter": 98,
            "cycloidal.hole_count": 0,
            "workholding.dowels.holes": [],
            "cut.stepdown": 8.5,
        },
    )
    proof = misprinted.route.proof
    assert proof.report.values["last_pass_start_radius"] == 46.5
    fault = judged(proof.program.text)["gouge"]
    assert fault.value == approx(1, abs=0.003)
    assert proof.program.roles[fault.line] in (Role.FINISH, Role.LEAD)


@pytest.mark.parametrize(
    ("diameter", "name", "size"), [(12, "gouge", 1), (10.02, "gouge", 0.01), (9.98, "stock_left", 0.01)]
)
def test_the_wrong_cutter(diameter, name, size):
    fault = judged(good().text, tools__mill__diameter=diameter)[name]
    assert fault.value == approx(size, abs=0.002)
    assert good().roles[fault.line] in (Role.FINISH, Role.LEAD)


@pytest.mark.parametrize(
    ("word", "wrong", "name"), [("T1 M06", "T7 M06", "tool"), ("H1", "H2", "control_words")]
)
def test_the_wrong_tool_or_length_offset(word, wrong, name):
    line = line_of(good(), word)
    text = edited(good(), {line: good().text.splitlines()[line - 1].replace(word, wrong)})
    assert judged(text)[name].line == line


def test_another_work_offset_or_wear_offset_is_advice():
    program = good(compensation="wear")
    faults = judged(program.text.replace("G54", "G56").replace(" D1 ", " D0 "), cut__compensation="wear")
    assert {name: (check.line, check.severity) for name, check in faults.items()} == {
        "work_offset": (line_of(program, "^G.*G54"), "advice"),
        "radius_offset": (line_of(program, "G41 D1 "), "advice"),
    }


def test_inch_numbers_in_a_metric_job():
    program = camgen.load_job(SATELLITE, {"machine.units": "inch", "cut.stepdown": 8.5}).route.proof.program
    assert judged(program.text)["control_words"].line == line_of(program, "G20")
    faults = judged(program.text.replace("G20", "G21"))
    assert {"rapid", "collision", "stock_left"} <= faults.keys()
    assert f"first meet at line {line_of(program, 'G43')}." in faults["rapid"].message


def test_a_missing_stop_leaves_the_clamps_on():
    stop = line_of(good(PAIR), "M00")
    fault = judged(edited(good(PAIR), {stop: ""}), PAIR)["collision"]
    assert fault.line > stop
    assert re.search("clamp|jaw", fault.message)


def test_a_hole_left_uncut():
    bored = good().text
    fault = judged(bored, stock__holes_done=False)["stock_left"]
    assert fault.value == approx(8)
    assert re.search("hole|bore", fault.message)


def test_the_command_gives_the_line_and_its_exit_code(tmp_path):
    text, line = with_gouge(0.010)
    (path := tmp_path / "edited.nc").write_text(text)
    result = run("verify", SATELLITE, path)
    assert result.exit_code == 1
    assert f"line {line}" in result.output.lower()
    code, report = run_json("verify", SATELLITE, path)
    gouge = next(check for check in report["checks"] if check["name"] == "gouge")
    assert (code, failed(report), gouge["line"], len(gouge["position"])) == (1, {"gouge"}, line, 3)
    json.dumps(report, allow_nan=False)

    path.write_text(edited(good(), {40: "G68 R30."}))
    result = run("verify", SATELLITE, path)
    assert result.exit_code == 2
    assert "cannot judge, line 40" in result.stderr
