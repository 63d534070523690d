"""How messages name a part's features, and how they and a program's comments give sizes."""

import re

from camgen.model.keys import MM_PER_INCH, Units

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?"
_MILLIMETRES = re.compile(rf"(?<![\w.])((?:[XYZ]{_NUMBER} )*[XYZ]?{_NUMBER}) mm(/min)?(?![²³\w/])")


def spoken(name: str) -> str:
    """A numbered thing takes no article: "the bore", but "hole 2"."""
    return name if name[-1:].isdigit() else f"the {name}"


def size_text(millimetres: float, units: Units) -> str:
    """To the last digit that a program prints, without the unit."""
    return f"{round(millimetres / units.scale, units.decimals) + 0.0:.10g}"


def in_inches(message: str) -> str:
    """Messages are written in mm. For an inch job each length, place and feed leads with its inches."""

    def converted(found: re.Match[str]) -> str:
        inches = re.sub(_NUMBER, lambda number: f"{float(number[0]) / MM_PER_INCH:.6g}", found[1])
        return f"{inches} in{found[2] or ''} [{found[0]}]"

    return _MILLIMETRES.sub(converted, message)
