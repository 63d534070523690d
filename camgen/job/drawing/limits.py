"""How large a drawing may be. Each limit is tested before the work that it bounds."""

from camgen.model.errors import InputError

MEGABYTES = 50
MOST_LINES = 8_000_000  # of text
MOST_ENTITIES = 200_000  # in the file, and again with its blocks expanded
MOST_POINTS = 1_000_000  # of polylines and splines; in the file, and again with its blocks expanded
MOST_CHORDS = 4_000_000  # that stand for arcs and splines while loops are compared
DEEPEST_NESTING = 32
HIGHEST_DEGREE = 15
MOST_LOOPS = 10_000  # circles count at once, before any line is joined
MOST_NEIGHBOURS = 5_000_000  # pairs of lines, ends or loops near enough to need comparing


class UnusableDrawing(InputError):
    """The reader adds the file's name."""


def at_most(count: float, limit: int, what: str) -> None:
    if count > limit:
        raise UnusableDrawing(f"more than the limit of {limit:,} {what}. Export the part alone.")
