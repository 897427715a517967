"""Work out what the names of columns declare. The counts choose only among the roles left open."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product

from sdpoly.errors import Option
from sdpoly.models import is_model
from sdpoly.models.statistics import HALF_PERIMETER
from sdpoly.verify.free.reading.page import Page, Piece, Row
from sdpoly.verify.free.reading.spellings import are_consecutive, spelt_count, whole
from sdpoly.verify.free.reading.tables import (
    BLANKS,
    SECOND_INDICES,
    SIZE_ROLES,
    Reading,
    Role,
    Table,
)
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import TOTAL, Rank, Settings, quoted

MOST_UNKNOWN = 8  # columns that are tried for a role

_NAMES = {
    "area": "area n size cells degree nk areak nduplex areaduplex nwidth areawidth",  # or n\k
    "half-perimeter": "halfperimeter semiperimeter",
    "perimeter": "perimeter",
    "duplex": "duplex duplexcolumns",
    "width": "width",
    "k": "k kn",  # any statistic
    "count": "count counts an value coefficient residue total number term terms",
}
VAGUE = ("total", "number", "term", "terms")  # outside a header, these may be of anything
_ROLE_OF = {name: role for role, names in _NAMES.items() for name in names.split()}
_OF_GRID = re.compile(  # k=0, duplex_0, w^0, T(n,0), 0 duplex, or 0
    r"(?i)(?:(k|duplex|width) *[=_]? *|w\^ ?|\w\(n, ?)?([0-9]{1,9})(?: duplex| columns?|\))?"
)
_OF_INDEX = re.compile(r"(?i)|index|unnamed.*")  # no name, or pandas's Unnamed: 0
_OF_TOTALS = re.compile(r"(?i)(?:row )?(?:sums?|totals?|all|Σ)")  # Row sum


def role(name: str) -> str | None:
    """Return what a column of this name holds, or None if the name is unknown."""
    return _ROLE_OF.get("".join(filter(str.isalnum, name[:40].lower())))


def has_both(roles: Sequence[Role]) -> bool:
    """Tell whether these roles include a size, and also a count or a grid of counts."""
    return bool(SIZE_ROLES & set(roles)) and ("count" in roles or is_grid(roles))


def is_grid(roles: Sequence[Role]) -> bool:
    return any(isinstance(found, int) and found != TOTAL for found in roles)


def chosen_column(names: Sequence[str], options: FileOptions) -> str | None:
    """Return the name that --column gives, or else the model's in a table of several models."""
    model = options.counted.get("model")
    is_one_of_several = model in names and sum(map(is_model, names)) > 1
    return model if options.column is None and is_one_of_several else options.column


def roles_of(names: Sequence[str], options: FileOptions | None = None) -> tuple[Role, ...]:
    """Return the role that each name shows, given the options, or None where it shows none."""
    if options is None:
        return _roles(tuple(names), None, False)
    return _roles(tuple(names), chosen_column(names, options), options.is_sequence)


@lru_cache(8)
def _roles(names: tuple[str, ...], column: str | None, is_sequence: bool) -> tuple[Role, ...]:
    roles: list[Role] = [role(name) for name in names]
    if {"area", "half-perimeter"} & set(roles):  # then a perimeter is only a remark
        roles = [None if found == "perimeter" else found for found in roles]
    if "area" in roles:  # then a half-perimeter is the second index of a triangle
        roles = [HALF_PERIMETER.column if found == "half-perimeter" else found for found in roles]
    if column is not None:
        numbered = [i for i in range(len(names)) if str(i + 1) == column]
        same = [i for i, name in enumerate(names) if name.lower() == column.lower()]
        others = [None if found == "count" else found for found in roles]
        return tuple("count" if i in (numbered or same) else x for i, x in enumerate(others))
    if "count" not in roles:
        for i, name in enumerate(names):
            first, _, rest = name.partition(" of ")
            if role(first) == "count" and rest:  # "number of shapes", or "number of cells"
                roles[i] = role(rest) or "count"
    if roles[:2] == ["count", "count"] and names[0].lower() in ("term", "number"):  # term,value
        roles[0] = None if SIZE_ROLES & set(roles) else "area"
    ks = {} if SECOND_INDICES & set(roles) or is_sequence else _ks(names)
    for i, name in enumerate(names):
        if i in ks:
            roles[i] = ks[i]
        elif ks and (roles[i] == "count" or _OF_TOTALS.fullmatch(name)):  # n,k=0,k=1,sum
            roles[i] = TOTAL
        elif roles.count("count") > 1 and _OF_TOTALS.fullmatch(name):  # n,k,count,total
            roles[i] = TOTAL if SECOND_INDICES & set(roles) else None
    return tuple(roles)


