"""--format, --output and --no-header: which format, and where to."""

import os
import re
from collections.abc import Sequence
from typing import Any

import click

from sdpoly.cli.options import Decorator, together
from sdpoly.errors import InputError
from sdpoly.formats.writing import report as machine
from sdpoly.formats.writing.destination import Destination

FORMATS = ("table", *machine.WRITERS)
WITHOUT_BFILE = tuple(name for name in FORMATS if name != "bfile")  # which holds one sequence


def file(text: str = "Write FILE, whole or not at all.", required: bool = False) -> Decorator[Any]:
    kind = click.Path(readable=False)
    return click.option(
        "-o", "--output", "path", type=kind, required=required, metavar="FILE", help=text
    )


def format_option(formats: Sequence[str], default: str) -> Decorator[Any]:
    text = f"{', '.join(formats)}. Default: by the extension of -o, else {default}."
    return click.option(
        "-f", "--format", "form", type=click.Choice(formats), metavar="NAME", help=text
    )


def options(formats: Sequence[str]) -> Decorator[Any]:
    return together(
        format_option(formats, "table on a terminal, else csv"),
        file(),
        click.option("--no-header", is_flag=True, help="Leave out the line of column names."),
    )


def extension(path: str | None) -> str:
    """The format that a file's name asks for, if any."""
    name = os.path.basename(path or "").lower()
    if re.fullmatch(r"b[0-9]+\.txt", name):
        return "bfile"
    suffix = os.path.splitext(name)[1][1:]
    return {"ndjson": "jsonl", "tab": "tsv"}.get(suffix, suffix)


class Output:
    """Make it before the work starts, so that a bad path is reported first."""

    def __init__(
        self, form: str | None, path: str | None, no_header: bool, formats: Sequence[str] = FORMATS
    ) -> None:
        self._destination, self._header = Destination(path), not no_header
        usual = "table" if self._destination.is_terminal else "csv"
        self.format = form or (extension(path) if extension(path) in FORMATS else usual)
        if self.format not in formats:
            raise InputError(f"this command writes no b-file; give --format {'|'.join(formats)}")

    def write(self, report: machine.Report) -> None:
        with self._destination.open() as out:
            if self.format == "table":
                from sdpoly.formats.writing import table  # rich is slow to import

                table.write(report, out, self._header)
            else:
                machine.write(report, self.format, out, self._header)
