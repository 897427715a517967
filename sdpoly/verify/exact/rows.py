"""Read lines of fields, just as `coeffs` writes them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NoReturn

from gmpy2 import mpz

from sdpoly.errors import InputError, Option, Words
from sdpoly.models.statistics import DUPLEX, STATISTICS, Statistic
from sdpoly.verify import containers
from sdpoly.verify.terms import Contents, Count, Term, quoted

SIZE_COLUMNS = {"area": "area", "half_perimeter": "half-perimeter"}  # by the name of their column
SEPARATORS = {"csv": ",", "tsv": "\t", "bfile": " ", "list": ","}
QUOTED = re.compile(r'"([^"]*)"')  # "63"
LINE = re.compile(r"^ *[^ \n].*", re.MULTILINE)  # one that has more than spaces
WHOLE = re.compile(r"-?[0-9]+")  # 63 or -218

Fields = tuple[int, Sequence[str]]  # the number of a line, and its fields


def read(text: str, name: str, by: str | None) -> Contents:
    """Return the terms of a text in the format csv, tsv, bfile, terms or list.

    `by` says which triangle a table of three columns is, if it has no header.
    """
    rows = _lines_of_fields(text, SEPARATORS.get(name, ","))
    if name == "bfile":
        return Contents(_sequence(rows))
    if name == "terms":
        return _bare(_exactly(1, row) for row in rows)
    return _list(rows) if name == "list" else _table(rows, by)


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


def _lines_of_fields(text: str, separator: str) -> Iterator[Fields]:
    """Yield the fields of each line. Between spaces, as in a b-file, a line may be a comment."""
    is_spaced = separator == " "
    text = re.sub("  +", " ", text) if is_spaced else text
    containers.RowLimit().require(text.count(separator) / 3)  # a row has up to three fields
    field = re.compile(rf'(?:^|{separator})((?:"[^"]*"|[^"{separator}]+|")*)')  # 63 or "6,3"
    for number, line in lines(text):
        line = line.strip(" ")
        if not (is_spaced and line.startswith("#")):
            parts = field.findall(line) if '"' in line else line.split(separator)
            yield number, [_unquoted(number, part.strip(" ")) for part in parts]


def _unquoted(line: int, field: str) -> str:
    if '"' not in field:
        return field
    if not (inside := QUOTED.fullmatch(field)):
        _fail(line, f"{quoted(field)} has a quotation mark out of place")
    return inside[1].strip(" ")


def _exactly(width: int, row: Fields) -> Fields:
    line, fields = row
    if len(fields) != width:
        _fail(line, f"{quoted(', '.join(fields[:9]))} should be {width} field{'s' * (width > 1)}")
    return row


def count_in(line: int, text: str) -> Count:
    if not WHOLE.fullmatch(text):
        _fail(line, f"{text[:40]!r} is not a whole number" if text else "a field is empty")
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


def _list(rows: Iterator[Fields]) -> Contents:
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


def _triangle(rows: Iterable[Fields], by: Statistic) -> list[Term]:
    """Read rows of a size, a k and a count. Each goes on to the next k, or starts a later size."""
    terms: list[Term] = []
    for row in rows:
        line, (size, second, count) = _exactly(3, row)
        n, k, value = _index(line, size), _index(line, second), count_in(line, count)
        goes_on = bool(terms) and (n, k - 1) == (terms[-1].at, terms[-1].k)
        starts = k in by.firsts and (not terms or n > terms[-1].at)
        if not (goes_on or starts):
            _fail(line, f"size {quoted(size)} with {by.name} {quoted(second)} is out of order")
        terms.append(Term(line, value, n, k))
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
    statistic = STATISTICS[by] if by else DUPLEX
    return Contents(_triangle(chain([first], rows), statistic), {"by": statistic.name})


def named_rows(line: int, names: Sequence[str], rows: Iterable[Fields], by: str | None) -> Contents:
    """Read rows whose columns have these names."""
    size, *rest = names or [""]
    if size in SIZE_COLUMNS and rest == ["count"]:
        if by:
            _fail(line, "its columns are not those of a triangle; leave out ", Option("by"))
        return Contents(_sequence(rows), {"size": SIZE_COLUMNS[size]}, names_sizes=True)
    for statistic in STATISTICS.values():
        if size not in SIZE_COLUMNS or size == statistic.column:
            continue
        settings = {"size": SIZE_COLUMNS[size], "by": statistic.name}
        if rest == [statistic.column, "count"]:
            return Contents(_triangle(rows, statistic), settings, names_sizes=True)
        for ks in (range(first, first + len(rest)) for first in statistic.firsts):
            if rest and rest == [f"k={k}" for k in ks]:
                return replace(_grid(rows, ks), settings=settings, names_sizes=True)
    found = quoted(",".join(names[:9]))
    advice = "head them as coeffs does, such as area,count, or leave out ", Option("input-format")
    _fail(line, f"the columns are {found}; ", advice)
