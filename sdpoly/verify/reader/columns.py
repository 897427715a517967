"""Give each column of a table its role, and turn the rows into terms."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from sdpoly.errors import InputError, Option
from sdpoly.models.statistics import DUPLEX, HALF_PERIMETER, STATISTICS, WIDTH
from sdpoly.request import spelling
from sdpoly.verify.options import FileOptions
from sdpoly.verify.reader import lists, names, numbers
from sdpoly.verify.reader.fields import Row
from sdpoly.verify.reader.lines import Line
from sdpoly.verify.terms import TOTAL, Reading, Term, quoted

MOST_LISTED = 9  # names in a message


class Table(NamedTuple):
    """A table, or one part of it, with the line of its header, or else of its first row."""

    line: int
    names: list[str]  # which are none if it has no header
    rows: list[Row]
    is_spaced: bool = False  # only spaces part its fields, so a blank field cannot be seen

    def name(self, column: int) -> str:
        return self.names[column] if column < len(self.names) else ""

    def label(self, column: int) -> str:
        """Return what a message calls the column."""
        return f"column {quoted(self.name(column)) if self.name(column) else column + 1}"


@dataclass
class Roles:
    """The columns of a table that are read, by their places."""

    size: int | None
    k: int | None
    counts: dict[int, int | None]  # with the k of each, if it is a column of a grid

    @property
    def taken(self) -> set[int | None]:
        return {self.size, self.k, *self.counts}


@dataclass
class Contents:
    """How many fields of each kind a column has."""

    whole: int = 0
    fractions: int = 0
    other_digits: int = 0  # fields of text with a digit in them

    @property
    def could_be_counts(self) -> bool:
        return self.whole > 0 and not self.fractions


def read(parts: list[Table], options: FileOptions) -> Reading:
    """Return the terms of a table that comes in these parts."""
    parts = [_regular(_without_empty_columns(part), options) for part in parts]
    wanted, is_chosen = _wanted(parts, options)
    terms, sizes, layouts = list[Term](), list[int](), list[str]()
    set_aside, rivals = dict[str, None](), dict[str, None]()
    for part in parts:
        roles = _named_roles(part, wanted, options)
        spare = _contents(part, roles)
        if roles.counts or not wanted:
            _fill(roles, spare, part, options)
            options = _stated(part, roles, options)
            sizes += _read_rows(part, roles, options.offset or 0, terms)
            layouts.append(_layout(part, roles))
        for column in sorted(spare.keys() - roles.taken):
            set_aside[part.label(column)] = None
            if spare[column].could_be_counts and not is_chosen:
                rivals[part.label(column)] = None
    if rivals and not parts[0].names:
        raise _unclear(parts[0], options)
    if not layouts:
        listed = ", ".join(quoted(name) for name in parts[0].names[:MOST_LISTED])
        advice = f"choose from {listed}" if listed else "give a column's number, from 1"
        raise InputError.at_line(parts[0].line, f"no column is {quoted(str(wanted))}; {advice}")
    reading = lists.indexed(terms, range(min(sizes), max(sizes) + 1), options, layouts[0])
    return reading._replace(set_aside=[*set_aside], rivals=[*rivals])


def _without_empty_columns(table: Table) -> Table:
    every = [table.names, *(row.fields for row in table.rows)]
    if all(all(fields) for fields in every):
        return table
    used = {i for fields in every for i, field in enumerate(fields) if field}
    kept = ([field for i, field in enumerate(fields) if i in used] for fields in every)
    return table._replace(names=next(kept), rows=[Row(x.line, next(kept)) for x in table.rows])


def _regular(table: Table, options: FileOptions) -> Table:
    """Name the columns of a grid that has no header, and refuse a row that has lost its place."""
    widths = Counter(len(row.fields) for row in table.rows)
    if options.grid and not table.names:
        first = options.subject.first_entry
        table = table._replace(names=["n", *(f"k={first + i}" for i in range(max(widths) - 1))])
    if table.is_spaced:
        width = len(table.names) or max(sorted(widths), key=lambda width: widths[width])
        may_be_short = width - 1 in names.grid(table.names)
        for row in table.rows:
            if len(row.fields) > width or (len(row.fields) < width and not may_be_short):
                raise Line(row.line, " ".join(row.fields)).refusal()
    return table


def _wanted(parts: list[Table], options: FileOptions) -> tuple[str | None, bool]:
    """Return the column of counts that --column or a model names, and whether the user chose it."""
    if options.column is not None:
        return options.column, True
    every = [name for part in parts for name in part.names]
    models = [spelling(name) for name in every if names.role(name) == "model"]
    if options.counted.get("model") in models:
        return options.subject.model, True
    if not models or "count" in map(names.role, every):
        return None, False
    return options.subject.model if options.subject.model in models else models[0], False


def _named_roles(table: Table, wanted: str | None, options: FileOptions) -> Roles:
    """Return the roles that the names and the options give."""
    roles = dict(enumerate(map(names.role, table.names)))

    def take(*choices: str | None) -> int | None:
        found = next((i for x in choices if x for i, role in roles.items() if role == x), None)
        roles.pop(-1 if found is None else found, None)
        return found

    counts: dict[int, int | None] = {}
    if wanted is not None:
        counts = dict.fromkeys(_places_of(wanted, table)[:1])
        roles = {i: role for i, role in roles.items() if i not in counts}
    elif grid := names.grid(table.names):
        counts = {**grid}
        if (total := take("total", "count")) is not None:
            counts[total] = TOTAL
        return Roles(take(*names.SIZES), None, counts)
    elif (count := take("count", "total")) is not None:
        counts = {count: None}
    size = take(*names.SIZES)
    return Roles(size, None if size is None else take(options.subject.by, *names.SECONDS), counts)


def _places_of(wanted: str, table: Table) -> list[int]:
    if wanted.isdecimal() and len(wanted) < 10:
        width = max(len(row.fields) for row in table.rows)
        return [int(wanted) - 1] if 1 <= int(wanted) <= width else []
    return [i for i, name in enumerate(table.names) if names.plain(name) == names.plain(wanted)]


def _contents(table: Table, roles: Roles) -> dict[int, Contents]:
    """Look through each column that has a digit but has no role, apart from row numbers."""
    taken, found = roles.taken, dict[int, Contents]()
    if roles.size and names.is_for_row_numbers(table.name(0)):
        firsts = [numbers.whole(row.field(0)) for row in table.rows]
        if all(a and b and b[0] == a[0] + 1 for a, b in pairwise(firsts)):
            taken.add(0)
    for row in table.rows:
        for column, field in enumerate(row.fields):
            if column not in taken and numbers.has_digit(field):
                contents = found.get(column) or found.setdefault(column, Contents())
                if field.isdigit() or numbers.whole(field):
                    contents.whole += 1
                elif numbers.is_number(field):
                    contents.fractions += 1
                else:
                    contents.other_digits += 1
    return found


def _fill(roles: Roles, spare: dict[int, Contents], table: Table, options: FileOptions) -> None:
    """Give the roles that no name gave to the other columns of numbers, from left to right.

    How many roles there are never depends on which columns are whole. So a spoiled count cannot
    hand its role to another column: its own is still the nearest to whole, and is then refused.
    """
    lacks_size, lacks_count = roles.size is None, not roles.counts
    is_grid = any(k is not None for k in roles.counts.values())
    lacks_k = bool(options.subject.by) and roles.k is None and not is_grid
    lacks_k = lacks_k and len(spare) > lacks_size + lacks_count
    needed = lacks_size + lacks_k + lacks_count
    if len(spare) < needed:
        raise InputError.at_line(
            table.line, "the table needs a column of sizes and one of counts; head them n and count"
        )
    best = sorted(spare, key=lambda i: (not spare[i].could_be_counts, i))
    if not all(spare[i].could_be_counts for i in best[:needed]):
        best.sort(key=lambda i: (not spare[i].could_be_counts, -spare[i].whole))
    free = iter(sorted(best[:needed]))
    roles.size = next(free) if lacks_size else roles.size
    roles.k = next(free) if lacks_k else roles.k
    roles.counts = {next(free): None} if lacks_count else roles.counts


def _unclear(table: Table, options: FileOptions) -> InputError:
    triangle = () if options.subject.by else (Option("by", "NAME"), " for n, k and a count; ")
    return InputError.at_line(
        table.line,
        ("there is no header to say which column has the counts; give ", triangle),
        (Option("grid", True), " for n and then a row; "),
        (Option("input-format", "list"), " for one list; or else ", Option("column", "N")),
    )


def _stated(table: Table, roles: Roles, options: FileOptions) -> FileOptions:
    """Return the options, with what the names of the columns say is counted."""
    size, k = (None if i is None else _role(table, i) for i in (roles.size, roles.k))
    ks = [k for k in roles.counts.values() if k is not None and k != TOTAL]
    settings: dict[str, str | None] = {}
    if size in ("area", HALF_PERIMETER.name):
        settings["size"] = size
    if k in STATISTICS:
        settings["by"] = k
    elif ks or roles.k is not None:
        by_first_k = [DUPLEX, WIDTH, HALF_PERIMETER][min(*ks, 2) if ks else 0]
        settings["by"] = options.subject.by or by_first_k.name
    elif "size" in settings:  # then its rows are no flattened triangle
        settings["by"] = None
    name = table.name(min(roles.counts))
    if names.role(name) == "model" and not (options.column and "model" in options.counted):
        settings["model"] = spelling(name)
    return options.stating(table.line, **settings)


def _role(table: Table, column: int) -> str | None:
    role = names.role(table.name(column))
    return HALF_PERIMETER.name if role == "perimeter" else role


def _read_rows(table: Table, roles: Roles, offset: int, terms: list[Term]) -> list[int]:
    """Add the terms of each row to the list, and return the least size and the greatest."""
    assert roles.size is not None
    sizes = list(_indices(table, roles.size, offset))
    ks = _indices(table, roles.k) if roles.k is not None else None
    for row, n in zip(table.rows, sizes, strict=True):
        k = next(ks) if ks else None
        for column, field in enumerate(row.fields):
            if field and column in roles.counts:
                place = roles.counts[column]
                terms.append(numbers.term(row.line, field, n, k if place is None else place))
    return [min(sizes), max(sizes)]


def _indices(table: Table, column: int, offset: int = 0) -> Iterator[int]:
    """Yield the sizes, or the values of k, in a column. A perimeter is halved."""
    divisor = 2 if names.role(table.name(column)) == "perimeter" else 1
    for row in table.rows:
        index, odd = divmod(numbers.index(row.line, row.field(column), offset), divisor)
        if odd:
            fault = "no perimeter is odd; if these are its halves, head them half_perimeter"
            raise InputError.at_line(row.line, fault)
        yield index


def _layout(table: Table, roles: Roles) -> str:
    """Say in words which column has which role."""
    (column, place), *_ = roles.counts.items()
    found = {"n": roles.size, "k": roles.k, "the counts": column if place is None else None}
    parts = [f"{role} from {table.label(i)}" for role, i in found.items() if i is not None]
    return f"{'a table' if place is None else 'a grid'}, with {', '.join(parts)}"
