"""The coefficients of G = NUM/DEN. Lists are indexed by area, from 0."""

from math import isqrt

from gmpy2 import f_mod_2exp, mpz, t_mod_2exp, unpack

from sdpoly.engines.formula.equation import Equation
from sdpoly.engines.formula.rows import Solution
from sdpoly.engines.formula.sums import four_sums, summands
from sdpoly.engines.formula.system import num_and_den
from sdpoly.errors import CheckError
from sdpoly.runtime.progress import stage
from sdpoly.series.bivariate import column_fraction
from sdpoly.series.division import quotient
from sdpoly.series.products import dots
from sdpoly.series.ring import Ring, Rows, nearest_residue
from sdpoly.series.slots import Integer
from sdpoly.series.truncated import Series


def at_weight(
    equation: Equation, degree: int, weight: Integer, modulus: Integer | None = None
) -> tuple[Series, Series]:
    """G(q, weight), as a fraction."""
    count = summands(degree) if weight else 1
    return _fraction(equation, Ring(degree, weight, modulus), count)


def at_column(
    equation: Equation, degree: int, k: int, modulus: Integer | None = None
) -> tuple[Series, Series]:
    """[wᵏ] G(q,w), as a fraction."""
    count = min(summands(degree), k + 1)  # summand j is a multiple of wʲ
    ring = ring_in_w(degree, count, modulus)
    NUM, DEN = (ring.rows(f.polynomial()) for f in _fraction(equation, ring, count))
    with stage("one column"):
        return column_fraction(NUM, DEN, k, degree, modulus)


def column_from_rows(equation: Equation, degree: int, k: int) -> list[mpz]:
    """[wᵏ] G(q,w), from rows modulo w^(k+1)."""
    width = _width(_totals(equation, degree))
    bits = width * (k + 1)
    G = Solution(equation, degree, mpz(1), lambda row: t_mod_2exp(row << width, bits), k).G
    return [f_mod_2exp(row, bits) >> (width * k) for row in G]


def triangle(equation: Equation, degree: int, modulus: Integer | None = None) -> Rows:
    """[qⁿwᵏ] G(q,w), for k up to the last non-zero count of each row."""
    if not modulus:
        solution, width = packed_rows(equation, degree)
        return [unpack(row, width) for row in solution.G]
    ends = [equation.most_duplex(n) + 1 for n in range(degree + 1)]
    one = Series.of([1], ends[-1], modulus, width=min(modulus.bit_length(), 3 * degree) + 64)
    G = Solution(equation, degree, one, lambda row: row.shifted(1)).G
    rows = [row.truncated(end).coefficients() for row, end in zip(G, ends, strict=True)]
    _check_sums([sum(row) % modulus for row in rows], _totals(equation, degree, modulus))
    return rows


def rows_at_weight(
    equation: Equation, degree: int, weight: int, modulus: int | None
) -> Solution[mpz]:
    """The rows at one value of w. They are right modulo `modulus`, but not reduced."""
    return Solution(equation, degree, mpz(1), lambda row: nearest_residue(row * weight, modulus))


def packed_rows(equation: Equation, degree: int) -> tuple[Solution[mpz], int]:
    """The rows at w = 2^width, and that width."""
    totals = _totals(equation, degree)
    width = _width(totals)
    solution = Solution(equation, degree, mpz(1), lambda row: row << width)
    _check_sums([sum(unpack(row, width)) for row in solution.G], totals)
    return solution, width


def _check_sums(sums: list[mpz], totals: list[mpz]) -> None:
    """The two routes share only the equation, and a slot that overflowed would lower a sum."""
    if sums != totals:
        raise CheckError("the rows of the triangle do not add up to the totals")


def _totals(equation: Equation, degree: int, modulus: Integer | None = None) -> list[mpz]:
    with stage("totals"):
        return quotient(*at_weight(equation, degree, 1, modulus))


def _width(totals: list[mpz]) -> int:
    # Packing is a ring map, so only what is unpacked has to fit. That counts a subset of the
    # polyominoes of one area, each fewer than len(totals)² times (in B1 and C1).
    return int((max(totals) * len(totals) ** 2).bit_length())


def ring_in_w(degree: int, count: int, modulus: Integer | None = None) -> Ring:
    """Room for the determinants of a system whose sums have `count` summands."""
    # In a product of three sums, w^(i+j+k) comes with q^(i²+4i + j²+4j + k²+4k) at least, so
    # (i+j+k)²/3 + 4(i+j+k) ≤ degree. The polynomials in front of the sums add at most 4 more:
    # 2 in the column of c, and 1 in each of the others.
    most = min(3 * (count - 1), isqrt(3 * degree + 36) - 6) + 4
    return Ring(degree, None, modulus, stride=most + 1)


def _fraction(equation: Equation, ring: Ring, count: int) -> tuple[Series, Series]:
    sums = four_sums(ring, count)
    with stage("Cramer's rule"):
        NUM, DEN = num_and_den(equation, sums, ring.times, dots)
    return NUM.truncated(ring.order), DEN.truncated(ring.order)
