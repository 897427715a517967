"""Write a report as a LaTeX tabular, with every digit on the page. It needs no package."""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil
from typing import TextIO

from sdpoly.formats.report import Record, Report, as_text, in_blocks

# In the standard article class, by the width of a digit: a line; what an indented table has of it;
# the gap around a column; and the most that the folded columns take together.
LINE, ROOM, GAP, FOLDED = 69, 66, 2.4, 45.54
PAGE = 42  # lines
# The widths of the characters that differ from a digit's, from the metrics of Computer Modern.
_BY_WIDTH = {"il.": 0.556, "fj": 0.612, "-_": 0.667, "rst": 0.789, "cez": 0.889, "kqvxy": 1.056}
_BY_WIDTH |= {"bdhnpu": 1.112, "w": 1.445, "=": 1.556, "m": 1.667}
LETTERS = {letter: width for letters, width in _BY_WIDTH.items() for letter in letters}
SHARES, MODELS = (0.22, 0.39, 0.215, 0.1), 11  # of the line, in the list of models; and to a page

# Lets a number break between any two digits, while the source keeps it in one piece.
FOLD = r"\def\sdpolyfold#1{\ifx#1\relax\else#1\hskip0pt plus.2pt\relax\expandafter\sdpolyfold\fi}"

Texts = Sequence[str]


def write(report: Report, out: TextIO, header: bool = True) -> None:
    if report.is_prose:
        return _write_sentences(report, out, header)
    blocks = _blocks(report)
    header |= len(blocks) > 1  # or nothing would say which columns these are
    pages = (
        (block.columns, page, number == 0)
        for block in blocks
        for number, page in enumerate(
            _pages(block.columns, ([*map(as_text, row)] for row in block.rows()))
        )
    )
    for i, (names, page, starts_a_block) in enumerate(pages):
        # A table that needs the whole line gives up its indent.
        is_full = ROOM < _natural_width(names, page) <= LINE
        is_full = is_full and report.is_grid and len(blocks) == 1
        widths = [0.0] * len(names) if is_full else _widths(names, page)
        if i:
            out.write("\n\\medskip\n" if starts_a_block else "\n")  # any other part starts a page
        if any(widths):
            out.write(FOLD + "\n")
        elif is_full:
            out.write("\\noindent\n")
        if _lines(page, widths) > PAGE:
            out.write(_paragraph(names if header and starts_a_block else [], page[0], widths))
            continue
        plain = "l" if report.is_flush_left else "r"
        kinds = "".join(f"p{{{x / LINE:.2f}\\linewidth}}" if x else plain for x in widths)
        out.write(f"\\begin{{tabular}}{{{kinds}}}\n\\hline\n")
        if header:
            out.write(_row(names, [0] * len(names)) + "\\hline\n")
        out.writelines(_row(row, widths) for row in page)
        out.write(
            "\\hline\n\\end{tabular}" + ("%\n" if is_full else "\n")
        )  # with no space after it


def _write_sentences(report: Report, out: TextIO, header: bool) -> None:
    """Write rows of sentences in small type, so that the usual list of models fits one page."""
    kinds = "".join(rf"p{{{share}\linewidth}}" for share in SHARES)

    def line(row: Record) -> str:
        return " & ".join(rf"\raggedright {text}" for text in row) + " \\tabularnewline\n"

    rows = [*report.rows()]
    for start in range(0, len(rows), MODELS):
        out.write(
            "\n\\medskip\n" * (start > 0) + r"\noindent{\footnotesize\setlength{\tabcolsep}{3pt}%"
        )
        out.write(f"\n\\begin{{tabular}}{{{kinds}}}\n\\hline\n")
        out.write((line(report.columns) + "\\hline\n") * header)
        out.writelines(map(line, rows[start : start + MODELS]))
        out.write("\\hline\n\\end{tabular}}\n")


def _blocks(report: Report) -> list[Report]:
    """Split a grid that is wider than the line into parts."""
    if not report.is_grid:
        return [report]
    lengths = [_length(name) for name in report.columns]
    for row in report.rows():
        lengths = [max(x, _length(as_text(value))) for x, value in zip(lengths, row, strict=True)]
    fits_the_line = sum(lengths) + GAP * len(lengths) <= LINE
    return [report] if fits_the_line else [*in_blocks(report, lengths, ROOM, GAP)]


def _length(text: str) -> float:
    """Measure a text, in units of the width of a digit."""
    if text.lstrip("-").isdigit():
        return len(text)
    return sum(LETTERS.get(character, 1) for character in text)


def _natural_width(names: Texts, page: list[Texts]) -> float:
    """Measure a tabular in which nothing is folded."""
    return sum(max(map(_length, column)) + GAP for column in zip(names, *page, strict=True))


def _pages(names: Texts, rows: Iterable[Texts]) -> Iterator[list[Texts]]:
    """Split the rows into pages, because a tabular cannot break across them."""
    page: list[Texts] = []
    for row in filter(lambda row: any(row[1:]), rows):
        if page and _lines([*page, row], _widths(names, [*page, row])) > PAGE:
            yield page
            page = []
        page.append(row)
    yield page


def _widths(names: Texts, page: list[Texts]) -> list[float]:
    """Return the width to which each column is folded, longest first, or 0 if it is not."""
    if _natural_width(names, page) <= ROOM and all(len(x) <= FOLDED for row in page for x in row):
        return [0] * len(names)
    lengths = [max(map(len, column)) for column in zip(names, *page, strict=True)]
    for most in sorted({int(FOLDED), *(x - 1 for x in lengths if x <= FOLDED)}, reverse=True):
        folded = sum(length > most for length in lengths)
        left = ROOM - GAP * len(lengths) - sum(length for length in lengths if length <= most)
        if left >= 12 * folded:
            break
    return [min(left, FOLDED) / folded if length > most else 0 for length in lengths]


def _lines(page: list[Texts], widths: list[float]) -> int:
    """Count the lines that these rows take, when their columns have these widths."""
    cells = (zip(row, widths, strict=True) for row in page)
    return sum(max(ceil(len(x) / int(width)) if width else 1 for x, width in row) for row in cells)


def _paragraph(names: Texts, row: Texts, widths: list[float]) -> str:
    """Write a row that is taller than a page as a paragraph, by a macro that takes the row."""
    cells = [f"#{i + 1}" for i in range(len(row))]
    body = r"\quad ".join(cells)
    macro = rf"\def\sdpolyrow{'&'.join(cells)}\\{{\par\noindent\hangindent2em {body}\par}}"
    heading = f"\\sdpolyrow {_row(names, [0] * len(names))}" if names else ""
    return f"{macro}\n{heading}\\sdpolyrow {_row(row, widths)}"


def _row(row: Texts, widths: Sequence[float]) -> str:
    """Write one row of a tabular. The texts are the program's own, and need no escapes."""
    cells = []
    for text, width in zip(row, widths, strict=True):
        sign, rest = ("$-$", text[1:]) if text.startswith("-") else ("", text.replace("_", " "))
        is_folded = width and len(text) > int(width)
        cells.append(sign + (rf"\sdpolyfold {rest}\relax" if is_folded else rest))
    return " & ".join(cells) + " \\\\\n"
