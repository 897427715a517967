"""--prove, against the proof from the formula, exact fractions, and the estimates."""

import json
from functools import cache

import pytest
from gmpy2 import mpq

import sdpoly
from sdpoly import counting
from sdpoly.asymptotics.decimals import agreed
from sdpoly.asymptotics.estimates import estimate
from sdpoly.asymptotics.intervals import Undecided
from sdpoly.asymptotics.renewal import constants, planning
from sdpoly.models.weights import Weights
from sdpoly.request import Request, Subject
from sdpoly.runtime import progress
from tests.asymptotics.helpers import ends, request_of

slow = pytest.mark.slow
lattices = pytest.mark.parametrize("lattice", ["square", "hexagonal"])


def enclosed(model, lattice, weight, places):
    request = request_of(model, lattice, weight)
    return constants.prove(request, places, lambda *both: [*map(ends, both)])


@pytest.mark.parametrize(
    ("lattice", "weight", "places"),
    [
        ("square", 1, 0),
        *(
            pytest.param(lattice, weight, 12, marks=slow)
            for lattice in ("square", "hexagonal")
            for weight in ("1/2", 1, 2, 1000)
        ),
    ],
)
def test_the_proof_encloses_what_the_formula_proves(lattice, weight, places):
    right = sdpoly.growth_constants(40, lattice=lattice, weight=weight)
    found = enclosed("simplex-duplex", lattice, weight, places)
    for (low, high), x in zip(found, (right.pole, right.amplitude), strict=True):
        assert high - mpq(1, 10**places) < low < mpq(x) < high


@lattices
@pytest.mark.parametrize(
    ("model", "weight"),
    [
        *[("cheesy1", 1), ("cheesy2", 2), ("cheesy-blocks1", 3)],
        pytest.param("cheesy4", 1, marks=slow),
        pytest.param("cheesy-blocks3", 2, marks=slow),
    ],
)
@pytest.mark.sampled(2)
def test_the_proof_encloses_the_root_of_the_exact_denominator(model, weight, lattice):
    top, bottom = sdpoly.generating_function(model=model, lattice=lattice, weight=weight)
    (low, high), (least, most) = enclosed(model, lattice, weight, 12)

    def at(p, q):
        return sum(c * q**i for i, c in enumerate(p))

    assert at(bottom, low) > 0 > at(bottom, high)
    assert high - low < mpq(1, 10**12) > most - least
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if at(bottom, middle) > 0 else (low, middle)
    assert least < -at(top, low) / at([i * c for i, c in enumerate(bottom)], low) < most


@cache
def proved(model, lattice, weight, places):
    found = sdpoly.growth_constants(places, model=model, lattice=lattice, weight=weight, prove=True)
    assert found.certified
    return found.growth, found.amplitude, found.pole


def is_rounded_from(text, longer):
    return text is None or text == agreed(mpq(longer), mpq(longer), len(text.partition(".")[2]))


@pytest.mark.parametrize(
    ("model", "lattice", "weight"),
    [
        ("simplex-multiplex", "hexagonal", "1/2"),
        pytest.param("column-subconvex2", "square", 2, marks=slow),
        *(
            pytest.param(model, lattice, weight, marks=slow)
            for model in ("simplex-multiplex", "column-subconvex3", "simplex-duplex2")
            for lattice in ("square", "hexagonal")
            for weight in (1, 2)
        ),
        pytest.param("column-duplex", "hexagonal", 1, marks=slow),
        pytest.param("cheesy-blocks60", "square", 1, marks=slow),
    ],
)
def test_the_estimates_agree(model, lattice, weight):
    found = sdpoly.growth_constants(model=model, lattice=lattice, weight=weight)
    assert (found.growth, found.amplitude, found.pole) == proved(model, lattice, weight, 12)


@slow
@pytest.mark.parametrize(
    ("model", "weight"),
    [
        *[("simplex-duplex2", 10**12), ("simplex-duplex3", 10**6)],
        *[("simplex-duplex4", 42 * 10**13), ("simplex-duplex6", 6 * 10**7)],
    ],
)
def test_no_estimate_of_a_bounded_run_has_a_wrong_digit(model, weight):
    right, most = proved(model, "square", weight, 20), 0
    series = counting.sequence(Request(156, model=model, weights=Weights(weight)))
    for n in range(48, 157, 4):
        found = estimate.from_series(series[: n + 1], 16)
        values = [found.places(x, 16) for x in found.values]
        assert all(map(is_rounded_from, values, right))
        most = max(most, len(values[-1] or ""))
    assert most > 8


@slow
def test_column_duplex():
    assert proved("column-duplex", "square", 1, 12)[:2] == ("3.725695691020", "0.068972336344")
    assert proved("simplex-duplex1000", "square", 1, 4)[:2] == ("3.7257", "0.0690")


def test_the_command(cli):
    line = "asymptotics --model cheesy1 --lattice hex --digits 6 --prove"
    found = json.loads(cli(line + " -f json").out)
    assert (found["growth"], found["certified"]) == ("4.114908", True)  # Feretić, arXiv:0910.4573
    assert cli(line).out.splitlines()[-1] == "certified,true"
    assert "estimate" not in cli(line).out + cli(line).err


def test_proved_ratios(cli):
    line = "asymptotics --model simplex-multiplex --ratios 12 --digits 5"
    assert cli(line + " --prove").out == cli(line).out.replace(",status", "").replace(
        ",estimate", ""
    )


@pytest.mark.parametrize("more", ["", "--ratios 5", "--model column-convex"])
@pytest.mark.sampled(2)
def test_a_formula_needs_no_other_proof(cli, more):
    assert cli(f"asymptotics --prove {more}") == cli(f"asymptotics {more}")


def test_weight_0_leaves_the_column_convex_polyominoes():
    assert proved("column-duplex", "square", 0, 30) == proved("column-convex", "square", 1, 30)


@pytest.mark.parametrize("more", ["", "--ratios 5"])
def test_no_proof_no_digits(cli, more, tmp_path):
    line = f"asymptotics --model cheesy1 --weight 1e4 --prove -o out.csv {more}"
    assert cli(line).refused("no proof", "die out", "--weight")
    assert not (tmp_path / "out.csv").exists()


def test_digits_that_never_settle_are_refused():
    widths = []

    def use(pole, _):
        widths.append(pole.high - pole.low)
        raise Undecided

    with pytest.raises(sdpoly.LimitError, match="too wide"):
        constants.prove(Subject(model="cheesy1"), 0, use)
    assert widths[0] > 10 * widths[1] > 1000 * widths[2]


def test_memory_and_time_are_estimated_first(cli):
    line = "asymptotics --model column-duplex --prove --digits 10000"
    assert cli(line).refused("the proof needs about", "fewer --digits")
    expected = []
    with progress.watch(progress.Meter(expected.append)):
        constants.prove(Subject(model="cheesy1"), 3, lambda *_: None)
    assert (
        expected[-1] == planning.cost(planning.make_plan(Subject(model="cheesy1"), 3)).seconds > 0
    )
