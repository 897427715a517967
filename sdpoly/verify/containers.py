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

UNSAVED = "0\ufffc"  # for a formula with no saved value: like a number, but never a count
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
    return int(min(machine.room(1).size / 12, MOST_BYTES))


def _require_size(size: int, most: int) -> None:
    if size > most:
        raise LimitError(f"it is larger than the limit of {in_units(most)}; check it in parts")


def _chunks(file: BufferedIOBase) -> Iterator[bytes]:
    return iter(partial(file.read1, 1 << 20), b"")  # `read` would swallow a terminal's first Ctrl-D


def _gathered(chunks: Iterable[bytes]) -> bytes:
    data, most = bytearray(), _most_bytes()
    for chunk in chunks:
        data += chunk
        _require_size(len(data), most)
    return bytes(data)


def _sheet(data: bytes) -> bytes:
    """The one visible sheet that has anything on it, as TSV, with a line for each row."""
    from zipfile import ZipFile

    try:
        archive = ZipFile(BytesIO(data))
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise InputError(WORKBOOK)
        _require_size(sum(member.file_size for member in archive.infolist()), _most_bytes())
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
