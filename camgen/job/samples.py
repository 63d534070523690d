"""The sample jobs that `camgen new` hands out."""

import re
from importlib.resources import files
from pathlib import Path

from camgen.job.tables import choice, suggest
from camgen.model.errors import InputError

_FOLDER = Path(str(files("camgen.samples")))


def sample_titles() -> dict[str, str]:
    """Each sample's name, and its opening comment."""
    paths = sorted(_FOLDER.glob("*.toml"), key=lambda path: path.stem)
    return {
        path.stem: path.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ") for path in paths
    }


def sample_files(name: str, job: Path | None) -> dict[Path, bytes]:
    """The job, and beside it the drawings and tables that it names."""
    stem, known = choice(name).removesuffix(".toml"), sample_titles()
    if stem not in known:
        raise InputError(f'There is no sample "{name}". {suggest(name, known, "samples")}')
    data = (_FOLDER / f"{stem}.toml").read_bytes()
    job = job or Path(f"{stem}.toml")
    named = re.findall(r"[\w-]+\.(?:dxf|csv)", data.decode())
    companions = {
        job.parent / file: (_FOLDER / file).read_bytes() for file in named if (_FOLDER / file).exists()
    }
    return {job: data, **companions}
