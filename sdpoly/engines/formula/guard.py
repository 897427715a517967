"""A second look at each result, before anyone sees it. See docs/internals/guards.md.

An exact result is set against the same fraction, made again modulo PRIME. Its coefficients are then
small, so every slot has another width and every large product is another product: a fault in the
arithmetic would have to strike both runs alike. Residues have no smaller twin, so their first terms
are found by `rows` as well, which shares only the equation with Theorem 2.
"""

from gmpy2 import mpz

from sdpoly.engines.modular_guard import PRIME as PRIME
from sdpoly.errors import CheckError
from sdpoly.series.division import coefficient, quotient
from sdpoly.series.products import product
from sdpoly.series.ring import Rows
from sdpoly.series.truncated import Series

WEIGHT = 1_234_567_891  # any residue will do
FIRST_TERMS = 32  # far enough for four summands


def multiply_back(G: list[mpz], NUM: Series, DEN: Series) -> None:
    """DEN·G = NUM, to the modulus of the fraction."""
    modulus = mpz(NUM.modulus)
    residues = Series.of([count % modulus for count in G], len(G), modulus)
    if any((product(DEN, residues) - NUM).polynomial()):
        raise CheckError("DEN*G is not NUM")


def same_term(count: mpz, n: int, NUM: Series, DEN: Series) -> None:
    """[qⁿ] NUM/DEN, to the modulus of the fraction."""
    if count % NUM.modulus != coefficient(NUM, DEN, n):
        raise CheckError("the count differs when it is found again")


def enlarged(NUM: Series, DEN: Series) -> tuple[Series, Series]:
    """The same fraction times (1+q)/(1+q). Halving it repeats none of the products."""
    return NUM + NUM.shifted(1), DEN + DEN.shifted(1)


def same_start(first: list[mpz], NUM: Series, DEN: Series) -> None:
    """NUM/DEN starts with these terms, to the modulus of the fraction."""
    found = quotient(NUM.truncated(len(first)), DEN.truncated(len(first)))
    if found != [count % NUM.modulus for count in first]:
        raise CheckError("the first residues differ from those of the iterated equation")


def at_weight(rows: Rows, values: list[mpz]) -> None:
    """A series in q and w has these values at w = WEIGHT, modulo PRIME."""
    powers = [pow(WEIGHT, k, PRIME) for k in range(max(map(len, rows)))]
    found = [sum(c * power for c, power in zip(row, powers, strict=False)) for row in rows]
    if [value % PRIME for value in found] != [value % PRIME for value in values]:
        raise CheckError("the series differs when it is found again at one weight")
