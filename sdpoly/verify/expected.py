"""Find the right count for any index that a file may have."""

from bisect import bisect_right
from collections.abc import Sequence
from math import ceil, sqrt
from typing import Any, NamedTuple

from gmpy2 import mpz

from sdpoly import counting
from sdpoly.errors import InputError, Option
from sdpoly.models.statistics import DUPLEX, HALF_PERIMETER, WIDTH
from sdpoly.request import Subject
from sdpoly.series.ring import Rows
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import TOTAL, Contents, Term, quoted

Place = tuple[int, int | None]  # a size, and in a triangle a place in its row

TERMS_FOR_FLATTENING = 12  # the first zeros of every triangle come within so many terms
ROWS_FOR_FLATTENING = 7  # and within so many rows


class Flattening(NamedTuple):
    """How a triangle is read by rows. Index 0 is the row for size 0, and the others start at 1."""

    lowest: int  # the first k of each row
    padding: int | None = None  # zeros fill row n up to k = n - 1 + padding


class Computed:
    """The counts that have been computed for one file, so that none is computed twice."""

    def __init__(self) -> None:
        self._rows: dict[Subject, Rows] = {}
        self._terms: dict[tuple[Subject, int], mpz] = {}

    def rows(self, subject: Subject, degree: int) -> Rows:
        """Return a row for each size up to the degree. A row of a sequence is its one count."""
        if len(self._rows.get(subject, [])) <= degree:
            request = subject.up_to(degree)
            if subject.by:
                self._rows[subject] = counting.triangle(request)
            else:
                self._rows[subject] = [[count] for count in counting.sequence(request)]
        return self._rows[subject][: degree + 1]

    def term(self, subject: Subject, size: int) -> mpz:
        """Return one count of a sequence, without computing those before it."""
        if (subject, size) not in self._terms:
            self._terms[subject, size] = counting.term(subject.up_to(size))
        return self._terms[subject, size]


def quick_size(subject: Subject) -> int:
    """Return the size up to which the subject's counts take well under a second.

    The figures were measured once. They are fixed, and are not taken from the predicted costs, so
    that no verdict can change with the machine or with a new fit of those costs.
    """
    model = subject.family.model
    has_long_runs = model.longest_run is None or model.longest_run > 1
    if subject.size != "area":
        if has_long_runs:
            return 7 if subject.lattice == "square" else 11
        return 40
    if subject.statistic is HALF_PERIMETER:
        if has_long_runs:
            return 9 if subject.lattice == "square" else 7
        return 30
    has_formula = subject.model in ("simplex-duplex", "column-convex")
    if subject.by:
        return 80 if has_formula and subject.statistic is DUPLEX else 40
    return 1000 if has_formula else 100


def subject_of(contents: Contents, options: dict[str, Any]) -> Subject:
    """Return what is counted, from the options and from what the file says of itself."""
    if not contents.terms:
        raise InputError("there are no terms in it")
    for name, value in contents.settings.items():
        if options.get(name, value) != value:
            flag = Option("mod" if name == "modulus" else name)
            raise InputError(f"it says that {_setting_in_words(name, value)}; leave out ", flag)
    settings = {**options, **contents.settings}
    is_triangle = contents.terms[0].k is not None
    for term in contents.terms:
        if (term.k is not None) != is_triangle:
            raise InputError.at_line(
                term.line, "only some rows have a second index; check them apart"
            )
    if is_triangle:
        if settings.pop("duplex", None) is not None or settings.get("weight", 1) != 1:
            flags = Option("duplex"), " and ", Option("weight")
            raise InputError("it is a triangle; leave out ", flags)
        settings.setdefault("by", "duplex")
    return Subject(**settings)


def _setting_in_words(name: str, value: int | str | None) -> str:
    if value is None:
        return f"it has no {name}"
    text = quoted(value if isinstance(value, str) else str(mpz(value)))
    return f"its triangle is by {text}" if name == "by" else f"its {name} is {text}"


