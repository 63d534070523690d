"""Figures, checks and notices: what every stage has to say."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

# None stands for "no limit".
Value = float | int | tuple[float, ...] | None

# Told what is being done, and what share of it is done where that is known.
Progress = Callable[[str, float | None], None]


class Severity(StrEnum):
    ERROR = "error"
    ADVICE = "advice"


@dataclass(frozen=True)
class Figure:
    name: str
    value: Value
    unit: str  # "mm", "°", "min", or "" for a count or a ratio
    label: str  # a few words for the table


@dataclass(frozen=True)
class Check:
    """One verdict. A failed one's message names the key, the value, the limit and a value that passes."""

    name: str
    ok: bool
    value: float | None
    limit: float | None
    message: str
    severity: Severity = Severity.ERROR
    line: int | None = None
    position: tuple[float, ...] | None = None


@dataclass(frozen=True)
class Report:
    figures: tuple[Figure, ...] = ()
    checks: tuple[Check, ...] = ()
    notices: tuple[str, ...] = ()  # what was assumed, and what the user should know

    def __add__(self, other: "Report") -> "Report":
        """Both reports. Where they share a figure's name, the later value stands."""
        figures = {figure.name: figure for figure in self.figures + other.figures}
        notices = dict.fromkeys(self.notices + other.notices)
        return Report(tuple(figures.values()), self.checks + other.checks, tuple(notices))

    @property
    def errors(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if not check.ok and check.severity is Severity.ERROR)

    @property
    def ok(self) -> bool:
        return not self.errors

    @property
    def values(self) -> dict[str, Value]:
        """The figures by name."""
        return {figure.name: figure.value for figure in self.figures}
