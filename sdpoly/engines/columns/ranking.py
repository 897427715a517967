"""Number the polyominoes of one area from 0, and turn a number into its cells.

See "Drawing" in docs/theory/columns.md.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from gmpy2 import mpz

from sdpoly.engines.columns.offsets import Column, columns, offsets
from sdpoly.engines.columns.sweep import Area, within
from sdpoly.engines.shared.protocol import pick
from sdpoly.models.rules import Cell, Family


class Ranking:
    """The numbering. With `duplex`, digit(count, k) is the part of a count with k such columns."""

    def __init__(
        self,
        family: Family,
        areas: list[Area],
        duplex: int | None,
        digit: Callable[[mpz, int], mpz],
    ) -> None:
        self._area, self._areas, self._duplex, self._digit = len(areas) - 1, areas, duplex, digit
        self._family = family._replace(model=within(family.model, self._area))
        self._ending = lru_cache(1 << 12)(self._find_endings)
        self.total = int(digit(areas[-1].total, duplex or 0))

    def polyominoes(self, numbers: Iterable[int]) -> Iterator[list[Cell]]:
        return map(self._polyomino, numbers)

    def _polyomino(self, index: int) -> list[Cell]:
        n, k = self._area, self._duplex or 0
        column, index = pick(self._endings(n, k, 0), index)
        cells: list[Cell] = []
        x = foot = 0
        while True:
            cells += [(x, foot + y) for part in column.parts for y in part]
            n -= column.a + column.b
            if column.b and self._duplex is not None:
                k -= 1
            if not n:
                return cells
            (column, lifts), index = pick(self._before(column, n, k), index)
            index, way = divmod(index, len(lifts))
            x, foot = x - 1, foot - lifts[way]

    def _before(
        self, new: Column, n: int, k: int
    ) -> Iterator[tuple[tuple[Column, list[int]], mpz]]:
        """Yield each last column at area n, with the heights at which `new` may stand beside it.

        With each comes the number of polyominoes that end in those two columns.
        """
        for old, count in self._endings(n, k, new.a + new.g + new.b):
            lifts = offsets(self._family, old, new)
            yield (old, lifts), count * len(lifts)

    def _endings(self, n: int, k: int, span: int) -> Iterator[tuple[Column, mpz]]:
        """Yield each last column at area n, with its count.

        Of those whose components are apart, only the ones with a gap below `span` come.

        The lowest come first. Nearly all the weight is on those, so a search stops early.
        """
        for height in range(1, n + span + 1):
            for column, count in self._ending(n, k, height):
                if column.g < span or not column.is_apart:
                    yield column, count

    def _find_endings(self, n: int, k: int, height: int) -> list[tuple[Column, mpz]]:
        found = []
        for column in columns(self._family, height, n):
            m = n - column.a - column.b
            if not column.b:
                count = self._areas[m].to_S.part[column.a]
            elif column.g < (self._area - n if column.is_apart else m):  # as far as the sweep went
                J, U = (step.at(*column[:3]) for step in self._areas[m].to_duplex[column.place])
                count = U - 2 * J if column.is_apart else J
            else:
                continue
            if count := self._digit(count, k):
                found.append((column, count))
        return found
