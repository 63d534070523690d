import os
import subprocess
import sys
import tomllib

import pytest

import camgen
from tests.support.jobs import MINIMAL, SAMPLES, SATELLITE, failed, run, run_json

QUICK = ["cut.stepover=3", "cut.stepdown=8"]


def test_help_and_version():
    assert camgen.__version__ in run("--version").stdout
    assert "camgen new satellite job.toml" in run("--help").stdout
    assert "--set KEY=VALUE" in run("gcode", "--help").stdout


def test_every_exported_name_exists():
    assert all(getattr(camgen, name) for name in camgen.__all__)


def test_new_lists_and_writes_samples_but_replaces_nothing(tmp_path):
    listed = [line.split()[0] for line in run("new").stdout.splitlines()]
    assert listed == sorted(path.stem for path in SAMPLES.glob("*.toml"))
    job = tmp_path / "job.toml"
    assert run("new", "satellite", job).exit_code == 0
    assert run("new", "ring", job).exit_code == 2
    assert tomllib.loads(job.read_text(encoding="utf-8"))["part"] == "satellite"
    assert "Did you mean satellite?" in run("new", "satelite").stderr


def test_check_gives_the_published_figures():
    code, report = run_json("check", SATELLITE)
    assert (code, report["ok"], list(report)) == (0, True, ["ok", "figures", "checks"])
    published = {"tip_diameter": 95, "root_diameter": 85, "first_pass_radius": 55.5, "last_pass_radius": 50}
    published |= {"last_pass_start_radius": 47.5, "radial_passes": 11, "depth_levels": 4, "ratio": -11}
    assert {name: report["figures"][name] for name in published} == pytest.approx(published)
    assert all(
        {"name", "ok", "severity", "value", "limit", "message"} <= set(check) for check in report["checks"]
    )


def test_a_failed_check_still_prints_json_alone():
    code, report = run_json("check", SATELLITE, set=["cycloidal.eccentricity=4.5"])
    assert (code, report["ok"]) == (1, False)
    assert "shortening" in failed(report)


@pytest.mark.parametrize(
    ("setting", "code", "key"),
    [
        ("cycloidal.teth=11", 2, "Did you mean teeth"),
        ("cycloidal.thickness=-8", 2, "cycloidal.thickness"),
        ("cycloidal.eccentricity=nan", 2, "cycloidal.eccentricity"),
        ("cycloidal.tip_diameter=90", 2, "tip_diameter"),
        ("cycloidal.teeth=1000000000", 2, "cycloidal.teeth"),
        ("cut.stepover=1e-9", 2, "cut.stepover"),
        ("cut.stepover", 2, "KEY=VALUE"),
        ("piece=2", 2, "piece"),
        ("stock.diameter=90", 1, "stock.diameter"),
        ("tools.mill.diameter=14", 1, "tools.mill.diameter"),
        ("tools.mill.flute_length=5", 1, "tools.mill.flute_length"),
        ("workholding.arbor.nut_diameter=88", 1, "nut"),
    ],
)
@pytest.mark.parametrize("command", ["gcode", "build"])
def test_a_refusal_names_the_key_and_touches_no_file(tmp_path, command, setting, code, key):
    old = tmp_path / "satellite.nc"
    old.write_text("old")
    result = run(command, SATELLITE, "-o", old if command == "gcode" else tmp_path, set=[*QUICK, setting])
    assert (result.exit_code, result.stdout) == (code, "")
    assert key in result.stderr
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("satellite.nc", "old")]


def test_defaults_are_told_on_standard_error(tmp_path):
    result = run("gcode", MINIMAL, "-o", tmp_path / "a.nc")
    assert result.exit_code == 0
    assert all(word in result.stderr for word in ("blank", "steel", "vice", "end mill"))
    assert "Assumed" not in result.stdout


