"""Gaps, doubles, nesting, holes and the work zero."""

import math

import numpy as np
import pytest
from pytest import approx

from camgen.model.errors import KeyMistake
from tests.support.drawings import SQUARE, disc_points, drawn_job, loose_lines, round_points, sizes, told
from tests.support.jobs import run, run_json
from tests.support.shapes import apart, dense, distances, star


def red_pixels(path):
    from matplotlib.image import imread

    red, green, blue = imread(path)[200:1200, 100:1450, :3].transpose(2, 0, 1)
    return np.count_nonzero((red > 0.7) & (green < 0.2) & (blue < 0.3))


@pytest.mark.parametrize("seed", range(12))
def test_lines_and_arcs_join_in_any_order_with_doubles_and_rounded_ends(sketch, seed):
    shape, random = star(seed), np.random.default_rng(seed)
    for index in random.permutation(np.append(np.arange(len(shape)), random.integers(len(shape), size=3))):
        ends, sweep = shape.points[index : index + 2], shape.sweeps[index]
        if sweep:
            x, y = (ends - shape.centres[index])[:: int(np.sign(sweep))].T
            centre, radius = shape.centres[index].round(4), round(math.hypot(x[0], y[0]), 4)
            sketch.add_arc(centre, radius, *np.degrees(np.arctan2(y, x)).round(4))
        else:
            sketch.add_line(*ends.round(4)[:: random.choice([1, -1])])
    assert apart(sketch.part(zero=[0, 0]).outline.profile.sample(1e-4), dense(shape, 1e-4)) < 5e-4


@pytest.mark.parametrize("end", [(0, 0.01), (0, -0.01), (0.01, 0)])
def test_a_small_gap_or_overshoot_is_joined_with_a_notice(sketch, end):
    sketch.lines([*SQUARE, end], close=False)
    report = sketch.report()
    assert sizes(report) == approx([1, 20, 20, 400], abs=0.11 if end[0] else 1e-6)
    assert told(report, "Joined a gap of 0.01 mm")


def test_a_wide_gap_is_refused_with_its_place_a_picture_and_a_value_that_joins_it(sketch, tmp_path):
    sketch.add_lwpolyline([*SQUARE, (0, 0.5)])
    sketch.add_circle((10, 10), 3)
    code, report = run_json("check", sketch.saved())
    (check,) = (check for check in report["checks"] if not check["ok"])
    assert (code, check["value"], check["position"]) == (1, 0.5, [0, 0])
    assert "X0 Y0.5" in check["message"] and "join_tolerance = 0.51" in check["message"]
    assert sizes(sketch.report(join_tolerance=0.51)) == approx([2, 20, 20, 400])
    assert run("gcode", sketch.path, "-o", tmp_path / "a.nc", set=["drawing.thickness=4"]).exit_code == 1
    assert run("preview", sketch.path, "-o", tmp_path / "a.png").exit_code == 1
    assert red_pixels(tmp_path / "a.png") > 1000
    assert not (tmp_path / "a.nc").exists()


def test_an_outline_open_at_every_corner_does_not_make_its_hole_the_part(sketch):
    for start, end in zip(np.array(SQUARE), np.roll(SQUARE, -1, axis=0), strict=True):
        sketch.add_line(start, start + 0.95 * (end - start))
    sketch.add_circle((10, 10), 3)
    assert {check.name for check in sketch.report().errors} == {"closed"}


def test_an_open_hole_is_refused_unless_the_job_passes_over_it(sketch):
    sketch.plate()
    sketch.add_arc((0, 0), 5, 0, 300)
    assert "ignore_open" in sketch.report().errors[0].message
    assert not sketch.part(ignore_open=True).holes


@pytest.mark.parametrize("short", [0.015, -0.015])
def test_a_spline_keeps_its_shape_where_a_gap_is_closed(sketch, short):
    sketch.add_ellipse((0, 0), (30, 0), 0.5, short / 15, math.pi)
    sketch.add_line((-30, 0), (30, 0))
    x, y = sketch.part(zero=[0, 0]).outline.profile.sample(1e-4).T
    assert np.hypot(x / 30, y / 15)[y > 1e-6] == approx(1, abs=2e-6)
    assert y.min() == approx(0, abs=1e-9)


