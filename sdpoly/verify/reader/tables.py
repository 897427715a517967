"""Read a table: find its title, its header and its parts, or see that it has no header."""

import re
from itertools import dropwhile, pairwise, takewhile

from sdpoly.errors import InputError, Option
from sdpoly.verify.options import FileOptions
from sdpoly.verify.reader import columns, fields, lists, logs, names
from sdpoly.verify.reader.columns import Table
from sdpoly.verify.reader.fields import Row
from sdpoly.verify.reader.lines import Line
from sdpoly.verify.reader.numbers import has_digit, is_number
from sdpoly.verify.terms import Reading

LEAST_WRAPPED = 4  # numbers on the first line of a wrapped list. A row of a table has fewer

_WIDE_GAP = re.compile(r"\s{2,}")  # between the names in `n  cpu time`


def read(
    lines: list[Line], comments: list[Line], options: FileOptions, is_sheet: bool = False
) -> Reading:
    """Read lines that are parted into fields, of which at least one has a digit."""
    mark = "\t" if is_sheet else fields.separator(lines)
    lines = fields.unfolded(lines) if mark == " " else lines
    rows = fields.rows(lines, mark)
    start = next((i for i, row in enumerate(rows) if _looks_like_a_row(row, mark)), None)
    if start is not None and (header := _header(rows, start, lines, comments, mark)):
        reading = columns.read(_parts(header, rows[start:], mark), options)
        above = takewhile(lambda line: line.number < header.line, lines)
        titles = [f"line {line.number}" for line in above if has_digit(line.text)]
        return reading._replace(set_aside=[*titles, *reading.set_aside])

    lines = list(dropwhile(lambda line: not has_digit(line.text), lines))
    rows = [row for row in rows if row.line >= lines[0].number and row.width] or rows
    first = [field for field in rows[0].fields if field]
    may_be_list = not (options.form or options.column or options.grid or mark in "&|")
    if may_be_list and all(map(is_number, first[:2] if len(rows) == 1 else first)):
        if as_list := _as_list(rows, lines, options, is_sheet):
            return as_list
    elif not all(map(is_number, first)):
        has_own_fields = all(is_number(field) for field in first if has_digit(field))
        if not has_own_fields or logs.has_one_shape(lines):
            return logs.read(lines, options)
    return columns.read(_parts(None, rows, mark), options)


def _looks_like_a_row(row: Row, mark: str) -> bool:
    """Tell whether a line starts with a number, or has more numbers than a title would."""
    numbers = [is_number(field) for field in row.fields if field]
    if numbers[:1] == [True]:
        return True
    is_numeric = sum(numbers) > 1 and (mark != " " or 2 * sum(numbers) >= len(numbers))
    return is_numeric and not _is_full_header(row.fields)


def _is_full_header(found: list[str]) -> bool:
    """Tell whether the fields name a size and the counts, and have no number but a grid's k."""
    numbers = {i for i, field in enumerate(found) if is_number(field)}
    return names.is_full_header(found) and numbers <= names.grid(found).keys()


def _header(
    rows: list[Row], start: int, lines: list[Line], comments: list[Line], mark: str
) -> Row | None:
    """Return the names in the line or the comment that comes last before the first row, if any."""
    first, above = rows[start], rows[start - 1] if start else Row(0, [])
    for comment in reversed(comments):
        if above.line < comment.number < first.line:
            text = comment.text.replace('"', "")
            for own in (mark, fields.separator_in(text) or mark):
                (found,) = fields.rows([Line(comment.number, text)], own)
                if _is_full_header(found.fields) and _fits(found, first, mark):
                    return found
    if not _is_full_header(above.fields):
        for row, below in pairwise(rows[:start]):
            if _is_full_header(row.fields) and len(row.fields) == len(first.fields):
                raise _as_line(below, mark).refusal()
    if mark == " " and start and not _fits(above, first, mark):
        text = next(line.text for line in lines if line.number == above.line)
        above = Row(above.line, _WIDE_GAP.split(text.strip()))
    if above.width < 2 or not _fits(above, first, mark):
        return None
    if _is_full_header(above.fields) or not any(map(has_digit, above.fields)):
        return above
    is_named = any(map(names.role, above.fields))
    return above if is_named and not any(map(is_number, above.fields)) else None


def _fits(header: Row, row: Row, mark: str) -> bool:
    """Tell whether the names can be those of this row, where only spaces part the fields."""
    if mark != " " or len(row.fields) == len(header.fields):
        return True
    is_short_grid = len(row.fields) < len(header.fields) and bool(names.grid(header.fields))
    return is_short_grid or _has_row_numbers(header, row)


def _has_row_numbers(header: Row, row: Row) -> bool:
    """Tell whether the row has a field before the first name, as in a printed data frame."""
    has_size = any(names.role(name) in names.SIZES for name in header.fields)
    return has_size and len(row.fields) == len(header.fields) + 1 and row.fields[0].isdigit()


def _parts(header: Row | None, rows: list[Row], mark: str) -> list[Table]:
    """Cut the rows into parts, each of which starts with a header.

    Only in LaTeX may the first part lack one, since it sets a very long count as a paragraph.
    """
    heads = [i for i, row in enumerate(rows) if not row.field(0).isdigit() and _is_head(row)]
    if heads and not header and mark != "&":
        raise _as_line(rows[0], mark).refusal("stands above the header")
    parts = []
    for start, end in pairwise([-1, *heads, len(rows)]):
        head, body = rows[start] if start >= 0 else header, rows[start + 1 : end]
        if head and not body:
            raise _as_line(head, mark).refusal("has no rows under it")
        given = head.fields if head else []
        if head and mark in " \t" and _has_row_numbers(head, body[0]) and given[0]:
            given = ["", *given] if mark == " " or body[0].fields[0] in ("0", "1") else given
        parts.append(Table((head or body[0]).line, given, body, is_spaced=mark == " "))
    return [part for part in parts if part.rows]


def _is_head(row: Row) -> bool:
    return not is_number(next(filter(None, row.fields), "0")) and _is_full_header(row.fields)


def _as_line(row: Row, mark: str) -> Line:
    return Line(row.line, mark.join(row.fields))


def _as_list(
    rows: list[Row], lines: list[Line], options: FileOptions, is_sheet: bool
) -> Reading | None:
    """Read lines of bare numbers as a list, or return None if they are the rows of a table."""
    by, first = options.subject.by, rows[0]
    if len(rows) == 1 and first.width in ((2, 3) if by else (2,)):
        if is_sheet:
            return None
        if all(map(is_number, filter(None, first.fields))):
            forms = Option("input-format", "table"), " or ", Option("input-format", "list")
            fault = "these numbers could be one row or a list; give "
            raise InputError.at_line(first.line, fault, forms)
    widths = {row.width for row in rows if not lists.is_ellipsis(row.fields[0])}
    if len(rows) == 1 or widths == {1}:
        return lists.flat(lists.cells(rows), options)
    if by:
        return lists.triangle(lists.inner(rows), options) if len(widths) > 1 else None
    if first.width == 1 and not lines[0].text.endswith(","):
        return lists.flat(lists.one_to_a_line(lines), options)
    is_continued = all(line.text.endswith(",") for line in lines[:-1])
    if len(widths) > 1:
        is_wrapped = is_continued or first.width >= LEAST_WRAPPED
    else:
        is_wrapped = is_continued and not lines[-1].text.endswith(",")
    return lists.flat(lists.cells(rows), options) if is_wrapped else None
