"""Rapids, collisions, limits and figures for turned parts, with programs written by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from camgen.model.errors import CannotJudge
from camgen.model.groove import End
from camgen.model.solid import Axis
from tests.support.simulation import MARK, with_tool
from tests.support.turned import (
    BALL,
    CHUCK,
    DRILL,
    MANDREL,
    SMALL_MILL,
    barrel,
    blocks,
    disc,
    groove_lines,
    held,
    holes,
    ring,
    simulate,
    slot,
    wave,
)

GOOD = groove_lines(step=3)


def test_a_lost_retract():
    outcome = simulate([*GOOD[:-1], f"G94 G00 X20 {MARK}"], barrel())
    assert outcome.fault("rapid").value == pytest.approx(3, abs=0.05)
    assert outcome.failed == {"rapid"}


def test_a_rotary_rapid_in_the_cut():
    outcome = simulate([*GOOD[:-1], f"G94 G00 A750 {MARK}", "Z40"], barrel())
    assert outcome.fault("rapid").value == pytest.approx(3, abs=0.1)


def test_a_rapid_may_go_only_where_the_stock_is_already_gone():
    down = ["G00 X4 A90", f"Z12.1 {MARK}", "Z40", "X0 A0"]
    assert simulate([*GOOD, "G00 X4 A810", *down[1:3]], barrel()).failed == set()
    assert simulate([*down, *GOOD], barrel()).fault("rapid").value == pytest.approx(2.9, abs=0.1)


def test_a_rapid_through_the_finishing_allowance():
    lines = [*groove_lines(12.05, step=3), "G00 X4 A810", f"Z12.005 {MARK}", "Z40"]
    assert simulate(lines, barrel()).fault("rapid").value < 0.05


def test_a_rapid_that_is_clear_only_if_a_keeps_in_step():
    """Along the groove with a thin cutter: X arrives long before A does."""
    lines = [*GOOD, "G53 G00 Z0", "T4 M06", "S1000 M03 G00 X-2 Y0 A690", "G43 H4 Z13"]
    along = [f"X{wave(a):.3f} A{a}" for a in range(700, 751, 10)]
    assert simulate([*lines, *along, "Z40"], barrel()).failed == set()
    check = simulate([*lines, f"X2 A750 {MARK}", "Z40"], barrel()).fault("rapid")
    assert "its own speed" in check.message


def test_the_angle_must_be_known_before_the_tool_comes_down():
    assert simulate([f"G00 Z16 {MARK}", "A0", *GOOD], barrel(), a="").fault("rapid")
    assert simulate(["G00 A0", *GOOD], barrel(), a="").failed == set()


@pytest.mark.parametrize(("name", "low", "high"), [("chuck", -50, -19), ("tailstock", 19, 60)])
def test_the_holder_meets_chuck_or_tailstock(name, low, high):
    """The holder is 32 wide and reaches X±20 at the crests. Its face is at Z39 at the floor."""
    assert simulate(GOOD, barrel(workholding=[held(name, 77.9, low, high)])).failed == set()
    outcome = simulate(GOOD, barrel(workholding=[held(name, 82, low, high)]))
    check = outcome.checks["collision"]
    assert outcome.failed == {"collision"}
    assert check.value == pytest.approx(1, abs=0.01)
    assert f"holder of T1 runs 1.000 mm into the {name}" in check.message
    assert check.position[0] == pytest.approx(low if low > 0 else high, abs=0.1)


def test_cutter_and_rapids_against_the_mandrel():
    beside = [*GOOD, "G00 X-16", "Z8.5"]
    assert simulate([*beside, "G01 Z8.01 F100", "G00 Z40"], barrel()).checks["collision"].ok
    hit = simulate([*beside, f"G01 Z7.9 F100 {MARK}", "G00 Z40"], barrel()).fault("collision")
    assert hit.value == pytest.approx(0.1, abs=0.005)
    assert "chuck" in simulate([*GOOD, "G00 Z30", f"X-45 {MARK}", "Z60"], barrel()).fault("rapid").message


def test_an_extra_stop_does_not_take_the_chuck_away():
    assert simulate([*GOOD, "M00", "G00 Z30", f"X-45 {MARK}", "Z60"], barrel()).fault("rapid")


def test_the_holder_against_the_jaws_of_an_upright_chuck():
    part, setup = disc()
    jaws = held("chuck", 60, -20, 25.5, 47, Axis.Z)  # the holder reaches radius 24, with its face at Z25
    lines = f"G00 X8\nZ1\nG02 I-8 J0 Z-1.4\nG01 Z-2 {MARK}\nG02 I-8 J0\nG00 Z40"
    outcome = simulate(lines, (part, replace(setup, workholding=(jaws,))), BALL)
    assert outcome.fault("collision").value == pytest.approx(0.5, abs=0.01)


def test_short_flutes_a_thick_shank_and_a_short_stickout():
    short = simulate(GOOD, with_tool(barrel(), flute_length=2.5))
    assert short.failed == {"flute_length"}
    assert short.checks["flute_length"].value == pytest.approx(3, abs=0.02)
    in_two_levels = [*groove_lines(13.5, step=3), "G00 A0", *GOOD]
    assert "flute_length" in simulate(in_two_levels, with_tool(barrel(), flute_length=2.5)).failed
    relieved = with_tool(barrel(), flute_length=2.5, shank_diameter=5.8)
    assert simulate(in_two_levels, relieved).checks["flute_length"].ok
    thick = simulate(GOOD, with_tool(barrel(), flute_length=2.5, shank_diameter=8))
    assert thick.checks["collision"].value == pytest.approx(0.5, abs=0.02)
    stubby = simulate(GOOD, with_tool(barrel(workholding=()), flute_length=2, stickout=2.2))
    assert "holder" in stubby.checks["collision"].message
    assert stubby.checks["collision"].value == pytest.approx(0.8, abs=0.02)


@pytest.mark.parametrize(("job", "tool"), [(barrel(), None), (barrel(End.BALL), BALL)])
def test_a_straight_plunge(job, tool):
    angles = np.arange(3, 361, 3)
    lines = ["G00 Z16", f"G01 Z12 {MARK}", *blocks(wave(angles), 0, 12, angles), "G94 G00 Z40"]
    outcome = simulate(lines, job, *[tool] * bool(tool))
    assert outcome.fault("plunge").value == pytest.approx(3, abs=0.3)
    assert outcome.failed == {"plunge"}


def test_a_ball_may_go_straight_down_through_an_allowance_but_not_in_small_steps_through_stock():
    rough = "G00 X8\nZ1\nG02 I-8 J0 Z-1.6\nG02 I-8 J0\nG00 Z1\n"
    assert simulate(f"{rough}G01 Z-2\nG02 I-8 J0\nG00 Z20", disc(), BALL).failed == set()
    steps = "".join(f"G01 Z-{depth / 10}\n" for depth in range(21))
    assert simulate(f"G00 X8\nZ1\n{steps}G02 I-8 J0\nG00 Z20", disc(), BALL).failed == {"plunge"}


def test_cutting_with_the_spindle_off():
    lines = [*GOOD[:60], "M05", GOOD[60] + MARK, *GOOD[61:]]
    assert "stopped" in simulate(lines, barrel()).fault("spindle").message
    again = np.arange(720, 800, 3)
    assert simulate([*GOOD[:-1], "M05", *blocks(wave(again), 0, 12, again)], barrel()).failed == set()


def test_a_drill_may_peck_into_the_sleeve_but_not_turn_in_its_hole():
    job = ring(*holes(0))
    assert simulate("G83 Z9 R16 Q1\nG80", job, DRILL).failed == set()
    assert "sleeve" in simulate(f"G00 Z16\nG01 Z9\nG00 Z8 {MARK}\nZ40", job, DRILL).fault("rapid").message
    assert simulate(f"G00 Z16\nG01 Z10\nA5 {MARK}\nG00 Z40", job, DRILL).fault("tool")
    part, setup = job
    hard = replace(setup, workholding=tuple(replace(item, sacrificial=False) for item in setup.workholding))
    assert simulate(f"G00 Z16\nG01 Z10 {MARK}\nG00 Z40", (part, hard), DRILL).fault("collision")


@pytest.mark.parametrize(
    ("name", "tool", "before", "word", "start"),
    [
        ("tool", DRILL, "Z13", "X", 0),
        ("plunge", SMALL_MILL, "Z15", "Z", 15),
        ("spindle", SMALL_MILL, "X2 Z15\nX0 Z13.5\nM05", "X", 0),
    ],
)
def test_a_fault_made_in_blocks_smaller_than_a_graze_is_found(name, tool, before, word, start):
    steps = "".join(f"{word}{start - count / 1000:.3f}\n" for count in range(1, 1000))
    assert name in simulate(f"G00 Z16\nG01 {before}\n{steps}G00 Z40", barrel(), tool).failed


def test_a_slug_comes_free():
    lines = f"G00 X-4 Y3.5\nZ16\nG01 X4 Z10\nG02 Y-3.5 J-3.5\nG01 X-4\nG02 Y3.5 J3.5\nG01 X4 {MARK}\nG00 Z40"
    check = simulate(lines, ring(slot(5)), SMALL_MILL).fault("loose")
    assert check.value == pytest.approx((8 * 4 + math.pi * 4) * 3, rel=0.1)


def test_the_limits_of_the_machine():
    fast = [*GOOD[:50], GOOD[50].replace("F300", "F9000") + MARK, *GOOD[51:]]
    assert simulate(fast, barrel()).fault("rotary_speed").value == pytest.approx(27_000)
    assert simulate([f"S50000 G00 Z39 {MARK}", *GOOD], barrel()).fault("spindle_speed")
    assert simulate([*GOOD, f"G00 X5000 {MARK}"], barrel()).fault("travel")
    assert simulate(f"G00 A10 {MARK}", disc(), BALL).fault("travel")
    assert simulate([f"T9 M06 {MARK}", "S1000 M03 G00 X0 Y0", "G43 H9 Z40", *GOOD], barrel()).fault("tool")


def test_an_endless_turn_is_not_judged():
    with pytest.raises(CannotJudge, match="line 9"):
        simulate("G00 Z16\nG01 A99999999", barrel())


def test_time_volume_and_rate():
    outcome = simulate("G00 X8\nZ1\nG02 I-8 J0 Z-2\nG02 I-8 J0\nG00 Z20", disc(), BALL)
    segment = 9 * math.acos(1 / 3) - math.sqrt(8)
    assert outcome.figures["removed_volume"] == pytest.approx(segment * math.tau * 8, rel=0.02)
    straight = simulate("G00 X-20 A90\nZ13\nG01 X20 F200\nG00 Z40", barrel(workholding=(CHUCK, MANDREL)))
    assert pytest.approx(60 * 40 / 200) in list(straight.verdict.seconds)
    drilled = simulate("G00 Z16\nG01 Z10 F50\nG00 Z40", ring(*holes(0)), DRILL)
    assert drilled.figures["peak_removal_rate"] == pytest.approx(math.pi * 4 * 50, rel=0.15)
    assert drilled.figures["peak_milling_rate"] == 0
