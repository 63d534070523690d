"""The tables of a job file that every mechanism shares. [cut] is in model/cut.py."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from camgen.model import keys
from camgen.model.cut import Cut
from camgen.model.errors import KeyMistake
from camgen.model.keys import Key, Units, key, length
from camgen.model.setup import Material
from camgen.model.tool import ToolKind

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class StockKeys:
    diameter: float | None = keys.length(
        "Diameter of a round blank. Default: the part's, plus the allowance.", None
    )
    length: float | None = keys.length(
        "Along X, of a rectangular blank or of one on the rotary axis. Default: to suit.", None
    )
    width: float | None = keys.length(
        "Along Y, of a rectangular blank. Give it with length. Default: to suit.", None
    )
    thickness: float | None = keys.length(
        "Height of the blank. Default: the part's, plus a foot where a vice holds it.", None
    )
    allowance: float = keys.length(
        "On each side of the part, where the blank's size is not given.", 0.5, least=0
    )
    facing: float | None = keys.length(
        "Taken off the top. Default: all that the blank is thicker than the part, or 0.5 mm above a foot.",
        None,
        least=0,
    )
    material: Material | None = key("Sets speeds and feeds. Default: steel.", None)
    holes_done: bool = key("The blank already has the part's bore and holes.", False)

    def __post_init__(self) -> None:
        if self.diameter is not None and self.width is not None:
            raise KeyMistake("width", "a blank is round or rectangular. Give diameter, or length and width.")


@dataclass(frozen=True, kw_only=True)
class ArborKeys:
    nut_diameter: float | None = length(
        "Across the nut's corners, or its washer. Default: the bore + 8 mm.", None
    )
    nut_height: float = length("From the part's top to the top of the nut or the arbor.", 14.0)


@dataclass(frozen=True, kw_only=True)
class DowelKeys:
    holes: tuple[int, ...] | None = key(
        "Numbers of the holes that take a dowel; [] for none. Default: hole 1 and the one across.",
        None,
        least=1,
    )
    height: float | None = length(
        "How far they stand above the part. Default: 4 mm, or 0 under the nut.", None, least=0
    )


@dataclass(frozen=True, kw_only=True)
class BaseKeys:
    diameter: float | None = length(
        "Across the base. Default: clear of the cutter under an arbor, else past the blank.", None
    )
    thickness: float = length("Height of the base.", 20.0)
    sacrificial: bool | None = key(
        "The cutter may go into it. Default: only where this set-up cuts through the part above it.", None
    )


@dataclass(frozen=True, kw_only=True)
class ClampKeys:
    angles: tuple[float, ...] | None = key(
        "Where each clamp meets the blank's edge, anticlockwise from +X. Default: four, on the diagonals.",
        None,
        unit="°",
        least=-360,
        most=360,
    )
    width: float = length("Across one clamp.", 20.0)
    reach: float = length("How far a clamp's toe lies on the blank.", 8.0)
    height: float = length("From the blank's top to the top of a clamp's bolt.", 15.0)

    def __post_init__(self) -> None:
        if self.angles is not None and not 2 <= len(self.angles) <= 24:
            raise KeyMistake("angles", f"{len(self.angles)} clamps are given. Give 2 to 24.")


@dataclass(frozen=True, kw_only=True)
class ViceKeys:
    grip: float | None = length(
        "Height of blank in the jaws, which close along Y. Default: up to 5 mm.", None
    )
    jaw_length: float = length("Along X, for each jaw.", 150.0)


@dataclass(frozen=True, kw_only=True)
class TabKeys:
    count: int = key("Tabs round the outline.", 4, least=2, most=48)
    width: float = length("One tab's length along the outline.", 5.0, least=0.5)
    height: float | None = length("A tab's height. Default: 2 mm, or half a thinner part.", None, least=0.1)


@dataclass(frozen=True, kw_only=True)
class ChuckKeys:
    diameter: float | None = length("Over the jaws. Default: 160 mm, or 40 mm more than the blank.", None)
    face_x: float | None = length(
        "On the rotary: X of the jaws' tips, on either side of the blank. Default: well clear, towards X-.",
        None,
        least=-keys.LONGEST,
    )
    grip: float | None = length("Upright: height of blank in the jaws. Default: up to 5 mm.", None)


@dataclass(frozen=True, kw_only=True)
class MandrelKeys:
    diameter: float | None = length(
        "Across its shank and nut, or a solid blank's journals. "
        "Default: the bore + 4 mm, or half a solid blank.",
        None,
    )
    sacrificial: bool | None = key(
        "The cutter may go into it inside the bore. Default: only where a cut breaks through.", None
    )


@dataclass(frozen=True, kw_only=True)
class TailstockKeys:
    diameter: float = length("Across the centre's body and the quill.", 50.0)
    face_x: float | None = length(
        "X at which that diameter begins. Default: well clear of the blank.", None, least=-keys.LONGEST
    )


@dataclass(frozen=True, kw_only=True)
class WorkholdingKeys:
    arbor: ArborKeys | None = key(
        "An arbor through the bore, with a nut. The default for a part with a bore.", None
    )
    dowels: DowelKeys | None = key("Dowels that stop the part turning on the arbor.", None)
    base: BaseKeys | None = key("The plate under the blank.", None)
    clamps: ClampKeys | None = key("Toe clamps on the blank's edge.", None)
    vice: ViceKeys | None = key("Jaws on a foot below the cut. The default for a part with no bore.", None)
    tabs: TabKeys | None = key("Bridges that keep the part in a clamped plate.", None)
    chuck: ChuckKeys | None = key("Holds a turned blank, or its mandrel on the rotary.", None)
    mandrel: MandrelKeys | None = key(
        "Carries a bored blank on the rotary. A solid one has journals in its place.", None
    )
    tailstock: TailstockKeys | None = key("Supports the far end. Default: only for a long overhang.", None)


@dataclass(frozen=True, kw_only=True)
class ToolKeys:
    number: int | None = key(
        "Its pocket, length offset and wear offset. Default: the next free.", None, least=1, most=200
    )
    kind: ToolKind = key(
        'The kind of tool. "flat" and "ball" are end mills, "spot" a spot drill, "boring" a boring head.',
        ToolKind.FLAT,
    )
    diameter: float = length("Cutting diameter.", least=0.05, most=500)
    flutes: int | None = key(
        "Cutting edges. Default: 4 for a flat or chamfer mill, 6 for a reamer, 1 for boring, else 2.",
        None,
        least=1,
        most=24,
    )
    flute_length: float | None = length(
        "Length that can cut. Default: 2.5 diameters for an end mill, 5 for a drill.", None
    )
    stickout: float | None = length("From the tip to the holder. Default: the flutes and 12 mm.", None)
    shank_diameter: float | None = length("Above the flutes. Default: the cutting diameter.", None)
    holder_diameter: float | None = length(
        "Across the holder's nose. Default: 32 mm, or 2.5 diameters if that is more.", None
    )
    point_angle: float | None = key(
        "Included angle of the point. Default: 118° for a drill, 90° for a spot drill or chamfer mill.",
        None,
        unit="°",
        least=30,
        most=180,
    )
    feed: float | None = key(
        "Feed for this tool alone. Default: cut.feed, or from material and tool.",
        None,
        unit="mm/min",
        least=1,
    )
    rpm: float | None = key(
        "Spindle speed for this tool alone. Default: cut.rpm, or from material and tool.",
        None,
        unit="rpm",
        least=1,
    )

    def __post_init__(self) -> None:
        if self.stickout and self.flute_length and self.stickout < self.flute_length:
            raise KeyMistake("stickout", "is less than flute_length, but the flutes cannot be in the holder.")
        if self.point_angle and self.kind not in (ToolKind.DRILL, ToolKind.SPOT, ToolKind.CHAMFER):
            raise KeyMistake("point_angle", f'a "{self.kind}" tool has no point. Leave the key out.')


class RotaryAxis(StrEnum):
    A = "A"
    NONE = "none"


@dataclass(frozen=True, kw_only=True)
class MachineKeys:
    post: str | None = key("The control: haas, fanuc, linuxcnc, grbl, or a post file. Default: haas.", None)
    limits: str | None = key(
        "The machine: tm-1, generic-mill, small-mill, or a machine file. Default: the post's.", None
    )
    units: Units | None = key("Units of the program alone. Default: the job's.", None)
    rotary: RotaryAxis | None = key("The machine's rotary axis. Default: A, if the post has one.", None)
    program_number: int = key("The O number; a second piece takes the next.", 1001, least=1, most=99999)
    work_offset: int = key("54 for G54, up to 59.", 54, least=54, most=59)
    max_rpm: float | None = key("Top spindle speed. Default: the machine's.", None, unit="rpm", least=1)
    max_feed: float | None = key("Top cutting feed. Default: the machine's.", None, unit="mm/min", least=1)


@dataclass(frozen=True, kw_only=True)
class JobKeys:
    format: int = key("Version of the file format.", FORMAT, least=1)
    name: str | None = key("Shown in the program's header and on pictures. Default: the part.", None)
    part: str = key("Which of the mechanism's parts to make.")
    piece: int | None = key(
        "Which piece of a part that comes in several. Default: the first; all for build.", None, least=1
    )
    units: Units = key("Units of every length and feed in the job, and of the program.", Units.MM)
    stock: StockKeys = key("The blank.", StockKeys())
    workholding: WorkholdingKeys = key("What holds the blank.", WorkholdingKeys())
    tools: Mapping[str, ToolKeys] = field(
        default_factory=dict,
        metadata={"key": Key("One table for each tool, such as [tools.mill].", "", None, None, None)},
    )
    cut: Cut = key("How to cut.", Cut())
    machine: MachineKeys = key("The control and the machine.", MachineKeys())

    def __post_init__(self) -> None:
        owners: dict[int, str] = {}
        for name, tool in self.tools.items():
            if tool.number and owners.setdefault(tool.number, name) != name:
                problem = f"{tool.number} is tools.{owners[tool.number]}'s already. Give each tool its own."
                raise KeyMistake(f"tools.{name}.number", problem)
