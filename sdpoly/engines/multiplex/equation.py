"""State the functional equation of simplex-multiplex polyominoes, from docs/theory/multiplex.md.

B(t) = Σ Aₕ·t^(h+s) counts those whose last column is simplex, of height h. Then

    q^s·B(t) = known + R₁·B(qt) + R₂·B(q(1+q)t).

Nothing is counted with it. The self-test checks it.
"""

from gmpy2 import mpq, mpz


def sides(A: list[mpz], q: mpq, t: int, w: int, s: int) -> tuple[mpq, mpq, mpq]:
    """Return the two sides of the equation, and G, where `A` has the counts by height from 1."""
    A = [mpz(0)] * s + A

    def B(t: mpq) -> mpq:
        return sum(c * t**h for h, c in enumerate(A, 1))

    def dB(t: mpq) -> mpq:
        return sum(h * c * t ** (h - 1) for h, c in enumerate(A, 1))

    x, e, y = 1 + q, 1 / (1 - q), q * t
    b = B(x) / x
    m = dB(x) - b

    def rest(z: mpq, u: mpq, f: mpq) -> mpq:
        return f * z / (z - x) * (b * (2 + 2 * u + f / (z - x)) + f * m / x)

    # fmt: off
    c     = 1 + 2*q**2*e * (b + q*A[0]) / x
    alpha = q*e * (1 + dB(1) + q*e*B(1))
    beta  = 1 + q**2*e**2 * (1 + dB(1) + x*e*B(1))
    R1    = -w * (1 + e*y/(1-x*y) + e/(y-x))**2
    R2    = w * (e*q*y / (x*(1-y)*(1-x*y)))**2
    known = (
        y/(1-y)      * (1 + dB(1) - (1+s)*B(1) - w*beta)
        + y/(1-y)**2 * (B(1) - w*alpha)
        + w*e**2/x**2 * (c*x*y/(1-x*y) - rest(x*y, x*y/(1-x*y), x))
        + w * rest(y, e*y/(1-x*y), e)
    )
    if s:  # no stretched column has height 1
        first = e**2/x * (c + b + m) - 2*e*b/x - e**2*(m - b)/x**2 - alpha - beta
        known -= y * (1 + dB(1) - B(1) + w*first)
    else:
        known += y * w*q**3*e**2/x * (1 + A[0] + 2*e*(b + q*A[0])/x)
    G = B(1) + w * (e**2*(b + q**3*A[0])/x - B(1) - q*e*dB(1) - q**2*e**2*B(1))
    # fmt: on
    return q**s * B(mpq(t)), known + R1 * B(y) + R2 * B(x * y), G
