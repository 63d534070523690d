"""Curves as columns of numbers, for a spreadsheet."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from itertools import zip_longest

import numpy as np

from camgen.geometry.vectors import Floats
from camgen.model.design import Chart

_DECIMALS = 6

Column = tuple[str, Floats | Sequence[str]]  # its heading and its cells


def charts_csv(charts: Iterable[Chart]) -> bytes:
    """A column for each series. It belongs to the nearest column of x to its left."""
    columns: list[Column] = []
    x_label: str | None = None
    x: Floats | Sequence[str] = ()
    for chart in charts:
        for series in chart.series:
            places = chart.names or ((series.x[:-1] + series.x[1:]) / 2 if series.bars else series.x)
            if chart.x_label != x_label or not np.array_equal(places, x):
                x_label, x = chart.x_label, places
                columns.append((x_label, x))
            columns.append((f"{series.label}: {chart.y_label}" if series.label else chart.y_label, series.y))
    return columns_csv(columns)


def columns_csv(columns: Sequence[Column]) -> bytes:
    """Commas and decimal points. A value that is not finite leaves its cell empty."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(heading for heading, _ in columns)
    writer.writerows(zip_longest(*(_cells(values) for _, values in columns)))
    text = stream.getvalue()
    # Without the mark, Excel takes "°" for two letters of a code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _cells(values: Floats | Sequence[str]) -> Sequence[str]:
    if not isinstance(values, np.ndarray):
        return values
    numbers = (values.round(_DECIMALS) + 0.0).tolist()
    return [f"{n:.{_DECIMALS}f}".rstrip("0").rstrip(".") if math.isfinite(n) else "" for n in numbers]
