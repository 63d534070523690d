"""The plate that locates a satellite by arbor and dowels while its teeth are cut."""

import math
from dataclasses import dataclass

from camgen.drives.checks import Change, Limit, amount, at_least, figure
from camgen.drives.cycloidal.drive import TABLE, Drive, mistake
from camgen.drives.cycloidal.holes import BOLT_HOLES, bolt_hole, bore, gap_between, on_circle
from camgen.drives.cycloidal.layout import Assumed, Layout
from camgen.drives.cycloidal.satellite import phase
from camgen.drives.sizes import rounded_down
from camgen.geometry.profile import disc
from camgen.model.keys import LONGEST
from camgen.model.part import FlatPart, Hole, Outline
from camgen.model.report import Report

# How far the satellite's roots overhang the base, where the cutter breaks through.
OVERHANG = 2.5
LEAST_OVERHANG = 0.5
_FIXING_COUNTS = (4, 3, 2)
_FIXING_PHASES = 24  # tried within one pitch of the fixing holes
_SUNK_SCREWS = (
    "The satellite lies on the base's top face: sink the fixing screws, or tap and screw from below."
)


@dataclass(frozen=True)
class Plate:
    """The base of one satellite, with its hole 1 on +Y."""

    drive: Drive
    diameter: float
    dowel_numbers: tuple[int, ...]
    dowel_diameter: float

    def dowels(self, turn: float = 0.0) -> tuple[Hole, ...]:
        drive = self.drive
        band = drive.hole_band if self.dowel_diameter == drive.hole_diameter else None
        holes = on_circle("dowel", drive.hole_count, drive.hole_circle, self.dowel_diameter, turn, band=band)
        return tuple(holes[number - 1] for number in self.dowel_numbers)

    def fixings(self, count: int, circle: float, diameter: float, turn: float = 0.0) -> tuple[Hole, ...]:
        """As far from the dowels as an even circle of them can be."""
        if not count:
            return ()
        dowels = self.dowels(turn)
        phases = (turn + 2 * math.pi * step / (count * _FIXING_PHASES) for step in range(_FIXING_PHASES))
        circles = (on_circle("fixing", count, circle, diameter, angle, precise=False) for angle in phases)
        return max(circles, key=lambda holes: round(min(gap_between(holes, dowels), LONGEST), 6))

    def fixing_bridge(self, count: int, circle: float, diameter: float) -> float:
        holes = self.fixings(count, circle, diameter)
        others = holes + self.dowels() + bore(self.drive.bore_diameter)
        return min(gap_between(holes, others), (self.diameter - circle - diameter) / 2)


def arbor_base(drive: Drive) -> Layout:
    keys, assumed = drive.keys, Assumed(drive.keys)
    plate = _plate(drive, assumed)
    thickness = assumed("base_thickness", max(keys.thickness, float(round(plate.dowel_diameter))))
    fixing = _fixing(plate, assumed)
    # Discs whose holes lead their teeth differently each need their dowels in another place.
    turns = [phase(drive, index).holes for index in range(keys.satellites)]
    turns = turns if any(turns) else turns[:1]

    def pieces() -> tuple[FlatPart, ...]:
        return tuple(
            FlatPart(
                name="arbor-base" if len(turns) == 1 else f"arbor-base {number}",
                thickness=thickness,
                outline=Outline(disc(plate.diameter / 2)),
                holes=bore(drive.bore_diameter, drive.bore_band)
                + plate.dowels(turn)
                + plate.fixings(*fixing, turn),
                min_bridge=keys.min_bridge,
            )
            for number, turn in enumerate(turns, 1)
        )

    notices = [_SUNK_SCREWS if fixing[0] else "The base has no fixing holes: hold it in a vice or a chuck."]
    if not plate.dowel_numbers:
        notices.append("The base has no dowels, so only the nut's grip keeps the satellite from turning.")
    elif plate.dowel_diameter != drive.hole_diameter:
        sizes = (amount(round(size, 4)) for size in (plate.dowel_diameter, drive.hole_diameter))
        notices.append("The dowels are stepped: {} in the base and {} in the satellite.".format(*sizes))
    report = Report((figure("base_diameter", plate.diameter, "outside diameter"),), notices=tuple(notices))
    return Layout(_limits(plate, *fixing), assumed.report + report, pieces)


