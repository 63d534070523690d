"""What a drawing's numbers mean, and how its places are told to the user."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from camgen.geometry.vectors import Floats
from camgen.job.drawing.keys import FURTHEST, DrawingUnits
from camgen.job.drawing.limits import UnusableDrawing
from camgen.model.errors import KeyMistake
from camgen.model.keys import LONGEST, MM_PER_INCH

# $INSUNITS alone gives the scale. $MEASUREMENT only picks the hatch and line patterns.
_HEADER_UNITS = {
    1: ("inches", MM_PER_INCH),
    2: ("feet", 12 * MM_PER_INCH),
    4: ("mm", 1.0),
    5: ("centimetres", 10.0),
    6: ("metres", 1000.0),
    8: ("microinches", MM_PER_INCH / 1e6),
    9: ("thousandths of an inch", MM_PER_INCH / 1000),
    10: ("yards", 36 * MM_PER_INCH),
    13: ("micrometres", 0.001),
    14: ("decimetres", 100.0),
}


@dataclass(frozen=True)
class Scale:
    name: str
    mm: float  # in one unit
    notices: tuple[str, ...] = ()

    def place(self, point: ArrayLike) -> str:
        """A point given in mm, as the user's CAD shows it."""
        x, y = np.round(np.asarray(point) / self.mm, 3 if self.mm <= 1 else 5) + 0.0
        return f"X{x:.12g} Y{y:.12g}" + ("" if self.mm == 1 else f" ({self.name})")


def scale_of(given: DrawingUnits | None, header: int, points: Floats) -> Scale:
    """`points` are the drawing's own, and must come to a size that a mill can cut."""
    scale = _stated(given, header)
    if not (np.abs(points) < FURTHEST / scale.mm).all():
        raise UnusableDrawing(
            f"a coordinate is no number, or is past the limit of {FURTHEST:,.0f} mm from the origin when "
            f"read in {scale.name}. Move the part to the origin, or set drawing.units."
        )
    size = float(np.ptp(points, axis=0).max())
    if size * scale.mm <= LONGEST:
        return scale
    found = f"{size:.6g} {scale.name} across, and the limit is {LONGEST:g} mm"
    if size > LONGEST:
        raise UnusableDrawing(f"the drawing is {found}. Name the part's layers in drawing.layers.")
    source = "read so" if given else f"the header says {scale.name}. Read so"
    raise KeyMistake("drawing.units", f'{source}, the drawing is {found}. Set drawing.units = "mm".')


def _stated(given: DrawingUnits | None, header: int) -> Scale:
    if given:
        return Scale(given, given.scale)
    if header == 0:
        return Scale("mm", 1.0, ("The drawing has no units. Assumed mm; set drawing.units to change that.",))
    if header not in _HEADER_UNITS:
        problem = f"the header's $INSUNITS is {header}, which is no unit for a part."
        raise KeyMistake("drawing.units", f'{problem} Set drawing.units = "mm" or "inch".')
    name, mm = _HEADER_UNITS[header]
    notice = f"The drawing's header says {name}. Set drawing.units if that is wrong."
    return Scale(name, mm, () if mm == 1 else (notice,))
