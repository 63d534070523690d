"""The manual's page of every key of a job file.

To renew it: python -m camgen.job.reference docs/job-reference.md
"""

import json
import re
import sys
from collections.abc import Iterator, Mapping
from dataclasses import Field, is_dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, NamedTuple, get_args, get_origin

from camgen.job.keys import JobKeys
from camgen.job.mechanisms import MECHANISMS, further_table, further_tables, mechanism
from camgen.job.tables import declared, required, without_none
from camgen.model.keys import Key

_TYPES = {bool: "true or false", int: "whole number", float: "number", str: "text", Path: "file name"}
_PAGES = {
    "gear_bearing": "gear-bearing",
    "drawing": "drawings",
    "errors": "accuracy",
    "tolerances": "accuracy",
}
_INTRODUCTION = """\
<!-- Made from the key definitions by: python -m camgen.job.reference docs/job-reference.md -->
# Job reference

A job is a [TOML](https://toml.io) file that describes one part in one set-up. It needs `part` and one
mechanism's table. Everything else has a default, and the report says what was assumed. `camgen new` lists
commented samples.

- Defaults and bounds are given here in mm. With `units = "inch"`, the job's own lengths are in inches and its
  feeds in inches a minute. Angles, torques and stresses keep their units.
- A default of "none" means that the thing is left out: no hole, no error, no check.
- Round things are given by diameter. A list's bounds apply to each item.
- `--set dotted.key=value` overrides a key for one run: `--set cut.stepover=0.8`.
- A file's name starts from the job's folder. Write `/` between folders, on Windows too.
- Keys are lower case. Choices take any letter case, and a space or `_` for `-`.
- The file may be UTF-8, UTF-16 or in a Windows code page, with any line ends. No-break spaces, quotes round a
  number and a Markdown code fence are passed over.
- An unknown key, a decimal comma or a unit after a number is refused, with the line put right where its
  meaning is clear. One run reports up to 20 mistakes. [Limits](limits.md) has the largest sizes.

For completion and checking in an editor that reads schemas for TOML, copy [job.schema.json](job.schema.json)
beside the job and begin the job with the line `#:schema job.schema.json`.
"""


class _Section(NamedTuple):
    name: str  # dotted; empty for the top level
    table: Any
    about: str


def reference_text() -> str:
    sections = [nested for section in _top_sections() for nested in _with_nested(section)]
    links = " · ".join(
        _link(section.name) for section in sections if re.fullmatch(r"\w+(\.NAME)?", section.name)
    )
    first: dict[Any, str] = {}
    pages = [_page(section, first.setdefault(section.table, section.name)) for section in sections]
    return "\n".join([_INTRODUCTION, f"Tables: {links}\n", *pages])


def _top_sections() -> Iterator[_Section]:
    yield _Section("", JobKeys, "These keys stand before the first table.")
    for table in MECHANISMS:
        parts = ", ".join(f'`"{part}"`' for part in mechanism(table).PARTS)
        yield _Section(table, mechanism(table).Parameters, f"For `part` = {parts}. {_see(table)}")
        for name in further_tables(table):
            yield _Section(name, further_table(table, name), f"Optional, beside `[{table}]`. {_see(name)}")


def _see(table: str) -> str:
    page = f"{_PAGES.get(table, table)}.md"
    return f"See [{page}]({page})."


def _with_nested(section: _Section) -> Iterator[_Section]:
    yield section
    for name, field in declared(section.table).items():
        if inner := _inner(section, name, field):
            yield from _with_nested(inner)


def _inner(outer: _Section, name: str, field: Field[Any]) -> _Section | None:
    kind, dotted = without_none(field.type), f"{outer.name}.{name}".removeprefix(".")
    if get_origin(kind) in (dict, Mapping):
        kind, dotted = get_args(kind)[1], f"{dotted}.NAME"
    return _Section(dotted, kind, field.metadata["key"].doc) if is_dataclass(kind) else None


def _page(section: _Section, first: str) -> str:
    """`first` is the first section with the same keys."""
    lines = [f"## [{section.name}]" if section.name else "## Top level", "", section.about, ""]
    if first != section.name:
        return "\n".join([*lines, f"The keys are those of {_link(first)}.\n"])
    lines += ["| Key | Type | Unit | Default | Bounds | Meaning |", "|---|---|---|---|---|---|"]
    for name, field in declared(section.table).items():
        key, inner = field.metadata["key"], _inner(section, name, field)
        meaning, _, default = key.doc.partition("Default: ")
        kind = f"table {_link(inner.name)}" if inner else _type(without_none(field.type))
        default = default.removesuffix(".") or ("" if inner else _default(field))
        cells = (f"`{name}`", kind, key.unit, default, _bounds(key), meaning.strip())
        lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
    return "\n".join(lines) + "\n"


def _link(name: str) -> str:
    anchor = re.sub(r"\W", "", name.lower())
    return f"[`{name}`](#{anchor})"


def _type(kind: Any) -> str:
    if get_origin(kind) is tuple:
        return f"list, each: {_type(get_args(kind)[0])}"
    return ", ".join(f'`"{member}"`' for member in kind) if issubclass(kind, StrEnum) else _TYPES[kind]


def _default(field: Field[Any]) -> str:
    if required(field):
        return "**required**"
    if field.default is None:
        return "none"
    return f"`{json.dumps(field.default).removesuffix('.0')}`"


def _bounds(key: Key) -> str:
    above, least, most = (
        None if bound is None else f"{bound:,.12g}" for bound in (key.above, key.least, key.most)
    )
    if least and most:
        return f"{least} to {most}"
    words = (("over", above), ("at least", least), ("up to", most))
    return ", ".join(f"{word} {bound}" for word, bound in words if bound)


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(reference_text().encode())
