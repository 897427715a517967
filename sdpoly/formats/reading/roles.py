"""Which cells of a table are sizes, second indices, counts and totals. No count is known here."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise, zip_longest
from typing import NamedTuple

from sdpoly.formats.reading.page import Cell, Page
from sdpoly.formats.reading.terms import TOTAL, TRIPLES, Asked, quoted, spelt_count

_NAMES = {
    "area": "area n size cells degree nk areak nduplex areaduplex nwidth areawidth",  # or n\k
    "half-perimeter": "halfperimeter semiperimeter",
    "perimeter": "perimeter",
    "duplex": "duplex duplexcolumns",
    "width": "width",
    "k": "k kn",  # either of those two
    "count": "count counts an value coefficient residue total number term terms",
}
_ROLE_OF = {name: role for role, names in _NAMES.items() for name in names.split()}
_OF_GRID = re.compile(r"(?i)(?:(k|duplex|width) ?[=_]? ?|w\^)?([0-9]{1,9})(?: duplex| columns?)?")
_OF_INDEX = re.compile(r"(?i)|index|unnamed.*")
_OF_TOTALS = re.compile(r"(?i)(?:row )?(?:sums?|totals?|all|Σ)")
SIZES = {"area", "half-perimeter", "perimeter"}
SECONDS = {"duplex", "width", "k"}  # the second index of a triangle

Row = list[Cell]
Role = str | int | None  # an int is the k of a grid's column, or TOTAL


class Table(NamedTuple):
    rows: list[Row]
    header: Row | None = None
    is_nested: bool = False  # its rows were in brackets
    indices: int = 0  # how many cells of each row were keys, as in 5: 63
    is_turned: bool = False

    def turned(self, page: Page) -> "Table":
        """Sideways, with the first cell of each row as its name."""
        page.hold(len(self.rows) * max(map(len, self.rows)))
        blank = Cell("", self.rows[-1][0].start, self.rows[-1][0].start)
        header, *rows = map(list, zip_longest(*self.rows, fillvalue=blank))
        return Table(rows, header, is_turned=True)


def role(name: str) -> str | None:
    """What a column of this name holds."""
    return _ROLE_OF.get(re.sub(r"[\W_]", "", name[:40].lower()))


def read_list(page: Page, cells: Iterable[Cell]) -> None:
    if page.asked.column not in (None, "1"):
        page.fail(page.lines[-1].start, "it is a list, and has no columns; leave out --column")
    page.contents.is_list = True
    for cell in cells:
        page.add(cell, len(page.contents.terms))


def read(page: Page, table: Table) -> None:
    rows, header = table.rows, table.header
    if not any(rows):
        return
    if not header and table.is_nested and rows[0] and all(x.text[:1].isalpha() for x in rows[0]):
        return read(page, Table(rows[1:], rows[0]))
    if not header and len(rows) == 2 and _lie_sideways(*rows):
        return read(page, Table([list(pair) for pair in zip(*rows, strict=True)]))
    roles = _by_name(page, table, header) if header else _by_place(page, table)
    names = [quoted(x.text) if x.text else i for i, x in enumerate(header or [], 1)]
    names = names or list(range(1, len(roles) + 1))
    size = next((name for name in roles if name in SIZES), None)
    second = next((name for name in roles if name in SECONDS), None)
    where = next(row[0].start for row in rows if row)
    if size in ("half-perimeter", "perimeter"):
        page.set("size", "half-perimeter", where)
    if second in ("duplex", "width"):
        page.set("by", second, where)
    page.contents.is_list = not size
    needed = [(i, name) for i, name in enumerate(roles) if name in (size, second, "count") and name]
    first = 0 if size or not page.contents.terms else page.contents.terms[-1].at + 1

    for place, row in enumerate([header or [], *rows], first - 1):
        if len(row) > len(roles):
            fields = f"{len(row)} fields where {len(roles)} were expected"
            page.fail(row[0].start, f"has {fields}; mend it, or put # before it", " ")
        for name, its_role, cell in zip(names, roles, row, strict=False):
            if its_role is None and not table.is_turned:
                page.file_under(f"column {name}", cell)
            elif its_role == "index" or (its_role is not None and row is header):
                page.use(cell)
        if row is header or not row:
            continue
        blank = Cell("", row[-1].end, row[-1].end)
        cell_of = {name: row[i] if i < len(row) else blank for i, name in needed}
        at = page.index(cell_of[size]) if size else place
        if size == "perimeter" and at % 2:
            page.fail(row[0].start, "no perimeter is odd; call half of one half_perimeter")
        at //= 2 if size == "perimeter" else 1
        if "count" in cell_of:
            page.add(cell_of["count"], at, page.index(cell_of[second]) if second else None)
        for k, cell in zip(roles, row, strict=False):
            if isinstance(k, int) and cell.text not in ("", "-", "–", "—", ".", "NaN"):
                page.add(cell, at, k)


@lru_cache(8)  # every row of JSON has its own header
def named(names: tuple[str, ...], asked: Asked) -> tuple[Role, ...]:
    """The roles that the names themselves show."""
    roles: list[Role] = [role(name) for name in names]
    if {"area", "half-perimeter"} & set(roles):  # then a perimeter is only a remark
        roles = [None if found == "perimeter" else found for found in roles]
    if asked.column is not None:
        numbered = [i for i in range(len(names)) if str(i + 1) == asked.column]
        same = [i for i, name in enumerate(names) if name.lower() == asked.column.lower()]
        chosen = numbered or same
        return tuple(
            "count" if i in chosen else None if x == "count" else x for i, x in enumerate(roles)
        )
    if "count" not in roles:
        for i, name in enumerate(names):
            first, _, rest = name.partition(" of ")
            if role(first) == "count" and rest:  # "number of shapes", or "number of cells"
                roles[i] = role(rest) or "count"
    grid = {i: found for i, name in enumerate(names) if (found := _OF_GRID.fullmatch(name))}
    bare = [int(found[2]) for found in grid.values() if found[0].isdigit()]
    if bare and (len(bare) < 2 or bare[0] > 1 or not _go_up(bare)):
        grid = {}
    is_long = bool(SECONDS & set(roles))
    if grid and not is_long and not asked.is_sequence:
        roles = [
            TOTAL if x == "count" or _OF_TOTALS.fullmatch(y) else x
            for x, y in zip(roles, names, strict=True)
        ]
        return tuple(int(grid[i][2]) if i in grid else x for i, x in enumerate(roles))
    if is_long and roles.count("count") > 1:
        return tuple(
            TOTAL if _OF_TOTALS.fullmatch(y) else x for x, y in zip(roles, names, strict=True)
        )
    return tuple(roles)


def _by_name(page: Page, table: Table, header: Row) -> list[Role]:
    """An unknown name is the count or the size only if that is missing, and no other could be."""
    names = tuple(cell.text for cell in header)
    roles = list(named(names, page.asked))
    is_grid = any(isinstance(found, int) for found in roles)
    if is_grid and not SIZES & set(roles) and roles[0] is None:
        roles[0] = "area"
    indices = [i for i, name in enumerate(names) if roles[i] is None and _OF_INDEX.fullmatch(name)]
    unknown = [i for i in sorted({*range(len(names))} - {*indices}) if roles[i] is None]
    for i in indices[:3]:
        roles[i] = "index" if _go_up(sorted(_column(table.rows, i))) else None
    if page.asked.column and "count" not in roles:
        listed = ", ".join(map(quoted, names[:9]))
        page.fail(header[0].start, f"no column is {quoted(page.asked.column)}; they are {listed}")
    if not is_grid and "count" not in roles and len(unknown) == 1:
        roles[unknown.pop()] = "count"
    if not SIZES & set(roles) and (len(unknown) == 1 or (unknown and page.asked.column)):
        roles[unknown[0]] = "area"
    sizes, seconds = (sum(found in kind for found in roles) for kind in (SIZES, SECONDS))
    counts = roles.count("count") + is_grid * (not seconds)
    if counts != 1 or max(sizes, seconds) > 1 or (not sizes and (unknown or seconds)):
        page.fail(
            header[0].start,
            f"the columns {quoted(', '.join(names))} are unclear; name one of them area and one"
            " count, or pick the counts with --column",
        )
    for found in filter(None, map(_OF_GRID.fullmatch, names if is_grid else ())):
        if (found[1] or "k").lower() != "k":
            page.set("by", found[1].lower(), header[0].start)
    return roles


def _by_place(page: Page, table: Table) -> list[Role]:
    """With no header, only the shape can tell. docs/verify.md lists these cases."""
    rows, by, column = table.rows, page.asked.by, page.asked.column
    widths = [len(row) for row in rows]
    width, is_even = max(widths), min(widths) == max(widths)
    if not by and not is_even and not table.is_nested and not table.indices:
        width = max(set(widths), key=widths.count)  # the odd row is refused when it is read
    firsts = _column(rows, 0)
    skip: list[Role] = []
    if width > 2 and is_even and not table.indices and is_indexed(rows, 1):
        skip = ["index"] * (len(rows) > 1 and 0 not in _column(rows[1:], 1))
    if column is not None:
        if column not in map(str, range(1, width + 1)):
            page.fail(
                rows[0][0].start, f"has {width} unnamed columns; give --column 1 to {width}", " "
            )
        others = iter([*skip, "area", *["k"] * bool(by and width > 2)])
        return ["count" if str(i + 1) == column else next(others, None) for i in range(width)]
    if width == 1 and not (by and table.is_nested):
        return ["count"]
    is_numbered = bool(table.indices) or (len(rows) > 1 and widths[0] > 1 and _go_up(firsts, 2))
    is_numbered &= not (by and table.is_nested and not any(_column(rows, 1)))
    is_padded = table.is_nested or not is_even or rows[0][-1].text == "0"
    if width - len(skip) == 2 and (
        not by or (not table.indices and (is_numbered or not is_padded))
    ):
        if is_even or not table.is_nested:
            page.contents.read_as = "a size and a count in each row" * (not table.indices)
            return [*skip, "area", "count"]
    elif width - len(skip) == 3 and is_even and _are_triples(table, len(skip), by):
        page.contents.read_as = TRIPLES * (not table.indices)
        return [*skip, "area", "k", "count"]
    if not by:
        cell = next(row[0] for row in rows if len(row) == width)
        found = "several lists" if table.is_nested else f"{width} columns"
        advice = "add a header that names area and count"
        page.fail(
            cell.start, f"has {found}; give --by duplex if it is a triangle, or {advice}", " "
        )
    # No polyomino has width 0, so zeros in front show that the rows start there.
    counts = (row[is_numbered:] for row in rows[page.asked.start == 0 :])
    fronts = [row[0].text for row in counts if any(cell.text != "0" for cell in row)]
    lowest = int(by == "width" and set(fronts[:2]) != {"0"})
    sized = "after their sizes, " * is_numbered
    page.contents.read_as = f"the rows of a triangle, {sized}from k={lowest}"
    return [*["area"] * is_numbered, *range(lowest, lowest + width - is_numbered)]


def _are_triples(table: Table, skip: int, by: str | None) -> bool:
    """No k passes its size. Sizes lie close together, or are smaller than the counts."""
    sizes, ks, counts = (_column(table.rows, skip + i) for i in range(3))
    if table.indices or not (sizes and counts):
        return table.indices == 2
    if not all(k < max(n + bool(by), 1) for n, k in zip(sizes, ks, strict=False)):
        return False
    is_close = _go_up(sorted(set(sizes)), 2) and len({*zip(sizes, ks, strict=False)}) == len(ks)
    return not by or is_close or max(counts) >= max(sizes) > 1


def _lie_sideways(sizes: Row, counts: Row) -> bool:
    if len(sizes) != len(counts) or len(sizes) < 3:
        return False
    values = _column([[cell] for cell in sizes], 0)
    is_wide = len(sizes) > 3 or sizes[0].text == counts[0].text
    return is_wide and len(values) == len(sizes) and _go_up(values)


def is_indexed(rows: list[Row], size: int) -> bool:
    """Whether the first column numbers the rows, beside a column that could be their sizes.

    Sizes go in even steps, as counts never do for long, or are far below what stands last.
    """
    firsts, values = sorted(_column(rows, 0)), _column(rows, size)
    if len(firsts) < len(rows) or firsts[0] not in (0, 1) or not _go_up(firsts) or not values:
        return False
    steps = {b - a for a, b in pairwise(sorted(set(values)))}
    lasts = _column([row[-1:] for row in rows], 0)
    is_far_below = len(set(values)) == len(rows) and max(values) ** 2 < max(lasts, default=0)
    beside_zero = _column([row for row in rows if row[0].text == "0"], size)  # a count is 0 or 1
    return len(steps) == 1 or len(values) == 1 or is_far_below or any(x > 1 for x in beside_zero)


def _go_up(values: list[int], most: int = 1) -> bool:
    return all(0 < b - a <= most for a, b in pairwise(values))


def _column(rows: list[Row], place: int) -> list[int]:
    counts = (spelt_count(cell.text) for row in rows for cell in row[place : place + 1])
    return [count.digits for count in counts if count]
