"""Joins the checks and the parts."""

from camgen.drives.raceways.face_cams import face_cams
from camgen.drives.spherical.drive import rows
from camgen.drives.spherical.parameters import Parameters
from camgen.drives.spherical.satellite import Ring
from camgen.model.design import Design
from camgen.model.report import Report

IN_PIECES = 'set spherical.construction = "halves" to make it in two, on three axes'
PARTS = ("output-cam", "fixed-cam", "satellite")


def design(parameters: Parameters, part: str) -> Design:
    fixed, output = rows(parameters, (parameters.fixed_periods or 1, parameters.output_periods or 1))
    if part == "satellite":
        return Design(Report(), (Ring(fixed).part(), Ring(output).part()))
    row = fixed if part == "fixed-cam" else output
    return Design(
        Report(), face_cams(row.cam) if row.split else (row.cam.part(row.cam.groove(), in_pieces=IN_PIECES),)
    )
