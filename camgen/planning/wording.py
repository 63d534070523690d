"""How planners word sizes and failed checks."""

import math
from collections.abc import Callable

from camgen.geometry.vectors import Point
from camgen.model.part import Hole
from camgen.model.report import Check

_NOISE = 6  # decimals of the last digit shown, below which binary sums are not to be trusted


def size(length: float, rounding: Callable[[float], float] = round) -> str:
    """A least value is rounded up and a greatest one down, so that what is shown passes."""
    scale = 10_000 if length < 0.1 else 1000
    return f"{rounding(round(length * scale, _NOISE)) / scale:.10g} mm"


def at_least(length: float) -> str:
    return f"at least {size(length, math.ceil)}"


def at_most(length: float) -> str:
    return f"at most {size(length, math.floor)}"


def hole_size(hole: Hole) -> str:
    """What a reamer may measure."""
    return " to ".join(map(fine_size, hole.band)) if hole.band else size(hole.diameter)


def fine_size(length: float) -> str:
    """To a tenth of a µm, which an inch size within a fit needs."""
    return f"{round(length, 4):.10g} mm"


def place(point: Point) -> str:
    return f"X{round(point[0], 3) + 0.0:.3f} Y{round(point[1], 3) + 0.0:.3f} mm"


def failure(
    name: str,
    message: str,
    value: float | None = None,
    limit: float | None = None,
    position: Point | None = None,
) -> Check:
    sentence = message.replace("the ", "The ", 1) if message.startswith("the ") else message
    return Check(name, False, value, limit, sentence, position=position)
