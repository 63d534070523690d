import io
import math

import numpy as np
import pytest
import trimesh
from hypothesis import given, settings
from hypothesis import strategies as st

from camgen.drives.cycloidal import PARTS
from camgen.export.mesh import part_stl
from tests.support.cycloidal import PLAIN, designed
from tests.support.exports import housing, housing_opening, plate


def closed_solid(part, tolerance=0.002):
    data = part_stl(part, tolerance)
    assert not data.startswith(b"solid")
    mesh = trimesh.load(io.BytesIO(data), file_type="stl")
    assert len(data) == 84 + 50 * len(mesh.faces)
    assert mesh.is_volume
    assert mesh.body_count == 1
    return mesh


@pytest.mark.parametrize(
    ("teeth", "eccentricity", "radius", "pin", "area"),
    [(11, 2.5, 50, 5, 6452.457), (6, 2, 28, 3, 2017.922), (15, 1.5, 45, 4, 5312.145)],
)
def test_a_disc_has_its_area_times_its_thickness(teeth, eccentricity, radius, pin, area):
    keys = {
        "teeth": teeth,
        "eccentricity": eccentricity,
        "pin_circle_diameter": 2 * radius,
        "pin_diameter": 2 * pin,
    }
    assert closed_solid(designed(base=PLAIN, **keys).pieces[0]).volume == pytest.approx(8 * area, rel=1e-4)


def test_blind_holes_pockets_and_islands():
    mesh = closed_solid(plate().lowered(1))
    removed = math.pi * 16 * 10 + math.pi * 9 * 4 + (40 * 30 - math.pi * 25) * 3.5
    assert mesh.volume == pytest.approx(80 * 50 * 10 - removed, abs=0.5)
    assert np.unique(mesh.vertices[:, 2]).tolist() == [-11, -5, -4.5, -1]
    assert mesh.euler_number == 0  # one hole goes right through


@settings(max_examples=15)
@given(st.integers(3, 24), st.floats(20, 900), st.floats(-0.95, 0.95), st.floats(0.01, 0.1))
def test_seats_that_break_into_a_pocket_leave_it_closed(count, pins, sunk, share):
    sizes = (count, pins * (1 + sunk * share), pins, pins * share)
    mesh = closed_solid(housing(*sizes))
    area = math.pi * (pins * (1 + 3 * share)) ** 2 - housing_opening(*sizes)
    assert mesh.volume == pytest.approx(8 * area, abs=0.002 * 8 * 4 * math.pi * pins)


@pytest.mark.parametrize("name", PARTS)
def test_every_part_of_a_drive_is_closed_and_repeatable(name):
    part = designed(name).pieces[0]
    assert closed_solid(part).extents[2] == pytest.approx(part.thickness)
    assert part_stl(part, 0.002) == part_stl(part, 0.002)
