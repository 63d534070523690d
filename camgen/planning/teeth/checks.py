"""Whether the job's cutters and workholding can make the teeth."""

import math
from collections.abc import Iterator

from camgen.model.report import Check, Figure, Report
from camgen.model.setup import TurnedSetup
from camgen.model.solid import Revolved
from camgen.model.tool import Tool, ToolKind
from camgen.model.turned import TurnedPart
from camgen.planning.feeds import cutting_checks, cutting_notice
from camgen.planning.teeth.passes import largest_ball
from camgen.planning.teeth.tools import ROOT_SHARE, Work, reaches, standard_diameter

HOLDER_GAP = 0.5  # mm over the tips
MOST_ROUGHING_PASSES = 200_000
SLOW_SPINDLE = 60.0  # m/min at the finisher's diameter, below which a speeder is worth a word


def assess(part: TurnedPart, setup: TurnedSetup) -> Report:
    if not reaches(part, part.mount.axis):
        message = "a cutter reaches into helical gaps only from the side, on the rotary. Leave out cut.axes."
        return Report(checks=(Check("reach", False, None, None, message),))
    work = Work(part, setup)
    largest = largest_ball(work.gaps.form)
    figures = (Figure("max_cutter_diameter", largest, "mm", "largest ball that fits the root"),)
    report = Report(figures, tuple(_finisher_checks(work, largest)))
    if not report.ok:
        return report
    checks = (
        *(check for tool in work.tools for check in (*_tool_checks(work, tool), *_collisions(work, tool))),
        *_too_many(work),
        *cutting_checks(work.tools, setup),
    )
    return report + Report(checks=checks, notices=tuple(_notices(work)))


def _finisher_checks(work: Work, largest: float) -> Iterator[Check]:
    usual = standard_diameter(ROOT_SHARE * largest)
    if not any(tool.kind is ToolKind.BALL for tool in work.setup.tools):
        message = f'the flanks need a ball cutter. Add a tool of kind = "ball" and diameter {usual:g} mm.'
        yield Check("cutter_diameter", False, None, largest, message)
        return
    tool, height = work.finisher, work.gaps.form.height
    fits = tool.diameter <= largest
    message = f"tools.{tool.name}.diameter is {tool.diameter:g} mm; the root takes {largest:.3f} mm at most."
    yield Check(
        "cutter_diameter", fits, tool.diameter, largest, message + ("" if fits else f" Give {usual:g} mm.")
    )
    if tool.shank_diameter > tool.diameter and tool.flute_length < height:
        message = (
            f"tools.{tool.name}.flute_length is {tool.flute_length:g} mm, so its wider shank would enter the "
            f"gap. Give {_up(height):g} mm, or a neck no wider than the flutes as its shank_diameter."
        )
        yield Check("flute_length", False, tool.flute_length, height, message)
    if work.allowance > max(tool.radius / 2, work.setup.tolerance):
        message = (
            f"cut.finish_allowance is {work.allowance:g} mm, too much for tools.{tool.name} in one pass. "
            f"Give at most {tool.radius / 2:g} mm."
        )
        yield Check("finish_allowance", False, work.allowance, tool.radius / 2, message)


def _tool_checks(work: Work, tool: Tool) -> Iterator[Check]:
    gap, depth = work.gaps.centre_gap, work.gaps.form.tip_radius - _lowest(work, tool)
    if tool.diameter > gap:
        message = (
            f"tools.{tool.name}.diameter is {tool.diameter:g} mm, and it must turn round in the centre gap of "
            f"{gap:g} mm. Take a smaller cutter, or widen the gap to {tool.diameter:g} mm."
        )
        yield Check("centre_gap", False, tool.diameter, gap, message)
    if tool.stickout < depth + HOLDER_GAP:
        message = (
            f"tools.{tool.name}.stickout is {tool.stickout:g} mm, so its holder would meet the tips. "
            f"Give at least {_up(depth + HOLDER_GAP):g} mm."
        )
        yield Check("stickout", False, tool.stickout, depth + HOLDER_GAP, message)


def _collisions(work: Work, tool: Tool) -> Iterator[Check]:
    """The cutter runs out past both faces at its full depth."""
    lowest = _lowest(work, tool)
    widths = {"cutter": tool.diameter, "shank": tool.shank_diameter, "holder": tool.holder_diameter}
    heights = {"cutter": lowest, "shank": lowest + tool.flute_length, "holder": lowest + tool.stickout}
    for body in work.setup.workholding:
        if not isinstance(body.solid, Revolved):
            continue
        start, _, end, radius = body.solid.section.bounds
        for piece, width in widths.items():
            reach = work.reach(tool) + width / 2
            if radius > heights[piece] and start < reach and end > -reach:
                message = (
                    f"the {piece} of tools.{tool.name} would meet the {body.name} as it runs out. Change "
                    f"{body.key}: within {_up(reach):g} mm of X0, nothing may be more than "
                    f"{-_up(-2 * heights[piece]):g} mm in diameter."
                )
                yield Check("run_out", False, 2 * radius, 2 * heights[piece], message)
                break


def _too_many(work: Work) -> Iterator[Check]:
    passes = work.gaps.form.count * sum(level.passes for each in work.roughing for level in each.levels)
    if passes > MOST_ROUGHING_PASSES:
        message = (
            f"roughing takes {passes} passes, and at most {MOST_ROUGHING_PASSES} are planned. "
            "Give larger cutters, or a larger cut.stepover and cut.stepdown."
        )
        yield Check("roughing_passes", False, passes, MOST_ROUGHING_PASSES, message)


def _notices(work: Work) -> Iterator[str]:
    setup, finisher = work.setup, work.finisher
    for tool in work.tools:
        yield from cutting_notice(tool, setup, work.cutting(tool))
    if unused := [f"tools.{tool.name}" for tool in setup.tools if tool not in work.tools]:
        yield f"The teeth have no use for {', '.join(unused)}."
    rpm = work.cutting(finisher).rpm
    if rpm == setup.machine.max_rpm and math.pi * finisher.diameter * rpm / 1000 < SLOW_SPINDLE:
        yield (
            f"At {rpm:g} rpm a cutter of {finisher.diameter:g} mm feeds slowly. With a spindle speeder, raise "
            "machine.max_rpm: the time falls in proportion."
        )
    if setup.cut.subprograms:
        yield "cut.subprograms has no effect on teeth: every pass is written out."


def _lowest(work: Work, tool: Tool) -> float:
    if tool is work.finisher:
        return work.gaps.form.root_radius
    return next(each.levels[-1].height for each in work.roughing if each.tool is tool)


def _up(length: float) -> float:
    return math.ceil(10 * length) / 10
