"""Rows of numbers as a LaTeX tabular. It needs no package."""

from collections.abc import Iterator
from math import ceil
from typing import TextIO

from sdpoly.formats.writing.report import Report

LINE, PAGE = 45, 42  # digits and lines, in the standard article class

# Lets a number break between any two digits, while the source keeps it in one piece.
FOLD = r"\def\sdpolyfold#1{\ifx#1\relax\else#1\hskip0pt plus.2pt\relax\expandafter\sdpolyfold\fi}"


def write(report: Report, out: TextIO, header: bool = True) -> None:
    for i, page in enumerate(_pages(report)):
        folded = [any(len(row[c]) > LINE for row in page) for c in range(len(report.columns))]
        width = f"p{{{0.66 / max(1, sum(folded)):.2f}\\linewidth}}"
        kinds = [width if is_folded else "r" if report.key else "l" for is_folded in folded]
        out.write(("\n" if i else "") + (FOLD + "\n" if any(folded) else ""))
        out.write(f"\\begin{{tabular}}{{{''.join(kinds)}}}\n\\hline\n")
        if header:
            out.write(" & ".join(map(_cell, report.columns)) + " \\\\\n\\hline\n")
        out.writelines(" & ".join(map(_cell, row)) + " \\\\\n" for row in page)
        out.write("\\hline\n\\end{tabular}\n")


def _pages(report: Report) -> Iterator[list[list[str]]]:
    """A tabular cannot break across pages, so a long table is several."""
    page: list[list[str]] = []
    used = 0
    for row in report.rows():
        texts = list(map(str, row))
        lines = ceil(sum(map(len, texts[1:])) / LINE)
        if page and used + lines > PAGE:
            yield page
            page, used = [], 0
        page.append(texts)
        used += lines
    yield page


def _cell(text: str) -> str:
    """The texts are the program's own numerals and names."""
    sign, rest = ("$-$", text[1:]) if text.startswith("-") else ("", text.replace("_", " "))
    return sign + (rf"\sdpolyfold {rest}\relax" if len(text) > LINE else rest)
