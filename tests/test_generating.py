"""`sdpoly gf`, and the counts that are expanded from its fractions."""

import json
import shutil
import subprocess
from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly import counting
from sdpoly.engines.columns import engine as columns
from sdpoly.engines.columns.offsets import Column, offsets
from sdpoly.engines.formula import engine as formula
from sdpoly.engines.shared import modular_guard, rational
from sdpoly.engines.shared.rational import Rational
from sdpoly.models.rules import LATTICES
from sdpoly.models.statistics import DUPLEX
from sdpoly.models.weights import Weights
from sdpoly.request import Request, Subject
from sdpoly.series.fitting import fit_fraction
from tests.depth import depths

slow = pytest.mark.slow


def expanded(P, Q, degree):
    a = []
    for n in range(degree + 1):
        earlier = sum(c * a[n - i] for i, c in enumerate(Q[1 : n + 1], 1))
        a.append((P[n] if n < len(P) else 0) - earlier)
    return a


def test_corollary_1_in_each_format(cli, tmp_path):
    line = "gf --model column-convex"
    assert cli(line).out == "(q - 3*q^2 + 3*q^3 - q^4)/(1 - 5*q + 7*q^2 - 4*q^3)\n"
    latex = "\\frac{q - 3q^{2} + 3q^{3} - q^{4}}{1 - 5q + 7q^{2} - 4q^{3}}\n"
    assert cli(f"{line} -f latex").out == latex
    assert cli(f"{line} -o g.tex").code == 0
    assert (tmp_path / "g.tex").read_text() == latex
    found = json.loads(cli(f"{line} -f json").out)
    assert found["numerator"] == ["0", "1", "-3", "3", "-1"]
    assert found["denominator"] == ["1", "-5", "7", "-4"]
    assert (found["signature"], found["valid_from"]) == (["5", "-7", "4"], 5)
    for same in ("--duplex 0", "--model column-duplex --weight 0"):
        assert cli(f"gf {same}").out == cli(line).out


def test_the_signature_of_a167011(cli):
    found = json.loads(cli("gf --model cheesy-blocks1 --lattice hex -f json").out)
    assert found["signature"] == ["9", "-27", "32", "-13", "3", "1"]


@pytest.mark.parametrize(
    ("asked", "degree"),
    [
        ({"model": "cheesy1"}, 10),
        ({"model": "cheesy2", "lattice": "hex"}, 11),
        ({"model": "cheesy-blocks1"}, 15),
        ({"model": "cheesy1", "weight": -7}, 10),
        ({"model": "cheesy1", "lattice": "hex", "duplex": 2}, 12),
        ({"duplex": 1}, 12),
        ({"duplex": 4}, 80),
        pytest.param({"model": "cheesy4"}, 100, marks=slow),
        pytest.param({"model": "cheesy4", "lattice": "hex"}, 57, marks=slow),
        pytest.param({"model": "cheesy-blocks3"}, 103, marks=slow),
        pytest.param({"model": "cheesy-blocks4", "lattice": "hex"}, 114, marks=slow),
    ],
)
@pytest.mark.sampled(4)
def test_a_fraction_holds_past_the_terms_that_proved_it(asked, degree):
    P, Q = sdpoly.generating_function(**asked)
    assert (len(Q) - 1, Q[0], type(Q[0])) == (degree, 1, int)
    engine = columns.ENGINE if "model" in asked else formula.ENGINE
    others = {name: value for name, value in asked.items() if name != "weight"}
    subject = Subject(weights=Weights(asked.get("weight", 1)), **others)
    bound = engine.degree_bound(subject)
    assert bound >= max(len(P), len(Q))
    assert expanded(P, Q, 2 * bound) == engine.sequence(subject.up_to(2 * bound))


@pytest.mark.parametrize(
    ("asked", "bound"),
    [
        ({"model": "cheesy1"}, 7 * 8),
        ({"model": "cheesy-blocks4"}, 56 * 14),
        ({"model": "cheesy2", "duplex": 3}, 13 * 10 * 4),
        ({"model": "column-subconvex1"}, None),
        ({"model": "simplex-duplex2"}, None),
    ],
)
def test_the_bound_is_the_one_that_is_derived(asked, bound):
    assert columns.ENGINE.degree_bound(Subject(**asked)) == bound


