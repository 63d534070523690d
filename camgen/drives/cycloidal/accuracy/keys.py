"""The job's [errors] and [tolerances] tables."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any

from camgen.drives.cycloidal.parameters import MOST_SHIFT
from camgen.model.keys import key, length

MOST_ERROR = 1.0  # mm; a part further out is another part
MOST_TURN = 1.0  # degrees


def _error(doc: str, default: Any = None) -> Any:
    return length(doc, default, least=-MOST_ERROR, most=MOST_ERROR)


def _size(doc: str, default: Any = 0.0) -> Any:
    return length(doc, default, least=0, most=MOST_ERROR)


def _phase(doc: str) -> Any:
    return key(doc, None, unit="°", least=-360, most=360)


@dataclass(frozen=True, kw_only=True)
class SatelliteErrors:
    """In the frame in which the disc is cut. None is 0 on the first disc, and the first's on the others."""

    hole_circle_radius: float | None = _error("Added to the hole circle's radius.")
    hole_circle_eccentricity: float | None = _size("From the bore's axis to the hole circle's centre.", None)
    hole_circle_phase: float | None = _phase("The direction of that eccentricity, clockwise from +Y.")
    hole_circle_turn: float | None = key(
        "Turn of all the holes against the teeth, clockwise.",
        None,
        unit="°",
        least=-MOST_TURN,
        most=MOST_TURN,
    )
    hole_x: tuple[float, ...] | None = _error(
        "Added to each hole's X: a value for each hole, or one for all."
    )
    hole_y: tuple[float, ...] | None = _error(
        "Added to each hole's Y: a value for each hole, or one for all."
    )
    hole_radius: tuple[float, ...] | None = _error(
        "Added to each hole's radius: a value for each hole, or one for all."
    )
    satellite_radius: float | None = _error("Radial-size error of the teeth; it acts as radial_shift does.")


@dataclass(frozen=True, kw_only=True)
class Errors(SatelliteErrors):
    hole_clearance: float | None = length(
        "Radial, between an output pin and its hole. Default: what hole_fit and hole_allowance give.",
        None,
        least=-MOST_ERROR,
        most=MOST_SHIFT,
    )
    preload: float = _size("The overlap of an output pin and its hole that the parts take without jamming.")
    output_pin_circle_radius: float | None = _error("Added to the output pin circle's radius.")
    output_pin_circle_eccentricity: float | None = _size(
        "From the output's axis to the output pin circle's centre.", None
    )
    output_pin_circle_phase: float | None = _phase("The direction of that eccentricity, clockwise from +Y.")
    output_pin_x: tuple[float, ...] | None = _error(
        "Added to each output pin's X: a value for each pin, or one for all."
    )
    output_pin_y: tuple[float, ...] | None = _error(
        "Added to each output pin's Y: a value for each pin, or one for all."
    )
    output_pin_radius: tuple[float, ...] | None = _error(
        "Added to each output pin's radius: a value for each, or one for all."
    )
    housing_pin_radius: float = _error("Added to the radius of the pins that mesh with the teeth.", 0.0)
    satellite_2: SatelliteErrors | None = key("Where the second satellite differs from the first.", None)
    satellite_3: SatelliteErrors | None = key("Where the third satellite differs from the first.", None)
    measured: Path | None = key("A CSV file of measured holes and pins, relative to the job.", None)


class Distribution(StrEnum):
    NORMAL = "normal"  # the tolerance is three standard deviations, and parts beyond it are scrapped
    UNIFORM = "uniform"


@dataclass(frozen=True, kw_only=True)
class Tolerances:
    """How far each error scatters to either side of its value in [errors]."""

    hole_circle_radius: float = _size("± on the hole circle's radius.")
    hole_circle_eccentricity: float = _size("Most eccentricity of the hole circle, in any direction.")
    hole_circle_turn: float = key(
        "± on the holes' turn to the teeth.", 0.0, unit="°", least=0, most=MOST_TURN
    )
    hole_position: float = _size("± on each hole's X and on its Y.")
    hole_radius: float = _size("± on each hole's radius.")
    output_pin_circle_radius: float = _size("± on the output pin circle's radius.")
    output_pin_circle_eccentricity: float = _size("Most eccentricity of that circle, in any direction.")
    output_pin_position: float = _size("± on each output pin's X and on its Y.")
    output_pin_radius: float = _size("± on each output pin's radius.")
    satellite_radius: float = _size("± on the radial size of the teeth.")
    housing_pin_radius: float = _size("± on the radius of the housing's pins, all alike in one drive.")

    drives: int = key("How many drives to simulate.", 10_000, least=100, most=1_000_000)
    seed: int = key("The same seed gives the same drives.", 1, least=0)
    distribution: Distribution = key(
        'How each error scatters. For "normal", the tolerance is three standard deviations.',
        Distribution.NORMAL,
    )
    allowed_jam_percent: float | None = key(
        "More drives than this that jam fail the check. Default: any are only advised of.",
        None,
        unit="%",
        least=0,
        most=100,
    )
