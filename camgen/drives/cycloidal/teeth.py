"""Figures and checks of the teeth and the pins."""

import math
from functools import partial

import numpy as np

from camgen.drives.checks import Change, Limit, at_least, at_most, below, figure, judged
from camgen.drives.cycloidal.drive import TABLE, Drive
from camgen.drives.cycloidal.flank import Flank
from camgen.drives.cycloidal.holes import tangent_gap_figure
from camgen.drives.cycloidal.mesh import Pins, least_gap
from camgen.drives.cycloidal.parameters import MOST_SHIFT, Parameters
from camgen.drives.sizes import gap_on_circle
from camgen.geometry.vectors import cross, unit
from camgen.model.keys import LONGEST
from camgen.model.report import Figure, Report

_ANGLE_SAMPLES = 2000  # over half a tooth: the least pressure angle to well under 0.001°


def curve_report(drive: Drive, *, ring: bool) -> tuple[Report, bool]:
    """What can be said before there is a wall, and whether there is one."""
    figures = [
        Figure("ratio", -drive.keys.teeth, "", "input turns to one of the output"),
        figure("pin_circle_diameter", 2 * drive.radius, "pin circle diameter"),
        figure("tip_diameter", 2 * drive.root_radius + 4 * drive.keys.eccentricity, "satellite's tips"),
        figure("root_diameter", 2 * drive.root_radius, "satellite's roots"),
    ]
    report = Report(tuple(figures)) + judged(TABLE, drive.keys, partial(_curve_limits, ring=ring))
    # These two checks weigh another value than the figure of their name.
    figures = [figure("shortening", drive.shortening, "shortening", "")]
    for check in report.checks:
        if check.name == "undercut_pin_radius" and check.limit is not None:
            figures.append(figure(check.name, check.limit, "pin radius that undercuts"))
    figures += tangent_gap_figure("pin_gap", "pins", drive.pins, 2 * drive.radius, drive.keys.pin_diameter)
    return report + Report(tuple(figures)), all(check.name == "pin_gap" for check in report.errors)


def wall_report(drive: Drive, *, ring: bool) -> Report:
    flank = drive.flank(ring=ring)
    inner = ("ring_peak_diameter", "ring's peaks") if ring else ("root_diameter", "satellite's roots")
    outer = ("ring_valley_diameter", "ring's valleys") if ring else ("tip_diameter", "satellite's tips")
    figures = (
        figure(inner[0], 2 * flank.radii[0], inner[1]),
        figure(outer[0], 2 * flank.radii[1], outer[1]),
        figure("pressure_angle", math.degrees(least_pressure_angle(flank)), "least pressure angle", "°"),
    )
    return Report(figures) + judged(TABLE, drive.keys, partial(_mesh_limits, ring=ring))


def cutting_report(flank: Flank) -> Report:
    """For the part that has this wall."""
    curve = flank.curve
    hollow = curve.least_concave_radius if flank.side > 0 else curve.least_convex_radius
    figures = (
        figure("max_cutter_diameter", 2 * (abs(curve.distance) + hollow), "largest cutter"),
        figure("area", flank.profile.area, "area inside the teeth", "mm²"),
    )
    corner = (
        f"A negative {TABLE}.rotation_shift makes a shallow corner between the teeth; a cutter rounds it."
    )
    return Report(figures, notices=(corner,) if flank.side * flank.turn < 0 else ())


def least_pressure_angle(flank: Flank) -> float:
    """Between the wall's normal and the way that its point moves about the part's axis."""
    points, normals = flank.at(np.linspace(0, 1, _ANGLE_SAMPLES))
    return math.acos(min(np.abs(cross(unit(points), normals)).max(), 1))


def _curve_limits(keys: Parameters, ring: bool) -> list[Limit]:
    drive = Drive(keys)
    curve = drive.flank().curve
    smaller_pins = Change("pin_diameter", keys.pin_diameter, 0.001)
    key = drive.sizing_keys[0]
    flatter: tuple[Change, ...]
    if key == "shortening":
        flatter = (Change(key, drive.shortening, 0.001, ""),)
        larger = flatter[0]
    else:
        larger = Change(key, getattr(keys, key), LONGEST)
        flatter = (Change("eccentricity", keys.eccentricity, 0.001), larger)
    shortening = max(drive.shortening, curve.shortening)
    limits = [below("shortening", "shortening", shortening, 1, *flatter, unit="")]
    if limits[0].ok and not ring:
        label = "pin radius with its shift" if keys.equidistant_shift else "pin radius"
        sizes = (-curve.distance, curve.least_convex_radius)
        limits.append(below("undercut_pin_radius", label, *sizes, smaller_pins, *flatter))
    gap = gap_on_circle(drive.pins, 2 * drive.radius, keys.pin_diameter)
    return [*limits, at_least("pin_gap", "gap between pins", gap, keys.min_pin_gap, smaller_pins, larger)]


def _mesh_limits(keys: Parameters, ring: bool) -> list[Limit]:
    if not all(limit.ok for limit in _curve_limits(keys, ring) if limit.name != "pin_gap"):
        return []
    drive = Drive(keys)
    overlap = max(-least_gap(drive.flank(ring=ring), Pins(drive.radius, drive.pin_radius)), 0)
    changes = [Change("equidistant_shift", keys.equidistant_shift, MOST_SHIFT)]
    if keys.radial_shift:
        changes.append(Change("radial_shift", keys.radial_shift, MOST_SHIFT if ring else -MOST_SHIFT))
    if keys.rotation_shift < 0:
        changes.insert(0, Change("rotation_shift", keys.rotation_shift, 0, "°"))
    label = "overlap of teeth and pins"
    return [at_most("interference", label, overlap, 0, *changes)]
