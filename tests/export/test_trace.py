import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from camgen.export.trace import trace_moves
from camgen.model.move import HOME, Plane
from tests.support.exports import move

NAN = math.nan


def test_a_rapid_runs_all_axes_at_one_speed_until_each_arrives():
    rapid = move("rapid", (0, 0, 5), (100, 40, -5))
    assert trace_moves([rapid], 0.01).polyline().tolist() == [
        [0, 0, 5],
        [10, 10, -5],
        [40, 40, -5],
        [100, 40, -5],
    ]
    assert trace_moves([rapid], 0.01, doglegs=False).polyline().tolist() == [[0, 0, 5], [100, 40, -5]]


@pytest.mark.parametrize(
    ("plane", "start", "quarter"),
    [
        (Plane.XY, (10, 0, 0), (0, 10, 0)),
        (Plane.ZX, (0, 0, 10), (10, 0, 0)),
        (Plane.YZ, (0, 10, 0), (0, 0, 10)),
    ],
)
def test_a_half_turn_passes_through_the_planes_second_axis(plane, start, quarter):
    arc = move("arc", start, -np.array(start), centre=(0, 0), sweep=math.pi, plane=plane)
    points = trace_moves([arc], 1e-4).polyline()
    assert np.linalg.norm(points - quarter, axis=1).min() < 0.05
    assert np.linalg.norm(points, axis=1) == pytest.approx(10)


@given(st.floats(0.1, 300), st.floats(-20, 20).filter(lambda sweep: abs(sweep) > 0.01), st.floats(-9, 9))
def test_a_helix_stays_within_the_sag_and_has_its_length(radius, sweep, rise):
    end = (3 + radius * math.cos(sweep), 4 + radius * math.sin(sweep), rise)
    trace = trace_moves([move("arc", (3 + radius, 4, 0), end, centre=(3, 4), sweep=sweep)], 0.01)
    middles = (trace.starts + trace.ends)[:, :2] / 2 - (3, 4)
    assert radius - np.hypot(*middles.T).min() <= 0.01
    length = np.linalg.norm(trace.ends - trace.starts, axis=1).sum()
    assert length == pytest.approx(math.hypot(radius * sweep, rise), rel=0.003)


def test_a_turns_the_tool_about_x_by_the_right_hand_rule():
    points = trace_moves([move("line", (0, 0, 50, 0), (20, 0, 50, 90))], 0.001).polyline()
    angles = points[:, 0] / 20 * math.pi / 2
    assert len(points) > 100
    assert points[:, 1:] == pytest.approx(50 * np.column_stack([-np.sin(angles), np.cos(angles)]))


def test_unknown_and_home_positions_give_finite_points_above_the_rest():
    moves = [
        move("rapid", (NAN, NAN, NAN), (NAN, NAN, HOME)),
        move("rapid", (NAN, NAN, HOME), (10, 20, HOME)),
        move("rapid", (10, 20, HOME), (10, 20, 5)),
        move("dwell", (10, 20, 5), (10, 20, 5)),
        move("line", (10, 20, 5), (30, 20, -1)),
        move("rapid", (30, 20, -1), (30, 20, HOME)),
        move("rapid", (30, 20, HOME), (NAN, NAN, HOME)),
    ]
    trace = trace_moves(moves, 0.01)
    assert trace.moves.tolist() == [2, 4, 5]
    assert np.isfinite(trace.polyline()).all()
    assert trace.starts[0, 2] == trace.ends[-1, 2] > 5


def test_a_polyline_lifts_the_pen_between_chords_that_do_not_meet():
    moves = [move("line", (x, 0, 0), (x + 1, 0, 0)) for x in (0, 1, 5)]
    np.testing.assert_array_equal(trace_moves(moves, 0.01).polyline()[:, 0], [0, 1, 2, NAN, 5, 6])


def test_no_moves_give_no_chords():
    assert trace_moves([], 0.01).polyline().shape == (0, 3)
