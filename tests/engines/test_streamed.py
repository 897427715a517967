"""Both streamed engines: every kind of request, the guard, and the functional equation."""

from fractions import Fraction

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly import counting
from sdpoly.engines.shared import modular_guard
from sdpoly.engines.shared.streamed import Job
from sdpoly.models.rules import LATTICES
from sdpoly.models.statistics import DUPLEX
from sdpoly.models.weights import Weights
from sdpoly.request import Request
from sdpoly.selftest import equations
from sdpoly.selftest.checks import EQUATIONS
from tests.depth import depths

METHODS = {
    "simplex-multiplex": ("multiplex", "transfer"),
    "simplex-duplex2": ("duplex2", "columns"),
}
models = pytest.mark.parametrize("model", METHODS)
lattices = pytest.mark.parametrize("lattice", LATTICES)


def both(function, degree, model, **asked):
    return [function(degree, model=model, method=x, **asked) for x in METHODS[model]]


@models
@given(
    st.integers(1, 28),
    st.sampled_from(list(LATTICES)),
    st.one_of(
        st.fixed_dictionaries({"weight": st.integers(-9, 9) | st.integers(-(10**30), 10**30)}),
        st.fixed_dictionaries({"duplex": st.integers(0, 8)}),
    ),
    st.sampled_from([None, 2, 1000, modular_guard.PRIME, 10**40]),
)
def test_any_request(model, degree, lattice, part, modulus):
    asked = {"lattice": lattice, "modulus": modulus, **part}
    found, right = both(sdpoly.coefficients, degree, model, **asked)
    assert found == right
    assert sdpoly.term(degree, model=model, method=METHODS[model][0], **asked) == right[-1]


@models
@lattices
@pytest.mark.parametrize("by", ["duplex", "width"])
@pytest.mark.parametrize("modulus", [None, 97])
@pytest.mark.sampled(3)
def test_triangles(model, lattice, by, modulus):
    found, right = both(sdpoly.triangle, 22, model, lattice=lattice, by=by, modulus=modulus)
    assert found == right


@models
@pytest.mark.parametrize("w", [Fraction(2, 3), Fraction(5, modular_guard.PRIME)])
def test_a_fractional_weight(model, w):
    own, other = METHODS[model]
    request = Request(20, model=model, method=own, weights=Weights().having(DUPLEX, mpq(w)))
    found, rows = counting.sequence(request), sdpoly.triangle(20, model=model, method=other)
    right = [sum(c * w**k for k, c in enumerate(row)) for row in rows]
    assert [Fraction(int(x), int(found[1])) for x in found] == right


@models
@pytest.mark.parametrize("options", ["", "--mod 1000", "--lattice hex --weight 5", "--by width"])
def test_the_guard_reaches_the_last_term(cli, monkeypatch, model, options):
    _, _, engine, _ = EQUATIONS[model]

    def spoilt(job, sweep=engine.sweep):
        for n, area in enumerate(sweep(job)):
            yield area._replace(total=area.total + (n == job.degree))

    monkeypatch.setattr(type(engine), "sweep", staticmethod(spoilt))
    line = f"coeffs -n 40 --model {model} --method {METHODS[model][0]} {options}"
    assert cli(line).refused("withheld", code=1)


@models
@depths("degree", 11, 24)
@pytest.mark.parametrize(("lattice", "s"), [("square", 0), ("hex", 1)])
@pytest.mark.parametrize("w", [1, -2])
def test_the_functional_equation(model, lattice, s, w, degree):
    _, sides, engine, _ = EQUATIONS[model]
    _, counts = both(sdpoly.coefficients, degree, model, lattice=lattice, weight=w)
    proposed = [*engine.sweep(Job(degree, s, Weights(w)))]

    def misprinted(B, q, t, *rest):
        left, right, G = sides(B, q, t, *rest)
        return left, right + q**degree * (t - 2) * (t - 3) * (t - 4), G

    assert equations.is_solved_with(sides, proposed, counts, w, s)
    assert not equations.is_solved_with(sides, proposed, [*counts[:-1], counts[-1] + 1], w, s)
    assert not equations.is_solved_with(misprinted, proposed, counts, w, s)
