"""Find what the plots show, as floats. The counts themselves overflow a float from area 566."""

from dataclasses import replace
from typing import NamedTuple

from gmpy2 import log10, mpfr, mpq

from sdpoly import counting
from sdpoly.asymptotics.estimates import means
from sdpoly.asymptotics.question import MOST_DIGITS, Question
from sdpoly.errors import LimitError, Option
from sdpoly.request import Request

# Places beyond the last step between ratios. The formula's are cheap, and any others are not.
SPARE_PLACES_WITH_FORMULA, SPARE_PLACES = 24, 6


class Distribution(NamedTuple):
    shares: list[float]  # by number of duplex columns
    mean: float
    variance: float


def ratio_errors(request: Request, prove: bool = False) -> tuple[dict[int, float], str, bool]:
    """Return log₁₀|a(n)/a(n-1) - growth| by n, the growth constant, and whether that is certified.

    Only distances well above the last known place of the constant are given.
    """
    a = counting.sequence(request)
    ratios = {n: mpq(a[n], a[n - 1]) for n in range(2, len(a))}
    # The last steps between ratios show how many places it takes to see the last distances.
    steps = [abs(ratios[n] - ratios[n - 1]) for n in list(ratios)[1:][-4:]]
    question = Question(request.model, request.lattice, prove=prove)
    digits = SPARE_PLACES_WITH_FORMULA if question.has_formula else SPARE_PLACES
    digits += int(max([0, *(-log10(mpfr(step)) for step in steps if step)]))
    if digits > MOST_DIGITS:
        raise LimitError("the ratios settle past the limit on digits; lower ", Option("degree"))
    found = replace(question, digits=digits).constants()
    growth, doubt = mpq(found.growth), mpq(1, 10 ** len(found.growth.partition(".")[2]))
    distances = {n: abs(ratio - growth) for n, ratio in ratios.items()}
    errors = {n: float(log10(mpfr(d))) for n, d in distances.items() if d > 10 * doubt}
    return errors, found.growth, found.certified


def distribution(request: Request) -> Distribution:
    """Return how the duplex columns spread at the request's last area."""
    row = counting.triangle(request)[-1]
    total, (mean, variance) = sum(row), means.of_row(row)
    return Distribution([float(mpq(c, total)) for c in row], float(mean), float(variance))
