"""Zeros whose places are known."""

import math

import numpy as np
import pytest
from pytest import approx

from camgen.geometry.roots import find_root, least


@pytest.mark.parametrize(
    ("function", "low", "high", "root"),
    [
        (lambda x: x * x - 2, 0, 5, math.sqrt(2)),
        (math.cos, 3, 0, math.pi / 2),
        (lambda x: math.tan(x) - x - 0.014904383867336446, 0, 1.5, math.radians(20)),
        (lambda x: (x - 1) ** 9, -4, 3, 1),
        (lambda x: math.copysign(1, x - 0.3), 0, 1, 0.3),
        (lambda x: x, 0, 1, 0),
        (lambda x: 1e-200 * (x - 0.3), 0, 1, 0.3),
        (lambda x: math.exp(x) - 5, -500, 500, math.log(5)),
    ],
)
def test_one_root(function, low, high, root):
    assert find_root(function, low, high) == approx(root, abs=1e-11)


@pytest.mark.parametrize("function", [lambda x: x * x + 1, lambda x: math.nan, lambda x: 1e-200])
def test_no_change_of_sign_is_refused(function):
    with pytest.raises(ValueError, match="sign"):
        find_root(function, -1, 1)


def test_the_least_in_each_bracket():
    places, values = least(np.cos, np.array([0.0, 7.0, 4.0]), np.array([6.0, 12.0, 5.0]), 1e-6)
    assert places == approx([math.pi, 3 * math.pi, 4], abs=1e-6)
    assert values == approx([-1, -1, math.cos(4)], abs=1e-6)
