"""A *table* is rows of cells. A *reading* gives each of its columns a role, and so has terms."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, zip_longest
from typing import NamedTuple

from sdpoly.verify.reading.page import Cell, Page, Row
from sdpoly.verify.terms import (
    TOTAL,
    Contents,
    Rank,
    Term,
    are_consecutive,
    quoted,
    spelt_count,
    whole,
)

SAMPLE = 64  # terms, by which a reading is judged
WIDEST = 8  # so many columns are tried
SIZES = {"area", "half-perimeter", "perimeter"}
SECONDS = {"duplex", "width", "k"}  # the second index of a triangle
BLANKS = {"", "-", "–", "—", ".", "NaN", "nan", "NA"}  # in a grid

# One of those, "count" or "index"; the k of a grid's column, or TOTAL; or None if it is not read.
Role = str | int | None


class Table(NamedTuple):
    rows: list[Row]
    header: Row | None = None
    is_run: bool = False  # its one row is all the numbers of a list
    is_turned: bool = False
    rank: Rank = Rank.DECLARED  # the most that a reading of it can have
    cut: str = "rows"  # how its rows were found, in a user's words
    is_keyed: bool = False  # its words say that it has counts, as in a(5) = 63
    is_frame: bool = False  # it is printed as a data frame is, with numbered rows
    heading: Sequence[Cell] = ()  # a line that numbers its columns
    unsure: Sequence[Cell] = ()  # one from each row that is only somewhat like the others

    @property
    def is_summed(self) -> bool:
        """Whether the last number of its first row is called a total."""
        return any(row[-1].gap.label.lower() in ("total", "sum") for row in self.rows[:1] if row)

    def turned(self, page: Page) -> "Table":
        """Sideways, with the first cell of each row as its name."""
        page.hold(len(self.rows) * max(map(len, self.rows)))
        blank = Cell("", self.rows[-1][0].start, self.rows[-1][0].start)
        header, *rows = map(list, zip_longest(*self.rows, fillvalue=blank))
        return Table(rows, header, is_turned=True)

    def column(self, place: int) -> Iterator[str]:
        return (row[place].text if place < len(row) else "" for row in self.rows)


class Entry(NamedTuple):
    value: Cell
    size: Cell | int  # or the place of its row
    k: Cell | int | None


class Reading(NamedTuple):
    table: Table
    roles: Sequence[Role]  # of the first cells of a row
    name: str
    rank: Rank
    lowest: int | None = None  # if the cells after those are a row of a triangle, its first k
    has_total: bool = False  # at the end of that row
    is_announced: bool = False

    @property
    def size(self) -> Role:
        return next((role for role in self.roles if role in SIZES), None)

    @property
    def second(self) -> Role:
        return next((role for role in self.roles if role in SECONDS), None)

    def entries(self) -> Iterator[Entry]:
        size, second, count = (
            self.roles.index(role) if role and role in self.roles else None
            for role in (self.size, self.second, "count")
        )
        ks = {i: role for i, role in enumerate(self.roles) if isinstance(role, int)}
        rows = ([cell] for cell in self.table.rows[0]) if self.table.is_run else self.table.rows
        for place, row in enumerate(rows):
            if not row:
                continue
            at = place if size is None else _cell(row, size)
            if count is not None:
                yield Entry(_cell(row, count), at, None if second is None else _cell(row, second))
            for i, cell in enumerate(row if ks else ()):
                if i in ks and cell.text not in BLANKS:
                    yield Entry(cell, at, ks[i])
            if self.lowest is not None:
                yield from self._triangle_row(row, at, self.lowest)

    def _triangle_row(self, row: Row, at: Cell | int, k: int) -> Iterator[Entry]:
        for cell in row[len(self.roles) : len(row) - self.has_total]:
            k += cell.gap.blanks
            yield Entry(cell, at, k)
            k += 1
        if self.has_total:
            yield Entry(row[-1], at, TOTAL)

    def sample(self, page: Page) -> tuple[Contents, list[Entry]]:
        """Its first entries, and the terms of those that are whole numbers. Nothing is used."""
        entries = [*islice(self.entries(), SAMPLE)]
        contents = Contents(settings=page.contents.settings | self._settings())
        self._describe(page, contents)
        for count, size, k in entries:
            value, at = spelt_count(count.text), _whole(size)
            if value and at is not None and (k is None or _whole(k) is not None):
                at //= 2 if self.size == "perimeter" else 1
                contents.terms.append(Term(0, value, at, None if k is None else _whole(k)))
        return contents, entries

    def read(self, page: Page) -> None:
        """Add all its terms to the page's."""
        table, terms = self.table, page.contents.terms
        self._account(page)
        first = terms[-1].at + 1 if terms else 0  # a list may go on from an earlier table
        is_doubled = self.size == "perimeter"
        for count, size, k in self.entries():
            at = page.index(size) if isinstance(size, Cell) else first + size
            if is_doubled and at % 2:
                page.fail(count.start, "no perimeter is odd; call half of one half_perimeter")
            if isinstance(size, int) and (at or k):
                _refuse_gap(page, count, table.is_run)
            page.add(
                count, at // 2 if is_doubled else at, page.index(k) if isinstance(k, Cell) else k
            )
        for name, value in self._settings().items():
            page.set(name, value, page.extent.start)
        self._describe(page, page.contents)

    def _settings(self) -> dict[str, int | str]:
        settings: dict[str, int | str] = {}
        if self.size in ("half-perimeter", "perimeter"):
            settings["size"] = "half-perimeter"
        if self.second in ("duplex", "width"):
            settings["by"] = self.second
        return settings

    def _describe(self, page: Page, contents: Contents) -> None:
        contents.read_as, contents.rank = self.name, self.rank
        contents.is_announced, contents.is_list = self.is_announced, not self.size
        contents.unsure = {page.line(cell.start) for cell in self.table.unsure}
        is_named = self.table.header or self.table.is_keyed or page.asked.by
        contents.is_unnamed_triangle = bool(self.second) and not is_named

    def _account(self, page: Page) -> None:
        """Use the cells that are the layout's own, and name the columns that are not read."""
        table = self.table
        for cell in table.heading:
            page.use(cell)
        names = [quoted(x.text) if x.text else i for i, x in enumerate(table.header or [], 1)]
        names += range(len(names) + 1, len(self.roles) + 1)
        others = [(i, role) for i, role in enumerate(self.roles) if role in (None, "index")]
        for row in filter(None, [table.header, *table.rows]):
            for i, role in others[: len(row)]:
                if i < len(row) and role == "index":
                    page.use(row[i])
                elif i < len(row) and not table.is_turned:
                    page.file_under(f"column {names[i]}", row[i])
            page.include(row[0].start, row[-1].end)
        for cell, given in zip(table.header or [], self.roles, strict=False):
            if given is not None:
                page.use(cell)
        for cell in self._empty_rows():
            page.use(cell)

    def _empty_rows(self) -> Iterator[Cell]:
        """The label of each row of a grid that has no counts, if it is in step with a neighbour."""
        is_grid = self.lowest is not None or any(isinstance(role, int) for role in self.roles)
        if not is_grid or not self.size:
            return
        place, rows = self.roles.index(self.size), [*filter(None, self.table.rows)]
        for above, below in pairwise(rows):
            for row in (above, below):
                if all(cell.text in BLANKS for cell in row[place + 1 :]) and are_consecutive(
                    _cell(x, place).text for x in (above, below)
                ):
                    yield _cell(row, place)


def _cell(row: Row, place: int) -> Cell:
    return row[place] if place < len(row) else Cell("", row[-1].end, row[-1].end)


def _whole(index: Cell | int) -> int | None:
    return whole(index.text) if isinstance(index, Cell) else index


def _refuse_gap(page: Page, count: Cell, is_run: bool) -> None:
    """With no indices, a term that is left out would move all the later ones."""
    marks = count.gap.marks
    if "..." in marks or "…" in marks or "⋮" in marks:
        page.fail(count.start, "terms follow a gap; give each its index")
    if is_run and count.gap.blanks and "\t" not in marks and "\n" not in marks:
        page.fail(count.start, "a term is missing between two separators")
