"""The peak memory of each kind of run.

The shapes follow from the algorithms. The constants are fitted to err on the high side, and
`scripts/memory.py` measures them against real peaks. No count depends on any of them.
"""

from dataclasses import replace
from math import log2, sqrt
from typing import NamedTuple

from sdpoly.formula import routes
from sdpoly.formula.guard import PRIME
from sdpoly.models import LATTICES, MODELS
from sdpoly.request import SERIES_IN_Q_T_W, Request

INTERPRETER = 44 * 2**20  # with click, gmpy2 and rich
MATPLOTLIB = INTERPRETER + 180 * 2**20  # mostly address space, which `ulimit -v` counts
DRAWN_CELL = 300  # bytes, where drawings are all held at once
OBJECT = 88  # bytes for a list entry and an mpz, apart from its digits


class Need(NamedTuple):
    memory: float  # bytes
    bits: float = 0  # of the longest single integer


def counts(request: Request, threads: int) -> Need:
    if request.engine == "enumerate":
        return Need(INTERPRETER)
    if request.engine == "transfer":
        memory, bits = _transfer(request)
        return Need(INTERPRETER + memory, bits)
    if request.by_duplex:
        return Need(INTERPRETER + _rows(request), _row_bits(request))
    if routes.by_rows(request):
        guard = counts(replace(request, modulus=PRIME), threads)
        return Need(guard.memory + _rows(request), max(guard.bits, _row_bits(request)))

    n, (fraction, series) = request.degree + 1, _fraction(request, threads)
    long, residue = _count_bits(request), (request.modulus or 0).bit_length()
    if 0 < residue < long / 2:
        dense = n * (2 * residue + log2(n)) / 8
        division = 2.5 * n * OBJECT + (8 + 4 * threads) * dense
        return Need(INTERPRETER + max(fraction, division), 16 * max(dense, series))
    output = n * (OBJECT + max(long / 2, residue) / 8)  # a negative count has a long residue
    short = min(24 * series / n, long)
    band = n / 8 * (short + sqrt(short * long)) / 8
    division = 1.8 * output + 0.15 * fraction + (20 + 10 * threads) * band + 3 * n * OBJECT
    return Need(INTERPRETER + max(fraction, division), 16 * max(band, 3 * series))


def term(request: Request, threads: int) -> Need:
    if request.engine != "formula" or routes.by_rows(request):
        return counts(request, threads)
    fraction, series = _fraction(request, threads)
    # Each halving doubles the coefficients of a short denominator, which for column k is a
    # power of the cubic in Corollary 1.
    power = 1 if routes.is_empty(request) else 2 ** (request.duplex or 0).bit_length()
    last = 0 if request.modulus else power * _count_bits(request)
    return Need(INTERPRETER + max(fraction, (5 + 1.5 * threads) * last), max(48 * series, 4 * last))


def series(name: str, request: Request, threads: int) -> Need:
    n = request.degree
    if name in SERIES_IN_Q_T_W:
        table = n * n / 2 * (OBJECT + n * (_count_bits(request) + 20) / 96)
        return Need(INTERPRETER + 6.5 * table, _row_bits(request))
    if name in ("G", "A1", "B1", "C1"):
        return Need(INTERPRETER + _rows(request), _row_bits(request))
    slots, copies = n * sqrt(3 * n), 42 + 16 * threads if name in ("NUM", "DEN") else 22
    return Need(INTERPRETER + slots * (2 * OBJECT + copies * sqrt(n)), 32 * slots * sqrt(n))


def proof(digits: int) -> int:
    return INTERPRETER + 12 * 2**20 + 3000 * digits


def ratios(request: Request, threads: int, digits: int) -> Need:
    memory, bits = counts(request, threads)
    return Need(
        memory + proof(digits) - INTERPRETER + request.degree * 2 * (digits + 2 * OBJECT), bits
    )


