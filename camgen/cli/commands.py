"""The commands. Each parses its arguments, calls the API and prints."""

import atexit
import gc
import os
from pathlib import Path

import click

import camgen
from camgen.cli.printing import survive_any_console
from camgen.cli.running import (
    FILE,
    Run,
    job_argument,
    json_option,
    output_option,
    post_option,
    refusals,
    set_option,
)
from camgen.model.errors import InputError
from camgen.model.report import Report

Settings = tuple[str, ...]


class _InOrder(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_InOrder, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(camgen.__version__, prog_name="camgen")
def main() -> None:
    """G-code for the hard parts of compact reducers, proved by simulation before it is written.

    \b
    Start with:
      camgen new satellite job.toml
      camgen build job.toml -o out

    Exit codes: 0 done, 1 a check failed, 2 the input cannot be used.
    """
    survive_any_console()
    # Our matrices are small: more threads only spin. This must come before numpy is imported.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes many objects and few cycles; looking for them takes a tenth of a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


@main.command()
@click.argument("sample", required=False)
@click.argument("file", required=False, type=FILE)
def new(sample: str | None, file: Path | None) -> None:
    """List the samples, or write one as a starting job.

    FILE defaults to SAMPLE.toml. A file that is already there is never replaced.
    """
    from camgen.job.samples import sample_files, sample_titles
    from camgen.routes.files import write_files

    if sample is None:
        titles = sample_titles()
        for name, title in titles.items():
            click.echo(f"{name:<{max(map(len, titles))}}  {title}")
        return
    with refusals():
        files = sample_files(sample, file)
        for path, data in files.items():
            if path.is_file() and (path.suffix == ".toml" or path.read_bytes() != data):
                raise InputError(f"{path}: the file is there already. Give another name, or delete it first.")
        write_files(files)
    for path in files:
        click.echo(f"Wrote {path}")


@main.command()
@job_argument
@set_option
@post_option
@json_option
def check(path: Path, settings: Settings, post: str | None, as_json: bool) -> None:
    """Show the design's figures and checks.

    JOB may also be a DXF drawing.
    """
    run = Run(path, settings, post, as_json)
    run.judged(run.call(camgen.check_job))


@main.command()
@job_argument
@output_option("DIR", "The folder to write into.")
@set_option
@post_option
def build(path: Path, output: Path, settings: Settings, post: str | None) -> None:
    """Write the program and every other output, for every piece."""
    run = Run(path, settings, post)
    files = run.call(lambda job: camgen.build(job, output))
    run.printer.remarks(sum(files.values(), Report()))
    for file, report in files.items():
        click.echo(f"Wrote {file}")
        if file.suffix == ".nc":
            run.printer.headline(report)


@main.command()
@job_argument
@output_option("FILE", "The program to write.")
@set_option
@post_option
def gcode(path: Path, output: Path, settings: Settings, post: str | None) -> None:
    """Write the program, if it passes the simulation."""
    run = Run(path, settings, post)
    run.wrote(output, run.call(lambda job: camgen.write_gcode(job, output)))


@main.command()
@job_argument
@output_option("FILE", "The DXF file to write; or FILE.csv, for a cam's curves as points.")
@click.option(
    "--layer",
    "layers",
    metavar="NAME",
    multiple=True,
    help="Add a layer: stock, toolpath, centre-curve or pins. May be repeated.",
)
@click.option("--r12", is_flag=True, help="Write the old R12 format, for wire EDM and laser software.")
@set_option
def dxf(path: Path, output: Path, layers: tuple[str, ...], r12: bool, settings: Settings) -> None:
    """Write the outline in true arcs, or a cam's curves, for other CAM."""
    run = Run(path, settings, None)
    names = [name.strip().lower() for layer in layers for name in layer.split(",")]
    run.wrote(output, run.call(lambda job: camgen.write_dxf(job, output, layers=names, r12=r12)))


@main.command()
@job_argument
@output_option("FILE", "The PNG file to write; or an .html file, for the set-up sheet.")
@click.option(
    "--program", type=FILE, metavar="FILE", help="Draw and judge this program in place of the job's own."
)
@set_option
@post_option
def preview(path: Path, output: Path, program: Path | None, settings: Settings, post: str | None) -> None:
    """Draw the toolpath, with the wall error and any faults.

    JOB may also be a G-code file, which is drawn but not judged, or a DXF drawing.
    """
    from camgen.job.reader import DEFAULT_POST, is_job

    sheet = output.suffix.lower() in (".html", ".htm")
    with refusals():
        if not is_job(path):
            if settings or program or sheet:
                raise InputError(f"{path} is a program, and --set, --program and a set-up sheet need a job.")
            camgen.write_backplot(path, output, post=post or DEFAULT_POST)
            click.echo(f"Wrote {output}")
            return
    run = Run(path, settings, post)
    write = camgen.write_sheet if sheet else camgen.write_preview
    run.wrote(output, run.call(lambda job: write(job, output, program=program)))


@main.command()
@job_argument
@output_option("FILE", "The STL file to write.")
@set_option
def mesh(path: Path, output: Path, settings: Settings) -> None:
    """Write the part as a closed solid, in mm."""
    run = Run(path, settings, None)
    run.wrote(output, run.call(lambda job: camgen.write_mesh(job, output)))


@main.command()
@job_argument
@click.argument("program", type=FILE)
@click.option("--block-delete", is_flag=True, help='Skip the lines that begin with "/".')
@set_option
@post_option
@json_option
def verify(
    path: Path, program: Path, block_delete: bool, settings: Settings, post: str | None, as_json: bool
) -> None:
    """Judge any program, ours or not, against the job."""
    run = Run(path, settings, post, as_json)
    run.judged(run.call(lambda job: camgen.verify_program(job, program, block_delete=block_delete)))


@main.command()
@job_argument
@click.option("--measured", type=FILE, metavar="FILE", help="Hole and pin centres and diameters, as CSV.")
@click.option("--png", type=FILE, metavar="FILE", help="Draw the curves, and the spread from [tolerances].")
@click.option("--csv", type=FILE, metavar="FILE", help="Write the curves over one output turn.")
@set_option
@json_option
def accuracy(
    path: Path,
    measured: Path | None,
    png: Path | None,
    csv: Path | None,
    settings: Settings,
    as_json: bool,
) -> None:
    """Predict a cycloidal drive's backlash and output error, and whether it jams.

    The parts' errors come from the job's [errors] and [tolerances], or from measurements.
    """
    run = Run(path, settings, None, as_json)
    report = run.call(lambda job: camgen.predict_accuracy(job, measured=measured, png=png, csv=csv))
    for file in filter(None, (png, csv)):
        click.echo(f"Wrote {file}", err=as_json)
    run.judged(report)
