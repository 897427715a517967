"""Measure how far right counts bear out a reading. A long count says much, and 1 or 2 little."""

from typing import NamedTuple

from sdpoly.verify.expected import ExpectedCounts
from sdpoly.verify.terms import Contents, Term

ENOUGH_BITS = 7  # those of 1, 2, 6 and 19, or of 216 alone


class Evidence(NamedTuple):
    """How many counts are right and wrong under a reading."""

    right: int = 0
    wrong: int = 0
    bits: int = 0  # of the right counts, past the first of each
    near: int = 0  # counts that are right, or within a factor of 2

    @property
    def confirms(self) -> bool:
        """Whether the reading is sure, so that its wrong counts can be called wrong."""
        return self.bits >= ENOUGH_BITS and self.right >= 2 * self.wrong


def weigh(terms: list[Term], expected: ExpectedCounts, contents: Contents) -> Evidence:
    """Compare some terms with the right counts, and return the evidence that they give.

    A count that comes again is no new evidence. Nor is a zero past the end of its row.
    """
    bits, wrong, near = {}, 0, 0
    for term in terms:
        if term.is_empty_polyomino:
            continue
        value, digits = expected.value(term), term.value.digits
        if not expected.agrees(term):
            wrong += 1
            if not expected.subject.modulus and abs(value) <= 2 * abs(digits) <= 4 * abs(value):
                near += 1
        elif not expected.is_padding(term):
            bits[expected.place(term)] = max(0, value.bit_length() - 1)
        elif contents.is_unnamed_triangle:  # a column of errors or times may be all zeros
            wrong += 1
    return Evidence(len(bits), wrong, sum(bits.values()), near + len(bits))
