"""The packed series against plain lists."""

import threading
from itertools import combinations, permutations
from math import prod

import pytest
from gmpy2 import mpz
from hypothesis import given
from hypothesis import strategies as st

from sdpoly.runtime import threads
from sdpoly.series import slots, symbols
from sdpoly.series.bivariate import column_fraction
from sdpoly.series.determinants import cofactors
from sdpoly.series.division import coefficient, quotient
from sdpoly.series.jets import Jet
from sdpoly.series.products import dots, jet_products, product
from sdpoly.series.truncated import Series

# Values beside a power of two are the ones that would show a slot one bit too narrow.
edges = st.builds(
    lambda sign, bits, step: sign * 2**bits + step,
    st.sampled_from([1, -1]),
    st.integers(0, 300),
    st.integers(-1, 1),
)
numbers = st.one_of(st.integers(-3, 3), st.integers(), edges)
lists = st.one_of(
    st.builds(
        lambda xs, zeros: xs + [0] * zeros, st.lists(numbers, max_size=70), st.integers(0, 5)
    ),
    st.builds(lambda x, count: [x] * count, edges, st.integers(1, 70)),
)
orders = st.integers(1, 130)
moduli = st.one_of(st.none(), st.integers(2, 12), edges.map(lambda x: abs(x) + 2))


def padded(xs, order, modulus=None):
    return [x % modulus if modulus else x for x in (xs + [0] * order)[:order]]


def times(a, b, order):
    a, b = padded(a, order), padded(b, order)
    return [sum(a[i] * b[n - i] for i in range(n + 1)) for n in range(order)]


@given(lists, orders, moduli)
def test_coefficients_come_back(a, order, modulus):
    assert Series.of(a, order, modulus).coefficients() == padded(a, order, modulus)


@given(lists.filter(len), st.integers(0, 70))
def test_measure_is_the_least_power_of_two(a, spare):
    width = slots.width_for(max(map(abs, a))) + spare
    least = 2 ** max((x if x >= 0 else ~x).bit_length() for x in a)
    assert slots.measure(slots.pack(a, width), width, len(a)) == least


@given(lists.filter(len), moduli.filter(bool))
def test_reduce_keeps_residues_and_lands_in_range(a, modulus):
    width = slots.width_for(max(modulus, *map(abs, a)))
    found = slots.unpack(slots.reduce(slots.pack(a, width), width, len(a), modulus), width, len(a))
    assert all(
        -modulus <= y < modulus and (x - y) % modulus == 0 for x, y in zip(a, found, strict=True)
    )


@given(
    lists,
    lists,
    orders,
    moduli,
    st.lists(st.tuples(st.sampled_from("+-*<rpds"), numbers), max_size=25),
)
def test_any_run_of_operations(a, b, order, modulus, steps):
    x, y = Series.of(a, order, modulus), Series.of(b, order, modulus)
    a, b = padded(a, order), padded(b, order)
    for step, c in steps:
        if step in "+-":
            sign = 1 if step == "+" else -1
            x, a = x + y if sign > 0 else x - y, [u + sign * v for u, v in zip(a, b, strict=True)]
        elif step == "*":
            x, a = x * c, [u * c for u in a]
        elif step == "<":
            x, a = x.shifted(c % 9).truncated(order), padded([0] * (c % 9) + a, order)
        elif step == "r":
            x, a = x.reflected(), [-u if n % 2 else u for n, u in enumerate(a)]
        elif step == "d":
            k = c % 9 + 1
            x, a = x.divided(k), [sum(a[n::-k]) for n in range(order)]
        elif step == "p":
            x, a = product(x, y), times(a, b, order)
        else:
            x, y, a, b = y, x, b, a
        a = padded(a, order, modulus)
    assert (x.coefficients(), y.coefficients()) == (
        padded(a, order, modulus),
        padded(b, order, modulus),
    )


@given(lists, lists, lists, orders, moduli)
def test_dots(a, b, c, order, modulus):
    x, y, z = (Series.of(xs, order, modulus) for xs in (a, b, c))
    plain = [u + v for u, v in zip(times(a, b, order), times(c, c, order), strict=True)]
    found = [series.coefficients() for series in dots([[(x, y), (z, z)], [(x, z)]])]
    assert found == [padded(plain, order, modulus), padded(times(a, c, order), order, modulus)]


@given(lists, st.integers(5, 130), moduli, st.integers(1, 5))
def test_sections(a, order, modulus, k):
    found = [section.coefficients() for section in Series.of(a, order, modulus).sections(k)]
    assert found == [padded(a, order, modulus)[i::k] for i in range(k)]


