"""camgen from Python: the same as the command line, in a few calls.

Input that cannot be used raises `InputError`. A call that judges returns its `Report`, passed or not. A
call that writes raises `CheckFailed` when a check fails, and leaves the files that were there as they were.
"""

from collections.abc import Collection, Mapping
from os import PathLike
from pathlib import Path

from camgen.job.reader import DEFAULT_POST, read_job
from camgen.job.text import PROGRAM_MEGABYTES, as_text, read_bytes, read_text
from camgen.model.errors import CheckFailed
from camgen.model.errors import InputError as InputError
from camgen.model.report import Check as Check
from camgen.model.report import Progress, Report
from camgen.routes.files import write_files
from camgen.routes.job import Job

File = str | PathLike[str]


def load_job(
    path: File, overrides: Mapping[str, object] | None = None, *, progress: Progress | None = None
) -> Job:
    """Reads a job file, or a DXF drawing. `overrides` replace its keys: `{"cut.stepover": 0.8}`.

    Later calls tell `progress` what they are doing, and the share done where they know it.
    """
    return Job(read_job(Path(path), overrides or {}), progress or (lambda _step, _share: None))


def check_job(job: Job) -> Report:
    """The design's figures and checks, and whether the job's stock and tools suit it."""
    with job.file.explaining():
        routed = job.design.report.ok and job.design.pieces
        return (job.route.report if routed else job.design.report) + job.study


def write_gcode(job: Job, path: File) -> Report:
    """Writes the program, once it has been read back and has passed the simulation."""
    with job.file.explaining():
        proof = job.route.proof
        write_files({Path(path): proof.release()}, job.file.sources)
        return proof.report


def verify_program(job: Job, program: File, *, block_delete: bool = False) -> Report:
    """Judges any program against the job. With `block_delete`, lines that begin with "/" are skipped."""
    with job.file.explaining():
        try:
            return job.route.judge(read_text(Path(program), PROGRAM_MEGABYTES), block_delete).report
        except CheckFailed as failure:
            return failure.report


def write_dxf(job: Job, path: File, *, layers: Collection[str] = (), r12: bool = False) -> Report:
    """Writes the part's outline and holes, and any further `layers`, such as "stock" and "toolpath".

    For a cam it writes the curves; a `path` that ends in ".csv" gets them as a table of points.
    """
    with job.file.explaining():
        if Path(path).suffix.lower() != ".csv":
            data = job.route.dxf(layers, r12)
        elif layers or r12:
            raise InputError(
                f"{path}: a table of points has no layers and no R12 form. Leave those options out."
            )
        elif not (data := job.route.points() or b""):
            raise InputError(
                f"{path}: only cams, cages and roller rings have a table of points. Name a .dxf file."
            )
        write_files({Path(path): data}, job.file.sources)
        return job.route.design


def write_mesh(job: Job, path: File) -> Report:
    """Writes the part as a closed STL solid, in mm."""
    with job.file.explaining():
        write_files({Path(path): job.route.stl()}, job.file.sources)
        return job.route.design


def write_preview(job: Job, path: File, *, program: File | None = None) -> Report:
    """Draws the job's program, or another, as a PNG. A program that fails is drawn with its faults marked.

    So is a drawing that fails its checks. One with no thickness is drawn as it was read. A flat part that
    cannot be planned is drawn in its set-up, with the reasons and no path.
    """
    with job.file.explaining():
        if job.design.sketch and not job.design.pieces and program is None:
            from camgen.export.sketch import sketch_png

            title, report = job.file.keys.name or job.file.sources[0].name, job.design.report
            write_files({Path(path): sketch_png(job.design.sketch(), title, report)}, job.file.sources)
            return report
        others = [] if program is None else [Path(program)]
        if others:
            proof = job.route.judge(read_text(others[0], PROGRAM_MEGABYTES))
            job.progress("Drawing", None)
            picture, report = job.route.png(proof), proof.report
        else:
            picture, report = job.route.picture()
        write_files({Path(path): picture}, [*job.file.sources, *others])
        return report


def write_sheet(job: Job, path: File, *, program: File | None = None) -> Report:
    """Writes the set-up sheet of the job's program, or of another. One that fails has its faults marked."""
    with job.file.explaining():
        route, sources = job.route, [*job.file.sources]
        if program is None:
            proof, name = route.proof, f"{job.stem(route)}.nc"
            data = proof.program.text.encode("ascii")
        else:
            sources.append(source := Path(program))
            name, data = source.name, read_bytes(source, PROGRAM_MEGABYTES)
            proof = route.judge(as_text(data, source))
        job.progress("Drawing", None)
        write_files({Path(path): route.sheet(proof, name, data)}, sources)
        return proof.report


def write_backplot(program: File, path: File, *, post: File = DEFAULT_POST) -> None:
    """Draws a program that has no job, as `post`'s control would read it. Nothing is judged."""
    from camgen.routes.backplot import backplot

    source = Path(program)
    picture = backplot(read_text(source, PROGRAM_MEGABYTES), source.name, Path(post))
    write_files({Path(path): picture}, [source])


def predict_accuracy(
    job: Job, *, measured: File | None = None, png: File | None = None, csv: File | None = None
) -> Report:
    """Backlash and output-angle error of a cycloidal drive, from its [errors] and [tolerances].

    `measured` is a CSV file of hole and pin centres. The picture and the curve are written even where the
    drive jams, since they show where.
    """
    from camgen.routes.accuracy import Accuracy

    with job.file.explaining():
        accuracy = Accuracy(job, None if measured is None else Path(measured))
        return accuracy.write(*(None if path is None else Path(path) for path in (png, csv)))


def build(job: Job, folder: File) -> dict[Path, Report]:
    """Writes every output of every piece into `folder`. Returns each file, with the report behind it."""
    from camgen.routes.outputs import all_outputs

    with job.file.explaining():
        outputs = {Path(folder) / output.name: output for output in all_outputs(job)}
        write_files({path: output.data for path, output in outputs.items()}, job.file.sources)
        return {path: output.report for path, output in outputs.items()}
