"""A job file, read and validated."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from camgen.geometry.errors import GeometryError
from camgen.job.document import Document, parse_value, read_document
from camgen.job.drawing.keys import BareParameters
from camgen.job.keys import FORMAT, JobKeys, MachineKeys
from camgen.job.mechanisms import MECHANISMS, further_table, further_tables, mechanism
from camgen.job.posts import load_machine, load_post, machine_file, post_file
from camgen.job.tables import TableReader, choice, suggest
from camgen.job.text import PROGRAM_MEGABYTES, read_text
from camgen.model.design import Design
from camgen.model.errors import CheckFailed, InputError, KeyMistake
from camgen.model.keys import Units
from camgen.model.machine import Machine
from camgen.model.post import Post
from camgen.model.report import Check

DEFAULT_POST = "haas"
_PART_KEY = re.compile(r"^[^\S\n]*+part[^\S\n]*+=", re.MULTILINE)


@dataclass(frozen=True)
class JobFile:
    keys: JobKeys
    table: str  # the mechanism's
    parameters: Any  # that table, as its mechanism declares it
    tables: Mapping[str, Any]  # those of the mechanism's further tables that the job gives
    post: Post
    machine: Machine
    sources: tuple[Path, ...]  # every file that was read; no output may replace one
    document: Document

    @property
    def program_units(self) -> Units:
        return self.keys.machine.units or self.keys.units

    def design(self) -> Design:
        return mechanism(self.table).design(self.parameters, self.keys.part)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Gives a key's mistake its file and line, and a geometry error the form of a check."""
        try:
            yield
        except KeyMistake as mistake:
            raise InputError(self.document.describe(mistake.key, mistake.problem)) from None
        except GeometryError as error:
            check = Check("geometry", False, None, None, str(error), position=error.position)
            raise CheckFailed.of(check) from None


def is_job(path: Path) -> bool:
    """Tells a job from a program, which may have any suffix or none."""
    known = path.suffix.lower() == ".toml" or _is_drawing(path)
    return known or bool(_PART_KEY.search(read_text(path, PROGRAM_MEGABYTES)))


def _is_drawing(path: Path) -> bool:
    return path.suffix.lower() in (".dxf", ".dwg")


def _document(path: Path) -> Document:
    """A drawing stands for the job that only names it."""
    if _is_drawing(path):
        return Document(str(path), "", {"part": "outline", "drawing": {"file": path.name}})
    return read_document(path)


def read_job(path: Path, overrides: Mapping[str, object]) -> JobFile:
    document = _document(path)
    for dotted, value in overrides.items():
        document.override(dotted, value)
    _refuse_newer_format(document)
    inch = choice(str(document.values.get("units"))) == Units.INCH
    reader = TableReader(document, Units.INCH if inch else Units.MM)
    further = [name for table in MECHANISMS if table in document.values for name in further_tables(table)]
    keys = reader.read(JobKeys, document.values, beside=[*MECHANISMS, *further])
    table = _mechanism_table(document)
    parameters = reader.read(_declaration(table, path), document.values[table], table) if table else None
    tables = {
        name: reader.read(further_table(table, name), document.values[name], name)
        for name in further
        if table and name in document.values
    }
    part = _part(document, table) if table else ""
    control = _control(keys.machine if keys else _machine_keys(document), path.parent, document)
    document.refuse_mistakes()
    assert keys and table and control
    post, machine, files = control
    return JobFile(
        replace(keys, part=part),
        table,
        parameters,
        tables,
        post,
        machine,
        (path, *files, *document.files),
        document,
    )


def _declaration(table: str, path: Path) -> Any:
    return BareParameters if _is_drawing(path) else mechanism(table).Parameters


def _refuse_newer_format(document: Document) -> None:
    version = parse_value(str(document.values.get("format")))
    if isinstance(version, int | float) and version > FORMAT:
        problem = f"{version} is newer than this camgen, which reads up to {FORMAT}. Update camgen."
        raise InputError(document.describe("format", problem))


def _mechanism_table(document: Document) -> str | None:
    tables = [table for table in MECHANISMS if table in document.values]
    if len(tables) == 1:
        return tables[0]
    if tables:
        document.complain(tables[1], f"a job has one mechanism, and [{tables[0]}] is given too. Keep one.")
    else:
        names = ", ".join(f"[{table}]" for table in MECHANISMS)
        document.mistakes.append(
            f"{document.name}: no mechanism. Add one of {names}; `camgen new` has samples."
        )
    return None


def _part(document: Document, table: str) -> str:
    """Any other value than text or a whole number, which is read as text, is on record as a mistake."""
    given, parts = document.values.get("part"), mechanism(table).PARTS
    if type(given) in (str, int) and choice(str(given)) not in parts:
        document.complain("part", f'[{table}] has no part "{given}". {suggest(str(given), parts, "parts")}')
    return choice(str(given))


def _machine_keys(document: Document) -> MachineKeys:
    """Of a job with other mistakes, so that a wrong post is told in the same run."""
    quiet = TableReader(Document(document.name, ""))
    return quiet.read(MachineKeys, document.values.get("machine", {})) or MachineKeys()


def _control(keys: MachineKeys, folder: Path, document: Document) -> tuple[Post, Machine, list[Path]] | None:
    """The post, the machine, and their files."""
    key = "machine.post"
    try:
        post_path = post_file(keys.post or DEFAULT_POST, folder)
        post = load_post(post_path)
        if keys.limits:
            key = "machine.limits"
            machine_path = machine_file(keys.limits, folder)
        else:
            machine_path = machine_file(post.machine, post_path.parent)
        machine = load_machine(machine_path)
    except InputError as error:
        document.complain(key, str(error))
        return None
    max_rpm, max_feed = keys.max_rpm or machine.max_rpm, keys.max_feed or machine.max_feed
    return post, replace(machine, max_rpm=max_rpm, max_feed=max_feed), [post_path, machine_path]
