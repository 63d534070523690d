"""The satellite: one disc, or several that take the same output pins."""

import math
from dataclasses import dataclass
from fractions import Fraction

from camgen.drives.checks import Change, Limit, at_least, figure, judged
from camgen.drives.cycloidal.drive import TABLE, Drive
from camgen.drives.cycloidal.holes import bore, on_circle, tangent_gap_figure
from camgen.drives.cycloidal.parameters import Parameters
from camgen.drives.cycloidal.teeth import cutting_report
from camgen.drives.sizes import gap_on_circle
from camgen.geometry.epicycloid import Epicycloid
from camgen.geometry.profile import Profile, disc
from camgen.model.keys import LONGEST
from camgen.model.part import FlatPart, Hole, Outline, RoughingFamily
from camgen.model.report import Report, Severity

THINNEST_OUTPUT_PIN = 0.1  # mm


@dataclass(frozen=True)
class Phase:
    """Where one disc stands when the first has its eccentric, a root and hole 1 on +Y. Radians."""

    eccentric: float  # clockwise from +Y
    turn: float  # of the disc as it is cut, anticlockwise
    holes: float  # of its hole 1 as it is cut, clockwise from +Y
    hole_on_first_pin: int


def phase(drive: Drive, index: int) -> Phase:
    """Of the disc `index` places after the first.

    Moving the eccentric on by θ turns a disc back by θ/Z, so its holes must lead its teeth by that much. Any
    root may be the one on +Y and any hole the first, which brings the lead below a turn/lcm(Z, holes).
    """
    teeth, count = drive.keys.teeth, drive.hole_count or 1
    eccentric = Fraction(index, drive.keys.satellites)
    lead = eccentric / teeth % Fraction(1, math.lcm(teeth, count))
    turns = ((eccentric + tooth) / teeth for tooth in range(teeth))
    turn = next(turn for turn in turns if ((turn - lead) * count).denominator == 1)
    angles = (2 * math.pi * float(share) for share in (eccentric, turn, lead))
    return Phase(next(angles), next(angles), next(angles), int((turn - lead) * count) % count + 1)


def output_holes(drive: Drive, index: int) -> tuple[Hole, ...]:
    return on_circle(
        "hole",
        drive.hole_count,
        drive.hole_circle,
        drive.hole_diameter,
        phase(drive, index).holes,
        band=drive.hole_band,
    )


def guides(drive: Drive) -> tuple[tuple[str, Profile], ...]:
    """The pins' path, and the pins in mesh with one in the root on +Y."""
    keys = drive.keys
    path = Profile((Epicycloid(keys.teeth, drive.radius, keys.eccentricity),), keys.teeth, mirrored=True)
    centres = (pin.centre for pin in on_circle("pin", drive.pins, 2 * drive.radius, keys.pin_diameter))
    pins = (("pins", disc(drive.pin_radius, (x, y - keys.eccentricity))) for x, y in centres)
    return (("centre-curve", path), *pins)


def satellites(drive: Drive) -> tuple[Report, tuple[FlatPart, ...]]:
    keys, flank = drive.keys, drive.flank()
    family = RoughingFamily(
        start=lambda blank_radius: blank_radius - drive.root_radius,
        wall=lambda distance: (drive.flank(grown=distance) if distance else flank).profile,
        base_radius=flank.curve.radius,
        last_start_radius=flank.curve.radius - keys.eccentricity,
    )
    pieces = tuple(
        FlatPart(
            name="satellite" if keys.satellites == 1 else f"satellite {index + 1}",
            thickness=keys.thickness,
            outline=Outline(flank.profile, family),
            holes=bore(drive.bore_diameter, drive.bore_band) + output_holes(drive, index),
            min_bridge=keys.min_bridge,
            guides=guides(drive),
        )
        for index in range(keys.satellites)
    )
    notices = tuple(_mounting(drive, index) for index in range(1, keys.satellites) if drive.hole_count)
    return cutting_report(flank) + Report(notices=notices), pieces


def bridge_report(drive: Drive, *, needs_output_pins: bool) -> Report:
    severity = Severity.ERROR if needs_output_pins else Severity.ADVICE
    report = judged(TABLE, drive.keys, lambda keys: _limits(keys, severity))
    figures = tangent_gap_figure(
        "hole_bridge", "holes", drive.hole_count, drive.hole_circle, drive.hole_diameter
    )
    if drive.keys.bore_diameter != drive.bore_diameter:
        figures.append(figure("bore_cut_diameter", drive.bore_diameter, "bore with its fit"))
    if drive.hole_count and drive.keys.hole_diameter != drive.hole_diameter:
        figures.append(figure("hole_cut_diameter", drive.hole_diameter, "output holes with their fit"))
    return report + Report(tuple(figures))


def _limits(keys: Parameters, pin_severity: Severity) -> list[Limit]:
    drive, least = Drive(keys), keys.min_bridge
    smaller_bore = Change("bore_diameter", keys.bore_diameter, 0.001)
    under_roots = "bridge under the roots"
    if not drive.hole_count:
        bridge = drive.root_radius - drive.bore_diameter / 2
        return (
            [at_least("root_bridge", under_roots, bridge, least, smaller_bore)] if keys.bore_diameter else []
        )

    circle, hole, nominal = drive.hole_circle, drive.hole_diameter, keys.hole_diameter or 0.0
    smaller = Change("hole_diameter", nominal, 0.001)
    inward, outward = (Change("hole_circle_diameter", circle, end) for end in (0.001, LONGEST))
    limits = []
    if drive.hole_count > 1:
        bridge = gap_on_circle(drive.hole_count, circle, hole)
        limits.append(at_least("hole_bridge", "bridge between holes", bridge, least, smaller, outward))
    bridge = drive.root_radius - (circle + hole) / 2
    limits.append(at_least("root_bridge", under_roots, bridge, least, inward, smaller))
    if keys.bore_diameter:
        bridge = (circle - hole - drive.bore_diameter) / 2
        limits.append(at_least("bore_bridge", "bridge round the bore", bridge, least, smaller_bore, outward))
    larger = Change("hole_diameter", nominal, LONGEST)
    sizes = (drive.output_pin_diameter, THINNEST_OUTPUT_PIN)
    return [
        *limits,
        at_least("output_pin_diameter", "output pins' size", *sizes, larger, severity=pin_severity),
    ]


def _mounting(drive: Drive, index: int) -> str:
    place = phase(drive, index)
    holes = f"has its hole 1 {math.degrees(place.holes):.4f}° clockwise from +Y"
    shape = holes if place.holes else "is the same shape as satellite 1"
    return (
        f"Satellite {index + 1} {shape}. Mark each disc's hole 1 and top face. With the marks up, its "
        f"eccentric is {math.degrees(place.eccentric):.0f}° clockwise of satellite 1's, and its hole "
        f"{place.hole_on_first_pin} goes on the output pin that is in hole 1 of satellite 1."
    )
