"""Zeros whose places are known."""

import math

import numpy as np
import pytest
from pytest import approx

from camgen.geometry.roots import find_root, find_roots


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


def test_every_root_comes_once_and_in_order():
    assert find_roots(np.sin, 0, 10) == approx([0, math.pi, 2 * math.pi, 3 * math.pi])
    assert find_roots(lambda x: x**3 - x, 2, -2) == approx([1, 0, -1])
    assert find_roots(np.exp, 0, 1) == []
