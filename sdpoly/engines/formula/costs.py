"""Predict the time and memory of each route of the formula.

The shape of each formula comes from the algorithm. The numbers in them were fitted to the runs of
`scripts/costs.py`, on the AMD EPYC of docs/performance.md.
"""

from dataclasses import replace
from math import log2, sqrt

from sdpoly.engines.formula.equation import is_convex
from sdpoly.engines.formula.triangle import bands
from sdpoly.engines.shared import weights
from sdpoly.engines.shared.protocol import Cost
from sdpoly.engines.shared.quotients import costs
from sdpoly.engines.shared.quotients.costs import FractionCost, on_threads, product_seconds
from sdpoly.engines.shared.quotients.guard import PRIME
from sdpoly.models.weights import weight_bits
from sdpoly.request import Request
from sdpoly.runtime.limits import OBJECT_BYTES
from sdpoly.series.products import LARGE

BITS_PER_CELL = {"square": 1.83, "hex": 2.12}  # log₂ of the growth constant
DUPLEX_SHARE = {"square": 1 / 4, "hex": 2 / 7}  # the most duplex columns for each cell

SUMMAND_SECONDS = 5e-9  # for each byte of one of the four sums
SUMMAND_SECONDS_IN_W = 3e-8  # the same, where w stays a variable
SLOT_SECONDS = 4e-6  # to take one coefficient out of a series in q and w
ROW_SECONDS, RESIDUE_ROW_SECONDS = 1e-5, 8e-5  # for one row of one level, in Python's own work
ROW_SECONDS_PER_BIT = 6e-10
WRITING_SECONDS, WRITING_SECONDS_PER_BIT = 3e-6, 1.5e-9  # for one entry of a triangle
TABLE_SECONDS = 3.5e-9  # for each byte of a table by area and height, in one iteration
ENTRY_SECONDS = 6e-7  # to check one entry of that table

# Memory at the peak, as multiples of some size. A pair is a number, and more for each thread.
SUM_COPIES = 58, 12  # of one of the four sums, while NUM and DEN are made
UNSPLIT_COPIES = 30, 14  # more, where the products are too small to be made in halves
RESIDUE_COPIES = 55, 8  # of one sum, under a modulus
RESIDUE_COLUMN_SHARE = 0.75  # of that, for one column whose fraction is as long as the series
SLOT_OBJECTS, COLUMN_SLOT_OBJECTS = 3, 6  # Python objects for each slot: at a weight, and in w
HELD_ROWS = 9  # of a triangle's mean length, for each area and for each row of the past
FINISHED_ROWS, WORKING_ROWS = 3.4, (1, 7.5)  # the same, where the triangle is made in bands
ROW_OBJECTS = 36  # Python objects for each area of a triangle
TABLE_COPIES = 6.5  # of a table by area and height
TILDE_COPIES, DETERMINANT_COPIES = 22, (42, 16)  # bytes for each slot and summand, as printed


def quotient(request: Request, threads: int) -> Cost:
    """Predict the cost of a sequence or a term that comes from NUM/DEN."""
    fraction = _fraction(request, threads)
    # With a second core, the guard's fraction is made while the sums leave that core idle.
    if not request.modulus and threads == 1:
        second = _fraction(replace(request, modulus=PRIME), 1)
        fraction = fraction._replace(guard_seconds=sum(second.stages.values()))
    expansion = costs.term if request.task == "term" else costs.sequence
    return expansion(request, threads, fraction, _count_bits(request))


def triangle(request: Request, threads: int) -> Cost:
    """Predict the cost of `rows.Solution`, which works on one band at a time."""
    n, bits = request.degree, _count_bits(request)
    if request.modulus:
        bits = min(request.modulus.bit_length(), 3 * n) + 64
    most = weights.likely_most(request, request.statistic, DUPLEX_SHARE[request.lattice])
    k = min(most, request.duplex or most) + 1
    length = k - k * k / most / 2  # the slots in a mean row
    step = RESIDUE_ROW_SECONDS if request.modulus else ROW_SECONDS
    step += ROW_SECONDS_PER_BIT * length * bits
    levels = 1 if is_convex(request) else min(sqrt(n), 1.5 * k)
    held = HELD_ROWS * (n + min(k * k, n / 2))
    if not request.modulus and not request.duplex:
        halves, runs = min(threads, 2), bands(request)
        held = FINISHED_ROWS * n + on_threads(WORKING_ROWS, halves) * n / runs
        step = (step + ROW_SECONDS * runs) / halves
    memory = held * length * (bits + OBJECT_BYTES / 2) / 8 + ROW_OBJECTS * n * OBJECT_BYTES
    stages = {"rows": n * levels * step}
    if request.by:
        stages["writing"] = n * length * (WRITING_SECONDS + WRITING_SECONDS_PER_BIT * bits)
    return Cost(memory, (k + 1) * (bits + 64), stages)


