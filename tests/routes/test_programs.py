"""Whole programs, as LinuxCNC's interpreter reads them, against formulas written apart from camgen's."""

import math
import re
from itertools import pairwise

import numpy as np
import pytest
import shapely

from camgen.geometry.profile import disc
from camgen.model.move import MoveKind
from camgen.model.part import FlatPart, Hole, Outline
from camgen.model.toolpath import Role
from tests.support.cycloidal import equidistant
from tests.support.planning import TO_SIZE, block, routed, sample, tools
from tests.support.posting import POSTS
from tests.support.rs274 import rs274_moves

PARTS = ("satellite", "satellite-minimal", "satellite-pair", "satellite-plate")
PARTS += ("ring", "pin-housing", "output-flange", "arbor-base")
RESOLUTION = 0.0013  # mm: half the last of the four decimals that rs274 prints of an inch


def read(route, radii=None):
    post = route.job.keys.machine.post or "haas"
    return rs274_moves(route.proof.release().decode(), post, radii)


def fed(moves):
    return [move for move in moves if move.kind in ("line", "arc")]


def finishing(route, moves):
    return [move for move in fed(moves) if route.proof.program.roles.get(move.line) is Role.FINISH]


def dense(moves, sag=2e-5):
    """Rows of X and Y, a line for each move."""
    for move in moves:
        radius = math.dist(move.centre, move.end[:2]) if move.centre else 0
        yield move.points(2 + int(abs(move.sweep) * math.sqrt(radius / (8 * sag))))[:, :2]


def gaps(points, lines):
    chords = np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
    tree = shapely.STRtree(shapely.linestrings(chords))
    return tree.query_nearest(shapely.points(points), return_distance=True, all_matches=False)[1]


@pytest.mark.parametrize("post", POSTS)
@pytest.mark.parametrize("name", PARTS)
def test_every_part_through_every_post_is_verified_and_read_alike_by_rs274(name, post):
    keys = {"machine.post": post} | ({"cut.compensation": "none"} if post == "grbl" else {})
    route = sample(name, keys)
    ours = [move for move in route.proof.program.moves if move.kind in (MoveKind.LINE, MoveKind.ARC)]
    theirs = fed(read(route))
    assert route.proof.report.ok
    stated = int(re.search(r"TIME: ABOUT (\d+) MIN", route.proof.program.text, re.IGNORECASE)[1])
    assert stated == pytest.approx(route.proof.report.values["cycle_time_min"], abs=0.7)
    assert stated < 45
    for moves, others in ((ours, theirs), (theirs, ours)):
        ends = shapely.STRtree(shapely.points([move.end[:2] for move in others]))
        apart = ends.query_nearest(shapely.points([move.end[:2] for move in moves]), return_distance=True)[1]
        assert apart.max() < 2 * RESOLUTION
    assert min(move.end[2] for move in theirs) == pytest.approx(min(m.end[2] for m in ours), abs=RESOLUTION)


@pytest.mark.parametrize(
    ("teeth", "radius", "eccentricity", "pin", "cutter", "units", "strategy"),
    [
        (11, 50, 2.5, 10, 10, "mm", "epicycloid"),
        (11, 50, 2.5, 10, 12.5, "mm", "offset"),
        (11, 50, 2.5, 10, 10, "inch", "epicycloid"),
        (6, 28, 2, 6, 11, "mm", "epicycloid"),
        (15, 45, 1.5, 8, 5, "inch", "adaptive"),
        (2, 20, 2, 6, 8, "mm", "offset"),
        (59, 110, 1.2, 6, 4, "mm", "adaptive"),
        (200, 140, 0.45, 2.5, 2, "mm", "epicycloid"),
    ],
)
def test_the_wall_is_the_formulas_both_ways(teeth, radius, eccentricity, pin, cutter, units, strategy):
    """The cutter's centre is judged: its wall is as far from the part's as it is from its own true path."""
    keys = {"cycloidal.teeth": teeth, "cycloidal.eccentricity": eccentricity, "cycloidal.pin_diameter": pin}
    keys |= {"cycloidal.tip_diameter": 2 * (radius + eccentricity) - pin, "cycloidal.thickness": 2}
    keys |= {"machine.units": units, "cut.strategy": strategy, "cut.stepdown": 2}
    route = sample("satellite-minimal", keys | tools(mill=cutter))
    path = list(dense(finishing(route, read(route))))
    phi = np.linspace(0, 2 * np.pi, min(1500 * teeth, 60_000))
    exact = equidistant(teeth, radius, eccentricity, (cutter - pin) / 2, phi)
    tolerance = 0.002 if units == "mm" else 0.00015 * 25.4
    assert gaps(np.concatenate(path)[::5], [exact]).max() <= tolerance
    assert gaps(exact[::7], path).max() <= tolerance


