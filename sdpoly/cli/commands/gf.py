"""Define `sdpoly gf`, which prints a rational generating function."""

from typing import Any

import click

from sdpoly.cli import options, output, sections, weights
from sdpoly.cli.running import Run, long_command
from sdpoly.counting import generating
from sdpoly.formats import rational_series
from sdpoly.formats.destination import Destination
from sdpoly.request import Subject

FORMATS = ("polynomial", "latex", "json", "recurrence")


@click.command(cls=sections.Command)
@options.together(options.family, options.duplex, weights.whole)
@options.by_area(lambda _: "gf prints series by area; type 'sdpoly coeffs --size half-perimeter'")
@options.together(output.format_option(FORMATS, "polynomial"), output.file())
@long_command
def gf(run: Run, form: str | None, path: str | None, **asked: Any) -> None:
    """Print a rational generating function.

    That is possible for column-convex, cheesyM and cheesy-blocksM; for simplex-duplex with
    --duplex K; and for every model but simplex-multiplex with --duplex 1. The fraction is by area,
    in lowest terms, and proved.

    \b
    Examples:
      sdpoly gf --model column-convex
      sdpoly gf --duplex 1 --format latex
      sdpoly gf --model cheesy-blocks1 --lattice hex --format json
      sdpoly gf --model cheesy1 --format recurrence
    """
    subject = Subject(**options.given(asked))
    form = output.chosen(form, path, FORMATS, "polynomial")
    destination = Destination(path)
    with run.working():
        found = generating.function(subject)
    with destination.open() as out:
        out.write(rational_series.text(found, form, output.about(subject)))
