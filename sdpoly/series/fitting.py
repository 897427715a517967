"""Find the simplest fraction P/Q, with Q(0) = 1, whose series starts with the given integers."""

from operator import mul

from gmpy2 import invert, mpz, next_prime

from sdpoly.series.products import product
from sdpoly.series.ring import nearest_residue
from sdpoly.series.truncated import Series

Coefficients = list[mpz]


def fit_fraction(terms: list[mpz], most: int) -> tuple[Coefficients, Coefficients] | None:
    """Return P and Q in lowest terms, with deg P < most and deg Q ≤ most, or None if none fits.

    It needs over 2·most + 1 terms. Q is guessed from residues, and then checked exactly. A common
    factor of P and Q would leave a shorter recurrence, which would have been found for the residues
    too.

    >>> fit_fraction([mpz(x) for x in (0, 1, 1, 2, 3, 5, 8)], 2)
    ([mpz(0), mpz(1)], [mpz(1), mpz(-1), mpz(-1)])
    """
    # The roots of Q are no nearer to 0 than the growth of the terms allows, which bounds its size.
    prime, power = mpz(2) ** 62, 1
    while 62 * power < 8 * max(map(abs, terms)).bit_length() + 8 * len(terms) + 256:
        prime, power = next_prime(prime), 2 * power
        try:
            Q, length = _recurrence(terms[: 2 * most + 2], prime**power)
        except ZeroDivisionError:  # a multiple of this prime, so try the next
            continue
        P = product(Series.of(Q, len(terms)), Series.of(terms, len(terms))).coefficients()
        if length <= most and not any(P[length:]):
            return _trimmed(P), _trimmed(Q)
        if length > most:
            break
    return None


def _recurrence(terms: list[mpz], modulus: mpz) -> tuple[Coefficients, int]:
    """Return the Q and the length of the residues' shortest recurrence.

    The method is Berlekamp and Massey's: see J. L. Massey, Shift-register synthesis and BCH
    decoding, IEEE Trans. Inform. Theory 15 (1969).
    """
    a = [x % modulus for x in terms]
    Q, length = [mpz(1)], 0
    earlier, missed, lag = [mpz(1)], mpz(1), 1  # the Q before the length last grew, and its error
    for n in range(len(a)):
        if error := sum(map(mul, Q, a[n::-1])) % modulus:
            factor = error * invert(missed, modulus) % modulus
            better = Q + [mpz(0)] * (lag + len(earlier) - len(Q))
            for i, c in enumerate(earlier, lag):
                better[i] = (better[i] - factor * c) % modulus
            if 2 * length <= n:
                invert(error, modulus)
                earlier, missed, lag, length = Q, error, 0, n + 1 - length
            Q = better
        lag += 1
    return [nearest_residue(c, modulus) for c in Q], length


def _trimmed(f: Coefficients) -> Coefficients:
    return f[: max((i for i, c in enumerate(f) if c), default=0) + 1]
