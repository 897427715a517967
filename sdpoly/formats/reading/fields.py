"""From the lines of a table to their fields."""

import csv
import re

from sdpoly.errors import InputError
from sdpoly.formats.reading.terms import spelt_count
from sdpoly.formats.reading.text import Line

Fields = list[str]

SPACE = " "  # as a separator, any run of spaces and tabs


def separator_of(body: list[Line]) -> str:
    """That of rows with no header to show it."""
    sample = _unquoted(body[0]).strip()
    for separator in "\t;|":
        if separator in sample:
            return separator
    # In "8 2,693" the comma is inside the number; in "8, 2693" the space is only padding.
    if re.search(r"[^,\s] +[^,\s]", sample) and not re.match(r"[0-9]+,", sample):
        return SPACE
    if "," in sample:
        return ","
    return SPACE if any(re.search(r"[0-9] +[0-9]", line.text) for line in body) else ","


def separator_under(header: Line, body: list[Line]) -> str:
    """The first that the header shares with its first row, or failing that has at all."""
    names, row = _unquoted(header).strip(" "), _unquoted(body[0]) if body else ""
    present = [separator for separator in "\t;|," if separator in names]
    shared = [separator for separator in present if separator in row]
    if not shared and re.search(r"\S\s+\S", names) and re.search(r"[0-9]\s+\S", row):
        return SPACE
    if not present and SPACE in names.strip() and re.search("[\t;|,]", row):
        return separator_of(body)
    return [*shared, *present, SPACE if SPACE in names.strip() else ","][0]


def _unquoted(line: Line) -> str:
    return re.sub(r'"[^"]*"', "0", line.text)


def split(line: Line, separator: str) -> Fields:
    text = line.text
    if separator == SPACE:
        text = re.sub(r"[ \t]+", SPACE, text.strip(" \t"))
    if '"' in text:
        before = csv.field_size_limit(max(len(text), csv.field_size_limit()))
        try:
            fields = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            raise InputError(f"line {line.number} is not valid CSV; mend its quotes") from None
        finally:
            csv.field_size_limit(before)
    else:
        fields = text.split(separator)
    fields = [field.strip() for field in fields]
    while len(fields) > 1 and not fields[-1]:
        fields.pop()
    return fields


def mended(fields: Fields, width: int, separator: str) -> Fields:
    """Rejoin a last number that was cut at its thousands separators."""
    if len(fields) > width and separator in ", " and len(fields[-1]) >= 3:
        joined = separator.join(fields[width - 1 :])
        if spelt_count(joined):
            return [*fields[: width - 1], joined]
    return fields
