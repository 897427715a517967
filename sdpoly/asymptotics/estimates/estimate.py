"""Estimate the growth and the amplitude of a series by Padé approximants. This proves nothing.

Take approximants that use all the terms, nine tenths of them, and eight tenths. Each order is the
median of three neighbours, so that one with a spurious pole is outvoted. A digit is printed only
if it holds over MARGIN times the furthest distance from the highest order.

Where other poles crowd the first, the error stands still while the terms nearly double, and all
three agree on a wrong value. Then a fourth order uses four tenths of the terms, and is at some
distance d from the highest. If the error fell geometrically, twice as many terms would leave about
d², so no distance below d² is believed.

The rule is set out in docs/theory/estimates.md, which defines an *order* and the *doubt*.
"""

from collections.abc import Callable
from math import ceil, log2, log10
from typing import NamedTuple

from gmpy2 import gcd, mpq, mpz

from sdpoly.asymptotics import floats
from sdpoly.asymptotics.decimals import agreed
from sdpoly.asymptotics.estimates.pade import Approximant, denominators, least_root
from sdpoly.asymptotics.floats import Real, exact, inexact
from sdpoly.errors import LimitError
from sdpoly.models.weights import Weight
from sdpoly.runtime import progress

LEAST_TERMS, MOST_TERMS = 48, 400
MOST_BITS = 500_000  # in the terms times their length, which the exact approximants grow with
# Fitted on runs of up to 400 terms. The second is for each term and each squared bit of P/Q.
SETUP_SECONDS, APPROXIMANT_SECONDS = 0.2, 1.5e-13
MARGIN = 100
CROWDED = 1e-2  # the poles are, if the last counts are still this far from their asymptote


class Unsettled(LimitError):
    pass


class Estimate(NamedTuple):
    """An estimate of some positive constants, each with a relative error of up to `doubt`."""

    values: tuple[mpq, ...]  # the growth, the amplitude and the pole; or a mean and a variance
    doubt: mpq

    def places(self, value: mpq, digits: int, doubt: mpq | None = None) -> str | None:
        """Write a value to the places, up to `digits`, that its doubt leaves sure, if any."""
        doubt = self.doubt if doubt is None else doubt
        if doubt > mpq(1, 2):
            return None
        low, high = value * (1 - doubt), value * (1 + doubt)
        most = min(digits, mpz(1 / (high - low)).num_digits()) if high > low else digits
        for places in range(most, -1, -1):
            if text := agreed(low, high, places):
                return text
        return None

    def written(self, digits: int) -> list[str]:
        """Write each value as `places` does, or raise Unsettled."""
        return [_required(self.places(x, digits)) for x in self.values]

    def has(self, digits: int) -> bool:
        """Tell whether all the values have settled to so many places."""
        texts = (self.places(x, digits) for x in self.values)
        return all(x and len(x.partition(".")[2]) == digits for x in texts)


UNSETTLED = Estimate((mpq(1),), mpq(1))


class Round(NamedTuple):
    """An estimate, the last size that it counted, and the last that a later round may count."""

    found: Estimate
    degree: int
    most: int = MOST_TERMS


def refine(attempt: Callable[[int], Round], digits: int, least: int = 0) -> Estimate:
    """Estimate from ever more terms, until the digits settle or no more terms can be had.

    `attempt` estimates from the counts to a degree. It may use fewer than it is asked to, or raise
    LimitError. The first round asks for at least `least`.
    """
    found, degree = UNSETTLED, max(least, LEAST_TERMS + 4 * min(digits, 8))
    while True:
        try:
            found, degree, most = attempt(degree)
        except LimitError:
            if found is UNSETTLED:
                raise
            return found
        if found.has(digits) or degree >= most:
            return found
        # The places grow about in step with the terms.
        sure_bits = found.doubt.denominator.bit_length() - found.doubt.numerator.bit_length()
        settled = max(2, log10(2) * sure_bits)
        factor = 1.4 if found.doubt > 0.1 else min(3, (digits + 5) / (settled + 2))
        degree = min(most, ceil(degree * max(1.15, factor)))


