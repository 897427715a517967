"""Prove where the dominant pole of G(q,w) is, and find the constants that follow from it.

This is step 6 of docs/theory/proof.md. The pole is its ρ, and is *isolated* if step 5 proves that
no other is as near to 0.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple, TypeVar

from gmpy2 import mpz

from sdpoly.asymptotics.decimals import Places, settled
from sdpoly.asymptotics.intervals import Box, Enclosure, Interval, Undecided
from sdpoly.asymptotics.proof import discs, guesses
from sdpoly.asymptotics.proof.enclosure import Line, along
from sdpoly.asymptotics.proof.existence import Zero, at_zeros, newton
from sdpoly.asymptotics.proof.isolation import taylor
from sdpoly.asymptotics.proof.points import spare_bits
from sdpoly.engines.formula.equation import Equation
from sdpoly.models.statistics import DUPLEX, Statistic
from sdpoly.results import Asymptotics, MeanAndVariance
from sdpoly.runtime import progress

T = TypeVar("T")

GUESSED_BITS = 64  # of the pole, before a disc is chosen round it


def memory(digits: int) -> int:
    """Return the bytes that the proof needs for so many places, as measured."""
    return 12 * 2**20 + 3000 * digits


class Dominant(NamedTuple):
    """The least positive pole of G(q, weight), whose constants are certified if it is isolated."""

    equation: Equation
    weight: Fraction

    def constants(self, places: Places) -> Asymptotics:
        """Return the growth, the amplitude, the pole, and the constants of the duplex columns."""

        def attempt(zero: Zero, radius: str | None) -> Asymptotics:
            rho, amplitude = _real(zero.q), _real(zero.amplitude)
            moments = self._moments(zero, DUPLEX)
            values = places.write(growth=rho.inverse(), amplitude=amplitude, pole=rho, **moments)
            return Asymptotics(certified=radius is not None, radius=radius, **values)

        return self._at_the_pole(places.digits, attempt)

    def mean_and_variance(self, by: Statistic, places: Places) -> MeanAndVariance:
        """Return the constants of a statistic that counts columns."""

        def attempt(zero: Zero, radius: str | None) -> MeanAndVariance:
            mean, variance = places.write(**self._moments(zero, by)).values()
            return MeanAndVariance(mean, variance, certified=radius is not None)

        return self._at_the_pole(places.digits, attempt)

    def amplitudes(self, counts: list[mpz], digits: int) -> tuple[list[str], bool]:
        """Return counts[n]/counts[1]·poleⁿ for each n, and whether the pole is certified."""

        def attempt(zero: Zero, radius: str | None) -> tuple[list[str], bool]:
            return scaled(counts, _real(zero.q), digits), radius is not None

        return self._at_the_pole(digits, attempt)

    def _moments(self, zero: Zero, by: Statistic) -> dict[str, Interval]:
        """Enclose the mean and the variance of the statistic, for each cell, by their names."""
        rho = _real(zero.q)
        w, line = rho.precision.enclose(self.weight), Line(b=by.split, c=by.simplex)
        # With its variable at 1 + σ, the pole moves to rho·(1 + aσ + a2·σ²), and DEN stays 0.
        a = _real(-along(self.equation, rho, w, line)[1][1] / zero.slope)
        a2 = _real(-along(self.equation, rho, w, line._replace(a=a))[1][2] / zero.slope)
        return dict(zip(by.moments, (-a, a * a - a - 2 * a2), strict=True))

    def _at_the_pole(self, digits: int, attempt: Callable[[Zero, str | None], T]) -> T:
        """Call `attempt` with the pole and any radius that isolates it, ever more precisely."""
        equation, weight = self
        with progress.stage("isolating"):
            guess = guesses.first(taylor(equation, weight, discs.ORDERS[0]), weight)
            with suppress(Undecided):
                better = newton(equation, weight, guess, GUESSED_BITS, spare_bits(weight))
                guess = better._replace(likely_bits=GUESSED_BITS)
            disc = discs.search(equation, weight, discs.close_around(guess))
            if disc is None:  # the quick discs fail where the poles crowd
                disc = discs.search(equation, weight, discs.in_gaps(equation, weight, 1))

        def at_first(zeros: list[Zero], radius: str | None = None) -> T:
            return attempt(zeros[0], radius)

        if disc is None:
            return at_zeros(equation, weight, [guess], digits, at_first)
        return discs.at_poles(equation, weight, disc, 1, digits, at_first)


def scaled(counts: list[mpz], rho: Interval, digits: int) -> list[str]:
    """Return counts[n]/counts[1]·rhoⁿ for each n, rounded, or raise Undecided."""
    found, power = [], rho.precision.enclose(counts[1]).inverse()
    for count in counts:
        found.append(settled(power * count, digits))
        power *= rho
    return found


def _real(x: Enclosure) -> Interval:
    """Return an enclosure that must be real, as all are at the dominant pole."""
    if isinstance(x, Box):
        raise Undecided
    return x
