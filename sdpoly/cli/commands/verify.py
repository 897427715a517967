"""Define `sdpoly verify`, which checks the counts in files."""

import json
import sys
from typing import Any

import click

from sdpoly.cli import options, sections, weights
from sdpoly.cli.running import Run, long_command
from sdpoly.errors import InputError
from sdpoly.formats.destination import Destination
from sdpoly.verify.options import INPUT_FORMATS, FileOptions

KEYS = ("outcome", "terms", "line", "message", "unchecked", "read_as")  # of a verdict in JSON


@click.command(cls=sections.Command)
@click.argument(
    "files", nargs=-1, type=click.Path(readable=False, allow_dash=True), metavar="FILE..."
)
@click.option(
    "--input-format",
    type=options.Name([*INPUT_FORMATS]),
    metavar="NAME",
    help=f"The form of each FILE: {', '.join(INPUT_FORMATS)}. It implies --strict.",
)
@options.degree("Demand every term up to size N.", bare=False)
@options.size("--from", "start", "M", 0, "The terms start at size M.")
@click.option(
    "--column", metavar="NAME", help="The column of counts: its name, or its number from 1."
)
@click.option("--strict", is_flag=True, help="Fail if any number in a FILE was not checked.")
@click.option("--allow-gaps", is_flag=True, help="Check only the counts that are there.")
@click.option("--grid", is_flag=True, help="A table with no header has a size and then its row.")
@options.together(
    options.offset,
    options.family,
    options.by,
    options.duplex,
    weights.whole,
    options.modulus,
    options.engine,
)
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
    allow_gaps: bool,
    grid: bool,
    form: str | None,
    **asked: Any,
) -> int:
    """Check the counts in each FILE, or in - for standard input.

    A FILE may be a table, a workbook, a b-file, a log with one kind of line, a list, a series, JSON
    or an OEIS entry. The options of coeffs say what it counts, where it does not say so itself.

    Exit 0 means that every count is right, that none is missing, and that nothing which could be a
    count was left unread. Give --degree, so that a file which stops early fails too. Exit 1 means
    that something is amiss, and 2 that a FILE could not be read.

    \b
    Examples:
      sdpoly verify counts.csv --degree 320
      sdpoly verify b001169.txt --model column-convex
      echo 1, 2, 6, 19, 63 | sdpoly verify -
    """
    from sdpoly.verify.files import check_file  # which is slow to import

    if not files:
        raise InputError(
            "name a FILE to check, or - for standard input; to check the program itself, type"
            " 'sdpoly selftest'"
        )
    file_options = FileOptions(
        options.given(asked), start, degree, offset, column, input_format, strict, allow_gaps, grid
    )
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
            code = max(code, int(not verdict))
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
