"""Each step of docs/theory/proof.md by itself. The bounds are so generous that the digits would
not notice a missing factor, so each is set against its statement, in exact rationals."""

from fractions import Fraction
from itertools import islice
from math import prod

import pytest
from gmpy2 import mpq

import sdpoly
from sdpoly.asymptotics.decimals import enclose, ends, intervals
from sdpoly.asymptotics.proof import enclosure, isolation, pole
from sdpoly.asymptotics.proof.majorants import den_bound, tails
from sdpoly.engines.formula.equation import EQUATIONS
from sdpoly.engines.formula.system import columns

SQUARE, ONE, TAU = EQUATIONS["square"], Fraction(1), mpq(9, 8)
iv = intervals(200)
RHO = "0.283927988236"


def m(j, r, W):
    F = prod((1 - r) ** 2 * (1 - r**k * TAU) ** 4 for k in range(1, j + 2))
    return (3 * W) ** j * r ** (j * j + 4 * j) * TAU ** (2 * j + 3) / F


def holds(interval, value):
    low, high = ends(interval)
    return low <= value <= high


POINTS = [(mpq(3, 10), mpq(1)), (mpq(3, 5), mpq(1, 2)), (mpq(1, 5), mpq(10**6))]


@pytest.mark.parametrize(("r", "W"), POINTS)
def test_the_summands_and_their_tails(r, W):
    found = list(islice(tails(iv, enclose(iv, r), enclose(iv, W)), 12))
    for j, (bound, tail) in enumerate(found):
        assert holds(bound, m(j, r, W))
        assert (tail is not None) == (2 * m(j + 1, r, W) <= m(j, r, W))
        assert tail is None or sum(m(i, r, W) for i in range(j, 20)) <= ends(tail)[0]


def test_there_is_no_bound_at_a_pole_of_the_summands():
    with pytest.raises(ValueError, match="bounded only"):
        next(tails(iv, iv.mpf(0.9), iv.mpf(1)))


@pytest.mark.parametrize(("r", "W"), POINTS)
@pytest.mark.parametrize("equation", EQUATIONS.values())
def test_the_bound_on_den(equation, r, W):
    def size(polynomial):
        return sum(abs(c) * r**a * W**k for (a, k), c in polynomial.items())

    S = sum(m(j, r, W) for j in range(20))
    M = 6 * 8**3
    for left, right in columns(equation)[:3]:
        M *= sum(size(p) * TAU**h for h, p in left.items()) + S * sum(map(size, right.values()))
    assert M <= ends(den_bound(iv, equation, enclose(iv, r), enclose(iv, W)))[1] <= 8 * M


def test_every_sum_is_widened_by_its_tail(monkeypatch):
    asked = []

    def one_tail(iv, r, W):
        asked.extend([r, W])
        yield None, iv.mpf(2) ** -300

    monkeypatch.setattr(enclosure, "tails", one_tail)
    monkeypatch.setattr(enclosure, "num_and_den", lambda equation, sums, *_: sums.P)
    sums = enclosure.along(iv, SQUARE, iv.mpf(0.25), iv.mpf(2), -4, 1)
    error = mpq((8 * 32) ** 2, 2**300)
    assert [ends(x) for S in sums for jet in S for x in jet] == [(-error, error)] * 36
    assert holds(asked[0], mpq(1, 4) * mpq(36, 32))
    assert holds(asked[1], 2 * mpq(33, 32))


def test_the_taylor_tail():
    x, r = mpq(1, 4), mpq(1, 2)
    M = ends(den_bound(iv, SQUARE, iv.mpf(0.5), iv.mpf(1)))[1]
    plain = sum(M * (x / r) ** n for n in range(11, 100))
    assert plain <= isolation.tail(SQUARE, ONE, x, r, 10) <= 1.001 * plain


