"""Each kind of entity, block, version and unit, against its formula."""

import math

import numpy as np
import pytest
from pytest import approx

from camgen.model.errors import InputError
from tests.support.drawings import SQUARE, Sketch, circle, drawn_job, headerless, sizes, tags, told
from tests.support.jobs import run
from tests.support.shapes import apart, dense

FLIPPED = {"extrusion": (0, 0, -1)}


def wall(part):
    return part.outline.profile.sample(1e-5)


def test_an_arc_with_its_extrusion_down_is_mirrored_and_a_line_is_not(sketch):
    sketch.add_arc((10, 0), 5, 0, 90, dxfattribs=FLIPPED)
    sketch.lines([(-15, 0), (-10, 0), (-10, 5)], close=False, **FLIPPED)
    assert sizes(sketch.report()) == approx([1, 5, 5, 25 * math.pi / 4])
    assert sketch.part(zero=[0, 0]).outline.profile.fit(0.001).bounds == approx((-15, 0, -10, 5))


@pytest.mark.parametrize("kind", ["add_lwpolyline", "add_polyline2d"])
@pytest.mark.parametrize("side", [1, -1])
def test_bulges_stay_arcs_from_either_side(sketch, kind, side):
    rows = [(0, 0, 0), (30, 0, 1), (30, 10, 0), (0, 10, -0.5)]
    getattr(sketch, kind)(rows, format="xyb", close=True, dxfattribs={"extrusion": (0, 0, side)})
    contour = sketch.part(zero=[0, 0]).outline.profile.fit(0.001)
    assert sorted(contour.curvatures) == approx([-1 / 6.25, 0, 0, 1 / 5])
    assert contour.bounds[::2] == approx((0, 35) if side > 0 else (-35, 0))


def test_a_circle_is_exactly_round(sketch):
    sketch.add_circle((7, 8), 50)
    assert sizes(sketch.report()) == approx([1, 100, 100, 2500 * math.pi], abs=1e-6)
    assert sketch.part().outline.profile.fit(0.001).curvatures == approx([1 / 50] * 4, abs=1e-12)


def test_an_arc_of_nearly_a_whole_turn_and_one_of_all(sketch):
    sketch.add_arc((0, 0), 10, 90, 450)
    sketch.add_arc((0, 0), 5, 0.05, 359.95)
    assert sizes(sketch.report()) == approx([2, 20, 20, 100 * math.pi])


def test_a_rational_spline_keeps_its_weights(sketch):
    corners = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)])
    sketch.plate()
    sketch.add_rational_spline(10 * corners, [1, 0.7071] * 4 + [1], 2, [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4])
    (hole,) = sketch.part().holes
    assert (*hole.centre, hole.diameter) == approx((0, 0, 20), abs=1e-4)


@pytest.mark.parametrize("degree", [1, 2, 3, 5])
def test_a_closed_spline_by_control_points_is_scipys(sketch, degree):
    from scipy.interpolate import BSpline

    ring = np.array([(30, 0), (22, 18), (0, 12), (-20, 25), (-28, -4), (-5, -20), (18, -22)], dtype=float)
    controls, knots = np.vstack([ring, ring[:degree]]), np.arange(len(ring) + 2 * degree + 1.0)
    sketch.add_open_spline(controls, degree, knots.tolist()).closed = True
    exact = BSpline(knots, controls, degree)(np.linspace(degree, degree + 7, 7001))
    profile = sketch.part(zero=[0, 0]).outline.profile
    assert apart(profile.sample(1e-4), exact) < 1.5e-4
    assert apart(dense(profile.fit(0.001), 1e-4), exact) < 0.00115


@pytest.mark.parametrize("ends", ["natural", "periodic", ((1, (0, 1)), (1, (0.6, -0.8)))])
def test_a_spline_by_fit_points_is_the_cubic_by_chord_length(sketch, ends):
    from scipy.interpolate import CubicSpline

    points = np.array([(30, 0), (22, 18), (0, 22), (-20, 15), (-28, -4)], dtype=float)
    spline = sketch.add_spline(points)
    if ends == "periodic":
        spline.closed, points = True, np.vstack([points, points[:1]])
    else:
        sketch.add_line(points[-1], points[0])
    if isinstance(ends, tuple):
        spline.dxf.start_tangent, spline.dxf.end_tangent = ends[0][1], ends[1][1]
    t = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    exact = CubicSpline(t, points, bc_type=ends)(np.linspace(0, t[-1], 4000))
    assert apart(sketch.part(zero=[0, 0]).outline.profile.sample(1e-4), np.vstack([exact, exact[:1]])) < 2e-4


def test_one_spline_with_straights_corners_and_a_handle_of_no_length(sketch):
    controls = [(0, 0), (0, 0), (20, 0), (20, 0), (20, 0), (30, 10), (20, 20), (15, 20), (5, 20), (0, 20)]
    sketch.add_open_spline(controls, 3, [0] * 4 + [1] * 3 + [2] * 3 + [3] * 4)
    sketch.add_line((0, 20), (0, 0))
    t = np.linspace(0, 1, 2000)[:, None]
    bow = (20, 0) + 3 * t * t * (1 - t) * (10, 10) + t**3 * (0, 20)
    exact = np.vstack([(0, 0), bow, (0, 20), (0, 0)])
    assert apart(dense(sketch.part(zero=[0, 0]).outline.profile.fit(0.001), 1e-4), exact) < 0.0012


