"""Read lines of fields, just as `coeffs` writes them."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from typing import NoReturn

from gmpy2 import mpz

from sdpoly.errors import InputError, Option, Words
from sdpoly.request import FIRST_ENTRY
from sdpoly.verify import containers
from sdpoly.verify.terms import Contents, Count, Term, quoted

SIZES = {"area": "area", "half_perimeter": "half-perimeter"}  # by the name of their column
LINE = re.compile(r"^ *[^ \n].*", re.MULTILINE)  # one that has more than spaces
WHOLE = re.compile(r"-?[0-9]+")  # 63 or -218

Fields = tuple[int, Sequence[str]]  # the number of a line, and its fields


def read(text: str, name: str, by: str | None) -> Contents:
    """Return the terms of a text in the format csv, tsv, bfile, terms or list.

    `by` says which triangle a table of three columns is, if it has no header.
    """
    with _fields_of_any_length():
        if name == "csv":
            return _table(_lines_of_fields(text, ","), by)
        if name == "tsv":
            return _table(_lines_of_fields(text, "\t"), by)
        if name == "bfile":
            return Contents(_sequence(_lines_of_fields(text, " ", comment="#")))
        if name == "terms":
            return _bare(_exactly(1, row) for row in _lines_of_fields(text, ","))
        return _list(text)


# Lines and fields


def lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield each line that has more than spaces, with its number."""
    limit = containers.RowLimit()
    if text.count("\n") > limit.rows:  # then count the rows before any is kept
        limit.require(sum(1 for _ in LINE.finditer(text)) - 1)
    number, position = 1, 0
    for line in LINE.finditer(text):
        number += text.count("\n", position, line.start())
        position = line.start()
        yield number, line[0]


def _lines_of_fields(text: str, separator: str, comment: str | None = None) -> Iterator[Fields]:
    containers.RowLimit().require(text.count(separator) / 3)  # a row has up to three fields
    for number, line in lines(text):
        if comment and line.lstrip(" ").startswith(comment):
            continue
        if " " in line:  # the csv module allows no spaces round a quoted field
            line = separator.join(part.strip(" ") for part in line.strip(" ").split(separator))
        try:
            (fields,) = csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True)
        except csv.Error:
            _fail(number, f"{quoted(line)} has a quotation mark out of place")
        yield number, [field.strip(" ") for field in fields]


@contextmanager
def _fields_of_any_length() -> Iterator[None]:
    usual = csv.field_size_limit(containers.MOST_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(usual)


def _exactly(width: int, row: Fields) -> Fields:
    line, fields = row
    if len(fields) != width:
        _fail(line, f"{quoted(', '.join(fields[:9]))} should be {width} field{'s' * (width > 1)}")
    return row


def count_in(line: int, text: str) -> Count:
    if not WHOLE.fullmatch(text):
        _fail(line, f"{text[:40]!r} is not a whole number")
    return Count(mpz(text))


def _index(line: int, text: str) -> int:
    digits = count_in(line, text).digits
    if text.startswith("-"):
        _fail(line, f"the index {quoted(text)} is negative")
    return int(digits)


def _fail(line: int, *words: Words) -> NoReturn:
    raise InputError.at_line(line, *words)


# The terms in rows of fields


def _bare(rows: Iterable[Fields]) -> Contents:
    """Read counts that have no indices."""
    texts = ((line, text) for line, fields in rows for text in fields)
    terms = [Term(line, count_in(line, text), at) for at, (line, text) in enumerate(texts)]
    return Contents(terms, is_list=True)


def _list(text: str) -> Contents:
    rows = _lines_of_fields(text, ",")
    contents = _bare([first] if (first := next(rows, None)) else [])
    for line, _ in rows:
        _fail(line, "a list is one line, and this is a second")
    return contents


def _sequence(rows: Iterable[Fields]) -> list[Term]:
    """Read rows of an index and a count, where each index is 1 more than the one before."""
    terms: list[Term] = []
    for row in rows:
        line, (index, count) = _exactly(2, row)
        term = Term(line, count_in(line, count), _index(line, index))
        if terms and term.at != terms[-1].at + 1:
            _fail(line, f"the index {quoted(index)} is not 1 more than the one before")
        terms.append(term)
    return terms


def _triangle(rows: Iterable[Fields], by: str) -> list[Term]:
    """Read rows of a size, a k and a count. Each goes on to the next k, or starts a later size."""
    terms: list[Term] = []
    for row in rows:
        line, (size, second, count) = _exactly(3, row)
        n, k = _index(line, size), _index(line, second)
        goes_on = bool(terms) and (n, k - 1) == (terms[-1].at, terms[-1].k)
        starts = k == FIRST_ENTRY[by] and (not terms or n > terms[-1].at)
        if not (goes_on or starts):
            _fail(line, f"size {quoted(size)} with {by} {quoted(second)} is out of order")
        terms.append(Term(line, count_in(line, count), n, k))
    return terms


def _grid(rows: Iterable[Fields], ks: range) -> Contents:
    """Read rows of a size and a count for each k. A short row ends in empty fields."""
    terms: list[Term] = []
    sizes = range(0)
    for row in rows:
        line, (size, *counts) = _exactly(1 + len(ks), row)
        n = _index(line, size)
        if sizes and n != sizes.stop:
            _fail(line, f"the size {quoted(size)} is not 1 more than the one before")
        while counts and not counts[-1]:
            counts.pop()
        terms += [Term(line, count_in(line, x), n, k) for k, x in zip(ks, counts, strict=False)]
        sizes = range(sizes.start if sizes else n, n + 1)
    return Contents(terms, sizes=sizes)


def _table(rows: Iterator[Fields], by: str | None) -> Contents:
    """Read CSV or TSV, with a header or as --no-header leaves it."""
    first = next(rows, None)
    if first is None:
        return Contents([])
    line, fields = first
    if fields and not fields[0][:1].isdigit():
        return named_rows(
            line, [name.lower() if name.isascii() else name for name in fields], rows, by
        )
    if len(fields) == 2 and by:
        _fail(line, "a triangle needs three fields in a row, or the header of a grid")
    if len(fields) == 2:
        return Contents(_sequence(chain([first], rows)))
    return Contents(_triangle(chain([first], rows), by or "duplex"), {"by": by or "duplex"})


def named_rows(line: int, names: Sequence[str], rows: Iterable[Fields], by: str | None) -> Contents:
    """Read rows whose columns have these names."""
    size, *rest = names or [""]
    if size in SIZES and rest == ["count"]:
        if by:
            _fail(line, "its columns are not those of a triangle; leave out ", Option("by"))
        return Contents(_sequence(rows), {"size": SIZES[size]})
    for kind, lowest in FIRST_ENTRY.items() if size in SIZES else ():
        ks, settings = range(lowest, lowest + len(rest)), {"size": SIZES[size], "by": kind}
        if rest == [kind, "count"]:
            return Contents(_triangle(rows, kind), settings)
        if rest and rest == [f"k={k}" for k in ks]:
            return replace(_grid(rows, ks), settings=settings)
    found = quoted(",".join(names[:9]))
    advice = "head them as coeffs does, such as area,count, or leave out ", Option("input-format")
    _fail(line, f"the columns are {found}; ", advice)
