"""Declares the keys of a TOML table as the fields of a frozen dataclass.

One declaration feeds validation, unit conversion, the JSON Schema and the reference page. A field may be a
bool, int, float, str, StrEnum, another table, `tuple[X, ...]`, `dict[str, X]` or `X | None`; or a Path,
which starts from the folder of the file that gives it.
"""

from dataclasses import MISSING, dataclass, field
from enum import StrEnum
from typing import Any

MM_PER_INCH = 25.4
LONGEST = 5000.0  # mm; far beyond any mill's travel


class Units(StrEnum):
    MM = "mm"
    INCH = "inch"

    @property
    def scale(self) -> float:
        """Millimetres in one unit."""
        return MM_PER_INCH if self is Units.INCH else 1.0

    @property
    def resolution(self) -> float:
        """The last digit that a program prints, in mm."""
        return 0.0001 * MM_PER_INCH if self is Units.INCH else 0.001

    @property
    def decimals(self) -> int:
        """Of a length in a program."""
        return 4 if self is Units.INCH else 3


@dataclass(frozen=True)
class Key:
    """Bounds and defaults are in mm whatever the job's units, and apply to each item of a list."""

    doc: str
    unit: str  # "mm" and "mm/min" are converted in an inch job
    above: float | None
    least: float | None
    most: float | None


def key(
    doc: str,
    default: Any = MISSING,
    *,
    unit: str = "",
    above: float | None = None,
    least: float | None = None,
    most: float | None = None,
) -> Any:
    """A key, required unless it has a default."""
    return field(default=default, metadata={"key": Key(doc, unit, above, least, most)})


def length(doc: str, default: Any = MISSING, *, least: float = 0.001, most: float = LONGEST) -> Any:
    """A length. Pass `least` for one that may be zero or negative."""
    return key(doc, default, unit="mm", least=least, most=most)
