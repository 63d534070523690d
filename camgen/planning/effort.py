"""Estimates a program's size, so that an absurd job is refused before it is planned."""

import math

from camgen.model.report import Check
from camgen.planning.facing import WIDTH, facing_levels
from camgen.planning.heights import RAMP_SLOPE
from camgen.planning.milling import Miller
from camgen.planning.mills import Milling
from camgen.planning.passes import step_count
from camgen.planning.reach import LEAST_ORBIT
from camgen.planning.site import Site
from camgen.planning.wording import at_least, failure
from camgen.planning.work import Work

MOST_PASSES = 2_000  # at one level of one cavity
MOST_BLOCKS = 1_000_000
_SPARE = 1.1  # on a suggested step, since counts round up
_BLOCKS_A_PASS = 8  # to get down to it and away again


def effort_check(work: Work) -> Check:
    site = work.site
    millings = [*work.millings, *(one.milling for one in work.holings if one.milling and not one.drill)]
    efforts = [(*_effort(site, milling), milling) for milling in millings]
    blocks = sum(blocks for _, blocks, _ in efforts)
    if work.facer:
        laps = site.blank_radius / (WIDTH * work.facer.diameter) + 1
        blocks += round(laps * _BLOCKS_A_PASS) * len(facing_levels(site, work.facer))
    passes = max((passes for passes, _, _ in efforts), default=0)
    if passes <= MOST_PASSES and blocks <= MOST_BLOCKS:
        return Check("passes", True, passes, MOST_PASSES, "The program is of a size that can be planned.")
    value, limit, what = (
        (passes, MOST_PASSES, "passes at a level")
        if passes > MOST_PASSES
        else (blocks, MOST_BLOCKS, "blocks")
    )
    message = f"the job would take about {value:,} {what}, and the limit is {limit:,}."
    way_out = "Use a larger cutter or a smaller blank."
    if efforts:
        tool = max(efforts, key=lambda effort: effort[1])[2].mills[0]
        cutting, both = site.nominal(tool), _SPARE * math.sqrt(max(blocks / MOST_BLOCKS, 1))
        stepover, stepdown = (
            cutting.stepover * max(both, _SPARE * passes / MOST_PASSES),
            cutting.stepdown * both,
        )
        if stepover < tool.radius:
            way_out = f"Give cut.stepover {at_least(stepover)} and cut.stepdown {at_least(stepdown)}."
    return failure("passes", f"{message} {way_out}", value, limit)


def _effort(site: Site, milling: Milling) -> tuple[int, int]:
    """Passes at a level, and blocks in all."""
    cavity, tool = milling.cavity, milling.mills[0]
    cutting, area = Miller(site, milling).cutting(tool), cavity.area
    if milling.channel:
        width = milling.channel.width - tool.diameter
    elif cavity.wall.inside:
        width = 2 * area.area / area.length
    else:
        width = site.blank_radius - 2 * area.area / area.length
    passes = step_count(width, min(cutting.stepover, tool.radius))
    segments = 4 if cavity.hole else sum(map(len, cavity.wall.rough_contours))
    helix = cavity.depth / (RAMP_SLOPE * math.pi * LEAST_ORBIT * tool.diameter) if cavity.wall.inside else 0
    levels = step_count(cavity.depth, cutting.stepdown)
    return passes, (passes * segments + _BLOCKS_A_PASS) * levels + round(helix)
