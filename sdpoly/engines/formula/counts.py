"""Give G as a fraction NUM/DEN of series in q, at one weight or for one power of w.

This is the paper's Theorem 2, as docs/theory/paper.md maps it to the code.
"""

from math import isqrt

from sdpoly.engines.formula.equation import Equation
from sdpoly.engines.formula.sums import four_sums, summands
from sdpoly.engines.formula.system import num_and_den
from sdpoly.runtime.progress import stage
from sdpoly.series.bivariate import column_fraction
from sdpoly.series.products import dots
from sdpoly.series.ring import Ring
from sdpoly.series.slots import Integer
from sdpoly.series.truncated import Series


def at_weight(
    equation: Equation, degree: int, weight: Integer, modulus: Integer | None = None
) -> tuple[Series, Series]:
    """Return the numerator and the denominator of G(q, weight), up to q^degree."""
    count = summands(degree) if weight else 1
    return _fraction(equation, Ring(degree, weight, modulus), count)


def at_column(
    equation: Equation, degree: int, k: int, modulus: Integer | None = None
) -> tuple[Series, Series]:
    """Return a numerator and a denominator for the coefficient of wᵏ in G(q,w), up to q^degree."""
    count = min(summands(degree), k + 1)  # summand j is a multiple of wʲ
    ring = ring_in_w(degree, count, modulus)
    NUM, DEN = (ring.rows(f.polynomial()) for f in _fraction(equation, ring, count))
    with stage("one column"):
        return column_fraction(NUM, DEN, k, degree, modulus)


def ring_in_w(degree: int, count: int, modulus: Integer | None = None) -> Ring:
    """Return a ring in q and w with room for the determinants of sums with `count` summands."""
    # In a product of three sums, w^(i+j+k) comes with q^(i²+4i + j²+4j + k²+4k) at least, so
    # (i+j+k)²/3 + 4(i+j+k) ≤ degree. The polynomials in front of the sums add at most 4 more:
    # 2 in the column of c, and 1 in each of the others.
    most = min(3 * (count - 1), isqrt(3 * degree + 36) - 6) + 4
    return Ring(degree, None, modulus, stride=most + 1)


def _fraction(equation: Equation, ring: Ring, count: int) -> tuple[Series, Series]:
    sums = [four_sums(ring, count)]  # in a list, to hand over the only reference
    with stage("Cramer's rule"):
        NUM, DEN = num_and_den(equation, sums.pop(), ring.times, dots)
    return NUM.truncated(ring.order), DEN.truncated(ring.order)
