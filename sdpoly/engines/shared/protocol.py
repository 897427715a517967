"""Define what an engine says: whether it can answer a request, what that costs, and the answer."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol, TypeVar

from gmpy2 import mpz

from sdpoly.errors import CheckError
from sdpoly.models.rules import Cell
from sdpoly.models.statistics import DUPLEX, WIDTH, Statistic
from sdpoly.models.weights import Weight, ratio
from sdpoly.request import Request, Subject
from sdpoly.runtime.progress import Stages
from sdpoly.series.ring import Rows

T = TypeVar("T")


class Cost(NamedTuple):
    """The predicted memory and time of some work. No count depends on it."""

    memory: float  # bytes at the peak, beyond the interpreter's. It errs on the high side
    bits: float  # of the longest single integer
    stages: Stages  # seconds on the AMD EPYC of docs/performance.md

    @property
    def seconds(self) -> float:
        return sum(self.stages.values())


class Numbering(Protocol):
    """The polyominoes of one area, numbered from 0. A uniform number gives a uniform one."""

    total: int

    def polyominoes(self, numbers: Iterable[int]) -> Iterator[list[Cell]]: ...


class Engine(ABC):
    """One way of counting. Its lists go by size from 0, and have passed its own guard.

    It is never given a weight on the statistic that splits the counts, which is put in afterwards.
    """

    marks: tuple[Statistic, ...] = (DUPLEX, WIDTH)  # the statistics that it can split by, or weigh

    @abstractmethod
    def answers(self, subject: Subject) -> bool:
        """Tell whether the engine can count the subject's family, given enough time and memory."""

    def draws(self, subject: Subject) -> bool:
        """Tell whether it also has a `numbering` of the polyominoes of a subject that it counts."""
        return False

    @abstractmethod
    def cost(self, request: Request, threads: int) -> Cost:
        """Predict the memory and the time that the request takes on so many threads."""

    def limit(self, request: Request) -> int | None:
        """Return the largest degree that ends overnight, if time runs out before memory does."""
        return None

    def degree_bound(self, subject: Subject) -> int | None:
        """Bound the degrees of the subject's fraction, or return None if none is proved."""
        return None

    def triangle(self, request: Request) -> Rows:
        """Return rows[n][k], with k up to the row's last count that is not zero before reduction.

        It is called only if the engine answers a subject that has a `by`.
        """
        raise NotImplementedError

    @abstractmethod
    def sequence(self, request: Request) -> list[mpz]:
        """Return for each size the total, the weighted total, or one entry of the triangle."""

    def term(self, request: Request) -> mpz:
        return self.sequence(request)[-1]

    def numbering(self, request: Request) -> Numbering:
        raise NotImplementedError


def weighed(rows: Rows, weight: Weight) -> Iterator[list[mpz]]:
    """Yield each row with its entry k times weightᵏ, and all times one number, to be whole."""
    (top, bottom), most = map(mpz, ratio(weight)), max(map(len, rows)) - 1
    powers = [top**k * bottom ** (most - k) for k in range(most + 1)]
    return ([count * powers[k] for k, count in enumerate(row)] for row in rows)


def from_rows(rows: Rows, by: Statistic, request: Request) -> list[mpz]:
    """Return the sequence for a request, from a triangle that lacks the weight on `by`."""
    if (k := request.duplex) is not None:
        return request.reduced([row[k] if k < len(row) else mpz(0) for row in rows])
    return request.reduced(
        [sum(row, mpz(0)) for row in weighed(rows, request.least_weights.on(by))]
    )


def pick(options: Iterable[tuple[T, int | mpz]], index: int) -> tuple[T, int]:
    """Lay the options end to end by their counts, and find the one that covers `index`.

    Return it with the place of `index` within it.
    """
    for option, count in options:
        if index < count:
            return option, index
        index -= int(count)
    raise CheckError("a count is more than the polyominoes that it numbers")
