"""Decide what a comparison shows: agreement, missing terms, or which kind of mistake."""

from decimal import Decimal
from typing import Literal, NamedTuple

from gmpy2 import mpz

from sdpoly.errors import LimitError
from sdpoly.verify import coverage, hints
from sdpoly.verify.comparison import Comparison
from sdpoly.verify.expected import ExpectedCounts, Place
from sdpoly.verify.terms import TOTAL, Count, Term

DOUBLE_DIGITS = 15  # that survive a spreadsheet
LONGEST_DOUBLE = 308  # digits


class Diagnosis(NamedTuple):
    outcome: Literal["agree", "incomplete", "wrong", "rounded", "shifted"]
    missing: str = ""  # if it is incomplete: which terms, in words
    shift: int = 0  # if it is shifted: what to add to each index
    hint: str | None = None  # what may mend it, such as the option that the first terms fit


def diagnose(comparison: Comparison, whole: range = range(0)) -> Diagnosis:
    """Return the outcome of a comparison, in which the sizes in `whole` must lack no term."""
    return _kind_of_mistake(comparison) if comparison.wrong else _completeness(comparison, whole)


def places_checked(comparison: Comparison) -> list[Place]:
    """List the place of each term that was compared. Totals count only if there is nothing else."""
    places = [comparison.expected.place(term) for term in comparison.counted]
    return [place for place in places if place[1] != TOTAL] or places


def _completeness(comparison: Comparison, whole: range) -> Diagnosis:
    contents, expected, options = comparison.contents, comparison.expected, comparison.options
    places = places_checked(comparison)
    lowest, demands = min(places)[0], [contents.sizes, whole]
    if options.degree:
        first = max(options.start or 0, expected.subject.first)
        while first < lowest and expected.is_blank(first):
            first += 1
        demands.append(range(first, options.degree + 1))
    for sizes in reversed(demands):
        if sizes and (missing := coverage.missing(places, expected, sizes)):
            return Diagnosis("incomplete", missing=missing)
    return Diagnosis("agree")


def _kind_of_mistake(comparison: Comparison) -> Diagnosis:
    expected, term = comparison.expected, comparison.wrong[0]
    if expected.is_too_short(term):  # and so its right value has not been computed
        return Diagnosis("wrong")
    # A list of half-perimeters may start with a term for each size below that of one cell.
    is_unplaced = comparison.contents.is_list and comparison.options.start is None
    back = expected.subject.first if is_unplaced and not expected.is_flattened else 1
    if shift := _shift_that_fits(comparison.reached, expected, back):
        return Diagnosis("shifted", shift=shift)
    hint = hints.option_that_fits(comparison)
    if not expected.subject.modulus and not hint and _is_rounded(term.value, expected.value(term)):
        return Diagnosis("rounded")
    return Diagnosis("wrong", hint=hint)


def _shift_that_fits(terms: list[Term], expected: ExpectedCounts, back: int) -> int:
    """Return a shift from 1 down to -back that makes the terms right, or 0 if there is none."""
    last = max(term.at for term in terms)
    for shift in (1, *range(-1, -back - 1, -1)):
        moved = [term for term in terms if term.at + shift > 0 and term.at < last]
        dropped = [term for term in terms if term.at + shift <= 0]
        # One term shows nothing, and only the term for size 0 may fall off the start.
        if not moved or any(str(term.value) not in ("0", "1") for term in dropped):
            continue
        if all(expected.agrees(term, shift) for term in moved):
            try:
                if expected.subject.by:
                    expected.reach(last + shift)
                if all(expected.agrees(term, shift) for term in terms if term.at == last):
                    return shift
            except LimitError:
                return 0
    return 0


def _is_rounded(count: Count, right: mpz) -> bool:
    """Tell whether the count is what a spreadsheet or a double makes of the right value."""
    digits, exponent, spelling = count
    length = len(str(abs(right)))
    if exponent > length:
        return False
    last_place = mpz(10) ** exponent
    value = digits * last_place
    is_nearest_or_cut_off = -last_place <= 2 * (abs(right) - abs(value)) < 2 * last_place
    if spelling and is_nearest_or_cut_off:
        return bool(value * right > 0)
    if length <= DOUBLE_DIGITS:
        return False
    unit = mpz(10) ** (length - DOUBLE_DIGITS)
    if value % unit == 0 and abs(value - right) <= unit:
        return True
    if length > LONGEST_DOUBLE:
        return False
    double = float(int(right))
    return int(value) in (int(Decimal(form % double)) for form in ("%.0f", "%r", "%.16g", "%.17g"))
