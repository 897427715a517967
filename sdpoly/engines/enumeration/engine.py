"""Answer any request, for small sizes, by making every polyomino."""

from collections.abc import Iterable, Iterator
from itertools import islice
from math import prod

from gmpy2 import lcm, mpq, mpz

from sdpoly.engines.enumeration import search
from sdpoly.engines.shared.protocol import Cost, Engine, Numbering, from_rows
from sdpoly.models.rules import Cell
from sdpoly.models.statistics import DUPLEX, STATISTICS
from sdpoly.request import Request, Subject
from sdpoly.runtime.progress import stage
from sdpoly.series.bivariate import trimmed
from sdpoly.series.ring import Rows

# The largest size that ends overnight, the seconds that it takes, and their ratio to the last.
REACH = {
    ("square", "area"): (18, 10_000, 4.0),
    ("hex", "area"): (15, 6000, 5.2),
    ("square", "half-perimeter"): (11, 800, 15),
    ("hex", "half-perimeter"): (17, 230, 4.8),
}
BATCH = 20_000  # polyominoes held at once


class Enumeration(Engine):
    marks = tuple(STATISTICS.values())

    def answers(self, subject: Subject) -> bool:
        return True

    def draws(self, subject: Subject) -> bool:
        return True

    def limit(self, request: Request) -> int:
        return REACH[request.lattice, request.size][0]

    def cost(self, request: Request, threads: int) -> Cost:
        limit, seconds, growth = REACH[request.lattice, request.size]
        return Cost(0, 0, {"enumerating": seconds * growth ** (request.degree - limit)})

    def triangle(self, request: Request) -> Rows:
        return [request.reduced(row) for row in _rows(request)]

    def sequence(self, request: Request) -> list[mpz]:
        return from_rows(_rows(request), DUPLEX, request)

    def numbering(self, request: Request) -> Numbering:
        return InOrderFound(request, int(self.term(request)))


ENGINE = Enumeration()


class InOrderFound:
    """A numbering of the polyominoes in the order in which the search finds them."""

    def __init__(self, request: Request, total: int) -> None:
        self._request, self.total = request, total

    def polyominoes(self, numbers: Iterable[int]) -> Iterator[list[Cell]]:
        request, numbers = self._request, iter(numbers)
        while batch := list(islice(numbers, BATCH)):
            wanted = set(batch)
            every = search.polyominoes(request.family, request.degree, request.duplex)
            needed = enumerate(islice(every, max(wanted) + 1))
            found = {i: cells for i, cells in needed if i in wanted}
            yield from (found[number] for number in batch)


def _rows(request: Request) -> Rows:
    """Return the triangle by the request's statistic, at the weights on all the others."""
    by, has_edges = request.statistic, any(x.is_on_edges for x in request.statistics)
    weights = request.least_weights.having(by, 1).given
    with stage("enumerating"):
        census = search.census(request.family, request.degree, has_edges)
    longest = 1 + max((by.of(*parts) for _, parts in census), default=0)
    rows = [[mpq(0)] * longest for _ in range(request.degree + 1)]
    for (n, parts), count in census.items():
        rows[n][by.of(*parts)] += count * prod(mpq(w) ** x.of(*parts) for x, w in weights.items())
    scale = lcm(*(count.denominator for row in rows for count in row))
    return trimmed([[mpz(count * scale) for count in row] for row in rows])
