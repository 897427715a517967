"""The fields of a line: in CSV and its dialects, a printed table, or a row of a sheet."""

import re
from collections.abc import Iterator

from sdpoly.verify.reading.page import Cell, Row
from sdpoly.verify.terms import spelt_count

SPACE = " "  # as a separator, any run of spaces and tabs
SEPARATORS = "\t;|,"

_QUOTED = r'"[^"]*(?:""[^"]*)*"'  # "a ""b"" c"
# Between spaces, a name may have spaces too: time (s), number of shapes, k = 0, half perimeter.
_NAME = r"[^\W\d]\S*(?: (?:[(\[]\S+|of \S+|= [0-9]+\b(?=  | k|$)|(?<=half )perimeter))*"
_FIELD = {SPACE: re.compile(rf"({_QUOTED}[^ \t]*|{_NAME}|[^ \t]+)")} | {
    x: re.compile(rf"(?:^|[{x}]) *({_QUOTED}[^{x}]*|[^{x}]*)") for x in SEPARATORS
}
_LABEL = re.compile(  # the a(n): of a(n): 1, 2, 6
    r" *([^\W\d][^\d,;|\t:=]{0,30}?|k=[0-9]+)(?::| =) +(?=[0-9]+[, ]+[0-9])"
)
_SPACED = re.compile(r"[^,\s] +[^,\s]")  # 8 2,693 but not 8, 2693


def separator_of(row: Cell, header: Cell | None = None) -> str:
    """The first that the header shares with the row; or failing that, what the row shows."""
    text, names = (re.sub(_QUOTED, "0", x.text).strip(" ") for x in (row, header or row))
    if header and (shared := [x for x in SEPARATORS if x in names and x in text]):
        return shared[0]
    text = text.strip().rstrip("; ")
    if marked := [x for x in "\t;|" if x in text]:
        return marked[0]
    if _SPACED.search(text) and not text.partition(",")[0].isdigit():
        return SPACE
    return ","


def split(line: Cell, separator: str) -> Iterator[Cell]:
    """With no empty fields at the end."""
    text, start = line.text.rstrip(" \t;,|"), line.start
    if label := _LABEL.match(text):
        yield Cell(label[1], start, start + label.end())
        text, start = text[label.end() :], start + label.end()
    elif text.startswith(separator) and separator != SPACE:
        text, start = SPACE + text, start - 1
    for found in _FIELD[separator].finditer(text):
        cell = found[1].strip()
        cell = cell[:-1] if cell[-1:] == ":" and cell[:-1].isdigit() else cell
        cell = cell[1:-1].strip() if cell[:1] == '"' == cell[-1:] else cell
        yield Cell(cell, start + found.start(1), start + found.end(1))


def mended(row: Row, width: int, separator: str) -> Row:
    """Rejoin a last number that was cut at its thousands separators."""
    if len(row) > width > 0 and separator in ", " and len(row[-1].text) >= 3:
        joined = separator.join(cell.text for cell in row[width - 1 :])
        if spelt_count(joined):
            return [*row[: width - 1], Cell(joined, row[width - 1].start, row[-1].end)]
    return row
