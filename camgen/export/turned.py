"""Exports a turned part, by handing it to the exporter of its kind of feature."""

from collections.abc import Collection
from importlib import import_module
from typing import Protocol, cast

from camgen.model.errors import InputError
from camgen.model.keys import Units
from camgen.model.turned import TurnedPart

# By the feature's class name, so that a run imports only the exporter that it needs.
_EXPORTERS = {
    "ToothGaps": "camgen.export.teeth",
}


class Exporter(Protocol):
    """A module. All of a part's features are of the one kind that it knows."""

    def dxf(
        self, part: TurnedPart, *, units: Units, tolerance: float, layers: Collection[str], r12: bool
    ) -> bytes: ...

    def stl(self, part: TurnedPart, tolerance: float) -> bytes: ...


def exporter_for(part: TurnedPart) -> Exporter:
    (kind,) = {type(feature).__name__ for feature in part.features}
    if kind not in _EXPORTERS:
        raise InputError(f"{part.name} has no drawing and no solid.")
    return cast(Exporter, import_module(_EXPORTERS[kind]))
