"""The job's [drawing] table."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from camgen.model.errors import KeyMistake
from camgen.model.keys import MM_PER_INCH, key, length

FURTHEST = 1e7  # mm from the origin; beyond it a coordinate's last digits are coarser than the joins


class DrawingUnits(StrEnum):
    MM = "mm"
    CM = "cm"
    M = "m"
    INCH = "inch"

    @property
    def scale(self) -> float:
        return {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": MM_PER_INCH}[self]


@dataclass(frozen=True, kw_only=True)
class Parameters:
    file: Path = key("The DXF file, from the job's folder.")
    thickness: float | None = length("Height of the part.")
    layers: tuple[str, ...] | None = key("The layers that hold the part. Default: all that show.", None)
    units: DrawingUnits | None = key(
        "What the drawing's numbers mean. Default: its header's, or else mm.", None
    )
    join_tolerance: float = length("The widest gap between two ends that is closed.", 0.02, least=0, most=5)
    outline: int | None = key(
        "The loop to cut round, counted from the largest. Default: each part on the sheet is a piece.",
        None,
        least=1,
    )
    zero: tuple[float, ...] | None = length(
        "The point [X, Y] of the drawing that becomes X0 Y0. Default: the bore's centre, or else the origin "
        "if it is near the part's middle, or else that middle.",
        None,
        least=-FURTHEST,
        most=FURTHEST,
    )
    smoothing: float = length(
        "Short lines are cut as the smooth curve through their points, where it is this near them.",
        0.02,
        least=0,
        most=1,
    )
    round_holes: bool = key("Take a hole drawn as 12 or more even lines for a round one.", True)
    ignore_open: bool = key("Pass over lines that close no loop, instead of refusing the drawing.", False)

    def __post_init__(self) -> None:
        if self.zero is not None and len(self.zero) != 2:
            raise KeyMistake("zero", "must be two numbers, such as [0, 0].")
        if self.layers == ():
            raise KeyMistake("layers", "names no layer. Name some, or leave the key out.")


@dataclass(frozen=True, kw_only=True)
class BareParameters(Parameters):
    """For a drawing given in place of a job, which can be checked and drawn without a thickness."""

    thickness: float | None = length("Height of the part.", None)
