"""What each route of the formula costs. `scripts/costs.py` sets these beside real runs."""

from dataclasses import replace
from math import ceil, log2, sqrt
from typing import NamedTuple

from sdpoly.engines.formula.guard import PRIME
from sdpoly.engines.formula.triangle import BAND
from sdpoly.engines.protocol import Cost
from sdpoly.request import Request
from sdpoly.runtime.limits import OBJECT_BYTES
from sdpoly.series.products import LARGE


class Fraction(NamedTuple):
    """The making of NUM and DEN, by `counts.at_weight` or `counts.at_column`."""

    memory: float
    size: float  # the bytes in one of the sums
    stages: dict[str, float]


def sequence(request: Request, threads: int) -> Cost:
    """`division.quotient`."""
    n, fraction = request.degree + 1, _fraction(request, threads)
    long, residue = _count_bits(request), (request.modulus or 0).bit_length()
    if 0 < residue < long / 2:
        operand = n * (2 * residue + log2(n)) / 8
        memory = 2.5 * n * OBJECT_BYTES + (8 + 4 * threads) * operand
        seconds = 5 * _product(operand, threads) + 2e-6 * n
    else:
        output = n * (
            OBJECT_BYTES + max(long / 2, residue) / 8
        )  # a negative count has a long residue
        short = min(24 * fraction.size / n, long)  # the bits in a coefficient of NUM
        operand = n / 8 * (short + sqrt(short * long)) / 8  # one band
        memory = (
            1.8 * output
            + 0.15 * fraction.memory
            + (20 + 10 * threads) * operand
            + 3 * n * OBJECT_BYTES
        )
        bands = sqrt(long / (short + 64))  # each is eight products, and is added to the output
        seconds = bands * (8 * _product(operand, threads) + 6e-10 * output) + 2e-6 * n
    stages = {**fraction.stages, "division": seconds, "checking": _guard(request, threads)}
    stages["writing"] = n * _decimal(min(long / 2, residue or long)) / min(threads, 8)
    return Cost(max(fraction.memory, memory), 16 * max(operand, 3 * fraction.size), stages)


def term(request: Request, threads: int) -> Cost:
    """`division.coefficient`."""
    fraction = _fraction(request, threads)
    # Each halving doubles the coefficients of a short denominator, which for column k is a
    # power of the cubic in Corollary 1.
    power = 2 ** (request.duplex or 0).bit_length()
    last = 0 if request.modulus else power * _count_bits(request)  # the bits in the last product
    memory = max(fraction.memory, (4.3 + 1.3 * threads) * last)
    halving = 10 * _product(2 * fraction.size, threads) + 25 * _product(last / 8, threads)
    stages = {**fraction.stages, "halving": halving, "checking": _guard(request, threads)}
    stages["writing"] = 0 if request.modulus else _decimal(_count_bits(request))
    return Cost(memory, max(48 * fraction.size, 4 * last), stages)


def triangle(request: Request, threads: int) -> Cost:
    """`rows.Solution`, which holds the nₕ and the delay lines, for one band at a time."""
    n, bits = request.degree, _count_bits(request)
    if request.modulus:
        bits = min(request.modulus.bit_length(), 3 * n) + 64
    most = n / 4 if request.lattice == "square" else 2 * n / 7
    k = min(most, request.duplex or most) + 1
    length = k - k * k / most / 2  # the slots in a mean row
    step = (8e-5 if request.modulus else 1e-5) + 6e-10 * length * bits  # one row of one level
    held = 9 * n + 9 * min(k * k, n / 2)  # rows
    if not request.modulus and not request.duplex:
        halves, bands = min(threads, 2), ceil(n / BAND)
        held = 3.4 * n + (7.5 * halves + 1) * n / bands  # the finished rows, and the working ones
        step = (step + 1e-5 * bands) / halves
    memory = held * length * (bits + OBJECT_BYTES / 2) / 8 + 36 * n * OBJECT_BYTES
    return Cost(memory, (k + 1) * (bits + 64), {"rows": n * min(sqrt(n), 1.5 * k) * step})


