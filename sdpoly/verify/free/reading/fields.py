"""Split a line into fields: in CSV and its dialects, a printed table, or a row of a sheet."""

import re
from collections.abc import Iterator

from sdpoly.verify.free.reading.kinds import QUOTED_FIELD, SEPARATORS
from sdpoly.verify.free.reading.page import Piece, Row
from sdpoly.verify.free.reading.spellings import spelt_count

SPACE = " "  # as a separator, any run of spaces and tabs

# Between spaces, a name may have spaces too: time (s), number of shapes, k = 0, half perimeter.
_NAME = r"[^\W\d]\S*(?: (?:[(\[]\S+|of \S+|= [0-9]+\b(?=  | k|$)|(?<=half )perimeter))*"
_FIELD = {SPACE: re.compile(rf"({QUOTED_FIELD}[^ \t]*|{_NAME}|[^ \t]+)")} | {
    x: re.compile(rf"(?:^|[{x}]) *({QUOTED_FIELD}[^{x}]*|[^{x}]*)") for x in SEPARATORS
}
_LABEL = re.compile(  # the a(n): of a(n): 1, 2, 6
    r" *([^\W\d][^\d,;|\t:=]{0,30}?|k=[0-9]+)(?::| =) +(?=[0-9]+[, ]+[0-9])"
)
_SPACED = re.compile(r"[^,\s] +[^,\s]")  # 8 2,693 but not 8, 2693


def separator_of(row: Piece, header: Piece | None = None) -> str:
    """Return the first separator that the header shares with the row, or else the row's own."""
    text, names = (re.sub(QUOTED_FIELD, "0", x.text).strip(" ") for x in (row, header or row))
    if header and (shared := [x for x in SEPARATORS if x in names and x in text]):
        return shared[0]
    text = text.strip().rstrip("; ")
    if marked := [x for x in "\t;|" if x in text]:
        return marked[0]
    if _SPACED.search(text) and not text.partition(",")[0].isdigit():
        return SPACE
    return ","


def split(line: Piece, separator: str) -> Iterator[Piece]:
    """Yield the fields of a line, apart from any empty ones at its end."""
    text, start = line.text.rstrip(" \t;,|"), line.start
    if label := _LABEL.match(text):
        yield Piece(label[1], start, start + label.end())
        text, start = text[label.end() :], start + label.end()
    elif text.startswith(separator) and separator != SPACE:
        text, start = SPACE + text, start - 1
    for found in _FIELD[separator].finditer(text):
        piece = found[1].strip()
        piece = piece[:-1] if piece[-1:] == ":" and piece[:-1].isdigit() else piece
        piece = piece[1:-1].strip() if piece[:1] == '"' == piece[-1:] else piece
        stars = len(piece) - len(piece.rstrip("*")) if piece.rstrip("*").isdigit() else 0
        yield Piece(
            piece[: len(piece) - stars], start + found.start(1), start + found.end(1) - stars
        )


def rejoined(row: Row, width: int, separator: str) -> Row:
    """Return the row with its last number whole again, if that was cut at its thousands."""
    if len(row) > width > 0 and separator in ", " and len(row[-1].text) >= 3:
        joined = separator.join(piece.text for piece in row[width - 1 :])
        if spelt_count(joined):
            return [*row[: width - 1], Piece(joined, row[width - 1].start, row[-1].end)]
    return row
