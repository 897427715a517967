"""List the polyominoes behind a coefficient, or draw some of them uniformly at random."""

import random
from collections.abc import Iterable, Iterator

from sdpoly import counting
from sdpoly.engines.shared.weights import is_empty
from sdpoly.errors import InputError, Option
from sdpoly.models.cells import normalised
from sdpoly.models.rules import Cell
from sdpoly.request import Request, require_whole


class Gallery:
    """The polyominoes of one area in a model, of which there are `total`."""

    def __init__(self, area: int, model: str, lattice: str, duplex: int | None) -> None:
        require_whole("area", area, 1)
        request = Request(area, model=model, lattice=lattice, duplex=duplex)
        self._numbering = None if is_empty(area, duplex) else counting.numbering(request)
        self.total = self._numbering.total if self._numbering else 0

    def first(self, limit: int | None) -> Iterator[list[Cell]]:
        """Yield the polyominoes in a fixed order, up to `limit` of them or else all."""
        limit = int(self.total) if limit is None else limit
        require_whole("limit", limit, 0)
        return self._numbered(range(min(limit, self.total)))

    def random(self, count: int, seed: int | None) -> Iterator[list[Cell]]:
        """Yield so many independent, uniform draws. The same polyomino may come twice."""
        require_whole("count", count, 0)
        if not self.total:
            raise InputError(
                "there is no such polyomino to draw; lower ",
                Option("duplex"),
                ", or raise ",
                Option("area"),
            )
        source = random.Random(seed)
        return self._numbered(source.randrange(self.total) for _ in range(count))

    def _numbered(self, numbers: Iterable[int]) -> Iterator[list[Cell]]:
        return map(normalised, self._numbering.polyominoes(numbers) if self._numbering else ())
