import math
from dataclasses import replace

import pytest

from camgen.export.strokes import Stroke as Drawn
from camgen.export.strokes import move_strokes
from camgen.model.part import Hole
from camgen.model.toolpath import Role
from tests.support.planning import TO_SIZE, block, proved, refused, routed, sample, tools, with_role


def pair(diameter, keys, thickness=8, **options):
    holes = [Hole(f"hole {n}", (x, 0), diameter, **options) for n, x in ((1, -20), (2, 20))]
    return routed(block(holes=holes, thickness=thickness), TO_SIZE | keys)


def cycles(route):
    return {name.split()[0]: moves[0].state.cycle for name, moves in proved(route).items()}


@pytest.mark.parametrize(
    ("listed", "precise", "expected"),
    [
        (tools(spot=6, drill=10, mill=6), False, {"Spot": 82, "Drill": 81}),
        (tools(drill=10, mill=6), True, {"Rough": None, "Finish": None}),
        (tools(drill=9.7, mill=6), True, {"Drill": 81, "Finish": None}),
        (tools(spot=6, drill=9.8, reamer=10, mill=6), True, {"Spot": 82, "Drill": 81, "Ream": 85}),
        (tools(boring=10, mill=6), True, {"Rough": None, "Bore": 85}),
        (tools(drill=5, reamer=10, mill=6), True, {"Rough": None, "Ream": 85}),
        (tools(drill=10), True, {"Drill": 81}),
    ],
)
def test_the_listed_tools_decide_how_a_hole_is_made(listed, precise, expected):
    route = pair(10, listed, precise=precise)
    assert cycles(route) == expected
    only_drilled = precise and list(expected) == ["Drill"]
    assert any("only drilled" in notice for notice in route.report.notices) == only_drilled


def test_a_deep_hole_is_pecked_until_the_drills_shoulder_is_through():
    route = pair(4, tools(drill=4), thickness=16, precise=False)
    assert cycles(route) == {"Drill": 83}
    point = 2 / math.tan(math.radians(59))
    assert route.proof.report.values["lowest_z"] == pytest.approx(-16.5 - point, abs=0.001)


@pytest.mark.parametrize(("breakthrough", "depth"), [(0.5, 9), (2, 10)])
def test_a_reamers_bevel_comes_out_below_the_part(breakthrough, depth):
    route = pair(10, tools(drill=9.8, reamer=10) | {"cut.breakthrough": breakthrough})
    assert min(move.end[2] for move in proved(route)["Ream 2 holes"]) == -depth


@pytest.mark.parametrize("holding", [{}, {"workholding.base.sacrificial": True}], ids=["foot", "base"])
@pytest.mark.parametrize(
    "pilot", [{"drill": 9.8}, {"mill": 6}, {"mill": 3}], ids=["drill", "helix", "pocket"]
)
@pytest.mark.parametrize(("sizer", "depth"), [("reamer", 9), ("boring", 8.5)])
def test_the_pilot_leaves_room_for_chips_under_a_reamer_or_boring_head(holding, pilot, sizer, depth):
    route = pair(10, tools(**pilot, **{sizer: 10}) | holding)
    opened, sized = (min(move.end[2] for move in moves) for moves in proved(route).values())
    point = pilot.get("drill", 0) / 2 / math.tan(math.radians(59))
    assert (opened + point, sized) == pytest.approx((-depth - 2, -depth), abs=0.001)


def test_the_default_pilot_is_long_enough_to_go_below_the_default_reamer():
    drilled, reamed = (min(m.end[2] for m in moves) for moves in list(proved(pair(3, {}, 13)).values())[1:])
    assert (drilled + 1.4 / math.tan(math.radians(59)), reamed) == pytest.approx((-15.5, -13.5), abs=0.001)


@pytest.mark.parametrize(
    ("keys", "options", "why"),
    [
        ({}, {"depth": 4}, "is blind"),
        ({"cut.breakthrough": 0}, {}, "cut.breakthrough is 0"),
        ({"tools.drill.flute_length": 12, "tools.mill.flute_length": 10}, {}, "2 mm deeper than itself"),
    ],
)
def test_a_hole_whose_pilot_cannot_go_deeper_is_milled(keys, options, why):
    route = pair(10, tools(drill=9.8, reamer=10, mill=6) | keys, **options)
    assert list(cycles(route))[-1] == "Finish"
    assert any(n.startswith("tools.reamer is not used") and why in n for n in route.report.notices)


def test_a_hole_that_only_a_bottoming_reamer_could_make_is_refused():
    error = refused(pair(10, tools(drill=9.8, reamer=10) | {"tools.drill.flute_length": 12}))
    # 8 of part, 1 of bevel, 2 for chips and 4.9 / tan 59° of point
    assert "tools.drill.flute_length" in error.message
    assert error.limit == pytest.approx(13.944, abs=0.001)


