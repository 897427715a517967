"""Bound the sums Sₕ and DEN from above, at complex q, t and w with |q| ≤ r and |w| ≤ W.

The bounds hold for |t| ≤ τ = 1 + 1/8. So by Cauchy's inequality, term k of a jet is at most 8ᵏ
times the bound.
"""

from collections.abc import Iterator
from itertools import count

from sdpoly.asymptotics.decimals import Context, Interval
from sdpoly.engines.formula.equation import Equation
from sdpoly.engines.formula.system import columns
from sdpoly.series.symbols import Polynomial

CAUCHY = 8


def tails(iv: Context, r: Interval, W: Interval) -> Iterator[tuple[Interval, Interval | None]]:
    """Yield, for j = 0, 1, …, a bound mⱼ on summand j of any Sₕ, and one on the sum from j on.

    The second is None until mⱼ₊₁/mⱼ ≤ 1/2. That ratio only falls, so from then on it is 2·mⱼ.
    """
    tau = _tau(iv)
    if not (r * tau).b < 1:
        raise ValueError("the sums are bounded only for r·τ < 1")

    def f(k: int) -> Interval:
        return (1 - r) ** 2 * (1 - r**k * tau) ** 4

    m = tau**3 / f(1)
    for j in count():
        ratio = 3 * W * r ** (2 * j + 5) * tau**2 / f(j + 2)
        yield m, 2 * m if ratio.b <= 0.5 else None
        m *= ratio


def den_bound(iv: Context, equation: Equation, r: Interval, W: Interval) -> Interval:
    """Bound |DEN| for |q| ≤ r and |w| ≤ W.

    As a determinant it has six terms, each with one entry from every column and from every power of
    ε.
    """
    S = iv.mpf(0)
    for m, tail in tails(iv, r, W):
        if tail is not None:
            S += tail
            break
        S += m

    def size(polynomial: Polynomial) -> Interval:
        return sum(abs(c) * r**a * W**k for (a, k), c in polynomial.items())

    bound = iv.mpf(6 * CAUCHY ** (0 + 1 + 2))
    for left, right in columns(equation)[:3]:
        polynomial_part = sum(size(p) * _tau(iv) ** h for h, p in left.items())
        bound *= polynomial_part + S * sum(map(size, right.values()))
    return bound


def _tau(iv: Context) -> Interval:
    return 1 + iv.mpf(1) / CAUCHY
