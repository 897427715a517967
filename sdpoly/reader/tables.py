"""Rows and columns: CSV and its dialects, b-files, and one term a line."""

import csv
import re

from sdpoly.errors import InputError
from sdpoly.reader import columns, terms
from sdpoly.reader.columns import Fields, role
from sdpoly.reader.terms import Contents, Term, spelt_count
from sdpoly.reader.text import Line

_SPACE = " "  # as a separator, any run of spaces


def is_header(line: Line) -> bool:
    """Names and no numbers, and among them one that is known."""
    names = [name for name in re.split(r"[,;|\t]", line.text[:400]) if name.strip()]
    if len(names) == 1 and not role(names[0]):
        return all(map(role, names[0].split()))
    return any(map(role, names)) and not any(spelt_count(name) for name in names)


def is_one_word(line: Line) -> bool:
    """Such as "Counts", which heads a table only if that has one column."""
    return bool(re.fullmatch(r'\s*"?[\w()]+:?"?\s*', line.text[:40]))


def read(lines: list[Line], flattened: bool) -> Contents:
    contents = Contents()
    if lines and re.fullmatch(r'"?sep=."?', lines[0].text.strip(), re.IGNORECASE):
        lines = lines[1:]  # Excel's hint; the rows show the same
    header, body = _split_off_header(lines, contents)
    if not body:
        return contents
    separator = _separator(header, body)
    rows = [(line.number, _fields(line, separator)) for line in body]
    if header:
        names = _fields(header, separator)
        width, places = columns.by_name(header, names, rows)
    else:
        if flattened and _is_ragged(body, rows):
            contents.terms = [Term(n, terms.count(x, n)) for n, fields in rows for x in fields]
            return contents
        width, places = columns.by_place(rows, separator)
    if "half-perimeter" in places:
        contents.settings["size"] = "half-perimeter"
        places["area"] = places.pop("half-perimeter")

    for number, fields in rows:
        if places["count"] == width - 1:
            fields = columns.mended(fields, width, separator)
        if len(fields) > width:
            raise InputError(
                f"line {number} has {len(fields)} fields where {width} were expected;"
                " mend it, or put # before it"
            )
        fields += [""] * (width - len(fields))
        size, duplex = (
            terms.index(fields[places[name]], number) if name in places else None
            for name in ("area", "duplex")
        )
        contents.terms.append(
            Term(number, terms.count(fields[places["count"]], number), size, duplex)
        )
    return contents


def _split_off_header(lines: list[Line], contents: Contents) -> tuple[Line | None, list[Line]]:
    """Titles may stand above the header, or above the first row. Anything like a row is a row."""
    start = next((i for i, line in enumerate(lines) if _is_like_a_row(line)), len(lines))
    header = next((line for line in reversed(lines[:start]) if is_header(line)), None)
    if header is None:  # a title such as "2025 run" is like a row, but not above a header
        later = next((i for i, line in enumerate(lines[:6]) if is_header(line)), 0)
        if later and all(re.search(r"[^\W\d]{2}", line.text) for line in lines[:later]):
            start, header = later + 1, lines[later]
    if header:  # what follows it is data, however it looks
        start = lines.index(header) + 1
        if is_one_word(header) and not all(spelt_count(row.text) for row in lines[start:][:1]):
            header = None
    for line in lines[:start]:
        if line != header:
            contents.skip_title(*line)
    repeated = header.text.strip() if header else None  # in files joined end to end
    return header, [line for line in lines[start:] if line.text.strip() != repeated]


def _is_like_a_row(line: Line) -> bool:
    """It starts with a number, or is a short word or so beside numbers."""
    words = [word for word in re.split(r"[\s,;|\"']+", line.text[:400]) if word]
    numbers = sum(spelt_count(word) is not None for word in words)
    lettered = len(re.findall(r"[^\W\d]{2,}", line.text[:400]))
    starts_so = bool(re.match(r"[\W_]*\d", line.text))
    return starts_so or (numbers > 0 and lettered < 2) or not re.search(r"[^\W\d]", line.text)


def _separator(header: Line | None, body: list[Line]) -> str:
    sample = re.sub(r'"[^"]*"', "0", (header or body[0]).text).strip(" ")
    for separator in "\t;|":
        if separator in sample.strip() or (header and separator in sample):
            return separator
    if header:
        return "," if "," in sample or _SPACE not in sample.strip() else _SPACE
    # In "8 2,693" the comma is inside the number; in "8, 2693" the space is only padding.
    sample = sample.strip()
    if re.search(r"[^,\s] +[^,\s]", sample) and not re.match(r"[0-9]+,", sample):
        return _SPACE
    if "," in sample:
        return ","
    return _SPACE if any(re.search(r"[0-9] +[0-9]", line.text) for line in body) else ","


def _fields(line: Line, separator: str) -> Fields:
    text = line.text
    if separator == _SPACE:
        text = re.sub(r"[ \t]+", _SPACE, text.strip(" \t"))
    if '"' in text:
        before = csv.field_size_limit(max(len(text), csv.field_size_limit()))
        try:
            fields = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"line {line.number} is not valid CSV: {error}") from None
        finally:
            csv.field_size_limit(before)
    else:
        fields = text.split(separator)
    fields = [field.strip() for field in fields]
    while len(fields) > 1 and not fields[-1]:
        fields.pop()
    return fields


def _is_ragged(body: list[Line], rows: list[tuple[int, Fields]]) -> bool:
    """The rows of a triangle, one a line: the first few have one entry, and later ones more."""
    lengths = [len(fields) for _, fields in rows]
    grouped_numbers = all(spelt_count(line.text) for line in body)
    return lengths[:3] == [1, 1, 1] and max(lengths) > 1 and not grouped_numbers
