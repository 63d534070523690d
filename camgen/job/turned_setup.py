"""The set-up of a turned part: upright in a chuck or on the rotary, with safe defaults for the rest."""

from camgen.job.blank import material_notices
from camgen.job.chucking import on_rotary, upright
from camgen.job.holding import refuse_keys
from camgen.job.keys import JobKeys, RotaryAxis, StockKeys
from camgen.job.reader import JobFile
from camgen.job.tools import listed_tools
from camgen.job.turned_blank import description
from camgen.model.errors import KeyMistake
from camgen.model.setup import Material, Setup, Stock, TurnedSetup
from camgen.model.solid import Axis
from camgen.model.turned import TurnedPart

_FLAT_ONLY = {
    "stock": ("width", "allowance", "facing", "holes_done"),
    "workholding": ("arbor", "dowels", "clamps", "vice", "tabs"),
    "cut": ("strategy", "chamfer", "compensation", "accept_corners"),
}


def turned_setup(job: JobFile, part: TurnedPart) -> tuple[TurnedPart, TurnedSetup, tuple[str, ...]]:
    """The part, already mounted, on the job's blank; the set-up; and what was assumed."""
    keys = job.keys
    for table, names in _FLAT_ONLY.items():
        refuse_keys(table, getattr(keys, table), names, "is for flat parts; this one is turned.")
    part, sized = part.with_stock(keys.stock.diameter, *_length(keys.stock))
    tools, tool_notices = listed_tools(keys.tools)
    if part.mount.axis is Axis.X:
        bodies, held = on_rotary(keys.workholding, part, tools)
    else:
        bodies, held = upright(keys.workholding, part, keys.cut.breakthrough)
    stock = Stock(
        part.blank, keys.stock.material or Material.STEEL, description(part, bodies, job.program_units)
    )
    setup: TurnedSetup = Setup(stock, tuple(bodies), tools, keys.cut, job.machine, job.program_units)
    notices = (
        *sized.notices,
        f"The blank is turned to size beforehand: {stock.description}.",
        *material_notices(keys.stock),
        *_rotary_notices(keys, part),
        *held,
        *tool_notices,
    )
    return part, setup, notices


def lacking_rotary(job: JobFile) -> str | None:
    """Why the job has no A axis and how to get one, or None if it has."""
    if job.post.rotary is None:
        return f'the {job.post.name} post has none. Set machine.post to one that has, such as "haas"'
    if job.keys.machine.rotary is RotaryAxis.NONE:
        return 'machine.rotary is "none". Fit a rotary table and set machine.rotary = "A"'
    return None


def _length(keys: StockKeys) -> tuple[float | None, str]:
    if keys.length and keys.thickness:
        raise KeyMistake("stock.thickness", "is a turned blank's stock.length by another name. Give one.")
    return (keys.thickness, "stock.thickness") if keys.thickness else (keys.length, "stock.length")


def _rotary_notices(keys: JobKeys, part: TurnedPart) -> list[str]:
    if part.mount.axis is Axis.Z or keys.machine.rotary:
        return []
    return ['Assumed a rotary table, A, with its axis along X. Set machine.rotary = "A" to confirm it.']
