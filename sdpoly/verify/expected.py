"""The right value at any index of a file."""

from dataclasses import replace
from functools import cache
from math import ceil, inf, sqrt
from typing import Any, NamedTuple

from gmpy2 import mpz

from sdpoly import counting
from sdpoly.errors import InputError, LimitError
from sdpoly.request import FIRST_ENTRY, Request
from sdpoly.series.ring import Rows
from sdpoly.verify.terms import TOTAL, Contents, Term, quoted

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


class Counts:
    """What has been computed for one file, so that no reading of it computes the same again."""

    def __init__(self) -> None:
        self._rows: dict[Request, Rows] = {}
        self.seconds = cache(_seconds)

    def rows(self, request: Request, degree: int) -> Rows:
        """At least to this degree. A row of a sequence is its one count."""
        if len(self._rows.get(request, [])) <= degree:
            asked = replace(request, degree=degree)
            if request.by:
                self._rows[request] = counting.triangle(asked)
            else:
                self._rows[request] = [[count] for count in counting.sequence(asked)]
        return self._rows[request][: degree + 1]


def _seconds(request: Request, degree: int) -> float:
    try:
        return counting.cost(replace(request, degree=degree)).seconds
    except LimitError:
        return inf


def requested(contents: Contents, options: dict[str, Any]) -> Request:
    """What the options and the file together say is counted. `options` are a Request's."""
    if not contents.terms:
        raise InputError("there are no terms in it")
    for name, value in contents.settings.items():
        if options.get(name, value) != value:
            flag = "--mod" if name == "modulus" else f"--{name}"
            says = quoted(value if isinstance(value, str) else str(mpz(value)))
            what = "triangle is by" if name == "by" else f"{name} is"
            raise InputError(f"it says that its {what} {says}; leave out {flag}")
    settings = {**options, **contents.settings}
    columns = {term.k is not None for term in contents.terms}
    if len(columns) > 1:
        odd = next(t for t in contents.terms if (t.k is None) != (contents.terms[0].k is None))
        raise InputError(f"line {odd.line}: only some rows have a second index; check them apart")
    if True in columns:
        if settings.pop("duplex", None) is not None or settings.get("weight", 1) != 1:
            raise InputError("it is a triangle; leave out --duplex and --weight")
        settings.setdefault("by", "duplex")
    return Request(1, **settings)


class ExpectedCounts:
    """An index is a size, or if `flattened` a place in the triangle read by rows."""

    def __init__(self, request: Request, contents: Contents, counts: Counts | None = None) -> None:
        self.request, self.flattened = request, bool(request.by) and contents.terms[0].k is None
        self._is_list, self._omits_zeros = contents.is_list, contents.omits_zeros
        self._counts, self._rows = counts or Counts(), list[list[mpz]]()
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
        usual = self._flattening
        others = [Flattening(k, x) for k in range(usual.lowest + 1) for x in (None, 0, 1)]
        options = [
            (flattening, shift)
            for flattening in (usual, *others)
            for shift in self._shifts(flattening, terms[0], size, span)
        ]
        fitting = (option for option in options if self._has_zeros_as(terms, *option))
        self._flattening, shift = next(fitting, options[0])
        self._flat = self._places(self._flattening)
        return shift

    def _shifts(self, flattening: Flattening, term: Term, size: int, span: Span) -> list[int]:
        """That put the first term at the first size, or in a list perhaps in a row for size 0."""
        first = sum(n < size for n, _ in self._places(flattening)) + 1 if size else 0
        if not self._is_list:
            return [first - (1 if span.offset is None else span.offset)]
        has_row_0 = not term.value.digits or flattening.lowest < self._flattening.lowest
        return [first, 0] if has_row_0 and span.start is None else [first]

    def _has_zeros_as(self, terms: list[Term], flattening: Flattening, shift: int) -> bool:
        places = self._places(flattening)
        return all(
            bool(term.value.digits) == bool(self._entry(*places[term.at + shift - 1]))
            for term in terms
            if 0 < term.at + shift <= len(places)
        )

    def reach(self, index: int) -> None:
        """Compute far enough to know this index."""
        while index > (len(self._flat) if self.flattened else len(self._rows) - 1):
            self._compute(self.degree_for(index))

    def seconds(self, index: int) -> float:
        """That `reach` would take from the start."""
        return self._counts.seconds(self.request, self.degree_for(index))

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
        if size >= len(self._rows):
            return False
        return not self.entries(size) or (self._omits_zeros and not any(self._rows[size]))

    def value(self, term: Term, shift: int = 0) -> mpz:
        return self._entry(*self.place(term, shift))

    def _entry(self, n: int, k: int | None) -> mpz:
        row = self.row(n)
        if k == TOTAL:
            return self.request.reduced([sum(row, mpz(0))])[0]
        return mpz(row[k or 0] if (k or 0) < len(row) else 0)

    def agrees(self, term: Term, shift: int = 0) -> bool:
        right, modulus = self.value(term, shift), self.request.modulus
        digits, exponent, _ = term.value
        if modulus:
            return bool(digits * pow(10, exponent, modulus) % modulus == right)
        return bool(exponent <= right.num_digits() and digits * mpz(10) ** exponent == right)

    def _compute(self, degree: int) -> None:
        self._rows = self._counts.rows(self.request, degree)
        if self.flattened:
            self._flat = self._places(self._flattening)

    def _places(self, flattening: Flattening) -> list[Place]:
        lowest, beyond = flattening
        return [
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
