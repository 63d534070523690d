"""Labels in which `backticks` mark the job's keys, as they do in the manual."""

import cmath
import math

from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from camgen.export import lettering, style

SIZE = 12.0  # points
LINE = 15.5
KEY_FONT = "DejaVu Sans Mono"
_BASELINE = 11.5  # below the top of a line
_WORDS = FontProperties(family=[lettering.FONT], size=SIZE)
_KEYS = FontProperties(family=[KEY_FONT], size=SIZE, weight="bold")


def write(axes: Axes, place: complex, words: str, side: complex, turn: float = 0.0) -> None:
    """Puts `words` on one `side` of a place: 1 is to its right, 1j above it, 0 centred.

    Sides turn with the label, by `turn` radians.
    """
    lines, along = words.split("\n"), cmath.rect(1, turn)
    for row, line in enumerate(lines):
        runs = [(run, _KEYS if index % 2 else _WORDS) for index, run in enumerate(line.split("`")) if run]
        widths = [text_to_path.get_text_width_height_descent(run, font, False)[0] for run, font in runs]
        x = (side.real - 1) * sum(widths) / 2 + 4 * side.real
        y = (side.imag + 1) * len(lines) * LINE / 2 - row * LINE - _BASELINE + 2 * side.imag
        for (run, font), width in zip(runs, widths, strict=True):
            offset = complex(x, y) * along
            axes.annotate(
                run,
                (place.real, place.imag),
                (offset.real, offset.imag),
                textcoords="offset points",
                annotation_clip=False,
                fontproperties=font,
                color=style.BLUE if font is _KEYS else style.INK,
                rotation=math.degrees(turn),
                rotation_mode="anchor",
                zorder=20,
            )
            x += width
