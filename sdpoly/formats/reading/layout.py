"""Which lines of a table are rows, and which column holds what. No count is known here.

1. The rows start at the first line that is like one. Of the lines above, the last that names a
   known column is the header, whatever its other names. The rest are titles.
2. Words parted by spaces alone may be a sentence. They are a header if they start with the size
   and the count, or if there is one for each column and none is like "of". So may a comment be.
3. A header that is one name short has an index before it, as R and pandas print one. Over rows
   that look indexed, "number of shapes" is one name, and other spare words are refused.
4. An unknown name is the count or the size only if that is missing, and no other could be.
5. With no header, one column is the count, and two are the size and the count. Three are an index
   and those two if the first numbers the rows, or a triangle if the second is small enough.
6. Anything else is refused.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from sdpoly.errors import InputError
from sdpoly.formats.reading.fields import (
    SPACE,
    Fields,
    mended,
    separator_of,
    separator_under,
    split,
)
from sdpoly.formats.reading.terms import quoted, spelt_count
from sdpoly.formats.reading.text import Line, Page

_ROLES = {
    "area": "area n size cells degree",
    "half-perimeter": "halfperimeter semiperimeter",
    "perimeter": "perimeter",
    "duplex": "duplex duplexcolumns",
    "width": "width",
    "k": "k",  # either of those two
    "count": "count counts an value coefficient residue total number term terms",
}
_ROLE_OF = {name: role for role, names in _ROLES.items() for name in names.split()}
_PROSE = re.compile(r" (?:of|by|for|to|the|vs|and|per|with|=) ")
SIZES = {"area", "half-perimeter", "perimeter"}
SECONDS = {"duplex", "width", "k"}  # the second index of a triangle

Rows = list[tuple[int, Fields]]  # each with its line


class Table(NamedTuple):
    titles: list[Line]
    header: Line | None
    separator: str
    rows: Rows


class Columns(NamedTuple):
    width: int
    places: dict[str, int]  # by role


def role(name: str) -> str | None:
    """What a column of this name holds."""
    return _ROLE_OF.get(re.sub(r"[\W_]", "", name[:40].lower()))


def roles_of(names: list[str]) -> list[str | None]:
    """A perimeter beside another size is only a remark."""
    roles = [role(name) for name in names]
    has_size = "area" in roles or "half-perimeter" in roles
    return [None if has_size and found == "perimeter" else found for found in roles]


def table(page: Page) -> Table:
    """Rules 1 and 2."""
    lines = page.lines
    if lines and re.fullmatch(r'"?sep=."?', lines[0].text.strip(), re.IGNORECASE):
        lines = lines[1:]  # Excel's hint; the rows show the same
    start = next((i for i, line in enumerate(lines) if _is_like_a_row(line)), len(lines))
    # A title such as "2025 run" starts like a row, but has too few numbers to be one.
    reach = next((i for i, line in enumerate(lines[:6]) if _is_data(line)), 6)
    for i in reversed(range(min(max(start, reach), len(lines)))):
        if is_header(lines[i], lines[i + 1 : i + 20]):
            return _under(lines[i], lines[:i], lines[i + 1 :])
    titles, body = lines[:start], lines[start:]
    if page.caption and body and not titles and is_header(page.caption, body[:20]):
        found = _under(page.caption, [], body)
        roles = [role(name) for name in _names(page.caption, found.separator, found.rows)]
        if len(roles) == len(found.rows[0][1]) and "count" in roles and SIZES & set(roles):
            return found
    separator = separator_of(body) if body else ","
    return Table(titles, None, separator, [(line.number, split(line, separator)) for line in body])


def is_header(line: Line, below: list[Line]) -> bool:
    separator = separator_under(line, below)
    try:
        rows = [(row.number, split(row, separator)) for row in below if _is_like_a_row(row)]
        names = _names(line, separator, rows)
    except InputError:  # their quotes are not those of this separator
        return False
    roles = [role(name) for name in names]
    if set(roles) <= {None, "k"}:
        return False
    if any(spelt_count(name) for name in names):  # then it may be a row with a label
        return (
            "count" in roles
            and bool(SIZES & set(roles))
            and not _is_data(line)
            and not _is_spaced(line, separator)
        )
    if len(names) == 1:  # such as "Counts", which heads a table only if that has one column
        return all(spelt_count(row.text) for row in below[:1])
    if not _is_spaced(line, separator):
        return not rows or len(rows[0][1]) > 1 or all(roles)
    if all(roles) or ("count" in roles[:2] and bool(SIZES & set(roles[:2]))):
        return True
    if _PROSE.search(line.text):
        return False
    widths = {len(fields) for _, fields in rows}
    if widths == {2}:  # "Counts computed" is a title, and "Polyomino counts" either
        return len(names) == 2 and roles[0] != "count" and roles[1] not in SIZES
    return len(names) in widths or len(names) + 1 in widths


def _under(header: Line, titles: list[Line], body: list[Line]) -> Table:
    body = [line for line in body if line.text.strip() != header.text.strip()]  # in joined files
    separator = separator_under(header, body)
    rows = [(line.number, split(line, separator)) for line in body]
    return Table(titles, header, separator, rows)


def _names(header: Line, separator: str, rows: Rows) -> Fields:
    """Between spaces, a name may have spaces too: "time (s)", or any where wider gaps part them."""
    if not _is_spaced(header, separator):
        return split(header, separator)
    names = split(Line(header.number, re.sub(r"(?<=\w) (?=[(\[])", "", header.text)), SPACE)
    aligned = re.split(r"\s\s+|\t", header.text.strip())
    fits = rows and len(rows[0][1]) - len(aligned) in (0, 1) and len(rows[0][1]) != len(names)
    return aligned if fits and len(aligned) > 1 else names


def _is_spaced(header: Line, separator: str) -> bool:
    return separator == SPACE or (separator not in header.text and SPACE in header.text.strip())


def _is_like_a_row(line: Line) -> bool:
    """It starts with a number, or is a short word or so beside numbers."""
    lettered = len(re.findall(r"[^\W\d]{2,}", line.text[:400]))
    starts_so = bool(re.match(r"[\W_]*\d", line.text))
    return (
        starts_so or (_numbers(line) > 0 and lettered < 2) or not re.search(r"[^\W\d]", line.text)
    )


def _is_data(line: Line) -> bool:
    """Like a row, and with too many numbers, or too few letters, to be a title."""
    return _is_like_a_row(line) and (_numbers(line) > 1 or not re.search(r"[^\W\d]{2}", line.text))


def _numbers(line: Line) -> int:
    return sum(bool(spelt_count(word)) for word in re.split(r"[\s,;|\"']+", line.text[:400]))


def by_name(header: Line, separator: str, rows: Rows) -> Columns:
    """Rules 3 and 4."""
    names = _with_index(header, separator, rows)
    roles = roles_of(names)
    unknown = [
        i
        for i, name in enumerate(names)
        if not roles[i] and not re.fullmatch(r"(?i)|index|unnamed.*", name)
    ]
    if "count" not in roles and len(unknown) == 1:
        roles[unknown.pop()] = "count"
    if not SIZES & set(roles) and len(unknown) == 1:
        roles[unknown.pop()] = "area"
    places = {name: i for i, name in enumerate(roles) if name}
    sizes, seconds = len(SIZES & places.keys()), len(SECONDS & places.keys())
    if (
        "count" not in places
        or len(places) < sum(map(bool, roles))
        or max(sizes, seconds) > 1
        or (not sizes and (unknown or seconds))
    ):
        raise InputError(
            f"line {header.number}: the columns of {quoted(header.text)} are unclear;"
            " name one of them area and one count"
        )
    return Columns(len(names), places)


def _with_index(header: Line, separator: str, rows: Rows) -> Fields:
    """Rule 3: the names, after an empty one if there is an index."""
    names = _names(header, separator, rows)
    widths = {len(fields) for _, fields in rows}

    def looks_indexed() -> bool:
        size = next((i for i, name in enumerate(names, 1) if role(name) in SIZES), 1)
        return _numbers_the_rows(rows) and _could_be_sizes(rows, size)

    if widths <= {len(names) + 1}:
        is_indented = separator == SPACE and header.text[:1].isspace()
        return ["", *names] if is_indented or looks_indexed() else names
    if _is_spaced(header, separator) and 2 < max(widths) < len(names) and looks_indexed():
        # Some name has several words, so counting words cannot show that the index has none.
        names = ["", *re.sub(r" of \S+", "", " ".join(names)).split()]
        if widths != {len(names)}:
            raise InputError(
                f"line {header.number}: {quoted(header.text)} has more words than there are"
                " columns, and the first may be an index; give each column a name of one word"
            )
    return names


def by_place(separator: str, rows: Rows, triangle: bool) -> Columns:
    """Rule 5, after any empty columns. `triangle` says that the user called it one."""

    def fitting(width: int) -> int:
        return sum(len(mended(fields, width, separator)) == width for _, fields in rows)

    width = max(sorted({len(fields) for _, fields in rows})[:4], key=fitting)
    skip = next((i for i in range(width) if any(any(f[i : i + 1]) for _, f in rows)), 0)
    if not skip and width > 2 and len(rows) > 1 and _numbers_the_rows(rows):
        skip = int(0 not in _column(rows[1:], 1) and _could_be_sizes(rows, 1))
    names = {1: ["count"], 2: ["area", "count"], 3: ["area", "k", "count"]}.get(width - skip)
    if names and "k" in names and not triangle:
        # No polyomino has as many duplex columns as its size. A third column may be anything.
        pairs = zip(_column(rows, skip), _column(rows, skip + 1), strict=False)
        names = names if all(k < max(n, 1) for n, k in pairs) else None
    if not names:
        raise InputError(
            f"line {rows[0][0]} has {width} columns; add a header that names area and count,"
            " or give --by if it is a triangle"
        )
    return Columns(width, {name: i for i, name in enumerate(names, skip)})


def _numbers_the_rows(rows: Rows) -> bool:
    """Whether the first column is 0, 1, 2, … or 1, 2, 3, …, in any order."""
    firsts = {fields[0] for _, fields in rows}
    return any(firsts == set(map(str, range(i, i + len(rows)))) for i in (0, 1))


def _could_be_sizes(rows: Rows, place: int) -> bool:
    """Sizes go in even steps, as counts never do for long, or are far below what stands last."""
    values = _column(rows, place)
    steps = {b - a for a, b in pairwise(sorted(set(values)))}
    lasts = _column([(line, fields[-1:]) for line, fields in rows], 0)
    is_far_below = len(set(values)) == len(rows) and max(values) ** 2 < max(lasts, default=0)
    beside_zero = _column([row for row in rows if row[1][0] == "0"], place)  # a count is 0 or 1
    return len(steps) == 1 or len(values) == 1 or is_far_below or any(x > 1 for x in beside_zero)


def _column(rows: Rows, place: int) -> list[int]:
    counts = (spelt_count(field) for _, fields in rows for field in fields[place : place + 1])
    return [count.digits for count in counts if count]
