"""What the sheet tells the operator."""

import html
import math
import re

import numpy as np
import pytest
from scipy.optimize import brentq

import camgen
from camgen.export.sheet.pins import over_pins
from camgen.export.sheet.sizes import sizes_to_measure
from camgen.export.sheet.stickout import least_stickout
from camgen.model.keys import Units
from tests.support.cycloidal import PLAIN, designed, equidistant
from tests.support.jobs import SAMPLES, SATELLITE, run
from tests.support.planning import sample
from tests.support.rs274 import rs274_moves


def table(text, name):
    body = re.search(rf'<table id="{name}">.*?</thead>(.*?)</table>', text, re.S)[1]
    rows = (re.findall(r"<td.*?>(.*?)</td>", row, re.S) for row in re.findall(r"<tr.*?</tr>", body, re.S))
    return [[html.unescape(re.sub("<.*?>", "", cell)) for cell in row] for row in rows]


def pin_centre_radius(keys, distance):
    """Where the centre curve's equidistant crosses itself, on the middle line of the root."""
    teeth, shape = keys["teeth"], (keys["pin_circle_diameter"] / 2, keys["eccentricity"])

    def centre(phi):
        return equidistant(teeth, *shape, distance, np.array([phi]))[0]

    return centre(brentq(lambda phi: centre(phi)[0], 1e-4 / teeth, math.pi / teeth))[1]


@pytest.mark.parametrize(
    "changes",
    [{}, {"teeth": 12}, {"teeth": 29, "eccentricity": 1.5, "pin_circle_diameter": 130, "pin_diameter": 7}],
)
def test_the_size_over_pins_is_the_equidistants(changes):
    keys = PLAIN | changes
    found = over_pins(designed(base=keys).pieces[0].outline.profile, 0.5)

    def size(stock):
        radius = pin_centre_radius(keys, stock + (found.pin_diameter - keys["pin_diameter"]) / 2)
        apart = 2 * math.pi * (keys["teeth"] // 2) / keys["teeth"]
        return 2 * radius * math.sin(apart / 2) + found.pin_diameter

    assert found.size == pytest.approx(size(0), abs=1e-4)
    assert found.gain == pytest.approx((size(0.001) - size(0)) / 0.001, rel=0.02)


def test_a_ring_is_measured_across_its_hollows():
    (piece,) = designed("ring", PLAIN, teeth=12).pieces
    sizes = {size.what: size.value for size in sizes_to_measure(piece, Units.MM)}
    assert sizes["Teeth, across the hollows"] == pytest.approx(100 + 2 * 2.5 + 10)


def test_teeth_with_no_hollows_are_measured_across_their_tips():
    (piece,) = designed(base=PLAIN, teeth=10, eccentricity=0.3).pieces
    sizes = {size.what: size.value for size in sizes_to_measure(piece, Units.MM)}
    assert sizes == pytest.approx({"Outline, across the tips": 100 + 2 * 0.3 - 10, "Thickness": 8})


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("satellite", {"tools.mill.holder_diameter": 63, "tools.mill.flute_length": 10, "cut.stepover": 3}),
        ("barrel-cam", {"tools.mill.holder_diameter": 140, "tools.mill.stickout": 70}),
    ],
)
def test_the_least_stickout_passes_and_little_less_does(tmp_path, name, keys):
    route = sample(name, keys)
    least = least_stickout(route.setup.tools[0], route.proof.program.moves, route.setup)
    (tmp_path / "a.nc").write_bytes(route.proof.release())

    def faults(stickout):
        job = camgen.load_job(SAMPLES / f"{name}.toml", keys | {"tools.mill.stickout": stickout})
        return {check.name for check in camgen.verify_program(job, tmp_path / "a.nc").errors}

    assert faults(least) == set()
    assert "collision" in faults(least - 2.1)


def test_operations_and_stops_are_the_programs(tmp_path):
    job = SAMPLES / "satellite-pair.toml"
    camgen.write_gcode(loaded := camgen.load_job(job, {"machine.units": "inch"}), tmp_path / "a.nc")
    camgen.write_sheet(loaded, tmp_path / "a.html")
    program, sheet = ((tmp_path / name).read_text("utf-8") for name in ("a.nc", "a.html"))
    rows = table(sheet, "operations")
    headings = re.findall(r"\(OPERATION \d+: (.*)\)|^M00", program, re.M)
    assert ["" if row[0] == "Stop" else row[1].upper() for row in rows] == headings
    (stop,) = (row[1] for row in rows if row[0] == "Stop")
    assert program.splitlines()[int(re.search(r"\d+", stop)[0]) - 1].startswith("M00")
    assert "Fit the arbor" in stop

    fed = [move for move in rs274_moves(program) if move.kind in ("line", "arc")]
    for row in (row for row in rows if row[0] != "Stop"):
        first = next(move for move in fed if move.line >= int(row[2]))
        assert row[3] == f"T{first.tool}"
        assert f"S{row[4]} M03" in program
    reaming = next(row for row in rows if row[1].startswith("Ream"))
    assert float(reaming[5]) == pytest.approx(next(m.feed for m in fed if m.tool == 5) / 25.4, abs=0.05)
    assert [row[0] for row in table(sheet, "tools")] == [f"T{n}" for n in dict.fromkeys(m.tool for m in fed)]


def test_sizes_of_a_cam_and_a_gear_are_the_jobs():
    def sizes(name):
        return {size.what: size.value for size in sizes_to_measure(sample(name).part, Units.MM)}

    keys = camgen.load_job(SAMPLES / "barrel-cam.toml").file.parameters
    assert sizes("barrel-cam")["Raceway, stroke"] == pytest.approx(2 * keys.amplitude)
    figures = camgen.check_job(camgen.load_job(SAMPLES / "gear-planet.toml")).values
    assert sizes("gear-planet")["Over balls"] == figures["planet_over_balls"]


def test_a_bare_program_has_no_sheet(tmp_path):
    (tmp_path / "a.nc").write_text("G00 X1.\nM30\n")
    result = run("preview", tmp_path / "a.nc", "-o", tmp_path / "a.html")
    assert (result.exit_code, "need a job" in result.stderr) == (2, True)


def test_a_program_that_cuts_nothing_still_gets_its_faults(tmp_path):
    (tmp_path / "a.nc").write_text("%\nO1\nG21\nM30\n%\n")
    result = run("preview", SATELLITE, "--program", tmp_path / "a.nc", "-o", tmp_path / "a.html")
    assert result.exit_code == 1
    assert "Do not run" in (tmp_path / "a.html").read_text("utf-8")
