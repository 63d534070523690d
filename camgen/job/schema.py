"""The JSON Schema of a job file, for editors.

To renew it: python -m camgen.job.schema docs/job.schema.json
"""

import json
import sys
from collections.abc import Mapping
from dataclasses import MISSING, Field, is_dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, get_args, get_origin

from camgen.job.keys import JobKeys
from camgen.job.mechanisms import MECHANISMS, further_table, further_tables, mechanism
from camgen.job.tables import CONVERTED, declared, required, without_none
from camgen.model.keys import MM_PER_INCH, Key

Schema = dict[str, Any]

_TYPES = {bool: "boolean", int: "integer", float: "number", str: "string", Path: "string"}


def schema_text() -> str:
    schema = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "camgen job", **_table(JobKeys)}
    for table in MECHANISMS:
        schema["properties"][table] = _table(mechanism(table).Parameters)
        for name in further_tables(table):
            schema["properties"][name] = _table(further_table(table, name))
            schema.setdefault("dependencies", {})[name] = [table]
    parts = {part for table in MECHANISMS for part in mechanism(table).PARTS}
    schema["properties"]["part"]["enum"] = sorted(parts)
    schema["oneOf"] = [{"required": [table]} for table in MECHANISMS]
    return json.dumps(schema, indent=1) + "\n"


def _table(table: Any) -> Schema:
    keys = declared(table)
    return {
        "type": "object",
        "properties": {name: _property(field) for name, field in keys.items()},
        "required": [name for name, field in keys.items() if required(field)],
        "additionalProperties": False,
    }


def _property(field: Field[Any]) -> Schema:
    key = field.metadata["key"]
    schema = {"description": key.doc + (f" [{key.unit}]" if key.unit else ""), **_value(field.type, key)}
    # An editor would put a default in mm into an inch job as it stands.
    if field.default not in (MISSING, None) and not is_dataclass(field.default) and key.unit not in CONVERTED:
        schema["default"] = field.default
    return schema


def _value(kind: Any, key: Key) -> Schema:
    kind = without_none(kind)
    if get_origin(kind) is tuple:
        return {"type": "array", "items": _value(get_args(kind)[0], key)}
    if get_origin(kind) in (dict, Mapping):
        return {"type": "object", "additionalProperties": _value(get_args(kind)[1], key)}
    if is_dataclass(kind):
        return _table(kind)
    if issubclass(kind, StrEnum):
        return {"enum": list(kind)}
    # The schema cannot see the job's units, so a length's bounds are the wider of mm and inch.
    scales = (1, MM_PER_INCH) if key.unit in CONVERTED else (1,)
    bounds = (("exclusiveMinimum", key.above, min), ("minimum", key.least, min), ("maximum", key.most, max))
    limits = {
        name: wider(bound / scale for scale in scales) for name, bound, wider in bounds if bound is not None
    }
    return {"type": _TYPES[kind], **limits}


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(schema_text().encode())