@given(lists, lists, orders, moduli)
def test_a_quotient_times_its_divisor(a, b, order, modulus):
    P, V = Series.of(a, order, modulus), Series.of([1, *b], order, modulus)
    found = quotient(P, V)
    assert padded(times(found, [1, *b], order), order, modulus) == padded(a, order, modulus)
    for n in {0, order // 2, order - 1}:
        assert coefficient(P, V, n) == found[n]


rows = st.lists(st.lists(st.integers(-9, 9), min_size=1, max_size=5), min_size=8, max_size=8)


@given(rows, rows, st.integers(0, 9))
def test_one_column_of_a_quotient(P, V, k):
    V[0] = [1]
    G = []
    for n, row in enumerate(P):
        G.append(padded(row, 10))
        for m in range(n):
            G[n] = [u - v for u, v in zip(G[n], times(G[m], V[n - m], 10), strict=True)]
    assert quotient(*column_fraction(P, V, k, 7, None)) == [row[k] for row in G]


@pytest.mark.parametrize("count", [1, 2, 5])
def test_threads_keep_the_order(count):
    with threads.limit(count):
        assert list(threads.spread(lambda n: mpz(n) ** 2, range(20), 10**9)) == [
            n * n for n in range(20)
        ]


@pytest.mark.parametrize("allowed", [0, 1])
def test_work_goes_on_where_no_thread_starts(monkeypatch, allowed):
    start, left = threading.Thread.start, [None] * allowed

    def rationed(thread):
        if not left:
            raise RuntimeError("can't start new thread")
        left.pop()
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", rationed)
    monkeypatch.setattr(threads, "count", lambda: 4)
    assert list(threads.spread(abs, range(-9, 0), 10**9)) == list(range(9, 0, -1))


def test_an_error_on_a_thread_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(threads, "count", lambda: 2)
    with pytest.raises(ZeroDivisionError):
        list(threads.spread(lambda n: 1 // n, range(-3, 3), 10**9))


@given(st.lists(lists, min_size=6, max_size=6), orders, moduli)
def test_jet_products(six, order, modulus):
    left, right = (
        Jet(*(Series.of(xs, order, modulus) for xs in half)) for half in (six[:3], six[3:])
    )
    (found,) = jet_products([left], right)
    assert [x.coefficients() for x in found] == [x.coefficients() for x in dots(left.pairs(right))]


@given(lists, lists, lists, orders, moduli)
def test_products_by_halves(monkeypatch, a, b, c, order, modulus):
    for name in ("LARGE", "WIDE"):
        monkeypatch.setattr(f"sdpoly.series.products.{name}", 0)
    test_dots.hypothesis.inner_test(a, b, c, order, modulus)


def leibniz(matrix):
    """The determinant of a matrix of integers, by its definition."""
    signed = (
        (-1) ** sum(a > b for a, b in combinations(order, 2))
        * prod(row[i] for row, i in zip(matrix, order, strict=True))
        for order in permutations(range(len(matrix)))
    )
    return sum(signed)


@given(st.integers(2, 5), st.data())
def test_cofactors_give_the_determinant(size, data):
    entries = st.lists(st.integers(-(10**20), 10**20), min_size=1, max_size=2)
    matrix = [[data.draw(entries) for _ in range(size)] for _ in range(size)]
    first, *others = ([Series.of(x, size + 1) for x in column] for column in matrix)
    (found,) = dots([list(zip(first, cofactors(others), strict=True))])
    for x in range(size + 1):  # so many values decide a polynomial of this degree
        at_x = [[sum(c * x**i for i, c in enumerate(f)) for f in column] for column in matrix]
        assert sum(c * x**i for i, c in enumerate(found.coefficients())) == leibniz(at_x)


def test_symbols_divide_by_binomials_and_by_nothing_else():
    q, t = symbols.q, symbols.t
    quotient = (1 - q**2) * (q * t - q) ** 2 / ((1 + q) * (t - 1))
    assert quotient.by_power_of_t() == {0: {(2, 0): -1, (3, 0): 1}, 1: {(2, 0): 1, (3, 0): -1}}
    assert (t**5 / (1 - q)).at_one(2).expanded({(-1, 1, 0): -1}) == {(0, 0, 0): 10}
    with pytest.raises(ArithmeticError, match="not a polynomial"):
        (1 / (1 - q * t)).at_one(0)
    with pytest.raises(ArithmeticError, match="coefficient"):
        q / (2 * t)
