"""Array types, and plane vector arithmetic on the last axis."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Point = tuple[float, float]


def dot(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1]


def cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def norm(a: Floats) -> Floats:
    return np.asarray(np.hypot(a[..., 0], a[..., 1]))


def left(a: Floats) -> Floats:
    """Each vector turned a quarter turn anticlockwise."""
    return np.stack([-a[..., 1], a[..., 0]], axis=-1)


def turned(a: Floats, angle: float | Floats) -> Floats:
    """Each vector turned anticlockwise about the origin."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.stack([a[..., 0] * cos - a[..., 1] * sin, a[..., 0] * sin + a[..., 1] * cos], axis=-1)
