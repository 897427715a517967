"""From a file to the bytes of its text. The limits on size apply to what a package unpacks to."""

import csv
import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from io import BufferedIOBase, BytesIO, StringIO
from itertools import islice
from typing import Any

from sdpoly.errors import InputError, LimitError, SdpolyError
from sdpoly.runtime import extras, machine
from sdpoly.runtime.limits import in_units

MOST_BYTES = 2**30
MOST_LINES = 5_000_000

WORKBOOK = "it is an archive, or a workbook that is not xlsx; save it as CSV"
REFUSED = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): WORKBOOK,
    (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"): "it is compressed; unpack it first",
    (b"version https://git-lfs",): "it is a Git LFS pointer, not the file; run 'git lfs pull'",
}


def load(file: BufferedIOBase) -> bytes:
    """All of the file, unless that is more than the limit or than there is memory to hold."""
    if file.seekable():
        here = file.tell()
        _require_size(file.seek(0, 2) - here, _most_bytes())
        file.seek(here)
    return _gathered(_chunks(file))


def unpacked(data: bytes) -> bytes:
    if data.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        try:
            data = _gathered(_chunks(gzip.GzipFile(fileobj=BytesIO(data))))
        except (OSError, EOFError, zlib.error):
            raise InputError("its gzip data is damaged or cut short; get the file again") from None
    if data.startswith(b"PK\x03\x04"):
        data = _sheet(data)
    for marks, cause in REFUSED.items():
        if data.startswith(marks):
            raise InputError(cause)
    return data


def most_rows() -> int:
    return int(min(MOST_LINES, machine.room(1).size / 2000))


def _most_bytes() -> int:
    return int(min(machine.room(1).size / 8, MOST_BYTES))


def _require_size(size: int, most: int) -> None:
    if size > most:
        raise LimitError(f"it is larger than the limit of {in_units(most)}; check it in parts")


def _chunks(file: BufferedIOBase) -> Iterator[bytes]:
    return iter(partial(file.read1, 1 << 20), b"")  # `read` would swallow a terminal's first Ctrl-D


def _gathered(chunks: Iterable[bytes]) -> bytes:
    data, breaks, most, rows = bytearray(), 0, _most_bytes(), most_rows()
    for chunk in chunks:
        data += chunk
        # A list or a series may be all on one line, so count its separators as parts of rows.
        parts = sum(chunk.count(separator) for separator in b",;\t +") // 8
        breaks += max(chunk.count(b"\n"), chunk.count(b"\r"), parts)
        _require_size(len(data), most)
        if breaks > rows:
            raise LimitError(f"it has more than the limit of {rows:,} rows; check it in parts")
    return bytes(data)


def _sheet(data: bytes) -> bytes:
    """The one sheet that has anything on it, as CSV, with a line for each row."""
    from zipfile import BadZipFile, ZipFile

    try:
        members = ZipFile(BytesIO(data)).infolist()
    except (BadZipFile, ValueError, NotImplementedError):
        raise InputError("it is a damaged workbook or archive; get the file again") from None
    if not any(member.filename.startswith("xl/") for member in members):
        raise InputError(WORKBOOK)
    _require_size(sum(member.file_size for member in members), _most_bytes())  # no more is read
    extras.require("xlsx")
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no counts
            book = load_workbook(BytesIO(data), read_only=True, data_only=True)
            texts = (_gathered(_lines(sheet)) for sheet in book.worksheets)
            sheets = list(islice((text for text in texts if text.strip()), 2))
    except (SdpolyError, MemoryError):
        raise
    except Exception:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError("it is a damaged workbook; open it, and save it again") from None
    if len(sheets) > 1:
        raise InputError("it has several sheets; save the one with the counts by itself")
    return b"".join(sheets)


def _lines(sheet: Any) -> Iterator[bytes]:
    sheet.reset_dimensions()  # what a file says of its own size may leave rows out
    for values in sheet.iter_rows(values_only=True):
        fields = ["" if value is None else " ".join(str(value).split()) for value in values]
        while fields and not fields[-1]:
            fields.pop()
        csv.writer(line := StringIO(), lineterminator="\n").writerow(fields)
        yield line.getvalue().encode()
