"""Compare the terms of a file with recomputed ones, the cheap ones first."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from gmpy2 import mpz

from sdpoly import counting
from sdpoly.errors import InputError, LimitError
from sdpoly.formats.reading.terms import TOTAL, TRIPLES, Contents, Term, quoted
from sdpoly.request import Request
from sdpoly.results import Verdict
from sdpoly.verify import coverage, faults, hints, zeros
from sdpoly.verify.truth import Span, Truth, is_empty_polyomino

INSTANT, PATIENCE = 0.05, 2  # seconds
STAGE = 3


def compare(contents: Contents, options: dict[str, Any], span: Span) -> Verdict:
    """`options` are a Request's."""
    request = _request(contents, options)
    truth, notes = Truth(request, contents), [*contents.notes]
    span = _used(span, contents, truth, notes)
    first = max(span.start or 0, request.first)
    terms = truth.placed(contents.terms, span, notes)
    if contents.is_series:
        terms = zeros.with_every_size(terms, truth, first, contents, span.degree)
    counted = [term for term in terms if not is_empty_polyomino(term)]
    if not counted:
        raise InputError("there are no terms in it, apart from one for size 0")
    is_unnamed = contents.read_as == TRIPLES and "by" not in options

    for bound in _stages(truth, counted):
        reached = [term for term in terms if term.at <= bound]
        if contents.is_series and request.by:
            reached = zeros.with_every_entry(reached, truth, contents)
        if is_unnamed:
            _refuse_padding(reached, truth)
        if not all(is_empty_polyomino(term) or truth.agrees(term) for term in reached):
            hint = partial(hints.option_that_fits, contents, reached, truth, span)
            whole = all(term.at <= bound for term in terms)
            outcome, message, line = faults.diagnosis(reached, truth, contents, span, whole, hint)
            distinct = len({(term.at, term.k) for term in counted if term.k != TOTAL})
            return Verdict(outcome, message, distinct, line, tuple(notes))

    if is_unnamed and not any(term.value.digits for term in counted):
        raise _unnamed(counted[0])
    empty = {term.line for term in terms if is_empty_polyomino(term)}
    notes += [f"line {line} is for size 0, and was not counted" for line in sorted(empty)]
    if request.modulus and any(abs(term.value.digits) >= request.modulus for term in counted):
        notes.append("some terms are past the modulus, and only their residues were checked")
    places = [truth.place(term) for term in reached if not is_empty_polyomino(term)]
    places = [place for place in places if place[1] != TOTAL] or places
    distinct, sizes = len(set(places)), f"{request.size} {min(places)[0]} to {max(places)[0]}"
    agree = "1 term agrees" if distinct == 1 else f"{distinct} terms agree"
    message = f"{agree} ({faults.described(request)}, {sizes})"
    if span.degree and (missing := coverage.missing(places, truth, range(first, span.degree + 1))):
        return Verdict(
            "incomplete", f"incomplete: {missing}; {message}", distinct, notes=tuple(notes)
        )
    return Verdict("agree", message + coverage.flaws(places, truth), distinct, notes=tuple(notes))


def _used(span: Span, contents: Contents, truth: Truth, notes: list[str]) -> Span:
    """Note each option that the file makes useless."""
    has_indices = not contents.is_list and not contents.is_series
    if span.offset is not None and not has_indices:
        notes.append("it is no b-file, so --offset was not used; --from sets the first size")
        span = span._replace(offset=None)
    has_sizes = has_indices and not truth.flattened and span.offset is None
    if span.start is not None and has_sizes and not span.degree:
        notes.append("it has its own indices, so --from was not used")
    return span


def _request(contents: Contents, options: dict[str, Any]) -> Request:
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


def _stages(truth: Truth, terms: list[Term]) -> Iterator[int]:
    """Reach ever further indices, so that an early mismatch does not wait for the last term."""
    last, indices = max(terms, key=lambda term: term.at), sorted({term.at for term in terms})
    while indices:
        # Each stage takes about STAGE times as long as the one before, and the last at least that.
        budget = max(INSTANT, STAGE * truth.seconds(indices[0]))
        if truth.seconds(last.at) < STAGE * budget:
            count = len(indices)
        else:
            count = max(1, bisect_right(indices, budget, key=truth.seconds))
        try:
            if budget > PATIENCE:  # do not work for long towards a refusal
                counting.cost(replace(truth.request, degree=truth.degree_for(last.at)))
            truth.reach(indices[count - 1])
        except LimitError as error:
            raise LimitError(f"line {last.line}: {error}") from None
        yield indices[count - 1]
        indices = indices[count:]


def _refuse_padding(terms: list[Term], truth: Truth) -> None:
    """Past the end of a row any zero is right, and a column of errors or times may be all zeros."""
    for term in terms:
        if not term.value.digits and (term.k or 0) >= len(truth.row(term.at)):
            raise _unnamed(term)


def _unnamed(term: Term) -> InputError:
    return InputError(
        f"line {term.line}: nothing says what its 3 columns are; add a header that names area and"
        " count, or give --by duplex if it is a triangle"
    )
