"""Propose simple ways to read a table that has no names. No proposer knows of the others.

Where several readings fit equally well, the earliest in PROPOSERS is taken.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, permutations, product

from sdpoly.models import LATTICES
from sdpoly.models.statistics import HALF_PERIMETER, STATISTICS
from sdpoly.verify.free.reading import fields, names
from sdpoly.verify.free.reading.blocks import brackets_opened, is_after_key
from sdpoly.verify.free.reading.page import Page, Piece, Row
from sdpoly.verify.free.reading.spellings import FAILURE, spelt_count, whole
from sdpoly.verify.free.reading.tables import WIDEST, Reading, Role, Table
from sdpoly.verify.terms import TOTAL, Rank

ROWS_SNIFFED = 6  # rows show what a column holds
ORDINALS = ("1st", "2nd", "3rd")
WRITTEN = (("count",), ("area", "count"), ("area", "k", "count"))  # by `coeffs --no-header`


def a_list(page: Page, table: Table) -> Iterator[Reading]:
    """Propose a list, such as 1, 2, 6."""
    run = table.rows[0]
    if (
        not table.is_run
        or page.options.column not in (None, "1")
        or any(map(is_after_key, run[1:]))
    ):
        return
    if page.options.by and FAILURE.search(page.text, run[0].start, run[-1].end):
        return  # it may pad the rows, which a list does not have
    between = [piece.gap.marks for piece in run[1:]]
    # One wrong count turns the row 1 1 or [[1, 1]] into a list, so the counts cannot show which.
    is_row = len(run) == 2 and run[0].text == "1" and "." not in page.text[run[1].end :][:5]
    if is_row and (
        brackets_opened(run[0]) > 1 or not (brackets_opened(run[0]) or between[0].strip(" \t"))
    ):
        yield Reading(table, ["count"], "a list", Rank.UNUSUAL)
        return
    breaks = [marks for marks in between if "\n" in marks]
    is_wrapped = all("," in marks for marks in breaks) or brackets_opened(run[0])
    is_one = brackets_opened(run[0]) < 2 and not any(
        set(marks) & set("[]{}()") for marks in between
    )
    may_be_row = len(run) == 3 and "|" in between[0]
    is_plain = is_one and not may_be_row and (is_wrapped or len(breaks) == len(between))
    yield Reading(table, ["count"], "a list", Rank.PLAIN if is_plain else Rank.USUAL)


def a_column(page: Page, table: Table) -> Iterator[Reading]:
    """Propose counts with no sizes, as in count=63 or 63 0.1, if no other column is whole."""
    wholes = _whole_columns(table)
    if len(wholes) == 1:
        yield _reading(table, {wholes[0]: "count"})
    elif table.is_frame and len(wholes) == 2 and table.rows[0][0].text == "0":
        yield from _numbered(table, {wholes[1]: "count"})


def sizes_and_counts(page: Page, table: Table) -> Iterator[Reading]:
    """Propose a size and a count, such as 5 63, among any other columns.

    One long row gets no proposal, because some pair in it is likely to be right by chance.
    """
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
            if is_all or not page.options.by or page.options.column:
                yield reading


def triples(page: Page, table: Table) -> Iterator[Reading]:
    """Propose rows such as 5 1 2: a size, a k that is not too large for it, and a count."""
    if len(table.rows) == 1 and len(table.rows[0]) > 4:
        return
    for size, k, count in permutations(_whole_columns(table), 3):
        if abs(size - k) == 1 and not page.options.is_sequence and _are_indices(table, size):
            pairs = islice(zip(table.column(size), table.column(k), strict=True), ROWS_SNIFFED)
            if all(_value(b) <= _largest_k(page, _value(a)) for a, b in pairs):
                roles: dict[int, Role] = {size: "area", k: "k", count: "count"}
                yield from _numbered(table, roles)
                reading = _reading(table, roles)
                is_asked = page.options.by or table.is_keyed
                yield reading if is_asked else reading._replace(rank=min(reading.rank, Rank.USUAL))


def _largest_k(page: Page, size: int) -> int:
    """Return the largest k that a row for this size may have, on any lattice."""
    if not page.options.by:
        return max(size - 1, 0)
    statistic = STATISTICS[page.options.by]
    return max(size, *(statistic.most(size, lattice) for lattice in LATTICES.values()))


def sparse_triples(page: Page, table: Table) -> Iterator[Reading]:
    """Propose triples that give each size once: 5 0 61 over 1 2, or {5: {0: 61, 1: 2}}."""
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
    """Propose rows of a triangle such as 5 61 2, perhaps with a size, an index and a total."""
    is_allowed = page.options.by or (len(table.heading) > 1 and not page.options.is_sequence)
    if table.is_run or not is_allowed or page.options.column:
        return
    leads: list[list[Role]] = [["area"], []]
    if names.numbers_the_rows(table, 0) and table.rows[0][0].text in ("0", "1"):
        leads += [["index", "area"], ["index"]] if table.is_frame else [["index", "area"]]
    lowests = dict.fromkeys([page.options.subject.first_entry, 0])
    shortest = min(len(row) for row in table.rows if row)
    totals = ["last"] if table.is_summed else ["", "first", "last"]
    for lead, total, lowest in product(leads, totals, lowests):
        if shortest < len(lead) + bool(total) or (total and shortest == len(lead) + 1):
            continue
        roles = [*lead, *[TOTAL] * (total == "first")]
        name = f"the rows of a triangle, {'after their sizes, ' * ('area' in lead)}from k={lowest}"
        name += f", with the total {total}" * bool(total)
        is_written = lead == ["area"] and not total and _is_bare(table)
        yield Reading(
            table,
            roles,
            name,
            Rank.USUAL,
            lowest=lowest,
            has_total=total == "last",
            is_announced=not is_written,
        )


PROPOSERS: list[Callable[[Page, Table], Iterator[Reading]]] = [
    a_list,
    a_column,
    sizes_and_counts,
    triples,
    sparse_triples,
    grid,
]


def readings(page: Page, table: Table) -> Iterator[Reading]:
    """Yield the readings that the table's names, if it has any, and --column allow."""
    if table.header:
        yield from names.readings(page, table, table.header)
        return
    for proposer in PROPOSERS:
        for reading in proposer(page, table):
            rank = reading.rank
            if page.options.column and not table.is_run:
                if page.options.column != str(_field(page, table, reading.roles.index("count"))):
                    continue
                rank = Rank.PLAIN if reading.roles[0] == "area" else max(rank, Rank.USUAL)
            if _may_fit_by_zeros(page, reading):
                rank = Rank.UNUSUAL
            yield reading._replace(rank=min(rank, reading.table.rank))


