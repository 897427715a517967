"""Each step of docs/theory/proof.md by itself. The bounds are so generous that the digits would
not notice a missing factor, so each is set against its statement, in exact rationals."""

from fractions import Fraction
from itertools import islice
from math import prod

import pytest
from gmpy2 import mpq

import sdpoly
from sdpoly.asymptotics.decimals import Undecided, enclose, ends, intervals
from sdpoly.asymptotics.proof import enclosure, existence, further, isolation, pole
from sdpoly.asymptotics.proof.existence import Zero
from sdpoly.asymptotics.proof.guesses import Guess
from sdpoly.asymptotics.proof.majorants import den_bound, tails
from sdpoly.engines.formula.equation import EQUATIONS
from sdpoly.engines.formula.system import columns

SQUARE, ONE, TAU = EQUATIONS["square"], Fraction(1), mpq(9, 8)
iv = intervals(200)
RHO = "0.283927988236"
FIFTH, SECOND = Guess(mpq(1, 5)), Guess(mpq("0.372006969658"), mpq("0.139413288679"))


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
    assert isolation.has_no_more(SQUARE, ONE, [FIFTH], mpq(3, 10), 2) == proved


def test_the_error_is_scaled_by_the_multiplier(monkeypatch):
    """DEN = (1 - 5q)(1 - 2q), so ‖U‖ is nearly 1/(1 - 0.6)."""
    monkeypatch.setattr(isolation, "taylor", lambda *_: [*map(mpq, [1, -7, 10] + [0] * 38)])
    monkeypatch.setattr(isolation, "tail", lambda *_: mpq(21, 100))
    monkeypatch.setattr(isolation, "_check_taylor", lambda *_: None)
    assert not isolation.has_no_more(SQUARE, ONE, [FIFTH], mpq(3, 10), 40)


@pytest.mark.parametrize(("n", "error"), [(25, 1), (40, 1), (150, 10**50)])
def test_a_wrong_taylor_coefficient_is_caught(monkeypatch, n, error):
    DEN = isolation.taylor(SQUARE, ONE, 160)
    DEN[n] += error
    monkeypatch.setattr(isolation, "taylor", lambda *_: DEN)
    with pytest.raises(sdpoly.CheckError, match="enclosure"):
        isolation.has_no_more(SQUARE, ONE, [Guess(mpq(RHO))], mpq("0.32"), 160)


@pytest.mark.parametrize("guess", [Guess(mpq(RHO)), SECOND], ids=["real", "complex"])
def test_a_box_is_proved_only_if_it_reaches_the_zero(guess):
    """The guesses have 12 places, which is between 36 and 44 bits."""
    assert existence.zero_beside(iv, SQUARE, ONE, guess, 36)
    with pytest.raises(Undecided):
        existence.zero_beside(iv, SQUARE, ONE, guess, 44)


def test_the_slope_is_enclosed_over_the_whole_box():
    """DEN' is 0 somewhere in a box this wide, though it is not at the centre."""
    with pytest.raises((Undecided, ZeroDivisionError)):
        existence.zero_beside(iv, SQUARE, ONE, SECOND, 2)


def test_the_box_of_a_complex_zero_has_a_height():
    low, high = ends(existence.zero_beside(iv, SQUARE, ONE, SECOND, 36).q.imag)
    assert low < mpq("0.1394132886787352") < high


def test_a_complex_sum_is_widened_in_both_parts(monkeypatch):
    monkeypatch.setattr(enclosure, "tails", lambda *_: [(None, iv.mpf(2) ** -300)])
    monkeypatch.setattr(enclosure, "num_and_den", lambda equation, sums, *_: sums.P)
    x = enclosure.along(iv, SQUARE, iv.mpc(0.25, 0.25), iv.mpf(2), 1, 0)[0][0][0]
    error = mpq((8 * 32) ** 2, 2**300)
    assert ends(x.real) == ends(x.imag) == (-error, error)


