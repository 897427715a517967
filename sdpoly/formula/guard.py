"""A second look at exact results, modulo a prime, before anyone sees them.

The fraction is made again from the start. Its coefficients are then small, so every slot has
another width and every large product is another product; and the division is checked by
multiplying back. A fault in the arithmetic would have to strike both runs alike.
"""

from gmpy2 import mpz

from sdpoly.errors import CheckError
from sdpoly.series.division import coefficient
from sdpoly.series.products import product
from sdpoly.series.truncated import Series

PRIME = 2_000_000_011


def check_all(G: list[mpz], NUM: Series, DEN: Series) -> None:
    """DEN·G = NUM, where NUM and DEN are modulo PRIME."""
    residues = Series.of([count % PRIME for count in G], len(G), PRIME)
    if product(DEN, residues).coefficients() != NUM.coefficients():
        raise CheckError(f"DEN*G is not NUM modulo {PRIME}")


def check_one(count: mpz, n: int, NUM: Series, DEN: Series) -> None:
    if count % PRIME != coefficient(NUM, DEN, n):
        raise CheckError(f"the count differs from its residue modulo {PRIME}")
