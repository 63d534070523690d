"""The job's [rolling] table."""

from dataclasses import dataclass
from enum import StrEnum

from camgen.model.errors import KeyMistake
from camgen.model.keys import key, length

TABLE = "rolling"
MOST_PERIODS = 200


class Surface(StrEnum):
    CYLINDRICAL = "cylindrical"
    FLAT = "flat"
    CONICAL = "conical"
    SPHERICAL = "spherical"


class Law(StrEnum):
    SINE = "sine"
    HELICAL = "helical"


class Body(StrEnum):
    BALL = "ball"
    ROLLER = "roller"


class Link(StrEnum):
    FIRST = "first-cam"
    CAGE = "cage"
    SECOND = "second-cam"

    @property
    def words(self) -> str:
        return self.replace("-", " ")


class Construction(StrEnum):
    ONE_PIECE = "one-piece"
    FACE_CAMS = "face-cams"


def mistake(name: str, problem: str) -> KeyMistake:
    return KeyMistake(f"{TABLE}.{name}", problem)


def _stress(doc: str) -> float | None:
    allowable: float | None = key(doc, None, unit="MPa", least=1, most=1e5)
    return allowable


@dataclass(frozen=True, kw_only=True)
class Parameters:
    surface: Surface = key("What the centre curves lie on.", Surface.CYLINDRICAL)
    cone_angle: float | None = key(
        "Between a cone's slant line and its axis. Required for a conical drive.",
        None,
        unit="°",
        least=1,
        most=89,
    )
    law: Law = key("The wave: sine for powered drives, helical for hand drives.", Law.SINE)
    scheme: int = key(
        "Which links are input, output and fixed. In 1: the first cam, the cage and the second cam.",
        1,
        least=1,
        most=6,
    )
    order: tuple[Link, ...] = key(
        "The three links from the inside out; in a flat drive, along the axis.", tuple(Link)
    )

    first_periods: int | None = key("Waves on the first cam. Default: 1.", None, least=1, most=MOST_PERIODS)
    second_periods: int | None = key(
        "Waves on the second cam. Default: from the ratio.", None, least=1, most=MOST_PERIODS
    )
    ratio: float | None = key(
        "Input speed / output speed, in place of the periods.", None, least=-1000, most=1000
    )
    mean_diameter: float | None = length(
        "The circle that the centre curves wave about. Required unless sizing gives it.", None, least=1
    )
    amplitude: float | None = length(
        "Half the height of a wave. Required unless sizing gives it.", None, least=0.01
    )
    second_amplitude: float | None = length(
        "The second cam's own. If it differs, the motion is intermittent. Default: amplitude.",
        None,
        least=0.01,
    )
    body: Body = key("What rolls in the raceways.", Body.ROLLER)
    body_diameter: float | None = length(
        "Across a ball or a roller. Required unless sizing gives it.", None, least=0.1
    )
    track_depth: float | None = length(
        "From a cam's own surface to its raceway's floor. Required unless sizing gives it.", None, least=0.01
    )
    second_track_depth: float | None = length(
        "The second cam's own depth. Default: track_depth.", None, least=0.01
    )
    cage_thickness: float | None = length(
        "The cage's wall. Required for rollers unless sized. Default: for balls, 5/6 of the cams' gap.",
        None,
        least=0.01,
    )
    cage_offset: float | None = length(
        "How far outside the mean diameter the middle link's wall is centred, with rollers. Default: 0.",
        None,
        least=-100,
        most=100,
    )
    slot_overrun: float = length("Added to each end of the cage's slots.", 0.0, least=0, most=100)

    construction: Construction | None = key(
        "How this job's cam is made. Default: in one piece where a cutter can reach it.", None
    )
    peak_cut: float | None = length(
        "Taken off a face cam's peaks. Default: from the bending stress, else a little off sharp ones.",
        None,
        least=0,
    )
    bore_diameter: float | None = length(
        "Bore of the inner link, or of a flat one; 0 for none.", None, least=0
    )
    outside_diameter: float | None = length(
        "Outside of the outer link, or of a flat one. Default: to suit.", None
    )
    rim_width: float | None = length(
        "The metal beside and under a raceway. Default: the body's radius, at least 5 mm.", None, least=0.1
    )
    min_wall: float = length("The least metal between two features.", 1.0, least=0.01)
    max_peak_loss: float | None = length(
        "The most that crossing walls may take off a peak. Default: half the amplitude.", None, least=0
    )

    friction: float = key("Coefficient of friction.", 0.05, least=0, most=0.5)
    output_torque: float | None = key(
        "Load on the output. Gives forces and stresses.", None, unit="N·m", above=0, most=1e7
    )
    accuracy_grade: int = key(
        "How well the drive is made. Past 6, each grade takes a tenth off the bodies' load sharing.",
        7,
        least=1,
        most=12,
    )
    sections: int | None = key(
        "Drives side by side that share the torque. Default: 1, or from the power density.",
        None,
        least=1,
        most=100,
    )
    section_share: float = key(
        "How evenly several sections share the torque; 1 is evenly.", 0.75, least=0.1, most=1
    )
    collar_height: float = length("A roller's collar, which shortens its contact in the cage.", 1.0, least=0)
    stem_share: float = key("A roller's stem, as a share of its diameter.", 0.55, least=0.1, most=1)
    allowable_crushing_stress: float | None = _stress(
        "The most for a roller's stem in its bush. Without it the stress is not judged."
    )
    allowable_shear_stress: float | None = _stress(
        "The most across a roller's stem. Without it the stress is not judged."
    )
    allowable_contact_stress: float | None = _stress(
        "The most between a body and its slot. Without it the stress is not judged."
    )
    allowable_bending_stress: float | None = _stress(
        "The most in the second cam's peaks; sets how far they are cut."
    )
    allowable_torsion_stress: float | None = _stress("The most in the input shaft, for sizing.")

    housing_diameter: float | None = length(
        "Outside of the drive. Turns on sizing, which gives the sizes that are left out.", None, least=5
    )
    through_hole_diameter: float = length("Through the input shaft, for sizing; 0 for none.", 0.0, least=0)
    input_speed: float | None = key(
        "Speed of the input shaft, for sizing.", None, unit="rpm", above=0, most=1e6
    )
    housing_wall: float = length("Thickness of the housing's wall, for sizing.", 6.0, least=0.1)

    def allowable(self, kind: str) -> float | None:
        stress: float | None = getattr(self, f"allowable_{kind}_stress")
        return stress

    def __post_init__(self) -> None:
        if sorted(self.order) != sorted(Link):
            names = ", ".join(f'"{link}"' for link in Link)
            raise KeyMistake("order", f"must name each link once, such as [{names}].")
        if self.surface is Surface.CONICAL and self.cone_angle is None:
            raise KeyMistake("cone_angle", "is missing. Give the angle between the slant line and the axis.")
        if self.surface is not Surface.CONICAL and self.cone_angle is not None:
            raise KeyMistake("cone_angle", f'a {self.surface} drive has none. Set surface = "conical".')
