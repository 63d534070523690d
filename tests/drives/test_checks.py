import math
from dataclasses import dataclass

import pytest

from camgen.drives.checks import Change, at_least, at_most, below, figure, judged, nearest_passing


@dataclass(frozen=True)
class Tube:
    outside: float
    inside: float


def tube_limits(tube):
    changes = (Change("inside", tube.inside, 0), Change("outside", tube.outside, 100))
    return [
        at_least("wall", "wall", (tube.outside - tube.inside) / 2, 1 / 3, *changes),
        at_least("inside", "bore", tube.inside, 5),
    ]


def test_a_value_on_its_limit_passes_unless_it_must_be_below():
    assert at_most("a", "a", 0.1 + 0.2, 0.3).ok
    assert at_least("a", "a", 0.3, 0.1 + 0.2).ok
    assert not below("a", "a", 0.3, 0.1 + 0.2).ok


def test_suggestions_round_toward_the_safe_side():
    (check,) = judged("tube", Tube(10, 9.9), tube_limits).errors
    assert check.message == (
        "the wall is 0.05 mm and must be at least 0.3333 mm; "
        "set tube.inside = 9.333 mm (now 9.9 mm), or set tube.outside = 10.567 mm (now 10 mm)"
    )


def test_a_suggestion_that_would_fail_another_check_is_passed_over():
    (check,) = judged("tube", Tube(5.2, 5.1), tube_limits).errors
    assert "tube.inside" not in check.message
    assert "tube.outside = 5.767" in check.message


def test_a_near_miss_does_not_print_as_its_limit():
    assert "1.99999 mm and must be at least 2 mm" in at_least("a", "a", 1.99999, 2).check().message


@pytest.mark.parametrize(("limit", "found"), [(2.0, 2.0), (0.00042, 0.0004), (-1, None)])
def test_nearest_passing(limit, found):
    assert nearest_passing(lambda value: 0 < value <= limit, 7, 1e-6) == found


def test_an_endless_figure_is_no_limit():
    assert figure("a", math.inf, "a").value is None
