"""The job's [cycloidal] table."""

from dataclasses import dataclass
from enum import StrEnum

from camgen.model.keys import key, length

MOST_SHIFT = 10.0  # mm; clearances are hundredths
MOST_ALLOWANCE = 2.0  # mm on a diameter


class PinMounting(StrEnum):
    HOLES = "holes"  # in an end plate, out of which the pins stand
    SEATS = "seats"  # half-open, in the wall that the satellites run in
    INTEGRAL = "integral"  # in one piece with that wall


@dataclass(frozen=True, kw_only=True)
class Parameters:
    teeth: int = key("Teeth on the satellite. The housing has one pin more.", least=2, most=1000)
    eccentricity: float = length("Throw of the eccentric: half the height of a tooth.")
    pin_diameter: float = length("The housing's pins, or the ring's rollers.")
    thickness: float = length("Thickness of one satellite.", least=0.1)

    # Any one of these four sizes the drive.
    pin_circle_diameter: float | None = length(
        "Through the pins' centres. Give this, shortening, tip_diameter or root_diameter.", None
    )
    shortening: float | None = key(
        "Eccentricity × pins / pin circle radius, below 1. May replace pin_circle_diameter.",
        None,
        least=0.001,
        most=1000,
    )
    tip_diameter: float | None = length(
        "Over the satellite's tips, before shifts. May replace pin_circle_diameter.", None
    )
    root_diameter: float | None = length(
        "At the satellite's roots, before shifts. May replace pin_circle_diameter.", None
    )

    satellites: int = key("Discs, evenly out of phase on the eccentric.", 1, least=1, most=3)
    bore_diameter: float = length("The satellite's bore; 0 for none.", 0.0, least=0)
    hole_count: int | None = key(
        "Output holes in the satellite; 0 for none. Give it with the next two keys.", None, least=0, most=200
    )
    hole_circle_diameter: float | None = length("Through the output holes' centres.", None)
    hole_diameter: float | None = length("An output hole: its pin's diameter + 2 × eccentricity.", None)
    min_bridge: float = length("The least metal between two features.", 2.0, least=0)
    min_pin_gap: float = length("The least space between two pins.", 0.0, least=0)

    equidistant_shift: float = length(
        "Added to the pin radius that shapes the teeth. Positive gives clearance.",
        0.0,
        least=-MOST_SHIFT,
        most=MOST_SHIFT,
    )
    radial_shift: float = length(
        "Added to the pin circle radius that shapes the teeth. Negative gives a satellite clearance, "
        "positive a ring.",
        0.0,
        least=-MOST_SHIFT,
        most=MOST_SHIFT,
    )
    rotation_shift: float = key(
        "Each flank of a tooth turns this far toward the other. Positive gives clearance.",
        0.0,
        unit="°",
        least=-45,
        most=45,
    )

    bore_fit: str | None = key(
        'ISO fit of the bore, such as "H7"; cut to mid-tolerance, or by a listed reamer within it.', None
    )
    bore_allowance: float = length(
        "Added to the bore's diameter.", 0.0, least=-MOST_ALLOWANCE, most=MOST_ALLOWANCE
    )
    hole_fit: str | None = key("ISO fit of the satellite's output holes.", None)
    hole_allowance: float = length(
        "Added to the output holes' diameter.", 0.0, least=-MOST_ALLOWANCE, most=MOST_ALLOWANCE
    )
    pin_fit: str | None = key("ISO fit of the holes or seats for pins in the housing and the flange.", None)
    pin_allowance: float = length(
        "Added to the diameter of those holes or seats.", 0.0, least=-MOST_ALLOWANCE, most=MOST_ALLOWANCE
    )

    output_torque: float | None = key(
        "Load on the output. Gives the pin force and the contact stress.", None, unit="N·m", above=0, most=1e7
    )
    elastic_modulus: float = key(
        "Young's modulus of teeth and pins.", 210_000.0, unit="MPa", least=100, most=1e6
    )
    allowable_contact_stress: float | None = key(
        "The most between a tooth and a pin. Without it the stress is not judged.",
        None,
        unit="MPa",
        least=1,
        most=1e5,
    )

    pin_mounting: PinMounting = key(
        "How the housing carries its pins: in an end plate, in half-open seats, or as one piece.",
        PinMounting.SEATS,
    )
    housing_diameter: float | None = length("Outside of the housing or ring. Default: round the bolts.", None)
    housing_thickness: float | None = length(
        "Height of the housing or ring. Default: all the satellites, 1 mm apart; a plate, a pin's diameter.",
        None,
        least=0.1,
    )
    housing_bore_diameter: float | None = length(
        "The housing's wall between the pins, or the opening of a plate with holes. Default: to suit.", None
    )
    fillet_diameter: float | None = length(
        "The fillets beside integral pins, and so the largest cutter there. Default: to suit.", None
    )
    bolt_count: int | None = key(
        "Bolt holes in the housing or ring; 0 for none. Default: by size.", None, least=0, most=200
    )
    bolt_diameter: float | None = length("A bolt hole. Default: by size.", None)
    bolt_circle_diameter: float | None = length("Through the bolt holes. Default: mid-rim.", None)
    bolt_angle: float = key("Direction of bolt 1, clockwise from +Y.", 0.0, unit="°", least=-360, most=360)

    flange_diameter: float | None = length("Outside of the output flange. Default: round its pins.", None)
    flange_thickness: float | None = length(
        "Height of the output flange. Default: a satellite's, and at least a pin's diameter.", None, least=0.1
    )
    flange_bore_diameter: float | None = length(
        "The output flange's bore; 0 for none. Default: the satellite's.", None, least=0
    )

    base_diameter: float | None = length("Outside of the arbor base. Default: inside the roots.", None)
    base_thickness: float | None = length(
        "Height of the arbor base. Default: a satellite's, and at least a dowel's diameter.", None, least=0.1
    )
    dowel_holes: tuple[int, ...] | None = key(
        "The satellite's holes that take a dowel. Default: hole 1 and the one across.", None, least=1
    )
    dowel_diameter: float | None = length("A dowel's hole in the base. Default: the output hole's.", None)
    fixing_count: int | None = key(
        "Fixing holes in the arbor base; 0 for none. Default: 4 where they fit.", None, least=0, most=24
    )
    fixing_diameter: float | None = length("A fixing hole. Default: by size.", None)
    fixing_circle_diameter: float | None = length("Through the fixing holes. Default: mid-rim.", None)
