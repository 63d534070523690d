import math
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from camgen.gcode.comments import plain_text
from camgen.model.cut import Coolant
from camgen.model.errors import CheckFailed, KeyMistake
from camgen.model.keys import Units
from camgen.model.move import HOME, MoveKind
from camgen.model.report import Severity
from camgen.model.toolpath import Cycle, CycleKind, Pattern, Rapid, Role, Side
from tests.support.posting import (
    DRILL,
    MILL,
    POSTS,
    arc,
    cuts,
    failures,
    line,
    machine_named,
    operation,
    post_named,
    read,
    write,
)
from tests.support.rs274 import cut_points, rs274_moves

HOLES = ((20, 0), (-20, 0))


def lap(compensated=False):
    on, off = (Side.LEFT, Side.OFF) if compensated else (None, None)
    halves = (arc((0, 0), 24, angle, clockwise=True) for angle in (math.pi, 0))
    lead_in = line(24, 0, role=Role.LEAD, compensation=on)
    return Pattern((line(24, 10), lead_in, *halves, line(24, -10), line(30, 0, compensation=off)))


def boss(compensated=False, **options):
    pattern = lap(compensated)
    return operation(*(step for z in (-2, -4, -6) for step in (line(z=z), pattern)), start=(30, 0), **options)


def drilling(kind=CycleKind.PECK, peck=3, dwell=0):
    return operation(Cycle(kind, HOLES, 1, -8, 120, peck, dwell), tool=DRILL, name="Drill holes")


def job():
    return [drilling(), boss(name="Rough outline", stage=2), boss(name="Finish outline", stage=2, rpm=2500)]


def path(text, post):
    return np.array([(*move.end[:3], move.sweep, move.feed) for move in cuts(read(text, post))])


def test_the_haas_program_has_its_frame_header_and_safe_start():
    text = write(job(), notes=("Deburr first",), stops=("Fit the nut",), program_number=42).text
    lines = text.splitlines()
    assert lines[:2] == ["%", "O00042 (DISC)"]
    assert lines[-5:] == ["G53 G00 Z0.", "M05", "G53 G00 Y0.", "M30", "%"]
    for expected in (
        "(STOCK: STEEL, DIA 96 X 8 MM)",
        "(WORK ZERO G54: CENTRE OF THE TOP)",
        "(T1: DIA 8 FLAT END MILL, FLUTE LENGTH 20, STICK-OUT 32, Z MIN -6)",
        "(LOWEST Z: -8)",
        "(NOTE: DEBURR FIRST)",
        "G00 G17 G40 G49 G80 G90 G94",
        "G187 P3 E0.003",
        "G00 G43 H2 Z10.",
        "G98 G83 X20. Y0. Z-8. R1. Q3. F120.",
        "M00 (STAGE 2: FIT THE NUT)",
    ):
        assert expected in lines
    code = re.sub(r"\(.*\)", "", text)
    assert not re.search(r"[XYZIJRQFE]-?\d++(?!\.)|[GMTHDS]\d+\.|-0\.(?!\d)", code)


def test_the_header_time_is_length_over_feed():
    circles = [arc((0, 0), 100, angle) for angle in (math.pi, 0) * 24]
    minutes = 24 * math.tau * 100 / 300 + 0.5 + 406 / 5080  # and a tool change, and down from home and back
    assert f"(TIME: ABOUT {round(minutes)} MIN)" in write([operation(*circles, start=(100, 0))]).text


@pytest.mark.parametrize("subprograms", [False, True])
@pytest.mark.parametrize("units", Units)
@pytest.mark.parametrize("post", POSTS)
def test_every_control_and_rs274_read_the_planned_path(post, units, subprograms):
    text = write(job(), post, units=units, subprograms=subprograms, work_offset="G55").text
    program = read(text, post, units)
    assert [(check.name, check.ok) for check in program.checks] == [
        ("control_arcs", True),
        ("control_words", True),
    ]
    assert all(move.state.rpm > 0 and move.state.coolant for move in cuts(program))
    assert list(
        dict.fromkeys((m.state.tool, m.state.stage, m.state.operation, m.state.rpm) for m in cuts(program))
    ) == [
        (2, 1, "DRILL HOLES", 2000),
        (1, 2, "ROUGH OUTLINE", 2000),
        (1, 2, "FINISH OUTLINE", 2500),
    ]
    last = program.moves[-1]
    assert last.end[2] == HOME
    arcs = [move for move in rs274_moves(text, post) if move.kind == "arc"]
    points = cut_points(arcs)
    assert np.hypot(*points.T[:2]) == pytest.approx(24, abs=0.8 * units.resolution)
    assert sum(move.sweep for move in arcs) == pytest.approx(-6 * math.tau, abs=1e-3)


