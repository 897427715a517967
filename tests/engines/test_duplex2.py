"""The duplex2 engine against the columns engine, and its factors against their formulas."""

import pytest
from gmpy2 import mpq

import sdpoly
from sdpoly import counting
from sdpoly.engines.duplex2 import second
from sdpoly.request import Request
from tests.depth import depths

MODEL = "simplex-duplex2"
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


def test_it_is_chosen_for_counts_and_never_for_drawings():
    assert counting._cheapest(Request(400, model=MODEL))[0].method == "duplex2"
    assert counting._cheapest(Request(40, model=MODEL, task="shapes"))[0].method == "transfer"


@pytest.mark.parametrize(
    "line", ["--model simplex-duplex3", f"--model {MODEL} --size half-perimeter"]
)
def test_it_answers_nothing_else(cli, line):
    assert cli(f"coeffs 9 --method duplex2 {line}").refused("--method duplex2 cannot count")


@pytest.mark.slow
def test_far_counts_approach_the_proved_constants():
    *_, before, last = counts(1500, "auto")
    assert round(mpq(last, before) * 10**12) == 3625272715094
