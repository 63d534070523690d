"""Everything that `build` writes for a job."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from camgen.model.design import Chart
from camgen.model.report import Report
from camgen.routes.job import Job
from camgen.routes.route import passed


class Output(NamedTuple):
    name: str
    data: bytes
    report: Report


def all_outputs(job: Job) -> Iterator[Output]:
    design = passed(job.design.report + job.study)
    # Programs first: when one fails, no time goes on pictures.
    for route in job.routes:
        if route.milled:
            yield Output(f"{job.stem(route)}.nc", route.proof.release(), route.proof.report + job.study)
    for route in job.routes:
        job.progress("Drawing", None)
        stem = job.stem(route)
        yield Output(f"{stem}.dxf", route.dxf((), r12=False), design)
        if points := route.points():
            yield Output(f"{stem}.csv", points, design)
        yield Output(f"{stem}.stl", route.stl(), design)
        yield Output(f"{stem}.png", *route.picture())
        if route.milled:
            proof = replace(route.proof, report=route.proof.report + job.study)
            yield Output(f"{stem}.html", route.sheet(proof, f"{stem}.nc", proof.release()), proof.report)
    if job.file.tables.keys() & {"errors", "tolerances"}:
        yield from _accuracy(job)
    if job.design.charts:
        yield from _charts(job, job.design.charts(), design)
    if job.design.assembly:
        from camgen.export.assembly import assembly_png
        from camgen.export.dxf import assembly_dxf

        members, keys = job.design.assembly(), job.file.keys
        title = keys.name or f"{job.file.table.replace('_', ' ')} assembly"
        yield Output("assembly.png", assembly_png(members, title, design, units=keys.units), design)
        tolerance = job.routes[0].tolerance
        yield Output("assembly.dxf", assembly_dxf(members, units=keys.units, tolerance=tolerance), design)


def _charts(job: Job, charts: tuple[Chart, ...], design: Report) -> Iterator[Output]:
    from camgen.export.chart_csv import charts_csv
    from camgen.export.charts import charts_png

    keys = job.file.keys
    if charts:
        title = keys.name or keys.part.replace("-", " ")
        yield Output(f"{keys.part}-charts.png", charts_png(charts, title, design, units=keys.units), design)
        yield Output(f"{keys.part}-charts.csv", charts_csv(charts), design)


def _accuracy(job: Job) -> Iterator[Output]:
    from camgen.routes.accuracy import Accuracy

    accuracy = Accuracy(job)
    yield Output("accuracy.png", accuracy.png(), accuracy.advice)
    yield Output("accuracy.csv", accuracy.csv(), accuracy.advice)
