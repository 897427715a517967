"""Decide what a comparison shows: agreement, missing terms, or which kind of mistake.

A count is called wrong only under a reading of the file that is sure. Otherwise the file is
refused.
"""

from decimal import Decimal
from typing import Literal, NamedTuple

from gmpy2 import mpz

from sdpoly.errors import InputError, LimitError, Option, Words
from sdpoly.verify import coverage, hints
from sdpoly.verify.comparison import Comparison
from sdpoly.verify.evidence import ENOUGH_BITS, weigh
from sdpoly.verify.expected import ExpectedCounts, Place
from sdpoly.verify.terms import TOTAL, Count, Rank, Term, shortened

DOUBLE_DIGITS = 15  # that survive a spreadsheet
LONGEST_DOUBLE = 308  # digits


class Diagnosis(NamedTuple):
    outcome: Literal["agree", "incomplete", "wrong", "rounded", "shifted"]
    missing: str = ""  # if it is incomplete: which terms, in words
    shift: int = 0  # if it is shifted: what to add to each index
    hint: str | None = None  # if it is wrong: the option that the first terms fit, in words


def diagnose(comparison: Comparison) -> Diagnosis:
    """Return the outcome of a comparison, or raise InputError if the layout is in doubt."""
    if comparison.contents.is_exact:
        _refuse_extra_places(comparison)
    if comparison.contents.is_unnamed_triangle:
        _refuse_unnamed_zeros(comparison)
    return _kind_of_mistake(comparison) if comparison.wrong else _completeness(comparison)


def places_checked(comparison: Comparison) -> list[Place]:
    """List the place of each term that was compared. Totals count only if there is nothing else."""
    places = [comparison.expected.place(term) for term in comparison.counted]
    return [place for place in places if place[1] != TOTAL] or places


def _completeness(comparison: Comparison) -> Diagnosis:
    contents, expected, options = comparison.contents, comparison.expected, comparison.options
    if contents.rank == Rank.UNUSUAL:
        evidence = weigh(comparison.reached, expected, contents)
        if evidence.bits < ENOUGH_BITS:
            why = "it is right, but too short to tell; ", options.advice
            raise _doubt(comparison, comparison.counted[0], why)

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
        _refuse_if_unsure(comparison, has_hint=False)
        return Diagnosis("wrong")
    if shift := _shift_that_fits(comparison.reached, expected):
        return Diagnosis("shifted", shift=shift)
    hint = hints.option_that_fits(comparison)
    if not expected.subject.modulus and not hint and _is_rounded(term.value, expected.value(term)):
        return Diagnosis("rounded")
    _refuse_if_unsure(comparison, has_hint=bool(hint))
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


def _refuse_unnamed_zeros(comparison: Comparison) -> None:
    """Refuse three unnamed columns if they are right as a triangle only thanks to zeros.

    Past the end of a row any zero is right, and a column of errors or times may be all zeros.
    """
    counted = comparison.counted
    zeros = [term for term in counted if not term.value.digits]
    suspect = [term for term in zeros if comparison.expected.is_padding(term)]
    if len(zeros) == len(counted) and not comparison.wrong:
        suspect += zeros
    if suspect:
        raise InputError.at_line(
            suspect[0].line,
            "nothing says what its 3 columns are; add a header that names area and count, or give ",
            Option("by", "duplex"),
            " if it is a triangle",
        )


def _refuse_if_unsure(comparison: Comparison, has_hint: bool) -> None:
    contents, expected, term = comparison.contents, comparison.expected, comparison.wrong[0]
    is_sure = contents.rank >= Rank.PLAIN or has_hint
    is_sure = is_sure or weigh(comparison.reached, expected, contents).confirms
    if is_sure and any(x.line not in contents.unsure_lines for x in comparison.wrong):
        return
    place = f"{expected.subject.size} {expected.place(term)[0]}"
    found = shortened(str(term.value))
    right = (
        "a far longer count"
        if expected.is_too_short(term)
        else shortened(str(expected.value(term)))
    )
    advice = "put # before the line if it has no counts" if is_sure else comparison.options.advice
    raise _doubt(comparison, term, (f"{place} has {found}, and not {right}; ", advice))


def _doubt(comparison: Comparison, term: Term, why: Words) -> InputError:
    layout = comparison.contents.read_as
    return InputError.at_line(term.line, f"the layout is in doubt: as {layout}, ", why)
