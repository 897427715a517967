"""Compute the sums of the paper's equation (5), which is its functional equation iterated.

Write the known part of the equation as t·(n₀ + n₁t + n₂t² + n₃t³) / f₁, where

    fₖ = (1-q)²·(1-qᵏt)⁴.

Substituting the equation into itself again and again leaves A(t)/t = n₀S₀ + … + n₃S₃, with

    Sₕ = Σ_{j≥0} (-3w)ʲ · q^(j²+4j) · t^(2j) · (qʲt)ʰ / (f₁·f₂⋯fⱼ₊₁).

The four braces of equation (5) are combinations of these four sums, and so are their hexagonal
counterparts. Only three Taylor coefficients at t = 1 are needed, so each sum is kept as those,
which are its *jet*. The sums share a denominator D, which saves dividing and keeps their
coefficients short.

For speed, `KERNEL` is not used here, but is multiplied out by hand: q·KERNEL = -3w·q⁵·t²/f₁. A test
compares one step with it. `_by_horner` is the whole method, and runs alone below degree 1,020.
"""

from math import isqrt

from sdpoly.runtime import processes
from sdpoly.runtime.progress import stage
from sdpoly.series import slots
from sdpoly.series.jets import Jet, Sums
from sdpoly.series.products import jet_products
from sdpoly.series.ring import Ring
from sdpoly.series.symbols import Expression, q, t
from sdpoly.series.truncated import Series


def numerator(known: Expression) -> Expression:
    """Return n₀ + n₁t + n₂t² + n₃t³ for this known part of the equation."""
    return known * (1 - q) ** 2 * (1 - q * t) ** 4 / t


def summands(degree: int) -> int:
    """Count the j with j² + 4j ≤ degree. Every other summand is a multiple of q^(degree+1)."""
    return isqrt(degree + 4) - 1


def _by_horner(ring: Ring, a: int, b: int) -> Sums[Series]:
    """Return the four sums over a ≤ j < b, from the last summand to the first.

    The factors that all these summands share are left out, and so is tʰ. Each t² is moved into the
    denominator, where it costs nothing: D = ∏ fₖ/t² for a < k ≤ b.
    """
    D, P = _one_and_zeros(ring, b - a)
    for j in reversed(range(a, b)):
        summand = _seen(ring, D, j)
        P = [summand + _advance(ring, P[h], j, j + 1, h) for h in range(4)]
        for _ in range(2):  # fⱼ₊₁/t² is the square of (1-q)·(1 - q^(j+1)·t)·(1/t - q^(j+1))
            D = D - ring.times_q(D, 1)
            D = D - ring.times_q(D.times_t(), j + 1)
            D = D.times_t(-1) - ring.times_q(D, j + 1)
    return Sums(P, D)


def _advance(ring: Ring, jet: Jet[Series], i: int, j: int, h: int) -> Jet[Series]:
    """Multiply the jet by (-3w)ʲ·q^(j²+4j+jh), divided by the same with i for j."""
    c, places = ring.monomial((-3) ** (j - i), (j - i) * (j + i + 4 + h), j - i)
    return jet.map(lambda term: (term * c).shifted(places))


def _seen(ring: Ring, jet: Jet[Series], j: int) -> Jet[Series]:
    """Cut off the terms of summand j that its factor q^(j²+4j) will push past the ring's degree."""
    return jet.map(lambda term: term.truncated(ring.order - (j * j + 4 * j) * ring.stride))


def _one_and_zeros(ring: Ring, count: int) -> tuple[Jet[Series], list[Jet[Series]]]:
    """Return the jet 1 and four jets 0, in slots with room for `count` summands."""
    one, zero = (ring.constant(c, _likely_width(ring, count)) for c in (1, 0))
    return Jet(one, zero, zero), [Jet(zero, zero, zero)] * 4


def _likely_width(ring: Ring, count: int) -> int:
    """Return a width of slot that seldom needs repacking. Only speed depends on it."""
    width = 48 + count * max(3, (3 * (ring.weight or 1)).bit_length())
    if ring.modulus:
        return min(width, max(48, slots.width_for(3 * ring.order * ring.modulus**2)))
    return width


# Two speed-ups for large degrees. Only speed depends on the numbers at which they start.

# With more summands than this, from degree 1,020, the last ninth are divided out. They have so few
# terms that this is cheap, and it takes their factors out of D, which shortens every coefficient.
FEW = 30
# With more than this, from about degree 20,000, splitting and multiplying beats Horner's rule.
LEAF = 128


def four_sums(ring: Ring, count: int) -> Sums[Series]:
    """Return the sums S₀ to S₃ over the summands j < count, as jets over one denominator."""
    is_long = count > FEW and count == summands(ring.degree) and ring.stride == 1
    cut = count - count // 9 if is_long and not ring.modulus else count
    with stage("sums"):
        whole = _by_splitting(ring, 0, cut)
        if cut < count:
            _add_later(ring, whole.P, _divided_out(ring, cut, count), 0, cut)
    # Put back tʰ, and the one t² too many that was taken from D.
    return Sums([whole.P[h].times_t(h) for h in range(4)], whole.D.times_t(2))


def _by_splitting(ring: Ring, a: int, b: int) -> Sums[Series]:
    """Return what `_by_horner` does, by joining the sums over the two halves of a long range.

    This is binary splitting, as in B. Haible and T. Papanikolaou, Fast multiprecision evaluation of
    series of rational numbers, ANTS III (1998).
    """
    if b - a <= LEAF:
        return _by_horner(ring, a, b)
    middle = (a + b + 1) // 2
    are_leaves = middle - a <= LEAF  # which use one core each; products use them all
    halves = (a, middle), (middle, b)
    most = 2 if are_leaves else 1
    left, right = processes.share(lambda half: _by_splitting(ring, *half), halves, most)
    *P, D = jet_products([*left.P, left.D], right.D)
    del left
    _add_later(ring, P, right.P, a, middle)
    return Sums(P, D)


def _divided_out(ring: Ring, a: int, b: int) -> list[Jet[Series]]:
    """Return the four sums of `_by_horner`, each already divided by D."""
    U, P = _one_and_zeros(ring, min(a, LEAF))
    for j in range(a, b):
        k = j + 1
        U = _seen(ring, U, j).map(lambda term: term.divided(1).divided(1)).times_t(2)
        for _ in range(4):  # by 1 - qᵏt, which is (1 - qᵏ) - qᵏε
            first = U[0].divided(k)
            second = (U[1] + first.shifted(k)).divided(k)
            U = Jet(first, second, (U[2] + second.shifted(k)).divided(k))
        _add_later(ring, P, [U] * 4, a, j)
    return P


def _add_later(ring: Ring, P: list[Jet[Series]], later: list[Jet[Series]], i: int, j: int) -> None:
    """Add sums that start at summand j to the sums P that start at summand i, in place."""
    for h in range(4):
        P[h] += _advance(ring, later[h], i, j, h)
