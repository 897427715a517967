"""The functional equation of simplex-duplex2 polyominoes, as docs/theory/duplex2.md has it.

B(t) = Σ Bₕ·tʰ counts those whose last column is simplex, of height h. With y = qt,

    B(t) = known - X·y²/(1-y)⁴·(3 + 5X·σ)·B(qt).

Nothing is counted with it. The self-test checks it.
"""

from math import comb

from gmpy2 import mpq, mpz

from sdpoly.engines.duplex2.second import Moments, second


def sides(by_height: list[mpz], q: mpq, t: int, w: int, s: int) -> tuple[mpq, mpq, mpq]:
    """The two sides of the equation, and G."""

    def B(t: mpq, order: int = 0, shift: int = 0) -> mpq:
        """The Taylor coefficient of that order in t^shift·B, at t."""
        terms = ((h + shift, c) for h, c in enumerate(by_height, 1))
        return sum(c * comb(h, order) * t ** (h - order) for h, c in terms if h >= order)

    e, f, r, y, one = 1 / (1 - q), 1 / (1 - q**2), q ** (1 - s), q * t, mpq(1)
    X, b0, b1 = w * q**2 * e**2, B(one), B(one, 1)

    # fmt: off
    # (15): the moments, from C(y) = y^(s-1)·B(y).
    C0, C1, C2 = (B(q, order, s - 1) for order in range(3))
    b  = b1 + (s - 1)*b0
    m0 = B(one, 2, s - 1)
    m1 = e*b    + e**2*(C0 - b0)
    m2 = e**2*b + e**3*(C0 - b0)*(1 + q)   + q*e**2*C1
    m3 = e**3*b + e**4*(C0 - b0)*(1 + 2*q) + 2*q*e**3*C1 + q**2*e**2*C2
    T2, M2, level, c1, c2, c3, *_ = second(q, s, Moments(1, b0, b1, m0, m1, m2, m3))
    T, M, U = X*(m0 + X*T2), X*(2*e*m0 + X*M2), 1 + 2*(b + e*b0)

    # (14) and (16).
    sigma = ((1 - q)**2 * (1 + y)**2 * y if s else (1 - q**2)**2 * y**2) / ((1 - q*y)*(y - q))**2
    R     = X * y**2/(1 - y)**4 * (3 + 5*X*sigma)
    below = y/(y - q) * (r*m2 + (2*f - 1 + s)*q*m1 + q*r*m1/(y - q))
    gaps  = (U + X*level)/(1 - y) - X*(c1/(1 - q*y) + c2/(1 - q*y)**2 + c3/(1 - q*y)**3)
    known = (
        y/(1 - y) * (1 + b + M + 2*(s - 1)*T)
        + y/(1 - y)**2 * (b0 + 2*T)
        + X * y**(2 - s)/(1 - y)**2 * (y*gaps + 5*X*below)
        + R * y**(1 - s) * (b0 - (1 - y)*b)
    )
    # fmt: on
    return B(mpq(t)), known - R * B(y), b0 + T
