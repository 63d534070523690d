"""The set-up of a flat part: one of three ways to hold it, with safe defaults for all that is not given."""

import math
from dataclasses import dataclass, field

import shapely

from camgen.geometry.vectors import Floats, norm
from camgen.job import holding
from camgen.job.blank import flat_stock, stock_notices
from camgen.job.holding import JAW_CLEARANCE, USUAL_GRIP, refusal, refuse_keys
from camgen.job.keys import ArborKeys, BaseKeys, ClampKeys, DowelKeys, JobKeys, TabKeys, ViceKeys
from camgen.job.reader import JobFile
from camgen.job.tabs import place_tabs
from camgen.job.tools import listed_tools
from camgen.model.keys import Units
from camgen.model.part import BORE, FlatPart, Hole
from camgen.model.setup import FlatSetup, Setup, Stock, Tab
from camgen.model.solid import Prism

LEAST_GRIP = 3.0
USUAL_FACING = 0.5
NUT_SEAT = 4.0  # radial width of part under the nut
LEAST_NUT_SEAT = 1.0
DOWEL_HEIGHT = 4.0  # above the part
EDGE_CLEARANCE = 2.5  # between the outline and a nut or base that we size
_WALL_SAG = 0.0004  # so that a blank sized from the samples rounds to the exact size
_SAME_SIZE = 0.002


@dataclass
class _Hold:
    part: FlatPart
    stock: Stock[Prism]
    bodies: list[holding.Body] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    stops: tuple[str, ...] = ()
    tabs: tuple[Tab, ...] = ()


def flat_setup(job: JobFile, part: FlatPart) -> tuple[FlatPart, FlatSetup, tuple[str, ...]]:
    """The part at its height in the blank, the set-up, and what was assumed."""
    keys, given = job.keys, job.keys.workholding
    refuse_keys("workholding", given, ("chuck", "mandrel", "tailstock"), "is for turned parts; this is flat.")
    refuse_keys("cut", keys.cut, ("scallop", "axes"), "is for turned parts; this is flat.")
    wall = part.outline.profile.sample(_WALL_SAG)
    if given.arbor or given.dowels:
        method = _on_arbor
    elif given.clamps or given.tabs:
        method = _under_clamps
    elif given.vice:
        method = _on_foot
    elif _usual_nut(part, wall):
        method = _on_arbor
    else:
        method = _under_clamps if given.base else _on_foot
    hold = method(keys, part, wall, job.program_units)
    tools, tool_notices = listed_tools(keys.tools)
    setup = Setup(
        hold.stock, tuple(hold.bodies), tools, keys.cut, job.machine, job.program_units, hold.stops, hold.tabs
    )
    return (
        hold.part,
        setup,
        (*stock_notices(keys.stock, hold.stock), *hold.notices, *tool_notices),
    )


def _bore(part: FlatPart) -> Hole | None:
    return next((hole for hole in part.holes if hole.name == BORE and hole.depth is None), None)


def _numbered_holes(part: FlatPart) -> dict[str, Hole]:
    """Those that can take a dowel, by name."""
    return {hole.name: hole for hole in part.holes if hole.name.startswith("hole ")}


def _room(wall: Floats, bore: Hole) -> float:
    """The largest diameter about the bore that stays clear of the outline."""
    return 2 * (shapely.LineString(wall).distance(shapely.Point(bore.centre)) - EDGE_CLEARANCE)


def _usual_nut(part: FlatPart, wall: Floats) -> float | None:
    """The default nut's diameter, where the part has a bore with room round it for one."""
    if not (bore := _bore(part)):
        return None
    diameter = min(bore.diameter + 2 * NUT_SEAT, math.floor(_room(wall, bore)))
    return diameter if diameter >= bore.diameter + 2 * LEAST_NUT_SEAT else None


def _lying_flat(keys: JobKeys, part: FlatPart, wall: Floats, units: Units, *, plate: bool) -> _Hold:
    """The part's bottom is the blank's, so whatever the blank is thicker by is faced off."""
    thickness = keys.stock.thickness or part.thickness + (keys.stock.facing or 0)
    facing = max(thickness - part.thickness, 0)
    if keys.stock.facing is not None and abs(keys.stock.facing - facing) > _SAME_SIZE:
        message = (
            f"stock.facing is {keys.stock.facing:g} mm, but on a base all of {facing:g} mm must come off."
        )
        raise refusal(f"{message} Leave stock.facing out.", keys.stock.facing, facing)
    part = part.lowered(facing if facing > _SAME_SIZE else 0)
    return _Hold(part, flat_stock(keys.stock, part, wall, thickness, units, plate=plate))


