"""Predict the time and memory that expanding NUM/DEN takes, after those of making it.

The shape of each formula comes from the algorithm. The numbers in them were fitted to the runs of
`scripts/costs.py`, on the AMD EPYC of docs/performance.md.
"""

from math import log2, sqrt
from typing import NamedTuple

from sdpoly.engines.shared.protocol import Cost
from sdpoly.request import Request
from sdpoly.runtime.limits import OBJECT_BYTES

PRODUCT_SECONDS = 2e-9  # for each byte of an operand, times the logarithm of their number
COEFFICIENT_SECONDS = 2e-6  # to unpack one coefficient and put it in its place
CHECK_SECONDS = 1e-6  # to reduce one count and multiply it back
ADDITION_SECONDS = 6e-10  # for each byte of the output, as a band is added to it
CALL_SECONDS = 1e-6  # to write one number, however short

# Memory at the peak, as multiples of some size. A pair is a number, and more for each thread.
RESIDUE_OPERANDS = 8, 4  # of the longest factor, while residues are divided
RESIDUE_OBJECTS = 2.5  # Python objects for each residue
BAND_OPERANDS = 20, 10  # of the longest factor, while one band of exact counts is made
COUNT_OBJECTS = 3  # Python objects for each exact count, beside the output
OUTPUT_COPIES = 1.8  # of the counts, since each is copied as a band is added to it
FRACTION_KEPT = 0.15  # of the memory that making NUM and DEN took, during the division
HALVING_BYTES = 4.3, 1.3  # for each bit of the last product of the halving


class FractionCost(NamedTuple):
    """What making NUM and DEN takes, with the guard's second fraction."""

    memory: float  # bytes at the peak
    size: float  # bytes in NUM, or in DEN
    stages: dict[str, float]  # seconds
    guard_seconds: float = 0  # for the second fraction, where no idle core makes it


def sequence(request: Request, threads: int, fraction: FractionCost, count_bits: float) -> Cost:
    """Predict the cost of `expansion.sequence`, where the last count has so many bits."""
    n, residue_bits = request.degree + 1, (request.modulus or 0).bit_length()
    if 0 < residue_bits < count_bits / 2:
        operand = n * (2 * residue_bits + log2(n)) / 8  # bytes in the longest factor of a product
        memory = RESIDUE_OBJECTS * n * OBJECT_BYTES
        memory += on_threads(RESIDUE_OPERANDS, threads) * operand
        seconds = 5 * product_seconds(operand, threads)
    else:
        # A negative count has a long residue.
        output = n * (OBJECT_BYTES + max(count_bits / 2, residue_bits) / 8)
        short_bits = min(8 * fraction.size / n, count_bits)  # in a coefficient of NUM
        operand = n / 8 * (short_bits + sqrt(short_bits * count_bits)) / 8  # for one band
        memory = OUTPUT_COPIES * output + FRACTION_KEPT * fraction.memory
        memory += on_threads(BAND_OPERANDS, threads) * operand + COUNT_OBJECTS * n * OBJECT_BYTES
        bands = sqrt(count_bits / (short_bits + 64))  # each takes eight products
        seconds = bands * (8 * product_seconds(operand, threads) + ADDITION_SECONDS * output)
    mean_bits = min(count_bits / 2, residue_bits or count_bits)
    stages = {
        **fraction.stages,
        "division": seconds + COEFFICIENT_SECONDS * n,
        "checking": fraction.guard_seconds + CHECK_SECONDS * n,
        "writing": n * _decimal_seconds(mean_bits) / min(threads, 8),
    }
    return Cost(max(fraction.memory, memory), 16 * max(operand, fraction.size), stages)


def term(request: Request, threads: int, fraction: FractionCost, count_bits: float) -> Cost:
    """Predict the cost of `expansion.term`, where the count has so many bits."""
    # Each halving doubles the coefficients of a short denominator, which for column k is a
    # power of the cubic in Corollary 1.
    power = 2 ** (request.duplex or 0).bit_length()
    last_bits = 0 if request.modulus else power * count_bits  # in the last product
    halving = 10 * product_seconds(2 / 3 * fraction.size, threads)
    stages = {
        **fraction.stages,
        "halving": halving + 25 * product_seconds(last_bits / 8, threads),
        "checking": fraction.guard_seconds,
        "writing": 0 if request.modulus else _decimal_seconds(count_bits),
    }
    memory = max(fraction.memory, on_threads(HALVING_BYTES, threads) * last_bits)
    return Cost(memory, max(16 * fraction.size, 4 * last_bits), stages)


def on_threads(factor: tuple[float, float], threads: int) -> float:
    """Return a factor for memory, which is a number and more for each thread."""
    return factor[0] + factor[1] * threads


def product_seconds(size: float, threads: int) -> float:
    """Predict the seconds for each of many products of two integers of `size` bytes."""
    return PRODUCT_SECONDS * size * log2(size + 2) / sqrt(threads)


def _decimal_seconds(bits: float) -> float:
    """Predict the seconds to write out one number in decimal."""
    return CALL_SECONDS + product_seconds(bits / 8, 1) * max(0.3, log2(bits + 1) - 15)
