"""Independent GMP products, side by side. The order of the results never depends on timing."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

import gmpy2

from sdpoly.runtime import machine

T = TypeVar("T")
U = TypeVar("U")

# Below this size of operand, handing a product to a thread costs more than it saves.
MIN_BITS = 100_000

_limit: ContextVar[int | None] = ContextVar("threads", default=None)


def count() -> int:
    """The threads to use: the cores that this process may run on, or fewer if `limit` says so."""
    cores = machine.cores()
    return min(cores, _limit.get() or cores)


@contextmanager
def limit(threads: int | None) -> Iterator[None]:
    """Use at most this many threads inside. None leaves the limit as it is."""
    token = _limit.set(threads or _limit.get())
    try:
        yield
    finally:
        _limit.reset(token)


def spread(work: Callable[[T], U], jobs: Iterable[T], total: int, bits: int) -> Iterator[U]:
    """`map(work, jobs)`, on threads if the operands, of about `bits` bits, are worth it.

    There are `total` jobs. Each is prepared only when a thread is free to take it.
    """
    workers = min(count(), total) if bits >= MIN_BITS else 1
    return _on_threads(work, iter(jobs), workers, total) if workers > 1 else map(work, jobs)


def start(work: Callable[[], object]) -> threading.Thread | None:
    """None if no thread is to be had: at a limit on processes, or while Python shuts down."""
    thread = threading.Thread(target=work, daemon=True)
    try:
        thread.start()
    except RuntimeError:
        return None
    return thread


def _on_threads(work: Callable[[T], U], jobs: Iterator[T], workers: int, total: int) -> Iterator[U]:
    from queue import SimpleQueue

    places = list(range(total))  # of the jobs that no thread has taken
    taking = threading.Lock()
    finished: SimpleQueue[tuple[int, U] | BaseException] = SimpleQueue()

    def serve() -> None:
        gmpy2.get_context().allow_release_gil = True  # each thread has its own context
        try:
            while True:
                with taking:
                    if not places:
                        return
                    place, job = places.pop(0), next(jobs)
                finished.put((place, work(job)))
                del job
        except BaseException as error:
            finished.put(error)

    started = [thread for _ in range(workers) if (thread := start(serve))]
    if not started:
        yield from map(work, jobs)
        return
    early: dict[int, U] = {}
    try:
        for place in range(total):
            while place not in early:
                if isinstance(outcome := finished.get(), BaseException):
                    raise outcome
                early[outcome[0]] = outcome[1]
                del outcome
            yield early.pop(place)
    finally:
        places.clear()
    for thread in started:
        thread.join()
