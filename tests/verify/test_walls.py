"""Gouge, stock left and bridges, on programs whose error follows from a formula."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from camgen.geometry.contour import circle, polygon, rectangle
from camgen.geometry.profile import disc, exact
from camgen.model.part import Hole, Pocket
from camgen.model.setup import Tab, Workholding
from camgen.model.solid import Prism
from tests.support.simulation import (
    BALL,
    CHAMFER,
    DRILL,
    MILL,
    REAMER,
    SPOT,
    block_job,
    call,
    lap,
    mounted,
    round_job,
    simulate,
)

MICRON = 3e-4
SLOT = Pocket("slot", exact(rectangle(40, 20)), 3)
ROUND = Pocket("recess", disc(18), 3)


def marked(body, block):
    return body.replace(block, f"{block} (HERE)", 1)


def rings(z, *radii):
    """A helix from the top at the first radius, then a circle at each."""
    body = f"G00 X{radii[0]} Y0\nZ1\nG03 I-{radii[0]} J0 Z{z / 2}\nI-{radii[0]} J0 Z{z}\n"
    return body + "".join(f"G01 X{radius}\nG03 I-{radius} J0\n" for radius in radii) + "G00 Z20\n"


def test_a_true_disc_passes_with_no_error():
    outcome = simulate(lap(-4) + lap(-8.5), round_job())
    assert outcome.failed == set()
    assert outcome.figures["max_gouge"] == approx(0, abs=1e-4)
    assert outcome.figures["max_stock_left"] == approx(0, abs=1e-4)
    assert outcome.figures["lowest_z"] == -8.5


@pytest.mark.parametrize("error", [0.001, 0.003, 0.01, 0.5, 1.5])
def test_a_wrong_radius_is_measured_both_ways(error):
    small = simulate(lap(-8.5, 25 - error), round_job())
    large = simulate(lap(-8.5, 25 + error), round_job())
    assert small.figures["max_gouge"] == approx(error, abs=MICRON)
    assert large.figures["max_stock_left"] == approx(error, abs=MICRON)
    assert small.failed == ({"gouge"} if error > 0.002 else set())
    assert large.failed == ({"stock_left"} if error > 0.002 else set())
    assert small.verdict.walls[0].errors == approx(-error, abs=MICRON)
    assert large.verdict.walls[0].errors == approx(error, abs=MICRON)


def test_a_gouge_at_one_level_is_found_at_its_line():
    body = lap(-4) + "G00 X35 Y0\nZ-1\nG01 X24.99 (HERE)\nX35\nG00 Z20\n" + lap(-8.5)
    check = simulate(body, round_job()).fault("gouge")
    assert check.value == approx(0.01, abs=MICRON)
    assert check.position[:2] == approx((20, 0), abs=0.1)


def test_a_shallow_wide_gouge_does_not_hide_a_deep_one():
    body = lap(-0.01, 23) + marked(lap(-8.5, 24.5), "G01 X24.5")
    assert simulate(body, round_job()).fault("gouge").value == approx(0.5, abs=MICRON)


@pytest.mark.parametrize("z", [-7.99, -7.5, -6.5])
def test_a_missing_last_level_shows(z):
    outcome = simulate(lap(z), round_job())
    assert outcome.failed == {"stock_left"}
    assert outcome.figures["max_stock_left"] == approx(8 + z, abs=MICRON)


def test_a_lap_that_stops_short_leaves_a_cusp():
    angle = 0.05
    end = f"X{25 * math.cos(angle):.3f} Y{25 * math.sin(angle):.3f}"
    outcome = simulate(f"G00 X35 Y0\nZ-8.5\nG01 X25\nG02 {end} I-25 J0\nG00 Z20", round_job())
    reach = math.sqrt(25**2 + 20**2 - 2 * 25 * 20 * math.cos(angle / 2))
    assert outcome.checks["stock_left"].value == approx(reach - 5, abs=MICRON)


def test_a_helix_alone_leaves_a_wedge_at_the_foot():
    body = "G00 X35 Y0\nZ-4\nG01 X25\nG02 I-25 J0 Z-8.5\n"
    assert simulate(body + "G00 Z20", round_job()).failed == {"stock_left"}
    assert simulate(body + "I-25 J0\nG00 Z20", round_job()).failed == set()


def test_a_program_that_cuts_nothing_fails():
    assert simulate("", round_job()).failed == {"stock_left"}


def test_a_blank_smaller_than_the_part_fails():
    part, setup = round_job()
    outcome = simulate(lap(-8.5), (part, mounted(Prism(circle(19.9), -8, 0), *setup.workholding)))
    assert outcome.checks["gouge"].value == approx(0.1, abs=MICRON)


@pytest.mark.parametrize("tool", [MILL, DRILL, BALL, SPOT])
def test_a_cut_far_from_any_wall_is_a_gouge(tool):
    outcome = simulate("G00 X3 Y4\nZ1\nG01 Z-0.01 (HERE)\nG00 Z20", block_job(), tool)
    assert outcome.fault("gouge").value == approx(0.01)


@pytest.mark.parametrize(("plane", "arc"), [("G18", "G02 X10 I10 K7.5"), ("G19", "G03 Y10 J10 K7.5")])
def test_an_upright_arc_dips_between_its_ends(plane, arc):
    start = "X-10 Y0" if plane == "G18" else "X0 Y-10"
    outcome = simulate(f"G00 {start}\nZ4.9\n{plane} {arc} (HERE)\nG17 G00 Z20", block_job())
    assert outcome.fault("gouge").value == approx(0.1, abs=MICRON)
    assert outcome.figures["lowest_z"] == approx(-0.1)


def test_a_ball_leaves_its_fillet_unless_it_goes_through():
    assert simulate(lap(-11, 23), round_job(), BALL).failed == set()
    outcome = simulate(lap(-10, 23), round_job(), BALL)
    assert outcome.checks["stock_left"].value == approx(3 - math.sqrt(8), abs=0.001)


def test_a_ramping_ball_gouges_by_its_section_at_the_top():
    outcome = simulate("G00 X-20 Y-32\nZ1\nG01 X20 Z-1 (HERE)\nG00 Z20", block_job(), BALL)
    assert outcome.fault("gouge").value == approx(math.sqrt(5) - 2, abs=0.004)


def test_a_cleared_pocket_passes():
    assert simulate(rings(-3, 4, 13), block_job(pockets=(ROUND,))).failed == set()


@pytest.mark.parametrize("radii", [(4, 13), (2.99, 13), (5.02, 13)])
def test_a_floor_too_high_a_ridge_and_a_pip_are_stock(radii):
    z = -2.99 if radii == (4, 13) else -3
    body = rings(z, *radii).replace(
        "G01 X13", "G00 Z1\nX13\nG03 I-13 J0 Z-3\nG01 X13" if z == -3 else "G01 X13"
    )
    outcome = simulate(body, block_job(pockets=(ROUND,)))
    assert outcome.failed == {"stock_left"}
    assert outcome.checks["stock_left"].value == approx(0.01 if z > -3 else 3, abs=0.001)


def test_a_floor_too_low_is_a_gouge():
    assert simulate(rings(-3.01, 4, 13), block_job(pockets=(ROUND,))).checks["gouge"].value == approx(0.01)


def test_an_island_must_stay():
    job = block_job(pockets=(replace(ROUND, islands=(disc(8),)),))
    assert simulate(rings(-3, 13), job).failed == set()
    assert simulate(rings(-3, 12.9, 13), job).checks["gouge"].value == approx(0.1, abs=MICRON)


def test_a_faced_top_is_checked_all_over():
    def facing(*ys):
        return "G00 X-50 Y-27\nZ-0.5\n" + "".join(f"G01 Y{y}\nX{50 * (-1) ** k}\n" for k, y in enumerate(ys))

    job = block_job(top=-0.5)
    assert simulate(facing(-27, -18, -9, 0, 9, 18, 27), job).failed == set()
    check = simulate(facing(-27, -18, -9, 1.02, 9, 18, 27), job).checks["stock_left"]
    assert (check.value, check.position[1]) == approx((0.5, -3.99), abs=0.01)


def test_corners_are_accepted_only_on_request_and_only_as_the_cutter_leaves_them():
    def pocket(x):
        return f"G00 X-15 Y0\nZ0.5\nG01 X15 Z-3\nY5\nX-15\nY-5\nX{x}\nX15 Y-4\nY0\nX-15\nG00 Z20"

    square = pocket(15)
    outcome = simulate(square, block_job(pockets=(SLOT,), tools=(MILL,)))
    assert outcome.checks["stock_left"].value == approx(5 * (math.sqrt(2) - 1), abs=MICRON)
    accepting = block_job(pockets=(SLOT,), tools=(MILL,), accept_corners=True)
    outcome = simulate(square, accepting)
    assert (outcome.failed, outcome.figures["max_stock_left"]) == (set(), approx(0, abs=MICRON))
    assert outcome.figures["corner_stock"] == approx(5 * (math.sqrt(2) - 1), abs=MICRON)
    assert simulate(pocket(14), accepting).failed == {"stock_left"}
    smaller_listed = block_job(
        pockets=(SLOT,), tools=(MILL, replace(MILL, number=2, diameter=6)), accept_corners=True
    )
    assert simulate(square, smaller_listed).failed == {"stock_left"}


def test_a_drill_must_take_its_shoulder_through():
    job, cone = block_job(holes=(Hole("hole 1", (0, 0), 6),)), 3 / math.tan(math.radians(59))
    assert simulate(f"G83 X0 Y0 Z{-10.01 - cone:.3f} R2 Q3\nG80", job, DRILL).failed == set()
    assert simulate(f"G81 X0 Y0 Z{-9.9 - cone:.3f} R2\nG80", job, DRILL).failed == {"stock_left"}
    assert simulate("G81 X0.01 Y0 Z-13 R2 (HERE)\nG80", job, DRILL).fault("gouge").value == approx(
        0.01, abs=MICRON
    )


def test_a_drills_point_may_go_below_a_blind_hole_that_is_not_precise():
    body = "G81 X0 Y0 Z-6.803 R2\nG80"
    assert simulate(body, block_job(holes=(Hole("bolt 1", (0, 0), 6, 5, False),)), DRILL).failed == set()
    assert simulate(body, block_job(holes=(Hole("hole 1", (0, 0), 6, 5),)), DRILL).failed == {"gouge"}


@pytest.mark.parametrize(("depth", "chamfer", "passes"), [(3, 0, True), (3.4, 0, False), (3.4, 0.3, True)])
def test_a_spot_may_be_as_wide_as_its_hole_and_chamfer(depth, chamfer, passes):
    drill = call(DRILL) + "G81 X0 Y0 Z-13 R2\nG80\n" + call(REAMER) + "G85 X0 Y0 Z-11 R2\nG80\n"
    job = block_job(holes=(Hole("hole 1", (0, 0), 6.2),), chamfer=chamfer)
    outcome = simulate(f"G81 X0 Y0 Z-{depth} R2\nG80\n{drill}", job, SPOT)
    assert outcome.failed == (set() if passes else {"gouge"})


def test_a_chamfer_may_be_no_larger_than_asked_and_no_step():
    job, body = round_job(chamfer=0.5), lap(-8.5) + call(CHAMFER)
    assert simulate(body + lap(-1.5, 21), job).failed == set()
    assert simulate(body + lap(-1.52, 21), job).checks["gouge"].value == approx(
        0.02 / math.sqrt(2), abs=MICRON
    )
    assert simulate(lap(-8.5) + lap(-0.4, 24.6), job).failed == {"gouge"}


def test_a_seat_may_break_into_a_pocket():
    job = block_job(holes=(Hole("pin 1", (18, 0), 6, 3),), pockets=(ROUND,), min_bridge=1)
    small = replace(MILL, name="small", number=2, diameter=4)
    job = job[0], replace(job[1], tools=(MILL, small))
    seat = call(small) + "G00 X10 Y0\nZ-2\nG01 Z-3\nX19\nG03 I-1 J0\nG00 Z20"
    assert simulate(rings(-3, 4, 13) + seat, job).failed == set()
    assert simulate(rings(-3, 4, 13), job).failed == {"stock_left"}


def test_a_gouge_can_make_a_bridge_too_thin():
    job = block_job(holes=(Hole("hole 1", (0, 0), 6), Hole("hole 2", (8, 0), 6)), min_bridge=2)
    good = simulate("G81 X0 Y0 Z-13 R2\nX8\nG80", job, DRILL)
    assert (good.failed, good.checks["bridge"].value) == (set(), approx(2, abs=MICRON))
    check = simulate("G81 X0 Y0 Z-13 R2\nX7.7 (HERE)\nG80", job, DRILL).fault("bridge")
    assert check.value == approx(1.7, abs=0.001)
    assert "hole 1 and hole 2" in check.message


def tabbed(height=2, half_angle=18):
    """The disc cut from a plate, with one tab 5 by 2 at -X. The cutter just clears it at 17.5°."""
    clamp = Workholding(
        "clamp 1", "workholding.clamps", Prism(rectangle(10, 10, (40, 40)), 0, 10), grips=True
    )
    setup = mounted(
        Prism(rectangle(90, 90), -8, 0), clamp, tools=(MILL,), tabs=(Tab((-20, 0), (-1, 0), 5, 2),)
    )
    x, y = -25 * math.cos(math.radians(half_angle)), 25 * math.sin(math.radians(half_angle))
    body = (
        f"G00 X{x:.3f} Y{-y:.3f}\nZ1\nG02 I{-x:.3f} J{y:.3f} Z{height - 8}\nI{-x:.3f} J{y:.3f} (HERE)\n"
        f"G03 X{x:.3f} Y{y:.3f} I{-x:.3f} J{y:.3f} Z-8.5\nG02 X{x:.3f} Y{-y:.3f} I{-x:.3f} J{-y:.3f}\nG00 Z20"
    )
    return simulate(body, (round_job()[0], setup))


def test_stock_may_stay_at_a_tab_but_no_wider_and_no_taller():
    assert tabbed().failed == set()
    assert tabbed(half_angle=22).failed == {"stock_left"}
    assert tabbed(height=3).failed == {"stock_left"}


def test_a_tab_cut_thin_does_not_hold():
    assert tabbed(height=0.3).fault("loose").value == approx(1.7)


@pytest.mark.parametrize(
    "features",
    [
        {"holes": (Hole("hole 1", (30, 0), 6),), "pockets": (ROUND,)},
        {"pockets": (ROUND, Pocket("keyway", exact(rectangle(4, 12, (30, 0))), 3))},
    ],
)
@pytest.mark.parametrize("accept", [False, True])
def test_a_feature_left_uncut_is_no_corner(features, accept):
    outcome = simulate(rings(-3, 4, 13), block_job(**features, tools=(MILL,), accept_corners=accept))
    assert outcome.failed == {"stock_left"}
    assert outcome.checks["stock_left"].position[0] > 26


@pytest.mark.parametrize(("z", "width"), [(1, 0), (-1.2, 0.2), (-1.5, 0.5)])
def test_a_missing_chamfer_is_advice(z, width):
    outcome = simulate(lap(-8.5) + call(CHAMFER) + lap(z, 21), round_job(chamfer=0.5))
    check = outcome.checks["chamfer"]
    assert (outcome.failed, check.ok, check.value) == (set(), width == 0.5, approx(width, abs=MICRON))


@pytest.mark.parametrize(("width", "failed"), [(3.7, set()), (10, set()), (10.1, {"stock_left"})])
def test_a_neck_that_the_cutter_cannot_enter_with_room_to_spare_counts_as_a_corner(width, failed):
    right = [(20, -10), (20, 10), (width / 2, 10), (width / 2, 22)]
    pocket = Pocket("slot", exact(polygon(right + [(-x, y) for x, y in reversed(right)])), 3)
    dip = 5 - math.sqrt(max(25 - width**2 / 4, 0))
    body = (
        f"G00 X-15 Y0\nZ0.5\nG01 X15 Z-3\nY5\nX-15\nY-5\nX15\nY0\nX-15\nX0\nY{5 + dip - 0.0005:.3f}\nG00 Z20"
    )
    assert simulate(body, block_job(pockets=(pocket,), tools=(MILL,), accept_corners=True)).failed == failed