@pytest.mark.parametrize(("error", "proved"), [("0.49", True), ("0.51", False), ("2.4", False)])
def test_rouches_inequality_is_sharp(monkeypatch, error, proved):
    """Take DEN = 1 - 5q and R = 0.3. Then U = 1, and |1 - cz| is as little as c - 1 = 1/2."""
    monkeypatch.setattr(isolation, "taylor", lambda *_: [mpq(1), mpq(-5), mpq(0)])
    monkeypatch.setattr(isolation, "tail", lambda *_: mpq(error))
    monkeypatch.setattr(isolation, "_check_taylor", lambda *_: None)
    assert isolation.at_most_one_zero(SQUARE, ONE, mpq(1, 5), mpq(3, 10), 2) == proved


def test_the_error_is_scaled_by_the_multiplier(monkeypatch):
    """DEN = (1 - 5q)(1 - 2q), so ‖U‖ is nearly 1/(1 - 0.6)."""
    monkeypatch.setattr(isolation, "taylor", lambda *_: [*map(mpq, [1, -7, 10] + [0] * 38)])
    monkeypatch.setattr(isolation, "tail", lambda *_: mpq(21, 100))
    monkeypatch.setattr(isolation, "_check_taylor", lambda *_: None)
    assert not isolation.at_most_one_zero(SQUARE, ONE, mpq(1, 5), mpq(3, 10), 40)


@pytest.mark.parametrize(("n", "error"), [(25, 1), (40, 1), (150, 10**50)])
def test_a_wrong_taylor_coefficient_is_caught(monkeypatch, n, error):
    DEN = isolation.taylor(SQUARE, ONE, 160)
    DEN[n] += error
    monkeypatch.setattr(isolation, "taylor", lambda *_: DEN)
    with pytest.raises(sdpoly.CheckError, match="enclosure"):
        isolation.at_most_one_zero(SQUARE, ONE, mpq(RHO), mpq("0.32"), 160)


@pytest.mark.parametrize("guess", ["0.28", "0.29"])
def test_a_bracket_needs_a_change_of_sign(guess):
    with pytest.raises(pole.Undecided):
        pole._bracket(iv, SQUARE, ONE, mpq(guess), 20)


def test_a_digit_needs_both_ends():
    assert pole.settled(iv.mpf(["0.1231", "0.1234"]), 3) == "0.123"
    with pytest.raises(pole.Undecided):
        pole.settled(iv.mpf(["0.1234", "0.1236"]), 3)


def test_a_retry_keeps_its_radius_only_around_its_bracket(monkeypatch):
    brackets, radii = [iv.mpf(x) for x in (0.4, 0.29, RHO)], []

    def attempt(iv, rho, radius):
        radii.append(radius)
        if brackets:
            raise pole.Undecided

    monkeypatch.setattr(pole, "_bracket", lambda *_: brackets.pop())
    pole._at_the_pole(SQUARE, ONE, 3, attempt)
    assert radii[0] is not None
    assert radii[1:] == [radii[0], None]


def test_a_zero_of_num_is_no_pole(monkeypatch):
    def along(*arguments):
        NUM, DEN = enclosure.along(*arguments)
        return NUM - NUM, DEN

    monkeypatch.setattr(pole, "along", along)
    with pytest.raises(sdpoly.LimitError):
        sdpoly.growth_constants(3, weight=0)


def test_the_floors_are_part_of_the_error(monkeypatch):
    """With 4 bits they are 8/16, and c - 1 is no more."""
    monkeypatch.setattr(isolation, "BITS", 4)
    monkeypatch.setattr(isolation, "taylor", lambda *_: [*map(mpq, [1, -5] + [0] * 6)])
    monkeypatch.setattr(isolation, "tail", lambda *_: 0)
    monkeypatch.setattr(isolation, "_check_taylor", lambda *_: None)
    assert not isolation.at_most_one_zero(SQUARE, ONE, mpq(1, 5), mpq(3, 10), 7)


def test_a_disc_past_the_bounded_circle_is_not_proved(monkeypatch):
    """There the tail's formula is negative."""
    monkeypatch.setattr(isolation, "_check_taylor", lambda *_: None)
    assert not isolation.at_most_one_zero(SQUARE, ONE, mpq(RHO), mpq(7, 10), 160)
