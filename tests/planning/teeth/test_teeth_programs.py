"""Programs as LinuxCNC reads them, against gear geometry that owes nothing to the planner."""

import math
from functools import cache

import numpy as np
import pytest
from scipy.linalg import null_space
from scipy.spatial import cKDTree

import camgen
from camgen.model.tool import ToolKind
from camgen.model.toolpath import Line, Role
from tests.support.gears import PUBLISHED, SMALL, Textbook, settings
from tests.support.jobs import SAMPLES
from tests.support.rs274 import rs274_moves

PLANET = SAMPLES / "gear-planet.toml"
BALL = {"tools.finish.kind": "ball", "tools.finish.diameter": 1, "tools.finish.flute_length": 4}
CASES = {
    "sample": ("planet", PUBLISHED, {}),
    "inch sun": ("sun", SMALL, {"machine.units": "inch", "machine.post": "linuxcnc", "cut.scallop": 0.02}),
}


def route(part="planet", keys=PUBLISHED, more=None):
    return camgen.load_job(PLANET, {"part": part, **settings(keys), **(more or {})}).route


@cache
def proved(case):
    part, keys, more = CASES[case]
    made = route(part, keys, more)
    moves = rs274_moves(made.proof.release().decode(), more.get("machine.post", "haas"))
    return made, Textbook.of(part, made.report.values, keys), moves


def on_part(rows, up=0.0, across=0.0, along=0.0):
    """Rows of X, Y, Z and A, moved within the tool, as points of the gear."""
    x, y, z, a = rows[:, 0] + along, rows[:, 1] + across, rows[:, 2] + up, np.radians(rows[:, 3])
    return np.column_stack([y * np.sin(a) + z * np.cos(a), z * np.sin(a) - y * np.cos(a), x])


def helices(moves, tool):
    return [
        move
        for move in moves
        if move.tool == tool.number and move.kind == "line" and move.start[0] != move.end[0]
    ]


@pytest.mark.parametrize("case", CASES)
def test_no_cutter_goes_into_the_teeth(case):
    made, book, moves = proved(case)
    flat, ball = made.setup.tools
    rows = np.concatenate([move.points(4)[1:3] for move in helices(moves, ball)])
    centres = on_part(rows, ball.radius)
    depths = book.hobbed_depth(centres) + ball.radius
    # One place of the hob says too little of a ball larger than its corner: try the ball's own surface.
    for centre in centres[depths > made.setup.tolerance][:20]:
        helix = np.array([-centre[1], centre[0], 1 / book.twist * np.sign(centre[2])])
        around = np.linspace(0, math.tau, 200)
        circle = np.column_stack([np.cos(around), np.sin(around)]) @ null_space(helix[None]).T
        assert book.hobbed_depth(centre + ball.radius * circle).max() <= made.setup.tolerance
    assert np.median(depths) == pytest.approx(0, abs=made.setup.tolerance)
    rows = np.concatenate([move.points(3)[1:2] for move in helices(moves, flat)[:40]])
    rim = flat.radius * np.exp(1j * np.linspace(0, math.tau, 60))
    deepest = book.hobbed_depth(np.vstack([on_part(rows, 0, each.real, each.imag) for each in rim])).max()
    assert deepest == pytest.approx(-0.05 * ball.diameter, abs=0.005)


@pytest.mark.parametrize("case", CASES)
def test_the_flanks_are_involutes_to_within_the_scallop(case):
    made, book, moves = proved(case)
    ball, figures, name = made.setup.tools[1], made.report.values, CASES[case][0]
    radii = np.linspace(figures[f"{name}_form_diameter"], figures[f"{name}_tip_diameter"], 300) / 2
    for z in (-5.0, 6.0):
        paths = []
        for move in helices(moves, ball):
            if (move.start[0] + move.end[0]) * z > 0:
                shares = (z + np.linspace(-0.4, 0.4, 81) - move.start[0]) / (move.end[0] - move.start[0])
                paths.append(move.start + np.outer(shares, np.subtract(move.end, move.start)))
        centres = cKDTree(on_part(np.vstack(paths), ball.radius))
        flanks = np.vstack([book.flank(radii, z, gap, side) for gap in range(book.teeth) for side in (1, -1)])
        left = centres.query(flanks)[0] - ball.radius
        assert left.min() >= -made.setup.tolerance
        assert 0.8 * made.setup.scallop < left.max() <= made.setup.scallop + made.setup.tolerance


