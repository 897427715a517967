"""What a reader finds in a file: its terms, and what the file says about them."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import groupby
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly.errors import InputError

TOTAL = -1  # stands in the place of k, for the sum of a row of a triangle
LONGEST_QUOTATION = 40  # characters of a user's text in a message
LINES_IN_A_RANGE = 6  # so many lines in a row are named by the first and the last

Settings = Mapping[str, int | str | None]  # some fields of a Subject, by their names


class Count(NamedTuple):
    """The number digits·10^exponent. The exponent is 0 unless the file had scientific notation."""

    digits: mpz
    exponent: int = 0
    spelling: str | None = None  # kept for scientific notation only

    def __str__(self) -> str:
        return self.spelling or str(self.digits) + (f"e{self.exponent}" if self.exponent else "")


class Term(NamedTuple):
    """One count of a file, with the line that it is on and its place among the counts."""

    line: int
    value: Count
    at: int  # its index; or in a list, its place from 0
    k: int | None = None  # the second index, in a triangle

    @property
    def is_empty_polyomino(self) -> bool:
        """Whether it is a right term for size 0. G has 0 there, and the OEIS often has 1."""
        right = ("0", "1") if self.k in (None, 0, TOTAL) else ("0",)
        return self.at == 0 and str(self.value) in right


class StandIn(NamedTuple):
    """Something that is no number, such as nan, in a place where a count could be.

    It is harmless only if the count for that place is zero. The place is `step` entries to the
    right of (`at`, `k`), which are as in a Term. With no `at`, it is never harmless.
    """

    line: int
    text: str
    is_failure: bool  # programs print it for a number that they failed to find
    at: int | None = None
    k: int | None = None
    step: int = 0

    def refusal(self) -> InputError:
        return InputError.at_line(
            self.line, f"{quoted(self.text)} stands where a count should; write the count there"
        )


class Rank(IntEnum):
    """How strongly the form of a file speaks for a reading, before any count is known."""

    UNUSUAL = 0  # only long right counts can show that it is meant
    USUAL = 1  # it is meant if its counts are right, since it has a place for every number
    PLAIN = 2  # it is meant even if its counts are wrong, unless another reading fits
    DECLARED = 3  # it is the only one


class SeriesEnd(NamedTuple):
    """How far a printed series reaches. Up to there, a power that it leaves out counts as zero."""

    order: int | None = None  # of its O-term
    order_is_total: bool = False  # as in O(q, w)^7, which bounds the sum of the two powers
    elided: Sequence[range] = ()  # the sizes that an ellipsis stands for, which are not zero


class Unchecked(NamedTuple):
    """The columns and lines that have something which was not checked."""

    columns: Sequence[str] = ()  # as a message names them, such as "column 'seconds'"
    lines: frozenset[int] = frozenset()  # on which a number, or what stands for one, was not read
    marks: Mapping[int, str] = {}  # by its line, a mark that may change a count

    def names(self) -> list[str]:
        """Name the columns, and then the lines."""
        return [*self.columns, *self._named(self.lines | self.marks.keys())]

    def names_of_lines(self) -> list[str]:
        return self._named(self.lines)

    def _named(self, lines: Set[int]) -> list[str]:
        def with_mark(line: int) -> str:
            if line in self.lines:  # then more than a mark is left over
                return f"line {line}"
            return f"line {line} ({quoted(self.marks[line])})"

        names = []
        for _, pairs in groupby(enumerate(sorted(lines)), key=lambda pair: pair[1] - pair[0]):
            run = [line for _, line in pairs]
            if len(run) >= LINES_IN_A_RANGE:
                names.append(f"lines {run[0]} to {run[-1]}")
            else:
                names += map(with_mark, run)
        return names


@dataclass(frozen=True)
class Contents:
    """The terms of a file, and all that the comparison needs to know about how they were read."""

    terms: list[Term]
    settings: Settings = field(default_factory=dict)  # what the file says that it counts
    sizes: range = range(0)  # those that the file says it has
    read_as: str = ""  # the layout, in a user's words
    is_list: bool = False  # the terms, or the rows of a triangle, have no indices
    names_sizes: bool = False  # a header or a key says that the indices are sizes

    # Only the free reader gives the rest.
    series: SeriesEnd | None = None
    rank: Rank = Rank.DECLARED
    is_announced: bool = False  # the verdict's line says how the file was read
    is_unnamed_triangle: bool = False  # neither a name nor --by says that it is a triangle
    omits_zeros: bool = False  # as one column of a grid does
    unsure_lines: frozenset[int] = frozenset()  # they are only somewhat like the others
    stand_ins: Sequence[StandIn] = ()
    unchecked: Unchecked = field(default_factory=Unchecked)
    notes: Sequence[str] = ()

    @property
    def has_indices(self) -> bool:
        """Whether each count comes with an index, as in a b-file or a table."""
        return not self.is_list and self.series is None


def shortened(text: str) -> str:
    """Make a user's text safe to print: short, and with its control characters spelt out."""
    return quoted(text)[1:-1]


def quoted(text: str) -> str:
    """Return a user's text in quotation marks, made safe to print as `shortened` does."""
    text = text.strip()
    if len(text) > LONGEST_QUOTATION:
        text = text[: LONGEST_QUOTATION - 3] + "..."
    return repr(text)
