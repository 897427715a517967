"""Divide one series by another that starts with 1, by Graeffe's halving.

    P(x)/V(x) = P(x)·V(-x) / V₂(x²),    where V₂(x²) = V(x)·V(-x).

The new denominator has half as many terms, and its coefficients are not much longer. Those of the
quotient are: they grow in step with their index. Halving keeps them out of all but one product.

The step is the root-squaring of C. H. Gräffe, Die Auflösung der höheren numerischen Gleichungen
(1837).
"""

from collections.abc import Iterator
from math import isqrt

from gmpy2 import mpz, t_div_2exp, t_mod_2exp

from sdpoly.runtime import threads
from sdpoly.series import slots
from sdpoly.series.products import dots
from sdpoly.series.truncated import Series

SCHOOLBOOK = 24  # up to this many terms, long division is faster
HALVINGS = 3  # each makes the last products shorter, and pads them more


def quotient(P: Series, V: Series) -> list[mpz]:
    """Return the coefficients of P/V, as a list, because equal slots would be half empty.

    >>> quotient(Series.of([1], 5), Series.of([1, -1, -1], 5))
    [mpz(1), mpz(1), mpz(2), mpz(3), mpz(5)]
    """
    order = min(P.order, V.order)
    if order <= SCHOOLBOOK:
        return _long_division(P.coefficients()[:order], V.coefficients(), V.modulus)

    # Throughout, the quotient is Σ xⁱ·parts[i](y) / V(y), with y = x^len(parts).
    parts, V = [P.truncated(order)], V.truncated(order)
    for _ in range(1 if V.modulus else HALVINGS):  # residues do not grow, so one is enough
        mirror = V.reflected()
        products, V = _halve([(f, mirror) for f in parts], *V.sections(2))
        halves = [f.sections(2) for f in products]
        parts = [even for even, _ in halves] + [odd for _, odd in halves]
    return _times_long(parts, quotient(Series.of([1], V.order, V.modulus), V))


def coefficient(P: Series, V: Series, n: int) -> mpz:
    """Return the coefficient of xⁿ in P/V alone, by halving until n is 0.

    The method is from A. Bostan and R. Mori, A simple and fast algorithm for computing the N-th
    term of a linearly recurrent sequence, SOSA 2021.

    >>> coefficient(Series.of([1], 51), Series.of([1, -1, -1], 51), 50)
    mpz(20365011074)
    """
    while n:
        P0, P1 = P.truncated(n + 1).sections(2)
        V0, V1 = V.truncated(n + 1).sections(2)
        # The numerator is (P0 + x·P1)·(V0 - x·V1), where P0, P1, V0 and V1 are series in x².
        (a, b), V = _halve([(P1, V0), (P0, V1)] if n % 2 else [(P0, V0), (P1, V1)], V0, V1)
        P = a - (b if n % 2 else b.shifted(1))
        n //= 2
    return P.coefficients()[0]


def _halve(
    pairs: list[tuple[Series, Series]], V0: Series, V1: Series
) -> tuple[list[Series], Series]:
    """Return the product of each pair, and the V₂ for V(x) = V0(x²) + x·V1(x²), in one batch."""
    *products, even, odd = dots([[pair] for pair in (*pairs, (V0, V0), (V1, V1))])
    return products, even - odd.shifted(1)


def _long_division(P: list[mpz], V: list[mpz], modulus: slots.Integer | None) -> list[mpz]:
    found: list[mpz] = []
    for c in P:
        c -= sum(v * f for v, f in zip(V[1:], reversed(found), strict=False))
        found.append(c % modulus if modulus else c)
    return found


def _times_long(parts: list[Series], long: list[mpz]) -> list[mpz]:
    """Return the coefficients of Σ xⁱ·parts[i](y)·long(y), where y = x^len(parts).

    The coefficients of `long` grow, so they are cut into bands of bits. A high band is zero until
    far along the series, so its product is short. That halves the work, and keeps every GMP operand
    small.
    """
    stride, modulus = len(parts), parts[0].modulus
    short_bits = max(f.height.bit_length() for f in parts)
    long_bits = max(max(long), -min(long)).bit_length()
    # Each band pays `short_bits` of padding; each wastes half its own height on the staircase.
    bands = max(1, isqrt(3 * long_bits // (2 * short_bits + 128)))
    band_bits = -(-long_bits // bands)
    # A coefficient of a band's product: at most len(long) terms, each below 2^(short + band).
    width = slots.width_for(len(long) << (short_bits + band_bits))
    packed = [f.packed(width) for f in parts]
    found = [mpz(0)] * sum(f.order for f in parts)

    def jobs() -> Iterator[tuple[int, mpz, int, int]]:
        for low in range(0, bands * band_bits, band_bits):
            start = next((n for n, c in enumerate(long) if c.bit_length() > low), len(long))
            digits = [t_mod_2exp(t_div_2exp(c, low), band_bits) for c in long[start:]]
            band = slots.pack(digits, width)
            yield from ((i, band, start, low) for i in range(stride))

    def multiply(job: tuple[int, mpz, int, int]) -> tuple[list[mpz], slice, int]:
        i, band, start, low = job
        count = max(0, parts[i].order - start)
        piece = slots.unpack(t_mod_2exp(packed[i], count * width) * band, width, count)
        return piece, slice(start * stride + i, None, stride), low

    for piece, places, low in threads.spread(multiply, jobs(), width * len(long)):
        if low:
            piece = [c + (p << low) for c, p in zip(found[places], piece, strict=True)]
        found[places] = piece
    return [c % modulus for c in found] if modulus else found
