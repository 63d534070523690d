"""Strokes joined end to end, with every joint made exact."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from camgen.geometry.contour import Contour, chain, polyline
from camgen.geometry.spline import Spline
from camgen.geometry.vectors import Bools, Floats, angle_between, as_complex, cross, dot, norm
from camgen.job.drawing.blocks import Stroke
from camgen.job.drawing.curves import stretches
from camgen.job.drawing.edges import Edges
from camgen.job.drawing.entities import Shape
from camgen.job.drawing.limits import MOST_CHORDS, MOST_LOOPS, at_most
from camgen.job.drawing.network import SAME_END, Network, Path, connect

MEASURING_SAG = 1e-4  # mm, of the lines that stand for a spline in sizes and areas
COARSE_SAG = 0.002  # mm, of the lines that tell what crosses or holds what
CORNER_REACH = 2  # gaps' widths within which two ends are run on, or back, to the corner that they make


@dataclass(frozen=True, eq=False)
class Chain:
    pieces: tuple[Shape, ...]
    layer: str
    closed: bool

    @cached_property
    def contour(self) -> Contour:
        """With splines as fine lines: good to measure, but not to cut."""
        parts = [p if isinstance(p, Contour) else polyline(p.flatten(MEASURING_SAG)) for p in self.pieces]
        return parts[0] if len(parts) == 1 else chain(parts)

    @cached_property
    def points(self) -> Floats:
        return self.contour.flatten(COARSE_SAG)

    @cached_property
    def box(self) -> Floats:
        """The lowest corner and the highest."""
        return np.reshape(self.contour.bounds, (2, 2))

    @cached_property
    def area(self) -> float:
        return abs(self.contour.area)


def join(strokes: Sequence[Stroke], tolerance: float) -> tuple[list[Chain], Network]:
    """An entity that closes by itself is a loop whatever touches it. The rest are joined by their ends."""
    _refuse_too_fine(strokes)
    chains: list[Chain] = []
    loose: list[tuple[int, Shape]] = []
    for number, (layer, shape) in enumerate(strokes):
        if isinstance(shape, Spline):
            loose += [(number, stretch) for stretch in stretches(shape)]
        elif len(shape) == 1 and abs(shape.bulges[0]) <= 1:
            loose.append((number, shape))
        elif _is_ring(tidy := shape.tidied()):
            chains.append(Chain((tidy,), layer, True))
        else:
            loose.append((number, tidy))
    at_most(len(chains), MOST_LOOPS, "loops")
    network = connect(Edges.of(loose or [(0, polyline([(0, 0)]))]), tolerance)
    at_most(len(chains) + len(network.paths), MOST_LOOPS, "loops and open lines")
    for path in network.paths:
        if pieces := _pieces(network.edges, path):
            chains.append(Chain(pieces, strokes[network.edges.strokes[path.ends[0] // 2]].layer, path.closed))
    return chains, network


def _refuse_too_fine(strokes: Sequence[Stroke]) -> None:
    count = 0.0
    for _, shape in strokes:
        if isinstance(shape, Spline):
            count += shape.steps(MEASURING_SAG).sum()
        elif len(shape) > 1 or shape.bulges[0]:
            count += np.sqrt(np.abs(shape.sweeps) * shape.lengths / (8 * COARSE_SAG)).sum()
        at_most(count, MOST_CHORDS, "chords, with the curves flattened")


def _is_ring(contour: Contour) -> bool:
    """Closed, and through no point twice: a polyline that runs on over its own start has doubles to drop."""
    if len(contour) < 2 or not contour.closed or (len(contour) == 2 and contour.area == 0):
        return False
    return len(np.unique(as_complex(np.round(contour.points[1:] / SAME_END)))) == len(contour)


def _pieces(edges: Edges, path: Path) -> tuple[Shape, ...]:
    index, enters = np.divmod(path.ends, 2)
    starts, ends = edges.ends[index, enters], edges.ends[index, 1 - enters]
    after = np.roll(np.arange(len(index)), -1)
    straight = edges.straight[index]
    joints = _joints(
        (ends, edges.headings[index, 1 - enters], straight),
        (starts[after], edges.headings[index, enters][after], straight[after]),
    )
    points = (
        np.vstack([joints[-1:], joints]) if path.closed else np.vstack([starts[0], joints[:-1], ends[-1]])
    )
    # An arc whose ends have moved still passes through its middle.
    middles = edges.middles[index]
    bulges = np.tan(angle_between(middles - points[:-1], points[1:] - middles) / 2) * ~straight
    pieces: list[Shape] = []
    for curve, group in groupby(range(len(index)), edges.curves[index].tolist().__getitem__):
        first, *rest = group
        last = first + len(rest) + 1
        if curve < 0:
            pieces.append(Contour(points[first : last + 1], bulges[first:last]).tidied())
        else:
            spline = edges.splines[curve].reversed() if enters[first] else edges.splines[curve]
            pieces += _reaching(spline, points[first], points[last])
    return tuple(piece for piece in pieces if isinstance(piece, Spline) or len(piece))


def _joints(before: tuple[Floats, Floats, Bools], after: tuple[Floats, Floats, Bools]) -> Floats:
    """Where each pair of ends meets. Each side gives its points, its headings, and which edges are lines."""
    (a, along_a, line_a), (b, along_b, line_b) = before, after
    gap = b - a
    # Only a line can have its end moved and stay what it is.
    joints = a + gap * np.where(line_a == line_b, 0.5, line_a)[:, None]
    sine, reach = cross(along_a, along_b), CORNER_REACH * norm(gap)
    run_a, run_b = cross(gap, along_b), cross(gap, along_a)
    corner = np.maximum(np.abs(run_a), np.abs(run_b)) < reach * np.abs(sine)
    joints[corner] = a[corner] + along_a[corner] * (run_a[corner] / sine[corner])[:, None]
    return np.asarray(joints)


def _reaching(spline: Spline, start: Floats, end: Floats) -> list[Shape]:
    """The spline from one joint to the next. It is run on by a line, or cut back, rather than bent."""
    lines: dict[int, list[Shape]] = {0: [], -1: []}
    for side, inner, joint in ((0, 1, start), (-1, -2, end)):
        tip = spline.controls[side, side]
        heading, gap = tip - spline.controls[side, inner], joint - tip
        if norm(gap) > SAME_END and dot(gap, heading) > abs(cross(gap, heading)):
            lines[side] = [polyline([tip, joint] if side else [joint, tip])]
        else:
            shorter = spline.cut_back(side, joint) if norm(gap) > SAME_END else spline
            spline = shorter.with_end(side, joint)
    return [*lines[0], spline, *lines[-1]]
