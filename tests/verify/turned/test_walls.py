"""Gouge and stock left on turned parts, with programs written by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from camgen.model.groove import End
from tests.support.simulation import MARK
from tests.support.turned import (
    AMPLITUDE,
    BALL,
    DRILL,
    MILL,
    SMALL_BALL,
    SMALL_MILL,
    barrel,
    blocks,
    disc,
    groove_lines,
    holes,
    ring,
    simulate,
    slot,
    wave,
)

MICRON = 1e-3
ROUND_THE_DISC = "G00 X8\nZ1\nG02 I-8 J0 Z-2\nG02 I-8 J0\nG00 Z20\n"


def with_block(lines, angle, x=0.0, z=12.0):
    """The block of `groove_lines` that ends at this angle, moved and marked."""
    index = next(k for k, line in enumerate(lines) if f"A{angle:.4f}" in line)
    return [*lines[:index], blocks([wave(angle) + x], 0, z, angle)[0] + MARK, *lines[index + 1 :]]


@pytest.mark.parametrize(("end", "tool"), [(End.FLAT, MILL), (End.BALL, BALL)])
def test_a_cutter_of_the_bodys_shape_makes_the_groove(end, tool):
    outcome = simulate(groove_lines(), barrel(end), tool)
    assert outcome.failed == set()
    assert outcome.figures["max_gouge"] < MICRON
    assert outcome.figures["max_stock_left"] < MICRON


def test_the_error_between_blocks_is_the_chords_sag():
    outcome = simulate(groove_lines(step=12), barrel(End.BALL), BALL)
    sag = AMPLITUDE * (1 - math.cos(math.radians(6)))  # the block from 84° to 96° cuts across the crest
    assert outcome.checks["gouge"].value == pytest.approx(sag, abs=MICRON / 2)
    assert outcome.failed == {"gouge", "stock_left"}


@pytest.mark.parametrize(("end", "tool"), [(End.FLAT, MILL), (End.BALL, BALL)])
@pytest.mark.parametrize(("angle", "x", "z"), [(450, 0.01, 12), (630, 0.01, 12), (501, 0, 11.99)])
def test_ten_microns_at_one_block_are_a_gouge(end, tool, angle, x, z):
    outcome = simulate(with_block(groove_lines(), angle, x, z), barrel(end, scallop=0.05), tool)
    assert outcome.fault("gouge").value == pytest.approx(0.01, abs=MICRON)
    assert outcome.failed == {"gouge"}


def test_a_floor_that_is_high_is_stock_left_unless_the_scallop_allows_it():
    assert simulate(groove_lines(12.01), barrel()).checks["stock_left"].value == pytest.approx(
        0.01, abs=MICRON
    )
    assert simulate(groove_lines(12.01), barrel(scallop=0.005)).failed == {"stock_left"}
    assert simulate(groove_lines(12.01), barrel(scallop=0.01)).failed == set()


def test_a_flat_offset_wrapped_round_the_cylinder_gives_wrong_walls():
    """Offset in the development at the floor's radius, and cut with the tool on the part's axis."""
    angles = np.arange(0, 361, 1.5)
    lead = np.arctan(AMPLITUDE * np.cos(np.radians(angles)) / 12)
    lines = ["G00 Z16"]
    for offset in (0, 1.5, -1.5):
        turns = angles - np.degrees(offset * np.sin(lead) / 12)
        lines += blocks(wave(angles) + offset * np.cos(lead), 0, 12, turns)
        angles = angles + 360
    outcome = simulate(lines, barrel(), SMALL_MILL)
    # At the rim the lead is less, so the offset is not square to the wall; and it grows with the radius.
    steepest, at_rim = math.atan(AMPLITUDE / 12), math.atan(AMPLITUDE / 15)
    reach = 1.5 * (math.cos(steepest) * math.cos(at_rim) + 15 / 12 * math.sin(steepest) * math.sin(at_rim))
    assert outcome.checks["gouge"].value == pytest.approx(reach - 1.5, abs=5 * MICRON)
    assert "gouge" in outcome.failed


def test_a_reversed_rotary_gouges():
    outcome = simulate([line.replace(" A", " A-") for line in groove_lines()], barrel())
    assert outcome.checks["gouge"].value == pytest.approx(3, abs=0.01)
    assert "direction of A" in outcome.checks["gouge"].message
    assert "stock_left" in outcome.failed


def test_the_wrong_cutter():
    assert simulate(groove_lines(), barrel(), SMALL_MILL).checks["stock_left"].value == pytest.approx(
        1.5, abs=0.01
    )
    assert simulate(groove_lines(), barrel(), BALL).failed == {"stock_left"}
    corner = simulate(groove_lines(), barrel(End.BALL), MILL).checks["gouge"]
    assert corner.value == pytest.approx(3 * (math.sqrt(2) - 1), abs=0.3)


def small_ball_rings(count, without=None):
    """Circles that spread a 2 mm ball evenly over the disc's groove, after a 6 mm ball has roughed it."""
    rim = math.acos(1 / 3)
    lines = [
        ROUND_THE_DISC.replace("Z-2", "Z-1.9"),
        "G53 G00 Z0",
        "T5 M06",
        "S1000 M03 G00 X8 Y0",
        "G43 H5 Z2",
    ]
    for index, angle in enumerate(np.linspace(-rim, rim, count)):
        x, z = 8 + 2 * math.sin(angle), -2 * math.cos(angle)
        lines += [f"G01 X{x:.4f} Z{z:.4f}", f"G02 I-{x:.4f} J0"] * (index != without)
    return [*lines, "G00 Z20"], 2 * rim / (count - 1)


