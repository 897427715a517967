"""Find the tables that lie under a header, which is a line that names a size or a count."""

import re
from heapq import merge
from itertools import islice
from typing import NamedTuple

from sdpoly.errors import InputError
from sdpoly.models import is_model
from sdpoly.verify.free.reading import fields, names
from sdpoly.verify.free.reading.fields import SPACE
from sdpoly.verify.free.reading.found import spanning
from sdpoly.verify.free.reading.kinds import SEPARATORS
from sdpoly.verify.free.reading.page import Page, Piece, Row, is_command
from sdpoly.verify.free.reading.spellings import are_consecutive, spelt_count
from sdpoly.verify.free.reading.tables import BLANKS, SECOND_INDICES, SIZE_ROLES, Role, Table
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import TOTAL, quoted

LINES_SNIFFED = 6  # lines, and
FIELDS_SNIFFED = 99  # fields of each, are enough to tell a header

_WORD = re.compile(r"a ?[(\[_] ?n|[^\W\d_]+")  # a(n) or area
_PROSE = re.compile(r"(?:of|by|for|to|the|vs|and|per|with|=)(?: |$)")  # the by of Counts by area
_INTRODUCTION = re.compile(r"[#/%\\ ]*(?:(?i:columns|format|fields): *)?")  # the start of # Format:
_BRACKET = re.compile(r"(?:Out|\w+ *:?=)? *[\[({]\W*\d")  # the start of [1, 2 or a := (1, 2
_PHRASE = re.compile(r"\S+(?: \S+)*")  # wall time, between wider gaps
_NUMERAL = re.compile(r"[-+=\"' ]*\d")  # the start of 63, -63 or ="63"
_NUMERALS = re.compile(r"[-\d. ]*\d[-\d. ]*")  # 0 1 2
_TWO_NUMBERS = re.compile(r"[\s|\"]*\d+\"?[,;|\s]+\"?-?\d")  # the start of 5,63
SUMS = re.compile(r"(?i)\W*(?:(?:total|sum)s?|all)\b")  # a last row that adds up the others


class Header(NamedTuple):
    line: Piece
    names: Row
    separator: str  # of its rows
    is_sideways: bool

    def roles(self, options: FileOptions | None = None) -> tuple[Role, ...]:
        return names.roles_of([piece.text for piece in self.names], options)


def tables(page: Page) -> list[Table]:
    """List the tables under headers, where a header that comes again continues its table."""
    sections: list[tuple[Header, list[Row]]] = []
    below, above = 0, None
    for line in merge(page.lines, page.comments, key=lambda line: line.start):
        is_comment = below == len(page.lines) or line is not page.lines[below]
        below += not is_comment
        header = _header(page, line, page.lines[below : below + LINES_SNIFFED], is_comment)
        if header and not (is_comment and sections and sections[-1][0].line.text != line.text):
            if above:
                page.fail(line.start, "a header comes after the first row; put it first")
            if not sections or sections[-1][0].line.text != line.text:
                sections.append((header, []))
        elif sections and not is_comment:
            row = [*islice(fields.split(line, sections[-1][0].separator), page.limit.rows + 1)]
            page.hold(len(row), len(row))
            sections[-1][1].append(row)
        elif not is_comment and not above:
            above = _TWO_NUMBERS.match(line.text)
    every = (_table(page, header, rows)._replace(origin="fields") for header, rows in sections)
    found = [table for table in every if table.rows]
    # A grid that is too wide for a page is several tables, and only one has the chosen column.
    chosen = [x for x in found if _has_chosen_column(page, x.header or [])]
    if not chosen:
        return found
    extent = spanning(*(range(x.rows[0][0].start, x.rows[-1][-1].end) for x in found))
    return [table._replace(extent=extent) for table in chosen]


def _header(page: Page, line: Piece, below: list[Piece], is_comment: bool) -> Header | None:
    """Return the line as the header of the lines below it, or None if it is not their header."""
    words = _WORD.findall(line.text[:400])
    is_chosen = bool(words) and (page.options.column or "\n").lower() in line.text.lower()
    if not is_chosen and not any(names.role(word) for word in words):
        return None
    # The types of the columns may stand between a header and its rows.
    numeric = [x for x in below if re.search(r"(?<![A-Za-z\d])\d", x.text)]
    if not numeric or numeric[0] not in below[:3] or is_command(line):
        return None
    if is_comment:
        line = line._replace(text=_INTRODUCTION.sub("", line.text, 1))
    separator = fields.separator_of(numeric[0], line)
    rows = [[*islice(fields.split(x, separator), FIELDS_SNIFFED)] for x in numeric]
    if not any(spelt_count(x.text) for x in rows[0]) or _BRACKET.match(numeric[0].text):
        return None
    sampled = _names(line, separator, rows[0], FIELDS_SNIFFED)
    if not sampled:
        return None
    header = Header(line, sampled, separator, not is_comment and _is_sideways(sampled, rows[0]))
    if not header.is_sideways and not _declares(page, header, rows, is_comment):
        return None
    first = numeric[0].text.rstrip()
    is_list = first.endswith(",") or (len(rows) == 1 and ", " in first)  # 1, 2 under # n, a(n)
    if is_comment and is_list:
        return None
    return header._replace(names=_names(line, separator, rows[0], page.limit.rows))


