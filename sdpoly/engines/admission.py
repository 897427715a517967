"""Whether a cost can be met, and if not, the largest request whose cost can."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from sdpoly.engines.protocol import Cost
from sdpoly.errors import LimitError
from sdpoly.request import Request
from sdpoly.runtime import machine, progress, threads
from sdpoly.runtime.limits import baseline, in_units, shortage

# No degree may pass this, so that the costs stay within the range of a float.
ASTRONOMICAL = 10**18
VAST = 2**42  # bytes: more than a large server has


class Offer(NamedTuple):
    """One way to answer a request."""

    request: Request
    cost: Callable[[Request, int], Cost]  # given the number of threads
    limit: int | None = None
    method: str = ""
    noun: str = ""  # what the degree stands for, if it is no size

    def reaches(self, degree: int) -> bool:
        return self.limit is None or degree <= self.limit

    def workers(self) -> int:
        """The most threads that there is memory for. 0 if even one is too many."""
        degree, counts = self.request.degree, range(threads.count(), 0, -1)
        return next((n for n in counts if self._fits(degree, n, machine.room(n).size)), 0)

    @contextmanager
    def admitted(self) -> Iterator[None]:
        if not (workers := self.workers()):
            raise LimitError(self.refusal(self.largest()))
        progress.plan(self.cost(self.request, workers).stages)
        with threads.limit(workers):
            yield

    def largest(self) -> int:
        """With a little to spare, so that it still fits when it is tried."""
        room = 0.98 * machine.room(1).size
        degrees = range(1, min(self.request.degree, ASTRONOMICAL) + 1)
        return bisect_left(degrees, True, key=lambda degree: not self._fits(degree, 1, room))

    def refusal(self, largest: int, otherwise: str = "") -> str:
        """`otherwise` is the advice if nothing fits, unless that is to allow more memory."""
        degree, room = min(self.request.degree, ASTRONOMICAL), machine.room(1)
        is_past = self.request.degree > ASTRONOMICAL
        if not self.reaches(degree):
            cause = f"is past the limit of {self.limit} for the {self.method} method"
        elif is_past and self._fits(degree, 1, room.size):
            cause = "is past sdpoly's limit of 10^18"
        else:
            memory = baseline() + self.cost(replace(self.request, degree=degree), 1).memory
            amount = f"{'over' if is_past else 'about'} {in_units(memory)}"
            too_long = f"needs {amount} of memory, and a longer integer than GMP can hold"
            cause = shortage(amount, room) if memory > room.size else too_long
        noun = self.noun or ("area" if self.request.task == "shapes" else "degree")
        subject = f"that {noun}" if is_past else f"{noun} {degree}"
        advice = otherwise or "allow it more memory"
        if largest:
            advice = f"the largest {noun} that fits is {largest}"
        elif not otherwise and self.cost(replace(self.request, degree=degree), 1).memory > VAST:
            advice = "ask for far less, and allow it more memory"
        return f"{subject} {cause}; {advice}"

    def _fits(self, degree: int, workers: int, room: float) -> bool:
        if degree > ASTRONOMICAL or not self.reaches(degree):
            return False
        memory, bits, _ = self.cost(replace(self.request, degree=degree), workers)
        return baseline() + memory <= room and bits <= machine.LARGEST_INTEGER
