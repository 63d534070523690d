import math
import re
from dataclasses import replace

import numpy as np
import pytest

from camgen.model.errors import CheckFailed
from camgen.model.keys import Units
from camgen.model.move import HOME, MoveKind
from camgen.model.toolpath import Cycle, CycleKind, Rapid
from tests.support.posting import (
    POSTS,
    cuts,
    failures,
    line,
    machine_named,
    operation,
    post_named,
    read,
    write,
)
from tests.support.rs274 import rs274_moves

ROTARY_POSTS = POSTS[:3]


def turning(*steps, start=(0, 0), radius=50, a=0):
    return operation(line(z=radius), *steps, start=start, a=a, clear=60)


def timed(text, post="haas"):
    return [move for move in cuts(read(text, post)) if move.seconds]


@pytest.mark.parametrize("units", Units)
@pytest.mark.parametrize("post", ROTARY_POSTS)
def test_a_quarter_turn_at_radius_50(post, units):
    text = write([turning(line(a=90, feed=600))], post, units=units).text
    assert "G01 G93 A90. F7.639\n" in text
    if units is Units.MM:
        (move,) = (move for move in rs274_moves(text, post) if move.kind == "line" and move.end[3] == 90)
        assert move.feed == pytest.approx(687.5, abs=0.1)


@pytest.mark.parametrize("end", [(12, 9, 41, 35), (-3, -20, 50, 35), (0, 4, 20, -170)])
def test_time_follows_the_tips_path_over_the_part(end):
    x, y, z, a = np.linspace((0, 5, 50, 0), end, 2001).T
    across = (y + 1j * z) * np.exp(1j * np.radians(a))
    length = np.hypot(np.diff(x), np.abs(np.diff(across))).sum()
    (move,) = timed(write([turning(line(*end[:3], feed=200, a=end[3]), start=(0, 5))]).text)
    assert move.seconds == pytest.approx(60 * length / 200, rel=1e-3)


def test_feed_is_capped_by_the_table_the_axes_and_the_control():
    (on_axis,) = timed(write([turning(line(a=130), radius=0)]).text)
    assert on_axis.seconds == pytest.approx(1)  # 130 degrees a second
    slow = replace(machine_named("tm-1"), max_feed=60)
    (along,) = timed(write([turning(line(x=10, a=1))], machine=slow).text)
    assert along.seconds == pytest.approx(10)
    assert "A0.001 F9999.999\n" in write([turning(line(a=0.001))], "fanuc").text


def test_a_feed_per_minute_is_restated_after_inverse_time():
    text = write([turning(line(a=10), line(a=20), line(x=5))]).text
    assert re.search(r"A10\. F(\S+)\nA20\. F\1\nG94\nX5\. F300\.\n", text)


def test_the_brake_is_off_for_turning_and_on_for_indexed_work():
    hole = Cycle(CycleKind.DRILL, ((0, 0),), 51, 40, 100)
    indexed = operation(hole, Rapid(a=90), hole, Rapid(a=180), line(z=45), line(x=5), a=0, clear=60)
    text = write([indexed, turning(line(a=200), a=180)]).text
    events = re.findall(r"M1[01]|G81|A\d+\.|Z45", text)
    assert " ".join(events) == "M11 A0. M10 G81 M11 A90. M10 G81 M11 A180. M10 Z45 M11 A180. A200. M10"
    assert failures(read(text)) == []


@pytest.mark.parametrize("post", ROTARY_POSTS)
@pytest.mark.parametrize("lifts", [False, True])
@pytest.mark.parametrize("step", [90, -90])
def test_100_laps_stay_in_range_and_never_unwind(post, lifts, step):
    steps = []
    for quarter in range(1, 401):
        steps.append(line(x=quarter / 100, a=step * quarter))
        if lifts and quarter % 12 == 0:
            steps += [Rapid(z=60), Rapid(a=step * quarter), line(z=50)]
    posted = write([turning(*steps)], post)
    program = read(posted.text, post)
    assert failures(program) == []
    largest = post_named(post).rotary.largest_angle
    assert np.nanmax([abs(move.end[3]) for move in program.moves]) <= largest
    rapids = [move for move in program.moves if move.kind is MoveKind.RAPID]
    assert not any(abs(move.end[3] - move.start[3]) > 180 for move in rapids)
    assert all(move.start[2] >= 60 for move in rapids if abs(move.end[3] - move.start[3]) > 0)
    assert not abs(program.moves[-1].end[3]) > 360 or post == "linuxcnc"
    assert re.search(r"G(28|92) A[^F]*M30", posted.text)
    assert bool(posted.report.notices) == (not lifts and largest < 36000)
    laps = [
        move
        for move in rs274_moves(posted.text, post)
        if move.kind == "line" and move.end[0] != move.start[0]
    ]
    assert [(move.end[3] - move.start[3], move.start[2]) for move in laps] == [(step, 50)] * 400
    assert all(math.remainder(move.end[3] - round(move.end[0] * 100) * step, 360) == 0 for move in laps)


def test_one_line_of_100_laps_is_kept_in_range():
    moves = timed(write([turning(line(x=100, a=36000))]).text)
    assert sum(move.end[3] - move.start[3] for move in moves) == pytest.approx(36000)
    assert max(move.end[3] for move in moves) <= 8000


def test_an_index_goes_the_short_way_and_later_angles_follow():
    program = read(write([turning(line(a=350), Rapid(z=60), Rapid(a=0), line(z=50), line(a=-20))]).text)
    assert [(move.start[3], move.end[3]) for move in cuts(program) if move.seconds] == [(0, 350), (360, 340)]
    assert program.moves[-1].end[2] == HOME


def test_a_post_without_a_rotary_axis_refuses():
    with pytest.raises(CheckFailed, match=r"needs an A axis.*GRBL.*three axes"):
        write([turning(line(a=90))], "grbl")
