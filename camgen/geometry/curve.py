"""Exact plane curves."""

from typing import Protocol

from camgen.geometry.vectors import Floats


class Curve(Protocol):
    """A smooth stretch of curve, traced as its parameter runs from `span[0]` to `span[1]`."""

    @property
    def span(self) -> tuple[float, float]: ...

    def point(self, t: Floats) -> Floats:
        """One row for each parameter."""

    def velocity(self, t: Floats) -> Floats:
        """The derivative of `point`."""

    def curvature(self, t: Floats) -> Floats:
        """Positive where the curve turns left as its parameter grows."""
