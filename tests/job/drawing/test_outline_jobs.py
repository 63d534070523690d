"""Drawings through the commands, from the file to the proved program."""

import math
import random

import numpy as np
import pytest
from pytest import approx

import camgen
from camgen.model.errors import InputError
from tests.support import drawings as dxf
from tests.support.drawings import SQUARE, disc_points, drawn_job, sizes
from tests.support.jobs import SAMPLES, failed, run, run_json


def test_the_sample_is_handed_out_with_its_drawing_and_builds(tmp_path):
    job = tmp_path / "новая папка" / "my cam.toml"
    assert run("new", "plate-cam", job).exit_code == 0
    files = camgen.build(camgen.load_job(job), tmp_path / "out")
    assert {path.suffix for path in files} >= {".nc", ".dxf", ".stl", ".png"}
    # Half the integral of r² over two dwells and two cycloidal flanks from 30 to 42.
    flank = 30 * 42 + 144 * (1 / 3 + 5 / (8 * math.pi**2))
    area = math.radians(120 * 30**2 + 30 * 42**2 + 210 * flank) / 2
    for drawing in (job.with_name("plate-cam.dxf"), tmp_path / "out" / "outline.dxf"):
        assert sizes(drawn_job(drawing).design.report)[::3] == approx([5, area], abs=0.1)


def test_spaces_at_the_ends_of_lines_change_nothing(tmp_path):
    clean, padded = SAMPLES / "plate-cam.dxf", tmp_path / "a.dxf"
    padded.write_text(clean.read_text().replace("\n", "  \n"))
    reports = [drawn_job(path, layers=["cam", "holes"]).design.report for path in (clean, padded)]
    assert sizes(reports[0]) == sizes(reports[1])


def test_no_output_replaces_the_drawing(sketch, tmp_path):
    sketch.plate()
    before = sketch.saved().read_bytes()
    job = tmp_path / "job.toml"
    job.write_text('part = "outline"\n[drawing]\nfile = "part.dxf"\nthickness = 3\n')
    for command, source in (("dxf", job), ("mesh", job), ("preview", sketch.path)):
        result = run(command, source, "-o", sketch.path)
        assert (result.exit_code, "an input" in result.stderr) == (2, True)
    assert sketch.path.read_bytes() == before


def test_a_bare_drawing_is_checked_and_drawn_and_needs_a_thickness_for_the_rest(sketch, tmp_path):
    sketch.lines(SQUARE)
    code, report = run_json("check", sketch.saved())
    assert (code, report["figures"]["outer_area"]) == (0, 400)
    assert run("preview", sketch.path, "-o", tmp_path / "a.png").exit_code == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    result = run("gcode", sketch.path, "-o", tmp_path / "a.nc")
    assert (result.exit_code, "--set drawing.thickness" in result.stderr) == (2, True)


def test_another_generators_disc_gives_a_short_program(sketch):
    sketch.add_lwpolyline(disc_points(1440).round(4), close=True)
    keys = {"tools.mill.diameter": 8, "cut.stepover": 6, "cut.stepdown": 8}
    proof = sketch.job(keys, thickness=4).route.proof
    assert proof.report.ok, proof.report.errors
    assert proof.report.values["blocks"] < 500


def test_a_tight_fillet_names_its_place_and_the_cutter_and_can_be_accepted(sketch):
    fillet = -math.tan(math.pi / 8)
    rows = [(0, 0, 0), (40, 0, 0), (40, 20, 0), (22, 20, fillet), (20, 22, 0), (20, 40, 0), (0, 40, 0)]
    sketch.add_lwpolyline(rows, format="xyb", close=True)
    keys = ["drawing.thickness=4", "tools.mill.diameter=10"]
    code, report = run_json("check", sketch.saved(), set=keys)
    (check,) = (check for check in report["checks"] if check["name"] in failed(report))
    assert (code, check["limit"]) == (1, approx(4, abs=0.05))
    assert check["position"][:2] == approx([2 - 2**0.5] * 2, abs=0.5)
    accepted = {"tools.mill.diameter": 10, "cut.accept_corners": True}
    assert sketch.job(accepted, thickness=4).route.proof.report.ok


