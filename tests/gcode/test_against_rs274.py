"""The reader on generated programs: against rs274 when they are good, and for calm when they are not."""

import cmath
import math
import random

import numpy as np
import pytest

from camgen.model.errors import CannotJudge
from camgen.model.move import MoveKind
from tests.support.posting import BODY_LINE, POSTS, failures, framed, read
from tests.support.rs274 import rs274_moves

PLANES = {17: (0, 1, 2), 18: (2, 0, 1), 19: (1, 2, 0)}


class Author:
    """Writes random blocks that a control accepts."""

    def __init__(self, seed, post):
        self.draw, self.post = random.Random(seed), post
        self.place = [0.0, 0.0, 5.0]
        self.incremental = False

    def number(self, low=-40, high=40):
        return round(self.draw.uniform(low, high), 3)

    def axes(self, target):
        words = [f"{'XYZ'[k]}{value - self.place[k] * self.incremental:.3f}" for k, value in target.items()]
        self.place = [target.get(k, old) for k, old in enumerate(self.place)]
        return " ".join(words)

    def mode(self):
        self.incremental = self.draw.random() < 0.4
        return f"G{90 + self.incremental}"

    def straight(self):
        target = {k: self.number() for k in self.draw.sample(range(3), self.draw.randint(1, 3))}
        return f"G0{self.draw.randint(0, 1)} {self.axes(target)} F{self.number(10, 900):.1f}"

    def arc(self):
        plane = self.draw.choice(list(PLANES))
        u, v, w = PLANES[plane]
        offset = complex(self.number(2, 20), self.number(-20, 20))
        end = complex(self.place[u], self.place[v]) + offset * (1 - cmath.exp(1j * self.draw.uniform(0.3, 6)))
        target = {u: round(end.real, 3), v: round(end.imag, 3)}
        if self.draw.random() < 0.3:
            target[w] = self.number()
        centre = f"{'IJK'[u]}{offset.real:.3f} {'IJK'[v]}{offset.imag:.3f}"
        if self.draw.random() < 0.3:
            centre = f"R{(abs(offset) + 0.1) * self.draw.choice((-1, 1)):.3f}"
        return f"G{plane} G0{self.draw.randint(2, 3)} {self.axes(target)} {centre}"

    def cycle(self):
        code = self.draw.choice((73, 81, 82, 83, 84, 85, 89))
        words = {73: "Q2.1", 83: "Q1.7", 82: "P250", 84: "P250", 89: "P250"}.get(code, "")
        words = words.replace("P250", "P0.25") if self.post == "linuxcnc" else words
        height, top, depth = self.number(5, 30), self.number(0, 4), self.number(1, 9)
        blocks = [f"G17 G00 {self.axes({2: height})}"]
        levels = (
            f"R{top - height:.3f} Z{-depth:.3f}" if self.incremental else f"R{top:.3f} Z{top - depth:.3f}"
        )
        # Under G98 LinuxCNC feeds further out of these two than the other controls do.
        retract = 99 if code in (84, 89) and self.post != "linuxcnc" else self.draw.choice((98, 99))
        for hole in range(self.draw.randint(1, 3)):
            place = self.axes({0: self.number(), 1: self.number()})
            blocks.append(place if hole else f"G{retract} G{code} {place} {levels} {words}")
        self.place[2] = height if retract == 98 else top
        return "\n".join([*blocks, "G80"])

    def call(self):
        repeats = self.draw.randint(1, 3)
        self.place[0] += 1.5 * repeats
        self.incremental = False
        return f"M{97 if self.post == 'haas' else 98} P77 L{repeats}"

    def program(self, count):
        kinds = [self.mode, self.straight, self.straight, self.arc, self.arc]
        after = ""
        if self.post != "grbl":
            kinds += [self.cycle, self.call]
            after = f"{'N' if self.post == 'haas' else 'O'}77\nG91 G01 X1.5\nG90\nM99"
        blocks = [self.draw.choice(kinds)() for _ in range(count)]
        blocks = [block.lower().replace(" ", "") if self.draw.random() < 0.2 else block for block in blocks]
        return framed("\n".join(blocks), self.post, after=after)


def summary(moves, kind_of):
    """Kinds with their lines, and numbers, of the moves that do something."""
    rows = []
    for move in (move for move in moves if move.line >= BODY_LINE):
        kind = kind_of(move)
        if kind in ("rapid", "line") and math.dist(move.start[:3], move.end[:3]) < 1e-6:
            continue
        numbers = (*move.end[:3], *(move.centre or (0, 0)), move.sweep, move.feed, move.seconds or 0)
        rows.append(((kind, move.line), numbers))
    return [label for label, _ in rows], np.array([numbers for _, numbers in rows])


