"""Turns TOML tables into the dataclasses that declare them (see model/keys.py).

pydantic would do this, but importing it takes as long as planning a whole satellite.
"""

import json
import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, Field, dataclass, fields, is_dataclass
from enum import StrEnum
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin

from camgen.job.document import MOST_MISTAKES, Document, parse_value, shorten
from camgen.job.mending import mend, unpasted
from camgen.model.errors import KeyMistake
from camgen.model.keys import Key, Units

Table = TypeVar("Table")

CONVERTED = ("mm", "mm/min")
LONGEST_LIST = 1000
MOST_NAMED = 200  # tables of one kind, such as tools
_LARGEST_NUMBER = 1e12
_SPELLINGS = {"aluminum": "aluminium", "stainless-steel": "stainless", "inches": "inch", "in": "inch"}


class _Unusable(Exception):
    """A value cannot be used. With no text, its mistakes are on record already."""


def declared(table: Any) -> dict[str, Field[Any]]:
    return {field.name: field for field in fields(table) if "key" in field.metadata}


def required(field: Field[Any]) -> bool:
    return field.default is MISSING and field.default_factory is MISSING


def without_none(kind: Any) -> Any:
    if isinstance(kind, UnionType):
        (kind,) = (member for member in get_args(kind) if member is not NoneType)
    return kind


def suggest(word: str, known: Iterable[str], noun: str) -> str:
    from difflib import get_close_matches

    names = {name.lower(): name for name in known}
    if close := get_close_matches(word.lower()[:100], names, n=1):
        return f"Did you mean {names[close[0]]}?"
    return f"The {noun} are: {', '.join(names.values())}."


def choice(text: str) -> str:
    """One spelling for "Cast Iron", "cast_iron" and "CAST-IRON"."""
    word = re.sub(r"[\s_]+", "-", unicodedata.normalize("NFKC", text).strip().lower())
    return _SPELLINGS.get(word, word)


