"""Verified G-code for the hard parts of compact reducers. The names below are the whole API."""

from importlib import import_module
from typing import TYPE_CHECKING

from camgen.version import VERSION as __version__

if TYPE_CHECKING:
    from camgen.api import (
        build,
        check_job,
        load_job,
        predict_accuracy,
        verify_program,
        write_backplot,
        write_dxf,
        write_gcode,
        write_mesh,
        write_preview,
        write_sheet,
    )
    from camgen.model.errors import CheckFailed, InputError
    from camgen.model.report import Check, Report
    from camgen.routes.job import Job

__all__ = [
    "Check",
    "CheckFailed",
    "InputError",
    "Job",
    "Report",
    "__version__",
    "build",
    "check_job",
    "load_job",
    "predict_accuracy",
    "verify_program",
    "write_backplot",
    "write_dxf",
    "write_gcode",
    "write_mesh",
    "write_preview",
    "write_sheet",
]


def __getattr__(name: str) -> object:
    # On first use, so that `camgen --help` does not wait for numpy.
    if name in __all__:
        return getattr(import_module("camgen.api"), name)
    raise AttributeError(f"module 'camgen' has no attribute {name!r}")
