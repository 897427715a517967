"""The duplex2 engine: its sweep against the columns engine, and its formula against its sweep."""

from dataclasses import replace
from functools import partial

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly import counting
from sdpoly.engines.duplex2 import costs, engine, second, system
from sdpoly.engines.shared.protocol import Cost
from sdpoly.models.weights import Weights
from sdpoly.request import Request
from sdpoly.runtime import processes
from sdpoly.series.division import quotient
from sdpoly.series.ring import Ring
from tests.depth import depths

MODEL, ENGINE = "simplex-duplex2", engine.ENGINE
lattices = pytest.mark.parametrize("lattice", ["square", "hex"])


def counts(degree, method, **asked):
    return sdpoly.coefficients(degree, model=MODEL, method=method, **asked)


@depths("degree", 60, 250)
@lattices
def test_totals(lattice, degree):
    assert counts(degree, "duplex2", lattice=lattice) == counts(degree, "columns", lattice=lattice)


@lattices
def test_what_is_cut_off_at_one_degree_changes_no_count(lattice):
    right = counts(40, "duplex2", lattice=lattice, weight=-7)
    for degree in range(1, 25):
        assert counts(degree, "duplex2", lattice=lattice, weight=-7) == right[: degree + 1]


@lattices
def test_a_triangle_in_long_integers(lattice):
    asked = {"model": MODEL, "lattice": lattice}
    found, right = (sdpoly.triangle(30, method=x, **asked) for x in ("duplex2", "columns"))
    assert found == right


@pytest.mark.parametrize("s", [0, 1])
def test_the_factors_are_those_of_the_formulas(s):
    """Both are fractions of degree under 30, so that 60 points prove them equal."""
    rows, size = second.Factors(s).rows, len(second.Moments._fields)
    for q in map(mpq, range(2, 62)):
        moments = second.Moments(*(q ** (100 * i) for i in range(size)))
        history = [x * q**power for power in range(second.TERMS) for x in moments]
        found = [sum(c * x for c, x in zip(row, history, strict=True)) for row in rows]
        assert [x / (1 - q**2) ** second.POWER for x in found] == [*second.second(q, s, moments)]


@given(
    st.integers(1, 130),
    st.sampled_from(["square", "hex"]),
    st.integers(-9, 9) | st.integers(-(10**13), 10**13),
    st.sampled_from([None, None, 2, 12, 10**9 + 7, 2**200]),
)
def test_the_formula_gives_the_counts_of_the_sweep(degree, lattice, weight, modulus):
    request = Request(
        degree, model=MODEL, lattice=lattice, weights=Weights(weight), modulus=modulus
    )
    assert ENGINE.by_formula(request) == ENGINE.by_sweep(request)


@lattices
@depths("last", 30, 90)
def test_no_summand_is_missed_at_any_degree(lattice, last):
    right = ENGINE.by_sweep(Request(last, model=MODEL, lattice=lattice))
    for degree in range(1, last + 1):
        fraction = system.num_and_den(Ring(degree, 1), int(lattice == "hex"))
        assert quotient(*fraction) == right[: degree + 1]


@lattices
@depths("degree", 520, 2000)
def test_long_sequences_and_terms_take_the_formula(monkeypatch, lattice, degree):
    request = Request(degree, model=MODEL, lattice=lattice, weights=Weights(-2), modulus=10**9 + 7)
    right = ENGINE.by_sweep(request)
    exact = replace(request, modulus=None, degree=degree + 200)
    monkeypatch.setattr(ENGINE, "totals", partial(_only_short, ENGINE.totals))
    with processes.allow():  # which shares out the nine sums
        assert request.reduced(counting.sequence(exact))[: degree + 1] == right
    assert counting.term(request) == right[-1]


@pytest.mark.parametrize(
    "asked", [{"duplex": 1}, {"weights": Weights(mpq(3, 2))}, {"weights": Weights(width=2)}]
)
def test_what_the_formula_cannot_answer_takes_the_sweep_at_any_size(monkeypatch, asked):
    """The formula is made to look the quicker, as it is from about area 500."""
    monkeypatch.setattr(costs, "formula", lambda *_: Cost(0, 0, {}))
    request = Request(20, model=MODEL, **asked)
    right = counting.sequence(replace(request, method="columns"))
    assert (ENGINE.sequence(request), ENGINE.term(request)) == (right, right[-1])


def _only_short(totals, request, *rest):
    assert request.degree <= engine.FIRST_TERMS
    return totals(request, *rest)


def test_the_engine_is_chosen_for_counts_and_never_for_drawings():
    assert counting.choosing._cheapest(Request(400, model=MODEL))[0].method == "duplex2"
    assert (
        counting.choosing._cheapest(Request(40, model=MODEL, task="shapes"))[0].method == "transfer"
    )


@pytest.mark.parametrize(
    "line", ["--model simplex-duplex3", f"--model {MODEL} --size half-perimeter"]
)
def test_the_engine_answers_nothing_else(cli, line):
    assert cli(f"coeffs 9 --method duplex2 {line}").refused("--method duplex2 cannot count")


@pytest.mark.slow
def test_far_counts_approach_the_proved_constants():
    *_, before, last = counts(1500, "auto")
    assert round(mpq(last, before) * 10**12) == 3625272715094
