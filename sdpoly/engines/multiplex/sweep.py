"""Run the kernel over every area in turn.

The kernel is the step K(h,k) from a simplex column of h cells to one of k, in
docs/theory/multiplex.md.
"""

from collections import deque
from collections.abc import Iterator
from operator import add

from gmpy2 import pack, unpack

from sdpoly.engines.multiplex import kernel
from sdpoly.engines.shared.streamed import Area, Job
from sdpoly.runtime import progress
from sdpoly.series.slots import Integer
from sdpoly.series.stream import Stream
from sdpoly.series.vectors import Vector, merged, times


def sweep(job: Job) -> Iterator[Area]:
    """Yield the counts for each area from 0 to the job's degree."""
    degree, s, stream = job.degree, job.s, Stream()
    heights = [Height(cells, s, job.modulus) for cells in range(1, degree + 1)]
    for n in progress.steps(degree + 1):
        A, room = job.arrived([height.due.popleft() for height in heights[:n]]), degree - n
        step = kernel.step([0] * s + A, 0 if n else job.one, s, max(room + s, 1), stream)
        stream.advance(job.modulus_at(n))
        yield Area(sum(A) + job.w([step.last])[0], A)

        plain, far = [*map(add, step.direct, job.w(step.near))], job.w(step.far)
        for height, x, y in zip(heights[:room], plain[s:], far[s:], strict=False):
            height.plain.append(x)
            height.far.append(y)
        for height in heights[:room]:
            if (n + 1) % height.cells == 0 or height.cells == room:
                height.send(room - height.cells)


class Height:
    """What is on its way to the last columns of so many cells.

    It arrives that many areas later. So a block of areas can wait to share a product by x^(k-2).
    """

    def __init__(self, cells: int, s: int, modulus: int | None) -> None:
        self.cells, self._power, self._modulus = cells, max(cells + s - 2, 0), modulus
        self.plain: Vector = []
        self.far: Vector = []
        self.due = deque[Integer]()
        self._carried: Vector = []  # from the last product, for later areas

    def send(self, later: int) -> None:
        """Multiply the waiting counts by (1+q)^(k-2), and queue them until they arrive.

        The sweep has `later` more areas to go, and what falls past those is dropped.
        """
        length = len(self.far)
        far = [x % self._modulus for x in self.far] if self._modulus else self.far
        spread = _product(far, _binomials(self._power, length + later, self._modulus))
        spread = merged(add, spread[: length + later], self._carried)
        self.due.extend(merged(add, self.plain, spread[:length]))
        self.plain, self.far, self._carried = [], [], spread[length:]


def _binomials(power: int, most: int, modulus: int | None) -> Vector:
    """List the first coefficients of (1 + q)^power, at most `most` of them."""
    row = [1]
    for j in range(min(power, most - 1)):
        row.append(row[-1] * (power - j) // (j + 1))
    return [c % modulus for c in row] if modulus else row


def _product(v: Vector, row: Vector) -> Vector:
    """Multiply two polynomials, of which the second has no negative coefficient."""
    if min(v) < 0:
        plus, minus = ([max(sign * x, 0) for x in v] for sign in (1, -1))
        return merged(add, _product(plus, row), times(-1, _product(minus, row)))
    # No coefficient of the product passes the largest of v times the sum of the row.
    width = max(v).bit_length() + sum(row).bit_length()
    found: Vector = unpack(pack(v, width) * pack(row, width), width)
    return found if width > 2000 else [*map(int, found)]  # Python's add faster while short
