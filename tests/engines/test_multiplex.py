"""The multiplex engine against the transfer engine, its guard, and its functional equation."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly import counting
from sdpoly.engines import twin
from sdpoly.engines.multiplex import equation, sweep
from sdpoly.models import LATTICES
from sdpoly.request import Request
from tests.depth import depths

MODEL = "simplex-multiplex"
lattices = pytest.mark.parametrize("lattice", LATTICES)


def both(function, degree, **asked):
    return [function(degree, model=MODEL, method=x, **asked) for x in ("multiplex", "transfer")]


@depths("degree", 70, 250)
@lattices
def test_totals(lattice, degree):
    found, right = both(sdpoly.coefficients, degree, lattice=lattice)
    assert found == right


@given(
    st.integers(1, 28),
    st.sampled_from(list(LATTICES)),
    st.one_of(
        st.fixed_dictionaries({"weight": st.integers(-9, 9) | st.integers(-(10**30), 10**30)}),
        st.fixed_dictionaries({"duplex": st.integers(0, 8)}),
    ),
    st.sampled_from([None, 2, 1000, twin.PRIME, 10**40]),
)
def test_any_request(degree, lattice, part, modulus):
    found, right = both(sdpoly.coefficients, degree, lattice=lattice, modulus=modulus, **part)
    assert found == right
    asked = {"model": MODEL, "method": "multiplex", "lattice": lattice, "modulus": modulus}
    assert sdpoly.term(degree, **asked, **part) == right[-1]


@lattices
@pytest.mark.parametrize("by", ["duplex", "width"])
@pytest.mark.parametrize("modulus", [None, 97])
def test_triangles(lattice, by, modulus):
    found, right = both(sdpoly.triangle, 22, lattice=lattice, by=by, modulus=modulus)
    assert found == right


@pytest.mark.parametrize("w", [Fraction(2, 3), Fraction(5, twin.PRIME)])
def test_a_fractional_weight(w):
    request = Request(20, MODEL, method="multiplex", weight=w.numerator, denominator=w.denominator)
    found, rows = counting.sequence(request), sdpoly.triangle(20, model=MODEL, method="transfer")
    right = [sum(c * w**k for k, c in enumerate(row)) for row in rows]
    assert [Fraction(int(x), int(found[1])) for x in found] == right


def test_it_is_chosen_for_counts_and_never_for_drawings():
    assert counting._choice(Request(400, MODEL))[0].method == "multiplex"
    assert counting._choice(Request(40, MODEL, task="shapes"))[0].method == "transfer"


@pytest.mark.parametrize("options", ["", "--mod 1000", "--lattice hex --weight 5"])
def test_the_guard_reaches_the_last_term(cli, monkeypatch, options):
    def spoilt(degree, *rest):
        for n, (count, ends) in enumerate(sweep.sweep(degree, *rest)):
            yield count + (n == degree), ends

    monkeypatch.setattr("sdpoly.engines.multiplex.engine.sweep", spoilt)
    line = f"coeffs -n 40 --model {MODEL} --method multiplex {options}"
    assert cli(line).refused("withheld", code=1)


def test_the_guard_sees_a_slot_that_is_too_narrow(cli, monkeypatch):
    for name in ("pack", "unpack"):

        def narrow(x, width, real=getattr(sweep, name)):  # noqa: B008
            width = width - 12 if width > 70 else width
            return real([c % 2**width for c in x] if isinstance(x, list) else x, width)

        monkeypatch.setattr(sweep, name, narrow)
    assert cli(f"coeffs -n 90 --model {MODEL} --method multiplex").refused("withheld", code=1)


@depths("degree", 11, 24)
@pytest.mark.parametrize(("lattice", "s"), [("square", 0), ("hex", 1)])
@pytest.mark.parametrize("w", [1, -2])
def test_the_functional_equation(monkeypatch, lattice, s, w, degree):
    counts = sdpoly.coefficients(degree, model=MODEL, method="transfer", lattice=lattice, weight=w)
    assert equation.is_solved_with(counts, w, s)
    assert not equation.is_solved_with([*counts[:-1], counts[-1] + 1], w, s)

    def misprinted(A, q, t, *rest, sides=equation.sides):
        left, right, G = sides(A, q, t, *rest)
        return left, right + q**degree * t * (t - 1) * (t - 2), G

    monkeypatch.setattr(equation, "sides", misprinted)
    assert not equation.is_solved_with(counts, w, s)
