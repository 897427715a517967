"""A weight on any statistic, alone and together, against the definitions on sets of cells."""

import json
import re
from collections import Counter
from functools import cache
from math import prod

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly import counting, engines
from sdpoly.engines.transfer import counts, sweep
from sdpoly.models.rules import LATTICES
from sdpoly.models.statistics import STATISTICS
from sdpoly.models.weights import Weights
from sdpoly.request import Request, Subject
from tests.depth import depths, examples
from tests.oracles import definitions

MODELS = ["simplex-duplex", "column-convex", "simplex-multiplex", "simplex-duplex2", "cheesy1"]
LAST = {"square": 7, "hex": 6}  # areas

families = st.tuples(st.sampled_from(MODELS), st.sampled_from([*LATTICES]))
whole = st.sampled_from([-(10**20), -3, -1, 0, 2, 3, 7, 12, 10**20])
moduli = st.sampled_from([None, None, 2, 7, 12, 10**30])


def some(weights):
    return st.dictionaries(st.sampled_from([*STATISTICS]), weights, min_size=1)


@cache
def census(model, lattice):
    """Count the polyominoes by their area and their four statistics."""
    shapes = (p for n in range(1, LAST[lattice] + 1) for p in definitions.polyominoes(n, lattice))
    return Counter(
        (
            len(p),
            definitions.duplex_columns(p),
            max(p)[0] + 1,
            definitions.perimeter(p, lattice) // 2,
            definitions.contacts(p, lattice),
        )
        for p in shapes
        if definitions.belongs(p, model, lattice)
    )


def defined(family, weights, by, size="area"):
    """Add up the weights of the polyominoes, by their size and one statistic."""
    found = Counter()
    for (area, *values), count in census(*family).items():
        named = dict(zip(STATISTICS, values, strict=True))
        weight = prod(w ** named[name] for name, w in weights.items())
        found[named.get(size, area), named[by]] += count * weight
    return found


def methods(family, weights, **more):
    named = Weights(*(weights.get(name, 1) for name in STATISTICS))
    subject = Subject(model=family[0], lattice=family[1], weights=named, **more)
    return ["auto", *(name for name, _ in engines.able(subject))]


def reduced(x, modulus):
    return x % modulus if modulus else x


@examples(4)
@given(families, some(whole), moduli, st.sampled_from([None, None, 0, 1, 2]))
def test_a_sequence(family, weights, modulus, duplex):
    entries, last = defined(family, weights, "duplex"), LAST[family[1]]
    ks = range(4) if duplex is None else [duplex]
    right = [reduced(sum(entries[n, k] for k in ks), modulus) for n in range(last + 1)]
    asked = {"weight": weights, "modulus": modulus, "duplex": duplex, "lattice": family[1]}
    for method in methods(family, weights, duplex=duplex):
        assert sdpoly.coefficients(last, model=family[0], method=method, **asked) == right, method
        assert sdpoly.term(last, model=family[0], method=method, **asked) == right[-1], method


@examples(4)
@given(families, some(whole), moduli, st.sampled_from([*STATISTICS]))
def test_a_triangle(family, weights, modulus, by):
    right = {place: reduced(x, modulus) for place, x in defined(family, weights, by).items()}
    asked = {"weight": weights, "modulus": modulus, "by": by, "lattice": family[1]}
    found = [
        sdpoly.triangle(LAST[family[1]], model=family[0], method=method, **asked)
        for method in methods(family, weights, by=by)
    ]
    assert all(rows == found[0] for rows in found)  # and so the rows have the same lengths
    entries = {(n, k): x for n, row in enumerate(found[0]) for k, x in enumerate(row) if x}
    assert entries == {place: x for place, x in right.items() if x}


def test_residues_keep_the_length_of_a_row():
    rows = sdpoly.triangle(5, by="width", weight={"contacts": 7}, modulus=7)
    assert rows[5] == [0] * 6


@given(families, some(whole), st.sampled_from(["duplex", "width", "contacts"]))
def test_by_half_perimeter(family, weights, by):
    last = {"square": 5, "hex": 8}[family[1]]  # which no larger area has
    right = {at: x for at, x in defined(family, weights, by, "half-perimeter").items() if x}
    asked = {"weight": weights, "by": by, "size": "half-perimeter", "lattice": family[1]}
    for method in methods(family, weights, by=by, size="half-perimeter"):
        rows = sdpoly.triangle(last, model=family[0], method=method, **asked)
        entries = {(n, k): x for n, row in enumerate(rows) for k, x in enumerate(row) if x}
        assert entries == {(n, k): x for (n, k), x in right.items() if n <= last}


@examples(3)
@given(
    families,
    some(st.sampled_from([mpq(1, 2), mpq(2, 3), mpq(7, 4), 6])),
    st.sampled_from([*STATISTICS]),
)
def test_fractions_come_times_one_integer(family, weights, by):
    named, last = Weights(*(weights.get(name, 1) for name in STATISTICS)), LAST[family[1]]
    right, asked = defined(family, weights, by), {"model": family[0], "lattice": family[1]}
    for method in methods(family, weights):
        request = Request(last, weights=named, method=method, **asked)
        a = counting.sequence(request)
        totals = [sum(x for (n, _), x in right.items() if n == area) for area in range(last + 1)]
        assert [mpq(x, a[1]) * request.first_count for x in a] == totals, method
    for method in methods(family, weights, by=by):
        rows = counting.triangle(Request(last, weights=named, method=method, by=by, **asked))
        scale = request.first_count / mpq(sum(rows[1]))
        found = {(n, k): x * scale for n, row in enumerate(rows) for k, x in enumerate(row) if x}
        assert found == dict(right), method


