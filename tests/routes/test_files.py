import errno
import os

import pytest

from camgen.model.errors import InputError
from camgen.routes.files import write_files


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("trouble", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), InputError),
        (PermissionError(errno.EROFS, "Read-only file system"), InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_trouble_with_the_second_file_leaves_the_first_as_it_was(tmp_path, monkeypatch, trouble, raised):
    (tmp_path / "a.nc").write_bytes(b"old")
    outcomes = [None, trouble]

    def fsync(_):
        if outcome := outcomes.pop(0):
            raise outcome

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(raised):
        write_files({tmp_path / "a.nc": b"new", tmp_path / "b.nc": b"new"})
    assert contents(tmp_path) == {"a.nc": b"old"}


def test_an_input_is_not_replaced_under_another_spelling(tmp_path):
    job = tmp_path / "job.toml"
    job.write_bytes(b"job")
    with pytest.raises(InputError, match="an input"):
        write_files({tmp_path / ".." / tmp_path.name / "job.toml": b"new"}, [job])
    assert contents(tmp_path) == {"job.toml": b"job"}


@pytest.mark.skipif(os.name != "posix", reason="links need a privilege on Windows")
def test_links_are_followed_but_not_to_an_input_nor_for_ever(tmp_path):
    job, link, loop = (tmp_path / name for name in ("job.toml", "link.nc", "loop.nc"))
    job.write_bytes(b"job")
    link.symlink_to(job)
    loop.symlink_to(loop)
    with pytest.raises(InputError, match="an input"):
        write_files({link: b"new"}, [job])
    write_files({link: b"new", loop: b"loop"})
    assert contents(tmp_path) == {"job.toml": b"new", "link.nc": b"new", "loop.nc": b"loop"}


def test_folders_are_made_in_any_script(tmp_path):
    path = tmp_path / "новая папка" / "диск 1.nc"
    write_files({path: b"new"})
    assert contents(path.parent) == {"диск 1.nc": b"new"}


def test_a_folder_and_a_file_are_not_mistaken_for_each_other(tmp_path):
    (tmp_path / "file").write_bytes(b"old")
    with pytest.raises(InputError, match="this is a folder"):
        write_files({tmp_path: b"new"})
    with pytest.raises(InputError, match="cannot be written"):
        write_files({tmp_path / "file" / "a.nc": b"new"})
