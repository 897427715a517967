"""Run independent GMP products side by side. The order of the results never depends on timing."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from contextvars import ContextVar
from itertools import chain
from typing import TypeVar

import gmpy2

from sdpoly.runtime import machine
from sdpoly.runtime.scope import setting

T = TypeVar("T")
U = TypeVar("U")

# Below this size of operand, handing a product to a thread costs more than it saves.
MIN_BITS = 100_000

_limit: ContextVar[int | None] = ContextVar("threads", default=None)


def count() -> int:
    """Return how many threads to use: one for each usable core, or fewer if `limit` says so."""
    cores = machine.cores()
    return min(cores, _limit.get() or cores)


def limit(threads: int | None) -> AbstractContextManager[None]:
    """Use at most this many threads inside. None leaves the limit as it is."""
    return setting(_limit, threads or _limit.get())


def spread(work: Callable[[T], U], jobs: Iterable[T], bits: int) -> Iterator[U]:
    """Yield work(job) for each job in order, on threads if operands of `bits` bits are worth it.

    A job is prepared only when a thread is free to take it.
    """
    jobs, workers = iter(jobs), count() if bits >= MIN_BITS else 1
    if workers > 1 and threading.main_thread().is_alive():  # after that, Python starts no pool
        from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

        with ThreadPoolExecutor(workers, initializer=release_lock) as pool:
            futures: deque[Future[U]] = deque()
            for job in jobs:
                try:
                    futures.append(pool.submit(work, job))
                except RuntimeError:  # no thread is to be had, so the rest is done here
                    jobs = chain([job], jobs)
                    break
                del job
                while futures and futures[0].done():
                    yield futures.popleft().result()
                if len(running := [x for x in futures if not x.done()]) >= workers:
                    wait(running, return_when=FIRST_COMPLETED)
            while futures:
                yield futures.popleft().result()
    yield from map(work, jobs)


def release_lock() -> None:
    """Let other threads run during this one's GMP products."""
    gmpy2.get_context().allow_release_gil = True


def start(work: Callable[[], object]) -> threading.Thread | None:
    """Start the work on a thread, or return None if none can be had, as at a limit on processes."""
    thread = threading.Thread(target=work, daemon=True)
    try:
        thread.start()
    except RuntimeError:
        return None
    return thread
