"""Get a triangle, or one of its columns, from an engine that counts at any integer weight.

At the weight 2^width, the digits of a total are its row. No count exceeds its row's total, so each
fits a slot that holds the totals.
"""

from abc import abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from math import log2

from gmpy2 import f_mod_2exp, mpz, unpack

from sdpoly.engines.shared.protocol import Engine
from sdpoly.errors import CheckError
from sdpoly.models.statistics import DUPLEX
from sdpoly.request import Request
from sdpoly.runtime.progress import stage
from sdpoly.series.ring import Rows

AtWeight = Callable[[int, int | None], list[mpz]]  # the totals at a weight, to a modulus

GUARD_WEIGHT = 1_000_003  # a small odd weight, which puts every digit somewhere else


class Weighted(Engine):
    """An engine that needs only to give `totals`. Its triangles and columns follow from those."""

    @abstractmethod
    def totals(self, request: Request, weight: int | Fraction, modulus: int | None) -> list[mpz]:
        """Return the total for each size, where a polyomino counts weight^(its statistic) times.

        For any statistic but the duplex columns, the weight is a power of 2.
        """

    def triangle(self, request: Request) -> Rows:
        at = partial(self.totals, request)
        return [request.reduced(row) for row in triangle(at)]

    def sequence(self, request: Request) -> list[mpz]:
        at = partial(self.totals, request)
        if request.duplex is not None:
            return request.reduced(column(at, request.degree, request.duplex))
        with stage("counting"):
            return at(Fraction(request.least_weight, request.denominator), request.modulus)


def stage_bits(request: Request, plain: float, share: float, residue: float) -> dict[str, float]:
    """Estimate the bits in the last count of each sweep that a request takes, by its stage's name.

    `plain` is that at weight 1, `share` the most split columns for each cell, and `residue` the
    bits that a residue gains before it is reduced.
    """
    n, k = request.degree, request.duplex
    if request.by:
        return {"totals": plain, "counting": plain * (1 + likely_most(request, share))}
    if k is not None:
        packed = min(share * n + 1, 3 * (k + 1)) * plain  # a modulus makes early counts long too
        stages = {"totals": plain, "counting": packed, "checking": 60 * (k + 1)}
        return {} if is_empty(n, k) else stages
    if request.modulus:
        return {"counting": 3 * (request.modulus.bit_length() + residue)}
    weighed = plain + n * share * log2(abs(request.least_weight) or 1)
    return {"counting": weighed + 3 * n * log2(request.denominator)}


def likely_most(request: Request, share: float) -> float:
    """Estimate the statistic's largest value, given the most split columns for each cell."""
    by, n = request.statistic, request.degree
    return share * n if by is DUPLEX else by.most(n, request.family.lattice)


def slot_width(totals: list[mpz]) -> int:
    """Return the bits in a slot that holds any of these totals, and so any part of one."""
    return int(max(totals).bit_length()) + 1


def digit(packed: mpz, width: int, k: int) -> mpz:
    """Return slot k of a packed row."""
    return f_mod_2exp(packed >> (k * width), width)


def triangle(at: AtWeight) -> Rows:
    """Return the rows of the triangle, from totals at the weight 1 and at a power of 2."""
    with stage("totals"):
        totals = at(1, None)
    width = slot_width(totals)
    with stage("counting"):
        rows = [unpack(row, width) for row in at(1 << width, None)]
    if [sum(row) for row in rows] != totals:
        raise CheckError("the rows of the triangle do not add up to the totals")
    return rows


def column(at: AtWeight, degree: int, k: int) -> list[mpz]:
    """Return the counts with exactly k split columns, for each size up to the degree."""
    if is_empty(degree, k):
        return [mpz(0)] * (degree + 1)
    with stage("totals"):
        width = slot_width(at(1, None))
    with stage("counting"):
        packed = at(*up_to_column(width, k))
    check_columns(at, packed, width, k)
    return [digit(row, width, k) for row in packed]


def is_empty(degree: int, k: int | None) -> bool:
    """Tell whether the degree is too small for k split columns, each of which adds 2 to a size."""
    return 2 * (k or 0) > degree


def up_to_column(width: int, k: int) -> tuple[int, int]:
    """Return the weight and the modulus that keep just the slots 0 to k of each row."""
    return 1 << width, 1 << (width * (k + 1))


def check_columns(at: AtWeight, packed: list[mpz], width: int, k: int) -> None:
    """Raise CheckError unless the slots 0 to k of each row give the totals at another weight."""
    modulus = GUARD_WEIGHT ** (k + 1)
    with stage("checking"):
        values = at(GUARD_WEIGHT, modulus)
    for n, (row, value) in enumerate(zip(packed, values, strict=True)):
        if sum(digit(row, width, j) * GUARD_WEIGHT**j for j in range(k + 1)) % modulus != value:
            raise CheckError(f"the columns at size {n} differ when they are found again")
