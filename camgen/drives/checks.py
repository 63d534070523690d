"""The checks of a design, and the value of a key that would pass one that fails.

A mechanism writes a function from its table of keys to its *limits*. `judged` words them as checks, and finds
each way out by calling that function on a changed table: a suggestion has been tried before it is printed.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache, partial
from typing import Any, TypeVar

from camgen.model.errors import KeyMistake
from camgen.model.report import Check, Figure, Report, Severity

Table = TypeVar("Table")

SAME_VALUE = 1e-9  # a value this near its limit is on it: sums of decimal sizes are not exact in binary
_SCAN_STEPS = 24
_DECIMALS = (3, 4, 5, 6)  # a suggestion has the fewest of these that still pass
_MOST_SUGGESTIONS = 2


class Relation(StrEnum):
    AT_LEAST = "at least"
    AT_MOST = "at most"
    BELOW = "below"


@dataclass(frozen=True)
class Change:
    """A key that might mend a check: its value now, and the farthest worth trying."""

    key: str
    start: float
    end: float
    unit: str = "mm"


@dataclass(frozen=True)
class Limit:
    name: str
    label: str  # a few words that follow "the": "bridge between holes"
    value: float
    relation: Relation
    limit: float
    changes: tuple[Change, ...] = ()  # the likeliest first
    unit: str = "mm"
    otherwise: str = ""  # a way out that is no number
    severity: Severity = Severity.ERROR

    @property
    def ok(self) -> bool:
        if self.relation is Relation.AT_LEAST:
            return bool(self.value >= self.limit - SAME_VALUE)
        return bool(self.value <= self.limit + (-1 if self.relation is Relation.BELOW else 1) * SAME_VALUE)

    @property
    def figure(self) -> Figure:
        return figure(self.name, self.value, self.label, self.unit)

    def check(self, *ways_out: str) -> Check:
        decimals = 4 if self.ok or round(self.value, 4) != round(self.limit, 4) else 9
        value, limit = (amount(round(number, decimals), self.unit) for number in (self.value, self.limit))
        message = f"the {self.label} is {value} and must be {self.relation} {limit}"
        if not self.ok:
            message += "; " + ", or ".join(filter(None, (*ways_out, self.otherwise)))
        return Check(self.name, self.ok, _clean(self.value), _clean(self.limit), message, self.severity)


def at_least(name: str, label: str, value: float, limit: float, *changes: Change, **rest: Any) -> Limit:
    """`rest` are the last fields of a Limit."""
    return Limit(name, label, value, Relation.AT_LEAST, limit, changes, **rest)


def at_most(name: str, label: str, value: float, limit: float, *changes: Change, **rest: Any) -> Limit:
    return Limit(name, label, value, Relation.AT_MOST, limit, changes, **rest)


def below(name: str, label: str, value: float, limit: float, *changes: Change, **rest: Any) -> Limit:
    """For a limit that itself fails."""
    return Limit(name, label, value, Relation.BELOW, limit, changes, **rest)


def figure(name: str, value: float, label: str, unit: str = "mm") -> Figure:
    """An endless value becomes "no limit"."""
    return Figure(name, _clean(value) if math.isfinite(value) else None, unit, label)


def amount(value: float, unit: str = "mm") -> str:
    """A value as messages show it: "2.5 mm", "30°"."""
    number = f"{value + 0.0:.12g}"
    return number + unit if unit in ("", "°") else f"{number} {unit}"


def judged(name: str, table: Table, limits_of: Callable[[Table], Sequence[Limit]]) -> Report:
    """A figure and a check for each limit. `name` is the table's in the job."""
    limits = limits_of(table)
    failing = {limit.name for limit in limits if not limit.ok}

    @cache
    def verdicts(key: str, value: float) -> dict[str, bool]:
        changed: Any = table
        try:
            return {limit.name: limit.ok for limit in limits_of(replace(changed, **{key: value}))}
        except KeyMistake:
            return {}

    def suggestions(limit: Limit, alone: bool) -> list[str]:
        def passes(change: Change, value: float) -> bool:
            after = verdicts(change.key, value)
            harmless = all(ok or other in failing for other, ok in after.items())
            return after.get(limit.name, False) and (alone or harmless)

        found: list[str] = []
        for change in limit.changes:
            value = nearest_passing(partial(passes, change), change.start, change.end)
            if value is not None:
                now = amount(round(change.start, 6), change.unit)
                found.append(f"set {name}.{change.key} = {amount(value, change.unit)} (now {now})")
            if len(found) == _MOST_SUGGESTIONS:
                break
        return found

    def ways_out(limit: Limit) -> list[str]:
        if limit.ok:
            return []
        # Best is a value that fails no other check in its turn.
        found = suggestions(limit, alone=False) or suggestions(limit, alone=True)
        if found or limit.otherwise:
            return found
        return ["no one key mends it: change " + " and ".join(f"{name}.{c.key}" for c in limit.changes)]

    checks = tuple(limit.check(*ways_out(limit)) for limit in limits)
    return Report(tuple(limit.figure for limit in limits), checks)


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
    for decimals in _DECIMALS:
        digit = math.copysign(10.0**-decimals, end - start)
        while abs(good - bad) > abs(digit) / 4:
            middle = (bad + good) / 2
            bad, good = (bad, middle) if passes(middle) else (middle, good)
        for value in (round(good, decimals), round(good + digit, decimals)):
            if passes(value):
                return value
    return None


def _clean(value: float) -> float:
    """Without the last binary digits' noise, or a minus on zero."""
    return round(float(value), 10) + 0.0
