"""Wall error round the part, in microns, against the tolerance."""

import re
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from camgen.export import lettering, style
from camgen.export.faults import Fault, mark_faults
from camgen.export.page import Box, Page, letters
from camgen.geometry.vectors import Floats, norm
from camgen.model.verdict import WallError

MICRONS = 1000.0  # in a millimetre
_LEAST_SHARE = 0.15  # of the total length, so that a small hole beside a long outline can be seen
_GAP = 0.012  # of the width, between walls of different names
_LINEAR_UP_TO = 8  # tolerances; larger errors are shown on a logarithmic scale
_ON_WALL = 0.5  # mm; a fault farther from any wall has no place in this plot
_COMPASS = {"+X": (1, 0), "+Y": (0, 1), "−X": (-1, 0), "−Y": (0, -1)}
_DEGREES = {"90°": (0, 1), "180°": (-1, 0), "270°": (0, -1)}


def draw_wall_errors(
    page: Page,
    box: Box,
    walls: Sequence[WallError],
    tolerance: float,
    faults: Sequence[Fault],
    *,
    scallop: float = 0.0,
    turned: bool = False,
) -> None:
    """Walls side by side, each unrolled by length; a `turned` part's, in its own frame, by angle."""
    band = tolerance * MICRONS
    note = f"above zero: stock left;  below: gouge;  green: tolerance ±{lettering.number(band, 2)} µm"
    note += f" and scallop {lettering.number(scallop * MICRONS, 2)} µm" if scallop else ""
    upper = band + scallop * MICRONS
    walls = [wall for wall in walls if len(wall.errors)]
    axes = page.panel(box, "Worst wall error, µm" if turned else "Wall error, µm", note if walls else "")
    axes.set(xlim=(0, 1), xticks=[], yticks=[])
    if not walls:
        axes.text(0.5, 0.5, "Not measured", ha="center", va="center", color=style.MUTED)
        return
    groups: dict[str, list[WallError]] = {}
    for wall in walls:
        groups.setdefault(re.sub(r" \d+$", "", wall.feature), []).append(wall)
    walls = [wall for group in groups.values() for wall in group]
    places = _lay_out(axes, box, groups, turned)
    errors = np.concatenate([wall.errors for wall in walls]) * MICRONS
    worst = float(np.abs(errors[np.isfinite(errors)]).max(initial=0))
    _scale(axes, upper, worst)
    if scallop and worst <= 1.4 * upper and errors.min() >= -band:  # nearly all of it lies above zero
        axes.set_yticks([0, upper], ["0", lettering.number(upper, 1)])
        axes.set_ylim(-band - 0.25 * upper, 1.45 * upper)
    axes.axhspan(-band, upper, color=style.GOOD, alpha=0.13, linewidth=0)
    axes.axhline(0, color=style.RULE, linewidth=0.8)

    errors = errors.clip(*axes.get_ylim())
    breaks = np.cumsum([len(wall.errors) for wall in walls])
    line = np.insert(np.column_stack([places, errors]), breaks, np.nan, axis=0)
    style.stroke(axes, line, {"color": style.BLUE, "linewidth": 0.8}, 3)
    beyond = (line[:, 1] < -band) | (line[:, 1] > upper)
    widened = beyond | np.roll(beyond, 1) | np.roll(beyond, -1)
    style.stroke(axes, np.where(widened[:, None], line, np.nan), {"color": style.BAD, "linewidth": 1.3}, 4)
    _mark(axes, faults, np.vstack([wall.points[:, :2] for wall in walls]), places, errors, (band, upper))


def _lay_out(axes: Axes, box: Box, groups: dict[str, list[WallError]], turned: bool) -> Floats:
    """Each point's place across the plot, with the walls named below it."""
    stations = [
        [np.arange(1.0, len(wall.errors) + 1) if turned else _stations(wall) for wall in group]
        for group in groups.values()
    ]
    lengths = np.array([sum(run[-1] for run in group) for group in stations])
    widths = np.maximum(lengths / lengths.sum(), _LEAST_SHARE)
    gap = min(_GAP, 0.2 / len(groups))
    widths *= (1 - gap * (len(groups) - 1)) / widths.sum()
    places, start = [], 0.0
    for (name, group), runs, width in zip(groups.items(), stations, widths, strict=True):
        each = width / len(group)
        for number, run in enumerate(runs):
            places.append(start + each * (number + run / run[-1]))
            if number % 2:
                axes.axvspan(
                    start + each * number, start + each * (number + 1), color="#00000010", linewidth=0
                )
        if start:
            axes.axvspan(start - gap, start, facecolor="white", edgecolor=style.RULE, linewidth=0.8, zorder=2)
        label = f"{name} × {len(group)}" if len(group) > 1 else group[0].feature
        label = lettering.shortened(label, max(letters(width * box.width), 2))
        axes.text(start + width / 2, -0.19, label, ha="center", va="top", transform=axes.transAxes)
        if len(group) == 1 and width > 0.3:
            _compass(axes, group[0], places[-1], _DEGREES if turned else _COMPASS)
        start += width + gap
    return np.concatenate(places)


def _stations(wall: WallError) -> Floats:
    steps = norm(np.diff(wall.points, axis=0, prepend=wall.points[:1]))
    return np.asarray(np.cumsum(steps) + 1e-9)


def _compass(axes: Axes, wall: WallError, places: Floats, names: dict[str, tuple[int, int]]) -> None:
    """Says where the wall passes due right of, above, left of and below its own middle."""
    spokes = wall.points[:, :2] - wall.points[:, :2].mean(axis=0)
    for name, heading in names.items():
        place = places[np.argmax(spokes @ heading / np.maximum(norm(spokes), 1e-9))]
        axes.axvline(place, color=style.RULE, linewidth=0.6, zorder=1)
        axes.text(
            place, -0.04, name, size=11, color=style.MUTED, ha="center", va="top", transform=axes.transAxes
        )


def _scale(axes: Axes, band: float, worst: float) -> None:
    ticks, limit = [band], 1.7 * band
    if worst > _LINEAR_UP_TO * band:
        axes.set_yscale("symlog", linthresh=band, linscale=max(np.log10(worst / band) / 2, 0.5))
        axes.minorticks_off()
        ticks, limit = [band, worst], worst * (worst / band) ** 0.4
    elif worst > 1.4 * band:
        ticks, limit = [band, worst] if 1.5 * band < worst < 3.5 * band else [worst], 1.35 * worst
    ticks = [*(-tick for tick in ticks), 0.0, *ticks]
    axes.set_yticks(ticks, [lettering.number(tick, 1 if abs(tick) < 100 else 0) for tick in ticks])
    axes.set(ylim=(-limit, limit), autoscale_on=False)


def _mark(
    axes: Axes,
    faults: Sequence[Fault],
    points: Floats,
    places: Floats,
    errors: Floats,
    band: tuple[float, float],
) -> None:
    """Marks the faults that lie on a stretch of wall that is out of tolerance."""
    bad, marks = np.flatnonzero((errors < -band[0]) | (errors > band[1])), []
    for fault in faults:
        if fault.place is not None and len(bad):
            gaps = norm(points[bad] - fault.place[:2])
            if gaps.min() <= _ON_WALL:
                point = bad[gaps.argmin()]
                marks.append(fault._replace(place=np.array([places[point], errors[point]])))
    mark_faults(axes, marks, lambda place: place)
