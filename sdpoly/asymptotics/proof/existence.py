"""Prove that DEN has a simple zero beside each of some guesses, and that G has a pole there.

This is step 4 of docs/theory/proof.md, where G = NUM/DEN.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from math import ceil, log2
from typing import NamedTuple, TypeVar

from gmpy2 import mpq

from sdpoly.asymptotics.intervals import Box, Enclosure, Interval, Precision, Undecided
from sdpoly.asymptotics.proof.enclosure import Line, along, within
from sdpoly.asymptotics.proof.points import Guess, spare_bits, tally
from sdpoly.engines.formula.equation import Equation
from sdpoly.errors import LimitError, Option
from sdpoly.runtime import progress

T = TypeVar("T")

SETUP_SECONDS, SECONDS_PER_SQUARED_DIGIT = 0.15, 1e-7  # of each stage, as measured for the bar


class Zero(NamedTuple):
    """A simple zero q of DEN that is a pole of G. The enclosures are real only if q is."""

    q: Enclosure
    slope: Enclosure  # q·DEN'(q)
    amplitude: Enclosure


def at_zeros(
    equation: Equation,
    weight: Fraction,
    guesses: list[Guess],
    digits: int,
    attempt: Callable[[list[Zero]], T],
) -> T:
    """Call `attempt` with the zero beside each guess, more precisely each time it is Undecided."""
    seconds = SETUP_SECONDS + SECONDS_PER_SQUARED_DIGIT * digits**2
    progress.plan({"the poles": tally(guesses) * seconds, "constants": seconds})
    for turn in range(4):
        spare = spare_bits(weight) << turn
        w = Precision(ceil(digits * log2(10)) + spare).enclose(weight)
        bits = w.precision.bits - spare // 2
        with suppress(Undecided):
            with progress.stage("the poles"):
                guesses = [newton(equation, weight, guess, bits + 16, spare) for guess in guesses]
                zeros = [zero_beside(equation, w, guess, bits) for guess in guesses]
            with progress.stage("constants"):
                return attempt(zeros)
    raise LimitError(
        "the digits could not be settled at this ", Option("weight"), "; try one nearer to 1"
    )


def zero_beside(equation: Equation, w: Interval, guess: Guess, bits: int) -> Zero:
    """Enclose a pole that agrees with the guess to so many bits, or raise Undecided.

    Let s(q) be the mean of DEN' from the guess p to q. If |DEN(p)| < δ·|DEN'| all over a box, then
    q ↦ p - DEN(p)/s(q) maps the box into itself, and so has a fixed point, where DEN = 0.
    """
    p = _enclosed(w.precision, guess)
    delta = abs(p).low / 2**bits
    box = p + within(delta, w.precision, like=p)
    NUM, DEN = along(equation, box, w, Line(a=1))
    at_p = along(equation, p, w, Line())[1][0]
    if not (abs(at_p).high < delta * abs(DEN[1] / box).low and abs(NUM[0]).low > 0):
        raise Undecided
    return Zero(box, DEN[1], -NUM[0] / DEN[1])


def newton(equation: Equation, weight: Fraction, guess: Guess, bits: int, spare: int) -> Guess:
    """Improve a guess to so many bits, by Newton's method. Nothing rests on the result."""
    goals = [bits]
    while goals[0] > 2 * guess.likely_bits:
        goals.insert(0, goals[0] // 2 + 4)
    for goal in goals:
        precision = Precision(goal + spare)
        q = _enclosed(precision, guess)
        DEN = along(equation, q, precision.enclose(weight), Line(a=1))[1]
        q -= q * DEN[0] / DEN[1]
        guess = Guess(_middle(q.re), _middle(q.im)) if isinstance(q, Box) else Guess(_middle(q))
    return guess


def _enclosed(precision: Precision, guess: Guess) -> Enclosure:
    re, im = precision.enclose(guess.re), precision.enclose(guess.im)
    return Box(re, im) if guess.im else re


def _middle(x: Interval) -> mpq:
    """Return a point near the middle of the interval that its precision holds exactly."""
    return x.precision.enclose((x.low + x.high) / 2).low
