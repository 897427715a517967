"""Find what parts the fields of a table, and cut its lines there."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from sdpoly.errors import InputError
from sdpoly.verify.reader.lines import Line
from sdpoly.verify.reader.numbers import has_digit

SEPARATORS = "\t|&;, "  # a line that has several is parted by the first of them
VOTERS = 100  # lines, which are enough to outvote the titles
LEAST_FOLD = 8  # digits on a line, in a count that `formats.table` has folded

_THOUSANDS = re.compile(r"(?<=[0-9]),(?=[0-9]{3}(?![0-9]))")  # the comma of 2,693


class Row(NamedTuple):
    line: int
    fields: list[str]

    @property
    def width(self) -> int:
        """The number of its fields that are not blank."""
        return len(self.fields) - self.fields.count("")

    def field(self, column: int) -> str:
        return self.fields[column] if column < len(self.fields) else ""


def separator(lines: list[Line]) -> str:
    """Return the separator that most of the first lines with a digit have, or else a space."""
    voters = islice((line.text for line in lines if has_digit(line.text)), VOTERS)
    votes = Counter(filter(None, map(separator_in, voters)))
    return max(SEPARATORS, key=lambda mark: votes[mark]) if votes else " "


def separator_in(text: str) -> str | None:
    """Return the separator of one line, or None if it has only one field."""
    text = text.strip(" ")
    if " " in text and '"' not in text:  # as in 8 2,693
        text = _THOUSANDS.sub("", text)
    if "," in text and text.count(";") == 1:  # as in 1, 2, 6;
        text = text.removesuffix(";")
    return next((mark for mark in SEPARATORS if mark in text), None)


def rows(lines: list[Line], mark: str) -> list[Row]:
    """Cut each line at this separator, where a space stands for any run of white space."""
    if any('"' in line.text for line in lines):
        return list(_quoted_rows(lines, mark))
    if mark == " ":
        return [Row(number, text.split()) for number, text in lines]
    return [Row(number, [*map(str.strip, text.split(mark))]) for number, text in lines]


def _quoted_rows(lines: list[Line], mark: str) -> Iterator[Row]:
    texts = (" ".join(text.split()) if mark == " " else text for _, text in lines)
    reader = csv.reader((f"{text}\n" for text in texts), delimiter=mark, skipinitialspace=True)
    start = 0
    try:
        for fields in reader:
            if any(field.endswith("\n") for field in fields):  # which is still open at the end
                raise csv.Error
            yield Row(lines[start].number, [field.strip() for field in fields])
            start = reader.line_num
    except csv.Error:
        fault = "a quotation does not end, or is too long; take out its marks"
        raise InputError.at_line(lines[start].number, fault) from None


def unfolded(lines: list[Line]) -> list[Line]:
    """Join each long count that a table has folded, with its pieces one under another."""
    found: list[Line] = []
    pieces: list[list[str]] = []
    indent = length = 0  # of the last field of the line above
    for line in lines:
        before, _, last = line.text.rpartition(" ")
        is_under = len(before) + 1 == indent and before.isspace() and last.isdigit()
        if is_under and length >= max(LEAST_FOLD, len(last)):
            pieces[-1].append(last)
        else:
            found.append(line)
            pieces.append([])
            indent = len(before) + 1 if before.strip() else 0
        length = len(last)
    if len(found) == len(lines):
        return lines
    return [Line(x.number, x.text + "".join(more)) for x, more in zip(found, pieces, strict=True)]
