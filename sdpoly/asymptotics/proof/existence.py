"""Prove that DEN has a simple zero beside each of some guesses, and that G has a pole there."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, log2
from typing import NamedTuple, TypeVar

from sdpoly.asymptotics.decimals import Context, Interval, Undecided, enclose, ends, intervals
from sdpoly.asymptotics.proof.enclosure import along, unit_box
from sdpoly.asymptotics.proof.guesses import Guess, spare_bits, tally
from sdpoly.engines.formula.equation import Equation
from sdpoly.errors import LimitError, Option
from sdpoly.runtime import progress

T = TypeVar("T")

SETUP_SECONDS, SECONDS_PER_SQUARED_DIGIT = 0.15, 1e-7  # of each stage, as measured for the bar


class Zero(NamedTuple):
    """A simple zero q of DEN that is a pole of G. The intervals are real only if q is."""

    q: Interval
    slope: Interval  # q·DEN'(q)
    amplitude: Interval


def at_zeros(
    equation: Equation,
    weight: Fraction,
    guesses: list[Guess],
    digits: int,
    attempt: Callable[[Context, list[Zero]], T],
) -> T:
    """Call `attempt` with the zero beside each guess, more precisely each time it is Undecided."""
    seconds = SETUP_SECONDS + SECONDS_PER_SQUARED_DIGIT * digits**2
    progress.plan({"the poles": tally(guesses) * seconds, "constants": seconds})
    for turn in range(4):
        spare = spare_bits(weight) << turn
        iv = intervals(ceil(digits * log2(10)) + spare)
        bits = iv.prec - spare // 2
        try:
            with progress.stage("the poles"):
                guesses = [_newton(equation, weight, guess, bits + 16, spare) for guess in guesses]
                zeros = [zero_beside(iv, equation, weight, guess, bits) for guess in guesses]
            with progress.stage("constants"):
                return attempt(iv, zeros)
        except (Undecided, ZeroDivisionError):
            continue
    raise LimitError(
        "the digits could not be settled at this ", Option("weight"), "; try one nearer to 1"
    )


def zero_beside(iv: Context, equation: Equation, weight: Fraction, guess: Guess, bits: int) -> Zero:
    """Enclose a pole that agrees with the guess to so many bits, or raise Undecided.

    Let s(q) be the mean of DEN' from the guess m to q. If |DEN(m)| < δ·|DEN'| all over a box, then
    q ↦ m - DEN(m)/s(q) maps the box into itself, and so has a fixed point, where DEN = 0.
    """
    m, w = _enclosed(iv, guess), enclose(iv, weight)
    delta = abs(m).a / 2**bits
    box = m + delta * unit_box(iv, m)
    NUM, DEN = along(iv, equation, box, w, 1, 0)
    at_m = along(iv, equation, m, w, 0, 0)[1][0]
    if not abs(at_m).b < (delta * abs(DEN[1] / box)).a or 0 in abs(NUM[0]):
        raise Undecided
    return Zero(box, DEN[1], -NUM[0] / DEN[1])


def _newton(equation: Equation, weight: Fraction, guess: Guess, bits: int, spare: int) -> Guess:
    """Improve a guess to so many bits, by Newton's method. Nothing rests on the result."""
    precisions = [bits]
    while precisions[0] > 2 * guess.likely_bits:
        precisions.insert(0, precisions[0] // 2 + 4)
    for precision in precisions:
        iv = intervals(precision + spare)
        q = _enclosed(iv, guess)
        DEN = along(iv, equation, q, enclose(iv, weight), 1, 0)[1]
        q *= 1 - DEN[0] / DEN[1]
        guess = Guess(ends(q.real.mid)[0], ends(q.imag.mid)[0])
    return guess


def _enclosed(iv: Context, guess: Guess) -> Interval:
    re, im = enclose(iv, guess.re), enclose(iv, guess.im)
    return iv.mpc(re, im) if guess.im else re
