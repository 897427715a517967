"""Answer a request: check the limits, then call its engine. Lists are indexed by size, from 0.

Engines are imported when they are used, because start-up is most of a small run.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from gmpy2 import mpz

from sdpoly.formula import counts, guard, routes
from sdpoly.formula.equation import EQUATIONS
from sdpoly.limits import admit, estimates
from sdpoly.models import LATTICES, MODELS
from sdpoly.request import SERIES_IN_Q_T_W, SERIES_IN_Q_W, Request, require_choice
from sdpoly.runtime import progress
from sdpoly.series.bivariate import trimmed
from sdpoly.series.division import coefficient, quotient
from sdpoly.series.ring import Rows
from sdpoly.series.truncated import Series

if TYPE_CHECKING:
    from sdpoly.transfer.counts import Family


def sequence(request: Request) -> list[mpz]:
    """One number for each size: the total, the weighted total, or one column."""
    with admit(request, estimates.counts):
        if request.engine == "formula":
            return _from_formula(request)
        if request.engine == "transfer":
            from sdpoly.transfer import counts as transfer

            degree, k = request.degree, request.duplex
            if k is None:
                return transfer.totals(
                    family(request), degree, request.least_weight, request.modulus
                )
            return _reduced(transfer.column(family(request), degree, k), request)
        return _reduced([_from_row(row, request) for row in _enumerated(request)], request)


def triangle(request: Request) -> Rows:
    """rows[n][k], with k up to the row's last non-zero count (before any reduction)."""
    if request.never_split:
        return [[count] for count in sequence(replace(request, by_duplex=False))]
    with admit(replace(request, by_duplex=True), estimates.counts):
        if request.engine == "formula":
            return counts.triangle(EQUATIONS[request.lattice], request.degree, request.modulus)
        if request.engine == "transfer":
            from sdpoly.transfer import counts as transfer

            rows = transfer.triangle(family(request), request.degree)
        else:
            rows = trimmed(_enumerated(request))
        return [_reduced(row, request) for row in rows]


def term(request: Request) -> mpz:
    """The last number of `sequence`. The formula finds it without the others."""
    if request.engine != "formula" or routes.by_rows(request):
        return sequence(request)[-1]
    n = request.degree
    with admit(request, estimates.term):
        with progress.part(0.7):
            NUM, DEN = _fraction(request)
        with progress.part(0.22, "halving"):
            count = coefficient(NUM, DEN, n)
        with progress.part(0.08, "checking"):
            if request.modulus:
                guard.same_start(_first_terms(request), NUM, DEN)
                guard.same_term(count, n, *guard.enlarged(NUM, DEN))
            else:
                guard.same_term(count, n, *_fraction(replace(request, modulus=guard.PRIME)))
        return count


def require(request: Request) -> None:
    """Raise LimitError if `sequence` or `triangle` would."""
    with admit(request, estimates.counts):
        pass


def series_terms(name: str, degree: int) -> Callable[[], Iterator[tuple[int | mpz, ...]]]:
    """Compute one of the paper's series. The result lists its non-zero terms, exponents first."""
    from sdpoly.formula import classes, named

    require_choice("series", name, SERIES_IN_Q_W + SERIES_IN_Q_T_W)
    with admit(Request(degree), lambda request, threads: estimates.series(name, request, threads)):
        if name in SERIES_IN_Q_T_W:
            return classes.terms(name, degree)
        rows = named.rows(name, degree)
    return lambda: ((n, k, c) for n, row in enumerate(rows) for k, c in enumerate(row) if c)


def series(name: str, degree: int) -> dict[tuple[int, ...], int]:
    """The same, by exponents."""
    return {tuple(powers): int(c) for *powers, c in series_terms(name, degree)()}


def family(request: Request) -> Family:
    from sdpoly.transfer.counts import Family

    return Family(MODELS[request.model], LATTICES[request.lattice], request.size)


def _from_formula(request: Request) -> list[mpz]:
    if request.duplex and routes.by_rows(request):
        with progress.part(0.8):
            G = counts.column_from_rows(EQUATIONS[request.lattice], request.degree, request.duplex)
    else:
        with progress.part(0.4):
            NUM, DEN = _fraction(request)
        with progress.part(0.55, "division"):
            G = quotient(NUM, DEN)
    with progress.part(0.05, "checking"):
        if request.modulus:
            guard.same_start(_first_terms(request), NUM, DEN)
            guard.multiply_back(G, NUM, DEN)
        else:
            guard.multiply_back(G, *_fraction(replace(request, modulus=guard.PRIME)))
    return G


def _first_terms(request: Request) -> list[mpz]:
    """By the iterated equation. Column k is zero until about area 4k."""
    equation, k = EQUATIONS[request.lattice], request.duplex
    if routes.is_empty(request):
        return [mpz(0)]
    degree = min(request.degree, guard.FIRST_TERMS + 4 * (k or 0))
    if k:
        return counts.column_from_rows(equation, degree, k)
    weight = 0 if request.never_split or k == 0 else request.least_weight
    return counts.rows_at_weight(equation, degree, weight, request.modulus or guard.PRIME).G


def _fraction(request: Request) -> tuple[Series, Series]:
    equation, degree, modulus = EQUATIONS[request.lattice], request.degree, request.modulus
    k = request.duplex
    if routes.is_empty(request):
        return Series.of([0], degree + 1, modulus), Series.of([1], degree + 1, modulus)
    if k:
        return counts.at_column(equation, degree, k, modulus)
    weight = 0 if request.never_split or k == 0 else request.least_weight
    return counts.at_weight(equation, degree, weight, modulus)


def _enumerated(request: Request) -> Rows:
    from sdpoly.shapes import enumeration

    return enumeration.triangle(*family(request), request.degree)


def _from_row(row: list[mpz], request: Request) -> mpz:
    if request.duplex is None:
        return sum((c * request.least_weight**k for k, c in enumerate(row)), mpz(0))
    return row[request.duplex] if request.duplex < len(row) else mpz(0)


def _reduced(numbers: list[mpz], request: Request) -> list[mpz]:
    return [x % request.modulus for x in numbers] if request.modulus else numbers
