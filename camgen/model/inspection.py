"""What the inspector measures on a finished part."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Size:
    what: str  # "Over pins"
    value: float
    how: str  # a sentence or two; each {} stands for one of `lengths`, in the program's units
    lengths: tuple[float, ...] = ()
