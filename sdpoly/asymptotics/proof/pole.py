"""Prove where the dominant pole of G(q,w) is, and find the constants that follow from it."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, log2
from typing import TypeVar

from gmpy2 import mpq, mpz

from sdpoly.asymptotics.decimals import (
    Context,
    Interval,
    Places,
    Undecided,
    decimal,
    enclose,
    ends,
    intervals,
    settled,
)
from sdpoly.asymptotics.proof.enclosure import along
from sdpoly.asymptotics.proof.isolation import at_most_one_zero, taylor
from sdpoly.engines.formula.equation import Equation
from sdpoly.errors import LimitError, Option
from sdpoly.results import Asymptotics
from sdpoly.runtime import progress

T = TypeVar("T")

# The discs to try, as multiples of the pole, and the Taylor orders to try them with.
MARGINS = (mpq(5, 4), mpq(17, 16), mpq(129, 128))
ORDERS = (160, 400)
SETUP_SECONDS, SECONDS_PER_SQUARED_DIGIT = 0.15, 1e-7  # of each stage, as measured for the bar


def memory(digits: int) -> int:
    """Return the bytes that the proof needs for so many places, as measured."""
    return 12 * 2**20 + 3000 * digits


def constants(equation: Equation, weight: Fraction, places: Places) -> Asymptotics:
    """Return the constants of G(q, weight). They are certified if the pole could be isolated."""

    def attempt(iv: Context, rho: Interval, radius: str | None) -> Asymptotics:
        w = enclose(iv, weight)
        # With w = weight·(1 + σ), the pole moves to rho·(1 + aσ + a2·σ²), and DEN stays 0.
        NUM, by_q = along(iv, equation, rho, w, 1, 0)
        if 0 in NUM[0] or 0 in by_q[1]:
            raise Undecided
        a = -along(iv, equation, rho, w, 0, 1)[1][1] / by_q[1]
        a2 = -along(iv, equation, rho, w, a, 1)[1][2] / by_q[1]
        values = places.write(
            growth=1 / rho,
            amplitude=-NUM[0] / by_q[1],
            pole=rho,
            duplex_mean=-a,
            duplex_variance=a * a - a - 2 * a2,
        )
        return Asymptotics(certified=radius is not None, radius=radius, **values)

    return _at_the_pole(equation, weight, places.digits, attempt)


def amplitudes(
    equation: Equation, weight: Fraction, counts: list[mpz], digits: int
) -> tuple[list[str], bool]:
    """Return counts[n]/counts[1]·poleⁿ for each n, and whether the pole is certified."""

    def attempt(iv: Context, rho: Interval, radius: str | None) -> tuple[list[str], bool]:
        return scaled(counts, rho, digits), radius is not None

    return _at_the_pole(equation, weight, digits, attempt)


def scaled(counts: list[mpz], rho: Interval, digits: int) -> list[str]:
    """Return counts[n]/counts[1]·rhoⁿ for each n, rounded, or raise Undecided."""
    found, power = [], rho**0 / int(counts[1])
    for count in counts:
        found.append(settled(power * int(count), digits))
        power *= rho
    return found


def _at_the_pole(
    equation: Equation,
    weight: Fraction,
    digits: int,
    attempt: Callable[[Context, Interval, str | None], T],
) -> T:
    """Call `attempt` with the pole and the radius that isolates it, ever more precisely."""
    seconds = SETUP_SECONDS + SECONDS_PER_SQUARED_DIGIT * digits**2
    progress.plan({"the pole": seconds, "constants": seconds})
    with progress.stage("the Taylor series"):
        guess, radius = _first_sign_change(taylor(equation, weight, ORDERS[0]), weight), None
    spare = 128 + 2 * ceil(weight).bit_length()  # a large weight brings cancellation
    for turn in range(4):
        iv = intervals(max(320, ceil(digits * log2(10))) + (spare << turn))
        try:
            with progress.stage("the pole"):
                guess = _newton(equation, weight, guess, iv.prec, spare)
                rho = _bracket(iv, equation, weight, guess, iv.prec - (spare << turn) // 2)
                if radius is None or ends(rho)[1] >= mpq(radius):  # else the last disc serves
                    radius = _isolating_radius(equation, weight, rho)
            with progress.stage("constants"):
                return attempt(iv, rho, radius)
        except (Undecided, ZeroDivisionError):
            continue
    raise LimitError(
        "the digits could not be settled at this ", Option("weight"), "; try one nearer to 1"
    )


def _first_sign_change(DEN: list[mpq], weight: Fraction) -> mpq:
    """Guess the least positive zero of DEN from its Taylor series. Nothing rests on the guess."""

    def positive(q: mpq) -> bool:
        value = mpq(0)
        for d in reversed(DEN):
            value = value * q + d
        return bool(value > 0)

    low = 0.1 / (1 + float(weight)) ** 0.3  # the pole shrinks like weight^(-1/4) or ^(-2/7)
    while low < 0.5 and positive(mpq(high := low * 1.02)):
        low = high
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if positive(mpq(middle)) else (low, middle)
    return mpq(low)


def _newton(equation: Equation, weight: Fraction, guess: mpq, bits: int, spare: int) -> mpq:
    """Improve a guess at the pole to so many bits, by Newton's method. Nothing rests on it."""
    precisions = [bits]
    while precisions[0] > 24:
        precisions.insert(0, precisions[0] // 2 + 4)
    for precision in precisions:
        iv = intervals(precision + spare)
        q = enclose(iv, guess).mid
        DEN = along(iv, equation, q, enclose(iv, weight), 1, 0)[1]
        guess = ends((q * (1 - DEN[0] / DEN[1])).mid)[0]
    return guess


def _bracket(iv: Context, equation: Equation, weight: Fraction, guess: mpq, bits: int) -> Interval:
    """Return an interval around the guess on which DEN is proved to change sign."""
    rho = enclose(iv, guess) * (1 + iv.mpf([-1, 1]) / 2**bits)
    left, right = (along(iv, equation, q, enclose(iv, weight), 0, 0)[1][0] for q in (rho.a, rho.b))
    if not (left.a > 0 and right.b < 0):
        raise Undecided
    return rho


def _isolating_radius(equation: Equation, weight: Fraction, rho: Interval) -> str | None:
    """Return a short decimal R > rho such that DEN has no other zero in |q| ≤ R, or None."""
    high = ends(rho)[1]
    places = 3 + len(str(mpz(1 / high)))
    for order in ORDERS:
        for margin in MARGINS:
            radius = mpz(high * margin * 10**places)
            if at_most_one_zero(equation, weight, high, mpq(radius, 10**places), order):
                return decimal(radius, places)
    return None
