"""Hold the text of a file, and keep account of which of its numbers have been used."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple, NoReturn

from gmpy2 import mpz

from sdpoly.errors import InputError, LimitError, Option, Words
from sdpoly.verify import containers
from sdpoly.verify.free.reading import text as plain
from sdpoly.verify.free.reading.kinds import kind_of
from sdpoly.verify.free.reading.markup import Covered
from sdpoly.verify.free.reading.spellings import spelt_count, whole
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import Count, Settings, Term, Unchecked, quoted

MOST_DEPTH = 8  # of brackets
PIECES_IN_A_ROW = 4  # a line and about three numbers, for the limit on rows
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
    blanks: int = 0  # empty fields, as in 5,,2


class Piece(NamedTuple):
    """A piece of the page's text, such as a line, a field or a number."""

    text: str
    start: int
    end: int
    gap: Gap = Gap()


Row = list[Piece]


class Residue(NamedTuple):
    """Where the two numbers of PARI/GP's Mod(1, 7) are."""

    start: int
    modulus: Piece


class Page:
    """A file's text. A place in it is the same in `source` and in `text`."""

    def __init__(self, text: str, options: FileOptions) -> None:
        self.options, self.limit, self._held = options, containers.RowLimit(), 0.0
        text = plain.cleaned(text, self.limit)
        self.kind = kind_of(plain.with_hyphens(text))
        self._starts, self._line_numbers, texts = [0], [], []
        for line in plain.lines(text, self.kind):
            self.hold(1)
            texts.append(line.text)
            self._line_numbers.append(line.number)
            self._starts.append(self._starts[-1] + len(line.text))
        self.source = "".join(texts)  # in which every number is accounted for

        covered = Covered(plain.with_hyphens(self.source), self.kind)
        self._used, self.hidden_signs = covered.excused, covered.hidden_signs
        self._columns: dict[int, str] = {}  # the name of the column at some places
        self.residues: list[Residue] = []
        self.text = _MOD.sub(self._residue, covered.text)  # which is read
        self.settings: Settings = self._modulus()
        self.comments = [Piece(self.source[a:b], a, b) for a, b in covered.comment_lines]
        rows = (Piece(found[0], *found.span()) for found in re.finditer(".+", self.text))
        self.lines = [row for row in rows if not _EMPTY.fullmatch(row.text)]

    def line(self, at: int) -> int:
        """Return the number of the file's line that has this place."""
        return self._line_numbers[min(bisect_right(self._starts, at), len(self._line_numbers)) - 1]

    def fail(self, at: int, *words: Words) -> NoReturn:
        raise InputError.at_line(self.line(at), *words)

    # Limits

    def hold(self, pieces: float, in_one_list: int = 0) -> None:
        """Count the pieces that a reader keeps, and raise LimitError once they are too many."""
        self._held += pieces
        self.limit.require(max(self._held / PIECES_IN_A_ROW, in_one_list))

    def require_depth(self, depth: int, at: int) -> None:
        if depth > MOST_DEPTH:
            line = self.line(at)
            raise LimitError(
                f"line {line} nests brackets past the limit of {MOST_DEPTH}", line=line
            )

    # Using numbers

    def use(self, piece: Piece) -> None:
        """Record that the numbers in this piece have a place in the layout."""
        self._used[piece.start : piece.end] = b"\1" * (piece.end - piece.start)

    def count(self, piece: Piece, has_rivals: bool = False) -> Count:
        """Use the piece as a count and return that, or refuse it if it is no whole number."""
        self.use(piece)
        text, found = piece.text, spelt_count(piece.text)
        fault: Words
        if "." in text and _THREE_ZEROS.fullmatch(text[:20]):
            fault = "may have three decimals or a thousands separator; save it as plain digits"
        elif found:
            return found
        elif text == containers.UNSAVED:
            first, last = self.line(piece.start), self.line(self.text.rindex(text))
            rows = f"rows {first} to {last} are formulas" if last > first else "it is a formula"
            self.fail(piece.start, f"{rows} with no saved value; open the workbook, and save it")
        elif not text.strip():
            self.fail(piece.start, "a field is empty; fill it in, or delete the row")
        elif text.lower() in ("inf", "infinity", "#num!") or text.startswith("##"):
            fault = "has overflowed; store the counts as text"
        elif has_rivals:  # another column might be the counts
            advice = "mend it, or pick the counts with ", Option("column", "NAME")
            fault = "is not a whole number; ", advice
        else:
            fault = "is not a whole number; write one, such as 63, or delete it"
        self.fail(piece.start, f"{quoted(text)} ", fault)

    def index(self, piece: Piece) -> int:
        """Use the piece as an index and return that, or refuse it if no index can be so."""
        if len(piece.text) < 18 and piece.text.isascii() and piece.text.isdigit():
            self.use(piece)
            return int(piece.text)
        if self.count(piece).digits < 0:
            self.fail(piece.start, f"the index {quoted(piece.text)} is negative; start at 0 or 1")
        if (found := whole(piece.text)) is None:
            fault = "is absurdly large; are the columns swapped?"
            self.fail(piece.start, f"the index {quoted(piece.text)} {fault}")
        return found

    def term(self, count: Piece, at: int, k: int | None = None, has_rivals: bool = False) -> Term:
        """Return the piece as the term for this index, and mark it as used, as `count` does."""
        return Term(self.line(count.start), self.count(count, has_rivals), at, k)

    def merged(self, earlier: Settings, later: Settings, at: int) -> Settings:
        """Return the settings of two parts of the file together, or refuse them if they clash."""
        for name in earlier.keys() & later.keys():
            if earlier[name] != later[name]:
                self.fail(at, f"its {name} is not that of the terms before; check them apart")
        return {**earlier, **later}

    # Numbers that are left over

    def file_under(self, column: str, piece: Piece) -> None:
        """Record the column of a piece, to name its numbers by if they are not checked."""
        for number in NUMBER.finditer(self.source, piece.start, piece.end):
            self._columns[number.start(1)] = column

    def leftovers(self) -> list[int]:
        """List the places of the numbers that nothing has used."""
        spans = (number.span(1) for number in NUMBER.finditer(self.source))
        return [start for start, end in spans if 0 in self._used[start:end]]

    def unchecked(self, places: Iterable[int]) -> Unchecked:
        """Return the columns and the lines that have these places."""
        places = list(places)
        columns = dict.fromkeys(self._columns[at] for at in places if at in self._columns)
        lines = frozenset(self.line(at) for at in places if at not in self._columns)
        return Unchecked([*columns], lines)

    def _residue(self, found: re.Match[str]) -> str:
        """Leave only the 1 of Mod(1, 7), in its place."""
        self.residues.append(Residue(found.start(1), Piece(found[2], *found.span(2))))
        return (" " * (found.start(1) - found.start()) + found[1]).ljust(len(found[0]))

    def _modulus(self) -> Settings:
        settings: Settings = {}
        for start, modulus in self.residues:
            settings = self.merged(settings, {"modulus": int(mpz(modulus.text))}, start)
        return settings


def is_command(line: Piece) -> bool:
    """Tell whether the line was typed at a prompt. It is then the data only if nothing else is."""
    return bool(_COMMAND.match(line.text))
