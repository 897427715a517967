"""A term, and the numbers in it as a spreadsheet or a person may have spelt them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from gmpy2 import mpz

TOTAL = -1  # in place of k, for the sum of a row of a triangle

PAD = "\u2060"  # fills the place of markup inside a number, as in 2\\,693

_SPACES = str.maketrans("\u2019\u00a0\u2009\u202f\u3000", "'    ", PAD)
# 63, 63L, 63ULL, 63n, 63., 63.0 or 63,00. In 63.000 the point may part thousands.
_WHOLE = re.compile(r"([+-]?[0-9]+)(?:[uU]?[lL]{0,2}|n|\.|[.,](?:0{1,2}|0{4,}))")
# 432,701 or 4,32,701 as in India, with any of five separators, and perhaps zero decimals.
_GROUPED = re.compile(
    r"([+-]?[1-9][0-9]{0,2}([,.' _])(?:(?:[0-9]{3}\2)*|(?:[0-9]{2}\2)+)[0-9]{3})(?:(?!\2)[.,]0+)?"
)
# 2.16E+02, 2.16*^2 or 2.16*10^2
_SCIENTIFIC = re.compile(r"([+-]?[0-9]+)(?:[.,]([0-9]*))? ?(?:[eE]|\*\^|\*10\^)\+?([0-9]{1,12})")


class Count(NamedTuple):
    """digits·10^exponent. The exponent is 0 unless the file had scientific notation."""

    digits: mpz
    exponent: int = 0
    spelling: str | None = None  # kept for scientific notation only

    def __str__(self) -> str:
        return self.spelling or str(self.digits) + (f"e{self.exponent}" if self.exponent else "")


class Term(NamedTuple):
    line: int
    value: Count
    at: int  # its index; or in a list, its place from 0
    k: int | None = None  # the second index, in a triangle


class Asked(NamedTuple):
    """The options that bear on the layout."""

    by: str | None = None
    start: int | None = None
    column: str | None = None
    is_sequence: bool = False  # a weight or one column is asked for, so it is no triangle


class Rank(IntEnum):
    """How much the form of a file says for a reading, before any count is known."""

    UNUSUAL = 0  # only long right counts can show that it is meant
    USUAL = 1  # it is meant if its counts are right, since it has a place for every number
    PLAIN = 2  # it is meant even if its counts are wrong, unless another reading fits
    DECLARED = 3  # it is the only one


@dataclass
class Contents:
    terms: list[Term] = field(default_factory=list)
    settings: dict[str, int | str] = field(default_factory=dict)  # under a Request's names
    notes: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)  # where the other numbers are
    read_as: str = ""
    rank: Rank = Rank.DECLARED
    is_announced: bool = False  # the verdict's line says how it was read
    unsure: set[int] = field(default_factory=set)  # lines that are only somewhat like the others
    is_unnamed_triangle: bool = False  # neither a name nor --by says that it is a triangle
    omits_zeros: bool = False  # as one column of a grid does
    is_list: bool = False  # then the terms, or the rows of a triangle, have no indices
    is_series: bool = False  # then a missing power is a zero
    order: int | None = None  # of its O-term
    order_is_total: bool = False  # as in O(q, w)^7, which bounds the sum of the two powers


def quoted(text: str) -> str:
    """Safe to print: short, and with control characters spelt out."""
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:37] + "...")


def spelt_count(text: str) -> Count | None:
    """None if the text is not a whole number in any spelling."""
    if text.isascii() and text.isdigit():
        return Count(mpz(text))
    text = text.translate(_SPACES).strip().lstrip("=").strip("\"'`*").strip()
    if whole := _WHOLE.fullmatch(text):
        return Count(mpz(whole[1].lstrip("+")))
    if grouped := _GROUPED.fullmatch(text):
        return Count(mpz(grouped[1].replace(grouped[2], "").lstrip("+")))
    if scientific := _SCIENTIFIC.fullmatch(text):
        places = scientific[2] or ""
        digits, exponent = mpz(scientific[1].lstrip("+") + places), int(scientific[3]) - len(places)
        if exponent >= 0:
            return Count(digits, exponent, text)
        if digits % mpz(10) ** -exponent == 0:
            return Count(digits // mpz(10) ** -exponent, 0, text)
    return None


def whole(text: str) -> int | None:
    """The number, if it is one that an index could be."""
    count = spelt_count(text) if len(text) < 50 else None
    if count is None or count.digits < 0 or count.exponent + count.digits.num_digits() > 18:
        return None
    return int(count.digits * 10**count.exponent)


def are_consecutive(texts: Iterable[str]) -> bool:
    """Whether they are whole numbers, and each is 1 more than the one before."""
    values = map(whole, texts)
    first = next(values, None)
    return first is not None and all(x == value for x, value in enumerate(values, first + 1))
