import math
from itertools import pairwise

import numpy as np
import pytest

from camgen.geometry.contour import polygon
from camgen.geometry.profile import disc, exact
from camgen.model.move import MoveKind
from camgen.model.part import FlatPart, Outline
from camgen.model.toolpath import Role
from tests.support.planning import (
    STRATEGIES,
    heading,
    length,
    proved,
    refused,
    routed,
    sample,
    tools,
    with_role,
)

QUICK = {"cut.stepover": 3, "cut.stepdown": 8}
BOSS = FlatPart("boss", 6, Outline(disc(20)))
PLATE = {"stock.length": 130, "stock.width": 130, "workholding.tabs": {"count": 4, "width": 5, "height": 2}}
SOFT_PLATE = {"stock.material": "aluminium", "cut.accept_corners": True}


def notched(width, depth=12):
    half, floor = width / 2, 20 - depth
    corners = [
        (-30, -20),
        (30, -20),
        (30, 20),
        (half, 20),
        (half, floor),
        (-half, floor),
        (-half, 20),
        (-30, 20),
    ]
    return FlatPart("notched", 4, Outline(exact(polygon(corners))))


def test_the_published_passes_are_centre_curves_half_a_millimetre_apart():
    route = sample("satellite")
    (moves,) = proved(route).values()
    assert sorted({move.end[2] for move in moves if move.kind is MoveKind.ARC}) == [-8.5, -6, -4, -2]
    level = [move for move in moves if move.start[2] == move.end[2] == -2]
    roots = sorted(
        abs(move.centre[1] - math.dist(move.centre, move.end[:2]))
        for move in level
        if move.centre and move.sweep > 0 and move.start[0] < 0 < move.end[0] and move.end[1] > 0
    )
    assert roots == pytest.approx(np.arange(50, 55.1, 0.5) - 2.5, abs=0.03)


@pytest.mark.parametrize("strategy", ["epicycloid", "offset"])
@pytest.mark.parametrize("diameter", [4, 12.58])
def test_any_cutter_that_fits_the_root_will_do(strategy, diameter):
    route = sample("satellite", QUICK | {"cut.strategy": strategy, "tools.mill.diameter": diameter})
    assert list(proved(route)) == ["Mill outline"]


def test_the_cutter_comes_down_outside_the_blank_and_crosses_above_the_nut():
    route = sample("satellite", {"cut.stepover": 2, "cut.clearance": 3, "cut.breakthrough": 1.25})
    (moves,) = proved(route).values()
    descents = [move for move in moves if move.end[2] < move.start[2]]
    assert min(math.hypot(*move.end[:2]) for move in descents) > 48 + 5
    assert min(move.end[2] for move in moves) == -9.25
    rapids = [move for move in route.proof.program.moves if move.kind is MoveKind.RAPID]
    assert min(move.end[2] for move in rapids if length(move) > 0) == 14 + 3


@pytest.mark.parametrize("springs", [0, 2])
def test_the_lap_has_tangent_leads_and_overlaps(springs):
    keys = tools(mill=8) | {
        "cut.finish_allowance": 0.3,
        "cut.spring_passes": springs,
        "cut.strategy": "offset",
    }
    route = routed(BOSS, keys | {"cut.stepdown": 2, "stock.diameter": 44})
    operations = proved(route)
    moves = [move for move in operations["Finish outline"] if length(move)]
    assert {move.end[2] for move in moves} == {-6.5}
    assert all(move.kind is MoveKind.ARC for move in moves)
    assert all(math.cos(heading(a, 1) - heading(b, 0)) > math.cos(0.002) for a, b in pairwise(moves))
    lap = sum(map(length, with_role(route, moves, Role.FINISH)))
    assert 0.2 < lap - (1 + springs) * 2 * math.pi * 24 < 2
    nearest = min(math.hypot(*move.end[:2]) for move in operations["Rough outline"])
    assert nearest == pytest.approx(24.3, abs=0.03)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_rectangular_blank_is_faced_and_cleared_from_its_corners(strategy):
    keys = {"stock.length": 70, "stock.width": 44, "stock.thickness": 15, "stock.facing": 2}
    route = routed(BOSS, keys | tools(mill=10) | {"cut.strategy": strategy})
    assert min(move.end[2] for move in proved(route)["Face"]) == -2
    cleared = 70 * 44 * 8.5 - math.pi * 20**2 * 6.5
    assert route.proof.report.values["removed_volume"] == pytest.approx(cleared, rel=0.02)


