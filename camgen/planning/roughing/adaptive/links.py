"""Short ways through air, for a cutter that stays down."""

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Bools, Complexes, Floats, as_complex
from camgen.planning.roughing.adaptive.discs import Disc, Tree

ON_RIM = 1e-6  # mm: a point this far outside a disc is still in it
LOOK_AHEAD = 96  # discs that one straight link may cross


def between(tree: Tree, start: int, end: int) -> list[Disc]:
    """The discs from one to another, by way of their nearest common ancestor."""
    up, down = [start], [end]
    while up[-1] != down[-1]:
        later = up if up[-1] > down[-1] else down
        later.append(tree.parents[later[-1]])
    return [tree.discs[index] for index in up + down[-2::-1]]


def beside(loop: Contour, start: float, end: float, radius: float) -> list[Disc]:
    """Overlapping discs on the left of a loop, the shorter way from one length along it to another."""
    ahead = (end - start + loop.length / 2) % loop.length - loop.length / 2
    points, tangents = loop.at(start + np.linspace(0, ahead, int(abs(ahead) / radius * 2) + 2))
    return [
        Disc(centre, radius) for centre in (as_complex(points) + 1j * radius * as_complex(tangents)).tolist()
    ]


def taut(start: complex, chain: list[Disc], end: complex) -> list[complex]:
    """Few straight lines from a point in the first disc to one in the last, that never leave the discs."""
    if len(chain) == 1:
        return [start, end]
    centres = np.array([disc.centre for disc in chain], dtype=complex)
    radii = np.array([disc.radius for disc in chain]) + ON_RIM
    gates = np.append(_gates(centres, radii), end)  # each in the disc of its index, and in the next
    way, at = [start], 0
    while at < len(gates):
        window = slice(at, at + LOOK_AHEAD)
        seen = _covered(way[-1], gates[window], centres[window], radii[window])
        at += int(np.flatnonzero(seen).max(initial=0)) + 1
        way.append(complex(gates[at - 1]))
    return way


def _gates(centres: Complexes, radii: Floats) -> Complexes:
    """The middle of what each disc shares with the next, on the line through their centres."""
    lines = np.diff(centres)
    apart = np.maximum(np.abs(lines), ON_RIM)
    along = (np.maximum(-radii[:-1], apart - radii[1:]) + np.minimum(radii[:-1], apart + radii[1:])) / 2
    return np.asarray(centres[:-1] + lines / apart * along)


def _covered(start: complex, ends: Complexes, centres: Complexes, radii: Floats) -> Bools:
    """Whether the line to each end lies wholly in the discs."""
    lengths = np.maximum(np.abs(ends - start), ON_RIM)[:, None]
    placed = (centres - start) * (ends - start).conj()[:, None] / lengths
    squares = radii**2 - placed.imag**2
    half = np.sqrt(np.maximum(squares, 0))
    enter = np.where(squares > 0, placed.real - half, np.inf)
    order = np.argsort(enter, axis=1)
    leave = np.take_along_axis(np.where(squares > 0, placed.real + half, 0), order, axis=1)
    reached = np.maximum.accumulate(np.pad(leave, ((0, 0), (1, 0))), axis=1)
    following = np.pad(np.take_along_axis(enter, order, axis=1), ((0, 0), (0, 1)), constant_values=np.inf)
    return np.asarray(~((following > reached) & (reached < lengths)).any(axis=1))
