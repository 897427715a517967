"""Get the text out of a file, which may be compressed or be a workbook."""

import gzip
import warnings
import zlib
from collections.abc import Iterable, Iterator
from functools import partial
from io import BufferedIOBase, BytesIO
from typing import Any, NamedTuple
from zipfile import ZipFile

import webencodings

from sdpoly.errors import InputError, SdpolyError
from sdpoly.runtime import extras
from sdpoly.verify.reader import limits, numbers
from sdpoly.verify.terms import quoted

GZIP, ZIP = b"\x1f\x8b", b"PK\x03\x04"  # how such files start
CHUNK = 2**20  # bytes


class Text(NamedTuple):
    """The text of a file, or a sheet of a workbook with a tab between each two cells."""

    content: str
    is_sheet: bool = False
    set_aside: tuple[str, ...] = ()  # the other sheets that have a digit


def load(file: BufferedIOBase) -> bytes:
    """Read all of a file, or raise LimitError if it is too large."""
    if file.seekable():
        here = file.tell()
        limits.require_bytes(file.seek(0, 2) - here)
        file.seek(here)
    return _gathered(_chunks(file))


def text_of(data: bytes) -> Text:
    r"""Return the text that the bytes hold, with \n at the end of each line."""
    if data.startswith(GZIP):
        try:
            data = _gathered(_chunks(gzip.GzipFile(fileobj=BytesIO(data))))
        except (OSError, EOFError, zlib.error):
            raise InputError("its gzip data is damaged or cut short; get the file again") from None
    if data.startswith(ZIP):
        return _sheet_of_counts(_sheets(data))
    # Every legacy code page has the digits where ASCII does, so what is replaced changes no count.
    text, _ = webencodings.decode(data, "utf-8")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError.at_line(line, "it is not text; unpack it, or save it as CSV in UTF-8")
    return Text(text)


def _chunks(file: BufferedIOBase) -> Iterator[bytes]:
    return iter(partial(file.read1, CHUNK), b"")  # `read` would swallow a terminal's first Ctrl-D


def _gathered(chunks: Iterable[bytes]) -> bytes:
    data, most = bytearray(), limits.most_bytes()
    for chunk in chunks:
        data += chunk
        if len(data) > most:
            limits.require_bytes(len(data))
    return bytes(data)


def _sheets(data: bytes) -> dict[str, str]:
    """Return the text of each sheet of a workbook, by its name."""
    try:
        limits.require_bytes(sum(member.file_size for member in ZipFile(BytesIO(data)).infolist()))
        extras.require("xlsx")
        from openpyxl import load_workbook

        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no counts
            # openpyxl gives either the saved values or the formulas.
            values = load_workbook(BytesIO(data), read_only=True, data_only=True)
            formulas = load_workbook(BytesIO(data), read_only=True)
            pairs = zip(values.worksheets, formulas.worksheets, strict=True)
            return {pair[0].title: _gathered(_lines(*pair)).decode() for pair in pairs}
    except (SdpolyError, MemoryError):
        raise
    except Exception:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError("it is an archive, or a damaged workbook; save it as CSV") from None


def _lines(values: Any, formulas: Any) -> Iterator[bytes]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # what a file says of its own size may leave rows out
    for cells, typed in zip(values.rows, formulas.values, strict=True):
        fields = []
        for cell, entry in zip(cells, typed, strict=True):
            # A formula that never ran is shown as it was typed, or it would pass for a blank.
            value = entry if cell.value is None and cell.data_type == "n" else cell.value
            fields.append("" if value is None else " ".join(str(value).replace('"', " ").split()))
        yield ("\t".join(fields) + "\n").encode()


def _sheet_of_counts(sheets: dict[str, str]) -> Text:
    """Choose the one sheet that has a table of numbers, and name the others that have a digit."""
    numbered = [name for name, text in sheets.items() if numbers.has_digit(text)]
    tables = [name for name in numbered if _has_table(sheets[name])] or numbered[:1]
    if len(tables) > 1:
        both = " and ".join(map(quoted, tables[:2]))
        raise InputError(f"the sheets {both} both have tables of numbers; save each by itself")
    others = (f"sheet {quoted(name)}" for name in numbered if name not in tables)
    return Text(sheets[tables[0]] if tables else "", True, tuple(others))


def _has_table(sheet: str) -> bool:
    """Tell whether two numbers stand side by side, or each stands alone in its row."""
    alone = 0
    for line in sheet.split("\n"):
        found = [numbers.is_number(field) for field in line.split("\t") if field]
        alone += found == [True]
        if sum(found) > 1 or alone > 1:
            return True
    return False