class ExpectedCounts:
    """The right counts for a file's terms, each known by an index.

    An index is a size, unless the file is a triangle with one index for each entry. Then
    `is_flattened` is true, and an index is a place in the triangle read by rows.

    The terms are taken to lie where `coeffs` puts them. Nothing here looks at a count to place it.
    """

    def __init__(self, subject: Subject, contents: Contents, computed: Computed) -> None:
        self.subject, self._contents, self._computed = subject, contents, computed
        self.is_flattened = bool(subject.by) and contents.terms[0].k is None
        self._quick = quick_size(subject)
        self._rows: Rows = []
        self._flat: list[Place] = []  # the place of each index from 1, if it is flattened
        self._flattening = Flattening(subject.first_entry)
        self.notes: list[str] = []  # for the user, on how the terms were placed

    # Where the terms of the file lie

    def shift(self, options: FileOptions) -> int:
        """Return what to add to the `at` of each of the file's terms, to get its index."""
        contents, first = self._contents, self.subject.first
        size = first if options.start is None else options.start
        if self.is_flattened:
            self._compute_first_rows(size)
            return self._flat_shift(self._flattening, size, options)
        if self._is_indexed_by_size(options):
            return 0
        offset = options.offset or 0 if contents.has_indices else 0
        return (size and max(size, first)) - offset  # as `coeffs` reads a --from below one cell

    def _is_indexed_by_size(self, options: FileOptions) -> bool:
        contents = self._contents
        return bool(contents.series or (contents.has_indices and options.offset is None))

    def _compute_first_rows(self, size: int) -> None:
        """Compute the rows for the first terms of a flattened triangle that starts at this size."""
        terms = len(self._contents.terms[:TERMS_FOR_FLATTENING])
        degree = max(size, self.subject.first + 3)  # four rows, from which `degree_for` can scale
        last_degree = degree + ROWS_FOR_FLATTENING
        self._compute(degree)
        while degree < last_degree and sum(n >= size for n, _ in self._flat) < terms:
            degree += 1
            self._compute(degree)

    def _flat_shift(self, flattening: Flattening, size: int, options: FileOptions) -> int:
        """Return the shift that puts the first term of a flattened triangle at this size."""
        first = sum(n < size for n, _ in self._places(flattening)) + 1 if size else 0
        if self._contents.is_list:
            return first
        return first - (1 if options.offset is None else options.offset)

    def _places(self, flattening: Flattening) -> list[Place]:
        lowest, padding = flattening
        return [
            (n, k)
            for n, row in enumerate(self._rows[self.subject.first :], self.subject.first)
            for k in range(lowest, len(row) if padding is None else max(len(row), n + padding))
        ]

    # How far the counts are computed

    def reach(self, index: int) -> None:
        """Compute every count up to this index."""
        while index > (len(self._flat) if self.is_flattened else len(self._rows) - 1):
            self._compute(self.degree_for(index))

    def degree_for(self, index: int) -> int:
        """Return the size at this index. If it is flattened, that may be an estimate from below."""
        if not self.is_flattened:
            return max(index, 1)
        if 0 < index <= len(self._flat):
            return self._flat[index - 1][0]
        # The number of entries grows no faster than the square of the size.
        return ceil((len(self._rows) - 1) * sqrt(max(index, 1) / len(self._flat)))

    def quick_among(self, indices: Sequence[int]) -> Sequence[int]:
        """Return those of these increasing indices that are within `quick_size`."""
        return indices[: bisect_right(indices, self._quick, key=self.degree_for)]

    def _compute(self, degree: int) -> None:
        self._rows = self._computed.rows(self.subject, degree)
        if self.is_flattened:
            self._flat = self._places(self._flattening)

    # The counts

    def place(self, term: Term, shift: int = 0) -> Place:
        index = term.at + shift
        if self.is_flattened:
            return self._flat[index - 1] if index > 0 else (0, 0)
        return index, term.k

    def row(self, size: int) -> list[mpz]:
        """Return the counts of one size. A sequence's is computed alone if it was not reached."""
        if size >= len(self._rows) and not self.subject.by:
            return [self._computed.term(self.subject, size)] if size else [mpz(0)]
        return self._rows[size] if size >= 0 else []

    def entries(self, size: int) -> range:
        """Return the second indices that `coeffs` prints for this size."""
        return range(self.subject.first_entry, len(self._rows[size]))

    def is_blank(self, size: int) -> bool:
        """Tell whether a file may leave this size out, because it is known to have no entries."""
        if size >= len(self._rows):
            if not self.subject.by or size > self._quick:
                return False
            self._compute(size)
        is_omitted = self._contents.omits_zeros and not any(self._rows[size])
        return is_omitted or not self.entries(size)

    def is_too_short(self, term: Term) -> bool:
        """Tell whether a term past `quick_size` is below the number of bar graphs that it counts.

        A bar graph is a row of columns that stand on one line, and every model has them all. There
        are 2ⁿ⁻¹ of area n, and C(n-1, k-1) of width k.
        """
        subject, n, k = self.subject, term.at, term.k
        is_plain = subject.size == "area" and subject.weight >= 0 and not subject.duplex
        if n <= self._quick or self.is_flattened or subject.modulus or not is_plain:
            return False
        if k is None or k == TOTAL or (subject.statistic is DUPLEX and k == 0):
            least = n - 1
        elif subject.statistic is WIDTH and (j := min(k - 1, n - k)) >= 0:
            least = j * (((n - 1) // (j or 1)).bit_length() - 1)  # C(n-1, j) ≥ ((n-1)/j)^j
        else:
            return False
        return bool(term.value.digits.bit_length() + 4 * term.value.exponent <= least)

    def is_padding(self, term: Term) -> bool:
        """Tell whether the term lies past the end of its row, or below every half-perimeter."""
        n, k = self.place(term)
        if k is None or k == TOTAL:
            return False
        is_below = self.subject.statistic is HALF_PERIMETER and k < self.subject.first_entry
        return is_below or k >= len(self.row(n))

    def entry(self, size: int, k: int | None) -> mpz:
        row = self.row(size)
        if k == TOTAL:
            return self.subject.reduced([sum(row, mpz(0))])[0]
        return mpz(row[k or 0] if (k or 0) < len(row) else 0)

    def value(self, term: Term, shift: int = 0) -> mpz:
        """Return the right count for the term's place, or for the place `shift` indices on."""
        return self.entry(*self.place(term, shift))

    def agrees(self, term: Term, shift: int = 0) -> bool:
        right, (digits, exponent, _) = self.value(term, shift), term.value
        if exponent:  # which is compared first, since the power may be vast
            return bool(exponent <= right.num_digits() and digits * mpz(10) ** exponent == right)
        return bool(digits == right)


def shifted(terms: list[Term], shift: int) -> list[Term]:
    """Return the terms with `shift` added to each index. None may then be negative."""
    lowest = min(terms, key=lambda term: term.at)
    if lowest.at + shift < 0:
        raise InputError.at_line(
            lowest.line, "its index is before the first; check ", Option("offset")
        )
    return [term._replace(at=term.at + shift) for term in terms] if shift else terms
