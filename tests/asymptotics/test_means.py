"""The rule for means and variances, tried against proved values and against growth constants."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import comb
from types import SimpleNamespace

import pytest
from gmpy2 import context, log, mpfr, mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly import counting
from sdpoly.asymptotics.estimates import levels, means
from sdpoly.asymptotics.estimates.estimate import UNSETTLED, Estimate
from sdpoly.engines.shared.protocol import weighed
from sdpoly.models.statistics import DUPLEX
from sdpoly.models.weights import Weights
from sdpoly.request import Subject
from tests.depth import depths

slow = pytest.mark.slow


@cache
def triangle(lattice):
    return counting.triangle(Subject(lattice=lattice).up_to(140))


def is_near(text, value):
    """Whether the value rounds to the text, allowing for an error of 10⁻¹⁴ in the value."""
    return abs(mpq(text) - value) <= mpq(1, 2 * 10 ** len(text.partition(".")[2])) + 1e-14


@given(st.lists(st.integers(0, 5), min_size=1, max_size=6).filter(any))
def test_the_moments_of_a_row(row):
    values = [mpq(k) for k, count in enumerate(row) for _ in range(count)]
    mean = sum(values) / len(values)
    variance = sum((k - mean) ** 2 for k in values) / len(values)
    assert means.of_row([*map(mpz, row)]) == (mean, variance)


def from_steps(monkeypatch, *steps):
    """Estimate from 60 rows whose mean and variance go up by these steps."""

    def moments(row):
        return [sum(map(step, range(1, row[0] + 1))) for step in steps]

    monkeypatch.setattr(means, "of_row", moments)
    return means.from_rows([[mpz(n)] for n in range(61)], Subject(), 20)


def geometric(n):
    return 1 + mpq(1, 3) ** n


@pytest.mark.parametrize("order", [1, -1], ids=["mean", "variance"])
def test_the_doubt_covers_steps_that_settle_too_slowly_for_shanks(monkeypatch, order):
    found = from_steps(monkeypatch, *[lambda n: 1 + mpq(1, 100 * n), geometric][::order])
    assert 1e-6 < max(abs(1 / x - 1) for x in found.values) < found.doubt < 1


@pytest.mark.parametrize(
    "step",
    [lambda n: 1 + mpq(11, 10) ** n, lambda n: -geometric(n)],
    ids=["steps that run away from it", "below 0"],
)
def test_a_false_limit_is_not_believed(monkeypatch, step):
    assert from_steps(monkeypatch, geometric, geometric).doubt < 1e-20
    assert from_steps(monkeypatch, geometric, step) is UNSETTLED


def test_a_spurious_limit_is_outvoted():
    limits = [1] * 12 + [9, 1, 1, 1, 9]  # the last that each of two orders may use
    table = [row for x in limits for row in ([0], [x])]
    mp = SimpleNamespace(shanks=lambda *_, **__: table)
    assert means._limits(mp, [], [43, 35]) == [1, 1]


@pytest.mark.parametrize("lattice", ["square", "hex"])
@depths("lengths", [48, 70], range(48, 140, 2))
def test_the_doubt_covers_the_proved_width(lattice, lengths):
    proved = sdpoly.mean_and_variance("width", 60, lattice=lattice)
    rows = counting.triangle(Subject(lattice=lattice, by="width").up_to(max(lengths)))
    for n in lengths:
        found = means.from_rows(rows[: n + 1], Subject(lattice=lattice), 40)
        for value, right in zip(found.values, proved[:2], strict=True):
            assert abs(mpq(right) / value - 1) < found.doubt < 1e-2


WEIGHTS = ["1e-12", "1e-3", "1/3", "1", "2", "10", "30", "100", "1e3", "1e4", "1e6", "1e8", "1e12"]


@pytest.mark.parametrize(
    ("lattice", "weight", "lengths"),
    [
        ("square", "1/3", [60]),
        ("hex", "100", [50, 80]),
        ("square", "1e4", [54, 70, 90]),
        *(
            pytest.param(lattice, weight, range(48, 140, 2), marks=slow)
            for lattice in ("square", "hex")
            for weight in WEIGHTS
        ),
    ],
    ids=str,
)
def test_the_doubt_covers_the_proved_values(lattice, weight, lengths):
    w = Fraction(weight)
    proved = sdpoly.mean_and_variance("duplex", 90, weight=w, lattice=lattice)
    subject = Subject(lattice=lattice, weights=Weights().having(DUPLEX, mpq(w)))
    rows = list(weighed(triangle(lattice), subject.w))
    estimates = [means.from_rows(rows[: n + 1], subject, 40) for n in lengths]
    assert w > 100 or estimates[-1].doubt < 1e-2
    for found in estimates:
        if found is not UNSETTLED:
            for value, right in zip(found.values, proved[:2], strict=True):
                assert abs(mpq(right) / value - 1) < found.doubt


@pytest.mark.parametrize(
    ("model", "lattice", "weight", "places"),
    [
        ("cheesy1", "square", 1, 12),
        ("cheesy-blocks1", "hex", 5, 12),
        *(
            pytest.param(*case, marks=slow)
            for case in [
                ("simplex-multiplex", "square", 1, 12),
                ("simplex-duplex2", "hex", 1, 12),
                ("column-subconvex2", "square", 2, 12),
                ("column-duplex", "square", 1, 12),
                ("simplex-duplex2", "square", 30, 3),
                ("cheesy2", "square", 1000, 3),
                ("cheesy12", "square", 1, 4),
            ]
        ),
    ],
)
def test_they_are_derivatives_of_the_growth_constant(model, lattice, weight, places):
    """The mean and the variance are the first two derivatives of log growth by log weight."""
    step = Fraction(10**7 + 1, 10**7)
    asked = {"model": model, "lattice": lattice}
    weights = [weight / step, weight, weight * step]
    growths = [sdpoly.growth_constants(30, weight=w, **asked).growth for w in weights]
    assert min(map(len, growths)) > 22
    found = sdpoly.mean_and_variance("duplex", weight=weight, **asked)
    with context(precision=200):
        (below, at, above), h = (log(mpfr(x)) for x in growths), log(mpq(step))
        assert is_near(found.mean, (above - below) / (2 * h))
        assert is_near(found.variance, (above - 2 * at + below) / h**2)
    assert min(len(found.mean), len(found.variance)) >= 2 + places


def test_the_width_of_column_convex_polyominoes():
    """A column of k cells follows one of h in h + k - 1 ways. With x for each column, the series
    has its pole where the determinant of that step is 0."""

    def determinant(q, x):
        s0, s1, s2 = x * q / (1 - q), x * q / (1 - q) ** 2, x * q * (1 + q) / (1 - q) ** 3
        return (1 - s1 + s0) * (1 - s1) - s0 * (s2 - s1)

    def pole(x):
        low, high = mpfr("0.25"), mpfr("0.35")
        for _ in range(390):
            middle = (low + high) / 2
            low, high = (middle, high) if determinant(middle, x) > 0 else (low, middle)
        return low

    with context(precision=400):
        h = mpfr(10) ** -30
        below, at, above = (-log(pole(mpfr(2) ** (k * h))) for k in (-1, 0, 1))
        h *= log(2)
        right = [f"{x:.30f}" for x in ((above - below) / (2 * h), (above - 2 * at + below) / h**2)]
    assert sdpoly.mean_and_variance("width", 30, model="column-convex") == (*right, True)


@slow
@pytest.mark.parametrize("by", ["duplex", "width"])
@pytest.mark.parametrize("model", ["cheesy24", "column-subconvex24"])
def test_the_doubt_about_a_level_covers_its_effect(model, by):
    felt = levels.Budget(Subject(model=model), 200, by).estimate(24, 9)
    unfelt = levels.stand_in_for_means(Subject(model=model), 24, 5, by)
    assert felt.doubt < unfelt.doubt < 1
    for rough, fine in zip(unfelt.values, felt.values, strict=True):
        assert abs(rough / fine - 1) < unfelt.doubt


@slow
@pytest.mark.parametrize(("lattice", "by"), [("square", "duplex"), ("hex", "width")])
def test_the_stand_in_that_is_skipped_would_leave_no_digit(lattice, by):
    subject = Subject(model=f"simplex-duplex{levels.FELT_RUN}", lattice=lattice)
    assert levels.stand_in_for_means(subject, levels.FELT_RUN, 12, by).doubt > 0.5


@pytest.mark.parametrize(
    ("model", "denominator", "by"),
    [
        ("simplex-duplex42", 1, "width"),
        ("simplex-duplex30", 2, "duplex"),
        ("simplex-duplex30", 1, None),
        ("cheesy30", 1, "width"),
    ],
)
def test_a_stand_in_is_tried_wherever_it_may_give_a_digit(monkeypatch, model, denominator, by):
    found = Estimate((mpq(1),), mpq(0))
    monkeypatch.setattr(levels.Budget, "estimate", lambda *_, **__: UNSETTLED)
    for name in ("stand_in", "stand_in_for_means"):
        monkeypatch.setattr(levels, name, lambda *_: found)
    assert (
        levels.estimate_for(
            Subject(model=model, weights=Weights().having(DUPLEX, mpq(1, denominator))), 12, by
        )
        is found
    )


def test_a_stand_in_allows_for_two_derivatives_and_a_small_constant(monkeypatch):
    found = Estimate((mpq(1, 4), mpq(1, 50)), mpq(0))
    monkeypatch.setattr(levels.Budget, "estimate", lambda *_: found)
    monkeypatch.setattr(levels, "_measured_effect", lambda *_: mpq(1, 10**9))
    doubt = levels.stand_in_for_means(Subject(model="cheesy100"), 100, 12, "width").doubt
    assert doubt == mpq(100**2 * 50, 10**9)


@slow
def test_an_absurd_level_is_the_unbounded_model():
    models = "simplex-duplex1000000", "column-duplex"
    assert len({sdpoly.mean_and_variance("width", 6, model=model) for model in models}) == 1


def test_a_triangle_is_long_enough_to_feel_its_level(monkeypatch):
    degrees, count = [], counting.triangle
    monkeypatch.setattr(counting, "triangle", lambda r: degrees.append(r.degree) or count(r))
    sdpoly.mean_and_variance("duplex", 0, model="cheesy8")
    assert max(degrees) >= 64


@pytest.mark.parametrize(
    ("model", "lattice", "area"),
    [
        ("column-convex", "hex", 56),
        *(
            pytest.param(model, lattice, area - area // 6 * (lattice == "hex"), marks=slow)
            for lattice in ("square", "hex")
            for model, area in [
                *[("column-convex", 150), ("simplex-duplex", 120), ("simplex-multiplex", 120)],
                *[("simplex-duplex2", 84), ("simplex-duplex3", 58)],
            ]
        ),
    ],
)
def test_the_doubt_about_the_half_perimeter_covers_a_longer_triangle(model, lattice, area):
    subject = Subject(model=model, lattice=lattice)
    rows = counting.triangle(replace(subject, by="half-perimeter").up_to(area))
    best = means.from_rows(rows, subject, 40)
    assert best.doubt < 1e-2
    for n in range(levels.FEWEST_ROWS, area, 2):
        if (found := means.from_rows(rows[: n + 1], subject, 40)) is not UNSETTLED:
            for value, better in zip(found.values, best.values, strict=True):
                assert abs(better / value - 1) < found.doubt, n


def test_a_row_that_is_longer_than_the_triangle_is_weighed_whole():
    """The row (1 + y)^(2n) has mean n and variance n/2."""
    rows = [[mpz(comb(2 * n, k)) for k in range(2 * n + 1)] for n in range(50)]
    assert means.from_rows(rows, Subject(), 10).written(10) == ["1.0000000000", "0.5000000000"]


@slow
@pytest.mark.parametrize(
    ("lattice", "right"),
    [
        ("square", ("0.910519729913", "0.100602284929")),
        ("hex", ("1.723394975028", "0.354528945854")),
    ],
)
def test_twelve_places_of_the_half_perimeter(lattice, right):
    assert sdpoly.mean_and_variance("half-perimeter", lattice=lattice) == (*right, False)


def test_the_rows_by_half_perimeter_stay_within_their_memory(monkeypatch):
    degrees, count = [], counting.triangle
    monkeypatch.setattr(counting, "triangle", lambda r: degrees.append(r.degree) or count(r))
    monkeypatch.setattr(levels, "EDGES_MEMORY", 60 * 2**20)
    found = sdpoly.mean_and_variance("half-perimeter", 99, model="column-convex")
    assert degrees == [80, levels.most_terms(Subject(model="column-convex", by="half-perimeter"))]
    assert (found.mean[:8], len(found.mean) < 99) == ("0.897644", True)


@pytest.mark.parametrize("model", ["cheesy1", "column-duplex", "simplex-duplex4"])
def test_a_model_with_too_few_rows_is_refused_before_any_count(cli, monkeypatch, model):
    monkeypatch.delattr(counting, "triangle")
    result = cli(f"asymptotics --by half-perimeter column-convex {model}")
    assert result.refused(f"out of reach for {model}", "simplex-multiplex", "simplex-duplex3")


def test_an_estimate_is_labelled(cli):
    code, out, err = cli("asymptotics --by half-perimeter --digits 6 --model column-convex")
    rows = "half_perimeter_mean,0.897645\nhalf_perimeter_variance,0.114725\n"
    assert (code, out) == (0, f"quantity,value\n{rows}certified,false\nstatus,estimate\n")
    assert "estimates" in err
    assert "--prove" not in err


def test_each_model_gets_a_row_and_only_the_formula_certifies(cli):
    assert cli("asymptotics simplex-duplex simplex-duplex2 --by duplex --digits 4").out == (
        "model,duplex_mean,duplex_variance,certified\n"
        "simplex-duplex,0.0650,0.0303,true\n"
        "simplex-duplex2,0.0931,0.0454,false\n"
    )


def test_one_constant_alone(cli):
    line = "asymptotics --digits 4 --constant"
    assert cli(f"{line} width_variance --model column-convex").out == "0.1375\n"
    assert cli(f"{line} duplex_mean --model simplex-multiplex").out == "0.0687\n"


def test_with_no_duplex_column_the_constants_are_0():
    assert sdpoly.mean_and_variance("duplex", 2, model="cheesy3", weight=0) == (
        "0.00",
        "0.00",
        True,
    )


@pytest.mark.parametrize(
    ("line", "more"),
    [
        ("--by width cheesy1", "--prove"),
        ("--by half-perimeter column-convex", "--prove"),
        ("--by duplex simplex-duplex cheesy1", "--prove"),
        ("--constant duplex_mean cheesy1", "--prove"),
        ("--weight width=2", "--prove"),
    ],
)
def test_a_refusal_names_the_option_to_leave_out(cli, line, more):
    flags = " and ".join(word for word in more.split() if word.startswith("--"))
    assert cli(f"asymptotics --digits 2 {line} {more}").refused(f"leave out {flags}\n")
    assert cli(f"asymptotics --digits 2 {line}").code == 0


def test_an_unknown_statistic_is_refused():
    with pytest.raises(sdpoly.InputError, match="choose from duplex, width"):
        sdpoly.mean_and_variance("height")
