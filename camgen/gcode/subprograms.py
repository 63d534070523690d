"""Lays out a program's repeated passages: written out each time, or once after the end and called."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from camgen.gcode.motion import Block, Passage
from camgen.model.post import Call, File, Post

_FIRST_LABEL = 1001


class Layout(NamedTuple):
    blocks: list[Block]
    numbers: list[int]  # of the subprograms


def usable_number(number: int, file: File) -> bool:
    low, high = file.reserved_numbers or (0, 0)
    return 0 < number < 10 ** (file.number_digits or 4) and not low <= number <= high


def repeated(blocks: Sequence[Block | Passage]) -> list[tuple[Block, ...]]:
    counts = Counter(block.blocks for block in blocks if isinstance(block, Passage) and block.blocks)
    return [body for body, count in counts.items() if count > 1]


def lay_out(blocks: Sequence[Block | Passage], post: Post, program_number: int, calls: bool) -> Layout:
    """Passages for which no number is left are written out."""
    bodies = repeated(blocks) if calls else []
    numbers = dict(zip(bodies, _numbers(post, program_number), strict=False))
    call = post.subprograms.call
    result: list[Block] = []
    for block in blocks:
        if isinstance(block, Block):
            result.append(block)
        elif numbers and block.blocks in numbers:
            result.append(Block(f"{call} P{numbers[block.blocks]}"))
        else:
            result += block.blocks
    for body, number in numbers.items():
        label = f"N{number}" if call is Call.M97 else f"O{number:0{post.file.number_digits}d}"
        result += [Block(""), Block(label), *body, Block("M99")]
    return Layout(result, list(numbers.values()))


def _numbers(post: Post, program_number: int) -> Iterator[int]:
    if post.subprograms.call is Call.M97:
        yield from range(_FIRST_LABEL, 100_000)
    elif post.subprograms.call is Call.M98:
        # O numbers share the control's memory with other programs. The next piece of a job takes the next
        # program number, so its subprograms start a hundred further on.
        first = 2000 + program_number % 50 * 100 + 1
        for number in chain(range(first, 10_000), range(1, first)):
            if number != program_number and usable_number(number, post.file):
                yield number
