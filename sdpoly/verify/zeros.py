"""Add a term of 0 for each power that a printed series leaves out, so that it is checked too."""

from gmpy2 import mpz

from sdpoly.errors import LimitError
from sdpoly.verify.containers import RowLimit
from sdpoly.verify.expected import ExpectedCounts
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import Count, SeriesEnd, Term

ZERO = Count(mpz(0))
SIZES_AT_ONCE = 8  # that are computed while zeros are looked for past the highest power


def with_every_size(
    terms: list[Term], expected: ExpectedCounts, end: SeriesEnd, options: FileOptions
) -> list[Term]:
    """Add a zero for each missing size up to the O-term or the highest power, and sort by size."""
    subject, degree = expected.subject, options.degree or 0
    top = max(terms, key=lambda term: term.at)
    first = max(options.start or 0, subject.first)
    last = max(first - 1, top.at, (end.order or 0) - 1)
    if last - first > RowLimit().rows:
        raise LimitError.at_line(
            top.line, "with its zeros it has too many terms; check it in parts"
        )
    # With no O-term it cannot show zeros at its end, such as residues. They are not missing.
    may_have_zeros = subject.least_weight != 1 or subject.modulus or subject.duplex
    may_have_zeros = may_have_zeros or subject.size != "area"
    while end.order is None and last < degree and may_have_zeros:
        expected.reach(min(degree, last + SIZES_AT_ONCE))
        if any(expected.row(last + 1)):
            break
        last += 1
    present, k = {term.at for term in terms}, subject.first_entry if subject.by else None
    absent = (Term(top.line, ZERO, n, k) for n in range(first, last + 1) if n not in present)
    return sorted([*terms, *(x for x in absent if _is_implied(x, end))], key=_place)


def with_every_entry(terms: list[Term], expected: ExpectedCounts, end: SeriesEnd) -> list[Term]:
    """Add a zero for each missing entry in the rows of a triangle, which `expected` has reached."""
    present = set(map(_place, terms))
    lines = {term.at: term.line for term in terms if term.at}
    entries = (Term(line, ZERO, n, k) for n, line in lines.items() for k in expected.entries(n))
    added = [x for x in entries if _place(x) not in present and _is_implied(x, end)]
    kept = (x for x in [*terms, *added] if x.value.digits or not expected.is_blank(x.at))
    return sorted(kept, key=_place)


def _is_implied(zero: Term, end: SeriesEnd) -> bool:
    """Tell whether the series says that this term is zero, by leaving it out."""
    if any(zero.at in sizes for sizes in end.elided):
        return False
    return not end.order_is_total or sum(_place(zero)) < (end.order or 0)


def _place(term: Term) -> tuple[int, int]:
    return term.at, term.k or 0
