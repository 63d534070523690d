"""Offsets against Steiner's formula, and against the definition: every point at the distance, none missed."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

from camgen.geometry.contour import circle, polygon, polyline, rectangle
from camgen.geometry.epicycloid import Epicycloid
from camgen.geometry.errors import GeometryError
from camgen.geometry.offset import offset, parallel
from camgen.geometry.profile import Profile
from tests.support.shapes import apart, bulged, dense, distances, epicycloid, stadium, star

DUMBBELL = polygon(
    [
        *[(0, 0), (10, 0), (10, 4), (20, 4), (20, 0), (30, 0)],
        *[(30, 10), (20, 10), (20, 6), (10, 6), (10, 10), (0, 10)],
    ]
)


def area(loops):
    return sum(loop.area for loop in loops)


def buffered(outline, distance):
    """Chord by chord, since GEOS simplifies a longer line before it buffers it."""
    chords = shapely.linestrings(np.stack([outline[:-1], outline[1:]], axis=1))
    band = shapely.union_all(shapely.buffer(chords, abs(distance), quad_segs=48))
    return shapely.Polygon(outline).union(band) if distance > 0 else shapely.Polygon(outline).difference(band)


@pytest.mark.parametrize(
    "shape", [circle(4), rectangle(7, 3), stadium(10, 2), polygon([(0, 0), (40, 0), (0, 1)])]
)
@pytest.mark.parametrize("distance", [0.001, 2.5, 300])
def test_a_convex_shape_grows_by_steiners_formula(shape, distance):
    expected = shape.area + shape.length * distance + math.pi * distance**2
    for start in range(len(shape)):
        assert area(offset([shape.rolled(start)], distance)) == approx(expected)
        assert area(offset([shape.rolled(start).reversed()], -distance)) == approx(-expected)


@pytest.mark.parametrize(
    ("shape", "distance", "areas"),
    [
        (rectangle(7, 3), -1, [5]),
        (rectangle(7, 3), -1.5, []),
        (circle(4), -3.999, [math.pi * 1e-6]),
        (circle(4), -4, []),
        (circle(4), -9, []),
        (stadium(10, 2), -2, []),
        (bulged((0, 0, 0), (9, 0, 0), (9, 4, 0), (1, 4, math.tan(math.pi / 8)), (0, 3, 0)), -1.5, [6]),
    ],
)
def test_shrinking_to_corners_and_to_nothing(shape, distance, areas):
    for start in range(len(shape)):
        assert [loop.area for loop in offset([shape.rolled(start)], distance)] == approx(areas)


@pytest.mark.parametrize(("distance", "count"), [(-0.999, 1), (-1.001, 2), (-4.9, 2), (-5.2, 0)])
def test_a_neck_splits_the_loop(distance, count):
    for start in range(len(DUMBBELL)):
        assert len(offset([DUMBBELL.rolled(start)], distance)) == count


def test_islands_merge_and_holes_close():
    lens = 2 * 9 * math.acos(2 / 3) - 2 * math.sqrt(20)
    (merged,) = offset([circle(1, (-2, 0)), circle(1, (2, 0))], 2)
    assert merged.area == approx(18 * math.pi - lens)
    washer = [circle(10), circle(4).reversed()]
    assert [loop.area / math.pi for loop in offset(washer, 1)] == approx([121, -9])
    assert [loop.area / math.pi for loop in offset(washer, 5)] == approx([225])
    assert offset(washer, -3.1) == []


@pytest.mark.parametrize("seed", range(16))
def test_random_shapes_agree_with_a_buffer_from_any_start_and_either_side(seed):
    shape = star(seed)
    outline = dense(shape, 1e-4)
    for distance in np.random.default_rng(seed).uniform(0.05, (3, 12)) * (-1, 1):
        loops = offset([shape], distance)
        assert all(loop.closed for loop in loops)
        for loop in loops:
            assert distances(dense(loop, 0.01), outline) == approx(abs(distance), abs=2e-4)
        assert area(loops) == approx(buffered(dense(shape, 0.002), distance).area, abs=0.003 * shape.length)
        for start in range(1, len(shape)):
            assert area(offset([shape.rolled(start)], distance)) == approx(area(loops))
        assert area(offset([shape.reversed()], -distance)) == approx(-area(loops))


@pytest.mark.parametrize("distance", [2.5, -2.5])
def test_very_short_pieces_still_make_a_closed_path(distance):
    t = np.arange(4000) * math.tau / 4000
    corners = np.round(epicycloid(5, 12, 1, 0, t), 4)
    shape = polygon(corners)
    assert np.median(shape.lengths) < 0.025
    (loop,) = offset([shape], distance)
    assert loop.closed
    assert distances(loop.points[::7], shape.points) == approx(2.5, abs=1e-5)
    assert loop.area == approx(shapely.Polygon(corners).buffer(distance, quad_segs=64).area, rel=1e-3)


@pytest.mark.parametrize(
    ("teeth", "radius", "eccentricity", "pin"), [(2, 20, 3, 4), (11, 50, 2.5, 5), (59, 90, 1, 3)]
)
def test_a_cutter_the_size_of_the_pins_runs_on_the_centre_curve(teeth, radius, eccentricity, pin):
    wall = Profile((Epicycloid(teeth, radius, eccentricity, -pin),), teeth, mirrored=True).fit(0.001)
    (path,) = offset([wall], pin)
    tooth = path.between(0, path.length / teeth)
    exact = epicycloid(teeth, radius, eccentricity, 0, np.linspace(-1, 3, 4000) * math.pi / teeth)
    assert distances(dense(tooth, 1e-4), exact).max() <= 0.00105


def test_a_parallel_rounds_corners_and_trims_nothing():
    corner = polyline([(0, 0), (5, 0), (5, 5)])
    assert parallel(corner, 1).length == parallel(corner, -1).length == approx(10 + math.pi / 2)
    assert apart(dense(parallel(circle(3), 2), 1e-4), dense(circle(5), 1e-4)) < 2e-4


def test_an_open_contour_and_an_endless_distance_are_refused():
    with pytest.raises(GeometryError, match="open"):
        offset([polyline([(0, 0), (5, 0), (5, 5)])], 1)
    with pytest.raises(ValueError, match="inf"):
        offset([circle(1)], math.inf)
