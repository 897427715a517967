"""Proved places from the fraction of a rational series."""

import pytest
from gmpy2 import mpq, mpz

import sdpoly
from sdpoly.asymptotics.intervals import Precision, Undecided
from sdpoly.asymptotics.renewal import constants, fraction
from sdpoly.request import Subject
from tests.asymptotics.helpers import ends, request_of

slow = pytest.mark.slow
Q = [mpz(1), mpz(-5), mpz(6)]  # (1 - 2q)(1 - 3q)


@pytest.mark.parametrize(
    ("model", "lattice", "weight"),
    [
        ("cheesy1", "square", "2/3"),
        ("cheesy-blocks1", "hex", 1),
        *(
            pytest.param(f"{stem}{level}", lattice, 1, marks=slow)
            for stem in ("cheesy", "cheesy-blocks")
            for level in (2, 3)
            for lattice in ("square", "hex")
        ),
    ],
)
def test_a_thousand_places_lie_within_the_renewal_proofs(model, lattice, weight):
    request = request_of(model, lattice, weight)
    fine, rough = (
        route.prove(request, places, lambda *both: [*map(ends, both)])
        for route, places in ((fraction, 1000), (constants, 12))
    )
    for (low, high), (least, most) in zip(fine, rough, strict=True):
        assert least < low < high < min(most, low + mpq(1, 10**1000))


def test_the_estimate_of_a_rational_series_has_the_same_places():
    found, estimated = (
        sdpoly.growth_constants(300, model="cheesy1", prove=x) for x in (True, False)
    )
    assert (found.certified, found.growth) == (True, estimated.growth)
    assert found.amplitude == estimated.amplitude


@pytest.mark.parametrize(
    ("model", "places", "is_taken"),
    [("cheesy2", 100, True), ("cheesy-blocks5", 25, False), ("cheesy40", 100, False)],
)
def test_the_cheaper_route_is_taken(model, places, is_taken):
    assert bool(fraction._cheaper_route(Subject(model=model), places)) == is_taken


@pytest.mark.parametrize(("high", "right"), [("0.41", True), ("0.42", False), ("0.6", False)])
def test_monotonic_means_that_the_slope_keeps_its_sign(high, right):
    assert fraction.is_monotonic(Q, mpq("0.3"), mpq(high)) == right  # Q′ is 0 at 5/12


@pytest.mark.parametrize("sign", [1, -1])
def test_a_term_of_either_sign_can_turn_the_slope(sign):
    cubic = [mpz(0), mpz(3), mpz(0), mpz(sign)]  # with the minus, its slope is 0 at ±1
    assert fraction.is_monotonic(cubic, mpq(-9, 10), mpq(9, 10))
    assert not fraction.is_monotonic(cubic, mpq(-2), mpq(2))


def test_a_zero_below_the_proved_interval_is_refused(monkeypatch):
    monkeypatch.setattr(fraction, "_newton", lambda *_: mpq(1, 3))
    with pytest.raises(Undecided):
        fraction.pole(Precision(200), [mpz(1)], Q, (mpq("0.45"), mpq("0.55")), 100)


def test_no_zero_is_taken_where_there_may_be_two(monkeypatch):
    monkeypatch.setattr(fraction, "is_monotonic", lambda *_: False)
    with pytest.raises(sdpoly.LimitError, match="no proof"):
        sdpoly.growth_constants(100, model="cheesy1", prove=True)


def test_the_pole_and_the_amplitude_by_hand():
    found = fraction.pole(Precision(200), [mpz(0), mpz(1)], Q, (mpq("0.3"), mpq("0.35")), 100)
    for (low, high), right in zip(map(ends, found), (mpq(1, 3), 1), strict=True):  # 3ⁿ - 2ⁿ
        assert right - mpq(1, 2**90) < low < right < high < right + mpq(1, 2**90)


def test_a_sign_that_is_in_doubt_is_no_change_of_sign(monkeypatch):
    """The zero 1/3 lies just outside the bracket, where 60 bits cannot tell the signs of Q."""
    monkeypatch.setattr(fraction, "_newton", lambda *_: mpq(1, 3) + mpq(1, 2**52))
    steep = [mpz(1000), mpz(-5999), mpz(8997)]
    with pytest.raises(Undecided):
        fraction.pole(Precision(60), [mpz(1)], steep, (mpq("0.33"), mpq("0.3334")), 55)


@pytest.mark.parametrize("guess", [mpq(1, 2), mpq("0.34")], ids=["another zero", "no zero"])
def test_a_bad_proposal_is_refused(monkeypatch, guess):
    monkeypatch.setattr(fraction, "_newton", lambda *_: guess)
    with pytest.raises(Undecided):
        fraction.pole(Precision(200), [mpz(1)], Q, (mpq("0.3"), mpq("0.35")), 100)
