"""Compare the terms of a file with recomputed ones, and say what kind of fault a wrong one is."""

from decimal import Decimal
from typing import Any

from gmpy2 import mpz

from sdpoly.checks.truth import Truth
from sdpoly.errors import InputError, LimitError
from sdpoly.reader.terms import Contents, Count, Term, quoted
from sdpoly.request import Request
from sdpoly.results import Verdict

DOUBLE_DIGITS = 15  # that survive a spreadsheet


def compare(contents: Contents, options: dict[str, Any], start: int | None = None) -> Verdict:
    """`options` are a Request's. `start` is the size of the first term, where the file has none."""
    request, notes = _request(contents, options), list(contents.notes)
    truth = Truth(request, request.by_duplex and contents.terms[0].duplex is None)
    terms = contents.terms
    listed = terms[0].place is None
    first = request.first if start is None else start
    if truth.flattened:
        offset = truth.entries_before(first) if first else -1
        terms = [
            t._replace(place=(t.place if t.place is not None else i) + offset)
            for i, t in enumerate(terms, 1)
        ]
    elif listed:
        zeros = next((i for i, term in enumerate(terms) if term.value.digits), len(terms))
        if start is None and zeros == first and not request.duplex:
            first = 0  # a list of all the coefficients of a series starts with the constant term
            notes.append("the list is shifted by its leading 0, so it was read from q^0 on")
        terms = [term._replace(place=i) for i, term in enumerate(terms, first)]

    # G has no constant term, while the OEIS often counts the empty polyomino.
    empty = {i for i, term in enumerate(terms) if term.place == 0 and str(term.value) in ("0", "1")}
    counted = [term for i, term in enumerate(terms) if i not in empty]
    if not counted:
        raise InputError("there are no terms in it, apart from one for size 0")
    last = max(counted, key=_index)
    try:
        truth.reach(_index(last))
    except LimitError as error:
        raise LimitError(f"line {last.line}: {error}") from None

    wrong = [term for term in counted if not _agrees(term, truth)]
    if wrong:
        return _diagnosis(terms, counted, wrong, truth, listed, tuple(notes))
    notes += [f"line {terms[i].line} is for size 0, and was not counted" for i in sorted(empty)]
    sizes = [truth.place(_index(term), term.duplex)[0] for term in counted]
    agree = "1 term agrees" if len(counted) == 1 else f"{len(counted)} terms agree"
    message = f"{agree} ({_described(request)}, {request.size} {min(sizes)} to {max(sizes)})"
    return Verdict("agree", message, len(counted), notes=tuple(notes))


def _request(contents: Contents, options: dict[str, Any]) -> Request:
    for name, value in contents.settings.items():
        if options.get(name, value) != value:
            flag = "--mod" if name == "modulus" else f"--{name}"
            says = quoted(value if isinstance(value, str) else str(mpz(value)))
            raise InputError(f"it says that its {name} is {says}; leave out {flag}")
    settings = {**options, **contents.settings}
    columns = {term.duplex is not None for term in contents.terms}
    if len(columns) > 1:
        odd = next(
            t for t in contents.terms if (t.duplex is None) != (contents.terms[0].duplex is None)
        )
        raise InputError(f"line {odd.line}: only some rows have a duplex count; check them apart")
    if True in columns:
        if settings.pop("duplex", None) is not None or settings.get("weight", 1) != 1:
            raise InputError("it has a duplex column; leave out --duplex and --weight")
        settings["by_duplex"] = True
    return Request(1, **settings)


def _index(term: Term) -> int:
    assert term.place is not None
    return term.place


def _agrees(term: Term, truth: Truth, shift: int = 0) -> bool:
    right, modulus = truth.value(_index(term) + shift, term.duplex), truth.request.modulus
    digits, exponent, _ = term.value
    if modulus:
        return bool(digits * pow(10, exponent, modulus) % modulus == right)
    return bool(exponent <= right.num_digits() and digits * mpz(10) ** exponent == right)


def _diagnosis(
    terms: list[Term],
    counted: list[Term],
    wrong: list[Term],
    truth: Truth,
    listed: bool,
    notes: tuple[str, ...],
) -> Verdict:
    term, request = wrong[0], truth.request
    n, k = truth.place(_index(term), term.duplex)
    right = truth.value(_index(term), term.duplex)
    where = f"line {term.line}, {request.size} {n}" + ("" if k is None else f", duplex {k}")
    values = f"{where}: the file has {term.value}, and the right value is {right!s}"
    tally = f"{len(wrong)} of {len(counted)} terms differ; checked as {_described(request)}"

    if shift := _shift(terms, truth):
        way = "low" if shift > 0 else "high"
        mend = f"every index is 1 too {way}"
        if listed and not truth.flattened:
            mend = f"give --from {_index(terms[0]) + shift}"
        message = f"shifted by one index: the terms are right, but misplaced; {mend}. At {values}"
        return Verdict("shifted", message, len(counted), term.line, notes)
    if not request.modulus and _is_rounded(term.value, right):
        message = f"rounded at {values} ({tally}); store counts as text, not as numbers"
        return Verdict("rounded", message, len(counted), term.line, notes)
    if (listed or truth.flattened) and term is counted[0]:
        tally += "; if the terms start later, give --from"
    return Verdict("wrong", f"wrong at {values} ({tally})", len(counted), term.line, notes)


def _shift(terms: list[Term], truth: Truth) -> int:
    """1 or -1 if adding that to every index makes the terms right. One term shows nothing."""
    *others, last = sorted(terms, key=_index)
    for shift in (1, -1):
        others_moved = [
            term for term in others if _index(term) + shift > 0 and _index(term) < _index(last)
        ]
        dropped = [term for term in others if _index(term) + shift <= 0]
        if not others_moved or any(str(term.value) not in ("0", "1") for term in dropped):
            continue
        if all(_agrees(term, truth, shift) for term in others_moved):
            try:
                truth.reach(_index(last) + shift)
            except LimitError:
                return 0
            if all(_agrees(t, truth, shift) for t in terms if _index(t) == _index(last)):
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


def _described(request: Request) -> str:
    words = [request.model, request.lattice]
    for name, value, usual in (
        ("weight", request.weight, 1),
        ("duplex", request.duplex, None),
        ("modulo", request.modulus, None),
    ):
        if value != usual:
            words.append(f"{name} {mpz(value)!s}")
    return ", ".join(words + ["by duplex"] * request.by_duplex)