def _plate(drive: Drive, assumed: Assumed) -> Plate:
    keys, count = drive.keys, drive.hole_count
    numbers = assumed("dowel_holes", tuple(sorted({1, count // 2 + 1})) if count else ())
    if len(set(numbers)) < len(numbers) or any(number > count for number in numbers):
        problem = f"{list(numbers)} must name different holes, and the satellite has {count}"
        raise mistake("dowel_holes", f"{problem}; see {TABLE}.hole_count")
    features = (
        drive.hole_circle + (keys.dowel_diameter or drive.hole_diameter) if numbers else drive.bore_diameter
    )
    roots = 2 * drive.flank().radii[0]
    wanted = max(rounded_down(roots - 2 * OVERHANG), math.ceil(features + 2 * keys.min_bridge))
    diameter = assumed("base_diameter", max(min(wanted, rounded_down(roots - 2 * LEAST_OVERHANG, 0.1)), 0.1))
    if not numbers:
        return Plate(drive, diameter, (), 0.0)
    room = diameter - drive.hole_circle - 2 * keys.min_bridge
    fits = rounded_down(room, 0.001) >= drive.hole_diameter or room < drive.hole_diameter / 2
    dowel = assumed("dowel_diameter", drive.hole_diameter if fits else rounded_down(room, 0.1))
    return Plate(drive, diameter, numbers, dowel)


def _fixing(plate: Plate, assumed: Assumed) -> tuple[int, float, float]:
    """The count, the circle and the diameter. Defaults are the most and the largest holes that fit."""
    keys = assumed.keys
    if keys.fixing_count == 0:
        return 0, 0.0, 0.0
    circle = keys.fixing_circle_diameter or round((plate.diameter + plate.drive.bore_diameter) / 2, 1)
    counts = (keys.fixing_count,) if keys.fixing_count else _FIXING_COUNTS
    standard = [size for size in reversed(BOLT_HOLES) if size <= bolt_hole(plate.diameter)]
    sizes = [keys.fixing_diameter] if keys.fixing_diameter else standard
    tried = [(count, size) for size in sizes for count in counts]
    fitting = ((n, size) for n, size in tried if plate.fixing_bridge(n, circle, size) >= keys.min_bridge)
    asked_for = keys.fixing_count or keys.fixing_diameter or keys.fixing_circle_diameter
    count, size = next(fitting, tried[-1] if asked_for else (0, 0.0))
    if not assumed("fixing_count", count):
        return 0, 0.0, 0.0
    return count, assumed("fixing_circle_diameter", circle), assumed("fixing_diameter", size)


def _limits(plate: Plate, count: int, circle: float, size: float) -> list[Limit]:
    drive, least = plate.drive, plate.drive.keys.min_bridge
    smaller, larger = (Change("base_diameter", plate.diameter, end) for end in (0.001, LONGEST))
    overhang = drive.flank().radii[0] - plate.diameter / 2
    wall = (plate.diameter - drive.bore_diameter) / 2
    narrower = Change("bore_diameter", drive.keys.bore_diameter, 0.001)
    limits = [
        at_least("base_overhang", "roots' overhang beyond the base", overhang, LEAST_OVERHANG, smaller),
        at_least("base_wall", "wall round the arbor", wall, least, larger, narrower),
    ]
    if dowels := plate.dowels():
        edge = (plate.diameter - drive.hole_circle - plate.dowel_diameter) / 2
        bridge = min(edge, gap_between(dowels, dowels + bore(drive.bore_diameter)))
        thinner = Change("dowel_diameter", plate.dowel_diameter, 0.001)
        limits.append(at_least("dowel_bridge", "bridge round the dowels", bridge, least, thinner, larger))
    if count:
        moved = (Change("fixing_circle_diameter", circle, end) for end in (plate.diameter, 0.001))
        changes = (Change("fixing_diameter", size, 0.001), *moved)
        bridge, none = plate.fixing_bridge(count, circle, size), f"set {TABLE}.fixing_count = 0"
        limits.append(
            at_least(
                "fixing_bridge", "bridge round the fixing holes", bridge, least, *changes, otherwise=none
            )
        )
    return limits
