"""Rows of numbers as a LaTeX tabular, with every digit on the page. It needs no package."""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil
from typing import TextIO

from sdpoly.formats.report import Report, Row, in_blocks

# In the standard article class, by the width of a digit: a line; what an indented table has of it;
# the gap around a column; and the most that the folded columns take together.
LINE, ROOM, GAP, FOLDED = 69, 66, 2.4, 45.54
PAGE = 42  # lines
SHARES, MODELS = (0.22, 0.39, 0.215, 0.1), 11  # of the line, in the list of models; and to a page

# Lets a number break between any two digits, while the source keeps it in one piece.
FOLD = r"\def\sdpolyfold#1{\ifx#1\relax\else#1\hskip0pt plus.2pt\relax\expandafter\sdpolyfold\fi}"

Texts = Sequence[str]


def write(report: Report, out: TextIO, header: bool = True) -> None:
    if report.key == "models":
        return _write_sentences(report, out, header)
    blocks = _blocks(report)
    header |= len(blocks) > 1  # or nothing would say which columns these are
    pages = (
        (block.columns, page)
        for block in blocks
        for page in _pages(block.columns, ([*map(str, row)] for row in block.rows()))
    )
    for i, (names, page) in enumerate(pages):
        widths = _widths(names, page)
        out.write("\n" * (i > 0) + (FOLD + "\n") * any(widths))
        if _lines(page, widths) > PAGE:
            out.write(_paragraph(page[0], widths))
            continue
        plain = "r" if report.key else "l"
        kinds = "".join(f"p{{{x / LINE:.2f}\\linewidth}}" if x else plain for x in widths)
        out.write(f"\\begin{{tabular}}{{{kinds}}}\n\\hline\n")
        if header:
            out.write(_row(names, [0] * len(names)) + "\\hline\n")
        out.writelines(_row(row, widths) for row in page)
        out.write("\\hline\n\\end{tabular}\n")


def _write_sentences(report: Report, out: TextIO, header: bool) -> None:
    """In small type, and in shares of the line, so that the usual list fits one page or float."""
    kinds = "".join(rf"p{{{share}\linewidth}}" for share in SHARES)

    def line(row: Row) -> str:
        return " & ".join(rf"\raggedright {text}" for text in row) + " \\tabularnewline\n"

    rows = [*report.rows()]
    for start in range(0, len(rows), MODELS):
        out.write("\n" * (start > 0) + r"\noindent{\footnotesize\setlength{\tabcolsep}{3pt}%")
        out.write(f"\n\\begin{{tabular}}{{{kinds}}}\n\\hline\n")
        out.write((line(report.columns) + "\\hline\n") * header)
        out.writelines(map(line, rows[start : start + MODELS]))
        out.write("\\hline\n\\end{tabular}}\n")


def _blocks(report: Report) -> list[Report]:
    if not report.is_grid:
        return [report]
    lengths = [len(name) for name in report.columns]
    for row in report.rows():
        lengths = [max(length, len(str(x))) for length, x in zip(lengths, row, strict=True)]
    return [*in_blocks(report, lengths, ROOM, GAP)]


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
        is_folded = width and len(text) > int(width)
        cells.append(sign + (rf"\sdpolyfold {rest}\relax" if is_folded else rest))
    return " & ".join(cells) + " \\\\\n"
