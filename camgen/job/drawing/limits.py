"""How large a drawing may be. Each limit is tested before the work that it bounds."""

from camgen.model.errors import InputError

MEGABYTES = 50
MOST_ENTITIES = 200_000  # in the file, and again with its blocks expanded
MOST_POINTS = 1_000_000  # of polylines and splines, and again with arcs and splines flattened
DEEPEST_NESTING = 32
HIGHEST_DEGREE = 15
MOST_LOOPS = 10_000
MOST_NEIGHBOURS = 5_000_000  # pairs of lines, ends or loops near enough to need comparing


class UnusableDrawing(InputError):
    """The reader adds the file's name."""


def at_most(count: float, limit: int, what: str) -> None:
    if count > limit:
        raise UnusableDrawing(f"more than the limit of {limit:,} {what}. Export the part alone.")
