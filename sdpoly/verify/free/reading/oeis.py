"""Read an entry of the OEIS, in its internal format."""

import re
from itertools import islice

from sdpoly.verify.free.reading.comments import OEIS_FIELD
from sdpoly.verify.free.reading.found import Found
from sdpoly.verify.free.reading.page import SEVERAL, Page, Piece
from sdpoly.verify.terms import Contents

_TERM = re.compile(r"[^,\s]+|,\s*,")  # 63; or two commas, which lack one
_NUMBERS = re.compile(r"[\s,-]*\d")  # the start of a line such as 63,216
_UNREAD = re.compile(r"%[Fe] ")  # a formula or an example
_STRIPPED = re.compile(r"^ *A[0-9]{6,} +,-?[0-9]", re.MULTILINE)  # A001170 ,1,2,6,


def refuse_several(page: Page) -> None:
    """Refuse a part of the OEIS's file `stripped` that has more than one sequence."""
    for second in islice(_STRIPPED.finditer(page.text), 1, None):
        page.fail(second.start(), SEVERAL)


def read(page: Page) -> Found:
    """Return the terms in the lines %S to %U, or if the entry has signs, in %V to %X."""
    fields: dict[str, list[Piece]] = {}
    names = set()
    for line in page.lines:
        if field := OEIS_FIELD.match(line.text):
            names.add(field[2])
            if len(names - {None}) > 1 or (field[1] in "SVO" and field[1] in fields):
                page.fail(line.start, SEVERAL)
            items = _TERM.finditer(page.text, line.start + field.end(), line.end)
            fields.setdefault(field[1], []).extend(Piece(x[0], *x.span()) for x in items)
            page.hold(0, len(fields[field[1]]))
        elif _NUMBERS.match(line.text):
            page.fail(line.start, "it has numbers, and no field; start it with %S, %T or %U")
    offsets = [
        page.index(piece) for piece in fields.get("O", [])[:2]
    ]  # the second is the OEIS's own
    letters = "VWX" if "V" in fields else "STU"
    counts = [piece for letter in letters for piece in fields.get(letter, [])]
    terms = [page.term(piece, at) for at, piece in enumerate(counts, offsets[0] if offsets else 0)]
    has_unread = any(_UNREAD.match(comment.text) for comment in page.comments)
    notes = ["the entry's formula and example lines were not read"] if has_unread else []
    contents = Contents(terms, read_as="an OEIS entry", is_list=not offsets, notes=notes)
    return Found(contents, counts, range(len(page.text)))
