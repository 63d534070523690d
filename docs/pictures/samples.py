"""The sample jobs that the pictures show, and camgen's own outputs for them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import camgen

SAMPLES = Path(__file__).resolve().parents[2] / "samples"


class MissingTool(Exception):
    """A picture needs a program that is not installed."""


@contextmanager
def written(write: Callable[[camgen.Job, Path], camgen.Report], job: camgen.Job, name: str) -> Iterator[Path]:
    """A temporary file from one of the API's writers. The manual shows no program that fails."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / name
        report = write(job, path)
        if not report.ok:
            raise camgen.CheckFailed(report)
        yield path


def parameters(sample: str) -> Any:
    """A sample's mechanism table."""
    return camgen.load_job(SAMPLES / f"{sample}.toml").file.parameters
