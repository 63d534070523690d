"""Program text to moves, as the post's control would make them."""

from collections.abc import Mapping

from camgen.gcode.blocks import Parser, Path, Words
from camgen.gcode.control import Control
from camgen.gcode.faults import Faults
from camgen.gcode.flow import MOST_BLOCKS, Flow
from camgen.gcode.interpreter import Interpreter
from camgen.gcode.offsets import DEFAULT_WORK_OFFSET, Offsets
from camgen.model.errors import CannotJudge
from camgen.model.keys import Units
from camgen.model.move import Program
from camgen.model.post import Post


def read_program(
    text: str,
    post: Post,
    *,
    units: Units | None,
    radii: Mapping[int, float] | None,
    block_delete: bool = False,
    work_offset: int | None = None,
) -> Program:
    """Raises CannotJudge for what is not understood; what the control would refuse goes in the checks.

    `units` is the control's setting, or None to follow the program. `radii` maps a D number to its value in
    mm; with None, every D is zero. A program in another offset than `work_offset` gets advice.
    """
    lines = _lines(text)
    parse = Parser(post, block_delete).parse
    parsed = {line: parse(line) for line in dict.fromkeys(lines)}  # levels repeat their lines
    blocks = [parsed[line] for line in lines]
    faults = Faults(post.name)
    flow = Flow(lines, blocks, post, faults)
    order = flow.run()
    control = Control(post, units or Units.MM, faults)
    interpreter = Interpreter(control, units, Offsets(control, radii, work_offset), [*flow.words.values()])
    for index in order:
        block = blocks[index]
        if isinstance(block, Path) and not interpreter.careful:
            control.follow(index + 1, block)
        else:
            interpreter.act(index + 1, block)
            if isinstance(block, Words) and block.ends:
                break
    interpreter.offsets.cancel()
    if interpreter.offsets.work is None and control.moves:
        interpreter.offsets.choose_work(control.moves[0].line, DEFAULT_WORK_OFFSET)
    optional = next((index for index, line in enumerate(lines) if line.lstrip().startswith("/")), None)
    if optional is not None and post.file.block_delete:
        switch, other = ("on", "without") if block_delete else ("off", "with")
        advice = f'"/" was judged with Block Delete {switch}. Verify {other} --block-delete too.'
        faults.advise("block_delete", optional + 1, advice)
    return Program(text, tuple(control.moves), faults.checks(control.arc_tolerance))


def _lines(text: str) -> list[str]:
    # A byte order mark may lead the file, and the end-of-file sign of DOS or tape's null bytes may trail it.
    text = text.removeprefix("\ufeff").rstrip("\x00\x1a").replace("\r\n", "\n").replace("\r", "\n")
    lines = text.removesuffix("\n").split("\n", MOST_BLOCKS)
    if len(lines) > MOST_BLOCKS:
        raise CannotJudge(len(lines), f"the file passes the limit of {MOST_BLOCKS:,} lines. Split it.")
    return lines