def test_the_samples_finishing_lap_is_short():
    route = sample("satellite")
    lap = [move for move in finishing(route, read(route)) if move.end[2] == -8.5]
    assert 44 <= len(lap) <= 112


@pytest.mark.parametrize(("direction", "sign"), [("climb", 1), ("conventional", -1)])
def test_climb_is_clockwise_outside_and_anticlockwise_inside(direction, sign):
    part = FlatPart("boss", 5, Outline(disc(20)), (Hole("hole 1", (0, 0), 20),))
    route = routed(part, tools(mill=8) | {"cut.direction": direction})
    laps = {(round(math.hypot(*m.end[:2]), 2), np.sign(m.sweep)) for m in finishing(route, read(route))}
    assert laps == {(6, sign), (24, -sign)}
    assert "M03" in route.proof.program.text


@pytest.mark.parametrize("listed", [tools(mill=6), tools(drill=10)])
@pytest.mark.parametrize("post", ["haas", "grbl"])
def test_the_tool_lifts_between_holes(listed, post):
    holes = [Hole(f"hole {number}", (x, 0), 10) for number, x in ((1, -20), (2, 20))]
    moves = read(routed(block(holes=holes), TO_SIZE | listed | {"machine.post": post}))
    crossing = [move for move in moves if move.start[0] * move.end[0] < 0]
    assert crossing
    assert all(move.kind == "rapid" and min(move.start[2], move.end[2]) >= 5 for move in crossing)


def test_no_rapid_moves_across_and_down_at_once_so_a_dog_leg_is_as_safe():
    moves = read(sample("satellite-plate"))
    across = [move for move in moves if move.kind == "rapid" and move.start[:2] != move.end[:2]]
    assert len(across) > 10
    assert all(move.start[2] == move.end[2] > 0.5 * 25.4 for move in across)


@pytest.mark.parametrize("units", ["mm", "inch"])
def test_arcs_keep_their_radius_and_none_becomes_a_circle(units):
    route = sample(
        "satellite", {"machine.units": units, "tools.mill.diameter": 12.58, "cut.strategy": "offset"}
    )
    arcs = [move for move in read(route) if move.kind == "arc"]
    mismatch = [math.dist(arc.centre, arc.start[:2]) - math.dist(arc.centre, arc.end[:2]) for arc in arcs]
    assert np.abs(mismatch).max() < 0.005
    assert max(abs(arc.sweep) for arc in arcs) < 1.01 * math.pi


@pytest.mark.parametrize(
    ("name", "heights"), [("ring", ["-10"]), ("satellite-pair", ["-5", "13"]), ("satellite-plate", ["0.5"])]
)
def test_the_header_says_how_high_the_workholding_may_stand(name, heights):
    assert re.findall(r"NO HIGHER THAN Z([-.\d]+)", sample(name).proof.program.text.upper()) == heights


def test_every_length_and_feed_has_its_decimal_point():
    code = re.sub(r"\(.*\)", "", sample("satellite-pair").proof.program.text)
    assert re.findall(r"[XYZIJRQF]-?\d+(?![\d.])", code) == []


