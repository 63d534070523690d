"""The pin housing: a plate with holes, a wall with half-open seats, or a wall in one piece with its pins."""

import math
from dataclasses import dataclass, field, replace

from camgen.drives.checks import Change, Limit, at_least, at_most, figure
from camgen.drives.cycloidal.drive import TABLE, Drive
from camgen.drives.cycloidal.holes import bore, gap_between, on_circle
from camgen.drives.cycloidal.layout import Assumed, Layout
from camgen.drives.cycloidal.parameters import PinMounting
from camgen.drives.cycloidal.pin_walls import IntegralPins, Seats
from camgen.drives.cycloidal.rim import rim, stack_thickness
from camgen.drives.sizes import gap_on_circle, rounded_down, rounded_up
from camgen.geometry.profile import Profile, disc
from camgen.model.keys import LONGEST
from camgen.model.part import FlatPart, Hole, Outline, Pocket
from camgen.model.report import Report

LEAST_TIP_CLEARANCE = 0.05  # mm between the satellite's tips and the wall
TIP_CLEARANCE = 0.2  # the default
SEAT_WRAP = math.radians(220)  # the default, where the tips leave room for it
SEAT_MARGIN = 10.0  # degrees of seat beyond the line of the most slanting load, on each side
KEEPING_MOUTH = 0.98  # a mouth narrower than this share of the pin keeps it in
FILLET_SHARE = 0.8  # of the gap between pins, at most, for a default fillet
FILLET_OVER_CUTTER = 1.05  # a cutter as large as the fillet would rub all round it


@dataclass(frozen=True)
class Inside:
    """What lies within the rim."""

    thickness: float
    opening: float  # its greatest diameter
    limits: list[Limit]
    pins: tuple[Hole, ...] = ()
    wall: Seats | IntegralPins | None = None
    report: Report = field(default_factory=Report)


def housing(drive: Drive) -> Layout:
    assumed, least = Assumed(drive.keys), drive.keys.min_bridge
    inside = _inside(drive, assumed)
    over_pins = 2 * drive.radius + inside.pins[0].diameter if inside.pins else 0
    outer = rim(assumed, max(inside.opening, over_pins))

    def pieces() -> tuple[FlatPart, ...]:
        holes = inside.pins + outer.bolts
        pockets: tuple[Pocket, ...] = ()
        if inside.wall is None:
            holes = bore(inside.opening) + holes
        else:
            pockets = (Pocket("wall", disc(inside.opening / 2) if inside.pins else inside.wall.profile),)
        # min_pin_gap rules between pins, whose holes may be reamed to the top of their fit.
        widest = [replace(pin, diameter=pin.band[1]) if pin.band else pin for pin in inside.pins]
        bridge = min(least, gap_between(widest[:1], widest))
        outline = Outline(disc(outer.diameter / 2))
        return (FlatPart("pin-housing", inside.thickness, outline, holes, pockets, min_bridge=bridge),)

    figures = (
        figure("housing_diameter", outer.diameter, "outside diameter"),
        figure("housing_bore_diameter", inside.opening, "inside diameter"),
    )
    limits = inside.limits + outer.limits(least, inside.opening, inside.pins)
    return Layout(limits, Report(figures) + assumed.report + inside.report, pieces)


def open_wall(drive: Drive) -> Profile | None:
    """The finished housing's inside as one curve; None for a plate."""
    wall = _inside(drive, Assumed(drive.keys)).wall
    return wall.profile if wall else None


def _inside(drive: Drive, assumed: Assumed) -> Inside:
    kinds = {PinMounting.HOLES: _plate, PinMounting.SEATS: _seats, PinMounting.INTEGRAL: _integral}
    return kinds[drive.keys.pin_mounting](drive, assumed)


def _plate(drive: Drive, assumed: Assumed) -> Inside:
    keys = drive.keys
    pins, apart = _pin_holes(drive)
    thickness = assumed("housing_thickness", max(keys.thickness, keys.pin_diameter))
    within = 2 * drive.radius - pins[0].diameter
    opening = assumed(
        "housing_bore_diameter", max(rounded_down(within - 2 * max(keys.min_bridge, drive.pin_radius)), 0.0)
    )
    smaller = Change("housing_bore_diameter", opening, 0.001)
    bridge = at_least(
        "pin_bore_bridge", "bridge inside the pins", (within - opening) / 2, keys.min_bridge, smaller
    )
    notice = "The pins stand out of this plate and the satellites run above it; a second holds their ends."
    return Inside(
        thickness, opening, [apart, bridge] if opening else [apart], pins, None, Report(notices=(notice,))
    )


