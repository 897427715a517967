"""The right value at any index of a file."""

from dataclasses import replace
from math import ceil, inf, sqrt
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly import counting
from sdpoly.errors import InputError, LimitError
from sdpoly.formats.reading.terms import Term
from sdpoly.request import FIRST_ENTRY, Request

Place = tuple[int, int | None]  # a size, and in a triangle a place in its row


class Span(NamedTuple):
    """Where the user says that the terms lie."""

    start: int | None = None  # the first size
    degree: int | None = None  # every size from there to this one is demanded
    offset: int | None = None  # the index that the file has for the first term


class Truth:
    """An index is a size, or if `flattened` a place in the triangle read by rows, from 1."""

    def __init__(self, request: Request, terms: list[Term]) -> None:
        self.request, self.flattened = request, bool(request.by) and terms[0].k is None
        self._rows: list[list[mpz]] = []
        self._flat: list[Place] = []

    def placed(self, terms: list[Term], span: Span, notes: list[str]) -> list[Term]:
        """Each term with the index that it is known by here."""
        size = self.request.first if span.start is None else span.start
        first = size
        if self.flattened:
            first = self._entries_before(size) + 1 if size else 0
        if terms[0].place is None:
            zeros = next((i for i, term in enumerate(terms) if term.value.digits), len(terms))
            if span.start is None and zeros == size and not (self.request.duplex or self.flattened):
                first = (
                    0  # a list of all the coefficients of a series starts with the constant term
                )
                notes.append("the list is shifted by its leading 0, so it was read from q^0 on")
            return [term._replace(place=i) for i, term in enumerate(terms, first)]
        if span.offset is None and not self.flattened:
            return terms
        shift = first - (1 if span.offset is None else span.offset)
        if (lowest := min(terms, key=lambda term: term.at)).at + shift < 0:
            raise InputError(f"line {lowest.line}: its index is before the first; check --offset")
        return [term._replace(place=term.at + shift) for term in terms]

    def reach(self, index: int) -> None:
        """Compute far enough to know this index."""
        while index > (len(self._flat) if self.flattened else len(self._rows) - 1):
            self._compute(self.degree_for(index))

    def seconds(self, index: int) -> float:
        """That `reach` would take from the start."""
        try:
            return counting.cost(replace(self.request, degree=self.degree_for(index))).seconds
        except LimitError:
            return inf

    def degree_for(self, index: int) -> int:
        """At most the size at this index: a triangle's entries grow no faster than the square."""
        if not self.flattened:
            return max(index, 1)
        if not self._flat:
            self._compute(self.request.first + 3)
        return ceil((len(self._rows) - 1) * sqrt(max(index, 1) / len(self._flat)))

    def place(self, term: Term, shift: int = 0) -> Place:
        index = term.at + shift
        if self.flattened:
            return self._flat[index - 1] if index > 0 else (0, 0)
        return index, term.k

    def row(self, size: int) -> list[mpz]:
        return self._rows[size] if size >= 0 else []

    def entries(self, size: int) -> range:
        """The second indices that `coeffs` prints for this size."""
        return range(FIRST_ENTRY[self.request.by or "duplex"], len(self._rows[size]))

    def is_blank(self, size: int) -> bool:
        """A size that is known to have no entries, as a half-perimeter may by width."""
        return size < len(self._rows) and not self.entries(size)

    def value(self, term: Term, shift: int = 0) -> mpz:
        n, k = self.place(term, shift)
        row = self.row(n)
        return row[k or 0] if (k or 0) < len(row) else mpz(0)

    def agrees(self, term: Term, shift: int = 0) -> bool:
        right, modulus = self.value(term, shift), self.request.modulus
        digits, exponent, _ = term.value
        if modulus:
            return bool(digits * pow(10, exponent, modulus) % modulus == right)
        return bool(exponent <= right.num_digits() and digits * mpz(10) ** exponent == right)

    def _entries_before(self, size: int) -> int:
        """In the flattened triangle."""
        if size >= len(self._rows):
            self._compute(size)
        return sum(n < size for n, _ in self._flat)

    def _compute(self, degree: int) -> None:
        request = replace(self.request, degree=degree)
        if request.by:
            self._rows = counting.triangle(request)
        else:
            self._rows = [[count] for count in counting.sequence(request)]
        if self.flattened:
            sizes = range(request.first, degree + 1)
            self._flat = [(n, k) for n in sizes for k in self.entries(n)]
