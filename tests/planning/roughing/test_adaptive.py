import math

import numpy as np
import pytest
import shapely

import camgen
from camgen.geometry.contour import polygon, rectangle
from camgen.geometry.profile import disc, exact
from camgen.model.move import MoveKind
from camgen.model.part import FlatPart, Outline, Pocket
from camgen.model.report import Report
from camgen.model.toolpath import Role
from camgen.planning.roughing.adaptive import discs
from camgen.routes.flat import FlatRoute
from tests.support.adaptive import JOBS, STEPS, figures
from tests.support.jobs import MINIMAL, SATELLITE
from tests.support.shapes import star


@pytest.fixture(scope="module")
def sample():
    return camgen.load_job(SATELLITE, STEPS).route


def route_for(part, **cut):
    keys = {"tools.mill.diameter": 6, "stock.facing": 0, "cut.accept_corners": True}
    cut = {"stepover": 0.8, "stepdown": 4.5, "feed": 400} | cut
    job = camgen.load_job(MINIMAL, keys | {f"cut.{key}": value for key, value in cut.items()})
    return FlatRoute(job.file, Report(), part, 0, job.progress)


def pocketed(contour, depth=None, islands=()):
    return FlatPart(
        "plate", 4, Outline(disc(34)), pockets=(Pocket("pocket", exact(contour), depth, islands),)
    )


def moves(route, *roles):
    program = route.proof.program
    return [move for move in program.moves if program.roles.get(move.line) in roles]


def test_the_sample_is_near_the_least_time_and_under_the_peak_rate(sample):
    limit = 4 * (math.pi * 48**2 - 6452.457) / (0.5 * 300)
    assert sample.proof.report.ok
    assert sample.proof.report.values["cycle_time_min"] <= 1.25 * limit
    assert sample.proof.report.values["peak_milling_rate"] < 1.3 * 0.5 * 2 * 300


def test_the_cutter_stays_down_for_a_whole_level(sample):
    lifts = [m for m in sample.proof.program.moves if m.kind is MoveKind.RAPID and m.start[2] < 0 < m.end[2]]
    assert len(lifts) == 4 + 1


def test_feeds_follow_the_cut_up_to_three_times_the_nominal(sample):
    feeds = {move.feed for move in moves(sample, Role.ROUGH, Role.FINISH)}
    assert max(feeds - {3000}) == 900  # the link feed is for air
    roots = [move.feed for move in moves(sample, Role.FINISH) if math.hypot(*move.end[:2]) < 47.7]
    assert roots
    assert max(roots) < 300


def test_an_independent_sweep_finds_the_same_bound_on_the_rate(sample):
    """Polygon subtraction in one valley, with no code of the planner's or the simulation's."""
    valley = shapely.Point(0, 0).buffer(48, quad_segs=512).intersection(shapely.box(-9, 35, 9, 50))
    rates = []
    for move in sample.proof.program.moves:
        start, end = complex(*move.start[:2]), complex(*move.end[:2])
        if move.start[2] == move.end[2] == -2 and min(abs(start - 50j), abs(end - 50j)) < 30:
            shares = np.linspace(0, 1, 33)
            path = start + (end - start) * shares
            if move.centre:
                centre = complex(*move.centre)
                path = centre + (start - centre) * np.exp(1j * move.sweep * shares)
            line = shapely.LineString(np.column_stack([path.real, path.imag]))
            left = valley.difference(line.buffer(5, quad_segs=128))
            if line.length > 1:
                rates.append((valley.area - left.area) / line.length * move.feed)
            valley = left
    assert 0.9 < max(rates) / (0.5 * 300) < 1.3


@pytest.mark.parametrize("name", ["a 59-tooth disc", "a drawing"])
def test_other_jobs_keep_the_rate(name):
    path, keys = JOBS[name]
    route = camgen.load_job(path, keys | {"cut.stepdown": 5}).route
    assert route.proof.report.ok
    assert figures(route)[1] < 1.3


def test_with_no_stepdown_the_flutes_are_used_and_adaptive_is_the_default():
    assert camgen.load_job(MINIMAL).route.report.values["depth_levels"] == 1


def test_a_round_boss_is_cut_at_the_feed_that_its_curvature_gives():
    """A ring at radius p takes an annulus whose mean radius is r less, plus half the step."""
    route = route_for(FlatPart("boss", 4, Outline(disc(20))), stepover=0.1)
    last = moves(route, Role.ROUGH)[-1]
    ring = math.hypot(*last.end[:2])
    width = 0.1 * (ring - 3 + 0.05) / ring
    assert last.feed * width / (400 * 0.1) == pytest.approx(1.15, abs=0.07)


@pytest.mark.parametrize("seed", range(8))
def test_random_outlines_and_pockets_pass_and_keep_the_rate(seed):
    contour = star(seed)
    x0, y0, x1, y1 = contour.bounds
    contour = contour.placed(shift=(-(x0 + x1) / 2, -(y0 + y1) / 2))
    part = (
        pocketed(contour, 3 if seed == 1 else None) if seed % 2 else FlatPart("x", 4, Outline(exact(contour)))
    )
    route = route_for(part, direction="conventional" if seed % 3 == 0 else "climb")
    assert route.proof.report.errors == ()
    assert figures(route)[1] < 1.3


def test_two_rooms_with_a_neck_as_wide_as_the_cutter_are_both_cleared():
    rooms = [(-22, -9), (-4, -9), (-4, -3.3), (4, -3.3), (4, -9), (22, -9)]
    route = route_for(pocketed(polygon(rooms + [(-x, -y) for x, y in rooms])))
    assert route.proof.report.errors == ()
    assert figures(route)[1] < 1.3


def test_a_pocket_is_cleared_round_its_island():
    route = route_for(pocketed(rectangle(44, 40), 2, (disc(6, (3, 0)),)))
    assert route.proof.report.errors == ()


@pytest.mark.parametrize(("direction", "sign"), [("climb", 1), ("conventional", -1)])
def test_every_arc_in_a_pocket_runs_in_the_milling_direction(direction, sign):
    route = route_for(pocketed(rectangle(40, 16)), direction=direction)
    sweeps = [m.sweep for m in moves(route, Role.ROUGH) if m.centre and "POCKET" in m.state.operation]
    assert len(sweeps) > 50
    assert min(sign * sweep for sweep in sweeps) > 0


def test_too_many_passes_are_refused(monkeypatch):
    monkeypatch.setattr(discs, "MOST_DISCS", 10)
    with pytest.raises(camgen.CheckFailed, match=r"wider cut\.stepover"):
        route_for(pocketed(rectangle(40, 16))).plan()


@pytest.mark.parametrize(("teeth", "eccentricity", "tips", "pins"), [(35, 1.5, 175, 8), (87, 0.61, 194, 4)])
def test_a_large_cutter_stays_beside_fine_teeth(teeth, eccentricity, tips, pins):
    sizes = {"teeth": teeth, "eccentricity": eccentricity, "tip_diameter": tips, "pin_diameter": pins}
    route = camgen.load_job(MINIMAL, {f"cycloidal.{key}": value for key, value in sizes.items()}).route
    roughing = route.plan().operations[0]
    steps = [each for step in roughing.steps for each in getattr(step, "steps", [step])]
    farthest = max(math.hypot(step.x, step.y) for step in steps if None not in (step.x, step.y))
    assert roughing.tool.diameter == 20
    assert farthest < tips / 2 + 2 * roughing.tool.diameter
