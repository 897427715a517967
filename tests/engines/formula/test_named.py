from collections import Counter
from functools import cache
from math import comb

import pytest

import sdpoly
from sdpoly.engines.formula import triangle
from sdpoly.engines.formula.named import GREEK
from tests.oracles import definitions
from tests.oracles.theorem2 import series_type, theorem2


@pytest.mark.parametrize("name", ["G", "NUM", "DEN", *GREEK])
def test_theorem_2s_series_are_as_printed(name):
    printed = theorem2(64)[name]
    for degree in (1, 4, 5, 12, 21, 64):
        found = sdpoly.paper_series(name, degree)
        assert list(found.items()) == [item for item in printed.items() if item[0][0] <= degree]


@cache
def classified(degree):
    found = {letter: Counter() for letter in GREEK}
    for n in range(1, degree + 1):
        for cells in definitions.polyominoes(n):
            last = definitions.columns(cells)[-1]
            if len(last) == 1 and definitions.belongs(cells, "simplex-duplex"):
                key = n, len(last[0]), definitions.duplex_columns(cells)
                found[definitions.class_of(cells)][key] += 1
    return found


@pytest.mark.parametrize("degree", [9, pytest.param(11, marks=pytest.mark.slow)])
@pytest.mark.parametrize("letter", GREEK)
def test_theorem_1s_classes_count_what_section_3_defines(letter, degree):
    assert classified(degree)[letter]
    assert sdpoly.paper_series(f"A-{letter}", degree) == classified(degree)[letter]


@pytest.mark.parametrize(("name", "order"), [("A1", 0), ("B1", 1), ("C1", 2)])
def test_the_moments_of_A(name, order):
    moment = Counter()
    for (n, h, k), c in sdpoly.paper_series("A", 40).items():
        moment[n, k] += comb(h - 1, order) * c
    assert sdpoly.paper_series(name, 40) == +moment


@pytest.mark.parametrize("t", [-2, 3, 2**200])  # the last one tells every power of t apart
def test_equations_4_and_1(t):
    Series = series_type(30)
    q, w = Series({(1, 0): 1}), Series({(0, 1): 1})
    G, A1, B1, C1 = (Series(sdpoly.paper_series(name, 30)) for name in ("G", "A1", "B1", "C1"))
    A, Aqt = Counter(), Counter()
    for (n, h, k), c in sdpoly.paper_series("A", 30).items():
        A[n, k] += c * t**h
        Aqt[n + h, k] += c * t**h
    x, y = 1 - q, 1 - q * t
    right = (
        q * t / y * (1 + B1 + 2 * q**3 * w / x**3 * C1)
        + q * t / y**2 * (A1 + 2 * q**2 * w / x**2 * C1)
        + q**5 * t**3 * w / (x**2 * y**3) * (1 + 2 * A1 / x - B1)
        + 3 * q**5 * t**3 * w / (x**2 * y**4) * A1
        - 3 * q**4 * t**2 * w / (x**2 * y**4) * Series(Aqt)
    )
    assert Series(A).terms == right.terms
    assert G.terms == (A1 + q**2 * w / x**2 * C1).terms


def test_the_slots_hold_the_moments_too():
    """C1 counts a polyomino once for each pair of cells in its last column, bar the lowest."""
    for degree in range(1, 30):
        totals = sdpoly.coefficients(degree)
        assert 2 ** triangle.slot_width(totals) > totals[-1] * comb(degree, 2)
