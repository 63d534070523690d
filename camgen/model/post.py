"""A control's dialect, as a file in posts/ gives it. It steers both the writer and the reader."""

import re
from dataclasses import dataclass
from enum import StrEnum

from camgen.model.errors import KeyMistake
from camgen.model.keys import key, length

PLACEHOLDER = re.compile(r"\{(\w+)\}")
READABLE_CYCLES = (73, 74, 81, 82, 83, 84, 85, 86, 89)
SAFE_MARKS = ".,:+-=/_*'[]"

_TEMPLATE_LINE = re.compile(
    r"(?: *(?:[A-Z]-?(?:\d++\.?+\d*+|\{\w+\})|\{units\}))++ *(?:\([A-Z0-9 .,:/-]*\))?"
)
_PASSIVE_CODE = re.compile(r"[GM][0-9]{1,4}(\.[0-9])?( [EPQRLK])*")
_LENGTHS = ("home_z", "blend")


class Percent(StrEnum):
    REQUIRED = "required"
    OPTIONAL = "optional"
    REFUSED = "refused"


class BareNumber(StrEnum):
    UNITS = "units"
    INCREMENTS = "increments"


class Dwell(StrEnum):
    SECONDS = "seconds"
    MILLISECONDS = "milliseconds"
    BY_POINT = "by-point"


class Corners(StrEnum):
    NONE = "none"
    SHARP = "sharp"
    ROUND = "round"


class Call(StrEnum):
    NONE = "none"
    M97 = "M97"
    M98 = "M98"


class RepeatWord(StrEnum):
    L = "L"
    K = "K"


@dataclass(frozen=True, kw_only=True)
class File:
    percent: Percent = key("The % lines round the program. Written unless refused.", Percent.REQUIRED)
    number_digits: int = key("Digits of the O number; 0 where programs have none.", 4, least=0, most=8)
    reserved_numbers: tuple[int, ...] = key("First and last O number to keep out of.", (), least=1)
    line_length: int = key("Most characters in a line.", 80, least=64, most=1000)
    counts_comments: bool = key("Spaces and comments count towards the line's length.", True)
    block_delete: bool = key("A leading / can skip a block.", True)


@dataclass(frozen=True, kw_only=True)
class Comments:
    marks: str = key("Punctuation that a written comment may hold.", SAFE_MARKS)
    semicolon: bool = key("A semicolon starts a comment. Otherwise it ends the block.", False)
    forbidden: str = key("Characters that act even inside a comment.", "%")
    ascii_only: bool = key("Characters outside ASCII act even inside a comment.", False)


@dataclass(frozen=True, kw_only=True)
class Words:
    bare_length: BareNumber = key("What a length or angle with no point counts in.", BareNumber.INCREMENTS)
    bare_feed: BareNumber = key("What a feed with no point counts in.", BareNumber.UNITS)
    dwell: Dwell = key('Unit of P. "by-point": seconds with a point, else milliseconds.', Dwell.MILLISECONDS)
    dwell_x: bool = key("G04 also takes seconds in X.", False)
    switches_units: bool = key("G20 and G21 switch units. Otherwise they only check a setting.", True)
    m_codes: int = key("Most M codes in a block.", 1, least=1, most=9)
    stop_halts_spindle: bool = key("M00 and M01 stop spindle and coolant.", True)
    coolant_on: tuple[int, ...] = key("M codes that start coolant. The first is written.", (8,), least=7)
    coolant_off: tuple[int, ...] = key("M codes that stop coolant. The first is written.", (9,), least=7)
    passive: tuple[str, ...] = key('Codes that leave the path alone, with their words: "G187 P E".', ())


@dataclass(frozen=True, kw_only=True)
class Tools:
    changer: bool = key("M06 changes the tool. Otherwise the operator does, at a T word and M00.", True)
    change_retracts: bool = key("M06 takes Z home by itself.", False)
    length_offsets: bool = key("Each tool needs G43 H.", True)
    needs_h: bool = key("G43 must give H. Otherwise it takes the tool in the spindle.", True)
    highest_number: int = key("The highest T, H and D number.", 99, least=1)


