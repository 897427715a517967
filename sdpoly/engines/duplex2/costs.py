"""Predict the time and memory of the two routes, the sweep and the formula.

The shape of each formula comes from the algorithm. The numbers in them were fitted to the runs of
`scripts/costs.py`, on the AMD EPYC of docs/performance.md.
"""

from dataclasses import replace
from math import ceil, log2, sqrt

from sdpoly.engines.duplex2.sums import likely_bits
from sdpoly.engines.shared import weights
from sdpoly.engines.shared.protocol import Cost
from sdpoly.engines.shared.quotients import costs
from sdpoly.engines.shared.quotients.guard import PRIME
from sdpoly.request import Request
from sdpoly.runtime.limits import OBJECT_BYTES

BITS_PER_CELL = {"square": 1.86, "hex": 2.17}  # log₂ of the growth constant
DUPLEX_SHARE = 0.35  # the most duplex columns for each cell

SWEEP_SECONDS = 8e-7  # for each area and each gap, in Python's own work
SWEEP_SECONDS_PER_BIT = 1.8e-10  # and for each bit of the longest count there
SETUP_SECONDS = 0.12  # for the polynomials of the six equations, and a first sweep
SUMMAND_SECONDS = 2e-3  # for the nine sums, in Python's own work
SUMMAND_SECONDS_PER_BYTE = 1e-7  # and for each byte in one of their series
SUM_COPIES = 140  # of one such series, at the peak of memory
DETERMINANT_COPIES = 20, 10  # of NUM there, and more for each thread


def sweep(request: Request, threads: int) -> Cost:
    n = request.degree
    plain = BITS_PER_CELL[request.lattice] * n
    if not (bits := weights.stage_bits(request, plain, share=DUPLEX_SHARE, residue=60)):
        return Cost(n * OBJECT_BYTES, 0, {})
    if request.by:  # whose rows grow as the square of the area, so that most are far shorter
        bits["counting"] *= 0.65
    longest, runs = max(bits.values()), 1 if threads > 1 else 2  # the guard is a second run
    memory = n * n * (longest / 220 + 0.09 * OBJECT_BYTES * min(threads, 2)) + 3 * n * longest
    seconds = {
        stage: 0.01 + n * n * (SWEEP_SECONDS * runs + SWEEP_SECONDS_PER_BIT * length)
        for stage, length in bits.items()
    }
    return Cost(memory, 2 * longest, seconds)


def formula(request: Request, threads: int) -> Cost:
    fraction = _fraction(request, threads)
    if not request.modulus:
        second = _fraction(replace(request, modulus=PRIME), 1)
        seconds = sum(second.stages.values()) / threads
        memory = fraction.memory + (second.memory if threads > 1 else 0)
        fraction = fraction._replace(memory=memory, guard_seconds=seconds)
    weight_bits = log2(abs(request.w) or 1)
    bits = request.degree * (BITS_PER_CELL[request.lattice] + DUPLEX_SHARE * weight_bits)
    expansion = costs.term if request.task == "term" else costs.sequence
    return expansion(request, threads, fraction, bits)


def _fraction(request: Request, threads: int) -> costs.FractionCost:
    n, summands = request.degree + 1, sqrt(request.degree)
    sum_bits: float = likely_bits(ceil(summands), request.w or 1)
    determinant_bits = 3.6 * sum_bits  # as measured
    if request.modulus:
        reduced_bits = 2 * request.modulus.bit_length() + log2(n) + 4
        sum_bits, determinant_bits = (min(x, reduced_bits) for x in (sum_bits, determinant_bits))
    sum_size, size = n * sum_bits / 8, n * determinant_bits / 8
    each_summand = SUMMAND_SECONDS + SUMMAND_SECONDS_PER_BYTE * sum_size
    stages = {
        "sums": SETUP_SECONDS + summands * each_summand / min(threads, 3) ** 0.7,
        "Cramer's rule": 90 * costs.product_seconds((sum_size + size) / 2, threads),
    }
    memory = SUM_COPIES * sum_size + costs.on_threads(DETERMINANT_COPIES, threads) * size
    memory += costs.COUNT_OBJECTS * n * OBJECT_BYTES
    return costs.FractionCost(memory, size, stages)
