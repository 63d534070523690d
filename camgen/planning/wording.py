"""How the planner words sizes and refusals."""

import math
from collections.abc import Callable

from camgen.geometry.vectors import Point
from camgen.model.errors import CheckFailed
from camgen.model.keys import Units
from camgen.model.report import Check, Report

_NOISE = 6  # decimals of the last digit shown, below which binary sums are not to be trusted


def size(length: float, units: Units, rounding: Callable[[float], float] = round) -> str:
    """In mm, and for an inch program in inches too. A least value rounds up, and a greatest one down."""

    def shown(value: float, decimals: int) -> str:
        return f"{rounding(round(value * 10**decimals, _NOISE)) / 10**decimals:.10g}"

    inches = f" ({shown(length / units.scale, 4)} in)" if units is Units.INCH else ""
    return f"{shown(length, 4 if length < 0.1 else 3)} mm{inches}"


def at_least(length: float, units: Units) -> str:
    return f"at least {size(length, units, math.ceil)}"


def at_most(length: float, units: Units) -> str:
    return f"at most {size(length, units, math.floor)}"


def place(point: Point) -> str:
    return f"X{round(point[0], 3) + 0.0:.3f} Y{round(point[1], 3) + 0.0:.3f}"


def spoken(name: str) -> str:
    """A numbered thing takes no article: "the bore", but "hole 2"."""
    return name if name[-1:].isdigit() else f"the {name}"


def failure(
    name: str,
    message: str,
    value: float | None = None,
    limit: float | None = None,
    position: Point | None = None,
) -> Check:
    return Check(
        name,
        False,
        value,
        limit,
        message[0].upper() + message[1:] if message[:4] == "the " else message,
        position=position,
    )


def refusal(check: Check) -> CheckFailed:
    return CheckFailed(Report(checks=(check,)))
