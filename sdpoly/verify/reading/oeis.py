"""An entry of the OEIS, in its internal format."""

import re
from itertools import islice

from sdpoly.verify.reading.markup import FIELD
from sdpoly.verify.reading.page import SEVERAL, Cell, Page

_TERM = re.compile(r"[^,\s]+|,\s*,")  # 63; or two commas, which lack one
_NUMBERS = re.compile(r"[\s,-]*\d")  # the start of a line such as 63,216
_UNREAD = re.compile(r"%[Fe] ")  # a formula or an example
_STRIPPED = re.compile(r"^ *A[0-9]{6,} +,-?[0-9]", re.MULTILINE)  # A001170 ,1,2,6,


def refuse_several(page: Page) -> None:
    """The OEIS's file `stripped` has a sequence on each line."""
    for second in islice(_STRIPPED.finditer(page.text), 1, None):
        page.fail(second.start(), SEVERAL)


def read(page: Page) -> None:
    """%S to %U have the terms, and %V to %X have them with their signs, if any has one."""
    fields: dict[str, list[Cell]] = {}
    names = set()
    for line in page.lines:
        if field := FIELD.match(line.text):
            names.add(field[2])
            if len(names - {None}) > 1 or (field[1] in "SVO" and field[1] in fields):
                page.fail(line.start, SEVERAL)
            terms = _TERM.finditer(page.text, line.start + field.end(), line.end)
            fields.setdefault(field[1], []).extend(Cell(x[0], *x.span()) for x in terms)
            page.hold(0, len(fields[field[1]]))
        elif _NUMBERS.match(line.text):
            page.fail(line.start, "it has numbers, and no field; start it with %S, %T or %U")
    offsets = [page.index(cell) for cell in fields.get("O", [])[:2]]  # the second is the OEIS's own
    letters = "VWX" if "V" in fields else "STU"
    cells = (cell for letter in letters for cell in fields.get(letter, []))
    for at, cell in enumerate(cells, offsets[0] if offsets else 0):
        page.add(cell, at)
    page.include(0, len(page.text))
    page.contents.is_list, page.contents.read_as = not offsets, "an OEIS entry"
    if any(_UNREAD.match(comment.text) for comment in page.comments):
        page.contents.notes.append("the entry's formula and example lines were not read")
