"""Each operator of a Stream, against its definition with a number for q."""

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from sdpoly.errors import CheckError
from sdpoly.series.stream import Stream

Q, POWERS, LENGTH = mpq(1_000_003), 6, 4


def geometric(x, sign):
    places = range(LENGTH)
    return lambda v: [
        sum(x ** abs(h - k) * v[h] for h in places if sign * (h - k) >= 0) for k in places
    ]


DEFINITIONS = {
    "q": lambda v: [Q * x for x in v],
    "e": lambda v: [x / (1 - Q) for x in v],
    "f": lambda v: [x / (1 - Q**2) for x in v],
    "history": lambda v: [Q**i * x for i in range(3) for x in v],
    "fall": geometric(Q, 1),
    "rise": geometric(Q, -1),
    "down": geometric(1 + Q, 1),
    "up": geometric(1 + Q, -1),
}
vectors = st.lists(st.integers(-9, 9), min_size=LENGTH, max_size=LENGTH)


def summed(by_power):
    return [sum(x * Q**n for n, x in enumerate(series)) for series in zip(*by_power, strict=True)]


@pytest.mark.parametrize("name", DEFINITIONS)
@given(st.lists(vectors, min_size=POWERS, max_size=POWERS))
def test_an_operator(name, by_power):
    stream, found = Stream(), []
    for v in by_power:
        found.append(getattr(stream, name)(v, *[3] * (name == "history")))
        stream.advance()
    for x, right in zip(summed(found), DEFINITIONS[name](summed(by_power)), strict=True):
        assert (x - right).numerator % Q**POWERS == 0


@pytest.mark.parametrize("later", ["e q", "q", "q e e", "q rise", ""])
def test_calls_in_another_order_are_refused(later):
    stream = Stream()
    for names in ("q e", "q e", later):
        for name in names.split():
            getattr(stream, name)([1])
        if names is not later:
            stream.advance()
    with pytest.raises(CheckError, match="same order"):
        stream.advance()
