"""Refuse what cannot finish, before it starts. GMP aborts the process when memory runs out."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from sdpoly.errors import LimitError
from sdpoly.limits.estimates import Need
from sdpoly.request import Request
from sdpoly.runtime import machine, threads

Estimate = Callable[[Request, int], Need]  # given the number of threads

# Past this, a degree is only "too large": the estimates stay within the range of a float.
ASTRONOMICAL = 10**18

# The largest sizes that end overnight on one core. The formula is limited by memory alone.
TRANSFER_LIMIT = 1500
ENUMERATION_LIMITS = {
    ("square", "area"): 18,
    ("hex", "area"): 15,
    ("square", "half-perimeter"): 11,
    ("hex", "half-perimeter"): 17,
}


@contextmanager
def admit(request: Request, estimate: Estimate, noun: str = "degree") -> Iterator[None]:
    """Run the enclosed work on as many threads as there is memory for, or refuse it."""
    for workers in range(threads.count(), 0, -1):
        room = machine.room(workers)
        if _fits(request, estimate, workers, room.size):
            with threads.limit(workers):
                yield
            return
    raise LimitError(_refusal(request, estimate, room, noun))


def require(memory: float, work: str, advice: str = "allow it more memory") -> None:
    """For work whose need does not follow from a degree."""
    room = machine.room(1)
    if memory > room.size:
        raise LimitError(f"{work} {_shortage(f'about {in_units(memory)}', room)}; {advice}")


def _shortage(amount: str, room: machine.Room) -> str:
    return f"needs {amount} of memory, and {room.reason} leaves {in_units(room.size)}"


def _fits(request: Request, estimate: Estimate, workers: int, room: float) -> bool:
    if request.degree > stated_limit(request):
        return False
    memory, bits = estimate(request, workers)
    return memory <= room and bits <= machine.LARGEST_INTEGER


def _refusal(request: Request, estimate: Estimate, room: machine.Room, noun: str) -> str:
    degree, most = min(request.degree, ASTRONOMICAL), stated_limit(request)
    memory = estimate(replace(request, degree=degree), 1).memory
    if degree > most and request.engine != "formula":
        cause = f"is past the limit of {most} for the {request.engine} method"
    elif memory > room.size:
        amount = f"{'over' if degree == ASTRONOMICAL else 'about'} {in_units(memory)}"
        cause = _shortage(amount, room)
    else:
        cause = f"needs about {in_units(memory)} of memory, and a longer integer than GMP can hold"

    def too_large(n: int) -> bool:  # with a little to spare, so that it still fits when it is tried
        return not _fits(replace(request, degree=n), estimate, 1, 0.98 * room.size)

    largest = bisect_left(range(1, min(degree, most) + 1), True, key=too_large)
    advice = f"the largest {noun} that fits is {largest}" if largest else "allow it more memory"
    if noun == "degree" and request.engine != request.engines[0]:
        advice += f", and --method {request.engines[0]} goes further"
    subject = f"{noun} {degree}" if degree < ASTRONOMICAL else f"that {noun}"
    return f"{subject} {cause}; {advice}"


def stated_limit(request: Request) -> int:
    if request.engine == "enumerate":
        return ENUMERATION_LIMITS[request.lattice, request.size]
    return TRANSFER_LIMIT if request.engine == "transfer" else ASTRONOMICAL - 1


def in_units(size: float) -> str:
    size = min(size, 1e300)  # an int may be past the range of a float
    for unit in ("bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"):
        if size < 1000 or unit == "EiB":
            break
        size /= 1024
    return f"{max(size, 0):.3g} {unit}"
