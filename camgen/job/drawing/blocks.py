"""The model space with every block reference expanded, and only what shows on the chosen layers."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from ezdxf.document import Drawing
from ezdxf.lldxf.encoding import decode_dxf_unicode

from camgen.geometry.vectors import Floats
from camgen.job.drawing.dxf_file import DAMAGE
from camgen.job.drawing.entities import READERS, Entity, Shape, facing, placed, refusal, shape_of
from camgen.job.drawing.limits import (
    DEEPEST_NESTING,
    MOST_ENTITIES,
    MOST_LOOPS,
    MOST_POINTS,
    UnusableDrawing,
    at_most,
)

_DASHED = re.compile(r"cent(er|re)|dash|hidden|phantom|dot|divide|border|acad_iso", re.IGNORECASE)
_DASH_CODE = 49
_NEVER_PLOTTED = "defpoints"


class Stroke(NamedTuple):
    layer: str
    shape: Shape


class _Reference(NamedTuple):
    """What a block's entities take from the INSERT that places them."""

    placement: Floats | None = None
    layer: str = "0"
    linetype: str = "continuous"


class _Size(NamedTuple):
    entities: int
    points: int
    circles: int
    depth: int


@dataclass
class Collector:
    document: Drawing
    chosen: frozenset[str] | None  # layers, case-folded
    strokes: list[Stroke] = field(default_factory=list)
    layers: dict[str, None] = field(default_factory=dict)  # all that hold lines, chosen or not
    passed_over: Counter[str] = field(default_factory=Counter)
    _sizes: dict[str, _Size] = field(default_factory=dict)
    _shapes: dict[int, Shape | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        table = {_name(layer.dxf.name).casefold(): layer for layer in self.document.layers}
        self._hidden = {name for name, layer in table.items() if layer.is_off() or layer.is_frozen()}
        self._hidden.add(_NEVER_PLOTTED)
        self._frozen = {name for name, layer in table.items() if layer.is_frozen()}
        self._linetypes = {name: layer.dxf.linetype.casefold() for name, layer in table.items()}
        self._patterned = {
            linetype.dxf.name.casefold()
            for linetype in self.document.linetypes
            if any(tag.code == _DASH_CODE and tag.value < 0 for tag in linetype.pattern_tags.tags)
        }

    def collect(self) -> None:
        self._size(self.document.modelspace(), ())
        self._walk(self.document.modelspace(), _Reference())

    def _size(self, entities: Iterable[Entity], within: tuple[str, ...]) -> _Size:
        """Counts what expanding would make, without making it."""
        count = points = circles = depth = 0
        for entity in entities:
            count, points = count + 1, points + _points(entity)
            circles += entity.dxftype() == "CIRCLE"
            if entity.dxftype() == "INSERT":
                inner, copies = self._block_size(entity, within), math.prod(_grid(entity))
                count, points = count + copies * (inner.entities + 1) - 1, points + copies * inner.points
                circles, depth = circles + copies * inner.circles, max(depth, inner.depth + 1)
        at_most(depth, DEEPEST_NESTING, "blocks inside one another")
        at_most(count, MOST_ENTITIES, "entities, with the blocks expanded")
        at_most(points, MOST_POINTS, "points, with the blocks expanded")
        at_most(circles, MOST_LOOPS, "circles, with the blocks expanded")
        return _Size(count, points, circles, depth)

    def _block_size(self, insert: Entity, within: tuple[str, ...]) -> _Size:
        name = insert.dxf.get("name", "")
        if name.casefold() in within:
            raise UnusableDrawing(f'the block "{name}" inserts itself. Delete that reference in CAD.')
        at_most(len(within) + 1, DEEPEST_NESTING, "blocks inside one another")
        if name.casefold() not in self._sizes:
            block = self.document.blocks.get(name)
            if block is None or (block.block and block.block.is_xref):
                raise refusal(insert, f'places the block "{name}", which is not in the file. Bind it in CAD')
            self._sizes[name.casefold()] = self._size(block, (*within, name.casefold()))
        return self._sizes[name.casefold()]

    def _walk(self, entities: Iterable[Entity], outer: _Reference) -> None:
        for entity in entities:
            try:
                self._take(entity, outer)
            except (*DAMAGE, ValueError):
                raise refusal(entity, "is damaged. Export the drawing again") from None

    def _take(self, entity: Entity, outer: _Reference) -> None:
        kind, dxf = entity.dxftype(), entity.dxf
        if kind != "INSERT" and kind not in READERS:
            self.passed_over[kind] += 1
            return
        layer = outer.layer if dxf.layer == "0" else _name(dxf.layer)
        folded, linetype = layer.casefold(), dxf.linetype.casefold()
        if linetype == "bylayer":
            # A layer that the job names is wanted, however it looks.
            named = self.chosen is not None and folded in self.chosen
            linetype = "" if named else self._linetypes.get(folded, "")
        elif linetype == "byblock":
            linetype = outer.linetype
        if dxf.invisible or (kind == "INSERT" and self.chosen is None and folded in self._frozen):
            self.passed_over["hidden"] += 1
        elif kind == "INSERT":
            for placement in _placements(entity):
                whole = placement if outer.placement is None else placement @ outer.placement
                self._walk(entity.block(), _Reference(whole, layer, linetype))
        elif self._shows(layer, linetype):
            if id(entity) not in self._shapes:
                self._shapes[id(entity)] = shape_of(entity)
            if (shape := self._shapes[id(entity)]) is not None:
                moved = shape if outer.placement is None else placed(shape, outer.placement)
                self.strokes.append(Stroke(layer, moved))

    def _shows(self, layer: str, linetype: str) -> bool:
        self.layers[layer] = None
        if self.chosen is not None and layer.casefold() not in self.chosen:
            return False
        hidden = self.chosen is None and layer.casefold() in self._hidden
        dashed = linetype in self._patterned or bool(_DASHED.search(linetype))
        if hidden or dashed:
            self.passed_over["hidden" if hidden else "dashed"] += 1
        return not (hidden or dashed)


def _name(layer: str) -> str:
    return decode_dxf_unicode(layer) if "\\U+" in layer else layer


def _points(entity: Entity) -> int:
    kind = entity.dxftype()
    if kind == "SPLINE":
        return len(entity.control_points) or len(entity.fit_points)
    return len(entity) if kind in ("LWPOLYLINE", "POLYLINE") else 1


def _grid(insert: Entity) -> tuple[int, int]:
    return max(insert.dxf.column_count, 1), max(insert.dxf.row_count, 1)


def _placements(insert: Entity) -> Iterator[Floats]:
    """One for each copy: a reference may stand for a whole grid of them."""
    dxf, side = insert.dxf, facing(insert)
    first = np.array(list(insert.matrix44().rows()))[np.ix_((0, 1, 3), (0, 1, 3))]
    cos, sin = math.cos(math.radians(dxf.rotation)), math.sin(math.radians(dxf.rotation))
    for column, row in np.ndindex(_grid(insert)):
        x, y, placement = column * dxf.column_spacing, row * dxf.row_spacing, first.copy()
        placement[2, :2] += side * (x * cos - y * sin), x * sin + y * cos
        yield placement
