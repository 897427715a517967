"""A term, and the numbers in it as a spreadsheet or a person may have spelt them."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from gmpy2 import mpz

TOTAL = -1  # in place of k, for the sum of a row of a triangle
TRIPLES = "a size, a k and a count in each row"

_SPACES = str.maketrans({"\u2019": "'", "\u00a0": " ", "\u2009": " ", "\u202f": " ", "\u3000": " "})
_WHOLE = re.compile(r"([+-]?[0-9]+)(?:L|\.|[.,](?:0{1,2}|0{4,}))?")
# Groups of three, or of two and then one of three as in India; and perhaps zero decimals.
_GROUPED = re.compile(
    r"([+-]?[1-9][0-9]{0,2}([,.' _])(?:(?:[0-9]{3}\2)*|(?:[0-9]{2}\2)+)[0-9]{3})(?:(?!\2)[.,]0+)?"
)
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


@dataclass
class Contents:
    terms: list[Term] = field(default_factory=list)
    settings: dict[str, int | str] = field(default_factory=dict)  # under a Request's names
    notes: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)  # where the other numbers are
    read_as: str = ""  # the layout, where only its shape has shown it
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
    text = text.translate(_SPACES).strip().lstrip("=").strip("\"'").strip()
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
