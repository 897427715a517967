"""State the functional equation of simplex-duplex2 polyominoes, as docs/theory/duplex2.md has it.

B(t) = Σ Bₕ·tʰ counts those whose last column is simplex, of height h. With y = qt,

    B(t) = known - R·B(qt),    where R = X·y²/(1-y)⁴·(3 + 5X·σ).

Here q, t and w may be numbers, as they are in the self-test, or the symbols of `series.symbols`.
"""

from math import comb
from typing import NamedTuple

from gmpy2 import mpq, mpz

from sdpoly.engines.duplex2.second import Moments, Value, second


class Unknowns(NamedTuple):
    """The series in q that `known` is linear in.

    With C(t) = t^(s-1)·B(t), they are given by

    C(1 + ε) = b₀ + η·ε + m₀·ε² + …,    C(q·(1 + ε)) = γ₀ + γ₁·ε + γ₂·ε² + ….
    """

    one: Value
    b0: Value
    eta: Value
    m0: Value
    gamma0: Value
    gamma1: Value
    gamma2: Value


def kernel(q: Value, t: Value, w: Value, s: int) -> Value:
    """Return the R of equation (14)."""
    y, X = q * t, w * q**2 / (1 - q) ** 2
    above = (1 - q) ** 2 * (1 + y) ** 2 * y if s else (1 - q**2) ** 2 * y**2
    sigma = above / ((1 - q * y) * (y - q)) ** 2
    return X * y**2 / (1 - y) ** 4 * (3 + 5 * X * sigma)


def known_and_G(q: Value, t: Value, w: Value, s: int, unknowns: Unknowns) -> tuple[Value, Value]:
    """Return the `known` of equation (16), and the generating function G, from the unknowns."""
    one, b0, eta, m0, gamma0, gamma1, gamma2 = unknowns
    e, f, r, y = 1 / (1 - q), 1 / (1 - q**2), q ** (1 - s), q * t
    X = w * q**2 * e**2

    # fmt: off
    # (15): the other moments.
    b1 = eta - (s - 1)*b0
    m1 = e*eta    + e**2*(gamma0 - b0)
    m2 = e**2*eta + e**3*(gamma0 - b0)*(1 + q)   + e**2*gamma1
    m3 = e**3*eta + e**4*(gamma0 - b0)*(1 + 2*q) + 2*e**3*gamma1 + e**2*gamma2

    # (6) to (11).
    T2, M2, level, c1, c2, c3, *_ = second(q, s, Moments(one, b0, b1, m0, m1, m2, m3))
    T, M, U = X*(m0 + X*T2), X*(2*e*m0 + X*M2), one + 2*(eta + e*b0)

    # (16).
    below = y/(y - q) * (r*m2 + (2*f - 1 + s)*q*m1 + q*r*m1/(y - q))
    gaps  = (U + X*level)/(1 - y) - X*(c1/(1 - q*y) + c2/(1 - q*y)**2 + c3/(1 - q*y)**3)
    known = (
        y/(1 - y) * (one + eta + M + 2*(s - 1)*T)
        + y/(1 - y)**2 * (b0 + 2*T)
        + X * y**(2 - s)/(1 - y)**2 * (y*gaps + 5*X*below)
        + kernel(q, t, w, s) * y**(1 - s) * (b0 - (1 - y)*eta)
    )
    # fmt: on
    return known, b0 + T


def sides(by_height: list[mpz], q: mpq, t: int, w: int, s: int) -> tuple[mpq, mpq, mpq]:
    """Return the two sides of equation (14), and G, where B has these coefficients from t¹."""

    def taylor(at: mpq, order: int, shift: int) -> mpq:
        """Return the coefficient of ε^order in t^shift·B(t), where t = at·(1 + ε)."""
        return sum(c * comb(h, order) * at**h for h, c in enumerate(by_height, 1 + shift))

    derivatives = (taylor(at, order, s - 1) for at in (mpq(1), q) for order in range(3))
    known, G = known_and_G(q, t, w, s, Unknowns(1, *derivatives))
    return taylor(mpq(t), 0, 0), known - kernel(q, t, w, s) * taylor(q * t, 0, 0), G
