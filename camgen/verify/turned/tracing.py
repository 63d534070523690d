"""From a program's moves to the strokes of its tools, with the rotary's turning."""

import math
from dataclasses import dataclass

import numpy as np

from camgen.geometry.vectors import Floats, Ints
from camgen.model.errors import CannotJudge
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Axis, Revolved
from camgen.verify.arrays import steps
from camgen.verify.findings import Finding
from camgen.verify.rapids import blind_move, legs, settle
from camgen.verify.table import MoveTable
from camgen.verify.trace import Trace, ranked
from camgen.verify.turned.strokes import Strokes

ARC_SAG = 1e-4  # mm; arcs become chords this close to them
SEARCH_SAG = 0.004  # mm; of the blank's rim during one stroke. It steers the search, and is in no result
LARGEST_TURN = 0.03  # radians in one stroke; `Strokes.gaps` is then right to 0.1 µm
LONGEST = 4.0  # mm of a stroke
MOST_STRAIGHT = 500  # strokes for the length of one move; only a move past any machine's travel needs more
MOST_STROKES = 3_000_000


@dataclass(frozen=True, eq=False)
class TurnedTrace(Trace[Strokes]):
    shares: Floats  # of its move that each of the cuts is
    turning: bool  # the part is on the rotary


def top_of(solid: Revolved) -> float:
    return solid.section.bounds[3 if solid.axis is Axis.X else 2]


def trace_moves(table: MoveTable, setup: TurnedSetup) -> TurnedTrace:
    """Leaves out what runs above the whole set-up, and the moves of tools that the job does not list."""
    blank = setup.stock.solid
    turning = blank.axis is Axis.X
    highest = max([top_of(blank), *(top_of(item.solid) for item in setup.workholding)])
    start, end, known = settle(table, highest + 1)
    if not turning:
        start[:, 3] = end[:, 3] = 0.0
    known &= np.isfinite(start[:, 3]) & np.isfinite(end[:, 3])
    wanted = known & np.isin(table.tool, [tool.number for tool in setup.tools])
    wanted &= table.arc | (np.minimum(start[:, 2], end[:, 2]) < highest)
    turn = math.degrees(min(LARGEST_TURN, math.sqrt(8 * SEARCH_SAG / blank.section.bounds[3])))

    rows = np.flatnonzero(wanted & table.feeding)
    cuts, shares = _split(table, rows, start[rows], end[rows], turn, highest)
    rows = np.flatnonzero(wanted & table.rapid)
    leg, first, last = legs(start[rows], end[rows], setup.machine)
    rapids, _ = _split(table, rows[leg], first, last, turn, highest)
    return TurnedTrace(table, setup.tools, *ranked(cuts, rapids), known, highest, shares, turning)


def unknown_way(trace: TurnedTrace) -> Finding | None:
    """The first move that cannot be followed and may meet something."""
    table = trace.table
    blind = blind_move(table, trace.known, trace.highest)
    angles, lowest = np.isfinite([table.start[:, 3], table.end[:, 3]]), table.start[:, 2]
    low = np.fmin(lowest, table.end[:, 2]) <= trace.highest
    low |= np.isnan(lowest) & angles.any(axis=0)
    rows = np.flatnonzero(trace.turning & (table.rapid | table.feeding) & low & ~angles.all(axis=0))
    if not len(rows) or (blind and (blind.line or 0) < trace.line(rows[0])):
        return blind
    message = (
        f"The tool may be below Z{trace.highest:.3f} mm, the top of the set-up, while A turns from or "
        "stands at an angle that the program has not given. Give A first, with Z at home."
    )
    return Finding(1.0, message, trace.line(rows[0]), table.end[rows[0], :3])


def _split(
    table: MoveTable, rows: Ints, start: Floats, end: Floats, turn: float, highest: float
) -> tuple[Strokes, Floats]:
    """Strokes that turn at most `turn` degrees, and the share of its stretch that each is."""
    way, arc = end - start, table.arc[rows]
    length = np.where(arc, table.lengths[rows], np.linalg.norm(way[:, :3], axis=1))
    chords = np.sqrt(length * np.abs(table.sweep[rows]) / (8 * ARC_SAG))
    needs = [np.minimum(length / LONGEST, MOST_STRAIGHT), chords, np.abs(way[:, 3]) / turn]
    counts = np.maximum(np.ceil(np.maximum.reduce(needs)), 1)
    if counts.sum() > MOST_STROKES:
        row = rows[np.searchsorted(np.cumsum(counts), MOST_STROKES)]
        reason = f"by here the path passes the limit of {MOST_STROKES:,} steps. Check the numbers."
        raise CannotJudge(int(table.line[row]), reason)
    piece, begin, finish = steps(counts.astype(np.intp))
    rows, curved = rows[piece], np.flatnonzero(arc[piece])
    first, last = (start[piece] + way[piece] * share[:, None] for share in (begin, finish))
    for poses, share in ((first, begin), (last, finish)):
        poses[curved, :3] = table.at(rows[curved], share[curved])[:, :3]
        poses[:, 3] = np.radians(poses[:, 3])
    strokes = Strokes(first, last, rows, rows)
    kept = strokes.low < highest
    return strokes[kept], (finish - begin)[kept]