def test_a_cutter_that_only_just_fits_gets_a_closed_path():
    keys = {"cycloidal.teeth": 29, "cycloidal.eccentricity": 1.3, "cycloidal.pin_diameter": 4.85}
    route = sample("satellite-minimal", keys | {"cycloidal.thickness": 2} | tools(mill=5))
    assert 5 < route.report.values["max_cutter_diameter"] < 5.1
    lap = finishing(route, read(route))
    assert all(a.end == b.start for a, b in pairwise(lap))
    assert gaps([lap[-1].end[:2]], dense(lap[:10]))[0] < 0.002


def test_four_tabs_are_left_on_the_teeth():
    keys = {
        "stock.length": 150,
        "stock.width": 150,
        "workholding.tabs": {"count": 4, "width": 5, "height": 2},
    }
    route = sample("satellite-minimal", keys | tools(mill=8))
    through = list(dense((m for m in fed(read(route)) if min(m.start[2], m.end[2]) < -6.001), sag=0.005))
    beside = equidistant(11, 50, 2.5, -5 + 0.5, np.linspace(0, 2 * np.pi, 4000))
    standing = gaps(beside, through) > 4
    assert np.count_nonzero(standing & ~np.roll(standing, 1)) == 4
    assert 4 * 5 <= np.hypot(*np.diff(beside, axis=0).T)[standing[1:]].sum() <= 4 * 11


@pytest.mark.parametrize("name", ["satellite", "satellite-plate", "ring"])
@pytest.mark.parametrize(("direction", "code"), [("climb", "G41"), ("conventional", "G42")])
def test_wear_switches_on_a_line_and_moves_only_the_finished_walls(name, direction, code):
    route = sample(name, {"cut.compensation": "wear", "cut.direction": direction, "machine.post": "haas"})
    lines = route.proof.program.text.splitlines()
    plain, worn = read(route), read(route, {tool.number: 0.05 for tool in route.setup.tools})
    switching = [move for move in fed(plain) if re.search(r"G4[012]\b", lines[move.line - 1])]
    assert code in route.proof.program.text
    assert all(move.kind == "line" and math.dist(move.start[:2], move.end[:2]) > 0.1 for move in switching)
    middles = [move.points(3)[1, :2] for move in finishing(route, worn) if move.kind == "arc"]
    assert np.median(gaps(middles, dense(finishing(route, plain), 1e-4))) == pytest.approx(0.05, abs=0.003)


@pytest.mark.parametrize("post", ["haas", "fanuc", "linuxcnc"])
def test_subprograms_shorten_the_program_and_keep_its_path(post):
    routes = [sample("satellite", {"machine.post": post, "cut.subprograms": on}) for on in (False, True)]
    plain, called = ([move.end for move in fed(read(route))] for route in routes)
    assert plain == called
    assert len(routes[1].proof.program.text) < 0.3 * len(routes[0].proof.program.text)


def test_an_inch_job_gives_an_inch_program_of_the_same_part():
    sizes = {"eccentricity": 2.5, "tip_diameter": 95, "pin_diameter": 10, "thickness": 8}
    keys = {f"cycloidal.{name}": size / 25.4 for name, size in sizes.items()}
    route = sample("satellite-minimal", keys | {"units": "inch", "tools.mill.diameter": 0.375})
    radii = np.hypot(*np.concatenate(list(dense(finishing(route, read(route))))).T) - 0.1875 * 25.4
    assert "G20" in route.proof.program.text
    assert (radii.min(), radii.max()) == pytest.approx((42.5, 47.5), abs=0.00015 * 25.4)


@pytest.mark.parametrize("name", ["satellite-pair", "barrel-cam"])
def test_each_operation_can_be_started_alone(name):
    text = sample(name).proof.release().decode()
    operations = re.split(r"^\(OPERATION .*\n", text, flags=re.MULTILINE)[1:]
    assert any(operation.startswith("(STILL T") for operation in operations)
    for operation in operations:
        before_cutting = re.split(r"G0[123] |G8[1-9] ", operation)[0]
        tool = re.search(r"T(\d+)", before_cutting)[1]
        words = [r"S\d+ M03", r"G00 G90 G54 X\S+ Y", f"G43 H{tool} Z", "M08"]
        words += [r"M11", r" A-?\d"] * (name == "barrel-cam")
        assert [word for word in words if not re.search(word, before_cutting)] == []
