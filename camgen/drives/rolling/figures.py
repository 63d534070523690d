"""What `check` shows of a drive beside its limits, and its charts."""

import math

import numpy as np

from camgen.drives.checks import figure
from camgen.drives.rolling.drive import CAMS, Drive
from camgen.drives.rolling.kinematics import SCHEMES
from camgen.drives.rolling.limits import STRESS_LABELS, load_of
from camgen.drives.rolling.parameters import TABLE, Link
from camgen.model.design import Chart, Series
from camgen.model.report import Figure, Report

_CHART_STEPS = 64  # to each wave


def motion_report(drive: Drive) -> Report:
    roles = "{} drives {}, {} fixed".format(*(link.words for link in SCHEMES[drive.keys.scheme]))
    figures = [
        figure("ratio", drive.ratio, f"ratio: {roles}", ""),
        Figure("first_periods", drive.periods[0], "", "first cam's periods"),
        Figure("second_periods", drive.periods[1], "", "second cam's periods"),
        Figure("body_count", drive.body_count, "", f"{drive.keys.body}s, and slots in the cage"),
    ]
    for cam, lead in zip(CAMS, drive.leads, strict=True):
        figures.append(figure(_name(cam, "lead_angle"), math.degrees(lead), f"{cam.words}'s mean lead", "°"))
    first, second = map(drive.amplitude, CAMS)
    intermittent = (
        f"The cams' amplitudes differ ({first:g} mm and {second:g} mm), so the motion is intermittent: the "
        "ratio holds only on average, and efficiency and forces only while both cams carry the bodies."
    )
    return Report(tuple(figures), notices=(intermittent,) if first != second else ())


def load_report(drive: Drive) -> Report:
    load = load_of(drive)
    if load is None:
        return Report()
    driving, _, fixed = SCHEMES[drive.keys.scheme]
    figures = [
        figure("input_torque", load.torques[driving], "input torque", "N·m"),
        figure("fixed_torque", load.torques[fixed], "torque on the fixed link", "N·m"),
        figure("load_spread", load.spread, "evenness of their load", ""),
        figure("cage_force", load.cage_force, "force of a body on the cage", "N"),
    ]
    for cam in CAMS:
        label, rubbing = f"force on the {cam.words}", load.cam_force(cam, with_friction=True)
        figures.append(figure(_name(cam, "force"), load.cam_force(cam), label, "N"))
        figures.append(figure(_name(cam, "force_with_friction"), rubbing, f"{label}, with friction", "N"))
    stresses = load.stresses
    figures += [
        figure(f"{kind}_stress", value, STRESS_LABELS[kind], "MPa") for kind, value in stresses.items()
    ]
    unjudged = [f"allowable_{kind}_stress" for kind in stresses if not drive.keys.allowable(kind)]
    notice = f"A stress is judged only against an allowable. Not given in [{TABLE}]: {', '.join(unjudged)}."
    return Report(tuple(figures), notices=(notice,) if unjudged else ())


def charts(drive: Drive) -> tuple[Chart, ...]:
    curves = {cam.words: drive.link(cam).curve for cam in CAMS}
    # Every crest and trough of either cam is among the points, so that corners are drawn sharp.
    even = np.linspace(0, 2 * math.pi, _CHART_STEPS * max(drive.periods) + 1)
    t = np.unique(np.concatenate([even, *(curve.turning_points for curve in curves.values())]).round(12))
    angles = np.degrees(t)
    waves = (Series(name, angles, curve.course(t)[1]) for name, curve in curves.items())
    leads = (Series(name, angles, np.degrees(curve.lead_angle(t))) for name, curve in curves.items())
    return (
        Chart("Centre curves", "angle on the cam, °", "wave, mm", tuple(waves)),
        Chart("Lead angles", "angle on the cam, °", "lead angle, °", tuple(leads)),
    )


def _name(link: Link, what: str) -> str:
    return f"{link.replace('-', '_')}_{what}"
