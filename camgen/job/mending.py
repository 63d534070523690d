"""Recognises the slips that people make in a line of TOML, and mends them for the message."""

import re

from camgen.model.keys import Units

_NUMBER = r"[-+]?\d+(?:\.\d+)?"
_END = r"(?=\s*(?:[,}#]|$))"
_DECIMAL_COMMA = re.compile(r"(=\s*[-+]?\d+),(\d+)")
_UNIT = re.compile(rf'(=\s*)({_NUMBER})\s*([^\W\d_][^\s,}}#]*|[°"″%]){_END}')
_BARE_POINT = re.compile(rf"(=\s*[-+]?)(?:\.(\d+)|(\d+)\.){_END}")
_BARE_WORD = re.compile(rf"(=\s*)([^\W\d][^,}}#\"'=]*?){_END}")
_BACKSLASHES = re.compile(r'"([^"\']*\\[^"\']*)"')
_LOOK_ALIKES = str.maketrans("“”„«»‘’−–\u00a0\u202f", '"""""\'\'--  ')
MM_IN = {"mm": 1.0, "мм": 1.0, "cm": 10.0, "m": 1000.0, "um": 0.001, "µm": 0.001, "мкм": 0.001}
MM_IN |= dict.fromkeys(("in", "inch", "inches", '"', "″"), Units.INCH.scale)


def mend(line: str, units: Units) -> tuple[str, str] | None:
    """What is wrong with the line and the line put right, where the slip is a known one."""
    slips = (
        ("a typographic quote, dash or space", lambda text: text.translate(_LOOK_ALIKES)),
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


def _in_units(found: re.Match[str], units: Units) -> str:
    if re.fullmatch(r"[eE][-+]?\d+", found[3]):
        return found[0]
    factor = MM_IN.get(found[3].lower().removesuffix("/min"), units.scale) / units.scale
    return found[1] + (found[2] if factor == 1 else f"{float(found[2]) * factor:.6g}")


def _quoted(found: re.Match[str]) -> str:
    word = found[2]
    return found[1] + (word.lower() if word.lower() in ("true", "false", "inf", "nan") else f'"{word}"')
