"""The columns engine against every offset, the other engines, and what is published."""

from fractions import Fraction

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly import counting
from sdpoly.engines.columns import offsets, sweep, table
from sdpoly.engines.columns.steps import Step
from sdpoly.models.rules import LATTICES, some_models
from sdpoly.models.weights import Weights
from sdpoly.request import Request, Subject
from tests.depth import depths

# From The On-Line Encyclopedia of Integer Sequences, https://oeis.org.
A001170 = "1 2 6 19 63 216 760 2723 9880 36168 133237 492993 1829670 6804267 25336611"
A068091 = "1 3 11 44 186 814 3648 16611 76437 354112 1647344 7682237 35873310"
A167011 = "1 3 11 44 184 784 3363 14451 62097 266716 1145074 4914448"
A167012 = "1 3 11 44 186 810 3582 15952 71242 318441 1423411 6360809"
A273895 = [[1], [1, 1], [1, 4, 1], [1, 9, 8, 1], [1, 16, 31, 12, 1]]

MODELS = [name for name in some_models([1, 2, 3]) if name != "simplex-multiplex"]
lattices = pytest.mark.parametrize("lattice", LATTICES)


@pytest.mark.parametrize(
    ("model", "lattice", "terms"),
    [
        ("column-duplex", "square", A001170),
        ("column-duplex", "hex", A068091),
        ("cheesy-blocks1", "hex", A167011),
        ("cheesy-blocks2", "hex", A167012),
    ],
)
def test_against_the_oeis(model, lattice, terms):
    terms = [int(term) for term in terms.split()]
    assert (
        sdpoly.coefficients(len(terms), model=model, lattice=lattice, method="columns")[1:] == terms
    )


def test_widths_against_the_oeis(cli):
    assert sdpoly.triangle(5, by="width", model="column-convex") == [
        [0],
        *([0, *row] for row in A273895),
    ]
    assert cli("coeffs -n 2 --by width").out == "area,width,count\n1,1,1\n2,1,1\n2,2,1\n"
    assert "k=1  k=2\n" in cli("coeffs -n 2 --by width -f table").out


@depths("degree", 9, 14)
@lattices
@pytest.mark.parametrize("model", MODELS)
def test_against_every_offset(model, lattice, degree):
    family, weights = (
        Subject(model=model, lattice=lattice).family,
        Weights(mpq(-5, 6), 2),
    )
    found = [Fraction(int(area.total), 6**degree) for area in sweep.sweep(family, degree, weights)]
    assert found == offsets.totals(family, degree, 2, mpq(-5, 3))


@depths("degree", 7, 11)
@lattices
@pytest.mark.parametrize(
    "model", [name for name in MODELS if "cheesy" in name or "subconvex" in name]
)
@pytest.mark.sampled(3)
def test_against_the_enumeration(model, lattice, degree):
    asked, degree = {"model": model, "lattice": lattice}, degree + (lattice == "square")
    found = (sdpoly.triangle(degree, method=x, **asked) for x in ("columns", "enumerate"))
    assert next(found) == next(found)


@lattices
@pytest.mark.parametrize(
    ("model", "other", "degree"),
    [
        ("column-convex", "formula", 90),
        ("simplex-duplex", "formula", 70),
        ("simplex-duplex2", "transfer", 40),
        pytest.param("simplex-duplex", "formula", 200, marks=pytest.mark.slow),
        pytest.param("simplex-duplex3", "transfer", 60, marks=pytest.mark.slow),
        pytest.param("simplex-duplex4", "transfer", 40, marks=pytest.mark.slow),
    ],
)
def test_against_the_other_engines(model, other, degree, lattice):
    found = (
        sdpoly.coefficients(degree, model=model, lattice=lattice, method=x)
        for x in ("columns", other)
    )
    assert next(found) == next(found)


@given(
    st.sampled_from([*MODELS, "cheesy9", "column-subconvex9", "simplex-duplex6"]),
    st.sampled_from(list(LATTICES)),
    st.integers(1, 26),
)
def test_what_is_cut_off_at_one_degree_changes_no_count(model, lattice, degree):
    asked = {"model": model, "lattice": lattice, "method": "columns"}
    assert sdpoly.coefficients(degree, **asked) == sdpoly.coefficients(32, **asked)[: degree + 1]


@pytest.mark.parametrize("stem", ["simplex-duplex", "column-subconvex"])
@pytest.mark.parametrize("level", ["30", "9" * 5000])
def test_an_absurd_level_changes_nothing_and_costs_nothing(stem, level):
    assert sdpoly.coefficients(30, model=stem + level) == sdpoly.coefficients(
        30, model="column-duplex"
    )
    assert counting.cost(Request(30, model=stem + level)) == counting.cost(
        Request(30, model="column-duplex")
    )


@pytest.mark.parametrize("name", ["cheesy", "cheesy0", "cheesy-blocksM", "column-subconvex01"])
def test_a_family_needs_its_level(cli, name):
    assert cli("coeffs --model", name).refused("takes a level", "as in")


def test_half_perimeter_goes_where_it_can(cli):
    assert cli("coeffs -n 6 --from 6 --size half-perimeter --model cheesy1").code == 0
    assert cli("coeffs -n 30 --size half-perimeter --model cheesy1").refused("that fits is 11")
    assert cli("coeffs --size half-perimeter --method columns").refused("use --method transfer")


@pytest.mark.parametrize("term", ["_Z", "_P", "_bridged", "_bridging"])
def test_the_guard_notices_a_missing_term(cli, monkeypatch, term):
    monkeypatch.setattr(table, term, lambda *_: Step())
    assert cli("coeffs -n 30 --model column-duplex").refused("every offset", code=1)


@pytest.mark.parametrize("options", ["", "--mod 1009"])
def test_the_guard_notices_a_late_slip(cli, monkeypatch, options):
    def P(old, room, right=table._P):
        return right(old, room) + Step(height=[1] * room.height * (room.cells == 12))

    monkeypatch.setattr(table, "_P", P)
    assert cli(f"coeffs -n 40 --model column-duplex {options}").refused("joined gap", code=1)


@pytest.mark.parametrize("weight", [-65537, 65537])
def test_a_weight_that_is_long_enough_for_gmp(weight):
    found = sdpoly.coefficients(12, weight=weight, method="columns")
    assert found == sdpoly.coefficients(12, weight=weight, method="formula")
