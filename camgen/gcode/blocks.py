"""Splits one line into its words and checks them against the control, before any is acted on."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from camgen.model.post import READABLE_CYCLES, Call, Corners, Post

LONGEST_LINE = 10_000  # characters
LARGEST_NUMBER = 1e9

_GROUPS = {
    "motion": (0, 1, 2, 3, *READABLE_CYCLES),
    "cancel": (80,),  # apart from "motion", since safe starts give G00 and G80 together
    "once": (4, 28, 53, 92),
    "plane": (17, 18, 19),
    "units": (20, 21),
    "side": (40, 41, 42),
    "length": (43, 49),
    "offset": (54, 55, 56, 57, 58, 59),
    "distance": (90, 91),
    "feed": (93, 94),
    "return": (98, 99),
}
_GROUP_OF = {float(code): group for group, codes in _GROUPS.items() for code in codes}
_M_GROUPS = ((0, 1, 2, 30, 97, 98, 99), (3, 4, 5), (6,))

_NUMBER = r"[-+]?(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)"
_WORD = re.compile(rf"([A-Z])({_NUMBER})")
_WORDS = re.compile(rf"(?:[A-Z]{_NUMBER})*+")
_COMMENT = re.compile(r"\(([^()]*+)\)|;(.*)")
_PLAIN_NUMBER = r"(-?+[0-9]{0,5}+\.(?:(?<=[0-9]\.)|(?=[0-9]))[0-9]{0,9}+) ?+"
_PLAIN = re.compile(
    r"(?:N[0-9]{1,5}+ ?+)?+(?:G0?([0-3]) ?+)?+"
    + "".join(f"(?:{letter}{_PLAIN_NUMBER})?+" for letter in "XYZAIJF")
)
_LETTERS = frozenset("XYZAIJKRQFEPLSTHDNO")
_WHOLE = frozenset("LTHDNO")


class Path(NamedTuple):
    """A block that only moves, with a point in each number: nearly every block of a long program."""

    motion: int | None
    x: float | None
    y: float | None
    z: float | None
    a: float | None
    i: float | None
    j: float | None
    f: float | None


class Words(NamedTuple):
    """Any other block."""

    g: Mapping[str, int] = {}  # by modal group
    m: tuple[int, ...] = ()
    values: Mapping[str, float] = {}
    bare: str = ""  # the letters whose numbers have no point
    comment: str = ""
    faults: tuple[str, ...] = ()  # why the control would refuse it
    unknown: str = ""  # why we cannot read it
    percent: bool = False

    @property
    def calls(self) -> bool:
        return 97 in self.m or 98 in self.m

    @property
    def ends(self) -> bool:
        return 2 in self.m or 30 in self.m


class _Unknown(Exception):
    pass


class Parser:
    def __init__(self, post: Post, block_delete: bool) -> None:
        self.post = post
        self.skipping = block_delete and post.file.block_delete
        self.passive = {
            (code[0], float(code.split()[0][1:])): code.split()[1:] for code in post.words.passive
        }
        brake = (post.rotary.brake_on, post.rotary.brake_off) if post.rotary else ()
        self.m_groups = (*_M_GROUPS, post.words.coolant_on + post.words.coolant_off, brake)
        self.missing = _missing(post)

    def parse(self, line: str) -> Path | Words:
        if len(line) <= self.post.file.line_length and (match := _PLAIN.fullmatch(line)) and match.lastindex:
            g, x, y, z, a, i, j, f = match.groups()
            if a is None or self.post.rotary:
                path = (
                    g and int(g),
                    x and float(x),
                    y and float(y),
                    z and float(z),
                    a and float(a),
                    i and float(i),
                    j and float(j),
                    f and float(f),
                )
                return tuple.__new__(Path, path)  # a third quicker than Path(...)
        try:
            return self._words(line)
        except _Unknown as trouble:
            return Words(unknown=str(trouble))

    def _words(self, line: str) -> Words:
        if len(line) > LONGEST_LINE:
            raise _Unknown(f"the line has {len(line):,} characters, and the limit is {LONGEST_LINE:,}.")
        faults: list[str] = []
        code, comment = self._split(line, faults)
        length, limit = len(line if self.post.file.counts_comments else code), self.post.file.line_length
        if length > limit:
            faults.append(
                f"the line has {length} characters, and {self.post.name} takes {limit}. Shorten it."
            )
        if code.startswith("%"):
            return Words(percent=True)
        if code.startswith("/") and self.skipping:
            return Words(faults=tuple(faults))
        optional, code = code.startswith("/"), code.removeprefix("/")
        if rest := code[_WORDS.match(code).end() :]:  # type: ignore[union-attr]
            if re.search(r"[#\[]|GOTO|WHILE|IF|SUB|CALL", code):
                raise _Unknown("macros and expressions are not read. Post the program with plain numbers.")
            raise _Unknown(f"{rest[:20]!a} is not a letter with a number. Correct or remove it.")
        words = self._sorted(_WORD.findall(code), comment, faults)
        if optional and self.post.file.block_delete:  # a stop that a switch can skip is no surer than M01
            return words._replace(m=tuple(m or 1 for m in words.m))
        return words

    def _split(self, line: str, faults: list[str]) -> tuple[str, str]:
        """The code without spaces, and the comments."""
        rules, comments = self.post.comments, []
        for bracketed, tail in _COMMENT.findall(line):
            if tail.strip() and not rules.semicolon:
                raise _Unknown(f"{self.post.name} ends a block at ';'. Put comments in round brackets.")
            comments.append((bracketed or tail).strip())
        comment = " ".join(comments).strip()
        for letter in comment:
            if letter in rules.forbidden or (rules.ascii_only and not letter.isascii()):
                faults.append(f"{self.post.name} acts on {letter!a} even in a comment. Remove it.")
                break
        code = _COMMENT.sub("", line).replace(" ", "").replace("\t", "")
        if "(" in code or ")" in code:
            raise _Unknown("a comment's brackets do not pair up. Give it one of each.")
        return code.upper() if code.isascii() else code, comment

    def _sorted(self, words: list[tuple[str, str]], comment: str, faults: list[str]) -> Words:
        g: dict[str, int] = {}
        m: list[int] = []
        values: dict[str, float] = {}
        bare, taken = "", []
        for letter, digits in words:
            value = float(digits)
            if abs(value) >= LARGEST_NUMBER:
                raise _Unknown(f"{letter}{digits[:20]} is past the limit of {LARGEST_NUMBER:,.0f}.")
            if (letter, value) in self.missing or (letter, None) in self.missing:
                faults.append(f"{self.post.name} has no {letter}{digits}. Post the program for this control.")
            if letter == "G" and value in _GROUP_OF:
                if (group := _GROUP_OF[value]) in g:
                    faults.append(f"G{g[group]:02d} and G{digits} cannot share a block. Keep one.")
                g[group] = int(value)
            elif letter == "M" and any(value in group for group in self.m_groups):
                m.append(int(value))
            elif (letter, value) in self.passive:
                taken += self.passive[letter, value]
            elif letter in _LETTERS:
                _check_value(letter, digits, values, faults)
                values[letter] = value
                bare += "" if "." in digits else letter
            else:
                way_out = " If it leaves the path alone, list it in the post's words.passive."
                problem = f"{letter}{digits[:20]} is not known for {self.post.name}."
                raise _Unknown(problem + way_out if letter in "GM" else problem)
        self._check_m_codes(m, sum(letter == "M" for letter, _ in words), faults)
        if taken and (values.keys() & set("XYZA")) and g.get("motion", 0) > 1:
            raise _Unknown("it is not clear which code each word belongs to. Give each code its own block.")
        values = {letter: value for letter, value in values.items() if letter not in taken}
        return Words(g, tuple(m), values, bare, comment, tuple(faults))

    def _check_m_codes(self, m: list[int], count: int, faults: list[str]) -> None:
        most = self.post.words.m_codes
        if count > most:
            faults.append(f"the block has {count} M codes, and {self.post.name} takes {most}. Split it.")
        elif any(sum(code in group for code in m) > 1 for group in self.m_groups):
            faults.append("two M codes of one kind cannot share a block. Split it.")


def _check_value(letter: str, digits: str, values: Mapping[str, float], faults: list[str]) -> None:
    value = float(digits)
    if letter in _WHOLE and (value < 0 or not value.is_integer()):
        raise _Unknown(f"{letter}{digits[:20]} must be a whole number, not below zero.")
    if letter in "FSP" and value < 0:
        raise _Unknown(f"{letter}{digits[:20]} must not be below zero.")
    if letter in values:
        faults.append(f"{letter} is given twice in one block. Keep one.")


def _missing(post: Post) -> set[tuple[str, int | None]]:
    """Words that we can read and that this control lacks; None stands for any number."""
    lacks: list[tuple[bool, str, tuple[int | None, ...]]] = [
        (True, "G", tuple(code for code in READABLE_CYCLES if code not in post.cycles.codes)),
        (not post.cycles.codes, "G", (98, 99)),
        (post.compensation.corners is Corners.NONE, "G", (41, 42)),
        (not post.tools.length_offsets, "G", (43,)),
        (not post.tools.changer, "M", (6,)),
        (post.subprograms.call is not Call.M97, "M", (97,)),
        (post.subprograms.call is Call.NONE, "M", (98, 99)),
        (post.subprograms.call is Call.NONE and not post.file.number_digits, "O", (None,)),
        (post.rotary is None, "A", (None,)),
    ]
    return {(letter, number) for lacking, letter, numbers in lacks if lacking for number in numbers}
