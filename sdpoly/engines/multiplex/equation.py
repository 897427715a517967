"""The functional equation of simplex-multiplex polyominoes, as docs/theory/multiplex.md has it.

B(t) = Σ Aₕ·t^(h+s) counts those whose last column is simplex, of height h. Then

    q^s·B(t) = known + R₁·B(qt) + R₂·B(q(1+q)t).

Nothing is counted with it. The self-test checks it, with a prime for q, so that its terms are
rational numbers, and a multiple of qⁿ is a multiple of that prime's nth power.
"""

from fractions import Fraction

from gmpy2 import mpq, mpz, next_prime

from sdpoly.engines.multiplex.sweep import sweep


def sides(A: list[mpz], q: mpq, t: int, w: int, s: int) -> tuple[mpq, mpq, mpq]:
    """The two sides of the equation, and G. A[h-1] is the coefficient of tʰ in B."""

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


def is_solved_with(counts: list[mpz], w: int, s: int) -> bool:
    """Whether the equation's one solution gives these counts, from area 0.

    The sweep proposes a solution. The coefficient of each qⁿ in the equation is a polynomial in t
    of degree at most n + s, so that many values of t and one more decide it.
    """
    degree = len(counts) - 1
    q = next_prime(mpz(16 * (abs(w) + 1)) ** (degree + 2))  # far past every coefficient
    A = [mpz(0)] * (degree + s)
    for n, (_, ends) in enumerate(sweep(degree, s, 1, Fraction(w))):
        for h, count in enumerate(ends):
            A[h] += count * q**n
    series = sum(count * q**n for n, count in enumerate(counts))
    for t in range(degree + s + 2):
        left, right, G = sides(A, mpq(q), t, w, s)
        if any(x.numerator % q ** (degree + 1) for x in (left - right, G - series)):
            return False
    return True
