import cmath
import math
from itertools import pairwise

import pytest

from camgen.model.errors import CannotJudge
from camgen.model.keys import Units
from camgen.model.move import MoveKind
from camgen.model.toolpath import Side
from tests.support.posting import BODY_LINE, arc, body_moves, failures, framed, line, operation, read, write

RADII = {1: 2.0}


def corners(body, post="haas"):
    moves = body_moves(body, post, radii=RADII)
    assert all(math.dist(a.end[:3], b.start[:3]) < 1e-9 for a, b in pairwise(moves))
    return [(round(move.end[0], 6), round(move.end[1], 6)) for move in moves]


def test_a_square_from_outside_and_from_inside():
    walls = "D1 G01 X10. Y10.\nY30.\nX30.\nY10.\nG40 X20. Y0."
    assert corners(f"G41 {walls}") == [(8, 10), (8, 32), (32, 32), (32, 10), (20, 0)]
    assert corners(f"G42 {walls}") == [(12, 10), (12, 28), (28, 28), (28, 10), (20, 0)]


def test_a_sharp_point_is_passed_by_one_radius():
    assert corners("G41 D1 G01 X10.\nX20.\nX10.\nG40 X0.") == [(10, 2), (22, 2), (22, -2), (10, -2), (0, 0)]


def test_round_corners():
    *_, corner, _, _ = body_moves("G41 D1 G01 X10.\nX20.\nY-10.\nG40 X30.", "linuxcnc", radii=RADII)
    assert (corner.kind, corner.centre, corner.sweep) == (MoveKind.ARC, (20, 0), pytest.approx(-math.pi / 2))


def test_a_plunge_under_compensation_happens_beside_the_wall():
    assert corners("G41 D1\nG01 X10.\nZ-1.\nY10.\nG40\nG00 Z5.") == [(8, 0), (8, 0), (8, 10), (10, 10)]


def test_a_full_circle_keeps_its_sweep():
    _, circle, _ = body_moves("G41 D1 G01 X10.\nG03 I-10.\nG40 G01 X0.", radii=RADII)
    assert (circle.start[:2], circle.centre, circle.sweep) == ((8, 0), (0, 0), pytest.approx(math.tau))


@pytest.mark.parametrize(
    ("body", "offset", "words"),
    [
        ("G41 D1 G01 X1.\nX9.\nG40 X20.", 0, "less than its offset"),
        ("G41 D1 G01 X10.\nG03 X10. Y3. J1.5\nG40 G01 X0.", 1, "does not fit"),
        ("G41 D1 G01 X10.\nX20.\nY3.\nX10.\nG40 X0.", 2, "does not fit"),
        ("G41 D1 G01 X10.\nX20.\nG40 G02 X30. I5.", 2, "ends on an arc"),
        ("G41 D1 G01 X10.\nZ1.\nZ0.\nZ-1.\nX20.\nG40 X30.", 3, "too many blocks"),
        ("G41 D1 G01 X10.\nX20.", 2, "stops under compensation"),
    ],
)
def test_what_the_control_would_refuse(body, offset, words):
    ((_, found, message),) = failures(read(framed(body), radii=RADII))
    assert found == BODY_LINE + offset
    assert words in message


@pytest.mark.parametrize("block", ["G42 X20.", "D2 X20.", "G18", "G53 Z0.", "G81 Z-1. R1."])
def test_what_controls_differ_on_is_not_judged(block):
    with pytest.raises(CannotJudge, match=f"line {BODY_LINE + 1}"):
        read(framed(f"G41 D1 G01 X10.\n{block}"), radii=RADII)


@pytest.mark.parametrize("units", Units)
@pytest.mark.parametrize("post", ["haas", "linuxcnc"])
def test_a_whole_radius_over_tangent_arcs_that_rounding_has_kinked(post, units):
    """A wave of arcs of radius 9, each tangent to the next, cut with a radius of 5."""
    steps, place, heading = [line(20, 0, compensation=Side.LEFT)], 20 + 0j, 1 + 0j
    for index in range(200):
        side, turn = (1, -1)[index // 5 % 2], 0.05 + index % 7 / 23
        centre = place + 9j * side * heading
        steps.append(arc((centre.real, centre.imag), 9, cmath.phase(place - centre) + side * turn, side < 0))
        place, heading = complex(*steps[-1][:2]), heading * cmath.exp(1j * side * turn)
    text = write([operation(*steps, line(0, -50, compensation=Side.OFF))], post, units=units).text
    program = read(text, post, units, radii={1: 5})
    assert failures(program) == []
    walls = [move for move in program.moves if move.centre and math.dist(move.start[:2], move.end[:2]) > 0.1]
    for move, step in zip(walls, steps[1:], strict=True):
        expected = 14 if step.clockwise else 4
        assert math.dist(move.end[:2], step.centre) == pytest.approx(expected, abs=units.resolution)
