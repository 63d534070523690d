"""Roughs a groove that has two walls: level by level, down a ramp in the middle, then outward."""

from camgen.model.toolpath import Role
from camgen.planning.grooves.passes import roughing
from camgen.planning.grooves.track import Track
from camgen.planning.grooves.work import Work
from camgen.planning.heights import FEED_GAP
from camgen.planning.passes import step_count
from camgen.planning.spatial.motion import Motion
from camgen.planning.spatial.path import SAME_PLACE, A, Path, Z


def channel_tracks(work: Work) -> list[Track]:
    stepover = min(work.cutting(work.rougher).stepover, work.rougher.radius)
    return roughing(work.seat, work.rougher, work.rough_standoff, stepover, work.lowest)


def rough_channel(work: Work, motion: Motion) -> None:
    tracks, cutting = channel_tracks(work), motion.cutting
    laps = [track.lap(work.rough_tolerance, work.climb).lifted(work.rough_lift) for track in tracks]
    depths = [track.depth - work.rough_lift for track in tracks]
    if depths[0] <= SAME_PLACE:
        return
    count = step_count(max(depths), cutting.stepdown)
    step = max(depths) / count
    for motion.index in work.seat.repeats:
        motion.enter(laps[0].lifted(depths[0] + FEED_GAP).start)
        for level in range(1, count + 1):
            middle, *sides = (
                lap.lifted(max(depth - level * step, 0.0))
                for lap, depth in zip(laps, depths, strict=True)
                if lap is laps[0] or depth > (level - 1) * step + SAME_PLACE
            )
            _slot(motion, unwinding(work, motion, middle))
            if not work.seat.groove.curve.closed:
                motion.go_back(middle)
            for lap in sides:
                motion.to(lap.start, cutting.entry_feed, Role.LEAD)
                motion.follow(lap, cutting.feed, Role.ROUGH)
            # Back to the middle, through what this level has cleared: across first, as a side may lie higher.
            motion.to(
                middle.lifted(max(motion.pose[Z] - middle.start[Z], 0.0)).start, cutting.feed, Role.LINK
            )
            motion.to(middle.start, cutting.feed, Role.LINK)
        motion.leave()


def unwinding(work: Work, motion: Motion, lap: Path) -> Path:
    """A lap down the middle climbs one wall whichever way it goes, so it goes the way that unwinds A."""
    winds = (lap.end[A] - lap.start[A]) * motion.pose[A] > 0
    return lap.reversed() if winds and work.seat.groove.curve.closed else lap


def _slot(motion: Motion, lap: Path) -> None:
    motion.ramp(lap)
    motion.follow(lap, motion.cutting.entry_feed, Role.ROUGH)
