"""The stretches of a loop that lie in a region. A span is two lengths along the loop."""

from collections.abc import Callable

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Bools, Floats

Span = tuple[float, float]

_REFINEMENTS = 3
_DIVISIONS = 12


def spans_where(loop: Contour, holds: Callable[[Floats], Bools], spacing: float) -> list[Span] | None:
    """The spans whose points pass the test, in order; the last may run on past the loop's start.

    None means the whole loop. A stretch shorter than `spacing` may be missed.
    """
    count = max(int(loop.length / spacing), 16)
    step = loop.length / count
    passing = holds(loop.at(np.arange(count) * step)[0])
    if passing.all():
        return None
    before = np.flatnonzero(passing != np.roll(passing, -1))
    if not len(before):
        return []
    ending = passing[before]
    edges = before * step
    for _ in range(_REFINEMENTS):
        step /= _DIVISIONS
        trials = edges[:, None] + step * np.arange(1, _DIVISIONS)
        same = holds(loop.at(trials.ravel())[0]).reshape(trials.shape) == ending[:, None]
        edges = edges + step * np.cumprod(same, axis=1).sum(axis=1)
    edges = np.where(ending, edges, edges + step)  # each on the side that passes
    if ending[0]:
        edges = np.append(edges[1:], edges[0] + loop.length)
    return [(start, end) for start, end in edges.reshape(-1, 2).tolist() if end - start > step]