def test_an_opening_whose_neck_splits_the_path_is_cut_at_both_ends(sketch):
    sketch.plate(30)
    half = [(-22, -8), (-6, -8), (-6, -1), (6, -1), (6, -8), (22, -8)]
    sketch.lines(np.vstack([half, np.negative(half)]))
    proof = sketch.job({"tools.mill.diameter": 6, "cut.accept_corners": True}, thickness=3).route.proof
    assert proof.report.ok, proof.report.errors


REFUSED = {
    "inserts itself": dxf.headerless(
        dxf.insert("A"), blocks=dxf.block("A", dxf.insert("B")) + dxf.block("B", dxf.insert("a"))
    ),
    "200,000 entities, with the blocks": dxf.nested_blocks(12, 10),
    "32 blocks inside": dxf.nested_blocks(33, 1),
    "limit of 200,000": dxf.headerless(dxf.insert("A", 70, 30000, 71, 30000), blocks=dxf.block("A")),
    "200,000 entities.": dxf.headerless("0\nPOINT\n" * 200_001),
    "10,000 circles.": dxf.headerless(dxf.circle(0, 0, 1) * 10_001),
    "10,000 circles, with the blocks": dxf.nested_blocks(4, 22),
    "1,000,000 points": dxf.headerless("0\nSPLINE\n" + "11\n1\n21\n1\n" * 1_000_001),
    "8,000,000 lines of text": "1\n" * 8_000_002,
    "not in the file": dxf.headerless(dxf.insert("A")),
    "no number": dxf.headerless(dxf.circle("nan", 0, 1)),
    "from the origin": dxf.headerless(dxf.circle(0, 0, 1e300)),
    "limit is 5000 mm": dxf.headerless(dxf.circle(0, 0, 3000)),
    "no lines": dxf.headerless(),
    "cannot be read as DXF": dxf.headerless(dxf.circle(0, 0, 1))[:-16],
    "DWG": "AC1032\0\0\0",
}


@pytest.mark.parametrize("words", REFUSED)
def test_what_cannot_be_used_is_refused_by_name(tmp_path, words):
    (tmp_path / "bad.dxf").write_text(REFUSED[words])
    result = run("check", tmp_path / "bad.dxf")
    assert result.exit_code == 2
    assert "bad.dxf" in result.stderr and words in result.stderr


def test_blocks_may_nest_up_to_the_limit_and_a_file_may_not_pass_its_size(tmp_path):
    path = tmp_path / "a.dxf"
    path.write_text(dxf.nested_blocks(32, 1))
    assert sizes(drawn_job(path).design.report)[:2] == [1, 10]
    with path.open("ab") as file:
        file.truncate(50_000_001)
    assert "limit of 50 MB" in run("check", path).stderr


def test_damaged_drawings_are_read_or_refused_but_never_crash(tmp_path):
    text = (SAMPLES / "plate-cam.dxf").read_text()
    entities = text[text.index("ENTITIES") :].partition("  0\nENDSEC")[0].partition("\n")[2]
    clean, chance, outcomes = dxf.headerless(entities).split("\n"), random.Random(2), set()
    for _ in range(80):
        lines = clean.copy()
        for _ in range(chance.randint(1, 3)):
            lines[chance.randrange(len(lines))] = chance.choice(
                ["0", "1", "-1", "40", "1e-300", "inf", "x", ""]
            )
        (tmp_path / "a.dxf").write_text("\n".join(lines))
        try:
            outcomes.add(drawn_job(tmp_path / "a.dxf", thickness=3, layers=["cam", "holes"]).design.report.ok)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, False, "refused"}
