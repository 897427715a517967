"""Rows of numbers as a LaTeX tabular, with every digit on the page. It needs no package."""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil
from typing import TextIO

from sdpoly.formats.writing.report import Report

# In the standard article class, by the width of a digit: a line; what an indented table has of it;
# the gap around a column; and the most that the folded columns take together.
LINE, ROOM, GAP, FOLDED = 69, 66, 2.4, 45.54
PAGE = 42  # lines

# Lets a number break between any two digits, while the source keeps it in one piece.
FOLD = r"\def\sdpolyfold#1{\ifx#1\relax\else#1\hskip0pt plus.2pt\relax\expandafter\sdpolyfold\fi}"

Texts = Sequence[str]


def write(report: Report, out: TextIO, header: bool = True) -> None:
    blocks = list(_blocks(report))
    header |= len(blocks) > 1  # or nothing would say which columns these are
    pages = (
        (names, page)
        for block in blocks
        for names in [[report.columns[c] for c in block]]
        for page in _pages(names, ([str(row[c]) for c in block] for row in report.rows()))
    )
    for i, (names, page) in enumerate(pages):
        widths = _widths(names, page)
        out.write("\n" * (i > 0) + (FOLD + "\n") * any(widths))
        if _lines(page, widths) > PAGE:
            out.write(_paragraph(page[0], widths))
            continue
        plain = "r" if report.key not in (None, "models") else "l"
        kinds = "".join(f"p{{{x / LINE:.2f}\\linewidth}}" if x else plain for x in widths)
        out.write(f"\\begin{{tabular}}{{{kinds}}}\n\\hline\n")
        if header:
            out.write(_row(names, [0] * len(names)) + "\\hline\n")
        out.writelines(_row(row, widths) for row in page)
        out.write("\\hline\n\\end{tabular}\n")


def _blocks(report: Report) -> Iterator[list[int]]:
    """The columns of each table. A grid that is too wide is several, which each have the sizes."""
    lengths, block = [len(name) for name in report.columns], [0]
    for row in report.rows() if report.is_grid else ():
        lengths = [max(length, len(str(x))) for length, x in zip(lengths, row, strict=True)]
    for c in range(1, len(lengths)):
        if report.is_grid and block[1:] and sum(lengths[x] + GAP for x in [*block, c]) > ROOM:
            yield block
            block = [0]
        block.append(c)
    yield block


def _pages(names: Texts, rows: Iterable[Texts]) -> Iterator[list[Texts]]:
    """A tabular cannot break across pages, so a long table is several."""
    page: list[Texts] = []
    for row in filter(lambda row: any(row[1:]), rows):
        if page and _lines([*page, row], _widths(names, [*page, row])) > PAGE:
            yield page
            page = []
        page.append(row)
    yield page


def _widths(names: Texts, page: list[Texts]) -> list[float]:
    """Of each column that is folded, and 0 for the others. The longest are, until the rest fit."""
    lengths = [max(map(len, column)) for column in zip(names, *page, strict=True)]
    for most in sorted({int(FOLDED), *(x - 1 for x in lengths if x <= FOLDED)}, reverse=True):
        folded = sum(length > most for length in lengths)
        left = ROOM - GAP * len(lengths) - sum(length for length in lengths if length <= most)
        if left >= 12 * folded:
            break
    return [min(left, FOLDED) / folded if length > most else 0 for length in lengths]


def _lines(page: list[Texts], widths: list[float]) -> int:
    cells = (zip(row, widths, strict=True) for row in page)
    return sum(max(ceil(len(x) / int(width)) if width else 1 for x, width in row) for row in cells)


def _paragraph(row: Texts, widths: list[float]) -> str:
    """A row that is taller than a page. The macro takes it in the form that a tabular would."""
    cells = [f"#{i + 1}" for i in range(len(row))]
    body = r"\quad ".join(cells)
    macro = rf"\def\sdpolyrow{'&'.join(cells)}\\{{\par\noindent\hangindent2em {body}\par}}"
    return f"{macro}\n\\sdpolyrow {_row(row, widths)}"


def _row(row: Texts, widths: Sequence[float]) -> str:
    """The texts are the program's own numerals and words."""
    cells = []
    for text, width in zip(row, widths, strict=True):
        sign, rest = ("$-$", text[1:]) if text.startswith("-") else ("", text.replace("_", " "))
        is_folded = width and len(text) > int(width) and " " not in text
        cells.append(sign + (rf"\sdpolyfold {rest}\relax" if is_folded else rest))
    return " & ".join(cells) + " \\\\\n"
