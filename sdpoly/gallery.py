"""The polyominoes behind a coefficient: the first few, or some drawn uniformly at random."""

import random
from collections.abc import Iterable, Iterator

from sdpoly import counting
from sdpoly.errors import InputError
from sdpoly.limits import admit, estimates
from sdpoly.models import LATTICES, MODELS, Cell
from sdpoly.request import Request, require_whole
from sdpoly.runtime import progress
from sdpoly.shapes import enumeration
from sdpoly.shapes.cells import normalised
from sdpoly.transfer.ranking import Ranking

Polyomino = list[Cell]


class Gallery:
    """The polyominoes of one area, numbered from 0 to total - 1."""

    def __init__(self, area: int, model: str, lattice: str, duplex: int | None) -> None:
        require_whole("area", area, 1)
        method = "transfer" if "transfer" in Request(1, model, lattice).engines else "enumerate"
        self._request = request = Request(area, model, lattice, method=method, duplex=duplex)
        self._ranking = None
        with admit(request, estimates.drawings, "area"):
            if 2 * (duplex or 0) > area:
                self.total = 0
            elif method == "transfer":
                self._ranking = Ranking(counting.family(request), area, duplex)
                self.total = self._ranking.total
            else:
                self.total = int(counting.term(request))

    def first(self, limit: int) -> Iterator[Polyomino]:
        require_whole("limit", limit, 0)
        return self._numbered(range(min(limit, self.total)))

    def random(self, count: int, seed: int | None) -> Iterator[Polyomino]:
        """Independent draws, so one may come twice."""
        require_whole("count", count, 0)
        if not self.total:
            raise InputError("there is no such polyomino to draw; lower --duplex, or raise --area")
        source = random.Random(seed)
        return self._numbered(source.randrange(self.total) for _ in range(count))

    def _numbered(self, numbers: Iterable[int]) -> Iterator[Polyomino]:
        if self._ranking:
            return (normalised(self._ranking.polyomino(number)) for number in numbers)
        numbers, request = list(numbers), self._request
        wanted = set(numbers)
        every = enumeration.polyominoes(
            MODELS[request.model], LATTICES[request.lattice], request.degree, request.duplex
        )
        with progress.part(1, "finding"):
            pairs = zip(range(max(wanted, default=-1) + 1), every, strict=False)
            found = {number: cells for number, cells in pairs if number in wanted}
        return (list(found[number]) for number in numbers)
