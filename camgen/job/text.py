"""The one place where a user's file becomes text, however their editor saved it."""

import codecs
import re
from pathlib import Path

from camgen.model.errors import InputError

MEGABYTE = 1_000_000
PROGRAM_MEGABYTES = 50

# UTF-32's little-endian mark begins with UTF-16's, so it goes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1251", "cp1250", "cp866", "koi8_r"]


def read_bytes(path: Path, megabytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(megabytes * MEGABYTE + 1)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read: {error.strerror}. Check the name and the folder."
        ) from None
    except ValueError:
        raise InputError(f"{str(path)!r} is not a file name.") from None
    if len(data) > megabytes * MEGABYTE:
        raise InputError(f"{path}: larger than the limit of {megabytes} MB. Is it the right file?")
    return data


def read_text(path: Path, megabytes: int) -> str:
    return as_text(read_bytes(path, megabytes), path)


def as_text(data: bytes, path: Path, code_page: str | None = None) -> str:
    """With "\\n" line ends and no byte-order mark. What is not Unicode is in `code_page`, if known."""
    try:
        text = _decode(data, code_page)
    except UnicodeDecodeError as error:
        raise InputError(
            f"{path}: broken {error.encoding} at byte {error.start}. Save it as UTF-8."
        ) from None
    if "\0" in text.strip("\0"):
        raise InputError(f"{path}: not a text file. Save it as plain text.")
    # DOS editors end a file with Ctrl-Z, and serial transfers pad it with NULs.
    return text.lstrip("\ufeff").strip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes, code_page: str | None) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    # Mostly ASCII in UTF-16 has a NUL in every other byte, and on one side only.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) / 8:
        return data.decode("utf-16-be" if even > odd else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode(code_page or _code_page(data), errors="replace")


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Only the words with foreign letters tell code pages apart; the ASCII round them would drown them.
    words = [word for word in data.split() if not word.isascii()][:2000]
    sample = b" ".join(words)
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    # A stray "Ø" or "ü" is too little to go by. Cyrillic comes in whole words, and Central European text
    # has letters where the Western page has signs.
    telling = re.search(rb"[\x80-\xff]{3}|[a-z][\x8c-\x9f\xa3\xa5\xb9\xbf]|[\x8c\x9c\xa3\xb3][a-z]", sample)
    return best.encoding if best and telling else "cp1252"
