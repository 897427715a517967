"""Find the option that a failed file's first terms would fit. A hint never makes a file pass."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from gmpy2 import gcd, mpz

from sdpoly.errors import InputError
from sdpoly.models import LATTICES, SIZES, some_models
from sdpoly.models.statistics import HALF_PERIMETER, STATISTICS
from sdpoly.request import Subject
from sdpoly.verify.comparison import Comparison
from sdpoly.verify.expected import Computed, quick_size, shifted
from sdpoly.verify.options import FileOptions
from sdpoly.verify.terms import Contents, Term

TERMS_TRIED = 16  # the models part ways by then
WORD_SIZES = (32, 64, 128)  # bits in the integers of a program


def option_that_fits(comparison: Comparison) -> str | None:
    """Return advice on the option under which the first terms are right, if there is one."""
    contents, expected = comparison.contents, comparison.expected
    _refuse_whole_perimeters(comparison)
    if modulus := _modulus(comparison):
        advice = f"give --mod {modulus!s}"
        if (bits := modulus.bit_length() - 1) in WORD_SIZES and modulus == 2**bits:
            return f"the counts overflowed {bits} bits; to check them as residues, {advice}"
        return f"the terms look like residues: {advice}"
    first = _first(comparison.counted)
    if len(first) < 3 or sum(map(expected.agrees, first[-3:])) > 1:
        return None  # once another family has parted from these counts, it does not come back
    for changes in _changes(contents, expected.subject):
        with suppress(InputError):
            subject = replace(expected.subject, method="auto", **changes)
            if not _fits(comparison, _first(contents.terms), subject, comparison.options):
                continue
            if "by" in changes and not subject.by:
                return "the first terms fit the totals: leave out --by"
            flags = " ".join(f"--{name} {value}" for name, value in changes.items())
            return f"the first terms fit another family: give {flags}"
    return None


def _first(terms: list[Term]) -> list[Term]:
    return sorted(terms, key=lambda term: term.at)[:TERMS_TRIED]


def _refuse_whole_perimeters(comparison: Comparison) -> None:
    """Refuse counts that are right at half of each index, so that they are not called wrong."""
    contents, subject = comparison.contents, comparison.expected.subject
    terms = contents.terms[:TERMS_TRIED]
    if not contents.has_indices or any(x.at % 2 or x.k is not None for x in terms):
        return
    halved = _first([term._replace(at=term.at // 2) for term in terms if term.at])
    if len(halved) < 3 or all(term.value.digits <= 1 for term in halved):
        return
    if subject.statistic is HALF_PERIMETER:  # which then cannot be the size
        return
    subject = replace(subject, size="half-perimeter", method="auto")
    if _fits(comparison, halved, subject, FileOptions()):
        raise InputError.at_line(
            terms[0].line,
            "the layout is in doubt: its indices look like whole perimeters;"
            " halve them, or head them perimeter,count",
        )


def _modulus(comparison: Comparison) -> mpz | None:
    """Return a modulus, larger than every term, by which all the terms are right, or None."""
    terms, expected = comparison.counted, comparison.expected
    if expected.subject.modulus or any(term.value.exponent for term in terms):
        return None
    errors = [expected.value(term) - term.value.digits for term in comparison.wrong]
    largest = max(1, *(abs(term.value.digits) for term in terms))
    for bits in reversed(WORD_SIZES):  # so many zero bits are no chance, even in one error
        if largest < 2**bits and all(error % 2**bits == 0 for error in errors):
            return mpz(2) ** bits
    modulus = gcd(*errors)
    return modulus if len(errors) > 2 and modulus > largest else None  # two might be chance


def _changes(contents: Contents, subject: Subject) -> list[dict[str, Any]]:
    """List each change of one option, or of the lattice and one other, that the file allows."""
    choices: dict[str, list[str | None]] = {
        "lattice": [*LATTICES],
        "by": [None, *STATISTICS] if contents.terms[0].k is None else [*STATISTICS],
        "size": [*SIZES],
        "model": [*some_models(levels=[1, 2, 3])],
    }
    singles = [
        {name: value}
        for name, values in choices.items()
        for value in values
        if name not in contents.settings and value != getattr(subject, name)
    ]
    lattices = [change for change in singles if "lattice" in change]
    return singles + [a | b for a in lattices for b in singles if "lattice" not in b]


def _fits(like: Comparison, terms: list[Term], subject: Subject, options: FileOptions) -> bool:
    """Tell whether these terms, read as the file's were, are right and quick for this subject."""
    if (options.start or 0) > quick_size(subject):
        return False
    expected = type(like.expected)(subject, replace(like.contents, terms=terms), Computed())
    placed = shifted(terms, expected.shift(options))
    terms = [term for term in placed if not term.is_empty_polyomino]
    # Most families fail within a few terms, so those are tried first.
    for some in (terms[:4], terms[:9], terms):
        if not some or not expected.quick_among([some[-1].at]):
            return False
        expected.reach(some[-1].at)
        if not all(map(expected.agrees, some)):
            return False
    return True