def column_from_rows(request: Request, threads: int) -> Cost:
    rows, guard = triangle(request, threads), sequence(replace(request, modulus=PRIME), threads)
    stages = {**rows.stages, "checking": guard.seconds}
    return Cost(rows.memory + guard.memory, max(rows.bits, guard.bits), stages)


def classes(request: Request, threads: int) -> Cost:
    """`classes.terms`, which holds a few tables by area and height."""
    n, rows = request.degree, triangle(request, threads)
    table = n * n / 2 * (OBJECT_BYTES + n * (_count_bits(request) + 20) / 96)
    stages = {"iterating": sqrt(n) * 3.5e-9 * table, "checking": sqrt(n) * 6e-7 * n * n}
    return Cost(6.5 * table, rows.bits, {**rows.stages, **stages})


def printed(request: Request, threads: int, is_determinant: bool) -> Cost:
    """`named.as_printed`, or `named.tilde`."""
    n = request.degree
    slots, copies = n * sqrt(3 * n), 42 + 16 * threads if is_determinant else 22
    size = slots * sqrt(n) / 2
    stages = {"sums": 3e-8 * sqrt(n) * size, "division": 8 * _product(size, threads)}
    stages["Cramer's rule"] = 12 * _product(2 * size, threads) if is_determinant else 0
    return Cost(slots * (2 * OBJECT_BYTES + copies * sqrt(n)), 64 * size, stages)


def _fraction(request: Request, threads: int) -> Fraction:
    n, k = request.degree + 1, request.duplex
    if request.least_weight == 0:
        return Fraction(0, 0, {})
    if k is None:
        count, length = sqrt(n), float(n)
        bits = 48 + count * max(3.2, log2(abs(request.least_weight)) + 1.6)
    else:
        # Halving in w ends on the 2^L-th power of a polynomial of degree about 6k².
        count, power = min(sqrt(n), k + 1), 2 ** k.bit_length()
        stride = min(count * (2 if request.modulus else 1) + 1, sqrt(2 * n))
        length, bits = min(n, 3 * power * count**2) * stride, 48 + 2 * count * sqrt(power)
    reduced = 2 * (request.modulus or 0).bit_length() + log2(n) + 4
    if request.modulus and reduced < 3 * bits:
        size, copies = length * reduced / 8, 55.0 + 8 * threads
    else:
        size = length * bits / 8
        whole = min(1, LARGE / (16 * size + 1))  # products in halves need less work space
        copies = 58 + 12 * threads + (30 + 14 * threads) * whole
    stages = {
        "sums": 5e-9 * count * size,
        "Cramer's rule": 12 * _product(2 * size, threads),
        "one column": 0 if k is None else 4 * _product(2 * size, threads) + 4e-6 * length,
    }
    return Fraction(copies * size + (3 if k is None else 6) * OBJECT_BYTES * length, size, stages)


def _guard(request: Request, threads: int) -> float:
    """With a second core, the second fraction is made while the sums leave that idle."""
    seconds = 1e-6 * request.degree if request.task == "counts" else 0
    if request.modulus or threads > 1:
        return seconds
    return seconds + sum(_fraction(replace(request, modulus=PRIME), 1).stages.values())


def _count_bits(request: Request) -> float:
    """Of the last count: growth^n, times weight^k with k up to n/4 (square) or 2n/7 (hex)."""
    growth, share = (1.83, 1 / 4) if request.lattice == "square" else (2.12, 2 / 7)
    weight = log2(abs(request.least_weight) or 1) if request.denominator == 1 else 0
    return request.degree * max(growth + share * weight / 2, 1.1 + share * weight)


def _product(size: float, threads: int) -> float:
    """The seconds for each of many products of two integers of `size` bytes."""
    return 2e-9 * size * log2(size + 2) / sqrt(threads)


def _decimal(bits: float) -> float:
    """The seconds to write out one number."""
    return 1e-6 + _product(bits / 8, 1) * max(0.3, log2(bits + 1) - 15)
