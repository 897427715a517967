"""Decide from --format, --output and --no-header how a command's output is written, and where."""

import os
import re
from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any

import click
from gmpy2 import mpz

from sdpoly.cli.options import Decorator, Name, together
from sdpoly.errors import InputError
from sdpoly.formats.destination import Destination
from sdpoly.formats.report import WRITERS, Report, Value
from sdpoly.request import Subject

# Each of these has a module of its name, which is imported when it is used.
LAID_OUT = ("table", "latex", "xlsx")
FORMATS = ("table", *WRITERS, "latex", "xlsx")
ANY_TABLE = ("table", "csv", "tsv", "json", "jsonl", "latex", "xlsx")  # the rest are for counts

EXTENSIONS = {"ndjson": "jsonl", "tab": "tsv", "tex": "latex"} | {
    name: name for name in ("table", "csv", "tsv", "json", "jsonl", "bfile", "xlsx")
}
GRIDS = ("csv", "tsv", "latex", "xlsx", "table")
ADVICE = {"oeis": "'coeffs --format bfile' for a b-file, or '--format list' for an entry's terms"}
# The extensions of files that sdpoly cannot write, or only by another command. Any other name, such
# as counts.txt or run.7, promises nothing.
PROMISING = (
    *("pdf", "ps", "eps", "png", "jpg", "jpeg", "gif", "tif", "tiff", "bmp", "webp", "svg"),
    *("ods", "odt", "xls", "xlsb", "xlsm", "numbers", "doc", "docx", "rtf", "ppt", "pptx"),
    *("md", "markdown", "rst", "htm", "html", "xml", "yml", "yaml", "toml", "ipynb", "nb"),
    *("npy", "npz", "mat", "h5", "hdf5", "nc", "pkl", "pickle", "sobj", "rds", "rda", "rdata"),
    *("parquet", "feather", "arrow", "db", "sqlite", "sqlite3", "dta", "sav"),
    *("zip", "bz2", "xz", "zst", "lz4", "7z", "rar", "tar", "tgz"),
)


def file(
    text: str = "Write to FILE, whole or not at all. A name that ends in .gz is compressed.",
    required: bool = False,
) -> Decorator[Any]:
    kind = click.Path(readable=False)
    return click.option(
        "-o", "--output", "path", type=kind, required=required, metavar="FILE", help=text
    )


def format_option(formats: Sequence[str], default: str) -> Decorator[Any]:
    text = f"One of {', '.join(formats)}. Default: as the extension of -o says, or else {default}."
    return click.option(
        "-f", "--format", "form", type=Name(formats, ADVICE), metavar="NAME", help=text
    )


def options(
    formats: Sequence[str], default: str = "table on a terminal and csv elsewhere"
) -> Decorator[Any]:
    return together(
        format_option(formats, default),
        file(),
        click.option("--no-header", is_flag=True, help="Leave out the line of column names."),
    )


def extension(path: str | None) -> str:
    """Return a path's extension before any .gz, or "bfile" for a name like b001169.txt."""
    name = os.path.basename(path or "").lower().removesuffix(".gz")
    # b001169.txt, or b-file.txt
    is_bfile = name and re.fullmatch(r"(b[0-9]+|b[-_]?file.*)\.txt", name)
    return "bfile" if is_bfile else os.path.splitext(name)[1][1:]


def chosen(
    form: str | None,
    path: str | None,
    formats: Sequence[str],
    default: str,
    extensions: Mapping[str, str] = EXTENSIONS,
) -> str:
    """Return the format that --format or else the file's name asks for, or failing those `default`.

    A name that promises something else than one of these `formats` is refused.
    """
    named = extension(path)
    if form or extensions.get(named) in formats:
        return form or extensions[named]
    if named in PROMISING or named in EXTENSIONS:
        what = "b-file" if named == "bfile" else f".{named} file"
        advice = f"name another file, or give --format {'|'.join(formats)}"
        raise InputError(f"this command writes no {what}; {advice}")
    return default


class Output:
    """Where and how a report will be written, which is checked before the work starts."""

    def __init__(
        self,
        form: str | None,
        path: str | None,
        no_header: bool,
        formats: Sequence[str] = FORMATS,
        default: str | None = None,
    ) -> None:
        self._destination, self._header = Destination(path), not no_header
        usual = "table" if self._destination.is_terminal else "csv"
        self.format = chosen(form, path, formats, default or usual)
        if self.format == "xlsx":
            from sdpoly.formats import xlsx
            from sdpoly.runtime import extras, limits

            if self._destination.is_terminal:
                raise InputError("a workbook is not text; give -o FILE.xlsx")
            extras.require("xlsx")
            click.get_current_context().with_resource(limits.beside(xlsx.MEMORY))

    def expect(self, rows: float, digits: float = 0) -> None:
        """Raise LimitError if the format cannot hold so many rows, or so long a number."""
        if self.format == "xlsx":
            from sdpoly.formats import xlsx

            xlsx.require_room(rows + self._header, digits)

    def write(self, report: Report) -> None:
        with self._destination.open() as out:
            if self.format in LAID_OUT:
                import_module(f"sdpoly.formats.{self.format}").write(report, out, self._header)
            else:
                out.writelines(WRITERS[self.format](report, self._header))


def about(subject: Subject, degree: int | None = None) -> dict[str, Value]:
    """Return what a JSON document says about the options that change its values."""
    said: dict[str, Value] = {"model": subject.model, "lattice": subject.lattice}
    if subject.size != "area":
        said["size"] = subject.size
    if degree:
        said["degree"] = degree
    said |= {by.weight_column: mpz(weight) for by, weight in subject.weights.given.items()}
    if subject.duplex is not None:
        said["duplex"] = subject.duplex
    if subject.modulus:
        said["modulus"] = mpz(subject.modulus)
    return said