def _ks(names: Sequence[str]) -> dict[int, int]:
    """Return the k of each column of a grid, taking bare numbers only if they go up from 0 or 1."""
    grid = {i: found for i, name in enumerate(names) if (found := _OF_GRID.fullmatch(name))}
    bare = [found[0] for found in grid.values() if found[0].isdigit()]
    if bare and (len(bare) < 2 or int(bare[0]) > 1 or not are_consecutive(bare)):
        return {}
    return {i: int(found[2]) for i, found in grid.items()}


def numbers_the_rows(table: Table, place: int) -> bool:
    """Tell whether a column has each row's number, in any order, and nothing else."""
    values = {whole(text) for text in table.column(place)}
    numbers = sorted(value for value in values if value is not None)
    return len(numbers) == len(table.rows) and numbers[-1] - numbers[0] == len(numbers) - 1


def readings(page: Page, table: Table, header: Row) -> list[Reading]:
    """List every way to give roles to the table's columns that their names allow."""
    names = tuple(piece.text for piece in header)
    roles, column = _without_copies(table, roles_of(names, page.options)), page.options.column
    if column and "count" not in roles:
        listed = ", ".join(map(quoted, names[:9]))
        page.fail(header[0].start, f"no column is {quoted(column)}; they are {listed}")
    if is_grid(roles):
        table = table._replace(settings=_with_kind_of_triangle(page, table.settings, header))
    elif column and _OF_GRID.fullmatch(names[roles.index("count")]):
        table = _filled_part(page, table, header, roles.index("count"))
    elif column and not page.options.by:
        roles = _without_false_k(table, roles)
    choices = [*_choices(table, names, roles, bool(page.options.by))]
    if not choices:
        page.fail(
            header[0].start,
            f"the columns {quoted(', '.join(names))} are unclear; name one of them area and one"
            " count, or pick the counts with ",
            Option("column", "NAME"),
        )
    if len(choices) == 1:
        return [Reading(table, choices[0], _described(names, choices[0]), table.rank)]
    # The counts choose. That is safe where they choose no more than which column has the sizes.
    first, rest = (Rank.PLAIN, Rank.USUAL) if "count" in roles else (Rank.UNUSUAL, Rank.UNUSUAL)
    ranks = [min(rank, table.rank) for rank in [first, *[rest] * len(choices)]]
    return [
        Reading(table, choice, _described(names, choice), rank, is_announced=rank < Rank.PLAIN)
        for choice, rank in zip(choices, ranks, strict=False)
    ]


