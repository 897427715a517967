"""Get the text out of a file, which may be compressed or be a workbook.

The limits on size apply both to the file and to what it unpacks to.
"""

import codecs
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
MOST_ROWS = 5_000_000
# The peak memory that the free reader was measured to need, with some to spare.
BYTES_PER_ROW, BYTES_PER_BYTE = 2000, 12

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
GZIP, ZIP = b"\x1f\x8b", b"PK\x03\x04"  # how such files start

UNSAVED = "0\ufffc"  # for a formula with no saved value: like a number, but never a count
WORKBOOK = "it is an archive, or a workbook that is not xlsx; save it as CSV"
REFUSED = {
    (ZIP, b"\xd0\xcf\x11\xe0"): WORKBOOK,
    (GZIP, b"BZh", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"): "it is compressed; unpack it first",
    (b"version https://git-lfs",): "it is a Git LFS pointer, not the file; run 'git lfs pull'",
}


class RowLimit:
    """The most rows or terms that a file may have on this machine."""

    def __init__(self) -> None:
        self._room = machine.room(1)
        self.rows = int(min(MOST_ROWS, self._room.size / BYTES_PER_ROW))

    def require(self, rows: float) -> None:
        """Raise LimitError if so many rows are too many."""
        if rows > self.rows:
            cause = _memory_as_cause(self._room) if self.rows < MOST_ROWS else ""
            raise LimitError(
                f"it has more than the limit of {self.rows:,} rows or terms{cause};"
                " check it in parts"
            )


def load(file: BufferedIOBase) -> bytes:
    """Read all of a file, or raise LimitError if it is too large."""
    if file.seekable():
        here = file.tell()
        _require_size(file.seek(0, 2) - here, machine.room(1))
        file.seek(here)
    return _gathered(_chunks(file))


def plain_text(data: bytes) -> str:
    r"""Return the text of a file, with \n at the end of each line. Only gzip is unpacked."""
    data = _without_gzip(data)
    if data.startswith(ZIP):
        raise InputError("it is a workbook or an archive, and not text; save it as CSV")
    return _decode(data)


def any_text(data: bytes) -> str:
    """Return the text as `plain_text` does, or a workbook's sheet as lines of TSV."""
    data = _without_gzip(data)
    return _decode(_sheet(data) if data.startswith(ZIP) else data)


def _without_gzip(data: bytes) -> bytes:
    if not data.startswith(GZIP):
        return data
    import gzip
    import zlib

    try:
        return _gathered(_chunks(gzip.GzipFile(fileobj=BytesIO(data))))
    except (OSError, EOFError, zlib.error):
        raise InputError("its gzip data is damaged or cut short; get the file again") from None


def _decode(data: bytes) -> str:
    for marks, cause in REFUSED.items():
        if data.startswith(marks):
            raise InputError(cause)
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"it is not valid {encoding.upper()}; save it as UTF-8") from None
        # Every legacy code page has the digits where ASCII does, so the choice changes no count.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError.at_line(line, "it is not text; save it as CSV or as a b-file")
    return text


def _wide_encoding(data: bytes) -> str | None:
    """Name the form of UTF-16 or UTF-32 that a byte-order mark, or many zero bytes, point to."""
    for mark, name in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[0:400:2], data[1:400:2]
    if max(even.count(0), odd.count(0)) * 2 > len(even):
        return "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    return None


def _require_size(size: int, room: machine.Room) -> None:
    most = min(room.size / BYTES_PER_BYTE, MOST_BYTES)
    if size > most:
        cause = _memory_as_cause(room) if most < MOST_BYTES else ""
        raise LimitError(
            f"it is larger than the limit of {in_units(most)}{cause}; check it in parts"
        )


def _memory_as_cause(room: machine.Room) -> str:
    return f", because {room.reason} leaves only {in_units(room.size)} of memory"


def _chunks(file: BufferedIOBase) -> Iterator[bytes]:
    return iter(partial(file.read1, 1 << 20), b"")  # `read` would swallow a terminal's first Ctrl-D


def _gathered(chunks: Iterable[bytes]) -> bytes:
    data, room = bytearray(), machine.room(1)
    for chunk in chunks:
        data += chunk
        _require_size(len(data), room)
    return bytes(data)


def _sheet(data: bytes) -> bytes:
    """Return the one visible sheet that has anything on it, as TSV with a line for each row."""
    from zipfile import ZipFile

    try:
        archive = ZipFile(BytesIO(data))
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise InputError(WORKBOOK)
        _require_size(sum(member.file_size for member in archive.infolist()), machine.room(1))
        books = (name for name in archive.namelist() if name.endswith("workbook.xml"))
        if any(b"purl.oclc.org/ooxml/spreadsheetml" in archive.read(name) for name in books):
            raise InputError("it is in Strict OOXML; save it as an ordinary Excel workbook, or CSV")
        extras.require("xlsx")
        from openpyxl import load_workbook

        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no counts
            # openpyxl gives either the saved values or the formulas.
            values, formulas = (
                load_workbook(BytesIO(data), read_only=True, data_only=only).worksheets
                for only in (True, False)
            )
            pairs = zip(values, formulas, strict=True)
            texts = (_gathered(_lines(*pair)) for pair in pairs if pair[0].sheet_state == "visible")
            sheets = list(islice((text for text in texts if text.strip()), 2))
    except (SdpolyError, MemoryError):
        raise
    except Exception:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError("it is a damaged workbook or archive; get the file again") from None
    if len(sheets) > 1:
        raise InputError("it has several sheets; save the one with the counts by itself")
    return b"".join(sheets)


def _lines(values: Any, formulas: Any) -> Iterator[bytes]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # what a file says of its own size may leave rows out
    for cells, typed in zip(values.rows, formulas.values, strict=True):
        # A formula that gave an empty text has the type "str", and one that never ran has "n".
        texts = {
            i: UNSAVED if cells[i].value is None else " ".join(str(cells[i].value).split())
            for i, entry in enumerate(typed)
            if entry is not None and (cells[i].value is not None or cells[i].data_type == "n")
        }
        fields = [texts.get(i, "") for i in range(max(texts, default=-1) + 1)]
        csv.writer(line := StringIO(), delimiter="\t", lineterminator="\n").writerow(fields)
        yield line.getvalue().encode() if any(fields) else b"\n"
