"""A measuring machine's table of circles: a header that names X and Y, then a row for each circle."""

import re
from dataclasses import dataclass
from pathlib import Path

from camgen.drives.cycloidal.accuracy.measured import Kind, Reading, Readings
from camgen.job.document import shorten
from camgen.job.mending import MM_IN
from camgen.job.spreadsheet import DELIMITERS, Row, millimetres, read_rows
from camgen.job.text import read_bytes, read_text
from camgen.model.errors import InputError
from camgen.model.keys import LONGEST, Units

MEGABYTES = 1
_EXAMPLE = "feature,x,y,diameter"
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_WORD = re.compile(r'[^\W\d_]+|[#⌀"]')
_ACTUAL = "act|actual|meas|measured|ist|факт|изм"
_BESIDE = f"(?:cent(?:er|re)|pos|position|coord|c|{_ACTUAL})?"
_NOT_MEASURED = re.compile(r"nom|nominal|target|soll|ном|dev|deviation|delta|abw|откл|error|tol|tolerance")
_SATELLITE = "satellite|sat|dis[ck]|scheibe|сателлит|диск"
# What a word in a heading makes of its column. The first that fits decides.
_ROLES = {
    "x": f"{_BESIDE}[xх]{_BESIDE}",
    "y": f"{_BESIDE}[yу]{_BESIDE}",
    "diameter": "d|dia|diam|di[aá]m[eè]t(?:er|re|ro)|durchmesser|[ø⌀]|диаметр",
    "radius": "r|rad|radius|радиус",
    "satellite": _SATELLITE,
    "unit": "units?",
    "label": "feature|name|label|type|kind|element|id|no|nr|number|#|holes?|pins?",
}
_LENGTHS = ("x", "y", "diameter", "radius")
_KINDS = {
    Kind.BORE: "bore",
    Kind.AXIS: "axis|shaft",
    Kind.HOLE: "holes?|отверстие",
    Kind.PIN: "pins?|палец",
}
_SATELLITE_NUMBER = re.compile(rf"\b(?:{_SATELLITE})[\W_]*(\d{{1,6}})")
_WHOLE_NUMBER = re.compile(r"(?<![\d.,])(\d{1,6})(?:[.,]0+)?(?![\d.,])")
_SUMMARY = re.compile(r"(?:grand )?(?:totals?|sum|mean|average|min|max|minimum|maximum|range|count)\b")


def read_measurements(path: Path, units: Units) -> Readings:
    """Lengths are in `units` unless a heading, a row or a cell names others."""
    if read_bytes(path, MEGABYTES).startswith(_WORKBOOKS):
        raise InputError(f"{path}: this is a workbook, not text. Save the sheet as CSV.")
    name, text = str(path), read_text(path, MEGABYTES)
    for delimiter in filter(text.__contains__, DELIMITERS):
        rows = read_rows(name, text, delimiter)
        if any(_is_header(row) for row in rows):
            return Readings(name, _readings(name, rows, delimiter, units))
    problem = "no header names the columns X and Y" if text.strip() else "the file is empty"
    raise InputError(f"{name}: {problem}. Above the numbers, put a line such as: {_EXAMPLE}")


def _readings(name: str, rows: list[Row], delimiter: str, units: Units) -> tuple[Reading, ...]:
    """Holes and pins may each have a header of their own. All above the first is a title."""
    header, readings = None, []
    for row in rows:
        if row.cells[0].startswith(("# ", "//")) and not _is_header(row):
            continue
        if _is_header(row):
            header = _Header.of(name, row, delimiter, units)
        elif header and (reading := header.read(row)):
            readings.append(reading)
    if not readings:
        raise InputError(f"{name}: no circles under the header. Give a row for each hole or pin.")
    return tuple(readings)


def _has(pattern: str | re.Pattern[str], text: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in _WORD.findall(text))


def _role(heading: str) -> str | None:
    if len(heading) > 60 or _has(_NOT_MEASURED, heading):
        return None
    return next((role for role, pattern in _ROLES.items() if _has(pattern, heading)), None)


def _is_header(row: Row) -> bool:
    named = (cell for cell in row.cells if not {"x", "y", "х", "у"}.isdisjoint(cell))
    return {"x", "y"} <= {_role(cell) for cell in named}


def _kind(text: str) -> Kind | None:
    kinds = [kind for kind, pattern in _KINDS.items() if _has(pattern, text)]
    return kinds[0] if len(kinds) == 1 else None


