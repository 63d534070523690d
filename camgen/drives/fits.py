"""ISO 286 limits of holes up to 500 mm."""

import re
from bisect import bisect_left

from camgen.model.errors import KeyMistake

_UP_TO = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500)  # mm, inclusive; the rows below are µm
_GRADES = {
    5: (4, 5, 6, 8, 9, 11, 13, 15, 18, 20, 23, 25, 27),
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40),
    7: (10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63),
    8: (14, 18, 22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97),
    9: (25, 30, 36, 43, 52, 62, 74, 87, 100, 115, 130, 140, 155),
    10: (40, 48, 58, 70, 84, 100, 120, 140, 160, 185, 210, 230, 250),
    11: (60, 75, 90, 110, 130, 160, 190, 220, 250, 290, 320, 360, 400),
}
_LOWER_DEVIATIONS = {
    "E": (14, 20, 25, 32, 40, 50, 60, 72, 85, 100, 110, 125, 135),
    "F": (6, 10, 13, 16, 20, 25, 30, 36, 43, 50, 56, 62, 68),
    "G": (2, 4, 5, 6, 7, 9, 10, 12, 14, 15, 17, 18, 20),
    "H": (0,) * len(_UP_TO),
}
_UPPER_DEVIATIONS = {  # these depend on the grade
    "K7": (0, 3, 5, 6, 6, 7, 9, 10, 12, 13, 16, 17, 18),
    "M7": (-2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0),
    "N7": (-4, -4, -4, -5, -7, -8, -9, -10, -12, -14, -14, -16, -17),
    "P7": (-6, -8, -9, -11, -14, -17, -21, -24, -28, -33, -36, -41, -45),
}
_KNOWN = "E, F, G, H or JS with a grade from 5 to 11, or K7, M7, N7 or P7"


def hole_limits(key: str, fit: str, diameter: float) -> tuple[float, float]:
    """The lower and the upper deviation in mm. `key` is the job's key that holds `fit`."""
    name = fit.strip().upper()
    match = re.fullmatch(r"(E|F|G|H|JS)([5-9]|1[01])", name)
    if not match and name not in _UPPER_DEVIATIONS:
        raise KeyMistake(key, f"{fit!r} is not a hole fit that camgen knows; use {_KNOWN}")
    row = bisect_left(_UP_TO, diameter)
    if row == len(_UP_TO):
        raise KeyMistake(key, f"fits go up to 500 mm and this hole is {diameter:g} mm; give an allowance")
    width = _GRADES[int(match[2]) if match else 7][row]
    if not match:
        lower: float = _UPPER_DEVIATIONS[name][row] - width
    else:
        lower = -width / 2 if match[1] == "JS" else _LOWER_DEVIATIONS[match[1]][row]
    return lower / 1000, (lower + width) / 1000


def mid_tolerance(key: str, fit: str | None, diameter: float) -> float:
    """The diameter to cut."""
    return diameter if fit is None else diameter + sum(hole_limits(key, fit, diameter)) / 2
