"""Whether the job's cutters and workholding can make the teeth."""

import math
from collections.abc import Iterator

from camgen.model.report import Check, Figure, Report
from camgen.model.setup import TurnedSetup
from camgen.model.tool import Tool, ToolKind
from camgen.model.turned import TurnedPart
from camgen.planning.heights import HOLDER_GAP
from camgen.planning.teeth.passes import largest_ball
from camgen.planning.teeth.tools import ROOT_SHARE, Work, reaches, standard_diameter
from camgen.planning.tooling import use_report
from camgen.planning.wording import at_least, at_most, failure, size

MOST_ROUGHING_PASSES = 200_000
SLOW_SPINDLE = 60.0  # m/min at the finisher's diameter, below which a speeder is worth a word


def assess(part: TurnedPart, setup: TurnedSetup) -> Report:
    if not reaches(part, part.mount.axis):
        message = "A cutter reaches into helical gaps only from the side, on the rotary. Leave out cut.axes."
        return Report(checks=(failure("reach", message),))
    work = Work(part, setup)
    largest = largest_ball(work.gaps.form)
    figures = (Figure("max_cutter_diameter", largest, "mm", "largest ball that fits the root"),)
    report = Report(figures, tuple(_finisher_checks(work, largest)))
    if not report.ok:
        return report
    checks = (
        *(check for tool in work.tools for check in (*_tool_checks(work, tool), *_collisions(work, tool))),
        *_too_many(work),
    )
    use = use_report({tool: work.cutting(tool) for tool in work.tools}, setup)
    return report + Report(checks=checks) + use + Report(notices=tuple(_notices(work)))


def _finisher_checks(work: Work, largest: float) -> Iterator[Check]:
    usual = size(standard_diameter(ROOT_SHARE * largest))
    if not any(tool.kind is ToolKind.BALL for tool in work.setup.tools):
        message = f'The flanks need a ball cutter. Add a tool of kind = "ball" and diameter {usual}.'
        yield failure("cutter_diameter", message, None, largest)
        return
    tool, height = work.finisher, work.gaps.form.height
    fits = tool.diameter <= largest
    message = f"tools.{tool.name}.diameter is {size(tool.diameter)}, and the root takes {at_most(largest)}."
    yield Check(
        "cutter_diameter", fits, tool.diameter, largest, message + ("" if fits else f" Give {usual}.")
    )
    if tool.shank_diameter > tool.diameter and tool.flute_length < height:
        message = (
            f"tools.{tool.name}.flute_length is {size(tool.flute_length)}, so its wider shank would enter "
            f"the gap. Give {at_least(height)}, or a neck no wider than the flutes as its shank_diameter."
        )
        yield failure("flute_length", message, tool.flute_length, height)
    if work.allowance > max(tool.radius / 2, work.setup.tolerance):
        message = (
            f"cut.finish_allowance is {size(work.allowance)}, too much for tools.{tool.name} in one pass. "
            f"Give {at_most(tool.radius / 2)}."
        )
        yield failure("finish_allowance", message, work.allowance, tool.radius / 2)


def _tool_checks(work: Work, tool: Tool) -> Iterator[Check]:
    gap, stickout = work.gaps.centre_gap, work.gaps.form.tip_radius - _lowest(work, tool) + HOLDER_GAP
    if tool.diameter > gap:
        message = (
            f"tools.{tool.name}.diameter is {size(tool.diameter)}, and it must turn round in the centre gap "
            f"of {size(gap)}. Take a smaller cutter, or widen the gap to {size(tool.diameter)}."
        )
        yield failure("centre_gap", message, tool.diameter, gap)
    if tool.stickout < stickout:
        message = (
            f"tools.{tool.name}.stickout is {size(tool.stickout)}, so its holder would meet the tips. "
            f"Give {at_least(stickout)}."
        )
        yield failure("stickout", message, tool.stickout, stickout)


def _collisions(work: Work, tool: Tool) -> Iterator[Check]:
    """The cutter runs out past both faces at its full depth."""
    lowest = _lowest(work, tool)
    pieces = (
        ("flutes", tool.diameter, lowest),
        ("shank", tool.shank_diameter, lowest + tool.flute_length),
        ("holder", tool.holder_diameter, lowest + tool.stickout),
    )
    for body in work.setup.workholding:
        start, _, end, radius = body.solid.section.bounds
        for piece, width, height in pieces:
            reach = work.reach(tool) + width / 2
            if radius > height and start < reach and end > -reach:
                message = (
                    f"The {piece} of tools.{tool.name} would meet the {body.name} as it runs out. Change "
                    f"{body.key}: within {size(reach, math.ceil)} of X0, workholding may be "
                    f"{at_most(2 * height)} in diameter."
                )
                yield failure("run_out", message, 2 * radius, 2 * height)
                break


def _too_many(work: Work) -> Iterator[Check]:
    passes = work.gaps.form.count * work.roughing_passes
    if passes > MOST_ROUGHING_PASSES:
        message = (
            f"Roughing takes {passes} passes, and at most {MOST_ROUGHING_PASSES} are planned. "
            "Give larger cutters, or a larger cut.stepover and cut.stepdown."
        )
        yield failure("roughing_passes", message, passes, MOST_ROUGHING_PASSES)


def _notices(work: Work) -> Iterator[str]:
    setup, finisher = work.setup, work.finisher
    rpm = work.cutting(finisher).rpm
    if rpm == setup.machine.max_rpm and math.pi * finisher.diameter * rpm / 1000 < SLOW_SPINDLE:
        yield (
            f"At {rpm:g} rpm a cutter of {size(finisher.diameter)} feeds slowly. With a spindle speeder, "
            "raise machine.max_rpm: the time falls in proportion."
        )
    if setup.cut.subprograms:
        yield "cut.subprograms has no effect on teeth: every pass is written out."


def _lowest(work: Work, tool: Tool) -> float:
    if tool is work.finisher:
        return work.gaps.form.root_radius
    return next(each.levels[-1].height for each in work.roughing if each.tool is tool)
