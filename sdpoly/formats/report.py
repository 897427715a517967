"""Describe rows of output as a `Report`, and write them in the formats that programs read."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby
from typing import NamedTuple, TypeAlias

from gmpy2 import mpz

from sdpoly.formats import FORMAT_VERSION
from sdpoly.models.statistics import BY_COLUMN
from sdpoly.runtime import processes

# An int is an index, and a number in JSON. An mpz is a count, and a string in JSON: readers round
# numbers past 2^53. Unlike an int, an mpz also prints at any length.
Value: TypeAlias = int | mpz | str | bool
Record = tuple[Value, ...]

BATCH_BITS = 1 << 21


class Report(NamedTuple):
    """Rows to be written in any format, with what some formats need to know about them."""

    about: Mapping[str, Value]  # what a JSON document says before its rows
    columns: tuple[str, ...]
    rows: Callable[[], Iterable[Record]]
    key: str | None = "coefficients"  # where JSON has the rows; None if `about` says it all
    offset: int | None = None  # the first index of a b-file, where it is not the usual one
    is_grid: bool = False  # each row is a size or a name, and then values that may be printed apart
    labels: int = 1  # the first columns, which each part of a grid repeats
    is_flush_left: bool = False  # its columns are aligned on the left, as words are
    is_prose: bool = False  # it has sentences, which must wrap


def as_grid(report: Report, first: int, across: int) -> Report:
    """Lay a triangle out with a row for each size, and `across` columns for k from `first` on."""

    def rows() -> Iterator[Record]:
        for size, entries in groupby(report.rows(), key=lambda row: row[0]):
            counts = [count for _, _, count in entries]
            yield size, *counts, *[""] * (across - len(counts))

    names = (f"k={k}" for k in range(first, first + across))
    return report._replace(columns=(report.columns[0], *names), rows=rows, is_grid=True)


def in_blocks(report: Report, widths: Sequence[float], room: float, gap: float) -> Iterator[Report]:
    """Split a grid into parts that each fit the room, and each start with its labels.

    A column takes its width and the `gap`.
    """

    def part(block: list[int]) -> Report:
        def rows() -> Iterator[Record]:
            cut = (tuple(row[c] for c in block) for row in report.rows())
            return (row for row in cut if any(x != "" for x in row[report.labels :]))

        return report._replace(columns=tuple(report.columns[c] for c in block), rows=rows)

    block = [*range(report.labels)]
    for c in range(report.labels, len(widths)):
        if block[report.labels :] and sum(widths[x] + gap for x in [*block, c]) > room:
            yield part(block)
            block = block[: report.labels]
        block.append(c)
    yield part(block)


def in_decimal(rows: Iterable[Record]) -> Iterator[Record]:
    """Return the rows with their counts written in decimal, sharing that among the cores."""

    def spell(batch: list[Record]) -> list[Record]:
        return [(*row[:-1], str(row[-1])) for row in batch]

    def batches() -> Iterator[list[Record]]:
        batch, bits = [], 0
        for row in rows:
            batch.append(row)
            bits += mpz(row[-1] or 0).bit_length() + 200  # a row costs something, however short
            if bits > BATCH_BITS:
                yield batch
                batch, bits = [], 0
        yield batch

    return chain.from_iterable(processes.share(spell, batches(), most=8))


def as_text(value: Value) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def json_value(value: Value) -> str:
    """Write a value in JSON, where a count is a string, and a number may have any length."""
    if isinstance(value, bool | str):
        from json import dumps  # which a run that writes no JSON need not import

        return dumps(value)
    return str(mpz(value)) if isinstance(value, int) else f'"{value!s}"'


def json_members(items: Iterable[tuple[str, Value]]) -> str:
    return ",".join([f'"{name}":{json_value(value)}' for name, value in items])


def json_document(
    about: Mapping[str, Value], key: str | None, items: Iterable[str]
) -> Iterator[str]:
    """Yield the pieces of a JSON object that has `about`, and then the items under `key`."""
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
            yield separator.join([_field(value, separator) for value in row]) + "\n"

    return lines


def _field(value: Value, separator: str) -> str:
    """Write a value as a field, in quotation marks if it has a separator or such a mark."""
    if not isinstance(value, str):
        return as_text(value)
    needs_quotes = separator in value or '"' in value
    return '"' + value.replace('"', '""') + '"' if needs_quotes else value


def _objects(report: Report) -> Iterator[str]:
    return (
        "{" + json_members(zip(report.columns, row, strict=True)) + "}" for row in report.rows()
    )


def _json(report: Report, header: bool) -> Iterator[str]:
    return json_document(report.about, report.key, _objects(report))


def _jsonl(report: Report, header: bool) -> Iterator[str]:
    return (line + "\n" for line in _objects(report)) if report.key else _json(report, header)


def indexed(report: Report) -> Iterator[tuple[Value, Value]]:
    """Yield each index and count as a b-file has them. A triangle is flattened."""
    by_size = len(report.columns) == 2 and report.offset is None
    for place, row in enumerate(report.rows(), 1 if report.offset is None else report.offset):
        yield row[0] if by_size else place, row[-1]


def _bfile(report: Report, header: bool) -> Iterator[str]:
    return (f"{mpz(index)!s} {count!s}\n" for index, count in indexed(report))


def _terms(report: Report, header: bool) -> Iterator[str]:
    return (f"{row[-1]!s}\n" for row in report.rows())


def _list(report: Report, header: bool) -> Iterator[str]:
    for i, row in enumerate(report.rows()):
        yield f"{', ' if i else ''}{row[-1]!s}"
    yield "\n"


def _polynomial(report: Report, header: bool) -> Iterator[str]:
    letters = (BY_COLUMN[x].letter if x in BY_COLUMN else x for x in report.columns[1:-1])
    yield from summands(report.rows(), ["q", *letters])
    yield "\n"


def summands(rows: Iterable[Record], variables: list[str]) -> Iterator[str]:
    """Yield the signed terms of a polynomial, from rows of its powers and a coefficient."""
    signs = ("", "-")
    for *powers, count in rows:
        text = str(count)
        if (digits := text.lstrip("-")) != "0":
            factors = [
                x if e == 1 else f"{x}^{e}" for x, e in zip(variables, powers, strict=True) if e
            ]
            yield signs[text.startswith("-")] + "*".join(
                factors if factors and digits == "1" else [digits, *factors]
            )
            signs = (" + ", " - ")
    yield "" if signs[0] else "0"


WRITERS = {
    "csv": _separated(","),
    "tsv": _separated("\t"),
    "json": _json,
    "jsonl": _jsonl,
    "bfile": _bfile,
    "list": _list,
    "terms": _terms,
    "polynomial": _polynomial,
}
