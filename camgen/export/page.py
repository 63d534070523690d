"""The sheet that every picture is drawn on: heading, panels, tables, legend and the PNG.

Places on a page are in inches from its top left corner. Nothing here needs a display or touches pyplot.
"""

import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from camgen.export import lettering, style
from camgen.geometry.vectors import Floats
from camgen.model.keys import Units

DPI = 120
MARGIN = 0.4
ROW = 0.27  # from one line of a table to the next
_SMALLEST_LABEL = 0.7  # of the body text; a longer label is cut short
_LETTER = 0.093  # the mean width of a letter of body text
_TITLE_SIZE = 24
_LONGEST_TITLE = 70
_BADGE_ROOM = 5.0
_TICK_SPACING = 0.9
_QUICK_COMPRESSION = 3


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


class Page:
    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.figure = Figure((width, height), DPI)
        FigureCanvasAgg(self.figure)
        self._title = ""

    def write(self, left: float, top: float, words: str, **look: Any) -> Text:
        """`top` is the height of the baseline."""
        return self.figure.text(left / self.width, 1 - top / self.height, words, **look)

    def heading(self, title: str, subtitle: str, badge: tuple[str, str] | None = None) -> None:
        """`badge` is a verdict and its colour."""
        self._title = lettering.shortened(title, _LONGEST_TITLE)
        text = self.write(MARGIN, 0.62, self._title, size=_TITLE_SIZE, weight="bold")
        lettering.make_drawable(text)
        inches = text.get_window_extent().width / DPI
        text.set_fontsize(_TITLE_SIZE / max(1.0, inches / (self.width - _BADGE_ROOM)))
        room = letters(self.width - 2 * MARGIN)
        self.write(MARGIN, 0.97, lettering.shortened(subtitle, room), color=style.MUTED)
        if badge:
            frame = {"boxstyle": "round,pad=0.45", "facecolor": badge[1], "edgecolor": "none"}
            right = self.width - MARGIN - 0.1
            self.write(right, 0.57, badge[0], size=15, weight="bold", color="white", ha="right", bbox=frame)

    def panel(self, box: Box, title: str, note: str = "") -> Axes:
        """Empty axes, with a title above their left corner and a note above their right."""
        bottom = self.height - box.top - box.height
        axes = self.figure.add_axes(
            (box.left / self.width, bottom / self.height, box.width / self.width, box.height / self.height)
        )
        self.write(box.left, box.top - 0.12, title, size=13, weight="bold")
        note = lettering.shortened(note, letters(box.width) - round(1.4 * len(title)))
        self.write(box.left + box.width, box.top - 0.12, note, size=11, color=style.MUTED, ha="right")
        return axes

    def view(self, box: Box, title: str, note: str, points: Floats, units: Units) -> Axes:
        """A panel at one scale both ways that shows all `points`. Draw in mm; the ticks are in `units`."""
        axes = self.panel(box, title, note)
        low, high = points.min(axis=0), points.max(axis=0)
        size = np.array([box.width, box.height])
        half = size * max(float(((high - low) / size).max()), 1e-3) * 0.53
        limits = np.column_stack([(low + high) / 2 - half, (low + high) / 2 + half])
        for axis, (start, end), inches in zip((axes.xaxis, axes.yaxis), limits, size, strict=True):
            locator = MaxNLocator(max(int(inches / _TICK_SPACING), 3), steps=[1, 2, 2.5, 5, 10])
            ticks = np.asarray(locator.tick_values(start / units.scale, end / units.scale)) * units.scale
            ticks = ticks[(ticks >= start) & (ticks <= end)]
            axis.set_ticks(ticks, [lettering.in_units(tick, units) for tick in ticks])
        axes.set(xlim=limits[0], ylim=limits[1], autoscale_on=False)
        return axes

    def table(
        self, left: float, top: float, title: str, rows: Sequence[tuple[str, str]], width: float = 0.0
    ) -> float:
        """Labels and values, by default out to the right margin. Returns where the next block may start."""
        right = left + width if width else self.width - MARGIN
        if not rows:
            return top
        self.write(left, top - 0.12, title, size=13, weight="bold")
        room = letters(right - left) - 2
        for place, (label, value) in enumerate(rows):
            value = lettering.shortened(value, max(room - len(label), room // 2))
            baseline = top + 0.2 + place * ROW
            squeeze = min(max((room - len(value)) / max(len(label), 1), _SMALLEST_LABEL), 1.0)
            label = lettering.shortened(label, round((room - len(value)) / squeeze))
            self.write(left, baseline, label, color=style.MUTED, size=squeeze * style.SETTINGS["font.size"])
            self.write(right, baseline, value, ha="right")
        return top + len(rows) * ROW + 0.55

    def legend(self, left: float, top: float, entries: Mapping[str, Artist]) -> None:
        if not entries:
            return
        self.write(left, top - 0.12, "Legend", size=13, weight="bold")
        room = letters(self.width - MARGIN - left - 0.6)
        self.figure.legend(
            list(entries.values()),
            [lettering.shortened(label, room) for label in entries],
            loc="upper left",
            bbox_to_anchor=(left / self.width, 1 - (top + 0.05) / self.height),
        )

    def png(self) -> bytes:
        for text in self.figure.findobj(Text):
            lettering.make_drawable(text)
        stream = io.BytesIO()
        title = self._title.encode(errors="replace").decode()
        self.figure.savefig(
            stream,
            format="png",
            metadata={"Software": "camgen", "Title": title},
            pil_kwargs={"compress_level": _QUICK_COMPRESSION},
        )
        return stream.getvalue()


def frame(whole: Axes, close_up: Axes) -> None:
    """Shows on one view where another one looks."""
    x, y, width, height = close_up.viewLim.bounds
    whole.add_artist(Rectangle((x, y), width, height, fill=False, edgecolor=style.MUTED, lw=0.8, zorder=24))


def draw_triad(axes: Axes, headings: Floats) -> None:
    """The directions of the axes, in the corner, in place of scales that would mean nothing."""
    axes.set(xticks=[], yticks=[])
    corner, reach = (0.05, 0.05), 38
    for name, heading in zip("XYZ", headings, strict=True):
        arrow = {"arrowstyle": "<-", "color": style.MUTED, "shrinkA": 0, "shrinkB": 0}
        offset = tuple(reach * heading / np.hypot(*heading))
        axes.annotate(name, corner, offset, "axes fraction", "offset points", arrow, ha="center", va="center")


@contextmanager
def new_page(width: float, height: float) -> Iterator[Page]:
    """A page in our style, whatever the user's own matplotlib settings are. Call `png` before leaving."""
    with matplotlib.style.context(["default", style.SETTINGS]):
        yield Page(width, height)


def letters(inches: float) -> int:
    """How many letters of body text fit."""
    return int(inches / _LETTER)
