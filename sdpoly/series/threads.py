"""Independent GMP products, side by side. The order of the results never depends on timing."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

import gmpy2

from sdpoly import progress

T = TypeVar("T")
U = TypeVar("U")

# Below this size of operand, handing a product to a thread costs more than it saves.
MIN_BITS = 100_000

_limit: ContextVar[int | None] = ContextVar("threads", default=None)


def count() -> int:
    """The threads to use: the cores that this process may run on, or fewer if `limit` says so."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _limit.get() or cores or 1)


@contextmanager
def limit(threads: int | None) -> Iterator[None]:
    """Use at most this many threads inside. None leaves the limit as it is."""
    token = _limit.set(threads or _limit.get())
    try:
        yield
    finally:
        _limit.reset(token)


def spread(
    work: Callable[[T], U], jobs: Iterable[T], costs: Sequence[float], bits: int
) -> Iterator[U]:
    """`map(work, jobs)`, on threads if the operands, of about `bits` bits, are worth it.

    There is a cost for each job. Later jobs are prepared while the earlier ones run.
    """
    workers = min(count(), len(costs)) if bits >= MIN_BITS else 1
    return progress.track(
        _on_threads(work, jobs, workers) if workers > 1 else map(work, jobs), costs
    )


def _on_threads(work: Callable[[T], U], jobs: Iterable[T], workers: int) -> Iterator[U]:
    from concurrent.futures import ThreadPoolExecutor  # small runs never pay for this import

    pool = ThreadPoolExecutor(workers, initializer=_release_lock_in_gmp)
    pending = deque(pool.submit(work, job) for job in jobs)
    try:
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(wait=not pending, cancel_futures=True)


def _release_lock_in_gmp() -> None:
    gmpy2.get_context().allow_release_gil = True  # each thread has its own context
