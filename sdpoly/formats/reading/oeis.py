"""An entry of the OEIS in its internal format, or a line of its `stripped` file."""

import re

from sdpoly.errors import InputError
from sdpoly.formats.reading import lists, terms
from sdpoly.formats.reading.terms import Contents
from sdpoly.formats.reading.text import COMMENT, Line, numbered

_FIELD = re.compile(r"\s*%([A-Za-z]) +(?:(A[0-9]{6,}) *)?(.*)")
SEVERAL = "a second sequence starts; give one at a time, as grep A001170 picks it out"


def read(whole: str) -> Contents | None:
    if re.search(r"(?<![^\r\n\ufeff])%S +(?:A[0-9]{6,} |[0-9]+,[0-9])", whole):
        return _entry(numbered(whole))
    if re.search(r"(?<![^\r\n\ufeff])A[0-9]{6,} +,-?[0-9]", whole):
        return _stripped(numbered(whole))
    return None


def _entry(lines: list[Line]) -> Contents:
    fields: dict[str, list[Line]] = {}
    names = set()
    for number, text in lines:
        if field := _FIELD.match(text):
            names.add(field[2])
            if len(names - {None}) > 1 or (field[1] in "SVO" and field[1] in fields):
                raise InputError(f"line {number}: {SEVERAL}")
            fields.setdefault(field[1], []).append(Line(number, field[3]))
        elif re.match(r"[\s,-]*[0-9]", text):
            raise InputError(f"line {number} has numbers, and no % field; mend it")
    letters = "VWX" if "V" in fields else "STU"  # the first are for signed terms
    found = list(lists.items([line for letter in letters for line in fields.get(letter, [])]))
    for number, text in fields.get("O", []):
        offset = terms.index(text.partition(",")[0], number)
        found = [term._replace(place=i) for i, term in enumerate(found, offset)]
    return Contents(found)


def _stripped(lines: list[Line]) -> Contents:
    (number, text), *others = (
        x for x in lines if x.text.strip() and not COMMENT.match(x.text.strip())
    )
    if others:
        raise InputError(f"line {others[0].number}: {SEVERAL}")
    return Contents(list(lists.items([Line(number, text.partition(",")[2])])))
