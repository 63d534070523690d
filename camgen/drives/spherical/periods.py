"""The periods of the two raceways: as given, or those that come nearest a wanted ratio."""

from collections.abc import Callable
from itertools import islice, product

from camgen.drives.sizes import SAME_RATIO
from camgen.drives.spherical.drive import ratio, rows
from camgen.drives.spherical.parameters import MOST_PERIODS, Parameters, mistake

Periods = tuple[int, int]  # fixed, output

_MOST_TRIED = 60  # of the pairs whose rollers have room, nearest first


def periods(keys: Parameters, passes: Callable[[Periods], bool]) -> Periods:
    """`passes` tells whether a drive with these periods passes its checks."""
    fixed, output, wanted = keys.fixed_periods, keys.output_periods, keys.ratio
    if fixed and output:
        _require_agreement(fixed, output, wanted)
        return fixed, output
    if wanted is None:
        raise mistake("output_periods" if fixed else "fixed_periods", "is missing. Give it, or give ratio.")
    if abs(wanted) <= 1:
        raise mistake("ratio", f"{wanted:g} is no reduction. Useful ratios are 30 to 200, of either sign.")
    ranked = _nearest(wanted, fixed, output)
    most_fixed, most_output = _most(keys, 0), _most(keys, 1)
    roomy = (pair for pair in ranked if pair[0] <= most_fixed and pair[1] <= most_output)
    return next(filter(passes, islice(roomy, _MOST_TRIED)), ranked[0])


def _nearest(wanted: float, fixed: int | None, output: int | None) -> list[Periods]:
    """Every pair, by how far its ratio is from the wanted one, and then by its number of rollers."""

    def rank(pair: Periods) -> tuple[float, int]:
        return max(abs(ratio(*pair) / wanted - 1), SAME_RATIO), sum(pair)

    every = range(1, MOST_PERIODS + 1)
    pairs = product([fixed] if fixed else every, [output] if output else every)
    return sorted((pair for pair in pairs if pair[0] != pair[1]), key=rank)


def _most(keys: Parameters, row: int) -> int:
    """The most periods at which a row's rollers have room and its curve does not loop."""
    tried = (rows(keys, (count, count))[row] for count in range(1, MOST_PERIODS + 1))
    return sum(each.roller_gap >= keys.min_wall and each.tilt < each.loop_tilt for each in tried)


def _require_agreement(fixed: int, output: int, wanted: float | None) -> None:
    if fixed == output:
        problem = f"{output} equals fixed_periods, so the output would stand still. Make them differ."
        raise mistake("output_periods", problem)
    made = ratio(fixed, output)
    if wanted is not None and abs(made - wanted) > SAME_RATIO * abs(made):
        problem = f"{wanted:g} is not the {made:.6g} that {fixed} and {output} periods give."
        raise mistake("ratio", f"{problem} Leave out the ratio, or the periods.")
