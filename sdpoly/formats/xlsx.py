"""Write a report as one sheet. Counts are text, because a spreadsheet's numbers keep 15 digits."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from typing import TextIO

from sdpoly.errors import LimitError, OutputError
from sdpoly.formats.report import Report, Value, as_text
from sdpoly.runtime import temporary

MOST_ROWS, MOST_CHARACTERS = 1_048_576, 32_767  # Excel's limits on a sheet and on a cell
EXACT_DIGITS = 15  # that a spreadsheet keeps of a number
MEMORY = 32 * 2**20  # bytes, for openpyxl and what it imports. The sheet itself goes to the disk


def require_room(rows: float, characters: float) -> None:
    """Raise LimitError unless a sheet can hold so many rows, and a cell so many characters."""
    if rows > MOST_ROWS:
        raise LimitError(f"a sheet has at most {MOST_ROWS:,} rows; ask for fewer, or write CSV")
    if characters > MOST_CHARACTERS:
        raise LimitError(
            f"a cell holds at most {MOST_CHARACTERS:,} digits; ask for less, or write CSV"
        )


def write(report: Report, out: TextIO, header: bool = True) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    # openpyxl would cut a long text without a word.
    longest, rows = [0] * len(report.columns), int(header)
    for row in report.rows():
        longest, rows = [*map(max, longest, (len(str(value)) for value in row))], rows + 1
    require_room(rows, max(longest))

    book = Workbook(write_only=True)
    sheet = book.create_sheet(report.key or "constants")
    for i, length in enumerate(longest, 1):
        sheet.column_dimensions[get_column_letter(i)].width = min(max(length, 16), 100) + 2

    def text(value: Value) -> object:
        cell = WriteOnlyCell(sheet, as_text(value) or None)
        cell.number_format = "@"  # so that it stays text after it is edited
        return cell

    with _scratch() as folder:
        with _blaming(folder):
            try:
                if header:
                    sheet.append(report.columns)
                for row in report.rows():
                    sheet.append([x if _is_short_index(x) else text(x) for x in row])
            finally:  # even after a failure, or the sheet would fail again, and loudly, at exit
                with suppress(StopIteration):  # from a sheet that a failed write has ended
                    sheet.close()
        book.save(packed := BytesIO())  # an archive in a file would do the same on a full disk
    out.buffer.write(packed.getbuffer())


def _is_short_index(value: object) -> bool:
    return type(value) is int and abs(value) < 10**EXACT_DIGITS


@contextmanager
def _blaming(folder: str) -> Iterator[None]:
    """Turn an OSError inside into an OutputError that names the folder for temporary files."""
    try:
        yield
    except OSError as error:
        raise OutputError(
            f"cannot write the workbook's temporary files in {os.path.dirname(folder)!r}:"
            f" {error.strerror}; set TMPDIR to a folder with room"
        ) from None


@contextmanager
def _scratch() -> Iterator[str]:
    """Make a folder for openpyxl's temporary files, which is removed even after a signal."""
    with _blaming(os.environ.get("TMPDIR", "/tmp") + "/"):
        usual = tempfile.gettempdir()
    folder = os.path.join(usual, f"sdpoly-{os.urandom(6).hex()}")
    with temporary.removing(folder):
        with _blaming(folder):
            os.mkdir(folder, 0o700)
        tempfile.tempdir = folder
        try:
            yield folder
        finally:
            tempfile.tempdir = usual
