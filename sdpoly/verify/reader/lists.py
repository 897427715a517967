"""Give sizes to counts that come in a list, in pairs, or as the rows of a triangle."""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from sdpoly.errors import InputError, Option
from sdpoly.verify.options import FileOptions
from sdpoly.verify.reader import limits, numbers
from sdpoly.verify.reader.fields import Row
from sdpoly.verify.reader.lines import Line
from sdpoly.verify.terms import Flattening, Reading, Term

_END = re.compile(r"(?:\.\.\.|…|;)$")  # which may follow the last number


class Cell(NamedTuple):
    """One item of a list, which should be a number."""

    line: int
    text: str


class Inner(NamedTuple):
    """A list within a list."""

    line: int
    items: "list[Item]"


Item: TypeAlias = Cell | Inner


def is_ellipsis(text: str) -> bool:
    return text in ("...", "…")


def cells(rows: list[Row]) -> list[Cell]:
    """Return the fields of all the rows in turn, without the blank ones at either end of each."""
    limits.require_rows(sum(len(row.fields) for row in rows))
    found = []
    for line, fields in rows:
        filled = [i for i, field in enumerate(fields) if field] or [0, -1]
        found += [Cell(line, field) for field in fields[filled[0] : filled[-1] + 1]]
    return found


def one_to_a_line(lines: list[Line]) -> list[Cell]:
    return [Cell(number, text.strip().strip('"')) for number, text in lines]


def inner(rows: list[Row]) -> list[Inner]:
    """Return each row as a list, in which a blank field keeps its place."""
    indent = min(next(i for i, field in enumerate(row.fields) if field) for row in rows)
    return [
        Inner(line, [Cell(line, field) for field in fields[indent:]])
        for line, fields in rows
        if not (is_ellipsis(fields[0]) and line == rows[-1].line)
    ]


def read(items: list[Item], options: FileOptions) -> Reading:
    """Read a list of numbers, or a list of lists."""
    lists = [item for item in items if isinstance(item, Inner)]
    if not lists:
        return flat(list(_cells(items)), options)
    for item in items:
        if isinstance(item, Cell) and not (item is items[-1] and is_ellipsis(item.text)):
            fault = "an item stands outside the inner lists; put it into one"
            raise InputError.at_line(item.line, fault)
    return triangle(lists, options) if options.subject.by else _pairs(lists, options)


def flat(found: list[Cell], options: FileOptions, first: int | None = None) -> Reading:
    """Read a sequence or a flattened triangle, from the size `first` if that is known."""
    limits.require_rows(len(found))
    if found and (end := _END.search(found[-1].text)):
        line, last = found[-1].line, found[-1].text[: end.start()].strip()
        found = found[:-1] + [Cell(line, last)] * bool(last)
    if first is None:
        is_from_0 = options.start is None and _starts_early(found, options)
        first = 0 if is_from_0 else options.first
    if not options.subject.by:
        terms = [numbers.term(line, text, n) for n, (line, text) in enumerate(found, first)]
        return Reading(options.subject, terms, f"a list from size {first}", is_list=True)
    terms = [numbers.term(line, text, place) for place, (line, text) in enumerate(found)]
    flattening = Flattening(first, _lowest(found[1:2] if first == 0 else [], options))
    read_as = f"a triangle in one list, from size {first} and k = {flattening.lowest}"
    return Reading(options.subject, terms, read_as, flattening=flattening, is_list=True)


def triangle(lists: list[Inner], options: FileOptions) -> Reading:
    """Read each list as one row of a triangle."""
    rows, first = [list(_cells(row.items)) for row in lists], options.first
    is_blank = all(_is_zero(cell) for cell in rows[0] if cell.text)
    if options.start is None and is_blank and options.subject.first_count:
        first = 0
    one_cell = options.subject.first - first  # the place of the row for one cell
    lowest = _lowest(rows[one_cell] if 0 <= one_cell < len(rows) else [], options)
    terms = [
        numbers.term(line, text, n, k)
        for n, row in enumerate(rows, first)
        for k, (line, text) in enumerate(row, lowest if n else 0)
        if text
    ]
    read_as = f"the rows of a triangle, from size {first} and k = {lowest}"
    return Reading(options.subject, terms, read_as, range(first, first + len(rows)), is_list=True)


def indexed(terms: list[Term], indices: range, options: FileOptions, read_as: str) -> Reading:
    """Turn the indices of a table into sizes, or into places in a flattened triangle."""
    subject, offset, flattening = options.subject, options.offset, None
    plain = [term for term in terms if term.k is None]
    if 0 < len(plain) < len(terms):
        raise InputError.at_line(plain[0].line, "only some rows have a k; check them apart")
    if subject.by and plain:
        has_size_0 = offset is None and indices.start == 0
        flattening = Flattening(0 if has_size_0 else options.first, subject.first_entry)
        shift = 0 if has_size_0 else -(1 if offset is None else offset)
        read_as += ", as a flattened triangle"
    else:
        shift = 0 if offset is None else options.first - offset
    if terms and (lowest := min(terms, key=lambda term: term.n)).n + shift < 0:
        raise InputError.at_line(
            lowest.line, "its index is before the first; lower ", Option("offset")
        )
    if shift:
        terms = [term._replace(n=term.n + shift) for term in terms]
    sizes = range(max(0, indices.start + shift), indices.stop + shift)
    return Reading(subject, terms, read_as, sizes, flattening)


def _pairs(lists: list[Inner], options: FileOptions) -> Reading:
    terms = []
    for line, items in lists:
        if len(items) != 2:
            fault = "an inner list is not a size and a count; if it is a row of a triangle, give "
            raise InputError.at_line(line, fault, Option("by", "NAME"))
        size, count = _cells(items)
        terms.append(numbers.term(*count, numbers.index(*size)))
    return from_pairs(terms, options, "pairs of a size and a count")


def from_pairs(terms: list[Term], options: FileOptions, read_as: str) -> Reading:
    """Do as `indexed` does, for terms that cover just their own indices."""
    indices = [term.n for term in terms] or [0]
    return indexed(terms, range(min(indices), max(indices) + 1), options, read_as)


def _cells(items: list[Item]) -> Iterator[Cell]:
    for item in items:
        if isinstance(item, Inner):
            raise InputError.at_line(item.line, "its lists nest too deeply; use at most two levels")
        yield item


def _starts_early(found: list[Cell], options: FileOptions) -> bool:
    """Tell whether a list starts with 0 though the count for one cell is not 0.

    This is the one place where a value matters to the reader. Read from one cell, such a list would
    be wrong, so no wrong count can hide behind the choice.
    """
    return bool(found and _is_zero(found[0]) and options.subject.first_count)


def _lowest(row: list[Cell], options: FileOptions) -> int:
    """Return the k at which the rows of a triangle start, given the row for one cell."""
    return 0 if _starts_early(row, options) else options.subject.first_entry


def _is_zero(cell: Cell) -> bool:
    found = numbers.whole(cell.text)
    return found is not None and found[0] == 0
