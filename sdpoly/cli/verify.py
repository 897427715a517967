"""sdpoly verify"""

import json
import os
import re
import stat
import sys
from contextlib import suppress
from typing import Any

import click

from sdpoly.cli import options
from sdpoly.cli.running import Run, long_command, say
from sdpoly.errors import InputError
from sdpoly.formats.destination import Destination

KEYS = ("outcome", "terms", "line", "message", "unchecked", "read_as")  # of a verdict in JSON


@click.command()
@click.argument(
    "files", nargs=-1, type=click.Path(readable=False, allow_dash=True), metavar="[FILE]..."
)
@options.degree("Demand every term up to size N.", bare=False)
@options.size("--from", "start", "M", 0, "A list, or what --degree demands, starts at size M.")
@click.option(
    "--column", metavar="NAME", help="The column of counts: its name, or its number from 1."
)
@click.option("--strict", is_flag=True, help="Exit 1 if any number in a FILE was not checked.")
@options.together(options.offset, options.counting)
@click.option(
    "-f", "--format", "form", type=options.Name(["text", "json"]), help="A line for each FILE."
)
@long_command
def verify(
    run: Run,
    files: tuple[str, ...],
    degree: int | None,
    start: int | None,
    offset: int | None,
    column: str | None,
    strict: bool,
    form: str | None,
    **asked: Any,
) -> int:
    """Check each FILE of terms, or the program itself.

    FILE may be what coeffs writes, a spreadsheet, a list such as 1, 2, 6, a series from an algebra
    system, or an OEIS entry; "-" is standard input. The options say what it counts, where it does
    not say so itself. Every number in it is checked, or is an index or a setting, or is named as
    not checked.

    Exit 0 means that all agrees, 1 that something does not, and 2 that a FILE could not be read.

    \b
    Examples:
      sdpoly verify
      sdpoly verify counts.csv --lattice hex --degree 320
      echo 1, 2, 6, 19, 63 | sdpoly verify -
    """
    given = options.given(asked)
    if not files:
        if given or strict or {start, degree, offset, column} != {None} or form == "json":
            raise InputError("those options describe a FILE; name one, or - for standard input")
        return _self_test(run)

    from sdpoly.verify.expected import Span
    from sdpoly.verify.files import check_file, check_options

    span = Span(start, degree, offset)
    check_options(given, span)
    code = 0
    for file in files:
        label = f"{file if file.isprintable() else repr(file)}: " if len(files) > 1 else ""
        try:
            verdict = check_file(file, given, span, column, strict, run.working)
        except InputError as error:
            if form != "json" and len(files) == 1:
                raise
            code = 2
            found = {
                "outcome": "unreadable",
                "terms": 0,
                "line": _line(error),
                "message": str(error),
                "unchecked": [],
                "read_as": "",
            }
        else:
            code = max(code, int(not verdict.ok))
            found = {key: getattr(verdict, key) for key in KEYS}
            for note in verdict.notes:
                run.hint(f"{label}note: {note}")
        with Destination(None).open() as out:
            if form == "json":
                print(json.dumps({"file": file, **found}, separators=(",", ":")), file=out)
            else:
                print(f"{label}{found['message']}", file=out)
    return code


def _line(error: InputError) -> int | None:
    """The reader's own message, before the file's name is added, starts with its line."""
    named = re.match(r"line ([0-9]+)", str(error.__cause__))
    return int(named[1]) if named else None


def _self_test(run: Run) -> int:
    from sdpoly import selftest

    failed = False
    with Destination(None).open() as out, run.working(bar=False):
        for passed, description in selftest.run():
            print(f"{'ok' if passed else 'FAIL':<4} {description}", file=out, flush=True)
            failed |= not passed
    if _input_is_waiting():  # asked last, when a slow writer has had its time
        say("warning: that was the self-test; to check the waiting input, run 'sdpoly verify -'")
    return int(failed)


def _input_is_waiting() -> bool:
    """Found without reading any, which may be meant for a later command of a script."""
    with suppress(OSError):
        status = os.fstat(0)
        if stat.S_ISREG(status.st_mode):
            return status.st_size > os.lseek(0, 0, os.SEEK_CUR)
        if sys.platform != "win32" and not os.isatty(0):
            import fcntl
            import termios

            return any(fcntl.ioctl(0, termios.FIONREAD, bytes(4)))
        return status.st_size > 0
    return False
