"""When a file fails, the option that would make its first terms pass. A hint changes no verdict."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

from gmpy2 import gcd, mpz

from sdpoly.errors import InputError
from sdpoly.formats.reading.terms import Contents, Term
from sdpoly.models import LATTICES, MODELS, SIZES
from sdpoly.verify.faults import is_empty_polyomino
from sdpoly.verify.truth import Truth

SAMPLE = 16  # terms; the models part ways by area 10
QUICK = 0.3  # seconds for each family


def option_that_fits(
    contents: Contents, reached: list[Term], truth: Truth, start: int | None
) -> str | None:
    if modulus := _modulus(reached, truth):
        return f"the terms look like residues: give --mod {modulus!s}"
    sample = sorted(contents.terms, key=lambda term: term.place or 0)[:SAMPLE]
    first = sorted(reached, key=lambda term: term.at)[:SAMPLE]
    if len(first) < 3 or all(map(truth.agrees, first[-2:])):
        return None  # another family would not come back to the right counts
    for changes in _changes(contents, truth):
        with suppress(InputError):
            request = replace(truth.request, method="auto", **changes)
            other = Truth(request, request.by_duplex and sample[0].duplex is None)
            terms = [t for t in other.placed(sample, start, []) if not is_empty_polyomino(t)]
            near = [term for term in terms if other.seconds(term.at) < QUICK]
            pairs = zip(near, (t for t in first if not is_empty_polyomino(t)), strict=False)
            if any(not truth.agrees(old) for _, old in pairs) and _fit(near, other):
                flags = (
                    "--by duplex" if name == "by_duplex" else f"--{name} {value}"
                    for name, value in changes.items()
                )
                if changes.get("by_duplex") is False:
                    return "the first terms fit the totals: leave out --by"
                return f"the first terms fit another family: give {' '.join(flags)}"
    return None


def _modulus(terms: list[Term], truth: Truth) -> mpz | None:
    """What divides every error, if that is more than any term. Two errors might be chance."""
    terms = [term for term in terms if not is_empty_polyomino(term)]
    if truth.request.modulus or any(term.value.exponent for term in terms):
        return None
    errors = [error for term in terms if (error := truth.value(term) - term.value.digits)]
    modulus = gcd(*errors)
    fits = len(errors) > 2 and modulus > max(1, *(abs(term.value.digits) for term in terms))
    return modulus if fits else None


def _changes(contents: Contents, truth: Truth) -> Iterator[dict[str, Any]]:
    """Other requests, the nearest first. What the file says of itself stays."""
    choices: dict[str, Any] = {"lattice": LATTICES, "model": MODELS, "size": SIZES}
    choices = {name: values for name, values in choices.items() if name not in contents.settings}
    if contents.terms[0].duplex is None:
        choices["by_duplex"] = (False, True)
    others = [
        {
            name: x
            for name, x in zip(choices, values, strict=True)
            if x != getattr(truth.request, name)
        }
        for values in product(*choices.values())
    ]
    return iter(sorted(filter(None, others), key=len))


def _fit(terms: list[Term], truth: Truth) -> bool:
    """Most families fail within a few terms, so those are tried first."""
    for some in (terms[:6], terms):
        truth.reach(max(term.at for term in some))
        if not all(map(truth.agrees, some)):
            return False
    return True
