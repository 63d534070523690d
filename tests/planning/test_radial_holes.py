"""The roller holes of a spherical drive's rings, as rs274 reads the program."""

import math
import re

import numpy as np
import pytest

import camgen
from tests.support.cams import Posted, refusals, sample

OTHER = {"spherical.fixed_periods": 6, "spherical.output_periods": 7, "spherical.roller_diameter": 6}


def drill(diameter, **more):
    table = {"kind": "drill", "diameter": diameter, "flute_length": 40, "stickout": 50} | more
    return {f"tools.drill.{key}": value for key, value in table.items()}


@pytest.mark.parametrize(
    ("keys", "count", "diameter"),
    [
        ({"piece": 1}, 11, 8),
        ({"piece": 2, "machine.post": "fanuc"}, 9, 8),
        (OTHER | {"piece": 1, "machine.post": "linuxcnc"}, 7, 6),
        (OTHER | {"piece": 2, "machine.units": "inch"}, 8, 6),
    ],
)
def test_each_tool_visits_each_hole_and_goes_right_through(keys, count, diameter):
    program = Posted(sample("roller-rings", keys))
    bore, outside = program.route.part.bore_diameter / 2, program.route.part.diameter / 2
    assert all(move.start[:2] == move.end[:2] == (0, 0) for move in program.cuts)
    assert all(move.start[3] == move.end[3] for move in program.cuts)
    lowest = {}
    for tool in (1, 2, 3):
        own = [move for move in program.cuts if move.tool == tool]
        angles = sorted({round(move.end[3] % 360, 3) for move in own})
        assert angles == pytest.approx(np.arange(count) * 360 / count, abs=0.001)
        lowest[tool] = min(move.end[2] for move in own)
    # A hole's side meets the bore lower than its middle does.
    through = math.sqrt(bore**2 - (diameter / 2) ** 2)
    assert bore < lowest[1] < outside
    assert lowest[2] + (diameter - 0.3) / 2 * math.tan(math.radians(31)) < through
    assert through - 2 < lowest[3] < through
    turning = [move for move in program.moves if move.start[3] != move.end[3]]
    assert min(move.end[2] for move in turning) > outside + 4.99
    assert max(abs(move.end[3]) for move in program.moves) < 360


@pytest.mark.parametrize(("breakthrough", "beyond"), [(0.5, 0.8), (1.2, 1.2)])
def test_a_reamers_bevel_comes_out_in_the_bore_and_its_pilot_goes_farther(breakthrough, beyond):
    program = Posted(sample("roller-rings", {"cut.breakthrough": breakthrough}))
    through = math.sqrt((program.route.part.bore_diameter / 2) ** 2 - 4**2)
    drilled, reamed = (min(move.end[2] for move in program.cuts if move.tool == tool) for tool in (2, 3))
    assert reamed == pytest.approx(through - beyond, abs=0.001)
    assert drilled + 3.9 * math.tan(math.radians(31)) == pytest.approx(reamed - 2, abs=0.002)


def test_a_reamer_that_may_not_break_through_is_refused():
    assert set(refusals(sample("roller-rings", {"cut.breakthrough": 0}))) == {"breakthrough"}


def test_the_brake_is_set_for_every_hole_and_released_for_every_index():
    program = Posted(sample("roller-rings"))
    lines = program.text.splitlines()

    def brake(move):
        return re.findall(r"M1[01]\b", " ".join(lines[: move.line]))[-1]

    assert {brake(move) for move in program.cuts} == {"M10"}
    assert {brake(move) for move in program.moves if move.start[3] != move.end[3]} == {"M11"}


def test_a_drill_alone_makes_the_holes_with_advice():
    report = sample("roller-rings", drill(8)).route.proof.report
    assert report.ok
    assert [check.name for check in report.checks if not check.ok] == ["hole_finish"]


def test_tools_that_cannot_make_the_holes_are_refused():
    assert "reamer of that size with a drill of 7.8 mm" in refusals(sample("roller-rings", drill(7)))["tools"]
    assert set(refusals(sample("roller-rings", drill(8, flute_length=6)))) == {"flute_length"}


def test_the_simulation_refuses_the_program_of_another_ring(tmp_path):
    camgen.write_gcode(sample("roller-rings"), tmp_path / "ring.nc")
    report = camgen.verify_program(
        sample("roller-rings", {"spherical.fixed_periods": 9}), tmp_path / "ring.nc"
    )
    assert {"gouge", "stock_left"} <= {check.name for check in report.errors}
