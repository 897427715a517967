"""Number the polyominoes of one area from 0, and turn a number into its cells.

A number is spent from right to left. At each block it first picks the run, the height of L and the
number of split cells, in proportion to the exact counts, and then the rows, one at a time.

A *block* is a simplex column L, a run of split columns, and the next simplex column R.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from gmpy2 import f_mod_2exp, mpz

from sdpoly.engines.shared.protocol import pick
from sdpoly.engines.transfer import automaton, counts, minimal
from sdpoly.engines.transfer.automaton import ACCEPT, Automaton, Edge, RowOfCells
from sdpoly.engines.transfer.sweep import Vector, vector_sum
from sdpoly.models.rules import Cell, Family
from sdpoly.request import Request
from sdpoly.runtime import progress


class Ranking:
    def __init__(self, request: Request) -> None:
        family, area, duplex = request.family, request.degree, request.duplex
        self._area, self._duplex = area, duplex
        if duplex is None:
            with progress.stage("counting"):
                self._chains = [counts.by_last_column(request)]
        else:
            self._chains = counts.column_by_last_column(request, duplex)
        self.total = int(sum(self._chains[-1][area]))

        self._rows = lru_cache(1 << 14)(self._find_rows)  # small blocks come up again and again
        self._blocks = drawing_automaton(family)
        self._out: list[list[Edge]] = [[] for _ in self._blocks.kinds]
        for edge in self._blocks.edges:
            self._out[edge.source].append(edge)
        # With width 0 each entry is the sum of its slots, so the largest entry bounds them all.
        with progress.stage("bounding"):
            self._width = max(max(v, default=0) for t in self._ways(0) for v in t).bit_length()
        with progress.stage("blocks"):
            self._table = self._ways(self._width)

    def polyominoes(self, numbers: Iterable[int]) -> Iterator[list[Cell]]:
        return map(self._polyomino, numbers)

    def _polyomino(self, index: int) -> list[Cell]:
        n, k = self._area, self._duplex or 0
        right, index = pick(enumerate(self._chains[k][n]), index)
        cells: list[Cell] = []
        x = bottom = 0  # the column of R, and the height of its lowest cell
        while n:
            (run, left, middle, ways), index = pick(self._last_blocks(n, k, right), index)
            index, path = divmod(index, ways)
            rows = self._rows(self._blocks.starts[run], left + middle + right, left, right, path)
            lift = bottom - next((y for y, row in enumerate(rows) if row[-1]), 0)
            x -= run + 1
            for y, row in enumerate(rows):
                cells += [(x + i, y + lift) for i, filled in enumerate(row) if filled and i]
            bottom = lift + next((y for y, row in enumerate(rows) if row[0]), 0)
            n, right = n - middle - right, left
            k -= 0 if self._duplex is None else run
        return cells

    def _last_blocks(self, n: int, k: int, right: int) -> Iterator[tuple[tuple[int, ...], mpz]]:
        """Yield each shape of the last block, and how many polyominoes of area n end in it."""
        for middle in range(n - right + 1):
            rest = n - right - middle
            for run, start in enumerate(self._blocks.starts):
                before = k if self._duplex is None else k - run
                if before < 0 or middle < 2 * run or (middle and not run):
                    continue
                if rest:
                    lefts = list(enumerate(self._chains[before][rest]))[1:]
                else:
                    lefts = [(0, mpz(before == 0))]
                for left, chains in lefts:
                    if chains and (ways := self._count(start, left + middle + right, left, right)):
                        yield (run, left, middle, ways), chains * ways

    def _find_rows(
        self, state: int, cells: int, left: int, right: int, index: int
    ) -> list[RowOfCells]:
        rows = []
        while state != ACCEPT:
            moves = [
                (
                    edge.row,
                    (edge.target, cells - edge.cost, left - edge.row[0], right - edge.row[-1]),
                )
                for edge in self._out[state]
            ]
            (row, after), index = pick(((move, self._count(*move[1])) for move in moves), index)
            state, cells, left, right = after
            rows.append(row)
        return rows

    def _count(self, state: int, cells: int, left: int, right: int) -> int:
        """Count the ways to end a block with `cells` more cells.

        Of those, `left` are in L and `right` are in R.
        """
        if min(cells, left, right) < 0 or left >= len(vector := self._table[cells][state]):
            return 0
        return int(f_mod_2exp(vector[left] >> (right * self._width), self._width))

    def _ways(self, width: int) -> list[list[Vector]]:
        """Build the table in which table[cells][state][left] has `_count` in its slot `right`."""
        table: list[list[Vector]] = []
        for cells in progress.steps(self._area + 1, power=1):
            table.append([[mpz(cells == 0)]])  # the accepting state, which is the first
            entered: dict[tuple[int, int], Vector] = {}  # edges into one state share this
            for out in self._out[1:]:
                keys = [(edge.target, edge.cost) for edge in out if edge.cost <= cells]
                for target, cost in set(keys) - entered.keys():
                    left, right, _ = self._blocks.kinds[target]
                    vector = table[cells - cost][target]
                    vector = [entry << width for entry in vector] if right and width else vector
                    entered[target, cost] = [mpz(0), *vector] if left and vector else vector
                table[cells].append(vector_sum(entered[key] for key in keys))
        return table


def drawing_automaton(family: Family) -> Automaton:
    """Return the automaton for drawings, in which a row costs all its cells, those of L too."""
    blocks = automaton.build(family.lattice, family.model, lambda lattice, below, row: sum(row))
    return minimal.for_drawing(blocks)