def _seats(drive: Drive, assumed: Assumed) -> Inside:
    pins, apart = _pin_holes(drive)
    thickness, high_enough = stack_thickness(assumed)
    seat, circle = pins[0].diameter / 2, drive.radius
    reach = _reach(drive, seat)
    wrapping = math.sqrt(circle**2 + seat**2 + 2 * circle * seat * math.cos(SEAT_WRAP / 2))
    opening = assumed("housing_bore_diameter", rounded_up(2 * max(reach + TIP_CLEARANCE, wrapping), 0.1))
    wall = Seats(drive.pins, circle, seat, opening / 2)
    # A pin's load points away from the pitch point, so it slants from the radial by up to asin λ.
    needed = 2 * (math.degrees(math.asin(min(drive.shortening, 1))) + SEAT_MARGIN)
    carries = at_least(
        "seat_wrap",
        "seat's arc round its pin",
        math.degrees(wall.wrap),
        needed,
        Change("housing_bore_diameter", opening, 2 * (reach + LEAST_TIP_CLEARANCE)),
        unit="°",
        otherwise=f'set {TABLE}.pin_mounting = "holes" or "integral"',
    )
    notice = (
        f"The seats reach {math.degrees(wall.wrap):.0f}° round the pins, too little to keep them in: the "
        "satellites do. Hold the pins with grease while you assemble, and close both ends with covers."
    )
    loose = wall.mouth > KEEPING_MOUTH * drive.keys.pin_diameter
    limits = [high_enough, _tip_clearance(opening, reach), carries, apart]
    return Inside(thickness, opening, limits, pins, wall, Report(notices=(notice,) if loose else ()))


def _integral(drive: Drive, assumed: Assumed) -> Inside:
    keys, reach = drive.keys, _reach(drive, drive.pin_radius)
    thickness, high_enough = stack_thickness(assumed)
    gap = gap_on_circle(drive.pins, 2 * drive.radius, keys.pin_diameter)
    roomy = min(FILLET_OVER_CUTTER * keys.pin_diameter, FILLET_SHARE * gap)
    fillet = assumed("fillet_diameter", max(rounded_down(roomy, 0.01), 0.01))
    half_round = 2 * drive.radius + fillet  # the fillets' centres are then on the pin circle
    opening = assumed("housing_bore_diameter", rounded_up(max(2 * (reach + TIP_CLEARANCE), half_round), 0.1))
    wall = IntegralPins(drive.pins, drive.radius, drive.pin_radius, opening / 2, fillet / 2)
    wider, narrower = (Change("housing_bore_diameter", opening, end) for end in (LONGEST, 0.001))
    smaller, larger = (Change("fillet_diameter", fillet, end) for end in (0.001, opening / 2))
    plate = f'set {TABLE}.pin_mounting = "holes"'
    passing = wall.fillet_gap(drive.flank())
    limits = [
        high_enough,
        _tip_clearance(opening, reach),
        at_least(
            "fillet_clearance", "gap from teeth to fillets", passing, 0, wider, smaller, otherwise=plate
        ),
        at_least("fillet_room", "wall between two fillets", wall.plain_length, 0, smaller, narrower),
        at_least(
            "pin_neck", "neck behind a pin", wall.neck, drive.pin_radius, narrower, larger, otherwise=plate
        ),
    ]
    if wall.bare_angle > math.pi / 2:  # the cutter must pass between the pins to get behind them
        limits.append(at_most("fillet_diameter", "fillets' diameter", fillet, gap, smaller))
    cutter = Report((figure("max_cutter_diameter", fillet, "largest cutter"),))
    return Inside(thickness, opening, limits, (), wall, cutter)


def _pin_holes(drive: Drive) -> tuple[tuple[Hole, ...], Limit]:
    keys = drive.keys
    size = drive.as_cut("pin", keys.pin_diameter)
    gap = gap_on_circle(drive.pins, 2 * drive.radius, size)
    thinner = Change("pin_diameter", keys.pin_diameter, 0.001)
    apart = at_least("pin_bridge", "bridge between the pins' holes", gap, keys.min_pin_gap, thinner)
    return on_circle(
        "pin", drive.pins, 2 * drive.radius, size, band=drive.band("pin", keys.pin_diameter)
    ), apart


def _reach(drive: Drive, pin_radius: float) -> float:
    """How far from the housing's axis the satellite's tips swing; a wall must leave the pins bare too."""
    return max(drive.flank().radii[1] + drive.keys.eccentricity, drive.radius - pin_radius)


def _tip_clearance(opening: float, reach: float) -> Limit:
    wider = Change("housing_bore_diameter", opening, LONGEST)
    return at_least("tip_clearance", "gap from tips to wall", opening / 2 - reach, LEAST_TIP_CLEARANCE, wider)
