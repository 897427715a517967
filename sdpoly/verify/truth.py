"""The right value at any index of a file."""

from dataclasses import replace
from math import ceil, inf, sqrt
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly import counting
from sdpoly.errors import InputError, LimitError
from sdpoly.formats.reading.terms import TOTAL, Contents, Term
from sdpoly.request import FIRST_ENTRY, Request

Place = tuple[int, int | None]  # a size, and in a triangle a place in its row


class Span(NamedTuple):
    """Where the user says that the terms lie."""

    start: int | None = None  # the first size
    degree: int | None = None  # every size from there to this one is demanded
    offset: int | None = None  # the index that the file has for the first term


class Flattening(NamedTuple):
    """How a triangle is read by rows. Index 0 is the row for size 0, and the others start at 1."""

    lowest: int  # the first k of each row
    beyond: int | None = None  # zeros fill row n up to k = n - 1 + beyond


class Truth:
    """An index is a size, or if `flattened` a place in the triangle read by rows."""

    def __init__(self, request: Request, contents: Contents) -> None:
        self.request, self.flattened = request, bool(request.by) and contents.terms[0].k is None
        self._is_list, self._rows = contents.is_list, list[list[mpz]]()
        self._flat: list[Place] = []
        self._flattening = Flattening(FIRST_ENTRY[request.by or "duplex"])

    def placed(self, terms: list[Term], span: Span, notes: list[str]) -> list[Term]:
        """Each term with the index that it is known by here."""
        size = self.request.first if span.start is None else span.start
        if self.flattened:
            shift = self._unflattened(terms[:12], size, span)
        elif not self._is_list:
            shift = 0 if span.offset is None else size - span.offset
        elif span.start is None and not self.request.duplex and _zeros(terms) == size:
            shift = 0  # a list of all the coefficients of a series starts with the constant term
            notes.append("the list is shifted by its leading 0, so it was read from q^0 on")
        else:
            shift = size
        if (lowest := min(terms, key=lambda term: term.at)).at + shift < 0:
            raise InputError(f"line {lowest.line}: its index is before the first; check --offset")
        return [term._replace(at=term.at + shift) for term in terms] if shift else terms

    def _unflattened(self, terms: list[Term], size: int, span: Span) -> int:
        """Choose the flattening, and return what to add to each index.

        Only the places of the first zeros decide it. If they fit, it is that of `coeffs`.
        """
        self._compute(max(size, self.request.first) + 7)
        best, usual = None, self._flattening
        for self._flattening in (usual, *(Flattening(k, x) for k in (0, 1) for x in (None, 0, 1))):
            self._flatten()
            first = sum(n < size for n, _ in self._flat) + 1 if size else 0
            shifts = [first - (1 if span.offset is None else span.offset)]
            if self._is_list:
                shifts = [first, 0] if span.start is None and not terms[0].value.digits else [first]
                shifts += [0] * (span.start is None and self._flattening.lowest < usual.lowest)
            for shift in shifts:
                known = [term for term in terms if 0 < term.at + shift <= len(self._flat)]
                misfits = sum(bool(x.value.digits) != bool(self.value(x, shift)) for x in known)
                if not best or (
                    best[0] and not misfits and self._flattening.lowest <= usual.lowest
                ):
                    best = misfits, self._flattening, shift
        assert best
        _, self._flattening, shift = best
        self._flatten()
        return shift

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
        if len(self._rows) < self.request.first + 4:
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
        if k == TOTAL:
            return self.request.reduced([sum(row, mpz(0))])[0]
        return row[k or 0] if (k or 0) < len(row) else mpz(0)

    def agrees(self, term: Term, shift: int = 0) -> bool:
        right, modulus = self.value(term, shift), self.request.modulus
        digits, exponent, _ = term.value
        if modulus:
            return bool(digits * pow(10, exponent, modulus) % modulus == right)
        return bool(exponent <= right.num_digits() and digits * mpz(10) ** exponent == right)

    def _compute(self, degree: int) -> None:
        request = replace(self.request, degree=degree)
        if request.by:
            self._rows = counting.triangle(request)
        else:
            self._rows = [[count] for count in counting.sequence(request)]
        if self.flattened:
            self._flatten()

    def _flatten(self) -> None:
        lowest, beyond = self._flattening
        self._flat = [
            (n, k)
            for n, row in enumerate(self._rows[self.request.first :], self.request.first)
            for k in range(lowest, len(row) if beyond is None else max(len(row), n + beyond))
        ]


def _zeros(terms: list[Term]) -> int:
    """How many terms, or rows, come before the first that is not zero."""
    return next((term.at for term in terms if term.value.digits), terms[-1].at + 1)


def is_empty_polyomino(term: Term) -> bool:
    """G has no constant term, while the OEIS often has 1."""
    return term.at == 0 and str(term.value) in ("0", "1" * ((term.k or 0) < 1))
