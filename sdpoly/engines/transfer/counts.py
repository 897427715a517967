"""Find the transfer engine's totals at any weights. Lists are indexed by size, from 0.

`sweep` does the counting, and defines the slots in which it holds its numbers.
"""

from functools import cache
from math import log2

from gmpy2 import mpz

from sdpoly.engines.shared import weights as packing
from sdpoly.engines.transfer import automaton, minimal
from sdpoly.engines.transfer.sweep import Vector, chains
from sdpoly.models.rules import Family
from sdpoly.models.statistics import CONTACTS, DUPLEX, HALF_PERIMETER, WIDTH, Statistic
from sdpoly.models.weights import Weights, ratio, weight_bits
from sdpoly.request import UNWEIGHTED, Request
from sdpoly.runtime.progress import stage

# Where contacts attract, a cell has at most this share of the contacts that it could have, until
# the shapes collapse. After that it has nearly all, and few bits besides. Both were measured.
LOOSE_SHARE, COLLAPSED_BITS = 0.63, 0.3


@cache
def counting_automaton(
    family: Family, marks: tuple[automaton.RowCost, ...] = ()
) -> automaton.Automaton:
    cost = automaton.area if family.size == "area" else automaton.half_perimeter
    return minimal.for_counting(automaton.build(family.lattice, family.model, cost, marks))


def by_last_column(
    request: Request, weights: Weights = UNWEIGHTED, modulus: int | None = None
) -> list[Vector]:
    """Count by size and by the height of the last column, with the edges weighed by `whole`."""
    y, z, _ = whole(weights)
    marked = {automaton.half_perimeter: y, automaton.contacts: z}
    marked = {mark: weight for mark, weight in marked.items() if weight != 1}
    blocks = counting_automaton(request.family, tuple(marked))
    width = likely_width(request, weights, modulus and modulus.bit_length())
    return chains(blocks, request.degree, weights, [*marked.values()], modulus, width)


def whole(weights: Weights) -> tuple[int, int, int]:
    """Return whole weights for the half-perimeter and the contacts, and the factor that both have.

    Those two add up to 2n for n squares, and to 3n for hexagons. So a factor of both weights only
    multiplies each count by a power that its area gives.
    """
    (a, b), (c, d) = ratio(weights.half_perimeter), ratio(weights.contacts)
    return a * d, c * b, b * d


def totals(request: Request, weights: Weights = UNWEIGHTED, modulus: int | None = None) -> Vector:
    """Return the count for each size. At fractional weights, all are times one integer."""
    sums = [sum(ends, mpz(0)) for ends in by_last_column(request, weights, modulus)]
    if (for_each_cell := mpz(whole(weights)[2]) ** len(request.family.lattice.steps)) > 1:
        sums = [total * for_each_cell ** (request.degree - n) for n, total in enumerate(sums)]
    return [total % modulus for total in sums] if modulus else sums


def column_by_last_column(request: Request, k: int) -> list[list[Vector]]:
    """List, for each j ≤ k, what `by_last_column` gives for exactly j split columns."""
    with stage("totals"):
        width = packing.slot_width(totals(request))
    with stage("counting"):
        weight, modulus = packing.up_to_column(width, k)
        packed = by_last_column(request, Weights(weight), modulus)
    sums = [sum(ends) for ends in packed]
    packing.check_columns(lambda w, modulus: totals(request, Weights(w), modulus), sums, width, k)
    return [[[packing.digit(x, width, j) for x in ends] for ends in packed] for j in range(k + 1)]


def likely_width(request: Request, weights: Weights, modulus_bits: int | None) -> int:
    """Estimate the bits in a slot, for speed alone, since `chains` proves what it uses."""
    family, degree = request.family, request.degree
    run, logarithm = family.model.longest_run or 0, log2(degree + 1)
    if family.size == "area":
        plain = ((1.9 if run else 1.7) + 0.3 * family.lattice.s) * degree
    else:
        # A hole may sit anywhere in a tall column, so these counts outgrow every exponential.
        rate = 1.7 + 0.15 * logarithm if run else 2.55
        plain = rate * degree * 0.62**family.lattice.s
    bits = _with_edges(request, plain, weights)
    for by in (DUPLEX, WIDTH):
        bottom = ratio(weights.on(by))[1]
        bits += weight_bits(weights.on(by)) * likely_most(request, by) + degree * log2(bottom)
    if modulus_bits:  # which is applied only between blocks
        fillings = (2 + 5 * run) * logarithm if family.model.most_components else plain
        bits = min(bits, modulus_bits + fillings + _with_edges(request, 0, weights))
    return int(bits) + 8


def likely_most(request: Request, by: Statistic) -> float:
    """Estimate the largest value of a statistic, in a model with bounded runs."""
    run = request.family.model.longest_run or 0
    return packing.likely_most(request, by, min(0.3 * run, 0.2 + 0.1 * run, 0.5))


def _with_edges(request: Request, plain: float, weights: Weights) -> float:
    """Estimate the bits in a count of `plain` bits, once its edges are weighed."""
    y, z, _ = map(weight_bits, whole(weights))
    most_y, most_z = (likely_most(request, by) for by in (HALF_PERIMETER, CONTACTS))
    if request.size != "area":
        return plain + y * most_y + z * most_z
    if y >= z:  # the half-perimeter and the contacts add up to most_z
        return plain + z * most_z + (y - z) * most_y
    collapsed = COLLAPSED_BITS * request.degree + (z - y) * most_z
    return y * most_z + max(plain + LOOSE_SHARE * (z - y) * most_z, collapsed)
