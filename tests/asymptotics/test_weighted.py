"""Constants at a weight on any statistic: against exact values, and against longer runs."""

import json
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest
from gmpy2 import context, log, mpfr, mpq

import sdpoly
from sdpoly import counting
from sdpoly.asymptotics import trends
from sdpoly.asymptotics.estimates import estimate, means
from sdpoly.engines.shared.protocol import weighed
from sdpoly.models.statistics import STATISTICS
from sdpoly.models.weights import Weights
from sdpoly.request import Request, Subject
from sdpoly.runtime import progress

slow = pytest.mark.slow
CONVEX = {"model": "column-convex"}


def subject_at(name, weight, **family):
    return Subject(weights=Weights().having(STATISTICS[name], mpq(weight)), **family)


@pytest.mark.parametrize("lattice", ["square", "hex"])
def test_the_same_weight_on_every_edge_only_scales_the_growth(lattice):
    """The half-perimeter and the contacts add up to 2n or 3n. The amplitude must not change."""
    plain = sdpoly.growth_constants(20, lattice=lattice, **CONVEX)
    both = {"half-perimeter": "3/2", "contacts": "3/2"}
    found = sdpoly.growth_constants(9, weight=both, lattice=lattice, **CONVEX)
    growth = mpq(plain.growth) * mpq(3, 2) ** (2 + (lattice == "hex"))
    assert abs(mpq(found.growth) - growth) < mpq(1, 10**9)
    assert (found.amplitude, found.certified) == (f"{float(plain.amplitude):.9f}", False)


@pytest.mark.parametrize(("name", "weight"), [("width", 3), ("half-perimeter", 2)])
def test_the_amplitude_is_that_of_the_counts_though_the_first_is_not_1(name, weight):
    found = sdpoly.growth_constants(14, weight={name: weight})
    amplitude = sdpoly.term(70, weight={name: weight}) / mpq(found.growth) ** 70
    assert abs(amplitude - mpq(found.amplitude)) < 1e-10
    assert abs(mpq(sdpoly.ratios(70, 9, weight={name: weight})[-1].amplitude) - amplitude) < 1e-9


@pytest.mark.parametrize(
    ("by", "weights"),
    [
        ("contacts", {"contacts": Fraction(3, 2)}),
        ("width", {"contacts": Fraction(1, 2)}),
        ("width", {"width": Fraction(1, 3)}),
        pytest.param("half-perimeter", {"width": 2, "contacts": 2}, marks=slow),
    ],
    ids=str,
)
def test_the_means_are_derivatives_of_the_growth(by, weights):
    step, at = Fraction(1001, 1000), weights.get(by, 1)
    points = ({**weights, by: at * step**i} for i in (-1, 0, 1))
    growths = [sdpoly.growth_constants(13, weight=x, **CONVEX).growth for x in points]
    found = sdpoly.mean_and_variance(by, 6, weight=weights, **CONVEX)
    with context(precision=100):
        (below, middle, above), h = (log(mpfr(x)) for x in growths), log(mpq(step))
        assert abs((above - below) / (2 * h) - mpfr(found.mean)) < 1e-6
        assert abs((above - 2 * middle + below) / h**2 - mpfr(found.variance)) < 2e-6


def test_the_width_at_a_weight_on_the_duplex_columns_is_the_proved_one():
    subject = Subject(weights=Weights(mpq(1, 2)), by="width")
    found = means.from_rows(counting.triangle(subject.up_to(44)), subject, 9)
    assert (
        abs(found.values[0] / mpq(sdpoly.mean_and_variance("width", weight="1/2").mean) - 1)
        < found.doubt
        < 1e-3
    )


def covers(estimates):
    """Whether the doubt of each estimate that gives a digit covers the best of them."""
    best = min(estimates, key=lambda found: found.doubt)
    return all(
        abs(better / value - 1) <= found.doubt
        for found in estimates
        if found.doubt < 0.5
        for value, better in zip(found.values, best.values, strict=True)
    )


CROWDED = ["4", "9/2", "5", "21/4", "11/2", "23/4", "6", "13/2", "7", "8"]


@pytest.mark.parametrize(
    ("model", "lattice", "name", "weight", "longest"),
    [
        ("column-convex", "square", "contacts", "4", 110),
        *(
            pytest.param(*case, marks=slow)
            for case in [
                *(
                    ("column-convex", "square", "contacts", z, 320)
                    for z in ["1/10", "2", *CROWDED, "20"]
                ),
                *(
                    ("column-convex", "hex", "contacts", z, 260)
                    for z in ["1/10", "2", "5/2", "3", "4"]
                ),
                *(
                    ("simplex-duplex", "square", "contacts", z, 230)
                    for z in ["1/10", "3", *CROWDED[::2], "20"]
                ),
                *(
                    ("simplex-duplex", "hex", "half-perimeter", y, 160)
                    for y in ["1/3", "1/2", "20"]
                ),
                *(("simplex-duplex", "square", "width", x, 300) for x in ["1/1000", "1/10", "20"]),
            ]
        ),
    ],
)
def test_no_digit_of_the_growth_is_false_against_a_longer_run(
    model, lattice, name, weight, longest
):
    subject = subject_at(name, weight, model=model, lattice=lattice)
    a = counting.sequence(subject.up_to(longest))
    lengths = [*range(48, min(longest, 160), 9), *range(160, longest, 30), longest]
    assert covers([estimate.from_series(a[: n + 1], 12, subject.first_count) for n in lengths])


