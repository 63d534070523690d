"""Every satellite that the formulas allow is made, and every other is refused with a reason."""

import os

import pytest

import camgen
from tests.support.jobs import SATELLITE, run
from tests.support.random_jobs import random_mate, random_satellite

CASES = int(os.environ.get("CAMGEN_CASES", 16))


@pytest.mark.parametrize("seed", range(CASES))
def test_a_feasible_job_passes_the_simulation(seed):
    job = random_satellite(seed)
    assert job.load().route.proof.report.errors == (), job.keys


@pytest.mark.parametrize("seed", range(CASES // 2))
def test_so_does_a_part_that_goes_with_it(seed):
    job = random_mate(seed)
    assert job.load().route.proof.report.errors == (), job.keys


def spoilers(job):
    """Each a change that makes the job impossible, the check that must fail and the key that it must name."""
    keys = job.keys
    tip, thickness = keys["cycloidal.tip_diameter"], keys["cycloidal.thickness"]
    blank = "stock.diameter" if "stock.diameter" in keys else "stock.width"
    yield {blank: 0.8 * tip}, "stock_size", blank
    yield {"cycloidal.eccentricity": tip / keys["cycloidal.teeth"]}, "shortening", "cycloidal.eccentricity"
    mills = [name for name in ("tools.mill", "tools.rougher") if f"{name}.diameter" in keys]
    if mills:
        yield {f"{name}.flute_length": thickness - 0.1 for name in mills}, "cutter_length", "flute_length"
    if mills and job.largest_cutter < 100:
        too_large = {f"{name}.diameter": job.largest_cutter + 0.02 for name in mills}
        yield too_large, "cutter_diameter", "diameter is"


@pytest.mark.parametrize("seed", range(CASES))
def test_an_infeasible_job_is_refused_with_its_reason(seed, tmp_path):
    job = random_satellite(seed)
    for changes, name, key in spoilers(job):
        with pytest.raises(camgen.CheckFailed) as failure:
            camgen.write_gcode(job.load(**changes), tmp_path / "a.nc")
        assert any(error.name == name and key in error.message for error in failure.value.report.errors), (
            changes
        )
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("old", "new", "code", "words"),
    [
        ("thickness = 8", "", 2, "cycloidal.thickness"),
        ("stepover", "stepovr", 2, "Did you mean stepover"),
        ("stepdown = 2", "stepdown = -2", 2, "cut.stepdown"),
        ("diameter = 96", "diameter = inf", 2, "stock.diameter"),
        ("pin_diameter = 10", "pin_diameter = 10\nroot_diameter = 80", 2, "root_diameter"),
        ("stickout = 35", "stickout = 12", 2, "tools.mill.stickout"),
        ("diameter = 96", "diameter = 94.9", 1, "at least 95 mm"),
        ("\ndiameter = 10", "\ndiameter = 12.6", 1, "at most 12.58 mm"),
        ("flute_length = 22", "flute_length = 8.4", 1, "at least 8.5 mm"),
    ],
)
def test_a_faulty_file_names_its_key_and_harms_no_program(tmp_path, old, new, code, words):
    job, program = tmp_path / "job.toml", tmp_path / "a.nc"
    job.write_text(SATELLITE.read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")
    program.write_text("old")
    result = run("gcode", job, "-o", program)
    assert (result.exit_code, words in result.stderr, program.read_text()) == (code, True, "old")
