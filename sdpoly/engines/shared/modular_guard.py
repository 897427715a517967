"""Guard a result as far as its last count, by doing the same work again modulo a prime.

The second run's numbers are small, so each of its slots has another width, and each of its products
is another product. A fault in the arithmetic would have to strike both runs alike.
"""

from collections.abc import Callable

from gmpy2 import mpz

from sdpoly.errors import CheckError
from sdpoly.runtime import processes

PRIME = 2_000_000_011


def checked(
    count: Callable[[int | None], list[mpz]], modulus: int | None, is_long: bool, prime: int = PRIME
) -> list[mpz]:
    """Return count(modulus), or raise CheckError unless count(prime) agrees with it.

    Residues are found modulo a multiple of the prime, so that they can be compared. If the work
    `is_long`, the two runs share the cores.
    """
    found, again = processes.share(count, (modulus and modulus * prime, prime), 1 + is_long)
    if [x % prime for x in found] != again:
        raise CheckError("the counts differ when they are found again modulo a prime")
    return [x % modulus for x in found] if modulus else found
