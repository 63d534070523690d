"""Loads a post or a machine: one of ours by name, or the user's own by path."""

from importlib.resources import files
from pathlib import Path

from camgen.job.document import read_document
from camgen.job.tables import Table, TableReader, choice
from camgen.model.errors import InputError
from camgen.model.machine import Machine
from camgen.model.post import Post

_POSTS = Path(str(files("camgen.posts")))
_MACHINES = _POSTS / "machines"


def post_file(name_or_path: str | Path, folder: Path | None = None) -> Path:
    return _find(str(name_or_path), folder, _POSTS, "post")


def machine_file(name_or_path: str | Path, folder: Path | None = None) -> Path:
    return _find(str(name_or_path), folder, _MACHINES, "machine")


def load_post(name_or_path: str | Path, folder: Path | None = None) -> Post:
    return _load(Post, post_file(name_or_path, folder))


def load_machine(name_or_path: str | Path, folder: Path | None = None) -> Machine:
    return _load(Machine, machine_file(name_or_path, folder))


def _find(name: str, folder: Path | None, ours: Path, noun: str) -> Path:
    known = {path.stem: path for path in sorted(ours.glob("*.toml"))}
    if choice(name) in known:
        return known[choice(name)]
    if not Path(name).suffix and len(Path(name).parts) <= 1:
        raise InputError(f'there is no {noun} "{name}". Give one of {", ".join(known)}, or a .toml file.')
    return (folder or Path()) / name


def _load(table: type[Table], path: Path) -> Table:
    document = read_document(path)
    loaded = TableReader(document).read(table, document.values)
    document.refuse_mistakes()
    assert loaded is not None
    return loaded
