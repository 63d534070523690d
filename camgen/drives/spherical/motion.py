"""How the satellite moves: lead angles, and whether its rigid rings of rollers stay in their raceways."""

import math

import numpy as np

from camgen.drives.spherical.drive import Row
from camgen.geometry.revolution import in_space
from camgen.geometry.sweep import Sweep
from camgen.geometry.vectors import Floats
from camgen.model.design import Chart, Series

_RING_STEPS = 90  # of the input, while the satellite turns once against the crank
_CHART_STEPS = 360


def spin_per_input(fixed: Row) -> float:
    """How fast the satellite turns back against the crank: one wave of either raceway to each turn."""
    return fixed.periods / fixed.roller_count


def ring_stray(row: Row, spin: float, cam_speed: float) -> float:
    """The farthest that a roller's centre leaves its centre curve, with the speeds as shares of the input's.

    The ring is a rigid regular polygon on a tilted great circle, and knows nothing of the curve.
    """
    crank = np.linspace(0, 2 * math.pi / spin, _RING_STEPS + 1)[:, None]
    on_ring = 2 * math.pi * np.arange(row.roller_count) / row.roller_count - spin * crank
    x, y = np.cos(on_ring), np.sin(on_ring) * math.cos(row.tilt)
    azimuth = np.arctan2(y, x) + crank * (1 - cam_speed)
    centres = row.radius * in_space(azimuth, np.hypot(x, y), -np.sin(on_ring) * math.sin(row.tilt))
    sweep = Sweep(row.curve, 0.0, 0.0)
    probes = sweep.probes(centres.reshape(-1, 3))
    return math.sqrt(max(float(sweep.squares(probes, sweep.nearest(probes)).max()), 0))


def lead_angles(row: Row, phase: Floats) -> dict[str, Floats]:
    """In radians, where a roller is `phase` along its wave and along the satellite's one-period circle."""
    t = phase / row.periods
    rising = row.curve.rates(t)[1] / row.radius
    return {
        "raceway, in space": row.curve.lead_angle(t),
        "raceway, on the development": np.arctan(rising),
        "satellite's circle, in space": np.arctan(math.tan(row.tilt) * np.cos(phase)),
        "satellite's circle, on the development": np.arctan(rising / row.periods),
    }


def lead_ratios(row: Row) -> tuple[float, float]:
    """The raceway's tan α in space over the circle's: on the mean circle, and at a crest."""
    periods, cos = row.periods, math.cos(row.tilt)
    return periods * cos / (periods + 1 - periods * cos), periods / ((periods + 1) * cos - periods)


def charts(fixed: Row, output: Row) -> tuple[Chart, ...]:
    """Lead angles over one wave, and the centre profiles on the development."""
    phase = np.linspace(0, 2 * math.pi, _CHART_STEPS + 1)
    inputs = np.degrees(phase / spin_per_input(fixed))
    leads = (
        Chart(
            f"Lead angles in the {row.name} raceway",
            "input angle, °",
            "lead angle, °",
            tuple(Series(name, inputs, np.degrees(each)) for name, each in lead_angles(row, phase).items()),
        )
        for row in (fixed, output)
    )
    profiles = tuple(_profile(row) for row in (fixed, output))
    return (*leads, Chart("Centre profiles", "true azimuth, °", "along the meridian, mm", profiles))


def _profile(row: Row) -> Series:
    azimuth, w = row.curve.course(np.linspace(0, 2 * math.pi, 48 * row.periods + 1))
    return Series(f"{row.name} raceway", np.degrees(azimuth), w)
