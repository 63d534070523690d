"""The ways that a rapid may take, and moves whose way is not known."""

import numpy as np

from camgen.geometry.vectors import Bools, Floats, Ints
from camgen.model.machine import Machine
from camgen.model.move import HOME
from camgen.verify.findings import Finding
from camgen.verify.table import MoveTable
from camgen.verify.timing import axis_speeds


def legs(start: Floats, end: Floats, machine: Machine) -> tuple[Ints, Floats, Floats]:
    """Straight stretches that cover each rapid both as one line and with every axis at its own top speed.

    Takes rows of X, Y, Z and A. Returns each stretch's row, start and end.
    """
    travel = end - start
    needs = np.abs(travel) / axis_speeds(machine)
    times = np.sort(np.column_stack([np.zeros(len(needs)), needs]), axis=1)
    shares = np.minimum(times[:, :, None] / np.where(needs > 0, needs, 1.0)[:, None, :], 1.0)
    corners = start[:, None, :] + travel[:, None, :] * shares
    bent = (needs > 0).sum(axis=1) > 1
    row, leg = np.nonzero((np.diff(times, axis=1) > 0) & bent[:, None])
    rows = np.concatenate([np.arange(len(start)), row])
    order = np.argsort(rows, kind="stable")
    return (
        rows[order],
        np.vstack([start, corners[row, leg]])[order],
        np.vstack([end, corners[row, leg + 1]])[order],
    )


def settle(table: MoveTable, clear_z: float) -> tuple[Floats, Floats, Bools]:
    """Every move's start and end with home made a number, and which moves can be followed at all.

    `clear_z` is above all stock and workholding. Home's height is not known, so a move that goes sideways
    while it leaves or reaches home is taken to do so at its lower end.
    """
    start, end = table.start.copy(), table.end.copy()
    sideways = _sideways(table)
    start[np.isnan(start[:, 2]) & ~sideways, 2] = HOME  # straight up or down: only the end matters
    lower = np.minimum(start[:, 2], end[:, 2])
    for point in (start, end):
        at_home = point[:, 2] == HOME
        point[at_home, 2] = np.where(sideways & (lower < HOME), lower, clear_z)[at_home]
    known = np.isfinite(start[:, :3]).all(axis=1) & np.isfinite(end[:, :3]).all(axis=1)
    known &= ~table.arc | (
        np.isfinite(table.start[:, :3]).all(axis=1) & np.isfinite(table.centre).all(axis=1)
    )
    return start, end, known & (table.rapid | table.feeding)


def blind_move(table: MoveTable, known: Bools, highest: float) -> Finding | None:
    """The first move that cannot be followed and may be lower than `highest`, the top of the set-up."""
    start, end = table.start[:, 2], table.end[:, 2]
    sideways = _sideways(table) | table.arc
    lowest = np.where(sideways, np.minimum(start, end), end)
    risky = np.where(sideways, ~(lowest > highest), (end <= highest) & ~(end >= start))
    rows = np.flatnonzero(risky & ~known & (table.rapid | table.feeding))
    if not len(rows):
        return None
    row = rows[0]
    if np.isnan(lowest[row]):
        message = "The tool moves sideways at a height that the program has not given. Send Z home first."
    else:
        message = (
            f"The tool moves at Z{lowest[row]:.3f} mm from or to a place that the program has not given, and "
            f"the set-up reaches Z{highest:.3f} mm. Give X and Y first, with Z at home."
        )
    return Finding(
        float(np.fmax(highest - lowest[row], 1.0)), message, int(table.line[row]), table.end[row, :3]
    )


def dog_leg_note(table: MoveTable, move: int) -> str:
    return " (each axis may run at its own speed)" if np.count_nonzero(table.travel[move]) > 1 else ""


def _sideways(table: MoveTable) -> Bools:
    start, end = table.start[:, :2], table.end[:, :2]
    return np.asarray(((start != end) & ~(np.isnan(start) & np.isnan(end))).any(axis=1))
