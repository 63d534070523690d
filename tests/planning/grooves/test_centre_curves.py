"""A cutter the size of the body follows the centre curve, as rs274 reads the rounded text."""

import math
import re
from functools import cache

import numpy as np
import pytest

from tests.support.cams import Posted, centre_curve, distances, distances_to_paths, sample
from tests.support.grooves import Track
from tests.support.rs274 import HOME_Z

HELICAL, INCH = {"rolling.law": "helical"}, {"machine.units": "inch", "cut.tolerance": 0.003}
THREE_WAVES = {"rolling.first_periods": 3, "rolling.amplitude": 11, "rolling.mean_diameter": 112}
BARREL = Track("cylinder", 1, "sine", 56, 1, 28)
# The sample, its changes and its curve; then heights above the tip, each with its height above the curve.
CASES = {
    "barrel": ("barrel-cam", {}, BARREL, [(0, -13), (8, -5)]),
    "barrel, fanuc": ("barrel-cam", {"machine.post": "fanuc"}, BARREL, [(0, -13), (8, -5)]),
    "barrel, inch": ("barrel-cam", INCH, BARREL, [(0, -13), (8, -5)]),
    "helical barrel": (
        "barrel-cam",
        HELICAL | THREE_WAVES | {"machine.post": "linuxcnc", "rolling.second_periods": 4},
        Track("cylinder", 1, "helical", 56, 3, 11),
        [(0, -13), (8, -5)],
    ),
    "nutation": ("spherical-cam", {}, Track("sphere", 1, "nutation", 30, 8, 30 * math.radians(7)), [(4, 0)]),
    "sphere": ("spherical-ball-cam", {}, Track("sphere", 1, "sine", 40, 1, 8), [(5, 0)]),
    "flat": ("flat-cam", {}, Track("plane", -1, "sine", 35, 9, 2.5), [(3, 0)]),
    "helical flat, grbl": (
        "flat-cam",
        HELICAL | {"machine.post": "grbl", "rolling.second_periods": 5},
        Track("plane", -1, "helical", 35, 5, 2.5),
        [(3, 0)],
    ),
    "cone": ("conical-cam", {}, Track("cone", -1, "sine", 40, 7, 4, math.radians(65)), [(4, 0)]),
}
ROTARY = list(CASES)[:6]


@cache
def posted(case):
    return Posted(sample(*CASES[case][:2]))


def last_lap(case):
    """What comes before the final lift, back to where it began."""
    program = posted(case)
    moves = program.finishing[:-1]
    starts = program.on_part(moves, count=2)
    closing = np.flatnonzero(np.linalg.norm(starts[:, 0] - starts[-1, 1], axis=1) < 0.004)
    return moves[closing[-1] :]


@pytest.mark.parametrize("case", CASES)
def test_the_tool_stays_on_the_curve_between_blocks_too_and_misses_none_of_it(case):
    _, keys, track, places = CASES[case]
    tolerance = keys.get("cut.tolerance", 0.002)
    for up, height in places:
        path, curve = posted(case).on_part(last_lap(case), up, count=33), centre_curve(track, height)
        assert distances(path, curve).max() <= tolerance
        assert distances_to_paths(curve[::20], path).max() <= tolerance


def test_blocks_are_spaced_by_error():
    """Long where the development is straight, short at the crests, and none wastefully exact."""
    lap = last_lap("barrel")
    turns = np.array([abs(move.end[3] - move.start[3]) for move in lap])
    places = np.array([abs(move.end[0] + move.start[0]) / 2 for move in lap])
    assert turns[places < 5].min() > 2 * turns[places > 27].max()
    # A chord over the angle h sags A h²/8 at a crest.
    assert math.sqrt(8 * 0.001 / 28) < math.radians(turns[places > 27].mean()) < math.sqrt(8 * 0.002 / 28)


def test_a_flat_raceway_is_cut_in_arcs():
    lap = last_lap("flat")
    assert sum(move.kind == "arc" for move in lap) > len(lap) / 2


@pytest.mark.parametrize("case", ["barrel", "barrel, inch", "nutation"])
def test_inverse_time_gives_the_feed_over_the_part(case):
    name, keys, *_ = CASES[case]
    program = Posted(sample(name, keys | {"cut.feed": 300}))
    lines, lap = program.text.splitlines(), program.finishing[-100:-1]
    lengths = np.linalg.norm(np.diff(program.on_part(lap), axis=1), axis=-1).sum(axis=1)
    inverse_times = [float(re.search(r"F([\d.]+)", lines[move.line - 1])[1]) for move in lap]
    assert lengths * inverse_times == pytest.approx(300, rel=0.005)


@pytest.mark.parametrize("case", ["barrel", "barrel, fanuc", "nutation"])
def test_a_turns_only_with_the_brake_off_and_under_inverse_time(case):
    program = posted(case)
    lines = [line.partition("(")[0] for line in program.text.splitlines()]

    def last(pattern, line):
        return re.findall(pattern, "\n".join(lines[:line]))[-1]

    turning = [move for move in program.moves if move.start[3] != move.end[3]]
    assert {last(r"M1[01]\b", move.line) for move in turning[::10]} == {"M11"}
    assert {last(r"G9[34]\b", move.line) for move in turning[::10] if move.kind == "line"} == {"G93"}
    assert (last(r"M1[01]\b", len(lines)), last(r"G9[34]\b", len(lines))) == ("M10", "G94")


@pytest.mark.parametrize("post", ["haas", "linuxcnc"])
def test_many_laps_wind_a_up_no_further_than_one(post):
    program = Posted(
        sample("barrel-cam", {"cut.stepdown": 0.8, "cut.spring_passes": 2, "machine.post": post})
    )
    assert sum(abs(move.end[3] - move.start[3]) for move in program.cuts) > 13 * 360
    assert max(abs(move.end[3]) for move in program.moves) < 2 * 360
    assert max(abs(move.end[3] - move.start[3]) for move in program.moves if move.kind == "rapid") <= 360


@pytest.mark.parametrize("case", ROTARY)
def test_rapids_turn_a_only_above_the_blank(case):
    program = posted(case)
    rapids = [move for move in program.moves if move.kind == "rapid" and move.start[3] != move.end[3]]
    lowest = min((min(move.start[2], move.end[2]) for move in rapids), default=HOME_Z)
    assert lowest >= program.route.part.diameter / 2 + 4.99


def test_an_inch_program_keeps_its_angles_in_degrees():
    lap = last_lap("barrel, inch")
    assert abs(lap[-1].end[3] - lap[0].start[3]) == 360
    assert "G20" in posted("barrel, inch").text


def test_roughing_goes_down_in_steps_by_ramps_and_leaves_the_allowance():
    program = Posted(sample("barrel-cam", {"cut.stepdown": 3, "cut.finish_allowance": 0.5}))
    rough = [move for move in program.cuts[1:] if move.line < program.finishing[0].line]
    levels = sorted({move.end[2] for move in rough if move.start[2] == move.end[2]})
    assert levels == pytest.approx([43.5, 46, 48.5])
    for move in rough:
        run = math.hypot(move.end[0] - move.start[0], move.end[2] * math.radians(move.end[3] - move.start[3]))
        assert move.start[2] - move.end[2] <= run * math.tan(math.radians(3.5))
