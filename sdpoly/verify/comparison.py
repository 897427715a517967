"""Compare the terms of a file with recomputed ones, the cheap ones first."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

from sdpoly import counting
from sdpoly.errors import InputError, LimitError
from sdpoly.results import Verdict
from sdpoly.verify import coverage, diagnosis, hints, zeros
from sdpoly.verify.evidence import ADVICE, ENOUGH, is_padding, weighed
from sdpoly.verify.expected import Counts, ExpectedCounts, Span, is_empty_polyomino, requested
from sdpoly.verify.terms import TOTAL, Contents, Rank, Term, quoted

INSTANT, PATIENCE = 0.05, 2  # seconds
STAGE = 3


def compare(contents: Contents, options: dict[str, Any], span: Span, counts: Counts) -> Verdict:
    """`options` are a Request's."""
    request = requested(contents, options)
    expected, notes = ExpectedCounts(request, contents, counts), [*contents.notes]
    span = _used(span, contents, expected, notes)
    first = max(span.start or 0, request.first)
    terms = expected.placed(contents.terms, span, notes)
    if contents.is_series:
        terms = zeros.with_every_size(terms, expected, first, contents, span.degree)
    counted = [term for term in terms if not is_empty_polyomino(term)]
    if not counted:
        raise InputError("there are no terms in it, apart from one for size 0")

    for bound in _stages(expected, counted):
        reached = [term for term in terms if term.at <= bound]
        if contents.is_series and request.by:
            reached = zeros.with_every_entry(reached, expected, contents)
        if contents.is_unnamed_triangle:
            _refuse_padding(reached, expected)
        if not all(is_empty_polyomino(term) or expected.agrees(term) for term in reached):
            hint = cache(partial(hints.option_that_fits, contents, reached, expected, span))
            whole = all(term.at <= bound for term in terms)
            outcome, message, line = diagnosis.diagnosis(
                reached, expected, contents, span, whole, hint
            )
            if outcome == "wrong":
                _refuse_if_unsure(reached, expected, contents, has_hint=bool(hint()))
            distinct = len({(term.at, term.k) for term in counted if term.k != TOTAL})
            return Verdict(outcome, message, distinct, line, tuple(notes))

    if contents.is_unnamed_triangle and not any(term.value.digits for term in counted):
        raise _unnamed(counted[0])
    if contents.rank == Rank.UNUSUAL and weighed(reached, expected, contents).bits < ENOUGH:
        raise _doubt(counted[0], contents, f"it is right, but too short to tell; {ADVICE}")
    empty = {term.line for term in terms if is_empty_polyomino(term)}
    notes += [f"line {line} is for size 0, and was not counted" for line in sorted(empty)]
    if request.modulus and any(abs(term.value.digits) >= request.modulus for term in counted):
        notes.append("some terms are past the modulus, and only their residues were checked")
    places = [expected.place(term) for term in reached if not is_empty_polyomino(term)]
    places = [place for place in places if place[1] != TOTAL] or places
    distinct, sizes = len(set(places)), f"{request.size} {min(places)[0]} to {max(places)[0]}"
    agree = "1 term agrees" if distinct == 1 else f"{distinct} terms agree"
    message = f"{agree} ({diagnosis.described(request)}, {sizes})"
    while first < min(places)[0] and expected.is_blank(first):
        first += 1
    if span.degree and (
        missing := coverage.missing(places, expected, range(first, span.degree + 1))
    ):
        return Verdict(
            "incomplete", f"incomplete: {missing}; {message}", distinct, notes=tuple(notes)
        )
    return Verdict(
        "agree", message + coverage.flaws(places, expected), distinct, notes=tuple(notes)
    )


def _used(span: Span, contents: Contents, expected: ExpectedCounts, notes: list[str]) -> Span:
    """Note each option that the file makes useless."""
    has_indices = not contents.is_list and not contents.is_series
    if span.offset is not None and not has_indices:
        notes.append("it is no b-file, so --offset was not used; --from sets the first size")
        span = span._replace(offset=None)
    has_sizes = has_indices and not expected.flattened and span.offset is None
    if span.start is not None and has_sizes and not span.degree:
        notes.append("it has its own indices, so --from was not used")
    return span


def _stages(expected: ExpectedCounts, terms: list[Term]) -> Iterator[int]:
    """Reach ever further indices, so that an early mismatch does not wait for the last term."""
    last, indices = max(terms, key=lambda term: term.at), sorted({term.at for term in terms})
    while indices:
        # Each stage takes about STAGE times as long as the one before, and the last at least that.
        budget = max(INSTANT, STAGE * expected.seconds(indices[0]))
        if expected.seconds(last.at) < STAGE * budget:
            count = len(indices)
        else:
            count = max(1, bisect_right(indices, budget, key=expected.seconds))
        try:
            if budget > PATIENCE:  # do not work for long towards a refusal
                counting.cost(replace(expected.request, degree=expected.degree_for(last.at)))
            expected.reach(indices[count - 1])
        except LimitError as error:
            raise LimitError(f"line {last.line}: {error}") from None
        yield indices[count - 1]
        indices = indices[count:]


def _refuse_padding(terms: list[Term], expected: ExpectedCounts) -> None:
    """Past the end of a row any zero is right, and a column of errors or times may be all zeros."""
    for term in terms:
        if not term.value.digits and is_padding(term, expected) and term.at:
            raise _unnamed(term)


def _unnamed(term: Term) -> InputError:
    return InputError(
        f"line {term.line}: nothing says what its 3 columns are; add a header that names area and"
        " count, or give --by duplex if it is a triangle"
    )


def _refuse_if_unsure(
    terms: list[Term], expected: ExpectedCounts, contents: Contents, has_hint: bool
) -> None:
    """Counts are called wrong only under a reading that is sure."""
    wrong = [term for term in terms if not is_empty_polyomino(term) and not expected.agrees(term)]
    is_sure = contents.rank >= Rank.PLAIN or has_hint or weighed(terms, expected, contents).confirms
    if is_sure and any(term.line not in contents.unsure for term in wrong):
        return
    term, size = wrong[0], expected.request.size
    found = f"{size} {expected.place(term)[0]} has {quoted(str(term.value))[1:-1]}"
    right = quoted(str(expected.value(term)))[1:-1]
    advice = "put # before the line if it has no counts" if is_sure else ADVICE
    raise _doubt(term, contents, f"{found}, and not {right}; {advice}")


def _doubt(term: Term, contents: Contents, why: str) -> InputError:
    return InputError(f"line {term.line}: the layout is in doubt: as {contents.read_as}, {why}")
