"""Collects what the control would refuse."""

from camgen.model.report import Check, Severity

ARCS = "control_arcs"
WORDS = "control_words"
_MOST_SHOWN = 10  # of each name; one mistake in a post can touch every line


class Faults:
    def __init__(self, control: str) -> None:
        self.control = control
        self.found: dict[str, dict[str, Check]] = {ARCS: {}, WORDS: {}}
        self.advice: dict[str, Check] = {}
        self.mismatch = 0.0  # the largest difference between an arc's two radii

    def word(self, line: int, message: str) -> None:
        self._add(Check(WORDS, False, None, None, message, line=line))

    def arc(self, line: int, message: str, value: float | None = None, limit: float | None = None) -> None:
        self._add(Check(ARCS, False, value, limit, message, line=line))

    def advise(self, name: str, line: int, message: str) -> None:
        self.advice.setdefault(name, Check(name, False, None, None, message, Severity.ADVICE, line))

    def _add(self, check: Check) -> None:
        """The same fault is told once, at its first line."""
        found = self.found[check.name]
        if len(found) < _MOST_SHOWN:
            found.setdefault(check.message, check)

    def checks(self, arc_tolerance: float) -> tuple[Check, ...]:
        limit = arc_tolerance if self.mismatch <= arc_tolerance else None  # large arcs may be allowed more
        passing = (
            Check(ARCS, True, self.mismatch, limit, f"{self.control} takes every arc."),
            Check(WORDS, True, None, None, f"{self.control} takes every word."),
        )
        checks: list[Check] = []
        for check in passing:
            checks += sorted(self.found[check.name].values(), key=lambda fault: fault.line or 0) or [check]
        return (*checks, *self.advice.values())
