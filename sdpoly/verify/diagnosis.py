"""Decide what a comparison shows: agreement, missing terms, or which kind of mistake."""

from decimal import Decimal
from typing import Literal, NamedTuple

from gmpy2 import mpz

from sdpoly.errors import InputError, LimitError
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
    hint: str | None = None  # if it is wrong: the option that the first terms fit, in words


def diagnose(comparison: Comparison) -> Diagnosis:
    """Return the outcome of a comparison."""
    if comparison.contents.is_exact:
        _refuse_extra_places(comparison)
    return _kind_of_mistake(comparison) if comparison.wrong else _completeness(comparison)


def places_checked(comparison: Comparison) -> list[Place]:
    """List the place of each term that was compared. Totals count only if there is nothing else."""
    places = [comparison.expected.place(term) for term in comparison.counted]
    return [place for place in places if place[1] != TOTAL] or places


def _completeness(comparison: Comparison) -> Diagnosis:
    contents, expected, options = comparison.contents, comparison.expected, comparison.options
    places = places_checked(comparison)
    lowest, highest = min(places)[0], max(places)[0]
    demands = [contents.sizes]
    if contents.is_exact:  # `coeffs` leaves no hole, and ends no row early
        demands.append(range(lowest, highest + 1))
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
    if shift := _shift_that_fits(comparison.reached, expected):
        return Diagnosis("shifted", shift=shift)
    hint = hints.option_that_fits(comparison)
    if not expected.subject.modulus and not hint and _is_rounded(term.value, expected.value(term)):
        return Diagnosis("rounded")
    return Diagnosis("wrong", hint=hint)


def _shift_that_fits(terms: list[Term], expected: ExpectedCounts) -> int:
    """Return 1 or -1 if adding that to every index makes the terms right, and otherwise 0."""
    last = max(term.at for term in terms)
    for shift in (1, -1):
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


def _refuse_extra_places(comparison: Comparison) -> None:
    """Refuse a term for a place that `coeffs` leaves out, even if the term is a right zero."""
    expected = comparison.expected
    for term in comparison.reached:
        is_too_small = expected.place(term)[0] < expected.subject.first
        is_extra_zero = not term.value.digits and expected.is_padding(term)
        if (is_too_small or is_extra_zero) and not comparison.wrong:
            raise InputError.at_line(term.line, "coeffs writes no term for this place; delete it")