def test_the_sample_is_verified_and_a_pass_is_two_blocks():
    made, _, moves = proved("sample")
    figures = made.proof.report.values
    passes = 15 * (figures["roughing_passes"] + figures["finishing_passes"])
    assert sum(len(helices(moves, tool)) for tool in made.setup.tools) == 2 * passes
    assert figures["max_gouge"] <= 0.002
    assert figures["max_stock_left"] <= 0.007


def test_the_simulation_refuses_a_program_for_thinner_or_thicker_teeth():
    text = proved("inch sun")[0].proof.program.text
    part, keys, more = CASES["inch sun"]
    assert "gouge" in {c.name for c in route(part, keys | {"backlash": 0.02}, more).judge(text).report.errors}
    assert not route(part, keys | {"backlash": 0.12}, more).judge(text).report.ok


@pytest.mark.parametrize(("direction", "sign"), [("climb", -1), ("conventional", 1)])
def test_both_flanks_are_cut_the_way_that_is_asked(direction, sign):
    """Climbing under M03 has the metal on the right: at -Y on the way to +X."""
    steps = route(more={"cut.direction": direction}).plan().operations[-1].steps
    lines = [step for step in steps if isinstance(step, Line)]
    pairs = [(over.y, out.x) for over, out in zip(lines[::3], lines[2::3], strict=True) if abs(over.y) > 0.01]
    assert {np.sign(y * x) for y, x in pairs} == {sign}
    assert {line.role for line in lines[1::3]} == {Role.FINISH}


def test_a_large_suns_angles_cost_no_accuracy():
    keys = {"bore_diameter": 600, "outside_diameter": 800, "width": 80, "roller_diameter": 50}
    made = route(
        "sun", keys | {"module": 3, "helix_angle": 23}, {"cut.scallop": 0.1, "machine.limits": "generic-mill"}
    )
    book, operation = Textbook.of("sun", made.report.values, keys), made.plan().operations[-1]
    lines = [step for step in operation.steps if isinstance(step, Line)]
    rows = np.round(
        [(out.x, over.y, over.z, out.a) for over, out in zip(lines[::3], lines[2::3], strict=True)], 3
    )
    radius = operation.tool.radius
    assert np.abs(book.hobbed_depth(on_part(rows, radius)) + radius).max() < 0.001


@pytest.mark.parametrize("module", [0.5, 1, 1.5])
def test_the_default_ball_fits_the_hobs_corner(module):
    made = route(keys=PUBLISHED | {"module": module})
    ball = next(tool for tool in made.setup.tools if tool.kind is ToolKind.BALL)
    assert made.report.ok
    # A real one: a short neck on a thick shank, which stays above teeth that are 2.25 modules high.
    assert ball.shank_diameter == 4
    assert 2.25 * module < ball.flute_length < 2.25 * module + 1
    assert 0.5 * module < ball.diameter <= made.report.values["max_cutter_diameter"]
    assert 0.76 * module <= made.report.values["max_cutter_diameter"] < module


@pytest.mark.parametrize(
    ("more", "name", "words"),
    [
        (BALL | {"tools.finish.diameter": 2}, "cutter_diameter", "Give 1 mm"),
        ({"tools.mill.diameter": 1}, "cutter_diameter", 'kind = "ball"'),
        (
            BALL | {"tools.finish.shank_diameter": 4, "tools.finish.flute_length": 2},
            "flute_length",
            "at least 3.375 mm",
        ),
        (
            BALL | {"tools.finish.stickout": 3, "tools.finish.flute_length": 2},
            "stickout",
            "at least 3.875 mm",
        ),
        (BALL | {"gear_bearing.centre_gap": 0.8}, "centre_gap", "widen the gap to 1 mm"),
        ({"workholding.mandrel.diameter": 22}, "run_out", "at most 19.82"),
        ({"workholding.chuck.face_x": -25}, "run_out", "holder"),
        ({"cut.finish_allowance": 1}, "finish_allowance", "at most 0.25 mm"),
        ({"cut.stepover": 0.01, "cut.stepdown": 0.01}, "roughing_passes", "cut.stepdown"),
        ({"cut.axes": 3}, "reach", "cut.axes"),
        ({"machine.post": "grbl"}, "rotary", "haas"),
    ],
)
def test_what_cannot_cut_the_teeth_is_refused(more, name, words):
    assert any(check.name == name and words in check.message for check in route(more=more).report.errors)
