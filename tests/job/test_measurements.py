"""Measurements as people save them, from the file to the fitted errors."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from camgen.drives.cycloidal.accuracy.keys import SatelliteErrors, Tolerances
from camgen.drives.cycloidal.accuracy.report import accuracy_report
from camgen.job.measurements import read_measurements
from camgen.job.spreadsheet import millimetres, plain
from camgen.model.errors import InputError
from camgen.model.keys import Units
from tests.support.accuracy import check, predicted, random_errors, reported, with_errors
from tests.support.cycloidal import clockwise, designed

ANGLES = 2 * np.pi * np.arange(8) / 8
DRAWN = clockwise((0, 60), ANGLES)
# Rests that go twice round have no part in the circle's size, centre or turn.
TRUTH = {"hole_circle_radius": 0.004, "hole_circle_eccentricity": 0.003, "hole_circle_phase": 120}
TRUTH |= {"hole_circle_turn": 0.005, "hole_x": tuple(0.002 * np.cos(2 * ANGLES)), "hole_y": (0,) * 8}
TRUTH |= {"hole_radius": tuple(0.001 * np.arange(8))}
HOLES, SIZES = with_errors(DRAWN, TRUTH, "hole"), 19 + 2 * np.array(TRUTH["hole_radius"])
HEADER = "feature,x,y,diameter"


def rows(kind="hole", centres=HOLES, sizes=SIZES, scale=1.0):
    values = np.column_stack([centres, np.broadcast_to(sizes, len(centres))]) * scale
    return [f"{kind} {n},{x:.9f},{y:.9f},{d:.9f}" for n, (x, y, d) in enumerate(values, 1)]


def table(*lines, header=HEADER):
    return "\n".join([header, *lines]) + "\n"


PLAIN = table(*rows())
EUROPEAN = PLAIN.replace(",", ";").replace(".", ",")
CELLS = [row.split(",") for row in rows()]


@pytest.fixture
def read(tmp_path):
    def prediction(text, units=Units.MM, drive=None, tolerances=None, clearance=0.01):
        path = tmp_path / "m.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return predicted(drive, tolerances, read_measurements(path, units), hole_clearance=clearance)

    return prediction


def test_the_fit_gives_back_the_errors_and_their_prediction(read):
    figures = accuracy_report(read(PLAIN)).values
    for name, value in (TRUTH | reported(hole_clearance=0.01, **TRUTH).values).items():
        assert figures[name] == pytest.approx(value, abs=1e-3 if "arcsec" in name else 2e-6), name


SAVED = {
    "semicolons and decimal commas": EUROPEAN,
    "tabs and decimal commas": EUROPEAN.replace(";", "\t"),
    "quoted decimal commas": '"' + EUROPEAN.strip().replace(";", '","').replace("\n", '"\n"') + '"',
    "spaces": PLAIN.replace("hole ", "hole").replace(",", "   "),
    "UTF-8 with a mark": PLAIN.encode("utf-8-sig"),
    "UTF-16": PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": PLAIN.encode("utf-16-le"),
    "Western code page": ("Prüfbericht für Scheibe\n" + EUROPEAN.replace("diameter", "Ø")).encode("cp1252"),
    "Cyrillic code page": (
        "Протокол измерений\n" + EUROPEAN.replace("diameter", "Диаметр").replace("hole", "Отверстие")
    ).encode("cp1251"),
    "titles and empty rows": "sep=,\nDisc 7; lot 3\nDate,2024-01-02\n\n,,,\n"
    + PLAIN.replace("\n", "\n,,,\n"),
    "capitals": PLAIN.upper(),
    "any order": table(*np.random.default_rng(1).permutation(rows())),
    "no names": table(*(",".join(cells[:0:-1]) for cells in CELLS[::-1]), header="Dia,Centre Y,Centre X"),
    "other names": PLAIN.replace("hole ", "CIR"),
    "radii": table(*rows(sizes=SIZES / 2), header="name,x,y,radius"),
    "inches": table(*rows(scale=1 / 25.4), header="id,X [in],Y [in],D [in]"),
    "a row of units": table(",µm,µm,µm", *rows(scale=1000)),
    "units in the cells": table(*(f"{n},{x} mm,{y}mm,Ø{d}".replace("-", "−") for n, x, y, d in CELLS)),
    "nominals and deviations": table(
        *(f"{n},0,{x},1,0,{y},{d},19" for n, x, y, d in CELLS),
        header="Feature,X nom,X actual,X dev,Y nominal,Y,Diameter,Diameter nominal",
    ),
    "the machine's zero": table(*rows(centres=HOLES + np.array([200, -80])), "bore,200,-80,60.01"),
    "a footer": PLAIN + "Mean,0,0,19.007\n# hole 9,1,2,3\nChecked by,QA\n",
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_reads_the_same_however_it_is_saved(read, name):
    holes = read(SAVED[name]).errors.holes[0]
    centres = holes.centres(60, DRAWN @ [1, 1j] / 60)[0]
    assert centres == pytest.approx(HOLES @ [1, 1j], abs=1e-7)
    assert holes.radii[0] == pytest.approx(TRUTH["hole_radius"], abs=1e-7)


REFUSED = {
    "the file is empty": "",
    "no header names the columns X and Y": "\n".join(rows()),
    "no circles under the header": HEADER,
    "a workbook": b"PK\x03\x04\0\0",
    "line 2: 7 cells stand under the 4 headings.*semicolons": PLAIN.replace(".", ","),
    "line 2: 6 cells stand under the 5": table("hole 1,0,60,19,012,", header=HEADER + ",note"),
    r'columns 2 \("x"\) and 4 \("x"\) could both be x': PLAIN.replace("diameter", "X"),
    'line 3: y is "4o", which is not a number': PLAIN.replace(CELLS[1][2], "4O"),
    "line 3: x is missing": table(rows()[0], "hole 2,,,n/a"),
    'column 4 .* may be it. Head it "diameter"': PLAIN.replace("diameter", "size"),
    "beyond the limit": PLAIN.replace(CELLS[1][2], "1e999"),
    "there are 7 holes": table(*rows()[1:]),
    "line 10: two holes are in one place, here and on line 2": table(*rows(), *rows()),
    "looks like inches": table(*rows(scale=1 / 25.4)),
    "looks like a radius": table(*rows(sizes=SIZES / 2)),
    "lie on a circle of 100": table(*rows(centres=HOLES * 100 / 120.008)),
    'far from zero.*add a row "bore"': table(*rows(centres=HOLES + 50)),
    "line 6: this hole is .* from its place": table(*rows(centres=HOLES + 3 * (np.pi == ANGLES)[:, None])),
    "line 4: the diameter is missing": PLAIN.replace("," + CELLS[2][3], ""),
    'must be named "hole" or "pin"': table("0,60", header="x,y"),
    "there is no satellite 2": table(*rows("disc 2 hole")),
    "line 11: the holes have a bore already": PLAIN + "bore,0,0\nbore,0,0\n",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_an_ambiguous_file_is_refused_by_its_cause(read, cause):
    with pytest.raises(InputError, match=rf"m\.csv.*{cause}"):
        read(REFUSED[cause])


def test_an_inch_job_reads_inches_unless_the_file_says_otherwise(read):
    for text in (table(*rows(scale=1 / 25.4)), table(*rows(), header="feature,x mm,y mm,d mm")):
        assert read(text, Units.INCH).errors.holes[0].radius == pytest.approx(0.004, abs=1e-6)


def test_a_part_that_lay_turned_is_turned_back_to_its_first_hole(read):
    found = read(table(*rows(centres=clockwise(HOLES, 1.9))))
    assert found.errors.holes[0].radii[0] == pytest.approx(TRUTH["hole_radius"])
    assert abs(found.errors.holes[0].eccentricity) == pytest.approx(0.003, abs=1e-6)
    assert "lie turned" in found.measured.notices[0]


def test_numbers_that_run_the_other_way_are_remarked_on(read):
    assert "by their places" in read(table(*rows(centres=HOLES[::-1]))).measured.notices[0]


@pytest.mark.parametrize("clearance", [0, 0.05])
def test_measured_pins_set_the_clearance(read, clearance):
    text = table(*rows(centres=DRAWN, sizes=19.004), "Pins", HEADER, *rows("", DRAWN * 60.015 / 60, 15.984))
    report = accuracy_report(read(text, clearance=clearance))
    assert (report.values["hole_clearance"], report.values["clearance_needed"]) == (0.01, 0.015)
    assert check(report, "jam").message.endswith("by 0.01 mm in diameter")


def test_two_measured_satellites_predict_as_their_errors_do(read):
    drive = {"satellites": 2, "hole_count": 5, "teeth": 36}
    errors, lines = [random_errors(seed, 5, 0.003, ["hole"]) for seed in (1, 2)], []
    found = predicted(drive, hole_clearance=0.02, satellite_2=SatelliteErrors(**errors[1]), **errors[0])
    for number, (piece, own) in enumerate(
        zip(designed(base=vars(found.drive.keys)).pieces, errors, strict=True), 1
    ):
        centres = with_errors(np.array([hole.centre for hole in piece.holes[1:]]), own, "hole")
        lines += [f"{number},{row}" for row in rows("hole", centres, 19 + 2 * np.array(own["hole_radius"]))]
    measured = read(table(*lines[::-1], header="Satellite," + HEADER), drive=drive, clearance=0.02)
    assert np.array(measured.exact(ANGLES)) == pytest.approx(np.array(found.exact(ANGLES)), abs=1e-3)


def test_what_is_measured_does_not_scatter(read):
    found = read(PLAIN, tolerances=Tolerances(hole_position=0.1, hole_radius=0.1, output_pin_radius=0.001))
    assert found.causes == ["output_pin_radius"]


@pytest.mark.parametrize(
    ("cell", "value"),
    [("1.234,5", 1234.5), ("1,234.5", 1234.5), ("(1.5)", -1.5), ("1.5-", -1.5), ("-,5", -0.5), ('2"', 50.8)],
)
def test_spellings_of_a_length(cell, value):
    assert millimetres(plain(cell), 1) == value


@pytest.mark.parametrize("cell", ["1.2.3", "1 2", "-1-", "nan", "12 kg", "1,2,3"])
def test_what_is_no_length(cell):
    assert millimetres(plain(cell), 1) is None


@given(st.integers(0, len(PLAIN)), st.integers(0, 30), st.text(',;."\n-e019xy ', max_size=6))
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, start, length, insert):
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_text(PLAIN[:start] + insert + PLAIN[start + length :])
    try:
        holes = predicted(readings=read_measurements(path, Units.MM)).errors.holes[0]
    except InputError as error:
        assert str(error).startswith(str(path))
    else:
        assert max(abs(holes.rests).max(), abs(holes.radii).max()) <= 1
