"""a(n) ~ amplitude·growthⁿ. With a formula this is proved; without one it is estimated.

docs/proof.md gives the argument, and names the file that carries out each step.
"""

from dataclasses import replace
from fractions import Fraction

from sdpoly import counting
from sdpoly.asymptotics.decimals import decimal, rounded
from sdpoly.asymptotics.estimates import estimate, levels
from sdpoly.asymptotics.proof import pole
from sdpoly.engines.formula.engine import equation_of, is_convex
from sdpoly.errors import InputError, LimitError
from sdpoly.request import Request, require_whole
from sdpoly.results import Asymptotics, Ratio
from sdpoly.runtime.limits import OBJECT, require

MOST_DIGITS = 10_000
MOST_WEIGHT_DIGITS = 60  # in its numerator, and in its denominator


def can_be_proved(request: Request) -> bool:
    return equation_of(request) is not None


def constants(model: str, lattice: str, weight: Fraction, digits: int) -> Asymptotics:
    request = _checked(model, lattice, weight, digits)
    if equation := equation_of(request):
        return pole.constants(equation, Fraction(0) if is_convex(request) else weight, digits)
    return estimate.constants(levels.estimated(request, digits), digits)


def ratios(
    degree: int, model: str, lattice: str, weight: Fraction, digits: int
) -> tuple[list[Ratio], bool]:
    """Section 5's evidence for areas 2 to `degree`, and whether the amplitudes are certified."""
    request = replace(_checked(model, lattice, weight, digits), degree=degree)
    require_whole("degree", degree, 2)
    a = counting.sequence(request, held=2 * (digits + 2 * OBJECT))  # two decimals for each area
    if equation := equation_of(request):
        w = Fraction(0) if is_convex(request) else weight
        amplitudes, certified = pole.amplitudes(equation, w, a, digits)
    else:
        amplitudes = estimate.amplitudes(
            levels.estimated(request, digits + len(str(degree))), a, digits
        )
        certified = False
    quotients = (decimal(rounded(a[n], a[n - 1], digits), digits) for n in range(2, degree + 1))
    rows = zip(range(2, degree + 1), quotients, amplitudes[2:], strict=True)
    return [Ratio(*row) for row in rows], certified


def _checked(model: str, lattice: str, weight: Fraction, digits: int) -> Request:
    request = Request(1, model, lattice, weight=weight.numerator, denominator=weight.denominator)
    require_whole("digits", digits, 0)
    if digits > MOST_DIGITS:
        raise LimitError(f"--digits is limited to {MOST_DIGITS}; ask for fewer")
    if weight < 0:
        raise InputError("--weight must be at least 0: below that, the counts have no growth rate")
    if max(weight.numerator, weight.denominator) > 10**MOST_WEIGHT_DIGITS:
        raise LimitError(
            f"--weight is limited to a fraction of numbers up to 10^{MOST_WEIGHT_DIGITS}"
        )
    require(pole.memory(digits), "the proof")
    return request
