"""Builds the checks of a design, and finds the value of a key that would pass one that fails."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from camgen.model.errors import KeyMistake
from camgen.model.report import Check, Severity

Table = TypeVar("Table")

SAME_VALUE = 1e-9  # a value this near its limit is on it: sums of decimal sizes are not exact in binary
_SCAN_STEPS = 24
_BISECTIONS = 40
_DECIMALS = (3, 4, 5, 6)  # a suggestion has the fewest of these that still pass

WayOut = str | Callable[[], str]  # a callable is asked only when the check fails


def amount(value: float, unit: str = "mm") -> str:
    """A value as messages show it: "2.5 mm", "30°"."""
    number = f"{round(value, 6) + 0.0:.10g}"
    return number + unit if unit in ("", "°") else f"{number} {unit}"


def at_least(
    name: str,
    label: str,
    value: float,
    limit: float,
    way_out: WayOut,
    *,
    unit: str = "mm",
    severity: Severity = Severity.ERROR,
) -> Check:
    """`label` is the sentence's subject: "the bridge between holes"."""
    ok = value >= limit - SAME_VALUE
    return _check(name, ok, label, value, "at least", limit, way_out, unit, severity)


def at_most(
    name: str,
    label: str,
    value: float,
    limit: float,
    way_out: WayOut,
    *,
    unit: str = "mm",
    severity: Severity = Severity.ERROR,
) -> Check:
    ok = value <= limit + SAME_VALUE
    return _check(name, ok, label, value, "at most", limit, way_out, unit, severity)


def below(name: str, label: str, value: float, limit: float, way_out: WayOut, *, unit: str = "mm") -> Check:
    """For a limit that itself fails."""
    ok = value < limit - SAME_VALUE
    return _check(name, ok, label, value, "below", limit, way_out, unit, Severity.ERROR)


def _check(
    name: str,
    ok: bool,
    label: str,
    value: float,
    relation: str,
    limit: float,
    way_out: WayOut,
    unit: str,
    severity: Severity,
) -> Check:
    decimals = 4 if ok or round(value, 4) != round(limit, 4) else 6
    shown, bound = (amount(round(number, decimals), unit) for number in (value, limit))
    message = f"{label} is {shown} and must be {relation} {bound}"
    if not ok:
        message += f"; {way_out if isinstance(way_out, str) else way_out()}"
    return Check(name, bool(ok), float(value), float(limit), message, severity)


def nearest_passing(passes: Callable[[float], bool], start: float, end: float) -> float | None:
    """The printable value nearest to `start`, on the way to `end`, that passes; None if none is found.

    The value is tried as it is printed, so rounding cannot put it on the wrong side of the limit.
    """
    # Cubes put most trials near `start`, where the answer usually is.
    trials = [start + (end - start) * (step / _SCAN_STEPS) ** 3 for step in range(_SCAN_STEPS + 1)]
    first = next((step for step in range(1, len(trials)) if passes(trials[step])), None)
    if first is None:
        return None
    bad, good = trials[first - 1], trials[first]
    for _ in range(_BISECTIONS):
        middle = (bad + good) / 2
        bad, good = (bad, middle) if passes(middle) else (middle, good)
    onward = int(math.copysign(1, end - start))
    rounded = (
        round(round(good, decimals) + step * onward * 10.0**-decimals, decimals)
        for decimals in _DECIMALS
        for step in (0, 1)
    )
    return next((value for value in rounded if passes(value)), None)


@dataclass(frozen=True)
class Change:
    """A key that might mend a check: its value now, and the farthest worth trying."""

    key: str
    start: float
    end: float
    unit: str = "mm"


@dataclass(frozen=True)
class Mender(Generic[Table]):
    """Words the ways out of a failed check by trying other values in a table of keys."""

    name: str  # the table's, in the job
    table: Table

    def way_out(self, passes: Callable[[Table], bool], *changes: Change, otherwise: str = "") -> WayOut:
        """Each change that passes alone, as "set table.key = value (now ...)", then `otherwise`."""

        def words() -> str:
            found = [text for change in changes if (text := self._suggest(passes, change))]
            found += [otherwise] if otherwise else []
            keys = " and ".join(f"{self.name}.{change.key}" for change in changes)
            return ", or ".join(found) or f"no one key mends it: change {keys} together"

        return words

    def _suggest(self, passes: Callable[[Table], bool], change: Change) -> str:
        def passes_with(value: float) -> bool:
            table: Any = self.table
            try:
                return passes(replace(table, **{change.key: value}))
            except KeyMistake:
                return False

        value = nearest_passing(passes_with, change.start, change.end)
        if value is None:
            return ""
        now = amount(round(change.start, 4), change.unit)
        return f"set {self.name}.{change.key} = {amount(value, change.unit)} (now {now})"
