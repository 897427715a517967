"""Cut a text into lines. A line that a program has broken is joined again."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sdpoly.errors import InputError
from sdpoly.verify.containers import RowLimit
from sdpoly.verify.free.reading.kinds import TextKind

MINUS = "\u2212"

_ROW = re.compile(r"^[^\n\d#]*\d", re.MULTILINE)  # the start of a line that has a number
_COLOUR = re.compile(r"\x1b(?:\[[0-9;:]*[mK]|\(B)")  # a terminal's ESC[1;32m
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+")  # the power in q¹⁰
_PLAIN = str.maketrans(
    "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉０１２３４５６７８９·⋅×│┃║┆⋯", "0123456789" * 3 + "***||||…", "\ufeff"
)
_BACKSLASH = re.compile(r"(?<![A-Za-z]{2})(?<!\\)\\$")  # ends 432\ but not LaTeX's \\ or C:\runs\
_CUT_SHORT = re.compile(r"(?:^|[, ]|(?<![^\s,;|=(\[{*^+−-])[0-9]+)\\\s*$")  # 432\ but not C:\run7\
_COMMENTED = re.compile(r"^\s*%(?![0-9])|(?:^|\s)(?:#|//|\\\\)")  # % a or 63 # a
_INDEX = re.compile(r" *(?:[0-9]+ {2,})+")  # what `--format table` has before a count
_FOLDED = re.compile(r" {3,}(?=[0-9]+$)")  # and before the rest of one that it has folded


class Line(NamedTuple):
    """A line of the file. Its text ends with a line break, unless the next line goes on with it."""

    number: int
    text: str


def with_hyphens(text: str) -> str:
    """Return the text with a hyphen for each true minus sign, which is how both are read."""
    return text.replace(MINUS, "-")


def cleaned(text: str, limit: RowLimit) -> str:
    """Return the text without colour codes, and with plain digits and marks for fancy ones."""
    if text.count("\n") > limit.rows:  # then count the rows before any is kept
        limit.require(sum(1 for _ in _ROW.finditer(text)))
    text = _COLOUR.sub("", text).replace("\x1a", "")
    return text if text.isascii() else _RAISED.sub(r"^\g<0>", text).translate(_PLAIN)


def lines(whole: str, kind: TextKind) -> Iterator[Line]:
    """Yield the text of each line that is not blank, with no newline where it was wrapped."""
    last, row = None, ""
    for number, text in _numbered(whole):
        if not last:
            row = text
        elif _is_continued(last.text) and not _ends_in_a_folder(last.text, text, kind):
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
    if last and _is_continued(last.text) and _CUT_SHORT.search(last.text):
        fault = f"line {last.number} is continued with \\, and nothing follows"
        raise InputError(fault, line=last.number)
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
    """Tell whether a backslash continues the line, as one in a comment never does."""
    if "\\" not in text or _COMMENTED.search(text):
        return False
    return bool(_BACKSLASH.search(text.rstrip()[-3:]))


def _ends_in_a_folder(text: str, below: str, kind: TextKind) -> bool:
    """Tell whether the line's backslash ends the name of a folder, in a row that is complete."""
    has_counts = all(any(map(str.isdigit, line)) for line in (text, below))
    are_rows = has_counts and kind.is_full_row(text) and kind.is_full_row(below)
    return are_rows and not _CUT_SHORT.search(text)


def _is_folded(row: str, text: str) -> bool:
    """Tell whether the text is digits alone, right under a long last number of the row."""
    indent = _FOLDED.match(text)
    if not indent or len(text) > len(row):
        return False
    index, count = row[: indent.end()], row[indent.end() :]
    return bool(_INDEX.fullmatch(index)) and len(count) >= 8 and count.lstrip("-−").isdigit()
