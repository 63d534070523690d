"""What every command shares: its options, loading the job, and turning refusals into exit codes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn, TypeVar

import click

import camgen
from camgen.cli.printing import Printer, print_json
from camgen.cli.progress import progress_line
from camgen.model.errors import CannotJudge, CheckFailed, InputError
from camgen.model.report import Check, Report

if TYPE_CHECKING:
    from camgen import Job

Result = TypeVar("Result")

FAILED = 1
UNUSABLE = 2
INTERRUPTED = 130

FILE = click.Path(path_type=Path, readable=False)

job_argument = click.argument("path", metavar="JOB", type=FILE)
set_option = click.option(
    "--set",
    "settings",
    metavar="KEY=VALUE",
    multiple=True,
    help="Override a key of the job: --set cut.stepover=0.8",
)
post_option = click.option(
    "--post", metavar="NAME_OR_FILE", help="haas, fanuc, linuxcnc, grbl, or a post file."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the figures and checks as JSON.")


def output_option(metavar: str, text: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option("-o", "--output", metavar=metavar, required=True, type=FILE, help=text)


class Run:
    """One command on one job."""

    def __init__(
        self, path: Path, settings: tuple[str, ...], post: str | None, as_json: bool = False
    ) -> None:
        self.path = path
        self.settings = settings
        self.post = post
        self.as_json = as_json
        self.printer = Printer()

    def call(self, work: "Callable[[Job], Result]") -> Result:
        with refusals(self.as_json):
            try:
                with progress_line() as progress:
                    job = camgen.load_job(self.path, self._overrides(), progress=progress)
                    self.printer = Printer(inch=job.file.keys.units == "inch")
                    return work(job)
            except CheckFailed as failure:
                if self.as_json:
                    self.judged(failure.report)
                self.printer.remarks(failure.report)
                _stop(FAILED, f"{self.path}: refused. Nothing was written.")

    def judged(self, report: Report) -> NoReturn:
        self.printer.notices(report)
        if self.as_json:
            print_json(report)
        else:
            self.printer.table(report)
        raise click.exceptions.Exit(0 if report.ok else FAILED)

    def wrote(self, output: Path, report: Report) -> None:
        self.printer.remarks(report)
        click.echo(f"Wrote {output}")
        self.printer.headline(report)
        if not report.ok:
            _stop(FAILED, "A check fails. The picture marks where.")

    def _overrides(self) -> dict[str, object]:
        from camgen.job.document import parse_value

        overrides = {}
        for setting in self.settings:
            key, equals, value = setting.partition("=")
            if not equals or not all(key.strip().split(".")):
                raise InputError(f"--set {setting}: write KEY=VALUE, such as --set cut.stepover=0.8")
            overrides[key.strip()] = parse_value(value)
        if self.post:
            # A path on the command line starts from here, not from the job's folder.
            overrides["machine.post"] = (
                str(Path(self.post).absolute()) if Path(self.post).suffix else self.post
            )
        return overrides


@contextmanager
def refusals(as_json: bool = False) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if as_json and isinstance(error, CannotJudge):
            print_json(Report(checks=(Check("readable", False, None, None, str(error), line=error.line),)))
        _stop(UNUSABLE, str(error))
    except MemoryError:
        _stop(
            UNUSABLE, "Out of memory. Close other programs, or give a larger cut.tolerance or cut.stepover."
        )
    except KeyboardInterrupt:
        _stop(INTERRUPTED, "Interrupted. No file was left half written.")


def _stop(code: int, message: str) -> NoReturn:
    click.echo(message, err=True)
    raise click.exceptions.Exit(code)
