"""Comments: users' text made harmless, and the two markers that the reader picks up again."""

import re
import textwrap
import unicodedata

from camgen.model.post import SAFE_MARKS, Post

STAGE_MARKER = re.compile(r"STAGE ([0-9]{1,4})(?::| -|$)")  # counts only in the block of an M00
OPERATION_MARKER = re.compile(r"OPERATION [0-9]+(?::| -) ?(.*)")
RUN_ON = "- "  # starts each later line of a long comment, so that no user's word ever comes first

# LinuxCNC and its screens act on comments that begin with these.
_ACTIVE = re.compile(r"(MSG|DEBUG|PRINT|LOG|PROBE|ABORT|PY|RPY|AXIS|PREVIEW|STAGE|OPERATION)")
_CYRILLIC = "АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯІЇЄЎҐ"
_LATIN = "A,B,V,G,D,E,E,ZH,Z,I,Y,K,L,M,N,O,P,R,S,T,U,F,KH,TS,CH,SH,SHCH,,Y,,E,YU,YA,I,YI,YE,U,G"
_SIGNS = {"(": "[", ")": "]", ";": ",", "%": " PCT", "°": " DEG", "Ø": "DIA ", "⌀": "DIA ", "×": "X"}
_SIGNS |= {"Μ": "U", "±": "+/-", "−": "-", "–": "-", "—": "-", "&": "+", "№": "NO.", "’": "'", "Ł": "L"}
_SPELLINGS = str.maketrans(dict(zip(_CYRILLIC, _LATIN.split(","), strict=True)) | _SIGNS)


def plain_text(text: str, marks: str = SAFE_MARKS) -> str:
    """One line of upper-case ASCII letters, digits, spaces and `marks`."""
    spelt = unicodedata.normalize("NFKD", unicodedata.normalize("NFC", text).upper().translate(_SPELLINGS))
    bare = "".join(letter for letter in spelt.upper() if not unicodedata.combining(letter))
    if ":" not in marks:
        bare = bare.replace(":", " -")
    return " ".join(re.sub(f"[^A-Z0-9{re.escape(marks)}]", " ", bare).split())


def comment_lines(label: str, text: str, post: Post, block: str = "") -> list[str]:
    """A comment that opens with our own label, after `block`, on as many lines as it needs."""
    lead = f"{block} (" if block else "("
    first, *rest = textwrap.wrap(
        plain_text(f"{label}: {text}", post.comments.marks),
        post.file.line_length - 1,
        initial_indent=lead,
        subsequent_indent=f"({RUN_ON}",
        break_on_hyphens=False,
    )
    return [f"{line})" for line in (first, *rest)]


def titled(block: str, text: str, post: Post) -> str:
    """The block with as much of the text as fits beside it."""
    title = plain_text(text, post.comments.marks)
    if _ACTIVE.match(title):
        title = RUN_ON + title
    title = title[: max(0, post.file.line_length - len(block) - len(" ()"))].rstrip()
    return f"{block} ({title})" if title else block
