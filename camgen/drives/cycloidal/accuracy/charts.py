"""A prediction as curves: to draw, and to list."""

from dataclasses import replace

import numpy as np

from camgen.drives.cycloidal.accuracy.curves import Band, cycle
from camgen.drives.cycloidal.accuracy.jam import JAM_OVERLAP
from camgen.drives.cycloidal.accuracy.prediction import Prediction
from camgen.drives.cycloidal.accuracy.spread import EFFECTS, Spread
from camgen.geometry.vectors import Floats
from camgen.model.design import Chart, Series

_STEPS = 720  # in a cycle: the half degree at which the literature plots
_MOST_ROWS = 100_000  # in a turn of the output; a drive of many teeth gets fewer steps
_BINS = 50
_MICRONS = 1000.0
_INPUT = "input angle, ° (one cycle)"
_LEAST_SHOWN = 100.0  # arcsec of a first-order curve that has no exact one beside it


class Turn:
    """The curves through one cycle, in `steps`. The exact ones have a gap wherever the drive jams."""

    def __init__(self, found: Prediction, steps: int = _STEPS) -> None:
        self._found, self._angles = found, cycle(steps)
        self.needed = found.needed(self._angles)
        runs = (self.needed <= found.clearance + JAM_OVERLAP) & (found.teeth.gaps.min() >= -JAM_OVERLAP)
        self.holes, self.teeth, self.total = (
            Band(*(np.where(runs, way[0], np.nan) for way in band)) for band in found.exact(self._angles)
        )
        self.first_order = Band(*(way[0] for way in found.first_order(self._angles)))

    def whole(self, values: Floats) -> Floats:
        """Through a turn of the output, with both its ends."""
        return np.append(np.tile(values, self._found.drive.pins), values[0])

    @property
    def output_degrees(self) -> Floats:
        return np.linspace(0, 360, len(self._angles) * self._found.drive.pins + 1)

    def series(self, label: str, values: Floats, dashed: bool = False) -> Series:
        return Series(label, self._found.input_degrees(self._angles), values, dashed=dashed)


FIRST_COLUMN = "output_angle_deg"


def columns(found: Prediction) -> list[tuple[str, Floats]]:
    turn = _whole_turn(found)
    curves = []
    for prefix, band in (("", turn.holes), ("first_order_", turn.first_order), ("total_", turn.total)):
        curves += [
            (f"{prefix}error_forward_arcsec", band.forward),
            (f"{prefix}error_reverse_arcsec", band.reverse),
            (f"{prefix}backlash_arcsec", band.backlash),
        ]
    curves += [("mesh_backlash_arcsec", turn.teeth.backlash), ("clearance_needed_mm", turn.needed)]
    output = turn.output_degrees
    angles = [(FIRST_COLUMN, output), ("input_angle_deg", output * found.drive.keys.teeth)]
    return angles + [(name, turn.whole(values)) for name, values in curves]


def charts(found: Prediction) -> list[Chart]:
    turn = Turn(found)
    drawn = [_output_turn(_whole_turn(found)), *_with_first_order(turn), _clearance(found, turn)]
    return drawn + (_histograms(found.spread, found.clearance) if found.spread else [])


def _whole_turn(found: Prediction) -> Turn:
    return Turn(found, min(_STEPS, _MOST_ROWS // found.drive.pins))


def _output_turn(turn: Turn) -> Chart:
    ways = zip(("forward", "reverse"), turn.total, strict=True)
    series = tuple(Series(label, turn.output_degrees, turn.whole(way)) for label, way in ways)
    stuck = np.isnan(turn.total.forward).all()
    title = "Whole drive: jams at every angle" if stuck else "Whole drive: error over one output turn"
    return Chart(title, "output angle, °", "error, arcsec", series)


def _with_first_order(turn: Turn) -> list[Chart]:
    errors = (
        turn.series("forward", turn.holes.forward),
        turn.series("reverse", turn.holes.reverse),
        turn.series("first order", turn.first_order.forward, dashed=True),
        turn.series("", turn.first_order.reverse, dashed=True),
    )
    backlash = [turn.series("holes", turn.holes.backlash)]
    if np.nan_to_num(turn.teeth.backlash).round(3).any():
        backlash += [turn.series("teeth", turn.teeth.backlash), turn.series("total", turn.total.backlash)]
    backlash.append(turn.series("holes, first order", turn.first_order.backlash, dashed=True))
    error = Chart("Holes and pins: error", _INPUT, "error, arcsec", errors)
    return [_without_poles(error), Chart("Backlash", _INPUT, "backlash, arcsec", tuple(backlash))]


def _without_poles(chart: Chart) -> Chart:
    """Shows the exact curves whole, and the first-order ones up to twice as far from zero."""
    exact = np.nan_to_num([series.y for series in chart.series if not series.dashed])
    most = 2 * float(abs(exact).max()) or _LEAST_SHOWN
    values = np.clip([series.y for series in chart.series], -most, most)
    return replace(chart, y_range=(float(np.nanmin(values)), float(np.nanmax(values))))


def _clearance(found: Prediction, turn: Turn) -> Chart:
    given = np.full_like(turn.needed, found.clearance)
    series = (
        turn.series("needed", turn.needed * _MICRONS),
        turn.series("given", given * _MICRONS, dashed=True),
    )
    return Chart("Radial clearance: the pins jam above the line", _INPUT, "clearance, µm", series)


def _histograms(spread: Spread, clearance: float) -> list[Chart]:
    drawn = []
    if len(spread.error):
        backlash = _bars({"least": spread.least_backlash, "greatest": spread.most_backlash})
        drawn += [
            Chart(
                "Drives that run: error", "error, peak to peak, arcsec", "drives", _bars({"": spread.error})
            ),
            Chart("Drives that run: backlash", "backlash, arcsec", "drives", backlash),
        ]
    (needed,) = _bars({"needed": spread.needed * _MICRONS})
    given = Series("given", np.full(2, clearance * _MICRONS), np.array([0, needed.y.max()]), dashed=True)
    title = f"All drives: {spread.jam_percent:.3g} % jam"
    shares, rows = np.array(list(spread.shares.values())), np.arange(float(len(spread.shares)))
    ranks = tuple(Series(effect, rows, column) for effect, column in zip(EFFECTS, shares.T, strict=True))
    return [
        *drawn,
        Chart(title, "radial clearance in the holes, µm", "drives", (needed, given)),
        Chart("Which error matters most", "tolerance", "share, %", ranks, names=tuple(spread.shares)),
    ]


def _bars(samples: dict[str, Floats]) -> tuple[Series, ...]:
    rounded = {label: values.round(3) for label, values in samples.items()}
    edges = np.histogram_bin_edges(np.concatenate(list(rounded.values())), _BINS)
    counts = {label: np.histogram(values, edges)[0].astype(float) for label, values in rounded.items()}
    return tuple(Series(label, edges, drives, bars=True) for label, drives in counts.items())
