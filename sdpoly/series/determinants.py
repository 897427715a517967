"""Find determinants of matrices of series, with no division."""

from collections.abc import Sequence
from itertools import combinations

from sdpoly.series.products import dots
from sdpoly.series.truncated import Series


def cofactors(columns: Sequence[Sequence[Series]]) -> list[Series]:
    """Return the cofactors of the first column of a square matrix, given all its other columns.

    The determinant is then the dot product of the first column with them.

    >>> [f.coefficients() for f in cofactors([[Series.of([2], 1), Series.of([5], 1)]])]
    [[mpz(5)], [mpz(-2)]]
    """
    rows = tuple(range(len(columns) + 1))
    # The minors of the last few columns, by the rows that they take.
    minors: dict[tuple[int, ...], Series] = {(i,): x for i, x in enumerate(columns[-1])}
    for size, column in enumerate(reversed(columns[:-1]), 2):
        signed = column, [-x for x in column]
        choices = list(combinations(rows, size))
        expansions = [
            [(signed[i % 2][row], minors[_without(choice, i)]) for i, row in enumerate(choice)]
            for choice in choices
        ]
        minors = dict(zip(choices, dots(expansions), strict=True))
    return [minors[_without(rows, i)] * (-1) ** i for i in rows]


def _without(rows: tuple[int, ...], place: int) -> tuple[int, ...]:
    return rows[:place] + rows[place + 1 :]
