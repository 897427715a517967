"""Define `sdpoly coeffs`, which prints the count for every size."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import click
from gmpy2 import mpz

from sdpoly import counting
from sdpoly.cli import options, output, sections, weights
from sdpoly.cli.messages import say
from sdpoly.cli.running import Run, long_command
from sdpoly.counting import forecast
from sdpoly.errors import InputError
from sdpoly.formats.report import BATCH_BITS, Record, Report, as_grid, in_decimal, indexed
from sdpoly.request import Request

DEGREE = 20
OEIS_DIGITS = 1000  # the most that it wants in a term of a b-file


@click.command(cls=sections.Command)
@options.degree(f"Count every size up to N. Default: {DEGREE}.")
@options.start
@options.together(
    options.family,
    options.by,
    options.duplex,
    weights.whole,
    options.modulus,
    options.engine,
    output.options(output.FORMATS),
    click.option("--grid", is_flag=True, help="With --by, print one row for each size."),
    options.offset,
)
@long_command
def coeffs(
    run: Run,
    degree: int | None,
    start: int | None,
    grid: bool,
    offset: int | None,
    form: str | None,
    path: str | None,
    no_header: bool,
    **asked: Any,
) -> None:
    """Count the polyominoes of each area.

    \b
    Examples:
      sdpoly coeffs --degree 320
      sdpoly coeffs 12 --by duplex --format polynomial
      sdpoly coeffs 8 --by half-perimeter --grid
      sdpoly coeffs --degree 1e3 --format bfile
      sdpoly coeffs -n 30 --model simplex-multiplex --lattice hex
    """
    request = Request(degree or DEGREE, **options.given(asked))
    if degree is None:
        request = replace(request, degree=forecast.usable_degree(request))
    if request.degree < request.first:
        raise InputError(f"one cell has half-perimeter {request.first}; give a --degree from that")
    options.require_start(start, request.degree)
    out, first = output.Output(form, path, no_header), max(start or 1, request.first)
    _require_form(out, request, first, grid, offset)
    with run.working():
        found = counting.triangle(request) if request.by else counting.sequence(request)
    report = _report(request, found, first, grid)._replace(offset=offset)
    out.write(_as_shown(report, request, found[first:], out.format, grid))

    if degree is None and request.degree < DEGREE:
        say(f"warning: stopped at {request.degree}, as larger sizes take long; see --degree")
    if out.format == "bfile" and (index := _first_too_long(report)) is not None:
        run.hint(f"note: index {index!s} is the first past the OEIS's {OEIS_DIGITS:,} digits")


def _require_form(
    out: output.Output, request: Request, first: int, grid: bool, offset: int | None
) -> None:
    """Refuse, before any work is done, a form of output that cannot hold the answer."""
    if offset is not None and out.format != "bfile":
        raise InputError("--offset is the first index of a b-file; give --format bfile")
    if grid and not request.by:
        raise InputError("--grid lays out a triangle; give --by too, as in --by duplex")
    if grid and out.format not in output.GRIDS:
        raise InputError(f"{out.format} has no grid; give --format {'|'.join(output.GRIDS)}")
    if out.format == "xlsx":
        counting.cost(request)  # a refusal of the request itself comes first
        rows_needed = request.degree - first + 1 if grid else forecast.entries(request, first)
        out.expect(rows_needed, forecast.digits(request))


def _report(request: Request, found: list[Any], first: int, grid: bool) -> Report:
    """Return a report with one record for each count, from the size `first` on."""
    lowest = request.first_entry

    def rows() -> Iterator[Record]:
        for n in range(first, request.degree + 1):
            entry = found[n]
            if grid and len(entry) <= lowest:
                yield n, lowest, ""  # a size that no polyomino has
            elif request.by:
                yield from ((n, k, entry[k]) for k in range(lowest, len(entry)))
            else:
                yield n, entry

    size = request.size.replace("-", "_")
    columns = (size, request.statistic.column, "count") if request.by else (size, "count")
    return Report(output.about(request, request.degree), columns, rows)


def _as_shown(report: Report, request: Request, found: list[Any], form: str, grid: bool) -> Report:
    """Return the report with its long counts in decimal, and as a grid if one is asked for."""
    rows = report.rows
    if form not in output.LAID_OUT and _is_long(found):
        report = report._replace(rows=lambda: in_decimal(rows()))
    if not grid:
        return report
    lowest = request.first_entry
    return as_grid(report, lowest, max(1, max(map(len, found)) - lowest))


def _first_too_long(report: Report) -> mpz | None:
    """Return the index of a b-file's first term that is too long for the OEIS, or None."""
    bound = mpz(10) ** OEIS_DIGITS
    return next((mpz(index) for index, count in indexed(report) if abs(mpz(count)) >= bound), None)


def _is_long(found: list[Any]) -> bool:
    """Tell whether writing these counts, or rows of them, in decimal is worth a second process."""
    last = found[-1] if isinstance(found[-1], list) else found[-1:]
    bits = int(max(last).bit_length())
    return bits > 1000 and len(found) * len(last) * bits > 7 * BATCH_BITS
