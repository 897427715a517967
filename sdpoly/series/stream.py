"""Apply linear operators to vectors of power series, one power of q at a time."""

from itertools import accumulate
from operator import add

from sdpoly.errors import CheckError
from sdpoly.series.slots import Integer
from sdpoly.series.vectors import EMPTY, Vector, merged, padded, tails


class Stream:
    """The operators. A call gives the coefficient of qⁿ in its result, from that in its vector.

    For this it needs one vector that it had at qⁿ⁻¹. These wait in a queue, so the same calls must
    come in the same order at each power, which is checked. A result is as long as the vector given.

    >>> stream = Stream()
    >>> stream.e([5]), stream.advance(), stream.e([2])  # (5 + 2q)/(1 - q) starts 5 + 7q
    ([5], None, [7])
    """

    def __init__(self) -> None:
        self._earlier, self._kept = iter(list[Vector]()), list[Vector]()
        self._order: list[str] | None = None
        self._calls: list[str] = []

    def advance(self, modulus: Integer | None = None) -> None:
        """Go on to the next power."""
        if self._order not in (None, self._calls):
            raise CheckError("the operators did not come in the same order at each power of q")
        kept = [[x % modulus for x in v] for v in self._kept] if modulus else self._kept
        self._earlier, self._kept, self._order, self._calls = iter(kept), [], self._calls, []

    def q(self, v: Vector) -> Vector:
        """Return q·v."""
        earlier = self._take("q")
        return padded(earlier, len(self._keep(v)))

    def e(self, v: Vector) -> Vector:
        """Return v/(1 - q)."""
        return self._keep(self._plus_earlier("e", v))

    def f(self, v: Vector) -> Vector:
        """Return v/(1 - q²). The vector must have the same length at every power of q."""
        earlier = self._take("f")
        found = merged(add, v, earlier[len(v) :])
        self._keep(found + earlier[: len(v)])
        return found

    def history(self, v: Vector, depth: int) -> Vector:
        """Return the vectors from the last `depth` calls as one list, with this call's v first.

        Each call is one power of q later, so these are the terms of v, q·v, q²·v and so on. Before
        the first call they are zero. The length of v must be the same at every call.
        """
        return self._keep(padded(v + self._take("history"), depth * len(v)))

    def fall(self, v: Vector) -> Vector:
        """Return the vector whose entry k is Σ q^(h-k)·v[h] over h ≥ k."""
        found = self._plus_earlier("fall", v)
        self._keep(found[1:])
        return found

    def rise(self, v: Vector) -> Vector:
        """Return the vector whose entry k is Σ q^(k-h)·v[h] over h ≤ k."""
        found = self._plus_earlier("rise", v)
        self._keep([0, *found])
        return found

    def down(self, v: Vector) -> Vector:
        """Return the vector whose entry k is Σ (1+q)^(h-k)·v[h] over h ≥ k."""
        found = tails(self._plus_earlier("down", v))
        self._keep(found[1:])
        return found

    def up(self, v: Vector) -> Vector:
        """Return the vector whose entry k is Σ (1+q)^(k-h)·v[h] over h ≤ k."""
        found = [*accumulate(self._plus_earlier("up", v))]
        self._keep([0, *found])
        return found

    def _plus_earlier(self, name: str, v: Vector) -> Vector:
        return merged(add, v, self._take(name)[: len(v)])

    def _take(self, name: str) -> Vector:
        self._calls.append(name)
        return next(self._earlier, EMPTY)

    def _keep(self, v: Vector) -> Vector:
        self._kept.append(v)
        return v
