"""Products of series: one GMP product each, in slots measured from the operands."""

from collections.abc import Sequence
from functools import cache
from itertools import islice

from gmpy2 import mpz, t_mod_2exp

from sdpoly.runtime import threads
from sdpoly.series import slots
from sdpoly.series.truncated import Series


def dots(rows: Sequence[Sequence[tuple[Series, Series]]]) -> list[Series]:
    """Σ a·b over the pairs of each row. Asking for many at once shares packing and threads."""
    operands = {s for row in rows for pair in row for s in pair}
    for series in operands:
        series.tighten()

    # A coefficient of a·b is a sum of at most min(length) products of two coefficients.
    heights = [sum(min(a.length, b.length) * a.height * b.height for a, b in row) for row in rows]
    width = slots.width_for(max(*heights, *(s.height for s in operands)))
    first = rows[0][0][0]
    if width <= first.width <= width + 16:
        width = first.width  # a few idle bits cost less than repacking
    packed = cache(lambda series: series.packed(width))

    orders = [min(s.order for pair in row for s in pair) for row in rows]
    jobs = (
        (packed(a), packed(b), width * n)
        for row, n in zip(rows, orders, strict=True)
        for a, b in row
    )
    longest = max(series.length for series in operands)
    results = threads.spread(_multiply, jobs, sum(map(len, rows)), width * longest)
    sums = [
        Series(sum(islice(results, len(row)), mpz(0)), width, height, order, first.modulus)
        for row, height, order in zip(rows, heights, orders, strict=True)
    ]
    next(results, None)  # lets the threads go
    return sums


def product(a: Series, b: Series) -> Series:
    return dots([[(a, b)]])[0]


def _multiply(job: tuple[mpz, mpz, int]) -> mpz:
    a, b, bits = job
    left = t_mod_2exp(a, bits)
    right = left if a is b else t_mod_2exp(b, bits)  # GMP squares faster
    return t_mod_2exp(left * right, bits)
