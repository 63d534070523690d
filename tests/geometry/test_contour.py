"""Lines and arcs: their measures, the distances to them, and their polygons."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

from camgen.geometry.contour import Contour, chain, circle, polygon, polyline, rectangle
from camgen.geometry.distance import locate, nearest
from camgen.geometry.errors import GeometryError
from camgen.geometry.regions import to_shapely
from tests.support.shapes import apart, bulged, dense, distances, stadium, star

SEEDS = range(12)


@pytest.mark.parametrize(
    ("contour", "length", "area", "bounds"),
    [
        (circle(3, (10, -2)), 6 * math.pi, 9 * math.pi, (7, -5, 13, 1)),
        (circle(3).placed(0.3), 6 * math.pi, 9 * math.pi, (-3, -3, 3, 3)),
        (rectangle(4, 2, (1, 1)), 12, 8, (-1, 0, 3, 2)),
        (stadium(10, 2), 20 + 4 * math.pi, 40 + 4 * math.pi, (-7, -2, 7, 2)),
        (
            bulged((0, 0, 0), (1, 0, math.tan(3 * math.pi / 8)), (0, -1, 0)),
            2 + 1.5 * math.pi,
            0.75 * math.pi,
            (-1, -1, 1, 1),
        ),
    ],
)
def test_measures_hold_reversed_and_from_every_start(contour, length, area, bounds):
    for start in range(len(contour)):
        for each, sign in ((contour.rolled(start), 1), (contour.rolled(start).reversed(), -1)):
            assert (each.length, each.area, *each.bounds) == approx((length, sign * area, *bounds))
            assert each.anticlockwise().area == approx(area)
            assert each.sweeps.sum() + each.turns.sum() == approx(sign * math.tau)


@pytest.mark.parametrize("seed", SEEDS)
def test_measures_agree_with_a_dense_polygon(seed):
    contour = star(seed)
    reference = shapely.Polygon(dense(contour))
    assert (contour.length, contour.area) == approx((reference.length, reference.area), rel=1e-5)
    assert contour.bounds == approx(reference.bounds, abs=2e-5)
    assert contour.mirrored(0.7).area == approx(-reference.area, rel=1e-5)


def test_a_nearly_flat_arc_keeps_its_area():
    assert bulged((0, 0, 1e-9), (100, 0, 0)).area == approx(2 / 3 * 100 * 50e-9, rel=1e-6)


def test_places_on_a_circle_wrap_round():
    lengths = np.array([0, 1, 7.5, 14, -3])
    points, tangents = circle(2, (5, 5)).at(lengths)
    ray = 1j * np.exp(0.5j * lengths)
    assert points @ (1, 1j) == approx(5 + 5j + 2 * ray)
    assert tangents @ (1, 1j) == approx(1j * ray)
    assert circle(2, (5, 5)).centres == approx(5)


@pytest.mark.parametrize("seed", SEEDS)
def test_two_stretches_make_the_whole_again(seed):
    contour = star(seed)
    random = np.random.default_rng(seed)
    for a, b in (random.uniform(0, contour.length, 2), contour.stations[[2, 1]]):
        there, back = contour.between(a, b), contour.between(b, a)
        whole = chain([there, back])
        assert there.length == approx((b - a) % contour.length)
        assert whole.closed
        assert (whole.length, whole.area) == approx((contour.length, contour.area))


@pytest.mark.parametrize("seed", SEEDS[:4])
@pytest.mark.parametrize("sag", [0.3, 0.001])
def test_chords_keep_within_their_sag(seed, sag):
    assert apart(star(seed).flatten(sag), dense(star(seed), 1e-4)) <= sag + 1e-4


def test_tidying_drops_specks_and_splits_wide_arcs():
    tidy = bulged((0, 0, 0), (1e-8, 0, 0), (1, 0, math.tan(3 * math.pi / 8)), (0, -1, 0)).tidied()
    assert tidy.closed
    assert tidy.lengths == approx([1, 0.75 * math.pi, 0.75 * math.pi, 1])


def test_a_chain_names_its_gap():
    with pytest.raises(GeometryError, match=r"gap of 0\.01"):
        chain([polyline([(0, 0), (1, 0)]), polyline([(1.01, 0), (2, 0)])])


@pytest.mark.parametrize("seed", SEEDS)
def test_distances_and_sides_agree_with_a_dense_polygon(seed):
    contour = star(seed)
    outline, random = dense(contour), np.random.default_rng(seed)
    near_corners = np.repeat(contour.points, 10, axis=0)
    points = np.vstack([random.normal(outline.mean(axis=0), 15, (200, 2)), random.normal(near_corners, 0.3)])
    inside = shapely.contains_xy(shapely.Polygon(outline), points)
    expected = np.where(inside, -1, 1) * distances(points, outline)
    found, feet, _ = nearest([contour.rolled(seed)], points)
    assert found == approx(expected, abs=2e-5)
    assert np.hypot(*(points - feet).T) == approx(np.abs(found))
    assert nearest([contour.reversed()], points)[0] == approx(-found)


def test_beyond_a_cusp_is_outside():
    bend = -math.tan(math.pi / 8)
    astroid = bulged((5, 0, bend), (0, 5, bend), (-5, 0, bend), (0, -5, bend))
    points = [(7, 0), (7, 0.1), (7, -0.1), (0, 0)]
    expected = np.array([2, math.hypot(2, 0.1), math.hypot(2, 0.1), 5 - 5 * math.sqrt(2)])
    for start in range(4):
        assert nearest([astroid.rolled(start)], points)[0] == approx(expected)
        assert nearest([astroid.rolled(start).reversed()], points)[0] == approx(-expected)


def test_a_hole_is_outside_and_an_arcs_centre_is_a_radius_away():
    washer = [circle(10), circle(4).reversed()]
    assert nearest(washer, [(0, 0), (5, 0), (0, 9), (-12, 0)])[0] == approx([4, -1, -1, 2])


def test_a_point_is_located_by_length():
    assert locate(stadium(10, 2), [(0, -5), (9, 0), (3, 1)]) == approx([5, 10 + math.pi, 12 + 2 * math.pi])


def test_nested_loops_alternate_whichever_way_they_run():
    loops = [circle(10), circle(6), circle(3).reversed(), rectangle(2, 2, (20, 0)).reversed(), circle(1)]
    region = to_shapely(loops, 1e-5)
    assert region.area == approx(math.pi * (100 - 36 + 9 - 1) + 4, rel=1e-5)
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(region)))
    areas = sorted(polygon(ring.coords[:-1]).area for ring in rings)
    assert areas == approx([-36 * math.pi, -math.pi, 4, 9 * math.pi, 100 * math.pi], rel=1e-4)


def test_regions_of_nothing_and_of_a_crossed_loop():
    assert to_shapely([], 0.01).is_empty
    assert to_shapely([Contour(np.zeros((1, 2)), np.zeros(0))], 0.01).is_empty
    assert to_shapely([polygon([(0, 0), (2, 2), (2, 0), (0, 2)])], 0.01).area == approx(2)