@cache
def by_contacts(area):
    return counting.triangle(Request(area, by="contacts", **CONVEX))


@slow
@pytest.mark.parametrize("weight", ["1/10", "2", "3", *CROWDED, "20"])
def test_no_digit_of_the_contacts_is_false_against_a_longer_triangle(weight):
    rows, subject = [*weighed(by_contacts(160), mpq(weight))], subject_at("contacts", weight)
    assert covers([means.from_rows(rows[: n + 1], subject, 12) for n in range(40, 161, 4)])


@pytest.mark.parametrize("weight", [6, 8, 20])
def test_collapsed_shapes_give_no_digit(weight):
    rows = [*weighed(by_contacts(72), weight)]
    assert estimate.from_series([*map(sum, rows)], 12).doubt > 0.5
    assert means.from_rows(rows, subject_at("contacts", weight), 12).doubt > 0.5


@slow
@pytest.mark.parametrize("more", ["", "--by contacts"])
@pytest.mark.parametrize("weight", [6, 8, 20])
def test_collapsed_shapes_are_refused(cli, weight, more):
    result = cli(f"asymptotics column-convex --weight contacts={weight} -q {more}")
    assert result.refused("no digit", "--weight nearer to 1")


def test_a_list_gives_a_row_for_each_model_and_weight(cli):
    line = "asymptotics column-convex cheesy1 --weight width=1,1/2 --weight 2 --digits 2 -q"
    assert cli(line).out.split() == [
        "model,weight_width,growth,amplitude,pole,certified",
        "column-convex,1,3.21,0.18,0.31,true",
        "column-convex,1/2,2.42,0.11,0.41,false",
        "cheesy1,1,3.53,0.11,0.28,false",
        "cheesy1,1/2,2.78,0.05,0.36,false",
    ]
    document = json.loads(cli(f"{line} -f json").out)
    assert (document["weight"], "weight_width" in document) == ("2", False)
    assert document["models"][1]["weight_width"] == "1/2"


def test_a_list_on_the_duplex_columns_with_a_statistic(cli):
    lines = cli("asymptotics --weight 0,1 --by width --digits 3").out.split()
    assert lines[:2] == [
        "model,weight,width_mean,width_variance,certified",
        "simplex-duplex,0,0.453,0.137,true",
    ]


def test_each_part_of_a_narrow_table_says_its_weight(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "50")
    out = cli("asymptotics --weight 1,2 -f table").out
    assert out.count("model") == out.count("weight") > 1


def test_one_bar_shows_the_whole_list(cli, monkeypatch):
    plans = []
    monkeypatch.setattr(
        progress.Meter,
        "start",
        lambda self, plan, start=progress.Meter.start: (plans.append(plan), start(self, plan)),
    )
    cli("asymptotics --weight 1,2,3 --digits 2")
    assert [len(plan) for plan in plans if plan] == [3]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--weight contacts=1,2 --weight width=1,2", "a list for only one"),
        ("--weight contacts=1,,2", "a number from 0"),
        ("--weight contacts=0", "no large polyomino"),
        ("--weight contacts=2 --poles 3", "only be estimated"),
        ("--weight contacts=2 --constant growth -f list", "only be estimated"),
        ("--weight 1,2 --ratios 9", "for one model and weight"),
        ("--weight contacts=2 cheesy1", "choose from simplex-duplex, column-convex"),
        ("--weight contacts=1,2 simplex-duplex30", "at contacts=2: the estimate needs"),
        ("--weight contacts=2 --by width column-duplex", "out of reach for column-duplex"),
    ],
)
def test_what_cannot_be_had_is_refused_before_any_count(cli, monkeypatch, line, words):
    for name in ("sequence", "triangle"):
        monkeypatch.delattr(counting, name)
    assert cli(f"asymptotics {line}").refused(words)


def test_the_specific_heat_is_the_variance_for_each_cell():
    curves, rows = trends.heat(Request(13)), sdpoly.triangle(13, by="contacts")
    assert list(curves) == [3, 6, 13]
    for i in (0, 200, 400):
        z = mpq(trends.HEAT_WEIGHTS[i])
        variance = means.of_row([count * z**k for k, count in enumerate(rows[6])])[1]
        assert curves[6][i] == pytest.approx(float(variance) / 6)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("heat 12", "weight of a contact"),
        ("contacts 9 --lattice hex", "contacts $k$"),
        ("width 9 --weight contacts=3/2", "contacts weight 3/2"),
    ],
)
def test_a_plot_names_what_it_shows(cli, line, words):
    assert cli(f"plot {line} -o a.svg").code == 0
    assert words in Path("a.svg").read_text(encoding="utf-8")
