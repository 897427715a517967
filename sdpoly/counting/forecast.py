"""Estimate how large an answer will be, from a small answer like it."""

from contextlib import suppress
from dataclasses import replace
from math import log10

from sdpoly import counting
from sdpoly.engines.shared.weights import likely_most
from sdpoly.errors import LimitError
from sdpoly.models.statistics import DUPLEX
from sdpoly.request import Request

NEAR, FAR = 12, 40  # sizes; the longest rows repeat with a period that divides 28
QUICK_SECONDS = 10  # that a run with no degree may take


def entries(request: Request, first: int) -> float:
    """Estimate the rows of output from the size `first` on. A triangle's rows lengthen steadily."""
    sizes = request.degree - first + 1
    if not request.by or request.degree < 1000:  # which is far from any limit
        return sizes
    rows = counting.triangle(replace(request, degree=FAR, method="auto"))
    pace = (len(rows[FAR]) - len(rows[NEAR])) / (FAR - NEAR)
    middle = (first + request.degree) / 2
    return sizes * (len(rows[FAR]) - request.first_entry + pace * (middle - FAR))


def digits(request: Request) -> float:
    """Estimate the digits in the last count, or return 0 where they are surely few."""
    weights = request.least_weights
    gained = sum(log10(abs(w) + 1) * likely_most(request, by) for by, w in weights.given.items())
    ceiling = log10(request.modulus) if request.modulus else request.degree + gained
    if ceiling < 10_000:
        return 0
    if request.modulus and min(weights) < 0:  # a negative count has a long residue
        return ceiling
    # One column grows as column 0 does, apart from a polynomial.
    sample = replace(request, degree=min(request.degree, FAR), by=None, modulus=None, method="auto")
    weights = weights if request.duplex is None else weights.having(DUPLEX, 0)
    sample = replace(sample, weights=weights, duplex=None)
    logs = [log10(int(abs(count)) + 1) for count in counting.sequence(sample)]
    if request.degree <= FAR:
        return min(ceiling, max(logs))
    pace = (max(logs) - max(logs[: NEAR + 1])) / (FAR - NEAR)
    return min(ceiling, max(logs) + pace * (request.degree - FAR))


def usable_degree(request: Request, may_be_slow: bool = True) -> int:
    """Return the request's degree if it is not refused, or else the largest that is quick."""
    for degree in range(request.degree, request.first, -1):
        with suppress(LimitError):
            seconds = counting.cost(replace(request, degree=degree)).seconds
            if (may_be_slow and degree == request.degree) or seconds < QUICK_SECONDS:
                return degree
    return request.first
