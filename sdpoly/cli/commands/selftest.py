"""Define `sdpoly selftest`, which checks the program itself."""

import click

from sdpoly.cli import sections
from sdpoly.cli.running import Run, long_command
from sdpoly.formats.destination import Destination


@click.command(cls=sections.Command)
@long_command
def selftest(run: Run) -> int:
    """Check the program itself, in a few seconds.

    The paper's printed terms and constants are compared with computed ones, and so is each way of
    counting with the others. Any failure gives exit 1.

    \b
    Examples:
      sdpoly selftest
    """
    from sdpoly.selftest import checks  # which imports every engine

    failed = False
    with Destination(None).open() as out, run.working(bar=False):
        for passed, description in checks.run():
            print(f"{'ok' if passed else 'FAIL':<4} {description}", file=out, flush=True)
            failed |= not passed
    return int(failed)
