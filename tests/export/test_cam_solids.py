import io
import math

import numpy as np
import pytest
import trimesh
from scipy.integrate import quad

from camgen.export.stl import solid_stl
from camgen.export.turned.cams import solid
from camgen.model.errors import InputError
from camgen.model.groove import End, Groove
from camgen.model.turned import TurnedPart, tube
from tests.support.grooves import Track, capsule, flat_ended, least_over_sweep
from tests.support.rolling import rolling_design, spherical_design

TOLERANCE = 0.01
SMALL = {"amplitude": 8, "body_diameter": 10, "cage_thickness": 3, "track_depth": 3}


def mesh_of(part, tolerance=TOLERANCE):
    mesh = trimesh.load(io.BytesIO(solid_stl(solid(part, tolerance))), file_type="stl")
    assert mesh.is_volume
    assert mesh.body_count == 1
    return mesh


def on_facets(mesh, count):
    """Small facets count as much as large ones, since they are where the surface bends."""
    random = np.random.default_rng(1)
    corners = mesh.triangles[random.integers(len(mesh.faces), size=count)]
    return (corners * random.dirichlet((1, 1, 1), count)[..., None]).sum(axis=1)


@pytest.mark.parametrize(
    ("track", "end", "section"),
    [
        (Track("cylinder", 1, "sine", 40, 3, 12), End.FLAT, tube(80, -25, 25)),
        (Track("cylinder", 1, "helical", 40, 2, 9), End.FLAT, tube(80, -25, 25, 30)),
        (Track("cylinder", -1, "helical", 40, 5, 6), End.BALL, tube(110, -20, 20, 80)),
        (Track("plane", 1, "sine", 30, 7, 4), End.BALL, tube(90, -10, 0)),
        (Track("cone", 1, "sine", 40, 4, 5, 0.1), End.BALL, tube(80, -20, 20)),
        (Track("sphere", 1, "nutation", 30, 8, 3), End.BALL, tube(60, -12, 12)),
        (Track("sphere", 1, "slot", 30, 0, 4), End.FLAT, tube(60, -12, 12)),
    ],
    ids=lambda value: f"{value.surface}-{value.law}" if isinstance(value, Track) else "",
)
def test_a_groove_lies_within_tolerance_of_the_body_swept_by_brute_force(track, end, section):
    part = TurnedPart("cam", section, (Groove("raceway", track.curve, 4, end, 4, 0, 8),))
    points = on_facets(mesh_of(part), 500)
    body = capsule(4, 0, 20) if end is End.BALL else flat_ended(4, 4)
    near = points[track.height(points) > -10]  # the far side of the part is not under the roller
    gaps = least_over_sweep(track, near, body)
    milled = part.body_depth(near) > 2 * TOLERANCE
    assert milled.sum() > 100
    assert np.abs(gaps[milled]).max() <= TOLERANCE
    assert gaps.min() >= -TOLERANCE


def test_a_flat_raceway_takes_half_a_disc_along_its_length():
    curve = Track("plane", 1, "sine", 30, 3, 2).curve
    part = TurnedPart("cam", tube(80, -10, 0), (Groove("raceway", curve, 3, End.BALL, 3, 0, 3),))
    length = quad(lambda t: math.hypot(30 + 2 * math.sin(3 * t), 6 * math.cos(3 * t)), 0, math.tau)[0]
    mesh = mesh_of(part, 0.002)
    assert mesh.volume == pytest.approx(math.pi * 40**2 * 10 - math.pi * 9 / 2 * length, abs=0.002 * 6000)
    assert mesh.bounds[:, 2] == pytest.approx((-10, 0))


def test_a_ring_has_its_holes():
    part = spherical_design("satellite").pieces[0]
    outer, inner, hole = part.diameter / 2, part.bore_diameter / 2, 4

    def area(y):
        return 2 * math.sqrt(hole**2 - y**2) * (math.sqrt(outer**2 - y**2) - math.sqrt(inner**2 - y**2))

    whole = math.pi * (outer**2 - inner**2) * part.length
    mesh = mesh_of(part, 0.002)
    assert mesh.volume == pytest.approx(whole - 11 * quad(area, -hole, hole)[0], abs=5)
    assert mesh.euler_number == 2 - 2 * (11 + 1)


@pytest.mark.parametrize(
    ("link", "keys"),
    [
        ("cage", {"surface": "conical", "cone_angle": 30}),
        ("second-cam", {"law": "helical"}),
        ("second-cam", {"construction": "face-cams"}),
        ("first-cam", {"construction": "face-cams", "surface": "flat", "law": "helical"}),
        ("second-cam", {"construction": "face-cams", "surface": "spherical", "body": "ball"}),
    ],
)
def test_each_construction_is_closed_and_follows_the_finished_part(link, keys):
    part = rolling_design(link, **SMALL, **keys).pieces[-1]
    assert np.abs(part.depth(on_facets(mesh_of(part), 4000))).max() <= TOLERANCE


def test_a_solid_too_fine_to_hold_is_refused_with_a_way_out():
    with pytest.raises(InputError, match=r"cut\.tolerance=0\.0001"):
        solid(spherical_design().pieces[0], 1e-5)
