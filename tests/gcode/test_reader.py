import math

import pytest

from camgen.model.errors import CannotJudge
from camgen.model.keys import Units
from camgen.model.move import HOME, MoveKind, Plane
from camgen.model.report import Severity
from tests.support.posting import BODY_LINE, body_moves, cuts, failures, framed, read


def ends(moves):
    return [tuple(round(value, 6) for value in move.end[:3]) for move in moves]


def test_case_spaces_line_ends_and_comments_do_not_matter():
    plain = read(framed("G01 X1.5 Y-2. F50.\nG02 X3.5 I1."))
    messy = "\ufeff" + framed("n10g1x+1.5(a)Y -2.0f 50.;\n\tG2X3.5I01.").replace("\n", "\r\n") + "\x1a"
    assert repr(read(messy).moves) == repr(plain.moves)
    assert failures(read(messy)) == []


def test_positions_are_unknown_until_given():
    home, change, across, down = read(framed("")).moves
    assert (home.end[2], change.kind, change.state.tool) == (HOME, MoveKind.TOOL_CHANGE, 1)
    assert math.isnan(across.start[0]) and math.isnan(down.end[3])
    assert ends([across, down]) == [(0, 0, HOME), (0, 0, 5)]


@pytest.mark.parametrize(
    ("post", "x", "feed"),
    [("haas", 0.002, 0.3), ("fanuc", 0.002, 300), ("linuxcnc", 2, 300), ("grbl", 2, 300)],
)
def test_a_number_without_a_point(post, x, feed):
    program = read(framed("G01 X2 F300", post), post)
    assert (cuts(program)[0].end[0], cuts(program)[0].feed) == pytest.approx((x, feed))
    advice = [(check.severity, check.line) for check in program.checks if not check.ok]
    assert advice == [(Severity.ADVICE, BODY_LINE)] * (x < 1)


@pytest.mark.parametrize(
    ("post", "block", "seconds"),
    [
        ("haas", "P10", 0.01),
        ("haas", "P10.", 10),
        ("fanuc", "P500", 0.5),
        ("fanuc", "X1.5", 1.5),
        ("grbl", "P2", 2),
    ],
)
def test_dwell(post, block, seconds):
    assert [(move.kind, move.seconds) for move in body_moves(f"G04 {block}", post)] == [
        (MoveKind.DWELL, seconds)
    ]


def test_inch_scales_lengths_and_feeds_but_not_a():
    (move,) = cuts(read(framed("A0.\nG03 X2. I1. A90. F10.", units="G20"), units=Units.INCH))
    assert (move.end, move.centre, move.feed) == ((50.8, 0, 127, 90), (25.4, 0), 254)


def test_haas_only_checks_its_units():
    assert [fault[:2] for fault in failures(read(framed("", units="G20")))] == [("control_words", 3)]
    assert failures(read(framed("", units="G20"), units=None)) == []
    assert failures(read(framed("", "fanuc", units="G20"), "fanuc")) == []


@pytest.mark.parametrize(
    ("block", "plane", "centre", "degrees"),
    [
        ("G02 X5. Y5. R5.", Plane.XY, (5, 0), -90),
        ("G02 X5. Y5. R-5.", Plane.XY, (0, 5), -270),
        ("G03 I5. Z-1.", Plane.XY, (5, 0), 360),
        ("G18 G03 X5. Z0. I5.", Plane.ZX, (5, 5), 270),
        ("G19 G02 Y5. Z0. K-5.", Plane.YZ, (0, 0), -90),
    ],
)
def test_arcs(block, plane, centre, degrees):
    (move,) = body_moves(block)
    assert move.plane is plane
    assert (*move.centre, math.degrees(move.sweep)) == pytest.approx((*centre, degrees))


def test_float_noise_does_not_shrink_a_full_circle():
    moves = body_moves("G91 G01 Y0.1\nY0.2\nG90 G02 X0. Y0.3 I5.\nG91 G01 Y-0.1\nY-0.2\nG90 G03 Y0. I5.")
    assert [move.sweep for move in moves if move.centre] == [-math.tau, math.tau]


def test_inverse_time():
    timed, plain = cuts(read(framed("A0.\nG93 G01 A90. F7.5\nG94 X1. F20.")))
    assert (timed.seconds, timed.feed, plain.seconds, plain.feed) == (8, 0, None, 20)


def test_g28_passes_through_its_point():
    assert ends(body_moves("G28 Z0.")) == [(0, 0, 0), (0, 0, HOME)]
    assert ends(body_moves("G91 G28 Z0.")) == [(0, 0, HOME)]


@pytest.mark.parametrize(
    ("post", "switch", "count"), [("haas", False, 1), ("haas", True, 0), ("grbl", True, 1)]
)
def test_block_delete(post, switch, count):
    program = read(framed("/G01 X1.", post), post, block_delete=switch)
    assert len(cuts(program)) == count
    advice = [(check.name, check.line) for check in program.checks if not check.ok]
    assert advice == [("block_delete", BODY_LINE)] * (post != "grbl")


