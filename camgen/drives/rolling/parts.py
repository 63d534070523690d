"""Joins the sizing, the checks and the parts."""

from camgen.drives.raceways.face_cams import face_cams
from camgen.drives.rolling.cage import cage
from camgen.drives.rolling.drive import Drive
from camgen.drives.rolling.parameters import Link, Parameters
from camgen.model.design import Design
from camgen.model.report import Report

IN_PIECES = 'set rolling.construction = "face-cams" to make it as two face cams'
PARTS = tuple(link.value for link in (Link.FIRST, Link.SECOND, Link.CAGE))


def design(parameters: Parameters, part: str) -> Design:
    drive, link = Drive(parameters), Link(part)
    cam = drive.made(link)
    if link is Link.CAGE:
        return Design(Report(), (cage(cam, drive.body_count),))
    return Design(
        Report(),
        face_cams(cam, parameters.peak_cut or 0)
        if drive.split(link)
        else (cam.part(cam.groove(), in_pieces=IN_PIECES),),
    )
