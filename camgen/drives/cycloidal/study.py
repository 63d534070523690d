"""Rolls the real outlines through a turn: gap, backlash and, under a torque, the load on the pins."""

import math

import numpy as np

from camgen.drives.checks import Change, Limit, amount, at_most, below, figure, judged
from camgen.drives.cycloidal.drive import TABLE, Drive
from camgen.drives.cycloidal.flank import Flank
from camgen.drives.cycloidal.mesh import Pins, backlash, contacts, least_gap, phase_grid
from camgen.drives.cycloidal.parameters import Parameters
from camgen.geometry.roots import bisect
from camgen.geometry.vectors import Floats, cross
from camgen.model.keys import LONGEST
from camgen.model.report import Report

ARCSECONDS = 3600 * 180 / math.pi  # in a radian
POISSON_RATIO = 0.3
UNEVEN_SHARE = 1.1  # of several satellites, one carries this much more than its share
_LEAST_LEVER = 1e-6  # mm: a pin in a root or on a tip carries no torque


def study(drive: Drive, *, ring: bool) -> Report:
    keys, flank, pins = drive.keys, drive.flank(ring=ring), Pins(drive.radius, drive.pin_radius)
    gap = round(least_gap(flank, pins), 9)
    free = np.round(backlash(flank, pins, keys.satellites) * ARCSECONDS, 2)
    figures = (
        figure("least_gap", gap, "least gap between teeth and pins"),
        figure("interference", max(-gap, 0), "overlap of teeth and pins"),
        figure("mesh_backlash_arcsec", free.max(), "greatest backlash of the teeth", "arcsec"),
        figure("mesh_backlash_min_arcsec", free.min(), "least backlash of the teeth", "arcsec"),
    )
    if not np.isfinite(backlash(flank, pins) if keys.satellites > 1 else free).all():
        pitch = 360 / keys.teeth
        way_out = f"bring {TABLE}.equidistant_shift, radial_shift and rotation_shift nearer to 0"
        slip = below("tooth_slip", "turn that the pins leave free", pitch, pitch, unit="°", otherwise=way_out)
        return Report(figures, (slip.check(),))
    if keys.output_torque is None or gap < 0:
        return Report(figures)
    return Report(figures) + _load_report(drive, flank)


class PinLoads:
    """Each pin is a linear spring that takes up load once its gap has closed."""

    def __init__(self, flank: Flank, pins: Pins) -> None:
        phases = phase_grid(flank.curve.teeth)
        play, shares = contacts(flank, pins, phases)
        levers = flank.side * -cross(*flank.at(shares))
        driving = (phases < math.pi) & (levers > _LEAST_LEVER) & np.isfinite(play)
        self._levers, self._play = np.where(driving, levers, 0), np.where(driving, play, 0)
        bend = 1 / pins.radius + flank.side * flank.curve.curvature(flank.parameter(shares))
        # Hertz has nothing to say of a corner, which yields until it is round.
        self._bends = np.where((shares >= 0) & (shares <= 1), np.maximum(bend, 0), 0)

    def peaks(self, keys: Parameters) -> tuple[float, float]:
        """The greatest force on a pin in N, and the greatest contact stress in MPa."""
        share = 1 if keys.satellites == 1 else UNEVEN_SHARE / keys.satellites
        modulus = keys.elastic_modulus / (2 * (1 - POISSON_RATIO**2))
        forces = self._forces(
            1000 * (keys.output_torque or 0) * share, math.pi / 4 * modulus * keys.thickness
        )
        stresses = np.sqrt(forces * modulus * self._bends / (math.pi * keys.thickness))
        return float(forces.max()), float(stresses.max())

    def _forces(self, torque: float, stiffness: float) -> Floats:
        def at(twist: Floats) -> Floats:
            return np.asarray(stiffness * self._levers * np.maximum(twist - self._play, 0))

        springs = stiffness * np.maximum((self._levers**2).sum(axis=0), _LEAST_LEVER**2)
        enough = self._play.max(axis=0) + torque / springs
        _, twist = bisect(lambda t: (at(t) * self._levers).sum(axis=0) >= torque, 0 * enough, enough)
        return at(twist)


def _load_report(drive: Drive, flank: Flank) -> Report:
    keys, loads = drive.keys, PinLoads(flank, Pins(drive.radius, drive.pin_radius))
    force, stress = loads.peaks(keys)
    figures = (
        figure("pin_force", force, "greatest force on a pin", "N"),
        figure("contact_stress", stress, "greatest contact stress", "MPa"),
    )
    shared = f" One satellite carries {UNEVEN_SHARE / keys.satellites:.0%} of the torque." * (
        keys.satellites > 1
    )
    notice = (
        f"Pin force and contact stress assume teeth and pins of {amount(keys.elastic_modulus, 'MPa')}, Hertz "
        f"line contact across the whole thickness, no friction and no bending of the pins.{shared}"
    )

    def limits(changed: Parameters) -> list[Limit]:
        if changed.allowable_contact_stress is None:
            return []
        sizes = (loads.peaks(changed)[1], changed.allowable_contact_stress)
        thicker = Change("thickness", changed.thickness, LONGEST)
        lighter = Change("output_torque", changed.output_torque or 0, 1e-6, "N·m")
        return [at_most("contact_stress", "greatest contact stress", *sizes, thicker, lighter, unit="MPa")]

    return Report(figures, notices=(notice,)) + judged(TABLE, keys, limits)
