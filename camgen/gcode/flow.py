"""The order in which a control runs a file's lines.

Without macros no call depends on anything, so the whole run is known, and its size refused, before any of it
is made.
"""

import re
from collections.abc import Sequence

from camgen.gcode.blocks import Path, Words
from camgen.gcode.faults import Faults
from camgen.model.errors import CannotJudge
from camgen.model.post import Percent, Post

MOST_BLOCKS = 1_000_000  # run, with calls and repeats counted out
DEEPEST_CALL = 20

_LABEL = re.compile(r"\s*+([NOno])([0-9]{1,9})")


class Flow:
    def __init__(
        self, lines: Sequence[str], blocks: Sequence[Path | Words], post: Post, faults: Faults
    ) -> None:
        self.lines, self.blocks, self.post, self.faults = lines, blocks, post, faults
        self.words = {index: block for index, block in enumerate(blocks) if isinstance(block, Words)}
        self.routines: dict[int, tuple[list[int], int]] = {}  # by first line: the run, and how deep it calls
        self.calling: list[int] = []
        self.targets: dict[str, dict[float, list[int]]] = {}
        self.held = 0  # blocks in all routines so far
        self.first, self.end = self._frame()

    def run(self) -> list[int]:
        """Indices of the lines, in the order of running."""
        for index, block in self.words.items():
            for fault in block.faults if index < self.end else ():
                self.faults.word(index + 1, fault)
        return self._routine(self.first)[0]

    def _frame(self) -> tuple[int, int]:
        """The first block that holds a word, and the end of what the control loads."""
        file, name = self.post.file, self.post.name
        first = next((index for index, block in enumerate(self.blocks) if _says_something(block)), None)
        if first is None:
            raise CannotJudge(1, "the file holds no G-code.")
        marks = [index for index, block in self.words.items() if block.percent]
        opened = bool(marks) and marks[0] < first
        closing = next((index for index in marks if index > first), None)
        if marks and file.percent is Percent.REFUSED:
            self.faults.word(marks[0] + 1, f"{name} does not understand %. Remove these lines.")
        elif not opened and file.percent is Percent.REQUIRED:
            self.faults.word(1, f"{name} needs a % line before the program. Add it.")
        elif opened and closing is None:
            self.faults.word(len(self.blocks), "the program opens with %, but no % line closes it. Add it.")
        number = self.words[first].values.get("O") if first in self.words else None
        if number is None and file.number_digits:
            self.faults.word(first + 1, f"{name} needs an O number first. Add one, such as O1001.")
        elif number is not None and 0 < file.number_digits < len(f"{number:.0f}"):
            self.faults.word(
                first + 1, f"{name} takes O numbers of {file.number_digits} digits. Renumber it."
            )
        return first, len(self.blocks) if closing is None else closing

    def _routine(self, start: int) -> tuple[list[int], int]:
        # Comments before the first word may be headings.
        run, depth = ([] if self.calling else list(range(start))), 0
        for index in range(start, self.end):
            block = self.words.get(index)
            if block and "O" in block.values and index > start:
                break
            run.append(index)
            if block is None:
                continue
            if block.unknown:
                raise CannotJudge(index + 1, block.unknown)
            if block.calls:
                depth = max(depth, self._call(index, block, run))
            elif 99 in block.m:
                self._check_return(index, block)
                return run, depth
            elif block.ends:
                return run, depth
        last = next((index for index in reversed(run) if self.lines[index].strip()), start)
        if self.calling:
            raise CannotJudge(last + 1, "the subprogram has no M99. Add it.")
        self.faults.word(last + 1, "the program has no end. Add M30.")
        return run, depth

    def _check_return(self, index: int, block: Words) -> None:
        if not self.calling:
            raise CannotJudge(index + 1, "M99 in the main program repeats it without end. End it with M30.")
        if "P" in block.values:
            raise CannotJudge(index + 1, "M99 with P is a jump, which is not read. Use a plain M99.")

    def _call(self, index: int, block: Words, run: list[int]) -> int:
        """Adds the call's lines to the run; the depth that it reaches."""
        start, repeats = self._target(index, block)
        if start in self.calling or start == self.first:
            raise CannotJudge(index + 1, "the subprogram calls itself, so it never ends.")
        if len(self.calling) >= DEEPEST_CALL:
            raise CannotJudge(index + 1, f"calls nest deeper than the limit of {DEEPEST_CALL}.")
        if start not in self.routines:
            self.calling.append(start)
            self.routines[start] = self._routine(start)
            self.calling.pop()
            self.held += len(self.routines[start][0])
        lines, depth = self.routines[start]
        if len(run) + len(lines) * repeats > MOST_BLOCKS or self.held > 2 * MOST_BLOCKS:
            raise CannotJudge(
                index + 1, f"with its repeats the program passes the limit of {MOST_BLOCKS:,} blocks."
            )
        most = self.post.subprograms.depth
        if len(self.calling) + depth + 1 > most:
            self.faults.word(index + 1, f"calls nest deeper than the {most} that {self.post.name} takes.")
        run += lines * repeats
        return depth + 1

    def _target(self, index: int, block: Words) -> tuple[int, int]:
        number, repeats = block.values.get("P"), block.values.get("L", 1)
        if number is None or not number.is_integer():
            raise CannotJudge(index + 1, "a call needs the subprogram's whole number in P.")
        letter, packing = "N" if 97 in block.m else "O", 10**self.post.file.number_digits
        if letter == "O" and self.post.subprograms.packed_repeats and number >= packing > 1:
            if "L" in block.values:
                raise CannotJudge(index + 1, "both P and L give a count of repeats. Keep one.")
            repeats, number = divmod(number, packing)
        found = self._labels(letter).get(number, [])
        if len(found) != 1:
            problem = (
                "is in the file more than once. Renumber one" if found else "is not in this file. Add it"
            )
            raise CannotJudge(index + 1, f"subprogram {letter}{number:.0f} {problem}.")
        if not repeats:
            raise CannotJudge(index + 1, "controls differ on a call with L0. Remove the call.")
        return found[0], int(repeats)

    def _labels(self, letter: str) -> dict[float, list[int]]:
        if letter not in self.targets:
            labels = self.targets[letter] = {}
            for index, block in enumerate(self.blocks[: self.end]):
                if isinstance(block, Words) and letter in block.values:
                    labels.setdefault(block.values[letter], []).append(index)
                elif (match := _LABEL.match(self.lines[index])) and match[1].upper() == letter:
                    labels.setdefault(float(match[2]), []).append(index)
        return self.targets[letter]


def _says_something(block: Path | Words) -> bool:
    return isinstance(block, Path) or bool(block.g or block.m or block.values or block.unknown)