@dataclass(frozen=True, kw_only=True)
class Arcs:
    tolerance: float = length("How far start and end radius may differ.", 0.01, least=0.0001)
    inch_tolerance: float | None = length("The same under G20. Default: tolerance.", None, least=0.0001)
    share: float = key("A difference under this share of the radius also passes.", 0.0, least=0, most=0.1)
    ceiling: float = length("A difference over this never passes.", 0.5)
    r_slack: float = length("How far R may fall short of half the chord.", 0.001, least=0)
    needs_axis: bool = key("A full circle must restate an axis of its plane.", False)
    largest_radius: float = length("Flatter arcs are written as lines.", 5000.0, least=1, most=99999)


@dataclass(frozen=True, kw_only=True)
class Cycles:
    codes: tuple[int, ...] = key("G numbers of the canned cycles. Others are written out.", ())
    repeat_word: RepeatWord = key("The word that repeats a cycle.", RepeatWord.L)
    peck_gap: float = length("A peck comes back to this far above the last depth.", 0.254, most=5)
    rises_first: bool = key("From below R, Z rises before X and Y move.", False)
    feed_clear: tuple[int, ...] = key("Cycles that under G98 feed out past R, to the starting height.", ())
    tap_starts_spindle: bool = key("G84 and G74 start the spindle by themselves.", False)


@dataclass(frozen=True, kw_only=True)
class CutterCompensation:
    corners: Corners = key('How G41 and G42 turn outside corners; "none" without them.', Corners.NONE)
    off_before_stop: bool = key("G40 must come before M00, M01 and M30.", True)
    idle_moves: int | None = key("Most moves in a row with no X or Y. Default: no limit.", None, least=0)


@dataclass(frozen=True, kw_only=True)
class Subprograms:
    call: Call = key("M97 calls an N label, M98 an O number; both follow the program's end.", Call.NONE)
    depth: int = key("How deep calls may nest.", 4, least=1, most=20)
    packed_repeats: bool = key("M98 P52000 runs O2000 five times.", False)


@dataclass(frozen=True, kw_only=True)
class Rotary:
    largest_angle: float = key("A stays within this, either way.", 8000.0, unit="°", least=720, most=99999)
    top_inverse_feed: float = key("The largest F under G93.", 9999.0, unit="1/min", least=1, most=99999)
    brake_on: int | None = key("M code that sets the brake. Default: no brake.", None, least=7)
    brake_off: int | None = key("M code that releases the brake.", None, least=7)
    rewind: tuple[str, ...] = key("Blocks that drop whole turns from A, with Z at home.")


@dataclass(frozen=True, kw_only=True)
class Blocks:
    start: tuple[str, ...] = key("The safe start, after the header.")
    retract: tuple[str, ...] = key("Takes Z home.")
    tool_change: tuple[str, ...] = key("Changes to {tool}, with Z at home and the spindle stopped.")
    smoothing: tuple[str, ...] = key("Sets path accuracy, after each tool change and stop.", ())
    park: tuple[str, ...] = key("Brings the table to the operator, before a stop and the end.", ())
    end: tuple[str, ...] = key("Ends the program.", ("M30",))
    home_z: float = length("The value of {home_z}: machine Z of a retract.", 0.0, least=-5000)
    blend: float = length("The value of {blend}: corner rounding that the control may add.", 0.003, most=1)


@dataclass(frozen=True, kw_only=True)
class Post:
    format: int = key("Version of the file format.", 1, least=1, most=1)
    name: str = key("Shown in the program's header and in messages.")
    machine: str = key("The default machine: a name, or a file beside this one.")
    notes: tuple[str, ...] = key("Lines for every program's header.", ())
    file: File = key("Framing of the program.", File())
    comments: Comments = key("What comments may hold.", Comments())
    words: Words = key("Meaning of numbers and codes.", Words())
    tools: Tools = key("Tool changes and length offsets.", Tools())
    arcs: Arcs = key("Limits of G02 and G03.", Arcs())
    cycles: Cycles = key("Canned cycles.", Cycles())
    compensation: CutterCompensation = key("G41 and G42.", CutterCompensation())
    subprograms: Subprograms = key("Calls within one file.", Subprograms())
    rotary: Rotary | None = key("The A axis. Default: none.", None)
    blocks: Blocks = key("Fixed blocks, one string a line.")

    def __post_init__(self) -> None:
        _check_lists(self)
        _check_templates(self)