def _names(line: Piece, separator: str, row: Row, most: int) -> Row:
    """Split a header into its names. It may have its own separator, or wide gaps between names."""
    if line.text.startswith("||"):  # as Jira has it
        line = line._replace(text=line.text.replace("||", "| "))
    text = line.text.strip(" ")
    own = next((x for x in separator + SEPARATORS if x in text), SPACE)
    if own == SPACE and all(word.endswith(",") for word in text.split()[:-1]):
        own = ","
    found = [*islice(fields.split(line, own), most)]
    parts = islice(_PHRASE.finditer(line.text), most if own == SPACE else 0)
    phrases = [Piece(x[0], line.start + x.start(), line.start + x.end()) for x in parts]
    fits = len(row) - len(phrases) in (0, 1) and len(row) != len(found)
    return phrases if fits and len(phrases) > 1 else found


def _has_chosen_column(page: Page, header: Row) -> bool:
    """Tell whether the header has the name that --column, or the model, picks."""
    texts = [piece.text.lower() for piece in header]
    column = page.options.column or page.options.counted.get("model", "0")
    return not column.isdigit() and column.lower() in texts


def _declares(page: Page, header: Header, rows: list[Row], is_comment: bool) -> bool:
    """Tell whether the line is a header, and not a title or a row with a label."""
    texts, roles = [piece.text for piece in header.names], header.roles()
    is_of_models = roles[0] == "area" and len(texts) > 1 and all(map(is_model, texts[1:]))
    if is_of_models or (page.options.column and _has_chosen_column(page, header.names)):
        return True
    if names.is_grid(roles):
        return _declares_a_grid(page, texts, roles, rows[0])
    is_spaced = header.separator == SPACE or header.separator not in header.line.text
    is_prose = is_spaced and any(map(_PROSE.match, texts[1:]))  # Counts by area
    widths = {len(row) for row in rows}
    if is_comment:  # such as # n count
        return names.has_both(roles) and len(texts) == len(rows[0]) and not is_prose
    pairs = zip(texts, roles, strict=True)
    if any(_NUMERALS.fullmatch(text) for text, role in pairs if role is None):  # n 5 count 63
        return names.has_both(roles) and not is_spaced
    if names.has_both(roles[:2] if is_spaced else roles):  # n,count
        return max(widths) > 1
    may_be_grid = page.options.by and "area" in roles and not SECOND_INDICES & set(roles)  # n,a,b
    if "count" not in roles and (may_be_grid or not SIZE_ROLES & set(roles)):
        return False
    is_phrase = len(header.line.text.split()) == 2 and (is_spaced or roles[0] == "count")
    if len(texts) == 1 or (len(texts) == 2 and is_phrase):  # Counts computed
        return widths == {2} and roles[0] in ("perimeter", "half-perimeter")
    if not is_spaced:  # n,shapes
        return max(widths) > 1 and min(widths) <= len(texts) + 1
    return not is_prose and bool({len(texts), len(texts) + 1} & widths)  # n shapes seconds


def _declares_a_grid(page: Page, texts: list[str], roles: tuple[Role, ...], row: Row) -> bool:
    """Tell a grid's header, such as n 0 1 2, from the sizes of n 1 2 3 over a(n) 1 2 6."""
    is_triangle = page.options.by or not texts[-1].isdigit() or 0 in roles or "k" in texts[0]
    has_corner = names.has_both(roles) or not any(map(str.isdigit, texts))  # not a bare 0 1 2
    ends_in_a_count = _NUMERAL.match(row[-1].text) or row[-1].text in BLANKS
    return bool(is_triangle and has_corner and ends_in_a_count)


def _is_sideways(header: Row, row: Row) -> bool:
    """Tell whether the table lies on its side, with the sizes along its first line."""
    margin = not header[0].text and len(header) > 1 and not spelt_count(header[1].text)
    corner, *sizes = (piece.text for piece in header[margin:])
    name = "".join(piece.text for piece in row[margin : margin + 1])
    if not sizes or not all(map(spelt_count, sizes)) or name == corner != "":
        return False
    if not name[:1].isalpha():
        is_grid = len(sizes) > 2 and name in ("0", "1") and (sizes[0] != "0" or "\\" in corner)
        return is_grid and names.role(corner) in SECOND_INDICES
    is_known = names.role(name) == "count" or name[-1].isdigit()
    if is_known and corner in ("", "n"):
        return True
    are_sizes = is_known or len(sizes) > 2 or (len(sizes) == 2 and are_consecutive(sizes))
    return names.role(corner) in SIZE_ROLES and are_sizes


