"""Find a profile m with m·T ≤ λ·m + N·φ at q = r, in every last column, however large.

With f(x) = x·zˣ, and each number divided by its column's weight:

            m                        φ
    S(h)    θʰ                       f(h)
    J       γᵏ·ψ(a)·ψ(b)·yᵍ          (f(a) + f(b))/zᵍ        k is the column's place in its run
    A       γᵏ·ψ(a)·ψ(b)·zᵍ          f(a) + f(b)

λ·m is for two components that go on side by side, and N·φ is for every other step.

This is section 2 of docs/theory/renewal.md, which defines each letter.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from gmpy2 import isqrt, mpq, mpz

from sdpoly.asymptotics.renewal.chain import Box, Unproved
from sdpoly.asymptotics.renewal.multiplex import most_ways
from sdpoly.models.rules import Family

LAMBDA = mpq(9, 10)
SIDE_BY_SIDE = "two components that go on side by side die out too slowly, or not at all"


class Profile(NamedTuple):
    """The numbers that fix the vectors m and φ, and the N that goes with them."""

    theta: mpq
    z: mpq
    y: mpq
    N: mpq
    widest: int | None  # gap, in the model
    t: mpq = mpq(1)  # a vector v in the box sends at most N(v)·φ, with t for z in f
    source: mpq = mpq(2)  # and a source is at most this times the same

    def beyond(self, box: Box, t: mpq) -> mpq:
        """Bound φ/m outside the box, with t in the place of z in f.

        With c cells it is at most c·kᶜ/(zy)ᵍ, and the sum of c·kᶜ from c = n is ≤ n·kⁿ/(1-k)².
        """
        k, n = t / self.theta, box.length + 1
        wide = 0 if box.gap == self.widest else k / (self.z * self.y) ** box.gap
        return max(n * k**n, wide) / (1 - k) ** 2


def profiles(family: Family, w: mpq, r: mpq) -> Iterator[Profile]:
    """Yield profiles that are each proved to hold for the family at q = r and this weight."""
    model, s = family.model, family.lattice.s
    if model.most_components is None:
        x, C = 1 + r, most_ways(r, w, s)
        theta = _theta(r, x)
        yield Profile(theta, x, mpq(1), C * _sums(r * theta * x, 0)[1], 0, x, 2 * C)
        return
    if model.widest_gap:
        yield of_narrow_gaps(model.widest_gap, w, r, s)
    least = max(1, int(w * r * r))  # γ must make up for the weight of the smallest duplex column
    for gamma in [least * 2**i for i in range(8)] if model.longest_run else [1]:
        for z in (1 + mpq(int(600 * 0.85**i), 1000) for i in range(20)):
            with suppress(Unproved):
                yield of_any_gaps(family, w, r, z, gamma)


def of_narrow_gaps(widest: int, w: mpq, r: mpq, s: int) -> Profile:
    """Return the profile for gaps of at most `widest` cells.

    It has z = y = 1 and ψ(a) = θᵃ. Then N·φ covers every step, since there are only so many gaps.
    """
    theta = _theta(r, mpq(1))
    count, cells = _sums(r * theta, s)
    return Profile(theta, mpq(1), mpq(1), cells + 2 * widest * w * 2 * cells * count, widest)


def of_any_gaps(family: Family, w: mpq, r: mpq, z: mpq, gamma: int) -> Profile:
    """Return the profile with this z > 1 and γ, which holds for any gaps, or raise Unproved."""
    model, s = family.model, family.lattice.s
    theta, y = _theta(r, z), 1 - (z - 1) / 16  # z·y > 1, since z < 2
    places = sum(gamma**k for k in range(model.longest_run or 1))
    N = _sums(r * theta * z, s)[1]
    # Σ yᵍ over all gaps, and Σ zᵍ over those that a new component of x cells spans, less its zˣ.
    for base, gaps in ((y, y / (1 - y)), (z, 1 / (z - 1))):
        kappa = mpq(isqrt(mpz(LAMBDA * gamma / (w * base**s) * 4**40)), 2**40)
        terms = psi(r, theta, base, kappa, s)
        count = sum(c * _sums(r * x, s)[0] for c, x in terms)
        cells = sum(c * _sums(r * x * z, s)[1] for c, x in terms)
        N += places * gaps * w * 2 * cells * count
    return Profile(theta, z, y, N, model.widest_gap)


def psi(r: mpq, theta: mpq, y: mpq, kappa: mpq, s: int) -> list[tuple[mpq, mpq]]:
    """Return ψ(a) = θᵃ + α·yᵃ - β with K·ψ = κ·(ψ - θᵃ) > 0, or raise Unproved.

    Each term c·xᵃ comes as a pair (c, x).

    K takes one component of a cells to one of a', which reaches d cells further into the gap:
    (K·ψ)(a') = Σ rᵃ·ψ(a)·yᵈ over 1-s-a ≤ d < a', or Σ rᵃ·ψ(a)·(y^a' - y^(1-s-a))/(y - 1).
    """
    if kappa <= 0:  # as it is rounded to be, at a vast weight
        raise Unproved(SIDE_BY_SIDE)
    A, B, C = (_sums(r * x, 0)[0] for x in (theta, y, mpq(1)))
    D, E, F = (_sums(r * x / y, 0)[0] * y ** (1 - s) for x in (theta, y, mpq(1)))
    k = kappa * (y - 1)  # then k·α = A + B·α - C·β, and k·β = D + E·α - F·β
    determinant = (k - B) * (k + F) + C * E
    alpha, beta = (A * (k + F) - C * D) / determinant, (D * (k - B) + A * E) / determinant
    if alpha * (y - 1) <= 0:  # else α·yᵃ - β rises, and the proof shows that it starts above 0
        raise Unproved(SIDE_BY_SIDE)
    return [(mpq(1), theta), (alpha, y), (-beta, mpq(1))]


def _theta(r: mpq, z: mpq) -> mpq:
    """Return a θ > z with r·θ·z < 1, so that φ/m falls and every sum over lengths converges."""
    theta = mpq(mpz(900 / (r * z)), 1000)
    if theta <= z or 2 * r > 1:
        raise Unproved("long columns do not die out")
    return theta


def _sums(x: mpq, s: int) -> tuple[mpq, mpq]:
    """Return Σ xᵃ and Σ (a + s)·xᵃ, over a ≥ 1."""
    return x / (1 - x), x / (1 - x) ** 2 + s * x / (1 - x)
