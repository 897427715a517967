"""The text of a file, and which of its numbers have been used."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple, NoReturn

from gmpy2 import mpz

from sdpoly.errors import InputError, LimitError
from sdpoly.formats.reading import packages
from sdpoly.formats.reading.terms import Asked, Contents, Count, Term, quoted, spelt_count
from sdpoly.formats.reading.text import Line

MOST_DEPTH = 8  # of brackets
RUN = 6  # so many lines in a row are named by their ends

NUMBER = re.compile(r"(?<![A-Za-z\d])\d+")  # not the digits of a name, such as cheesy2
_MOD = re.compile(r"Mod\s*\(\s*(-?[0-9]+)\s*,\s*([0-9]+)\s*\)")  # PARI's residue
_FILLER = " \t,;|\"'\u00a0"  # all that an empty row of a spreadsheet has


class Cell(NamedTuple):
    """A piece of the page's text."""

    text: str
    start: int
    end: int


class Page:
    def __init__(self, lines: Iterable[Line], asked: Asked) -> None:
        self.asked, self.contents = asked, Contents()
        self.caption: Line | None = None  # the last comment above everything else
        self.most, self._held = packages.most_rows(), 0.0
        self._starts, self._numbers, texts = [0], [], []
        for line in lines:
            if line.is_comment:
                self.caption = line
            else:
                self.hold(1)
                texts.append(line.text)
                self._numbers.append(line.number)
                self._starts.append(self._starts[-1] + len(line.text))
        self.text = "".join(texts)
        self.text = _MOD.sub(self._residue, self.text)
        rows = (Cell(found[0], *found.span()) for found in re.finditer(".+", self.text))
        self.lines = [row for row in rows if row.text.strip(_FILLER)]
        self._used = bytearray(len(self.text))
        self._columns: dict[int, str] = {}

    def line(self, at: int) -> int:
        return self._numbers[min(bisect_right(self._starts, at), len(self._numbers)) - 1]

    def fail(self, at: int, message: str, joint: str = ": ") -> NoReturn:
        raise InputError(f"line {self.line(at)}{joint}{message}")

    def hold(self, pieces: float, in_one_list: int = 0) -> None:
        """Count what is kept, as it is parsed. A row is a line and about three cells."""
        self._held += pieces
        if self._held > 4 * self.most or in_one_list > self.most:
            raise LimitError(
                f"it has more than the limit of {self.most:,} rows or terms; check it in parts"
            )

    def require_depth(self, depth: int, at: int) -> None:
        if depth > MOST_DEPTH:
            raise LimitError(f"line {self.line(at)} nests brackets past the limit of {MOST_DEPTH}")

    def use(self, cell: Cell) -> None:
        self._used[cell.start : cell.end] = b"\1" * (cell.end - cell.start)

    def count(self, cell: Cell) -> Count:
        self.use(cell)
        text, found = cell.text, spelt_count(cell.text)
        if "." in text and re.fullmatch(r"\W*[0-9]{1,3}\.000\W*", text[:20]):
            fault = "may have three decimals or a thousands separator; save it as plain digits"
        elif found:
            return found
        elif text == packages.UNSAVED:
            first, last = self.line(cell.start), self.line(self.text.rindex(text))
            rows = f"rows {first} to {last} are formulas" if last > first else "it is a formula"
            self.fail(cell.start, f"{rows} with no saved value; open the workbook, and save it")
        elif not text.strip():
            self.fail(cell.start, "a field is empty; fill it in, or delete the row")
        elif text.lower() in ("inf", "infinity", "#num!") or text.startswith("##"):
            fault = "has overflowed; store the counts as text"
        else:
            fault = "is not a whole number; write one, such as 63, or delete it"
        self.fail(cell.start, f"{quoted(text)} {fault}")

    def index(self, cell: Cell) -> int:
        digits, exponent, _ = self.count(cell)
        if digits < 0:
            self.fail(cell.start, f"the index {quoted(cell.text)} is negative; start at 0 or 1")
        if exponent + digits.num_digits() > 18:
            self.fail(
                cell.start,
                f"the index {quoted(cell.text)} is absurdly large; are the columns swapped?",
            )
        return int(digits * 10**exponent)

    def add(self, count: Cell, at: int, k: int | None = None) -> None:
        self.contents.terms.append(Term(self.line(count.start), self.count(count), at, k))
        self.hold(0, len(self.contents.terms))

    def set(self, name: str, value: int | str, at: int) -> None:
        if self.contents.settings.setdefault(name, value) != value:
            self.fail(at, f"its {name} is not that of the terms before; check them apart")

    def file_under(self, column: str, cell: Cell) -> None:
        """If the cell's numbers are left over, name their column and not their line."""
        for number in NUMBER.finditer(self.text, cell.start, cell.end):
            self._columns[number.start()] = column

    def leftovers(self) -> list[str]:
        """Where the numbers are that nothing has used."""
        left = [n.start() for n in NUMBER.finditer(self.text) if 0 in self._used[slice(*n.span())]]
        names = [*dict.fromkeys(self._columns[at] for at in left if at in self._columns)]
        lines = sorted({self.line(at) for at in left if at not in self._columns})
        for _, pairs in groupby(enumerate(lines), key=lambda pair: pair[1] - pair[0]):
            run = [line for _, line in pairs]
            ends = [f"lines {run[0]} to {run[-1]}"]
            names += ends if len(run) >= RUN else [f"line {line}" for line in run]
        return names

    def _residue(self, found: re.Match[str]) -> str:
        """Of the same length, so that every number keeps its place."""
        self.set("modulus", int(mpz(found[2])), found.start())
        return (" " * (found.start(1) - found.start()) + found[1]).ljust(len(found[0]))
