"""Exports a turned part, by handing it to the exporter of its kind of feature."""

from collections.abc import Collection
from importlib import import_module
from typing import TYPE_CHECKING, Protocol, cast

from camgen.model.errors import InputError
from camgen.model.keys import Units
from camgen.model.turned import TurnedPart

if TYPE_CHECKING:
    from manifold3d import Manifold  # type: ignore[import-not-found,unused-ignore]

# By the feature's class name, so that a run imports only the exporter that it needs.
_EXPORTERS = {
    "ToothGaps": "camgen.export.teeth",
    "Groove": "camgen.export.turned.cams",
    "RadialHole": "camgen.export.turned.cams",
}


class Exporter(Protocol):
    """A module. All of a part's features are of the one kind that it knows."""

    def dxf(
        self, part: TurnedPart, *, units: Units, tolerance: float, layers: Collection[str], r12: bool
    ) -> bytes: ...

    def solid(self, part: TurnedPart, tolerance: float) -> "Manifold":
        """In the part's own frame, axis upright. Facets lie within `tolerance` of it."""

    def points(self, part: TurnedPart, *, units: Units, tolerance: float) -> bytes | None:
        """Its curves as CSV, if it has any in space."""


def exporter_for(part: TurnedPart) -> Exporter:
    (kind,) = {type(feature).__name__ for feature in part.features}
    if kind not in _EXPORTERS:
        raise InputError(f"{part.name} has no drawing and no solid.")
    return cast(Exporter, import_module(_EXPORTERS[kind]))
