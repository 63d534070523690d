"""Reports as a person reads them, and as JSON. Results go to standard output, the rest to standard error."""

import codecs
import io
import json
import math
import shutil
import sys
import textwrap
from collections.abc import Iterable

import click

from camgen.model.keys import MM_PER_INCH
from camgen.model.report import Check, Figure, Report, Severity, Value
from camgen.model.wording import in_inches

_PLAIN = {"°": "deg", "µ": "u", "×": "x", "³": "3", "²": "2", "·": " ", "−": "-", "″": '"', "Ø": "dia "}
_WIDEST_VALUE = 44  # a longer list overruns its column, and does not widen the whole table
_HEADLINE = ("blocks", "cycle_time_min", "lowest_z", "max_gouge", "max_stock_left")


def survive_any_console() -> None:
    """An old code page gets plain spellings instead of an encoding error."""
    codecs.register_error("camgen", _spell_plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="camgen")


def _spell_plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_PLAIN.get(letter, "?") for letter in error.object[error.start : error.end]), error.end


def print_json(report: Report) -> None:
    figures = {name: _finite(value) for name, value in report.values.items()}
    checks = [_check_json(check) for check in report.checks]
    click.echo(json.dumps({"ok": report.ok, "figures": figures, "checks": checks}, indent=2))


def _check_json(check: Check) -> dict[str, object]:
    places = {"line": check.line, "position": _finite(check.position)}
    return {
        "name": check.name,
        "ok": bool(check.ok),
        "severity": str(check.severity),
        "value": _finite(check.value),
        "limit": _finite(check.limit),
        "message": check.message,
        **{name: place for name, place in places.items() if place is not None},
    }


def _finite(value: Value) -> object:
    if isinstance(value, tuple):
        return [_finite(item) for item in value]
    if value is None or isinstance(value, int):
        return value
    return float(value) if math.isfinite(value) else None


class Printer:
    """In an `inch` job, every length in mm gets its inches before it."""

    def __init__(self, inch: bool = False) -> None:
        self.inch = inch

    def table(self, report: Report) -> None:
        self.figures(report.figures)
        click.echo()
        self.checks(report.checks)
        click.echo()
        failed = ", ".join(dict.fromkeys(check.name for check in report.errors))
        advice = ", ".join(dict.fromkeys(check.name for check in report.checks if not check.ok))
        passes = f"Passes, with advice: {advice}" if advice else "All checks pass."
        click.secho(f"FAILED: {failed}" if failed else passes, fg="red" if failed else "green")

    def headline(self, report: Report) -> None:
        self.figures(figure for figure in report.figures if figure.name in _HEADLINE)

    def figures(self, figures: Iterable[Figure]) -> None:
        rows = [(figure.label, self._figure_text(figure), figure.name) for figure in figures]
        labels = max((len(row[0]) for row in rows), default=0)
        values = max((len(row[1]) for row in rows if len(row[1]) <= _WIDEST_VALUE), default=0)
        for label, value, name in rows:
            click.echo(f"  {label:<{labels}}  {value:<{values}}  {click.style(name, dim=True)}")

    def _figure_text(self, figure: Figure) -> str:
        text = _value_text(figure)
        if self.inch and figure.unit == "mm" and isinstance(figure.value, tuple):
            return f"{', '.join(f'{size / MM_PER_INCH:.6g}' for size in figure.value)} in [{text}]"
        return self._with_inches(text)

    def checks(self, checks: Iterable[Check], err: bool = False) -> None:
        rows = list(checks)
        width = max((len(check.name) for check in rows), default=0)
        for check in rows:
            word, colour = ("FAIL", "red") if check.severity is Severity.ERROR else ("advice", "yellow")
            mark = click.style(f"{'ok' if check.ok else word:<6}", fg="green" if check.ok else colour)
            text = self._wrapped(_with_line(check), width + 11, err)
            click.echo(f"  {mark} {check.name:<{width}}  {text}", err=err)

    def remarks(self, report: Report) -> None:
        """What a command that writes files has to say besides."""
        self.notices(report)
        self.checks(dict.fromkeys(check for check in report.checks if not check.ok), err=True)

    def notices(self, report: Report) -> None:
        for notice in report.notices:
            click.echo(f"note: {self._wrapped(notice, 6, err=True)}", err=True)

    def _wrapped(self, text: str, indent: int, err: bool) -> str:
        text = self._with_inches(text)
        # A file or a pipe gets one line for each message, which suits grep.
        if not (sys.stderr if err else sys.stdout).isatty():
            return text
        width = max(shutil.get_terminal_size().columns - indent - 1, 30)
        return ("\n" + " " * indent).join(textwrap.wrap(text, width))

    def _with_inches(self, text: str) -> str:
        return in_inches(text) if self.inch else text


def _with_line(check: Check) -> str:
    if check.line is None or check.ok or f"line {check.line}" in check.message.lower():
        return check.message
    return f"Line {check.line}: {check.message}"


def _value_text(figure: Figure) -> str:
    if figure.value is None:
        return "no limit"
    numbers = figure.value if isinstance(figure.value, tuple) else (figure.value,)
    text = ", ".join(
        f"{round(number, 4) + 0:.7g}" if abs(number) < 1e5 else f"{number:.0f}" for number in numbers
    )
    return f"{text}{'' if figure.unit in ('°', '″') else ' '}{figure.unit}".rstrip()
