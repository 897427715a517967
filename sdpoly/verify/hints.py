"""When a file fails, the option or the reading that its first terms fit. Neither makes it pass."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from gmpy2 import gcd, mpz

from sdpoly.errors import InputError
from sdpoly.models import LATTICES, SIZES, some_models
from sdpoly.request import FIRST_ENTRY
from sdpoly.verify.expected import ExpectedCounts, Span, is_empty_polyomino
from sdpoly.verify.terms import Contents, Term

SAMPLE = 16  # terms; the models part ways by then
QUICK = 0.3  # seconds for each family


def option_that_fits(
    contents: Contents, reached: list[Term], expected: ExpectedCounts, span: Span
) -> str | None:
    _refuse_whole_perimeters(contents, expected)
    if modulus := _modulus(reached, expected):
        return f"the terms look like residues: give --mod {modulus!s}"
    sample = sorted(contents.terms, key=lambda term: term.at)[:SAMPLE]
    first = sorted((x for x in reached if not is_empty_polyomino(x)), key=lambda x: x.at)[:SAMPLE]
    if len(first) < 3 or sum(map(expected.agrees, first[-3:])) > 1:
        return None  # once another family has parted from these counts, it does not come back
    for changes in _changes(contents, expected):
        with suppress(InputError):
            request = replace(expected.request, method="auto", **changes)
            other = ExpectedCounts(request, contents)
            if other.seconds(span.start or 1) < QUICK and _fit(
                _counted(other, sample, span), other
            ):
                if "by" in changes and not request.by:
                    return "the first terms fit the totals: leave out --by"
                flags = " ".join(f"--{name} {value}" for name, value in changes.items())
                return f"the first terms fit another family: give {flags}"
    return None


def _refuse_whole_perimeters(contents: Contents, expected: ExpectedCounts) -> None:
    """Counts that are right at half of each index are not wrong counts."""
    terms = contents.terms[:SAMPLE]
    if contents.is_list or contents.is_series or any(x.at % 2 or x.k is not None for x in terms):
        return
    halved = sorted((x._replace(at=x.at // 2) for x in terms if x.at), key=lambda term: term.at)
    request = replace(expected.request, size="half-perimeter", method="auto")
    is_telling = len(halved) > 2 and any(term.value.digits > 1 for term in halved)
    if is_telling and _fit(halved, ExpectedCounts(request, contents)):
        raise InputError(
            f"line {terms[0].line}: the layout is in doubt: its indices look like whole perimeters;"
            " halve them, or head them perimeter,count"
        )


def _counted(expected: ExpectedCounts, terms: list[Term], span: Span) -> list[Term]:
    return [term for term in expected.placed(terms, span, []) if not is_empty_polyomino(term)]


def _modulus(terms: list[Term], expected: ExpectedCounts) -> mpz | None:
    """What divides every error, if that is more than any term. Two errors might be chance."""
    terms = [term for term in terms if not is_empty_polyomino(term)]
    if expected.request.modulus or any(term.value.exponent for term in terms):
        return None
    errors = [error for term in terms if (error := expected.value(term) - term.value.digits)]
    modulus = gcd(*errors)
    fits = len(errors) > 2 and modulus > max(1, *(abs(term.value.digits) for term in terms))
    return modulus if fits else None


def _changes(contents: Contents, expected: ExpectedCounts) -> list[dict[str, Any]]:
    """One option, or a lattice and one other. What the file says of itself stays."""
    choices: dict[str, list[str | None]] = {
        "lattice": [*LATTICES],
        "by": [None, *FIRST_ENTRY] if contents.terms[0].k is None else [*FIRST_ENTRY],
        "size": [*SIZES],
        "model": [*some_models(levels=[1, 2, 3])],
    }
    singles = [
        {name: value}
        for name, values in choices.items()
        for value in values
        if name not in contents.settings and value != getattr(expected.request, name)
    ]
    lattices = [change for change in singles if "lattice" in change]
    return singles + [a | b for a in lattices for b in singles if "lattice" not in b]


def _fit(terms: list[Term], expected: ExpectedCounts) -> bool:
    """Most families fail within a few terms, so those are tried first."""
    for some in (terms[:4], terms[:9], terms):
        if not some or expected.seconds(some[-1].at) > QUICK:
            return False
        expected.reach(some[-1].at)
        if not all(map(expected.agrees, some)):
            return False
    return True
