"""Bound the sums Sₕ and DEN from above, at complex q, w and x with |q| ≤ r, |w| ≤ W and |x| ≤ X.

Here w is the whole weight of a duplex column, and x that of a simplex one. The bounds hold for
|t| ≤ τ = 1 + 1/8. So by Cauchy's inequality, term k of a jet is at most 8ᵏ times the bound.

This is step 2 of docs/theory/proof.md, whose step 1 defines Sₕ and DEN.
"""

from collections.abc import Iterator
from itertools import count

from gmpy2 import mpq

from sdpoly.asymptotics.intervals import Interval, Precision
from sdpoly.engines.formula.equation import Equation
from sdpoly.engines.formula.system import columns
from sdpoly.series.symbols import Polynomial

CAUCHY = 8
TAU = 1 + mpq(1, CAUCHY)
ROUGH = Precision(64)  # which is ample for a bound


def tails(r: mpq, W: mpq, X: mpq) -> Iterator[tuple[mpq, mpq | None]]:
    """Yield a bound mⱼ on summand j of the sums Sₕ, and a bound on all the summands from j on.

    They come for j = 0, 1, …, and hold where |q| ≤ r, |w| ≤ W and |x| ≤ X. The second is None until
    mⱼ₊₁/mⱼ ≤ 1/2. That ratio only falls, so from then on the second is 2·mⱼ.
    """
    if not r * TAU < 1:
        raise ValueError("the sums are bounded only for r·τ < 1")
    q, w, x, tau = map(ROUGH.enclose, (r, W, X, TAU))

    def F(k: int) -> Interval:
        return (1 - q) ** 2 * (1 - q**k * tau) ** 4

    m = x * tau**3 / F(1)
    for j in count():
        ratio = 3 * w * x * q ** (2 * j + 5) * tau**2 / F(j + 2)
        yield m.high, 2 * m.high if 2 * ratio.high <= 1 else None
        m *= ratio


def den_bound(equation: Equation, r: mpq, W: mpq) -> mpq:
    """Bound |DEN| for |q| ≤ r and |w| ≤ W, at x = 1.

    As a determinant it has six terms, each with one entry from every column and from every power of
    ε.
    """
    S = mpq(0)
    for m, tail in tails(r, W, mpq(1)):
        if tail is not None:
            S += tail
            break
        S += m

    def size(polynomial: Polynomial) -> mpq:
        return sum(abs(c) * r**a * W**k for (a, k), c in polynomial.items())

    bound = mpq(6 * CAUCHY ** (0 + 1 + 2))
    for left, right in columns(equation)[:3]:
        polynomial_part = sum(size(p) * TAU**h for h, p in left.items())
        bound *= polynomial_part + S * sum(map(size, right.values()))
    return bound