@dataclass
class _Header:
    name: str
    row: Row
    delimiter: str
    columns: dict[str, int]  # by role
    labels: list[int]
    scales: dict[str, float]  # by role

    @staticmethod
    def of(name: str, row: Row, delimiter: str, units: Units) -> "_Header":
        roles, columns = [_role(cell) for cell in row.cells], {}
        for role in dict.fromkeys(role for role in roles if role and role != "label"):
            places = [place for place, each in enumerate(roles) if each == role]
            places = [place for place in places if _has(_ACTUAL, row.cells[place])] or places
            if len(places) > 1:
                listed = " and ".join(f'{place + 1} ("{row.cells[place]}")' for place in places[:2])
                way_out = 'Keep one, or add "actual" to the heading of the measured one'
                raise InputError(
                    f"{name}, line {row.line}: columns {listed} could both be {role}. {way_out}."
                )
            columns[role] = places[0]
        if "diameter" in columns:
            columns.pop("radius", None)
        labels = [place for place, role in enumerate(roles) if role == "label"]
        first = [0] if roles[0] is None and not _has(_NOT_MEASURED, row.cells[0]) else []
        header = _Header(name, row, delimiter, columns, labels or first, dict.fromkeys(_LENGTHS, units.scale))
        header._take_units(row)
        return header

    def read(self, row: Row) -> Reading | None:
        """None for a row that is no circle: units, a section's title, a summary or a footer."""
        label = " ".join(row.cells[place] for place in self.labels if place < len(row.cells))
        cells = [self._cell(row, role) for role in _LENGTHS]
        if _SUMMARY.match(label or row.cells[0]):
            return None
        if all(millimetres(cell, 1) is None for cell in cells) and not self._names_a_circle(row, label):
            if all(cell.strip("()[]") in MM_IN for cell in cells if cell):
                self._take_units(row)
            return None
        self._require_in_line(row)
        x, y = self._length(row, "x"), self._length(row, "y")
        sized = next((role for role in ("diameter", "radius") if self._cell(row, role)), None)
        diameter = self._length(row, sized) * (2 if sized == "radius" else 1) if sized else None
        if not sized:
            self._require_no_unknown_size(row)
        headings = " ".join(self.row.cells[place] for place in self.labels)
        kind = _kind(label) or (None if sized else _kind(headings))
        numbers = _WHOLE_NUMBER.findall(_SATELLITE_NUMBER.sub("", label))
        number = int(numbers[-1]) if numbers else None
        return Reading(row.line, complex(x, y), diameter, kind, number, self._satellite(row, label))

    def _names_a_circle(self, row: Row, label: str) -> bool:
        return len(row.cells) > 1 and bool(_kind(label) and _WHOLE_NUMBER.search(label))

    def _take_units(self, row: Row) -> None:
        for role in _LENGTHS:
            named = [MM_IN[word] for word in _WORD.findall(self._cell(row, role)) if word in MM_IN]
            self.scales[role] = named[-1] if named else self.scales[role]

    def _cell(self, row: Row, role: str) -> str:
        place = self.columns.get(role, len(row.cells))
        return row.cells[place] if place < len(row.cells) else ""

    def _length(self, row: Row, role: str) -> float:
        cell, unit = self._cell(row, role), self._cell(row, "unit")
        if unit and unit not in MM_IN:
            raise self._mistake(row, f'the unit "{shorten(unit)}" is not known. Write mm, um or in')
        value = millimetres(cell, MM_IN.get(unit, self.scales[role]))
        if value is None:
            problem = f'is "{shorten(cell)}", which is not a number' if cell else "is missing"
            raise self._mistake(row, f"{role} {problem}. Write it as 19.012 or 19,012")
        if not abs(value) <= LONGEST:
            problem = f'{role} is "{cell}", beyond the limit of {LONGEST:.0f} mm'
            raise self._mistake(row, f"{problem}. Check its decimal mark and its unit")
        return value

    def _satellite(self, row: Row, label: str) -> int | None:
        cell = self._cell(row, "satellite").strip("-")
        found = _WHOLE_NUMBER.search(cell) if cell else _SATELLITE_NUMBER.search(label)
        if cell and not found:
            raise self._mistake(row, f'the satellite is "{shorten(cell)}". Number the satellites from 1')
        return int(found[1]) if found else None

    def _require_no_unknown_size(self, row: Row) -> None:
        """To pass over the diameters because of their heading would predict for other parts."""
        if self.columns.keys() & {"diameter", "radius"}:
            return
        for place, (heading, cell) in enumerate(zip(self.row.cells, row.cells, strict=False)):
            known = (
                place in self.labels or _role(heading) or _has(_NOT_MEASURED, heading) or _has("z", heading)
            )
            if not known and millimetres(cell, 1):
                problem = (
                    f'no column is headed "diameter", and column {place + 1} ("{shorten(heading)}") may be it'
                )
                raise self._mistake(self.row, f'{problem}. Head it "diameter", or remove it')

    def _require_in_line(self, row: Row) -> None:
        """A delimiter inside a value would move every cell after it to the wrong column."""
        used = {*self.columns.values(), *self.labels}
        spilt = any(
            place + 1 not in used and "".join(row.cells[place : place + 2]).lstrip("-").isdigit()
            for role, place in self.columns.items()
            if role in _LENGTHS and place + 1 < len(row.cells)
        )
        if len(row.cells) > len(self.row.cells) or (row.width > self.row.width and spilt):
            problem = (
                f"{row.width} cells stand under the {len(self.row.cells)} headings of line {self.row.line}"
            )
            way_out = {
                ",": "If commas both part the cells and mark the decimals, save the file with semicolons",
                " ": "Spaces cannot both part the cells and stand inside them: save the file with commas",
            }
            raise self._mistake(
                row, f"{problem}. {way_out.get(self.delimiter, 'Give each column a heading')}"
            )

    def _mistake(self, row: Row, problem: str) -> InputError:
        return InputError(f"{self.name}, line {row.line}: {problem}.")