@pytest.mark.parametrize("lattice", LATTICES)
@pytest.mark.parametrize("model", ["cheesy2", "cheesy-blocks2"])
def test_the_ways_are_affine_in_the_old_lengths_past_the_gaps(model, lattice):
    """The bound rests on this. Past T, one more cell adds the same to either old component."""
    family, T = Subject(model=model, lattice=lattice).family, 3
    kinds = [False, True][: 1 + ("blocks" in model)]
    lengths = list(product(range(1, 7), (1, 2), (1, 2, 3, 6), kinds))
    for new in [*map(Column, range(1, 7)), *(Column(*x) for x in lengths)]:
        for g, b, is_apart in product((1, 2), (1, 2, 5), kinds):
            ways = [len(offsets(family, Column(a, g, b, is_apart), new)) for a in (T, T + 1, T + 5)]
            assert ways[2] - ways[0] == 5 * (ways[1] - ways[0])


class Late(columns.Columns):
    """Its counts are those of 1/(1 - q), up to an area, and 2 from there on."""

    def __init__(self, area):
        self.area = area

    def degree_bound(self, request):
        return 30

    def sequence(self, request):
        return [mpz(1 + (n >= self.area)) for n in range(request.degree + 1)]


def test_a_fraction_that_only_fits_the_first_terms_is_never_printed():
    assert Rational(Late(30)).fraction(Subject()) == ([1, *[0] * 29, 1], [1, -1])
    with pytest.raises(sdpoly.CheckError, match="proved bound"):
        Rational(Late(40)).fraction(Subject())


@given(*[st.lists(st.integers(-(10**25), 10**25) | st.integers(-3, 3), max_size=5)] * 2)
def test_fitting_finds_a_fraction_in_lowest_terms(P, tail):
    a = expanded(P, [1, *tail], 40)
    top, bottom = fit_fraction([*map(mpz, a[:16])], 6)
    assert expanded(top, bottom, 40) == a
    assert len(bottom) <= 1 + len(tail)


@pytest.mark.parametrize("modulus", [None, 1000])
@pytest.mark.parametrize("asked", [{}, {"weights": Weights(-3)}, {"duplex": 1}])
@depths("degree", 100, 300)
def test_counts_from_the_fraction(asked, modulus, degree):
    request = Request(degree, model="cheesy1", modulus=modulus, **asked)
    route = Rational(columns.ENGINE)
    right = columns.ENGINE.sequence(request)
    assert (route.sequence(request), route.term(request)) == (right, right[-1])


def test_the_fraction_is_used_where_it_is_cheaper():
    routes = [
        counting.choosing._cheapest(Request(n, model="cheesy-blocks2"))[1] for n in (50, 20_000)
    ]
    assert [type(route) for route in routes] == [columns.Columns, Rational]


@pytest.mark.skipif(not shutil.which("gp"), reason="PARI/GP is not installed")
def test_pari_reads_it(cli):
    G = cli("gf --model cheesy2").out.strip()
    script = f"G = {G}; print(Vec(G + O(q^41))); print(poldegree(denominator(G)))"
    out = subprocess.check_output(["gp", "-q", "-f"], input=script, text=True)
    assert out == f"{sdpoly.coefficients(40, model='cheesy2')[1:]}\n28\n"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("gf", "not known to be rational; these are: column-convex"),
        ("gf --model column-subconvex1", "not known to be rational"),
        ("gf --model simplex-duplex2 --duplex 2", "not known to be rational"),
        ("gf --model cheesy100", "the largest level that fits is"),
        (f"gf --model cheesy{10**30}", "the largest level that fits is"),
        ("gf --duplex 100000", "the largest --duplex that fits is"),
        ("gf --size half-perimeter", "by area"),
        ("asymptotics --size half-perimeter", "no growth constant"),
        ("asymptotics --size half-perimeter --model column-convex", "branch point"),
        ("plot ratios --size half-perimeter -o r.png", "no growth constant"),
        ("show --area 5 --size half-perimeter", "by area"),
    ],
)
def test_refusals(cli, line, words):
    assert cli(line).refused(words)


def test_a_fractional_weight_does_not_take_the_fraction():
    """Its counts come times a power of the denominator, which depends on the degree."""
    routes = [
        counting.choosing._cheapest(
            Request(2000, model="cheesy1", weights=Weights().having(DUPLEX, mpq(1, b)))
        )
        for b in (1, 2)
    ]
    assert [type(route) for _, route, _ in routes] == [Rational, columns.Columns]


@pytest.mark.parametrize("modulus", [None, 1000])
def test_a_single_term_of_a_fraction_is_guarded(monkeypatch, modulus):
    def faulty(P, Q, n, coefficient=rational.coefficient):
        return coefficient(P, Q, n) + (P.modulus != modular_guard.PRIME)

    monkeypatch.setattr(rational, "coefficient", faulty)
    with pytest.raises(sdpoly.CheckError):
        Rational(columns.ENGINE).term(Request(50, model="cheesy1", modulus=modulus, task="term"))


