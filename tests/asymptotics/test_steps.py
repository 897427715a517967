"""Each step of docs/theory/proof.md by itself. The bounds are so generous that the digits would
not notice a missing factor, so each is set against its statement, in exact rationals."""

from contextlib import nullcontext
from fractions import Fraction
from itertools import islice
from math import prod

import pytest
from gmpy2 import mpq, mpz

import sdpoly
from sdpoly.asymptotics.decimals import settled
from sdpoly.asymptotics.intervals import Box, Precision, Undecided
from sdpoly.asymptotics.proof import discs, enclosure, existence, further, isolation
from sdpoly.asymptotics.proof.discs import Disc
from sdpoly.asymptotics.proof.enclosure import Line
from sdpoly.asymptotics.proof.existence import Zero
from sdpoly.asymptotics.proof.majorants import den_bound, tails
from sdpoly.asymptotics.proof.points import Guess
from sdpoly.engines.formula.equation import EQUATIONS
from sdpoly.engines.formula.system import columns
from sdpoly.series.jets import Jet
from tests.asymptotics.helpers import ends, holds

SQUARE, ONE, TAU = EQUATIONS["square"], Fraction(1), mpq(9, 8)
iv = Precision(200)
RHO, UNIT = "0.283927988236", iv.enclose(1)
FIFTH, SECOND = Guess(mpq(1, 5)), Guess(mpq("0.372006969658"), mpq("0.139413288679"))
TINY = mpq(1, 2**300)


def between(low, high=None):
    return iv.between(mpq(low), mpq(low if high is None else high))


def m(j, r, W, X=1):
    F = prod((1 - r) ** 2 * (1 - r**k * TAU) ** 4 for k in range(1, j + 2))
    return X ** (j + 1) * (3 * W) ** j * r ** (j * j + 4 * j) * TAU ** (2 * j + 3) / F


POINTS = [(mpq(3, 10), mpq(1)), (mpq(3, 5), mpq(1, 2)), (mpq(1, 5), mpq(10**6))]
POINTS += [(mpq(1, 2), mpq(1, 2))]  # where the first ratio is between 1/2 and 1


@pytest.mark.parametrize(("r", "W"), POINTS)
@pytest.mark.parametrize("X", [mpq(1), mpq(33, 32)])
def test_the_summands_and_their_tails(r, W, X):
    for j, (bound, tail) in enumerate(islice(tails(r, W, X), 12)):
        assert m(j, r, W, X) <= bound <= 1.001 * m(j, r, W, X)
        assert (tail is not None) == (2 * m(j + 1, r, W, X) <= m(j, r, W, X))
        assert tail is None or 2 * m(j, r, W, X) <= tail


def test_a_ratio_that_may_be_above_a_half_gives_no_tail():
    r = mpq(1, 3)
    W = m(0, r, 1) / m(1, r, 1) / 2 + TINY
    assert next(tails(r, W, mpq(1)))[1] is None


def test_there_is_no_bound_at_a_pole_of_the_summands():
    with pytest.raises(ValueError, match="bounded only"):
        next(tails(1 / TAU, mpq(1), mpq(1)))


@pytest.mark.parametrize(("r", "W"), POINTS)
@pytest.mark.parametrize("equation", EQUATIONS.values())
def test_the_bound_on_den(equation, r, W):
    def size(polynomial):
        return sum(abs(c) * r**a * W**k for (a, k), c in polynomial.items())

    last = next(j for j in range(20) if 2 * m(j + 1, r, W) <= m(j, r, W))
    S = sum(m(j, r, W) for j in range(last)) + 2 * m(last, r, W)
    M = 6 * 8**3
    for left, right in columns(equation)[:3]:
        M *= sum(size(p) * TAU**h for h, p in left.items()) + S * sum(map(size, right.values()))
    assert M <= den_bound(equation, r, W) <= M * (1 + mpq(1, 2**50))


@pytest.fixture
def only_a_tail(monkeypatch):
    """Make `along` return its sums, all of which are left out. List the r, W and X that it asks."""
    asked = []
    monkeypatch.setattr(enclosure, "tails", lambda *given: asked.extend(given) or [(None, TINY)])
    monkeypatch.setattr(enclosure, "num_and_den", lambda equation, sums, *_: sums.P)
    return asked


def test_every_sum_is_widened_by_its_tail(only_a_tail):
    sums = enclosure.along(SQUARE, between("1/4"), between(2), Line(-4, 1, 1))
    error = (8 * 32) ** 2 * TINY
    assert [ends(x) for S in sums for jet in S for x in jet] == [(-error, error)] * 36
    assert only_a_tail == [mpq(1, 4) * mpq(36, 32), 2 * mpq(33, 32), mpq(33, 32)]