def cusp(step):
    """Between two balls of radius 1 that are `step` radians apart in a groove of radius 3."""
    return 3 - 2 * math.cos(step / 2) - math.sqrt(1 - (2 * math.sin(step / 2)) ** 2)


def test_scallops_are_measured_and_a_missing_pass_is_found():
    lines, step = small_ball_rings(33)
    good = simulate(lines, disc(scallop=0.005), BALL)
    assert good.failed == set()
    assert good.figures["max_stock_left"] == pytest.approx(cusp(step), abs=MICRON / 4)
    missing = simulate(small_ball_rings(33, without=7)[0], disc(scallop=0.005), BALL)
    assert missing.failed == {"stock_left"}
    assert missing.figures["max_stock_left"] == pytest.approx(cusp(2 * step), abs=MICRON)


@pytest.mark.parametrize("tool", [SMALL_BALL, SMALL_MILL, DRILL])
def test_a_dimple_in_a_turned_face_is_a_gouge(tool):
    call = f"G53 G00 Z0\nT{tool.number} M06\nS1000 M03 G00 X1.234 Y0.567\nG43 H{tool.number} Z1\n"
    outcome = simulate(f"{ROUND_THE_DISC}{call}G01 Z-0.01 {MARK}\nG01 Z1", disc(), BALL)
    assert outcome.fault("gouge").value == pytest.approx(0.01, abs=MICRON)


def test_a_chip_off_the_grooves_rim_is_a_gouge():
    x, z = 8 + math.sqrt(8) - 0.99 / math.sqrt(2), 0.99 / math.sqrt(2) - 1
    call = f"G53 G00 Z0\nT5 M06\nS1000 M03 G00 X{x:.4f} Y0\nG43 H5 Z1\nG01 Z{z:.4f}\n"
    outcome = simulate(f"{ROUND_THE_DISC}{call}G02 I-{x:.4f} J0\nG01 Z1", disc(), BALL)
    assert outcome.checks["gouge"].value == pytest.approx(0.01, abs=2 * MICRON)


def drilling(*degrees, bottom=10):
    return [f"G00 A{angle}\nG81 Z{bottom} R16\nG80\nG00 Z40" for angle in degrees]


def test_indexed_holes():
    job = ring(*holes(0, 90, 200))
    assert simulate(drilling(0, 90, 200), job, DRILL).failed == set()
    forgotten = simulate(drilling(0, 200), job, DRILL)
    assert forgotten.failed == {"stock_left"}
    assert "hole 2" in forgotten.checks["stock_left"].message
    assert simulate(drilling(0, 90, 200, bottom=11.2), job, DRILL).failed == {"stock_left"}
    askew = simulate(drilling(0, 90.04, 200), job, DRILL).checks["gouge"]
    assert askew.value == pytest.approx(15 * math.radians(0.04), abs=MICRON)


def test_stock_that_touches_no_wall_is_found():
    """The slot's walls are cut, and its middle stays on a sleeve that holds it."""
    part, setup = ring(slot(4))
    setup = replace(setup, workholding=tuple(replace(item, grips=True) for item in setup.workholding))
    lines = "G00 X-4 Y2.5\nZ16\nG01 X4 Z10\nG02 Y-2.5 J-2.5\nG01 X-4\nG02 Y2.5 J2.5\nG01 X4\nG00 Z40"
    outcome = simulate(lines, (part, setup), SMALL_MILL)
    assert outcome.failed == {"stock_left"}
    assert outcome.checks["stock_left"].value == pytest.approx(4, abs=0.1)
    assert abs(outcome.checks["stock_left"].position[1]) < 0.1


def test_wall_errors_go_round_each_surface_and_show_the_gouge():
    outcome = simulate(with_block(groove_lines(), 450, 0.01), barrel())
    walls = {wall.feature: wall for wall in outcome.verdict.walls}
    assert set(walls) == {"raceway lower wall", "raceway upper wall", "raceway floor"}
    upper = walls["raceway upper wall"]
    angles = np.unwrap(np.arctan2(-upper.points[:, 1], upper.points[:, 2]))
    assert (np.diff(angles) > 0).all()
    assert upper.errors.min() == pytest.approx(-0.01, abs=MICRON)
    assert math.degrees(angles[upper.errors.argmin()]) == pytest.approx(90, abs=1)
    assert np.median(np.abs(walls["raceway floor"].errors)) < MICRON


def test_a_program_that_cuts_nothing_fails():
    outcome = simulate("", barrel())
    assert outcome.failed == {"stock_left"}
    assert outcome.figures["removed_volume"] == 0
