"""From bytes to lines. A line that a program has broken is joined again, and no number is lost."""

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

from sdpoly.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_COLOUR = re.compile(r"\x1b(?:\[[0-9;:]*[mK]|\(B)")  # a terminal's ESC[1;32m
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+")  # the power in q¹⁰
_PLAIN = str.maketrans(
    "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉０１２３４５６７８９−·⋅×│┃║┆⋯", "0123456789" * 3 + "-***||||…", "\ufeff"
)
_BACKSLASH = re.compile(r"(?<![A-Za-z]{2})(?<!\\)\\$")  # ends 432\ but not LaTeX's \\ or C:\runs\
_COMMENTED = re.compile(r"^\s*%(?![0-9])|(?:^|\s)(?:#|//|\\\\)")  # % a or 63 # a
_INDEX = re.compile(r" *(?:[0-9]+ {2,})+")  # what `--format table` has before a count
_FOLDED = re.compile(r" {3,}(?=[0-9]+$)")  # and before the rest of one that it has folded


class Line(NamedTuple):
    """The text ends with a line break, unless the next line goes on with it."""

    number: int
    text: str


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[0:400:2], data[1:400:2]
    if not encoding and max(even.count(0), odd.count(0)) * 2 > len(even):
        encoding = "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"it is not valid {encoding.upper()}; save it as UTF-8") from None
        # Every legacy code page has the digits where ASCII does, so the choice changes no count.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError("it is not text; save it as CSV or as a b-file")
    text = _COLOUR.sub("", text).replace("\r\n", "\n").replace("\r", "\n").replace("\x1a", "")
    return text if text.isascii() else _RAISED.sub(r"^\g<0>", text).translate(_PLAIN)


def lines(whole: str) -> Iterator[Line]:
    """Those that are not blank."""
    last, row = None, ""
    for number, text in _numbered(whole):
        if not last:
            row = text
        elif _is_continued(last.text):
            yield Line(last.number, last.text.rstrip()[:-1])
            text = text.lstrip()
        elif text[:2] in ("↪ ", "> ") and last.text.endswith(" " + text[0]):  # SymPy's wrapping
            yield Line(last.number, last.text[:-2])
            text = text[2:]
        elif text[0] == " " and _is_folded(row, text):
            yield last
            text = text.lstrip()
        else:
            yield Line(last.number, last.text + "\n")
            row = text
        last = Line(number, text)
    if last and _is_continued(last.text) and last.text.rstrip()[-2:-1] in "0123456789, ":
        raise InputError(f"line {last.number} is continued with \\, and nothing follows")
    if last:
        yield Line(last.number, last.text + "\n")


def _numbered(whole: str) -> Iterator[Line]:
    number, at = 1, 0
    for found in re.finditer(".+", whole):
        number += whole.count("\n", at, found.start())
        at = found.end()
        if not found[0].isspace():
            yield Line(number, found[0])


def _is_continued(text: str) -> bool:
    """A comment is not, or it would swallow the next line."""
    if "\\" not in text or _COMMENTED.search(text):
        return False
    return bool(_BACKSLASH.search(text.rstrip()[-3:]))


def _is_folded(row: str, text: str) -> bool:
    """Whether the text is digits alone, right under a long last number of the row."""
    indent = _FOLDED.match(text)
    if not indent or len(text) > len(row):
        return False
    index, count = row[: indent.end()], row[indent.end() :]
    return bool(_INDEX.fullmatch(index)) and len(count) >= 8 and count.lstrip("-").isdigit()
