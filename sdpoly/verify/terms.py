"""Define what the reader finds in a file: its terms, and what it says about them."""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly.request import Subject

TOTAL = -1  # stands in the place of k, for the sum of a row of a triangle
LONGEST_QUOTATION = 40  # characters of a user's text in a message


class Term(NamedTuple):
    """One count of a file, with its line, its size n, and in a triangle its place k in the row."""

    line: int
    n: int
    k: int | None
    value: int | mpz
    omitted: int = 0  # the last digits that scientific notation did not show: 3 in 4.33e5


class Flattening(NamedTuple):
    """How the entries of a triangle were put into one list, row after row."""

    first: int  # the size of the first row
    lowest: int  # the k at which each row starts


class Reading(NamedTuple):
    """The terms of a file, and all that the comparison needs to know about how they were read."""

    subject: Subject
    terms: list[Term]
    read_as: str  # the layout, in a user's words
    sizes: range = range(0)  # those that the file covers, even if it shows no count for some
    flattening: Flattening | None = None  # if there is one, a term's n is its place in it, from 0
    is_list: bool = False  # the terms have no indices
    is_series: bool = False  # so zeros at its end are left out too
    total_order: int | None = None  # of a series that has only the terms with n + k below this
    set_aside: Sequence[str] = ()  # the parts that have a number which was not read
    rivals: Sequence[str] = ()  # those of them that could be the counts


def quoted(text: str) -> str:
    """Return a user's text in quotation marks, cut short, and with control characters spelt out."""
    text = text.strip()
    if len(text) > LONGEST_QUOTATION:
        text = text[: LONGEST_QUOTATION - 3] + "..."
    return repr(text)
