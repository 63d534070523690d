import numpy as np
import pytest
import shapely

from tests.support.cycloidal import (
    PLAIN,
    SAMPLE,
    clockwise,
    designed,
    distances,
    equidistant,
    pin_centres,
    polygon_of,
    seen_from_disc,
)

SMALL = PLAIN | {"teeth": 6, "eccentricity": 2, "pin_circle_diameter": 56, "pin_diameter": 6}
FINE = PLAIN | {"teeth": 35, "eccentricity": 1.5, "pin_circle_diameter": 180, "pin_diameter": 8}


def circle_of(hole):
    return shapely.Point(hole.centre).buffer(hole.diameter / 2, quad_segs=64)


def unreached(opening, cutter_diameter):
    """The area of an opening that a cutter inside it cannot sweep."""
    swept = opening.buffer(-cutter_diameter / 2, quad_segs=64).buffer(
        cutter_diameter / 2 + 0.002, quad_segs=64
    )
    return opening.difference(swept).area


@pytest.mark.parametrize("keys", [PLAIN, SMALL, PLAIN | {"eccentricity": 1}, PLAIN | {"eccentricity": 4.1}])
def test_the_ring_is_what_its_rollers_sweep(keys):
    found = designed("ring", keys)
    wall = polygon_of(found.pieces[0].pockets[0].profile, 2e-4)
    sizes = (keys["teeth"], keys["pin_circle_diameter"] / 2, keys["eccentricity"])
    path = shapely.Polygon(equidistant(*sizes, 0, np.linspace(0, 2 * np.pi, 6000)))
    swept = path.buffer(keys["pin_diameter"] / 2, quad_segs=128)
    assert wall.is_valid
    assert np.abs(distances(wall, shapely.get_coordinates(swept))).max() < 0.002
    peak = found.report.values["ring_peak_diameter"]
    assert peak == pytest.approx(2 * swept.exterior.distance(shapely.Point(0, 0)), abs=0.004)


def test_the_rings_cutter_limit_is_its_own():
    found = designed("ring")
    wall, largest = (
        polygon_of(found.pieces[0].pockets[0].profile, 2e-4),
        found.report.values["max_cutter_diameter"],
    )
    assert largest == pytest.approx(2 * (5 + 14.70697))
    assert unreached(wall, 0.99 * largest) == 0 < unreached(wall, 1.2 * largest)


@pytest.mark.parametrize("mounting", ["seats", "integral"])
@pytest.mark.parametrize("keys", [PLAIN, SMALL, FINE])
def test_the_satellite_rolls_in_its_housing(keys, mounting):
    found = designed("pin-housing", keys, pin_mounting=mounting)
    assert found.report.ok
    (part,) = found.pieces
    opening = shapely.union_all([polygon_of(part.pockets[0].profile, 1e-3), *map(circle_of, part.holes[:-6])])
    opening = max(shapely.get_parts(opening), key=lambda piece: piece.area)
    drawn = polygon_of(found.assembly()[0].holes[0], 1e-3)
    assert drawn.is_valid
    assert drawn.symmetric_difference(opening).area < 0.002 * opening.length

    satellite = polygon_of(designed(base=keys).pieces[0].outline.profile, 1e-4)
    points = shapely.get_coordinates(drawn.segmentize(0.2))
    points = points[: len(points) // (keys["teeth"] + 1)]
    least = distances(satellite, seen_from_disc(points, keys, np.linspace(0, 2 * np.pi, 40))).min()
    if mounting == "seats":
        assert least >= 0.2 - 0.002
    else:
        assert least == pytest.approx(0, abs=0.002)
        assert unreached(opening, 0.99 * found.report.values["max_cutter_diameter"]) == 0


def test_seats_keep_their_pins_where_the_tips_leave_room_and_say_so_where_not():
    roomy, tight = designed("pin-housing", FINE | {"eccentricity": 1}), designed("pin-housing")
    assert roomy.report.values["seat_wrap"] == pytest.approx(220, abs=2)
    assert ["grease" in " ".join(found.report.notices) for found in (roomy, tight)] == [False, True]


@pytest.mark.parametrize("mounting", ["holes", "seats"])
def test_pin_holes_are_on_the_pin_circle_with_their_fit(mounting):
    holes = designed("pin-housing", pin_mounting=mounting, pin_fit="H7").pieces[0].holes
    pins = [hole for hole in holes if hole.name.startswith("pin")]
    assert np.allclose([pin.centre for pin in pins], pin_centres(SAMPLE))
    assert pins[0].diameter == pytest.approx(10.0075)
    assert [hole.precise for hole in holes if hole.name.startswith("bolt")] == [False] * 6


def test_a_housing_is_as_high_as_its_satellites():
    assert [designed("pin-housing", satellites=n).pieces[0].thickness for n in (1, 2, 3)] == [8, 17, 26]


@pytest.mark.parametrize(("allowance", "pin"), [(0, 7), (0.03, 7), (-0.02, 6.98)])
def test_the_flanges_pins_never_bind_in_the_satellites_holes(allowance, pin):
    _, *holes = designed("output-flange", hole_allowance=allowance).pieces[0].holes
    assert np.allclose([hole.centre for hole in holes], clockwise((0, 31.5), np.arange(6) * np.pi / 3))
    assert [hole.diameter for hole in holes] == pytest.approx([pin] * 6)


@pytest.mark.parametrize("keys", [{}, {"hole_count": 5, "teeth": 10, "satellites": 2}, {"bore_fit": "H7"}])
def test_each_base_matches_its_satellite(keys):
    for base, satellite in zip(designed("arbor-base", **keys).pieces, designed(**keys).pieces, strict=True):
        holes = {hole.name.replace("hole", "dowel"): (hole.centre, hole.diameter) for hole in satellite.holes}
        locating = [hole for hole in base.holes if hole.precise]
        assert len(locating) == 3
        assert all((hole.centre, hole.diameter) == holes[hole.name] for hole in locating)
        assert polygon_of(satellite.outline.profile, 0.01).contains(
            polygon_of(base.outline.profile, 0.01).buffer(2)
        )


def test_a_base_under_a_thin_root_bridge_takes_stepped_dowels():
    found = designed("arbor-base", hole_circle_diameter=69)
    assert found.report.ok
    assert found.pieces[0].holes[1].diameter == 11
    assert any("stepped" in notice for notice in found.report.notices)


@pytest.mark.parametrize("scale", [0.6, 1, 4])
@pytest.mark.parametrize("part", ["ring", "pin-housing", "output-flange", "arbor-base"])
def test_default_sizes_leave_every_bridge(part, scale):
    keys = {key: value if key in ("teeth", "hole_count") else value * scale for key, value in SAMPLE.items()}
    (piece,) = designed(part, keys, pin_mounting="holes").pieces
    openings = [*map(circle_of, piece.holes), *(polygon_of(pocket.profile, 1e-3) for pocket in piece.pockets)]
    edges = np.array([polygon_of(piece.outline.profile, 1e-3).exterior, *openings])
    first, second = np.triu_indices(len(edges), 1)
    assert shapely.distance(edges[first], edges[second]).min() >= 2 - 0.002


def test_the_assembly_has_every_member_lowest_first():
    names = [member.name for member in designed(satellites=2).assembly()]
    assert names == ["pin housing", *["pins"] * 12, "satellite 2", "satellite 1", *["output pins"] * 6]
    ring, *rollers = designed("ring").assembly()
    gaps = -distances(polygon_of(ring.holes[0]), [roller.outline.centre for roller in rollers]) - 5
    assert gaps.min() == pytest.approx(0, abs=2e-5)