def test_a_self_crossing_outline_is_placed_and_marked(sketch, tmp_path):
    sketch.lines([(0, 0), (30, 15), (30, 0), (0, 30)])
    (check,) = sketch.report().errors
    assert (check.position, "itself at X20 Y10" in check.message) == (approx((20, 10)), True)
    assert run("preview", sketch.path, "-o", tmp_path / "a.png").exit_code == 1
    assert red_pixels(tmp_path / "a.png") > 300


def test_a_fork_is_refused_but_a_spur_is_not(sketch):
    sketch.lines(SQUARE)
    sketch.add_line((20, 20), (30, 30))
    assert sizes(sketch.report()) == [1, 20, 20, 400]
    sketch.add_line((0, 0), (20, 20))
    assert {check.position for check in sketch.report().errors} >= {(0, 0), (20, 20)}


def test_doubles_are_cut_once_however_they_are_drawn(sketch):
    sketch.lines(SQUARE)
    sketch.add_lwpolyline(SQUARE[::-1], close=True)
    sketch.add_line((3, 0), (9, 0))
    for _ in range(2):
        sketch.add_circle((10, 10), 4)
    sketch.add_arc((10, 10), 4, 10, 200)
    sketch.add_arc((10, 10), 4, 200, 10)
    assert sizes(sketch.report()) == [2, 20, 20, 400]
    assert told(sketch.report(), "drawn twice")


def test_pieces_that_overlap_make_one_outline(sketch):
    sketch.add_line((-10, 0), (3, 0))
    sketch.add_line((10, 0), (-2, 0))
    sketch.add_arc((0, 0), 10, 0, 120)
    sketch.add_arc((0, 0), 10, 70, 180)
    assert sizes(sketch.report()) == approx([1, 20, 10, 50 * math.pi])


@pytest.mark.parametrize("close", [True, False])
def test_a_polyline_that_runs_on_over_its_start(sketch, close):
    points = round_points(100, 10)
    sketch.add_lwpolyline(np.vstack([points, points[: 1 if close else 5], points[:0]]), close=close)
    assert sizes(sketch.report())[::3] == approx([1, 5000 * math.sin(math.tau / 100)])


def test_lines_shorter_than_the_join_tolerance_keep_their_shape(tmp_path):
    (tmp_path / "a.dxf").write_text(loose_lines(round_points(1000, 1)))
    report = drawn_job(tmp_path / "a.dxf").design.report
    assert sizes(report) == approx([1, 2, 2, 500 * math.sin(math.tau / 1000)], abs=1e-6)


def test_pins_round_a_disc_are_neither_parts_nor_holes(sketch):
    sketch.add_lwpolyline(disc_points(720), close=True, dxfattribs={"layer": "cam"})
    for centre in round_points(12, 50):
        sketch.add_circle(centre, 5, {"layer": "pins"})
    assert sizes(sketch.report())[0] == 13
    assert 'drawing.layers = ["cam"]' in sketch.report(thickness=4).errors[0].message
    assert not sketch.part(layers=["CAM"]).holes
    with pytest.raises(KeyMistake, match="Did you mean cam"):
        sketch.report(layers=["cams"])


def test_each_part_on_a_sheet_is_a_piece_with_its_own_holes_and_zero(sketch):
    sketch.plate()
    sketch.add_circle((0, 0), 40)
    sketch.lines(np.array(SQUARE) - 10)  # in the waste of that hole
    sketch.add_circle((200, 10), 30)
    sketch.add_circle((205, 10), 8)
    sketch.add_circle((300, 0), 5)  # a pin
    design = sketch.job(thickness=4).design
    assert [part.outline.profile.area for part in design.pieces] == approx([10_000, 900 * math.pi, 400])
    assert [[hole.diameter for hole in part.holes] for part in design.pieces] == [[80], [16], []]
    assert told(design.report, "the bore's centre, at X205 Y10")
    assert sketch.part(outline=3).outline.profile.centre == approx((-5, 0))
    assert sketch.part(outline=6).outline.profile.area == approx(25 * math.pi)
    with pytest.raises(KeyMistake, match="at most 6"):
        sketch.report(outline=7)


