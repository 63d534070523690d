"""Joins the sizing, the checks and the parts."""

from functools import partial

from camgen.drives.checks import Limit, figure, judged
from camgen.drives.raceways.face_cams import alike, face_cams
from camgen.drives.rolling import limits
from camgen.drives.rolling.cage import cage
from camgen.drives.rolling.drive import Drive
from camgen.drives.rolling.figures import charts, load_report, motion_report
from camgen.drives.rolling.parameters import TABLE, Link, Parameters, mistake
from camgen.drives.rolling.sizing import sized
from camgen.model.design import Design
from camgen.model.report import Report
from camgen.model.turned import TurnedPart

PARTS = tuple(link.value for link in (Link.FIRST, Link.SECOND, Link.CAGE))
IN_PIECES = f'set {TABLE}.construction = "face-cams" to make it as two face cams'


def design(parameters: Parameters, part: str) -> Design:
    """One of PARTS. Each must pass the whole drive's checks."""
    _require_use_of_allowables(parameters)
    link, sizing = Link(part), sized(parameters)
    checks = judged(TABLE, parameters, partial(_limits, link))
    if sizing.keys is None:
        return Design(sizing.report + checks)
    drive = Drive(sizing.keys)
    report = sizing.report + motion_report(drive) + checks
    if not all(limit.ok for limit in limits.shape_limits(drive, link)):
        return Design(report)
    report += load_report(drive)
    own, pieces = _pieces(drive, link) if report.ok else (Report(), ())
    return Design(report + own, pieces, charts=partial(charts, drive))


def _limits(part: Link, keys: Parameters) -> list[Limit]:
    sizing = sized(keys)
    if sizing.keys is None:
        return list(sizing.limits)
    drive = Drive(sizing.keys)
    found = limits.shape_limits(drive, part)
    if all(limit.ok for limit in found):
        found += limits.motion_limits(drive) + limits.strength_limits(drive)
        found += limits.peak_cut_limits(drive, part)
    return [*sizing.limits, *found]


def _pieces(drive: Drive, link: Link) -> tuple[Report, tuple[TurnedPart, ...]]:
    made = drive.made(link)
    if link is Link.CAGE:
        length = figure("slot_length", 2 * (made.curve.amplitude + made.radius), "length of a slot")
        return Report((length,)), (cage(made, drive.body_count),)
    if not drive.split(link):
        notices = (f"{TABLE}.peak_cut is for face cams. This cam is in one piece, and keeps its peaks.",)
        unused = Report(notices=notices if drive.keys.peak_cut else ())
        return unused, (made.part(made.groove(), in_pieces=IN_PIECES),)
    cut = limits.peak_cut(drive, link)
    pair = "alike; one is turned over" if alike(made) else "the raceway's two sides"
    notice = f"The {link.words} is made as two face cams, which are {pair}."
    return Report((figure("peak_cut", cut, "cut off the peaks"),), notices=(notice,)), face_cams(made, cut)


def _require_use_of_allowables(keys: Parameters) -> None:
    """An allowable that judges nothing would look like a check that passed."""
    for kind in ("crushing", "shear", "contact", "bending", "torsion"):
        name = f"allowable_{kind}_stress"
        if not keys.allowable(kind):
            continue
        if not keys.output_torque:
            raise mistake("output_torque", f"is missing, so {name} judges nothing. Give both.")
        if Drive(keys).balls and kind in ("crushing", "shear"):
            raise mistake(name, "is for a roller's stem, and a ball has none. Leave the key out.")
        if kind == "torsion" and not keys.housing_diameter:
            raise mistake(name, "sizes the input shaft. Give housing_diameter too, or leave the key out.")