@pytest.mark.parametrize("post", POSTS)
def test_a_stage_stop_comes_at_home_with_everything_off(post):
    text = write([boss(), boss(stage=2)], post, stops=("Move the clamps",)).text
    program = read(text, post)
    (stop,) = (move for move in program.moves if move.kind is MoveKind.STOP)
    assert (stop.start[2], stop.state.rpm, stop.state.coolant) == (HOME, 0, False)
    assert text.splitlines()[stop.line - 1] == "M00 (STAGE 2: MOVE THE CLAMPS)"
    assert cuts(program)[-1].state[:4] == (1, 2000, True, 2)


def test_coolant_follows_each_operation():
    program = read(write([boss(), replace(boss(name="Dry"), coolant=Coolant.OFF)]).text)
    assert {(move.state.operation, move.state.coolant) for move in cuts(program)} == {
        ("CUT", True),
        ("DRY", False),
    }


def test_grbl_stops_for_each_tool_and_has_nothing_it_lacks():
    text = write(job(), "grbl").text
    assert "T1 M00 (TOOL: FIT T1, DIA 8 FLAT END MILL, AND SET Z AGAIN)" in text
    assert not re.search(r"%|^O|M06|G43|G8\d|G98", text, re.MULTILINE)


@pytest.mark.parametrize(
    ("kind", "peck", "dwell"),
    [("drill", 0, 0), ("drill", 0, 0.25), ("peck", 3, 0), ("peck", 4, 1), ("bore", 0, 0), ("bore", 0, 2)],
)
def test_cycles_written_out_match_the_canned_ones_and_lift_between_holes(kind, peck, dwell):
    def work(post):
        moves = rs274_moves(write([drilling(CycleKind(kind), peck, dwell)], post).text, post)
        across = [move for move in moves if move.start[0] == 20 and move.end[0] == -20]
        assert [(move.start[2], move.end[2]) for move in across] == [(10, 10)]
        return [(m.kind, m.start, m.end, m.seconds) for m in moves if m.kind in ("line", "dwell")]

    assert work("grbl") == work("haas") == work("fanuc") == work("linuxcnc")
    assert min(end[2] for _, _, end, _ in work("grbl")) == -8
    assert sum(seconds for *_, seconds in work("fanuc")) == 2 * dwell


@pytest.mark.parametrize(("post", "call"), [("haas", "M97 P"), ("fanuc", "M98 P"), ("linuxcnc", "M98 P")])
def test_subprograms_give_the_same_path_and_roles(post, call):
    plain, short = (write([boss(True)], post, subprograms=flag) for flag in (False, True))
    assert (short.text.count(call), short.text.count("M99")) == (3, 1)
    assert np.array_equal(path(plain.text, post), path(short.text, post))
    roles = [[posted.roles[move.line] for move in cuts(read(posted.text, post))] for posted in (plain, short)]
    assert roles[0] == roles[1]
    assert roles[0][:5] == [Role.ROUGH, Role.ROUGH, Role.LEAD, Role.FINISH, Role.FINISH]


def test_a_pattern_used_once_or_from_two_starts_is_written_out():
    pattern = Pattern((line(x=5), line(y=7)))
    text = write([operation(pattern, Rapid(5, 0), pattern)], subprograms=True).text
    assert "M97" not in text
    assert [move.end[:2] for move in cuts(read(text))] == [(5, 0), (5, 7), (5, 7)]


def test_no_call_is_made_under_compensation():
    pattern = Pattern((arc((0, 0), 24, math.pi), arc((0, 0), 24, 0)))
    steps = line(24, 0, compensation=Side.LEFT), pattern, pattern, line(30, 0, compensation=Side.OFF)
    assert "M98" not in write([operation(*steps, start=(30, 0))], "fanuc", subprograms=True).text


def test_a_control_without_subprograms_gets_a_notice():
    posted = write([boss()], "grbl", subprograms=True)
    assert posted.text == write([boss()], "grbl").text
    assert "no subprograms" in posted.report.notices[0]


