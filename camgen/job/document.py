"""A TOML file as a user wrote it: its values, where each stands, and all its mistakes at once."""

import re
import tomllib
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from camgen.job.mending import mend, unpasted
from camgen.job.text import read_text
from camgen.model.errors import InputError
from camgen.model.keys import Units

MOST_MISTAKES = 20
MEGABYTES = 1
MOST_CHARACTERS = 100_000  # the text is parsed anew after each mistake
LONGEST_LINE = 10_000
DEEPEST_KEY = 32  # tomllib's time and memory grow with the square of a key's parts
_LONGEST_SHOWN = 120
_HEADER = re.compile(r"\s*+\[++([^\]]++)\]")
_ASSIGNMENT = re.compile(r"\s*+([^=#\[]++)=")
_PLACE = re.compile(r"\s*\(at (?:line (\d+), column \d+|end of document)\)")
_INCH = re.compile(r"[^=]*=\W*in", re.IGNORECASE)


@dataclass
class Document:
    name: str
    text: str
    values: dict[str, Any] = field(default_factory=dict)
    overridden: set[str] = field(default_factory=set)
    mistakes: list[str] = field(default_factory=list)
    troubles: int = 0  # how many values could not be used
    unread: set[str] = field(default_factory=set)
    files: list[Path] = field(default_factory=list)  # those that its keys name

    @cached_property
    def key_lines(self) -> dict[str, int]:
        lines: dict[str, int] = {}
        table = ""
        for number, line in enumerate(self.text.split("\n"), 1):
            if header := _HEADER.match(line):
                table = _plain(header[1]) + "."
                lines.setdefault(table[:-1], number)
            elif assignment := _ASSIGNMENT.match(line):
                lines.setdefault(table + _plain(assignment[1]), number)
        return lines

    def override(self, dotted: str, value: object) -> None:
        *tables, last = dotted.split(".")
        table = self.values
        for name in tables:
            table = table.setdefault(name, {})
            if not isinstance(table, dict):
                raise InputError(f"--set {dotted}: {name} is a value, not a table, so it has no keys.")
        table[last] = value
        self.overridden.add(dotted)

    def complain(self, key: str, problem: str) -> None:
        """Not of a key whose line could not be read: that is on record, and it only seems to be missing."""
        self.troubles += 1
        if key not in self.unread:
            self.mistakes.append(self.describe(key, problem))

    def describe(self, key: str, problem: str) -> str:
        return f"{self.name}{self._place(key)}: {key}: {problem}"

    def refuse_mistakes(self) -> None:
        if self.mistakes:
            more = len(self.mistakes) - MOST_MISTAKES
            raise InputError("\n".join(self.mistakes[:MOST_MISTAKES] + [f"and {more} more"] * (more > 0)))

    def _place(self, key: str) -> str:
        if any(f"{key}.".startswith(f"{given}.") or given.startswith(f"{key}.") for given in self.overridden):
            return " (--set)"
        while key and key not in self.key_lines:
            key = key.rpartition(".")[0]
        return f", line {self.key_lines[key]}" if key else ""


def read_document(path: Path) -> Document:
    return parse(str(path), read_text(path, MEGABYTES))


def parse(name: str, text: str) -> Document:
    """Reads on past a line that it can mend, so that one run shows every mistake."""
    _refuse_too_large(name, text)
    document = Document(name, unpasted(text))
    lines = document.text.split("\n")
    units_line = document.key_lines.get("units")
    units = Units.INCH if units_line and _INCH.match(lines[units_line - 1]) else Units.MM
    while len(document.mistakes) < MOST_MISTAKES:
        try:
            document.values = tomllib.loads("\n".join(lines))
            return document
        except tomllib.TOMLDecodeError as error:
            if not _get_past(error, lines, document, units):
                break
        except (RecursionError, ValueError):
            document.mistakes.append(f"{name}: a value is nested too deeply or has too many digits.")
            break
    raise InputError("\n".join(document.mistakes))


def parse_value(text: str) -> object:
    """A TOML value, or else the bare string."""
    try:
        values = tomllib.loads(f"value = {text}")
    except (ValueError, RecursionError):
        return text.strip()
    return values["value"] if len(values) == 1 else text


def shorten(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "..."


def _refuse_too_large(name: str, text: str) -> None:
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"{name}: longer than the limit of {MOST_CHARACTERS:,} characters. Is it the right file?"
        )
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > LONGEST_LINE:
            raise InputError(f"{name}, line {number}: longer than the limit of {LONGEST_LINE:,} characters.")
        key = _HEADER.match(line) or _ASSIGNMENT.match(line)
        if key and key[1].count(".") >= DEEPEST_KEY:
            raise InputError(f"{name}, line {number}: a key has more than the limit of {DEEPEST_KEY} parts.")


def _get_past(error: tomllib.TOMLDecodeError, lines: list[str], document: Document, units: Units) -> bool:
    place = _PLACE.search(str(error))
    index = int(place[1]) - 1 if place and place[1] else len(lines) - 1
    line = lines[index]
    where = f"{document.name}, line {index + 1}: {shorten(line.strip())}"
    if slip := mend(line, units):
        document.mistakes.append(f"{where}: {slip.cause}. {slip.advice}")
        if slip.sure:
            lines[index] = slip.mended
            return True
    else:
        reason = _PLACE.sub("", str(error)).replace("Cannot overwrite a value", "The key is given twice")
        document.mistakes.append(f"{where}: not valid TOML. {reason}.")
    # Only a whole statement can be dropped without making the lines after it look wrong too.
    lines[index] = ""
    document.unread |= {key for key, number in document.key_lines.items() if number == index + 1}
    return bool(_ASSIGNMENT.match(line))


def _plain(dotted: str) -> str:
    return ".".join(part.strip().strip("\"'") for part in dotted.split("."))
