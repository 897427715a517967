"""Tables, which are rows of pieces of text, and readings, which give each column a role."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, pairwise, zip_longest
from typing import NamedTuple

from sdpoly.models.statistics import BY_COLUMN
from sdpoly.verify.free.reading.found import Found, Origin, spanning
from sdpoly.verify.free.reading.page import Page, Piece, Row
from sdpoly.verify.free.reading.spellings import FAILURE, are_consecutive, spelt_count, whole
from sdpoly.verify.terms import TOTAL, Contents, Rank, Settings, StandIn, Term, quoted

TERMS_JUDGED = 64  # by which a reading is chosen
WIDEST = 8  # so many columns are tried
SIZE_ROLES = {"area", "half-perimeter", "perimeter"}
SECOND_INDICES = {*BY_COLUMN, "k"}  # the second index of a triangle
BLANKS = {"", "-", "–", "—", ".", "NaN", "nan", "NA"}  # in a grid

# One of those, "count" or "index"; the k of a grid's column, or TOTAL; or None if it is not read.
Role = str | int | None

_SIZE = re.compile("(?i)area|size|cells|perimeter")  # in a name that no mere index has


class Table(NamedTuple):
    """Rows that may hold the data, with what their form and their names say about them."""

    rows: list[Row]
    header: Row | None = None
    is_run: bool = False  # its one row is all the numbers of a list
    is_turned: bool = False
    rank: Rank = Rank.DECLARED  # the most that a reading of it can have
    cut: str = "rows"  # how its rows were found, in a user's words
    is_keyed: bool = False  # its words say that it has counts, as in a(5) = 63
    is_frame: bool = False  # it is printed as a data frame is, with numbered rows
    heading: Sequence[Piece] = ()  # a line that numbers its columns
    unsure: Sequence[Piece] = ()  # one from each row that is only somewhat like the others
    origin: Origin = "column"
    extent: range = range(0)  # of the text that belongs to it, where that is more than its rows
    settings: Settings = {}  # what the file says that it counts  # noqa: RUF012
    degree: int | None = None  # the last size that the file says it has
    omits_zeros: bool = False  # as one column of a grid does
    omitted: Sequence[Row] = ()  # the size and the blank of each row that has no count

    @property
    def is_summed(self) -> bool:
        """Whether the last number of its first row is called a total."""
        return any(row[-1].gap.label.lower() in ("total", "sum") for row in self.rows[:1] if row)

    def turned(self, page: Page) -> "Table":
        """Return the table turned sideways, with the first piece of each row as a column's name."""
        page.hold(len(self.rows) * max(map(len, self.rows)))
        blank = Piece("", self.rows[-1][0].start, self.rows[-1][0].start)
        header, *rows = map(list, zip_longest(*self.rows, fillvalue=blank))
        return Table(rows, header, is_turned=True, origin=self.origin)

    def column(self, place: int) -> Iterator[str]:
        return (row[place].text if place < len(row) else "" for row in self.rows)


class Entry(NamedTuple):
    """The pieces of text that make one term."""

    value: Piece
    size: Piece | int  # or the place of its row
    k: Piece | int | None


