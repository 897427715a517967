"""The command `sdpoly verify`, which checks the counts in files, or else runs the self-test."""

import json
import os
import stat
import sys
from contextlib import suppress
from typing import Any

import click

from sdpoly.cli import options
from sdpoly.cli.messages import say
from sdpoly.cli.running import Run, long_command
from sdpoly.errors import InputError
from sdpoly.formats.destination import Destination
from sdpoly.verify import INPUT_FORMATS, FileOptions, check_file

KEYS = ("outcome", "terms", "line", "message", "unchecked", "read_as")  # of a verdict in JSON


@click.command()
@click.argument(
    "files", nargs=-1, type=click.Path(readable=False, allow_dash=True), metavar="[FILE]..."
)
@click.option(
    "--input-format",
    type=options.Name(INPUT_FORMATS),
    metavar="NAME",
    help=f"Guess nothing: each FILE must be just as coeffs writes {', '.join(INPUT_FORMATS[:-1])}"
    f" or {INPUT_FORMATS[-1]}.",
)
@options.degree("Demand every term up to size N.", bare=False)
@options.size("--from", "start", "M", 0, "The terms start at size M.")
@click.option(
    "--column", metavar="NAME", help="The column of counts: its name, or its number from 1."
)
@click.option("--strict", is_flag=True, help="Fail if any number in a FILE was not checked.")
@options.together(options.offset, options.counting)
@click.option(
    "-f",
    "--format",
    "form",
    type=options.Name(["text", "json"]),
    help="Print each verdict as text, or as JSON.",
)
@long_command
def verify(
    run: Run,
    files: tuple[str, ...],
    input_format: str | None,
    degree: int | None,
    start: int | None,
    offset: int | None,
    column: str | None,
    strict: bool,
    form: str | None,
    **asked: Any,
) -> int:
    """Check each FILE of terms, or the program itself.

    In a script, give --input-format and --degree. Every character of FILE must then belong to that
    format, and every term must be there. "-" is standard input.

    Without --input-format, the layout is worked out. FILE may then also be a spreadsheet, a log, a
    series from an algebra system, or an OEIS entry. Every number in it is checked, or is an index
    or a setting, or is named as not checked.

    The other options say what FILE counts, where it does not say so itself.

    Exit 0 means that all agrees, 1 that something does not, and 2 that a FILE could not be read.

    \b
    Examples:
      sdpoly verify
      sdpoly verify counts.csv --input-format csv --degree 320
      echo 1, 2, 6, 19, 63 | sdpoly verify -
    """
    given = options.given(asked)
    if not files:
        if (
            given
            or strict
            or {start, degree, offset, column, input_format} != {None}
            or form == "json"
        ):
            raise InputError("those options describe a FILE; name one, or - for standard input")
        return _self_test(run)

    file_options = FileOptions(given, start, degree, offset, column, strict, input_format)
    code, files = 0, tuple(name for file in files for name in _expanded(file))
    for file in files:
        label = f"{file if file.isprintable() else repr(file)}: " if len(files) > 1 else ""
        try:
            verdict = check_file(file, file_options, run.working)
        except InputError as error:
            if form != "json" and len(files) == 1:
                raise
            code = 2
            found = {
                "outcome": "unreadable",
                "terms": 0,
                "line": error.line,
                "message": error.with_flags(),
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


def _expanded(file: str) -> list[str]:
    """List the files that a pattern such as *.csv names on Windows, whose shells leave that undone.

    click could expand every argument, but it would then take 10**3 for a pattern too.
    """
    if sys.platform != "win32" or not set(file) & set("*?"):
        return [file]
    from glob import glob

    return sorted(glob(file.replace("[", "[[]"))) or [file]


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
    """Tell whether standard input has data, without reading what a later command may need."""
    with suppress(OSError):
        status = os.fstat(0)
        if stat.S_ISREG(status.st_mode):
            return status.st_size > os.lseek(0, 0, os.SEEK_CUR)
        if os.isatty(0):
            return False
        if sys.platform == "win32":
            import ctypes
            import msvcrt

            pipe, waiting = ctypes.c_void_p(msvcrt.get_osfhandle(0)), ctypes.c_ulong()
            ctypes.windll.kernel32.PeekNamedPipe(pipe, None, 0, None, ctypes.byref(waiting), None)
            return waiting.value > 0
        import fcntl
        import termios

        return any(fcntl.ioctl(0, termios.FIONREAD, bytes(4)))
    return False
