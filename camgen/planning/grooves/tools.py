"""The cutters for a groove: which of the job's, or which to assume."""

from dataclasses import replace

from camgen.model.groove import End
from camgen.model.keys import MM_PER_INCH, Units
from camgen.model.setup import TurnedSetup
from camgen.model.tool import Tool, ToolKind, standard_tool
from camgen.planning.grooves.passes import fills
from camgen.planning.grooves.seat import Seat
from camgen.planning.grooves.track import Track
from camgen.planning.grooves.work import Work
from camgen.planning.heights import HOLDER_GAP
from camgen.planning.spatial.path import SAME_PLACE, Z
from camgen.planning.tooling import largest_size, lengthened, on_real_shank
from camgen.planning.turned import USUAL_SCALLOP

ROUGHER_SHARE = 0.8  # of the body's diameter, for a flat cutter that roughs for one of full size
LEAST_ROUGHER_SHARE = 0.4
_METRIC = (0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 25)
_INCH = tuple(MM_PER_INCH * n / 32 for n in (1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 32))


def kinds(seat: Seat) -> tuple[ToolKind, ...]:
    """The cutters that can make the groove, the better first."""
    if seat.groove.end is End.FLAT:
        return (ToolKind.FLAT,)
    return (
        (ToolKind.FLAT, ToolKind.BALL) if seat.groove.end is End.OPEN and seat.aligned else (ToolKind.BALL,)
    )


def assign(seat: Seat, setup: TurnedSetup) -> Work | None:
    """The largest cutter that fits finishes. Where it has no room to leave stock, the next smaller roughs."""
    for kind in kinds(seat):
        fitting = [t for t in setup.tools if t.kind is kind and t.radius <= seat.groove.radius + SAME_PLACE]
        if fitting:
            finisher = max(fitting, key=lambda tool: tool.diameter)
            smaller = [t for t in fitting if LEAST_ROUGHER_SHARE <= t.diameter / finisher.diameter < 1]
            work = Work(seat, setup, finisher, finisher)
            if smaller and (fills(seat, finisher) or work.wall_allowance < work.allowance):
                return replace(work, rougher=max(smaller, key=lambda tool: tool.diameter))
            return work
    return None


def usual_tools(seat: Seat, setup: TurnedSetup) -> tuple[Tool, ...]:
    """Of catalogue sizes: the body's own if there is one, and for straight walls a smaller one to rough."""
    kind, body = kinds(seat)[0], 2 * seat.groove.radius
    own = _INCH if setup.units is Units.INCH else _METRIC
    exact = any(abs(size - body) <= SAME_PLACE for size in _METRIC + _INCH)
    smaller = largest_size(own, ROUGHER_SHARE * body, ROUGHER_SHARE * body)
    sizes = {"ball" if kind is ToolKind.BALL else "mill": body if exact else smaller}
    if exact and kind is ToolKind.FLAT:
        sizes = {"rougher": smaller, "finisher": body}
    tools = tuple(
        on_real_shank(standard_tool(name, number, kind, size))
        for number, (name, size) in enumerate(sizes.items(), 1)
    )
    work = assign(seat, replace(setup, tools=tools, scallop=setup.cut.scallop or USUAL_SCALLOP))
    assert work
    return tuple(lengthened(tool, needed_flutes(work, tool), needed_stickout(work, tool)) for tool in tools)


def needed_flutes(work: Work, tool: Tool) -> float:
    """A shank no thicker than the flutes may follow them, unless it would rub on a straight wall."""
    seat = work.seat
    straight = seat.aligned and (seat.walls[-1].groove.end is not End.BALL or seat.walls[0].high > 0)
    if tool.shank_diameter > tool.diameter:
        return _clearing(work, tool.shank_diameter)
    return max(track.depth for track in _telling(work)) if straight else tool.radius


def needed_stickout(work: Work, tool: Tool) -> float:
    return HOLDER_GAP + _clearing(work, tool.holder_diameter)


def _clearing(work: Work, diameter: float) -> float:
    """How far above the tip a shank or a holder must begin, to pass over the blank."""
    touching = work.seat.silhouette.touching
    return max(
        float((touching(track.probes, diameter / 2) - track.probes[:, Z]).max()) for track in _telling(work)
    )


def _telling(work: Work) -> list[Track]:
    """Enough of the finishing tracks to find the deepest."""
    tracks = work.finish.tracks
    return [*tracks[:: max(len(tracks) // 8, 1)], *tracks[-2:]]