@pytest.mark.parametrize("side", [1, -1])
def test_half_an_ellipse(sketch, side):
    sketch.add_ellipse((5, 0), (0, 30), 0.4, 0, math.pi, dxfattribs={"extrusion": (0, 0, side)})
    sketch.add_line((5, -30), (5, 30))
    assert sizes(sketch.report()) == approx([1, 12, 60, 180 * math.pi], rel=1e-5)
    x, y = wall(sketch.part(zero=[5, 0])).T
    assert (side * x).max() == approx(0)
    assert np.hypot(x / 12, y / 30)[np.abs(x) > 1e-9] == approx(1)


def test_blocks_nested_scaled_turned_mirrored_and_in_rows(sketch):
    sketch.document.blocks.new("hole", base_point=(1, 0)).add_circle((1, 0), 1)
    sketch.document.blocks.new("pair").add_blockref("hole", (5, 2))
    sketch.plate()
    sketch.add_blockref("hole", (20, 0))
    sketch.add_blockref("pair", (0, 20), {"xscale": -2, "yscale": 2, "rotation": 90})
    sketch.add_blockref("PAIR", (30, -30), FLIPPED)
    sketch.add_blockref("hole", (40, 20), {"rotation": 90}).grid(size=(1, 3), spacing=(0, 6))
    holes = sorted((*hole.centre, hole.diameter) for hole in sketch.part().holes)
    expected = [(-35, -28, 2), (-4, 10, 4), (20, 0, 2), (40, 20, 2), (40, 26, 2), (40, 32, 2)]
    assert np.array(holes) == approx(np.array(expected))


def test_a_stretched_block_makes_an_ellipse_and_mirrored_halves_close(sketch):
    sketch.document.blocks.new("half").add_arc((0, 0), 10, 0, 180)
    for flip in (1, -1):
        sketch.add_blockref("half", (0, 0), {"xscale": 3, "yscale": flip})
    assert sizes(sketch.report()) == approx([1, 60, 20, 300 * math.pi], rel=1e-5)


@pytest.mark.parametrize("version", ["R12", "R2000", "R2007", "R2018"])
@pytest.mark.parametrize("form", ["asc", "bin"])
def test_every_version_as_text_and_binary_with_a_cyrillic_layer(tmp_path, version, form):
    sketch = Sketch(tmp_path, version)
    sketch.document.encoding = "cp1251"
    sketch.lines(SQUARE, layer="Контур")
    sketch.add_circle((0, 0), 90)
    report = drawn_job(sketch.saved(fmt=form), layers=["контур"]).design.report
    assert sizes(report) == approx([1, 20, 20, 400])
    assert told(report, "no units") == (version == "R12")


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")]
)
def test_a_scripts_file_with_no_header_or_markers_is_in_mm(tmp_path, encoding, newline):
    corners = [word for x, y in SQUARE for word in (10, x, 20, y)]
    ellipse = tags(0, "ELLIPSE", 8, 0, 10, 5, 20, 5, 11, 2, 21, 0, 40, 0.5, 41, 0, 42, 6.283185307)
    text = headerless(tags(0, "LWPOLYLINE", 8, 0, 90, 4, 70, 1, *corners), circle(12, 12, 3), ellipse)
    (tmp_path / "A.DXF").write_text(tags(999, "by a script") + text, encoding, newline=newline)
    report = drawn_job(tmp_path / "A.DXF").design.report
    assert sizes(report) == approx([3, 20, 20, 400])
    assert told(report, "Assumed mm")


def test_notes_dashed_lines_and_layers_that_are_off_are_passed_over(sketch):
    sketch.document.layers.add("old").off()
    sketch.document.layers.add("axes", linetype="CENTER")
    sketch.plate()
    sketch.add_text("A")
    sketch.add_linear_dim((0, 60), (-50, 50), (50, 50)).render()
    sketch.add_circle((0, 0), 10, {"layer": "old"})
    sketch.add_circle((0, 0), 20, {"layer": "axes"})
    sketch.add_circle((0, 0), 30, {"linetype": "DASHED"})
    sketch.add_line((-60, 0), (60, 0))
    sketch.document.paperspace().add_circle((0, 0), 200)
    report = sketch.report()
    assert sizes(report) == [1, 100, 100, 10_000]
    assert all(
        told(report, words) for words in ("1 TEXT", "1 DIMENSION", "2 dashed", "1 hidden", "1 open line")
    )
    assert sizes(sketch.report(layers=["0", "old"]))[0] == 2


def test_the_inch_scale_is_applied_once(tmp_path):
    sketch = Sketch(tmp_path, units=1)
    sketch.document.header["$MEASUREMENT"] = 0
    sketch.add_circle((0, 0), 1)
    for job in (sketch.job(), sketch.job({"units": "inch"}), sketch.job(units="Inch")):
        assert job.design.report.values["outer_width"] == approx(50.8)


def test_a_header_in_metres_round_a_part_in_mm_names_the_key(tmp_path):
    sketch = Sketch(tmp_path, units=6)
    sketch.add_circle((0, 0), 73)
    result = run("check", sketch.saved())
    assert result.exit_code == 2
    assert all(words in result.stderr for words in ("metres", "146", 'drawing.units = "mm"'))
    assert sketch.report(units="mm").values["outer_width"] == 146


def test_a_circle_that_is_not_flat_is_refused(sketch):
    sketch.add_circle((0, 0), 5, {"extrusion": (0, 1, 1)})
    with pytest.raises(InputError, match=r"CIRCLE .* XY plane"):
        sketch.report()
