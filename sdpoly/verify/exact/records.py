"""Read JSON and JSON Lines, just as `coeffs` writes them.

A record, such as {"area":5,"count":"63"}, is a row whose keys are the names of its columns.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple, NoReturn

from sdpoly.errors import InputError, Words
from sdpoly.formats import FORMAT_VERSION
from sdpoly.models import LATTICES, SIZES, is_model
from sdpoly.models.statistics import BY_COLUMN
from sdpoly.request import LARGEST_SIZE, Subject
from sdpoly.verify import containers
from sdpoly.verify.exact import rows
from sdpoly.verify.terms import Contents, quoted


class JsonInt(str):
    """The digits of a JSON integer, which may be too many for Python's int."""


class Members(tuple[tuple[str, Any], ...]):
    """The keys and values of a JSON object. A dict would lose a key that comes twice."""


# Each key that may be there, with the type of its value. A JsonInt is a str too.
RECORD: dict[str, type] = dict.fromkeys([*rows.SIZE_COLUMNS, *BY_COLUMN], JsonInt)
RECORD["count"] = str
DOCUMENT: dict[str, type] = {
    **dict.fromkeys(["format_version", "degree", "duplex"], JsonInt),
    **dict.fromkeys(["model", "lattice", "size", "weight", "modulus"], str),
    "coefficients": list,
}
REQUIRED = ("format_version", "model", "lattice", "degree", "coefficients")
TYPE_NAMES: dict[type, str] = {JsonInt: "an integer", str: "a string or an integer", list: "a list"}


class Source(NamedTuple):
    """A part of the file, by which a fault is given its line."""

    text: str
    first_line: int

    def line_of(self, key: str) -> int:
        return self.first_line + self.text.count("\n", 0, max(self.text.find(f'"{key}"'), 0))

    def fail(self, key: str, message: Words) -> NoReturn:
        raise InputError.at_line(self.line_of(key), message)


def read_lines(text: str, by: str | None) -> Contents:
    """Return the terms of a text that has one record on each line."""
    containers.RowLimit().require(text.count(",") / 3)
    sources = (Source(line, number) for number, line in rows.lines(text))
    return _records(((_parse(source), source) for source in sources), by)


def read_document(text: str, by: str | None) -> Contents:
    """Return the terms of a JSON document, with what it says that it counts."""
    containers.RowLimit().require(max(text.count("{") - 1, text.count(",") / 3))
    source = Source(text, 1)
    document = _members(_parse(source), DOCUMENT, source)
    for key in REQUIRED:
        if key not in document:
            source.fail(key, f"the key {key!r} is missing")
    settings = _settings(document, source)
    contents = _records(zip(document["coefficients"], _objects(text), strict=False), by)
    if not contents.terms:
        return contents
    if contents.settings["size"] != settings["size"]:
        source.fail("coefficients", f"its size is {settings['size']}, but its records have another")
    degree, last = int(rows.count_in(1, document["degree"]).digits), contents.terms[-1]
    if degree > LARGEST_SIZE:
        source.fail("degree", "its degree is past sdpoly's limit of 10^18")
    if last.at > degree:
        raise InputError.at_line(last.line, "this size is past the document's degree")
    sizes = range(contents.terms[0].at, degree + 1)
    return replace(contents, settings={**settings, **contents.settings}, sizes=sizes)


def _parse(source: Source) -> Any:
    try:
        return json.loads(source.text, parse_int=JsonInt, object_pairs_hook=Members)
    except json.JSONDecodeError as error:
        line = source.first_line + error.lineno - 1
        raise InputError.at_line(line, f"it is not JSON at column {error.colno}") from None
    except RecursionError:
        raise InputError.at_line(source.first_line, "its brackets nest too deeply") from None


def _members(value: Any, types: Mapping[str, type], source: Source) -> dict[str, Any]:
    """Return an object as a dict, once each of its keys is seen to be known, and to come once."""
    if not isinstance(value, Members):
        source.fail("", 'an object should be here, such as {"area":5,"count":"63"}')
    members = {}
    for key, item in value:
        if key not in types:
            source.fail(key, f"coeffs writes no key {quoted(key)} here")
        if key in members:
            source.fail(key, f"the key {key!r} comes twice")
        if not isinstance(item, types[key]):
            source.fail(key, f"the value of {key!r} is not {TYPE_NAMES[types[key]]}")
        members[key] = item
    return members


def _settings(document: dict[str, Any], source: Source) -> dict[str, int | str | None]:
    """Return all that the document says is counted. A setting that it leaves out is not in use."""
    if document["format_version"] != str(FORMAT_VERSION):
        version = quoted(document["format_version"])
        source.fail("format_version", f"it has format_version {version}; update sdpoly")
    names = {key: document.get(key, "area") for key in ("model", "lattice", "size")}
    for key, name in names.items():
        if not (
            is_model(name) if key == "model" else name in {"lattice": LATTICES}.get(key, SIZES)
        ):
            source.fail(key, f"there is no {key} {name[:40]!r}")
    numbers: dict[str, Any] = {"weight": 1, "duplex": None, "modulus": None}
    for key in numbers.keys() & document.keys():
        numbers[key] = int(rows.count_in(source.line_of(key), document[key]).digits)
    try:
        Subject(**names, **numbers)
    except InputError as error:
        source.fail("modulus" if "modulus" in document else "duplex", error.words)
    return {**names, **numbers}


def _objects(text: str) -> Iterator[Source]:
    """Yield the text from each { after the first, up to the next, and at last the final line.

    No string that has been accepted has a brace in it, so these start the records in turn.
    """
    start, line = 0, 1
    opening = text.find("{", text.index("{") + 1)
    while opening >= 0:
        line += text.count("\n", start, opening)
        start, opening = opening, text.find("{", opening + 1)
        yield Source(text[start : opening if opening >= 0 else None], line)
    while True:  # so that an item which is no object is still reached, and refused
        yield Source("", line)


def _records(items: Iterator[tuple[Any, Source]], by: str | None) -> Contents:
    """Read records that all have the same keys, in any order."""
    records = ((_members(value, RECORD, source), source) for value, source in items)
    first = next(records, None)
    if first is None:
        return Contents([])
    names = [key for key in RECORD if key in first[0]]

    def fields() -> Iterator[rows.Fields]:
        for record, source in chain([first], records):
            if record.keys() != first[0].keys():
                source.fail("", "its keys are not those of the first record")
            yield source.line_of("count"), [record[key] for key in names]

    return rows.named_rows(first[1].first_line, names, fields(), by)
