"""Decide whether some work fits the machine, and if not, find the largest size that does."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from sdpoly.engines.shared.protocol import Cost
from sdpoly.errors import LimitError, Words
from sdpoly.request import LARGEST_SIZE
from sdpoly.runtime import machine, progress, threads
from sdpoly.runtime.limits import LONG, baseline, duration, in_units, shortage

VAST_MEMORY = 2**42  # bytes: more than a large server has
USABLE_SHARE = 0.98  # of the memory, so that a size which is advised still fits when it is tried


class Offer(NamedTuple):
    """One way to do some work, with its cost at the size that was asked for or any smaller one."""

    size: int
    cost: Callable[[int, int], Cost]  # from a size and a number of threads
    noun: Words = "degree"  # what a message calls the size
    limit: int | None = None  # a fixed limit on the size
    method: str = ""  # the name of the engine that has that limit

    def reaches(self, size: int) -> bool:
        """Tell whether this size is within the fixed limit."""
        return self.limit is None or size <= self.limit

    def could_beat(self, seconds: float) -> bool:
        """Tell whether the work would take less time than this, given memory for every thread."""
        return self.reaches(self.size) and self.cost(self.size, threads.count()).seconds < seconds

    def workers(self) -> int:
        """Return the most threads that there is memory for, or 0 if even one is too many."""
        return next((n for n in range(threads.count(), 0, -1) if self._fits(self.size, n)), 0)

    @contextmanager
    def admitted(self, workers: int = 0) -> Iterator[None]:
        """Run the enclosed work on as many threads as fit, or raise LimitError if none does.

        A caller that has just asked for `workers` passes them, to save reading the limits again.
        """
        if not (workers := workers or self.workers()):
            raise self.refusal(self.largest())
        progress.plan(self.cost(self.size, workers).stages)
        with threads.limit(workers):
            yield

    def largest(self) -> int:
        """Return the largest size, up to the one asked for, that fits on one thread."""
        room = USABLE_SHARE * machine.room(1).size
        sizes = range(1, min(self.size, LARGEST_SIZE) + 1)
        return bisect_left(sizes, True, key=lambda size: not self._fits(size, 1, room))

    def refusal(self, largest: int, otherwise: Words = "") -> LimitError:
        """Return the error that says why the work does not fit, and names the `largest` that does.

        If that is 0, the advice is `otherwise`, or failing that to allow more memory.
        """
        size = min(self.size, LARGEST_SIZE)
        subject = ("that ", self.noun) if self.size > LARGEST_SIZE else (self.noun, f" {size}")
        advice: Words
        if largest:
            seconds = self.cost(largest, 1).seconds
            time = f", which would take about {duration(seconds)}" if seconds > LONG else ""
            advice = "the largest ", self.noun, f" that fits is {largest}{time}"
        elif otherwise:
            advice = otherwise
        elif self.cost(size, 1).memory > VAST_MEMORY:
            advice = "ask for far less, and allow it more memory"
        else:
            advice = "allow it more memory"
        return LimitError(subject, f" {self._cause(size)}; ", advice)

    def _cause(self, size: int) -> str:
        room, is_past = machine.room(1), self.size > LARGEST_SIZE
        if not self.reaches(size):
            return f"is past the limit of {self.limit} for the {self.method} method"
        if is_past and self._fits(size, 1, room.size):
            return "is past sdpoly's limit of 10^18"
        memory = baseline() + self.cost(size, 1).memory
        amount = f"{'over' if is_past else 'about'} {in_units(memory)}"
        if memory > room.size:
            return shortage(amount, room)
        return f"needs {amount} of memory, and a longer integer than GMP can hold"

    def _fits(self, size: int, workers: int, room: float | None = None) -> bool:
        if size > LARGEST_SIZE or not self.reaches(size):
            return False
        memory, bits, _ = self.cost(size, workers)
        needed = baseline() + memory
        room = machine.room(workers, needed).size if room is None else room
        return needed <= room and bits <= machine.LARGEST_INTEGER
