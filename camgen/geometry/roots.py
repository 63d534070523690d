"""Zeros and least values of a function of one variable."""

import math
from collections.abc import Callable

import numpy as np

from camgen.geometry.vectors import Bools, Floats

GOLDEN = (math.sqrt(5) - 1) / 2
ROOT_WIDTH = 1e-15  # the bracket's final width, as a share of its ends' size


def find_root(function: Callable[[float], float], low: float, high: float) -> float:
    """A zero between two values at which the function's signs differ (Ridders' method)."""
    a, b = low, high
    at_a, at_b = float(function(a)), float(function(b))
    if not (at_a <= 0 <= at_b or at_b <= 0 <= at_a):
        raise ValueError(f"the function does not change sign between {low} and {high}")
    while at_a != 0 and at_b != 0 and abs(b - a) > ROOT_WIDTH * (abs(low) + abs(high)):
        middle = (a + b) / 2
        at_middle = float(function(middle))
        spread = (at_middle**2 - at_a * at_b) ** 0.5
        guess = middle + (middle - a) * (at_middle if at_a > 0 else -at_middle) / spread if spread else middle
        at_guess = float(function(guess))
        if (at_guess > 0) != (at_middle > 0):
            a, at_a = middle, at_middle
        elif (at_guess > 0) == (at_a > 0):
            a, at_a = b, at_b
        b, at_b = guess, at_guess
    return a if abs(at_a) < abs(at_b) else b


def bisect(
    holds: Callable[[Floats], Bools], low: Floats, high: Floats, halvings: int = 52
) -> tuple[Floats, Floats]:
    """Narrows many brackets at once, in each of which `holds` turns from false at `low` to true at `high`.

    Either end may be the greater. The default goes down to the last binary digit.
    """
    for _ in range(halvings):
        middle = (low + high) / 2
        found = holds(middle)
        low, high = np.where(found, low, middle), np.where(found, middle, high)
    return low, high


def least(
    function: Callable[[Floats], Floats], low: Floats, high: Floats, width: float
) -> tuple[Floats, Floats]:
    """The dip in each of many brackets, by golden sections down to `width`: its place and its value."""
    steps = math.ceil(math.log(max(float((high - low).max()), width) / width) / -math.log(GOLDEN))
    # `reach` is signed: the bracket's longer part lies on that side of the best point so far.
    best, reach = low + (1 - GOLDEN) * (high - low), GOLDEN * (high - low)
    value = function(best)
    for _ in range(steps):
        step = (1 - GOLDEN) * reach
        tried = function(best + step)
        better = tried < value
        best, value = best + better * step, np.minimum(tried, value)
        reach = reach * (better * (2 * GOLDEN) - GOLDEN)
    return best, value
