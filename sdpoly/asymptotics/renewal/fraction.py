"""Prove many places for a rational series, by narrowing a roughly proved pole with P/Q.

This is section 7 of docs/theory/renewal.md. Here P/Q is the generating function.
"""

from collections.abc import Callable
from contextlib import suppress
from math import inf, log2
from typing import TypeVar

import gmpy2
from gmpy2 import mpfr, mpq

from sdpoly.asymptotics.decimals import value_at
from sdpoly.asymptotics.intervals import Interval, Precision, Undecided
from sdpoly.asymptotics.renewal import constants, planning
from sdpoly.asymptotics.renewal.chain import Unproved
from sdpoly.counting import generating
from sdpoly.engines.shared.admission import Offer
from sdpoly.engines.shared.rational import Rational
from sdpoly.errors import LimitError
from sdpoly.request import Subject
from sdpoly.series.fitting import Coefficients

T = TypeVar("T")

ROUGH_PLACES = 4  # which cost little more than none, and leave Q′ nearly constant
FEW_PLACES = 20  # which take about as long by either route
SPARE_BITS = (128, 1024, 8192)  # for the terms of Q that cancel


def prove(subject: Subject, places: int, use: Callable[[Interval, Interval], T]) -> T:
    """Call `use` with intervals for the pole and the amplitude, found by the cheaper route."""
    route = _cheaper_route(subject, places)
    if route is None:
        return constants.prove(subject, places, use)
    fraction, offer = route
    with offer.admitted():
        P, Q = fraction.fraction(subject)
    b = int(subject.w.denominator)  # P/Q is G(b·q)

    def narrowed(rough: Interval, _: Interval) -> T:
        low, high = rough.low / b, rough.high / b
        if not is_monotonic(Q, low, high):
            raise Undecided
        for spare in SPARE_BITS:
            with suppress(Undecided):
                bits = int(places * log2(10)) + spare
                x, amplitude = pole(Precision(bits + spare), P, Q, (low, high), bits)
                return use(x * b, amplitude)
        raise Unproved(constants.TOO_WIDE)

    return constants.prove(subject, ROUGH_PLACES, narrowed)


def require_room(subject: Subject, places: int) -> None:
    """Raise LimitError if `prove` would be refused for its size. This takes only a rough run."""
    if _cheaper_route(subject, places) is None:
        planning.make_plan(subject, places)


def is_monotonic(Q: Coefficients, low: mpq, high: mpq) -> bool:
    """Tell whether Q is proved to have no zero slope from low to high.

    With Q(m + x) = Σ cᵢ·xⁱ and |x| ≤ h, the slope is within Σ i·|cᵢ|·hⁱ⁻¹, from i = 2, of c₁.
    """
    m, h, c = (low + high) / 2, (high - low) / 2, [*map(mpq, Q)]
    for i in range(len(c)):  # Horner's rule, again and again
        for j in reversed(range(i, len(c) - 1)):
            c[j] += m * c[j + 1]
    return bool(sum(i * abs(x) * h ** (i - 1) for i, x in enumerate(c[2:], 2)) < abs(c[1]))


def pole(
    precision: Precision, P: Coefficients, Q: Coefficients, within: tuple[mpq, mpq], bits: int
) -> tuple[Interval, Interval]:
    """Enclose the one zero of Q in that range to so many bits, and P/Q's amplitude there."""
    guess = _newton(Q, sum(within) / 2, precision.bits)
    low, high = guess - guess / 2**bits, guess + guess / 2**bits
    left, right = precision.enclose(low), precision.enclose(high)
    changes_sign = (value_at(Q, left) * value_at(Q, right)).high < 0
    if not (changes_sign and within[0] <= low < high <= within[1]):
        raise Undecided
    x = precision.between(low, high)
    return x, -value_at(P, x) / value_at([i * c for i, c in enumerate(Q)], x)


def _newton(Q: Coefficients, guess: mpq, bits: int) -> mpq:
    """Propose a zero of Q near the guess, by Newton's method."""
    slope = [i * c for i, c in enumerate(Q)][1:]
    with gmpy2.context(precision=bits):
        x = mpfr(guess)
        for _ in range(bits.bit_length() + 4):
            x -= value_at(Q, x) / value_at(slope, x)
        return mpq(x)


def _cheaper_route(subject: Subject, places: int) -> tuple[Rational, Offer] | None:
    """Return the route to the subject's fraction and its offer, if that fits and saves time."""
    fraction = generating.rational_route(subject) if places > FEW_PLACES else None
    if fraction is None:
        return None
    offer = generating.offer(subject, fraction)
    if not (workers := offer.workers()):
        return None
    rough, direct = planning.cost(planning.make_plan(subject, ROUGH_PLACES)).seconds, inf
    with suppress(LimitError):  # too many places for the memory
        direct = planning.cost(planning.make_plan(subject, places)).seconds
    return (fraction, offer) if rough + offer.cost(offer.size, workers).seconds < direct else None
