"""a(n) ~ amplitude·growthⁿ. With a formula this is proved; without one it is estimated.

docs/proof.md gives the argument, and names the file that carries out each step.
"""

from dataclasses import replace
from fractions import Fraction

from gmpy2 import mpz

from sdpoly import counting
from sdpoly.asymptotics import estimate, pole
from sdpoly.asymptotics.decimals import decimal, rounded
from sdpoly.errors import InputError, LimitError
from sdpoly.formula.equation import EQUATIONS
from sdpoly.limits import admit, estimates, require
from sdpoly.request import Request, require_whole
from sdpoly.results import Asymptotics, Ratio
from sdpoly.runtime import progress
from sdpoly.transfer import counts as transfer

MOST_DIGITS = 10_000
MOST_WEIGHT_DIGITS = 60  # in its numerator, and in its denominator


def constants(model: str, lattice: str, weight: Fraction, digits: int) -> Asymptotics:
    request = _checked(model, lattice, weight, digits)
    if request.engine == "formula":
        return pole.constants(EQUATIONS[lattice], weight * (not request.never_split), digits)
    return estimate.constants(_series_for_estimates(request, weight, digits), digits)


def ratios(
    degree: int, model: str, lattice: str, weight: Fraction, digits: int
) -> tuple[list[Ratio], bool]:
    """Section 5's evidence for areas 2 to `degree`, and whether the amplitudes are certified."""
    request = replace(_checked(model, lattice, weight, digits), degree=degree)
    require_whole("degree", degree, 2)
    with admit(request, lambda request, threads: estimates.ratios(request, threads, digits)):
        with progress.part(0.5):
            a = scaled_counts(request, weight)
        with progress.part(0.5):
            if request.engine == "formula":
                w = weight * (not request.never_split)
                amplitudes, certified = pole.amplitudes(EQUATIONS[lattice], w, a, digits)
            else:
                series = _series_for_estimates(request, weight, digits)
                amplitudes, certified = estimate.amplitudes(series, a, digits), False
    quotients = (decimal(rounded(a[n], a[n - 1], digits), digits) for n in range(2, degree + 1))
    rows = zip(range(2, degree + 1), quotients, amplitudes[2:], strict=True)
    return [Ratio(*row) for row in rows], certified


def scaled_counts(request: Request, weight: Fraction) -> list[mpz]:
    """The coefficients of G(q, weight), all multiplied by one integer. That is the entry at 1."""
    top, bottom, degree = weight.numerator, weight.denominator, request.degree
    if bottom == 1:
        return counting.sequence(replace(request, weight=top))
    if request.engine == "transfer":
        with admit(replace(request, weight=max(top, bottom) * bottom**4), estimates.counts):
            return transfer.totals(counting.family(request), degree, weight)
    rows = counting.triangle(request)
    most = len(rows[-1]) - 1
    powers = [mpz(top) ** k * mpz(bottom) ** (most - k) for k in range(most + 1)]
    return [sum((c * p for c, p in zip(row, powers, strict=False)), mpz(0)) for row in rows]


def _series_for_estimates(request: Request, weight: Fraction, digits: int) -> list[mpz]:
    return scaled_counts(replace(request, degree=estimate.degree_for(digits)), weight)


def _checked(model: str, lattice: str, weight: Fraction, digits: int) -> Request:
    request = Request(1, model, lattice)
    require_whole("digits", digits, 0)
    if digits > MOST_DIGITS:
        raise LimitError(f"--digits is limited to {MOST_DIGITS}; ask for fewer")
    if weight < 0:
        raise InputError("--weight must be at least 0: below that, the counts have no growth rate")
    if max(weight.numerator, weight.denominator) > 10**MOST_WEIGHT_DIGITS:
        raise LimitError(
            f"--weight is limited to a fraction of numbers up to 10^{MOST_WEIGHT_DIGITS}"
        )
    if request.engine == "enumerate":
        raise LimitError(
            f"too few {model} counts can be computed for any digit to settle;"
            " the nearest model that works is --model simplex-duplex2"
        )
    require(estimates.proof(digits), "the proof")
    return request
