"""Rows of numbers for a person. No digit is ever dropped: a long number folds.

rich finds the width and styles the heading. The rows are laid out here, one at a time, because a
rich table would hold all its text at once, and cuts what does not fit.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import TextIO

from gmpy2 import mpz

from sdpoly.formats.writing.report import Report, Row, Value
from sdpoly.formats.writing.terminal import can_print, console_for, has_edge
from sdpoly.request import FIRST_ENTRY

GAP = "  "
LEAST_FOLD = 8  # with less room than this, leave the wrapping to the terminal
GRID_ROWS = 2000  # a triangle with more entries than this fits no terminal


def write(report: Report, out: TextIO, header: bool = True) -> None:
    console = console_for(out)
    if report.columns[1:] in (("duplex", "count"), ("width", "count")):
        grid = _as_grid(report)
        if grid and _total(_widths(grid)) <= console.width:
            report = grid
    widths = _widths(report)
    indent = _total([*widths[:-1], 0])
    fold = console.width - indent
    folding = has_edge(out) and LEAST_FOLD <= fold < widths[-1]
    flush_left = folding or widths[-1] > fold or report.key is None
    if folding:
        widths[-1] = fold

    def line(row: Sequence[Value]) -> str:
        *firsts, last = map(str, row)
        align = str.ljust if report.key is None else str.rjust
        cells = [align(text, width) for text, width in zip(firsts, widths, strict=False)]
        if folding:
            last = ("\n" + " " * indent).join(last[i : i + fold] for i in range(0, len(last), fold))
        return GAP.join([*cells, last if flush_left else last.rjust(widths[-1])]).rstrip()

    if header:
        rule = "─" if can_print(out, "─") else "-"
        with console.capture() as heading:  # so that a failed write is ours to report
            console.print(line(report.columns), style="bold", soft_wrap=True)
        out.write(heading.get())
        out.write(GAP.join(rule * min(width, max(fold, LEAST_FOLD)) for width in widths) + "\n")
    out.writelines(line(row) + "\n" for row in report.rows())


def _as_grid(report: Report) -> Report | None:
    """Size down, and the second index across."""
    rows: list[Row] = []
    for size, entries in groupby(report.rows(), key=lambda row: row[0]):
        rows.append((size, *(count for _, _, count in entries)))
        if len(rows) * len(rows[-1]) > GRID_ROWS:
            return None
    first = FIRST_ENTRY[report.columns[1]]
    across = max(map(len, rows), default=1)
    columns = (report.columns[0], *(f"k={first + k}" for k in range(across - 1)))
    return Report({}, columns, lambda: (row + ("",) * (across - len(row)) for row in rows))


def _widths(report: Report) -> list[int]:
    widths = [len(name) for name in report.columns]
    for row in report.rows():
        widths = [max(width, _length(value)) for width, value in zip(widths, row, strict=True)]
    return widths


def _length(value: Value) -> int:
    """For a long number, perhaps one too many: that saves converting it twice."""
    if isinstance(value, mpz) and value.bit_length() > 2000:
        return int(value.num_digits() + (value < 0))
    return len(str(value))


def _total(widths: Sequence[int]) -> int:
    return sum(widths) + len(GAP) * (len(widths) - 1)
