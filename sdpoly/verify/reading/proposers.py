"""Simple ways to read a table that has no names. Each proposer knows nothing of the others.

To add a layout, write a function that yields its readings, and put it in PROPOSERS. Where several
readings fit equally well the earliest is taken.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, permutations, product

from sdpoly.verify.reading import fields, names
from sdpoly.verify.reading.blocks import is_after_key, opened
from sdpoly.verify.reading.page import Cell, Page, Row
from sdpoly.verify.reading.tables import WIDEST, Reading, Role, Table
from sdpoly.verify.terms import TOTAL, Rank, spelt_count, whole

FEW = 6  # rows show what a column holds
ORDINALS = ("1st", "2nd", "3rd")
WRITTEN = (("count",), ("area", "count"), ("area", "k", "count"))  # by `coeffs --no-header`


def a_list(page: Page, table: Table) -> Iterator[Reading]:
    """1, 2, 6"""
    run = table.rows[0]
    if not table.is_run or page.asked.column not in (None, "1") or any(map(is_after_key, run[1:])):
        return
    between = [cell.gap.marks for cell in run[1:]]
    # One wrong count turns the row 1 1 or [[1, 1]] into a list, so the counts cannot show which.
    is_row = len(run) == 2 and run[0].text == "1" and "." not in page.text[run[1].end :][:5]
    if is_row and (opened(run[0]) > 1 or not (opened(run[0]) or between[0].strip(" \t"))):
        yield Reading(table, ["count"], "a list", Rank.UNUSUAL)
        return
    breaks = [marks for marks in between if "\n" in marks]
    is_wrapped = all("," in marks for marks in breaks) or opened(run[0])
    is_one = opened(run[0]) < 2 and not any(set(marks) & set("[]{}()") for marks in between)
    may_be_row = len(run) == 3 and "|" in between[0]
    is_plain = is_one and not may_be_row and (is_wrapped or len(breaks) == len(between))
    yield Reading(table, ["count"], "a list", Rank.PLAIN if is_plain else Rank.USUAL)


def a_column(page: Page, table: Table) -> Iterator[Reading]:
    """count=63, or 63 0.1. Whole numbers beside the counts may be wrong sizes, and must be read."""
    wholes = _whole_columns(table)
    if len(wholes) == 1:
        yield _reading(table, {wholes[0]: "count"})
    elif table.is_frame and len(wholes) == 2 and table.rows[0][0].text == "0":
        yield from _numbered(table, {wholes[1]: "count"})


def sizes_and_counts(page: Page, table: Table) -> Iterator[Reading]:
    """5 63, among any other columns. In one long row, some pair is likely to be right."""
    if len(table.rows) == 1 and len(table.rows[0]) > 3:
        return
    wholes = _whole_columns(table)
    for size, count in permutations(wholes, 2):
        if not _are_indices(table, size):
            continue
        roles: dict[int, Role] = {size: "area", count: "count"}
        for reading in [*_numbered(table, roles), _reading(table, roles)]:
            # In a triangle, further whole numbers may be the rest of a row, and must be read.
            used = sum(role is not None for role in reading.roles)
            is_all = used == len(wholes) and len({*map(len, table.rows)}) == 1
            if is_all or not page.asked.by or page.asked.column:
                yield reading


def triples(page: Page, table: Table) -> Iterator[Reading]:
    """5 1 2: a size, a k that does not pass it, and a count."""
    if len(table.rows) == 1 and len(table.rows[0]) > 4:
        return
    for size, k, count in permutations(_whole_columns(table), 3):
        if abs(size - k) == 1 and not page.asked.is_sequence and _are_indices(table, size):
            pairs = islice(zip(table.column(size), table.column(k), strict=True), FEW)
            most = int(bool(page.asked.by))
            if all(_value(b) < max(_value(a) + most, 1) for a, b in pairs):
                roles: dict[int, Role] = {size: "area", k: "k", count: "count"}
                yield from _numbered(table, roles)
                reading = _reading(table, roles)
                is_asked = page.asked.by or table.is_keyed
                yield reading if is_asked else reading._replace(rank=min(reading.rank, Rank.USUAL))


def sparse_triples(page: Page, table: Table) -> Iterator[Reading]:
    """5 0 61 over 1 2, with the size left out; or {5: {0: 61, 1: 2}}."""
    widths = {len(row) for row in table.rows}
    if table.is_run or len(table.rows[0]) != 3 or len(widths) == 1 or min(widths) < 2:
        return
    rows, size = [], table.rows[0][0]
    for row in table.rows:
        size, rest = (row[0], row[1:]) if len(row) % 2 else (size, row)
        rows += [[size, *rest[i : i + 2]] for i in range(0, len(rest), 2)]
    cut = f"{table.cut}, each size given once"
    yield from triples(page, table._replace(rows=rows, cut=cut, rank=min(table.rank, Rank.USUAL)))


def grid(page: Page, table: Table) -> Iterator[Reading]:
    """5 61 2: a row of a triangle, with or without its size, its number and its total."""
    is_allowed = page.asked.by or (len(table.heading) > 1 and not page.asked.is_sequence)
    if table.is_run or not is_allowed or page.asked.column:
        return
    leads: list[list[Role]] = [["area"], []]
    if names.numbers_the_rows(table, 0) and table.rows[0][0].text in ("0", "1"):
        leads += [["index", "area"], ["index"]] if table.is_frame else [["index", "area"]]
    lowests = (1, 0) if page.asked.by == "width" else (0,)
    shortest = min(len(row) for row in table.rows if row)
    totals = ["last"] if table.is_summed else ["", "first", "last"]
    for lead, total, lowest in product(leads, totals, lowests):
        if shortest < len(lead) + bool(total) or (total and shortest == len(lead) + 1):
            continue
        roles = [*lead, *[TOTAL] * (total == "first")]
        name = f"the rows of a triangle, {'after their sizes, ' * ('area' in lead)}from k={lowest}"
        name += f", with the total {total}" * bool(total)
        is_written = lead == ["area"] and not total and _is_bare(table)
        yield Reading(table, roles, name, Rank.USUAL, lowest, total == "last", not is_written)


PROPOSERS: list[Callable[[Page, Table], Iterator[Reading]]] = [
    a_list,
    a_column,
    sizes_and_counts,
    triples,
    sparse_triples,
    grid,
]


def readings(page: Page, table: Table) -> Iterator[Reading]:
    """Those that the table's names, if it has any, and --column allow."""
    if table.header:
        yield from names.readings(page, table, table.header)
        return
    for proposer in PROPOSERS:
        for reading in proposer(page, table):
            rank = reading.rank
            if page.asked.column and not table.is_run:
                if page.asked.column != str(_field(page, table, reading.roles.index("count"))):
                    continue
                rank = Rank.PLAIN if reading.roles[0] == "area" else max(rank, Rank.USUAL)
            yield reading._replace(rank=min(rank, reading.table.rank))


