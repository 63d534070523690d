import math

import pytest

from camgen.geometry.contour import polygon
from camgen.geometry.offset import offset
from camgen.geometry.profile import disc, exact
from camgen.model.part import Pocket
from tests.support.planning import STRATEGIES, TO_SIZE, block, length, proved, refused, rounded, routed, tools

WINDOW = rounded([(-30, -20), (30, -20), (30, 20), (-30, 20)], 5)


def dumbbell(neck):
    """Two squares of 24 with round corners, joined by a neck."""
    half = [(-32, 12), (-32, -12), (-8, -12), (-8, -neck / 2), (8, -neck / 2), (8, -12)]
    sharp = polygon([*half, *((-x, -y) for x, y in half)])
    return exact(offset(offset([sharp], -3), 3)[0])


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("direction", ["climb", "conventional"])
def test_a_blind_pocket_is_ramped_into_and_its_island_stands(strategy, direction):
    part = block(pockets=[Pocket("pocket", WINDOW, 5, (disc(6, (8, 0)),))])
    route = routed(part, TO_SIZE | tools(mill=8) | {"cut.strategy": strategy, "cut.direction": direction})
    moves = proved(route)["Rough pocket"]
    slopes = [(move.start[2] - move.end[2]) / length(move) for move in moves if length(move) > 0.5]
    assert 0 < max(slopes) < math.tan(math.radians(3.2))
    assert min(move.end[2] for move in moves) == -5
    area = 60 * 40 - (4 - math.pi) * 25 - math.pi * 36
    assert route.proof.report.values["removed_volume"] == pytest.approx(5 * area, rel=0.02)


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("neck", [6.1, 9])
def test_loops_that_split_at_a_neck_leave_no_slug(strategy, neck):
    keys = TO_SIZE | tools(large=12, small=6) | {"workholding.clamps.reach": 4, "cut.strategy": strategy}
    route = routed(block(pockets=[Pocket("pocket", dumbbell(neck))], thickness=5), keys)
    sides = {math.copysign(1, move.end[0]) for move in proved(route)["Rough pocket"]}
    assert sides == {-1, 1}


def test_a_round_corner_names_the_cutter_that_would_do():
    error = refused(routed(block(pockets=[Pocket("pocket", WINDOW, 3)]), TO_SIZE | tools(mill=12)))
    assert (error.name, error.limit) == ("cutter_diameter", 10)
    assert (abs(error.position[0]), abs(error.position[1])) == pytest.approx((28.54, 18.54), abs=0.8)
    assert "at most 10 mm" in error.message


def test_a_pocket_that_the_cutter_cannot_enter_is_not_a_corner_to_accept():
    keys = TO_SIZE | tools(mill=12) | {"cut.accept_corners": True}
    error = refused(routed(block(pockets=[Pocket("pocket", disc(5.5), 3)]), keys))
    assert error.limit == pytest.approx(10, abs=0.02)


def test_an_island_in_a_through_pocket_is_refused():
    part = block(pockets=[Pocket("pocket", WINDOW, None, (disc(6),))])
    assert refused(routed(part, TO_SIZE | tools(mill=8))).name == "loose"


def test_a_relieved_neck_finishes_a_wall_deeper_than_its_flutes():
    part, keys = block(pockets=[Pocket("pocket", disc(12), 7)]), TO_SIZE | tools(mill=8)
    keys["tools.mill.flute_length"] = 4
    assert refused(routed(part, keys)).limit == 7
    moves = proved(routed(part, keys | {"tools.mill.shank_diameter": 7.5}))["Finish pocket"]
    assert {move.end[2] for move in moves if length(move)} == {-3.5, -7}
