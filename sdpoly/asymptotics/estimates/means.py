"""Estimate how the mean and the variance of a triangle's rows grow. This proves nothing.

The step from one row's mean to the next tends to a constant, with an error that is nearly a sum of
geometric terms, one for each further pole. Shanks's transformation removes such terms
(D. Shanks, Non-linear transformations of divergent and slowly convergent sequences, J. Math. and
Phys. 34, 1955). How far to trust the limit is then decided as in `estimate`.

See "Means and variances" in docs/theory/estimates.md.
"""

from itertools import pairwise
from math import ceil, log2, prod

from gmpy2 import mpq, mpz

from sdpoly.asymptotics import floats
from sdpoly.asymptotics.estimates import estimate
from sdpoly.asymptotics.estimates.estimate import UNSETTLED, Estimate
from sdpoly.asymptotics.floats import Context, Real, exact, inexact
from sdpoly.models.weights import ratio
from sdpoly.request import Subject
from sdpoly.runtime import progress
from sdpoly.series.ring import Rows

FIRST_ROW = 8  # before it a row may have no duplex column, and so no step
SECONDS_PER_SQUARED_ROW = 1e-5  # fitted on runs of up to 400 rows


def of_row(row: list[mpz]) -> tuple[mpq, mpq]:
    """Return the mean and the variance of k, where row[k] polyominoes have the value k."""
    total, first, second = (sum(c * k**power for k, c in enumerate(row)) for power in (0, 1, 2))
    return mpq(first, total), mpq(second * total - first**2, total**2)


def from_rows(rows: Rows, subject: Subject, digits: int) -> Estimate:
    """Estimate the two constants from the subject's triangle."""
    n, bits = len(rows) - 1, ceil((digits + 20) * log2(10))
    weight_bits = sum(prod(ratio(weight)).bit_length() for weight in subject.weights.given.values())
    mp = floats.context(bits + 8 * n + 8 * weight_bits)  # for what cancels in Shanks's table
    found, spread = [], mp.ldexp(1, -bits)
    with progress.stage("extrapolating"):
        for moments in zip(*map(of_row, rows[FIRST_ROW:]), strict=True):
            steps = [inexact(mp, after - before) for before, after in pairwise(moments)]
            limits = _limits(mp, steps, estimate.orders(n))
            if not (best := limits[0]) > 0:
                return UNSETTLED
            far = [abs(x / best - 1) for x in limits]
            spread = max(spread, estimate.spread(far, [x / best for x in steps]))
            found.append(exact(mp, best))
    if spread >= 1:
        return UNSETTLED
    return Estimate(tuple(found), exact(mp, estimate.MARGIN * spread))


def _limits(mp: Context, steps: list[Real], orders: list[int]) -> list[Real]:
    """Extrapolate the steps once for each order, which is the last row that may be used.

    Each limit is the median of three neighbours, so that a spurious one is outvoted.
    """
    # Where a difference is 0, `randomized` goes on past it, and alike on every run.
    table = mp.shanks(steps, randomized=True)
    limits = [row[-1] for row in table[1::2]]  # limit i uses the first 2i + 3 steps
    usable = (limits[: (order - FIRST_ROW - 1) // 2] for order in orders)
    return [sorted(some[-3:])[1] for some in usable]
