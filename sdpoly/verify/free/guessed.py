"""Guess where a file's terms lie from the places of its first zeros."""

from itertools import takewhile

from sdpoly.models.statistics import HALF_PERIMETER
from sdpoly.verify.expected import TERMS_FOR_FLATTENING, ExpectedCounts, Flattening
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import Term


class GuessedCounts(ExpectedCounts):
    """The right counts for a file that may start before one cell, be padded, or not be reduced."""

    def shift(self, options: FileOptions) -> int:
        usual = super().shift(options)
        if self.is_flattened:
            return self._choose_flattening(usual, options)
        if self._starts_at_zero(options):
            self.notes.append("the list is shifted by its leading 0, so it was read from q^0 on")
            return 0
        empty_sizes = self.subject.first - (options.start or self.subject.first)
        may_list_them = empty_sizes > 0 and not self._is_indexed_by_size(options)
        if may_list_them and self._lists_empty_sizes(usual - empty_sizes):
            return usual - empty_sizes
        return usual

    def agrees(self, term: Term, shift: int = 0) -> bool:
        if not (modulus := self.subject.modulus):
            return super().agrees(term, shift)
        digits, exponent, _ = term.value
        return bool(digits * pow(10, exponent, modulus) % modulus == self.value(term, shift))

    def _starts_at_zero(self, options: FileOptions) -> bool:
        """Tell whether a list has just the leading zeros of a series that is listed from q⁰."""
        contents = self._contents
        if not contents.is_list or options.start is not None or self.subject.duplex:
            return False
        first_not_zero = (term.at for term in contents.terms if term.value.digits)
        return next(first_not_zero, contents.terms[-1].at + 1) == self.subject.first

    def _lists_empty_sizes(self, shift: int) -> bool:
        """Tell whether a file that is shifted so has a zero for sizes below that of one cell.

        Where the counts themselves start with zeros, it has more of them than `coeffs` writes.
        """
        terms, first = self._contents.terms, self.subject.first
        if terms[0].at + shift >= first:
            return True
        zeros = sum(1 for _ in takewhile(lambda term: not term.value.digits, terms))
        self.reach(last := min(first + zeros - 1, self._quick))
        return any(any(self.row(size)) for size in range(first, last + 1))

    def _choose_flattening(self, usual_shift: int, options: FileOptions) -> int:
        """Choose how the triangle is read by rows, and return the shift that goes with it.

        Only the places of the first zeros decide it. If they fit, it is the way of `coeffs`.
        """
        usual = self._flattening
        others = [Flattening(k, x) for k in range(usual.lowest + 1) for x in (None, 0, 1)]
        if self.subject.statistic is HALF_PERIMETER:
            others = []  # its rows start with zeros of their own, which say nothing of the layout
        choices = ((x, shift) for x in (usual, *others) for shift in self._shifts(x, options))
        fitting = (choice for choice in choices if self._has_zeros_as(*choice))
        self._flattening, shift = next(fitting, (usual, usual_shift))
        self._flat = self._places(self._flattening)
        return shift

    def _shifts(self, flattening: Flattening, options: FileOptions) -> list[int]:
        """List the shift that puts the first term at the first size, and for a list perhaps 0."""
        size = self.subject.first if options.start is None else options.start
        starts_with_zero = not self._contents.terms[0].value.digits
        may_have_row_0 = starts_with_zero or flattening.lowest < self.subject.first_entry
        shifts = [self._flat_shift(flattening, size, options)]
        if self._contents.is_list and may_have_row_0 and options.start is None:
            shifts.append(0)
        return shifts

    def _has_zeros_as(self, flattening: Flattening, shift: int) -> bool:
        places = self._places(flattening)
        return all(
            bool(term.value.digits) == bool(self.entry(*places[term.at + shift - 1]))
            for term in self._contents.terms[:TERMS_FOR_FLATTENING]
            if 0 < term.at + shift <= len(places)
        )
