"""Multiply series by one GMP product each, in slots that are measured from the operands."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from gmpy2 import mpz, t_mod_2exp

from sdpoly.runtime import machine, threads
from sdpoly.series import slots
from sdpoly.series.jets import Jet
from sdpoly.series.truncated import Series

RowsOfPairs = Sequence[Sequence[tuple[Series, Series]]]

# GMP's work space is ten times an operand. From this many bits, a product is made in two halves,
# unless its slots are so narrow that dealing them out one by one would cost more than it saves.
LARGE, WIDE = 1 << 26, 256


def dots(rows: RowsOfPairs) -> list[Series]:
    """Return Σ a·b over the pairs of each row, sharing the packing and threads among the rows.

    >>> a, b = Series.of([1, 1], 3), Series.of([1, -1], 3)
    >>> [f.coefficients() for f in dots([[(a, a), (b, b)]])]
    [[mpz(2), mpz(0), mpz(2)]]
    """
    operands = {series for row in rows for pair in row for series in pair}
    for series in operands:
        series.tighten()

    # A coefficient of a·b is a sum of at most min(length) products of two coefficients.
    heights = [sum(min(a.length, b.length) * a.height * b.height for a, b in row) for row in rows]
    width = slots.width_for(max(*heights, *(series.height for series in operands)))
    first = rows[0][0][0]
    if width <= first.width <= width + 16:
        width = first.width  # a few idle bits cost less than repacking
    orders = [min(series.order for pair in row for series in pair) for row in rows]

    bits = width * max(series.length for series in operands)
    if bits < LARGE or width < WIDE:
        values = _sums(rows, lambda series: series.packed(width), [width * n for n in orders], bits)
    else:
        machine.trim()
        width += width % 2
        values = _by_halves(rows, width, orders, bits)
    return [
        Series(value, width, height, order, first.modulus)
        for value, height, order in zip(values, heights, orders, strict=True)
    ]


def _by_halves(rows: RowsOfPairs, width: int, orders: list[int], bits: int) -> list[mpz]:
    """Return the packed sum for each row, from products of integers that are half as long.

    Those are the values at x = ±2^(width/2). The sum and the difference of the two results have the
    even and the odd coefficients, in whole slots. This is from D. Harvey, Faster polynomial
    multiplication via multipoint Kronecker substitution, J. Symbolic Comput. 44 (2009).
    """
    half = width // 2

    def at(sign: int, series: Series) -> mpz:
        even, odd = slots.deal(series.value, series.width, series.length, series.height, width, 2)
        return even + sign * (odd << half)

    kept = [half * (n + 2) for n in orders]  # a shift below costs up to half + 1 of these bits
    plus, minus = (_sums(rows, partial(at, sign), kept, bits) for sign in (1, -1))
    values = []
    for n in orders:
        a, b = plus.pop(0), minus.pop(0)
        values.append(slots.interleave((a + b) >> 1, (a - b) >> (half + 1), width, n))
    return values


def _sums(
    rows: RowsOfPairs, pack: Callable[[Series], mpz], kept: list[int], bits: int
) -> list[mpz]:
    """Return the sum of the packed products in each row, right in its lowest `kept` bits."""
    uses = Counter(series for row in rows for pair in row for series in pair)
    held: dict[Series, mpz] = {}

    def packed(series: Series) -> mpz:
        """Return the series packed. That is made at its first use, and dropped at its last."""
        value = held.pop(series) if series in held else pack(series)
        uses[series] -= 1
        if uses[series]:
            held[series] = value
        return value

    # RowsOfPairs tend to share the operand in each place, so go place by place.
    places = sorted((k, i) for i, row in enumerate(rows) for k in range(len(row)))
    jobs = ((*map(packed, rows[i][k]), kept[i]) for k, i in places)
    sums = [mpz(0)] * len(rows)
    for (_, i), result in zip(places, threads.spread(_multiply, jobs, bits), strict=True):
        sums[i] += result
    return sums


def product(a: Series, b: Series) -> Series:
    """Return the product of two series, to the lower of their orders.

    >>> product(Series.of([1, 2], 3), Series.of([3, 4, 5], 9)).coefficients()
    [mpz(3), mpz(10), mpz(13)]
    """
    return dots([[(a, b)]])[0]


def jet_products(jets: Sequence[Jet[Series]], other: Jet[Series]) -> list[Jet[Series]]:
    """Multiply each jet by the other, in five products and not six.

    The trick is that of A. Karatsuba and Yu. Ofman, Dokl. Akad. Nauk SSSR 145 (1962).
    """
    x, y, z = other
    both = x + y
    rows = ([[(a, x)], [(b, y)], [(a + b, both)], [(a, z), (c, x)]] for a, b, c in jets)
    found, products = dots([row for four in rows for row in four]), []
    while found:
        ax, by, whole, rest = (found.pop(0) for _ in range(4))
        products.append(Jet(ax, whole - ax - by, rest + by))
    return products


def _multiply(job: tuple[mpz, ...]) -> mpz:
    *factors, bits = job
    a, b = (_lowest(x, bits) for x in factors)
    return _lowest(a * (a if factors[0] is factors[1] else b), bits)  # GMP squares faster


def _lowest(x: mpz, bits: int) -> mpz:
    """Return x cut to so many bits. They may be more than GMP can count, and then x is shorter."""
    return t_mod_2exp(x, bits) if x.bit_length() > bits else x
