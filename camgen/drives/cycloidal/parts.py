"""Joins the checks and the parts. What a satellite's program does not need is imported late."""

from dataclasses import replace
from functools import partial

from camgen.drives.cycloidal.drive import HOLE_KEYS, TABLE, Drive, mistake
from camgen.drives.cycloidal.layout import made
from camgen.drives.cycloidal.parameters import Parameters
from camgen.drives.cycloidal.satellite import bridge_report, satellites
from camgen.drives.cycloidal.teeth import curve_report, wall_report
from camgen.model.design import Design, Member
from camgen.model.part import FlatPart
from camgen.model.report import Report

PARTS = ("satellite", "ring", "pin-housing", "output-flange", "arbor-base")


def design(parameters: Parameters, part: str) -> Design:
    """One of PARTS. All but the ring serve a satellite, and so must pass its checks too."""
    given = Drive(parameters)
    _require_keys_of(part, given)
    drive, ring = Drive(given.sized_once()), part == "ring"
    report, has_wall = curve_report(drive, ring=ring)
    if has_wall:
        report += wall_report(drive, ring=ring)
    if not ring:
        report += bridge_report(drive, needs_output_pins=part == "output-flange")
    if not has_wall:
        return Design(_with_spare_sizes(report, given))
    own, pieces = _pieces(drive, part)
    assembly = partial(_assembly, drive, ring) if pieces or not ring else None
    return Design(_with_spare_sizes(report + own, given), pieces, partial(_study, drive, ring), assembly)


def _require_keys_of(part: str, drive: Drive) -> None:
    if part == "output-flange" and not drive.hole_count:
        raise mistake(
            "hole_count", f"the output flange needs the satellite's holes; give {', '.join(HOLE_KEYS)}"
        )
    if part == "arbor-base" and not drive.bore_diameter:
        raise mistake("bore_diameter", "the arbor base needs the satellite's bore for its arbor; give one")
    if drive.keys.allowable_contact_stress and not drive.keys.output_torque:
        raise mistake("output_torque", "is missing, so allowable_contact_stress judges nothing; give both")


def _pieces(drive: Drive, part: str) -> tuple[Report, tuple[FlatPart, ...]]:
    if part == "satellite":
        return satellites(drive)
    from camgen.drives.cycloidal import arbor_base, flange, housing, ring

    layouts = (ring.ring, housing.housing, flange.flange, arbor_base.arbor_base)
    return made(drive, dict(zip(PARTS[1:], layouts, strict=True))[part])


def _study(drive: Drive, ring: bool) -> Report:
    from camgen.drives.cycloidal.study import study

    return study(drive, ring=ring)


def _assembly(drive: Drive, ring: bool) -> tuple[Member, ...]:
    from camgen.drives.cycloidal.assembly import pin_drive, ring_and_rollers

    return ring_and_rollers(drive) if ring else pin_drive(drive)


def _with_spare_sizes(report: Report, drive: Drive) -> Report:
    """A suggested value would make the sizes that repeat the first contradict it."""
    spare = " and ".join(f"{TABLE}.{key}" for key in drive.sizing_keys[1:])
    checks = (
        replace(check, message=f"{check.message}; and leave out {spare}")
        if spare and check.name in ("shortening", "undercut_pin_radius", "pin_gap") and not check.ok
        else check
        for check in report.checks
    )
    return replace(report, checks=tuple(checks))