def test_the_recurrence_of_column_convex_polyominoes(cli):
    line = "a(n) = 5*a(n-1) - 7*a(n-2) + 4*a(n-3) for n >= 5\n"
    assert cli("gf --model column-convex -f recurrence") == (0, line, "")


@pytest.mark.parametrize(
    "asked",
    [
        *({"model": "cheesy1", "weight": w} for w in (1, -1, -2)),
        {"model": "cheesy-blocks1", "lattice": "hex", "weight": -3},
        {"duplex": 2},
    ],
    ids=str,
)
def test_a_recurrence_holds_from_its_bound_and_not_before(cli, asked):
    options = " ".join(f"--{name} {value}" for name, value in asked.items())
    line = cli(f"gf -f recurrence {options}").out.removeprefix("a(n) = ")
    formula, bound = line.split(" for n >= ")
    counts = sdpoly.coefficients(int(bound) + 30, method="columns", **asked)

    def holds(n):
        return counts[n] == eval(formula, {"n": n, "a": lambda m: counts[max(m, 0)]})

    assert [holds(n) for n in range(int(bound) - 1, len(counts))] == [False] + [True] * 31
    assert int(bound) == json.loads(cli(f"gf -f json {options}").out)["valid_from"]


FAR, MODULUS = 10**18, 10**9 + 7


def far_term(P, Q, n):
    """Return [qⁿ] P/Q modulo MODULUS, by powers of q modulo the recurrence's polynomial."""
    order = max(len(P), len(Q))
    Q = [*Q, *[0] * (order + 1 - len(Q))]

    def times(a, b):
        c = [0] * (2 * order)
        for (i, x), (j, y) in product(enumerate(a), enumerate(b)):
            c[i + j] += x * y
        for i in reversed(range(order, 2 * order)):
            for j in range(1, order + 1):
                c[i - j] -= c[i] % MODULUS * Q[j]
        return [x % MODULUS for x in c[:order]]

    power = [1]
    for bit in f"{n:b}":
        power = times(power, [0, *power] if bit == "1" else power)
    return sum(x * a for x, a in zip(power, expanded(P, Q, order), strict=False)) % MODULUS


@pytest.mark.parametrize(
    "asked",
    [
        *({"model": model, "weight": 0} for model in ("simplex-duplex2", "simplex-multiplex")),
        *({"model": model, "duplex": 0} for model in ("column-duplex", "column-subconvex9")),
        *({"model": model, "duplex": 1} for model in ("simplex-duplex2", "column-duplex")),
        pytest.param({"model": "column-subconvex1", "duplex": 1}, marks=pytest.mark.slow),
        {"model": "cheesy1000", "weight": 0, "lattice": "hex"},
        {"model": "cheesy1", "weight": 3},
        {"model": "column-convex", "duplex": 2},
        {"duplex": 2},
    ],
    ids=str,
)
def test_every_series_that_gf_prints_has_its_far_terms(asked):
    right = far_term(*sdpoly.generating_function(**asked), FAR)
    assert sdpoly.term(FAR, modulus=MODULUS, **asked) == right


def test_a_weight_that_the_modulus_divides_is_zero():
    convex = sdpoly.term(FAR, modulus=7, model="column-convex")
    assert sdpoly.term(FAR, modulus=7, weight=14, model="column-duplex") == convex


def test_a_named_engine_counts_the_model_that_was_named():
    named = Request(9, model="simplex-duplex2", weights=Weights(0), method="duplex2")
    assert counting.choosing._as_counted(named) == named
    assert counting.choosing._as_counted(replace(named, method="formula")).model == "column-convex"


@pytest.mark.parametrize("name", ["t.xlsx", "t.tex"])
@pytest.mark.parametrize("area", [10**15 - 1, 10**16 + 1, 10**18])
def test_a_far_area_is_exact_and_is_read_back(cli, name, area):
    options = "--mod 1000003 --model column-convex"
    assert cli(f"term {area} {options} -o {name}").code == 0
    assert cli(f"verify {name} --strict {options}").out.endswith(f"area {area} to {area})\n")


@pytest.mark.parametrize("digits", [31, 5000])
def test_a_long_offset_is_exact(cli, digits):
    assert cli(f"coeffs 2 -f bfile --offset 10^{digits} -o b").code == 0
    assert Path("b").read_text() == f"1{'0' * digits} 1\n1{'0' * (digits - 1)}1 2\n"
    assert cli(f"verify b --input-format bfile --offset 10^{digits}").code == 0