def _reading(table: Table, given: dict[int, Role]) -> Reading:
    """It is usual if it has a place for every number, and the sizes come before the counts."""
    widths = {len(row) for row in table.rows if row}
    roles = [given.get(i) for i in range(min(max(widths), WIDEST))]
    read = tuple(role for role in roles if role not in (None, "index"))
    is_whole = read in WRITTEN and None not in roles and widths == {len(roles)}
    is_usual = is_whole or (read == ("area", "count") and _leads(table, roles))
    is_plain = is_whole and (_is_bare(table) or table.is_keyed or _has_keys(table))
    rank = Rank.PLAIN if is_plain else Rank.USUAL if is_usual else Rank.UNUSUAL
    parts = [f"{role} from the {_ordinal(i)}" for i, role in enumerate(roles) if role in read]
    parts[0] += " number"
    is_written = is_plain and _is_bare(table) and table.cut == "rows" and "index" not in roles
    return Reading(
        table, roles, f"{table.cut}: {', '.join(parts)}", rank, None, False, not is_written
    )


def _leads(table: Table, roles: list[Role]) -> bool:
    """Whether other columns only follow, and the counts are not a k that stands before counts."""
    size = roles.index("area")
    pairs = islice(zip(table.column(size), table.column(size + 1), strict=True), FEW)
    is_timed = next(table.column(size + 2)).startswith("0.")  # and no count is
    is_no_k = is_timed or any(_value(n) < _value(x) for n, x in pairs)
    return None not in roles[: size + 2] and is_no_k


def _numbered(table: Table, given: dict[int, Role]) -> Iterator[Reading]:
    """The same after a first column that numbers the rows, if there is one."""
    firsts = {*table.column(0)}
    if 0 not in given and firsts & {"0", "1"} and names.numbers_the_rows(table, 0):
        reading = _reading(table, {0: "index", **given})
        yield reading._replace(rank=min(reading.rank, Rank.USUAL))


def _whole_columns(table: Table) -> list[int]:
    """The places at which at least half of the first rows have whole numbers."""
    rows = [] if table.is_run else [row for row in table.rows[:FEW] if row]
    width = min(max(map(len, rows), default=0), WIDEST)
    return [i for i in range(width) if 2 * sum(_is_whole(row, i) for row in rows) >= len(rows)]


def _is_whole(row: Row, place: int) -> bool:
    return place < len(row) and spelt_count(row[place].text) is not None


def _are_indices(table: Table, place: int) -> bool:
    return place == 0 or all(whole(text) is not None for text in islice(table.column(place), FEW))


def _value(text: str) -> int:
    return whole(text) or 0


def _is_bare(table: Table) -> bool:
    return not any(cell.gap.label for cell in table.rows[-1][:WIDEST])


def _has_keys(table: Table) -> bool:
    """As Order 5: 63 has, on more than one line."""
    return len(table.rows) > 1 and all(map(is_after_key, table.rows[0][-1:]))


def _ordinal(place: int) -> str:
    return ORDINALS[place] if place < len(ORDINALS) else f"{place + 1}th"


def _field(page: Page, table: Table, place: int) -> int:
    """What --column calls the column at this place. Words in a field of their own are a column."""
    row: Sequence[Cell] = next(row for row in table.rows if len(row) > place)
    start = page.text.rfind("\n", 0, row[0].start) + 1
    line = Cell(page.text[start : row[-1].end], start, row[-1].end)
    cells = [*islice(fields.split(line, fields.separator_of(line)), 99)]
    cells = cells[not cells[0].text :]
    holders = [
        [i for i, x in enumerate(cells, 1) if x.text == y.text and x.start <= y.start < x.end]
        for y in row[:WIDEST]
    ]
    return holders[place][0] if table.cut == "rows" and all(holders) else place + 1
