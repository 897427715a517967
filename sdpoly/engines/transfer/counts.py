"""Find the transfer engine's totals at any weight. Lists are indexed by size, from 0."""

from fractions import Fraction
from functools import cache, partial
from math import log2

from gmpy2 import mpz

from sdpoly.engines.shared import weights
from sdpoly.engines.transfer import automaton, minimal
from sdpoly.engines.transfer.sweep import Vector, Weights, chains
from sdpoly.models.rules import Family
from sdpoly.request import Request
from sdpoly.runtime.progress import stage


@cache
def counting_automaton(family: Family, boundary: int = 0) -> automaton.Automaton:
    cost = automaton.area if family.size == "area" else automaton.half_perimeter
    return minimal.for_counting(automaton.build(family.lattice, family.model, cost, boundary))


def by_last_column(
    request: Request, weight: int | Fraction = 1, modulus: int | None = None
) -> list[Vector]:
    """Count by size and by the height of the last column, with the weight on the statistic."""
    family, degree, by = request.family, request.degree, request.statistic
    weight_bits = log2(max(abs(weight.numerator), weight.denominator))
    width = likely_width(request, weight_bits, modulus and modulus.bit_length())
    width += degree * (weight.denominator - 1).bit_length()
    mark_bits = weight.numerator.bit_length() - 1  # where there are marks, it is a power of 2
    given = Weights(Fraction(weight) ** by.split, int(weight) ** by.simplex, mark_bits)
    return chains(counting_automaton(family, by.boundary), degree, given, modulus, width)


def totals(request: Request, weight: int | Fraction = 1, modulus: int | None = None) -> Vector:
    """Return the count for each size. For a fractional weight, each is times denominator^degree."""
    sums = [sum(ends, mpz(0)) for ends in by_last_column(request, weight, modulus)]
    return [total % modulus for total in sums] if modulus else sums


def column_by_last_column(request: Request, k: int) -> list[list[Vector]]:
    """List, for each j ≤ k, what `by_last_column` gives for exactly j split columns."""
    with stage("totals"):
        width = weights.slot_width(totals(request))
    with stage("counting"):
        packed = by_last_column(request, *weights.up_to_column(width, k))
    weights.check_columns(partial(totals, request), [sum(ends) for ends in packed], width, k)
    return [[[weights.digit(x, width, j) for x in ends] for ends in packed] for j in range(k + 1)]


def likely_width(request: Request, weight_bits: float, modulus_bits: int | None) -> int:
    """Estimate the bits in a slot, for speed alone, since `chains` proves what it uses."""
    family, degree = request.family, request.degree
    run, logarithm = family.model.longest_run or 0, log2(degree + 1)
    if family.size == "area":
        bits = (1.6 + 0.3 * len(family.lattice.right)) * degree
    else:
        # A hole may sit anywhere in a tall column, so these counts outgrow every exponential.
        rate = 1.7 + 0.15 * logarithm if run else 2.55
        bits = rate * degree * 0.62**family.lattice.s
    fillings = (2 + 5 * run) * logarithm if family.model.most_components else bits
    bits += weight_bits * weights.likely_most(request, min(0.3 * run, 0.2 + 0.1 * run, 0.5))
    if modulus_bits:
        bits = min(bits, modulus_bits + fillings)
    return int(bits) + 8
