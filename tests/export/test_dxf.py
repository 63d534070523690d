import math
import os
import subprocess
import sys

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from camgen.export.dxf import assembly_dxf, part_dxf
from camgen.export.walls import part_walls
from camgen.geometry.contour import rectangle
from camgen.geometry.profile import disc, exact
from camgen.model.design import Member
from camgen.model.errors import InputError
from camgen.model.keys import Units
from camgen.model.part import FlatPart, Hole, Outline, Pocket
from tests.support.cycloidal import PLAIN, designed, distances, equidistant
from tests.support.exports import housing, housing_opening, move, plate, polyline_points, program, read_dxf
from tests.support.jobs import ROOT


def contents(data):
    return [(entity.dxftype(), entity.dxf.layer) for entity in read_dxf(data).modelspace()]


@pytest.mark.parametrize(
    ("teeth", "eccentricity", "radius", "pin", "units"),
    [(11, 2.5, 50, 5, Units.MM), (6, 2, 28, 3, Units.INCH), (40, 0.8, 60, 2, Units.MM)],
)
def test_the_outline_is_within_tolerance_both_ways(teeth, eccentricity, radius, pin, units):
    keys = {
        "teeth": teeth,
        "eccentricity": eccentricity,
        "pin_circle_diameter": 2 * radius,
        "pin_diameter": 2 * pin,
    }
    document = read_dxf(part_dxf(designed(base=PLAIN, **keys).pieces[0], units=units))
    (outline,) = document.modelspace()
    assert outline.closed
    assert len(outline) < 25 * teeth
    assert document.units == (1 if units is Units.INCH else 4)
    drawn = polyline_points(outline, 40) * (25.4 if units is Units.INCH else 1)
    true = equidistant(teeth, radius, eccentricity, -pin, np.linspace(0, math.tau, 600 * teeth))
    assert np.abs(distances(shapely.Polygon(true), drawn[::7])).max() <= 0.002
    assert np.abs(distances(shapely.Polygon(drawn), true[::7])).max() <= 0.002


def test_by_default_there_is_only_the_part_and_the_view_shows_it():
    document = read_dxf(part_dxf(designed().pieces[0]))
    space = document.modelspace()
    assert [(e.dxftype(), e.dxf.layer) for e in space] == [("LWPOLYLINE", "part")] + [("CIRCLE", "part")] * 7
    circles = [(*e.dxf.center.vec2, e.dxf.radius) for e in space.query("CIRCLE")]
    assert (0, 0, 19) in circles
    assert (0, 31.5, 6) in circles
    assert 95 < document.viewports.get("*Active")[0].dxf.height < 120
    assert document.header["$EXTMIN"][1] == pytest.approx(-47.5, abs=0.002)


def test_blind_walls_are_on_layers_named_for_their_depth():
    assert sorted(contents(part_dxf(plate().lowered(1)))) == [
        ("CIRCLE", "depth-3_5"),
        ("CIRCLE", "depth-4"),
        ("CIRCLE", "part"),
        ("LWPOLYLINE", "depth-3_5"),
        ("LWPOLYLINE", "part"),
    ]


def test_open_seats_and_their_pocket_are_one_chain_inside_a_circle():
    outside, wall = read_dxf(part_dxf(housing(12, 50, 50, 5))).modelspace()
    assert (outside.dxftype(), outside.dxf.radius) == ("CIRCLE", 65)
    assert wall.closed
    area = shapely.Polygon(polyline_points(wall, 200)).area
    assert area == pytest.approx(housing_opening(12, 50, 50, 5), rel=1e-6)


@settings(max_examples=30)
@given(st.integers(1, 24), st.floats(20, 200), st.floats(-0.95, 0.95), st.floats(0.01, 0.1))
def test_seats_at_any_depth_in_the_wall_give_the_true_area(count, pins, sunk, share):
    sizes = (count, pins * (1 + sunk * share), pins, pins * share)
    _, wall = part_walls(housing(*sizes), 0.002)
    assert wall.contour.closed
    assert -wall.contour.area == pytest.approx(housing_opening(*sizes), rel=1e-9)