@pytest.mark.parametrize(("stop", "stage"), [("M00", 2), ("/M00", 1), ("M01", 1)])
def test_only_a_stop_that_cannot_be_skipped_changes_the_workholding(stop, stage):
    assert cuts(read(framed(f"{stop} (STAGE 2: FIT THE NUT)\nG01 X1.")))[-1].state.stage == stage


@pytest.mark.parametrize(("offset", "advised"), [(54, False), (55, True)])
def test_a_program_that_names_no_work_offset_is_in_g54(offset, advised):
    program = read(framed("G01 X1.").replace("G54", ""), work_offset=offset)
    assert [check.name for check in program.checks if not check.ok] == ["work_offset"] * advised


def test_g98_and_g99_and_repeats():
    moves = body_moves("G99 G81 X1. Z-2. R1.\nG98 X2.\nG80")
    assert [z for *_, z in ends(moves)] == [5, 1, -2, 1, 1, -2, 5]
    assert {move.state.cycle for move in moves} == {81}
    for post, word in (("haas", "L"), ("fanuc", "K")):
        holes = body_moves(f"G81 X9. Z-2. R1. {word}0\nG91 X3. Z-3. R-4. {word}2\nG80", post)
        assert ends(move for move in holes if move.kind is MoveKind.LINE) == [(3, 0, -2), (6, 0, -2)]


def test_tapping_reverses_and_boring_stops_the_spindle():
    taps = cuts(read(framed("M05\nG84 Z-9. R2. F1000.\nG80")))
    assert [(move.end[2], move.state.rpm) for move in taps] == [(-9, 1000), (2, -1000)]
    *_, out, after = body_moves("G86 Z-9. R2.\nG00 X1.")
    assert (out.kind, out.state.rpm, after.state.rpm, after.state.cycle) == (MoveKind.RAPID, 0, 1000, None)


@pytest.mark.parametrize(
    ("post", "call", "after"),
    [
        ("haas", "M97 P10 L3", "N10 G91 G01 X1.\nM97 P20 L2\nM99\nN20 Y1.\nM99"),
        ("haas", "M98 P10 L3", "O10\nG91 G01 X1.\nM98 P20 L2\nM99\nO20\nY1.\nM99"),
        ("fanuc", "M98 P30010", "O0010\nG91 G01 X1.\nM98 P20020\nM99\nO0020\nY1.\nM99"),
    ],
)
def test_nested_calls(post, call, after):
    moves = body_moves(call, post, after)
    assert (len(moves), ends(moves)[-1]) == (9, (3, 6, 5))
    assert framed(call, post, after=after).splitlines()[moves[-1].line - 1].endswith("Y1.")


def test_stages_follow_markers_or_else_count_stops():
    def stages(body, post="haas"):
        return [move.state.stage for move in cuts(read(framed(body, post), post))]

    assert stages("G01 X1.\nM00\nX2.\nM01\nX3.\n(STAGE 7: NOT ON A STOP)\nM00\nX4.") == [1, 2, 2, 3]
    assert stages("G01 X1.\nM00\nX2.\nM00 (STAGE 2: NUT)\nX3.") == [1, 1, 2]
    assert stages("T2\nM00\nG00 X0. Y0.\nZ5.\nG01 X1.\nM00\nX2.", "grbl") == [1, 2]


@pytest.mark.parametrize(("post", "rpm"), [("haas", 0), ("linuxcnc", -500)])
def test_a_stop_and_the_spindle(post, rpm):
    moves = cuts(read(framed("(SIDE)\nS500 M04\nG01 X1. M08\nM00\nX2.", post), post))
    assert [(move.state.rpm, move.state.coolant) for move in moves] == [(-500, True), (rpm, bool(rpm))]
    assert moves[0].state.operation == "SIDE"


@pytest.mark.parametrize(
    ("post", "body", "name", "words"),
    [
        ("haas", "G02 X10.011 I5.", "arcs", "differ by 0.0110"),
        ("grbl", "G02 X2.006 I1.", "arcs", "takes 0.0050"),
        ("grbl", "G02 I1.", "arcs", "axis word"),
        ("haas", "G02 X10. R4.9", "arcs", "half the chord"),
        ("haas", "G02 X10. I5. K1.", "arcs", "K does not belong"),
        ("haas", "G41 D1 G02 X10. I5.\nG40 G01 X20.", "arcs", "starts on an arc"),
        ("haas", "M03 M08", "words", "2 M codes"),
        ("linuxcnc", "M03 M05", "words", "one kind"),
        ("haas", "G00 G01 X1.", "words", "share a block"),
        ("haas", "X1. X2.", "words", "twice"),
        ("haas", f"({'A' * 79})", "words", "81 characters"),
        ("haas", "(50% STEP)", "words", "'%'"),
        ("haas", "T201", "words", "up to 200"),
        ("haas", "G93 G01 X1.", "words", "its own F"),
        ("haas", "G01 X1. F0.", "words", "no F"),
        ("haas", "G49 G01 X1.", "words", "no length offset"),
        ("haas", "G43 H2 Z4.", "words", "T1 moves with the length offset H2"),
        ("haas", "G43 Z4.", "words", "needs an H"),
        ("fanuc", "G04 P1.5", "words", "milliseconds"),
        ("grbl", "(READY?)", "words", "'?'"),
        ("grbl", "G81 Z-1. R1.", "words", "no G81"),
        ("grbl", "M06", "words", "no M06"),
        ("grbl", "G00 A10.", "words", "no A10."),
    ],
)
def test_what_the_control_would_refuse(post, body, name, words):
    ((found, line, message),) = failures(read(framed(body, post), post))
    assert (found, line) == (f"control_{name}", BODY_LINE)
    assert words in message