def drawings(request: Request, threads: int) -> Need:
    """The counts by last column, and a table with a slot for each state and shape of block."""
    if request.engine == "enumerate":
        return Need(INTERPRETER)
    n, (_, run, components) = request.degree, MODELS[request.model]
    bits = (3.4 + 2.3 * (run or 0)) * log2(n + 1) if components else 1.25 * n
    table = 7 * 5.7 ** (run or 0) * n * n / 2 * (1.3 * OBJECT + n * bits / 60)
    chains = _transfer(request)
    smaller, larger = sorted([table, chains.memory])
    return Need(INTERPRETER + larger + smaller / 3, max(chains.bits, n * bits))


def _count_bits(request: Request) -> float:
    """Of the last count: growth^n, times weight^k with k up to n/4 (square) or 2n/7 (hex)."""
    plain, share = (1.83, 1 / 4) if request.lattice == "square" else (2.12, 2 / 7)
    weight = _weight_bits(request)
    return request.degree * max(plain + share * weight / 2, 1.1 + share * weight)


def _weight_bits(request: Request) -> float:
    return 0 if request.never_split else log2(abs(request.least_weight) or 1)


def _fraction(request: Request, threads: int) -> tuple[float, float]:
    """The peak while NUM and DEN are made, and the bytes in one of the sums."""
    n, k = request.degree + 1, request.duplex
    if request.never_split or request.least_weight == 0 or k == 0 or routes.is_empty(request):
        return 0, 0
    if k is None:
        length, bits = float(n), 48 + sqrt(n) * max(3.2, _weight_bits(request) + 1.6)
    else:
        # Halving in w ends on the 2^L-th power of a polynomial of degree about 6k².
        count, power = min(sqrt(n), k + 1), 2 ** k.bit_length()
        length = min(n, 3 * power * count**2) * min(
            count * (2 if request.modulus else 1) + 1, sqrt(2 * n)
        )
        bits = 48 + 2 * count * sqrt(power)
    reduced = 2 * (request.modulus or 0).bit_length() + log2(n) + 4
    if request.modulus and reduced < 3 * bits:
        series, copies = length * reduced / 8, 55 + 8 * threads
    else:
        series, copies = length * bits / 8, 115 + 32 * threads
    return copies * series + (3 if k is None else 6) * OBJECT * length, series


def _rows(request: Request) -> float:
    """The finished rows and the delay lines of `formula.rows`."""
    n, bits = request.degree, _count_bits(request)
    if request.modulus:
        bits = min(request.modulus.bit_length(), 3 * n) + 64
    most = n / 4 if request.lattice == "square" else 2 * n / 7
    k = min(most, request.duplex or most) + 1
    slots = (k - k * k / most / 2) * (14 * n + 9 * min(k * k, n / 2))
    return slots * (bits + OBJECT / 2) / 8 + 36 * n * OBJECT


def _row_bits(request: Request) -> float:
    slots = min(2 * request.degree / 7, request.duplex or request.degree) + 2
    return slots * (_count_bits(request) + 64)


def _transfer(request: Request) -> Need:
    """A state has a list for each recent size, of up to n entries with up to n slots."""
    from sdpoly.transfer.counts import Family, likely_width

    family = Family(MODELS[request.model], LATTICES[request.lattice], request.size)
    n, k = request.degree, request.duplex
    plain = likely_width(family, n, 0, None)
    if request.by_duplex or (k is not None and 2 * k <= n):
        width = likely_width(family, n, plain, None if k is None else plain * (k + 1))
    else:
        modulus = request.modulus
        width = likely_width(family, n, _weight_bits(request), modulus and modulus.bit_length())
    run = family.model.longest_run or 0
    states, depth = 8 * 4.6**run, run + 2 + (request.size != "area") * (request.first - 1)
    span = n / 1.75 if (request.size, request.lattice) == ("half-perimeter", "hex") else n
    lists = (0.66 * states * depth + 2) * span * (span * width / 16 + 5 * OBJECT)
    return Need(lists + n * n * OBJECT, (n + 1) * width)
