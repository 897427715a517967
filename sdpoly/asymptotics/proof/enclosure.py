"""Enclose NUM and DEN at a real or complex point, with two derivatives along a line."""

from collections.abc import Sequence
from functools import cache, reduce
from operator import add

from sdpoly.asymptotics.decimals import Context, Interval
from sdpoly.asymptotics.proof.majorants import CAUCHY, tails
from sdpoly.engines.formula.equation import Equation
from sdpoly.engines.formula.system import num_and_den
from sdpoly.series.jets import Jet, Sums
from sdpoly.series.symbols import Polynomial

InSigma = Jet[Interval]

STEP = 32  # the tails are bounded for |σ| ≤ 1/STEP


def along(
    iv: Context, equation: Equation, q0: Interval, w0: Interval, a: Interval, b: Interval
) -> tuple[InSigma, InSigma]:
    """Enclose the jets in σ of NUM and DEN, at q = q0·(1 + aσ) and w = w0·(1 + bσ)."""
    nought = iv.mpf(0)
    zero, one = Jet(nought, nought, nought), Jet(iv.mpf(1), nought, nought)
    q, w = Jet(q0, q0 * a, nought), Jet(w0, w0 * b, nought)

    @cache
    def q_to(power: int) -> InSigma:
        return q * q_to(power - 1) if power else one

    def times(polynomial: Polynomial, x: InSigma) -> InSigma:
        w_to = (one, w, w * w)
        return x * reduce(add, (q_to(i) * w_to[k] * c for (i, k), c in polynomial.items()))

    # The sums of `formula.sums`, summand by summand. Each is a jet in ε of jets in σ.
    S = [Jet(zero, zero, zero)] * 4
    summand = Jet(one, zero, zero)
    one_minus_q_squared = (one - q) * (one - q)
    r, W = abs(q0) * (1 + abs(iv.mpf(a)) / STEP), abs(w0) * (1 + abs(iv.mpf(b)) / STEP)
    for j, (_, tail) in enumerate(tails(iv, r, W)):
        if tail is not None and tail.b < iv.mpf(2) ** -iv.prec:
            break
        factor = Jet(one - q_to(j + 1), -q_to(j + 1), zero)
        square = factor * factor
        summand = term = summand / (square * square).scaled(one_minus_q_squared)
        for h in range(4):
            S[h] += term.times_t(h)
            term = term.scaled(q_to(j))
        summand = summand.times_t(2).scaled(w * q_to(2 * j + 5) * -3)

    # What was left out, by Cauchy's inequality in ε and in σ.
    assert tail is not None
    error = tail * (CAUCHY * STEP) ** 2 * unit_box(iv, q0)
    slack = Jet(*[Jet(error, error, error)] * 3)
    return num_and_den(equation, Sums([s + slack for s in S], Jet(one, zero, zero)), times, _dots)


def unit_box(iv: Context, like: Interval) -> Interval:
    """Enclose every number of modulus up to 1, or only the real ones if `like` is real."""
    side = iv.mpf([-1, 1])
    return iv.mpc(side, side) if isinstance(like, iv.mpc) else side


def _dots(rows: Sequence[Sequence[tuple[InSigma, InSigma]]]) -> list[InSigma]:
    return [reduce(add, (x * y for x, y in row)) for row in rows]