def test_under_clamps_only_the_part_is_faced():
    route = routed(BOSS, PLATE | tools(mill=8) | {"stock.thickness": 7})
    assert max(math.hypot(*move.end[:2]) for move in proved(route)["Face"]) < 21


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_small_cutter_roughs_only_what_the_large_one_left(strategy):
    keys = tools(large=20, small=6) | {"cut.strategy": strategy, "stock.diameter": 110}
    route = sample("satellite-minimal", keys)
    operations = proved(route)
    assert [(o.name, o.tool.name) for o in route.plan().operations] == [
        ("Rough outline", "large"),
        ("Rough rest of outline", "small"),
        ("Finish outline", "small"),
    ]
    rest = with_role(route, operations["Rough rest of outline"], Role.ROUGH)
    from_roots = [abs(math.remainder(math.atan2(*move.end[:2]), math.tau / 11)) for move in rest]
    assert max(from_roots) < 0.35 * math.tau / 11


def test_a_plate_keeps_its_frame_and_its_tabs_are_passed_at_their_height():
    route = routed(BOSS, PLATE | tools(mill=6))
    moves = [move for run in proved(route).values() for move in run]
    assert max(math.hypot(*move.end[:2]) for move in moves) < 20 + 6
    low = np.array([move.end[:2] for move in moves if move.end[2] < -4])
    for tab in route.setup.tabs:
        along = low @ np.array([-tab.outward[1], tab.outward[0]])
        assert np.abs(along[low @ tab.outward > 0]).min() == pytest.approx(2.5 + 3, abs=0.05)


@pytest.mark.parametrize("count", [2, 3, 5])
@pytest.mark.parametrize("width", [2, 3])
def test_no_tab_is_put_in_a_slot(width, count):
    route = routed(notched(width, 25), tools(mill=3) | SOFT_PLATE | {"workholding.tabs.count": count})
    proved(route)
    assert all(
        max(abs(x) / 30, abs(y) / 20) == pytest.approx(1) for x, y in (t.position for t in route.setup.tabs)
    )


def test_a_tab_on_a_thin_point_keeps_no_stock_on_its_other_side():
    points = [complex(30 if k % 2 == 0 else 7) * 1j ** (k / 2) for k in range(8)]
    star = FlatPart("star", 4, Outline(exact(polygon([(point.real, point.imag) for point in points]))))
    proved(routed(star, tools(mill=3) | SOFT_PLATE | {"workholding.tabs.count": 4}))


@pytest.mark.parametrize("listed", [tools(mill=2), tools(large=4, mill=2)])
def test_tabs_wider_than_the_teeth_shut_off_the_gaps_beside_them(listed):
    flanks = [(11, -0.14), (13.4, -0.12), (16, -0.03), (16, 0.03), (13.4, 0.12), (11, 0.14)]
    turns = [(radius, angle + tooth * math.tau / 12) for tooth in range(12) for radius, angle in flanks]
    gear = FlatPart(
        "gear", 3, Outline(exact(polygon([(r * math.cos(a), r * math.sin(a)) for r, a in turns])))
    )
    route = routed(gear, listed | SOFT_PLATE | {"workholding.tabs.count": 3})
    proved(route)
    assert [np.dot(tab.position, tab.outward) for tab in route.setup.tabs] == pytest.approx([16] * 3, abs=0.1)


def test_an_arbor_in_a_clamped_plate_needs_no_tabs():
    keys = QUICK | {"stock.diameter": 150, "workholding.clamps": {}, "workholding.base.sacrificial": True}
    route = sample("satellite", keys | {"workholding.base.diameter": 150, "cut.stepdown": 4})
    assert (list(proved(route)), route.setup.tabs) == (["Rough outline", "Finish outline"], ())
    assert route.proof.report.values["removed_volume"] < 8 * math.pi * (62**2 - 42.5**2)


def test_a_sharp_corner_is_refused_with_its_place_until_it_is_accepted():
    error = refused(routed(notched(10), tools(mill=6)))
    assert (error.name, abs(error.position[0]), error.position[1]) == ("cutter_diameter", 5, 8)
    assert f"leaves {3 * (math.sqrt(2) - 1):.3f} mm" in error.message
    assert "cut.accept_corners" in error.message
    route = routed(notched(10), tools(mill=6) | {"cut.accept_corners": True})
    proved(route)
    assert [check.name for check in route.report.checks if not check.ok] == ["cutter_diameter"]


def test_a_slot_as_wide_as_the_cutter_is_cut_in_steps():
    route = routed(notched(6), tools(mill=6) | {"cut.accept_corners": True, "cut.strategy": "offset"})
    ends = [move.end for move in proved(route)["Finish outline"] if abs(move.end[0]) < 0.01]
    assert len({z for _, y, z, _ in ends if y == pytest.approx(8 + 3, abs=0.002)}) > 1


def test_a_default_cutter_enters_the_narrowest_slot():
    route = routed(notched(3, depth=5), {"cut.accept_corners": True})
    proved(route)
    assert route.setup.tools[-1].diameter < 3
