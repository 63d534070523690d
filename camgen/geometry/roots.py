"""Zeros of a function of one variable."""

from collections.abc import Callable

import numpy as np

from camgen.geometry.vectors import Bools, Floats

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


def find_roots(
    function: Callable[[Floats], Floats], low: float, high: float, samples: int = 256
) -> list[float]:
    """Every zero, from `low` on, at which the sign changes between two of `samples` even steps."""
    grid = np.linspace(low, high, samples + 1)
    values = function(grid)
    roots = {float(t) for t in grid[values == 0]}
    for step in np.flatnonzero(values[:-1] * values[1:] < 0):
        ends = {float(grid[step + side]): float(values[step + side]) for side in (0, 1)}

        def single(t: float, ends: dict[float, float] = ends) -> float:
            # Evaluated alone, a value next to zero could round to the other sign.
            return ends[t] if t in ends else float(function(np.array([t]))[0])

        roots.add(find_root(single, *ends))
    return sorted(roots, reverse=high < low)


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
