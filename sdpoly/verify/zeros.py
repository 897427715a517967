"""A power that a series leaves out has the coefficient 0. Here those become terms too."""

from gmpy2 import mpz

from sdpoly.errors import LimitError
from sdpoly.request import FIRST_ENTRY
from sdpoly.verify.containers import most_rows
from sdpoly.verify.expected import ExpectedCounts
from sdpoly.verify.terms import Contents, Count, Term

ZERO = Count(mpz(0))


def with_every_size(
    terms: list[Term], expected: ExpectedCounts, first: int, contents: Contents, degree: int | None
) -> list[Term]:
    """Up to the O-term, or the highest power. In order of size."""
    top, order = max(terms, key=lambda term: term.at), contents.order
    last = max(top.at, (order or 0) - 1)
    if last - first > most_rows():
        raise LimitError(
            f"line {top.line}: with its zeros it has too many terms; check it in parts"
        )
    # With no O-term it cannot show zeros at its end, such as residues. They are not missing.
    is_plain = expected.request.least_weight == 1 and not (
        expected.request.modulus or expected.request.duplex
    )
    while order is None and last < (degree or 0) and not is_plain:
        expected.reach(min(degree or 0, last + 8))
        if any(expected.row(last + 1)):
            break
        last += 1
    present, k = {term.at for term in terms}, FIRST_ENTRY.get(expected.request.by or "")
    absent = (Term(top.line, ZERO, n, k) for n in range(first, last + 1) if n not in present)
    return sorted([*terms, *(x for x in absent if _is_implied(x, contents))], key=_place)


def with_every_entry(terms: list[Term], expected: ExpectedCounts, contents: Contents) -> list[Term]:
    """Of each row of a triangle, once `expected` has reached it."""
    present, lines = set(map(_place, terms)), {term.at: term.line for term in terms if term.at}
    entries = (Term(line, ZERO, n, k) for n, line in lines.items() for k in expected.entries(n))
    every = [*terms, *(x for x in entries if _place(x) not in present and _is_implied(x, contents))]
    return sorted(
        (term for term in every if term.value.digits or not expected.is_blank(term.at)), key=_place
    )


def _is_implied(zero: Term, contents: Contents) -> bool:
    return not contents.order_is_total or sum(_place(zero)) < (contents.order or 0)


def _place(term: Term) -> tuple[int, int]:
    return term.at, term.k or 0