def test_the_tail_is_bounded_at_the_far_corner_of_wide_boxes(only_a_tail):
    q = Box(between("-3/16", "1/16"), between("1/8", "1/4"))
    x = enclosure.along(SQUARE, q, between(2, 3), Line(between(-4, 1), 1))[0][0][0]
    error = (8 * 32) ** 2 * TINY
    assert ends(x.re) == ends(x.im) == (-error, error)
    assert only_a_tail == [mpq(5, 16) * mpq(36, 32), 3 * mpq(33, 32), 1]


@pytest.mark.parametrize("weight", [ONE, Fraction(10**4), Fraction(1, 3)])
def test_the_taylor_tail(weight):
    x, r = mpq(1, 4), mpq(1, 2)
    plain = sum(den_bound(SQUARE, r, mpq(weight)) * (x / r) ** n for n in range(11, 40))
    assert plain <= isolation.tail(SQUARE, weight, x, r, 10) <= 1.001 * plain


def test_the_tail_is_taken_on_the_circle_at_the_weight_and_order(monkeypatch):
    asked = []
    monkeypatch.setattr(isolation, "tail", lambda *given: asked.append(given) or 99)
    assert not isolation.has_no_more(SQUARE, Fraction(7), [FIFTH], mpq(3, 10), 50)
    assert asked == [(SQUARE, 7, mpq(3, 10), isolation.outer(mpq(3, 10)), 50)]


@pytest.mark.parametrize(("error", "proved"), [("0.49", True), ("0.51", False), ("2.4", False)])
def test_rouches_inequality_is_sharp(monkeypatch, error, proved):
    """Take DEN = 1 - 5q and R = 0.3. Then U = 1, and |1 - cz| is as little as c - 1 = 1/2."""
    monkeypatch.setattr(isolation, "taylor", lambda *_: [mpq(1), mpq(-5), mpq(0)])
    monkeypatch.setattr(isolation, "tail", lambda *_: mpq(error))
    monkeypatch.setattr(isolation, "_check_taylor", lambda *_: None)
    assert isolation.has_no_more(SQUARE, ONE, [FIFTH], mpq(3, 10), 2) == proved


@pytest.mark.parametrize("DEN", [[1, -7, 10], [1, -3, -10]])
def test_the_error_is_scaled_by_the_multiplier(monkeypatch, DEN):
    """DEN = (1 - 5q)(1 ∓ 2q), so ‖U‖ is nearly 1/(1 - 0.6), whatever the signs in U."""
    monkeypatch.setattr(isolation, "taylor", lambda *_: [*map(mpq, DEN + [0] * 38)])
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
    assert existence.zero_beside(SQUARE, UNIT, guess, 36)
    with pytest.raises(Undecided):
        existence.zero_beside(SQUARE, UNIT, guess, 44)


@pytest.mark.parametrize(("guess", "bits"), [(SECOND, 2), (Guess(mpq("0.283")), 9)])
def test_the_slope_is_enclosed_over_the_whole_box(guess, bits):
    """DEN' is 0 somewhere in the first box. The second stops just short of the zero."""
    with pytest.raises(Undecided):
        existence.zero_beside(SQUARE, UNIT, guess, bits)


@pytest.mark.parametrize(
    ("value", "slope", "numerator", "is_proved"),
    [
        (("-1/5", "1/5"), (1, 2), (1, 2), True),
        (("-1/4", 0), (1, 2), (1, 2), False),
        (("1/99", "1/4"), (1, 2), (1, 2), False),
        (("-1/5", "1/5"), (-2, -1), (-2, -1), True),
        (("-1/5", "1/5"), (1, 2), (0, 2), False),
    ],
)
def test_the_inequalities_for_a_zero_are_sharp(monkeypatch, value, slope, numerator, is_proved):
    """δ is 2, and the box is stretched to 8. So δ·|DEN'| is at least 1/4, with no rounding."""

    def along(equation, q, w, line):
        is_box = q.high > q.low
        DEN = Jet(between(0) if is_box else between(*value), between(*slope))
        return Jet(between(*numerator) if is_box else UNIT), DEN

    monkeypatch.setattr(existence, "along", along)
    monkeypatch.setattr(existence, "within", lambda d, *_, **__: iv.between(-d, 2 * d))
    with nullcontext() if is_proved else pytest.raises(Undecided):
        assert ends(existence.zero_beside(SQUARE, UNIT, Guess(mpq(4)), 1).q) == (2, 8)


def test_the_box_of_a_complex_zero_has_a_height():
    assert holds(existence.zero_beside(SQUARE, UNIT, SECOND, 36).q.im, mpq("0.1394132886787352"))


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
    def nearest(*arguments, found=discs.nearest):
        first, _, *rest = found(*arguments)
        return [first, *rest]

    monkeypatch.setattr(discs, "nearest", nearest)
    monkeypatch.setattr(discs, "ORDERS", [160, 400])
    with pytest.raises(sdpoly.LimitError, match="no proof"):
        sdpoly.poles(3)


