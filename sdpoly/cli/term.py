"""sdpoly term"""

from typing import Any

import click

from sdpoly import counting
from sdpoly.cli import options, output
from sdpoly.cli.running import Run, long_command
from sdpoly.formats.writing.destination import Destination
from sdpoly.request import Request


# Unknown options pass, so that "term -3" is told what N takes.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("degree", type=options.Whole(1, is_size=True), metavar="N")
@options.together(options.duplex, options.weight, options.modulus, options.family, output.file())
@long_command
def term(run: Run, path: str | None, **asked: Any) -> None:
    """Count the polyominoes of area N alone.

    \b
    Examples:
      sdpoly term 1000
      sdpoly term 1e4 --mod 10^9+7
      sdpoly term 8 --duplex 2
    """
    request, destination = Request(**options.given(asked)), Destination(path)
    with run.working():
        digits = str(counting.term(request))
    with destination.open() as out:
        out.write(digits + "\n")
