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
from sdpoly.errors import InputError, LimitError, Option
from sdpoly.request import Subject, require_whole
from sdpoly.results import Asymptotics, Ratio
from sdpoly.runtime.limits import OBJECT_BYTES, require

MOST_DIGITS = 10_000
MOST_WEIGHT_DIGITS = 60  # in its numerator, and in its denominator


def has_formula(subject: Subject) -> bool:
    return equation_of(subject) is not None


def constants(
    model: str, lattice: str, weight: Fraction, digits: int, prove: bool = False
) -> Asymptotics:
    with _advice(weight):
        return _constants(_checked(model, lattice, weight, digits), weight, digits, prove)


def _constants(subject: Subject, weight: Fraction, digits: int, prove: bool) -> Asymptotics:
    if equation := equation_of(subject):
        found = pole.constants(equation, Fraction(0) if is_convex(subject) else weight, digits)
        _require(found.certified or not prove)
        return found
    if not prove:
        return estimate.constants(levels.estimated(subject, digits), digits)
    if not weight:  # which leaves the same of every model
        found = constants("column-convex", subject.lattice, weight, digits, prove)
        return replace(found, duplex_mean=None, duplex_variance=None)

    def rounded_off(rho: Interval, amplitude: Interval) -> Asymptotics:
        growth, factor, place = (settled(x, digits) for x in (1 / rho, amplitude, rho))
        return Asymptotics(True, growth, factor, place)

    return proved(subject, digits, rounded_off)


def ratios(
    degree: int, model: str, lattice: str, weight: Fraction, digits: int, prove: bool = False
) -> tuple[list[Ratio], bool]:
    """Section 5's evidence for areas 2 to `degree`, and whether the amplitudes are certified."""
    subject = _checked(model, lattice, weight, digits)
    subject = replace(subject, model="column-convex") if prove and not weight else subject
    require_whole("degree", degree, 2)
    a = counting.sequence(
        subject.up_to(degree), lambda n: n * 2 * (digits + 2 * OBJECT_BYTES)
    )  # two decimals each
    places, certified = digits + len(str(degree)), prove
    with _advice(weight):
        if equation := equation_of(subject):
            w = Fraction(0) if is_convex(subject) else weight
            amplitudes, certified = pole.amplitudes(equation, w, a, digits)
            _require(certified or not prove)
        elif prove:
            amplitudes = proved(subject, places + 1, lambda rho, _: pole.scaled(a, rho, digits))
        else:
            amplitudes = estimate.amplitudes(levels.estimated(subject, places), a, digits)
    quotients = (decimal(rounded(a[n], a[n - 1], digits), digits) for n in range(2, degree + 1))
    rows = zip(range(2, degree + 1), quotients, amplitudes[2:], strict=True)
    return [Ratio(*row) for row in rows], certified


@contextmanager
def _advice(weight: Fraction) -> Iterator[None]:
    """Add to a failure what could mend it."""
    nearer = () if weight == 1 else ("try a ", Option("weight"), " nearer to 1")
    prove = Option("prove", True)
    try:
        yield
    except Unproved as error:
        advice = nearer or ("ask for fewer ", Option("digits"))
        raise LimitError(
            "no proof: ", error.words, "; ", advice, ", or leave out ", prove
        ) from None
    except estimate.Unsettled as error:
        raise LimitError(error.words, "; ", nearer or ("give ", prove)) from None


def _require(is_proved: bool) -> None:
    if not is_proved:
        raise Unproved("no disc was found in which the pole is the only singularity")


def _checked(model: str, lattice: str, weight: Fraction, digits: int) -> Subject:
    subject = Subject(
        model=model, lattice=lattice, weight=weight.numerator, denominator=weight.denominator
    )
    require_whole("digits", digits, 0)
    if digits > MOST_DIGITS:
        raise LimitError(Option("digits"), f" is limited to {MOST_DIGITS}; ask for fewer")
    if weight < 0:
        raise InputError(
            Option("weight"), " must be at least 0: below that, the counts have no growth rate"
        )
    if max(weight.numerator, weight.denominator) > 10**MOST_WEIGHT_DIGITS:
        raise LimitError(
            Option("weight"), f" is limited to a fraction of numbers up to 10^{MOST_WEIGHT_DIGITS}"
        )
    require(pole.memory(digits), "the proof")
    return subject
