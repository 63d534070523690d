"""Posts as data: a user's own files, their validation, and the page that documents them."""

import re
from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import pytest

from camgen.job.posts import load_machine, load_post
from camgen.job.tables import without_none
from camgen.model.errors import InputError, KeyMistake
from camgen.model.machine import Machine
from camgen.model.post import Post
from camgen.model.toolpath import Cycle, CycleKind
from tests.support.posting import DRILL, cuts, failures, operation, post_named, read, write
from tests.support.rs274 import rs274_moves

ROOT = Path(__file__).parents[2]
OWN = ROOT / "fixtures" / "posts"


def test_a_users_own_post_and_machine():
    post = load_post(OWN / "shop.toml")
    holes = (Cycle(kind, ((5, 0),), 1, -5, 100, 4) for kind in (CycleKind.DRILL, CycleKind.PECK))
    text = write([operation(*holes, tool=DRILL)], post, load_machine(post.machine, OWN)).text
    for expected in (
        "KNEE MILL, SHOP MILL CONTROL",
        "WARM UP",
        "G53 G00 Z-2.\n",
        "M01\nT2 M06",
        "M07\n",
        "G81",
    ):
        assert expected in text
    assert "G83" not in text
    program = read(text, post)
    assert failures(program) == []
    theirs = [move.end[2] for move in rs274_moves(text, "linuxcnc") if move.kind == "line"]
    assert [move.end[2] for move in cuts(program)] == theirs == [-5, -3, -5]


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("blocks", {"start": ("G90",)}, "lacks {units}"),
        ("blocks", {"start": ("{units} G90", "G00 X{tool}")}, "{tool} is not known"),
        ("blocks", {"retract": ("G00 Z100.",)}, "lacks G53 or G28"),
        ("blocks", {"tool_change": ("T{tool}",)}, "lacks M06"),
        ("blocks", {"tool_change": ("T{tool.__class__} M06",)}, "not one block"),
        ("blocks", {"end": ("M30\nG00 Z-5.",)}, "not one block"),
        ("blocks", {"end": ("M05 (M30)",)}, "lacks M30"),
        ("blocks", {"park": ("G53 Y0. (OPEN",)}, "not one block"),
        ("rotary", {"rewind": ("G00 A0.",)}, "lacks G28 or G92"),
        ("rotary", {"brake_off": None}, "go together"),
        ("comments", {"marks": "-)"}, "not safe"),
        ("words", {"passive": ("G68 X Y",)}, "not a G or M code"),
        ("words", {"coolant_on": ()}, "empty"),
        ("cycles", {"codes": (76,)}, "not one of"),
        ("file", {"reserved_numbers": (9000,)}, "not a range"),
    ],
)
def test_mistakes_name_their_key(table, change, message):
    haas = post_named("haas")
    with pytest.raises(KeyMistake, match=re.escape(message)) as caught:
        replace(haas, **{table: replace(getattr(haas, table), **change)})
    assert caught.value.key == f"{table}.{next(iter(change))}"


def test_a_mistake_in_a_file_names_the_file(tmp_path):
    text = (OWN / "shop.toml").read_text(encoding="utf-8").replace("{home_z}", "{home}")
    (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=r"mine\.toml.*blocks\.retract"):
        load_post(tmp_path / "mine.toml")


def keys_of(table, prefix=""):
    for field in fields(table):
        kind = without_none(field.type)
        yield from keys_of(kind, f"{field.name}.") if is_dataclass(kind) else [prefix + field.name]


def test_the_manual_has_every_key_and_the_example_files():
    page = (ROOT / "docs" / "posts.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `([\w.]+)` \|", page, re.MULTILINE)) >= {*keys_of(Post), *keys_of(Machine)}
    for path in OWN.glob("*.toml"):
        assert path.read_text(encoding="utf-8") in page
