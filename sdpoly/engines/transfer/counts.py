"""The transfer engine's totals, columns and triangle. Lists are indexed by size, from 0."""

from fractions import Fraction
from functools import cache
from math import log2

from gmpy2 import mpz, unpack

from sdpoly.engines.transfer import automaton, minimal
from sdpoly.engines.transfer.sweep import Vector, chains
from sdpoly.errors import CheckError
from sdpoly.models import Family
from sdpoly.runtime.progress import stage

GUARD = 1_000_003


@cache
def counting_automaton(family: Family) -> automaton.Automaton:
    cost = automaton.area if family.size == "area" else automaton.half_perimeter
    return minimal.for_counting(automaton.build(family.lattice, family.model, cost))


def by_last_column(
    family: Family, degree: int, weight: int | Fraction = 1, modulus: int | None = None
) -> list[Vector]:
    weight_bits = log2(max(abs(weight.numerator), weight.denominator))
    width = likely_width(family, degree, weight_bits, modulus and modulus.bit_length())
    width += degree * (weight.denominator - 1).bit_length()
    return chains(counting_automaton(family), degree, weight, modulus, width)


def totals(
    family: Family, degree: int, weight: int | Fraction = 1, modulus: int | None = None
) -> Vector:
    """For a fractional weight, each is multiplied by denominator^degree."""
    sums = [sum(ends, mpz(0)) for ends in by_last_column(family, degree, weight, modulus)]
    return [total % modulus for total in sums] if modulus else sums


def triangle(family: Family, degree: int) -> list[Vector]:
    """The totals at w = 2^width, unpacked."""
    with stage("totals"):
        plain = totals(family, degree)
    width = _width(plain)
    with stage("counting"):
        rows = [unpack(row, width) for row in totals(family, degree, 1 << width)]
    if [sum(row) for row in rows] != plain:
        raise CheckError("the rows of the triangle do not add up to the totals")
    return rows


def column_by_last_column(family: Family, degree: int, k: int) -> list[list[Vector]]:
    """found[j] is `by_last_column` for exactly j split columns, j ≤ k: w = 2^width, mod w^(k+1)."""
    with stage("totals"):
        width = _width(totals(family, degree))
    with stage("counting"):
        packed = by_last_column(family, degree, 1 << width, 1 << (width * (k + 1)))
    mask = (1 << width) - 1
    found = [[[(x >> (j * width)) & mask for x in ends] for ends in packed] for j in range(k + 1)]

    # The guard: the same with a small odd number for w, which puts every digit somewhere else.
    with stage("checking"):
        modulus = GUARD ** (k + 1)
        for n, value in enumerate(totals(family, degree, GUARD, modulus)):
            if sum(sum(found[j][n]) * GUARD**j for j in range(k + 1)) % modulus != value:
                raise CheckError(f"the columns at size {n} differ when they are found again")
    return found


def _width(totals: Vector) -> int:
    """No count exceeds its row's total, so each fits a slot of this width."""
    return int(max(totals).bit_length()) + 1


def is_empty(degree: int, k: int | None) -> bool:
    """Each split column adds 2 or more to either size."""
    return 2 * (k or 0) > degree


def column(family: Family, degree: int, k: int) -> Vector:
    if is_empty(degree, k):
        return [mpz(0)] * (degree + 1)
    return [sum(ends, mpz(0)) for ends in column_by_last_column(family, degree, k)[k]]


def likely_width(family: Family, degree: int, weight_bits: float, modulus_bits: int | None) -> int:
    """About the bits in a slot. Only speed depends on this: `chains` proves what it uses."""
    run, logarithm = family.model.longest_run or 0, log2(degree + 1)
    if family.size == "area":
        bits = (1.6 + 0.3 * len(family.lattice.right)) * degree
    else:
        # A hole may sit anywhere in a tall column, so these counts outgrow every exponential.
        rate = 1.7 + 0.15 * logarithm if run else 2.55
        bits = rate * degree * 0.62 ** (len(family.lattice.right) - 1)
    fillings = (2 + 5 * run) * logarithm if family.model.most_components else bits
    bits += weight_bits * degree * min(0.3 * run, 0.2 + 0.1 * run, 0.5)
    if modulus_bits:
        bits = min(bits, modulus_bits + fillings)
    return int(bits) + 8