@pytest.mark.parametrize("round_part", [False, True])
def test_a_border_round_a_part_is_not_cut_as_a_plate_with_an_opening(sketch, round_part):
    sketch.plate(100)
    sketch.add_circle((0, 0), 30) if round_part else sketch.plate(30)
    sketch.add_circle((-5, 0), 8)
    sketch.add_circle((20, 0), 3)
    assert sketch.report().ok
    (error,) = sketch.report(thickness=4).errors
    assert "drawing.outline = 2 if it is the part" in error.message
    assert [hole.diameter for hole in sketch.part(outline=2).holes] == [16, 6]
    border = sketch.part(outline=1)
    assert len(border.holes) + len(border.pockets) == 1


def test_a_counterbore_is_not_cut_through(sketch):
    sketch.plate()
    sketch.add_circle((20, 0), 3)
    sketch.add_circle((20, 0), 6, {"layer": "recess"})
    assert 'drawing.layers = ["0"]' in sketch.report(thickness=4).errors[0].message


def test_holes_drawn_as_lines_are_round_but_a_hexagon_and_a_flat_are_not(sketch):
    sketch.plate()
    sketch.lines(round_points(24, 4, (0, 30)).round(3))
    sketch.add_lwpolyline(round_points(200, 5, (30, 0)), close=True)
    sketch.lines(round_points(6, 5, (-30, 0)))
    sketch.lines(round_points(64, 8, (0, -30))[4:])
    part = sketch.part()
    assert [hole.name for hole in part.holes] == ["hole 1", "hole 2"]
    found = np.array([(*hole.centre, hole.diameter) for hole in part.holes])
    assert found == approx(np.array([(0, 30, 8), (30, 0, 10)]), abs=5e-4)
    assert (len(part.pockets), len(sketch.part(round_holes=False).pockets)) == (2, 4)


@pytest.mark.parametrize(
    ("shift", "hole", "keys", "zero"),
    [
        ((-9, -11), None, {}, (0, 0)),
        ((500, 70), None, {}, (510, 80)),
        ((500, 70), (511, 81), {}, (511, 81)),
        ((-4, -4), (0, 0), {}, (0, 0)),
        ((500, 70), (511, 81), {"zero": [500, 70]}, (500, 70)),
    ],
)
def test_the_work_zero_is_told_and_is_the_parts_origin(sketch, shift, hole, keys, zero):
    sketch.lines(np.array(SQUARE) + shift)
    if hole:
        sketch.add_circle(hole, 3)
    assert sketch.report(**keys).values["work_zero"] == approx(zero)
    assert wall_corner(sketch.part(**keys)) == approx(np.subtract(shift, zero))


def wall_corner(part):
    return part.outline.profile.sample(0.01).min(axis=0)


def test_a_fine_polyline_is_the_wall_and_its_arcs_keep_to_it(sketch):
    points = disc_points(4000)
    sketch.add_lwpolyline(points, close=True)
    profile = sketch.part().outline.profile
    assert len(profile.sample(1e-5)) == 4001
    assert len(profile.fit(0.0012)) < 220
    assert apart(dense(profile.fit(0.0012), 2e-5), np.vstack([points, points[:1]])) < 0.00123


def test_a_coarse_polyline_is_cut_as_the_curve_through_its_points_unless_told_not_to(sketch):
    points, exact = disc_points(720), disc_points(20_000)
    sketch.add_lwpolyline(points, close=True)
    fit = sketch.part().outline.profile.fit(0.0012)
    assert distances(points, dense(fit, 2e-5)).max() < 0.00123
    assert distances(exact, dense(fit, 2e-5)).max() < 0.002
    assert len(fit) < 200 and told(sketch.report(), "up to 0.014 mm")
    assert len(sketch.part(smoothing=0).outline.profile.sample(1e-5)) == 721


def test_smoothing_keeps_corners_and_straights(sketch):
    sector = np.vstack([(0, 0), round_points(240, 30)[:61], (-1, 15)])
    sketch.add_lwpolyline(sector, close=True)
    fit = sketch.part(zero=[0, 0]).outline.profile.fit(0.001)
    assert sorted(fit.lengths[fit.bulges == 0]) == approx([226**0.5, 226**0.5, 30])
    assert fit.curvatures[fit.bulges != 0] == approx([1 / 30], rel=1e-4)
