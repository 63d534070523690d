"""A part that has keys of its own, laid out with defaults for those left out."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from camgen.drives.checks import Limit, amount, judged
from camgen.drives.cycloidal.drive import TABLE, Drive
from camgen.drives.cycloidal.parameters import Parameters
from camgen.model.part import FlatPart
from camgen.model.report import Report

Size = TypeVar("Size", float, int, tuple[int, ...])


@dataclass
class Assumed:
    """Reads keys that may be left out, and remembers the defaults that it used."""

    keys: Parameters
    used: dict[str, str] = field(default_factory=dict)

    def __call__(self, key: str, default: Size) -> Size:
        given: Size | None = getattr(self.keys, key)
        if given is not None:
            return given
        if isinstance(default, tuple):
            self.used[key] = str(list(default))
        else:
            self.used[key] = amount(round(default, 4), "" if key.endswith("_count") else "mm")
        return default

    @property
    def report(self) -> Report:
        listed = ", ".join(f"{key} = {value}" for key, value in self.used.items())
        return Report(notices=(f"Assumed in [{TABLE}]: {listed}.",) if listed else ())


@dataclass(frozen=True)
class Layout:
    limits: list[Limit]
    report: Report  # further figures, and what was assumed
    pieces: Callable[[], tuple[FlatPart, ...]]  # to be called only where every limit holds


def made(drive: Drive, lay_out: Callable[[Drive], Layout]) -> tuple[Report, tuple[FlatPart, ...]]:
    layout = lay_out(drive)
    report = layout.report + judged(TABLE, drive.keys, lambda keys: lay_out(Drive(keys)).limits)
    return report, layout.pieces() if report.ok else ()
