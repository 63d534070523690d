"""The job's [spherical] table."""

from dataclasses import dataclass
from enum import StrEnum

from camgen.model.errors import KeyMistake
from camgen.model.keys import key, length

TABLE = "spherical"
MOST_PERIODS = 100


class Construction(StrEnum):
    ONE_PIECE = "one-piece"
    HALVES = "halves"


def mistake(name: str, problem: str) -> KeyMistake:
    return KeyMistake(f"{TABLE}.{name}", problem)


@dataclass(frozen=True, kw_only=True)
class Parameters:
    fixed_periods: int | None = key(
        "Waves of the fixed raceway. Its row has one roller more.", None, least=1, most=MOST_PERIODS
    )
    output_periods: int | None = key(
        "Waves of the output raceway. Its row has one roller more.", None, least=1, most=MOST_PERIODS
    )
    ratio: float | None = key(
        "Input speed / output speed, in place of the periods. Negative turns the output backward.",
        None,
        least=-1e4,
        most=1e4,
    )
    fixed_sphere_diameter: float = length(
        "The sphere on which the centres of the outer row's ball ends move.", least=1
    )
    output_sphere_diameter: float = length(
        "The sphere on which the centres of the inner row's ball ends move.", least=1
    )
    tilt: float = key("The crank's angle to the drive's axis.", unit="°", least=0.1, most=45)
    roller_diameter: float = length("Across a roller and its ball end.", least=0.1)
    track_depth: float = length("From a cam's own surface to its raceway's floor.", least=0.01)

    construction: Construction = key("How the output cam is made.", Construction.ONE_PIECE)
    bore_diameter: float | None = length(
        "The output cam's bore; 0 for none. Default: none in one piece, to suit in halves.", None, least=0
    )
    outside_diameter: float | None = length("Outside of the fixed cam. Default: to suit.", None)
    rim_width: float | None = length(
        "The metal beside and under a raceway. Default: the roller's radius, at least 5 mm.", None, least=0.1
    )
    min_wall: float = length("The least metal between two features.", 1.0, least=0.01)
    max_peak_loss: float | None = length(
        "The most that crossing walls may take off a peak. Default: half the amplitude.", None, least=0
    )

    ring_width: float | None = length("Width of the satellite's rings. Default: 1.75 roller diameters.", None)
    ring_joint_diameter: float | None = length("Where the two rings meet. Default: midway.", None)
    ring_clearance: float = length("Between a ring and its cam's surface.", 0.5, least=0)
    hole_allowance: float = length("Added to the roller holes' diameter.", 0.0, least=-0.05, most=2)
