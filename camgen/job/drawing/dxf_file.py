"""A DXF file, text or binary, as an ezdxf document."""

import io
import logging
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ezdxf.lldxf.types import DXFTag
from ezdxf.tools.codepage import toencoding

from camgen.job.drawing.limits import (
    MEGABYTES,
    MOST_ENTITIES,
    MOST_LINES,
    MOST_LOOPS,
    MOST_POINTS,
    UnusableDrawing,
    at_most,
)
from camgen.job.text import as_text, read_bytes

_BINARY = b"AutoCAD Binary DXF"
_DWG = re.compile(rb"AC10\d\d")
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(\S+)")
_KINDS = rb"LINE|ARC|CIRCLE|VERTEX|LWPOLYLINE|SPLINE|ELLIPSE|INSERT|POINT|M?TEXT"
# Counted before ezdxf spends seconds on the file: each limit, with its pattern in text and in binary.
_COUNTED = (
    ("circles", MOST_LOOPS, r"\nCIRCLE *+\n", rb"\0CIRCLE\0"),
    ("entities", MOST_ENTITIES, r"\n *+0 *+\n[A-Z]", rb"\0(?:" + _KINDS + rb")\0"),
    ("points", MOST_POINTS, r"\n *+1[01] *+\n.*+\n *+2[01]", rb"(?s)[\x0a\x0b]\0?.{8}[\x14\x15]"),
)
_PADDING = re.compile(r"(?<! ) ++(?=\n)")
_MARKERS = {"LWPOLYLINE": "AcDbPolyline", "SPLINE": "AcDbSpline", "ELLIPSE": "AcDbEllipse"}
_OUR_HEADER = ((0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1015"), (0, "ENDSEC"))
_COMMON_CODES = (5, 6, 8, 48, 60, 62, 67, 330, 370)
# On a damaged file ezdxf raises more than its own errors.
DAMAGE = (DXFError, ArithmeticError, AssertionError, AttributeError, LookupError, StopIteration, TypeError)

logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def load_dxf(path: Path) -> tuple[Drawing, int]:
    """The document, and its $INSUNITS: 0 where it has none, although ezdxf would then say metres."""
    data = read_bytes(path, MEGABYTES)
    if _DWG.match(data):
        raise UnusableDrawing("this is a DWG file. Save it as DXF.")
    try:
        units = [0]
        return Drawing.load(_with_markers(_with_our_header(_tags(data, path), units))), units[-1]
    except (*DAMAGE, ValueError) as error:
        reason = str(error).strip().rstrip(".")[:200] if isinstance(error, DXFError) else "it is damaged"
        raise UnusableDrawing(f"cannot be read as DXF: {reason}. Export it again.") from None


def _tags(data: bytes, path: Path) -> Iterable[DXFTag]:
    if data.startswith(_BINARY):
        for what, limit, _, pattern in _COUNTED:
            at_most(_count(re.finditer(pattern, data), limit), limit, what)
        return binary_tags_loader(data)
    code_page = _CODE_PAGE.search(data)
    text = as_text(data, path, toencoding(code_page[1].decode("latin-1")) if code_page else None).strip()
    at_most(text.count("\n"), MOST_LINES, "lines of text")
    for what, limit, text_pattern, _ in _COUNTED:
        at_most(_count(re.finditer(text_pattern, text), limit), limit, what)
    return ascii_tags_loader(io.StringIO(_PADDING.sub("", text) if " \n" in text else text))


def _count(matches: Iterator[object], limit: int) -> int:
    return sum(1 for _ in islice(matches, limit + 1))


def _with_our_header(tags: Iterable[DXFTag], units: list[int]) -> Iterator[DXFTag]:
    """Adds the file's $INSUNITS to `units`, and replaces its header, of which nothing else matters.

    ezdxf reads a file that has none, or says R12, as R12: it would lose a spline's degree and a polyline's
    closing. As a later version it reads old and new entities alike.
    """
    before = None
    for tag in tags:
        if before == (9, "$INSUNITS"):
            units.append(int(tag.value))
        before = tag.code, tag.value
        if before == (0, "EOF"):
            yield from (DXFTag(*words) for words in _OUR_HEADER)
        yield tag


def _with_markers(tags: Iterable[DXFTag]) -> Iterator[DXFTag]:
    """Scripts write the newer entities without their subclass markers, which ezdxf needs."""
    marker = None
    for tag in tags:
        if tag.code == 0:
            marker = _MARKERS.get(tag.value)
        elif marker and tag.code not in _COMMON_CODES:
            if tag.code not in (100, 102):
                yield from (DXFTag(100, "AcDbEntity"), DXFTag(100, marker))
            marker = None
        yield tag