def _choices(
    table: Table, names: Sequence[str], roles: list[Role], is_triangle: bool
) -> Iterator[list[Role]]:
    """Yield each way to give the missing roles to the columns with unknown names."""
    sizes = sum(found in SIZE_ROLES for found in roles)
    seconds = sum(found in SECOND_INDICES for found in roles)
    if max(sizes, seconds, roles.count("count")) > 1:  # area,size,count
        return
    free = [i for i, found in enumerate(roles) if found is None][:MOST_UNKNOWN]
    nameless = [i for i in free if _OF_INDEX.fullmatch(names[i])]
    indices = [i for i in nameless if numbers_the_rows(table, i)]
    numeric = [i for i in free if any(map(spelt_count, islice(table.column(i), 3)))]
    unknown = [i for i in free if i not in nameless and (i in numeric or not numeric)]

    lacks_counts = "count" not in roles and not is_grid(roles)  # n,shapes
    may_be_list = not seconds and not (is_grid(roles) and free)  # count,seconds
    lacks_k = is_triangle and not seconds and not is_grid(roles)  # n,j,count
    no_place: list[int | None] = [None]
    counts = unknown if lacks_counts else no_place
    places = no_place if sizes else [*unknown, *no_place * may_be_list, *nameless]
    for count, size, k in product(counts, places, [None, *unknown] if lacks_k else no_place):
        given = {count: "count", size: "area", k: "k"}
        taken = [i for i in (count, size, k) if i is not None]
        has_no_size = not sizes and size is None
        if len(set(taken)) < len(taken) or (has_no_size and (k is not None or len(unknown) > 1)):
            continue
        if has_no_size and any(all(map(whole, table.column(i))) for i in {*unknown} - {count}):
            continue  # a column of whole numbers may be wrong sizes, and is not passed over
        yield [given.get(i, "index" if i in indices else x) for i, x in enumerate(roles)]


def _without_copies(table: Table, roles: Sequence[Role]) -> list[Role]:
    """Return the roles, without that of any column which only repeats an earlier one."""
    kept = list(roles)
    for i, found in enumerate(roles[:MOST_UNKNOWN]):
        if isinstance(found, str) and found in roles[:i]:
            is_copy = [*table.column(i)] == [*table.column(roles.index(found))]
            kept[i] = None if is_copy else found
    return kept


def _without_false_k(table: Table, roles: list[Role]) -> list[Role]:
    """Return the roles, less that of a column named Duplex whose numbers are too large for k."""
    if "duplex" not in roles or "area" not in roles:
        return roles
    sizes, ks = (table.column(roles.index(name)) for name in ("area", "duplex"))
    too_large = sum(2 * (whole(k) or 0) > (whole(n) or 0) for n, k in zip(sizes, ks, strict=True))
    return (
        [None if x == "duplex" else x for x in roles] if 2 * too_large > len(table.rows) else roles
    )


def _with_kind_of_triangle(page: Page, settings: Settings, header: Row) -> Settings:
    """Add the kind of triangle to the settings, if a name such as width=1 gives it."""
    for piece in header:
        found = _OF_GRID.fullmatch(piece.text)
        if found and (found[1] or "k").lower() != "k":
            settings = page.merged(settings, {"by": found[1].lower()}, piece.start)
    return settings


def _filled_part(page: Page, table: Table, header: Row, place: int) -> Table:
    """Leave out the rows in which one column of a grid is blank, as it is for the small sizes."""
    filled, omitted = [], []
    for row, text in zip(table.rows, table.column(place), strict=True):
        if text not in BLANKS:
            filled.append(row)
            continue
        size = blank = row[place] if place < len(row) else Piece("", row[-1].end, row[-1].end)
        for name, piece in zip(header, row, strict=False):
            if role(name.text) in SIZE_ROLES:
                page.use(size := piece)
            else:
                page.file_under(f"column {quoted(name.text)}", piece)
        omitted.append([size, blank])
    return table._replace(rows=filled, omitted=omitted, omits_zeros=True)


def _described(names: Sequence[str], roles: Sequence[Role]) -> str:
    parts = [
        f"{found} from {quoted(name) if name else f'column {i}'}"
        for i, (name, found) in enumerate(zip(names, roles, strict=True), 1)
        if isinstance(found, str) and found != "index"
    ]
    return f"{'a grid' if is_grid(roles) else 'named columns'}: {', '.join(parts)}".rstrip(": ")
