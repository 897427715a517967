import pytest
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly.engines.formula import sums
from sdpoly.engines.formula import triangle as packed
from sdpoly.engines.formula.equation import EQUATIONS
from tests.oracles import theorem2

LATTICES = ["square", "hex"]


def test_the_papers_twelve_terms():
    printed = [1, 2, 6, 19, 63, 216, 758, 2693, 9608, 34269, 121946, 432701]
    assert sdpoly.coefficients(12) == [0, *printed]


@pytest.mark.parametrize("asked", [{"weight": 0}, {"duplex": 0}, {"model": "column-convex"}])
def test_corollary_1(asked):
    a = [0, 1, 2, 6, 19]
    while len(a) <= 500:
        a.append(5 * a[-1] - 7 * a[-2] + 4 * a[-3])
    assert sdpoly.coefficients(500, **asked) == a
    assert sdpoly.term(500, **asked) == a[500]


@pytest.mark.parametrize("degree", range(1, 41))
@pytest.mark.sampled(3)
def test_theorem_2_at_every_small_degree(degree):
    totals, triangle = theorem2.totals(40)[: degree + 1], theorem2.triangle(40)[: degree + 1]
    assert sdpoly.coefficients(degree) == totals
    assert sdpoly.term(degree) == totals[-1]
    assert sdpoly.triangle(degree) == triangle


@pytest.mark.parametrize(
    ("totals", "triangle"), [(100, 48), pytest.param(500, 150, marks=pytest.mark.slow)]
)
def test_theorem_2_deep(totals, triangle):
    assert sdpoly.coefficients(totals) == theorem2.totals(totals)
    assert sdpoly.triangle(triangle) == theorem2.triangle(triangle)


@pytest.mark.parametrize("lattice", LATTICES)
@given(
    degree=st.integers(1, 70),
    weight=st.one_of(st.integers(-5, 5), st.integers(-(10**40), 10**40)),
    k=st.integers(0, 21),
    modulus=st.one_of(st.none(), st.integers(2, 30), st.integers(2, 10**60)),
)
def test_weights_columns_and_residues_follow_from_the_triangle(lattice, degree, weight, k, modulus):
    def reduced(numbers):
        return [x % modulus for x in numbers] if modulus else numbers

    rows, asked = sdpoly.triangle(degree, lattice=lattice), {"lattice": lattice, "modulus": modulus}
    weighted = reduced([sum(c * weight**j for j, c in enumerate(row)) for row in rows])
    column = reduced([sum(row[k : k + 1]) for row in rows])
    assert sdpoly.coefficients(degree, weight=weight, **asked) == weighted
    assert sdpoly.term(degree, weight=weight, **asked) == weighted[-1]
    assert sdpoly.coefficients(degree, duplex=k, **asked) == column
    assert sdpoly.term(degree, duplex=k, **asked) == column[-1]
    assert sdpoly.triangle(min(degree, 30), **asked) == [reduced(row) for row in rows[:31]]


@pytest.mark.parametrize("lattice", LATTICES)
def test_the_length_of_each_row(lattice):
    rows = sdpoly.triangle(90, lattice=lattice)
    assert [len(row) - 1 for row in rows] == [EQUATIONS[lattice].most_duplex(n) for n in range(91)]


@pytest.mark.parametrize("leaf", [1, 2, 5])
def test_binary_splitting_equals_horner(leaf, monkeypatch):
    def results():
        return (
            sdpoly.coefficients(300, weight=-2),
            sdpoly.coefficients(300, modulus=1000),
            sdpoly.coefficients(120, duplex=9),
        )

    plain = results()
    monkeypatch.setattr(sums, "LEAF", leaf)
    assert results() == plain


@pytest.mark.parametrize("leaf", [7, 128])
@pytest.mark.parametrize("weight", [1, -3])
def test_dividing_out_the_last_summands(leaf, weight, monkeypatch):
    """That is done only for exact counts, and this modulus is too large to reduce any."""
    plain = sdpoly.coefficients(1100, weight=weight, modulus=2**3000)
    monkeypatch.setattr(sums, "LEAF", leaf)
    assert [x % 2**3000 for x in sdpoly.coefficients(1100, weight=weight)] == plain


def test_threads_change_nothing():
    assert sdpoly.coefficients(1500, threads=1) == sdpoly.coefficients(1500, threads=4)


@pytest.mark.parametrize("n", [3000, pytest.param(100_000, marks=pytest.mark.slow)])
def test_a_far_term_fits_the_asymptotics_and_its_residue(n):
    from mpmath import mp

    count, found = sdpoly.term(n), sdpoly.growth_constants(60)
    with mp.workdps(70):
        assert abs(count / (mp.mpf(found.amplitude) * mp.mpf(found.growth) ** n) - 1) < 1e-50
    assert count % 10**9 == sdpoly.coefficients(n, modulus=10**9)[n]


@pytest.mark.parametrize("lattice", LATTICES)
@pytest.mark.parametrize("band", [3, 16, 40])
def test_bands_add_up_to_the_whole(monkeypatch, lattice, band):
    whole = sdpoly.triangle(50, lattice=lattice), sdpoly.paper_series("C1", 50)
    monkeypatch.setattr(packed, "BAND", band)
    assert (sdpoly.triangle(50, lattice=lattice), sdpoly.paper_series("C1", 50)) == whole
