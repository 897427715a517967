"""Take one power of w out of P/V, for series in q and w with V(0,0) = 1, by halving in w."""

from itertools import accumulate

from sdpoly.series.products import dots
from sdpoly.series.ring import Ring, Rows
from sdpoly.series.slots import Integer
from sdpoly.series.truncated import Series


def trimmed(rows: Rows) -> Rows:
    """Cut each row after its last coefficient that is not zero. It keeps at least its first."""
    ends = (next((k for k in range(len(row) - 1, 0, -1) if row[k]), 0) for row in rows)
    return [row[: end + 1] for row, end in zip(rows, ends, strict=True)]


def column_fraction(
    P: Rows, V: Rows, k: int, degree: int, modulus: Integer | None
) -> tuple[Series, Series]:
    """Return the coefficient of wᵏ in P/V up to q^degree, as a fraction of two series in q.

    This is `division.coefficient` in the variable w. In 1/(1 - q - qw), that of w is q/(1 - q)²:

    >>> [f.coefficients() for f in column_fraction([[1]], [[1], [-1, -1]], 1, 2, None)]
    [[mpz(0), mpz(1), mpz(0)], [mpz(1), mpz(-2), mpz(1)]]
    """
    while k:
        P, V = (trimmed([row[: k + 1] for row in rows]) for rows in (P, V))
        # Up to q^degree no product has more columns than this, so rows do not run together.
        longest = list(accumulate(map(len, V), max))
        columns = max(
            len(row) + longest[min(degree - n, len(V) - 1)]
            for f in (P, V)
            for n, row in enumerate(f)
        )
        ring = Ring(degree, None, modulus, stride=columns + columns % 2)
        top, bottom = ring.series(P), ring.series(V)
        mirror = bottom.reflected()  # the stride is even, so x ↦ -x is w ↦ -w
        P, V = (ring.rows(f.polynomial()) for f in dots([[(top, mirror)], [(bottom, mirror)]]))
        P, V = [row[k % 2 :: 2] for row in P], [row[::2] for row in V]
        k //= 2
    ring = Ring(degree, None, modulus)
    return ring.series(P), ring.series(V)
