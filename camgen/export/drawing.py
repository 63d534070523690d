"""A DXF document that CAM can chain, with the same bytes on every run."""

import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager

import ezdxf
import numpy as np
from ezdxf.filemanagement import new
from ezdxf.math import OCS

from camgen.geometry.contour import Contour
from camgen.geometry.vectors import Floats, norm
from camgen.model.keys import Units

_INSUNITS = {Units.MM: 4, Units.INCH: 1}
_DECIMALS = 10  # hides floating-point dust
_SAME_CIRCLE = 1e-7  # mm; arcs whose centres agree this well are one circle
_VIEW_MARGIN = 1.15
_LONGEST_R12_NAME = 31
_LONGEST_NAME = 255
_COLOURS = (7, 5, 3, 1, 6, 4, 30, 8)  # AutoCAD's colour numbers, handed to layers in turn

# ezdxf warns that an R12 file will have no units, but `to_bytes` adds them.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


class Drawing:
    """Takes millimetres, and writes them in `units`."""

    def __init__(self, units: Units, *, r12: bool = False) -> None:
        self._units = units
        self._r12 = r12
        self._layers: dict[str, str] = {}
        self._corners: list[Floats] = []
        with _no_time_stamps():
            # R2000 is the oldest version with LWPOLYLINE, and so the most widely read.
            self._document = new("R12", units=0) if r12 else new("R2000", units=_INSUNITS[units])

    def add(self, contour: Contour, layer: str) -> None:
        """One CIRCLE where the contour is one, else one polyline whose arcs are bulges."""
        space = self._document.modelspace()
        attributes = {"layer": self._layer(layer)}
        if _is_circle(contour):
            radius = self._scaled(1 / np.abs(contour.curvatures[:1]))[0]
            space.add_circle(self._scaled(contour.centres[0]).tolist(), float(radius), attributes)
        else:
            rows = np.column_stack([self._scaled(contour.points), np.append(contour.bulges, 0.0) + 0.0])
            add_polyline = space.add_polyline2d if self._r12 else space.add_lwpolyline
            vertices = (rows[:-1] if contour.closed else rows).tolist()
            add_polyline(vertices, format="xyb", close=contour.closed, dxfattribs=attributes)
        self._take_in(np.insert(np.reshape(contour.bounds, (2, 2)), 2, 0.0, axis=1))

    def add_in_space(self, points: Floats, layer: str) -> None:
        """A LINE, or a 3D POLYLINE that is closed if it ends where it began."""
        space, attributes = self._document.modelspace(), {"layer": self._layer(layer)}
        rows = self._scaled(points).tolist()
        if len(rows) == 2:
            space.add_line(rows[0], rows[1], attributes)
        else:
            closed = rows[0] == rows[-1]
            space.add_polyline3d(rows[:-1] if closed else rows, close=closed, dxfattribs=attributes)
        self._take_in(points)

    def add_circle(self, centre: Floats, normal: Floats, radius: float, layer: str) -> None:
        """In the plane square to the unit vector `normal`."""
        extrusion = (np.round(normal, _DECIMALS + 2) + 0.0).tolist()
        own = np.array(OCS(extrusion).from_wcs(centre.tolist()).xyz)
        *place, size = self._scaled(np.append(own, radius)).tolist()
        self._document.modelspace().add_circle(
            place, size, {"layer": self._layer(layer), "extrusion": extrusion}
        )
        self._take_in(centre + np.outer((-radius, radius), np.sqrt(np.maximum(1 - normal**2, 0))))

    def to_bytes(self) -> bytes:
        document = self._document
        self._frame()
        # ezdxf gathers these in a set, whose order changes from run to run.
        document.classes.add_required_classes(document.dxfversion)
        for name in sorted(document.classes.classes):
            document.classes.classes[name] = document.classes.classes.pop(name)
        stream = io.StringIO()
        with _no_time_stamps():
            document.write(stream)
        text = stream.getvalue()
        if self._r12:
            # R12 has no units of its own. Newer readers take this variable and older ones pass over it.
            units = f"  9\n$INSUNITS\n 70\n{_INSUNITS[self._units]}\n"
            text = text.replace("  0\nENDSEC\n", units + "  0\nENDSEC\n", 1)
        return document.encode(text.replace("\n", "\r\n"))

    def _take_in(self, points: Floats) -> None:
        self._corners += [points.min(axis=0), points.max(axis=0)]

    def _scaled(self, lengths: Floats) -> Floats:
        return np.round(lengths / self._units.scale, _DECIMALS) + 0.0

    def _layer(self, name: str) -> str:
        """The layer for `name`, spelt as the version allows and unlike any other."""
        if name not in self._layers:
            forbidden = r"[^A-Za-z0-9$_-]" if self._r12 else r"[^\w $.-]"
            longest = _LONGEST_R12_NAME if self._r12 else _LONGEST_NAME
            spelt = stem = re.sub(forbidden, "_", name).strip()[:longest] or "_"
            number = 1
            while spelt in self._document.layers:
                number += 1
                spelt = f"{stem[: longest - len(str(number)) - 1]}-{number}"
            self._document.layers.add(spelt, color=_COLOURS[len(self._layers) % len(_COLOURS)])
            self._layers[name] = spelt
        return self._layers[name]

    def _frame(self) -> None:
        """Sets the extents, and a first view that shows everything."""
        if not self._corners:
            return
        corners = self._scaled(np.array(self._corners))
        low, high = corners.min(axis=0), corners.max(axis=0)
        space, header = self._document.modelspace(), self._document.header
        space.dxf.extmin = header["$EXTMIN"] = tuple(low.tolist())
        space.dxf.extmax = header["$EXTMAX"] = tuple(high.tolist())
        low, high = low[:2], high[:2]
        space.dxf.limmin, space.dxf.limmax = low.tolist(), high.tolist()
        self._document.set_modelspace_vport(
            _VIEW_MARGIN * float(max(high - low)), ((low + high) / 2).tolist()
        )


def _is_circle(contour: Contour) -> bool:
    if not contour.closed or not contour.bulges.all():
        return False
    return bool(norm(contour.centres - contour.centres[0]).max() < _SAME_CIRCLE)


@contextmanager
def _no_time_stamps() -> Iterator[None]:
    """ezdxf offers fixed dates and GUIDs only as a global option, so put it back afterwards."""
    options = ezdxf.options  # type: ignore[attr-defined]
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before
