"""Recognises the slips that people make in a line of TOML, and mends them for the message."""

import re
from typing import NamedTuple

from camgen.model.keys import Units

_LONGEST_MENDED = 500  # characters; some of the patterns take their square
_NUMBER = r"[-+]?\d+(?:\.\d+)?"
_START = r"(=\s*|[\[,]\s*)"
_END = r"(?=\s*(?:[,}\]#]|$))"
_DECIMAL_COMMA = re.compile(r"(=\s*[-+]?\d+),(\d+)")
_THOUSANDS_COMMA = re.compile(r"(=\s*[-+]?[1-9]\d{0,2}),(\d{3})(?!\d)")
_UNIT = re.compile(rf'{_START}({_NUMBER})\s*([^\W\d_][^\s,}}\]#]*|[°"″%]){_END}')
_FRACTION = re.compile(r"(=\s*)(?:(\d{1,6})[ -])?(\d{1,6})/([1-9]\d{0,5})(?!\d)")
_THOUSANDS = re.compile(r"(=\s*\d{1,3}) (\d{3})(?!\d)")
_SIZE_SIGN = re.compile(r"(=\s*)[Øø⌀∅]\s*(?=\d)")
_COLON = re.compile(r"^(\s*[\w.]+)\s*:\s*(?=\S)")
_OPEN_HEADER = re.compile(r"^(\s*\[[^\W\d][\w.]*)(\s*)$")
_BARE_POINT = re.compile(r"(=\s*[-+]?)(?:\.(\d+)|(\d+)\.)(?![\d.])")
_BARE_WORD = re.compile(rf"(=\s*)([^\W\d][^,}}#\"'=]*?){_END}")
_BACKSLASHES = re.compile(r'"([^"\']*\\[^"\']*)"')
_LOOK_ALIKES = str.maketrans("“”„«»‘’−–", '"""""\'\'--')
_ODD_SPACES = dict.fromkeys([0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000], " ")
_ODD_SPACES |= dict.fromkeys([0xAD, *range(0x200B, 0x2010), 0x2060, 0xFEFF], "")  # these have no width
# Text in quotes, a comment, a code fence, or a letter that TOML allows nowhere else.
_TOKEN = re.compile(r""""(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*|(^```\w*$)|([^\0-\x7f])""", re.MULTILINE)
MM_IN = {"mm": 1.0, "мм": 1.0, "cm": 10.0, "m": 1000.0, "um": 0.001, "µm": 0.001, "мкм": 0.001}
MM_IN |= {"см": 10.0, "м": 1000.0, "μm": 0.001} | dict.fromkeys(("thou", "mil"), Units.INCH.scale / 1000)
MM_IN |= dict.fromkeys(("in", "inch", "inches", "ipm", '"', "″"), Units.INCH.scale)
MM_IN |= dict.fromkeys(("дюйм", "дюйма", "дюймов"), Units.INCH.scale)
# The units that keys have anyway, so that the number stands as it is.
_OWN_UNITS = {"°", "deg", "degrees", "град", "%", "rpm", "об", "mpa", "мпа", "pcs", "шт"}
_OWN_UNITS |= {newton + times + metre for newton, metre in ("nm", "нм") for times in ("", "·", "*", "-")}


class Slip(NamedTuple):
    cause: str
    mended: str  # the line
    advice: str
    sure: bool  # that the mended line is what was meant


def unpasted(text: str) -> str:
    """Without what comes along from a web page or a chat: odd spaces outside quotes, and a code fence."""
    return _TOKEN.sub(lambda t: "" if t[1] else t[0].translate(_ODD_SPACES) if t[2] else t[0], text)


def mend(line: str, units: Units) -> Slip | None:
    """What is wrong with the line and how to put it right, where the slip is a known one."""
    code, mark, comment = line.partition(" #")
    if len(code) > _LONGEST_MENDED:
        return None
    causes, mended = _repaired(code, units)
    cause, advice, sure = " and ".join(causes), f"Write: {mended.strip()}", True
    if unit := next((found[3] for found in _UNIT.finditer(mended) if not _is_exponent(found[3])), None):
        cause, sure = " and ".join([*causes, f"the unit {unit} after the number"]), False
        advice = "Convert the number to the key's own unit, and write it alone."
    elif _THOUSANDS_COMMA.search(code):
        whole = _repaired(_THOUSANDS_COMMA.sub(r"\1\2", code), units)[1]
        advice, sure = f"{advice} or, if the comma parts thousands: {whole.strip()}", False
    return Slip(cause, mended + mark + comment, advice, sure) if cause else None


def _repaired(code: str, units: Units) -> tuple[list[str], str]:
    slips = (
        ("a typographic quote or dash", lambda text: text.translate(_LOOK_ALIKES)),
        ("a colon for the equals sign", lambda text: _COLON.sub(r"\1 = ", text)),
        ("a bracket that is not closed", lambda text: _OPEN_HEADER.sub(r"\1]\2", text)),
        ("a diameter sign", lambda text: _SIZE_SIGN.sub(r"\1", text)),
        ("a space in the number", lambda text: _THOUSANDS.sub(r"\1\2", text)),
        ("a fraction", lambda text: _FRACTION.sub(_as_decimal, text)),
        ("a decimal comma", lambda text: _DECIMAL_COMMA.sub(r"\1.\2", text)),
        ("a point with no digit on one side", lambda text: _BARE_POINT.sub(_with_zero, text)),
        ("a unit after the number", lambda text: _UNIT.sub(lambda found: _in_units(found, units), text)),
        ("a word that is not in quotes, or in capitals", lambda text: _BARE_WORD.sub(_quoted, text)),
        ("a backslash between double quotes", lambda text: _BACKSLASHES.sub(r"'\1'", text)),
    )
    causes = []
    for cause, repair in slips:
        mended = repair(code)
        if mended != code:
            causes.append(cause)
            code = mended
    return causes, code


def _with_zero(found: re.Match[str]) -> str:
    return f"{found[1]}{found[3] or 0}.{found[2] or 0}"


def _as_decimal(found: re.Match[str]) -> str:
    return f"{found[1]}{int(found[2] or 0) + int(found[3]) / int(found[4]):.8g}"


def _is_exponent(suffix: str) -> bool:
    return bool(re.fullmatch(r"[eE][-+]?\d+", suffix))


def _in_units(found: re.Match[str], units: Units) -> str:
    """A unit that is not known stays: to drop it from "210 GPa" would change the value."""
    unit = found[3].lower().removesuffix(".").removesuffix("/min").removesuffix("/мин")
    if unit not in MM_IN and unit not in _OWN_UNITS:
        return found[0]
    factor = MM_IN[unit] / units.scale if unit in MM_IN else 1
    return found[1] + (found[2] if factor == 1 else f"{float(found[2]) * factor:.6g}")


def _quoted(found: re.Match[str]) -> str:
    word = found[2]
    return found[1] + (word.lower() if word.lower() in ("true", "false", "inf", "nan") else f'"{word}"')