def poles_among(monkeypatch, places, count):
    """Give `at_poles` these enclosures of zeros, in a disc of radius 0.5."""
    zeros = [Zero(q, UNIT, UNIT) for q in places]
    monkeypatch.setattr(discs, "at_zeros", lambda *given: given[-1](zeros))
    disc = Disc([], "0.5", 0)
    return discs.at_poles(SQUARE, ONE, disc, count, 0, lambda found, R: ([x.q for x in found], R))


@pytest.mark.parametrize(
    "places",
    [
        [between("0.2", "0.21")] * 2,
        [between("1/4")] * 2,
        [between("0.2", "0.3"), between("0.29", "0.4")],
        [between("0.2"), between("0.49", "0.51")],
        [between("0.2"), Box(between("0.3"), between("-0.01", "0.01"))],
        [between("0.2"), Box(between("0.3"), between(0, "0.01"))],
    ],
    ids=["twice", "a point twice", "overlapping", "on the rim", "own conjugate", "perhaps real"],
)
def test_zeros_count_only_if_they_are_distinct_and_inside(monkeypatch, places):
    with pytest.raises(Undecided):
        poles_among(monkeypatch, places, 2)


def test_the_zeros_are_put_in_order_and_the_radius_parts_two_wide_ones(monkeypatch):
    nearer, further = between("0.1", "0.299"), between("-0.45", "-0.3")
    found, R = poles_among(monkeypatch, [further, nearer], 1)
    assert found == [nearer]
    assert mpq("0.299") < mpq(R) < mpq("0.3")


def test_the_error_term_stops_short_of_a_pole_that_is_not_printed(monkeypatch):
    monkeypatch.setattr(discs, "search", lambda *_: Disc([Guess(mpq(RHO)), SECOND], "0.42", 0))
    rows, R = further.poles(SQUARE, ONE, 1, 3)
    assert len(rows) == 1
    assert mpq(RHO) < mpq(R) < mpq("0.397272")


def test_the_first_pole_is_certified_only_inside_its_disc(monkeypatch):
    monkeypatch.setattr(discs, "search", lambda *_: Disc([Guess(mpq("0.31196"))], "0.3", 0))
    with pytest.raises(sdpoly.LimitError):
        sdpoly.growth_constants(3, weight=0)


def test_a_digit_needs_both_ends():
    assert settled(between("0.1231", "0.1234"), 3) == "0.123"
    with pytest.raises(Undecided):
        settled(between("0.1234", "0.1236"), 3)


@pytest.mark.parametrize(("less", "proved"), [(0, False), (TINY, True)])
def test_rouches_inequality_is_strict(monkeypatch, less, proved):
    """Take DEN = 1 - 4q, R = 1/2 and U = 5/4. Then 3/4 + (5/4)·E = c - 1 at E = 1/5."""
    floors = mpq(2, 2**isolation.BITS)
    monkeypatch.setattr(isolation, "taylor", lambda *_: [mpq(1), mpq(-4)])
    monkeypatch.setattr(isolation, "tail", lambda *_: mpq(1, 5) - floors - less)
    monkeypatch.setattr(isolation, "_check_taylor", lambda *_: None)
    monkeypatch.setattr(isolation, "_multiplier", lambda *_: [mpz(5) << (isolation.BITS - 2)])
    assert isolation.has_no_more(SQUARE, ONE, [Guess(mpq(1, 4))], mpq(1, 2), 1) == proved


def test_the_polynomial_is_within_one_unit_of_the_series(monkeypatch):
    given, R = [], mpq(3, 10)
    monkeypatch.setattr(isolation, "_multiplier", lambda P, T: given.extend(P) or [])
    assert not isolation.has_no_more(SQUARE, ONE, [Guess(mpq(RHO))], R, 160)
    for n, (p, d) in enumerate(zip(given, isolation.taylor(SQUARE, ONE, 160), strict=True)):
        assert 0 <= d * R**n * 2**isolation.BITS - p < 1


def test_the_search_proves_the_radius_that_it_returns():
    """The next zeros have the modulus 0.397272."""
    [rho] = discs.nearest(isolation.taylor(SQUARE, ONE, 400), ONE, 1, 0.35)
    tried = [Disc([rho], R, 400) for R in ("0.39728", "0.38")]
    assert discs.search(SQUARE, ONE, tried) == tried[1]


def test_the_floors_are_part_of_the_error(monkeypatch):
    """With 4 bits they are 8/16, and c - 1 is no more."""
    monkeypatch.setattr(isolation, "BITS", 4)
    monkeypatch.setattr(isolation, "taylor", lambda *_: [*map(mpq, [1, -5] + [0] * 6)])
    monkeypatch.setattr(isolation, "tail", lambda *_: 0)
    monkeypatch.setattr(isolation, "_check_taylor", lambda *_: None)
    assert not isolation.has_no_more(SQUARE, ONE, [FIFTH], mpq(3, 10), 7)


def test_den_is_bounded_on_a_wider_circle_than_the_disc():
    """Otherwise the tail's formula would be negative."""
    for R in (mpq(n, 100) for n in range(1, discs.FURTHEST + 1)):
        assert R < isolation.outer(R) < 1 / TAU
