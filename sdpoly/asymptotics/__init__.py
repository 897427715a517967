"""a(n) ~ amplitude·growthⁿ, in three ways.

`proof` proves the constants from the paper's formula. Where there is none, `estimates` finds them
quickly from the counts, and `renewal` proves them. Each has a page in docs/theory/.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction

from sdpoly import counting
from sdpoly.asymptotics.decimals import Interval, decimal, rounded, settled
from sdpoly.asymptotics.estimates import estimate, levels
from sdpoly.asymptotics.proof import pole
from sdpoly.asymptotics.renewal.chain import Unproved
from sdpoly.asymptotics.renewal.fraction import proved
from sdpoly.engines.formula.engine import equation_of, is_convex
from sdpoly.errors import InputError, LimitError
from sdpoly.request import Request, require_whole
from sdpoly.results import Asymptotics, Ratio
from sdpoly.runtime.limits import OBJECT, require

MOST_DIGITS = 10_000
MOST_WEIGHT_DIGITS = 60  # in its numerator, and in its denominator


def has_formula(request: Request) -> bool:
    return equation_of(request) is not None


def constants(
    model: str, lattice: str, weight: Fraction, digits: int, prove: bool = False
) -> Asymptotics:
    with _advice(weight):
        return _constants(_checked(model, lattice, weight, digits), weight, digits, prove)


def _constants(request: Request, weight: Fraction, digits: int, prove: bool) -> Asymptotics:
    if equation := equation_of(request):
        found = pole.constants(equation, Fraction(0) if is_convex(request) else weight, digits)
        _require(found.certified or not prove)
        return found
    if not prove:
        return estimate.constants(levels.estimated(request, digits), digits)
    if not weight:  # which leaves the same of every model
        found = constants("column-convex", request.lattice, weight, digits, prove)
        return replace(found, duplex_mean=None, duplex_variance=None)

    def rounded_off(rho: Interval, amplitude: Interval) -> Asymptotics:
        growth, factor, place = (settled(x, digits) for x in (1 / rho, amplitude, rho))
        return Asymptotics(True, growth, factor, place)

    return proved(request, digits, rounded_off)


def ratios(
    degree: int, model: str, lattice: str, weight: Fraction, digits: int, prove: bool = False
) -> tuple[list[Ratio], bool]:
    """Section 5's evidence for areas 2 to `degree`, and whether the amplitudes are certified."""
    request = replace(_checked(model, lattice, weight, digits), degree=degree)
    request = replace(request, model="column-convex") if prove and not weight else request
    require_whole("degree", degree, 2)
    a = counting.sequence(request, lambda n: n * 2 * (digits + 2 * OBJECT))  # two decimals each
    places, certified = digits + len(str(degree)), prove
    with _advice(weight):
        if equation := equation_of(request):
            w = Fraction(0) if is_convex(request) else weight
            amplitudes, certified = pole.amplitudes(equation, w, a, digits)
            _require(certified or not prove)
        elif prove:
            amplitudes = proved(request, places + 1, lambda rho, _: pole.scaled(a, rho, digits))
        else:
            amplitudes = estimate.amplitudes(levels.estimated(request, places), a, digits)
    quotients = (decimal(rounded(a[n], a[n - 1], digits), digits) for n in range(2, degree + 1))
    rows = zip(range(2, degree + 1), quotients, amplitudes[2:], strict=True)
    return [Ratio(*row) for row in rows], certified


@contextmanager
def _advice(weight: Fraction) -> Iterator[None]:
    """Add to a failure what could mend it."""
    nearer = "" if weight == 1 else "try a --weight nearer to 1"
    try:
        yield
    except Unproved as error:
        advice = f"{nearer or 'ask for fewer --digits'}, or leave out --prove"
        raise LimitError(f"no proof: {error}; {advice}") from None
    except estimate.Unsettled as error:
        raise LimitError(f"{error}; {nearer or 'give --prove'}") from None


def _require(is_proved: bool) -> None:
    if not is_proved:
        raise Unproved("no disc was found in which the pole is the only singularity")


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
