"""The rows and lengths of a CSV file, however a spreadsheet or a measuring machine saved it."""

import csv
import io
import re
import unicodedata
from typing import NamedTuple

from camgen.job.mending import MM_IN
from camgen.model.errors import InputError

DELIMITERS = "\t;,| "  # a comma may be a decimal mark, so it yields to the first two

_DASHES = str.maketrans("−–—‐‑", "-----")
_LONGEST_NUMBER = 60
_LENGTH = re.compile(
    r"""'?[ø⌀]?\ ?(?P<sign>[-+(]?)\ ?(?P<digits>\d+[.,]?\d*|[.,]\d+)(?P<power>e[-+]?\d{1,3})?
    (?P<after>[-)]?)\ ?(?P<unit>\D*)""",
    re.VERBOSE,
)
# Beside a decimal mark, the other mark can only group thousands.
_THOUSANDS = re.compile(r"(?<=\d)(?:[,' ](?=\d{3}\.\d)|[.' ](?=\d{3},\d))")


class Row(NamedTuple):
    line: int
    cells: list[str]  # `plain`, without the empty ones at the end
    width: int  # with those


def plain(text: str) -> str:
    """Lower case, with one kind of space, dash and digit, and nothing invisible."""
    if not text.isascii():
        seen = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
        text = unicodedata.normalize("NFKC", seen).translate(_DASHES).replace("μ", "µ")
    return " ".join(text.lower().split())


def read_rows(name: str, text: str, delimiter: str) -> list[Row]:
    """Those that hold anything."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1
    try:
        for raw in reader:
            cells = [plain(cell) for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                rows.append(Row(line, cells, len(raw)))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, line {line}: not CSV: {error}. Is it the right file?") from None
    return rows


def millimetres(cell: str, scale: float) -> float | None:
    """A `plain` cell's length, or None if it is none. `scale` applies unless the cell has its own unit.

    A lone comma or point is the decimal mark: nothing that is measured here is a thousand units long.
    """
    cell = _THOUSANDS.sub("", cell.removeprefix('="').removesuffix('"') if cell.startswith("=") else cell)
    found = _LENGTH.fullmatch(cell) if len(cell) <= _LONGEST_NUMBER else None
    if not found or (found["unit"] and found["unit"] not in MM_IN):
        return None
    sign = {"": 1, "+": 1, "-": -1, "()": -1}.get(found["sign"] + found["after"])
    if sign is None:
        return None
    number = float(found["digits"].replace(",", ".") + (found["power"] or ""))
    return sign * number * MM_IN.get(found["unit"], scale)
