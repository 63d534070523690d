"""Writes outputs whole or not at all."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from camgen.model.errors import InputError


def write_files(files: Mapping[Path, bytes], inputs: Iterable[Path] = ()) -> None:
    """No file is replaced until all are safely on the disk under other names."""
    drafts: dict[Path, Path] = {}
    path = Path()
    try:
        for source in inputs:
            for path in files:
                if path.exists() and source.exists() and path.samefile(source):
                    raise InputError(f"{path}: this is an input of the job. Choose another name or folder.")
        for index, (path, data) in enumerate(files.items()):
            if _is_replaceable(path):
                # Not Path.resolve, which raises on a link that leads back to itself.
                folder = Path(os.path.realpath(path)).parent
                drafts[path] = folder / f".camgen-{os.getpid()}-{index}.part"
                folder.mkdir(parents=True, exist_ok=True)
                _write_through(drafts[path], data)
            else:
                path.write_bytes(data)
        for path, draft in drafts.items():
            draft.replace(os.path.realpath(path))
    except OSError as error:
        reason = "its folder is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"{path}: cannot be written: {reason}. Choose another place.") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _is_replaceable(path: Path) -> bool:
    """False for a device or a pipe, which renaming would destroy."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Give a file's name.")
    if path.exists() and not os.access(path, os.W_OK):
        raise InputError(f"{path}: the file is read-only. Choose another name.")
    return path.is_file() or not path.exists()


def _write_through(path: Path, data: bytes) -> None:
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
