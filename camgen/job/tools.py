"""The job's tool tables, with what they leave out filled in."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from itertools import count

from camgen.job.keys import ToolKeys
from camgen.model.tool import Tool, standard_tool

# The sizes that decide whether a tool collides: a guess at one must not pass unremarked.
_CLEARANCE_SIZES = ("flute_length", "stickout", "holder_diameter")


def listed_tools(tables: Mapping[str, ToolKeys]) -> tuple[tuple[Tool, ...], tuple[str, ...]]:
    """The tools, and notices of what was assumed."""
    taken = {table.number for table in tables.values()}
    free = (number for number in count(1) if number not in taken)
    tools, notices = [], []
    for name, table in tables.items():
        tool = _completed(standard_tool(name, table.number or next(free), table.kind, table.diameter), table)
        tools.append(tool)
        guesses = [
            f"{size} {getattr(tool, size):g} mm" for size in _CLEARANCE_SIZES if not getattr(table, size)
        ]
        if guesses:
            notices.append(f"Assumed for tools.{name}: {', '.join(guesses)}.")
    return tuple(tools), tuple(notices)


def _completed(standard: Tool, table: ToolKeys) -> Tool:
    flute_length = table.flute_length or min(standard.flute_length, table.stickout or standard.flute_length)
    given = {name: value for name, value in asdict(table).items() if value is not None}
    return replace(standard.with_flutes(flute_length), **given)