class Reading(NamedTuple):
    """One way to read a table: a role for each of its columns."""

    table: Table
    roles: Sequence[Role]  # of the first pieces of a row
    name: str
    rank: Rank
    lowest: int | None = None  # if the pieces after those are a row of a triangle, its first k
    has_total: bool = False  # at the end of that row
    is_announced: bool = False

    @property
    def size(self) -> Role:
        return next((role for role in self.roles if role in SIZE_ROLES), None)

    @property
    def second(self) -> Role:
        return next((role for role in self.roles if role in SECOND_INDICES), None)

    def entries(self, blanks: bool = False) -> Iterator[Entry]:
        """Yield an entry for each count, or with `blanks` for each blank in a grid's columns."""
        size, second, count = (
            self.roles.index(role) if role and role in self.roles else None
            for role in (self.size, self.second, "count")
        )
        ks = {i: role for i, role in enumerate(self.roles) if isinstance(role, int)}
        rows = ([piece] for piece in self.table.rows[0]) if self.table.is_run else self.table.rows
        for place, row in enumerate(rows):
            if not row:
                continue
            at = place if size is None else _piece(row, size)
            if count is not None and not blanks:
                yield Entry(_piece(row, count), at, None if second is None else _piece(row, second))
            for i, piece in enumerate(row if ks else ()):
                if i in ks and (piece.text in BLANKS) == blanks:
                    yield Entry(piece, at, ks[i])
            if self.lowest is not None and not blanks:
                yield from self._triangle_row(row, at, self.lowest)

    def _triangle_row(self, row: Row, at: Piece | int, k: int) -> Iterator[Entry]:
        for piece in row[len(self.roles) : len(row) - self.has_total]:
            k += piece.gap.blanks
            yield Entry(piece, at, k)
            k += 1
        if self.has_total:
            yield Entry(row[-1], at, TOTAL)

    def sample(self, page: Page) -> tuple[Contents, list[Entry]]:
        """Read only the first few counts, so that the judge can try this reading on them.

        Return those that are whole numbers as terms, and then all of them as entries. Unlike
        `read`, this marks nothing on the page as used.
        """
        entries, terms = [*islice(self.entries(), TERMS_JUDGED)], []
        for count, size, k in entries:
            value, at = spelt_count(count.text), _whole(size)
            if value and at is not None and (k is None or _whole(k) is not None):
                terms.append(Term(0, value, self._index(at), None if k is None else _whole(k)))
        contents = self._contents(page, terms)
        return replace(contents, settings={**page.settings, **contents.settings}), entries

    def read(self, page: Page, first: int = 0) -> Found:
        """Return all the terms and mark their numbers as used, with any bare list from `first`."""
        table, terms, counts = self.table, [], []
        self._account(page)
        has_rivals = None in self.roles and not page.options.column
        for count, size, k in self.entries():
            at = page.index(size) if isinstance(size, Piece) else first + size
            if self.size == "perimeter" and at % 2:
                page.fail(count.start, "no perimeter is odd; call half of one half_perimeter")
            if isinstance(size, int) and (at or k):
                _refuse_gap(page, count, table.is_run)
            second = page.index(k) if isinstance(k, Piece) else k
            terms.append(page.term(count, self._index(at), second, has_rivals))
            counts.append(count)
            page.hold(0, len(terms))
        contents = replace(self._contents(page, terms), stand_ins=[*self._stand_ins(page, first)])
        if table.degree is not None and terms and self.size:
            contents = replace(contents, sizes=range(min(x.at for x in terms), table.degree + 1))
        rows = [range(row[0].start, row[-1].end) for row in [table.header, *table.rows] if row]
        extent = spanning(table.extent, *rows)
        return Found(contents, counts, extent, self._origin(page), bool(table.header))

    def _origin(self, page: Page) -> Origin:
        if self.table.origin != "column":
            return self.table.origin
        if self.table.is_run:
            return "list"
        is_first_of_row = page.options.by and self.roles == ["count"]
        return "rows" if self.lowest is not None or is_first_of_row else "column"

    def _index(self, size: int) -> int:
        return size // 2 if self.size == "perimeter" else size

    def _contents(self, page: Page, terms: list[Term]) -> Contents:
        table, settings = self.table, dict[str, str]()
        if self.size in ("half-perimeter", "perimeter"):
            settings["size"] = "half-perimeter"
        if self.second in BY_COLUMN:
            settings["by"] = BY_COLUMN[self.second].name
        is_named = table.header or table.is_keyed or page.options.by
        return Contents(
            terms,
            read_as=self.name,
            settings=page.merged(table.settings, settings, table.extent.start),
            is_list=not self.size,
            names_sizes=any(_SIZE.search(piece.text) for piece in table.header or []),
            rank=self.rank,
            is_announced=self.is_announced,
            is_unnamed_triangle=bool(self.second) and not is_named,
            omits_zeros=table.omits_zeros,
            unsure_lines=frozenset(page.line(piece.start) for piece in table.unsure),
        )

    def _stand_ins(self, page: Page, first: int) -> Iterator[StandIn]:
        """Yield each mark, such as NaN or -, that a grid has in the place of a count."""
        omitted = (Entry(blank, size, None) for size, blank in self.table.omitted)
        for blank, size, k in chain(self.entries(blanks=True), omitted):
            at = _whole(size) if isinstance(size, Piece) else first + size
            if blank.text and at is not None and not isinstance(k, Piece):
                is_failure = bool(FAILURE.fullmatch(blank.text))
                yield StandIn(page.line(blank.start), blank.text, is_failure, self._index(at), k)

    def _account(self, page: Page) -> None:
        """Mark the header and the row numbers as used, and name the columns that are not read."""
        table = self.table
        for piece in table.heading:
            page.use(piece)
        names = [quoted(x.text) if x.text else i for i, x in enumerate(table.header or [], 1)]
        names += range(len(names) + 1, len(self.roles) + 1)
        others = [(i, role) for i, role in enumerate(self.roles) if role in (None, "index")]
        for row in filter(None, [table.header, *table.rows]):
            for i, role in others[: len(row)]:
                if i < len(row) and role == "index":
                    page.use(row[i])
                elif i < len(row) and not table.is_turned:
                    page.file_under(f"column {names[i]}", row[i])
        for piece, given in zip(table.header or [], self.roles, strict=False):
            if given is not None:
                page.use(piece)
        for piece in self._empty_rows():
            page.use(piece)

    def _empty_rows(self) -> Iterator[Piece]:
        """Yield the size of each empty row of a grid, if it is 1 from a neighbour's size."""
        is_grid = self.lowest is not None or any(isinstance(role, int) for role in self.roles)
        if not is_grid or not self.size:
            return
        place, rows = self.roles.index(self.size), [*filter(None, self.table.rows)]
        for above, below in pairwise(rows):
            for row in (above, below):
                if all(piece.text in BLANKS for piece in row[place + 1 :]) and are_consecutive(
                    _piece(x, place).text for x in (above, below)
                ):
                    yield _piece(row, place)


def _piece(row: Row, place: int) -> Piece:
    return row[place] if place < len(row) else Piece("", row[-1].end, row[-1].end)


def _whole(index: Piece | int) -> int | None:
    return whole(index.text) if isinstance(index, Piece) else index


def _refuse_gap(page: Page, count: Piece, is_run: bool) -> None:
    """Refuse a list that leaves terms out, since that would move all the later ones."""
    marks = count.gap.marks
    if "..." in marks or "…" in marks or "⋮" in marks:
        page.fail(count.start, "terms follow a gap; give each its index")
    if is_run and count.gap.blanks and "\t" not in marks and "\n" not in marks:
        page.fail(count.start, "a term is missing between two separators")
