"""The stages of an accuracy prediction: measurements -> errors -> curves and spread -> picture and CSV."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path

from camgen.drives.cycloidal import design
from camgen.drives.cycloidal.accuracy.charts import FIRST_COLUMN, charts, columns
from camgen.drives.cycloidal.accuracy.prediction import Prediction, predict
from camgen.drives.cycloidal.accuracy.report import accuracy_report
from camgen.drives.cycloidal.drive import TABLE
from camgen.export.chart_csv import columns_csv
from camgen.job.measurements import read_measurements
from camgen.model.errors import InputError, KeyMistake
from camgen.model.report import Report, Severity
from camgen.routes.files import write_files
from camgen.routes.job import Job
from camgen.routes.route import passed


class Accuracy:
    def __init__(self, job: Job, measured: Path | None = None) -> None:
        if job.file.table != TABLE:
            raise InputError(
                f"{job.file.document.name}: accuracy is predicted for a [{TABLE}] drive, and this job has "
                f"[{job.file.table}]. Start from `camgen new accuracy-errors`."
            )
        if job.file.keys.part == "ring":
            raise KeyMistake("part", 'accuracy is predicted for satellites and pins. Set part = "satellite".')
        self.job = job
        errors = job.file.tables.get("errors")
        self.measured: Path | None = measured or (errors.measured if errors else None)

    @cached_property
    def prediction(self) -> Prediction:
        file = self.job.file
        passed(design(file.parameters, "satellite").report)
        readings = read_measurements(self.measured, file.keys.units) if self.measured else None
        errors, tolerances = file.tables.get("errors"), file.tables.get("tolerances")
        return predict(file.parameters, errors, tolerances, readings, self.job.progress)

    @cached_property
    def report(self) -> Report:
        if self.job.file.tables or self.measured:
            return accuracy_report(self.prediction)
        notice = "The job has no [errors] or [tolerances], so the parts are taken to be perfect."
        return Report(notices=(notice,)) + accuracy_report(self.prediction)

    @property
    def advice(self) -> Report:
        """For `build`: parts that jam are a reason to cut new ones, so they bar no program."""
        return Report(checks=tuple(replace(check, severity=Severity.ADVICE) for check in self.report.checks))

    def png(self) -> bytes:
        from camgen.export.charts import charts_png

        keys, drive = self.job.file.keys, self.prediction.drive
        single = tuple(figure for figure in self.report.figures if not isinstance(figure.value, tuple))
        self.job.progress("Drawing", None)
        discs = "1 satellite" if drive.keys.satellites == 1 else f"{drive.keys.satellites} satellites"
        subtitle = (
            f"Ratio {drive.keys.teeth}:1, {discs}, {drive.hole_count} output pins. Rigid parts; the error is "
            f"anticlockwise, and its cycle repeats {drive.pins} times in a turn of the output."
        )
        report, title = replace(self.report, figures=single), keys.name or "Output accuracy"
        return charts_png(charts(self.prediction), title, report, units=keys.units, subtitle=subtitle)

    def csv(self) -> bytes:
        return columns_csv(columns(self.prediction))

    def write(self, png: Path | None, csv: Path | None) -> Report:
        if png and csv and png.resolve() == csv.resolve():
            raise InputError(f"{png}: the picture and the curve cannot share a file. Give two names.")
        if csv and _holds_other_text(csv, FIRST_COLUMN):
            raise InputError(
                f"{csv}: --csv writes the curves, and this file holds something else. "
                "To read measurements from it give --measured; else choose another name."
            )
        report = self.report
        inputs = (*self.job.file.sources, *filter(None, [self.measured]))
        write_files({path: make() for path, make in ((png, self.png), (csv, self.csv)) if path}, inputs)
        return report


def _holds_other_text(path: Path, start: str) -> bool:
    if not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            return file.read(len(start)) not in (b"", start.encode())
    except OSError:
        return True
