"""Cells in lines: CSV and its dialects, b-files, printed tables, and the rows of a sheet."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from sdpoly.formats.reading import roles
from sdpoly.formats.reading.page import Cell, Page
from sdpoly.formats.reading.roles import SECONDS, SIZES, Role, Row, Table
from sdpoly.formats.reading.terms import TOTAL, Asked, quoted, spelt_count

SPACE = " "  # as a separator, any run of spaces and tabs
SAMPLE = 6  # rows, and
WIDE = 99  # cells of each, are enough to tell a header

_QUOTED = r'"[^"]*(?:""[^"]*)*"'
# Between spaces, a name may have spaces too: "time (s)", "number of shapes", "k = 0".
_NAME = r"[^\W\d]\S*(?: (?:[(\[]\S+|of \S+|= [0-9]+\b(?=  | k|$)|(?<=half )perimeter))*"
_CELLS = {SPACE: re.compile(rf"({_QUOTED}[^ \t]*|{_NAME}|[^ \t]+)")} | {
    x: re.compile(rf"(?:^|[{x}]) *({_QUOTED}[^{x}]*|[^{x}]*)") for x in "\t;|,"
}
_LABEL = re.compile(r" *([^\W\d][^\d,;|\t:=]{0,30}?|k=[0-9]+)(?::| =) +(?=[0-9]+[, ]+[0-9])")
_PROSE = re.compile(r" (?:of|by|for|to|the|vs|and|per|with|=) ")


def separator_of(body: list[Cell], header: Cell | None = None) -> str:
    """The first that the header shares with its first row; or failing that, what the rows show."""
    row, names = (re.sub('"[^"]*"', "0", x.text).strip(" ") for x in (body[0], header or body[0]))
    if header and (shared := [x for x in "\t;|," if x in names and x in row]):
        return shared[0]
    sample = row.strip().rstrip("; ")
    if marked := [x for x in "\t;|" if x in sample]:
        return marked[0]
    # In "8 2,693" the comma is inside the number; in "8, 2693" the space is only padding.
    if re.search(r"[^,\s] +[^,\s]", sample) and not re.match(r"[0-9]+,", sample):
        return SPACE
    if "," in sample:
        return ","
    later = (re.search(r"[0-9]([\t;| ]) *[0-9]", line.text) for line in body)
    return next((found[1] for found in later if found), ",")


def split(line: Cell, separator: str) -> Iterator[Cell]:
    """With no empty cells at the end."""
    text, start = line.text.rstrip(" \t;,|"), line.start
    if label := _LABEL.match(text):
        yield Cell(label[1], start, start + label.end())
        text, start = text[label.end() :], start + label.end()
    elif text.startswith(separator) and separator != SPACE:
        text, start = SPACE + text, start - 1
    for found in _CELLS[separator].finditer(text):
        cell = found[1].strip()
        cell = cell[1:-1].strip() if cell[:1] == '"' == cell[-1:] else cell
        yield Cell(cell, start + found.start(1), start + found.end(1))


def is_header(page: Page, line: Cell, below: list[Cell]) -> bool:
    """Words that name a known column. If spaces alone part them, they may be a sentence."""
    separator, header, rows = _sample(line, below)
    if not header or not any(spelt_count(cell.text) for row in rows for cell in row):
        return False
    names, chosen = [cell.text for cell in header], (page.asked.column or "0").lower()
    if _is_sideways(header, rows) or (not chosen.isdigit() and chosen in map(str.lower, names)):
        return True
    found, widths = roles.named(tuple(names), Asked()), {len(row) for row in rows}
    ks = [k for k in found if isinstance(k, int)]
    is_spaced = separator == SPACE or separator not in line.text
    if any(map(spelt_count, names)) and ks:  # a grid whose columns are bare numbers
        corner = names[found.index(ks[0]) - 1]
        is_triangle = page.asked.by or 0 in ks or "k" in corner
        return bool(is_triangle) and (not corner or roles.role(corner) in SIZES)
    if any(map(spelt_count, names)):  # then it may be a row with a label
        return _has_both(found) and not is_spaced
    if set(found) <= {None, "k"}:
        return False
    if len(names) == 1:  # such as "Counts", which heads a table only if that has one column
        return bool(spelt_count(below[0].text)) and not ks
    if None not in found or _has_both(found[:2] if is_spaced else found):
        return True
    if not is_spaced:
        return max(widths) > 1 and min(widths) <= len(names) + 1
    if _PROSE.search(line.text) and len(line.text.split()) == len(names):
        return False
    if widths == {2}:  # "Counts computed" is a title, and "Polyomino counts" either
        return len(names) == 2 and found[0] != "count" and found[1] not in SIZES
    has_index = separator == SPACE or roles.is_indexed(rows, 1)
    return len(names) in widths or (has_index and len(names) + 1 in widths)


def is_caption(comment: Cell, below: list[Cell]) -> bool:
    """A comment is the header only if it names the size and the count, and every column."""
    _, header, rows = _sample(comment, below)
    found = roles.named(tuple(cell.text for cell in header), Asked())
    return len(found) == len(rows[0]) and _has_both(found) and not _PROSE.search(comment.text)


def _sample(line: Cell, below: list[Cell]) -> tuple[str, Row, list[Row]]:
    separator = separator_of(below, line)
    rows = [[*islice(split(row, separator), WIDE)] for row in below]
    return separator, _names(line, separator, rows, WIDE), rows


def _has_both(found: Sequence[Role]) -> bool:
    return "count" in found and bool(SIZES & set(found))


def _is_sideways(header: Row, rows: list[Row]) -> bool:
    """The sizes go across: after n, over rows with names; or after k, over rows with numbers."""
    margin = not header[0].text and len(header) > 1 and not spelt_count(header[1].text)
    corner, *sizes = (cell.text for cell in header[margin:])
    name = "".join(cell.text for cell in rows[0][margin : margin + 1])
    if not sizes or not all(map(spelt_count, sizes)):
        return False
    if not name[:1].isalpha():
        return len(sizes) > 2 and roles.role(corner) in SECONDS and name in ("0", "1")
    is_known = roles.role(name) == "count" or name[-1].isdigit()
    return (roles.role(corner) in SIZES and len(sizes) > 1) or (is_known and corner in ("", "n"))


def _names(header: Cell, separator: str, rows: list[Row], most: int) -> Row:
    """A header may have its own separator. Wide gaps may part names that have spaces."""
    text = header.text.strip(" ")
    own = next((x for x in separator + "\t;|," if x in text), SPACE)
    if own == SPACE and ", " in text and not re.search(r"[^,] \S", text):
        own = ","
    names = [*islice(split(header, own), most)]
    parts = islice(re.finditer(r"\S+(?: \S+)*", header.text), most if own == SPACE else 0)
    aligned = [Cell(x[0], header.start + x.start(), header.start + x.end()) for x in parts]
    fits = len(rows[0]) - len(aligned) in (0, 1) and len(rows[0]) != len(names)
    return aligned if fits and len(aligned) > 1 else names


def read(page: Page, body: list[Cell], header: Cell | None) -> None:
    """Where a header comes again, as in joined files or on a new page, a table starts again."""
    separator = separator_of(body, header)
    sections: list[tuple[Cell | None, list[Row]]] = [(header, [])]
    for line in body:
        row = [*islice(split(line, separator), page.most + 1)]
        page.hold(len(row), len(row))
        name = next((cell.text for cell in row if cell.text), "")
        is_size = name[:1].isalpha() and roles.role(name) in SIZES
        if header and (is_size or line.text.strip() == header.text.strip()):
            sections.append((line, []))
        else:
            sections[-1][1].append(row)
    for names, rows in sections:
        if rows:
            table = _named(page, names, rows, separator) if names else _plain(rows, separator)
            roles.read(page, table)


def _plain(rows: list[Row], separator: str) -> Table:
    """As narrow as it can be once its grouped numbers are mended."""
    rows = _without_margin(rows)
    for width in sorted({len(row) for row in rows})[:4]:
        if all(len(mended(row, width, separator)) <= width for row in rows):
            return Table([mended(row, width, separator) for row in rows])
    return Table(rows)


def _named(page: Page, line: Cell, rows: list[Row], separator: str) -> Table:
    header, *rows = _without_margin([_names(line, separator, rows, page.most), *rows])
    blank, width = Cell("", line.start, line.start), len(header)
    if _is_sideways(header, rows):
        for row in rows if separator == SPACE else ():
            if row[-1].end - page.text.rfind("\n", 0, row[0].start) > len(line.text.rstrip()):
                page.hold(width)
                row[1:1] = [blank] * (width - len(row))  # it ends under the last size
        if roles.role(header[0].text) not in SIZES:
            header[0] = header[0]._replace(text="n")
        return Table([header, *rows]).turned(page)
    found = roles.named(tuple(cell.text for cell in header), page.asked)
    size = next((i for i, name in enumerate(found, 1) if name in SIZES), 1)
    widths, words = {len(row) for row in rows}, re.sub(r" [(\[]", "", line.text).split()
    is_indented = separator == SPACE and line.text[:1].isspace()
    if widths == {width + 1} and (is_indented or roles.is_indexed(rows, size)):
        return Table(rows, [blank, *header])  # R and pandas give the index no name
    is_wordy = separator == SPACE and 2 < max(widths) < len(words) and len(rows) > 1
    if is_wordy and found[0] in SIZES and "count" in found and roles.is_indexed(rows, 1):
        fault = "has more words than there are columns, and the first may be an index"
        page.fail(line.start, f"{quoted(line.text)} {fault}; give each column a name of one word")
    if found[-1] == TOTAL and separator == SPACE:  # the blanks of a grid come before its total
        page.hold(width * len(rows))
        rows = [x[:-1] + [blank] * (width - len(x)) * (len(x) > 2) + x[-1:] for x in rows]
    if found[-1] in ("count", None):
        rows = [mended(row, width, separator) for row in rows]
    return Table(rows, header)


def _without_margin(rows: list[Row]) -> list[Row]:
    margin = min(next((i for i, cell in enumerate(row) if cell.text), len(row)) for row in rows)
    return [row[margin:] for row in rows] if margin else rows


def mended(row: Row, width: int, separator: str) -> Row:
    """Rejoin a last number that was cut at its thousands separators."""
    if len(row) > width > 0 and separator in ", " and len(row[-1].text) >= 3:
        joined = separator.join(cell.text for cell in row[width - 1 :])
        if spelt_count(joined):
            return [*row[: width - 1], Cell(joined, row[width - 1].start, row[-1].end)]
    return row