@dataclass(frozen=True)
class TableReader:
    document: Document
    units: Units = Units.MM

    def read(
        self, table: type[Table], values: object, path: str = "", beside: Iterable[str] = ()
    ) -> Table | None:
        """The table, or None with its mistakes added to the document. Keys `beside` are read by others."""
        try:
            return self._table(table, values, path, tuple(beside))
        except _Unusable as trouble:
            self._record(path, trouble)
            return None

    def _record(self, path: str, trouble: _Unusable) -> None:
        if trouble.args:
            self.document.complain(path, trouble.args[0])

    def _table(self, table: type[Table], values: object, path: str, beside: tuple[str, ...] = ()) -> Table:
        keys = declared(table)
        if not isinstance(values, Mapping):
            raise _Unusable(
                f"{_shown(values)} must be a table, with keys such as {', '.join(list(keys)[:3])}."
            )
        prefix = f"{path}." if path else ""
        before = self.document.troubles
        for name in values:
            if name not in keys and name not in beside:
                shown = len(self.document.mistakes) < MOST_MISTAKES
                hint = suggest(name, [*keys, *beside], "keys") if shown else ""
                self.document.complain(prefix + name, f"unknown key. {hint}")
        read = {}
        for name, field in keys.items():
            key = field.metadata["key"]
            try:
                if name in values:
                    read[name] = self._value(field.type, values[name], key, prefix + name)
                elif required(field):
                    raise _Unusable(f"missing, and it has no default. {key.doc}")
            except _Unusable as trouble:
                self._record(prefix + name, trouble)
        if self.document.troubles > before:
            raise _Unusable
        try:
            return table(**read)
        except KeyMistake as mistake:
            self.document.complain(prefix + mistake.key.removeprefix(prefix), mistake.problem)
            raise _Unusable from None

    def _value(self, kind: Any, value: object, key: Key, path: str) -> object:
        kind = without_none(kind)
        if get_origin(kind) is tuple:
            return self._list(get_args(kind)[0], value, key, path)
        if get_origin(kind) in (dict, Mapping):
            return self._named(get_args(kind)[1], value, key, path)
        if isinstance(kind, type) and is_dataclass(kind):
            return self._table(kind, value, path)
        if issubclass(kind, StrEnum):
            return _choice(kind, value)
        value = _requoted(kind, value)
        if kind in (int, float):
            return self._number(kind, value, key, path)
        if kind is Path:
            return self._file(value)
        if not isinstance(value, kind):
            raise _Unusable(
                f"{_shown(value)} must be {'true or false' if kind is bool else 'text in quotes'}."
            )
        return value

    def _file(self, value: object) -> Path:
        if not isinstance(value, str | Path) or not str(value).strip():
            raise _Unusable(f"{_shown(value)} must be a file's name in quotes.")
        # "\t" and "\n" in a Windows path are valid TOML, for a tab and a line break.
        if re.search(r"[\0-\x1f]", str(value)):
            raise _Unusable(f"{_shown(value)} has a backslash between double quotes. Write / in its place.")
        self.document.files.append(Path(self.document.name).parent / value)
        return self.document.files[-1]

    def _list(self, kind: Any, value: object, key: Key, path: str) -> tuple[object, ...]:
        if kind is str and not isinstance(value, list | tuple):
            # One name; or ["cam", "holes"] after --set, once a shell has taken out the quotes.
            listed = re.fullmatch(r"\[(.*)\]", str(value))
            value = [name.strip() for name in listed[1].split(",")] if listed else [value]
        if not isinstance(value, list | tuple):
            raise _Unusable(f"{_shown(value)} must be a list, such as [{_shown(value)}].")
        if len(value) > LONGEST_LIST:
            raise _Unusable(f"{len(value)} items are more than the limit of {LONGEST_LIST}.")
        return tuple(self._value(kind, item, key, path) for item in value)

    def _named(self, kind: Any, value: object, key: Key, path: str) -> dict[str, object]:
        if not isinstance(value, Mapping):
            raise _Unusable(f"{_shown(value)} must be a table. {key.doc}")
        if len(value) > MOST_NAMED:
            raise _Unusable(
                f"{len(value)} are more than the limit of {MOST_NAMED}. Keep those that are used."
            )
        read = {}
        for name, item in value.items():
            try:
                read[name] = self._value(kind, item, key, f"{path}.{name}")
            except _Unusable as trouble:
                self._record(f"{path}.{name}", trouble)
        return read

    def _number(self, kind: type, value: object, key: Key, path: str) -> float:
        if isinstance(value, str):
            raise _Unusable(self._not_a_number(value, path.rpartition(".")[2]))
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise _Unusable(f"{_shown(value)} must be a number.")
        if isinstance(value, float) and not math.isfinite(value):
            raise _Unusable(f"{value} must be a finite number.")
        scale = self.units.scale if key.unit in CONVERTED else 1
        unit = key.unit.replace("mm", "in") if scale != 1 else key.unit
        least = -_LARGEST_NUMBER if key.least is None else key.least
        most = _LARGEST_NUMBER if key.most is None else key.most
        for words, bound, holds in (
            ("more than", key.above, key.above is None or value > key.above / scale),
            ("at least", least, value >= least / scale),
            ("at most", most, value <= most / scale),
        ):
            if bound is not None and not holds:
                raise _Unusable(f"{_shown(value)} must be {words} {bound / scale:.6g} {unit}".rstrip() + ".")
        if kind is int and value != int(value):
            raise _Unusable(f"{value} must be a whole number.")
        return int(value) if kind is int else float(value) * scale

    def _not_a_number(self, text: str, name: str) -> str:
        slip = mend(unpasted(f"{name} = {text.strip()}"), self.units)
        if slip and re.match(r"[^=]*= [-+]?\d", slip.mended):
            return f"{_shown(text)} has {slip.cause}. {slip.advice}"
        return f"{_shown(text)} must be a number."


def _requoted(kind: type, value: object) -> object:
    """Quotes change nothing where the key leaves no doubt: "12" for a size, 12 for a layer's name."""
    if kind is str:
        return str(value) if type(value) is int else value
    if kind is not Path and isinstance(value, str) and re.fullmatch(r"\s*[-+.\w]+\s*", value):
        bare = parse_value(value.strip().lower())
        return bare if isinstance(bare, int | float) else value
    return value


def _choice(kind: type[StrEnum], value: object) -> StrEnum:
    for member in kind:
        if isinstance(value, str) and choice(value) == choice(member):
            return member
    raise _Unusable(f"{_shown(value)} must be one of: {', '.join(kind)}.")


def _shown(value: object) -> str:
    return shorten(json.dumps(value, ensure_ascii=False, default=str))