@pytest.mark.parametrize(("post", "block"), [("haas", "G02 X10.01 I5."), ("grbl", "G02 X200.09 I100.")])
def test_an_arc_at_the_limit_passes(post, block):
    assert len(body_moves(block, post)) == 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("M30\n", "", "no end"),
        ("O1001\n", "", "O number"),
        ("%\nO", "O", "% line before"),
        ("M30\n%", "M30", "closes"),
        ("M30", "T2 M06\nG00 X0. Y0.\nZ5.\nM30", "T2 moves with the length offset H1"),
        ("M30", "G00 A0.\nM10\nG01 A5.\nM30", "brake"),
        ("M30", "G81 Z-1. R1.\nT2 M06\nM30", "G80"),
    ],
)
def test_faults_of_the_whole_program(old, new, words):
    ((_, _, message),) = failures(read(framed("G01 X1.").replace(old, new)))
    assert words in message


@pytest.mark.parametrize(
    "body",
    [
        "#100 = 1",
        "G01 X[1 + 2]",
        "WHILE [#1 LT 3] DO1",
        "G68 X0. Y0. R45.",
        "G12 I5.",
        "G52 X5.",
        "G92 X0.",
        "G92 A5.",
        "G95",
        "M19",
        "G01 B5.",
        "G01 X1. Q2.",
        "G01 X1. I2.",
        "G01 X1. F-5.",
        "G01 X1e400",
        "G01 X" + "9" * 400,
        "G01 X١.",
        "G01 X1. (OPEN",
        "G01 X1. ; Z-50.",
        "G55 X1.",
        "G53 Z-200.",
        "G53 X0.",
        "G28",
        "G01 A10.",
        "G02 X0. Y0. R5.",
        "G02 X5.",
        "G02 I0. J0.",
        "G83 Z-5. R1.",
        "G83 Z-5. R1. I2. J1. K1.",
        "G83 Z-5000. R1. Q0.001",
        "G81 Z-5. R1. L99999999",
        "G81 Z5. R1.",
        "G41 D7 G01 X9.",
        "M97 P5",
        "M98 P5",
        "M99",
        "M98 P1001",
    ],
)
def test_what_is_not_understood_is_never_a_pass(body):
    with pytest.raises(CannotJudge, match=f"cannot judge, line {BODY_LINE}: "):
        read(framed(body), radii={1: 0})


@pytest.mark.parametrize(
    ("post", "body"),
    [
        ("haas", "T2 M06\nG43 H2 G01 X1. Y1. Z0."),
        ("haas", "G53 Z0.\nG91 Z-5."),
        ("haas", "G53 Z0.\nG01 Z5."),
        ("grbl", "T2\nG01 X1."),
    ],
)
def test_cutting_from_an_unknown_place_or_with_an_unknown_tool(post, body):
    with pytest.raises(CannotJudge, match=f"line {BODY_LINE + 1}: "):
        read(framed(body, post), post)


@pytest.mark.parametrize(
    ("after", "words"),
    [
        ("N1 M97 P2\nM99\nN2 M97 P1\nM99", "never ends"),
        ("N1 X1.", "no M99"),
        ("N1 M99 P1", "jump"),
        ("N1 M99\nN1 M99", "more than once"),
        ("".join(f"N{n} M97 P{n + 1} L99\nM99\n" for n in range(1, 9)) + "N9 X1.\nM99", "1,000,000 blocks"),
        ("".join(f"N{n} M97 P{n + 1}\nM99\n" for n in range(1, 2000)), "deeper"),
    ],
    ids=lambda text: text[:16],
)
def test_endless_and_exploding_calls_are_refused(after, words):
    with pytest.raises(CannotJudge, match=words):
        read(framed("M97 P1", after=after))


@pytest.mark.parametrize(
    "text", ["", "%\n%\n", "(ONLY WORDS)", "\x00\x01\x02", "(" * 50_000, "\n" * 1_000_001], ids=len
)
def test_files_that_hold_no_program(text):
    with pytest.raises(CannotJudge):
        read(text)
