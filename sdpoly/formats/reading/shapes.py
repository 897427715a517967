"""Where the terms start and end, and which grammar reads them.

A line *opens* data if a sum, a bracket, an index with its count, or bare numbers start on it,
perhaps after a prompt or a label. The data is read from under a header, or else from the first
such line. The lines before and after it are only words, and none after it may open data again.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from sdpoly.formats.reading import brackets, roles, rows, sums
from sdpoly.formats.reading.page import Cell, Page
from sdpoly.formats.reading.roles import Table
from sdpoly.formats.reading.terms import quoted, spelt_count
from sdpoly.formats.reading.text import ENTRY, FIELD

SEVERAL = "a second sequence starts; give one at a time, as grep A001170 picks it out"
NOTED = 3  # titles

_PROMPT = re.compile(
    r"\s*(?:(?P<command>\?|(?:\([\d:]+\) )?(?:gp|julia) ?>|>>>|>|sage:|In ?\[\d+\]:=?|\(%i\d+\))"
    r"|%\d+ *=|Out ?\[\d+\](?: ?//\w+)? *[=:]|\(%o\d+\))"
)
# A label ends in = or :, or is the name of an OEIS entry, or is words alone before some terms.
_LABEL = re.compile(
    r":?=|(?<!\d):|:(?!\d)|<-|^ *A[0-9]{6,} +,?"
    r"|^\D+?[\s,;](?=[\[{]\d|-?\d+[,\s]+-?\d+(?:,|\s+-?\d))"
)
_KEY = re.compile(  # 5:, a(5) =, T[5,1] :=, a_5 =, n=5: or 5 ->
    r"(?:\b[^\W\d]\w{0,9}? ?[\[(_]|\b(?:n|area) ?=? ?|(?<![\w.:]))([0-9]+)(?:, *([0-9]+)(?=[\])]))?"
    r"(?:[\])]?(?:,? (?:count|a\(n\)))? *(?::=?|=>?|->|→)(?!\d+:)|\)(?= +\d))"
)
_BRACKET = re.compile(
    r"(?:(?:(?:np\.)?(?i:array|matrix|mat|vec\w*|list|table|c|\w*dict|counter|association))?"
    r"(?:[\[{(]|<\|)[\s\]}),]*){1,12}(?:[-+]?[0-9]|[\"']|mpz|np\.|[\[{(]|\Z)"
)
_SUMS = re.compile(r"(?i)\W*(?:total|sum)s?\b")  # a last row that adds up the others
_REMARK = re.compile(r"[\w ]{2,40}(?:: | = )[^,]*(?:, \D|$)|\W*$|[\[(]\d+ rows")
_NUMERAL = re.compile(r"[-+=]?[0-9][0-9.'’_eE+*^L\ufffc…]*|\.\.\.|…")


class Opening(NamedTuple):
    line: int  # its place in page.lines
    at: int
    shape: str
    is_bare: bool  # with no prompt and no label
    is_weak: bool  # such as N = 40, or a command; it is the data only if nothing else is


def read(page: Page) -> None:
    if ENTRY.search(page.text):
        return _entry(page)
    openings: list[Opening] = []
    for opening in _openings(page, 0):
        openings.append(opening)
        if opening.is_bare:
            break
    first = next((x for x in openings if not x.is_weak), openings[-1] if openings else None)
    bare = openings[-1] if openings and openings[-1].is_bare else None
    if header := _header(page, bare.line if bare else len(page.lines), first):
        start, end = header[0], _rows(page, header[0] + 1, header[1])
    elif first:
        if bare and bare.shape == "numbers" and not _runs_on(page.lines[first.line]):
            first = bare if _is_indexed(page.lines[bare.line :], 0) else first
        start, end = first.line, _read_from(page, first)
    else:
        return
    for line in [x for x in page.lines[:start] if not _PROMPT.match(x.text)][:NOTED]:
        page.contents.notes.append(
            f"line {page.line(line.start)} was read as a title: {quoted(line.text)}"
        )
    for later in _openings(page, end):
        if not later.is_weak and not _SUMS.match(page.lines[later.line].text):
            page.fail(later.at, SEVERAL)


def _openings(page: Page, start: int) -> Iterator[Opening]:
    rows_end = sums.last_row(page.text)
    for i in range(start, len(page.lines)):
        line, prompt = page.lines[i], _PROMPT.match(page.lines[i].text)
        begin = line.start + (prompt.end() if prompt else 0)
        page.use(Cell("", line.start, begin))
        rest = page.text[begin : min(line.end, begin + 200)]
        has_label = re.match(r"\s*[\"'*]*[^\W\d]", rest)
        labels = islice(_LABEL.finditer(rest), 4 if has_label else 0)
        for end in [0, *(label.end() for label in labels)]:
            text = page.text[begin + end : min(line.end, begin + end + 400)].lstrip()
            at = page.text.index(text[:1], begin + end)
            if shape := text and _shape(page, at, text, rows_end, 3 if end else 2):
                is_bare = not prompt and not end
                is_weak = bool(prompt and prompt["command"]) or (
                    not is_bare and _is_setting(rest[:end], shape, text)
                )
                runs_on = _runs_on(line) or page.text.startswith("\n,", line.end)
                yield Opening(i, at, shape, is_bare, is_weak and not runs_on)
                break


def _shape(page: Page, at: int, text: str, rows_end: int, least: int) -> str:
    if sums.opens(page.text, at, rows_end):
        return "sum"
    if _KEY.match(text) and _is_numbers(re.sub(r"[][{}]", " ", _KEY.sub(" ", text[:390]))[:80]):
        return "keys"
    if _BRACKET.match(page.text, at, at + 2000):
        return "brackets"
    return "numbers" * _is_numbers(text, least)


def _is_numbers(text: str, least: int = 2) -> bool:
    """It has no word, or starts with so many numbers. Its faults are found later."""
    words = re.split(r"[\s,;|\"]+", text.strip(" \t,;|\"'"))
    others = [word for word in words if not _NUMERAL.fullmatch(word)]
    if len(words) >= least and all(map(_NUMERAL.fullmatch, words[:least])):
        return True
    return bool(re.search(r"\d", text)) and not re.search(r"[^\W\d]{2}|[\d=:]", " ".join(others))


def _is_setting(label: str, shape: str, text: str) -> bool:
    """Whether what follows the label is too little to be terms."""
    numbers = re.findall(r"\d[\d.]*", text)
    if shape == "brackets":
        return len(numbers) < 3 and text.rstrip(" .;").endswith(tuple(")]}"))
    if roles.role(label) == "count" and (numbers == ["1"] or "a(n)" in label):
        return False
    is_size = roles.role(label.rstrip("s:= ")) in roles.SIZES
    return is_size or (shape == "numbers" and len(numbers) < 2)


def _runs_on(line: Cell) -> bool:
    opened, closed = (sum(map(line.text.count, marks)) for marks in ("([{", ")]}"))
    return line.text.rstrip().endswith(",") or opened > closed


def _header(page: Page, top: int, first: Opening | None) -> tuple[int, Cell] | None:
    """The last line that is one, down to the first of bare data. Else the comment above all."""
    lines = page.lines
    for i in reversed(range(min(top + 1, len(lines) - 1))):
        if first and i <= first.line and not _may_be_a_row(page, first, lines[i]):
            continue
        if i == top > 0 and rows.is_caption(lines[i - 1], lines[i : i + rows.SAMPLE]):
            continue  # it is the first row, however much it looks like the top of a grid
        if rows.is_header(page, lines[i], lines[i + 1 : i + 1 + rows.SAMPLE]):
            return i, lines[i]
    if page.caption and first and first.shape == "numbers" and first.is_bare and not first.line:
        caption = Cell(page.caption.text, 0, 0)
        if not _is_list(page, lines) and rows.is_caption(caption, lines[: rows.SAMPLE]):
            return -1, caption
    return None


def _may_be_a_row(page: Page, opening: Opening, header: Cell) -> bool:
    """A remark in a table may start with a bracket, and a sideways table has labels."""
    if opening.shape == "brackets":
        return not page.lines[-1].text.rstrip(" ~.;").endswith(tuple(")]}"))
    label = page.text[page.lines[opening.line].start : opening.at]
    is_named = opening.is_weak or not re.search(r"[=:]\s*$", label)
    return opening.shape == "numbers" and (is_named or bool(re.search(r"\d", header.text)))


def _read_from(page: Page, opening: Opening) -> int:
    """Returns the place of the first line after the data, as the functions below do."""
    lines, at = page.lines, opening.at
    if opening.shape == "brackets":
        group, end = brackets.parse(page, at)
        brackets.read(page, group)
    elif opening.shape == "sum":
        later = (x for x in lines[opening.line + 1 :] if _PROMPT.match(x.text) or sums.ends(x.text))
        end = next(later, Cell("", len(page.text), 0)).start
        sums.read(page, at, end)
    else:
        body = lines[opening.line : _end(page, opening.line)]
        end = body[-1].end
        keys = [*_KEY.finditer(page.text, at, end)] if opening.shape == "keys" else []
        if keys and (keys[1:] or page.asked.by or "," not in body[0].text):
            _keyed(page, keys, end)
        elif keys:  # L[1] = [1, 2, 6]
            roles.read_list(page, _items(page, keys[0].end(), end))
        elif not opening.is_bare or _is_list(page, body):
            roles.read_list(page, _items(page, at, end))
        else:
            rows.read(page, body, None)
    return next((i for i, line in enumerate(lines) if line.start >= end), len(lines))


def _rows(page: Page, start: int, header: Cell) -> int:
    end = _end(page, start)
    rows.read(page, page.lines[start:end], header)
    return end


def _end(page: Page, start: int) -> int:
    """The place of the first line after the rows. A last line that is like them is one of them."""
    lines = page.lines
    stop = next(
        (i for i in range(start + 1, len(lines)) if _PROMPT.match(lines[i].text)), len(lines)
    )
    separator = rows.separator_of(lines[start : start + rows.SAMPLE])
    first = [*islice(rows.split(lines[start], separator), rows.WIDE)]
    has_names = re.match(r"\W*[^\W\d]", lines[start].text)  # then a row of totals is like the rest
    while stop > start + 1 and not re.match(r"[\s,;|\"'=+-]*\d", text := lines[stop - 1].text):
        cells = [*islice(rows.split(lines[stop - 1], separator), rows.WIDE)]
        is_like = len(cells) == len(first) or sum(bool(spelt_count(x.text)) for x in cells) > 1
        is_apart = _REMARK.match(text) or (_SUMS.match(text) and not has_names)
        if _KEY.match(text.lstrip()) or (is_like and not is_apart):
            break
        stop -= 1
    return stop


def _items(page: Page, start: int, end: int) -> list[Cell]:
    group = brackets.parse(page, start, end)[0]
    for item, key in zip(group.items, group.keys, strict=True):
        if key or (isinstance(item, Cell) and re.fullmatch("A[0-9]{6,}", item.text)):
            page.fail(item.start, SEVERAL)
    return [*brackets.cells(group)]


def _keyed(page: Page, keys: list[re.Match[str]], end: int) -> None:
    table = []
    for key, stop in zip(keys, [*(key.start() for key in keys[1:]), end], strict=True):
        indices = [Cell(key[i], *key.span(i)) for i in (1, 2) if key[i]]
        items = _items(page, key.end(), stop)
        table.append([*indices, *(items if page.asked.by else rows.mended(items, 1, ","))])
    roles.read(page, Table(table, indices=1 + bool(keys[0][2])))


def _fields(line: Cell) -> list[str]:
    text = re.sub(r'"[^"]*"', lambda x: re.sub(r"\D", "", x[0]), line.text).strip(",;| \t")
    return re.split(r"\s*[,;|]\s*|\s+", text, maxsplit=rows.WIDE)


def _is_indexed(lines: list[Cell], least_step: int) -> bool:
    """Whether the first few lines start with sizes in order."""
    firsts = [_fields(line)[0] for line in lines[:4]]
    if len(firsts) < 2 or len(_fields(lines[0])) < 2:
        return False
    if not all(re.fullmatch("[0-9]{1,9}", x) for x in firsts):
        return False
    return all(least_step <= int(b) - int(a) <= 2 for a, b in pairwise(firsts))


def _is_list(page: Page, lines: list[Cell]) -> bool:
    """Or rows. A list that runs on has a comma at the break, or more terms than a row would."""
    text, fields, by = lines[0].text.strip(), _fields(lines[0]), page.asked.by
    is_spaced = ", " in text
    if len(lines) == 1:  # the list 1,2 or the row 5,63; the list 1,2,6 or the row 5,0,61
        if len(fields) > 1 and (is_spaced or text in ("1,2", "1,3")):
            return True
        is_sized = fields[0] == str(page.asked.start) != "1" and len(fields) > 1
        is_row = len(fields) == 3 or (is_sized and (fields[1] == "1" or len(fields[1]) > 1))
        return len(fields) > 2 and not (by and is_row) and fields[1:-1] != ["0"]
    if text.endswith(",") and is_spaced:
        return not (by and fields[1:-1] == ["0"] and _is_indexed(lines, 1))
    is_indexed = _is_indexed(lines, 1) and not lines[1].text.strip().isdigit()  # a row has more
    if "\t" in text or is_indexed or (len(lines) == 2 and fields[:3] == [*"123"]):
        return False
    if text.endswith(",") and not lines[-1].text.rstrip().endswith(","):
        return True
    if by and len(fields) <= len(_fields(lines[-1])):  # the rows of a triangle never shorten
        is_first = len(fields) - fields.count("0") <= 1
        if is_first or len(fields) < 5 or (page.asked.start and fields[-1] == "0"):
            return False
    return len(fields) > 3 and not all(len(field) == 3 for field in fields[3:])


def _entry(page: Page) -> None:
    """The OEIS's internal format. %V to %X have the terms with their signs, if any has one."""
    fields: dict[str, list[Cell]] = {}
    names = set()
    for line in page.lines:
        if field := FIELD.match(line.text):
            names.add(field[2])
            if len(names - {None}) > 1 or (field[1] in "SVO" and field[1] in fields):
                page.fail(line.start, SEVERAL)
            fields.setdefault(field[1], []).extend(_items(page, line.start + field.end(), line.end))
        elif _is_numbers(line.text):
            page.fail(line.start, "it has numbers, and no field; start it with %S, %T or %U")
    terms = [cell for x in ("VWX" if "V" in fields else "STU") for cell in fields.get(x, [])]
    if not fields.get("O"):
        return roles.read_list(page, terms)
    offset = [page.index(cell) for cell in fields["O"][:2]][0]  # noqa: RUF015 (both are its own)
    for at, cell in enumerate(terms, offset):
        page.add(cell, at)
