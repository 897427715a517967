"""Check a functional equation in q and t, exactly, to some power of q.

A huge prime stands for q. Then the terms are rational numbers, and a multiple of qⁿ is a multiple
of that prime's nth power.
"""

from collections.abc import Callable, Iterable

from gmpy2 import mpq, mpz, next_prime

from sdpoly.engines.shared.streamed import Area

# From the counts by the height of a last simplex column, and q, t, w and s: both sides, and G.
Sides = Callable[[list[mpz], mpq, int, int, int], tuple[mpq, mpq, mpq]]


def is_solved_with(
    sides: Sides, proposed: Iterable[Area], counts: list[mpz], w: int, s: int
) -> bool:
    """Tell whether the one solution of the equation gives these counts, which start at area 0.

    A sweep proposes the solution. Times (t - 1)², the coefficient of each qⁿ in the equation is a
    polynomial in t of degree at most n + 3. So that many values of t, and one more, decide it.
    """
    degree = len(counts) - 1
    q = next_prime(mpz(16 * (abs(w) + 1)) ** (degree + 2))  # far past every coefficient
    by_height = [mpz(0)] * degree
    for n, area in enumerate(proposed):
        for h, count in enumerate(area.simplex):
            by_height[h] += count * q**n
    series = sum(count * q**n for n, count in enumerate(counts))
    for t in range(2, degree + 6):
        left, right, G = sides(by_height, mpq(q), t, w, s)
        if any(x.numerator % q ** (degree + 1) for x in (left - right, G - series)):
            return False
    return True
