"""Get a triangle, or one of its columns, from an engine that counts at any whole weights.

With the weight 2^width on a statistic, the digits of a total are its row. No entry is larger than
its row's total at the absolute values of the weights, so each fits a slot that holds those.

A *slot* is the range of bits that holds one such digit.
"""

from abc import abstractmethod
from collections.abc import Callable
from math import log2

from gmpy2 import f_mod_2exp, mpz

from sdpoly.engines.shared.protocol import Engine
from sdpoly.errors import CheckError
from sdpoly.models.statistics import CONTACTS, DUPLEX, Statistic
from sdpoly.models.weights import Weights, weight_bits
from sdpoly.request import Request
from sdpoly.runtime.progress import stage
from sdpoly.series import slots
from sdpoly.series.bivariate import trimmed
from sdpoly.series.ring import Rows

AtWeight = Callable[[int, int | None], list[mpz]]  # the totals at a weight, to a modulus

GUARD_WEIGHT = 1_000_003  # a small odd weight, which puts every digit somewhere else


class Weighted(Engine):
    """An engine that needs only to give `totals`. Its triangles and columns follow from those."""

    @abstractmethod
    def totals(self, request: Request, weights: Weights, modulus: int | None) -> list[mpz]:
        """Return the total for each size of the request's family, at these weights."""

    def triangle(self, request: Request) -> Rows:
        return [request.reduced(row) for row in self.exact_triangle(request)]

    def exact_triangle(self, request: Request) -> Rows:
        """Return the rows of the triangle, before any modulus has reduced them."""
        at, (width, totals) = self.at_weight(request), self._slots(request)
        with stage("counting"):
            packed = at(1 << width, None)
        rows = trimmed([slots.unpack(x, width, x.bit_length() // width + 2) for x in packed])
        if [sum(row) for row in rows] != totals:
            raise CheckError("the rows of the triangle do not add up to the totals")
        return rows

    def sequence(self, request: Request) -> list[mpz]:
        if (k := request.duplex) is None:
            with stage("counting"):
                return self.totals(request, request.least_weights, request.modulus)
        if is_empty(request.degree, k):
            return [mpz(0)] * (request.degree + 1)
        at, (width, _) = self.at_weight(request), self._slots(request)
        with stage("counting"):
            packed = at(*up_to_column(width, k))
        check_columns(at, packed, width, k)
        return request.reduced([slots.unpack(row, width, k + 1)[k] for row in packed])

    def at_weight(self, request: Request) -> AtWeight:
        """Return the totals as a function of the weight on the statistic that splits them."""
        weights, by = request.least_weights, request.statistic
        return lambda weight, modulus: self.totals(request, weights.having(by, weight), modulus)

    def _slots(self, request: Request) -> tuple[int, list[mpz]]:
        """Return the width of a slot that holds any entry of the triangle, and the rows' totals."""
        weights = request.least_weights
        with stage("totals"):
            bounds = self.totals(request, weights.map(abs), None)
            totals = self.totals(request, weights, None) if min(weights) < 0 else bounds
        return slot_width(bounds), totals


def stage_bits(request: Request, plain: float, share: float, residue: float) -> dict[str, float]:
    """Estimate the bits in the last count of each sweep that a request takes, by its stage's name.

    `plain` is that with no weight, `share` the most split columns for each cell, and `residue` the
    bits that a residue gains before it is reduced.
    """
    n, k, weights = request.degree, request.duplex, request.least_weights
    plain += n * share * weight_bits(weights.duplex.numerator) + n * weight_bits(
        weights.width.numerator
    )
    # The scale makes every count long, and has to be divided.
    scale = n * log2(int(weights.duplex.denominator * weights.width.denominator))
    if request.by:
        entries = 1 + likely_most(request, request.statistic, share)
        return {"totals": plain + 3 * scale, "counting": (plain + scale) * entries}
    if k is not None:
        packed = min(share * n + 1, 3 * (k + 1)) * plain  # a modulus makes early counts long too
        stages = {"totals": plain, "counting": packed, "checking": 60 * (k + 1)}
        return {} if is_empty(n, k) else stages
    if request.modulus:
        return {"counting": 3 * (request.modulus.bit_length() + residue)}
    return {"counting": plain + 3 * scale}


def likely_most(request: Request, by: Statistic, share: float = 1 / 2) -> float:
    """Estimate a statistic's largest value, given the most split columns for each unit of size."""
    n, directions = request.degree, len(request.family.lattice.steps)
    if by is DUPLEX:
        return share * n
    if by is CONTACTS:  # of which a square has the most for its perimeter, or a hexagon
        return directions * n if request.size == "area" else n * n / (2 * directions - 2)
    return (directions - 1) * n + 1 if by.boundary and request.size == "area" else n


def slot_width(totals: list[mpz]) -> int:
    """Return the bits in a slot that holds any of these totals, and so any part of one."""
    return slots.width_for(max(totals))


def digit(packed: mpz, width: int, k: int) -> mpz:
    """Return slot k of a packed row, none of whose entries is negative."""
    return f_mod_2exp(packed >> (k * width), width)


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
        entries = enumerate(slots.unpack(row, width, k + 1))
        if sum(entry * GUARD_WEIGHT**j for j, entry in entries) % modulus != value:
            raise CheckError(f"the columns at size {n} differ when they are found again")
