"""Each operation on intervals and boxes, against exact rationals."""

from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations_with_replacement, product
from operator import add, mul, sub, truediv

import gmpy2
import pytest
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly.asymptotics.intervals import Box, Interval, Precision, Undecided
from tests.asymptotics.helpers import ends
from tests.depth import examples

FINE, COARSE = Precision(200), Precision(12)

# The ends have very different sizes, and are seldom exact in binary.
numbers = st.builds(
    lambda top, bottom, exponent: mpq(top, bottom) * mpq(2) ** exponent,
    st.integers(-(10**20), 10**20),
    st.integers(1, 1000),
    st.sampled_from([0, 0, -1, 5, -70, 70, -400, 400]),
)
precisions = st.sampled_from([Precision(2), COARSE, Precision(53), Precision(170)])
intervals = st.builds(
    lambda precision, x, y, is_wide: precision.between(*sorted([x, y if is_wide else x])),
    *(precisions, numbers, numbers, st.booleans()),
)
boxes = st.builds(Box, intervals, intervals)


def points(x):
    """The ends, and 0 if it lies between them. Each operation has its extremes among these."""
    return [*ends(x), *[mpq(0)] * (x.low < 0 < x.high)]


def is_tight(found, values, bits):
    """Whether it holds all the values, and is wider only by a few roundings."""
    low, high, error = min(values), max(values), mpq(8, 2**bits)
    holds = found.low <= low and high <= found.high
    return holds and low - error * abs(low) <= found.low and found.high <= high + error * abs(high)


def check(operation, x, y):
    if operation is truediv and y.low <= 0 <= y.high:
        with pytest.raises(Undecided):
            x / y
        return
    values = [operation(a, b) for a, b in product(ends(x), ends(y))]
    assert is_tight(operation(x, y), values, min(x.precision.bits, y.precision.bits))


@pytest.mark.parametrize("operation", [add, sub, mul, truediv])
def test_every_pattern_of_signs(operation):
    """Nearly every result needs rounding, and either end may be the further from 0."""
    lefts = [mpq(-700, 3), mpq(-1, 7), 0, mpq(1, 11), mpq(900, 13)]
    rights = [mpq(-31, 9), mpq(-1, 1700), 0, mpq(1, 1900), mpq(53, 23)]
    for x, y in product(*(combinations_with_replacement(each, 2) for each in (lefts, rights))):
        check(operation, COARSE.between(*x), FINE.between(*y))
        check(operation, FINE.between(*x), FINE.between(*y))


@examples(4)
@given(intervals, intervals)
def test_two_intervals(x, y):
    for operation in (add, sub, mul, truediv):
        check(operation, x, y)


@given(precisions, numbers, st.sampled_from([mpq, Fraction, int, mpz]))
def test_a_number_is_enclosed(precision, x, kind):
    x = Fraction(int(x.numerator), int(x.denominator)) if kind is Fraction else kind(x)
    assert is_tight(precision.enclose(x), [mpq(x)], precision.bits)


@given(intervals, st.integers(-(10**30), 10**30))
def test_an_integer_on_either_side(x, n):
    for operation in (add, sub, mul):
        for a in ends(x):
            left, right = operation(x, n), operation(n, x)
            assert left.low <= operation(a, n) <= left.high
            assert right.low <= operation(n, a) <= right.high


@pytest.mark.parametrize("n", [-3, -1, 0, 1, 2, 5])
@given(intervals)
def test_a_power(n, x):
    if n >= 0 or not x.low <= 0 <= x.high:
        assert all((x**n).low <= a**n <= (x**n).high for a in points(x))


@examples(2)
@given(intervals)
def test_one_interval(x):
    bits = x.precision.bits
    assert ends(-x) == (-x.high, -x.low)
    assert is_tight(abs(x), [*map(abs, points(x))], bits)
    root = abs(x).sqrt()
    assert 0 <= root.low**2 <= abs(x).low <= abs(x).high <= root.high**2
    assert root.high**2 <= abs(x).high * (1 + mpq(8, 2**bits))


