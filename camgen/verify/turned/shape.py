"""The finished part as exact points with normals, in the program's frame at A0."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Bools, Floats, Ints
from camgen.model.turned import Surface, TurnedPart
from camgen.verify.turned.cloud import Cloud

SPACING_FACTOR = 0.3  # times the root of the smallest cutter's radius: every cutter then dips alike
SPACINGS = (0.08, 0.5)  # mm; the least and the most
MOST_POINTS = 700_000  # of the milled surfaces; a larger part gets a wider spacing
FACE_POINTS = 60_000  # of the turned faces, at most
SURVEY_SPACING = 1.0  # mm; of the points that tell the surfaces' area
SETTLED = 1e-4  # mm; a point this near the surface is put on it by one more step
SETTLING_STEPS = 4
EDGE_HALVINGS = 6
MOST_EDGE_POINTS = 12_000


@dataclass(frozen=True, eq=False)
class Samples:
    points: Floats
    normals: Floats  # out of the metal; a point that was slid keeps the normal of the place that it came from
    surface: Ints  # into `Shape.names`
    spacing: float  # of their net

    def __len__(self) -> int:
        return len(self.surface)

    def __getitem__(self, rows: Bools | Ints) -> "Samples":
        return Samples(self.points[rows], self.normals[rows], self.surface[rows], self.spacing)

    def __add__(self, other: "Samples") -> "Samples":
        return Samples(
            np.vstack([self.points, other.points]),
            np.vstack([self.normals, other.normals]),
            np.concatenate([self.surface, other.surface]),
            self.spacing,
        )

    @cached_property
    def cloud(self) -> Cloud:
        return Cloud(self.points)


@dataclass(frozen=True, eq=False)
class Errors:
    samples: Samples
    error: Floats  # positive is stock left, negative a gouge
    rank: Ints  # of the stroke to blame, or -1

    def __getitem__(self, rows: Ints) -> "Errors":
        return Errors(self.samples[rows], self.error[rows], self.rank[rows])

    def __add__(self, other: "Errors") -> "Errors":
        return Errors(
            self.samples + other.samples, np.append(self.error, other.error), np.append(self.rank, other.rank)
        )


class Shape:
    """`milled` holds a regular net of points, `net` of them, and then each again slid at random.

    Passes are regular too, so that every ridge could hide between the rows of the net; from the slid points a
    long ridge cannot. Those that slid off their surface stop at its edge.
    """

    def __init__(self, part: TurnedPart, smallest_radius: float) -> None:
        self.part = part
        self.random = np.random.default_rng(0)
        count = sum(len(surface.points) for surface in part.surfaces(SURVEY_SPACING))
        wanted = float(np.clip(SPACING_FACTOR * math.sqrt(smallest_radius), *SPACINGS))
        self.spacing = max(wanted, SURVEY_SPACING * math.sqrt(count / MOST_POINTS))
        face_spacing = max(2 * self.spacing, math.sqrt(face_area(part.section) / FACE_POINTS))
        milled, faces = part.surfaces(self.spacing), part.turned_surface(face_spacing)
        self.names = tuple(surface.name for surface in (faces, *milled))
        self.faces, net = self._samples([faces], 0, face_spacing), self._samples(milled, 1, self.spacing)
        self.net = len(net)
        self.milled = net + self.scattered(net, self.spacing, MOST_EDGE_POINTS)

    def depth(self, points: Floats) -> Floats:
        """Into the finished metal."""
        return self.part.depth(self.part.mount.to_part(points))

    def body_depth(self, points: Floats) -> Floats:
        """Into the blank."""
        return self.part.body_depth(self.part.mount.to_part(points))

    def clearance(self, points: Floats) -> Floats:
        """From the nearest feature, negative within it."""
        points = self.part.mount.to_part(points)
        least = np.full(len(points), np.inf)
        for feature in self.part.features:
            least = np.minimum(least, feature.clearance(points))
        return least

    def scattered(self, samples: Samples, reach: float, on_edges: int = 0) -> Samples:
        """Each point slid over its surface in any direction, by up to `reach`.

        Of those that would slide off, so many stop on the edge and the rest are dropped.
        """
        ways = np.cross(samples.normals, self.random.normal(size=samples.points.shape))
        lengths = reach * np.sqrt(self.random.random(len(samples)))
        ways *= (lengths / np.linalg.norm(ways, axis=1))[:, None]
        points, arrived = self._settled(samples.points + ways, samples.normals)
        lost = self.random.permutation(np.flatnonzero(~arrived))[:on_edges]
        points[lost], share = samples.points[lost], np.zeros(len(lost))
        for halving in range(1, EDGE_HALVINGS + 1):
            trial = share + 0.5**halving
            places, on = self._settled(
                samples.points[lost] + ways[lost] * trial[:, None], samples.normals[lost]
            )
            points[lost[on]], share[on] = places[on], trial[on]
        arrived[lost] = True
        return Samples(points, samples.normals, samples.surface, samples.spacing)[arrived]

    def _samples(self, surfaces: Sequence[Surface], first: int, spacing: float) -> Samples:
        none, mount = np.zeros((0, 3)), self.part.mount
        return Samples(
            mount.to_program(np.vstack([none, *(surface.points for surface in surfaces)])),
            mount.direction_to_program(np.vstack([none, *(surface.normals for surface in surfaces)])),
            first + np.repeat(np.arange(len(surfaces)), [len(surface.points) for surface in surfaces]),
            spacing,
        )

    def _settled(self, points: Floats, normals: Floats) -> tuple[Floats, Bools]:
        """Moves the points along the normals onto the features' surfaces, and tells which got there."""
        rows, before = np.arange(len(points)), np.full(len(points), self.spacing)
        arrived = np.zeros(len(points), bool)
        for _ in range(SETTLING_STEPS):
            if not len(rows):
                break
            off = self.clearance(points[rows])
            points[rows] += normals[rows] * off[:, None]
            off = np.abs(off)
            arrived[rows] = off <= SETTLED
            closing = (off > SETTLED) & (off < before / 2)  # the others are past an edge
            rows, before = rows[closing], off[closing]
        return points, arrived & (self.body_depth(points) >= 0)


def face_area(section: Contour) -> float:
    """Of a body of revolution, roughly."""
    return float(math.pi * (section.lengths * (section.points[:-1, 1] + section.points[1:, 1])).sum())
