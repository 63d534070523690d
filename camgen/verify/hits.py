"""What the user is told when a tool meets something that it should not. Both simulations say it alike."""

from dataclasses import dataclass, replace

import numpy as np

from camgen.geometry.vectors import Floats
from camgen.model.report import Check
from camgen.model.tool import Tool
from camgen.verify.body import END_MILLS, Section
from camgen.verify.findings import Finding, judge
from camgen.verify.table import MoveTable


@dataclass(frozen=True)
class Contact:
    depth: float  # of the stock above the body's end
    move: int
    position: Floats

    def finding(self, table: MoveTable, message: str) -> Finding:
        return Finding(self.depth, message, int(table.line[self.move]), self.position)


def rapid_through(table: MoveTable, hit: Contact, tool: Tool, section: Section, name: str) -> Finding:
    message = (
        f"A rapid takes the {section.name} of T{tool.number} through {name}, {hit.depth:.3f} mm "
        f"deep{dog_leg_note(table, hit.move)}. Retract first, or make it a feed move."
    )
    return hit.finding(table, message)


def dog_leg_note(table: MoveTable, move: int) -> str:
    return " (each axis may run at its own speed)" if np.count_nonzero(table.travel[move]) > 1 else ""


def shank_in_stock(table: MoveTable, hit: Contact, tool: Tool, section: Section, name: str) -> Finding:
    message = (
        f"The {section.name} of T{tool.number} runs {hit.depth:.3f} mm deep into {name}. "
        f"{section.key} is {section.bottom:g} mm: give over {section.bottom + hit.depth:.3f} mm."
    )
    return hit.finding(table, message)


def past_the_flutes(table: MoveTable, hits: list[tuple[Tool, Contact]]) -> Check:
    """The check `flute_length`, from the stock that each tool meets above its flutes."""
    passed = "No cut is deeper than the flutes."
    if not hits:
        return judge("flute_length", [], 0.0, passed)
    tool, hit = max(hits, key=lambda each: each[1].depth)
    depth = tool.flute_length + hit.depth
    message = (
        f"T{tool.number} cuts {depth:.3f} mm deep, and tools.{tool.name}.flute_length is "
        f"{tool.flute_length:g} mm. Use a tool with at least {depth:.3f} mm of flute."
    )
    return judge(
        "flute_length", [replace(hit, depth=depth).finding(table, message)], tool.flute_length, passed
    )


def plunging(table: MoveTable, hit: Contact, tool: Tool) -> Finding:
    way_out = "Ramp or helix in, or go down beside it" if tool.kind in END_MILLS else "Drill first"
    return hit.finding(table, f"{_named(tool)} plunges {hit.depth:.3f} mm into solid stock. {way_out}.")


def idle_cut(table: MoveTable, hit: Contact, name: str) -> Finding:
    state = "stopped" if table.rpm[hit.move] == 0 else "reversed"
    return hit.finding(
        table, f"The tool cuts {name} with the spindle {state}. Give S and M03 before this line."
    )


def dragged(table: MoveTable, hit: Contact, tool: Tool) -> Finding:
    return hit.finding(table, f"{_named(tool)} moves sideways through stock. Call an end mill for this cut.")


def _named(tool: Tool) -> str:
    return f"T{tool.number} (tools.{tool.name}, {tool.kind})"
