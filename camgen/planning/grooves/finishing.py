"""Finishes a groove: one lap on each track."""

from itertools import groupby
from typing import NamedTuple

from camgen.model.toolpath import Role
from camgen.planning.grooves.channel import unwinding
from camgen.planning.grooves.passes import centre_track
from camgen.planning.grooves.track import Track
from camgen.planning.grooves.work import Work
from camgen.planning.heights import FEED_GAP
from camgen.planning.spatial.motion import Motion
from camgen.planning.spatial.path import SAME_PLACE, Path

LEAD_EASING = 0.3  # mm beyond the allowance, from which a cutter curves onto a wall
CUSP_SHARE = 0.5  # of the cutter's radius: more than roughing leaves in a face cam's valley


class _Pass(NamedTuple):
    track: Track
    lap: Path
    leads: tuple[Path, Path] | None


def finish_groove(work: Work, motion: Motion) -> None:
    # A face cam's parting is entered anew: an edge lies between it and the raceway.
    surfaces = [list(run) for _, run in groupby(work.finish.tracks, lambda track: track.groove)]
    passes = [[_pass(work, track) for track in run] * (1 + work.setup.cut.spring_passes) for run in surfaces]
    for motion.index in work.seat.repeats:
        for run in passes:
            for number, one in enumerate(run):
                lap = unwinding(work, motion, one.lap) if one.track.central else one.lap
                if not number:
                    _descend(work, motion, one, lap)
                _cut(motion, one, lap)
                if one.track.central and not one.track.groove.curve.closed and number + 1 < len(run):
                    motion.go_back(lap)
            motion.lift(max(run[-1].track.depth, 0.0) + FEED_GAP)
            motion.leave()


def _pass(work: Work, track: Track) -> _Pass:
    easing = _easing(work, track)
    leads = track.leads(work.tolerance, work.climb, easing) if easing > SAME_PLACE else None
    return _Pass(track, track.lap(work.tolerance, work.climb), leads)


def _cut(motion: Motion, one: _Pass, lap: Path) -> None:
    feed = motion.cutting.feed
    paths = [one.leads[0], lap, one.leads[1]] if one.leads else [lap]
    motion.to(paths[0].start, feed, Role.LEAD)
    for path in paths:
        motion.follow(path, feed, Role.FINISH if path is lap else Role.LEAD)


def _descend(work: Work, motion: Motion, first: _Pass, lap: Path) -> None:
    """Straight down as far as roughing has surely cleared, and by a ramp from there."""
    seat, track = work.seat, first.track
    stock = max(track.depth, 0.0)
    if seat.one_wall and first.leads:
        motion.enter(first.leads[0].lifted(stock + FEED_GAP).start)
        return
    if work.rougher is work.finisher and not seat.one_wall:
        if not track.central:
            middle = centre_track(seat, work.finisher, work.lowest, work.finisher.radius)
            motion.enter(Path.through(middle.probes).lifted(work.allowance + FEED_GAP).start)
            return
        stock = min(stock, work.allowance)
    elif seat.one_wall and not seat.aligned:
        stock = min(stock, work.allowance + CUSP_SHARE * work.finisher.radius)
    motion.enter(lap.lifted(stock + FEED_GAP).start)
    motion.ramp(lap)


def _easing(work: Work, track: Track) -> float:
    """Only a straight wall shows a mark where a cutter meets it head on."""
    if track.sunk_to is None or track.swing != 1 or track.standoff > work.finisher.radius:
        return 0.0
    wanted = work.wall_allowance + LEAD_EASING
    return wanted if work.seat.one_wall else min(wanted, track.groove.radius - track.standoff)
