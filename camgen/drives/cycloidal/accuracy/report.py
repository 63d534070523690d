"""The figures and checks of one drive."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from camgen.drives.checks import amount, figure
from camgen.drives.cycloidal.accuracy.coupling import holes_on_pins
from camgen.drives.cycloidal.accuracy.curves import Band
from camgen.drives.cycloidal.accuracy.errors import CircleErrors
from camgen.drives.cycloidal.accuracy.jam import JAM_OVERLAP, enough, overlaps
from camgen.drives.cycloidal.accuracy.prediction import Prediction
from camgen.drives.cycloidal.accuracy.spread_report import spread_report
from camgen.drives.cycloidal.accuracy.teeth import exact_teeth
from camgen.drives.cycloidal.drive import TABLE
from camgen.geometry.vectors import Floats
from camgen.model.report import Check, Figure, Report

_BINDING = 1e-6  # mm: a pin whose overlap is this near the greatest shares the blame
_MOST_NAMED = 3


def accuracy_report(found: Prediction) -> Report:
    found.progress("Solving the drive", None)
    exact = found.exact(found.fine_angles)
    figures = (
        *_band_figures(exact.holes, "", "holes"),
        *_first_order_figures(found),
        *_teeth_figures(found, exact.teeth, exact.holes),
        *_band_figures(exact.total, "total_", "whole drive"),
    )
    report = _measured_report(found) + Report(figures) + _jam_report(found) + _interference_report(found)
    if not report.ok:
        notice = "These parts do not run. Backlash and error are those they would have if they gave way."
        report += Report(notices=(notice,))
    return report + spread_report(found)


def _arcsec(name: str, value: float, label: str) -> Figure:
    return figure(f"{name}_arcsec", round(float(value), 4), label, "arcsec")


def _band_figures(band: Band, prefix: str, whose: str) -> list[Figure]:
    return [
        _arcsec(f"{prefix}backlash_min", band.backlash.min(), f"{whose}: least backlash"),
        _arcsec(f"{prefix}backlash_max", band.backlash.max(), f"{whose}: greatest backlash"),
        _arcsec(f"{prefix}error_forward", np.ptp(band.forward), f"{whose}: error forward, p-p"),
        _arcsec(f"{prefix}error_reverse", np.ptp(band.reverse), f"{whose}: error in reverse, p-p"),
    ]


def _first_order_figures(found: Prediction) -> list[Figure]:
    figures = _band_figures(found.first_order(found.fine_angles), "first_order_", "first order")
    if found.coupling.first_order_bounded(found.clearance):
        return figures
    # A pin with no room loses its lever: any peak would be that of our step, and not of the drive.
    return [replace(each, value=None) if "error" in each.name else each for each in figures]


def _teeth_figures(found: Prediction, teeth: Band, holes: Band) -> list[Figure]:
    errors, gap, most = found.errors, float(found.teeth.gaps.min()), float(teeth.backlash.max())
    figures = [
        figure("least_gap", round(gap, 6), "teeth: least gap to the pins"),
        _arcsec("mesh_backlash_min", teeth.backlash.min(), "teeth: least backlash"),
        _arcsec("mesh_backlash", most, "teeth: greatest backlash"),
    ]
    if errors.satellite_radius.any() or errors.housing_pin_radius.any():
        sizes = {name: 0 * getattr(errors, name) for name in ("satellite_radius", "housing_pin_radius")}
        drawn = exact_teeth(found.drive, replace(errors, **sizes))
        back, on = drawn.limits(found.fine_angles)
        before = Band.between(back.max(axis=0), on.min(axis=0)).backlash.max()
        figures += [
            figure("least_gap_change", round(gap - drawn.gaps.min(), 6), "teeth: errors add to the gap"),
            _arcsec("mesh_backlash_change", most - before, "teeth: errors add to backlash"),
        ]
    parts = round(float(teeth.backlash.mean()), 3), round(float(holes.backlash.mean()), 3)
    share = round(100 * parts[0] / sum(parts), 1) if parts[0] else 0.0
    return [*figures, figure("teeth_share_percent", share, "teeth: share of the backlash", "%")]


def _jam_report(found: Prediction) -> Report:
    clearance, preload = found.clearance, found.keys.preload
    needed = float(found.tightest.needed[0]) - preload
    value, given = round(needed, 6) + 0.0, amount(round(clearance, 6))
    figures = [
        figure("hole_clearance", round(clearance, 6), "radial clearance in the holes"),
        figure("clearance_needed", value, "radial clearance needed"),
    ]
    overlap = needed + preload - clearance
    if needed <= clearance + JAM_OVERLAP:
        message = f"the pins need a radial clearance of {amount(enough(needed))} and have {given}"
        if overlap > JAM_OVERLAP:
            figures.append(figure("preload", round(overlap, 6), "greatest preload"))
            message += f"; they are preloaded by up to {amount(round(overlap, 4))}"
        return Report(tuple(figures), (Check("jam", True, value, round(clearance, 6), message),))

    angle = round(float(found.input_degrees(found.tightest.angle)[0]), 2)
    pairs = _binding_pairs(found)
    disc, pin = divmod(pairs[0], found.drive.hole_count)
    figures += [
        figure("jam_input_angle", angle, "input angle at the jam", "°"),
        Figure("jam_pin", pin + 1, "", "pin that jams"),
        Figure("jam_satellite", disc + 1, "", "satellite that it jams in"),
    ]
    named = " and ".join(_pair_name(found, pair) for pair in pairs[:_MOST_NAMED])
    way_out = f"open the holes or thin the pins by {amount(2 * enough(needed - clearance))} in diameter"
    if not (found.measured and "output_pin_radius" in found.measured.known):
        way_out += f" (errors.hole_clearance = {amount(enough(needed))})"
    message = (
        f"{named} {'jam' if pairs[1:] else 'jams'} at input angle {amount(angle, '°')}, by "
        f"{amount(round(overlap, 5))}; a radial clearance of {amount(enough(needed))} would free the drive, "
        f"which has {given}: {way_out}"
    )
    centre = complex(found.coupling.nominal[pairs[0], 0])
    position = (round(centre.real, 4) + 0.0, round(centre.imag, 4) + 0.0)
    check = Check("jam", False, value, round(clearance, 6), message, position=position)
    return Report(tuple(figures), (check,))


def _binding_pairs(found: Prediction) -> list[int]:
    """Those that overlap most, the one with the least room of its own first.

    A pin with a lever pushes the output until one on the other side stops it, and then both overlap alike.
    """
    coupling, angle = found.coupling, found.tightest.angle
    settled = overlaps(coupling, angle)[:, 0]
    own = (abs(coupling.pins - coupling.hole_centres(angle)) - coupling.reach)[:, 0].round(7)
    binding: list[int] = np.flatnonzero(settled >= settled.max() - _BINDING).tolist()
    return sorted(binding, key=lambda pair: -own[pair])


def _pair_name(found: Prediction, pair: int) -> str:
    disc, pin = divmod(pair, found.drive.hole_count)
    if found.coupling.satellites == 1:
        return f"pin {pin + 1}"
    return f"pin {pin + 1} in hole {holes_on_pins(found.drive, disc)[pin] + 1} of satellite {disc + 1}"


def _interference_report(found: Prediction) -> Report:
    overlap = max(-float(found.teeth.gaps.min()), 0.0)
    ok, message = overlap <= JAM_OVERLAP, "the teeth clear the housing's pins"
    if not ok:
        shift = found.drive.keys.equidistant_shift
        message = (
            f"the teeth overlap the housing's pins by {amount(round(overlap, 5))}; set "
            f"{TABLE}.equidistant_shift = {amount(enough(shift + overlap))} (now {amount(round(shift, 6))}), "
            "or reduce errors.satellite_radius or errors.housing_pin_radius"
        )
    return Report(checks=(Check("interference", ok, round(overlap, 6) + 0.0, 0.0, message),))


def _measured_report(found: Prediction) -> Report:
    if not found.measured:
        return Report()
    figures: list[Figure] = []
    for number, circle in found.measured.holes.items():
        whose = f"satellite {number} holes" if found.coupling.satellites > 1 else "holes"
        figures += _circle_figures(circle, "hole" if number == 1 else f"satellite_{number}_hole", whose)
    if found.measured.pins:
        pins = _circle_figures(found.measured.pins, "output_pin", "pins")
        figures += [each for each in pins if not each.name.endswith("_turn")]
    return Report(tuple(figures), notices=tuple(found.measured.notices))


def _circle_figures(circle: CircleErrors, kind: str, whose: str) -> Iterator[Figure]:
    """Named as the keys of [errors] that would describe the same part."""
    centre = complex(circle.eccentricity[0, 0])
    bearing = math.degrees(math.atan2(centre.real, centre.imag)) if abs(centre) > _BINDING else 0.0
    yield figure(f"{kind}_circle_radius", round(circle.radius[0, 0], 6), f"{whose}: circle's radius error")
    yield figure(f"{kind}_circle_eccentricity", round(abs(centre), 6), f"{whose}: circle's eccentricity")
    yield figure(f"{kind}_circle_phase", round(bearing, 2) % 360, f"{whose}: its direction from +Y", "°")
    turn = round(math.degrees(circle.turn[0, 0]), 6)
    yield figure(f"{kind}_circle_turn", turn, f"{whose}: circle's turn", "°")
    each: dict[str, tuple[str, Floats]] = {
        "x": ("rest in X", circle.rests.real),
        "y": ("rest in Y", circle.rests.imag),
        "radius": ("radius error", circle.radii),
    }
    for name, (label, values) in each.items():
        yield Figure(f"{kind}_{name}", tuple((values[0].round(6) + 0.0).tolist()), "mm", f"{whose}: {label}")
