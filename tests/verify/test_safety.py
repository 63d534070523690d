"""Rapids, collisions, plunges, loose pieces, and the machine's limits."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from camgen.geometry.contour import circle, rectangle
from camgen.geometry.profile import disc
from camgen.model.errors import CannotJudge
from camgen.model.part import Hole, Pocket
from camgen.model.setup import Workholding
from camgen.model.solid import Prism
from camgen.verify.flat import verify_flat
from tests.support.posting import read
from tests.support.simulation import (
    DRILL,
    JAW,
    MILL,
    NUT,
    REAMER,
    Outcome,
    block_job,
    call,
    lap,
    mounted,
    program,
    round_job,
    simulate,
    with_tool,
)

DONE = lap(-8.5)
BASE = Workholding("base", "workholding.base.diameter", Prism(circle(60), -18, -8))


def test_a_rapid_meets_the_stock_as_it_then_is():
    cross = "G00 X24 Y-30\nZ-3\nX26\nY30 (HERE)\nZ20\n".replace("X26", "X25.5")
    assert simulate(cross + DONE, round_job()).fault("rapid").value == approx(3)
    assert simulate(DONE + cross, round_job()).failed == set()


@pytest.mark.parametrize(("x", "clear"), [(25, True), (24.98, False)])
def test_a_rapid_may_go_down_a_finished_wall_but_not_graze_it(x, clear):
    outcome = simulate(DONE + f"G00 X{x} Y0\nZ-8\nZ20", round_job())
    assert outcome.failed == (set() if clear else {"rapid"})


@pytest.mark.parametrize(("start", "end"), [("X-30 Y-30", "X70 Y0"), ("X-70 Y60", "X60 Y-5")])
def test_a_rapid_must_clear_the_nut_both_as_a_dog_leg_and_straight(start, end):
    post = Workholding("clamp 1", "workholding.clamps", Prism(circle(2, (-5, 27.5)), 0, 10))
    outcome = simulate(DONE + f"G00 {start}\nZ5\n{end} (HERE)\nZ20", round_job(NUT, post))
    assert "own speed" in outcome.fault("rapid").message


def test_a_rapid_down_and_across_may_drop_first():
    assert simulate(DONE + "G00 X0 Y0\nX100 Z-8 (HERE)\nZ20", round_job()).checks["rapid"].ok is False


def test_a_return_into_a_hole_is_clear_only_to_its_depth():
    job = block_job(holes=(Hole("hole 1", (0, 0), 6),))
    body = "G00 Z1\nG01 Z-5\nG00 Z1\nZ{} (HERE)\nG01 Z-13\nG00 Z20"
    assert simulate(body.format(-5), job, DRILL).failed == set()
    assert simulate(body.format(-5.2), job, DRILL).fault("rapid").value == approx(0.2)


def test_z_may_come_down_at_an_unknown_place_only_above_everything():
    text = program(DONE).replace("G00 X0. Y0.\nG43 H1 Z20.", "\nG00 G43 H1 Z20. (HERE)")
    assert Outcome(text, round_job()).failed == set()
    Outcome(text.replace("Z20. (HERE)", "Z9. (HERE)"), round_job()).fault("rapid")


def test_the_cutter_meets_a_nut_that_is_too_large():
    nut = replace(NUT, solid=Prism(circle(20.3), 0, 10))
    check = simulate(DONE.replace("G01 X25", "G01 X25 (HERE)"), round_job(nut)).fault("collision")
    assert check.value == approx(0.3, abs=0.001)
    assert all(word in check.message for word in ("cutter", "nut", nut.key))


def test_the_holder_meets_the_nut_only_when_it_is_low_enough():
    job = with_tool(round_job(), holder_diameter=40, flute_length=12, stickout=18)
    check = simulate(lap(-4) + DONE.replace("G01 X25", "G01 X25 (HERE)"), job).fault("collision")
    assert check.value == approx(0.5)
    assert all(word in check.message for word in ("holder", "nut", "tools.mill.stickout"))
    assert simulate(DONE, with_tool(job, stickout=18.6)).failed == set()


def test_only_the_workholding_of_the_stage_counts():
    clamp = Workholding("clamp 1", "workholding.clamps", Prism(rectangle(20, 10, (0, 25)), 0, 10), grips=True)
    job = round_job(clamp, replace(NUT, stages=(2,)))
    assert simulate("M00\nM03\n" + DONE, job).failed == set()
    assert "collision" in simulate(DONE, job).failed


def test_a_thick_shank_meets_the_stock_above_the_flutes():
    job = with_tool(round_job(), shank_diameter=12, flute_length=6)
    outcome = simulate(lap(-4) + DONE, job)
    assert outcome.checks["collision"].value == approx(2.5)
    assert "shank" in outcome.checks["collision"].message


def test_only_a_relieved_neck_may_follow_the_flutes_down_a_wall():
    plain = with_tool(round_job(), flute_length=6)
    relieved = with_tool(plain, shank_diameter=9.5)
    check = simulate(lap(-4) + DONE, plain).checks["flute_length"]
    assert (check.ok, check.value, check.limit) == (False, approx(8.5), 6)
    assert simulate(lap(-4) + DONE, relieved).failed == set()
    assert simulate(DONE, relieved).failed == {"flute_length"}


def test_a_sacrificial_base_may_be_cut_at_feed_only():
    spoil = round_job(NUT, replace(BASE, sacrificial=True))
    ramped = "G00 X35 Y0\nZ-7\nG01 X25 Z-8.5\nG02 I-25 J0\nG00 Z20\n"
    assert simulate(ramped, round_job(NUT, BASE)).checks["collision"].value == approx(0.5)
    assert simulate(ramped, spoil).failed == set()
    assert simulate(ramped + "X0 Y25\nZ-8.5\nZ20", spoil).failed == set()
    assert simulate(DONE, spoil).failed == {"rapid"}
    assert "collision" in simulate(ramped.replace("Z-8.5", "Z-18.5"), spoil).failed


@pytest.mark.parametrize(("way", "plunges"), [("Z-3", True), ("X1 Z-3", True), ("X20 Z-3", False)])
def test_an_end_mill_may_ramp_but_not_plunge(way, plunges):
    outcome = simulate(f"G00 Z0.5\nG01 {way} (HERE)\nG00 Z20", block_job())
    assert outcome.checks["plunge"].ok is not plunges
    assert not plunges or outcome.fault("plunge").value == approx(3)


def test_a_reamer_needs_a_drilled_hole():
    simulate("G85 X0 Y0 Z-11 R2 (HERE)\nG80", block_job(), REAMER).fault("plunge")


def test_a_drill_cannot_mill():
    simulate("G00 X-50\nZ-5\nG01 X-38 (HERE)\nG00 Z20", block_job(), DRILL).fault("tool")


@pytest.mark.parametrize("word", ["M05", "M04"])
def test_the_first_cut_without_the_spindle_is_named(word):
    body = f"{word}\nG01 X40\n" + lap(-4).replace("G01 X25", "G01 X25 (HERE)") + DONE
    simulate(body, round_job()).fault("spindle")


@pytest.mark.parametrize(
    ("name", "tool", "before", "word"),
    [
        ("tool", DRILL, "Z-3", "X"),
        ("plunge", MILL, "Z0", "Z-"),
        ("spindle", MILL, "X-8 Z0\nX0 Z-1\nM05", "X"),
    ],
)
def test_a_fault_made_in_blocks_smaller_than_a_graze_is_found(name, tool, before, word):
    job = block_job(pockets=(Pocket("pocket", disc(20), 5),))
    steps = "".join(f"{word}{count / 1000}\n" for count in range(1, 500))
    assert simulate(f"G00 Z1\nG01 {before}\n{steps}G00 Z20", job, tool).failed == {name, "stock_left"}


def test_feeding_through_air_needs_no_spindle():
    assert simulate(DONE + "M05\n" + DONE, round_job()).checks["spindle"].ok


def test_a_feed_move_needs_a_feed():
    Outcome(program(DONE.replace("G01 X25", "G01 X25 (HERE)")).replace(" F100.", ""), round_job()).fault(
        "feed"
    )


def test_a_tool_that_the_job_does_not_list_is_refused_at_its_call():
    body = call(replace(DRILL, number=9)).replace("M06", "M06 (HERE)") + DONE
    assert "T9" in simulate(DONE + body, round_job()).fault("tool").message


@pytest.mark.parametrize(
    ("block", "name", "value", "limit"),
    [
        ("G00 Y400", "travel", 425, 305),
        ("G02 I0 J150", "travel", 325, 305),
        ("S4500 G00 X40", "spindle_speed", 4500, 4000),
        ("G01 X40 F6000", "feed_limit", 6000, 5080),
        ("G93 G01 X45 F600", "feed_limit", 6000, 5080),
    ],
)
def test_the_machines_limits(block, name, value, limit):
    check = simulate(f"{DONE}{block} (HERE)\nG94", round_job()).fault(name)
    assert (check.value, check.limit) == approx((value, limit))


def test_a_rotary_move_is_timed_and_refused():
    outcome = simulate(f"{DONE}G00 A0\nG01 A90 F9000 (HERE)", round_job())
    assert outcome.fault("rotary_speed").value == approx(9000)
    outcome.fault("travel")


def test_what_the_control_refuses_is_in_the_report():
    assert simulate(DONE + "G02 X40 I1 J0", round_job()).failed


def bore(radius, then=""):
    helix = (
        f"G00 X{radius} Y0\nZ1\nG03 I-{radius} J0 Z-9\nI-{radius} J0\nI-{radius} J0 Z-9.9\nI-{radius} J0\n"
    )
    return f"{helix}G01 Y1 Z-10.5\nY0\nG03 I-{radius} J0 (HERE)\n{then}G00 Z20"


def test_a_slug_comes_free_even_if_it_is_milled_away_afterwards():
    job = block_job(pockets=(Pocket("window", disc(14.1)),))
    check = simulate(bore(9, "G01 X0\n"), job).fault("loose")
    assert check.value == approx(math.pi * 4**2, rel=0.05)
    assert check.position[:2] == approx((0, 0), abs=1)


def test_a_core_thinner_than_a_chip_may_fall():
    assert simulate(bore(5.3), block_job()).checks["loose"].ok


def test_a_slug_on_a_foot_is_stock_left_and_not_loose():
    part, setup = block_job(pockets=(Pocket("window", disc(14)),))
    part, setup = replace(part, thickness=6), setup
    body = "G00 X9 Y0\nZ1\nG03 I-9 J0 Z-6.5\nI-9 J0\nG00 Z20"
    assert simulate(body, (part, setup)).failed == {"stock_left"}


def test_the_frame_of_a_plate_must_be_held_as_well_as_the_part():
    plate = Prism(rectangle(80, 80), -8, 0)
    clamp = Workholding(
        "clamp 1", "workholding.clamps", Prism(rectangle(10, 10, (40, 40)), 0, 10), grips=True
    )
    body = "G00 X25 Y0\nZ1\nG02 I-25 J0 Z-8.5\nI-25 J0 (HERE)\nG00 Z20"
    part = round_job()[0]
    assert simulate(body, (part, mounted(plate, NUT, clamp))).failed == set()
    assert simulate(body, (part, mounted(plate, clamp))).fault("loose").value == approx(
        400 * math.pi, rel=0.01
    )
    frame = simulate(body, (part, mounted(plate, NUT))).fault("loose")
    assert frame.value == approx(6400 - 900 * math.pi, rel=0.01)


def test_a_piece_comes_free_when_its_clamp_is_taken_away():
    plate = Prism(rectangle(80, 60), -8, 0)
    job = (
        round_job()[0],
        mounted(plate, replace(NUT, stages=(1, 2)), replace(JAW, solid=Prism(JAW.solid.outline, -30, -7.9))),
    )
    body = "G00 X-50 Y-20\nZ-8.5\nG01 X-45\nG00 Z20\n"
    assert simulate(body + "M00\nM03\n" + body, job).checks["loose"].ok
    job = (
        job[0],
        replace(job[1], workholding=(NUT, replace(NUT, stages=(2,), solid=Prism(circle(2, (90, 0)), 0, 5)))),
    )
    assert not simulate(body + "M00\nM03\n" + body, job).checks["loose"].ok


def test_progress_runs_from_nothing_to_all():
    shares = []
    verify_flat(read(program(DONE)), *round_job(), progress=shares.append)
    assert (shares[0], shares[-1], shares) == (0, 1, sorted(shares))


def test_a_stop_that_the_job_does_not_know_takes_no_workholding_away():
    nut = replace(NUT, solid=Prism(circle(20.3), 0, 10))
    assert "collision" in simulate("M00\nM03\n" + DONE, round_job(nut)).failed
    job = round_job(NUT, replace(nut, stages=(2,)))
    outcome = simulate("M00 (HERE)\nM00\nM03\n" + DONE, job)
    assert "collision" in outcome.failed
    assert f"at line {outcome.marked}." in outcome.verdict.report.notices[0]


def test_a_tool_may_not_be_changed_down_in_the_work():
    text = program(DONE + "G00 Z-3\nT2 M06 (HERE)")
    Outcome(text, round_job(), "fanuc").fault("tool")
    assert Outcome(text, round_job(), "haas").failed == set()  # its M06 takes Z home first


@pytest.mark.parametrize("y", [0, 0.05, 0.11, 0.17])
def test_a_rapid_may_not_run_through_a_thin_rib(y):
    body = f"G00 X-50 Y{y + 5.02:.2f}\nZ-2\nG01 X50\nY{y - 5.02:.2f}\nX-50\nG00 Y1\nX50 (HERE)\nZ20"
    assert simulate(body, block_job()).fault("rapid").value == approx(2)


def test_a_path_too_long_to_follow_cannot_be_judged():
    with pytest.raises(CannotJudge, match="limit of 1,500,000"):
        simulate("G01 Z-1\n" + "X40000\nX0\n" * 200, round_job())
