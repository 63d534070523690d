import io
import math

import numpy as np
import pytest
import shapely
import trimesh

from camgen.export import teeth
from camgen.export.stl import solid_stl
from camgen.geometry.vectors import turned
from camgen.model.errors import InputError
from camgen.model.keys import Units
from tests.support.exports import polyline_points, read_dxf
from tests.support.gears import PUBLISHED, SMALL, Textbook, designed, settings
from tests.support.jobs import SAMPLES, run


def drawn(part, *layers, units=Units.MM):
    return list(
        read_dxf(teeth.dxf(part, units=units, tolerance=0.002, layers=layers, r12=False)).modelspace()
    )


@pytest.mark.parametrize(("name", "units"), [("planet", Units.MM), ("sun", Units.INCH)])
def test_a_section_is_few_arcs_on_the_true_teeth(name, units):
    made = designed(name)
    figures, (part,) = made.report.values, made.pieces
    outline, *bore, face = drawn(part, "face", units=units)
    book, tip = Textbook.of(name, figures, PUBLISHED), figures[f"{name}_tip_diameter"] / 2
    assert [circle.dxf.radius * units.scale for circle in bore] == pytest.approx([60] * (name == "sun"))
    for entity, z in ((outline, 0), (face, 20)):
        assert entity.closed
        assert len(entity) <= 18 * book.teeth
        assert all(bulge for *_, bulge in entity.get_points("xyb"))
        points = polyline_points(entity, 8)[:600] * units.scale
        depths = book.hobbed_depth(np.column_stack([points, np.full(len(points), z)]))
        assert np.abs(np.minimum(depths, tip - np.hypot(*points.T))).max() <= 0.002


def test_a_design_on_the_undercut_limit_is_drawn():
    limit = 1 - 15 * math.sin(math.atan(math.tan(math.radians(20)) / math.cos(math.radians(15)))) ** 2 / (
        2 * math.cos(math.radians(15))
    )
    (part,) = designed(sun_teeth=93, planet_teeth=15, planet_shift=limit).pieces
    points = polyline_points(drawn(part)[0], 8)
    assert np.abs(part.features[0].clearance(np.column_stack([points, np.zeros(len(points))]))).max() <= 0.002


def test_an_unknown_layer_is_refused():
    with pytest.raises(InputError, match="face, stock"):
        drawn(designed().pieces[0], "pins")


@pytest.mark.parametrize(("name", "index"), [("planet", 0), ("sun", 0), ("ring", 0), ("ring", 1)])
def test_solids_are_closed_and_true(name, index):
    made, tolerance = designed(name, SMALL), 0.01
    part, figures = made.pieces[index], made.report.values
    mesh = trimesh.load(io.BytesIO(solid_stl(teeth.solid(part, tolerance))), file_type="stl")
    assert mesh.is_volume
    assert mesh.body_count == 1
    area, bore = part.features[0].form.profile.area, math.pi * 36 * (name == "sun")
    if name == "ring":
        volume = (math.pi * 42**2 - area) * 8
    else:
        volume = area * 13 + math.pi * figures[f"{name}_groove_diameter"] ** 2 / 4 * 3 - bore * 16
    assert mesh.volume == pytest.approx(volume, rel=1e-3)
    middles = mesh.vertices[mesh.edges_unique].mean(axis=1)
    assert np.abs(part.depth(np.vstack([middles, mesh.triangles_center]))).max() <= tolerance


def test_the_rings_halves_are_of_opposite_hand_and_meet_in_phase():
    left, right = designed("ring").pieces
    gap = np.array([96.0, 0.0])
    turn = -20 * math.tan(math.radians(15)) / (191.0085 / 2)
    for half, z in ((left, 20), (right, -20)):
        assert half.depth(np.array([[*gap, z / 1000], [*turned(gap, 0.99 * turn), 0.99 * z]])).max() < 0
        assert half.depth(np.array([[*turned(gap, 0.5 * turn), 0.02 * z]])) > 0


def test_build_of_the_ring_writes_all_but_a_program(tmp_path):
    keys = [f"{key}={value}" for key, value in settings(SMALL).items()]
    result = run("build", SAMPLES / "gear-ring.toml", "-o", tmp_path, set=[*keys, "cut.tolerance=0.02"])
    assert result.exit_code == 0
    assert "has no program" in result.stderr
    halves = {f"ring-{piece}.{kind}" for piece in (1, 2) for kind in ("dxf", "stl", "png")}
    assert {path.name for path in tmp_path.iterdir()} == halves | {"assembly.dxf", "assembly.png"}
    walls = {"ring": [], "sun": [], "planets": []}
    for entity in read_dxf((tmp_path / "assembly.dxf").read_bytes()).modelspace().query("LWPOLYLINE"):
        walls[entity.dxf.layer].append(shapely.Polygon(polyline_points(entity, 6)))
    assert len(walls["planets"]) == designed(base=SMALL).report.values["planet_count"]
    for planet in walls["planets"]:
        assert planet.intersection(walls["sun"][0]).area + planet.difference(walls["ring"][0]).area < 0.01