@depths("area", 24, 60)
@pytest.mark.parametrize("lattice", LATTICES)
@pytest.mark.parametrize("by", STATISTICS)
def test_against_the_triangle_summed_by_hand(lattice, by, area):
    rows = sdpoly.triangle(area, by=by, lattice=lattice)
    for w, modulus in ((2, None), (-5, None), (10**9, 1009)):
        right = [reduced(sum(x * w**k for k, x in enumerate(row)), modulus) for row in rows]
        for method in methods(("simplex-duplex", lattice), {by: w})[:-1]:
            asked = {"weight": {by: w}, "lattice": lattice, "modulus": modulus, "method": method}
            assert sdpoly.coefficients(area, **asked) == right


@pytest.mark.parametrize("model", ["simplex-multiplex", "simplex-duplex2", "simplex-duplex3"])
def test_a_fraction_on_the_width_stays_exact_at_larger_areas(model):
    weights, found = Weights(mpq(3, 2), mpq(2, 9)), set()
    for method in methods((model, "square"), {"width": 2})[1:-1]:
        a = counting.sequence(Request(18, model=model, weights=weights, method=method))
        found.add(tuple(mpq(x, a[1]) for x in a))
    assert len(found) == 1


@pytest.mark.parametrize("weights", [{"contacts": -1}, {"half-perimeter": -1, "contacts": 3}])
def test_slots_that_cancel_are_bounded_by_their_sizes(monkeypatch, weights):
    right = sdpoly.coefficients(22, weight=weights)
    for width in range(6, 30, 3):
        monkeypatch.setattr(counts, "likely_width", lambda *_, width=width: width)
        assert sdpoly.coefficients(22, weight=weights) == right


@pytest.mark.parametrize("weight", [3, -3])
def test_a_slot_that_overflows_is_caught(cli, monkeypatch, weight):
    monkeypatch.setattr(counts, "likely_width", lambda *_: 20)
    monkeypatch.setattr(sweep, "_fits", lambda bound, width: True)
    assert cli(f"coeffs 30 --weight contacts={weight}").refused("do not add up", code=1)


def test_a_triangle_whose_totals_cancel_gets_wide_slots():
    weights = {"duplex": -1, "width": -2, "contacts": 2}
    rows = sdpoly.triangle(16, by="half-perimeter", weight=weights)
    assert [*map(sum, rows)] == sdpoly.coefficients(16, weight=weights)
    assert max(map(abs, rows[-1])) > 50 * max(abs(sum(row)) for row in rows)


def test_the_forms_of_the_option(cli):
    assert cli("coeffs 5 --weight contacts=2 -f list").out == "1, 4, 24, 160, 1136\n"
    assert cli("coeffs 9 --weight Duplex=3") == cli("coeffs 9 --weight 3")
    assert cli("coeffs 2 --by contacts -f polynomial").out == "q + 2*q^2*z\n"
    assert cli("coeffs 2 --by contacts --grid").out == "area,k=0,k=1\n1,1,\n2,0,2\n"
    line = "term 1 --weight half_perimeter=3 --weight width=5 --weight 2 -f json"
    document = json.loads(cli(line).out)
    said = {"weight": "2", "weight_width": "5", "weight_half_perimeter": "3"}
    assert (said.items() <= document.items(), document["coefficients"][0]["count"]) == (True, "45")


def test_only_the_same_statistic_twice_is_warned_of(cli):
    assert cli("coeffs 3 --weight width=2 --weight contacts=3").err == ""
    assert "only the last, 'width=3'" in cli("coeffs 3 --weight width=2 --weight width=3").err


def test_a_fraction_with_a_weight_on_its_own_columns():
    top, bottom = sdpoly.generating_function(duplex=1)
    assert sdpoly.generating_function(duplex=1, weight=-3) == ([-3 * x for x in top], bottom)
    assert sdpoly.generating_function(duplex=1, weight=0) == ([0], [1])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("coeffs --weight height=2", "choose from duplex, width"),
        ("coeffs --weight contacts=1/2", "asymptotics --weight"),
        ("coeffs --weight contacts=2 --method formula", "use --method transfer"),
        ("coeffs 200 --weight contacts=1e3000", "the largest degree that fits"),
        ("coeffs 2000 --by duplex --weight 1e90000", "the largest degree that fits"),
        ("gf --model cheesy1 --weight width=2", "no weight but on duplex"),
    ],
)
def test_refusals(cli, line, words):
    assert cli(line).refused(words)


def test_what_no_engine_reaches_is_refused_with_models_that_do(cli):
    result = cli("coeffs 21 --weight contacts=2 --model column-duplex")
    assert result.refused("limit of 18", "simplex-duplex4")
    for model in re.search(r"further: (.*)", result.err)[1].split(", "):
        assert counting.cost(Request(21, model=model, weights=Weights(contacts=2))).seconds < 60


@pytest.mark.parametrize("options", ["--by duplex --weight 1e300", "--duplex 20 --weight 1e20000"])
def test_a_weight_that_needs_no_engine_is_still_refused_if_it_needs_the_memory(cli, options):
    assert cli(f"coeffs 400 {options} --memory 100M").refused("memory")
