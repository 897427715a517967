"""Sum over the second duplex column of a run, given seven sums over what comes before it.

In `second`, q is a number or a symbol. `Factors` applies the same formulas to power series.

The letters and the numbered equations are those of docs/theory/duplex2.md.
"""

from operator import mul
from typing import Any, NamedTuple

from gmpy2 import mpq, mpz

from sdpoly.series import slots
from sdpoly.series.stream import Stream

# Every factor in `second` is a polynomial over (1 - q²)^POWER, with so many terms, and each of them
# fits a slot of this width. None of that depends on a request, and a test proves it.
POWER, TERMS, WIDTH = 5, 15, 32

Value = Any  # a rational number, an Expression, or one coefficient of a power series


class Moments(NamedTuple):
    """All that the second duplex column needs to know of the polyomino before its run.

    With Bₕ the count of those that end in a simplex column of h cells, b0 is Σ Bₕ and b1 is Σ h·Bₕ.
    The four m are sums over the gap of the first duplex column, which equation (3) defines. `one`
    is the 1 that counts a run with nothing before it.
    """

    one: Value
    b0: Value
    b1: Value
    m0: Value
    m1: Value
    m2: Value
    m3: Value


class Second(NamedTuple):
    """What the second duplex column adds: (8) to (10) without their factor X, and then (13)."""

    T2: Value
    M2: Value
    level: Value
    c1: Value
    c2: Value
    c3: Value
    v1: Value
    v2: Value


def second(q: Value, s: int, moments: Moments) -> Second:
    """Return what the second duplex column adds, by equations (4) to (10) and (13)."""
    one, b0, b1, m0, m1, m2, m3 = moments
    e, f, r = 1 / (1 - q), 1 / (1 - q**2), q ** (1 - s)

    # fmt: off
    # (4) and (5): the sums of p and of p₁, over all δ and over δ ≥ g.
    lam   = 2*f - 1 + s
    tau   = e * (1 + r)
    total, total1 = tau**2, tau*q*e**2
    t1, t2        = q*e*(r*e + lam), r*e
    u1, u2, u3    = r*q*e*(tau*(e - s) - q*r*f*(f - s)), r*e*(tau*q - s - q**2*r*f), r*e

    # (6): what Z needs.
    z, ell = 2 * q**2 * r**2 * f, 1 - s + q**2*f
    U = one + 2*(b1 + (e + s - 1)*b0)
    d = e*U - 3*m1

    # (7) to (9): the second column, joined.
    z1 = z*(d + e*ell*b0) + 2*q*r*e*m0
    z2 = z*e*b0
    T2 = e*z1 + e**2*z2 + total*m0 - t1*m1 - t2*m2
    by_P = total1*m0 - u1*m1 - u2*m2 - u3*m3
    by_Z = z*e * (e*(e + ell)*(U + (e + ell)*b0) - 3*(m2 + ell*m1) + e*q**2*f**2*b0)
    M2 = 2*e*T2 + 2*by_P + by_Z

    # (10): what the next simplex column bridges.
    level = 4*(2*e + s - 1)*m0 + 2*q*r*e*d + total*U + 2*total1*b0
    c1 = t1*U + 2*u1*b0 + 3*z1
    c2 = t2*U + 2*u2*b0 + 3*z2
    c3 = 2*u3*b0

    # (13): where the recurrence for V starts.
    V0 = r*m2 + lam*q*m1
    v1, v2 = q*V0, q*V0 - q**3*(V0 + r*m1)
    # fmt: on
    return Second(T2, M2, level, c1, c2, c3, v1, v2)


class Factors:
    """The linear function `second` as a matrix of rational functions, to apply to power series.

    At q = 2^WIDTH, the digits of a numerator are its coefficients.
    """

    def __init__(self, s: int) -> None:
        q, size = mpq(2**WIDTH), len(Moments._fields)
        units = (Moments(*(int(i == j) for i in range(size))) for j in range(size))
        columns = [second(q, s, unit) for unit in units]
        self.rows = []  # by the power of q, and then by the moment, as `Stream.history` has them
        for row in zip(*columns, strict=True):
            tops = [slots.unpack(mpz(x * (1 - q**2) ** POWER), WIDTH, TERMS) for x in row]
            self.rows.append([int(top[power]) for power in range(TERMS) for top in tops])

    def __call__(self, moments: Moments, stream: Stream) -> Second:
        history = stream.history([*moments], TERMS)
        found = [sum(map(mul, row, history)) for row in self.rows]
        for _ in range(POWER):
            found = stream.f(found)
        return Second(*found)
