"""Rows and columns: CSV and its dialects, b-files, and one term a line."""

import csv
import re

from sdpoly.errors import InputError
from sdpoly.reader import terms
from sdpoly.reader.terms import Contents, Term, quoted, spelt_count
from sdpoly.reader.text import Line

_ROLES = {
    "area": "area n size cells degree",
    "half-perimeter": "halfperimeter semiperimeter",
    "duplex": "duplex k duplexcolumns",
    "count": "count counts an value coefficient residue total number term terms",
}
_ROLE_OF = {name: role for role, names in _ROLES.items() for name in names.split()}
_SPACE = " "  # as a separator, any run of spaces

Fields = list[str]


def role(name: str) -> str | None:
    """What a column of this name holds."""
    return _ROLE_OF.get(re.sub(r"[\W_]", "", name[:40].lower()))


def is_header(line: Line) -> bool:
    """Names and no numbers, and among them one that is known."""
    names = [name for name in re.split(r"[,;|\t]", line.text[:400]) if name.strip()]
    if len(names) == 1 and not role(names[0]):
        names = names[0].split()
        return len(names) <= 4 and sum(bool(role(name)) for name in names) >= 2
    return any(map(role, names)) and not any(spelt_count(name) for name in names)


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
        width, places = _named_columns(header, names, rows)
    else:
        width = min(len(fields) for _, fields in rows)
        if (
            flattened
            and width == 1
            and any(len(fields) == 2 for _, fields in rows)
            and not _is_column(body)
        ):
            contents.terms = [Term(n, terms.count(x, n)) for n, fields in rows for x in fields]
            return contents  # the rows of a triangle, one a line
        width, places = _unnamed_columns(rows, width)
    if "half-perimeter" in places:
        contents.settings["size"] = "half-perimeter"
        places["area"] = places.pop("half-perimeter")

    for number, fields in rows:
        fields = _regrouped(number, fields, width, places["count"], separator)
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


def _named_columns(
    header: Line, names: Fields, rows: list[tuple[int, Fields]]
) -> tuple[int, dict[str, int]]:
    if all(len(fields) == len(names) + 1 for _, fields in rows) and _counts_rows(rows):
        names = ["", *names]  # R and pandas print their index under no name at all
    roles = [role(name) for name in names]
    unknown = [
        i
        for i, name in enumerate(names)
        if not roles[i] and not re.fullmatch(r"(?i)|index|unnamed.*", name)
    ]
    if "count" not in roles and len(unknown) == 1:
        roles[unknown.pop()] = "count"
    if not {"area", "half-perimeter"} & set(roles) and len(unknown) == 1:
        roles[unknown.pop()] = "area"
    places = {name: i for i, name in enumerate(roles) if name}
    sizes = len({"area", "half-perimeter"} & places.keys())
    if (
        "count" not in places
        or len(places) < sum(map(bool, roles))
        or sizes > 1
        or (not sizes and (unknown or "duplex" in places))
    ):
        raise InputError(
            f"line {header.number}: the columns of {quoted(header.text)} are unclear;"
            " name one of them area and one count"
        )
    return len(names), places


def _unnamed_columns(rows: list[tuple[int, Fields]], width: int) -> tuple[int, dict[str, int]]:
    """By position, after any empty columns and any index that pandas put first."""
    skip = next((i for i in range(width) if any(fields[i] for _, fields in rows)), 0)
    seconds = [fields[1] for _, fields in rows[1:]] if width > 1 else []
    if not skip and width > 2 and seconds and "0" not in seconds and _counts_rows(rows):
        skip = 1
    if width - skip > 3:
        raise InputError(
            f"line {rows[0][0]} has {width} columns; add a header that names area and count"
        )
    names = (["count"], ["area", "count"], ["area", "duplex", "count"])[width - skip - 1]
    return width, {name: i for i, name in enumerate(names, skip)}


def _counts_rows(rows: list[tuple[int, Fields]]) -> bool:
    """Whether the first column is 0, 1, 2, … or 1, 2, 3, …, in any order."""
    firsts = {fields[0] for _, fields in rows}
    return any(firsts == set(map(str, range(i, i + len(rows)))) for i in (0, 1))


def _is_column(body: list[Line]) -> bool:
    return all(spelt_count(line.text) for line in body)


def _regrouped(number: int, fields: Fields, width: int, count: int, separator: str) -> Fields:
    """Exactly `width` fields. A last count that was cut at its thousands separators is mended."""
    if len(fields) <= width:
        return fields + [""] * (width - len(fields))
    joined = separator.join(fields[width - 1 :])
    if count == width - 1 and separator in ", " and spelt_count(joined) and len(fields[-1]) >= 3:
        return [*fields[: width - 1], joined]
    raise InputError(
        f"line {number} has {len(fields)} fields where {width} were expected;"
        " mend it, or put # before it"
    )
