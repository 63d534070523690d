"""Speeds, feeds and depths of cut, for every planner.

The figures are cautious starting points for carbide mills and high-speed-steel drills and reamers.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from camgen.model.report import Check, Report
from camgen.model.setup import Material, Setup
from camgen.model.tool import Tool, ToolKind

MILLS = (ToolKind.FLAT, ToolKind.BALL)
ENTRY_FEED_SHARE = 0.6  # of the feed, on ramps and where the cutter is buried to its full width
LINK_FEED = 3000.0  # mm/min, through air at depth
BALL_CHIP_SHARE = 0.7  # a ball's tip has little room for chips
DEEP_CUT = 2.5  # diameters: the usual length of the flutes
BORING_FEED = 0.08  # mm a turn
MOST_FEED_A_TURN = 0.35  # mm, for drills and reamers


class _Data(NamedTuple):
    milling_speed: float  # m/min
    drilling_speed: float  # m/min
    chip: float  # feed per tooth; this and the next two are shares of the diameter
    stepover: float
    stepdown: float  # light enough for a slot
    deep_stepover: float  # light enough for a depth of DEEP_CUT


_DATA = {
    Material.STEEL: _Data(120, 22, 0.004, 0.25, 0.5, 0.1),
    Material.HARDENED_STEEL: _Data(50, 8, 0.0025, 0.08, 0.2, 0.03),
    Material.STAINLESS: _Data(80, 12, 0.003, 0.2, 0.4, 0.07),
    Material.CAST_IRON: _Data(110, 22, 0.005, 0.3, 0.5, 0.12),
    Material.ALUMINIUM: _Data(300, 70, 0.007, 0.4, 0.75, 0.2),
    Material.BRASS: _Data(200, 45, 0.006, 0.35, 0.6, 0.15),
    Material.ACETAL: _Data(250, 50, 0.008, 0.4, 1.0, 0.25),
}


@dataclass(frozen=True)
class Cutting:
    """How hard one tool is worked."""

    rpm: float
    feed: float
    link_feed: float
    stepover: float
    stepdown: float

    @property
    def entry_feed(self) -> float:
        return self.feed * ENTRY_FEED_SHARE


def cutting_data(
    tool: Tool, setup: Setup[Any, Any], *, depth: float | None = None, deep: float | None = None
) -> Cutting:
    """The job's own values where it gives them; else from material and tool, within the machine's limits.

    `depth` is how deep a ball or a cone is buried as it moves sideways: a shallow cut is made on a smaller
    diameter, so faster.
    `deep` is the depth to be cleared by a path that never buries the cutter. The steps are then narrow, and
    as deep as the flutes; where less than their length is needed, they are somewhat wider.
    """
    data, machine = _DATA[setup.stock.material], setup.machine
    given_rpm, given_feed = _given(tool, setup)
    speed, feed_a_turn = _rates(tool, data)
    usual_rpm = _two_figures(1000 * speed / (math.pi * _cutting_diameter(tool, depth)))
    rpm = given_rpm or min(usual_rpm, machine.max_rpm)
    feed = given_feed or min(max(_two_figures(rpm * feed_a_turn), 1.0), machine.max_feed)
    largest = max((other.diameter for other in setup.tools if other.kind in MILLS), default=tool.diameter)
    share = min(tool.diameter / largest, 1.0)
    stepover, stepdown = data.stepover * tool.diameter, min(data.stepdown * tool.diameter, tool.flute_length)
    if deep:
        stepdown = tool.flute_length
        slenderness = min(deep, stepdown, setup.cut.stepdown or deep) / (DEEP_CUT * tool.diameter)
        stepover = min(stepover, _two_figures(data.deep_stepover * tool.diameter / math.sqrt(slenderness)))
    return Cutting(
        rpm=rpm,
        feed=feed,
        link_feed=max(feed, min(LINK_FEED, machine.max_feed)),
        stepover=_step(setup.cut.stepover, stepover, share),
        stepdown=_step(setup.cut.stepdown, stepdown, share),
    )


def cutting_report(cuttings: Mapping[Tool, Cutting], setup: Setup[Any, Any], work: str = "") -> Report:
    """For the tools that have work: what was assumed, and what the machine cannot run."""
    notices = (one for tool, cutting in cuttings.items() for one in _assumed(tool, setup, cutting, work))
    return Report(checks=_too_fast(cuttings, setup), notices=tuple(notices))


def _assumed(tool: Tool, setup: Setup[Any, Any], cutting: Cutting, work: str) -> tuple[str, ...]:
    given_rpm, given_feed = _given(tool, setup)
    capped = " (the machine's top speed)" if cutting.rpm == setup.machine.max_rpm else ""
    assumed = [] if given_rpm else [f"speed {cutting.rpm:g} rpm{capped}"]
    assumed += [] if given_feed else [f"feed {cutting.feed:g} mm/min"]
    if tool.kind in MILLS:
        assumed += [] if cutting.stepover == setup.cut.stepover else [f"stepover {cutting.stepover:.3g} mm"]
        assumed += [] if cutting.stepdown == setup.cut.stepdown else [f"stepdown {cutting.stepdown:.3g} mm"]
    if not assumed:
        return ()
    who = f"tools.{tool.name} {work}".rstrip()
    return (f"Assumed for {who} in {setup.stock.material}: {', '.join(assumed)}.",)


def _too_fast(tools: Iterable[Tool], setup: Setup[Any, Any]) -> tuple[Check, ...]:
    """A failed check for each speed or feed of the job's own that the machine cannot run."""
    checks = {}
    for tool in tools:
        rpm, feed = _given(tool, setup)
        for name, word, own, value, limit, unit in (
            ("spindle_speed", "rpm", tool.rpm, rpm, setup.machine.max_rpm, "rpm"),
            ("feed", "feed", tool.feed, feed, setup.machine.max_feed, "mm/min"),
        ):
            if value and value > limit:
                key = f"tools.{tool.name}.{word}" if own else f"cut.{word}"
                message = f"{key} is {value:g} {unit}, more than the machine can run."
                message += f" Give at most {limit:g} {unit}."
                checks[key] = Check(name, False, value, limit, message)
    return tuple(checks.values())


