"""The exact closed shape of a wall."""

from dataclasses import dataclass

from camgen.geometry.contour import Contour
from camgen.geometry.curve import Curve
from camgen.geometry.vectors import Point


@dataclass(frozen=True, eq=False)
class Profile:
    """`pieces`, end to end and anticlockwise, make one of `repeats` equal sectors round the origin.

    Where `mirrored`, they make only its first half, and the rest is their image in the ray through their
    end. The whole is then turned by `angle` and moved to `centre`. Pieces may meet at corners.
    """

    pieces: tuple[Curve | Contour, ...]
    repeats: int = 1
    mirrored: bool = False
    angle: float = 0.0
    centre: Point = (0.0, 0.0)
