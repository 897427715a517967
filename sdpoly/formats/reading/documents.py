"""JSON and JSON Lines."""

import json
import re
from collections.abc import Iterator
from typing import Any

from sdpoly.errors import InputError
from sdpoly.formats import FORMAT_VERSION
from sdpoly.formats.reading import terms
from sdpoly.formats.reading.layout import SECONDS, roles_of
from sdpoly.formats.reading.terms import Contents, Term, quoted
from sdpoly.formats.reading.text import COMMENT, STRING, Line, check_brackets, numbered
from sdpoly.request import spelling


class _Object(dict[str, Any]):
    """With lower-case keys, and the line on which it closes."""

    line = 0


def is_json(whole: str) -> bool:
    """An object, or a list of them. A list of numbers is read like any other list."""
    start = "".join(line.text for line in _uncommented(whole[:100_000]))
    return bool(re.match(r'[\s\[]*\{\s*"', start))


def _uncommented(whole: str) -> list[Line]:
    return [line for line in numbered(whole) if line.text and not COMMENT.match(line.text.strip())]


def read(whole: str) -> Contents:
    lines = _uncommented(whole)
    check_brackets(lines)
    contents = Contents()
    for value in _values(lines):
        if isinstance(value, _Object) and "coefficients" in value:
            _take_settings(value, contents)
            value = value["coefficients"]
        for row in value if isinstance(value, list) else [value]:
            contents.terms.append(_term(row, contents))
    return contents


def _values(lines: list[Line]) -> Iterator[Any]:
    """Each value at the top level. Numbers stay text, so that none is rounded."""
    # The decoder finishes objects in the order of their closing braces, which gives their lines.
    closings = (
        line.number
        for line in lines
        for token in re.finditer(rf"{STRING}|\}}", line.text)
        if token[0] == "}"
    )

    def finish(pairs: list[tuple[str, Any]]) -> _Object:
        found = _Object((key.lower(), value) for key, value in pairs)
        found.line = next(closings, 0)
        if len(found) < len(pairs):
            raise InputError(f"line {found.line}: an object has the same key twice; keep one")
        return found

    decoder = json.JSONDecoder(
        object_pairs_hook=finish, parse_int=str, parse_float=str, parse_constant=str
    )
    text, at, gap = "\n".join(line.text for line in lines), 0, re.compile(r"\S")
    while token := gap.search(text, at):
        try:
            value, at = decoder.raw_decode(text, token.start())
        except json.JSONDecodeError as error:
            line = lines[error.lineno - 1].number
            raise InputError(f"line {line} is not valid JSON: {error.msg}") from None
        yield value


def _take_settings(document: _Object, contents: Contents) -> None:
    version = _text(document, "format_version") if "format_version" in document else "1"
    if not 1 <= terms.index(version, document.line) <= FORMAT_VERSION:
        raise InputError(f"it has format_version {version}; update sdpoly to read it")
    if "series" in document:
        raise InputError("it holds the output of 'series'; verify reads that of 'coeffs'")
    # What a whole document does not name, it does not use.
    settings: dict[str, int | str] = {}
    if "format_version" in document:
        settings = {"size": "area", "weight": 1}
    for name in ("model", "lattice", "size", "weight", "duplex", "modulus"):
        if document.get(name) is None:
            continue
        text = _text(document, name)
        if name in ("model", "lattice", "size"):
            settings[name] = spelling(text.strip())
        elif (number := terms.count(text, document.line)).exponent:
            raise InputError(f"its {name} {quoted(text)} has been rounded; write it in full")
        else:
            settings[name] = int(number.digits)
    if "by" in contents.settings:  # which the rows say, and not the document
        settings["by"] = contents.settings["by"]
    if contents.terms and settings != contents.settings:
        raise InputError(
            f"line {document.line}: this document counts something else; check it apart"
        )
    contents.settings = settings


def _term(row: Any, contents: Contents) -> Term:
    if not isinstance(row, _Object):
        raise InputError('a row of its JSON is not an object such as {"area":1,"count":"1"}')
    named = [(name, key) for name, key in zip(roles_of(list(row)), row, strict=True) if name]
    roles = dict(named)
    for name, key in named:
        if row[key] != row[other := roles[name]]:
            raise InputError(
                f"line {row.line}: {quoted(key)} and {quoted(other)} mean the same, and differ;"
                " rename one"
            )
    size = next((name for name in ("half-perimeter", "perimeter") if name in roles), "area")
    if "count" not in roles or size not in roles:
        raise InputError(f'line {row.line}: an object needs "area" and "count", or "coefficients"')
    if size != "area" and contents.settings.setdefault("size", "half-perimeter") == "area":
        raise InputError(
            f"line {row.line}: a half-perimeter in a document of areas; check it apart"
        )

    second, *others = sorted(SECONDS & roles.keys()) or ["k"]
    if others or (second != "k" and contents.settings.setdefault("by", second) != second):
        raise InputError(
            f"line {row.line}: a triangle has one second index, duplex or width; keep one"
        )

    def index(name: str) -> int | None:
        return terms.index(_text(row, roles[name]), row.line) if name in roles else None

    count = terms.count(_text(row, roles["count"]), row.line)
    place = terms.halved(index(size) or 0, row.line) if size == "perimeter" else index(size)
    return Term(row.line, count, place, index(second))


def _text(row: _Object, key: str) -> str:
    value = row[key]
    if not isinstance(value, str):
        raise InputError(f"line {row.line}: {quoted(key)} is not a number or a string; mend it")
    return value
