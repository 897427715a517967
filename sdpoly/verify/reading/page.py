"""The text of a file, and which of its numbers have been used."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple, NoReturn

from gmpy2 import mpz

from sdpoly.errors import InputError, LimitError
from sdpoly.verify import containers
from sdpoly.verify.reading.markup import Marked
from sdpoly.verify.reading.text import Line
from sdpoly.verify.terms import Asked, Contents, Count, Term, quoted, spelt_count, whole

MOST_DEPTH = 8  # of brackets
RUN = 6  # so many lines in a row are named by their ends
SEVERAL = "a second sequence starts; give one at a time, as grep A001170 picks it out"

# The digits of 63 or of \approx63, but not those of a name, such as cheesy2.
NUMBER = re.compile(r"(?:\\[A-Za-z]{1,20}|(?<![A-Za-z\d]))(\d+)")
_MOD = re.compile(r"Mod\s*\(\s*(-?[0-9]+)\s*,\s*([0-9]+)\s*\)")  # PARI/GP's Mod(1, 7)
_THREE_ZEROS = re.compile(r"\W*[0-9]{1,3}\.000\W*")  # 63.000
_EMPTY = re.compile(r"[-=+:|,;\"'\s\u2500-\u257f]*")  # a ruled line, or a sheet's empty row ,,,
_COMMAND = re.compile(r"\s*(?:\?|(?:gp|julia) ?>|>|sage:)")  # ? Vec(G) or >>> f(9)


class Gap(NamedTuple):
    """What stands between a number and the one before it."""

    marks: str = ""  # its text, with no words
    label: str = ""  # its last word on the number's own line
    has_words: bool = False
    trails: bool = False  # a word follows the number before, on that one's line
    blanks: int = 0  # empty fields, as in 5,,2


class Cell(NamedTuple):
    """A piece of the page's text."""

    text: str
    start: int
    end: int
    gap: Gap = Gap()


Row = list[Cell]


class Page:
    def __init__(self, lines: Iterable[Line], asked: Asked) -> None:
        self.asked, self.contents = asked, Contents()
        self.most, self._held = containers.most_rows(), 0.0
        self._starts, self._numbers, texts = [0], [], []
        for line in lines:
            self.hold(1)
            texts.append(line.text)
            self._numbers.append(line.number)
            self._starts.append(self._starts[-1] + len(line.text))
        self.source = "".join(texts)  # in which every number is accounted for
        marked = Marked(self.source)
        self._used, self._columns = marked.excused, dict[int, str]()
        self.text = _MOD.sub(self._residue, marked.text)  # which is read
        self.comments = [Cell(self.source[a:b], a, b) for a, b in marked.comments]
        rows = (Cell(found[0], *found.span()) for found in re.finditer(".+", self.text))
        self.lines = [row for row in rows if not _EMPTY.fullmatch(row.text)]
        self.extent = range(0)  # from the first character of the data to the last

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

    def include(self, start: int, end: int) -> None:
        """Extend the data. What lies outside it is a title or a footer."""
        old = self.extent or range(start, end)
        self.extent = range(min(start, old.start), max(end, old.stop))

    def count(self, cell: Cell) -> Count:
        self.use(cell)
        text, found = cell.text, spelt_count(cell.text)
        if "." in text and _THREE_ZEROS.fullmatch(text[:20]):
            fault = "may have three decimals or a thousands separator; save it as plain digits"
        elif found:
            return found
        elif text == containers.UNSAVED:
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
        if len(cell.text) < 18 and cell.text.isascii() and cell.text.isdigit():
            self.use(cell)
            return int(cell.text)
        if self.count(cell).digits < 0:
            self.fail(cell.start, f"the index {quoted(cell.text)} is negative; start at 0 or 1")
        if (found := whole(cell.text)) is None:
            fault = "is absurdly large; are the columns swapped?"
            self.fail(cell.start, f"the index {quoted(cell.text)} {fault}")
        return found

    def add(self, count: Cell, at: int, k: int | None = None) -> None:
        self.contents.terms.append(Term(self.line(count.start), self.count(count), at, k))
        self.hold(0, len(self.contents.terms))

    def set(self, name: str, value: int | str, at: int) -> None:
        if self.contents.settings.setdefault(name, value) != value:
            self.fail(at, f"its {name} is not that of the terms before; check them apart")

    def file_under(self, column: str, cell: Cell) -> None:
        """If the cell's numbers are left over, name their column and not their line."""
        for number in NUMBER.finditer(self.source, cell.start, cell.end):
            self._columns[number.start(1)] = column

    def leftovers(self) -> list[int]:
        """The places of the numbers that nothing has used."""
        spans = (number.span(1) for number in NUMBER.finditer(self.source))
        return [start for start, end in spans if 0 in self._used[start:end]]

    def named(self, left: list[int]) -> list[str]:
        """The columns and lines that have these places."""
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
        self.use(Cell(found[2], *found.span(2)))
        return (" " * (found.start(1) - found.start()) + found[1]).ljust(len(found[0]))


def is_command(line: Cell) -> bool:
    """What a user typed at a prompt is the data only if nothing else is."""
    return bool(_COMMAND.match(line.text))
