"""Check each result of a formula before anyone sees it. See docs/internals/guards.md.

An exact result is set against the same fraction, made again modulo PRIME. Its coefficients are then
small, so every slot has another width and every large product is another product. A fault in the
arithmetic would have to strike both runs alike. Residues cannot be made smaller in that way, so
their first terms are compared with those that a recurrence finds.
"""

from gmpy2 import mpz

from sdpoly.engines.shared.modular_guard import PRIME as PRIME
from sdpoly.errors import CheckError
from sdpoly.series.division import coefficient, quotient
from sdpoly.series.products import product
from sdpoly.series.ring import Rows
from sdpoly.series.truncated import Series

WEIGHT = 1_234_567_891  # any residue will do


def multiply_back(G: list[mpz], NUM: Series, DEN: Series) -> None:
    """Raise CheckError unless DEN·G = NUM, to the modulus of the fraction."""
    modulus = mpz(NUM.modulus)
    residues = Series.of([count % modulus for count in G], len(G), modulus)
    if any((product(DEN, residues) - NUM).polynomial()):
        raise CheckError("DEN*G is not NUM")


def same_term(count: mpz, n: int, NUM: Series, DEN: Series) -> None:
    """Raise CheckError unless the count is [qⁿ] NUM/DEN, to the modulus of the fraction."""
    if count % NUM.modulus != coefficient(NUM, DEN, n):
        raise CheckError("the count differs when it is found again")


def enlarged(NUM: Series, DEN: Series) -> tuple[Series, Series]:
    """Return the fraction times (1+q)/(1+q), so that halving it repeats none of the products."""
    return NUM + NUM.shifted(1), DEN + DEN.shifted(1)


def same_start(first: list[mpz], NUM: Series, DEN: Series) -> None:
    """Raise CheckError unless NUM/DEN starts with these terms, to the modulus of the fraction."""
    found = quotient(NUM.truncated(len(first)), DEN.truncated(len(first)))
    if found != [count % NUM.modulus for count in first]:
        raise CheckError("the first terms differ from those of the recurrence")


def at_weight(rows: Rows, values: list[mpz]) -> None:
    """Raise CheckError unless a series in q and w has these values at w = WEIGHT, modulo PRIME."""
    powers = [pow(WEIGHT, k, PRIME) for k in range(max(map(len, rows)))]
    found = [sum(c * power for c, power in zip(row, powers, strict=False)) for row in rows]
    if [value % PRIME for value in found] != [value % PRIME for value in values]:
        raise CheckError("the series differs when it is found again at one weight")
