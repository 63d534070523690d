import csv
import subprocess
import sys

import pytest

import camgen
from camgen.routes.outputs import all_outputs
from tests.support.accuracy import write_job
from tests.support.jobs import SAMPLES, SATELLITE, failed, run, run_json

PERFECT = "[errors]\nhole_clearance = 0.010\n"
FEW = ["tolerances.drives=200"]


def curve(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def test_table_json_and_curve_agree_on_the_worked_values(tmp_path):
    job, listed = write_job(tmp_path, PERFECT), tmp_path / "curve.csv"
    assert "68.7549 arcsec" in run("accuracy", job).stdout
    code, report = run_json("accuracy", job, "--csv", listed)
    assert (code, report["figures"]["backlash_max_arcsec"]) == (0, pytest.approx(74.37, abs=0.005))
    rows = curve(listed)
    assert [(row["output_angle_deg"], row["input_angle_deg"]) for row in (rows[0], rows[-1])] == [
        ("0", "0"),
        ("360", "12600"),
    ]
    backlash = [float(row["error_reverse_arcsec"]) - float(row["error_forward_arcsec"]) for row in rows]
    assert (min(backlash), max(backlash)) == pytest.approx((68.75, 74.37), abs=0.01)


def test_a_jam_fails_and_is_still_drawn_and_listed(tmp_path):
    job = write_job(tmp_path, "[errors]\nhole_circle_radius = 0.005\n")
    code, report = run_json("accuracy", job, "--png", tmp_path / "a.png", "--csv", tmp_path / "a.csv")
    assert (code, failed(report)) == (1, {"jam"})
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    half_a_degree = curve(tmp_path / "a.csv")[1]
    assert half_a_degree["error_reverse_arcsec"] == ""
    assert round(float(half_a_degree["first_order_error_reverse_arcsec"])) == -(32 * 60 + 50)


def test_the_measured_sample_comes_with_its_made_up_file(tmp_path):
    job, measurements = tmp_path / "job.toml", tmp_path / "accuracy-measured.csv"
    assert run("new", "accuracy-measured", job).exit_code == 0
    assert "Made-up" in measurements.read_text().partition("\n")[0]
    code, report = run_json("accuracy", job)
    assert (code, len(report["figures"]["hole_x"])) == (0, 8)
    other = write_job(tmp_path, PERFECT, equidistant_shift=0.01)
    assert run_json("accuracy", other, "--measured", measurements)[1] == report
    before = measurements.read_bytes()
    for words in (("--measured", measurements), ()):
        assert "give --measured" in run("accuracy", other, *words, "--csv", measurements).stderr
    assert measurements.read_bytes() == before
    assert [run("accuracy", other, "--csv", tmp_path / "curve.csv").exit_code for _ in range(2)] == [0, 0]


def test_tolerances_tell_their_progress_and_repeat(tmp_path):
    job = write_job(tmp_path, PERFECT + "[tolerances]\nhole_position = 0.008\ndrives = 1500\n")
    told = []
    report = camgen.predict_accuracy(camgen.load_job(job, progress=lambda *step: told.append(step)))
    shares = [share for step, share in told if step == "Simulating 1,500 drives"]
    assert len(shares) > 1
    assert shares == sorted(shares)
    assert camgen.predict_accuracy(camgen.load_job(job), png=tmp_path / "a.png") == report


@pytest.mark.parametrize("name", ["errors", "tolerances"])
def test_the_samples_run(name):
    few = FEW if name == "tolerances" else []
    assert run_json("accuracy", SAMPLES / f"accuracy-{name}.toml", set=few)[0] == 0


def test_an_inch_job_gives_the_same_drive(tmp_path):
    sizes = {"eccentricity": 1.5, "pin_circle_diameter": 180, "pin_diameter": 8, "thickness": 12}
    sizes |= {"bore_diameter": 60, "hole_circle_diameter": 120, "hole_diameter": 19}
    text = f"[errors]\nhole_clearance = {0.01 / 25.4}\nhole_radius = [{-0.02 / 25.4}]\n"
    job = write_job(tmp_path, text, **{key: size / 25.4 for key, size in sizes.items()})
    result = run("accuracy", job, set=["units=inch", "errors.housing_pin_radius=0.001"])
    assert "a radial clearance of 0.000787402 in [0.02 mm] would free" in result.stdout
    assert "-0.001 in [-0.0254 mm]" in result.stdout


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("errors.hole_clearence=0.01", "Did you mean hole_clearance"),
        ("errors.hole_circle_radius=5", "at most 1 mm"),
        ("tolerances.hole_position=-0.01", "at least 0 mm"),
        ("tolerances.drives=1e9", "tolerances.drives"),
        ("errors.measured=nowhere.csv", "nowhere.csv: cannot be read"),
        ("part=ring", 'part = "satellite"'),
    ],
)
def test_bad_input_is_named(tmp_path, setting, words):
    result = run("accuracy", write_job(tmp_path, PERFECT), set=[setting])
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr


def test_build_adds_the_prediction_and_a_jam_bars_nothing():
    job = camgen.load_job(SATELLITE, {"errors.hole_circle_radius": 0.005})
    vars(job).update(routes=())
    outputs = {}
    for output in all_outputs(job):
        outputs[output.name] = output.report
        if output.name == "accuracy.csv":
            break
    assert outputs["accuracy.png"].ok
    assert [check.name for check in outputs["accuracy.csv"].checks if not check.ok] == ["jam"]


def test_a_job_without_errors_imports_none_of_this():
    script = (
        "import sys, camgen, camgen.cli.commands, camgen.routes.outputs;"
        "camgen.check_job(camgen.load_job(sys.argv[1]));"
        "print([name for name in sys.modules if 'accuracy' in name or 'measurements' in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", script, SATELLITE], text=True).strip() == "[]"
