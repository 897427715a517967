"""Rows of numbers as one sheet. Counts are text, because a spreadsheet's numbers keep 15 digits."""

from io import BytesIO
from typing import TextIO

from sdpoly.errors import LimitError
from sdpoly.formats.writing.report import Report

MOST_ROWS, MOST_CHARACTERS = 1_048_576, 32_767  # Excel's limits on a sheet and on a cell


def require_room(rows: float, characters: float) -> None:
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
    longest, rows = 0, int(header)
    for row in report.rows():
        longest, rows = max(longest, len(str(row[-1]))), rows + 1
    require_room(rows, longest)

    book = Workbook(write_only=True)
    sheet = book.create_sheet(report.key or "constants")
    for i in range(1, len(report.columns) + 1):
        wide = min(max(longest, 12), 100) if i == len(report.columns) else 16
        sheet.column_dimensions[get_column_letter(i)].width = wide + 2

    def text(value: object) -> object:
        cell = WriteOnlyCell(sheet, str(value))
        cell.number_format = "@"  # so that it stays text after it is edited
        return cell

    if header:
        sheet.append(report.columns)
    for row in report.rows():
        sheet.append([value if isinstance(value, int) else text(value) for value in row])
    book.save(buffer := BytesIO())
    out.buffer.write(buffer.getvalue())
