import math

import numpy as np
import pytest
import shapely

from camgen.model.part import BORE
from tests.support.cycloidal import (
    PLAIN,
    SAMPLE,
    clockwise,
    designed,
    distances,
    equidistant,
    pin_centres,
    polygon_of,
)

SAG = 1e-5


def outline(**keys):
    return polygon_of(designed(base=PLAIN, **keys).pieces[0].outline.profile, SAG)


@pytest.mark.parametrize(
    ("teeth", "radius", "eccentricity", "pin"), [(2, 20, 3, 4), (11, 50, 2.5, 5), (400, 250, 0.4, 1)]
)
def test_the_outline_is_the_shifted_equidistant(teeth, radius, eccentricity, pin):
    sizes = {"teeth": teeth, "eccentricity": eccentricity, "pin_circle_diameter": 2 * radius}
    wall = outline(**sizes, pin_diameter=2 * pin, equidistant_shift=0.03, radial_shift=-0.02)
    points = equidistant(teeth, radius - 0.02, eccentricity, -pin - 0.03, np.linspace(0, 2 * np.pi, 499))
    assert np.abs(distances(wall, points)).max() <= SAG


@pytest.mark.parametrize("degrees", [0.5, -0.5])
def test_a_rotation_shift_turns_each_flank_toward_its_tip(degrees):
    flank = equidistant(11, 50, 2.5, -5, np.linspace(0.1, 0.9, 50) * np.pi / 11)
    turned = clockwise(flank, math.radians(degrees))
    wall = outline(rotation_shift=degrees)
    assert wall.is_valid
    assert np.abs(distances(wall, [turned, turned * (-1, 1)])).max() <= SAG
    land = clockwise((0, 42.5), 0.004) if degrees > 0 else clockwise((0, 47.5), np.pi / 11 - 0.004)
    assert abs(distances(wall, [land])[0]) <= SAG


def test_holes_count_clockwise_from_plus_y_and_carry_their_fits():
    bore, *holes = designed(bore_fit="H7", hole_fit="H7", hole_allowance=0.02).pieces[0].holes
    assert (bore.name, bore.centre, bore.diameter) == (BORE, (0, 0), pytest.approx(38.0125))
    assert [hole.name for hole in holes] == [f"hole {number}" for number in range(1, 7)]
    assert holes[0].centre == (0, 31.5)
    assert holes[1].centre == pytest.approx((31.5 * math.sqrt(3) / 2, 15.75))
    assert holes[1].diameter == pytest.approx(12.029)


def test_the_roughing_family_is_the_published_one():
    family = designed().pieces[0].outline.family
    assert family.base_radius + family.start(48) == pytest.approx(55.5)
    assert (family.base_radius, family.last_start_radius) == (50, 47.5)
    points = equidistant(11, 53, 2.5, -5, np.linspace(0, 1, 99))
    assert np.abs(distances(polygon_of(family.wall(3)), points)).max() <= SAG


def test_a_shifted_family_first_touches_the_blank_and_ends_on_the_outline():
    found = designed(equidistant_shift=0.05, radial_shift=-0.1, rotation_shift=0.1).pieces[0].outline
    first = found.family.wall(found.family.start(48)).sample(SAG)
    assert np.hypot(*first.T).min() == pytest.approx(48)
    assert polygon_of(found.family.wall(0)).equals(polygon_of(found.profile))


def test_the_guide_pins_touch_the_outline():
    piece = designed().pieces[0]
    centres = [guide.centre for layer, guide in piece.guides if layer == "pins"]
    assert distances(polygon_of(piece.outline.profile), centres) == pytest.approx([5] * 12, abs=SAG)
    assert piece.guides[0][0] == "centre-curve"


@pytest.mark.parametrize("satellites", [2, 3])
@pytest.mark.parametrize(("teeth", "holes"), [(11, 5), (10, 5), (11, 6), (10, 6), (12, 8), (9, 9)])
def test_all_discs_take_the_same_output_pins_through_a_turn(teeth, holes, satellites):
    keys = SAMPLE | {"teeth": teeth, "hole_count": holes, "satellites": satellites}
    found = designed(base=keys)
    members = {member.name: member for member in found.assembly()}
    output_pins = clockwise((0, 31.5), 2 * np.pi * np.arange(holes) / holes)
    inputs = np.linspace(0, 2 * np.pi * teeth, 17)[:, None]
    for index, piece in enumerate(found.pieces):
        wall, placed = polygon_of(piece.outline.profile, 1e-4), members[piece.name].outline
        assert wall.exterior.distance(shapely.Point(0, 42.5)) < 1e-9
        # Each disc rides its own eccentric, and all turn back at 1/Z of the input with the output pins.
        centres = clockwise((0, 2.5), inputs + 2 * np.pi * index / satellites)
        assert placed.centre == pytest.approx(centres[0, 0])
        turn = placed.angle + inputs / teeth
        assert np.abs(distances(wall, clockwise(pin_centres(keys) - centres, turn)) - 5).max() < 1e-4
        pins = clockwise(clockwise(output_pins, -inputs / teeth) - centres, turn)
        apart = np.linalg.norm(pins[:, :, None] - [hole.centre for hole in piece.holes[1:]], axis=-1)
        assert np.abs(apart.min(axis=2) - 2.5).max() < 1e-9
        if index:
            assert f"its hole {apart[0, 0].argmin() + 1} goes on" in found.report.notices[index - 1]


def test_discs_are_the_same_shape_where_they_can_be():
    first, second = designed(satellites=2).pieces
    assert first.holes == second.holes
