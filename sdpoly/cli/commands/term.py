"""Define `sdpoly term`, which prints the count for one size."""

from dataclasses import replace
from typing import Any

import click

from sdpoly import counting
from sdpoly.cli import options, output, sections, weights
from sdpoly.cli.running import Run, long_command
from sdpoly.counting import forecast
from sdpoly.errors import InputError
from sdpoly.formats.report import Report
from sdpoly.request import Request

FORMATS = ("terms", *output.ANY_TABLE, "bfile")


# Unknown options pass, so that "term -3" is told what N takes.
@click.command(cls=sections.Command, context_settings={"ignore_unknown_options": True})
@options.degree("The size, which may also be given bare.")
@options.together(options.family, options.duplex, weights.whole, options.modulus, options.engine)
@output.options(FORMATS, "terms, which is the bare number")
@long_command
def term(
    run: Run, degree: int | None, form: str | None, path: str | None, no_header: bool, **asked: Any
) -> None:
    """Count the polyominoes of size N alone.

    \b
    Examples:
      sdpoly term 1000
      sdpoly term 1e4 --mod 1000000007
      sdpoly term 8 --duplex 2
    """
    if degree is None:
        raise InputError("give the size N, as in 'sdpoly term 100'")
    request = Request(degree, **options.given(asked))
    out = output.Output(form, path, no_header, FORMATS, default="terms")
    if out.format == "xlsx":
        counting.cost(replace(request, task="term"))
        out.expect(1, forecast.digits(request))
    with run.working():
        count = counting.term(request)
    out.write(
        Report(
            output.about(request, degree),
            (request.size.replace("-", "_"), "count"),
            lambda: [(degree, count)],
        )
    )