def test_holes_are_visited_nearest_first():
    holes = [Hole(f"hole {n}", (x, 0), 5, precise=False) for n, x in enumerate((-30, 30, -10, 10), 1)]
    moves = proved(routed(block(holes=holes), TO_SIZE | tools(drill=5)))["Drill 4 holes"]
    assert [move.end[0] for move in moves] == [-30, -10, 10, 30]


def test_a_blind_hole_is_drilled_only_where_the_point_does_no_harm():
    listed = tools(drill=6, mill=4)
    assert list(cycles(pair(6, listed, depth=4, precise=False))) == ["Drill"]
    assert list(cycles(pair(6, listed, depth=7, precise=False))) == ["Rough", "Finish"]
    assert "an end mill of at most 5.454 mm" in refused(pair(6, tools(drill=6), depth=4)).message


def test_a_blank_with_its_holes_done_still_gets_the_blind_ones():
    holes = [Hole("hole 1", (-20, 0), 10), Hole("seat", (20, 0), 10, depth=3)]
    route = routed(block(holes=holes), TO_SIZE | tools(mill=6) | {"stock.holes_done": True})
    assert list(proved(route)) == ["Rough seat", "Finish seat"]


def test_a_hole_that_no_tool_makes_is_refused_once_with_the_tools_that_would():
    error = refused(pair(7, tools(mill=10, drill=5)))
    assert error.name == "tools"
    assert all(words in error.message for words in ("at most 6.363 mm", "reamer of 7 mm", "drill of 6.8 mm"))


def test_a_short_drill_is_named_and_not_called_missing():
    error = refused(pair(4, tools(drill=4) | {"tools.drill.flute_length": 8}, precise=False))
    assert (error.name, "tools.drill.flute_length" in error.message) == ("cutter_length", True)


def test_a_reamer_that_misses_the_fit_is_not_used_and_the_report_says_why():
    route = pair(10.008, tools(drill=9.8, reamer=10, mill=6))
    assert list(cycles(route)) == ["Drill", "Finish"]
    assert "tools.reamer is not used: hole 1 is to be 10.008 mm." in route.report.notices


def test_the_finishing_feed_is_the_edges_and_not_the_centres():
    route = pair(16, tools(mill=8) | {"cut.feed": 400, "cut.strategy": "offset"})
    lap = with_role(route, proved(route)["Finish 2 holes"], Role.FINISH)
    assert {move.feed for move in lap} == {400 * (16 - 8) / 16}


def test_the_holes_come_before_the_stop_and_the_teeth_after_with_few_tool_changes():
    route = sample("satellite-pair", {"piece": 1})
    stages = {name: {move.state.stage for move in moves} for name, moves in proved(route).items()}
    assert {name for name, stage in stages.items() if stage == {2}} == {n for n in stages if "outline" in n}
    assert stages["Chamfer"] == {1, 2}
    text = route.proof.program.text
    assert (text.count("M00"), text.count("M06")) == (1, 6 + 3)


def test_seats_are_made_before_the_wall_that_opens_them():
    names = list(proved(sample("pin-housing")))
    assert names.index("Finish 12 pin holes") < names.index("Rough wall")


@pytest.mark.parametrize("tool", ["chamfer", "spot"])
def test_a_chamfer_is_as_wide_as_asked(tool):
    route = pair(10, tools(mill=6, **{tool: 6}) | {"cut.chamfer": 0.4})
    for move in with_role(route, proved(route)["Chamfer"], Role.FINISH):
        cone_at_top = -move.end[2]
        assert math.dist(move.end[:2], move.centre) + cone_at_top == pytest.approx(5 + 0.4, abs=0.002)


def test_a_spot_drill_chamfers_at_the_speed_of_the_diameter_that_cuts():
    route = pair(10, tools(spot=12, drill=10) | {"cut.chamfer": 1.5}, precise=False)
    operations = proved(route)
    # 1.5 x 22 m/min on 12 mm and on 2 x (1.5 + 0.5) mm, to two figures; 2 x 0.004 D a turn
    for name, rpm, feed in (("Spot 2 holes", 880, 84), ("Chamfer", 2600, 250)):
        assert (operations[name][-1].state.rpm, operations[name][-1].feed) == (rpm, feed)
    assert any("tools.spot chamfering in steel: speed 2600 rpm" in n for n in route.report.notices)


@pytest.mark.parametrize("post", ["haas", "grbl"])
def test_a_spot_drills_chamfer_is_not_drawn_as_drilling(post):
    route = pair(10, tools(spot=12, drill=10) | {"cut.chamfer": 0.3, "machine.post": post}, precise=False)
    ours, listed = route.proof.program, {tool.number: tool for tool in route.setup.tools}
    for program in (ours, replace(ours, roles={})):
        strokes = zip(program.moves, move_strokes(program, listed), strict=True)
        drawn = {(m.state.operation.split()[0].lower(), s == Drawn.DRILL) for m, s in strokes if m.feed}
        assert drawn == {("spot", True), ("drill", True), ("chamfer", False)}
