"""Enclose NUM and DEN at a real or complex point, with two derivatives along a line.

This is step 3 of docs/theory/proof.md. The line has the parameter σ.
"""

from collections.abc import Sequence
from functools import cache, reduce
from operator import add
from typing import NamedTuple

from gmpy2 import mpq

from sdpoly.asymptotics.intervals import Box, Enclosure, Interval, Precision
from sdpoly.asymptotics.proof.majorants import CAUCHY, tails
from sdpoly.engines.formula.equation import Equation
from sdpoly.engines.formula.system import num_and_den
from sdpoly.series.jets import Jet, Sums
from sdpoly.series.symbols import Polynomial

InSigma = Jet[Enclosure]

STEP = 32  # the tails are bounded for |σ| ≤ 1/STEP


class Line(NamedTuple):
    """The line q = q0·(1 + aσ), w = w0·(1 + bσ), x = 1 + cσ.

    Here w is the whole weight of a duplex column, and x that of a simplex one.
    """

    a: Interval | int = 0
    b: int = 0
    c: int = 0


def along(equation: Equation, q0: Enclosure, w0: Interval, line: Line) -> tuple[InSigma, InSigma]:
    """Enclose the jets in σ of NUM and DEN along a line, at the precision of w0."""
    precision, (a, b, c) = w0.precision, line
    nought, unit = precision.enclose(0), precision.enclose(1)
    zero, one = InSigma(nought, nought, nought), InSigma(unit, nought, nought)
    q, w = InSigma(q0, q0 * a, nought), InSigma(w0, w0 * b, nought)
    x = InSigma(unit, unit * c, nought)
    w_to = (one, w, w * w)

    @cache
    def q_to(power: int) -> InSigma:
        return q * q_to(power - 1) if power else one

    @cache
    def monomial(i: int, k: int) -> InSigma:
        return q_to(i) * w_to[k]

    @cache
    def value(*terms: tuple[tuple[int, int], int]) -> InSigma:
        return reduce(add, (monomial(i, k) * n for (i, k), n in terms))

    def times(polynomial: Polynomial, entry: InSigma) -> InSigma:
        return entry * value(*polynomial.items())

    # The sums of `formula.sums`, summand by summand. Each is a jet in ε of jets in σ.
    S = [Jet(zero, zero, zero)] * 4
    summand = Jet(x, zero, zero)
    over_one_minus_q = one / (one - q)
    for j, (_, tail) in enumerate(tails(_reach(q0, a), _reach(w0, b), _reach(unit, c))):
        if tail is not None and tail * 2**precision.bits < 1:
            break
        # Divide by fₖ, for k = j + 1. With u = 1/(1 - qᵏ) and y = qᵏ·u, the jet of 1/fₖ is
        # u⁴/(1 - q)² times 1 + 4yε + 10y²ε².
        u = one / (one - q_to(j + 1))
        y, root = q_to(j + 1) * u, u * u * over_one_minus_q
        first = root * root
        second = first * y
        summand *= Jet(first, second * 4, second * y * 10)
        for h in range(4):
            S[h] += (summand.scaled(q_to(j * h)) if j * h else summand).times_t(h)
        summand = summand.times_t(2).scaled(w * x * q_to(2 * j + 5) * -3)

    # What was left out, by Cauchy's inequality in ε and in σ.
    assert tail is not None
    error = within(tail * (CAUCHY * STEP) ** 2, precision, like=q0)
    slack = Jet(*[Jet(error, error, error)] * 3)
    return num_and_den(equation, Sums([s + slack for s in S], Jet(one, zero, zero)), times, _dots)


def within(distance: mpq, precision: Precision, like: Enclosure) -> Enclosure:
    """Enclose every number of modulus up to `distance`, or only the real ones if `like` is real."""
    side = precision.between(-distance, distance)
    return Box(side, side) if isinstance(like, Box) else side


def _reach(start: Enclosure, pace: Interval | int) -> mpq:
    """Bound |start·(1 + pace·σ)| for |σ| ≤ 1/STEP."""
    return abs(start).high + abs(start * pace).high / STEP


def _dots(rows: Sequence[Sequence[tuple[InSigma, InSigma]]]) -> list[InSigma]:
    return [reduce(add, (x * y for x, y in row)) for row in rows]
