"""A guard that reaches the last count: the same work again, modulo a prime.

The twin's numbers are small, so each of its slots has another width, and each of its products is
another product. A fault in the arithmetic would have to strike both runs alike.
"""

from collections.abc import Callable

from gmpy2 import mpz

from sdpoly.errors import CheckError
from sdpoly.runtime import processes

PRIME = 2_000_000_011


def checked(
    count: Callable[[int | None], list[mpz]], modulus: int | None, is_long: bool, prime: int = PRIME
) -> list[mpz]:
    """`count` takes a modulus, or None. Residues are found to a multiple of the prime."""
    found, again = processes.share(count, (modulus and modulus * prime, prime), 1 + is_long)
    if [x % prime for x in found] != again:
        raise CheckError("the counts differ when they are found again modulo a prime")
    return [x % modulus for x in found] if modulus else found
