"""Read JSON: what sdpoly writes, records, an object with one array, or one from size to count."""

import json
import re
from collections.abc import Iterator
from io import StringIO
from typing import Any, NamedTuple

from sdpoly.errors import InputError
from sdpoly.formats import FORMAT_VERSION
from sdpoly.models.statistics import STATISTICS
from sdpoly.models.weights import Weights
from sdpoly.verify.options import FileOptions
from sdpoly.verify.reader import columns, lists, numbers
from sdpoly.verify.reader.brackets import DEEPEST
from sdpoly.verify.reader.fields import Row
from sdpoly.verify.reader.lists import Cell, Inner, Item
from sdpoly.verify.terms import Reading, quoted

# {"key": or [{"key": after any comments
OPENING = re.compile(r'(?:\s*#.*\n)*\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:')
_COMMENTS = re.compile(r"(?:\s*#.*\n)*")  # lines that start with #
_SCALAR = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|[^\s\[\]{},:"]+')  # "key":, "63" or 63
_SPACE = re.compile(r"\s*")
_NAMES = ("model", "lattice", "size")  # the settings that are words


class Object(NamedTuple):
    """The keys and values of an object. A dict would lose a key that comes twice."""

    line: int
    keys: tuple[str, ...]
    values: tuple[Any, ...]


def read(text: str, options: FileOptions) -> Reading:
    """Read a text that has one value in JSON, or a record on each line."""
    comments = _COMMENTS.match(text)[0]  # type: ignore[index]
    values = list(_values("\n" * comments.count("\n") + text[len(comments) :]))
    if not values:
        return lists.flat([], options)
    if len(values) == 1 and isinstance(only := values[0], Inner):
        return _array(only.items, options)
    if len(values) == 1 and isinstance(only, Object):
        if all(map(numbers.is_number, only.keys)):
            pairs = zip(only.keys, map(_as_cell, only.values), strict=True)
            terms = [numbers.term(*count, numbers.index(count.line, n)) for n, count in pairs]
            return lists.from_pairs(terms, options, "an object from size to count")
        if any(isinstance(value, Inner) for value in only.values):
            return _document(only, options)
    return _records(values, options)


def _values(text: str) -> Iterator[Any]:
    """Yield each outermost value, in which a number or a string is a Cell that knows its line."""
    # Numbers stay as text, since they may be too long for an int or a float.
    decoder = json.JSONDecoder(
        parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_unzipped
    )
    # `json` tells no positions, so the scalars are found again, in the same order.
    texts = enumerate(StringIO(text), 1)
    lines = (number for number, line in texts for found in _SCALAR.findall(line) if not found)
    line = 1

    def placed(value: Any, depth: int) -> Any:
        nonlocal line
        if depth > DEEPEST:
            raise RecursionError
        if isinstance(value, list):
            for i, item in enumerate(value):  # in place, so that no record is held twice
                value[i] = placed(item, depth + 1)
            return Inner(value[0].line if value else line, value)
        if isinstance(value, tuple):
            keys, items = value[0], tuple(placed(item, depth + 1) for item in value[1])
            return Object(items[0].line if items else line, keys, items)
        line = next(lines, line)
        return Cell(line, value.strip() if isinstance(value, str) else json.dumps(value))

    end = 0
    while (start := _SPACE.match(text, end).end()) < len(text):  # type: ignore[union-attr]
        try:
            value, end = decoder.raw_decode(text, start)
            yield placed(value, 0)
        except json.JSONDecodeError as error:
            fault = f"it stops being JSON at column {error.colno}; mend it there"
            raise InputError.at_line(error.lineno, fault) from None
        except RecursionError:
            raise InputError.at_line(line, "its brackets nest too deeply; flatten it") from None


def _unzipped(pairs: list[tuple[str, Any]]) -> tuple[tuple[Any, ...], ...]:
    return tuple(zip(*pairs, strict=True)) or ((), ())


def _array(items: list[Any], options: FileOptions) -> Reading:
    if items and isinstance(items[0], Object):
        return _records(items, options)
    return lists.read([_as_item(item) for item in items], options)


def _records(records: list[Any], options: FileOptions) -> Reading:
    """Read objects as the rows of a table, whose columns are named by their keys."""
    places: dict[str, int] = {}
    rows = []
    records.reverse()
    while records:  # each is let go once it is a row
        record = records.pop()
        if not isinstance(record, Object):
            fault = 'a record should be here; write it as {"area":5,"count":"63"}'
            raise InputError.at_line(record.line, fault)
        cells = {key: _as_cell(value) for key, value in _members(record).items()}
        if not places:
            places = {key: i for i, key in enumerate(cells)}
        elif cells.keys() != places.keys():
            fault = "its keys are not those of the first record; give them all the same"
            raise InputError.at_line(record.line, fault)
        line = cells.get("count", record).line
        rows.append(Row(line, [cells[key].text for key in places]))
    reading = columns.read([columns.Table(rows[0].line, [*places], rows)], options)
    return reading._replace(read_as=reading.read_as.replace("a table", "records"))


def _document(document: Object, options: FileOptions) -> Reading:
    """Read an object's one array. If sdpoly wrote the object, it also says what is counted."""
    members, degree = _members(document), 0
    if "format_version" in members:
        degree = numbers.index(*_as_cell(members.pop("degree", Cell(document.line, "0"))))
        options = options.stating(document.line, **_settings(members))
    numbered = [key for key, value in members.items() if _has_digit(value)]
    arrays = [key for key in numbered if isinstance(members[key], Inner)]
    if len(arrays) > 1:
        fault = f"{quoted(arrays[1])} is a second array of numbers; take out all but the counts"
        raise InputError.at_line(members[arrays[1]].line, fault)
    reading = _array(members[arrays[0]].items if arrays else [], options)
    others = [f"key {quoted(key)}" for key in numbered if key not in arrays]
    if degree and reading.terms:
        if (last := max(reading.terms, key=lambda term: term.n)).n > degree:
            fault = "this size is past the document's degree; mend one of them"
            raise InputError.at_line(last.line, fault)
        reading = reading._replace(sizes=range(min(x.n for x in reading.terms), degree + 1))
    return reading._replace(set_aside=[*others, *reading.set_aside])


def _settings(members: dict[str, Any]) -> dict[str, Any]:
    """Take out of a document's members all that says what it counts."""
    version = _as_cell(members.pop("format_version"))
    if numbers.whole(version.text) != (FORMAT_VERSION, 0):
        fault = f"it has format_version {quoted(version.text)}; update sdpoly"
        raise InputError.at_line(version.line, fault)

    def number(key: str, default: int | None) -> Any:
        return (
            int(numbers.term(*_as_cell(members.pop(key)), 0).value) if key in members else default
        )

    names = {key: _as_cell(members.pop(key)).text for key in _NAMES if key in members}
    weights = Weights(*(number(by.weight_column, 1) for by in STATISTICS.values()))
    others = {key: number(key, None) for key in ("duplex", "modulus")}
    return {"size": "area", **names, "weights": weights, **others}


def _members(found: Object) -> dict[str, Any]:
    members = {}
    for key, value in zip(found.keys, found.values, strict=True):
        if key.lower() in members:
            fault = f"the key {quoted(key)} comes twice; take one out"
            raise InputError.at_line(value.line, fault)
        members[key.lower()] = value
    return members


def _as_item(value: Any) -> Item:
    if isinstance(value, Inner):
        return Inner(value.line, [_as_item(item) for item in value.items])
    return _as_cell(value)


def _as_cell(value: Any) -> Cell:
    """Return a scalar, or refuse an array or an object that has a number where it is not read."""
    if isinstance(value, Cell):
        return value
    if _has_digit(value):
        raise InputError.at_line(value.line, "one number should be here; take out the brackets")
    return Cell(value.line, "[]")


def _has_digit(value: Any) -> bool:
    if isinstance(value, Cell):
        return numbers.has_digit(value.text)
    return any(map(_has_digit, value.items if isinstance(value, Inner) else value.values))
