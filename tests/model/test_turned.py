import math

import numpy as np
import pytest

from camgen.drives.raceways.blanks import body, shell
from camgen.geometry.carrier import Carrier
from camgen.model.errors import KeyMistake
from camgen.model.radial_hole import RadialHole
from camgen.model.solid import Axis
from camgen.model.turned import StockRange, TurnedPart, tube

POINTS = np.random.default_rng(3).uniform(-40, 40, (3000, 3))
RING = tube(60, -7, 7, 44)
HOLE = RadialHole("hole", 0.4, 1.0, 8, 30, math.sqrt(22**2 - 4**2))


def test_depth_in_a_slice_of_a_ball():
    carrier = Carrier(30, spherical=True)
    half = 30 * math.sin(0.5)
    part = TurnedPart("ball", body(carrier, (-15, 15), 0, (-half, half), 0), ())
    expected = np.minimum(30 - np.linalg.norm(POINTS, axis=1), half - np.abs(POINTS[:, 2]))
    depths = part.body_depth(POINTS)
    assert (np.sign(depths) == np.sign(expected)).all()
    assert depths[expected > 0] == pytest.approx(expected[expected > 0])


def test_depth_in_a_spherical_shell():
    part = TurnedPart("shell", shell(Carrier(30, spherical=True), (-24, 24), (-4, 4)), ())
    points = POINTS[np.abs(POINTS[:, 2]) < 0.2 * np.hypot(POINTS[:, 0], POINTS[:, 1])]
    expected = 4 - np.abs(np.linalg.norm(points, axis=1) - 30)
    assert part.body_depth(points)[expected > -10] == pytest.approx(expected[expected > -10])


def test_the_turned_surface_has_the_area_of_the_faces_and_normals_out_of_them():
    part = TurnedPart("ring", RING, ())
    surface = part.turned_surface(0.5)
    area = math.pi * (60 + 44) * 14 + 2 * math.pi * (30**2 - 22**2)
    assert len(surface.points) * 0.25 == pytest.approx(area, rel=0.02)
    assert part.depth(surface.points + 0.01 * surface.normals) == pytest.approx(-0.01)


def test_a_radial_holes_wall_runs_from_the_bore_to_the_outside():
    part = TurnedPart("ring", RING, (HOLE,))
    (wall,) = part.surfaces(0.1)
    axis = np.array([math.cos(0.4), math.sin(0.4), 0])
    assert np.linalg.norm(np.cross(wall.points - (0, 0, 1), axis), axis=1) == pytest.approx(4)
    radii = np.hypot(wall.points[:, 0], wall.points[:, 1])
    assert (radii.min(), radii.max()) == pytest.approx((22, 30), abs=0.01)
    assert HOLE.clearance(wall.points + 0.5 * wall.normals) == pytest.approx(-0.5)
    assert part.depth(-26 * axis[None])[0] == pytest.approx(4)  # the far wall is whole


def test_at_a0_angle_zero_is_on_top_and_the_frame_stays_right_handed():
    mount = TurnedPart("ring", RING, ()).mounted(Axis.X).mount
    x, y, z = mount.to_program(np.eye(3))
    assert (x.tolist(), z.tolist()) == ([0, 0, 1], [1, 0, 0])
    assert np.cross(x, y) == pytest.approx(z)
    assert mount.to_part(mount.to_program(POINTS)) == pytest.approx(POINTS)


def test_stock_within_its_range_replaces_the_body_and_other_stock_is_refused():
    part = TurnedPart("ring", RING, (), stock_range=StockRange(58, 70, 10, 1.0, most_length=20))
    larger, _ = part.with_stock(66, 18)
    assert (larger.diameter, larger.bottom, larger.top, larger.bore_diameter) == (66, -11, 7, 44)
    for diameter, length, words in [(50, None, "at least 58"), (None, 25, "at most 20")]:
        with pytest.raises(KeyMistake, match=words):
            part.with_stock(diameter, length)
