"""Expand a generating function that an engine gives as NUM/DEN, and guard the result.

NUM and DEN are series in q, and DEN starts with 1. The paper's formula and that for
simplex-duplex2 both end here.
"""

from collections.abc import Callable
from dataclasses import replace

from gmpy2 import mpz

from sdpoly.engines.quotients import guard
from sdpoly.request import Request
from sdpoly.runtime import processes
from sdpoly.runtime.progress import stage
from sdpoly.series.division import coefficient, quotient
from sdpoly.series.truncated import Series

NumAndDen = tuple[Series, Series]
Formula = Callable[[Request], NumAndDen]  # to the request's degree, and to its modulus if any

FORKED_DEGREE = 1000  # from which the guard's fraction is worth a process of its own


def sequence(formula: Formula, request: Request, first_terms: list[mpz]) -> list[mpz]:
    """Return the coefficients of NUM/DEN. They must start with `first_terms`, found another way."""
    fraction, again = _twice(formula, request, first_terms)
    with stage("division"):
        G = quotient(*fraction)
    with stage("checking"):
        guard.multiply_back(G, *again)
    return G


def term(formula: Formula, request: Request, first_terms: list[mpz]) -> mpz:
    """Return the last number that `sequence` would, without the others."""
    fraction, again = _twice(formula, request, first_terms)
    with stage("halving"):
        count = coefficient(*fraction, request.degree)
    with stage("checking"):
        guard.same_term(
            count, request.degree, *guard.enlarged(*again) if request.modulus else again
        )
    return count


def _twice(formula: Formula, request: Request, first_terms: list[mpz]) -> list[NumAndDen]:
    """Return NUM and DEN, and a second such pair by which to check the result.

    For exact counts the second is made again modulo a prime. For residues it is the same pair.
    """
    if request.modulus:
        fractions = [formula(request)] * 2
    else:
        requests = request, replace(request, modulus=guard.PRIME)
        is_long = request.degree > FORKED_DEGREE and request.weight != 0
        fractions = list(processes.share(formula, requests, most=2 if is_long else 1))
    if first_terms:
        guard.same_start(first_terms, *fractions[1])
    return fractions