def test_verify_passes_fails_or_declines(tmp_path):
    program = tmp_path / "a.nc"
    run("gcode", SATELLITE, "-o", program, set=QUICK)
    assert run_json("verify", SATELLITE, program)[0] == 0
    code, report = run_json("verify", SATELLITE, program, set=["tools.mill.diameter=10.02"])
    assert (code, failed(report)) == (1, {"gouge"})
    lines = program.read_text().splitlines()
    program.write_text("\n".join([*lines[:40], "G68 X0. Y0. R10.", *lines[40:]]))
    result = run("verify", SATELLITE, program)
    assert result.exit_code == 2
    assert "cannot judge, line 41" in result.stderr


def test_preview_draws_a_failing_job_and_a_bare_program(tmp_path):
    program, picture = tmp_path / "O1001", tmp_path / "a.png"
    run("gcode", SATELLITE, "-o", program, set=[*QUICK, "machine.units=inch"])
    assert run("preview", program, "-o", picture).exit_code == 0
    bare = picture.read_bytes()
    assert (
        run("preview", SATELLITE, "-o", picture, set=[*QUICK, "workholding.arbor.nut_diameter=88"]).exit_code
        == 1
    )
    assert bare[:4] == picture.read_bytes()[:4] == b"\x89PNG"
    assert bare != picture.read_bytes()


def test_a_piece_is_picked_or_announced(tmp_path):
    pair = ["cycloidal.satellites=2", "cycloidal.hole_count=5"]
    first = run("dxf", SATELLITE, "-o", tmp_path / "1.dxf", set=pair)
    second = run("dxf", SATELLITE, "-o", tmp_path / "2.dxf", set=[*pair, "piece=2"])
    assert ("first of 2 pieces" in first.stderr, "pieces" in second.stderr) == (True, False)
    assert (tmp_path / "1.dxf").read_bytes() != (tmp_path / "2.dxf").read_bytes()


def test_a_name_stays_a_comment(tmp_path):
    name = "Диск) G00 Z-50. (%;\nM30 $x^$"
    programs = []
    for overrides in ({}, {"name": name}):
        job = camgen.load_job(SATELLITE, {"cut.stepover": 3, "cut.stepdown": 8, **overrides})
        programs.append([move[1:] for move in job.route.proof.program.moves if move.feed])
        assert job.route.proof.release().count(b"%") == 2
    assert programs[0] == programs[1]


def test_two_processes_write_the_same_bytes_on_an_ascii_console(tmp_path):
    for seed in "12":
        command = [
            sys.executable,
            "-m",
            "camgen",
            "build",
            SATELLITE,
            "-o",
            tmp_path / f"ф{seed}",
            "--set",
            QUICK[0],
        ]
        subprocess.run(
            command, env=os.environ | {"PYTHONHASHSEED": seed, "PYTHONIOENCODING": "ascii"}, check=True
        )
    first, second = (
        {path.name: path.read_bytes() for path in (tmp_path / f"ф{seed}").iterdir()} for seed in "12"
    )
    assert {"satellite.nc", "satellite.dxf", "satellite.png", "satellite.stl", "assembly.png"} <= set(first)
    assert first == second


@pytest.mark.parametrize("options", [[], ["--r12"]])
def test_the_dxf_library_does_not_talk_to_the_user(tmp_path, options):
    # In a process of its own, since pytest would catch the library's log.
    command = [sys.executable, "-m", "camgen", "dxf", SATELLITE, "-o", tmp_path / "part.dxf", *options]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert [line for line in done.stderr.splitlines() if not line.startswith("note: ")] == []


def test_an_inch_job_gives_both_sizes_of_its_tabs_in_inches():
    sizes = ["workholding.tabs.width=0.25", "workholding.tabs.height=0.1"]
    result = run("check", SAMPLES / "satellite-plate.toml", set=sizes)
    assert "tabs, 0.25 in [6.35 mm] by 0.1 in [2.54 mm]," in result.stderr
