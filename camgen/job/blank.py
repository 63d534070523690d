"""The blank of a flat part."""

import math

import numpy as np

from camgen.geometry.contour import Contour, circle, rectangle
from camgen.geometry.vectors import Floats, norm
from camgen.job.keys import StockKeys
from camgen.model.errors import KeyMistake
from camgen.model.keys import Units
from camgen.model.part import FlatPart
from camgen.model.setup import Material, Stock
from camgen.model.solid import Prism
from camgen.model.wording import size_text

# Room round a clamped part for the cutter's channel, the holder and the clamps' toes.
PLATE_MARGIN = 30.0
# A part that fills less of its circle than this share of what it fills of its box gets a rectangular blank.
_ROUND_ENOUGH = 0.9


def flat_stock(
    keys: StockKeys, part: FlatPart, wall: Floats, thickness: float, units: Units, *, plate: bool
) -> Stock[Prism]:
    """`wall` is the outline's points; a `plate` needs room for clamps."""
    outline, sizes = _outline(keys, wall, PLATE_MARGIN if plate else keys.allowance, plate)
    done = keys.holes_done and bool(part.holes)
    holes = tuple(
        circle(hole.diameter / 2, hole.centre) for hole in part.holes if done and hole.depth is None
    )
    text = " x ".join(size_text(size, units) for size in (*sizes, thickness))
    description = f"{'dia ' if len(sizes) == 1 else ''}{text} {units}"
    return Stock(Prism(outline, -thickness, 0.0, holes), keys.material or Material.STEEL, description, done)


def stock_notices(keys: StockKeys, stock: Stock[Prism]) -> list[str]:
    notices = []
    if keys.diameter is None and keys.length is None:
        sizes = "stock.diameter" if stock.solid.outline.bulges.any() else "stock.length and stock.width"
        notices.append(f"Assumed a blank of {stock.description}, centred on X0 Y0. Set {sizes} to change it.")
    return notices + material_notices(keys)


def material_notices(keys: StockKeys) -> list[str]:
    return [] if keys.material else ["Assumed steel. Set stock.material to change it."]


def _outline(keys: StockKeys, wall: Floats, margin: float, plate: bool) -> tuple[Contour, tuple[float, ...]]:
    if (keys.length is None) != (keys.width is None):
        given, missing = ("length", "width") if keys.width is None else ("width", "length")
        raise KeyMistake(f"stock.{given}", f"a rectangular blank needs stock.{missing} too, and no diameter.")
    if keys.length and keys.width:
        return rectangle(keys.length, keys.width), (keys.length, keys.width)
    if keys.diameter:
        return circle(keys.diameter / 2), (keys.diameter,)
    diameter = round(2 * (float(norm(wall).max()) + margin), 3)
    length, width = (round(2 * (float(half) + margin), 3) for half in np.abs(wall).max(axis=0))
    if plate:
        length, width = math.ceil(length), math.ceil(width)
    if plate or length * width < _ROUND_ENOUGH * math.pi * diameter**2 / 4:
        return rectangle(length, width), (length, width)
    return circle(diameter / 2), (diameter,)