def _on_arbor(keys: JobKeys, part: FlatPart, wall: Floats, units: Units) -> _Hold:
    given = keys.workholding
    if not (bore := _bore(part)):
        raise refusal("workholding.arbor needs a part with a bore. Give it one, or use workholding.vice.")
    if given.tabs:
        raise refusal("workholding.tabs are for a clamped plate, and an arbor needs none. Keep one of them.")
    arbor = given.arbor or ArborKeys()
    nut = arbor.nut_diameter or _usual_nut(part, wall) or bore.diameter + 2 * LEAST_NUT_SEAT
    if nut <= bore.diameter:
        message = f"workholding.arbor.nut_diameter {nut:g} mm drops into the {bore.diameter:g} mm bore."
        raise refusal(f"{message} Give {bore.diameter + 2 * NUT_SEAT:g} mm.", nut, bore.diameter)
    hold = _lying_flat(keys, part, wall, units, plate=False)
    if not arbor.nut_diameter:
        hold.notices.append(
            f"Assumed an arbor in the bore with a nut of diameter {nut:g} mm, {arbor.nut_height:g} mm high."
        )
    # The nut would be in the way of facing as well as of the bore.
    stage = 1 if hold.stock.holes_done and hold.part.top == 0 else 2
    hold.bodies += holding.arbor_and_nut(bore, hold.part, nut, arbor.nut_height, stage)
    dowels = _add_dowels(hold, given.dowels or DowelKeys(holes=() if given.arbor else None), bore, nut, stage)
    if given.arbor and not given.dowels and len(_numbered_holes(part)) > 1:
        hold.notices.append("Assumed no dowels, since workholding gives an arbor and none.")
    cut_through = not hold.stock.holes_done or any(pocket.depth is None for pocket in part.pockets)
    centred_room = _room(wall, bore) - 2 * math.hypot(*bore.centre)
    _add_base(hold, given.base, max(math.floor(centred_room), nut), cut_through, tuple(range(1, stage + 1)))
    if stage == 2 or given.clamps or given.vice:
        _grip_edge(hold, keys)
    if stage == 2:
        fit = "arbor and nut"
        if dowels:
            fit += f", and dowels in holes {' and '.join(map(str, dowels))}"
        hold.stops = (f"Do not move the blank. Fit the {fit}. Tighten the nut, then take the clamps away.",)
    return hold


