"""Recognises the slips that people make in a line of TOML, and mends them for the message."""

import re

from camgen.model.keys import Units

_NUMBER = r"[-+]?\d+(?:\.\d+)?"
_START = r"(=\s*|[\[,]\s*)"
_END = r"(?=\s*(?:[,}\]#]|$))"
_DECIMAL_COMMA = re.compile(r"(=\s*[-+]?\d+),(\d+)")
_UNIT = re.compile(rf'{_START}({_NUMBER})\s*([^\W\d_][^\s,}}\]#]*|[°"″%]){_END}')
_FRACTION = re.compile(r"(=\s*)(?:(\d{1,6})[ -])?(\d{1,6})/([1-9]\d{0,5})(?!\d)")
_THOUSANDS = re.compile(r"(=\s*\d{1,3}) (\d{3})(?!\d)")
_SIZE_SIGN = re.compile(r"(=\s*)[Øø⌀∅]\s*(?=\d)")
_COLON = re.compile(r"^(\s*[\w.]+)\s*:\s*(?=\S)")
_OPEN_HEADER = re.compile(r"^(\s*\[[^\W\d][\w.]*)(\s*)$")
_BARE_POINT = re.compile(r"(=\s*[-+]?)(?:\.(\d+)|(\d+)\.)(?![\d.])")
_BARE_WORD = re.compile(rf"(=\s*)([^\W\d][^,}}#\"'=]*?){_END}")
_BACKSLASHES = re.compile(r'"([^"\']*\\[^"\']*)"')
_LOOK_ALIKES = str.maketrans("“”„«»‘’−–\u00a0\u202f", '"""""\'\'--  ')
MM_IN = {"mm": 1.0, "мм": 1.0, "cm": 10.0, "m": 1000.0, "um": 0.001, "µm": 0.001, "мкм": 0.001}
MM_IN |= {"см": 10.0, "м": 1000.0, "μm": 0.001} | dict.fromkeys(("thou", "mil"), Units.INCH.scale / 1000)
MM_IN |= dict.fromkeys(("in", "inch", "inches", "ipm", '"', "″"), Units.INCH.scale)


def mend(line: str, units: Units) -> tuple[str, str] | None:
    """What is wrong with the line and the line put right, where the slip is a known one."""
    slips = (
        ("a typographic quote, dash or space", lambda text: text.translate(_LOOK_ALIKES)),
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
    code, mark, comment = line.partition(" #")
    causes = []
    for cause, repair in slips:
        mended = repair(code)
        if mended != code:
            causes.append(cause)
            code = mended
    return (" and ".join(causes), code + mark + comment) if causes else None


def _with_zero(found: re.Match[str]) -> str:
    return f"{found[1]}{found[3] or 0}.{found[2] or 0}"


def _as_decimal(found: re.Match[str]) -> str:
    return f"{found[1]}{int(found[2] or 0) + int(found[3]) / int(found[4]):.8g}"


def _in_units(found: re.Match[str], units: Units) -> str:
    if re.fullmatch(r"[eE][-+]?\d+", found[3]):
        return found[0]
    factor = MM_IN.get(found[3].lower().removesuffix("/min").removesuffix("/мин"), units.scale) / units.scale
    return found[1] + (found[2] if factor == 1 else f"{float(found[2]) * factor:.6g}")


def _quoted(found: re.Match[str]) -> str:
    word = found[2]
    return found[1] + (word.lower() if word.lower() in ("true", "false", "inf", "nan") else f'"{word}"')
