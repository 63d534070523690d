"""Joins the periods, the checks and the parts."""

from functools import partial

import numpy as np

from camgen.drives.checks import Limit, figure, judged
from camgen.drives.raceways.face_cams import face_cams
from camgen.drives.raceways.limits import blank_limits
from camgen.drives.sizes import SAME_RATIO
from camgen.drives.spherical.drive import Row, ratio, rows
from camgen.drives.spherical.limits import drive_limits, ratio_limit, ring_limits
from camgen.drives.spherical.motion import charts, lead_angles, lead_ratios
from camgen.drives.spherical.parameters import TABLE, Parameters
from camgen.drives.spherical.periods import Periods, periods
from camgen.drives.spherical.satellite import Ring
from camgen.model.design import Design
from camgen.model.report import Check, Figure, Report, Severity
from camgen.model.turned import TurnedPart

PARTS = ("output-cam", "fixed-cam", "satellite")
IN_PIECES = f'set {TABLE}.construction = "halves" to make it in two, on three axes'
USEFUL_RATIOS = (30, 200)


def design(parameters: Parameters, part: str) -> Design:
    """One of PARTS. Each must pass the whole drive's checks."""
    chosen = periods(parameters, lambda pair: all(each.ok for each in drive_limits(*rows(parameters, pair))))
    fixed, output = rows(parameters, chosen)
    report = _ratio_report(parameters, chosen) + _row_report(fixed) + _row_report(output)
    report += judged(TABLE, parameters, partial(_limits, part, chosen))
    if not report.ok:
        return Design(report)
    report += judged(TABLE, parameters, lambda keys: [ratio_limit(*rows(keys, chosen))])
    report += Report((_lead_ratio(fixed), _lead_ratio(output)))
    own, pieces = _rings(fixed, output) if part == "satellite" else _cam(_row_of(part, fixed, output))
    return Design(report + own, pieces, charts=partial(charts, fixed, output))


def _row_of(part: str, fixed: Row, output: Row) -> Row:
    return fixed if part == "fixed-cam" else output


def _limits(part: str, chosen: Periods, keys: Parameters) -> list[Limit]:
    fixed, output = rows(keys, chosen)
    limits, row = drive_limits(fixed, output), _row_of(part, fixed, output)
    if not all(limit.ok for limit in limits):
        return limits
    if part == "satellite":
        return limits + ring_limits(Ring(fixed)) + ring_limits(Ring(output))
    return limits + blank_limits(row.cam, row.split)


def _cam(row: Row) -> tuple[Report, tuple[TurnedPart, ...]]:
    cam = row.cam
    if not row.split:
        return Report(), (cam.part(cam.groove(), in_pieces=IN_PIECES),)
    notice = f"The {row.name} cam is made as two face cams, which are alike; one is turned over."
    return Report(notices=(notice,)), face_cams(cam)


def _rings(fixed: Row, output: Row) -> tuple[Report, tuple[TurnedPart, ...]]:
    outer, inner = Ring(fixed), Ring(output)
    figures = (
        figure("ring_outside_diameter", outer.diameters[1], "outer ring's outside"),
        figure("ring_joint_diameter", outer.joint_diameter, "where the rings meet"),
        figure("ring_bore_diameter", inner.diameters[0], "inner ring's bore"),
        figure("ring_width", outer.width, "rings' width"),
    )
    return Report(figures), (outer.part(), inner.part())


def _ratio_report(keys: Parameters, chosen: Periods) -> Report:
    made, (least, most) = ratio(*chosen), USEFUL_RATIOS
    unusual = f"This drive is at its best with ratios of {least} to {most}; this one is {made:.6g}."
    notices = [] if least <= abs(made) <= most else [unusual]
    checks = []
    if keys.ratio is not None and not (keys.fixed_periods and keys.output_periods):
        exact = abs(made / keys.ratio - 1) <= SAME_RATIO
        message = f"{chosen[0]} fixed and {chosen[1]} output periods give {made:.6g}"
        if not exact:
            message += (
                f", the nearest to {keys.ratio:g} that suits these sizes; set {TABLE}.ratio to that, or "
            )
            message += "make room for more periods with larger spheres or thinner rollers"
        checks.append(Check("wanted_ratio", exact, made, keys.ratio, message, Severity.ADVICE))
        notices.append(
            f"For ratio {keys.ratio:g}: fixed_periods = {chosen[0]}, output_periods = {chosen[1]}."
        )
    return Report((figure("ratio", made, "ratio", ""),), tuple(checks), tuple(notices))


def _row_report(row: Row) -> Report:
    name, (in_space, developed, _, _) = row.name, np.degrees(list(lead_angles(row, np.zeros(1)).values()))
    return Report(
        (
            Figure(f"{name}_periods", row.periods, "", f"{name} raceway's periods"),
            Figure(f"{name}_roller_count", row.roller_count, "", "rollers in it"),
            figure(f"{name}_amplitude", row.curve.amplitude, "its amplitude"),
            figure(f"{name}_lead_angle", in_space[0], "its lead on the equator, in space", "°"),
            figure(f"{name}_developed_lead_angle", developed[0], "the same on the development", "°"),
            figure(f"{name}_surface_diameter", 2 * row.surface_radius, f"sphere of the {name} cam's blank"),
        )
    )


def _lead_ratio(row: Row) -> Figure:
    label = f"tan of the {row.name} lead over the satellite's"
    return Figure(f"{row.name}_lead_ratio", tuple(round(each, 6) for each in lead_ratios(row)), "", label)