@pytest.mark.parametrize(
    ("centre", "walls", "area"),
    [
        ((10, 10), 1, 400 + 3 * math.pi),  # on a corner
        ((10, 8), 1, 400 + 2 * math.pi),  # crossing exactly at a corner
        ((12, 0), 2, 400 + 4 * math.pi),  # only touching
    ],
)
def test_a_hole_on_the_edge_of_a_square_pocket(centre, walls, area):
    pocket = Pocket("pocket", exact(rectangle(20, 20)))
    part = FlatPart("plate", 5, Outline(disc(40)), (Hole("relief", centre, 4),), (pocket,))
    found = part_walls(part, 0.002)[1:]
    assert len(found) == walls
    assert -sum(wall.contour.area for wall in found) == pytest.approx(area)


def test_r12_has_the_same_arcs_as_old_polylines():
    part = designed().pieces[0]
    data = part_dxf(part, r12=True, units=Units.INCH)
    assert b"AC1009" in data
    assert b"LWPOLYLINE" not in data
    old, new = read_dxf(data), read_dxf(part_dxf(part, units=Units.INCH))
    assert old.units == 1
    assert old.modelspace()[0].is_closed
    assert [v.format("xyb") for v in old.modelspace()[0].vertices] == new.modelspace()[0].get_points("xyb")


def test_guides_come_on_request_and_an_unknown_layer_lists_them():
    part = designed().pieces[0]
    found = contents(part_dxf(part, layers={"pins", "centre-curve"}))
    assert found.count(("CIRCLE", "pins")) == 12
    assert found.count(("LWPOLYLINE", "centre-curve")) == 1
    with pytest.raises(InputError, match=r'"pin".*centre-curve, pins, stock, toolpath'):
        part_dxf(part, layers={"pin"})


@pytest.mark.parametrize("layer", ["stock", "toolpath"])
def test_a_layer_with_nothing_to_draw_it_from_is_refused(layer):
    with pytest.raises(InputError, match=layer):
        part_dxf(plate(), layers={layer})


def test_the_toolpath_keeps_its_arcs_and_draws_repeated_levels_once():
    moves = []
    for z in (-1, -2):
        moves += [
            move("line", (20, 0, z + 1), (20, 0, z)),
            move("line", (20, 0, z), (10, 0, z)),
            move("arc", (10, 0, z), (10, 0, z), centre=(0, 0), sweep=-math.tau),
            move("rapid", (10, 0, z), (20, 0, z)),
        ]
    document = read_dxf(part_dxf(plate(), layers={"toolpath"}, program=program(*moves)))
    (path,) = document.modelspace().query('*[layer=="toolpath"]')
    assert np.array(path.get_points("xyb")) == pytest.approx(
        np.array([(20, 0, 0), (10, 0, -1), (-10, 0, -1), (10, 0, 0)])
    )


@pytest.mark.parametrize("r12", [False, True])
def test_members_get_a_layer_each_whatever_they_are_called(r12):
    names = ["pin", "pin", "PIN", "0", "a/b\n0\nEOF", "Сателлит", "Шестерня", "x" * 300]
    members = [Member(name, disc(2, (5 * n, 0))) for n, name in enumerate(names)]
    layers = [layer.lower() for _, layer in contents(assembly_dxf(members, r12=r12))]
    assert len(layers) == len(names)
    assert len(set(layers)) == len(set(names))


def test_every_run_gives_the_same_bytes():
    script = (
        "import hashlib; from camgen.export.dxf import part_dxf; from tests.support.exports import plate;"
        "print(hashlib.sha256(part_dxf(plate()) + part_dxf(plate(), r12=True)).hexdigest())"
    )
    digests = {
        subprocess.check_output(
            [sys.executable, "-c", script], cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in ("1", "2", "4")
    }
    assert len(digests) == 1