@pytest.mark.parametrize("post", POSTS[:3])
def test_wear_moves_the_wall_by_its_value(post):
    text = write([boss(compensated=True)], post).text
    assert "(NOTE: D1 HOLDS WEAR ONLY, NOT THE RADIUS: START AT 0)" in text
    program = read(text, post, radii={1: -0.02})
    assert failures(program) == []
    ours = [math.hypot(*move.end[:2]) for move in cuts(program) if move.kind is MoveKind.ARC]
    assert ours == pytest.approx([23.98] * 6)
    theirs = cut_points([move for move in rs274_moves(text, post, {1: -0.02}) if move.kind == "arc"])
    assert np.hypot(*theirs.T[:2]) == pytest.approx(23.98, abs=1e-4)


def test_wear_is_refused_without_g41_or_on_too_short_a_move():
    with pytest.raises(CheckFailed, match=r'GRBL has no G41.*cut.compensation = "none"'):
        write([boss(compensated=True)], "grbl")
    with pytest.raises(CheckFailed, match=r"at least 0.1 mm"):
        write([operation(line(0.01, 0, compensation=Side.LEFT), line(5, 0, compensation=Side.OFF))])
    with pytest.raises(CheckFailed, match="ends with compensation on"):
        write([operation(line(5, 0, compensation=Side.LEFT))])


def test_memory_is_advice_with_a_way_out():
    posted = write([boss()], machine=replace(machine_named("tm-1"), memory_bytes=500))
    (check,) = posted.report.checks
    assert (check.ok, check.severity, check.value) == (False, Severity.ADVICE, len(posted.text))
    assert "cut.subprograms" in check.message
    assert write([boss()]).report.checks[0].ok


@pytest.mark.parametrize(
    ("post", "header", "key"),
    [
        ("haas", {"program_number": 9001}, "machine.program_number"),
        ("fanuc", {"program_number": 12345}, "machine.program_number"),
        ("haas", {"work_offset": "G54 Z-9."}, "machine.work_offset"),
    ],
)
def test_numbers_that_the_control_cannot_take(post, header, key):
    with pytest.raises(KeyMistake, match=key):
        write([boss()], post, **header)


def test_a_tool_number_past_the_controls_is_refused():
    with pytest.raises(KeyMistake, match=r"tools\.mill\.number.*1 to 99"):
        write([boss(tool=replace(MILL, number=150))], "fanuc")


@pytest.mark.parametrize("steps", [[], [operation(line(x=math.nan))], [operation(arc((math.inf, 0), 1, 0))]])
def test_a_broken_plan_is_refused(steps):
    with pytest.raises(CheckFailed, match="toolpath"):
        write(steps)


@given(st.text(max_size=200), st.sampled_from(POSTS))
@example(") G00 Z-50. (", "haas")
@example("a\nG00 Z-50.\r%\u2028M30;（）", "fanuc")
@example("ready? go! ~ \x18", "grbl")
@example("x" * 232 + " MSG, hello " * 30, "linuxcnc")
@example("STAGE 3: " * 30, "haas")
@example("OPERATION 9: other", "haas")
def test_users_text_only_ever_makes_comments(words, post):
    def written(text):
        operations = [boss(name=text), boss(name="Second", stage=2)]
        return write(
            operations, post, part=text, stock=text, work_zero=text, notes=(text,), stops=(text,)
        ).text

    def code(text):
        return re.sub(r" ?\([^()\n]*\)", "", text).split()

    text = written(words)
    assert code(text) == code(written("plain"))
    assert re.fullmatch(r"[A-Z0-9 \n()%.,:+=/_*'\[\]-]*", text)
    assert max(map(len, text.splitlines())) <= post_named(post).file.line_length
    assert not re.search(r"\((MSG|DEBUG|PRINT|LOG|PROBE|ABORT|PY|AXIS)", text)
    program = read(text, post)
    assert failures(program) == []
    assert {move.state.stage for move in cuts(program)} == {1, 2}
    assert plain_text(words).startswith(cuts(program)[0].state.operation)


def test_text_is_spelt_in_ascii():
    assert plain_text("Сателлит №2 (Ø96, 45°) zębaty, 2 µm") == "SATELLIT NO.2 [DIA 96, 45 DEG] ZEBATY, 2 UM"
    assert plain_text("Щёткий") == "SHCHETKIY"
    assert "O01001 (- MSG,HI)" in write([boss()], part="msg,hi").text
