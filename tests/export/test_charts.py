import csv
import io
from dataclasses import replace

import numpy as np
from matplotlib.image import imread

import camgen
from camgen.export.chart_csv import charts_csv
from camgen.export.charts import charts_png
from camgen.model.design import Chart, Series
from camgen.model.report import Report
from camgen.routes.outputs import all_outputs
from tests.support.jobs import SATELLITE

X = np.array([0.0, 90, 180])
LEAD = Chart(
    "Lead", "angle, °", "lead, °", (Series("a", X, X / 4), Series("b", X, np.array([1, np.nan, -1e-9])))
)
COUNTS = Chart("Counts", "size", "parts", (Series("", np.array([0.0, 2, 4]), np.array([5.0, 7]), bars=True),))
NAMED = Chart("Shares", "cause", "share", (Series("x", X[:2], X[1:]),), names=("one", "two"))


def test_series_share_a_column_of_x_where_they_can():
    data = charts_csv([LEAD, COUNTS, NAMED])
    assert data.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(io.StringIO(data.decode("utf-8-sig")))) == [
        ["angle, °", "a: lead, °", "b: lead, °", "size", "parts", "cause", "x: share"],
        ["0", "0", "1", "1", "5", "one", "90"],
        ["90", "22.5", "", "3", "7", "two", "180"],
        ["180", "45", "0", "", "", "", ""],
    ]


def test_every_kind_of_chart_is_drawn_the_same_each_time():
    empty = Chart(
        "Nothing", "x", "y", (Series("gap", X, X * np.nan), Series("pole", X, X + np.inf, dashed=True))
    )
    charts = [LEAD, COUNTS, NAMED, empty]
    picture = charts_png(charts, "$x^$", Report())
    assert picture == charts_png(charts, "$x^$", Report())
    pixels = (imread(io.BytesIO(picture))[..., :3] * 255).round()
    assert (pixels == (0x0B, 0x4F, 0xB3)).all(axis=-1).sum() > 1000


def test_build_writes_the_charts_of_a_design():
    job = camgen.load_job(SATELLITE, {"cut.stepover": 3, "cut.stepdown": 8})
    vars(job).update(design=replace(job.design, charts=lambda: (LEAD,), assembly=None), routes=())
    files = {output.name: output.data for output in all_outputs(job)}
    assert files["satellite-charts.csv"] == charts_csv([LEAD])
    assert files["satellite-charts.png"].startswith(b"\x89PNG")
