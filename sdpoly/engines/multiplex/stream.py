"""The kernel's algebra on power series, one power of q at a time."""

from itertools import accumulate
from operator import add

from sdpoly.series.slots import Integer
from sdpoly.series.vectors import EMPTY, Vector, merged


class Stream:
    """A call gives the coefficient of qⁿ in its result, from that in its vector.

    For this it needs one vector that it had at qⁿ⁻¹. The kernel makes the same calls in the same
    order at each power, so these wait in a queue.
    """

    def __init__(self) -> None:
        self._earlier, self._kept = iter(list[Vector]()), list[Vector]()

    def advance(self, modulus: Integer | None = None) -> None:
        """Go on to the next power."""
        kept = [[x % modulus for x in v] for v in self._kept] if modulus else self._kept
        self._earlier, self._kept = iter(kept), []

    def q(self, v: Vector) -> Vector:
        self._keep(v)
        return self._plus_earlier([0] * len(v))

    def e(self, v: Vector) -> Vector:
        return self._keep(self._plus_earlier(v))

    def down(self, v: Vector) -> Vector:
        found = [*accumulate(reversed(self._plus_earlier(v)))][::-1]
        self._keep(found[1:])
        return found

    def up(self, v: Vector) -> Vector:
        found = [*accumulate(self._plus_earlier(v))]
        self._keep([0, *found])
        return found

    def _plus_earlier(self, v: Vector) -> Vector:
        return merged(add, v, next(self._earlier, EMPTY)[: len(v)])

    def _keep(self, v: Vector) -> Vector:
        self._kept.append(v)
        return v
