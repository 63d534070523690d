"""Stock, finished metal or workholding as points, each with the stroke that cuts it away."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from camgen.geometry.vectors import Bools, Floats, Ints
from camgen.verify.body import Section, end_rise, sections
from camgen.verify.contact import Contact
from camgen.verify.findings import worst
from camgen.verify.turned.cloud import NEVER, Cloud, Pairs
from camgen.verify.turned.strokes import Strokes, gap, rotated
from camgen.verify.turned.tracing import TurnedTrace

SAME_DEPTH = 0.05  # mm; contacts this equally deep are one fault, which the first of their lines began


@dataclass(frozen=True, eq=False)
class Matter:
    cloud: Cloud
    cut_at: Ints  # the rank of the first stroke that takes each point, or NEVER

    @staticmethod
    def solid(points: Floats) -> "Matter":
        """What no cutter may take."""
        return Matter(Cloud(points), np.full(len(points), NEVER))

    @staticmethod
    def cut(points: Floats, trace: TurnedTrace) -> "Matter":
        matter = Matter.solid(points)
        for tool, strokes in trace.cuts_by_tool:
            latest = matter.cloud.greatest(matter.cut_at)
            for rows, by, _ in matter.cloud.search(
                strokes, sections(tool)[0], partial(_may_cut, strokes, latest)
            ):
                np.minimum.at(matter.cut_at, rows, strokes.rank[by])
        return matter

    def deepest(self, strokes: Strokes, body: Section, *, upright: bool = True) -> Contact | None:
        """Where the body goes deepest into what each stroke finds still there.

        The depth is the height above the body's end; or, unless `upright`, the shortest way out of the body.
        """
        depths, places = np.zeros(len(strokes)), np.zeros(len(strokes), np.intp)
        wide, most = replace(body, radius=np.inf, slope=0.0), 0.0

        def may_be_deepest(pairs: Pairs) -> Bools:
            kept = pairs.gaps < pairs.slack
            kept &= pairs.spread(self._latest[pairs.depth][pairs.nodes]) >= strokes.rank[pairs.rows]
            if most:
                gaps = strokes.chord_gaps(wide, pairs.centres, pairs.rows) if upright else pairs.gaps
                kept &= pairs.slack - gaps >= most - SAME_DEPTH
            return kept

        for points, rows, _ in self.cloud.search(strokes, body, may_be_deepest):
            found = _depths(strokes, body, self.cloud.points[points], rows, upright)
            np.maximum.at(depths, rows, found)
            best = found == depths[rows]
            places[rows[best]], most = points[best], max(most, float(found.max()))
        if not most:
            return None
        k = worst(depths, strokes.move, min(SAME_DEPTH, most / 2))
        return Contact(most, int(strokes.move[k]), self.cloud.points[places[k]])

    @cached_property
    def _latest(self) -> list[Ints]:
        return self.cloud.greatest(self.cut_at)


def deepest(matters: Iterable[Matter], strokes: Strokes, body: Section) -> Contact | None:
    hits = [hit for matter in matters if (hit := matter.deepest(strokes, body))]
    if not hits:
        return None
    depths = np.array([hit.depth for hit in hits])
    first = hits[worst(depths, np.array([hit.move for hit in hits]), SAME_DEPTH)]
    return replace(first, depth=float(depths.max()))


def thinner(section: Section, by: float) -> Section:
    """With its side and its end drawn in."""
    return replace(section, radius=max(section.radius - by, by), bottom=section.bottom + by)


def _may_cut(strokes: Strokes, latest: list[Ints], pairs: Pairs) -> Bools:
    """No stroke counts after one that takes the whole node, or after another tool has."""
    ranks = strokes.rank.take(pairs.rows)
    whole = pairs.least(np.where(pairs.gaps <= -pairs.slack, ranks, NEVER))
    until = np.minimum(whole, pairs.spread(latest[pairs.depth][pairs.nodes]))
    return np.asarray((pairs.gaps <= pairs.slack) & (ranks <= until))


def _depths(strokes: Strokes, body: Section, points: Floats, rows: Ints, upright: bool) -> Floats:
    """Zero for a point that the body misses."""
    gaps, closest = strokes.gaps(body, points, rows)
    depths = np.maximum(-gaps, 0.0)
    for share in (0.0, closest, 1.0) if upright else ():
        poses = strokes.poses(rows, share)
        x, y, z = (rotated(points, -poses[:, 3]) - poses[:, :3]).T
        end = body.bottom + end_rise(np.array(body.radius), np.array(body.slope), np.hypot(x, y))
        depths = np.where(gap(body, (x, y, z)) < 0, np.maximum(depths, z - end), depths)
    return depths