def from_triangle(request: Request, plain: Request, threads: int) -> Cost:
    """Predict the cost of the triangle `plain`, and of summing its rows at a request's weight."""
    rows = triangle(plain, threads)
    if request.by:
        return rows
    n, weight = request.degree, request.least_weights.on(plain.statistic)
    longest = weights.likely_most(
        plain, plain.statistic, DUPLEX_SHARE[plain.lattice]
    ) * weight_bits(weight)
    summing = n * n * longest * ROW_SECONDS_PER_BIT / 4
    stages = {"rows": rows.stages["rows"] + summing}
    return Cost(rows.memory + n * longest / 3, max(rows.bits, longest), stages)


def column_from_rows(request: Request, threads: int) -> Cost:
    rows = triangle(request, threads)
    guard = quotient(replace(request, modulus=PRIME, task="counts"), threads)
    stages = {**rows.stages, "checking": guard.seconds}
    return Cost(rows.memory + guard.memory, max(rows.bits, guard.bits), stages)


def classes(request: Request, threads: int) -> Cost:
    """Predict the cost of `classes.terms`, which holds a few tables by area and height."""
    n, rows = request.degree, triangle(request, threads)
    table = n * n / 2 * (OBJECT_BYTES + n * (_count_bits(request) + 20) / 96)
    stages = {
        "iterating": sqrt(n) * TABLE_SECONDS * table,
        "checking": sqrt(n) * ENTRY_SECONDS * n * n,
    }
    return Cost(TABLE_COPIES * table, rows.bits, {**rows.stages, **stages})


def printed(request: Request, threads: int, is_determinant: bool) -> Cost:
    """Predict the cost of `named.as_printed`, or if it is no determinant, of `named.tilde`."""
    n = request.degree
    slots = n * sqrt(3 * n)
    copies = on_threads(DETERMINANT_COPIES, threads) if is_determinant else TILDE_COPIES
    size = slots * sqrt(n) / 2
    stages = {
        "sums": SUMMAND_SECONDS_IN_W * sqrt(n) * size,
        "division": 8 * product_seconds(size, threads),
    }
    stages["Cramer's rule"] = 12 * product_seconds(2 * size, threads) if is_determinant else 0
    return Cost(slots * (2 * OBJECT_BYTES + copies * sqrt(n)), 64 * size, stages)


def _fraction(request: Request, threads: int) -> FractionCost:
    """Predict the cost of making NUM and DEN, by `counts.at_weight` or `counts.at_column`."""
    n, k = request.degree + 1, request.duplex
    if request.w == 0:
        return FractionCost(0, 0, {})
    if k is None:
        count, length = sqrt(n), float(n)
        bits = 48 + count * max(3.2, log2(abs(request.w)) + 1.6)
    else:
        # Halving in w ends on the 2^L-th power of a polynomial of degree about 6k².
        count, power = min(sqrt(n), k + 1), 2 ** k.bit_length()
        stride = min(count * (2 if request.modulus else 1) + 1, sqrt(2 * n))
        terms = min(n * (RESIDUE_COLUMN_SHARE if request.modulus else 1), 3 * power * count**2)
        length, bits = terms * stride, 48 + 2 * count * sqrt(power)
    reduced = 2 * (request.modulus or 0).bit_length() + log2(n) + 4
    if request.modulus and reduced < 3 * bits:
        size, copies = length * reduced / 8, on_threads(RESIDUE_COPIES, threads)
    else:
        size = length * bits / 8
        whole = min(1, LARGE / (16 * size + 1))  # products in halves need less work space
        copies = on_threads(SUM_COPIES, threads) + on_threads(UNSPLIT_COPIES, threads) * whole
    stages = {
        "sums": SUMMAND_SECONDS * count * size,
        "Cramer's rule": 12 * product_seconds(2 * size, threads),
        "one column": 0
        if k is None
        else 4 * product_seconds(2 * size, threads) + SLOT_SECONDS * length,
    }
    memory = (
        copies * size + (SLOT_OBJECTS if k is None else COLUMN_SLOT_OBJECTS) * OBJECT_BYTES * length
    )
    return FractionCost(memory, 3 * size, stages)  # NUM is a sum of products of three sums


def _count_bits(request: Request) -> float:
    """Estimate the bits in the last count, from the growth constant and the weight."""
    growth, share = BITS_PER_CELL[request.lattice], DUPLEX_SHARE[request.lattice]
    weight = log2(abs(request.w) or 1)
    return request.degree * max(growth + share * weight / 2, 1.1 + share * weight)
