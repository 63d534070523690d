"""Array types, and plane vector arithmetic on the last axis."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Complexes = NDArray[np.complex128]  # points as x + iy, for inner loops: turning is then one product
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


def unit(a: Floats) -> Floats:
    return a / norm(a)[..., None]


def angle_between(a: Floats, b: Floats) -> Floats:
    """The turn from `a` to `b`, anticlockwise positive, at most half a turn."""
    return np.asarray(np.arctan2(cross(a, b), dot(a, b)))


def reflected(a: Floats, angle: float) -> Floats:
    """Each vector's image in the ray from the origin at `angle`."""
    return turned(a * (1.0, -1.0), 2 * angle)


def runs(counts: Ints) -> tuple[Ints, Ints]:
    """For runs of `counts` items laid end to end: each item's run, and its place in that run."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]


def subdivided(values: Floats, counts: Ints) -> Floats:
    """With the step from each value to the next cut into its count of equal parts."""
    step, place = runs(counts)
    return np.append(values[step] + np.diff(values)[step] * place / counts[step], values[-1])


def as_complex(a: Floats) -> Complexes:
    return np.ascontiguousarray(a, dtype=float).view(np.complex128)[..., 0]


def as_rows(a: Complexes) -> Floats:
    return np.stack([a.real, a.imag], axis=-1)
