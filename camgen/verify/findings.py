"""From many measurements to one check: the worst value, its place and its line."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from camgen.geometry.vectors import Floats, Ints
from camgen.model.report import Check

SAME_VALUE = 1e-6  # values this close tie, and the earlier move is blamed


@dataclass(frozen=True)
class Finding:
    value: float
    message: str  # what is wrong and a way out; shown only if the value passes the limit
    line: int | None = None
    position: Floats | tuple[float, ...] = ()


def worst(values: Floats, order: Ints | None = None, tie: float = SAME_VALUE) -> int:
    """The index of the greatest value. Of those within `tie` of it, the first in `order` is taken."""
    tied = np.flatnonzero(values >= values.max() - tie)
    if order is None:
        return int(tied[0])
    tied = tied[order[tied] == order[tied].min()]
    return int(tied[values[tied].argmax()])


def judge(name: str, findings: Iterable[Finding | None], limit: float, passed: str) -> Check:
    """The check that no finding exceeds `limit`. `passed` is its message if none does."""
    found = [finding for finding in findings if finding is not None]
    if not found:
        return Check(name, True, 0.0, limit, passed)
    values = np.array([finding.value for finding in found])
    finding = found[worst(values, np.array([finding.line or 0 for finding in found]))]
    ok = bool(values.max() <= limit + SAME_VALUE)
    message = passed if ok else finding.message
    first = min((each.line for each in found if each.line and each.value > limit + SAME_VALUE), default=None)
    if first and first < (finding.line or 0) and f"line {first}." not in message:
        message += f" A lesser fault comes before it, at line {first}."
    return Check(name, ok, float(values.max()), limit, message, line=finding.line, position=place(finding))


def place(finding: Finding) -> tuple[float, ...] | None:
    """The finding's position, unless the program never gave all of it."""
    position = tuple(round(float(value), 4) + 0.0 for value in finding.position)
    return position if position and all(map(math.isfinite, position)) else None
