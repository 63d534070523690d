"""A part that has keys of its own, laid out with defaults for those left out."""

from collections.abc import Callable
from dataclasses import dataclass

from camgen.drives.checks import Limit, judged
from camgen.drives.cycloidal.drive import TABLE, Drive
from camgen.model.part import FlatPart
from camgen.model.report import Report


@dataclass(frozen=True)
class Layout:
    limits: list[Limit]
    report: Report  # further figures, and what was assumed
    pieces: Callable[[], tuple[FlatPart, ...]]  # to be called only where every limit holds


def made(drive: Drive, lay_out: Callable[[Drive], Layout]) -> tuple[Report, tuple[FlatPart, ...]]:
    layout = lay_out(drive)
    report = layout.report + judged(TABLE, drive.keys, lambda keys: lay_out(Drive(keys)).limits)
    return report, layout.pieces() if report.ok else ()
