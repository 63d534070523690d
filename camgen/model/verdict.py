"""What the simulation found."""

from dataclasses import dataclass

from camgen.geometry.vectors import Floats
from camgen.model.report import Report


@dataclass(frozen=True, eq=False)
class WallError:
    """The cut wall against the exact one, in order round one feature."""

    feature: str
    points: Floats  # on the exact wall, one row each
    errors: Floats  # mm at the worst height: positive is stock left, negative a gouge


@dataclass(frozen=True, eq=False)
class Verdict:
    report: Report
    walls: tuple[WallError, ...]
    seconds: Floats  # the time that each move takes
