import csv
import io
import math

import numpy as np
import pytest

from camgen.export.turned.cams import dxf
from camgen.model.errors import InputError
from camgen.model.keys import Units
from tests.support.exports import read_dxf
from tests.support.grooves import Track, capsule, flat_ended, least_over_sweep
from tests.support.jobs import MINIMAL, SAMPLES, run
from tests.support.rolling import rolling_design, spherical_design

TOLERANCE = 0.002
SPHERICAL = Track("sphere", 1, "nutation", 30, 8, 30 * math.radians(7))


def drawn(part, units=Units.MM, r12=False, layers=()):
    return dxf(part, units=units, tolerance=TOLERANCE, layers=layers, r12=r12)


def lines_on(document, layer, scale=1.0):
    found = document.modelspace().query(f'*[layer=="{layer}"]')
    rows = (e.vertices_in_wcs() if e.dxftype() == "LWPOLYLINE" else e.points() for e in found)
    return [np.array([point.xyz for point in row]) * scale for row in rows]


def with_middles(line):
    return np.vstack([line, (line[1:] + line[:-1]) / 2])


@pytest.mark.parametrize(("units", "r12", "code"), [(Units.MM, False, 4), (Units.INCH, True, 1)])
def test_a_spherical_raceway_is_drawn_in_space_and_flat(units, r12, code):
    (part,) = spherical_design().pieces
    data = drawn(part, units, r12)
    assert data == drawn(part, units, r12)
    document = read_dxf(data)
    assert document.dxfversion == ("AC1009" if r12 else "AC1015")
    assert f"$INSUNITS\r\n 70\r\n{code}\r\n".encode() in data
    assert all(line.is_closed and line.is_3d_polyline for line in document.query('*[layer=="wall-edges"]'))

    (centre,), edges = (lines_on(document, name, units.scale) for name in ("centre-curve", "wall-edges"))
    assert least_over_sweep(SPHERICAL, with_middles(centre)[::7], np.hypot).max() <= TOLERANCE
    assert len(edges) == 2
    for edge in edges:
        # Rollers of 8 mm, 3 mm deep, with their centres on a sphere of 60 mm.
        assert np.linalg.norm(edge, axis=1) == pytest.approx(29, abs=1e-6)
        gaps = least_over_sweep(SPHERICAL, with_middles(edge)[::7], capsule(4, 0, 9))
        assert np.abs(gaps).max() <= TOLERANCE
    (flat,) = lines_on(document, "development-centre-curve", units.scale)
    azimuths, latitudes = np.unwrap(np.arctan2(centre[:, 1], centre[:, 0])), np.arcsin(centre[:, 2] / 30)
    assert flat[:-1, :2] == pytest.approx(30 * np.column_stack([azimuths, latitudes]), abs=1e-6)
    assert flat[-1, 0] - flat[0, 0] == pytest.approx(60 * math.pi)


@pytest.mark.parametrize("law", ["sine", "helical"])
def test_a_roller_s_walls_end_at_their_feet_with_no_loop_at_a_peak(law):
    (part,) = rolling_design(first_periods=5, second_periods=1, law=law).pieces
    document, track = read_dxf(drawn(part)), Track("cylinder", 1, law, 56, 5, 28)
    for foot in lines_on(document, "wall-feet"):
        gaps = least_over_sweep(track, with_middles(foot)[::5], flat_ended(8, 13))
        assert np.abs(gaps).max() <= TOLERANCE
    for layer in ("development-wall-feet", "development-wall-edges"):
        lower, upper = lines_on(document, layer)
        assert (np.diff(lower[:, 0]) > 0).all()
        assert (np.diff(upper[:, 0]) > 0).all()
        assert (lower[:, 1].min(), upper[:, 1].max()) == pytest.approx((-36, 36))


def test_radial_holes_are_axes_and_circles():
    part = spherical_design("satellite").pieces[0]
    space = read_dxf(drawn(part, layers=["stock"])).modelspace()
    circles, axes = space.query('CIRCLE[layer=="holes"]'), space.query('LINE[layer=="hole-axes"]')
    assert len(circles) == 11
    for number, (circle, axis) in enumerate(zip(circles, axes, strict=True)):
        way = np.array([math.cos(math.tau * number / 11), math.sin(math.tau * number / 11), 0])
        assert circle.dxf.radius == pytest.approx(4)
        assert circle.dxf.extrusion.xyz == pytest.approx(way)
        assert circle.ocs().to_wcs(circle.dxf.center).xyz == pytest.approx(way * part.diameter / 2, abs=1e-8)
        assert (axis.dxf.start - axis.dxf.end).normalize().xyz == pytest.approx(way)
    assert {2 * each.dxf.radius for each in space.query('*[layer=="stock"]')} == {75, part.diameter}
    with pytest.raises(InputError, match='no layer "pins"'):
        drawn(part, layers=["pins"])


def test_the_suffix_chooses_a_table_of_points(tmp_path):
    assert run("dxf", SAMPLES / "barrel-cam.toml", "-o", tmp_path / "cam.CSV").exit_code == 0
    rows = list(csv.DictReader(io.StringIO((tmp_path / "cam.CSV").read_text())))
    names = {"centre", "lower edge", "upper edge", "lower foot", "upper foot"}
    assert {row["curve"] for row in rows} == {f"raceway {name}" for name in names}
    columns = ("x_mm", "y_mm", "z_mm", "angle_deg", "flat_x_mm", "flat_y_mm")
    table = np.array([[float(row[c]) for c in columns] for row in rows if row["curve"] == "raceway centre"])
    t = np.radians(table[:, 3])
    exact = [56 * np.cos(t), 56 * np.sin(t), 28 * np.sin(t), np.degrees(t), 56 * t, 28 * np.sin(t)]
    assert table == pytest.approx(np.column_stack(exact), abs=2e-6)
    assert np.ptp(t) == pytest.approx(math.tau)


@pytest.mark.parametrize(
    ("job", "options", "words"),
    [(MINIMAL, [], "Name a .dxf file"), (SAMPLES / "flat-cam.toml", ["--r12"], "no R12 form")],
)
def test_a_table_of_points_that_cannot_be_is_refused(tmp_path, job, options, words):
    result = run("dxf", job, "-o", tmp_path / "part.csv", *options)
    assert result.exit_code == 2
    assert words in " ".join(result.stderr.split())
    assert not list(tmp_path.iterdir())
