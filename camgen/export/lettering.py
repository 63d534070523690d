"""Words and numbers in pictures. Whatever a user named a thing, it is drawn as plain text."""

import math
import textwrap
import unicodedata
from functools import cache

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from camgen.model.keys import Units
from camgen.model.report import Figure

FONT = "DejaVu Sans"  # ships with matplotlib, so pictures look the same everywhere
_NO_GLYPH = "\N{WHITE SQUARE}"


def make_drawable(text: Text) -> None:
    """Borrows missing letters from installed fonts, and puts a box for those that none has."""
    words = text.get_text()
    if words.isascii() and words.replace("\n", "").isprintable():
        return
    bold = text.get_fontweight() == "bold"
    families, letters = [FONT], []
    for letter in words:
        if letter != "\n" and unicodedata.category(letter) in ("Cc", "Zl", "Zp"):
            letter = " "
        family = FONT if letter == "\n" else _family_with(letter, bold)
        letters.append(letter if family else _NO_GLYPH)
        families += [family] if family else []
    text.set_text("".join(letters))
    text.set_fontfamily(list(dict.fromkeys(families)))


@cache
def _family_with(letter: str, bold: bool) -> str | None:
    return next((name for name in _families(bold) if _font(name, bold).get_char_index(ord(letter))), None)


@cache
def _families(bold: bool) -> list[str]:
    """Upright, scalable fonts of the right weight. The last-resort font has only placeholders."""
    names = {
        entry.name
        for entry in font_manager.fontManager.ttflist
        if entry.style == "normal"
        and entry.weight == (700 if bold else 400)
        and "Last Resort" not in entry.name
    }
    return [FONT, *sorted(names - {FONT})]


@cache
def _font(family: str, bold: bool) -> FT2Font:
    properties = font_manager.FontProperties(family=[family], weight="bold" if bold else "normal")
    return font_manager.get_font(font_manager.findfont(properties))


def shortened(words: str, letters: int) -> str:
    """On one line, and no wider than `letters` Latin letters."""
    words, used = " ".join(words.split()), 0
    for place, letter in enumerate(words):
        used += 2 if unicodedata.east_asian_width(letter) in "WF" else 1
        if used > letters:
            return words[: place - 1].rstrip() + "…"
    return words


def wrapped(words: str, letters: int, lines: int) -> list[str]:
    return textwrap.wrap(words, letters, max_lines=lines, placeholder=" …") or [""]


def number(value: float, decimals: int = 3) -> str:
    """With no trailing zeros, and a true minus sign."""
    return f"{round(value, decimals) + 0.0:.10g}".replace("-", "−")


def in_units(millimetres: float, units: Units) -> str:
    return number(millimetres / units.scale, 4 if units is Units.INCH else 3)


def unit_name(units: Units) -> str:
    return "in" if units is Units.INCH else "mm"


def length(millimetres: float, units: Units) -> str:
    return f"{in_units(millimetres, units)} {unit_name(units)}"


def duration(seconds: float) -> str:
    if not math.isfinite(seconds):
        return "unknown"
    minutes, rest = divmod(round(seconds), 60)
    if minutes >= 60:
        return f"{minutes // 60} h {minutes % 60:02} min"
    return f"{minutes} min {rest:02} s" if minutes else f"{rest} s"


def figure_row(figure: Figure, units: Units) -> tuple[str, str]:
    """A report's figure as a label and a value."""
    label = figure.label[:1].upper() + figure.label[1:]
    if figure.value is None:
        return label, "no limit"
    values = figure.value if isinstance(figure.value, tuple) else (figure.value,)
    if figure.unit == "mm":
        return label, f"{', '.join(in_units(value, units) for value in values)} {unit_name(units)}"
    gap = "" if figure.unit in ("", "°", "′", "″") else " "
    digits = [number(value, 3 if abs(value) < 10 else 1) for value in values]
    return label, ", ".join(digits) + gap + figure.unit