def _table(page: Page, header: Header, rows: list[Row]) -> Table:
    top, *rows = _without_margin([header.names, *filter(None, rows)])
    header = header._replace(names=top)
    if header.is_sideways:
        return _turned(page, header, rows)
    header, rows = _one_under_another(header, rows)
    top = header.names
    line, width, roles = header.line, len(top), header.roles(page.options)
    blank = Piece("", line.start, line.start)
    is_flush = header.separator == SPACE and bool(rows and _NUMERAL.match(rows[0][0].text))
    size = next((i for i, role in enumerate(roles) if role in SIZE_ROLES), len(roles))
    rows = [row for row in rows if _is_row(row, roles, size, is_flush)]
    table = Table(rows, top)
    widths, is_spaced = {len(row) for row in rows}, header.separator == SPACE
    is_indexed = not {"0", "1"}.isdisjoint(table.column(0)) and names.numbers_the_rows(table, 0)
    is_indented = is_spaced and line.text[0] == " "
    if widths == {width + 1} and (is_indented or is_indexed):
        return Table(rows, [blank, *top])  # R and pandas give the index no name
    words = re.sub(r" [(\[]", "", line.text).split()
    is_wordy = is_spaced and 2 < max(widths, default=0) < len(words)  # n count wall time
    if is_wordy and is_indexed and _may_be_sizes(table, roles):
        fault = "has more words than there are columns, and the first may be an index"
        page.fail(line.start, f"{quoted(line.text)} {fault}; give each column a name of one word")
    if roles[-1] == TOTAL and is_spaced:  # the blanks of a grid come before its total
        page.hold(width * len(rows))
        rows = [x[:-1] + [blank] * (width - len(x)) * (len(x) > 2) + x[-1:] for x in rows]
    if roles[-1] in ("count", None):
        rows = [fields.rejoined(row, width, header.separator) for row in rows]
    for row in rows:
        if len(row) > width:
            number = page.line(row[0].start)
            fault = f"line {number} has {len(row)} fields where {width} were expected"
            raise InputError(f"{fault}; mend it, or put # before it", line=number)
    return Table(rows, top)


def _one_under_another(header: Header, rows: list[Row]) -> tuple[Header, list[Row]]:
    """Stack the parts of a table that lie side by side, as under n a(n) n a(n)."""
    texts = [piece.text for piece in header.names]
    width = texts.index(texts[0], 1) if texts.count(texts[0]) > 1 else len(texts)
    if width in (1, len(texts)) or texts != texts[:width] * (len(texts) // width):
        return header, rows
    parts = [row[i : i + width] for row in rows for i in range(0, len(row), width)]
    return header._replace(names=header.names[:width]), parts


def _may_be_sizes(table: Table, roles: tuple[Role, ...]) -> bool:
    """Tell whether the column that is named as the counts goes up by ones, as sizes do."""
    return len(table.rows) > 1 and roles[1] == "count" and names.numbers_the_rows(table, 1)


def _is_row(row: Row, roles: tuple[Role, ...], size: int, is_flush: bool) -> bool:
    """Tell a row, which has a whole size or else a count and a row's shape, from a remark.

    So Done in 12 s and 12.3 seconds are remarks, while two,2 is a row with a fault. Between
    spaces, where the rows start with numbers, a line that starts with a word is a remark.
    """
    if size < min(len(row), len(roles)) and spelt_count(row[size].text):
        return True
    texts, size = [*(piece.text for piece in row[: len(roles)]), ""], min(size, len(row))
    if SUMS.match(texts[size] or texts[0]) and size < len(roles):
        return False
    pairs = zip(texts, roles, strict=False)
    counts = [text for text, role in pairs if role == "count" or isinstance(role, int)]
    has_count = any(map(_NUMERAL.match, counts if counts or "count" in roles else texts))
    if is_flush and not _NUMERAL.match(texts[0]):
        return has_count and texts[0].startswith("#")
    return has_count and (len(row) >= len(roles) or any(map(spelt_count, counts)))


def _turned(page: Page, header: Header, rows: list[Row]) -> Table:
    top, line = list(header.names), header.line
    rows = [row for row in rows if any(spelt_count(piece.text) for piece in row[1:2] + row[-1:])]
    # A row such as Time: 1 ms has more fields than there are sizes, and holds no counts.
    rows = [row for row in rows if len(row) <= len(top) or names.role(row[0].text)]
    for row in rows if header.separator == SPACE else ():
        if row[-1].end - page.text.rfind("\n", 0, row[0].start) > len(line.text.rstrip()):
            page.hold(len(top))  # a short row that ends under the last size starts with blanks
            row[1:1] = [Piece("", line.start, line.start)] * (len(top) - len(row))
    if names.role(top[0].text) not in SIZE_ROLES:
        top[0] = top[0]._replace(text="n")
    return Table([top, *rows]).turned(page)


def _without_margin(rows: list[Row]) -> list[Row]:
    """Return the rows without the empty columns on their left."""
    margin = min(next((i for i, piece in enumerate(row) if piece.text), len(row)) for row in rows)
    return [row[margin:] for row in rows] if margin else rows