@pytest.mark.parametrize(("error", "proved"), [("0.124", True), ("0.126", False)])
def test_rouches_inequality_has_a_factor_for_each_zero(monkeypatch, error, proved):
    """Take DEN = (1 - 5q)(1 + 25q²) and R = 0.3. Then U = 1, and each |c| - 1 is 1/2."""
    monkeypatch.setattr(isolation, "taylor", lambda *_: [*map(mpq, [1, -5, 25, -125])])
    monkeypatch.setattr(isolation, "tail", lambda *_: mpq(error))
    monkeypatch.setattr(isolation, "_check_taylor", lambda *_: None)
    guesses = [FIFTH, Guess(mpq(0), mpq(1, 5))]
    assert isolation.has_no_more(SQUARE, ONE, guesses, mpq(3, 10), 3) == proved


def test_a_pair_outside_the_disc_proves_nothing():
    """Its two factors |c| - 1 are negative, and their product is not."""
    assert not isolation.has_no_more(SQUARE, ONE, [Guess(mpq(RHO)), SECOND], mpq(1, 3), 400)


def test_a_pair_that_the_guesses_miss_is_noticed(monkeypatch):
    def nearest(*arguments, found=further.nearest):
        first, _, *rest = found(*arguments)
        return [first, *rest]

    monkeypatch.setattr(further, "nearest", nearest)
    monkeypatch.setattr(further, "ORDERS", [400])
    with pytest.raises(sdpoly.LimitError, match="no proof"):
        sdpoly.poles(3)


@pytest.mark.parametrize(
    "places",
    [[0.2, 0.2], [0.3, 0.2], [0.2, 0.6], [0.2, iv.mpc(0.3, iv.mpf([-0.01, 0.01]))]],
    ids=["twice the same", "out of order", "outside the disc", "its own conjugate"],
)
def test_zeros_count_only_if_they_are_distinct_and_inside(monkeypatch, places):
    zeros = [Zero(iv.convert(q), iv.mpf(1), iv.mpf(1)) for q in places]
    monkeypatch.setattr(further, "_disc", lambda *_: ([], "0.5"))
    monkeypatch.setattr(further, "at_zeros", lambda *given: given[-1](iv, zeros))
    with pytest.raises(Undecided):
        further.poles(SQUARE, ONE, 2, 0)


def test_the_error_term_stops_short_of_a_pole_that_is_not_printed(monkeypatch):
    monkeypatch.setattr(further, "_disc", lambda *_: ([Guess(mpq(RHO)), SECOND], "0.42"))
    rows, R = further.poles(SQUARE, ONE, 1, 3)
    assert len(rows) == 1
    assert mpq(RHO) < mpq(R) < mpq("0.397272")


def test_a_digit_needs_both_ends():
    assert pole.settled(iv.mpf(["0.1231", "0.1234"]), 3) == "0.123"
    with pytest.raises(Undecided):
        pole.settled(iv.mpf(["0.1234", "0.1236"]), 3)


def test_a_retry_keeps_its_radius_only_around_its_bracket(monkeypatch):
    brackets, radii = [iv.mpf(x) for x in (0.4, 0.29, RHO)], []

    def attempt(iv, rho, radius):
        radii.append(radius)
        if brackets:
            raise Undecided

    monkeypatch.setattr(existence, "zero_beside", lambda *_: Zero(brackets.pop(), None, None))
    pole._at_the_pole(SQUARE, ONE, 3, attempt)
    assert radii[0] is not None
    assert radii[1:] == [radii[0], None]


def test_a_zero_of_num_is_no_pole(monkeypatch):
    def along(*arguments):
        NUM, DEN = enclosure.along(*arguments)
        return NUM - NUM, DEN

    monkeypatch.setattr(existence, "along", along)
    with pytest.raises(sdpoly.LimitError):
        sdpoly.growth_constants(3, weight=0)


def test_the_floors_are_part_of_the_error(monkeypatch):
    """With 4 bits they are 8/16, and c - 1 is no more."""
    monkeypatch.setattr(isolation, "BITS", 4)
    monkeypatch.setattr(isolation, "taylor", lambda *_: [*map(mpq, [1, -5] + [0] * 6)])
    monkeypatch.setattr(isolation, "tail", lambda *_: 0)
    monkeypatch.setattr(isolation, "_check_taylor", lambda *_: None)
    assert not isolation.has_no_more(SQUARE, ONE, [FIFTH], mpq(3, 10), 7)


def test_den_is_bounded_on_a_wider_circle_than_the_disc():
    """Otherwise the tail's formula would be negative."""
    for R in (mpq(n, 100) for n in range(1, further.FURTHEST + 1)):
        assert R < isolation.outer(R) < 1 / TAU
