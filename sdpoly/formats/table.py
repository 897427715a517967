"""Write a report as a table for a person. No digit is ever dropped: a long number folds.

rich finds the width and styles the heading. The rows are laid out here, one at a time, because a
rich table would hold all its text at once, and cuts what does not fit.
"""

from collections.abc import Sequence
from itertools import islice
from typing import TextIO

from gmpy2 import mpz
from rich.console import Console

from sdpoly.formats.report import Report, Value, as_grid, as_text, in_blocks
from sdpoly.formats.terminal import can_print, console_for, has_edge, styled
from sdpoly.models.statistics import BY_COLUMN

GAP = "  "
LEAST_FOLD = 8  # with less room than this, leave the wrapping to the terminal
GRID_ROWS = 2000  # a triangle with more entries than this fits no terminal


def write(report: Report, out: TextIO, header: bool = True) -> None:
    console = console_for(out)
    if report.is_prose:
        return _write_paragraphs(report, console, out)
    # Only a header would show that the triangle has become a grid.
    if header and report.columns[1:] in [(name, "count") for name in BY_COLUMN]:
        grid = _as_grid(report)
        if grid and _total(_widths(grid)) <= console.width:
            report = grid
    widths = _widths(report)
    if not (report.is_grid and has_edge(out) and _total(widths) > console.width):
        return _write(report, widths, console, out, header)
    for i, block in enumerate(in_blocks(report, widths, console.width + len(GAP), len(GAP))):
        out.write("\n" * (i > 0))
        _write(block, _widths(block), console, out, header=True)  # or nothing would name them


def _write(report: Report, widths: list[int], console: Console, out: TextIO, header: bool) -> None:
    indent = _total([*widths[:-1], 0])
    fold = console.width - indent
    folding = has_edge(out) and LEAST_FOLD <= fold < widths[-1]
    flush_left = folding or (widths[-1] > fold and not report.is_grid) or report.is_flush_left
    if folding:
        widths[-1] = fold

    def line(row: Sequence[Value]) -> str:
        *firsts, last = map(as_text, row)
        align = str.ljust if report.is_flush_left else str.rjust
        cells = [align(text, width) for text, width in zip(firsts, widths, strict=False)]
        if folding and row is not report.columns:
            last = ("\n" + " " * indent).join(last[i : i + fold] for i in range(0, len(last), fold))
        return GAP.join([*cells, last if flush_left else last.rjust(widths[-1])]).rstrip()

    if header:
        rule = "─" if can_print(out, "─") else "-"
        longest = max(widths) if report.is_grid else max(fold, LEAST_FOLD)
        out.write(styled(console, line(report.columns), "bold") + "\n")
        out.write(GAP.join(rule * min(width, longest) for width in widths) + "\n")
    out.writelines(line(row) + "\n" for row in report.rows())


def _as_grid(report: Report) -> Report | None:
    """Return a triangle as a grid, or None if it has too many entries for any terminal."""
    ks = [int(k) for _, k, _ in islice(report.rows(), GRID_ROWS + 1)]
    return as_grid(report, ks[0], max(ks) - ks[0] + 1) if 0 < len(ks) <= GRID_ROWS else None


def _widths(report: Report) -> list[int]:
    widths = [len(name) for name in report.columns]
    for row in report.rows():
        widths = [max(width, _length(value)) for width, value in zip(widths, row, strict=True)]
    return widths


def _length(value: Value) -> int:
    """Return the number of characters in a value, or for speed perhaps one more if it is long."""
    if isinstance(value, mpz) and value.bit_length() > 2000:
        return int(value.num_digits() + (value < 0))
    return len(str(value))


def _total(widths: Sequence[int]) -> int:
    return sum(widths) + len(GAP) * (len(widths) - 1)


def _write_paragraphs(report: Report, console: Console, out: TextIO) -> None:
    """Write each row as a heading, and under it the sentence that is its second value."""
    from textwrap import TextWrapper

    wrapper = TextWrapper(
        console.width, "", 2 * GAP, break_long_words=False, break_on_hyphens=False
    )
    rows = [[*map(str, row)] for row in report.rows()]
    longest = max(len(name) for name, *_ in rows)
    for name, sentence, *others in rows:
        heading = wrapper.fill(GAP.join([name.ljust(longest), *others]))
        out.write(heading.replace(name, styled(console, name, "bold"), 1) + "\n")
        out.write(wrapper.fill(2 * GAP + sentence) + "\n")
