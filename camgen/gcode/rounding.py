"""Puts arcs on the grid of a program's last digit. Every length here is counted in that digit.

Rounded ends and a rounded centre give an arc two radii. Some controls keep the start radius and step across
at the end; others blend from one radius to the other. An arc is written only if it stays within
ROUNDING_SHARE of the planned one both ways. Otherwise it is halved, until its pieces pass or are flat enough
to be lines.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from camgen.geometry.vectors import Bools, Complexes, Floats, Ints
from camgen.model.post import Arcs
from camgen.model.setup import ROUNDING_SHARE

_FLAT_SAG = ROUNDING_SHARE - math.sqrt(0.5)  # what rounding a line's ends leaves of the budget
_SHORTEST_CHORD = 5.0  # rounding can turn a shorter arc back on itself, which a control cuts as a full circle
_LEAST_RADIUS = 10.0
_WIDEST_SWEEP = math.pi + 1e-6
_PLANNED_CENTRE_BONUS = 0.05  # I and J lead to the planned centre unless another is clearly better
_SHARES = np.linspace(0, 1, 9)
_NEIGHBOURS = np.array([complex(x, y) for x in (0, -1, 1) for y in (0, -1, 1)])
_BATCH = 2000  # arcs at a time; bounds the memory


class Piece(NamedTuple):
    share: float  # of the planned arc, at this piece's end
    x: int
    y: int
    centre: tuple[int, int] | None  # from the rounded start; None for a line


class RoundedArc(NamedTuple):
    pieces: list[Piece]
    length: float  # mm, in the plane


def round_arcs(rows: Sequence[Sequence[float]], resolution: float, limits: Arcs) -> list[RoundedArc]:
    """Each row holds start, end and centre as X and Y in mm, then 1 for anticlockwise or -1."""
    rounded: list[RoundedArc] = []
    for first in range(0, len(rows), _BATCH):
        table = np.array(rows[first : first + _BATCH], dtype=float)
        places = table[:, 0:6:2] / resolution + 1j * (table[:, 1:6:2] / resolution)
        planned = _Planned(places[:, 0], places[:, 1], places[:, 2], table[:, 6])
        pieces = planned.pieces(limits.tolerance / resolution, limits.largest_radius / resolution)
        rounded += map(RoundedArc, pieces, (np.abs(planned.sweep) * planned.radii[0] * resolution).tolist())
    return rounded


class _Planned:
    def __init__(self, start: Complexes, end: Complexes, centre: Complexes, direction: Floats) -> None:
        self.start, self.end, self.centre = start, end, centre
        self.radii = np.abs(start - centre), np.abs(end - centre)
        self.angle = np.angle(start - centre)
        turn = (direction * np.angle((end - centre) * np.conj(start - centre))) % math.tau
        # A planned arc is less than a full turn, so ends that only float noise parts mean no turn at all.
        self.sweep = direction * np.where(np.abs(end - start) < 1e-6, 0.0, turn)

    def at(self, arcs: Ints, shares: Floats) -> Complexes:
        radius = self.radii[0][arcs] * (1 - shares) + self.radii[1][arcs] * shares
        inner = self.centre[arcs] + radius * np.exp(1j * (self.angle[arcs] + self.sweep[arcs] * shares))
        return np.where(shares == 0, self.start[arcs], np.where(shares == 1, self.end[arcs], inner))

    def pieces(self, mismatch: float, largest_radius: float) -> list[list[Piece]]:
        results: list[list[Piece]] = [[] for _ in self.start]
        arcs = np.arange(len(results))
        low, width = np.zeros(len(arcs)), 1.0
        while len(arcs):
            start, end = self.at(arcs, low), self.at(arcs, low + width)
            centre, sweep = self.centre[arcs], self.sweep[arcs] * width
            radius = np.abs(start - centre)
            flat = 2 * radius * np.sin(sweep / 4) ** 2 <= _FLAT_SAG
            fits = ~flat & (np.abs(end - start) >= _SHORTEST_CHORD) & (np.abs(sweep) <= _WIDEST_SWEEP)
            fits &= (radius >= _LEAST_RADIUS) & (radius <= largest_radius)
            offsets = np.zeros_like(start)
            offsets[fits], fits[fits] = _best_centres(
                start[fits], end[fits], centre[fits], sweep[fits], mismatch
            )
            done = flat | fits
            ends = np.round(end[done])
            columns = (arcs[done], ends.real, ends.imag, offsets[done].real, offsets[done].imag, flat[done])
            table = np.column_stack(columns).astype(np.int64).tolist()
            for share, (arc, x, y, i, j, line) in zip((low[done] + width).tolist(), table, strict=True):
                results[arc].append(Piece(share, x, y, None if line else (i, j)))
            width /= 2
            arcs, low = np.tile(arcs[~done], 2), np.concatenate([low[~done], low[~done] + width])
        return [sorted(pieces) for pieces in results]


def _best_centres(
    start: Complexes, end: Complexes, centre: Complexes, sweep: Floats, mismatch: float
) -> tuple[Complexes, Bools]:
    """The best I + iJ for each arc, and whether it is within the budget."""
    first, last = np.round(start), np.round(end)
    # The two radii agree on the rounded chord's bisector, which for a short arc passes far from the centre.
    along = (last - first) / np.abs(last - first)
    level = centre - along * ((centre - (first + last) / 2) * np.conj(along)).real
    choices = np.column_stack([np.round(centre), np.round(level)[:, None] + _NEIGHBOURS])
    errors = _errors(start[:, None], end[:, None], centre[:, None], sweep[:, None], choices)
    uneven = np.abs(np.abs(first[:, None] - choices) - np.abs(last[:, None] - choices))
    errors[uneven > 0.9 * mismatch] = np.inf
    errors[:, 0] -= _PLANNED_CENTRE_BONUS * (errors[:, 0] <= ROUNDING_SHARE)
    rows, best = np.arange(len(start)), errors.argmin(axis=1)
    return choices[rows, best] - first, errors[rows, best] <= ROUNDING_SHARE


def _errors(start: Complexes, end: Complexes, centre: Complexes, sweep: Floats, choices: Complexes) -> Floats:
    """The furthest that either kind of control strays, for each choice of centre."""
    out, back = np.round(start) - choices, np.round(end) - choices
    radius, end_radius = np.abs(out), np.abs(back)
    turn = sweep + np.angle(back * np.conj(out) * np.exp(-1j * sweep))
    step = np.exp(1j * turn * _SHARES[1])
    shift, way = choices - centre, out / radius
    planned, planned_end = np.abs(start - centre), np.abs(end - centre)
    worst = np.zeros(choices.shape)
    for share in _SHARES:
        target = planned + (planned_end - planned) * share
        for reach in (radius, radius + (end_radius - radius) * share):
            np.maximum(worst, np.abs(np.abs(shift + reach * way) - target), out=worst)
        way = way * step
    # The error is a sine wave of amplitude |shift|, so this is the most that it adds between two samples.
    worst += np.abs(shift) * (turn * _SHARES[1]) ** 2 / 8
    return np.asarray(np.maximum(worst, np.abs(choices + back * (radius / end_radius) - end)))
