"""sdpoly verify"""

from typing import Any

import click

from sdpoly.cli import options
from sdpoly.cli.running import Run, long_command
from sdpoly.errors import InputError
from sdpoly.formats.destination import Destination


@click.command()
@click.argument("file", required=False, type=click.Path(readable=False, allow_dash=True))
@options.start("A list, or a flattened triangle, starts at size M.", least=0)
@options.counting
@long_command
def verify(run: Run, file: str | None, start: int | None, **asked: Any) -> int:
    """Check a FILE of terms, or the program itself.

    FILE may be anything that coeffs writes for programs, a spreadsheet's CSV, or a list such as
    1, 2, 6; "-" is standard input. The options say what it counts, where it does not say so itself.
    Exit 0 means that all agrees, 1 that something does not, and 2 that FILE could not be read.

    \b
    Examples:
      sdpoly verify
      sdpoly verify counts.csv --lattice hex
      echo 1, 2, 6, 19, 63 | sdpoly verify -
    """
    given = options.given(asked)
    if file is None:
        if given or start is not None:
            raise InputError("those options describe a FILE; name one, or - for standard input")
        return _self_test(run)

    from sdpoly.checks.files import check_file

    with run.working():
        verdict = check_file(file, given, start)
    for note in verdict.notes:
        run.hint(f"note: {note}")
    with Destination(None).open() as out:
        out.write(verdict.message + "\n")
    return 0 if verdict.ok else 1


def _self_test(run: Run) -> int:
    from sdpoly.checks import selftest

    failed = False
    with Destination(None).open() as out, run.working(bar=False):
        for passed, description in selftest.run():
            print(f"{'ok' if passed else 'FAIL':<4} {description}", file=out, flush=True)
            failed |= not passed
    return int(failed)
