"""Prove where the dominant pole of G(q,w) is, and find the constants that follow from it."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from gmpy2 import mpq, mpz

from sdpoly.asymptotics.decimals import Context, Interval, Places, decimal, enclose, ends, settled
from sdpoly.asymptotics.proof import guesses
from sdpoly.asymptotics.proof.enclosure import along
from sdpoly.asymptotics.proof.existence import Zero, at_zeros
from sdpoly.asymptotics.proof.guesses import Guess
from sdpoly.asymptotics.proof.isolation import has_no_more, taylor
from sdpoly.engines.formula.equation import Equation
from sdpoly.results import Asymptotics
from sdpoly.runtime import progress

T = TypeVar("T")

# The discs to try, as multiples of the pole, and the Taylor orders to try them with.
MARGINS = (mpq(5, 4), mpq(17, 16), mpq(129, 128))
ORDERS = (160, 400)


def memory(digits: int) -> int:
    """Return the bytes that the proof needs for so many places, as measured."""
    return 12 * 2**20 + 3000 * digits


def constants(equation: Equation, weight: Fraction, places: Places) -> Asymptotics:
    """Return the constants of G(q, weight). They are certified if the pole could be isolated."""

    def attempt(iv: Context, zero: Zero, radius: str | None) -> Asymptotics:
        rho, w = zero.q, enclose(iv, weight)
        # With w = weight·(1 + σ), the pole moves to rho·(1 + aσ + a2·σ²), and DEN stays 0.
        a = -along(iv, equation, rho, w, 0, 1)[1][1] / zero.slope
        a2 = -along(iv, equation, rho, w, a, 1)[1][2] / zero.slope
        values = places.write(
            growth=1 / rho,
            amplitude=zero.amplitude,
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

    def attempt(iv: Context, zero: Zero, radius: str | None) -> tuple[list[str], bool]:
        return scaled(counts, zero.q, digits), radius is not None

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
    attempt: Callable[[Context, Zero, str | None], T],
) -> T:
    """Call `attempt` with the pole and the radius that isolates it, ever more precisely."""
    radius = None

    def isolated(iv: Context, zeros: list[Zero]) -> T:
        nonlocal radius
        high = ends(zeros[0].q)[1]
        if radius is None or high >= mpq(radius):  # else the last disc serves
            radius = _isolating_radius(equation, weight, high)
        return attempt(iv, zeros[0], radius)

    with progress.stage("the Taylor series"):
        guess = guesses.first(taylor(equation, weight, ORDERS[0]), weight)
    return at_zeros(equation, weight, [guess], digits, isolated)


def _isolating_radius(equation: Equation, weight: Fraction, high: mpq) -> str | None:
    """Return a short decimal R > high such that DEN has at most one zero in |q| ≤ R, or None."""
    places = 3 + len(str(mpz(1 / high)))
    for order in ORDERS:
        for margin in MARGINS:
            radius = mpz(high * margin * 10**places)
            if has_no_more(equation, weight, [Guess(high)], mpq(radius, 10**places), order):
                return decimal(radius, places)
    return None
