"""The free reader: find the ways in which a file can be read, as docs/internals/reader.md says.

    `kinds` ─ `comments` ─ `markup` ─ `page` ─┬─ `oeis`, `polynomials` ───────────────── terms
                                              ├─ `documents`, `headers` ─ `names` ───┬─ readings
                                              └─ `numbers` ─ `blocks` ─ `proposers` ─┘

No count is known here: `sdpoly.verify.free.judge` chooses among the readings. Then `beside`,
`signs` and `stand_ins` look at what surrounds the chosen counts. A number is marked on the page
when it is used, and what is left unmarked is reported as not checked.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from sdpoly.errors import InputError, Option
from sdpoly.verify.free.reading import (
    beside,
    blocks,
    documents,
    headers,
    numbers,
    oeis,
    polynomials,
    proposers,
    stand_ins,
)
from sdpoly.verify.free.reading.found import NOTHING, Found, joined
from sdpoly.verify.free.reading.page import MOST_DEPTH, SEVERAL, Page, Piece, is_command
from sdpoly.verify.free.reading.tables import Reading, Table
from sdpoly.verify.terms import Contents, Rank, Settings, Unchecked, quoted

TITLES_NOTED = 3

_TOO_DEEP = re.compile(rf"""(?:[\[({{](?:\s|"\w*":)*){{{MOST_DEPTH + 1}}}""")  # [[[[[[[[[
_MORE_DATA = re.compile(
    r"""^[\s\[({|"]*\d+"?[,;|\s]+"?-?\d+(?![\d.]|\s*[^\W\d])  # a line such as 5 63
    |(?<![\w.:/-])\d+(?:[,;]?[ ]+-?\d+|,-?\d+){2}(?![\w.:])  # 1, 2, 6
    |\b\w[(\[]\d+[)\]][ ]*:?=[ ]*-?\d  # a(5) = 63
    """,
    re.VERBOSE,
)

Chooser = Callable[[Iterable[Reading]], Reading | None]


def read(page: Page, choose: Chooser) -> Found:
    """Return the terms of the page, where `choose` picks among any several readings."""
    if page.kind.name == "entry":
        return oeis.read(page)
    oeis.refuse_several(page)
    if tables := documents.tables(page) or headers.tables(page):
        return _read_tables(page, tables, choose)
    if deep := _TOO_DEEP.search(page.text):
        page.require_depth(MOST_DEPTH + 1, deep.start())
    if series := polynomials.read(page):
        return series
    answers = [line for line in page.lines if not is_command(line)]
    has_answer = any(re.search(r"\d", line.text) for line in answers)
    chosen = choose(propose(page, answers if has_answer else page.lines))
    return chosen.read(page) if chosen else NOTHING


def _read_tables(page: Page, tables: list[Table], choose: Chooser) -> Found:
    """Read tables whose columns have names, letting `choose` pick only if there is one table."""
    parts: list[Found] = []
    for table in tables:
        readings = sorted(proposers.readings(page, table), key=lambda x: -x.rank)
        if len(tables) == 1 and [x.rank for x in readings] != [Rank.DECLARED]:
            chosen = choose(readings)
            return chosen.read(page) if chosen else NOTHING
        if not readings or readings[0].rank < Rank.PLAIN:
            fault = "its tables differ, and this one is unclear; check them apart"
            page.fail(next(filter(None, table.rows))[0].start, fault)
        before = [term for part in parts[-1:] for term in part.contents.terms[-1:]]
        parts.append(readings[0].read(page, first=before[0].at + 1 if before else 0))
    return joined(page, parts)


def propose(page: Page, lines: list[Piece]) -> Iterator[Reading]:
    """Yield every simple reading of these lines, the plainest spelling of their numbers first."""
    for rows in numbers.spellings(numbers.by_line(page, lines)):
        for table in blocks.tables(page, rows) if rows else ():
            with suppress(InputError):  # labels that are unclear may be those of a title
                yield from proposers.readings(page, table)


def outside(page: Page, extent: range) -> list[Piece]:
    """List the lines that lie outside the data, which are its titles and footers."""
    lines = (x for x in page.lines if x.end <= extent.start or x.start >= extent.stop)
    return [line for line in lines if not is_command(line)]


def finish(page: Page, found: Found) -> Contents:
    """Account for the rest of the page, and return the contents with what was not checked."""
    contents = found.contents
    if not contents.terms:
        raise _no_terms(page, page.unchecked(page.leftovers()))
    settings = page.merged(_residues(page, found), contents.settings, found.extent.start)
    text = beside.visible(page)
    marks = beside.doubtful_marks(page, text, found)
    others = [*contents.stand_ins, *stand_ins.find(page, text, found)]
    for stand_in in others:
        if stand_in.is_failure and stand_in.at is None:
            raise stand_in.refusal()

    _refuse_if_cut_short(page, found.extent)
    lines = outside(page, found.extent)
    titles = [line for line in lines if line.start < found.extent.start]
    for footer in lines[len(titles) :]:
        if _is_more_data(page, footer):
            page.fail(footer.start, SEVERAL)
    titles = [x for x in titles if x.text.strip(" [{(") not in ("", "Out")][:TITLES_NOTED]
    notes = [f"line {page.line(x.start)} was read as a title: {quoted(x.text)}" for x in titles]

    left = page.leftovers()
    is_partly_read = contents.rank < Rank.DECLARED and any(at in found.extent for at in left)
    return replace(
        contents,
        settings=settings,
        is_announced=contents.is_announced or is_partly_read,
        stand_ins=others,
        unchecked=page.unchecked(left)._replace(marks=marks),
        notes=[*contents.notes, *notes],
    )


def _residues(page: Page, found: Found) -> Settings:
    """Return the modulus that PARI/GP's Mod(1, 7) gives, unless that stands in another column."""
    if not page.residues:
        return {}
    starts = {start for start, _ in page.residues}
    is_on_a_count = any(not starts.isdisjoint(range(x.start, x.end)) for x in found.counts)
    is_in_the_data = any(start in found.extent for start, _ in page.residues)
    if is_in_the_data and not is_on_a_count and not found.contents.series:
        return {}
    for _, modulus in page.residues:
        page.use(modulus)
    return page.settings


def _no_terms(page: Page, unchecked: Unchecked) -> InputError:
    where = "".join(f"{name} has numbers, but " for name in unchecked.names()[:1])
    line = min(unchecked.lines) if unchecked.lines and not unchecked.columns else None
    if page.options.column and where:
        return InputError(
            f"{where}no column {quoted(page.options.column)} of counts was found;",
            " give its name or its number, or for a list leave out ",
            Option("column"),
            line=line,
        )
    advice = "write them as 1, 2, 6 or in rows n,a(n)"
    return InputError(f"{where}there are no terms in it; {advice}", line=line)


def _is_more_data(page: Page, line: Piece) -> bool:
    has_powers = "^" in line.text or "**" in line.text
    is_sum = has_powers and "+" in line.text and "/" not in line.text
    if is_sum and polynomials.opening(page, line) is not None:
        return True
    return bool(_MORE_DATA.search(line.text)) and not headers.SUMS.match(line.text)


def _refuse_if_cut_short(page: Page, extent: range) -> None:
    """Refuse data that opens with a bracket, if more brackets open from there on than close."""
    before = page.text[max(0, extent.start - 200) : extent.start]
    opening = before[len(before.rstrip("[{( \t\n\"'")) :]
    rest = page.text[extent.start - len(opening) :]
    if opening.strip(" \t\n\"'") and sum(map(rest.count, "[{(")) > sum(map(rest.count, ")}]")):
        page.fail(extent.stop - 1, "its brackets do not balance; is it cut short?")
