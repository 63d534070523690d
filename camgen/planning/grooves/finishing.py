"""Finishes a groove: one lap on each track."""

from itertools import groupby

from camgen.model.toolpath import Role
from camgen.planning.grooves.channel import unwinding
from camgen.planning.grooves.track import Track
from camgen.planning.grooves.work import Work
from camgen.planning.motion import FEED_GAP
from camgen.planning.spatial.motion import Motion
from camgen.planning.spatial.path import SAME_PLACE, Path

LEAD_EASING = 0.3  # mm beyond the allowance, from which a cutter curves onto a wall


def finish_groove(work: Work, motion: Motion) -> None:
    tracks = work.finish.tracks
    laps = {track: track.lap(work.tolerance, work.climb) for track in tracks}
    for motion.index in work.seat.repeats:
        # A face cam's parting is entered anew: an edge lies between it and the raceway.
        for _, group in groupby(tracks, lambda track: track.groove):
            run = list(group) * (1 + work.setup.cut.spring_passes)
            for number, track in enumerate(run):
                lap = unwinding(work, motion, laps[track]) if track.central else laps[track]
                _finish_lap(work, motion, track, lap, first=not number)
            _lift_off(work, motion, run[-1])


def _finish_lap(work: Work, motion: Motion, track: Track, lap: Path, first: bool) -> None:
    feed, easing = motion.cutting.feed, _easing(work, track)
    leads = track.leads(work.tolerance, work.climb, easing) if easing > SAME_PLACE else None
    opening = leads[0] if leads else lap
    if not first:
        motion.to(opening.start, feed, Role.LEAD)
    elif leads and work.seat.one_wall:
        motion.enter(opening.lifted(track.depth + FEED_GAP).start)
        motion.to(opening.start, feed, Role.LINK)
    else:
        motion.enter(opening.lifted(_stock_above(work, track) + FEED_GAP).start)
        motion.ramp(opening)
    if leads:
        motion.follow(leads[0], feed, Role.LEAD)
    motion.follow(lap, feed, Role.FINISH)
    if leads:
        motion.follow(leads[1], feed, Role.LEAD)


def _easing(work: Work, track: Track) -> float:
    """Only a straight wall shows a mark where a cutter meets it head on."""
    if track.sunk_to is None or track.swing != 1 or track.standoff > work.finisher.radius:
        return 0.0
    wanted = work.wall_allowance + LEAD_EASING
    return wanted if work.seat.one_wall else min(wanted, track.groove.radius - track.standoff)


def _stock_above(work: Work, track: Track) -> float:
    """Over a track's start, after roughing."""
    if work.rougher is work.finisher and track.central:
        return min(work.allowance, track.depth)
    return (
        max(track.depth, 0.0)
        if not work.seat.one_wall or work.seat.aligned
        else min(max(track.depth, 0.0), work.allowance + work.finisher.radius / 2)
    )


def _lift_off(work: Work, motion: Motion, track: Track) -> None:
    """At feed while the cutter is beside the wall that it has just made."""
    motion.lift(max(track.depth, 0.0) + FEED_GAP)
    motion.leave()