def assert_agree(text, post, radii=None, tolerance=1e-4):
    program = read(text, post, radii=radii)
    assert failures(program) == []
    ours = summary(program.moves, lambda move: move.kind.value)
    theirs = summary(rs274_moves(text, post, radii), lambda move: move.kind)
    assert ours[0] == theirs[0]
    np.testing.assert_allclose(ours[1], theirs[1], rtol=0, atol=tolerance)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("post", POSTS)
def test_generated_programs(post, seed):
    assert_agree(Author(f"{post}{seed}", post).program(150), post)


def wall(seed):
    """Lines and arcs, with inside and outside corners between them."""
    draw = random.Random(seed)
    place, heading = 15 + 0j, 1 + 0j
    blocks = [f"G4{draw.randint(1, 2)} D1 G01 X15. Y0."]
    for _ in range(30):
        heading *= cmath.exp(1j * draw.choice((-1, 1)) * draw.uniform(0.1, 1.7))
        side = draw.choice((-1, 0, 1))
        offset, turn = side * 1j * heading * draw.uniform(12, 30), cmath.exp(1j * side * draw.uniform(1, 2.5))
        place += offset * (1 - turn) if side else heading * draw.uniform(12, 30)
        heading *= turn
        centre = f" I{offset.real:.6f} J{offset.imag:.6f}" * abs(side)
        blocks.append(f"G0{(1, 3, 2)[side]} X{place.real:.6f} Y{place.imag:.6f}{centre}")
        if draw.random() < 0.15:
            blocks.append(f"G01 Z{draw.uniform(-5, 0):.3f}")
    return "\n".join([*blocks, draw.choice(("G40", "G40\nG00 Z9.", "G40 G91")), "G01 X0. Y20."])


@pytest.mark.parametrize("seed", range(12))
def test_generated_walls_under_compensation(seed):
    text = framed(wall(seed), "linuxcnc")
    program = read(text, "linuxcnc", radii={1: 1.5})
    assert failures(program) == []
    # rs274 holds compensated moves back, and then labels them with a later line.
    ours = [move._replace(line=BODY_LINE) for move in program.moves[3:]]
    theirs = [move._replace(line=BODY_LINE) for move in rs274_moves(text, "linuxcnc", {1: 1.5})[3:]]
    theirs = summary(theirs, lambda move: move.kind)
    ours = summary(ours, lambda move: move.kind.value)
    assert ours[0] == theirs[0]
    np.testing.assert_allclose(ours[1], theirs[1], rtol=0, atol=1e-3)


SCRAPS = (
    "G0 G1 G2 G3 G4 G18 G20 G28 G40 G41 G42 G43 G49 G53 G55 G73 G80 G81 G83 G84 G86 G91 G92 G93 G99 "
    "M0 M1 M5 M6 M10 M30 M97 M98 M99 T2 D1 H0 L0 L3 K2 P77 P0 N77 O77 Q0. Q1. R0. R3. I0. J1. F0. S0 "
    "X0. Y0. Z0. A0. A90. X99999999. ( ) % / ; # . - 0 é" + " \n" * 20
).split(" ")


def mangled(draw, text):
    words = text.replace("\n", " \n ").split(" ")
    for _ in range(draw.randint(1, 4)):
        index = draw.randrange(len(words))
        words[index : index + draw.randint(0, 2)] = draw.choices(SCRAPS, k=draw.randint(0, 3))
    return " ".join(words)


@pytest.mark.parametrize("post", POSTS)
def test_mangled_programs_are_read_or_refused(post, rounds=500):
    draw, outcomes = random.Random(post), set()
    for seed in range(rounds):
        good = (
            Author(seed, post).program(8) if seed % 3 else framed(wall(seed)[:400].rpartition("\n")[0], post)
        )
        text = mangled(draw, good)
        try:
            program = read(text, post, radii={1: draw.choice((0, 1.5, 15))})
        except CannotJudge as refusal:
            assert 1 <= refusal.line <= text.count("\n") + 1
            outcomes.add("refused")
            continue
        outcomes.add("faulty" if failures(program) else "good")
        for move in program.moves:
            if move.kind in (MoveKind.LINE, MoveKind.ARC):
                assert math.isfinite(sum((*move.start[:3], *move.end[:3], move.sweep, move.feed))), text
    assert outcomes == {"refused", "faulty", "good"}
