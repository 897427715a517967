"""Equation (5): the functional equation, iterated.

Write the known part of the equation as t·(n₀ + n₁t + n₂t² + n₃t³) / f₁, where

    fₖ = (1-q)²·(1-qᵏt)⁴.

Substituting the equation into itself again and again leaves A(t)/t = n₀S₀ + … + n₃S₃, with

    Sₕ = Σ_{j≥0} (-3w)ʲ · q^(j²+4j) · t^(2j) · (qʲt)ʰ / (f₁·f₂⋯fⱼ₊₁).

The four braces of equation (5) are combinations of these four sums, and so are their hexagonal
counterparts. Only three terms at t = 1 are needed, so each sum is a jet. Nothing is divided: the
sums are kept over their common denominator D, which also keeps their coefficients short.
"""

from math import isqrt
from typing import NamedTuple

from sdpoly import progress
from sdpoly.series import slots
from sdpoly.series.jets import Jet
from sdpoly.series.products import dots
from sdpoly.series.ring import Ring
from sdpoly.series.symbols import Expression, q, t

# Up to this many summands, shifts and additions are faster than splitting and multiplying.
LEAF = 128


class Sums(NamedTuple):
    """Sₕ = P[h] / D."""

    P: list[Jet]
    D: Jet


def numerator(known: Expression) -> Expression:
    """n₀ + n₁t + n₂t² + n₃t³."""
    return known * (1 - q) ** 2 * (1 - q * t) ** 4 / t


def summands(degree: int) -> int:
    """How many j have j² + 4j ≤ degree. The others are multiples of q^(degree+1)."""
    return isqrt(degree + 4) - 1


def four_sums(ring: Ring, count: int) -> Sums:
    """The sums over j < count. A block leaves out tʰ, and takes one t² too many from D."""
    P, D = _block(ring, 0, count)
    return Sums([P[h].times_t(h) for h in range(4)], D.times_t(2))


def _block(ring: Ring, a: int, b: int) -> Sums:
    """The summands a ≤ j < b, less the factors that they all share, by binary splitting.

    Each t² is moved into the denominator, where it costs nothing: D = ∏ fₖ/t² for a < k ≤ b.
    """
    if b - a <= LEAF:
        return _leaf(ring, a, b)
    middle = (a + b + 1) // 2
    with progress.part(0.2):
        left = _block(ring, a, middle)
    with progress.part(0.35):
        right = _block(ring, middle, b)
    with progress.part(0.45):
        terms = dots([row for jet in (*left.P, left.D) for row in jet.pairs(right.D)])
    *P, D = (Jet(*terms[i : i + 3]) for i in range(0, len(terms), 3))
    return Sums([P[h] + _advance(ring, right.P[h], a, middle, h) for h in range(4)], D)


def _leaf(ring: Ring, a: int, b: int) -> Sums:
    """The same by Horner's rule, from the last summand to the first."""
    width = _likely_width(ring, b - a)
    zero = ring.constant(0, width)
    D = Jet(ring.constant(1, width), zero, zero)
    P = [Jet(zero, zero, zero)] * 4
    for j in progress.track(range(b - 1, a - 1, -1), [1] * (b - a)):
        # Summand j will be multiplied by q^(j²+4j), so its own last terms are never seen.
        seen = ring.order - (j * j + 4 * j) * ring.stride
        head = Jet(*(term.truncated(seen) for term in D))
        P = [head + _advance(ring, P[h], j, j + 1, h) for h in range(4)]
        for _ in range(2):  # fⱼ₊₁/t² is the square of (1-q)·(1 - q^(j+1)·t)·(1/t - q^(j+1))
            D = D - _times_q(ring, D, 1)
            D = D - _times_q(ring, D.times_t(), j + 1)
            D = D.times_t(-1) - _times_q(ring, D, j + 1)
    return Sums(P, D)


def _advance(ring: Ring, jet: Jet, i: int, j: int, h: int) -> Jet:
    """Multiply by the monomial in summand j of Sₕ, over that in summand i."""
    c, places = ring.monomial((-3) ** (j - i), (j - i) * (j + i + 4 + h), j - i)
    return Jet(*[(term * c).shifted(places) for term in jet])


def _times_q(ring: Ring, jet: Jet, power: int) -> Jet:
    return Jet(*[term.shifted(power * ring.stride) for term in jet])


def _likely_width(ring: Ring, count: int) -> int:
    """Slots that seldom need repacking. Only speed depends on this: a series widens its own."""
    width = 48 + count * max(3, (3 * (ring.weight or 1)).bit_length())
    if ring.modulus:
        return min(width, max(48, slots.width_for(3 * ring.order * ring.modulus**2)))
    return width
