import io
import math

import numpy as np
import pytest
from PIL import Image

import camgen
from camgen.export.trace import trace_moves
from camgen.export.turned.raster import Facets, Raster
from camgen.export.turned.scene import Scene
from camgen.model.report import Check
from tests.support.exports import move
from tests.support.jobs import SAMPLES, run

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def barrel():
    return camgen.load_job(SAMPLES / "barrel-cam.toml").route


def words(figure):
    return " ".join(text.get_text() for text in figure.findobj(lambda each: hasattr(each, "get_text")))


def square(left, right, depths):
    """From y = 0 to 10, with a depth at each side."""
    corners = np.array(
        [(left, 0, depths[0]), (right, 0, depths[1]), (right, 10, depths[1]), (left, 10, depths[0])]
    )
    triangles = corners[[(0, 1, 2), (0, 2, 3)]].astype(float)
    return Facets(triangles, np.zeros((2, 3, 3)), np.ones((2, 3)))


def test_the_nearer_facet_hides_the_farther_and_what_lies_behind_it():
    raster = Raster([square(0, 20, (0, 20)), square(4, 30, (10, 10))], 40, 10)
    x = np.arange(40) + 0.5
    slope, level = np.where(x < 20, x, -np.inf), np.where((x > 4) & (x < 30), 10, -np.inf)
    assert raster.depths == pytest.approx(np.tile(np.maximum(slope, level), (10, 1)))
    points = np.array([(25.0, 5, 11), (25, 5, 8), (35, 5, -99)])
    assert raster.shows(points, 1.0).tolist() == [True, False, True]


def test_finer_chords_keep_the_line_and_share_out_the_angle():
    trace = trace_moves([move("line", (0, 0, 0, 0), (10, 0, 0, 9))], 1.0).finer(3)
    assert trace.polyline()[:, 0] == pytest.approx([0, 2.5, 5, 7.5, 10])
    assert np.degrees(trace.angles[:, 1]) == pytest.approx([2.25, 4.5, 6.75, 9])


def test_a_ball_s_centre_is_traced_along_the_turning_tool():
    route = camgen.load_job(SAMPLES / "spherical-cam.toml").route
    scene = Scene(route.proof.program, route.part, route.setup, ())
    radii = np.linalg.norm(scene.centres.ends[scene.cutting], axis=1)
    assert radii.min() == pytest.approx(30, abs=0.01)
    assert scene.on_machine(scene.pose.tip)[1] == pytest.approx(0, abs=0.01)


def test_a_fault_at_a_move_s_own_coordinates_is_placed_on_the_part(barrel):
    program = barrel.proof.program
    there = next(each for each in program.moves if 50 < each.end[3] < 70)
    check = Check("feed", False, 1, 0, "Too fast.", line=there.line, position=there.end[:3])
    (fault,) = Scene(program, barrel.part, barrel.setup, (check,)).faults
    x, y, z = barrel.part.mount.to_part(fault.place)
    assert math.degrees(math.atan2(y, x)) == pytest.approx(there.end[3])
    assert z == pytest.approx(28 * math.sin(math.radians(there.end[3])), abs=0.01)


def test_the_development_shows_the_finishing_path_on_the_sine(barrel, drawn):
    barrel.png(barrel.proof)
    (line,) = (each for each in drawn[0].axes[1].lines if each.get_color() == "#0b4fb3")
    points = line.get_xydata()[np.isfinite(line.get_xdata())]
    assert points[:, 1] == pytest.approx(28 * np.sin(points[:, 0] / 56), abs=0.02)
    assert np.ptp(points[:, 0]) > 0.99 * math.tau * 56
    for wanted in ("Passes simulation", "chuck", "Ø16", "raceway floor", "Ø102 × 90 mm"):
        assert wanted in words(drawn[0])


def test_a_gouge_is_listed_and_marked_in_every_panel(barrel, drawn):
    lines = barrel.proof.program.text.splitlines()
    there = next(each for each in reversed(barrel.proof.program.moves) if 50 < each.end[3] % 360 < 70)
    lines.insert(there.line, f"X{there.end[0] + 0.5:.3f} F100.")
    barrel.png(barrel.judge("\n".join(lines)))
    assert "Do not run" in words(drawn[0])
    for axes in drawn[0].axes:
        assert any(text.get_text().startswith("1: line") for text in axes.texts)


def test_a_refused_job_is_drawn_without_a_path(tmp_path, drawn):
    result = run("preview", SAMPLES / "flat-cam.toml", "-o", tmp_path / "a.png", set=["cut.axes=4"])
    assert result.exit_code == 1
    assert "Not measured" in words(drawn[0])


def test_a_gear_shows_the_path_in_a_few_gaps(tmp_path, drawn):
    assert (
        run(
            "preview", SAMPLES / "gear-planet.toml", "-o", tmp_path / "a.png", set=["cut.scallop=0.05"]
        ).exit_code
        == 0
    )
    assert "path in 3 gaps" in words(drawn[0])


def test_build_writes_every_output_of_a_ring_and_the_same_picture_again(tmp_path):
    job = SAMPLES / "roller-rings.toml"
    assert run("build", job, "-o", tmp_path, set=["piece=2"]).exit_code == 0
    assert {".nc", ".dxf", ".csv", ".stl", ".png"} <= {path.suffix for path in tmp_path.glob("satellite-2.*")}
    assert run("preview", job, "-o", tmp_path / "again.png", set=["piece=2"]).exit_code == 0
    picture = (tmp_path / "again.png").read_bytes()
    assert picture == (tmp_path / "satellite-2.png").read_bytes()
    assert Image.open(io.BytesIO(picture)).width >= 1600