def _given(tool: Tool, setup: Setup[Any, Any]) -> tuple[float | None, float | None]:
    """The [cut] table's speed and feed are for milling: they would burn a drill or a reamer."""
    if tool.kind in MILLS:
        return tool.rpm or setup.cut.rpm, tool.feed or setup.cut.feed
    return tool.rpm, tool.feed


def _rates(tool: Tool, data: _Data) -> tuple[float, float]:
    """Cutting speed in m/min, and feed in mm a turn."""
    chip = data.chip * tool.diameter
    match tool.kind:
        case ToolKind.DRILL | ToolKind.TAP:
            return data.drilling_speed, min(4 * chip, MOST_FEED_A_TURN)
        case ToolKind.SPOT:
            return data.drilling_speed * 1.5, min(2 * chip, MOST_FEED_A_TURN)
        case ToolKind.REAMER:
            return data.drilling_speed / 2, min(6 * chip, MOST_FEED_A_TURN)
        case ToolKind.BORING:
            return data.milling_speed * 0.8, BORING_FEED
        case ToolKind.BALL:
            return data.milling_speed, chip * BALL_CHIP_SHARE * tool.flutes
        case _:
            return data.milling_speed, chip * tool.flutes


def _cutting_diameter(tool: Tool, depth: float | None) -> float:
    if tool.kind not in (ToolKind.BALL, ToolKind.SPOT) or depth is None or depth >= tool.radius:
        return tool.diameter
    if tool.kind is ToolKind.SPOT:
        return 2 * depth * math.tan(math.radians(tool.point_angle / 2))
    return max(2 * math.sqrt(max(depth, 0) * (tool.diameter - depth)), tool.radius)


def _step(given: float | None, usual: float, share: float) -> float:
    """The job's step suits its largest mill. A smaller one takes its share of that, or its usual step."""
    return usual if given is None else min(given, max(given * share, usual))


def _two_figures(value: float) -> float:
    unit = 10.0 ** (math.floor(math.log10(value)) - 1)
    return round(round(value / unit) * unit, 6)
