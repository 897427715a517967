"""Estimate how the mean and the variance of a triangle's rows grow. This proves nothing.

The step from one row's mean to the next tends to a constant, with an error that is nearly a sum of
geometric terms, one for each further pole. Shanks's transformation removes such terms. The doubt
then follows the rule of `estimate`.
"""

from itertools import pairwise
from math import ceil, log2

from gmpy2 import mpq, mpz
from mpmath.ctx_mp import MPContext

from sdpoly.asymptotics.estimates import estimate
from sdpoly.asymptotics.estimates.estimate import UNSETTLED, Estimate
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
    """Estimate the two constants from a triangle, with entry k taken weightᵏ times."""
    n, top, bottom = len(rows) - 1, mpz(subject.weight), mpz(subject.denominator)
    mp, bits = MPContext(), ceil((digits + 20) * log2(10))
    mp.prec = bits + 8 * n + 8 * (top * bottom).bit_length()  # for what cancels in the table
    weights = [top**k * bottom ** (n - k) for k in range(n + 1)]
    found, spread = [], mp.ldexp(1, -bits)
    with progress.stage("extrapolating"):
        weighted = ([c * w for c, w in zip(row, weights, strict=False)] for row in rows[FIRST_ROW:])
        for moments in zip(*map(of_row, weighted), strict=True):
            exact = (after - before for before, after in pairwise(moments))
            steps = [mp.mpf(int(x.numerator)) / int(x.denominator) for x in exact]
            # Where a difference is 0, `randomized` goes on past it, and alike on every run.
            limits = [row[-1] for row in mp.shanks(steps, randomized=True)[1::2]]
            ends = [(end - FIRST_ROW - 1) // 2 for end in estimate.orders(n)]
            medians = [sorted(limits[end - 3 : end])[1] for end in ends]
            if not medians[0] > 0:
                return UNSETTLED
            far = [abs(x / medians[0] - 1) for x in medians]
            spread = max(spread, estimate.spread(far, [x / medians[0] for x in steps]))
            found.append(estimate.exact(medians[0]))
    if spread >= 1:
        return UNSETTLED
    return Estimate(tuple(found), estimate.exact(estimate.MARGIN * spread))
