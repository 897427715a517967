"""Rows of numbers, in the formats that programs read. Each is written row by row."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple, TextIO, TypeAlias

from gmpy2 import mpz

from sdpoly.formats import FORMAT_VERSION

# An int is an index, and a number in JSON. An mpz is a count, and a string in JSON: readers round
# numbers past 2^53. Unlike an int, an mpz also prints at any length.
Value: TypeAlias = int | mpz | str | bool
Row = tuple[Value, ...]


class Report(NamedTuple):
    about: Mapping[str, Value]  # what a JSON document says before its rows
    columns: tuple[str, ...]
    rows: Callable[[], Iterable[Row]]
    key: str | None = "coefficients"  # where JSON has the rows; None if `about` says it all


def write(report: Report, name: str, out: TextIO, header: bool = True) -> None:
    out.writelines(WRITERS[name](report, header))


def json_value(value: Value) -> str:
    """Strings here are the program's own names and numerals, which need no escapes."""
    if isinstance(value, bool):
        return "true" if value else "false"
    return str(mpz(value)) if isinstance(value, int) else f'"{value!s}"'


def json_members(items: Iterable[tuple[str, Value]]) -> str:
    return ",".join([f'"{name}":{json_value(value)}' for name, value in items])


def json_document(
    about: Mapping[str, Value], key: str | None, items: Iterable[str]
) -> Iterator[str]:
    """One object, with a list under `key` that has an item a line."""
    yield "{" + json_members({"format_version": FORMAT_VERSION, **about}.items())
    if key:
        yield f',"{key}":['
        for i, item in enumerate(items):
            yield f"{',' if i else ''}\n{item}"
        yield "\n]"
    yield "}\n"


def _separated(separator: str) -> Callable[[Report, bool], Iterator[str]]:
    def lines(report: Report, header: bool) -> Iterator[str]:
        if header:
            yield separator.join(report.columns) + "\n"
        for row in report.rows():
            yield separator.join(map(str, row)) + "\n"

    return lines


def _objects(report: Report) -> Iterator[str]:
    return (
        "{" + json_members(zip(report.columns, row, strict=True)) + "}" for row in report.rows()
    )


def _json(report: Report, header: bool) -> Iterator[str]:
    return json_document(report.about, report.key, _objects(report))


def _jsonl(report: Report, header: bool) -> Iterator[str]:
    return (line + "\n" for line in _objects(report)) if report.key else _json(report, header)


def _bfile(report: Report, header: bool) -> Iterator[str]:
    flattened = len(report.columns) > 2
    for place, row in enumerate(report.rows(), 1):
        yield f"{place if flattened else row[0]} {row[-1]!s}\n"


WRITERS = {
    "csv": _separated(","),
    "tsv": _separated("\t"),
    "json": _json,
    "jsonl": _jsonl,
    "bfile": _bfile,
}