def _add_dowels(hold: _Hold, given: DowelKeys, bore: Hole, nut: float, stage: int) -> tuple[int, ...]:
    """Returns the numbers of their holes."""
    holes = _numbered_holes(hold.part)
    usual = (1, len(holes) // 2 + 1) if len(holes) > 1 else ()
    numbers = tuple(dict.fromkeys(usual if given.holes is None else given.holes))
    for number in numbers:
        if f"hole {number}" not in holes:
            message = f"workholding.dowels.holes names hole {number}, but the part has {len(holes)} holes."
            raise refusal(f"{message} Name holes that it has.", number, len(holes))
    clear = all(math.dist(hole.centre, bore.centre) - hole.diameter / 2 >= nut / 2 for hole in holes.values())
    height = (DOWEL_HEIGHT if clear else 0.0) if given.height is None else given.height
    if numbers and None in (given.holes, given.height):
        listed = " and ".join(map(str, numbers))
        hold.notices.append(f"Assumed dowels in holes {listed}, {height:g} mm above the part.")
    hold.bodies += [holding.dowel(n, holes[f"hole {n}"], hold.part, height, stage) for n in numbers]
    return numbers


def _add_base(
    hold: _Hold, given: BaseKeys | None, usual_diameter: float, cut_through: bool, stages: tuple[int, ...]
) -> None:
    base = given or BaseKeys()
    diameter = base.diameter or usual_diameter
    if base.diameter is None:
        hold.notices.append(f"Assumed a base of diameter {diameter:g} mm under the blank.")
    sacrificial = holding.is_sacrificial(base, cut_through, hold.notices)
    hold.bodies.append(holding.base(diameter, hold.stock.solid.bottom, base.thickness, sacrificial, stages))


def _grip_edge(hold: _Hold, keys: JobKeys) -> None:
    """Holds the blank until the arbor does."""
    blank, given = hold.stock.solid, keys.workholding
    if given.clamps:
        hold.bodies += holding.toe_clamps(blank, given.clamps)
        return
    vice = given.vice or ViceKeys(jaw_length=2 * ClampKeys().width)
    grip = vice.grip or min(USUAL_GRIP, hold.part.thickness / 2)
    name, key = ("jaw", "workholding.vice") if given.vice else ("edge clamp", "workholding.clamps")
    hold.bodies += holding.jaws(blank, vice.jaw_length, blank.bottom, blank.bottom + grip, name, key)
    if not given.vice:
        hold.notices.append(f"Assumed edge clamps on the blank's lowest {grip:g} mm until the arbor goes on.")


def _under_clamps(keys: JobKeys, part: FlatPart, wall: Floats, units: Units) -> _Hold:
    given = keys.workholding
    if given.vice:
        raise refusal(
            "workholding.vice grips a foot, which needs no clamps or tabs. Keep one way to hold it."
        )
    hold = _lying_flat(keys, part, wall, units, plate=True)
    blank = hold.stock.solid
    hold.bodies += holding.toe_clamps(blank, given.clamps or ClampKeys())
    if not given.clamps:
        hold.notices.append("Assumed four toe clamps on the blank's diagonals.")
    reach = float(norm(blank.outline.points).max())
    _add_base(hold, given.base, math.ceil(2 * reach), True, (1,))
    to_size = shapely.LineString(wall).hausdorff_distance(
        shapely.LineString(blank.outline.flatten(_WALL_SAG))
    )
    if to_size > _SAME_SIZE:
        tabs = given.tabs or TabKeys()
        height = tabs.height or min(2.0, part.thickness / 2)
        if height >= part.thickness:
            message = f"workholding.tabs.height is {height:g} mm, and the part {part.thickness:g} mm thick."
            raise refusal(f"{message} Give {part.thickness / 4:g} mm.", height, part.thickness)
        hold.tabs = place_tabs(part.outline.profile, tabs.count, tabs.width, height)
        hold.notices.append(
            f"{tabs.count} tabs, {tabs.width:g} mm by {height:g} mm, are left to cut off by hand."
        )
    return hold


def _on_foot(keys: JobKeys, part: FlatPart, wall: Floats, units: Units) -> _Hold:
    if keys.workholding.base:
        raise refusal("workholding.base is for an arbor or clamps, not for a vice. Keep one way to hold it.")
    vice = keys.workholding.vice or ViceKeys()
    above_jaws = part.thickness + keys.cut.breakthrough + JAW_CLEARANCE + (keys.stock.facing or 0)
    thickness = keys.stock.thickness or above_jaws + (vice.grip or USUAL_GRIP)
    # A grip that the job gives is the machinist's own: the simulation judges what room it leaves.
    least = part.thickness + vice.grip if vice.grip else above_jaws + LEAST_GRIP
    if thickness < least - _SAME_SIZE:
        raise refusal(
            f"stock.thickness is {thickness:g} mm, which leaves no foot for a vice. "
            f"Give at least {least:g} mm, or cut from a larger plate with workholding.clamps, "
            "or give the part a bore for an arbor.",
            thickness,
            least,
        )
    grip = vice.grip or min(USUAL_GRIP, thickness - above_jaws)
    spare = thickness - above_jaws - grip
    facing = keys.stock.facing
    if facing is None:
        facing = USUAL_FACING if spare >= USUAL_FACING else 0.0
    part = part.lowered(facing)
    hold = _Hold(part, flat_stock(keys.stock, part, wall, thickness, units, plate=False))
    top = grip - thickness
    hold.bodies += holding.jaws(
        hold.stock.solid, vice.jaw_length, top - holding.JAW_HEIGHT, top, "jaw", "workholding.vice.grip"
    )
    hold.notices.append(
        f"{'A' if vice.grip else 'Assumed that a'} vice grips the blank's lowest {grip:g} mm. "
        f"A foot {thickness + part.bottom:g} mm thick stays under the part: turn it over and face that off."
    )
    return hold
