"""Find all the coefficients of NUM/DEN, or one of them, each with its guard."""

from collections.abc import Callable
from dataclasses import replace

from gmpy2 import mpz

from sdpoly.engines.shared.quotients import guard
from sdpoly.request import Request
from sdpoly.runtime import processes
from sdpoly.runtime.progress import stage
from sdpoly.series.division import coefficient, quotient
from sdpoly.series.truncated import Series

NumAndDen = tuple[Series, Series]
Maker = Callable[[Request], NumAndDen]  # to the request's degree, and to its modulus if any

FORKED_DEGREE = 1000  # from which the guard's fraction is worth a process of its own


def sequence(make: Maker, request: Request, first_terms: list[mpz]) -> list[mpz]:
    """Return the coefficients of NUM/DEN. They must start with `first_terms`, found another way."""
    fraction, modular = _fractions(make, request, first_terms)
    with stage("division"):
        G = quotient(*fraction)
    with stage("checking"):
        guard.multiply_back(G, *modular)
    return G


def term(make: Maker, request: Request, first_terms: list[mpz]) -> mpz:
    """Return the last number that `sequence` would, without the others."""
    fraction, modular = _fractions(make, request, first_terms)
    with stage("halving"):
        count = coefficient(*fraction, request.degree)
    with stage("checking"):
        # To halve the same fraction again would only repeat any fault.
        other = guard.enlarged(*modular) if request.modulus else modular
        guard.same_term(count, request.degree, *other)
    return count


def _fractions(make: Maker, request: Request, first: list[mpz]) -> tuple[NumAndDen, NumAndDen]:
    """Return the fraction that is asked for, and that fraction modulo a number, for the guard.

    The number is the request's own modulus if it has one, and otherwise the guard's prime.
    """
    if request.modulus:
        fraction = modular = make(request)
    else:
        requests = request, replace(request, modulus=guard.PRIME)
        is_long = request.degree > FORKED_DEGREE and request.w != 0
        fraction, modular = processes.share(make, requests, most=2 if is_long else 1)
    if first:
        guard.same_start(first, *modular)
    return fraction, modular
