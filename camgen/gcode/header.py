"""What a program says about itself before its first block."""

from collections.abc import Mapping
from dataclasses import dataclass

from camgen.gcode.comments import comment_lines
from camgen.model.keys import Units
from camgen.model.machine import Machine
from camgen.model.post import Post
from camgen.model.tool import Tool
from camgen.model.wording import size_text
from camgen.version import VERSION


@dataclass(frozen=True, kw_only=True)
class Header:
    part: str
    stock: str
    work_zero: str
    notes: tuple[str, ...] = ()
    stops: tuple[str, ...] = ()  # what the operator does before stage 2, 3, ...
    units: Units = Units.MM
    program_number: int = 1001
    work_offset: str = "G54"
    subprograms: bool = False


def tool_title(tool: Tool, units: Units) -> str:
    title = f"dia {size_text(tool.diameter, units)} {tool.kind.noun}"
    return f"{title}, {tool.point_angle:g} deg" if tool.point_angle < 180 else title


def header_lines(
    header: Header,
    post: Post,
    machine: Machine,
    lowest: Mapping[Tool, float],
    minutes: float,
    notes: list[str],
) -> list[str]:
    """`lowest` gives each tool's lowest Z, in the order of use."""
    units = header.units
    entries = [
        ("Part", header.part),
        ("Stock", header.stock),
        (f"Work zero {header.work_offset}", header.work_zero),
        ("Machine", f"{machine.name}, {post.name} control, {units} program"),
    ]
    for tool, z in lowest.items():
        lengths = (
            f"flute length {size_text(tool.flute_length, units)}, stick-out {size_text(tool.stickout, units)}"
        )
        entries.append(
            (f"T{tool.number}", f"{tool_title(tool, units)}, {lengths}, Z min {size_text(z, units)}")
        )
    entries.append(("Lowest Z", size_text(min(lowest.values()), units)))
    entries.append(("Time", f"about {max(1, round(minutes))} min"))
    entries += [("Note", note) for note in (*header.notes, *notes, *post.notes)]
    entries.append(("Made by", f"camgen {VERSION}"))
    return [line for label, text in entries for line in comment_lines(label, text, post)]
