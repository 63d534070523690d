"""A loop as the exact wall of a part."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.facets import Facets, bows, rounded
from camgen.geometry.polyfit import FEWEST_CHORDS
from camgen.geometry.profile import Profile
from camgen.geometry.vectors import Floats
from camgen.job.drawing.chains import Chain
from camgen.job.drawing.entities import Shape, placed

FINE_FACETS = 0.001  # mm of bow; arcs fit lines as fine as these, so they stay the wall as they are drawn


def wall(loop: Chain, zero: Floats, smoothing: float) -> Profile:
    """Anticlockwise, with the drawing's point `zero` at the origin."""
    pieces = loop.pieces if loop.contour.area > 0 else [piece.reversed() for piece in loop.pieces[::-1]]
    shift = np.array([(1, 0, 0), (0, 1, 0), (*-zero, 1)])
    parts = [part for piece in pieces for part in _parted(placed(piece, shift))]
    return Profile(tuple(_smoothed(part, smoothing) for part in parts))


def facets(loop: Chain) -> list[Facets]:
    return [part for piece in loop.pieces for part in _parted(piece) if isinstance(part, Facets)]


def _smoothed(part: Shape, smoothing: float) -> Shape:
    if isinstance(part, Facets) and bows(part, smoothing).max() > FINE_FACETS:
        return rounded(part, smoothing)
    return part


def _parted(piece: Shape) -> Iterator[Shape]:
    """Runs of lines apart from the arcs between them."""
    if not isinstance(piece, Contour):
        yield piece
        return
    if piece.closed:  # so that the start parts no run
        piece = piece.rolled(int(np.argmax(piece.bulges != 0)))
    straight = piece.bulges == 0
    for first, last in pairwise([0, *(np.flatnonzero(np.diff(straight)) + 1).tolist(), len(piece)]):
        kind = Facets if straight[first] and last - first >= FEWEST_CHORDS else Contour
        yield kind(piece.points[first : last + 1], piece.bulges[first:last])
