"""What kind of fault a wrong term is."""

from collections.abc import Callable
from decimal import Decimal
from typing import Literal

from gmpy2 import mpz

from sdpoly.errors import LimitError
from sdpoly.request import Request
from sdpoly.verify.expected import ExpectedCounts, Span, is_empty_polyomino
from sdpoly.verify.terms import TOTAL, Contents, Count, Rank, Term

DOUBLE_DIGITS = 15  # that survive a spreadsheet


def diagnosis(
    terms: list[Term],
    expected: ExpectedCounts,
    contents: Contents,
    span: Span,
    whole: bool,
    find_hint: Callable[[], str | None],
) -> tuple[Literal["wrong", "rounded", "shifted"], str, int]:
    """The outcome, message and line. `whole` says that no term of the file is left unchecked."""
    counted = [term for term in terms if not is_empty_polyomino(term)]
    wrong = [term for term in counted if not expected.agrees(term)]
    term, request = wrong[0], expected.request
    (n, k), right = expected.place(term), expected.value(term)
    where = f"line {term.line}, {request.size} {n}"
    where += "" if k is None else ", total" if k == TOTAL else f", {request.by} {k}"
    values = f"{where}: the file has {term.value}, and the right value is {right!s}"
    among = len(counted) if whole else f"the first {len(counted)}"
    tally = f"{len(wrong)} of {among} terms differ; checked as {described(request)}"
    # The numbers on such a line may be the first terms, which --from would pass over.
    unread = next((f"{x} was not read" for x in contents.unchecked if x.startswith("line")), "")
    unread = unread and f"{unread}; start it with its terms, or with # if it has none"

    if shift := _shift(terms, expected):
        mend = f"every index is 1 too {'low' if shift > 0 else 'high'}"
        if contents.is_list and not expected.flattened:
            mend = unread or f"give --from {terms[0].at + shift}"
        elif not contents.is_list and not contents.is_series:
            usual = 1 if expected.flattened else span.start or request.first
            if (offset := (usual if span.offset is None else span.offset) - shift) >= 0:
                mend += f", unless you give --offset {offset}"
        which = "the" if whole else among
        message = (
            f"shifted by one index: {which} terms are right, but misplaced; {mend}. At {values}"
        )
        return "shifted", message, term.line
    hint = find_hint()
    if not request.modulus and not hint and _is_rounded(term.value, right):
        message = f"rounded at {values} ({tally}); store counts as text, not as numbers"
        return "rounded", message, term.line
    is_unnamed = contents.rank < Rank.DECLARED and not contents.is_announced
    if is_unnamed and len(wrong) > 1 and not hint and contents.read_as != "a list":
        tally += f"; it has no header, and was read as {contents.read_as}"
    if (contents.is_list or expected.flattened or contents.is_series) and term is counted[0]:
        hint = hint or unread
        tally += "; if the terms start later, give --from" * (not hint)
    return "wrong", f"wrong at {values} ({tally})" + (f"; {hint}" if hint else ""), term.line


def _shift(terms: list[Term], expected: ExpectedCounts) -> int:
    """1 or -1 if adding that to every index makes the terms right. One term shows nothing."""
    last = max(term.at for term in terms)
    for shift in (1, -1):
        moved = [term for term in terms if term.at + shift > 0 and term.at < last]
        dropped = [term for term in terms if term.at + shift <= 0]
        if not moved or any(str(term.value) not in ("0", "1") for term in dropped):
            continue
        if all(expected.agrees(term, shift) for term in moved):
            try:
                expected.reach(last + shift)
            except LimitError:
                return 0
            if all(expected.agrees(term, shift) for term in terms if term.at == last):
                return shift
    return 0


def _is_rounded(count: Count, right: mpz) -> bool:
    """Whether the count is what a spreadsheet or a double makes of the right value."""
    digits, exponent, spelling = count
    length = len(str(abs(right)))
    if exponent > length:
        return False
    value = digits * mpz(10) ** exponent
    if (
        spelling
        and -(mpz(10) ** exponent) <= 2 * (abs(right) - abs(value)) < 2 * mpz(10) ** exponent
    ):
        return bool(value * right > 0)  # to the nearest, or cut off
    if length <= DOUBLE_DIGITS:
        return False
    unit = mpz(10) ** (length - DOUBLE_DIGITS)
    if value % unit == 0 and abs(value - right) <= unit:
        return True
    if length > 308:
        return False
    double = float(int(right))
    return int(value) in (int(Decimal(form % double)) for form in ("%.0f", "%r", "%.16g", "%.17g"))


def described(request: Request) -> str:
    words = [request.model, request.lattice]
    for name, value, usual in (
        ("weight", request.weight, 1),
        ("duplex", request.duplex, None),
        ("modulo", request.modulus, None),
    ):
        if value != usual:
            words.append(f"{name} {mpz(value)!s}")
    return ", ".join([*words, f"by {request.by}"] if request.by else words)