@pytest.mark.parametrize("x", [mpq(2), mpq(3), mpq(-7), mpq(1, 3)])
def test_roundings_that_the_other_operations_hide(x):
    point = COARSE.enclose(x)
    assert point.inverse().low < 1 / x < point.inverse().high or x == 2
    assert abs(point).sqrt().low ** 2 < abs(x) < abs(point).sqrt().high ** 2
    assert COARSE.enclose(x / 3**40).low < x / 3**40 < COARSE.enclose(x / 3**40).high


def test_even_a_negation_rounds_outwards():
    third = gmpy2.mpfr(mpq(1, 3), 99)  # which has more bits than the interval's precision
    found = -Interval(third, third, COARSE)
    assert found.low < -mpq(third) < found.high


def test_what_is_not_sure_is_undecided():
    for low, high in [(-1, 1), (0, 1), (-1, 0)]:
        with pytest.raises(Undecided):
            FINE.between(low, high).inverse()
    for unsure in (
        lambda: FINE.between(-1, 4).sqrt(),
        lambda: FINE.between(2, 1),
        lambda: Box(FINE.between(-1, 1), FINE.between(0, 1)).inverse(),
    ):
        with pytest.raises(Undecided):
            unsure()
    with pytest.raises(ArithmeticError):
        FINE.enclose(2) ** 2**70


def holds(box, re, im):
    return box.re.low <= re <= box.re.high and box.im.low <= im <= box.im.high


@examples(3)
@given(boxes, boxes)
def test_two_boxes(x, y):
    total, difference, times, modulus = x + y, x - y, x * y, abs(y)
    ratio = x / y if y.norm().low > 0 else None
    for a, b, c, d in product(*map(points, (x.re, x.im, y.re, y.im))):
        assert holds(total, a + c, b + d) and holds(difference, a - c, b - d)
        assert holds(times, a * c - b * d, a * d + b * c)
        norm = c * c + d * d
        assert modulus.low**2 <= norm <= modulus.high**2
        assert not ratio or holds(ratio, (a * c + b * d) / norm, (b * c - a * d) / norm)


@given(boxes, intervals)
def test_a_box_and_an_interval(z, x):
    for a, b, c in product(*map(points, (z.re, z.im, x))):
        assert holds(z + x, a + c, b) and holds(x + z, a + c, b)
        assert holds(z - x, a - c, b) and holds(x - z, c - a, -b) and holds(1 - z, 1 - a, -b)
        assert holds(z * x, a * c, b * c) and holds(x * z, a * c, b * c)
        assert x.low <= 0 <= x.high or holds(z / x, a / c, b / c)
        norm = a * a + b * b
        assert z.norm().low == 0 or holds(x / z, c * a / norm, -c * b / norm)


def test_a_product_whose_real_part_is_just_above_1():
    """mpmath 1.3 and 1.4 give this real part the upper end 1."""
    enclose, a = Precision(170).enclose, mpq(1, 2**169)
    b = (1 + a) / 2**95
    found = Box(enclose(1 + a), enclose(b)) * Box(enclose(1 - a), enclose(-b))
    assert 1 - a * a + b * b > 1
    assert holds(found, 1 - a * a + b * b, -2 * a * b)


def test_the_callers_context_is_neither_read_nor_changed():
    def results():
        x, y = FINE.between(mpq(-1, 3), 10**40), FINE.enclose(Fraction(22, 7))
        z = Box(x, y) / Box(y, -y)
        return [*map(ends, [z.re, z.im, abs(z), abs(x), abs(-y), 3 - x * 5, y**-3, x * x])]

    usual = results()
    traps = {f"trap_{x}": True for x in ("inexact", "overflow", "underflow", "invalid", "erange")}
    with gmpy2.context(precision=2, emax=3, emin=-3, round=gmpy2.RoundUp, **traps) as own:
        assert results() == usual
        assert not own.inexact


def test_several_threads_prove_at_once():
    def prove(digits):
        with gmpy2.context(precision=2, trap_inexact=True):
            return sdpoly.mean_and_variance("width", digits, weight=0)

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(prove, [5, 30, 60])) == [*map(prove, [5, 30, 60])]


@pytest.mark.parametrize("inexact", [0.1, float("nan"), gmpy2.mpfr("0.1")])
def test_only_exact_numbers_are_enclosed(inexact):
    for both in ((inexact, 1), (0, inexact)):
        with pytest.raises(TypeError):
            Precision(60).between(*both)