def _require(ok: object, name: str, problem: str) -> None:
    if not ok:
        raise KeyMistake(name, problem)


def _check_lists(post: Post) -> None:
    reserved = post.file.reserved_numbers
    _require(
        not reserved or (len(reserved) == 2 and reserved[0] <= reserved[1]),
        "file.reserved_numbers",
        f"{list(reserved)} is not a range. Give the first and the last number, such as [9000, 9999].",
    )
    for mark in post.comments.marks:
        _require(
            mark in SAFE_MARKS and mark not in post.comments.forbidden,
            "comments.marks",
            f"{mark!r} is not safe in a comment. Choose from {SAFE_MARKS}, less comments.forbidden.",
        )
    _require("-" in post.comments.marks, "comments.marks", "must hold '-', which marks a run-on line.")
    _require(post.words.coolant_on, "words.coolant_on", "is empty. Give an M number, such as [8].")
    _require(post.words.coolant_off, "words.coolant_off", "is empty. Give an M number, such as [9].")
    for code in post.words.passive:
        _require(
            _PASSIVE_CODE.fullmatch(code),
            "words.passive",
            f'{code!r} is not a G or M code with words from E, K, L, P, Q and R, such as "G187 P E".',
        )
    for cycle in post.cycles.codes:
        _require(cycle in READABLE_CYCLES, "cycles.codes", f"{cycle} is not one of {list(READABLE_CYCLES)}.")
    _require(
        post.rotary is None or (post.rotary.brake_on is None) == (post.rotary.brake_off is None),
        "rotary.brake_off",
        "and rotary.brake_on go together. Give both, or neither.",
    )


def _check_templates(post: Post) -> None:
    blocks = post.blocks
    change = "6" if post.tools.changer else "0"
    # Each template's own placeholders, and a pattern for the word that it cannot do without.
    templates = [
        ("blocks.start", blocks.start, ("units",), r"\{units\}", "{units}"),
        ("blocks.start", blocks.start, ("units",), r"G90(?![\d.])", "G90"),
        ("blocks.retract", blocks.retract, (), r"G(28|53)(?!\d).*Z", "G53 or G28 with Z"),
        ("blocks.tool_change", blocks.tool_change, ("tool",), r"T\{tool\}", "T{tool}"),
        ("blocks.smoothing", blocks.smoothing, (), "", ""),
        ("blocks.park", blocks.park, (), "", ""),
        ("blocks.end", blocks.end, (), r"M(30|0?2)(?!\d)", "M30 or M02"),
        ("blocks.tool_change", blocks.tool_change, ("tool",), rf"M0?{change}(?!\d)", f"M0{change}"),
    ]
    if post.rotary:
        templates.append(
            ("rotary.rewind", post.rotary.rewind, ("angle",), r"G(28|92)(?!\d).*A", "G28 or G92 with A")
        )
    for name, lines, own, pattern, needed in templates:
        for line in lines:
            _check_line(name, line, own + _LENGTHS, post.file.line_length)
        words = "\n".join(line.partition("(")[0] for line in lines)
        _require(re.search(pattern, words), name, f"{list(lines)} lacks {needed}. Add it.")


def _check_line(name: str, line: str, known: tuple[str, ...], longest: int) -> None:
    _require(len(line) <= longest, name, f"{line!r} is over file.line_length, {longest}. Split it.")
    _require(
        _TEMPLATE_LINE.fullmatch(line) and line.isascii(),
        name,
        f'{line!r} is not one block. Write upper-case words and at most one comment: "G53 G00 Z0. (UP)".',
    )
    for placeholder in PLACEHOLDER.findall(line):
        choices = ", ".join(f"{{{each}}}" for each in known)
        _require(placeholder in known, name, f"{{{placeholder}}} is not known here. Choose from {choices}.")
