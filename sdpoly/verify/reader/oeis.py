"""Read an entry of the OEIS in its internal format, in which each line starts with a tag."""

import re

from sdpoly.errors import InputError
from sdpoly.verify.options import FileOptions
from sdpoly.verify.reader import lists, numbers
from sdpoly.verify.reader.lines import Line
from sdpoly.verify.reader.lists import Cell
from sdpoly.verify.terms import Reading

TERMS = re.compile(r"^%S (?:A[0-9]{6,} )? *-?[0-9]", re.MULTILINE)  # %S A001169 1,2,6
_FIELD = re.compile(r"%([A-Za-z])(?: +A[0-9]{6,}\b)?(.*)")  # the tag, the A-number and the rest
_NUMBERS = re.compile(r"[\s,-]*\d")  # the start of a line such as 63,216
UNSIGNED, SIGNED, OFFSET = "STU", "VWX", "O"  # tags


def read(text: str, options: FileOptions) -> Reading:
    """Read the terms and the offset, and name each other line that has a number."""
    lines = [Line(*line) for line in enumerate(text.split("\n"), 1) if not line[1].startswith("#")]
    fields = {line.number: found for line in lines if (found := _FIELD.match(line.text))}
    tags = SIGNED if any(found[1] == "V" for found in fields.values()) else UNSIGNED
    cells, offset, seen, set_aside = list[Cell](), None, set[str](), []
    for line in lines:
        tag, rest = fields[line.number].groups() if line.number in fields else ("", line.text)
        if tag in ("S", "V", OFFSET) and tag in seen:
            raise InputError.at_line(line.number, "a second entry starts; check each by itself")
        seen.add(tag)
        if tag == OFFSET:
            offset = numbers.index(line.number, rest.partition(",")[0].strip())
        elif tag and tag in tags:
            terms = rest.strip().removesuffix(",").split(",") if rest.strip() else []
            cells += [Cell(line.number, term.strip()) for term in terms]
        elif not tag and _NUMBERS.match(rest):
            raise InputError.at_line(line.number, "it has terms and no tag; start it with %U")
        elif numbers.has_digit(rest):
            set_aside.append(f"line {line.number}")
    if offset is None or options.subject.by:  # a triangle's offset is the size of its first row
        reading = lists.flat(cells, options, offset if options.start is None else None)
    else:
        indexed = [numbers.term(line, term, n) for n, (line, term) in enumerate(cells, offset)]
        reading = lists.from_pairs(indexed, options, "")
    return reading._replace(read_as="an OEIS entry", set_aside=set_aside)
