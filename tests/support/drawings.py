"""Small DXF files for the tests to read."""

import math

import ezdxf
import numpy as np

import camgen
from tests.support.shapes import epicycloid

SQUARE = [(0, 0), (20, 0), (20, 20), (0, 20)]


class Sketch:
    """A new drawing. Its `add_...` calls are those of ezdxf's model space."""

    def __init__(self, folder, version="R2000", units=4):
        self.path = folder / "part.dxf"
        self.document = ezdxf.new(version, units=0 if version == "R12" else units)

    def __getattr__(self, name):
        return getattr(self.document.modelspace(), name)

    def lines(self, points, close=True, **attributes):
        points = [tuple(point) for point in points]
        for start, end in zip(points, points[1:] + points[:1] * close, strict=False):
            self.add_line(start, end, attributes)

    def plate(self, half=50, **attributes):
        corners = [(-half, -half), (half, -half), (half, half), (-half, half)]
        self.add_polyline2d(corners, close=True, dxfattribs=attributes)

    def saved(self, **options):
        self.document.saveas(self.path, **options)
        return self.path

    def job(self, overrides=(), **keys):
        return drawn_job(self.saved(), overrides, **keys)

    def report(self, **keys):
        return self.job(**keys).design.report

    def part(self, **keys):
        design = self.job(thickness=4, **keys).design
        assert design.report.ok, design.report.errors
        (part,) = design.pieces
        return part


def drawn_job(path, overrides=(), **keys):
    return camgen.load_job(path, {f"drawing.{key}": value for key, value in keys.items()} | dict(overrides))


def sizes(report):
    """Loops, width, height and area, of a drawing that passes."""
    assert report.ok, report.errors
    return [report.values[name] for name in ("loops", "outer_width", "outer_height", "outer_area")]


def told(report, words):
    return any(words in notice for notice in report.notices)


def round_points(count, radius, centre=(0, 0)):
    angles = np.arange(count) * math.tau / count
    return radius * np.column_stack([np.cos(angles), np.sin(angles)]) + centre


def disc_points(count):
    """The 11-tooth disc."""
    return epicycloid(11, 50, 2.5, -5, np.arange(count) * math.tau / count)


def tags(*words):
    """DXF text from group codes and values in turn."""
    return "".join(f"{word}\n" for word in words)


def headerless(*entities, blocks=""):
    first = tags(0, "SECTION", 2, "BLOCKS") + blocks + tags(0, "ENDSEC") if blocks else ""
    return first + tags(0, "SECTION", 2, "ENTITIES") + "".join(entities) + tags(0, "ENDSEC", 0, "EOF")


def line(start, end):
    return tags(0, "LINE", 8, 0, 10, start[0], 20, start[1], 11, end[0], 21, end[1])


def circle(x, y, radius):
    return tags(0, "CIRCLE", 8, 0, 10, x, 20, y, 40, radius)


def insert(name, *more):
    return tags(0, "INSERT", 8, 0, 2, name, 10, 0, 20, 0, *more)


def block(name, *entities):
    return tags(0, "BLOCK", 8, 0, 2, name, 70, 0, 10, 0, 20, 0) + "".join(entities) + tags(0, "ENDBLK")


def nested_blocks(depth, copies):
    """Each block places the next so many times; the last holds a circle."""
    blocks = [block(f"B{level}", insert(f"B{level + 1}") * copies) for level in range(1, depth)]
    return headerless(insert("B1"), blocks="".join(blocks) + block(f"B{depth}", circle(0, 0, 5)))


def loose_lines(points, seed=0):
    """The closed polygon's sides in any order, each either way round."""
    random = np.random.default_rng(seed)
    sides = np.stack([points, np.roll(points, -1, axis=0)], axis=1)
    return headerless(
        *(line(*side[:: random.choice([1, -1])].tolist()) for side in random.permutation(sides))
    )
