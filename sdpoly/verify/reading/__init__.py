"""From a file to the ways in which it can be read. docs/internals/reader.md has the rules.

    bytes ─ `packages` ─ `text` ─ `page` ─┬─ `entry`, `sums` ─────────────────────── terms
                                          ├─ `documents`, `headers` ─ `names` ─────┬─ readings
                                          └─ `numbers` ─ `blocks` ─ `proposers` ───┘

No count is known here: `sdpoly.verify.judge` chooses among the readings. A number is marked on the
page when it is used, and what is left unmarked is reported as not checked.
"""

import re
from collections.abc import Iterator
from contextlib import suppress

from sdpoly.errors import InputError
from sdpoly.verify import containers
from sdpoly.verify.reading import (
    blocks,
    documents,
    headers,
    numbers,
    oeis,
    polynomials,
    proposers,
    text,
)
from sdpoly.verify.reading.markup import ENTRY
from sdpoly.verify.reading.page import MOST_DEPTH, SEVERAL, Cell, Page, is_command
from sdpoly.verify.reading.tables import Reading
from sdpoly.verify.terms import Asked, Contents, Rank, quoted

NOTED = 3  # titles

_TOO_DEEP = re.compile(rf"""(?:[\[({{](?:\s|"\w*":)*){{{MOST_DEPTH + 1}}}""")  # [[[[[[[[[
_MORE_DATA = re.compile(  # a line such as 5 63, or one with 1, 2, 6 or a(5) = 63 in it
    r"^[\s\[({|\"]*\d+\"?[,;|\s]+\"?-?\d+(?![\d.]|\s*[^\W\d])"
    r"|(?<![\w.:/-])\d+(?:[,;]? +-?\d+|,-?\d+){2}(?![\w.:])"
    r"|\b\w[(\[]\d+[)\]] *:?= *-?\d"
)


def opened(data: bytes, asked: Asked) -> Page:
    return Page(text.lines(text.decode(containers.unpacked(data))), asked)


def readings(page: Page) -> Iterator[Reading]:
    """None, if the file declares its layout. Its terms are then on the page already."""
    if ENTRY.search(page.text):
        return oeis.read(page)
    oeis.refuse_several(page)
    if tables := documents.tables(page) or headers.tables(page):
        for table in tables:
            found = sorted(proposers.readings(page, table), key=lambda x: -x.rank)
            if len(tables) == 1 and [x.rank for x in found] != [Rank.DECLARED]:
                yield from found
            elif found and found[0].rank >= Rank.PLAIN:
                found[0].read(page)
            else:
                fault = "its tables differ, and this one is unclear; check them apart"
                page.fail(next(filter(None, table.rows))[0].start, fault)
        return
    if deep := _TOO_DEEP.search(page.text):
        page.require_depth(MOST_DEPTH + 1, deep.start())
    if not polynomials.read(page):
        answers = [line for line in page.lines if not is_command(line)]
        has_answer = any(re.search(r"\d", line.text) for line in answers)
        yield from proposed(page, answers if has_answer else page.lines)


def proposed(page: Page, lines: list[Cell]) -> Iterator[Reading]:
    """Every simple reading of these lines, the plainest spelling of their numbers first."""
    for rows in numbers.spellings(numbers.by_line(page, lines)):
        for table in blocks.tables(page, rows) if rows else ():
            with suppress(InputError):  # labels that are unclear may be those of a title
                yield from proposers.readings(page, table)


def outside(page: Page) -> list[Cell]:
    """The titles and footers."""
    lines = (x for x in page.lines if x.end <= page.extent.start or x.start >= page.extent.stop)
    return [line for line in lines if not is_command(line)]


def finished(page: Page) -> Contents:
    """The terms that have been read, once the rest of the page is seen to hold no more."""
    contents = page.contents
    left = page.leftovers()
    contents.unchecked = page.named(left)
    contents.is_announced |= contents.rank < Rank.DECLARED and any(x in page.extent for x in left)
    if not contents.terms:
        raise InputError(_no_terms(page))
    _refuse_if_cut_short(page)
    titles = []
    for line in outside(page):
        if line.start < page.extent.start:
            titles.append(line)
        elif _is_more_data(page, line):
            page.fail(line.start, SEVERAL)
    for line in [x for x in titles if x.text.strip(" [{(") not in ("", "Out")][:NOTED]:
        contents.notes.append(
            f"line {page.line(line.start)} was read as a title: {quoted(line.text)}"
        )
    return contents


def _no_terms(page: Page) -> str:
    where = "".join(f"{x} has numbers, but " for x in page.contents.unchecked[:1])
    if page.asked.column and where:
        fault = f"no column {quoted(page.asked.column)} of counts was found"
        return f"{where}{fault}; give its name or its number, or for a list leave out --column"
    return f"{where}there are no terms in it; write them as 1, 2, 6 or in rows n,a(n)"


def _is_more_data(page: Page, line: Cell) -> bool:
    is_series = line.text.count("^") + line.text.count("**") > 0 and "+" in line.text
    if is_series and polynomials.opening(page, line) is not None and "/" not in line.text:
        return True
    return bool(_MORE_DATA.search(line.text)) and not headers.SUMS.match(line.text)


def _refuse_if_cut_short(page: Page) -> None:
    start = page.extent.start
    before = page.text[max(0, start - 200) : start]
    opening = before[len(before.rstrip("[{( \t\n\"'")) :]
    rest = page.text[start - len(opening) :]
    if opening.strip(" \t\n\"'") and sum(map(rest.count, "[{(")) > sum(map(rest.count, ")}]")):
        page.fail(page.extent.stop - 1, "its brackets do not balance; is it cut short?")
