"""The peak memory of each kind of run.

The shapes follow from the algorithms. The constants are fitted to err on the high side, and
`scripts/memory.py` measures them against real peaks. No count depends on any of them.
"""

from math import log2, sqrt
from typing import NamedTuple

from sdpoly.models import LATTICES, MODELS
from sdpoly.request import SERIES_IN_Q_T_W, Request

INTERPRETER = 44 * 2**20  # with click, gmpy2 and rich
OBJECT = 88  # bytes for a list entry and an mpz, apart from its digits


class Need(NamedTuple):
    memory: float  # bytes
    bits: float = 0  # of the longest single integer


def counts(request: Request, threads: int) -> Need:
    if request.engine == "enumerate":
        return Need(INTERPRETER)
    if request.engine == "transfer":
        return Need(INTERPRETER + _transfer(request))
    if request.by_duplex:
        return Need(INTERPRETER + _triangle(request))
    n, (fraction, series) = request.degree + 1, _fraction(request, threads)
    long = _count_bits(request)
    if request.modulus and request.modulus.bit_length() < long / 2:
        output = n * (OBJECT + request.modulus.bit_length() / 8)
        return Need(
            INTERPRETER + max(fraction, 5 * output + (10 + 8 * threads) * series), 8 * series
        )
    # Negative values become as long as the modulus.
    output = n * (OBJECT + max(long / 2, (request.modulus or 0).bit_length()) / 8)
    short = 3 * 8 * series / n
    band = n / 4 * (short + sqrt(short * long)) / 8
    division = 1.6 * output + 0.4 * fraction + (8 + 8 * threads) * band
    return Need(INTERPRETER + max(fraction, division), 16 * max(band, 3 * series))


def term(request: Request, threads: int) -> Need:
    fraction, series = _fraction(request, threads)
    longest = _count_bits(request)
    if request.modulus:
        longest = min(longest, 2 * request.modulus.bit_length())
    return Need(INTERPRETER + fraction + 4 * longest, max(48 * series, 2 * longest))


def series(name: str, request: Request, threads: int) -> Need:
    n = request.degree
    if name in SERIES_IN_Q_T_W:
        return Need(INTERPRETER + _triangle(request) + 3.5 * n * n * (OBJECT + n * n / 200))
    if name in ("G", "A1", "B1", "C1"):
        return Need(INTERPRETER + _triangle(request))
    slots, bits = n * sqrt(3 * n), 10 * sqrt(n)
    return Need(
        INTERPRETER + slots * (6 * OBJECT + (20 + 8 * threads) * bits / 8), 4 * slots * bits
    )


def ratios(request: Request, threads: int, digits: int) -> Need:
    memory, bits = counts(request, threads)
    return Need(memory + 16 * 2**20 + request.degree * 2 * (digits + 2 * OBJECT), bits)


def drawings(request: Request, threads: int) -> Need:
    """The counts by last column, and a table with a slot for each state and shape of block."""
    if request.engine == "enumerate":
        return Need(INTERPRETER)
    n, (states, _) = request.degree, _automaton(request)
    bits = 8 * log2(n + 1) if MODELS[request.model].most_components else n
    table = states * n * n / 2 * (OBJECT + n * bits / 60)
    return Need(INTERPRETER + _transfer(request) + table)


def _count_bits(request: Request) -> float:
    """Of the last count: growth^n, times weight^k with k up to n/4 (square) or 2n/7 (hex)."""
    plain, share = (1.83, 1 / 4) if request.lattice == "square" else (2.12, 2 / 7)
    weight = _weight_bits(request)
    return request.degree * max(plain + share * weight / 2, 1.1 + share * weight)


def _weight_bits(request: Request) -> float:
    return 0 if request.never_split else log2(abs(request.least_weight) or 1)


def _fraction(request: Request, threads: int) -> tuple[float, float]:
    """The peak while NUM and DEN are made, and the bytes in one of the sums."""
    n, k = request.degree + 1, request.duplex and min(request.duplex, request.degree)
    if request.never_split or request.weight == 0 or k == 0:
        return 0, 0 if not request.modulus else n * (2 * request.modulus.bit_length() + 24) / 8
    count = sqrt(n) if k is None else min(sqrt(n), k + 1)
    length = min(n, 8 * count * count + 40)
    bits = 48 + count * max(3.2, _weight_bits(request) + 1.6)
    if k is not None:
        length, bits = (
            min(n, length * k) * min(3 * count + 2, sqrt(3 * n)),
            bits * sqrt(1 + k / count),
        )
    reduced = 2 * (request.modulus or 0).bit_length() + log2(n) + 4
    if request.modulus and reduced < 3 * bits:
        series, copies = length * reduced / 8, 75 + 10 * threads
    else:
        series, copies = length * bits / 8, 75 + 25 * threads
    return copies * series + 3 * OBJECT * length, series


def _triangle(request: Request) -> float:
    """The delay lines and the finished rows together hold a few times n² slots."""
    n, bits = request.degree, _count_bits(request)
    if request.modulus:
        bits = min(request.modulus.bit_length(), 3 * n) + 64
    wide = 1 if request.lattice == "square" else 8 / 7
    return wide * n * n * (2.4 * bits + OBJECT) / 8 + 12 * n * 3 * OBJECT


def _automaton(request: Request) -> tuple[float, int]:
    """About how many states, and how many sizes back an edge may reach."""
    run = MODELS[request.model].longest_run or 0
    return 8 * 4.6**run, run + 2 if request.size == "area" else run + 2 + request.first


def _transfer(request: Request) -> float:
    """A recent state's list has up to n entries, of up to n slots."""
    from sdpoly.transfer.counts import Family, likely_width

    family = Family(MODELS[request.model], LATTICES[request.lattice], request.size)
    n, k = request.degree, request.duplex
    plain = likely_width(family, n, 0, None)
    if request.by_duplex or (k is not None and 2 * k <= n):
        width = likely_width(family, n, plain, None if k is None else plain * (k + 1))
    else:
        modulus = request.modulus
        width = likely_width(family, n, _weight_bits(request), modulus and modulus.bit_length())
    states, depth = _automaton(request)
    return (states * depth / 5 + 2) * n * (n * width / 16 + 8 * OBJECT) + n * n * OBJECT
