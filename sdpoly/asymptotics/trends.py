"""Find what the plots show, as floats. The counts themselves overflow a float from area 566."""

from dataclasses import replace
from math import exp, log
from typing import NamedTuple

from gmpy2 import log10, mpfr, mpq, mpz

from sdpoly import counting
from sdpoly.asymptotics.estimates import means
from sdpoly.asymptotics.question import MOST_DIGITS, Question
from sdpoly.errors import LimitError, Option
from sdpoly.models.statistics import CONTACTS
from sdpoly.request import Request

# Places beyond the last step between ratios. The formula's are cheap, and any others are not.
SPARE_PLACES_WITH_FORMULA, SPARE_PLACES = 24, 6

# The weights of a contact for the specific heat, evenly spaced in their logarithm. The peaks of all
# models lie well inside, on both lattices.
HEAT_WEIGHTS = [0.5 * 40 ** (i / 400) for i in range(401)]


class Distribution(NamedTuple):
    shares: list[float]  # by the value of the statistic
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
    question = Question(request.model, request.lattice, request.weights, prove=prove)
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
    """Return how the request's statistic spreads at its last area."""
    row = counting.triangle(request)[-1]
    total, (mean, variance) = sum(row), means.of_row(row)
    return Distribution([float(mpq(c, total)) for c in row], float(mean), float(variance))


def heat(request: Request) -> dict[int, list[float]]:
    """Return the variance of the contacts for each cell, at each of HEAT_WEIGHTS, by the area.

    The areas are a quarter, a half and the whole of the request's.
    """
    rows = counting.triangle(replace(request, by=CONTACTS.name))
    areas = (request.degree // 4, request.degree // 2, request.degree)
    return {n: [_variance(rows[n], weight) / n for weight in HEAT_WEIGHTS] for n in areas}


def _variance(row: list[mpz], weight: float) -> float:
    """Return the variance of k, where row[k]·weightᵏ polyominoes have the value k."""
    logs = {k: log(int(count)) + k * log(weight) for k, count in enumerate(row) if count}
    largest = max(logs.values())
    shares = {k: exp(x - largest) for k, x in logs.items()}
    total = sum(shares.values())
    mean = sum(k * share for k, share in shares.items()) / total
    return sum((k - mean) ** 2 * share for k, share in shares.items()) / total
