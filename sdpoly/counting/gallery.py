"""List the polyominoes behind a coefficient, or draw some of them uniformly at random."""

import random
from collections.abc import Iterable, Iterator

from sdpoly import counting
from sdpoly.engines.shared.weights import is_empty
from sdpoly.errors import InputError, LimitError, Option
from sdpoly.models.cells import normalised
from sdpoly.models.rules import Cell
from sdpoly.request import Request, require_whole

MOST_LISTED = 10**7  # polyominoes, which take a quarter of an hour and a gigabyte of JSON
FIRST_PROBE = 16  # an area at which most models have more than that


def require_few(area: int, model: str, lattice: str, duplex: int | None) -> None:
    """Raise LimitError if there are too many such polyominoes to list them all.

    A cell on top of the last column maps those of one area into those of the next, one to one. So a
    smaller area, which is quick to count, can already show that there are too many.
    """
    require_whole("area", area, 1)
    request, probe = Request(area, model=model, lattice=lattice, duplex=duplex), FIRST_PROBE
    while not is_empty(area, duplex):
        if counting.term(request.up_to(min(probe, area))) > MOST_LISTED:
            fault = f"there are over {MOST_LISTED:,} of them, which is too many to list; give "
            raise LimitError(fault, Option("limit", "L"), " for the first L")
        if probe >= area:
            return
        probe += probe // 2


class Gallery:
    """The polyominoes of one area in a model, of which there are `total`."""

    def __init__(self, area: int, model: str, lattice: str, duplex: int | None) -> None:
        require_whole("area", area, 1)
        request = Request(area, model=model, lattice=lattice, duplex=duplex)
        self._numbering = None if is_empty(area, duplex) else counting.numbering(request)
        self.total = self._numbering.total if self._numbering else 0

    def first(self, limit: int | None) -> Iterator[list[Cell]]:
        """Yield the polyominoes in a fixed order, up to `limit` of them or else all."""
        return self._numbered(range(self.total if limit is None else min(limit, self.total)))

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