def _may_fit_by_zeros(page: Page, reading: Reading) -> bool:
    """Tell whether this is a triangle by half-perimeter, in a layout that `coeffs` does not write.

    Its rows start with zeros, and those are right in many wrong layouts too.
    """
    if page.options.by != HALF_PERIMETER.name:
        return False
    return reading.is_announced or reading.lowest not in (None, page.options.subject.first_entry)


def _reading(table: Table, given: dict[int, Role]) -> Reading:
    """Make the reading with these roles, which is usual if sizes lead and no number is left."""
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
    name = f"{table.cut}: {', '.join(parts)}"
    return Reading(table, roles, name, rank, is_announced=not is_written)


def _leads(table: Table, roles: list[Role]) -> bool:
    """Tell whether the size and the count are the first columns, and the count could not be a k."""
    size = roles.index("area")
    pairs = islice(zip(table.column(size), table.column(size + 1), strict=True), ROWS_SNIFFED)
    is_timed = next(table.column(size + 2)).startswith("0.")  # and no count is
    is_no_k = is_timed or any(_value(n) < _value(x) for n, x in pairs)
    return None not in roles[: size + 2] and is_no_k


def _numbered(table: Table, given: dict[int, Role]) -> Iterator[Reading]:
    """Yield the reading with a first column that numbers the rows, if the table has one."""
    firsts = {*table.column(0)}
    if 0 not in given and firsts & {"0", "1"} and names.numbers_the_rows(table, 0):
        reading = _reading(table, {0: "index", **given})
        yield reading._replace(rank=min(reading.rank, Rank.USUAL))


def _whole_columns(table: Table) -> list[int]:
    """List the places at which at least half of the first rows have whole numbers."""
    rows = [] if table.is_run else [row for row in table.rows[:ROWS_SNIFFED] if row]
    width = min(max(map(len, rows), default=0), WIDEST)
    return [i for i in range(width) if 2 * sum(_is_whole(row, i) for row in rows) >= len(rows)]


def _is_whole(row: Row, place: int) -> bool:
    return place < len(row) and spelt_count(row[place].text) is not None


def _are_indices(table: Table, place: int) -> bool:
    return place == 0 or all(
        whole(text) is not None for text in islice(table.column(place), ROWS_SNIFFED)
    )


def _value(text: str) -> int:
    return whole(text) or 0


def _is_bare(table: Table) -> bool:
    return not any(piece.gap.label for piece in table.rows[-1][:WIDEST])


def _has_keys(table: Table) -> bool:
    """Tell whether the table has several lines like Order 5: 63."""
    return len(table.rows) > 1 and all(map(is_after_key, table.rows[0][-1:]))


def _ordinal(place: int) -> str:
    return ORDINALS[place] if place < len(ORDINALS) else f"{place + 1}th"


def _field(page: Page, table: Table, place: int) -> int:
    """Return the number by which --column knows this place, where columns of words count too."""
    row: Sequence[Piece] = next(row for row in table.rows if len(row) > place)
    start = page.text.rfind("\n", 0, row[0].start) + 1
    line = Piece(page.text[start : row[-1].end], start, row[-1].end)
    pieces = [*islice(fields.split(line, fields.separator_of(line)), 99)]
    pieces = pieces[not pieces[0].text :]
    holders = [
        [i for i, x in enumerate(pieces, 1) if x.text == y.text and x.start <= y.start < x.end]
        for y in row[:WIDEST]
    ]
    return holders[place][0] if table.cut == "rows" and all(holders) else place + 1