def most_terms(a: list[mpz]) -> int:
    """Return the length past which a series that starts so is too slow for `from_series`."""
    bits = (a[-1] // gcd(*a)).bit_length() / (len(a) - 1)
    return min(MOST_TERMS, int((MOST_BITS / bits) ** 0.5))


def orders(n: int) -> list[int]:
    """Return how many of n terms each of the four orders uses."""
    step = max(6, n // 10)
    return [n, n - step, n - 2 * step, 2 * n // 5]


def spread(far: list[Real], terms: list[Real]) -> Real:
    """Return how far the orders are believed to be from the highest, given each one's distance.

    `terms` are over their asymptote. If a nearer pole had been missed, they would not be near 1.
    """
    late = terms[-25:]
    if not 1 / 2 < sum(late) / len(late) < 2:
        return 1
    is_crowded = max(abs(x - 1) for x in late[-8:]) > CROWDED
    return max(far[1], far[2], far[3] ** 2 * is_crowded)


def seconds(degree: int, bits: float) -> float:
    """Predict the time of `from_series`, where the last of its terms has so many bits."""
    return SETUP_SECONDS + APPROXIMANT_SECONDS * degree * (degree * bits) ** 2


def from_series(series: list[mpz], digits: int, first: Weight = 1) -> Estimate:
    """Estimate the constants from one series of counts, given from q⁰.

    The counts may all be multiplied by one factor, which shows beside the true `first` count.
    """
    common, n = gcd(*series), len(series) - 1
    a = [count // common for count in series]
    bits = ceil((digits + 20) * log2(10))
    # A bit or so cancels for each term of Q, and more where a large weight crowds the poles.
    spare = 64 + 8 * a[n].bit_length() // n
    mp = floats.context(bits + 2 * n + 2 * spare)
    with progress.stage("approximants"):
        every, ends = list(denominators(a)), orders(n)
        trios = [[Approximant(mp, a, *every[end - j]) for j in (0, 2, 4)] for end in ends]
        rough = mp.root(mp.mpf(int(a[n // 2])) / int(a[n]), n - n // 2)
        if is_rational := every[n] == every[ends[2] - 4]:
            guess = least_root(every[n][0], spare)
            guesses = [inexact(mp, guess)] * 3
            del trios[1:]
        else:
            with mp.workprec(2 * n + 64):
                guesses = [x for f in trios[0] if (x := f.first_pole(rough / 2, rough * 2))]
        if len(guesses) < 2:
            return UNSETTLED
        medians = [_median(trio, sorted(guesses)[1], bits + spare) for trio in trios]
    if not medians[0]:
        return UNSETTLED

    (pole, amplitude), error = medians[0], mp.ldexp(n, -bits)
    if not is_rational:
        far = [max(abs(x[0] / pole - 1), abs(x[1] / amplitude - 1)) if x else 1 for x in medians]
        error += spread(far, [int(count) * pole**i / amplitude for i, count in enumerate(a)])
    if error >= 1:
        return UNSETTLED
    values = 1 / exact(mp, pole), exact(mp, amplitude) * first / a[1], exact(mp, pole)
    return Estimate(values, exact(mp, MARGIN * error))


def _median(trio: list[Approximant], guess: Real, bits: int) -> list[Real]:
    """Return the median pole and amplitude of three approximants, or [] if two have no pole."""
    poles = [found for f in trio if (found := f.pole_near(guess, bits))]
    return [sorted(values)[1] for values in zip(*poles, strict=True)] if len(poles) > 1 else []


def amplitudes(found: Estimate, a: list[mpz], digits: int, first: Weight = 1) -> list[str]:
    """Return first·a[n]/a[1]·poleⁿ for each n, to as many places as have settled.

    With x = n·doubt ≤ 1/4, the factor (1 ± doubt)ⁿ is within 2x of 1.
    """
    mp = floats.context(max(64, found.doubt.denominator.bit_length() + 16))
    pole = inexact(mp, found.values[-1])
    values = (exact(mp, pole**n * int(count) / int(a[1])) * first for n, count in enumerate(a))
    return [_required(found.places(x, digits, 2 * n * found.doubt)) for n, x in enumerate(values)]


def _required(text: str | None) -> str:
    if text is None:
        raise Unsettled("no digit of the estimate has settled")
    return text
