"""The right value at any index of a file."""

from dataclasses import replace
from math import ceil, sqrt

from gmpy2 import mpz

from sdpoly import counting
from sdpoly.request import Request


class Truth:
    """An index is a size, or if `flattened` a place in the triangle read by rows, from 1."""

    def __init__(self, request: Request, flattened: bool) -> None:
        self.request, self.flattened = request, flattened
        self._rows: list[list[mpz]] = []
        self._flat: list[tuple[int, int]] = []

    def reach(self, index: int) -> None:
        """Compute far enough to know this index."""
        if not self.flattened:
            if index >= len(self._rows):
                self._compute(max(index, 1))
            return
        while len(self._flat) < index:
            # Rows get longer, so the number of entries grows at most like the square.
            degree, entries = len(self._rows) - 1, len(self._flat)
            self._compute(
                ceil(degree * sqrt(index / entries)) if entries else self.request.first + 3
            )

    def place(self, index: int, duplex: int | None) -> tuple[int, int | None]:
        if self.flattened:
            return self._flat[index - 1] if index > 0 else (0, 0)
        return index, duplex

    def value(self, index: int, duplex: int | None) -> mpz:
        n, k = self.place(index, duplex)
        row = self._rows[n] if n >= 0 else []
        return row[k or 0] if (k or 0) < len(row) else mpz(0)

    def entries_before(self, size: int) -> int:
        """In the flattened triangle."""
        if size >= len(self._rows):
            self._compute(size)
        return sum(n < size for n, _ in self._flat)

    def _compute(self, degree: int) -> None:
        request = replace(self.request, degree=degree)
        if request.by_duplex:
            self._rows = counting.triangle(request)
        else:
            self._rows = [[count] for count in counting.sequence(request)]
        if self.flattened:
            sizes = range(request.first, degree + 1)
            self._flat = [(n, k) for n in sizes for k in range(len(self._rows[n]))]
