import math

import numpy as np
import pytest
import shapely
from scipy.spatial import cKDTree

from camgen.geometry.involute import inverse_involute, involute
from camgen.geometry.involute_teeth import screwed
from camgen.geometry.vectors import cross, norm, turned
from tests.support.gears import PUBLISHED, SMALL, Textbook, designed, inv

GEARS = [(keys, part) for keys in (PUBLISHED, SMALL) for part in ("planet", "sun", "ring")]
EXTERNAL = [gear for gear in GEARS if gear[1] != "ring"]


def gaps_of(keys, part):
    return designed(part, keys).pieces[0].features[0]


def around_the_teeth(form, count):
    random = np.random.default_rng(1)
    radii = random.uniform(*sorted((form.root_radius - form.sense, form.tip_radius)), count)
    angles = random.uniform(0, math.tau, count)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles), random.uniform(3, 8, count)])


def test_the_involute_function_and_its_inverse():
    assert involute(math.radians(20)) == pytest.approx(0.014904, abs=1e-6)
    for angle in (0.01, 0.35, 1.0, 1.5):
        assert inverse_involute(involute(angle)) == pytest.approx(angle, abs=1e-11)


@pytest.mark.parametrize(("keys", "part"), GEARS)
def test_derivatives_agree_with_differences_and_the_fillet_runs_into_the_flank(keys, part):
    form = gaps_of(keys, part).form
    for curve in (form.fillet, form.flank):
        t, step = np.linspace(*curve.span, 9)[1:-1], 1e-6
        velocity = curve.velocity(t)
        assert (curve.point(t + step) - curve.point(t - step)) / (2 * step) == pytest.approx(
            velocity, abs=1e-6
        )
        change = (curve.velocity(t + step) - curve.velocity(t - step)) / (2 * step)
        assert cross(velocity, change) / norm(velocity) ** 3 == pytest.approx(curve.curvature(t), rel=1e-5)
    end, start = np.array(form.fillet.span[1:]), np.array(form.flank.span[:1])
    assert form.fillet.point(end) == pytest.approx(form.flank.point(start), abs=1e-9)
    assert cross(form.fillet.velocity(end), form.flank.velocity(start)) == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize(("keys", "part"), EXTERNAL)
def test_external_teeth_are_what_a_hob_leaves(keys, part):
    made = designed(part, keys)
    gaps, book = made.pieces[0].features[0], Textbook.of(part, made.report.values, keys)
    points = around_the_teeth(gaps.form, 1500)
    points[::2, 2] *= -1
    expected, found = book.hobbed_depth(points), gaps.clearance(points)
    to_tip = gaps.form.tip_radius - norm(points)
    near = (expected > -gaps.form.fillet.corner_radius) & (expected < to_tip)
    assert near.sum() > 600
    assert found[near] == pytest.approx(expected[near], abs=2e-6)
    assert (np.sign(found) == np.sign(expected)).all()
    radii = np.linspace(gaps.form.form_radius, gaps.form.tip_radius, 20)
    assert gaps.clearance(book.flank(radii, -5.0, gap=3, side=-1)) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("keys", [PUBLISHED, SMALL])
def test_the_ring_is_what_its_shaper_data_cut(keys):
    made = designed("ring", keys)
    figures, form = made.report.values, made.pieces[0].features[0].form
    teeth, tip, corner = (
        figures["shaper_teeth"],
        figures["shaper_tip_diameter"] / 2,
        figures["shaper_corner_radius"],
    )
    angle = math.radians(figures["transverse_pressure_angle"])
    base = figures["shaper_pitch_diameter"] / 2 * math.cos(angle)
    radii = np.linspace(base, tip, 200)
    half = math.pi / (2 * teeth) + inv(angle) - inv(np.arccos(base / radii))
    places = np.concatenate(
        [radii * np.exp(-1j * half), tip * np.exp(1j * np.linspace(-1, 1, 20) * half[-1])]
    )
    places = np.concatenate([[0], places, (radii * np.exp(1j * half))[::-1]])
    tooth = shapely.Polygon(np.column_stack([places.real, places.imag])).buffer(0)
    outline = shapely.get_coordinates(tooth.buffer(-corner).buffer(corner, quad_segs=64).exterior)
    rolls = np.linspace(-0.9, 0.9, 1500)[:, None]
    cutter = turned(outline[norm(outline) > base][None], rolls) + np.array(
        [figures["shaper_centre_distance"], 0]
    )
    swept = turned(cutter, -rolls * teeth / form.count).reshape(-1, 2)
    swept = swept[norm(swept) > form.tip_radius]
    assert form.depth_at(np.column_stack([swept, np.zeros(len(swept))])).max() < 2e-4
    wall = np.vstack([form.root_points(0.05)[0], form.flank_points(0.05)[0]])[:, :2]
    rolled = turned(
        turned(wall[:, None], rolls.T * teeth / form.count) - (figures["shaper_centre_distance"], 0), -rolls.T
    )
    reached = shapely.Polygon(outline).buffer(5e-4)
    shapely.prepare(reached)
    assert shapely.contains_xy(reached, rolled[..., 0], rolled[..., 1]).any(axis=1).all()


@pytest.mark.parametrize(("keys", "part"), GEARS[3:])
def test_clearance_is_never_more_than_the_distance_to_the_surface(keys, part):
    form = gaps_of(keys, part).form
    half = np.vstack([form.root_points(0.02)[0], form.flank_points(0.02)[0]])
    z = np.arange(-2, 2, 0.02)[:, None]
    surface = screwed(np.vstack([half, half * (1, -1, 1)]), form.twist * z, z).reshape(-1, 3)
    random = np.random.default_rng(2)
    radii = form.root_radius + form.sense * random.uniform(-1, form.height + 1, 400)
    angles = random.uniform(-0.5, 0.5, 400) * form.pitch
    points = np.column_stack([radii * np.cos(angles), radii * np.sin(angles), np.zeros(400)])
    distances, found = cKDTree(surface).query(points)[0], np.abs(form.depth_at(points))
    to_tips = form.sense * (form.tip_radius - radii)
    assert (found <= distances + 1e-6).all()
    assert found[to_tips > distances] == pytest.approx(distances[to_tips > distances], abs=0.015)


@pytest.mark.parametrize("part", ["planet", "ring"])
def test_surfaces_lie_on_the_teeth_with_normals_out_of_the_metal(part):
    for piece in designed(part, SMALL).pieces:
        surfaces = piece.surfaces(0.5)
        assert [surface.name for surface in surfaces] == ["tooth flanks", "tooth roots"]
        for surface in surfaces:
            inner = surface.where(np.abs(surface.points[:, 2]) > 0.2)
            clearances = piece.features[0].clearance(inner.points + 0.2 * inner.normals)
            assert clearances == pytest.approx(-0.2, abs=1e-6)
