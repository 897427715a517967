"""Work out what would explain a file that has failed. Nothing here can make one pass."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from heapq import nsmallest
from typing import Any

from gmpy2 import gcd, mpz

from sdpoly import counting
from sdpoly.errors import InputError
from sdpoly.models.rules import LATTICES, SIZES, some_models
from sdpoly.models.statistics import STATISTICS
from sdpoly.verify.comparison import Comparison, Counts, compare
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import Reading, Term

TERMS_TRIED = 16  # the models part ways by then
TRIAL_SECONDS = 0.3  # for the counts of each other family that is tried
MOST_READ_AGAIN = 3000  # terms in a file that is read again under other options
WORD_SIZES = (128, 64, 32)  # bits in the integers of a program
DOUBLE_DIGITS, LONGEST_DOUBLE = 15, 308  # digits that survive a spreadsheet; and that a double has

Reader = Callable[[FileOptions], Reading]  # of the same file, under any options


def shift_that_fits(reading: Reading, found: Comparison) -> int:
    """Return 1 or -1 if the terms are right when that is added to every index, or else 0."""
    first = _first_terms(reading)
    for shift in (1, -1) if len(found.reached) > 1 else ():
        with suppress(InputError):
            if _fits_shifted(first, shift) and _fits_shifted(reading, shift):
                return shift
    return 0


def _fits_shifted(reading: Reading, shift: int) -> bool:
    moved = [term._replace(n=term.n + shift) for term in reading.terms]
    if any(term.value not in (0, 1) for term in moved if term.n < 0):
        return False  # only a term for size 0 may fall off the start
    kept = [term for term in moved if term.n >= 0]
    return any(term.n for term in kept) and _is_right(reading, kept)


def _first_terms(reading: Reading) -> Reading:
    return reading._replace(terms=nsmallest(TERMS_TRIED, reading.terms, key=lambda term: term.n))


def _is_right(reading: Reading, terms: list[Term]) -> bool:
    some = reading._replace(terms=terms, sizes=range(0))
    return not compare(some, FileOptions(allow_gaps=True)).wrong


def is_rounded(term: Term, right: mpz) -> bool:
    """Tell whether the term is what a spreadsheet or a double makes of the right value."""
    length, value = len(str(abs(right))), term.value
    unit = mpz(10) ** term.omitted
    if term.omitted and value * right > 0 and -unit <= 2 * (abs(right) - abs(value)) < 2 * unit:
        return True  # it is the nearest, or is cut off
    if length <= DOUBLE_DIGITS:
        return False
    unit = mpz(10) ** (length - DOUBLE_DIGITS)
    if value % unit == 0 and abs(value - right) <= unit:
        return True
    if length > LONGEST_DOUBLE:
        return False
    double = float(int(right))
    return int(value) in (int(Decimal(form % double)) for form in ("%.0f", "%r", "%.16g", "%.17g"))


def hint(reading: Reading, found: Comparison, options: FileOptions, read: Reader) -> str | None:
    """Return advice on what would make the first terms right, if anything simple would."""
    if modulus := _modulus(found):
        advice = f"give --mod {modulus!s}"
        if (bits := modulus.bit_length() - 1) in WORD_SIZES and modulus == 2**bits:
            return f"the counts overflowed {bits} bits; to check them as residues, {advice}"
        return f"the terms look like residues: {advice}"
    if reading.subject.by and reading.is_list:
        with suppress(InputError):
            if _starts_right(_first_terms(read(replace(options, grid=True, degree=None)))):
                return "each line seems to start with its size: give --grid"
    first = found.reached[:TERMS_TRIED]
    if len(first) < 3 or sum(map(found.counts.agrees, first[-3:])) > 1:
        return None  # once another family has parted from these counts, it does not come back
    if reading.is_list and _lacks_zeros(first, found.counts):
        return "a list needs its zeros; put them in, or give each count its index"
    start = _first_terms(reading)
    for changes in _changes(reading):
        counted = {**options.counted, **changes, "method": "auto"}
        with suppress(InputError):
            if len(reading.terms) <= MOST_READ_AGAIN:
                other = _first_terms(read(replace(options, counted=counted, degree=None)))
            else:
                other = start._replace(subject=replace(reading.subject, method="auto", **changes))
            if not _starts_right(other):
                continue
            if changes.get("by", "") is None:
                return "the first terms fit the totals: leave out --by"
            flags = " ".join(f"--{name} {value}" for name, value in changes.items())
            return f"the first terms fit another family: give {flags}"
    return None


def _modulus(found: Comparison) -> mpz | None:
    """Return a modulus, larger than every term, by which all the terms are right, or None."""
    if found.counts.subject.modulus or any(term.omitted or not term.n for term in found.wrong):
        return None
    errors = [found.counts.at(term.n, term.k) - term.value for term in found.wrong]
    largest = max(1, *(abs(term.value) for term in found.reached))
    for bits in WORD_SIZES:  # so many zero bits are no chance, even in one error
        if largest < 2**bits and all(error % 2**bits == 0 for error in errors):
            return mpz(2) ** bits
    modulus = gcd(*errors)
    return modulus if len(errors) > 2 and modulus > largest else None  # two might be chance


def _lacks_zeros(terms: list[Term], counts: Counts) -> bool:
    """Tell whether the terms start as the right counts do when their zeros are left out."""
    sizes = range(max(terms[0].n, 1), counts.last + 1)
    right = [count for n in sizes[: 4 * TERMS_TRIED] for count in counts.row(n) if count]
    pairs = list(zip((term.value for term in terms), right, strict=False))
    return len(pairs) > 2 and all(value == count for value, count in pairs)


def _changes(reading: Reading) -> Iterator[dict[str, Any]]:
    """Yield each change of one option, and then each of the lattice and one other."""
    choices: dict[str, list[str | None]] = {
        "lattice": [*LATTICES],
        "by": [None, *STATISTICS],
        "size": [*SIZES],
        "model": [*some_models(levels=[1, 2, 3])],
    }
    lattice, *others = (
        {name: value}
        for name, values in choices.items()
        for value in values
        if value != getattr(reading.subject, name)
    )
    yield from (lattice, *others)
    yield from (lattice | other for other in others)


def _starts_right(reading: Reading) -> bool:
    """Tell whether a few terms are right, and are quick to check."""
    for some in (reading.terms[:4], reading.terms):  # most families fail within a few terms
        last = reading.flattening.first + some[-1].n // 2 if reading.flattening else some[-1].n
        if counting.cost(reading.subject.up_to(max(last, 1))).seconds > TRIAL_SECONDS:
            return False
        if not _is_right(reading, some):
            return False
    return True
