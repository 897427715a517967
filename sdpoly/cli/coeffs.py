"""sdpoly coeffs"""

from collections.abc import Iterator
from typing import Any

import click
from gmpy2 import mpz

from sdpoly import counting
from sdpoly.cli import options, output
from sdpoly.cli.running import Run, long_command
from sdpoly.errors import InputError
from sdpoly.formats.writing.report import Report, Row, Value
from sdpoly.request import FIRST_ENTRY, Request


@click.command()
@options.degree(20, "Sizes up to N.")
@options.size("--from", "start", "M", 1, "Start at size M.")
@options.counting
@output.options(output.FORMATS)
@long_command
def coeffs(
    run: Run, start: int | None, form: str | None, path: str | None, no_header: bool, **asked: Any
) -> None:
    """Count the polyominoes of each area.

    \b
    Examples:
      sdpoly coeffs --degree 320
      sdpoly coeffs --degree 12 --by duplex
      sdpoly coeffs --degree 1e3 --format bfile
      sdpoly coeffs -n 30 --model simplex-multiplex --lattice hex
    """
    request = Request(**options.given(asked))
    if request.degree < request.first:
        raise InputError(f"one cell has half-perimeter {request.first}; give a --degree from that")
    if start and start > request.degree:
        raise InputError("--from is past --degree; lower the first, or raise the second")
    out = output.Output(form, path, no_header)
    with run.working():
        found = counting.triangle(request) if request.by else counting.sequence(request)

    def rows() -> Iterator[Row]:
        for n in range(max(start or 1, request.first), request.degree + 1):
            entry = found[n]
            if request.by:
                yield from ((n, k, entry[k]) for k in range(FIRST_ENTRY[request.by], len(entry)))
            else:
                yield n, entry

    size = request.size.replace("-", "_")
    columns = (size, request.by, "count") if request.by else (size, "count")
    out.write(Report(_about(request), columns, rows))


def _about(request: Request) -> dict[str, Value]:
    about: dict[str, Value] = {"model": request.model, "lattice": request.lattice}
    if request.size != "area":
        about["size"] = request.size
    about["degree"] = request.degree
    if request.weight != 1:
        about["weight"] = mpz(request.weight)
    if request.duplex is not None:
        about["duplex"] = request.duplex
    if request.modulus:
        about["modulus"] = mpz(request.modulus)
    return about
