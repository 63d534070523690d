"""The job's [gear_bearing] table."""

from dataclasses import dataclass

from camgen.model.errors import KeyMistake
from camgen.model.keys import key, length

TABLE = "gear_bearing"
FEWEST_TEETH = 6
MOST_TEETH = 2000
MOST_SHIFT = 3.0


@dataclass(frozen=True, kw_only=True)
class Parameters:
    bore_diameter: float = length("The bearing's bore, and so the sun's.", least=1)
    outside_diameter: float = length("The bearing's outside, and so the ring's.", least=1)
    width: float = length("The bearing's width: both helices and the gap between them.", least=1, most=1000)
    roller_diameter: float = length("The bearing's rollers, whose place the planets take.", least=1)

    module: float | None = length("Normal module. Default: the best standard one.", None, least=0.1, most=25)
    helix_angle: float | None = key(
        "Angle of the teeth to the axis, on the pitch cylinder. Default: the better of 15° and 23°.",
        None,
        unit="°",
        least=5,
        most=45,
    )
    pressure_angle: float = key("Pressure angle in the normal section.", 20.0, unit="°", least=14.5, most=28)
    backlash: float | None = length(
        "Play in each mesh, square to the flanks; each gear gives half. Default: 0.04 × module.",
        None,
        least=0,
        most=5,
    )
    centre_gap: float | None = length(
        "Width of the groove between the helices of sun and planet. Default: 2 × module.", None, least=0.1
    )

    sun_teeth: int | None = key(
        "Teeth on the sun. Default: by calculation.", None, least=FEWEST_TEETH, most=MOST_TEETH
    )
    planet_teeth: int | None = key(
        "Teeth on a planet. Default: by calculation.", None, least=FEWEST_TEETH, most=MOST_TEETH
    )
    ring_teeth: int | None = key(
        "Teeth in the ring. Default: sun + 2 × planet.", None, least=3 * FEWEST_TEETH, most=MOST_TEETH
    )
    planet_count: int | None = key(
        "Planets in the bearing. Default: the most that fit and assemble.", None, least=3, most=1000
    )

    sun_shift: float | None = key(
        "The sun's profile shift, in normal modules. Default: to mesh.",
        None,
        least=-MOST_SHIFT,
        most=MOST_SHIFT,
    )
    planet_shift: float | None = key(
        "A planet's profile shift. Default: the least, from 0 up, that avoids undercut and the ring's tips.",
        None,
        least=-MOST_SHIFT,
        most=MOST_SHIFT,
    )
    ring_shift: float | None = key(
        "The ring's profile shift; positive moves the teeth outward. Default: to mesh.",
        None,
        least=-MOST_SHIFT,
        most=MOST_SHIFT,
    )

    centre_distance: float | None = length(
        "From the axis to a planet's. Default: mid-section, or what two given shifts need.", None, least=0.5
    )
    sun_tip_diameter: float | None = length(
        "Over the sun's tips. Default: one module of addendum, less where it interferes.", None
    )
    planet_tip_diameter: float | None = length("Over a planet's tips. Default: as for the sun.", None)
    ring_tip_diameter: float | None = length("Between the ring's tips. Default: as for the sun.", None)
    sun_root_diameter: float | None = length("At the sun's roots. Default: 1.25 modules of dedendum.", None)
    planet_root_diameter: float | None = length("At a planet's roots. Default: as for the sun.", None)
    ring_root_diameter: float | None = length("At the ring's roots. Default: as for the sun.", None)
    planet_bore_diameter: float = length("A hole through each planet; 0 for none.", 0.0, least=0)
    min_rim: float | None = length(
        "The least metal under the teeth. Default: 1.2 × a tooth's height.", None, least=0.1
    )

    shaper_teeth: int | None = key(
        "Teeth of the shaper cutter that makes the ring, and so its fillets. Default: a standard size.",
        None,
        least=FEWEST_TEETH,
        most=MOST_TEETH,
    )
    measuring_ball_diameter: float | None = length(
        "For the sizes over and between balls. Default: to touch mid-flank.", None, least=0.05, most=100
    )


def mistake(name: str, problem: str) -> KeyMistake:
    return KeyMistake(f"{TABLE}.{name}", problem)
