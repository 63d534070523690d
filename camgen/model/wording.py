"""How messages name a part's features, and how a program's comments give sizes."""

from camgen.model.keys import Units


def spoken(name: str) -> str:
    """A numbered thing takes no article: "the bore", but "hole 2"."""
    return name if name[-1:].isdigit() else f"the {name}"


def size_text(millimetres: float, units: Units) -> str:
    """To the last digit that a program prints, without the unit."""
    return f"{round(millimetres / units.scale, units.decimals) + 0.0:.10g}"
